//! Choosing the next construct; assignments; and the lines that set up and show the state.

use super::expressions::{Array, Kind, SMALL};
use super::spelling::Item;
use super::{Context, Feature, Generator};
use crate::standard::Requirement;

/// How deep constructs nest, which bounds how often any of them runs.
const DEEPEST: u32 = 3;

impl Generator<'_> {
    pub(super) fn construct(&mut self, context: Context) {
        self.budget = self.budget.saturating_sub(1);
        let once = context.depth == 0;
        let nests = context.depth < DEEPEST;
        match self.dice.below(10) {
            4..=6 if nests => self.control(context),
            7 | 8 if once => self.choose(&[
                (true, Self::print),
                (self.uses(Feature::Data), Self::read),
                (self.uses(Feature::Data), Self::read),
                (self.uses(Feature::Data), Self::read_again),
                (self.uses(Feature::Input), Self::input),
                (self.uses(Feature::Layout), Self::fill_lines),
                (self.uses(Feature::Arrays), Self::highest_element),
                (self.uses(Feature::Exceptions), Self::nonfatal_exception),
                (self.uses(Feature::Exceptions), Self::nonfatal_exception),
                (self.uses(Feature::Random) && self.uses(Feature::If), Self::random),
            ]),
            2 | 3 | 7 => self.assignment(),
            9 if self.uses(Feature::Spelling) && self.dice.one_in(3) => self.remark(),
            _ => self.print(),
        }
    }

    /// One or two constructs inside another.
    pub(super) fn block(&mut self, outer: Context) {
        let context = Context { depth: outer.depth + 1, ..outer };
        match self.aim.take() {
            Some(piece) => self.plant(piece),
            None => self.construct(context),
        }
        if self.budget > 0 && self.dice.one_in(3) {
            self.construct(context);
        }
    }

    fn assignment(&mut self) {
        let (place, value) = self.choose(&[
            (true, |this| (this.small_place(), this.integer(SMALL).text)),
            (true, |this| (this.variable(Kind::Large).to_owned(), this.integer(999).text)),
            (true, |this| (this.variable(Kind::Inexact).to_owned(), this.inexact().text)),
            (self.uses(Feature::Strings), |this| {
                (this.variable(Kind::String).to_owned(), this.string_expression())
            }),
            (self.has(Requirement::LetSeveral), |this| {
                let places = format!("{}~,~{}", this.variable(Kind::Small), this.small_place());
                (places, this.integer(SMALL).text)
            }),
        ]);
        self.line(format!("LET {place}~=~{value}"));
    }

    /// The last element of an array, which without a DIM lies beyond those that are otherwise used.
    fn highest_element(&mut self) {
        let dimensions = self.dice.between(1, 2) as usize;
        let array = self.array(dimensions);
        let subscripts: Vec<String> =
            (0..dimensions).map(|n| array.highest(n).to_string()).collect();
        let element = format!("{}~(~{}~)", array.name, subscripts.join("~,~"));
        self.line(format!("LET {element}~=~7"));
        self.line(format!("PRINT {element}"));
    }

    fn remark(&mut self) {
        let null = if self.has(Requirement::NullStatement) { "" } else { "REM" };
        let text = self.dice.pick(&["REM A NOTE", "REM \"ODD: PRINT 1, (X", null]);
        self.body.push(Item::Verbatim(text.to_owned()));
    }

    fn random(&mut self) {
        if self.has(Requirement::Randomize) && self.dice.one_in(2) {
            self.line("RANDOMIZE");
        }
        let rnd = match self.has(Requirement::RndRepeatable) {
            true => "RND",
            false => self.dice.pick(&["RND(0)", "RND(3)"]),
        };
        let (test, after) = (self.dice.pick(&["<1", ">=0"]), self.label());
        self.line(format!("IF {rnd}~{test} THEN {after}"));
        self.line("PRINT \"OUT OF RANGE\"");
        self.place(after);
    }

    /// Gives every variable and every element in use a value.
    pub(super) fn set_up(&mut self) {
        let declared = self.arrays.iter().filter(|array| array.declared).map(|array| {
            let bounds: Vec<String> = array.bounds.iter().map(i32::to_string).collect();
            format!("{}~(~{}~)", array.name, bounds.join("~,~"))
        });
        let declared: Vec<String> = declared.collect();
        if !declared.is_empty() {
            // Before any DEF, since a definition may use the arrays.
            self.definitions.insert(0, Item::Line(format!("DIM {}", declared.join("~,~"))));
        }
        let leaves_unset = self.has(Requirement::InitialZero) && self.dice.one_in(4);
        for (name, start) in self.variables.clone().into_iter().skip(usize::from(leaves_unset)) {
            self.line(format!("LET {name}~=~{start}"));
        }
        for array in self.arrays.clone() {
            self.each_element(&array, |element, value| format!("LET {element}~=~{value}"));
        }
    }

    pub(super) fn show_state(&mut self) {
        let names: Vec<&str> = self.variables.iter().map(|(name, _)| *name).collect();
        if !names.is_empty() {
            self.line(format!("PRINT {}", names.join("~;~")));
        }
        for array in self.arrays.clone() {
            self.each_element(&array, |element, _| format!("PRINT {element}~;"));
            self.line("PRINT");
        }
    }

    /// A statement for each element, given the element and a small value that is its alone.
    fn each_element(&mut self, array: &Array, statement: fn(&str, &str) -> String) {
        let (name, base) = (array.name, self.base);
        let at = |i: &str, j: &str| match array.bounds.len() {
            1 => statement(&format!("{name}({i})"), &format!("{i}+5")),
            _ => statement(&format!("{name}({i},{j})"), &format!("4*{i}+{j}")),
        };
        if !self.uses(Feature::For) {
            for i in base..=array.bounds[0] {
                for j in base..=array.bounds.get(1).copied().unwrap_or(base) {
                    self.line(at(&i.to_string(), &j.to_string()));
                }
            }
            return;
        }
        let loops = || ["U", "U1"].into_iter().zip(&array.bounds);
        loops().for_each(|(index, bound)| self.line(format!("FOR {index}~=~{base} TO {bound}")));
        self.line(at("U", "U1"));
        loops().rev().for_each(|(index, _)| self.line(format!("NEXT {index}")));
    }
}
