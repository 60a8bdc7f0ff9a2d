//! Hazards, doubts and notes, in words.

use std::collections::BTreeMap;

use super::difference::Difference;
use super::result::{Hazard, HazardRun, Unsettled};
use super::trial::{At, Shown, Trial, Way};
use crate::conformance::judge::{Choice, Cut, Leeway, Site};
use crate::machine::{Ending, Place};
use crate::number::plain;
use crate::standard::{Diagnostic, Dialect, Severity};
use crate::syntax::Program;

/// The columns of a teletype.
const USUAL_MARGIN: usize = 72;

/// What is open at a choice, and how to do without it.
#[rustfmt::skip]
fn about(choice: Choice, way: Option<Way>) -> (&'static str, &'static str) {
    match (choice, way) {
        (Choice::Comparison, Some(Way::Repeats(_))) => (
            "rounding can change how many passes this loop makes",
            "count with an integer and work the value out from it, or move the limit by half a step"),
        (Choice::Comparison, _) => (
            "rounding can turn this comparison",
            "compare with a tolerance that six digits can meet, as in ABS(A-B)<.001, or work in integers"),
        (Choice::Rounding, _) => (
            "this value lies so near the edge between two integers that it can become either",
            "choose the integer yourself with INT, from a value that is well clear of the edge"),
        (Choice::Edge, _) => (
            "the argument of INT or SGN lies so near an edge that rounding can take it across",
            "add a little before INT, as in INT(X+.001); before SGN, take a small value for zero"),
        (Choice::PrintedDigits, _) => (
            "rounding can leave no more than three digits of a printed number right",
            "do not subtract numbers that are nearly equal, or add up very many; or round the result to the digits that matter"),
        (Choice::Sign, _) => (
            "a value is so near zero that rounding can change its sign, and so bring an exception",
            "test for a small value first, or take ABS of one that cannot truly be negative"),
        (Choice::Range, _) => (
            "a number lies outside the range that every implementation has",
            "keep every result between 1E-37 and 1E37 in size, or zero, and do not use the value that an exception supplies"),
        (Choice::InitialValue, _) => (
            "a variable is used before it is given a value",
            "assign it first, with LET, READ or INPUT"),
        (Choice::StringLength, _) => (
            "this string is longer than a variable has to be able to keep",
            "split it between several variables, or print it as a constant"),
        (Choice::Order, _) => (
            "the order in which the operands are evaluated can show",
            "put each RND, each call and each operation that may fail in a LET of its own"),
        (Choice::ConstantLength, _) => (
            "a string constant of over six characters need not be accepted",
            "split it into constants of at most six characters"),
        (Choice::LoopDepth, _) => (
            "loops need not nest over four deep",
            "write the innermost loops with IF and GOTO"),
        (Choice::GosubDepth, _) => (
            "only one GOSUB need be able to wait for its RETURN",
            "write the inner subroutine in the place of its call"),
        (other, _) => (other.what(), "write the line so that it does not depend on this"),
    }
}

fn of_way(way: Way, program: &Program) -> String {
    match way {
        Way::Holds(holds) => format!("the comparison is {holds}"),
        Way::Repeats(true) => "the loop makes another pass".to_owned(),
        Way::Repeats(false) => "the loop ends".to_owned(),
        Way::Selects(Some(place)) => format!("ON takes item {place} of its list"),
        Way::Selects(None) => "ON takes no item of its list".to_owned(),
        Way::Names(it) => format!("the element is {}", Place::Number(it).name(&program.0)),
        Way::Gives(function, value) => format!("{function} gives {}", plain(value)),
    }
}

fn of_shown(At { what, line, .. }: &At) -> String {
    match what {
        Shown::Text(text) => format!("line {line} prints \"{text}\""),
        Shown::Number(value) => {
            format!(
                "line {line} prints {}",
                plain(format!("{value:.5e}").parse().unwrap_or(*value))
            )
        }
        Shown::EndOfLine => format!("line {line} ends a row"),
        Shown::Prompt => format!("line {line} asks for a reply"),
        Shown::Exception(code, _) => format!("line {line} raises the exception {code}"),
        Shown::End => format!("the run ends in line {line}"),
    }
}

/// `2nd`.
fn ordinal(count: usize) -> String {
    let ending = match (count % 10, count % 100) {
        (_, 11..=13) => "th",
        (1, _) => "st",
        (2, _) => "nd",
        (3, _) => "rd",
        _ => "th",
    };
    format!("{count}{ending}")
}

pub(super) fn hazard(
    Difference { site, parting, shown }: &Difference<'_>,
    runs: [&Trial; 2],
    program: &Program,
    replies: &[String],
    seed: Option<u64>,
) -> Hazard {
    let (message, hint) = about(site.choice, parting.map(|it| it.ways[0]));
    let moment = parting.and_then(|it| it.moment);
    let run = |n: usize| {
        let (Trial { profile, output, exceptions, ending, steps, .. }, then) =
            (runs[n], of_shown(shown[n]));
        HazardRun {
            profile: profile.clone(),
            step: moment.map_or(shown[n].step, |(step, _)| step),
            does: match (parting.map(|it| of_way(it.ways[n], program)), moment) {
                (Some(way), Some((_, time @ 2..))) => {
                    format!("the {} time here {way}, and then {then}", ordinal(time))
                }
                (Some(way), _) => format!("{way}, and then {then}"),
                (None, _) if Some(shown[n].line) != site.line => format!("it goes on, and {then}"),
                (None, _) => then,
            },
            output: output.clone(),
            exceptions: exceptions.clone(),
            ending: *ending,
            max_steps: (*ending == Ending::Limit).then(|| steps.saturating_sub(1)),
        }
    };
    Hazard {
        line: site.line.unwrap_or(shown[0].line),
        choice: site.choice.id(),
        clause: site.choice.clause(program.dialect()).unwrap_or_default(),
        message: message.to_owned(),
        hint,
        replies: replies.to_vec(),
        seed,
        runs: [run(0), run(1)],
    }
}

pub(super) fn of_doubt(Site { line, choice }: Site, dialect: Dialect) -> Unsettled {
    let message = match choice {
        Choice::Comparison => {
            "whether rounding can turn a comparison or a loop's test, and so change the run"
        }
        Choice::Rounding => {
            "whether a subscript, ON or TAB can get another integer, and so change the run"
        }
        Choice::Edge => "whether INT or SGN can give another value, and so change the run",
        Choice::PrintedDigits => "whether a printed number keeps three of its digits",
        other => other.what(),
    };
    Unsettled { line, choice: choice.id(), clause: choice.clause(dialect), message: message.into() }
}

/// `steps` is how many the definition's own run has been seen to take.
pub(super) fn of_cut(cut: Cut, line: u32, steps: u64) -> Unsettled {
    let (choice, message) = match cut {
        Cut::TooLong => (
            "length",
            format!(
                "what follows; the run has {steps} steps or more, and only its start was searched"
            ),
        ),
        Cut::RepliesRunOut => ("replies", "what follows, since INPUT has no reply left".to_owned()),
        Cut::Interrupted => ("interrupted", "the rest, since the search was stopped".to_owned()),
    };
    Unsettled { line: (cut != Cut::Interrupted).then_some(line), choice, clause: None, message }
}

pub(super) fn notes(leeway: &BTreeMap<Leeway, u32>, widest_row: usize) -> Vec<Diagnostic> {
    let note = |(leeway, line): (&Leeway, &u32)| {
        let (code, message) = match leeway {
            Leeway::Zones => {
                ("zones", "a comma goes to the next zone, and their width and number differ")
            }
            Leeway::DigitsShown => (
                "digits-shown",
                "a number may be shown with more than six digits, or with zeros at its end",
            ),
            Leeway::TabColumn => ("tab", "TAB may go to either of two columns"),
            Leeway::Random => (
                "rnd",
                "each implementation has its own values of RND; all the runs here were given the same ones",
            ),
            Leeway::Recovery => (
                "recovery",
                "the recommended recovery from a nonfatal exception is taken for granted",
            ),
        };
        Diagnostic { line: Some(*line), ..Diagnostic::new(Severity::Note, code, message) }
    };
    let margin = (widest_row > USUAL_MARGIN).then(|| {
        let message =
            format!("a row has over {USUAL_MARGIN} columns, so a narrower margin may break it");
        Diagnostic::new(Severity::Note, "margin", message)
    });
    leeway.iter().map(note).chain(margin).collect()
}
