//! Which requirements a program really exercises.

use crate::interpreter::{Script, step};
use crate::machine::{Instruction, State, Step};
use crate::standard::{Requirement, Requirements};
use crate::syntax::{AbstractProgram, Statement};
use crate::translator::Rejection;

/// The requirements that a run from this state exercises: those that its steps apply, and the
/// static rules at work in the lines that run and in the declarations.
///
/// For a program that may not end, see [`State::with_max_steps`].
pub fn exercised(mut state: State, replies: &[impl AsRef<str>]) -> Requirements {
    let program = state.program();
    let mut touched = declared(&program.0);
    let mut script = Script::new(replies);
    while let (next, Some(record)) = step(state.answered_by(&mut script)) {
        touched |= applied_by(&record, &program.0);
        state = next;
    }
    touched
}

/// The requirements that a rejected program breaks.
pub fn broken(rejection: &Rejection) -> Requirements {
    let broken = rejection.diagnostics().iter().filter_map(|error| error.requirement);
    broken.chain([Requirement::ReportsRejection]).collect()
}

/// The static rules that hold whether or not any line is reached.
pub(super) fn declared(program: &AbstractProgram) -> Requirements {
    let mut touched = program.applied;
    for line in program.lines.iter() {
        if let Statement::Data | Statement::Dim | Statement::Option = line.statement {
            touched |= line.applied;
        }
    }
    touched
}

/// The rules that a step applies, with the static ones of a line that it starts on.
#[inline]
pub(super) fn applied_by(record: &Step, program: &AbstractProgram) -> Requirements {
    let mut touched = match record.instruction {
        Instruction::ExecuteStatement(line) => program.lines[line].applied,
        Instruction::IntFunctionDef(id) => program.lines[program.functions[id].line].applied,
        _ => Requirements::default(),
    };
    touched.extend(record.requirements().iter().copied());
    touched
}
