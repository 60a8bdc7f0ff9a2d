//! A persistent table, with a cell for each variable or loop of the program.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use crate::syntax::{Id, Table};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Cells<I, T: Clone>(im::Vector<T>, PhantomData<I>);

impl<I: Id, T: Clone + Default> Cells<I, T> {
    /// An empty cell for each entry of this table.
    pub fn for_each<U>(of: &Table<I, U>) -> Self {
        Self(of.ids().map(|_| T::default()).collect(), PhantomData)
    }

    pub fn ids(&self) -> impl Iterator<Item = I> + use<I, T> {
        (0..self.0.len()).map(I::new)
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.0.iter()
    }
}

impl<I: Id, T: Clone> Index<I> for Cells<I, T> {
    type Output = T;

    fn index(&self, id: I) -> &T {
        &self.0[id.index()]
    }
}

impl<I: Id, T: Clone> IndexMut<I> for Cells<I, T> {
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0[id.index()]
    }
}
