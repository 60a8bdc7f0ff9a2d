//! The forms of numbers, the layout of lines, and where prompts and messages go (14.4, 15.6;
//! UMass 7.1.3).

use super::Document;
use super::arithmetic::{Arithmetic, Precision};
use super::decimal::{Decimal, Rounding, TIES};
use super::dice::{Dice, Habit};

/// Where a message goes. All but `Apart` make it a row of the output.
#[derive(Clone, Copy, Debug)]
pub enum Messages {
    Apart,
    /// Above the unfinished line, as when output is sent a line at a time.
    Above,
    /// Below the unfinished line, once that ends.
    Below,
    /// At once, which ends the unfinished line.
    AtOnce,
}

/// What the output shows of a reply (15.6).
#[derive(Clone, Copy, Debug)]
pub enum Echo {
    Reply,
    LineEnd,
    /// Nothing, but columns count afresh, since a terminal would have shown the reply.
    ByTerminal,
    Nothing,
}

#[derive(Debug)]
pub struct Layout {
    pub umass: bool,
    /// The significance-width and the exrad-width.
    pub digits: usize,
    pub exrad_digits: usize,
    pub ties: &'static [Rounding],
    pub trailing_zeros: Habit,
    pub exrad_zeros: Habit,
    /// Prints 9.9999999 as `10` rather than `10.`.
    pub drops_point: bool,
    /// The greatest integer that UMass prints without a point.
    pub integer_limit: f64,
    /// Prints .05 unscaled, which UMass leaves optional.
    pub unscaled_fractions: Habit,
    /// What UMass's forms allow besides ECMA-55's: `+1`, `0.5` and `.15E+8`.
    pub plus: &'static str,
    pub leading_zero: &'static str,
    pub digits_before_point: i32,
    pub zone: usize,
    pub zones: usize,
    pub margin: usize,
    pub line_end: &'static str,
    /// Ends the last line of a string that is exactly two or more margins long.
    pub ends_full_line: bool,
    /// Ends a line that is unfinished when the run ends.
    pub ends_last_line: bool,
    /// The prompt, and UMass's prompt for the rest of a short reply.
    pub prompt: &'static str,
    pub prompt_for_more: &'static str,
    pub echo: Echo,
    pub messages: Messages,
    /// The form of a message, where `@` is what happened and `#` the line.
    pub wording: &'static str,
}

impl Layout {
    pub fn draw(document: Document, arithmetic: &Arithmetic, dice: &Dice) -> Self {
        use Messages::{Above, Apart, AtOnce, Below};
        let umass = document == Document::Umass73;
        let kept = match arithmetic.precision {
            Precision::Digits(digits) => digits,
            Precision::Bits(bits) => (bits as usize - 1) * 3 / 10,
        };
        let digits = dice.pick(&[6, 6, kept, kept, 6 + dice.below(kept - 3)]);
        let greatest = arithmetic.decimal(arithmetic.greatest).round(digits, Rounding::Away);
        let exrad_digits =
            2 + usize::from(greatest.point() > 99 + i32::from(!umass) || dice.one_in(5));
        let leading_zero = if umass && dice.one_in(4) { "0" } else { "" };
        let narrowest = digits + exrad_digits + if umass { 4 + leading_zero.len() } else { 6 };
        let zone = narrowest + dice.pick(&[0, 0, 1, 1, 2, 6]);
        let zones = dice.pick(&[1, 2, 3, 4, 4, 5, 5, 5, 5, 6, 8, 9]);
        let shortest = if umass || zones == 1 { narrowest } else { 1 };
        let last_zone = dice.pick(&[zone, shortest + dice.below(zone + 6 - shortest)]);
        let prompts = ["? ", "?", "? ", "INPUT? ", "> ", ":", ""];
        let wordings = ["?@ IN #", "@ IN LINE #", "*** ERROR AT #: @", "Line #: @", "?@"];
        Self {
            umass,
            digits,
            exrad_digits,
            ties: dice.pick(&TIES),
            trailing_zeros: dice.habit(),
            exrad_zeros: dice.habit(),
            drops_point: !umass && dice.one_in(2),
            integer_limit: dice.pick(&[999_999.0, 134_217_727.0, 10f64.powi(digits as i32) - 1.0]),
            unscaled_fractions: dice.habit(),
            plus: if umass && dice.one_in(8) { "+" } else { " " },
            leading_zero,
            digits_before_point: i32::from(!(umass && dice.one_in(4))),
            zone,
            zones,
            margin: (zones - 1) * zone + last_zone,
            line_end: dice.pick(&["\n", "\n", "\r\n"]),
            ends_full_line: dice.one_in(2),
            ends_last_line: dice.one_in(2),
            prompt: dice.pick(if umass { &prompts[..2] } else { &prompts }),
            prompt_for_more: dice.pick(&["?? ", "??", "MORE? "]),
            echo: dice.pick(&[Echo::Reply, Echo::LineEnd, Echo::ByTerminal, Echo::Nothing]),
            messages: dice.pick(&[Apart, Apart, Apart, Above, Below, AtOnce]),
            wording: dice.pick(&wordings),
        }
    }

    /// A number with its sign, in the form that its value calls for.
    fn numeral(&self, exact: Decimal, dice: &Dice) -> String {
        let sign = if exact.digits < 0 { "-" } else { self.plus };
        let shown = exact.round(self.digits, dice.pick(self.ties));
        let width = self.digits as i32;
        let integer = if self.drops_point { shown } else { exact };
        let fits = match self.umass {
            true => integer.value().abs() <= self.integer_limit,
            false => integer.point() <= width,
        };
        if integer.exponent >= 0 && fits {
            return format!("{sign}{}{}", integer.digits.abs(), zeros(integer.exponent));
        }
        let unscaled = match self.umass {
            true if exact.point() >= 0 => exact.exponent < 0 && exact.point() <= 6,
            true => {
                let is_short = shown == exact && width - shown.point() + 3 <= self.zone as i32;
                is_short && dice.follows(self.unscaled_fractions)
            }
            false => shown.point() <= width && -shown.exponent <= width,
        };
        let point = if unscaled { shown.point() } else { self.digits_before_point };
        let mut digits = zeros(-point) + &shown.digits.abs().to_string();
        let full = if self.umass { width - point.min(0) } else { width };
        let length = if dice.follows(self.trailing_zeros) { full.max(point) } else { point };
        digits += &zeros(length - digits.len() as i32);
        let (whole, fraction) = digits.split_at(point.max(0) as usize);
        let whole = if whole.is_empty() { self.leading_zero } else { whole };
        if unscaled {
            return format!("{sign}{whole}.{fraction}");
        }
        let padded = if dice.follows(self.exrad_zeros) { self.exrad_digits + 1 } else { 0 };
        format!("{sign}{whole}.{fraction}E{:+0padded$}", shown.point() - point)
    }
}

fn zeros(count: i32) -> String {
    "0".repeat(count.max(0) as usize)
}

/// What was printed last. UMass puts a space between two numbers that a semicolon parts.
#[derive(Clone, Copy, PartialEq)]
enum Last {
    Number,
    NumberAndSemicolon,
    Other,
}

pub struct Printer<'a> {
    layout: &'a Layout,
    dice: &'a Dice,
    /// The finished rows, the unfinished one, and the messages that wait for it to end.
    rows: String,
    row: String,
    waiting: String,
    apart: String,
    /// The count of characters in the current line.
    column: usize,
    last: Last,
}

impl<'a> Printer<'a> {
    pub fn new(layout: &'a Layout, dice: &'a Dice) -> Self {
        let [rows, row, waiting, apart] = Default::default();
        Self { layout, dice, rows, row, waiting, apart, column: 0, last: Last::Other }
    }

    pub fn finish(mut self) -> (String, String) {
        if !self.row.is_empty() && (self.layout.ends_last_line || !self.waiting.is_empty()) {
            self.end_line();
        }
        (self.rows + &self.row, self.apart)
    }

    pub fn end_line(&mut self) {
        self.rows.extend([&self.row, self.layout.line_end, &self.waiting]);
        self.row.clear();
        self.waiting.clear();
        (self.column, self.last) = (0, Last::Other);
    }

    /// Prints characters, and breaks them at the margin.
    fn put(&mut self, text: &str) {
        for character in text.chars() {
            if self.column == self.layout.margin {
                self.end_line();
            }
            self.row.push(character);
            self.column += 1;
        }
        self.last = Last::Other;
    }

    /// Starts a new line if the current one is in use and lacks the room.
    fn make_room(&mut self, length: usize) {
        if self.column > 0 && self.column + length > self.layout.margin {
            self.end_line();
        }
    }

    pub fn string(&mut self, text: &str) {
        let (length, layout) = (text.chars().count(), self.layout);
        if layout.umass {
            return self.put(text);
        }
        self.make_room(length);
        self.put(text);
        if length > layout.margin && self.column == layout.margin && layout.ends_full_line {
            self.end_line();
        }
    }

    pub fn number(&mut self, exact: Decimal) {
        let numeral = self.layout.numeral(exact, self.dice);
        if !self.layout.umass {
            return self.string(&(numeral + " "));
        }
        self.make_room(numeral.len() + usize::from(self.last == Last::NumberAndSemicolon));
        if self.last == Last::NumberAndSemicolon {
            self.put(" ");
        }
        self.put(&numeral);
        self.last = Last::Number;
    }

    pub fn semicolon(&mut self) {
        self.last = if self.last == Last::Number { Last::NumberAndSemicolon } else { Last::Other };
    }

    pub fn comma(&mut self) {
        let next = self.column / self.layout.zone + 1;
        if next < self.layout.zones {
            self.move_to(next * self.layout.zone)
        } else {
            self.end_line()
        }
    }

    /// Moves to a position, given as integers to be summed, and reduced to lie within the margin.
    pub fn tab(&mut self, position: &[f64]) {
        let margin = self.layout.margin as f64;
        let reduced: f64 = position.iter().map(|part| part % margin).sum();
        self.move_to((reduced - 1.0).rem_euclid(margin) as usize);
    }

    fn move_to(&mut self, column: usize) {
        if self.column > column {
            self.end_line();
        }
        self.put(&" ".repeat(column - self.column));
    }

    pub fn echo(&mut self, reply: &str) {
        match self.layout.echo {
            Echo::Reply => {
                self.row += reply;
                self.end_line();
            }
            Echo::LineEnd => self.end_line(),
            Echo::ByTerminal => self.column = 0,
            Echo::Nothing => {}
        }
    }

    pub fn report(&mut self, what: &str, line: u32) {
        let message = self.layout.wording.replace('#', &line.to_string()).replace('@', what);
        let stream = match self.layout.messages {
            Messages::Apart => &mut self.apart,
            Messages::Below if !self.row.is_empty() => &mut self.waiting,
            Messages::AtOnce if !self.row.is_empty() => {
                self.end_line();
                &mut self.rows
            }
            _ => &mut self.rows,
        };
        stream.extend([&message, self.layout.line_end]);
    }
}
