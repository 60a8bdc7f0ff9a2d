//! What the documents leave open, and one draw of it.

use super::Document;
use super::arithmetic::Arithmetic;
use super::decimal::{Rounding, TIES};
use super::dice::{Dice, Habit};
use super::printing::Layout;

#[derive(Debug)]
pub struct Choices {
    pub document: Document,
    /// Fixes the sequence of RND (9.4), and the choices that are made anew on each occasion.
    pub seed: u64,
    pub arithmetic: Arithmetic,
    pub layout: Layout,
    pub limits: Limits,
    /// The ways in which a half may go in a subscript (7.4), in ON (12.4) and in TAB (14.4).
    pub subscript_ties: &'static [Rounding],
    pub on_ties: &'static [Rounding],
    pub tab_ties: &'static [Rounding],
    /// Evaluates operands out of order (8.4; UMass 6.1; the unordered instructions of Lee).
    pub reorders: Habit,
    /// Regroups a run of `+`, or of `*` (8.4; UMass 6.1).
    pub regroups: Habit,
    /// Skips the other factors once one is zero (UMass 6.1).
    pub skips_factors: Habit,
    /// The methods of involution (8.6).
    pub multiplies_powers: Habit,
    pub takes_logarithms: Habit,
    /// Machine infinity stays infinite in further arithmetic (ISO 4.12).
    pub infinity_sticks: bool,
    /// The sign of the infinity that 0/0 gives (8.5).
    pub sign_of_zero: f64,
    /// What a variable holds at first. With `None`, to read it is an exception (7.4, 7.6).
    pub initial: Option<(f64, &'static str)>,
    /// Reports an underflow (6.6, 8.6, 9.6, 16.6).
    pub reports_underflow: Habit,
    /// Asks again after a reply that underflows (15.6).
    pub refuses_underflow: bool,
    /// Asks again after a reply that overflows, as 15.5 advises. UMass 4.1 gives no recovery.
    pub refuses_overflow: bool,
    /// Takes characters from outside the standard's set in a reply (4.6).
    pub takes_other_characters: bool,
    /// What a misused LOG or SQR gives. With `None` the misuse is fatal (UMass 8.2).
    pub misused_log: Option<f64>,
    pub misused_sqr: Option<f64>,
    /// An argument other than zero restarts RND (UMass 8.2).
    pub argument_seeds: bool,
    /// Finds a long string constant or a missing END before the run (UMass 2).
    pub checks_early: bool,
}

/// The most that the implementation accepts. Only UMass allows any but the first to be limited.
#[derive(Debug)]
pub struct Limits {
    /// Characters in a string (7.4; UMass 4.2, 5.2).
    pub string: usize,
    /// Characters in a line of the program (UMass 3.2).
    pub line: usize,
    /// Significant digits in a significand, and in an exrad (UMass 4.1, 7.2.1.2).
    pub digits: usize,
    pub exrad_digits: usize,
    /// Whether a constant has to be in range for the program to run at all (UMass 4.1).
    pub constants_in_range: bool,
    /// Loops within one another (UMass 7.1.2.3).
    pub nesting: usize,
    /// GOSUBs that await their RETURN (UMass 7.1.2.4.1).
    pub returns: usize,
}

impl Choices {
    pub fn draw(document: Document, seed: u64) -> Self {
        let dice = &Dice::new(seed, "choices");
        let (umass, lee) = (document == Document::Umass73, document == Document::Lee72);
        let habit_if = |allowed| if allowed { dice.habit() } else { Habit::Never };
        let misuse = || (umass && dice.one_in(2)).then(|| dice.pick(&[0.0, 1.0, -1.0]));
        let arithmetic = Arithmetic::draw(dice);
        let initial = [None, Some((0.0, "")), Some((-1.0, "?")), Some((12345.0, "        "))];
        Self {
            document,
            seed,
            layout: Layout::draw(document, &arithmetic, dice),
            limits: Limits::draw(umass, dice),
            subscript_ties: dice.pick(&TIES),
            on_ties: dice.pick(&TIES),
            tab_ties: dice.pick(&TIES),
            reorders: dice.habit(),
            regroups: habit_if(!lee),
            skips_factors: habit_if(umass),
            multiplies_powers: dice.habit(),
            takes_logarithms: dice.habit(),
            infinity_sticks: document == Document::Iso6373
                && arithmetic.greatest > 1.1e38
                && dice.one_in(4),
            sign_of_zero: dice.pick(&[1.0, 1.0, -1.0]),
            initial: if umass || lee { Some((0.0, "")) } else { dice.pick(&initial) },
            reports_underflow: if umass { Habit::Always } else { dice.habit() },
            refuses_underflow: dice.one_in(2),
            refuses_overflow: !umass || dice.one_in(2),
            takes_other_characters: dice.one_in(2),
            misused_log: misuse(),
            misused_sqr: misuse(),
            argument_seeds: umass && dice.one_in(2),
            checks_early: dice.one_in(2),
            arithmetic,
        }
    }
}

impl Limits {
    /// Draws seldom a limit that would refuse ordinary programs.
    fn draw(umass: bool, dice: &Dice) -> Self {
        let seldom = |low: &[usize]| (umass && dice.one_in(25)).then(|| dice.pick(low));
        let strings = if umass { [72, 255, 4095, usize::MAX] } else { [18, 19, 32, usize::MAX] };
        Self {
            string: seldom(&[6, 7, 15, 18]).unwrap_or(dice.pick(&strings)),
            line: seldom(&[60, 72, 80]).unwrap_or(usize::MAX),
            digits: seldom(&[6, 7, 9]).unwrap_or(usize::MAX),
            exrad_digits: seldom(&[2]).unwrap_or(usize::MAX),
            constants_in_range: umass && dice.one_in(25),
            nesting: seldom(&[4, 5]).unwrap_or(usize::MAX),
            returns: seldom(&[2, 4, 10]).unwrap_or(usize::MAX),
        }
    }
}
