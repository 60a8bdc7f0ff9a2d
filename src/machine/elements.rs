//! The elements of all the arrays, as one persistent sequence.
//!
//! It is a list of shared pages. A store copies a page only if an older state still holds it, and
//! the pages that were never written are all the same one.
//!
//! It is no `im::Vector` since the engine reads and writes the pages directly, which that type does
//! not allow. `triomphe::Arc` has no weak count, so asking whether a page is shared costs one load.

use std::collections::{HashMap, HashSet};

use triomphe::Arc;

/// How many elements a page holds.
pub(crate) const PAGE: usize = 1024;
const PAGE_BYTES: usize = size_of::<[f64; PAGE]>();

/// No value is NaN, which leaves NaN free to mean "unassigned".
pub(crate) type Page = Arc<[f64; PAGE]>;

#[derive(Clone, Debug)]
pub(crate) struct Elements(Arc<Vec<Page>>);

fn value(cell: f64) -> Option<f64> {
    Some(cell).filter(|cell| !cell.is_nan())
}

impl Elements {
    /// This many elements, none of them assigned.
    pub fn new(count: u32) -> Self {
        let blank = (count > 0).then(|| Arc::new([f64::NAN; PAGE]));
        let pages = blank.into_iter().cycle().take((count as usize).div_ceil(PAGE));
        Self(Arc::new(pages.collect()))
    }

    pub fn get(&self, element: u32) -> Option<f64> {
        value(self.0[element as usize / PAGE][element as usize % PAGE])
    }

    /// Stores a number, and gives the one that was there.
    pub fn replace(&mut self, element: u32, number: f64) -> Option<f64> {
        let page = Arc::make_mut(&mut self.pages_mut()[element as usize / PAGE]);
        value(std::mem::replace(&mut page[element as usize % PAGE], number))
    }

    /// The list of pages, which is then this state's own. A page in it may still be shared.
    pub fn pages_mut(&mut self) -> &mut [Page] {
        Arc::make_mut(&mut self.0).as_mut_slice()
    }

    /// The bytes that all of these take together, with what they share counted once.
    pub fn bytes_of<'a>(all: impl Iterator<Item = &'a Self>) -> usize {
        let lists: HashMap<_, _> = all.map(|it| (Arc::as_ptr(&it.0), &it.0[..])).collect();
        let pages: HashSet<_> =
            lists.values().flat_map(|list| list.iter().map(Arc::as_ptr)).collect();
        lists.values().map(|list| size_of_val(*list)).sum::<usize>() + pages.len() * PAGE_BYTES
    }

    /// The most bytes that this many stores can add.
    pub fn most_added_by(&self, stores: u64) -> usize {
        let pages = usize::try_from(stores).map_or(self.0.len(), |it| it.min(self.0.len()));
        size_of_val(&self.0[..]) + pages * PAGE_BYTES
    }

    /// The elements that have been assigned, in order.
    pub fn assigned(&self) -> impl Iterator<Item = u32> {
        let blank = self.0.iter().find(|page| page.iter().all(|cell| cell.is_nan()));
        let is_written = move |page: &Page| blank.is_none_or(|blank| !Arc::ptr_eq(blank, page));
        let written = self.0.iter().enumerate().filter(move |(_, page)| is_written(page));
        let elements = written.flat_map(|(n, _)| (n * PAGE) as u32..((n + 1) * PAGE) as u32);
        elements.filter(|element| self.get(*element).is_some())
    }
}

impl PartialEq for Elements {
    fn eq(&self, other: &Self) -> bool {
        let are_alike = |(ours, theirs): (&Page, &Page)| {
            Arc::ptr_eq(ours, theirs) || ours.map(value) == theirs.map(value)
        };
        Arc::ptr_eq(&self.0, &other.0)
            || self.0.len() == other.0.len() && self.0.iter().zip(&*other.0).all(are_alike)
    }
}
