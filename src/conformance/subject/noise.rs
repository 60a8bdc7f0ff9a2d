//! Text that an implementation writes although nothing is wrong: a banner, a log, a parser's notes.

use std::collections::BTreeSet;

/// Whether a word may be another in the next run, as a time, a process id or a temporary path is.
fn varies(word: &str) -> bool {
    word.contains(|each: char| each.is_ascii_digit() || matches!(each, '/' | '\\'))
}

/// A line with `#` for each word that varies.
pub(crate) fn without_varying_words(line: &str) -> String {
    let words = line.split(' ').map(|word| if varies(word) { "#" } else { word });
    words.collect::<Vec<_>>().join(" ")
}

/// The words of a line, in capitals, with `None` for each that varies.
fn words(line: &str) -> impl Iterator<Item = Option<String>> {
    let words = line.split(|each: char| !each.is_alphanumeric() && !"/\\._-".contains(each));
    let words = words.map(|word| word.trim_matches(['.', '-'])).filter(|word| !word.is_empty());
    words.map(|word| (!varies(word)).then(|| word.to_uppercase()))
}

/// The words of a text that would be the same in another run.
pub(crate) fn fixed_words(text: &str) -> BTreeSet<String> {
    words(text).flatten().collect()
}

/// What is left of a text once the start that is like this one has been taken off, if it has one.
pub(super) fn after_like<'a>(text: &'a str, start: &str) -> Option<&'a str> {
    start.split_inclusive(char::is_whitespace).try_fold(text, |rest, piece| {
        let seen =
            rest.split_inclusive(char::is_whitespace).next().filter(|seen| are_alike(seen, piece));
        rest.strip_prefix(seen.unwrap_or(piece))
    })
}

/// What is left of a text once the end that is like this one has been taken off, if it has one.
pub(super) fn before_like<'a>(text: &'a str, end: &str) -> Option<&'a str> {
    end.split_inclusive(char::is_whitespace).rev().try_fold(text, |rest, piece| {
        let seen = rest
            .split_inclusive(char::is_whitespace)
            .next_back()
            .filter(|seen| are_alike(seen, piece));
        rest.strip_suffix(seen.unwrap_or(piece))
    })
}

fn are_alike(one: &str, other: &str) -> bool {
    let space = |piece: &str| piece.chars().next_back().filter(|each| each.is_whitespace());
    varies(one)
        && varies(other)
        && space(one) == space(other)
        && words(one).flatten().eq(words(other).flatten())
}

/// The messages that have come from programs with no exception.
#[derive(Clone, Debug, Default)]
pub(super) struct Noise {
    lines: BTreeSet<Vec<Option<String>>>,
    words: BTreeSet<String>,
    /// Whether they quote the program, and so have other words for another program.
    quotes_program: bool,
}

impl Noise {
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// Adds the messages of a program that has a PRINT, and no exception.
    pub fn learn(&mut self, messages: &str) {
        for line in messages.lines().filter(|line| !line.trim().is_empty()) {
            self.lines.insert(words(line).collect());
            self.words.extend(words(line).flatten());
        }
        self.quotes_program = self.words.contains("PRINT");
    }

    /// The messages of this program, less those that say nothing but what noise does.
    pub fn taken_from(&self, messages: &str, program: &str) -> String {
        if self.is_empty() {
            return messages.to_owned();
        }
        let quoted: BTreeSet<String> =
            words(program).flatten().filter(|_| self.quotes_program).collect();
        let is_familiar = |word: &String| self.words.contains(word) || quoted.contains(word);
        let is_noise = |line: &str| {
            let words: Vec<_> = words(line).collect();
            let mut fixed = words.iter().flatten().peekable();
            self.lines.contains(&words)
                || (self.quotes_program && fixed.peek().is_some() && fixed.all(is_familiar))
        };
        messages.split_inclusive('\n').filter(|line| !is_noise(line)).collect()
    }
}
