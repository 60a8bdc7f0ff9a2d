//! Candidates for a smaller program. Many will not conform; those cost no run.

use crate::analyser::Rule;
use crate::conformance::programs::{Draft, Part};

/// Up to this many lines, every two are tried away together; and every three up to the second.
const FOR_PAIRS: usize = 30;
const FOR_TRIPLES: usize = 12;
/// The most replies of which each is tried without.
const FOR_REPLIES: usize = 200;

/// Changes within one line.
pub(super) fn simplifications(draft: &Draft, line: usize) -> Vec<Draft> {
    let Some(statement) = draft.statement(line) else { return Vec::new() };
    let text = &draft.lines[line];
    let mut found = Vec::new();
    let mut edit = |range, replacement: &str| found.push(draft.with_edit(line, range, replacement));
    for part in statement.all() {
        // One or two children go, with the separator on one side.
        for count in 1..=2 {
            for window in part.children.windows(count + 1) {
                edit(window[0].range.start..window[count].range.start, "");
                edit(window[0].range.end..window[count].range.end, "");
            }
        }
        match part.rule {
            Rule::numeric_expression
            | Rule::term
            | Rule::numeric_function_ref
            | Rule::numeric_array_element
            | Rule::numeric_rep
            | Rule::simple_numeric_variable => {
                ["1", "2", "0"].into_iter().for_each(|constant| edit(part.range.clone(), constant));
                for inner in part
                    .all()
                    .into_iter()
                    .skip(1)
                    .filter(|inner| inner.rule == Rule::numeric_expression)
                {
                    edit(part.range.clone(), &text[inner.range.clone()]);
                }
            }
            Rule::quoted_string | Rule::umass_string_constant => edit(part.range.clone(), "\"A\""),
            _ => {}
        }
        if part.rule == Rule::numeric_expression {
            edit(statement.range.clone(), &format!("PRINT {}", &text[part.range.clone()]));
        }
    }
    edit(0..text.len(), &Draft::tidied_line(text));
    edit(0..text.len(), text.trim_start_matches('0'));
    found
}

/// Changes that need several lines, or the replies, to change together.
pub(super) fn restructurings(draft: &Draft) -> Vec<Draft> {
    let lines = draft.len();
    let mut found: Vec<Draft> = (0..lines)
        .flat_map(|line| unrolled(draft, line).into_iter().chain(inlined(draft, line)))
        .collect();
    for (a, b) in
        (0..lines).filter(|_| lines <= FOR_PAIRS).flat_map(|a| (0..a).map(move |b| (a, b)))
    {
        found.push(draft.without(|line| line == a || line == b));
        found.extend(
            (0..b)
                .filter(|_| lines <= FOR_TRIPLES)
                .map(|c| draft.without(|line| [a, b, c].contains(&line))),
        );
    }
    let inputs = (0..lines).filter(|line| draft.lines[*line].to_uppercase().contains("INPUT"));
    for base in inputs.map(|input| draft.without(|line| line == input)).chain([draft.clone()]) {
        let starts = (0..base.replies.len()).filter(|_| base.replies.len() <= FOR_REPLIES);
        for (start, count) in starts.flat_map(|start| [(start, 1), (start, 2)]) {
            let mut shorter = base.clone();
            shorter.replies.drain(start..(start + count).min(base.replies.len()));
            found.push(shorter);
        }
    }
    found
}

/// A loop turned into one pass at its initial value, or at its limit.
fn unrolled(draft: &Draft, line: usize) -> Vec<Draft> {
    let Some(head) = draft.statement(line).filter(|_| draft.opens_with(line, Rule::FOR)) else {
        return Vec::new();
    };
    let text = |line: usize, part: &Part| &draft.lines[line][part.range.clone()];
    let variable = text(line, &head.children[1]);
    let closes = |later: &usize| {
        draft.statement(*later).is_some_and(|next| {
            draft.opens_with(*later, Rule::NEXT) && text(*later, &next.children[1]) == variable
        })
    };
    let Some(next) = (line..draft.len()).find(closes) else { return Vec::new() };
    let values = head.children.iter().filter(|part| part.rule == Rule::numeric_expression).take(2);
    let once = |value: &Part| {
        draft
            .with_edit(line, head.range.clone(), &format!("LET {variable}={}", text(line, value)))
            .without(|each| each == next)
    };
    values.map(once).collect()
}

/// An assignment removed, and its value written wherever its variable stood.
fn inlined(draft: &Draft, line: usize) -> Option<Draft> {
    let statement = draft.statement(line).filter(|it| {
        matches!(it.rule, Rule::let_statement | Rule::umass_let_statement | Rule::let_st)
    })?;
    let [.., target, value] = &statement.children[..] else { return None };
    let (name, value) = (
        draft.lines[line][target.range.clone()].replace(' ', ""),
        &draft.lines[line][value.range.clone()],
    );
    let is_bare = value.starts_with('"')
        || value.bytes().all(|each| each.is_ascii_alphanumeric() || b"$.".contains(&each));
    let value = if is_bare { value.to_owned() } else { format!("({value})") };
    let mut changed = draft.clone();
    for (other, text) in changed.lines.iter_mut().enumerate() {
        let statement = draft.statement(other);
        let uses = statement.iter().flat_map(Part::all).filter(|part| {
            part.rule == target.rule
                && draft.lines[other][part.range.clone()].replace(' ', "") == name
        });
        uses.rev().for_each(|part| text.replace_range(part.range.clone(), &value));
    }
    Some(changed.without(|each| each == line))
}
