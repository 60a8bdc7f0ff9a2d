//! The register file, and where in it each part of a state is kept.
//!
//! The simple variables come first, then the string variables, then each loop's own variables.
//! Constants and intermediate values have the rest. A variable that is unassigned holds NaN.

use std::ops::{Index, IndexMut};

use super::strings::Strings;
use crate::machine::{Components, Location, Own};
use crate::syntax::{AbstractProgram, Id, LoopId, SimpleId, StringVariable};

pub(super) const UNASSIGNED: f64 = f64::NAN;
/// There is a register for every `u16`, so that no use of one needs a check of bounds.
const COUNT: usize = 1 << u16::BITS;
/// A loop has its limit, its increment, and 1 or 0 for whether it is unfinished.
const PER_LOOP: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Register(u16);

impl Register {
    pub fn numbered(n: usize) -> Option<Self> {
        u16::try_from(n).ok().map(Self)
    }

    #[inline(always)]
    fn plus(self, n: u16) -> Self {
        Self(self.0.wrapping_add(n))
    }
}

pub(super) type File = [f64; COUNT];

/// It is made on the heap, where the system supplies only the pages that are touched.
pub(super) fn new_file() -> Option<Box<File>> {
    vec![0.0; COUNT].into_boxed_slice().try_into().ok()
}

impl Index<Register> for File {
    type Output = f64;

    #[inline(always)]
    fn index(&self, register: Register) -> &f64 {
        &self[usize::from(register.0)]
    }
}

impl IndexMut<Register> for File {
    #[inline(always)]
    fn index_mut(&mut self, register: Register) -> &mut f64 {
        &mut self[usize::from(register.0)]
    }
}

/// The first of a loop's registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct OwnRegisters(Register);

impl OwnRegisters {
    #[inline(always)]
    pub fn get(self, file: &File) -> Own {
        let [limit, increment, unfinished] = [0, 1, 2].map(|n| file[self.0.plus(n)]);
        Own { limit, increment, unfinished: unfinished != 0.0 }
    }

    #[inline(always)]
    pub fn set(self, file: &mut File, own: Own) {
        file[self.0] = own.limit;
        file[self.0.plus(1)] = own.increment;
        file[self.0.plus(2)] = f64::from(own.unfinished);
    }
}

/// Where the registers of each kind start.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    strings: usize,
    loops: usize,
    pub free: usize,
}

impl Layout {
    /// There is none for a program with some twenty thousand loops.
    pub fn of(text: &AbstractProgram) -> Option<Self> {
        let strings = text.simples.len();
        let loops = strings + text.string_variables.len();
        let free = loops + PER_LOOP * text.loops.len();
        (free < COUNT).then_some(Self { strings, loops, free })
    }

    pub fn simple(self, id: SimpleId) -> Register {
        Register(id.index() as u16)
    }

    pub fn string(self, id: StringVariable) -> Register {
        Register((self.strings + id.index()) as u16)
    }

    pub fn own(self, id: LoopId) -> OwnRegisters {
        OwnRegisters(Register((self.loops + PER_LOOP * id.index()) as u16))
    }

    /// Copies a state's variables into the registers.
    pub fn load(
        self,
        text: &AbstractProgram,
        from: &Components,
        strings: &mut Strings,
        to: &mut File,
    ) {
        for id in text.simples.ids() {
            to[self.simple(id)] = from.storage.number(Location::Simple(id)).unwrap_or(UNASSIGNED);
        }
        strings.forget_replies();
        for id in text.string_variables.ids() {
            let (string, before) = (from.storage.string(id), to[self.string(id)]);
            to[self.string(id)] =
                string.map_or(UNASSIGNED, |it| strings.number_of_value(it, before));
        }
        text.loops.ids().zip(from.own.iter()).for_each(|(id, own)| self.own(id).set(to, *own));
    }

    /// Copies them back.
    pub fn store(
        self,
        text: &AbstractProgram,
        from: &File,
        strings: &Strings,
        to: &mut Components,
    ) {
        for id in text.simples.ids().filter(|id| !from[self.simple(*id)].is_nan()) {
            to.storage.set_number(Location::Simple(id), from[self.simple(id)]);
        }
        for id in text.string_variables.ids().filter(|id| !from[self.string(*id)].is_nan()) {
            to.storage.set_string(id, strings.get(from[self.string(id)]).text.clone());
        }
        text.loops.ids().for_each(|id| to.own[id] = self.own(id).get(from));
    }
}
