//! Numerals and strings.

use super::{Feature, Generator};
use crate::standard::Requirement;

const LETTERS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
/// Those of Lee's rule 58 that are legible.
const IN_MESSAGES: &str = "ABCXYZ019 +-,$()*/<=>?";
const QUOTABLE: &str = "ABCXYZ019 +-.,;:!#$%&'()*/<=>?^_";

/// Where the form of a printed number changes, the ends of the range, and those of machine words.
const BOUNDARIES: &[&str] = &[
    "999999",
    "1000000",
    "100000",
    "99999.9",
    ".1",
    ".000001",
    ".0000001",
    "1E37",
    "9.99999E37",
    "1E-37",
    "1.00001",
    ".999999",
    "9.999999999",
    "999999.9",
    ".09999999999",
    "123456.7",
    "32768",
    "65536",
    "2147483648",
    "12345678901234567890",
];

impl Generator<'_> {
    /// A small integer without its sign, sometimes in another of the four forms.
    pub(super) fn spelled_integer(&mut self, value: i32) -> String {
        if !self.uses(Feature::Fractions) || !self.dice.one_in(8) {
            return value.to_string();
        }
        match self.dice.below(6) {
            0 => format!("{value}."),
            1 => format!("0{value}.00"),
            2 => format!("{value}E0"),
            3 => format!("{value}0E-1"),
            4 => format!("{value}00.E-02"),
            _ => format!("{}.{}E+1", value / 10, value % 10),
        }
    }

    /// An unsigned numeric constant of any form, within the range that every implementation has.
    pub(crate) fn numeral(&mut self) -> String {
        if self.dice.one_in(5) {
            return self.dice.pick(BOUNDARIES).to_owned();
        }
        let length = self.dice.pick(&[1, 2, 3, 5, 6, 6, 9]);
        let digits = self.dice.word("123456789", 1) + &self.dice.word("0123456789", length - 1);
        let point = self.dice.between(0, length) as usize;
        let significand = match self.dice.below(4) {
            0 => digits,
            1 => format!(".{}{digits}", "0".repeat(point % 6)),
            _ => format!("{}.{}", &digits[..point], &digits[point..]),
        };
        if !self.dice.one_in(3) {
            return significand;
        }
        let (sign, zeros) = (self.dice.pick(&["", "+", "-"]), self.dice.pick(&["", "", "0"]));
        format!("{significand}E{sign}{zeros}{}", self.dice.between(0, 25))
    }

    /// The longest string that every implementation of the dialect can keep.
    fn longest_string(&self) -> i32 {
        if self.has(Requirement::StringLength) { 18 } else { 6 }
    }

    pub(super) fn quoted(&mut self) -> String {
        let length = self.dice.pick(&[1, 2, 3, 5, 0, self.longest_string()]);
        let marks = if self.has(Requirement::MessageCharacters) { IN_MESSAGES } else { QUOTABLE };
        let alphabet = self.dice.pick(&[LETTERS, LETTERS, marks]);
        format!("\"{}\"", self.dice.word(alphabet, length))
    }

    /// A string datum, quoted or not, perhaps with spaces around it.
    pub(super) fn string_datum(&mut self) -> String {
        let datum = match self.dice.below(4) {
            0 => self.dice.word(LETTERS, 3),
            1 => format!("{} {}", self.dice.word(LETTERS, 2), self.dice.word("AZ19+-.", 2)),
            2 if self.has(Requirement::ReadNumberAsString) => "+01.50".to_owned(),
            _ => self.quoted(),
        };
        if self.dice.one_in(4) { format!(" {datum} ") } else { datum }
    }

    /// A numeric datum that a small variable can take.
    pub(super) fn small_datum(&mut self) -> String {
        let value = self.dice.between(0, 9);
        self.dice.pick(&["", "", "-", "+"]).to_owned() + &self.spelled_integer(value)
    }

    /// A string constant that is longer than a variable need keep.
    pub(super) fn long_word(&mut self) -> String {
        let length = self.dice.pick(&[19, 30, 50]);
        self.dice.word(LETTERS, length)
    }
}
