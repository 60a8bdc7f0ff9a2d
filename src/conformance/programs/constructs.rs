//! What a program is made of, whether or not its run gets there.

use super::pairs::{Pair, Pairs};
use crate::conformance::judge::{Judge, Judgement, Observation, Sample};
use crate::standard::{Dialect, Requirement, Requirements};
use crate::syntax::{
    AbstractProgram, NumericExpression, Operator, PrintElement, Relation, Statement,
};

/// For each line of a conforming program, its number and a rule for each construct in it.
pub(crate) fn constructs_by_line(sample: &Sample, dialect: Dialect) -> Vec<(u32, Requirements)> {
    sample.load(dialect).map(|program| by_line(&program.0)).unwrap_or_default()
}

fn by_line(text: &AbstractProgram) -> Vec<(u32, Requirements)> {
    let rows = text.lines.iter().map(|line| line.position.row).max().unwrap_or(0);
    let mut by_row = vec![Requirements::default(); rows as usize + 1];
    for id in text.expressions.ids() {
        let rules = &mut by_row[text.positions[id].row as usize];
        rules.extend(of_expression(text.expressions[id], text.dialect));
    }
    let line = |line: &crate::syntax::Line| {
        let mut rules = line.applied;
        rules |= by_row[line.position.row as usize];
        rules.extend(of_statement(&line.statement, text));
        (line.number, rules)
    };
    text.lines.iter().map(line).collect()
}

/// The rules that a program's run applies, with those of the constructs that it never reaches.
pub(crate) fn constructs(
    sample: &Sample,
    dialect: Dialect,
    mut touched: Requirements,
) -> Requirements {
    constructs_by_line(sample, dialect).into_iter().for_each(|(_, rules)| touched |= rules);
    touched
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

/// A rule or a pair that a program has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ingredient {
    Rule(Requirement),
    Pair(Pair),
}

/// All that a conforming program has: its constructs, and its pairs.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ingredients {
    pub rules: Requirements,
    pub pairs: Pairs,
}

impl Ingredients {
    pub fn of(judge: &Judge<'_>) -> Self {
        let Some((outline, text)) = judge.outline().zip(judge.text()) else {
            return Self::default();
        };
        let mut rules = outline.touched;
        by_line(text).into_iter().for_each(|(_, of_line)| rules |= of_line);
        Self { rules, pairs: Pairs::of(text, &judge.sample.replies, outline.by_statement) }
    }

    /// Those that a run shows to work, if it has the right items. After a message nothing is sure:
    /// a program that prints nothing looks the same when it is refused.
    pub fn shown_to_work(
        judge: &Judge<'_>,
        judgement: &Judgement,
        seen: &Observation,
    ) -> Option<Self> {
        let is_quiet = judgement.reported_from.is_none()
            && seen.messages.as_deref().is_none_or(|said| said.trim().is_empty());
        let (outline, text) = judge.outline().zip(judge.text())?;
        (judgement.has_right_items() && is_quiet).then(|| Self {
            rules: outline.touched,
            pairs: Pairs::reached(text, &judge.sample.replies, outline),
        })
    }

    pub fn contains(&self, ingredient: Ingredient) -> bool {
        match ingredient {
            Ingredient::Rule(rule) => self.rules.contains(rule),
            Ingredient::Pair(pair) => self.pairs.contains(pair),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Ingredient> {
        self.rules.iter().map(Ingredient::Rule).chain(self.pairs.iter().map(Ingredient::Pair))
    }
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
