//! What a program is made of, whether or not its run gets there.

use crate::conformance::judge::Sample;
use crate::standard::{Dialect, Requirement, Requirements};
use crate::syntax::{
    AbstractProgram, NumericExpression, Operator, PrintElement, Relation, Statement,
};

/// A rule for each construct of a conforming program.
pub(super) fn constructs_in(text: &AbstractProgram) -> Requirements {
    let expressions = text.expressions.ids().map(|id| text.expressions[id]);
    let mut rules: Requirements =
        expressions.filter_map(|it| of_expression(it, text.dialect)).collect();
    for line in text.lines.iter() {
        rules |= line.applied;
        rules.extend(of_statement(&line.statement, text));
    }
    rules
}

/// For a program that does not load, a rule for each kind of statement that its lines begin as.
pub(crate) fn statements_named(sample: &Sample) -> Requirements {
    use Requirement as R;
    const KEYWORDS: [(&str, Requirement); 13] = [
        ("DATA", R::ReadInOrder),
        ("DEF", R::DefForm),
        ("FOR", R::ForRepeats),
        ("GOSUB", R::Gosub),
        ("GOTO", R::Goto),
        ("IF", R::IfEvaluates),
        ("INPUT", R::InputWaits),
        ("NEXT", R::ForRepeats),
        ("ON", R::OnSelects),
        ("OPTION", R::OptionBase),
        ("RANDOMIZE", R::Randomize),
        ("READ", R::ReadInOrder),
        ("RESTORE", R::Restore),
    ];
    let rule = |row: &str| {
        let statement = row.trim_start_matches(|each: char| each.is_ascii_digit() || each == ' ');
        KEYWORDS.iter().find(|(keyword, _)| statement.starts_with(keyword)).map(|(_, rule)| *rule)
    };
    sample.program.lines().filter_map(rule).collect()
}

fn of_statement(statement: &Statement, text: &AbstractProgram) -> Vec<Requirement> {
    use Requirement as R;
    match statement {
        Statement::Let(..) => vec![R::LetNumeric],
        Statement::LetSeveral(..) => vec![R::LetNumeric, R::LetSeveral],
        Statement::LetString(..) => vec![R::LetString],
        Statement::Goto(_) => vec![R::Goto],
        Statement::If(_, relation, ..) => vec![R::IfEvaluates, of_relation(*relation)],
        Statement::IfStrings(..) => vec![R::IfEvaluates, R::StringEquality],
        Statement::Gosub(_) | Statement::Return => vec![R::Gosub],
        Statement::On(..) => vec![R::OnSelects],
        Statement::Stop => vec![R::Stop],
        Statement::For(_) | Statement::Next(_) | Statement::NextOnStack(_) => vec![R::ForRepeats],
        Statement::Input(_) => vec![R::InputWaits],
        Statement::Read(_) | Statement::Data => vec![R::ReadInOrder],
        Statement::Restore => vec![R::Restore],
        Statement::Randomize => vec![R::Randomize],
        Statement::Dim if text.arrays.iter().any(|it| it.second_bound.is_some()) => {
            vec![R::TableElement]
        }
        Statement::Print(list) => {
            let rule = |element: &PrintElement| match element {
                PrintElement::Tab(_) => Some(R::Tab),
                PrintElement::Comma => Some(R::PrintComma),
                PrintElement::Semicolon => Some(R::PrintSemicolon),
                PrintElement::Number(_) | PrintElement::String(_) => None,
            };
            list.iter().filter_map(rule).collect()
        }
        _ => Vec::new(),
    }
}

fn of_relation(relation: Relation) -> Requirement {
    match relation {
        Relation::Equal => Requirement::Equal,
        Relation::NotEqual => Requirement::NotEqual,
        Relation::Less => Requirement::Less,
        Relation::Greater => Requirement::Greater,
        Relation::NotGreater => Requirement::NotGreater,
        Relation::NotLess => Requirement::NotLess,
    }
}

fn of_expression(expression: NumericExpression, dialect: Dialect) -> Option<Requirement> {
    use Requirement as R;
    Some(match expression {
        NumericExpression::Prefix(..) => R::Sign,
        NumericExpression::Infix(Operator::Add, ..) => R::Addition,
        NumericExpression::Infix(Operator::Subtract, ..) => R::Subtraction,
        NumericExpression::Infix(Operator::Multiply, ..) => R::Multiplication,
        NumericExpression::Infix(Operator::Divide, ..) => R::Division,
        NumericExpression::Infix(Operator::Raise, ..) => R::Involution,
        NumericExpression::Supplied(function, _) => function.requirement(dialect),
        NumericExpression::Random(_) => dialect.either(R::Rnd, R::RndSeeded),
        _ => return None,
    })
}
