//! A control experiment: the same program, made to stop before anything can be reported.

use crate::conformance::judge::Sample;
use crate::conformance::programs::Draft;
use crate::standard::Dialect;
use crate::syntax::leading_number;

/// It has six characters, which every dialect allows.
const MARK: &str = "PRINT \"NO EXC\"";

/// The program, with a PRINT and a STOP where this line begins. The line's own statement stays,
/// for a parser to see, unless it is what makes the program faulty.
pub(super) fn stopping_at(
    line: u32,
    sample: &Sample,
    dialect: Dialect,
    is_faulty: bool,
) -> Option<Sample> {
    let mut draft = Draft::new(sample, dialect);
    let index = draft.lines.iter().position(|row| leading_number(row) == Some(line))?;
    let is_taken = |row: &String| leading_number(row).is_some_and(|it| it > line && it - line <= 2);
    if draft.lines.iter().any(is_taken) {
        draft = draft.renumbered();
    }
    let (row, number) = (draft.lines[index].clone(), leading_number(&draft.lines[index])?);
    let statement = row.trim_start().trim_start_matches(|each: char| each.is_ascii_digit());
    let statements = [format!(" {MARK}"), " STOP".to_owned(), statement.to_owned()];
    let rows = statements
        .iter()
        .zip(u64::from(number)..)
        .map(|(statement, number)| format!("{number}{statement}"));
    draft.lines.splice(index..=index, rows.take(if is_faulty { 2 } else { 3 }));
    draft.lines.iter_mut().for_each(|row| *row = with_small_exrads(row));
    Some(draft.sample())
}

/// A translator may report a constant that is out of range although it is never reached.
fn with_small_exrads(row: &str) -> String {
    let tame = |code: &str| {
        let mut pieces = code.split_inclusive(['E', 'e']);
        let mut tamed = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let unsigned = piece.trim_start_matches(['+', '-']);
            let rest = unsigned.trim_start_matches(|each: char| each.is_ascii_digit());
            let follows_digit = tamed[..tamed.len() - 1]
                .ends_with(|each: char| each.is_ascii_digit() || each == '.');
            let is_large = unsigned[..unsigned.len() - rest.len()]
                .parse()
                .is_ok_and(|exrad: f64| exrad > 30.0);
            match follows_digit && is_large {
                true => tamed.extend([&piece[..piece.len() - unsigned.len()], "30", rest]),
                false => tamed += piece,
            }
        }
        tamed
    };
    let parts = row
        .split('"')
        .enumerate()
        .map(|(n, part)| if n % 2 == 0 { tame(part) } else { part.to_owned() });
    parts.collect::<Vec<_>>().join("\"")
}
