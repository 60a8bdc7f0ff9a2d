//! Entering the compiled code from a state, and leaving it with another.

use super::builder::{Builder, MOST_STEPS_AT_A_POINT};
use super::code::{Code, Op};
use super::execute::Workbench;
use super::expressions::DEEPEST;
use super::print::Printer;
use super::registers::{File, Layout, new_file};
use super::strings::Strings;
use crate::machine::{Components, Definition, Instruction, State};
use crate::number::Seed;
use crate::standard::{Limit, Profile};
use crate::syntax::LineId;

/// What a debugger or a trace asks of the code.
#[derive(Clone, Debug, Default)]
pub(crate) struct Wishes {
    /// The lines that a burst must not carry out.
    pub stops: Vec<LineId>,
    pub counts_statements: bool,
}

/// A program compiled for one dialect and profile, with its registers.
pub(crate) struct Engine {
    pub(super) code: Code,
    file: Box<File>,
    strings: Strings,
    saved_seeds: Vec<Seed>,
}

impl Engine {
    /// There is none for a program that has more variables than there are registers, or for a profile
    /// that rounds in an unusual way or holds only in some lines.
    pub fn new(definition: &Definition, wishes: &Wishes) -> Option<Self> {
        let Profile { rounding, functions, ties, ref only_in_lines, .. } = definition.profile;
        if (rounding, functions, ties) != Default::default() || !only_in_lines.is_empty() {
            return None;
        }
        let (layout, mut file) = (Layout::of(&definition.text)?, new_file()?);
        let mut strings = Strings::new();
        let mut builder = Builder::new(definition, layout, &mut strings, &mut file);
        for line in definition.text.lines.ids() {
            builder.line(line, |builder| {
                if wishes.counts_statements {
                    builder.emit(Op::Count);
                }
                if wishes.stops.contains(&line) { None } else { builder.statement(line) }
            });
        }
        let code = builder.link();
        Some(Self { saved_seeds: vec![Seed::default(); code.most_draws], code, file, strings })
    }

    /// If the state is about to begin a statement, takes up to `most` steps from there. Gives the
    /// number of statements that were begun, if it counts them.
    ///
    /// The caller must then take a step before the state is seen, and one is always left for that.
    /// It puts right the one thing that a burst does not keep: which line was executed last.
    pub fn burst(&mut self, state: &mut State, most: u64, output: &mut String) -> u64 {
        let Some(line) = state.next_statement() else { return 0 };
        let (Self { code, file, strings, saved_seeds }, State { definition, components }) =
            (self, state);
        let (entry, state) = (code.entries[line], &mut **components);
        let most = most.min(state.most_steps.saturating_sub(state.steps + 1)) as i64;
        if entry.cost == 0 || i64::from(entry.cost) > most || is_near_a_limit(state) {
            return 0;
        }
        code.layout.load(&definition.text, state, strings, file);
        let (column, last) = (&mut state.column, &mut state.last_printed);
        let mut bench = Workbench {
            definition,
            code,
            printer: Printer { definition, strings, output, column, last },
            seed: &mut state.seed,
            saved_seeds,
            data_pointer: &mut state.data_pointer,
            for_stack: &mut state.for_stack,
            returns: Vec::new(),
            most_returns: (Limit::PendingGosubs.most() as usize)
                .min(definition.most_gosubs().map_or(usize::MAX, |most| most as usize))
                .saturating_sub(state.returns.len()),
            statements: 0,
        };
        let pages = state.storage.elements.pages_mut();
        let (at, fuel) =
            bench.execute(file, pages, entry.to as usize, most - i64::from(entry.cost));
        let point = code.point_of(at);
        bench.undo(file, &code.ops[point.start as usize..at]);

        let Workbench { returns, statements, .. } = bench;
        returns.into_iter().for_each(|gosub| state.returns.push_back(gosub));
        code.layout.store(&definition.text, file, strings, state);
        state.steps += (most - fuel) as u64 - u64::from(point.rest);
        state.control.pop();
        if point.instruction != Instruction::ExecuteStatement(point.line) {
            state.line = point.line;
            state.control.push(Instruction::ExecuteStatement(point.line.following()));
        }
        state.control.push(point.instruction);
        statements
    }
}

/// Whether a call that is expanded in the code could reach a limit, if it were stepped through.
fn is_near_a_limit(state: &Components) -> bool {
    Limit::PendingCalls.is_passed_by(state.frames.len() + DEEPEST as usize)
        || Limit::PendingInstructions
            .is_passed_by(state.control.len() + MOST_STEPS_AT_A_POINT as usize)
}
