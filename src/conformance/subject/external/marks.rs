//! Tiny programs that print marks, from which an implementation's manners can be told.

use crate::conformance::judge::Sample;

/// What the first and the last PRINT of an experiment print.
pub(super) const FIRST: &str = "VDLA";
pub(super) const LAST: &str = "VDLZ";

/// Statements numbered in tens, and END.
pub(super) fn program(statements: &[&str], replies: &[&str]) -> Sample {
    let lines = statements
        .iter()
        .chain(&["END"])
        .zip(1..)
        .map(|(statement, n)| format!("{n}0 {statement}\n"));
    Sample::new(lines.collect::<String>(), replies)
}

/// A program that prints the first mark, has these statements, and prints the last.
pub(super) fn marked(statements: &[&str], replies: &[&str]) -> Sample {
    let (first, last) = (format!("PRINT \"{FIRST}\""), format!("PRINT \"{LAST}\""));
    program(&[&[first.as_str()], statements, &[last.as_str()]].concat(), replies)
}

/// Where a mark was printed, and not merely echoed as a part of its statement.
pub(super) fn find_mark(text: &str, mark: &str) -> Option<usize> {
    text.match_indices(mark).map(|(at, _)| at).find(|at| !text[..*at].ends_with("PRINT \""))
}

/// What comes before the first mark, between the two, and after the row of the last.
pub(super) fn parts(output: &str) -> Option<[&str; 3]> {
    let (first, last) = (find_mark(output, FIRST)?, find_mark(output, LAST)?);
    let after = |at: usize| output[at..].find('\n').map_or(output.len(), |end| at + end + 1);
    Some([
        &output[..first],
        output.get(after(first)..last).unwrap_or_default(),
        &output[after(last)..],
    ])
}
