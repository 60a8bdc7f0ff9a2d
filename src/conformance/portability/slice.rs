//! The lines on whose arithmetic the numbers of one line may depend.

use std::collections::{BTreeMap, BTreeSet};

use crate::syntax::{
    AbstractProgram, ArrayId, FunctionId, Line, NumericExpression, NumericVariable, SimpleId,
    Statement, Variable,
};

/// Something that gets its value in some lines, and is used in others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Source {
    Simple(SimpleId),
    Array(ArrayId),
    Function(FunctionId),
}

fn source(variable: NumericVariable, text: &AbstractProgram) -> Source {
    match variable {
        NumericVariable::Simple(id) => Source::Simple(id),
        NumericVariable::Element(id) => Source::Array(text.elements[id].array),
    }
}

/// The control variable, if it is a FOR or a NEXT.
fn control(line: &Line, text: &AbstractProgram) -> Option<Source> {
    match line.statement {
        Statement::For(id) | Statement::Next(id) => Some(Source::Simple(text.loops[id].variable)),
        Statement::NextOnStack(variable) => Some(Source::Simple(variable)),
        _ => None,
    }
}

fn given_by(line: &Line, text: &AbstractProgram) -> Vec<Source> {
    let numeric = |it: &Variable| if let Variable::Numeric(it) = it { Some(*it) } else { None };
    let variables = match &line.statement {
        Statement::Let(variable, _) => vec![*variable],
        Statement::LetSeveral(variables, _) => variables.to_vec(),
        Statement::Read(list) | Statement::Input(list) => list.iter().filter_map(numeric).collect(),
        _ => Vec::new(),
    };
    let function = if let Statement::Def(id) = line.statement { Some(id) } else { line.function };
    let others = function.map(Source::Function).into_iter().chain(control(line, text));
    variables.into_iter().map(|it| source(it, text)).chain(others).collect()
}

/// The numbers of this line, and of those that give a value to what one of them uses.
pub(super) fn lines_behind(number: u32, text: &AbstractProgram) -> BTreeSet<u32> {
    let mut used: BTreeMap<u32, Vec<Source>> = BTreeMap::new();
    for id in text.expressions.ids() {
        used.entry(text.positions[id].row).or_default().push(match text.expressions[id] {
            NumericExpression::Simple(it) => Source::Simple(it),
            NumericExpression::Element(it) => source(NumericVariable::Element(it), text),
            NumericExpression::Defined(call) => Source::Function(text.calls[call].function),
            _ => continue,
        });
    }
    let mut givers: BTreeMap<Source, Vec<&Line>> = BTreeMap::new();
    for line in text.lines.iter() {
        given_by(line, text).into_iter().for_each(|it| givers.entry(it).or_default().push(line));
    }
    let mut pending: Vec<&Line> = text.lines.iter().filter(|it| it.number == number).collect();
    let mut lines = BTreeSet::new();
    while let Some(line) = pending.pop() {
        lines.insert(line.number);
        let sources = used.remove(&line.position.row).unwrap_or_default();
        let sources = sources.into_iter().chain(control(line, text));
        pending.extend(sources.filter_map(|it| givers.remove(&it)).flatten());
    }
    lines
}
