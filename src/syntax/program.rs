//! The abstract program: Lee's s-text, s-attr and s-functions, and the data sequence.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::Arc;

use super::{
    ArrayId, Call, CallId, Datum, Element, ElementId, ExpressionId, FunctionId, Id, LineId, LoopId,
    NumeralId, NumericExpression, SimpleId, Source, Statement, StringId, StringVariable, Table,
};
use crate::standard::{Diagnostic, Dialect, Position, Requirement, Requirements};

/// A program that breaks no static rule of its dialect. Cloning it is cheap.
///
/// It displays as the listing that `vdl-basic ast` prints.
#[derive(Clone, Debug, PartialEq)]
pub struct Program(pub(crate) Arc<AbstractProgram>);

impl Program {
    /// The dialect that it was read in.
    pub fn dialect(&self) -> Dialect {
        self.0.dialect
    }

    /// Its text, decoded, with `\n` at the end of each row.
    pub fn source(&self) -> &str {
        self.0.source.text()
    }

    /// The row of the text, counting from 1, that holds the line with this number.
    pub fn row_of(&self, line: u32) -> Option<u32> {
        self.0.lines.iter().find(|each| each.number == line).map(|each| each.position.row)
    }

    /// The line with this number, as it was written.
    pub fn line(&self, number: u32) -> Option<String> {
        self.0.lines.position(|each| each.number == number).map(|line| self.0.written(line))
    }

    /// The numbers of the lines whose text puts a static rule to use.
    pub fn lines_using(&self, rule: Requirement) -> impl Iterator<Item = u32> {
        self.0.lines.iter().filter(move |line| line.applied.contains(rule)).map(|line| line.number)
    }

    /// Whether it has a RANDOMIZE.
    #[cfg(feature = "cli")]
    pub(crate) fn randomizes(&self) -> bool {
        self.0.lines.iter().any(|line| line.statement == Statement::Randomize)
    }

    /// What the user should be told although the program was accepted.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.0.notes
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct AbstractProgram {
    pub dialect: Dialect,
    pub lenient: bool,
    pub source: Source,
    pub notes: Vec<Diagnostic>,

    /// In the order of execution. The last is END.
    pub lines: Table<LineId, Line>,
    pub loops: Table<LoopId, ForBlock>,
    pub data: Vec<Datum>,
    /// The part of them that each DATA line gives.
    pub data_lines: BTreeMap<LineId, Range<usize>>,

    pub expressions: Table<ExpressionId, NumericExpression>,
    /// Where each expression's operator, name or constant stands.
    pub positions: Table<ExpressionId, Position>,
    /// The expressions that stand in parentheses.
    pub bracketed: BTreeSet<ExpressionId>,
    pub elements: Table<ElementId, Element>,
    pub calls: Table<CallId, Call>,
    pub numerals: Table<NumeralId, Arc<str>>,
    pub strings: Table<StringId, Arc<str>>,

    pub simples: Table<SimpleId, Simple>,
    pub string_variables: Table<StringVariable, String>,
    pub arrays: Table<ArrayId, Array>,
    pub functions: Table<FunctionId, Function>,
    /// The lowest subscript of every array.
    pub base: u32,
    /// The elements of all the arrays together.
    pub element_count: u32,

    /// The static rules that the program as a whole puts to use.
    pub applied: Requirements,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Line {
    pub statement: Statement,
    pub number: u32,
    /// Where the statement starts.
    pub position: Position,
    /// The innermost for-block whose body holds this line.
    pub within: Option<LoopId>,
    /// The function whose block holds this line.
    pub function: Option<FunctionId>,
    /// The static rules that its text puts to use.
    pub applied: Requirements,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ForBlock {
    pub variable: SimpleId,
    pub initial: ExpressionId,
    pub limit: ExpressionId,
    pub increment: ExpressionId,
    pub for_line: LineId,
    /// The first later NEXT with the same variable. Only stacked loops can be without one.
    pub next_line: Option<LineId>,
}

/// A cell of storage that holds one number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Simple {
    /// `X`; `FNA.X` for a parameter; `FNA` for the value of a block.
    pub name: String,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Variable,
    Parameter,
    FunctionValue,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Array {
    pub name: char,
    pub first_bound: u32,
    pub second_bound: Option<u32>,
    /// Where its elements start among those of all the arrays. They lie row by row.
    pub origin: u32,
}

impl Array {
    /// The places of its elements.
    pub fn places(&self, base: u32) -> Range<u32> {
        self.origin..self.origin + self.size(base) as u32
    }

    /// How many elements it has.
    pub fn size(&self, base: u32) -> u64 {
        let extent = |bound: u32| (u64::from(bound) + 1).saturating_sub(base.into());
        extent(self.first_bound).saturating_mul(self.second_bound.map_or(1, extent))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Function {
    pub name: String,
    pub line: LineId,
    pub parameters: Box<[SimpleId]>,
    pub body: Body,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Body {
    Expression(ExpressionId),
    /// The lines after the DEF, up to the FNEND.
    Block {
        value: SimpleId,
        end: LineId,
    },
}

impl AbstractProgram {
    pub fn first_line(&self) -> LineId {
        LineId::new(0)
    }

    /// A line as it was written.
    pub fn written(&self, line: LineId) -> String {
        let line = &self.lines[line];
        let row = self.source.row(line.position.row);
        match row.chars().nth(line.position.column as usize - 1) {
            None if line.statement == Statement::End => format!("{} END (supplied)", line.number),
            _ => row.trim().to_owned(),
        }
    }

    pub fn data_of(&self, line: LineId) -> &[Datum] {
        self.data_lines.get(&line).map_or(&[], |part| &self.data[part.clone()])
    }

    /// The for-blocks whose bodies hold this line, from the inside out.
    pub fn loops_around(&self, line: LineId) -> impl Iterator<Item = LoopId> {
        let outer = |inner: &LoopId| self.lines[self.loops[*inner].for_line].within;
        std::iter::successors(self.lines[line].within, outer)
    }

    /// The for-blocks whose bodies hold `inside` but not `outside`.
    pub fn loops_between(&self, inside: LineId, outside: LineId) -> impl Iterator<Item = LoopId> {
        self.loops_around(inside).take_while(move |each| {
            let block = &self.loops[*each];
            !(block.for_line < outside && Some(outside) <= block.next_line)
        })
    }

    /// The name of the element at this place among all the arrays' elements: `A(2,3)`.
    pub fn element_name(&self, place: u32) -> String {
        let holder = self.arrays.iter().rev().find(|array| array.origin <= place);
        let Some(&Array { name, second_bound, origin, .. }) = holder else { return String::new() };
        let (offset, base) = (place - origin, self.base);
        match second_bound.map(|bound| bound + 1 - base) {
            None => format!("{name}({})", offset + base),
            Some(width) => format!("{name}({},{})", offset / width + base, offset % width + base),
        }
    }
}
