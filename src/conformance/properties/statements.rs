//! What a `statements` hole brings: a few lines that end, raise nothing, and use only their own variables.

use crate::conformance::judge::Sample;
use crate::conformance::programs::{Dice, Draft};
use crate::standard::Dialect;
use crate::syntax::leading_number;

/// In these, `@` and `&` are its two variables, `#` is a small integer, and `>>` is the last line of the part.
const PARTS: [&[&str]; 7] = [
    &["LET @=@+#"],
    &["PRINT @"],
    &["REM"],
    &["FOR &=1 TO #", "LET @=@+&", "NEXT &"],
    &["IF @<# THEN >>", "LET @=-@", "REM"],
    &["GOTO >>", "LET @=#", "REM"],
    &["PRINT \"S\";@*#"],
];
/// With the first line, which sets a variable, these fit between two lines that are ten apart.
const MOST_PARTS: usize = 3;
const ROOM: u32 = 10;

/// The statements of one hole. A jump is to the line that has so many before it.
pub(super) struct Statements(Vec<(String, usize)>);

impl Statements {
    /// `names` are two variables that nothing else uses.
    pub fn new(tape: &[u32], names: [&str; 2], may_print: bool) -> Self {
        let (mut dice, mut lines) = (Dice::from_tape(tape.to_vec()), Vec::new());
        lines.push((format!("LET {}={}", names[0], dice.between(0, 9)), 0));
        let parts: Vec<_> =
            PARTS.into_iter().filter(|it| may_print || !it[0].starts_with("PRINT")).collect();
        for _ in 0..dice.below(MOST_PARTS + 1) {
            let (part, number) = (dice.pick(&parts), dice.between(1, 5).to_string());
            let last = lines.len() + part.len() - 1;
            let filled =
                |it: &&str| it.replace('@', names[0]).replace('&', names[1]).replace('#', &number);
            lines.extend(part.iter().map(|it| (filled(it), last)));
        }
        Self(lines)
    }

    /// As lines from this number on.
    pub fn numbered(&self, first: u32) -> Vec<String> {
        let line = |((statement, target), number): (&(String, usize), u32)| {
            format!("{number} {}", statement.replace(">>", &(first + *target as u32).to_string()))
        };
        self.0.iter().zip(first..).map(line).collect()
    }
}

/// What stands in a line that is kept for the statements of this hole.
pub(super) fn placeholder(hole: usize) -> String {
    format!("REM STATEMENTS {hole}")
}

/// The program with each hole's statements in the lines that are kept for them.
pub(super) fn put_in(sample: Sample, holes: &[(usize, Statements)], dialect: Dialect) -> Sample {
    let of_line =
        |line: &str| holes.iter().find(|(hole, _)| line.trim_end().ends_with(&placeholder(*hole)));
    if !sample.program.lines().any(|line| of_line(line).is_some()) {
        return sample;
    }
    let draft = Draft::new(&sample, dialect).numbered_by(ROOM);
    let lines = draft.lines.iter().flat_map(|line| match (of_line(line), leading_number(line)) {
        (Some((_, statements)), Some(first)) => statements.numbered(first),
        _ => vec![line.clone()],
    });
    draft.with_lines(lines.collect()).sample()
}
