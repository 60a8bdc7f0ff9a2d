//! Which requirements a program really exercises, and under which statements.

use std::fmt;
use std::ops::{Index, IndexMut};

use super::{Limits, Outline};
use crate::machine::{Instruction, State, Step};
use crate::standard::{Requirement, Requirements};
use crate::syntax::{AbstractProgram, Statement};
use crate::translator::Rejection;

/// The requirements that a run from this state exercises: those that its steps apply, and the
/// static rules at work in the lines that run and in the declarations.
///
/// For a program that may not end, see [`State::with_max_steps`].
pub fn exercised(state: State, replies: &[impl AsRef<str>]) -> Requirements {
    let replies: Vec<String> = replies.iter().map(|reply| reply.as_ref().to_owned()).collect();
    Outline::of(state, &replies, Limits::default()).touched
}

/// The requirements that a rejected program breaks.
pub fn broken(rejection: &Rejection) -> Requirements {
    let broken = rejection.diagnostics().iter().filter_map(|error| error.requirement);
    broken.chain([Requirement::ReportsRejection]).collect()
}

macro_rules! kinds {
    ($($kind:ident $keyword:literal $statements:pat,)+) => {
        /// A statement, by its keyword.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) enum StatementKind { $($kind),+ }

        impl StatementKind {
            pub const ALL: &'static [Self] = &[$(Self::$kind),+];

            fn of(statement: &Statement) -> Self {
                match statement { $($statements => Self::$kind),+ }
            }
        }

        impl fmt::Display for StatementKind {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(match self { $(Self::$kind => $keyword),+ })
            }
        }
    };
}

kinds! {
    Let "LET" Statement::Let(..) | Statement::LetSeveral(..) | Statement::LetString(..),
    Goto "GOTO" Statement::Goto(_),
    If "IF" Statement::If(..) | Statement::IfStrings(..),
    Gosub "GOSUB" Statement::Gosub(_),
    Return "RETURN" Statement::Return,
    On "ON" Statement::On(..),
    Stop "STOP" Statement::Stop,
    End "END" Statement::End,
    For "FOR" Statement::For(_),
    Next "NEXT" Statement::Next(_) | Statement::NextOnStack(_),
    Print "PRINT" Statement::Print(_),
    Input "INPUT" Statement::Input(_),
    Read "READ" Statement::Read(_),
    Restore "RESTORE" Statement::Restore,
    Randomize "RANDOMIZE" Statement::Randomize,
    Def "DEF" Statement::Def(_) | Statement::FnEnd(_),
    Data "DATA" Statement::Data,
    Dim "DIM" Statement::Dim,
    Option "OPTION" Statement::Option,
    Remark "REM" Statement::Remark | Statement::Null,
}

/// The rules that are applied under each kind of statement.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ByStatement([Requirements; StatementKind::ALL.len()]);

impl Index<StatementKind> for ByStatement {
    type Output = Requirements;

    fn index(&self, kind: StatementKind) -> &Requirements {
        &self.0[kind as usize]
    }
}

impl IndexMut<StatementKind> for ByStatement {
    fn index_mut(&mut self, kind: StatementKind) -> &mut Requirements {
        &mut self.0[kind as usize]
    }
}

impl ByStatement {
    /// The static rules that hold whether or not any line is reached.
    pub(super) fn declared(program: &AbstractProgram) -> Self {
        let mut rules = Self::default();
        for line in program.lines.iter() {
            if let Statement::Data | Statement::Dim | Statement::Option = line.statement {
                rules[StatementKind::of(&line.statement)] |= line.applied;
            }
        }
        rules
    }

    pub(super) fn add(&mut self, record: &Step, program: &AbstractProgram) {
        self[StatementKind::of(&program.lines[record.line].statement)] |=
            applied_by(record, program);
    }

    /// Those under any statement, and those of the program as a whole.
    pub(super) fn all(&self, program: &AbstractProgram) -> Requirements {
        let mut all = program.applied;
        self.0.iter().for_each(|rules| all |= *rules);
        all
    }
}

/// The rules that a step applies, with the static ones of a line that it starts on.
fn applied_by(record: &Step, program: &AbstractProgram) -> Requirements {
    let mut touched = match record.instruction {
        Instruction::ExecuteStatement(line) => program.lines[line].applied,
        Instruction::IntFunctionDef(id) => program.lines[program.functions[id].line].applied,
        _ => Requirements::default(),
    };
    touched.extend(record.requirements().iter().copied());
    touched
}
