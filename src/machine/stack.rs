//! A stack that is as quick as an array at its top, and cheap to clone however deep it is.

use std::sync::Arc;

use arrayvec::ArrayVec;

const CHUNK: usize = 16;

#[derive(Clone, Debug)]
pub(crate) struct Stack<T> {
    /// Room for two chunks, so that work at the edge of one does not move it back and forth.
    top: ArrayVec<T, { 2 * CHUNK }>,
    /// Full chunks, shared between states.
    below: im::Vector<Arc<[T]>>,
}

impl<T: Copy> Stack<T> {
    pub fn new() -> Self {
        Self { top: ArrayVec::new(), below: im::Vector::new() }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.top.len() + self.below.len() * CHUNK
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        if self.top.try_push(item).is_err() {
            self.spill_and_push(item);
        }
    }

    /// Pushes these from the last to the first, which ends up on top.
    #[inline(always)]
    pub fn push_all<const N: usize>(&mut self, mut items: [T; N]) {
        items.reverse();
        if self.top.try_extend_from_slice(&items).is_err() {
            std::hint::cold_path();
            items.into_iter().for_each(|item| self.push(item));
        }
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        if self.top.is_empty() {
            self.refill();
        }
        self.top.pop()
    }

    #[inline(always)]
    pub fn last(&self) -> Option<T> {
        self.top.last().or_else(|| self.below.last()?.last()).copied()
    }

    /// The items from the top down.
    pub fn iter(&self) -> impl Iterator<Item = T> {
        let below = self.below.iter().rev().flat_map(|chunk| chunk.iter().rev());
        self.top.iter().rev().chain(below).copied()
    }

    #[cold]
    #[inline(never)]
    fn spill_and_push(&mut self, item: T) {
        self.below.push_back(self.top.drain(..CHUNK).collect());
        self.top.push(item);
    }

    #[cold]
    #[inline(never)]
    fn refill(&mut self) {
        self.top.extend(self.below.pop_back().iter().flat_map(|chunk| chunk.iter().copied()));
    }
}

impl<T: Copy + PartialEq> PartialEq for Stack<T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}
