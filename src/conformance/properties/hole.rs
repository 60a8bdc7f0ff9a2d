//! The kinds of hole, and the values of each: its edges, and the simpler neighbours of any one.

use super::template::Filling;
use crate::conformance::judge::Sample;
use crate::conformance::programs::Draft;
use crate::conformance::programs::strategies::{integer_expression_from, numeral_from};
use crate::standard::{Dialect, Requirement};

pub(super) const KINDS: &str = "a hole is \"integer A..B\", \"number A..B\", \"numeral\", \"string\", \"word\", \
    \"spaces A..B\", \"variable\", \"letter\", \"relation\", \"expression\", \"statements\", or a list of texts";
const RELATIONS: [&str; 6] = ["=", "<>", "<", ">", "<=", ">="];
/// The greatest integer that every implementation holds, and the greatest number.
const MOST_EXACT: f64 = 999_999.0;
const GREATEST: f64 = 1e38;
const MOST_CHARACTERS: f64 = 200.0;
/// Each also with a minus.
#[rustfmt::skip]
const EDGES: [f64; 27] = [
    1.0, 0.5, 2.0, 1.5, 2.5, 10.0, 0.1, 255.0, 256.0, 100.0, 1000.0, 0.999_999, 1.000_01, 0.001, 32767.0,
    32768.0, 65535.0, 65536.0, 999_999.0, 1e6, 1e-6, 1e10, 1e20, 1e-20, 1e38, 1e-37, 1e-38,
];

#[derive(Clone, Debug)]
pub(super) struct Hole {
    pub name: String,
    pub domain: Domain,
}

#[derive(Clone, Debug)]
pub(super) enum Domain {
    Numbers {
        least: f64,
        most: f64,
        are_whole: bool,
    },
    /// With the least and the most characters, unless that is as many as a variable must keep.
    Texts {
        alphabet: Alphabet,
        lengths: Option<(usize, usize)>,
    },
    /// A name that the property does not use, with or without a digit.
    Name {
        has_digit: bool,
    },
    /// Each with whether it needs brackets beside an operator.
    Listed(Vec<(String, bool)>),
    Numeral,
    Expression,
    Statements,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Alphabet {
    /// What may stand in a string constant. It is written with its quotation marks.
    Quoted,
    /// Letters.
    Word,
    Spaces,
}

/// What a hole has been given.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    Number(f64),
    Text(String),
    /// A place in a list.
    Place(usize),
    /// The throws from which the generator makes it.
    Tape(Vec<u32>),
}

impl Alphabet {
    pub fn characters(self, dialect: Dialect) -> &'static str {
        match self {
            Self::Quoted if dialect.has(Requirement::MessageCharacters) => "ABEZ 019+-*/=()<>,$?",
            Self::Quoted => "ABEZ 019+-*/=()<>,$?.;:!#%&'",
            Self::Word => "ABCEXZ",
            Self::Spaces => " ",
        }
    }
}

/// A number to so many significant digits.
pub(super) fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.0$e}", digits - 1).parse::<f64>().unwrap_or_default() + 0.0
}

fn numeral(value: f64) -> String {
    match value == 0.0 || (1e-4..1e6).contains(&value.abs()) {
        true => value.to_string().replacen("0.", if value.abs() < 1.0 { "." } else { "0." }, 1),
        false => format!("{value:E}"),
    }
}

/// Whether a text is an expression that has an operator or a sign.
fn is_compound(text: &str) -> bool {
    let draft =
        Draft::new(&Sample::new(format!("1 IF ({text})=0 THEN 1"), &[""; 0]), Dialect::Umass73);
    text.contains(['+', '-', '*', '/', '^']) && draft.statement(0).is_some()
}

impl Domain {
    /// From what a file has after the hole's name. The error says what is wrong with the hole.
    pub fn read(written: &toml::Value) -> Result<Self, String> {
        use toml::Value::{Array, Float, Integer, String as Word};
        let listed = |texts: Vec<String>| {
            Self::Listed(texts.into_iter().map(|it| (it.clone(), is_compound(&it))).collect())
        };
        let text = |item: &toml::Value| match item {
            Word(text) => Ok(text.clone()),
            Integer(number) => Ok(number.to_string()),
            Float(number) if number.is_finite() => Ok(numeral(*number)),
            _ => Err("lists something that is not a text".to_owned()),
        };
        let words = match written {
            Array(items) if items.is_empty() => return Err("has an empty list".to_owned()),
            Array(items) => return items.iter().map(text).collect::<Result<_, _>>().map(listed),
            Word(words) => words.trim(),
            _ => return Err("is neither a text nor a list".to_owned()),
        };
        let (kind, range) = words.split_once(' ').unwrap_or((words, ""));
        let within = |usual: Option<(f64, f64)>, limits: (f64, f64), are_whole: bool| {
            let end = |text: &str| {
                text.trim().parse::<f64>().ok().filter(|it| !are_whole || it.fract() == 0.0)
            };
            // In `0...5` the third full stop belongs to the fraction.
            let ends = range.split_once("..").and_then(|(a, b)| end(a).zip(end(b)));
            match ends.or(usual.filter(|_| range.is_empty())) {
                None => Err(format!("needs a range, as in \"{kind} 1..9\"")),
                Some((least, most)) if least > most => {
                    Err(format!("has the empty range {}", range.trim()))
                }
                Some((least, most)) if limits.0 <= least && most <= limits.1 => {
                    Ok((least + 0.0, most + 0.0))
                }
                Some(_) => {
                    Err(format!("has a range beyond {}..{}", numeral(limits.0), numeral(limits.1)))
                }
            }
        };
        let numbers = |most: f64, limit: f64, are_whole: bool| {
            within(Some((-most, most)), (-limit, limit), are_whole)
                .map(|(least, most)| Self::Numbers { least, most, are_whole })
        };
        let texts = |alphabet: Alphabet, usual: Option<(usize, usize)>| {
            let given = (!range.is_empty())
                .then(|| within(None, (0.0, MOST_CHARACTERS), true))
                .transpose()?;
            Ok(Self::Texts {
                alphabet,
                lengths: given.map(|(a, b)| (a as usize, b as usize)).or(usual),
            })
        };
        match (kind, range) {
            ("integer", _) => numbers(MOST_EXACT, 1e15, true),
            ("number", _) => numbers(GREATEST, 1e300, false),
            ("string", _) => texts(Alphabet::Quoted, None),
            ("word", _) => texts(Alphabet::Word, Some((1, 6))),
            ("spaces", _) => texts(Alphabet::Spaces, Some((0, 3))),
            ("numeral", "") => Ok(Self::Numeral),
            ("variable", "") => Ok(Self::Name { has_digit: true }),
            ("letter", "") => Ok(Self::Name { has_digit: false }),
            ("relation", "") => Ok(listed(RELATIONS.map(str::to_owned).into())),
            ("expression", "") => Ok(Self::Expression),
            ("statements", "") => Ok(Self::Statements),
            _ => Err(format!("has the unknown kind \"{words}\"")),
        }
    }

    /// The lengths of its texts.
    pub fn lengths(lengths: Option<(usize, usize)>, dialect: Dialect) -> (usize, usize) {
        lengths.unwrap_or((0, if dialect.has(Requirement::StringLength) { 18 } else { 6 }))
    }

    /// How many places there are to choose from.
    pub fn places(&self) -> usize {
        match self {
            Self::Listed(all) => all.len(),
            Self::Name { has_digit: true } => 26 * 11,
            _ => 26,
        }
    }

    /// All of its values, the simplest first, if there are no more than so many.
    pub fn all(&self, most_values: usize) -> Option<Vec<Value>> {
        let values: Vec<Value> = match *self {
            Self::Numbers { least, most, are_whole }
                if (are_whole || least == most) && most - least < most_values as f64 =>
            {
                let mut all =
                    Vec::from_iter((0..=(most - least) as u32).map(|n| least + f64::from(n)));
                all.sort_by(|a, b| a.abs().total_cmp(&b.abs()).then(b.total_cmp(a)));
                all.into_iter().map(Value::Number).collect()
            }
            Self::Texts { alphabet: Alphabet::Spaces, lengths: Some((least, most)) } => {
                (least..=most).map(|count| Value::Text(" ".repeat(count))).collect()
            }
            Self::Listed(_) | Self::Name { .. } => (0..self.places()).map(Value::Place).collect(),
            _ => return None,
        };
        (values.len() <= most_values).then_some(values)
    }

    /// The values at which things most often go wrong. There is at least one.
    pub fn edges(&self, dialect: Dialect) -> Vec<Value> {
        let mut edges = match *self {
            Self::Numbers { least, most, .. } => {
                let usual = EDGES.iter().flat_map(|it| [*it, -it]);
                let all =
                    [0.0, least, most].into_iter().chain(usual).chain([least + 1.0, most - 1.0]);
                all.map(Value::Number).filter(|it| self.has(it, dialect)).collect()
            }
            Self::Texts { alphabet, lengths } => {
                let ((least, most), all) =
                    (Self::lengths(lengths, dialect), alphabet.characters(dialect));
                let cycled = |length: usize| all.chars().cycle().take(length).collect::<String>();
                let odd = all.chars().rev().cycle().take(most).collect();
                let texts = [
                    cycled(least),
                    cycled(most),
                    odd,
                    "A".into(),
                    " ".into(),
                    " A ".into(),
                    "1".into(),
                ];
                texts.map(Value::Text).into_iter().filter(|it| self.has(it, dialect)).collect()
            }
            Self::Name { .. } => {
                [0, 25, 4, 26, self.places() - 1].map(|it| Value::Place(it % self.places())).into()
            }
            Self::Listed(_) => (0..self.places()).map(Value::Place).collect(),
            Self::Numeral | Self::Expression | Self::Statements => vec![Value::Tape(Vec::new())],
        };
        let mut seen = Vec::new();
        edges.retain(|it: &Value| {
            !seen.contains(it) && {
                seen.push(it.clone());
                true
            }
        });
        edges
    }

    fn has(&self, value: &Value, dialect: Dialect) -> bool {
        match (self, value) {
            (&Self::Numbers { least, most, are_whole }, Value::Number(it)) => {
                // A range that takes in zero leaves out what some implementation would make zero.
                let tiny = if dialect.has(Requirement::ConstantRange) { 1e-38 } else { 1e-37 };
                let is_tiny = *it != 0.0 && it.abs() < tiny && ![least, most].contains(it);
                (least..=most).contains(it) && (!are_whole || it.fract() == 0.0) && !is_tiny
            }
            (&Self::Texts { alphabet, lengths }, Value::Text(it)) => {
                let (least, most) = Self::lengths(lengths, dialect);
                (least..=most).contains(&it.len())
                    && it.chars().all(|each| alphabet.characters(dialect).contains(each))
            }
            _ => true,
        }
    }

    /// Values that are simpler than this one, the simplest first.
    pub fn simpler(&self, value: &Value, dialect: Dialect) -> Vec<Value> {
        let mut all: Vec<Value> = match (self, value) {
            (&Self::Numbers { least, most, .. }, &Value::Number(it)) => {
                let weight = |it: f64| {
                    (it.fract() != 0.0, numeral(it.abs()).len(), it.abs().to_bits(), it < 0.0)
                };
                let shorter = (1..6).map(|digits| rounded(it, digits));
                let less = [10.0, 2.0, 1.25]
                    .map(|by| rounded(it / by, 6))
                    .into_iter()
                    .flat_map(|it| [it.trunc(), it]);
                let near = [
                    0.0,
                    1.0,
                    -1.0,
                    0.5,
                    least,
                    most,
                    -it,
                    it.trunc(),
                    rounded(it.fract(), 6),
                    rounded(it - it.signum(), 15),
                ];
                let mut all: Vec<f64> =
                    near.into_iter().chain(shorter).chain(less).map(|it| it + 0.0).collect();
                all.retain(|other| weight(*other) < weight(it));
                all.sort_by_key(|it| weight(*it));
                all.into_iter().map(Value::Number).collect()
            }
            (_, Value::Text(text)) => {
                let with =
                    |at: usize, part: &str| format!("{}{part}{}", &text[..at], &text[at + 1..]);
                let shorter = (0..text.len()).map(|at| with(at, ""));
                let plainer = (0..text.len()).map(|at| with(at, "A"));
                [text[..text.len() / 2].to_owned()]
                    .into_iter()
                    .chain(shorter)
                    .chain(plainer)
                    .map(Value::Text)
                    .collect()
            }
            (_, &Value::Place(place)) => (0..place.min(30)).map(Value::Place).collect(),
            (_, Value::Tape(tape)) => {
                let zeroed =
                    (0..tape.len()).map(|at| [&tape[..at], &[0], &tape[at + 1..]].concat());
                let cut = [0, tape.len() / 4, tape.len() / 2].map(|length| tape[..length].to_vec());
                cut.into_iter().chain(zeroed).map(Value::Tape).collect()
            }
            _ => Vec::new(),
        };
        all.dedup();
        all.retain(|it| it != value && self.has(it, dialect));
        all
    }

    /// A value as BASIC. `taken` has the names that are in use. There is none for statements, which
    /// need lines of their own.
    pub fn filling(&self, value: &Value, dialect: Dialect, taken: &[String]) -> Option<Filling> {
        Some(match (self, value) {
            (_, &Value::Number(it)) => Filling::operand(numeral(it), it < 0.0),
            (Self::Texts { alphabet: Alphabet::Quoted, .. }, Value::Text(it)) => {
                Filling::string(it)
            }
            (_, Value::Text(it)) => Filling::operand(it.clone(), false),
            (Self::Listed(all), Value::Place(n)) => all
                .get(*n)
                .map(|(text, is_compound)| Filling::operand(text.clone(), *is_compound))?,
            (_, Value::Place(n)) => {
                let name = |n: usize| {
                    let digit =
                        (n / 26).checked_sub(1).map(|it| it.to_string()).unwrap_or_default();
                    format!("{}{digit}", char::from(b'A' + (n % 26) as u8))
                };
                let mut names = (0..self.places()).map(|more| name((n + more) % self.places()));
                Filling::operand(names.find(|it| !taken.contains(it))?, false)
            }
            (Self::Numeral, Value::Tape(tape)) => {
                Filling::operand(numeral_from(tape, dialect), false)
            }
            (Self::Expression, Value::Tape(tape)) => {
                let text = integer_expression_from(tape, dialect);
                let is_compound = !text.bytes().all(|each| each.is_ascii_digit());
                Filling::operand(text, is_compound)
            }
            (_, Value::Tape(_)) => return None,
        })
    }
}
