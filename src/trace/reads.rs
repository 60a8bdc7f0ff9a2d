//! What a step takes from the state or from outside, to make a value of.

use crate::machine::{Instruction, Lee, Location, Place, State, Value};
use crate::syntax::{
    LoopId, NumericExpression, PrintElement, Statement, StringExpression, Variable,
};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Read {
    /// With what it holds, if it has been assigned.
    Variable(Place, Option<Value>),
    /// By its place in the data sequence.
    Datum(usize),
    Reply,
    Random,
    /// The increment that a loop has kept.
    Increment(LoopId),
}

/// What the next step reads. At Lee's grain it may only hand that on to a later one.
pub(super) fn next_reads(state: &State) -> Vec<Read> {
    let (text, machine) = (state.text(), &state.components);
    let variable = |place| Read::Variable(place, machine.storage.value(place));
    let number = |location| variable(Place::Number(location));
    let index = |id: LoopId| number(Location::Simple(text.loops[id].variable));
    let string = |expression: &StringExpression| match *expression {
        StringExpression::Variable(id) => Some(variable(Place::String(id))),
        StringExpression::Constant(_) => None,
    };
    let Some(instruction) = machine.control.last() else { return Vec::new() };
    let one = match (instruction, &text.lines[machine.line].statement) {
        (Instruction::EvaluateExpression(id) | Instruction::Lee(Lee::PassParameter(id)), _)
            if let NumericExpression::Simple(simple) = text.expressions[id] =>
        {
            Some(number(Location::Simple(simple)))
        }
        (Instruction::Fetch(_) | Instruction::Lee(Lee::FetchResult(_)), _) => {
            machine.locations.last().map(number)
        }
        (Instruction::Increment(id), _) => return vec![index(id), Read::Increment(id)],
        (Instruction::Lee(Lee::FetchIndex(id)), _) => Some(index(id)),
        (Instruction::Lee(Lee::AddIncrement(id)), _) => Some(Read::Increment(id)),
        (Instruction::NextRandom(id) | Instruction::Lee(Lee::PassLibraryValue(id)), _) => {
            matches!(text.expressions[id], NumericExpression::Random(_)).then_some(Read::Random)
        }
        (Instruction::GetDataValue, _) => Some(Read::Datum(machine.data_pointer)),
        (Instruction::Read(n), Statement::Read(list))
            if let Some(Variable::String(_)) = list.get(n as usize) =>
        {
            Some(Read::Datum(machine.data_pointer))
        }
        (Instruction::GetReplyValue(_) | Instruction::Assign(_), _) => Some(Read::Reply),
        (Instruction::StoreString(_), Statement::LetString(_, value)) => string(value),
        (Instruction::Print(n), Statement::Print(list))
            if let Some(PrintElement::String(item)) = list.get(n as usize) =>
        {
            string(item)
        }
        (Instruction::CompareStrings(_), Statement::IfStrings(left, _, right, _)) => {
            return [left, right].into_iter().filter_map(string).collect();
        }
        _ => None,
    };
    Vec::from_iter(one)
}
