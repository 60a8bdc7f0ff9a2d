//! The stacks that every step works on: a short list on top of shared chunks.
//!
//! With an `im::Vector` in their place, `observe` took 7 times as long as bas55, which is past its
//! bound in `docs/performance.md`.

use std::sync::Arc;

const CHUNK: usize = 32;

#[derive(Clone, Debug)]
pub(crate) struct Stack<T> {
    top: Vec<T>,
    below: im::Vector<Arc<[T]>>,
}

impl<T: Copy> Stack<T> {
    pub fn new() -> Self {
        Self { top: Vec::new(), below: im::Vector::new() }
    }

    pub fn len(&self) -> usize {
        self.top.len() + self.below.len() * CHUNK
    }

    pub fn push(&mut self, item: T) {
        self.top.push(item);
    }

    pub fn pop(&mut self) -> Option<T> {
        if self.top.is_empty() {
            self.top = self.below.pop_back()?.to_vec();
        }
        self.top.pop()
    }

    /// Takes off all the items above this height, and gives them from the bottom up.
    pub fn split_off(&mut self, height: usize) -> Vec<T> {
        let mut items: Vec<T> = (height..self.len()).filter_map(|_| self.pop()).collect();
        items.reverse();
        items
    }

    pub fn extend(&mut self, items: impl IntoIterator<Item = T>) {
        self.top.extend(items);
    }

    /// The item on top.
    pub fn last(&self) -> Option<T> {
        self.top.last().or_else(|| self.below.last()?.last()).copied()
    }

    /// The items from the top down.
    pub fn iter(&self) -> impl Iterator<Item = T> {
        let below = self.below.iter().rev().flat_map(|chunk| chunk.iter().rev());
        self.top.iter().rev().chain(below).copied()
    }

    /// Moves all but the topmost items to chunks, which a clone shares and does not copy.
    pub fn share(&mut self) {
        while self.top.len() > 2 * CHUNK {
            self.below.push_back(self.top.drain(..CHUNK).collect());
        }
    }
}

impl<T: Copy + PartialEq> PartialEq for Stack<T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}
