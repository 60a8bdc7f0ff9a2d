//! Steering towards the pairs: each seed has a few pieces of its own to plant.

use super::spelling::Item;
use super::{Context, Feature, Generator};
use crate::conformance::judge::exercised;
use crate::conformance::programs::constructs::constructs_in;
use crate::conformance::programs::pairs::{Pair, Piece, with_targets};
use crate::machine::State;

const AIMS_OF_A_SEED: u64 = 3;

impl Generator<'_> {
    /// The pieces of this seed that the recipe allows. Spelling is varied in whole programs instead.
    pub(super) fn aims(&self, seed: u64) -> Vec<&'static Piece> {
        let (pieces, dialect) = (Piece::of(self.recipe.dialect), self.recipe.dialect);
        let count = pieces.len() as u64;
        let own = (0..AIMS_OF_A_SEED)
            .map(|n| &pieces[((seed % count * AIMS_OF_A_SEED + n) % count) as usize]);
        let is_allowed = |piece: &&Piece| {
            let sample = piece.sample();
            sample.load(dialect).is_ok_and(|program| {
                let mut rules = exercised(State::new(&program), &sample.replies);
                rules |= constructs_in(&program.0);
                self.recipe.allows(rules)
            })
        };
        let has_all = self.recipe.features.len() == Feature::ALL.len();
        own.filter(|piece| !piece.is_respelled()).filter(|it| has_all || is_allowed(it)).collect()
    }

    /// Plants a piece. If it may run any number of times, that is often inside another construct.
    pub(super) fn aim_at(&mut self, piece: &'static Piece) {
        let may_repeat =
            matches!(piece.pair, Pair::Form(..)) && piece.reply.is_none() && !piece.has_data();
        self.aim = Some(piece);
        if may_repeat && self.dice.one_in(2) {
            self.control(Context::default());
        }
        self.aim.take().into_iter().for_each(|piece| self.plant(piece));
    }

    /// The generator's other names are not those of any piece.
    pub(super) fn plant(&mut self, piece: &Piece) {
        let declared = |this: &Self, start: &str| {
            this.definitions
                .iter()
                .any(|it| matches!(it, Item::Line(line) if line.starts_with(start)))
        };
        let new: Vec<&String> =
            piece.declarations.iter().filter(|it| !declared(self, it)).collect();
        // An earlier piece may have given the same function another body.
        if new.iter().any(|it| it.starts_with("DEF") && declared(self, &it[.."DEF FNQ".len()])) {
            return;
        }
        self.definitions.extend(new.into_iter().cloned().map(Item::Line));
        let labels: Vec<_> = piece.statements.iter().map(|_| self.label()).collect();
        for (statement, label) in piece.statements.iter().zip(&labels) {
            self.place(*label);
            let line = with_targets(statement, |n| labels[n].to_string());
            self.body.push(if line.starts_with("DATA") {
                Item::Verbatim(line)
            } else {
                Item::Line(line)
            });
        }
        self.replies.extend(piece.reply.clone());
        if piece.has_data() {
            self.forget_data();
        }
    }
}
