//! [proptest] strategies for the pieces of a BASIC program, and for whole programs.
//!
//! They drive the generator behind [`generate`](super::generate) from a tape of numbers, so
//! proptest shrinks what they make by shrinking the tape. `examples/own_clause.rs` uses them.

use proptest::collection::vec;
use proptest::prelude::{Strategy, any};

use super::Recipe;
use super::generator::{Dice, Generator};
use crate::conformance::judge::Sample;
use crate::standard::Dialect;

fn from_tape<T: std::fmt::Debug>(
    recipe: Recipe,
    length: usize,
    make: impl Fn(Generator<'_>) -> T,
) -> impl Strategy<Value = T> {
    vec(any::<u32>(), length / 2..length)
        .prop_map(move |tape| make(Generator::new(Dice::from_tape(tape), &recipe)))
}

fn piece<T: std::fmt::Debug>(make: impl Fn(Generator<'_>) -> T) -> impl Strategy<Value = T> {
    from_tape(Recipe::new(Dialect::Ecma55), 128, make)
}

/// Unsigned numeric constants of all four forms, from 1E-38 to 1E38.
pub fn numerals() -> impl Strategy<Value = String> {
    piece(|mut generator| generator.numeral())
}

/// Numeric expressions of ECMA-55 that use no variable and cause no exception.
pub fn expressions() -> impl Strategy<Value = String> {
    piece(|mut generator| generator.any_expression().replace('~', ""))
}

/// Print lists of ECMA-55 that use no variable and fit on a line after `10 PRINT `.
pub fn print_lists() -> impl Strategy<Value = String> {
    piece(|mut generator| generator.print_list().replace('~', ""))
}

/// A variable list for INPUT, with a reply that is valid for it: `("A,P$", "-3,\"HI\"")`.
pub fn replies() -> impl Strategy<Value = (String, String)> {
    piece(|mut generator| {
        let (variables, data) = generator.variables_and_data();
        (variables.join(","), data.join(","))
    })
}

/// Whole programs that conform and end, with their replies.
pub fn programs(recipe: Recipe) -> impl Strategy<Value = Sample> {
    let length = 200 + 120 * recipe.size.min(Recipe::LARGEST) as usize;
    from_tape(recipe, length, |generator| generator.program(None))
}

fn on_tape(tape: &[u32], dialect: Dialect, make: fn(&mut Generator<'_>) -> String) -> String {
    let mut recipe = Recipe::new(dialect);
    recipe.features.remove(&super::Feature::Spelling);
    make(&mut Generator::new(Dice::from_tape(tape.to_vec()), &recipe)).replace('~', "")
}

/// The numeral that these throws make.
pub(crate) fn numeral_from(tape: &[u32], dialect: Dialect) -> String {
    on_tape(tape, dialect, |generator| generator.numeral())
}

/// The expression that these throws make. Its value is a small integer on every implementation.
pub(crate) fn integer_expression_from(tape: &[u32], dialect: Dialect) -> String {
    on_tape(tape, dialect, |generator| generator.integer_expression())
}
