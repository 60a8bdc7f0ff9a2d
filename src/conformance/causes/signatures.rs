//! Telling from a program's ingredients that it has a fault which is already known.

use std::collections::VecDeque;

use crate::conformance::programs::{Ingredient, Ingredients};

/// How many of the latest passing programs are kept.
const MOST_PASSING: usize = 1_000;

/// A known fault, among those of one [`Signatures`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SignatureId(usize);

/// A few ingredients that a fault's programs have, and that no passing program has all of.
#[derive(Debug)]
struct Signature {
    chosen: Vec<Ingredient>,
    /// The others of its witness, first those that it had before it was shrunk.
    spare: Vec<Ingredient>,
}

impl Signature {
    fn is_in(&self, program: &Ingredients) -> bool {
        self.chosen.iter().all(|ingredient| program.contains(*ingredient))
    }

    /// While a passing program has it, adds the ingredient that the fewest such programs have.
    fn sharpen(&mut self, passing: &VecDeque<Ingredients>) {
        let mut against: Vec<&Ingredients> = passing.iter().filter(|it| self.is_in(it)).collect();
        while !against.is_empty() || self.chosen.is_empty() {
            let holders =
                |n: &usize| against.iter().filter(|it| it.contains(self.spare[*n])).count();
            let Some(best) = (0..self.spare.len()).min_by_key(holders) else { return };
            let ingredient = self.spare.remove(best);
            against.retain(|program| program.contains(ingredient));
            self.chosen.push(ingredient);
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Signatures {
    known: Vec<Signature>,
    passing: VecDeque<Ingredients>,
}

impl Signatures {
    /// Takes note of a program that gives the right items. No fault's signature may be in it.
    pub fn note_passing(&mut self, program: Ingredients) {
        self.passing.truncate(MOST_PASSING);
        self.passing.push_front(program);
        for signature in self.known.iter_mut().filter(|it| it.is_in(&self.passing[0])) {
            signature.sharpen(&self.passing);
        }
    }

    pub fn has_passed(&self, ingredient: Ingredient) -> bool {
        self.passing.iter().any(|program| program.contains(ingredient))
    }

    /// Learns a fault from a failing program and the witness that it shrank to.
    pub fn learn(&mut self, original: &Ingredients, witness: &Ingredients) -> SignatureId {
        let mut spare: Vec<Ingredient> = witness.iter().collect();
        spare.sort_by_key(|ingredient| !original.contains(*ingredient));
        let mut signature = Signature { chosen: Vec::new(), spare };
        signature.sharpen(&self.passing);
        self.known.push(signature);
        SignatureId(self.known.len() - 1)
    }

    pub fn is_in(&self, id: SignatureId, program: &Ingredients) -> bool {
        self.known[id.0].is_in(program)
    }
}
