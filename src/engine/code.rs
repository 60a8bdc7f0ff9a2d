//! The compiled form of a program.
//!
//! Steps are counted by *runs*. A run goes from some place in the code down to the next jump that
//! is always taken. Its steps are known beforehand, and are paid for on entry. A jump out of it is
//! paid back those that it misses, so nothing is counted between jumps.

use super::registers::{Layout, OwnRegisters, Register};
use crate::machine::Instruction;
use crate::syntax::{ArrayId, LineId, LoopId, Operator, Supplied, Table};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Jump {
    /// An operation, or a line until the code is linked.
    pub to: u32,
    /// The steps of the run that it enters, less those that are paid back.
    pub cost: i32,
}

/// The register for a result, and those of its two operands.
pub(super) type Three = (Register, Register, Register);

/// An operation. One that cannot go on in the ordinary way changes nothing, and ends the burst.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Op {
    Leave,
    /// Counts a statement.
    Count,

    Copy {
        to: Register,
        from: Register,
    },
    Negate {
        to: Register,
        from: Register,
    },
    Add(Three),
    Subtract(Three),
    Multiply(Three),
    Divide(Three),
    Infix(Operator, Three),
    /// Adds a register to a product.
    MultiplyAdd(Three, Register),
    /// Takes a register from a product.
    MultiplySubtract(Three, Register),
    /// Takes a product from a register.
    SubtractProduct(Three, Register),
    Int {
        to: Register,
        from: Register,
    },
    Supplied {
        function: Supplied,
        to: Register,
        from: Register,
    },
    /// The seed as it was is kept at `saved`, for undoing.
    Random {
        to: Register,
        argument: Option<Register>,
        saved: u16,
    },
    /// Sets a parameter. Its old value is kept in `saved`, for undoing.
    Bind {
        parameter: Register,
        from: Register,
        saved: Register,
    },

    GetFromList {
        to: Register,
        subscript: Register,
        list: List,
    },
    SetInList {
        from: Register,
        subscript: Register,
        list: List,
    },
    GetFromTable {
        to: Register,
        row: Register,
        column: Register,
        table: ArrayId,
    },
    SetInTable {
        from: Register,
        row: Register,
        column: Register,
        table: ArrayId,
    },

    Jump(Jump),
    IfLess(Register, Register, Jump),
    IfNotGreater(Register, Register, Jump),
    IfEqual(Register, Register, Jump),
    IfNotEqual(Register, Register, Jump),
    /// Takes one of the jumps that follow it.
    On {
        selector: Register,
        count: u32,
    },
    Gosub(LineId, Jump),
    Return,

    /// Takes the jump that follows it if the loop makes no pass, and otherwise passes over that.
    For {
        id: LoopId,
        initial: Register,
        limit: Register,
        increment: Register,
    },
    /// Goes on only if this loop is on top of the stack of loops.
    Innermost(LoopId),
    Next {
        variable: Register,
        own: OwnRegisters,
        body: Jump,
    },

    ReadNumber {
        to: Register,
    },
    ReadString {
        to: Register,
    },
    Restore,
    Print(Print),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Print {
    Number(Register),
    String(Register),
    Tab(Register),
    Comma,
    Semicolon,
    EndLine,
}

const _: () = assert!(size_of::<Op>() == 16);

impl Op {
    pub fn jump_mut(&mut self) -> Option<&mut Jump> {
        match self {
            Self::Jump(jump)
            | Self::IfLess(.., jump)
            | Self::IfNotGreater(.., jump)
            | Self::IfEqual(.., jump)
            | Self::IfNotEqual(.., jump)
            | Self::Gosub(_, jump)
            | Self::Next { body: jump, .. } => Some(jump),
            _ => None,
        }
    }

    /// The register that gets its result.
    pub fn result_mut(&mut self) -> Option<&mut Register> {
        match self {
            Self::Add((to, ..))
            | Self::Subtract((to, ..))
            | Self::Multiply((to, ..))
            | Self::Divide((to, ..))
            | Self::Infix(_, (to, ..))
            | Self::MultiplyAdd((to, ..), _)
            | Self::MultiplySubtract((to, ..), _)
            | Self::SubtractProduct((to, ..), _)
            | Self::Copy { to, .. }
            | Self::Negate { to, .. }
            | Self::Int { to, .. }
            | Self::Supplied { to, .. }
            | Self::Random { to, .. }
            | Self::GetFromList { to, .. }
            | Self::GetFromTable { to, .. }
            | Self::ReadNumber { to } => Some(to),
            _ => None,
        }
    }
}

/// Where a list starts among all the elements, and how many it has. A table is a list of rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct List {
    pub origin: u32,
    pub length: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub rows: List,
    pub columns: u32,
}

/// A place where a burst may end: a statement, or an element in the list of a PRINT or a READ.
#[derive(Clone, Copy, Debug)]
pub(super) struct Point {
    /// Its first operation. If it has none, it shares this with the next point.
    pub start: u32,
    pub line: LineId,
    /// What the machine carries out next, when it is here.
    pub instruction: Instruction,
    /// Its own steps, and those from here to the end of its run.
    pub steps: u32,
    pub rest: u32,
    pub ends_run: bool,
}

pub(super) struct Code {
    pub layout: Layout,
    pub ops: Vec<Op>,
    /// In the order of their operations.
    pub points: Vec<Point>,
    /// The way into each line from outside any run.
    pub entries: Table<LineId, Jump>,
    pub shapes: Table<ArrayId, Shape>,
    /// Each datum as a number and as a string, or NaN where READ would not simply assign it.
    pub numeric_data: Vec<f64>,
    pub string_data: Vec<f64>,
    /// The most uses of RND at one point.
    pub most_draws: usize,
}

impl Code {
    /// The point that an operation belongs to.
    pub fn point_of(&self, op: usize) -> Point {
        self.points[self.points.partition_point(|point| point.start as usize <= op) - 1]
    }
}
