//! Variables and expressions, each with a known bound on its size.

use super::spelling::{Item, plain_length};
use super::{Feature, Generator};
use crate::standard::Requirement;

/// The kinds of variable. Each keeps its promise wherever control goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// An integer of at most [`SMALL`]. Elements, parameters and control variables are too.
    Small,
    /// An integer of at most [`LARGE`].
    Large,
    /// Any number; it never steers control.
    Inexact,
    String,
}

pub(super) const SMALL: i64 = 24;
pub(super) const LARGE: i64 = 9_999;
/// The largest integer that every implementation has exactly.
pub(super) const EXACT: i64 = 999_999;
/// Two of these fit in an IF statement.
const LONGEST: usize = 25;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Sum,
    Product,
    Power,
    Primary,
}

#[derive(Clone, Debug)]
pub(super) struct Expression {
    pub text: String,
    binding: Binding,
    /// For an integer, the most that its magnitude can be, however its operations are ordered.
    bound: i64,
}

impl Expression {
    fn primary(text: impl Into<String>, bound: i64) -> Self {
        Self { text: text.into(), binding: Binding::Primary, bound: bound.max(1) }
    }

    /// Its text as an operand that must bind at least this tightly.
    fn within(&self, binding: Binding) -> String {
        if self.binding < binding { format!("(~{}~)", self.text) } else { self.text.clone() }
    }

    fn infix(&self, operator: char, right: &Self) -> Self {
        let (binding, tighter, bound) = match operator {
            '+' | '-' => (Binding::Sum, Binding::Product, self.bound + right.bound),
            '*' | '/' => (Binding::Product, Binding::Power, self.bound * right.bound),
            _ => (Binding::Power, Binding::Primary, 1),
        };
        let text = format!("{}~{operator}~{}", self.within(binding), right.within(tighter));
        Self { text, binding, bound }
    }

    fn signed(&self, sign: char) -> Self {
        let text = format!("{sign}~{}", self.within(Binding::Product));
        Self { text, binding: Binding::Sum, bound: self.bound }
    }

    fn argument_of(&self, function: &str, bound: i64) -> Self {
        Self::primary(format!("{function}~(~{}~)", self.text), bound)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Array {
    pub name: char,
    /// The highest subscripts that are used.
    pub bounds: Vec<i32>,
    pub declared: bool,
}

impl Array {
    /// The highest subscript that is allowed in this dimension.
    pub fn highest(&self, dimension: usize) -> i32 {
        if self.declared { self.bounds[dimension] } else { 10 }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Function {
    name: String,
    parameters: usize,
    bound: i64,
}

impl Generator<'_> {
    /// A variable of this kind, which the program will set before it starts.
    pub(super) fn variable(&mut self, kind: Kind) -> &'static str {
        let name = self.dice.pick(match kind {
            Kind::Small => &["A", "B", "A1"],
            Kind::Large => &["M", "N9", "M"],
            Kind::Inexact => &["X", "E0", "X"],
            Kind::String if self.has(Requirement::StringNameDigit) => &["A$", "P$", "A1$"],
            Kind::String => &["A$", "P$", "Z$"],
        });
        if self.variables.iter().all(|(known, _)| *known != name) {
            let start = match kind {
                Kind::String => self.quoted(),
                _ => self.dice.between(-9, 9).to_string(),
            };
            self.variables.push((name, start));
        }
        name
    }

    /// A small variable or an element.
    pub(super) fn small_place(&mut self) -> String {
        match self.uses(Feature::Arrays) && self.dice.one_in(4) {
            true => self.element(),
            false => self.variable(Kind::Small).to_owned(),
        }
    }

    pub(super) fn array(&mut self, dimensions: usize) -> Array {
        if let Some(known) = self.arrays.iter().find(|array| array.bounds.len() == dimensions) {
            return known.clone();
        }
        let bounds =
            (0..dimensions).map(|_| self.dice.between(2, 4 - dimensions as i32 / 2)).collect();
        let shares = self.has(Requirement::ArrayAndSimple) && self.dice.one_in(2);
        let name = [['P', 'A'], ['T', 'B']][dimensions - 1][usize::from(shares)];
        let array = Array { name, bounds, declared: !self.dice.one_in(3) };
        self.arrays.push(array.clone());
        array
    }

    fn element(&mut self) -> String {
        let dimensions = self.dice.between(1, 2) as usize;
        let array = self.array(dimensions);
        let subscripts: Vec<String> =
            array.bounds.iter().map(|most| self.index(self.base, *most)).collect();
        format!("{}~(~{}~)", array.name, subscripts.join("~,~"))
    }

    /// A subscript or an ON value that selects something from `least` to `most`.
    pub(super) fn index(&mut self, least: i32, most: i32) -> String {
        let chosen = self.dice.between(least, most);
        let rounds = self.has(Requirement::SubscriptRounded);
        match self.dice.below(6) {
            3 if self.uses(Feature::Fractions) => format!("{chosen}.3"),
            4 if self.uses(Feature::Fractions) && !rounds => format!("{chosen}.75"),
            4 if self.uses(Feature::Fractions) && chosen > 0 => {
                format!("{}.{}", chosen - 1, self.dice.pick(&["6", "5"]))
            }
            5 if self.uses(Feature::Functions) && least < most => {
                format!("{least}+ABS(SGN({}))", self.variable(Kind::Small))
            }
            _ => chosen.to_string(),
        }
    }

    /// An expression whose value is an integer of at most this size, exactly, in any arithmetic.
    pub(super) fn integer(&mut self, most: i64) -> Expression {
        let depth = self.dice.pick(&[0, 1, 1, 2, 2, 3]);
        self.integer_of_depth(depth, most)
    }

    fn integer_of_depth(&mut self, depth: u32, most: i64) -> Expression {
        let leaf = self.integer_leaf(most);
        if depth == 0 {
            return leaf;
        }
        let inner = self.integer_of_depth(depth - 1, most);
        let (left, right) = if self.dice.one_in(3) { (&leaf, &inner) } else { (&inner, &leaf) };
        let functions = self.uses(Feature::Functions);
        let built = match self.dice.below(12) {
            0 | 1 => left.infix('+', right),
            2 | 3 => left.infix('-', right),
            4 | 5 => left.infix('*', right),
            6 => inner.signed(self.dice.pick(&['-', '-', '+'])),
            7 if functions => inner.argument_of("ABS", inner.bound),
            8 if functions => inner.argument_of("SGN", 1),
            9 if functions && self.uses(Feature::Fractions) && inner.bound <= 999 => {
                let divisor = Expression::primary(self.dice.pick(&["2", "4"]), 1);
                inner.infix('/', &divisor).argument_of("INT", inner.bound)
            }
            10 if self.uses(Feature::Def) && self.has_variables => self.call(),
            _ => Expression::primary(format!("(~{}~)", inner.text), inner.bound),
        };
        if built.bound <= most && plain_length(&built.text) <= LONGEST { built } else { inner }
    }

    fn integer_leaf(&mut self, most: i64) -> Expression {
        match self.dice.below(if self.has_variables { 6 } else { 1 }) {
            2 | 3 if !self.locals.is_empty() => {
                Expression::primary(self.dice.pick(&self.locals), SMALL)
            }
            2..=4 => {
                Some(self.small_place()).filter(|place| plain_length(place) <= LONGEST).map_or_else(
                    || Expression::primary("1", 1),
                    |place| Expression::primary(place, SMALL),
                )
            }
            5 if most >= LARGE => Expression::primary(self.variable(Kind::Large), LARGE),
            _ => {
                let value = self.dice.between(0, 12);
                Expression::primary(self.spelled_integer(value), value.into())
            }
        }
    }

    /// A reference to a defined function, which may be a new one.
    fn call(&mut self) -> Expression {
        if self.functions.is_empty() || (self.functions.len() < 3 && self.dice.one_in(3)) {
            self.define();
        }
        let Function { name, parameters, bound } = self.dice.pick(&self.functions);
        let arguments: Vec<String> =
            (0..parameters).map(|_| self.integer_of_depth(0, SMALL).text).collect();
        match parameters {
            0 => Expression::primary(name, bound),
            _ => Expression::primary(format!("{name}~(~{}~)", arguments.join("~,~")), bound),
        }
    }

    fn define(&mut self) {
        let count = match self.has(Requirement::DefNoParameter) {
            true => self.dice.pick(&[1, 1, 1, 0]),
            false => self.dice.pick(&[1, 1, 2]),
        };
        // The first parameter often has the name of a variable, which it must leave alone.
        let first = if self.dice.one_in(2) { self.variable(Kind::Small) } else { "V" };
        let parameters: Vec<String> =
            [first, "W"].into_iter().take(count).map(String::from).collect();
        let outer = std::mem::replace(&mut self.locals, parameters.clone());
        let earlier = self.functions.last().filter(|last| last.parameters == 1).cloned();
        let operand = self.integer_leaf(SMALL);
        let mut value = match parameters.first() {
            Some(first) => {
                Expression::primary(first, SMALL).infix(self.dice.pick(&['+', '*', '-']), &operand)
            }
            None => operand,
        };
        if let Some(earlier) = earlier.filter(|earlier| earlier.bound < 999) {
            value = Expression::primary(format!("{}(2)", earlier.name), earlier.bound)
                .infix('+', &value);
        }
        self.locals = outer;

        let name = format!("FN{}", ['A', 'Z', 'N'][self.functions.len()]);
        let list =
            if count == 0 { String::new() } else { format!("~(~{}~)", parameters.join("~,~")) };
        let lines = match self.has(Requirement::DefBlock) && self.dice.one_in(2) {
            true => vec![
                format!("DEF {name}{list}"),
                format!("LET {name}~=~{}", value.text),
                "FNEND".to_owned(),
            ],
            false => vec![format!("DEF {name}{list}~=~{}", value.text)],
        };
        self.definitions.extend(lines.into_iter().map(Item::Line));
        self.functions.push(Function { name, parameters: count, bound: value.bound });
    }

    /// An expression that raises no exception, but whose last digits may vary.
    pub(super) fn inexact(&mut self) -> Expression {
        let first = self.inexact_term();
        let built = match self.dice.below(5) {
            2 => first.signed('-'),
            3 | 4 => first.infix(self.dice.pick(&['+', '-', '*']), &self.inexact_term()),
            _ => return first,
        };
        if plain_length(&built.text) <= 2 * LONGEST { built } else { first }
    }

    fn inexact_term(&mut self) -> Expression {
        let small = self.integer_of_depth(0, SMALL);
        let constant = |text: &str| Expression::primary(text, 1);
        let (fractions, powers) = (self.uses(Feature::Fractions), self.uses(Feature::Powers));
        let functions = self.uses(Feature::Functions);
        let digit = constant(self.dice.pick(&["2", "3", "4", "7"]));
        match self.dice.below(12) {
            0 if fractions => small.infix('/', &digit),
            1 if fractions => {
                small.infix('/', &digit).infix(self.dice.pick(&['/', '*']), &constant("5"))
            }
            2 if fractions => constant(self.dice.pick(&[".5", "1.25", ".1", "3.14159"])),
            3 if powers => small.infix('^', &constant(self.dice.pick(&["2", "3", "1"]))),
            4 if powers && fractions => {
                digit.infix('^', &constant(self.dice.pick(&[".5", "(-2)", "1.5", "0"])))
            }
            5 if powers && self.has(Requirement::InvolutionLeft) => {
                digit.infix('^', &constant("3")).infix('^', &constant("2"))
            }
            6 if powers && self.has(Requirement::ZeroToZero) => small.infix('^', &constant("0")),
            7 | 8 if functions => {
                small.argument_of(self.dice.pick(&["SIN", "COS", "TAN", "ATN"]), 1)
            }
            9 if functions => small.argument_of("ABS", 1).argument_of("SQR", 1),
            10 if functions => small.argument_of("ABS", 1).infix('+', &digit).argument_of("LOG", 1),
            11 if functions => small.argument_of("EXP", 1),
            _ => small,
        }
    }

    /// A numeric expression of either sort.
    pub(crate) fn any_expression(&mut self) -> String {
        if self.dice.one_in(2) { self.inexact().text } else { self.integer(EXACT).text }
    }

    #[cfg(feature = "proptest")]
    pub(crate) fn integer_expression(&mut self) -> String {
        self.integer(99).text
    }

    pub(super) fn string_expression(&mut self) -> String {
        match self.has_variables && self.uses(Feature::Strings) && self.dice.one_in(2) {
            true => self.variable(Kind::String).to_owned(),
            false => self.quoted(),
        }
    }
}
