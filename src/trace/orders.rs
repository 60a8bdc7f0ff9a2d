//! Which orders of evaluation can differ.
//!
//! An instruction is *quiet* if it raises nothing, draws no random number, and has nothing to do with
//! what a call that is still to come may change. Its place among its siblings then makes no
//! difference, so it can go first and no other order need be tried for it.

use std::collections::{BTreeMap, BTreeSet};

use crate::machine::{Effect, Instruction, Lee, State, Status, Turn};
use crate::standard::Grain;
use crate::syntax::{
    AbstractProgram, ArrayId, Body, ElementId, ExpressionId, LineId, NumericExpression,
    NumericVariable, Role, SimpleId, Statement, Variable,
};

/// A call that takes more steps than this is not tried to its end, and counts as not quiet.
const LONGEST_TRIAL: usize = 10_000;

/// What the calls of one program can change.
#[derive(Clone, Debug, Default)]
pub(crate) struct Orders {
    /// Whether any can: a block may do anything, and Lee's rule 23 sets one parameter before the
    /// next argument is evaluated.
    calls_have_effects: bool,
    simples: BTreeSet<SimpleId>,
    arrays: BTreeSet<ArrayId>,
}

impl Orders {
    pub fn of(text: &AbstractProgram) -> Self {
        let binds_early = text.dialect.choices().grain == Grain::Lee;
        let calls_have_effects = text.functions.iter().any(|function| {
            matches!(function.body, Body::Block { .. })
                || binds_early && function.parameters.len() > 1
        });
        let mut orders = Self { calls_have_effects, ..Self::default() };
        let is_local = |id: &SimpleId| text.simples[*id].role != Role::Variable;
        orders.simples.extend(text.simples.ids().filter(is_local));
        for line in text.lines.iter().filter(|line| line.function.is_some()) {
            for variable in assigned_by(&line.statement, text) {
                match variable {
                    NumericVariable::Simple(id) => orders.simples.insert(id),
                    NumericVariable::Element(id) => orders.arrays.insert(text.elements[id].array),
                };
            }
        }
        orders
    }

    /// The instructions to try next, in the profile's order: one that is quiet, or else all.
    pub fn that_matter(&self, state: &State) -> Vec<Turn> {
        let turns = state.turns();
        if turns.len() < 2 {
            return turns;
        }
        let has_call = self.has_call_with_effects(state);
        let is_quiet = |turn: &&Turn| {
            !(has_call && self.is_exposed(turn.instruction, state)) && is_uneventful(**turn, state)
        };
        turns.iter().find(is_quiet).map(|quiet| vec![*quiet]).unwrap_or(turns)
    }

    /// Whether a call that may change something is among the instructions whose order is open.
    pub fn has_call_with_effects(&self, state: &State) -> bool {
        let text = state.text();
        self.calls_have_effects
            && state.unordered().any(|instruction| match instruction {
                Instruction::EvaluateExpression(id)
                | Instruction::Lee(
                    Lee::EvaluateSubscript(id) | Lee::ReferToInt(id) | Lee::IntFunctionRef(id),
                ) => has_call(id, text),
                Instruction::GetElementLocation(id) | Instruction::Lee(Lee::GetLoc2(id)) => {
                    has_call_in_subscripts(id, text)
                }
                _ => false,
            })
    }

    /// Whether the instruction is such a call, or reads what one may change.
    fn is_exposed(&self, instruction: Instruction, state: &State) -> bool {
        let text = state.text();
        match instruction {
            Instruction::Fetch(id) | Instruction::Lee(Lee::PassParameter(id)) => {
                match text.expressions[id] {
                    NumericExpression::Simple(id) => self.simples.contains(&id),
                    NumericExpression::Element(id) => {
                        self.arrays.contains(&text.elements[id].array)
                    }
                    _ => false,
                }
            }
            Instruction::GetDataValue => true,
            _ => state.begins_call(instruction),
        }
    }

    /// The lines whose order can matter even if they raise nothing: those with two draws, or with a
    /// call that has effects.
    pub fn open_lines(&self, text: &AbstractProgram) -> Vec<LineId> {
        // How many things in each row are not quiet, counted up to two. Calls pass theirs on.
        let mut counts = BTreeMap::<u32, u8>::new();
        for _ in 0..=text.functions.len() {
            let earlier = std::mem::take(&mut counts);
            for id in text.expressions.ids() {
                let more = match text.expressions[id] {
                    NumericExpression::Random(_) => 1,
                    NumericExpression::Defined(_) if self.calls_have_effects => 2,
                    NumericExpression::Defined(call) => {
                        let def = text.functions[text.calls[call].function].line;
                        earlier.get(&text.lines[def].position.row).copied().unwrap_or(0)
                    }
                    _ => continue,
                };
                let count = counts.entry(text.positions[id].row).or_default();
                *count = (*count + more).min(2);
            }
            if counts == earlier {
                break;
            }
        }
        let is_open = |line: &LineId| counts.get(&text.lines[*line].position.row) == Some(&2);
        text.lines.ids().filter(is_open).collect()
    }
}

/// Tries the instruction on a copy of the state, and a call to its end.
fn is_uneventful(turn: Turn, state: &State) -> bool {
    let mut trial = state.clone();
    let is_call = state.begins_call(turn.instruction);
    let mut taken = trial.take_turn(turn);
    for _ in 0..LONGEST_TRIAL {
        let draws = taken.effect == Effect::Drew;
        if draws || taken.exception().is_some() || trial.status() != Status::Running {
            return false;
        } else if !is_call || trial.components.control.len() < state.components.control.len() {
            return true;
        }
        taken = trial.take_step();
    }
    false
}

fn assigned_by(statement: &Statement, text: &AbstractProgram) -> Vec<NumericVariable> {
    match statement {
        Statement::Let(variable, _) => vec![*variable],
        Statement::For(id) => vec![NumericVariable::Simple(text.loops[*id].variable)],
        Statement::NextOnStack(variable) => vec![NumericVariable::Simple(*variable)],
        Statement::Read(list) => (list.iter())
            .filter_map(|it| if let Variable::Numeric(it) = it { Some(*it) } else { None })
            .collect(),
        _ => Vec::new(),
    }
}

fn has_call(mut id: ExpressionId, text: &AbstractProgram) -> bool {
    // A long run of operators is deep on its left, so that side is a loop.
    loop {
        id = match text.expressions[id] {
            NumericExpression::Defined(_) => return true,
            NumericExpression::Element(element) => return has_call_in_subscripts(element, text),
            NumericExpression::Infix(_, _, right) if has_call(right, text) => return true,
            NumericExpression::Infix(_, inner, _)
            | NumericExpression::Prefix(_, inner)
            | NumericExpression::Supplied(_, inner)
            | NumericExpression::Random(Some(inner)) => inner,
            _ => return false,
        };
    }
}

fn has_call_in_subscripts(id: ElementId, text: &AbstractProgram) -> bool {
    let element = &text.elements[id];
    has_call(element.first, text) || element.second.is_some_and(|second| has_call(second, text))
}
