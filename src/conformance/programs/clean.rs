//! A program as an implementation is to be handed it.

use super::draft::{Draft, Part};
use crate::analyser::{Language, Row, Rule, decode};
use crate::conformance::judge::Sample;
use crate::standard::{Dialect, Requirement};
use crate::syntax::leading_number;

/// The same program without empty rows, and without the marks of how its file was saved. If it is
/// to be read leniently, it also gets the standard's spelling, where that makes it conform.
pub(crate) fn clean(sample: &Sample, language: Language) -> Sample {
    let text =
        decode(sample.program.as_bytes()).map_or(sample.program.clone(), |decoded| decoded.text);
    let draft = Draft::new(&Sample::new(text, &sample.replies), language.dialect);
    let (plain, conforms) =
        (draft.sample(), |sample: &Sample| sample.load(language.dialect).is_ok());
    if !language.lenient || conforms(&plain) {
        return plain;
    }
    Some(respelled(draft, language.dialect).sample()).filter(conforms).unwrap_or(plain)
}

fn respelled(mut draft: Draft, dialect: Dialect) -> Draft {
    let mut has_end = false;
    for line in 0..draft.len() {
        draft.lines[line] = Row::new(&draft.lines[line], dialect).text.into_owned();
        let Some(statement) = draft.statement(line) else { continue };
        let text = &mut draft.lines[line];
        let keywords: Vec<&Part> =
            statement.all().into_iter().filter(|part| part.rule.is_keyword()).collect();
        for Part { range, rule, .. } in keywords.iter().rev() {
            has_end |= *rule == Rule::END;
            if range.end < text.len() && !text[range.end..].starts_with(' ') {
                text.insert(range.end, ' ');
            }
            if !text[..range.start].ends_with(' ') {
                text.insert(range.start, ' ');
            }
        }
        if statement.rule == Rule::let_statement
            && keywords.is_empty()
            && dialect.has(Requirement::LetKeyword)
        {
            let (number, rest) = text.split_at(statement.range.start);
            *text = format!("{} LET {rest}", number.trim_end());
        }
    }
    if !has_end {
        let last = draft.lines.iter().filter_map(|line| leading_number(line)).max();
        draft.lines.push(format!("{} END", last.unwrap_or(0).saturating_add(1)));
    }
    draft
}
