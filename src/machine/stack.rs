//! A stack that is as quick as a vector at its top, and cheap to clone however deep it is.

use std::sync::Arc;

const CHUNK: usize = 64;

#[derive(Clone, Debug)]
pub(crate) struct Stack<T> {
    /// At most two chunks.
    top: Vec<T>,
    /// Full chunks, shared between states.
    below: im::Vector<Arc<[T]>>,
}

impl<T: Copy> Stack<T> {
    pub fn new() -> Self {
        Self { top: Vec::new(), below: im::Vector::new() }
    }

    pub fn len(&self) -> usize {
        self.top.len() + self.below.len() * CHUNK
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        if self.top.len() == self.top.capacity() {
            self.make_room();
        }
        self.top.push(item);
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        match self.top.pop() {
            None => self.pop_from_below(),
            item => item,
        }
    }

    pub fn last(&self) -> Option<T> {
        self.top.last().or_else(|| self.below.last()?.last()).copied()
    }

    /// The items from the top down.
    pub fn iter(&self) -> impl Iterator<Item = T> {
        let below = self.below.iter().rev().flat_map(|chunk| chunk.iter().rev());
        self.top.iter().rev().chain(below).copied()
    }

    #[cold]
    fn make_room(&mut self) {
        if self.top.len() >= 2 * CHUNK {
            self.below.push_back(self.top.drain(..CHUNK).collect());
        } else {
            self.top.reserve_exact((self.top.len() + 8).min(2 * CHUNK - self.top.len()));
        }
    }

    #[cold]
    fn pop_from_below(&mut self) -> Option<T> {
        self.top.extend_from_slice(&self.below.pop_back()?);
        self.top.pop()
    }
}

impl<T: Copy + PartialEq> PartialEq for Stack<T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}
