//! The loop that carries out the operations.

use super::arithmetic::Arithmetic;
use super::code::{Code, Jump, Op, Shape};
use super::print::Printer;
use super::registers::{File, OwnRegisters, Register};
use crate::interpreter::prefix;
use crate::machine::{Definition, Own, PAGE, Page};
use crate::number::Seed;
use crate::standard::Loops;
use crate::syntax::Operator::{Add, Divide, Multiply, Subtract};
use crate::syntax::{LineId, LoopId, Sign};

/// The parts of a state that a burst changes where they are, and what it adds to them.
pub(super) struct Workbench<'a> {
    pub definition: &'a Definition,
    pub code: &'a Code,
    pub printer: Printer<'a>,
    pub seed: &'a mut Seed,
    pub saved_seeds: &'a mut [Seed],
    pub data_pointer: &'a mut usize,
    pub for_stack: &'a mut im::Vector<LoopId>,
    /// The GOSUBs of this burst that are pending, and how many it may have.
    pub returns: Vec<LineId>,
    pub most_returns: usize,
    pub statements: u64,
}

impl Workbench<'_> {
    /// Runs from an operation, with this many steps to spend on further runs. Gives the operation
    /// that could not go on, and the steps that are left.
    #[inline(never)]
    pub fn execute(
        &mut self,
        r: &mut File,
        pages: &mut [Page],
        start: usize,
        mut fuel: i64,
    ) -> (usize, i64) {
        let (code, base) = (self.code, self.definition.text.base);
        let (ops, arithmetic, mut at) = (&code.ops[..], Arithmetic::new(self.definition), start);

        /// Ends the burst at `None`.
        macro_rules! ordinary {
            ($value:expr) => {{
                let Some(value) = $value else {
                    std::hint::cold_path();
                    break;
                };
                value
            }};
        }
        /// Takes a jump if it can be paid for, after any other effects that go with it.
        macro_rules! jump {
            ($jump:expr $(, $effect:expr)?) => {{
                let Jump { to, cost } = $jump;
                ordinary!((fuel >= i64::from(cost)).then_some(()));
                $($effect;)?
                fuel -= i64::from(cost);
                at = to as usize;
                continue;
            }};
        }
        macro_rules! infix {
            ($operator:expr, $a:expr, $b:expr) => {
                ordinary!(arithmetic.infix($operator, $a, $b))
            };
        }
        macro_rules! branch {
            ($a:ident $relation:tt $b:ident, $jump:expr) => {{
                let (a, b) = ordinary!(arithmetic.values(r[$a], r[$b]));
                if a $relation b {
                    jump!($jump)
                }
            }};
        }
        macro_rules! in_table {
            ($table:expr, $row:expr, $column:expr) => {{
                let Shape { rows, columns } = code.shapes[$table];
                let row = ordinary!(arithmetic.place(r[$row], base, rows.length));
                rows.origin + row * columns + ordinary!(arithmetic.place(r[$column], base, columns))
            }};
        }

        while let Some(op) = ops.get(at) {
            match *op {
                Op::Leave => break,
                Op::Count => self.statements += 1,

                Op::Copy { to, from } => r[to] = ordinary!(arithmetic.value(r[from])),
                Op::Negate { to, from } => {
                    r[to] = prefix(Sign::Minus, ordinary!(arithmetic.value(r[from])));
                }
                Op::Add((to, a, b)) => r[to] = infix!(Add, r[a], r[b]),
                Op::Subtract((to, a, b)) => r[to] = infix!(Subtract, r[a], r[b]),
                Op::Multiply((to, a, b)) => r[to] = infix!(Multiply, r[a], r[b]),
                Op::Divide((to, a, b)) => r[to] = infix!(Divide, r[a], r[b]),
                Op::Infix(operator, (to, a, b)) => r[to] = infix!(operator, r[a], r[b]),
                Op::MultiplyAdd((to, a, b), c) => {
                    r[to] = infix!(Add, infix!(Multiply, r[a], r[b]), r[c]);
                }
                Op::MultiplySubtract((to, a, b), c) => {
                    r[to] = infix!(Subtract, infix!(Multiply, r[a], r[b]), r[c]);
                }
                Op::SubtractProduct((to, a, b), c) => {
                    r[to] = infix!(Subtract, r[c], infix!(Multiply, r[a], r[b]));
                }
                Op::Int { to, from } => r[to] = ordinary!(arithmetic.int(r[from])),
                Op::Supplied { function, to, from } => {
                    r[to] = ordinary!(arithmetic.supplied(function, r[from]));
                }
                Op::Random { to, argument, saved } => {
                    r[to] = ordinary!(self.random(argument.map(|it| r[it]), saved));
                }
                Op::Bind { parameter, from, saved } => {
                    (r[saved], r[parameter]) = (r[parameter], ordinary!(arithmetic.value(r[from])));
                }

                Op::GetFromList { to, subscript, list } => {
                    let place = ordinary!(arithmetic.place(r[subscript], base, list.length));
                    r[to] = ordinary!(arithmetic.value(get(pages, list.origin + place)));
                }
                Op::SetInList { from, subscript, list } => {
                    let place = ordinary!(arithmetic.place(r[subscript], base, list.length));
                    set(pages, list.origin + place, ordinary!(arithmetic.value(r[from])));
                }
                Op::GetFromTable { to, row, column, table } => {
                    r[to] = ordinary!(arithmetic.value(get(pages, in_table!(table, row, column))));
                }
                Op::SetInTable { from, row, column, table } => {
                    set(pages, in_table!(table, row, column), ordinary!(arithmetic.value(r[from])));
                }

                Op::Jump(jump) => jump!(jump),
                Op::IfLess(a, b, jump) => branch!(a < b, jump),
                Op::IfNotGreater(a, b, jump) => branch!(a <= b, jump),
                Op::IfEqual(a, b, jump) => branch!(a == b, jump),
                Op::IfNotEqual(a, b, jump) => branch!(a != b, jump),
                Op::On { selector, count } => {
                    let choice = ordinary!(arithmetic.place(r[selector], 1, count));
                    let Some(Op::Jump(jump)) = ops.get(at + 1 + choice as usize) else { break };
                    jump!(*jump)
                }
                Op::Gosub(line, jump) => {
                    ordinary!((self.returns.len() < self.most_returns).then_some(()));
                    jump!(jump, self.returns.push(line))
                }
                Op::Return => {
                    let gosub = ordinary!(self.returns.last());
                    jump!(code.entries[gosub.following()], self.returns.pop())
                }

                Op::For { id, initial, limit, increment } => {
                    let values = [r[initial], r[limit], r[increment]];
                    let (initial, own) = ordinary!(self.loop_from(id, values));
                    if !own.unfinished {
                        let Some(Op::Jump(exit)) = ops.get(at + 1) else { break };
                        jump!(*exit, self.enter_loop(r, id, initial, own))
                    }
                    self.enter_loop(r, id, initial, own);
                    at += 1;
                }
                Op::Innermost(id) => ordinary!(self.is_innermost(id).then_some(())),
                Op::Next { variable, own, body } => {
                    let value = infix!(Add, r[variable], own.get(r).increment);
                    if !own.get(r).is_passed_by(value) {
                        jump!(body, r[variable] = value)
                    }
                    self.leave_loop(r, variable, own, value);
                }

                Op::ReadNumber { to } => r[to] = ordinary!(self.read(&code.numeric_data)),
                Op::ReadString { to } => r[to] = ordinary!(self.read(&code.string_data)),
                Op::Restore => *self.data_pointer = 0,
                Op::Print(what) => ordinary!(self.printer.print(what, r)),
            }
            at += 1;
        }
        (at, fuel)
    }

    /// Takes back the effects of the operations before one that could not go on, at the same point.
    pub fn undo(&mut self, r: &mut File, done: &[Op]) {
        for op in done.iter().rev() {
            match *op {
                Op::Count => self.statements -= 1,
                Op::Random { saved, .. } => *self.seed = self.saved_seeds[usize::from(saved)],
                Op::Bind { parameter, saved, .. } => r[parameter] = r[saved],
                Op::ReadNumber { .. } => *self.data_pointer -= 1,
                _ => {}
            }
        }
    }

    #[inline(never)]
    fn random(&mut self, argument: Option<f64>, saved: u16) -> Option<f64> {
        let argument = match argument {
            Some(held) => Some(self.definition.value_of(held)?),
            None => None,
        };
        self.saved_seeds[usize::from(saved)] = *self.seed;
        Some(self.definition.random(self.seed, argument))
    }

    #[inline(always)]
    fn read(&mut self, data: &[f64]) -> Option<f64> {
        let datum = *data.get(*self.data_pointer).filter(|datum| !datum.is_nan())?;
        *self.data_pointer += 1;
        Some(datum)
    }

    /// The initial value of an ordinary loop, and its own variables after the first test.
    #[inline(never)]
    fn loop_from(&self, id: LoopId, held: [f64; 3]) -> Option<(f64, Own)> {
        let [initial, limit, increment] = held.map(|it| self.definition.value_of(it));
        let (initial, own) =
            (initial?, Own { limit: limit?, increment: increment?, unfinished: true });
        let variable = |id| self.definition.text.loops[id].variable;
        let is_in_use = || self.for_stack.iter().any(|other| variable(*other) == variable(id));
        let is_ordinary = own.increment != 0.0 && (self.for_stack.is_empty() || !is_in_use());
        is_ordinary.then(|| (initial, Own { unfinished: !own.is_passed_by(initial), ..own }))
    }

    #[inline(never)]
    fn enter_loop(&mut self, r: &mut File, id: LoopId, initial: f64, own: Own) {
        let (layout, loops) = (self.code.layout, self.definition.choices.loops);
        layout.own(id).set(r, own);
        if own.unfinished || loops != Loops::TestThenAssign {
            r[layout.simple(self.definition.text.loops[id].variable)] = initial;
        }
        if own.unfinished && loops == Loops::Stacked {
            self.for_stack.push_back(id);
        }
    }

    #[inline(never)]
    fn is_innermost(&self, id: LoopId) -> bool {
        self.for_stack.last() == Some(&id)
    }

    #[inline(never)]
    fn leave_loop(&mut self, r: &mut File, variable: Register, own: OwnRegisters, value: f64) {
        own.set(r, Own { unfinished: false, ..own.get(r) });
        match self.definition.choices.loops {
            Loops::AssignThenTest => r[variable] = value,
            Loops::TestThenAssign => {}
            Loops::Stacked => {
                r[variable] = value;
                self.for_stack.pop_back();
            }
        }
    }
}

#[inline(always)]
fn get(pages: &[Page], element: u32) -> f64 {
    pages[element as usize / PAGE][element as usize % PAGE]
}

#[inline(always)]
fn set(pages: &mut [Page], element: u32, value: f64) {
    let (page, cell) = (&mut pages[element as usize / PAGE], element as usize % PAGE);
    match Page::get_mut(page) {
        Some(own) => own[cell] = value,
        None => set_in_copy(page, cell, value),
    }
}

#[cold]
#[inline(never)]
fn set_in_copy(page: &mut Page, cell: usize, value: f64) {
    Page::make_mut(page)[cell] = value;
}
