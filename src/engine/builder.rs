//! Code in the making: its points, its registers and its counts of steps.

use std::collections::HashMap;

use super::code::{Code, Jump, List, Op, Point, Shape};
use super::registers::{File, Layout, Register, UNASSIGNED};
use super::strings::Strings;
use crate::machine::{Definition, Instruction};
use crate::standard::{Grain, NumericData};
use crate::syntax::{AbstractProgram, Array, Datum, DatumKind, Id, LineId, Table};

/// A point with more steps than this, its calls expanded, is left to `step`.
pub(super) const MOST_STEPS_AT_A_POINT: u32 = 4096;
/// So is the rest of a program after this many, which bounds the time and memory of compiling.
const MOST_STEPS_IN_ALL: u64 = 1 << 22;
/// A longer run is cut by a jump, since a run is entered only if all its steps may be taken.
const LONGEST_RUN: u32 = 256;

/// Its methods give `None` for what the engine leaves to `step`.
pub(super) struct Builder<'a> {
    pub definition: &'a Definition,
    pub text: &'a AbstractProgram,
    pub code: Code,
    pub strings: &'a mut Strings,
    file: &'a mut File,
    /// The first register that has no use yet.
    free: usize,
    constants: HashMap<u64, Register>,
    /// The registers for intermediate values, and how many of them this point has taken.
    spare: Vec<Register>,
    taken: usize,
    draws: u16,
    steps_in_run: u32,
    steps_in_all: u64,
}

impl<'a> Builder<'a> {
    pub fn new(
        definition: &'a Definition,
        layout: Layout,
        strings: &'a mut Strings,
        file: &'a mut File,
    ) -> Self {
        let text = &*definition.text;
        let as_string = |datum: &Datum| {
            let is_string = datum.kind != DatumKind::Numeric
                || definition.choices.numeric_data == NumericData::AlsoStrings;
            match is_string && definition.too_long(&datum.text).is_none() {
                true => strings.number_of_constant(&datum.text),
                false => UNASSIGNED,
            }
        };
        let numbers =
            definition.data.iter().map(|it| it.and_then(Result::ok).unwrap_or(UNASSIGNED));
        let strings_in_data = text.data.iter().filter(|_| text.string_variables.len() > 0);
        let code = Code {
            layout,
            ops: Vec::new(),
            points: Vec::new(),
            entries: Table::default(),
            shapes: text.arrays.map(|array| shape(array, text.base)),
            numeric_data: numbers.collect(),
            string_data: strings_in_data.map(as_string).collect(),
            most_draws: 0,
        };
        Self {
            definition,
            text,
            code,
            strings,
            file,
            free: layout.free,
            constants: HashMap::new(),
            spare: Vec::new(),
            taken: 0,
            draws: 0,
            steps_in_run: 0,
            steps_in_all: 0,
        }
    }

    /// Starts the point at which the machine would carry out this instruction.
    pub fn begin(&mut self, line: LineId, instruction: Instruction) {
        let start = self.code.ops.len() as u32;
        self.code.points.push(Point {
            start,
            line,
            instruction,
            steps: 0,
            rest: 0,
            ends_run: false,
        });
        (self.taken, self.draws) = (0, 0);
    }

    /// Adds the code of a line. If `compile` gives up, the burst ends at the point where it did.
    pub fn line(&mut self, line: LineId, compile: impl FnOnce(&mut Self) -> Option<()>) {
        let instruction = Instruction::ExecuteStatement(line);
        if self.steps_in_run > LONGEST_RUN {
            self.begin(line, instruction);
            self.end_run(Op::Jump(jump_to(line)));
        }
        // Until the code is linked, an entry holds the number of its point.
        self.code.entries.push(Jump { to: self.code.points.len() as u32, cost: 0 });
        self.begin(line, instruction);
        if compile(self).is_none() {
            if let Some(point) = self.code.points.last_mut() {
                self.code.ops.truncate(point.start as usize);
                point.steps = 0;
            }
            self.end_run(Op::Leave);
        }
    }

    /// Counts steps that the definition takes at this point.
    pub fn count(&mut self, steps: u32) -> Option<()> {
        let point = self.code.points.last_mut()?;
        point.steps += steps;
        self.steps_in_run += steps;
        self.steps_in_all += u64::from(steps);
        (point.steps <= MOST_STEPS_AT_A_POINT && self.steps_in_all <= MOST_STEPS_IN_ALL)
            .then_some(())
    }

    /// Counts steps that only Lee's grain has.
    pub fn count_lees(&mut self, steps: u32) -> Option<()> {
        self.count(if self.is_lees() { steps } else { 0 })
    }

    pub fn is_lees(&self) -> bool {
        self.definition.choices.grain == Grain::Lee
    }

    pub fn emit(&mut self, op: Op) {
        self.code.ops.push(op);
    }

    /// Emits an operation that never goes on to the next.
    pub fn end_run(&mut self, op: Op) {
        self.emit(op);
        self.code.points.last_mut().into_iter().for_each(|point| point.ends_run = true);
        self.steps_in_run = 0;
    }

    fn fresh(&mut self) -> Option<Register> {
        self.free += 1;
        Register::numbered(self.free - 1)
    }

    pub fn constant(&mut self, value: f64) -> Option<Register> {
        if let Some(register) = self.constants.get(&value.to_bits()) {
            return Some(*register);
        }
        let register = self.fresh()?;
        self.file[register] = value;
        self.constants.insert(value.to_bits(), register);
        Some(register)
    }

    /// A register that nothing else at this point uses.
    pub fn temporary(&mut self) -> Option<Register> {
        if self.taken == self.spare.len() {
            let register = self.fresh()?;
            self.spare.push(register);
        }
        self.taken += 1;
        Some(self.spare[self.taken - 1])
    }

    /// A place to keep the seed that nothing else at this point uses.
    pub fn draw(&mut self) -> u16 {
        self.draws += 1;
        self.code.most_draws = self.code.most_draws.max(self.draws.into());
        self.draws - 1
    }

    /// The latest operation, if its only effect that lasts is this intermediate value.
    pub fn source_of(&mut self, value: Register) -> Option<&mut Op> {
        let is_temporary = self.spare[..self.taken].last() == Some(&value);
        let op = self.code.ops.last_mut().filter(|_| is_temporary)?;
        (op.result_mut().copied() == Some(value)).then_some(op)
    }

    /// Works out the steps of each run, and with them the cost of each jump.
    pub fn link(self) -> Code {
        let Code { mut ops, mut points, entries, .. } = self.code;
        let mut rest = 0;
        for point in points.iter_mut().rev() {
            rest = point.steps + if point.ends_run { 0 } else { rest };
            point.rest = rest;
        }
        let entries = entries.map(|entry| {
            let point = points[entry.to as usize];
            Jump { to: point.start, cost: point.rest as i32 }
        });
        let mut end = ops.len();
        for point in points.iter().rev() {
            for jump in ops[point.start as usize..end].iter_mut().filter_map(Op::jump_mut) {
                let entry = entries[LineId::new(jump.to as usize)];
                *jump = Jump { cost: entry.cost - (point.rest - point.steps) as i32, ..entry };
            }
            end = point.start as usize;
        }
        Code { ops, points, entries, ..self.code }
    }
}

/// A jump that is still to be linked.
pub(super) fn jump_to(line: LineId) -> Jump {
    Jump { to: line.index() as u32, cost: 0 }
}

fn shape(array: &Array, base: u32) -> Shape {
    let extent = |bound: u32| (bound + 1).saturating_sub(base);
    let rows = List { origin: array.origin, length: extent(array.first_bound) };
    Shape { rows, columns: array.second_bound.map_or(1, extent) }
}
