//! Rewriting a case so that it tests what it would print, with PRINT, LET, GOTO and IF alone.
//!
//! `N9` counts the PRINT statements that the run comes to, and `R9` those that come in their turn
//! with the right values. `V9` holds a value. `F9` is 1 once a case has failed, and `D9` once one
//! with data or replies has, since those after it may then get the wrong ones.

use super::draft::{Draft, Part};
use super::suite::{Case, Check};
use crate::analyser::Rule;
use crate::conformance::judge::{Judge, Latitude, Limits, Printed, Printing, Sample};
use crate::standard::{Dialect, Requirement};
use crate::syntax::leading_number;

pub(super) const SHARED: &[&str] = &["N9", "R9", "V9", "F9", "D9"];
/// The most executions of PRINT that are checked in one case.
const MOST_PRINTINGS: usize = 12;
/// The longest list that PRINT can have, in a line of 72 characters whose number has four digits.
const LONGEST_LIST: usize = 61;
/// Each line of the case gets so many numbers, for the lines that take its place.
const ROOM: u32 = 200;

/// A statement, or the start of one that ends in a jump to a place among those that are being made.
enum Statement {
    Plain(String),
    /// It goes on after so many more statements.
    Skips(String, usize),
}

/// The case with its checks, if no allowed run of that prints FAIL.
pub(super) fn checked(case: &Case, judge: &Judge<'_>, latitude: &Latitude) -> Option<Sample> {
    // What turns on RND can go any way, but does not.
    let is_sure = |has_choice: bool| !has_choice || case.check == Some(Check::Likely);
    let survey = judge.survey().filter(|it| is_sure(it.has_choice))?;
    let printings =
        Some(&survey.printings).filter(|it| (1..=MOST_PRINTINGS).contains(&it.len()))?;
    if SHARED.iter().any(|name| case.program.contains(name)) {
        return None;
    }
    let draft = Draft::new(judge.sample, judge.dialect());
    let takes_turns = !case.replies.is_empty() || !judge.text()?.data.is_empty();
    let spread = draft.numbered_by(ROOM);
    let end = ROOM * (draft.len() as u32 + 1);

    let mut opening =
        vec![Statement::Plain("LET N9=0".into()), Statement::Plain("LET R9=0".into())];
    opening.extend(takes_turns.then(|| Statement::Plain(format!("IF D9=1 THEN {end}"))));
    let mut lines = numbered(&opening, 1);
    for (line, text) in spread.lines.iter().enumerate() {
        let number = leading_number(text)?;
        let own = leading_number(&draft.lines[line]);
        if line + 1 == draft.len() {
            let verdict = verdict(case, judge, printings.len(), takes_turns);
            lines.extend(numbered(&verdict, number));
        } else if draft.opens_with(line, Rule::PRINT) {
            let turns = printings.iter().zip(1..).filter(|(it, _)| Some(it.line) == own);
            lines.extend(numbered(&checks(&draft, line, turns)?, number));
        } else {
            lines.push(text.clone());
        }
    }
    lines.push(format!("{end} END"));
    let sample = draft.with_lines(lines).renumbered().sample();

    let alone = Sample { program: format!("1 LET D9=0\n{}", sample.program), ..sample.clone() };
    let proof = Judge::new(&alone, latitude, Limits::default()).survey()?;
    (is_sure(proof.has_choice) && proof.printings.iter().all(|it| it.items.is_empty()))
        .then_some(sample)
}

/// Lines from this number on. A jump past the last goes to the next line of the case.
fn numbered(statements: &[Statement], first: u32) -> Vec<String> {
    let number = |n: usize| match n < statements.len() {
        true => first + n as u32,
        false => (first / ROOM + 1) * ROOM,
    };
    let line = |(n, statement): (usize, &Statement)| match statement {
        Statement::Plain(text) => format!("{} {text}", number(n)),
        Statement::Skips(text, count) => format!("{} {text} {}", number(n), number(n + 1 + count)),
    };
    statements.iter().enumerate().map(line).collect()
}

/// What stands for a PRINT, which is executed at these turns.
fn checks<'a>(
    draft: &Draft,
    line: usize,
    turns: impl Iterator<Item = (&'a Printing, usize)>,
) -> Option<Vec<Statement>> {
    let is_item = |part: &&Part| {
        !part.rule.is_keyword() && !matches!(part.rule, Rule::print_separator | Rule::tab_call)
    };
    let statement = draft.statement(line)?;
    let items = statement.children.iter().filter(is_item);
    let items: Vec<&str> = items.map(|it| draft.lines[line][it.range.clone()].trim()).collect();
    let mut all = vec![Statement::Plain("LET N9=N9+1".into())];
    for (printing, turn) in turns {
        if items.len() != printing.items.len() {
            return None;
        }
        let tests = items.iter().zip(&printing.items).flat_map(|(item, value)| tests(item, value));
        let tests: Vec<String> = [format!("IF N9<>{turn}")].into_iter().chain(tests).collect();
        all.extend(tests.iter().enumerate().map(|(n, test)| match test.starts_with("IF") {
            true => Statement::Skips(format!("{test} THEN"), tests.len() - n),
            false => Statement::Plain(test.clone()),
        }));
        all.push(Statement::Plain("LET R9=R9+1".into()));
    }
    Some(all).filter(|all| all.len() < ROOM as usize)
}

/// For each way in which an item can be wrong, an IF that is true then, less its THEN.
fn tests(item: &str, value: &Printed) -> Vec<String> {
    let is_simple = item.len() <= 2 && item.starts_with(char::is_alphabetic);
    let (name, load) =
        if is_simple { (item, None) } else { ("V9", Some(format!("LET V9={item}"))) };
    let comparisons = match *value {
        Printed::Text(ref text) if !item.starts_with('"') => {
            return vec![format!("IF {item}<>\"{text}\"")];
        }
        Printed::Number(low, high) if low == high => vec![("<>", numeral(low))],
        Printed::Number(low, high) => vec![("<", beyond(low, -1.0)), (">", beyond(high, 1.0))],
        _ => return Vec::new(),
    };
    let test = |(sign, bound): (&str, Option<String>)| Some(format!("IF {name}{sign}{}", bound?));
    load.into_iter().chain(comparisons.into_iter().filter_map(test)).collect()
}

/// A constant of six digits that lies outside a bound, on this side, however a machine holds it.
fn beyond(bound: f64, side: f64) -> Option<String> {
    numeral(bound + side * 2e-5 * bound.abs())
}

/// The nearest constant of six digits, if every machine has room for it.
fn numeral(value: f64) -> Option<String> {
    let scaled = format!("{value:.5E}");
    let rounded: f64 = scaled.parse().ok()?;
    match rounded.abs() {
        0.0 => Some("0".to_owned()),
        0.001..1.0 => Some(rounded.to_string().replacen("0.", ".", 1)),
        1.0..1e6 => Some(rounded.to_string()),
        1e-37..1e37 => Some(scaled),
        _ => None,
    }
}

/// The statements that print this row.
pub(super) fn printing(row: &str, dialect: Dialect) -> Vec<String> {
    // UMass 4.2 lets an implementation refuse a constant of more than six characters.
    let longest = if dialect.has(Requirement::LongestConstant) { 6 } else { LONGEST_LIST - 3 };
    let characters: Vec<char> = row.chars().collect();
    let quoted = |part: &[char]| format!("\"{}\";", String::from_iter(part));
    let items: Vec<String> = characters.chunks(longest).map(quoted).collect();
    let lists = items.chunks(LONGEST_LIST / (longest + 3));
    let mut statements: Vec<String> = lists.map(|it| format!("PRINT {}", it.concat())).collect();
    statements.last_mut().and_then(String::pop);
    statements
}

/// What stands for END: it prints the clause and the case, unless all has been right.
fn verdict(case: &Case, judge: &Judge<'_>, count: usize, takes_turns: bool) -> Vec<Statement> {
    let clause = case.tests.first().and_then(|rule| rule.clause(judge.dialect()));
    let row = format!("FAIL {} {}", clause.unwrap_or_default(), case.name);
    let mut failure = printing(&row.to_uppercase(), judge.dialect());
    failure.push("LET F9=1".to_owned());
    failure.extend(takes_turns.then(|| "LET D9=1".to_owned()));
    let tests = [
        Statement::Skips(format!("IF N9<>{count} THEN"), 1),
        Statement::Skips(format!("IF R9={count} THEN"), failure.len()),
    ];
    // The prompt of an INPUT may have left a row open.
    let new_row = (!case.replies.is_empty()).then(|| Statement::Plain("PRINT".to_owned()));
    new_row.into_iter().chain(tests).chain(failure.into_iter().map(Statement::Plain)).collect()
}
