//! Keeping the user's comments when a baseline is written anew.
//!
//! A comment belongs to the row that it ends, or else to the next one. If that row is gone, the
//! comment goes before the next row that is still there.

use std::collections::HashMap;

use toml_parser::Source;
use toml_parser::lexer::TokenKind;

/// The part of the file that a row is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Section {
    Top,
    /// Counting from 0.
    Finding(usize),
    How,
}

/// A row is known by its section, its key, and in a list that has several rows, its first item.
type Anchor<'a> = (Section, &'a str, &'a str);

/// One row, or several if a string goes on over them.
struct Row<'a> {
    text: &'a str,
    anchor: Option<Anchor<'a>>,
    comment: Option<&'a str>,
}

fn rows(text: &str) -> Vec<Row<'_>> {
    let (mut rows, mut words, mut comment) = (Vec::new(), Vec::new(), None);
    let (mut start, mut section, mut findings, mut key) = (0, Section::Top, 0, "");
    for token in Source::new(text).lex() {
        let (from, to) = (token.span().start(), token.span().end());
        let word = text.get(from..to).unwrap_or_default();
        match token.kind() {
            TokenKind::Whitespace => {}
            TokenKind::Comment => comment = Some(word),
            TokenKind::Newline | TokenKind::Eof => {
                let item = match words[..] {
                    ["[", "[", ..] => {
                        (section, findings, key) = (Section::Finding(findings), findings + 1, "");
                        Some("")
                    }
                    ["[", ..] => {
                        (section, key) = (Section::How, "");
                        Some("")
                    }
                    [first, "=", ..] => {
                        key = first;
                        Some("")
                    }
                    _ => words.first().copied(),
                };
                let bare = |word| str::trim_matches(word, ['"', '\'']);
                rows.push(Row {
                    text: text.get(start..from).unwrap_or_default(),
                    anchor: item.map(|item| (section, bare(key), bare(item))),
                    comment: comment.take(),
                });
                (start, words) = (to, Vec::new());
            }
            _ => words.push(word),
        }
    }
    rows
}

/// The new text with the comments of the old. `places` says where each new finding stood in the old.
pub(super) fn carried_over(old: &str, new: &str, places: &[Option<usize>]) -> String {
    let new = rows(new.trim_end());
    let old_anchor = |(section, key, item)| match section {
        Section::Finding(n) => Some((Section::Finding((*places.get(n)?)?), key, item)),
        _ => Some((section, key, item)),
    };
    let kept: HashMap<Anchor<'_>, usize> =
        new.iter().zip(0..).filter_map(|(row, n)| Some((old_anchor(row.anchor?)?, n))).collect();
    let (mut above, mut beside) = (vec![String::new(); new.len()], vec![None; new.len()]);
    let mut waiting = String::new();
    for Row { anchor, comment, .. } in rows(old) {
        match anchor.and_then(|it| kept.get(&it)).filter(|n| beside[**n].is_none()) {
            Some(n) => {
                above[*n] += &std::mem::take(&mut waiting);
                beside[*n] = comment;
            }
            None => waiting.extend(comment.map(|it| format!("{it}\n"))),
        }
    }
    let mut text = String::new();
    for ((row, above), beside) in new.iter().zip(above).zip(beside) {
        let indent = &row.text[..row.text.len() - row.text.trim_start().len()];
        text.extend(above.lines().map(|comment| format!("{indent}{comment}\n")));
        text += row.text;
        text.extend(beside.map(|it| format!(" {it}")));
        text += "\n";
    }
    text + &waiting
}
