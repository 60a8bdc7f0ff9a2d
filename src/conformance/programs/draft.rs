//! A program as lines of text, which can lose lines and keep its jumps.

use std::ops::Range;

use crate::analyser::{Node, Row, Rule, parse};
use crate::conformance::judge::Sample;
use crate::standard::{Dialect, Limit};
use crate::syntax::Supplied;
use crate::syntax::leading_number;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Draft {
    pub lines: Vec<String>,
    pub replies: Vec<String>,
    dialect: Dialect,
}

/// A node of a line's parse tree, by where it stands in the line as written.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub rule: Rule,
    pub range: Range<usize>,
    pub children: Vec<Part>,
}

impl Part {
    fn new(node: Node<'_>, row: &Row<'_>, offsets: &[usize]) -> Self {
        let offset =
            |column: u32| offsets.get(column as usize - 1).copied().unwrap_or(row.written.len());
        let start = node.as_span().start();
        let last = start + node.as_str().trim_end().len().max(1) - 1;
        let range = offset(row.column(start))..offset(row.column(last) + 1);
        Self {
            rule: node.as_rule(),
            range,
            children: node.into_inner().map(|child| Self::new(child, row, offsets)).collect(),
        }
    }

    /// Itself and everything below it, in the order of the line.
    pub fn all(&self) -> Vec<&Self> {
        std::iter::once(self).chain(self.children.iter().flat_map(Self::all)).collect()
    }
}

/// Text to stand in place of a part of a row. A line break in it starts another statement or reply.
#[derive(Clone, Debug)]
pub(super) struct Patch {
    row: usize,
    range: Range<usize>,
    text: String,
    /// Statements to be run before those of the row.
    first: Option<String>,
}

impl Patch {
    pub fn new(row: usize, range: Range<usize>, text: impl Into<String>) -> Self {
        Self { row, range, text: text.into(), first: None }
    }

    pub fn after(self, statements: String) -> Self {
        Self { first: Some(statements), ..self }
    }
}

impl Draft {
    pub fn new(sample: &Sample, dialect: Dialect) -> Self {
        let lines = sample
            .program
            .lines()
            .filter(|line| !line.trim().is_empty())
            .map(str::to_owned)
            .collect();
        Self { lines, replies: sample.replies.clone(), dialect }
    }

    pub fn sample(&self) -> Sample {
        Sample::new(
            self.lines.iter().flat_map(|line| [line, "\n"]).collect::<String>(),
            &self.replies,
        )
    }

    pub fn len(&self) -> usize {
        self.lines.len()
    }

    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// A line, or after the lines a reply.
    pub fn row(&self, row: usize) -> &str {
        self.lines.get(row).unwrap_or_else(|| &self.replies[row - self.len()])
    }

    /// What shrinking makes smaller: the lines and replies, then the characters.
    pub fn size(&self) -> (usize, usize) {
        (
            self.len() + self.replies.len(),
            self.lines.iter().chain(&self.replies).map(|text| text.len() + 1).sum(),
        )
    }

    /// The line number and the statement of a line, as far as it has them.
    pub fn parts(&self, line: usize) -> Vec<Part> {
        let row = Row::new(&self.lines[line], self.dialect);
        // The parser recurses, and nothing has checked how deep this row goes.
        if Limit::Nesting.is_passed_by(row.text.matches('(').count()) {
            return Vec::new();
        }
        let offsets: Vec<usize> = row.written.char_indices().map(|(at, _)| at).collect();
        let nodes = parse(&row.text, self.dialect)
            .into_iter()
            .flatten()
            .filter(|node| node.as_rule() != Rule::EOI);
        nodes.map(|node| Part::new(node, &row, &offsets)).collect()
    }

    pub fn statement(&self, line: usize) -> Option<Part> {
        self.parts(line).into_iter().nth(1)
    }

    pub fn opens_with(&self, line: usize, keyword: Rule) -> bool {
        self.opens_with_any(line, &[keyword])
    }

    pub fn opens_with_any(&self, line: usize, keywords: &[Rule]) -> bool {
        let first = self.statement(line).and_then(|it| it.children.into_iter().next());
        first.is_some_and(|first| keywords.contains(&first.rule))
    }

    pub fn with_lines(&self, lines: Vec<String>) -> Self {
        Self { lines, ..self.clone() }
    }

    /// With each line tidied that has no remark and no data, and GO TO and GO SUB as one word.
    pub fn tidied(&self) -> Self {
        let line = |line: usize| {
            let mut text = self.lines[line].clone();
            let Some(statement) = self.statement(line) else { return text };
            if self.opens_with(line, Rule::REM) || self.opens_with(line, Rule::DATA) {
                return text;
            }
            for keyword in statement.children.iter().rev().filter(|part| part.rule.is_keyword()) {
                let word =
                    format!(" {} ", text[keyword.range.clone()].replace(' ', "").to_uppercase());
                text.replace_range(keyword.range.clone(), &word);
            }
            Self::tidied_line(&text)
        };
        self.with_lines((0..self.len()).map(line).collect())
    }

    /// Without the spaces that are not next to a letter or a digit on both sides.
    pub fn tidied_line(line: &str) -> String {
        let tidy = |code: &str| {
            let words: Vec<&str> = code.split(' ').filter(|word| !word.is_empty()).collect();
            let is_function = |word: &str| {
                word == "TAB" || Supplied::spelled(word).is_some() || word.starts_with("FN")
            };
            let is_keyword = |word: &str| {
                word.len() > 1
                    && word.bytes().all(|each| each.is_ascii_uppercase())
                    && (word == "FNEND" || !is_function(word))
            };
            let mut tidy = String::new();
            for (n, word) in words.iter().enumerate() {
                let spaced = is_keyword(word)
                    || n.checked_sub(1).is_some_and(|before| is_keyword(words[before]));
                tidy.extend([if spaced { " " } else { "" }, word]);
            }
            tidy + if words.last().is_some_and(|last| is_keyword(last)) && code.ends_with(' ') {
                " "
            } else {
                ""
            }
        };
        // Under UMass 7.1.3.1 a space is what parts two strings.
        let tidy = |code: &str| {
            if code.trim().is_empty() { code.chars().take(1).collect() } else { tidy(code) }
        };
        let parts = line
            .split('"')
            .enumerate()
            .map(|(n, part)| if n % 2 == 0 { tidy(part) } else { part.to_owned() });
        parts.collect::<Vec<_>>().join("\"").trim_end().to_owned()
    }

    pub fn with_edit(&self, row: usize, range: Range<usize>, text: &str) -> Self {
        let mut edited = self.clone();
        let rows = edited.lines.iter_mut().chain(&mut edited.replies);
        rows.skip(row).take(1).for_each(|it| it.replace_range(range.clone(), text));
        edited
    }

    /// With these patches. Of two that overlap, the shorter is taken.
    pub(super) fn patched(&self, mut patches: Vec<Patch>) -> Self {
        patches.sort_by_key(|patch| patch.range.len());
        let mut apart: Vec<Patch> = Vec::new();
        for patch in patches {
            let overlaps = |it: &Patch| {
                it.row == patch.row
                    && it.range.start < patch.range.end
                    && patch.range.start < it.range.end
            };
            if !apart.iter().any(overlaps) {
                apart.push(patch);
            }
        }
        apart.sort_by_key(|patch| std::cmp::Reverse(patch.range.start));
        let mut patched = Self { lines: Vec::new(), replies: Vec::new(), dialect: self.dialect };
        for row in 0..self.len() + self.replies.len() {
            let (own, mut text) =
                (apart.iter().filter(|it| it.row == row), self.row(row).to_owned());
            own.clone().for_each(|patch| text.replace_range(patch.range.clone(), &patch.text));
            if row >= self.len() {
                patched.replies.extend(text.split('\n').map(str::to_owned));
                continue;
            }
            let rest = text.trim_start_matches(|each: char| each.is_ascii_digit());
            let number = &text[..text.len() - rest.len()];
            let first = own.rev().filter_map(|it| it.first.as_deref()).flat_map(str::lines);
            let (own, further) = rest.split_once('\n').unwrap_or((rest, ""));
            patched.lines.extend(first.map(|statement| format!("{number} {statement}")));
            patched.lines.push(format!("{number}{own}"));
            patched.lines.extend(further.lines().map(|it| format!("{number} {}", it.trim_end())));
        }
        if patched.len() == self.len() { patched } else { patched.with_distinct_numbers() }
    }

    /// Each line that has the number of the one before it gets the next. Jumps go to the first.
    fn with_distinct_numbers(mut self) -> Self {
        let numbers: Vec<u32> = (0..self.len()).filter_map(|line| self.number(line)).collect();
        let runs: Vec<&[u32]> = numbers.chunk_by(|a, b| a == b).collect();
        let is_crowded =
            |run: &&[u32]| (1..run.len() as u32).any(|n| numbers.contains(&(run[0] + n)));
        if runs.iter().any(is_crowded) {
            let mut sorted = runs.clone();
            sorted.sort_unstable();
            let starts = sorted.iter().scan(10, |next, run| {
                Some((
                    run[0],
                    std::mem::replace(next, *next + (run.len() as u32).next_multiple_of(10)),
                ))
            });
            self = self.with_numbers(&starts.collect::<Vec<_>>());
        }
        let mut last = None;
        for line in &mut self.lines {
            let Some(number) = leading_number(line) else { continue };
            let count = last.filter(|(it, _)| *it == number).map_or(0, |(_, count)| count + 1);
            if count > 0 {
                let rest = line.trim_start_matches(|each: char| each.is_ascii_digit());
                *line = format!("{}{rest}", number.saturating_add(count));
            }
            last = Some((number, count));
        }
        self
    }

    fn number(&self, line: usize) -> Option<u32> {
        leading_number(&self.lines[line])
    }

    /// Without these lines. A jump to one of them goes to the next line that is left.
    pub fn without(&self, goes: impl Fn(usize) -> bool) -> Self {
        let heir = |line: usize| self.number((line..self.len()).find(|later| !goes(*later))?);
        let moved: Vec<(u32, u32)> = (0..self.len())
            .filter(|line| goes(*line))
            .filter_map(|line| self.number(line).zip(heir(line)))
            .collect();
        let lines = self
            .lines
            .iter()
            .enumerate()
            .filter(|(line, _)| !goes(*line))
            .map(|(_, text)| text.clone())
            .collect();
        Self { lines, ..self.clone() }.with_numbers(&moved)
    }

    /// Numbered 10, 20 and so on, in the same order.
    pub fn renumbered(&self) -> Self {
        self.numbered_by(10)
    }

    /// Numbered with the multiples of this, in the same order.
    pub fn numbered_by(&self, step: u32) -> Self {
        let mut numbers: Vec<u32> = (0..self.len()).filter_map(|line| self.number(line)).collect();
        numbers.sort_unstable();
        self.with_numbers(&numbers.into_iter().zip((1..).map(|n| n * step)).collect::<Vec<_>>())
    }

    fn with_numbers(&self, changes: &[(u32, u32)]) -> Self {
        let mut changed = self.clone();
        for (line, text) in changed.lines.iter_mut().enumerate() {
            let mentions = |(old, _): &(u32, u32)| text.contains(&old.to_string());
            let parts = if changes.iter().any(mentions) { self.parts(line) } else { Vec::new() };
            for part in
                parts.iter().flat_map(Part::all).filter(|part| part.rule == Rule::line_number).rev()
            {
                let old = text[part.range.clone()].parse().ok();
                if let Some((_, new)) = changes.iter().find(|(each, _)| Some(*each) == old) {
                    text.replace_range(part.range.clone(), &new.to_string());
                }
            }
        }
        changed
    }
}
