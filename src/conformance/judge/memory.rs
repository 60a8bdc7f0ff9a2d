//! The bounds of every number that a branch has stored.

use im::OrdMap;
use im::ordmap::DiffItem;

use super::bounds::Bounds;
use super::number::Number;
use crate::machine::Location;
use crate::syntax::LoopId;

/// Where the machine keeps a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Slot {
    Variable(Location),
    Limit(LoopId),
    Increment(LoopId),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Cell {
    pub number: Number,
    /// Whether the program has surely given it a value.
    pub is_assigned: bool,
}

impl Cell {
    fn covers(&self, other: &Self) -> bool {
        self.number.covers(&other.number) && (other.is_assigned || !self.is_assigned)
    }

    fn hull(&self, other: &Self) -> Self {
        let is_assigned = self.is_assigned && other.is_assigned;
        Self { number: self.number.hull(&other.number), is_assigned }
    }
}

/// How the values that one memory allows stand to those that another does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Overlap {
    Covers,
    /// Their hull allows nothing that neither of them does.
    Adjoins,
    Apart,
}

#[derive(Clone, Debug)]
pub(super) struct Memory {
    cells: OrdMap<Slot, Cell>,
    initial: Cell,
}

impl Memory {
    /// Every variable starts within these bounds.
    pub fn new(initial: Bounds) -> Self {
        let initial = Cell { number: Number::new(initial), is_assigned: false };
        Self { cells: OrdMap::new(), initial }
    }

    pub fn len(&self) -> usize {
        self.cells.len()
    }

    pub fn get(&self, slot: Slot) -> &Cell {
        self.cells.get(&slot).unwrap_or(&self.initial)
    }

    pub fn set(&mut self, slot: Slot, number: Number) {
        self.cells.insert(slot, Cell { number, is_assigned: true });
    }

    /// Records what has been learnt of a number that was fetched from here, if it is still there.
    pub fn narrow(&mut self, slot: Slot, fetched: Bounds, known: Bounds) {
        let cell = *self.get(slot);
        let narrowed = cell.number.within(known).filter(|it| it.bounds != fetched);
        if let Some(number) = narrowed.filter(|_| cell.number.bounds == fetched) {
            self.cells.insert(slot, Cell { number, ..cell });
        }
    }

    /// Each slot in which they may differ, with this one's cell and the other's.
    fn differences<'a>(
        &'a self,
        other: &'a Self,
    ) -> impl Iterator<Item = (Slot, &'a Cell, &'a Cell)> {
        self.cells.diff(&other.cells).map(|difference| match difference {
            DiffItem::Add(slot, theirs) => (*slot, &self.initial, theirs),
            DiffItem::Remove(slot, ours) => (*slot, ours, &other.initial),
            DiffItem::Update { old: (slot, ours), new: (_, theirs) } => (*slot, ours, theirs),
        })
    }

    pub fn overlap(&self, other: &Self) -> Overlap {
        let (mut covers, mut is_covered, mut adjoins, mut unlike) = (true, true, true, 0);
        for (_, ours, theirs) in self.differences(other) {
            let (wider, narrower) = (ours.covers(theirs), theirs.covers(ours));
            (covers, is_covered) = (covers && wider, is_covered && narrower);
            if !(wider && narrower) {
                unlike += 1;
                adjoins = unlike == 1
                    && ours.is_assigned == theirs.is_assigned
                    && ours.number.adjoins(&theirs.number);
            }
            if !(covers || is_covered || adjoins) {
                return Overlap::Apart;
            }
        }
        if covers { Overlap::Covers } else { Overlap::Adjoins }
    }

    /// Allows whatever the other does too.
    pub fn join(&mut self, other: &Self) {
        self.replace_differences(other, Cell::hull);
    }

    /// Takes each bound that has moved outwards since the earlier memory to zero, or else drops it,
    /// so that a loop settles.
    pub fn widen_since(&mut self, earlier: &Self) {
        self.replace_differences(earlier, |now, then| {
            let mut cell = now.hull(then);
            let (Bounds { low, high }, was) = (&mut cell.number.bounds, then.number.bounds);
            if *low < was.low {
                *low = if *low >= 0.0 { 0.0 } else { f64::NEG_INFINITY };
            }
            if *high > was.high {
                *high = if *high <= 0.0 { 0.0 } else { f64::INFINITY };
            }
            cell
        });
    }

    fn replace_differences(&mut self, other: &Self, merge: impl Fn(&Cell, &Cell) -> Cell) {
        let merged: Vec<(Slot, Cell)> = self
            .differences(other)
            .map(|(slot, ours, theirs)| (slot, merge(ours, theirs)))
            .collect();
        self.cells.extend(merged);
    }
}
