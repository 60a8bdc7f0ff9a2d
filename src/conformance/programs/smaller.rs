//! Candidates for a smaller program. Many will not conform; those cost no run.

use super::draft::{Draft, Part, Patch};
use super::sites::{Role, Site};
use super::straight::straightenings;
use crate::analyser::Rule;
use crate::standard::Requirement;
use crate::syntax::leading_number;

/// Up to this many lines, every two are tried away together; and every three up to the second.
const FOR_PAIRS: usize = 30;
const FOR_TRIPLES: usize = 12;
/// The most replies of which each is tried without.
const FOR_REPLIES: usize = 200;

/// Up to this many variables and data, each of the one is tried away with each of the other.
const FOR_ITEMS: usize = 24;

/// Every program that lacks a line or a part of one, or a few that go together.
pub(super) fn shortenings(draft: &Draft) -> impl Iterator<Item = Draft> {
    let lines = (0..draft.len()).map(|line| draft.without(|each| each == line));
    let parts =
        (0..draft.len()).flat_map(|line| [replacements(draft, line), cuts(draft, line)].concat());
    let all = parts.chain(lines).chain(std::iter::once(draft).flat_map(restructurings));
    all.filter(|it| it.size() < draft.size())
}

/// Every smaller program that does only what this one does, with no value that it has not.
pub(crate) fn parts(draft: &Draft) -> Vec<Draft> {
    let lines = (0..draft.len()).map(|line| draft.without(|each| each == line));
    let cuts = (0..draft.len()).flat_map(|line| cuts(draft, line));
    let all = lines.chain(cuts).chain(restructurings(draft)).chain(straightenings(draft));
    all.filter(|it| it.size() < draft.size()).collect()
}

fn is_operand(part: &Part) -> bool {
    matches!(
        part.rule,
        Rule::numeric_expression
            | Rule::term
            | Rule::numeric_function_ref
            | Rule::numeric_array_element
            | Rule::numeric_rep
            | Rule::simple_numeric_variable
    )
}

/// With a plain value in the place of one part of a line.
pub(crate) fn replacements(draft: &Draft, line: usize) -> Vec<Draft> {
    let (statement, text) = (draft.statement(line), &draft.lines[line]);
    let of_part = |part: &Part| {
        let plain: &[&str] = match part.rule {
            Rule::quoted_string | Rule::umass_string_constant => &["\"A\""],
            Rule::numeric_rep | Rule::integer => &["1", "2", "0"],
            _ if is_operand(part) => &["1"],
            _ => &[],
        };
        let values = plain.iter().map(|it| it.to_string()).chain(without_fraction(part, text));
        Vec::from_iter(values.map(|it| draft.with_edit(line, part.range.clone(), &it)))
    };
    statement.iter().flat_map(Part::all).flat_map(of_part).collect()
}

/// With something cut out of a line, or with one expression printed in its stead.
pub(crate) fn cuts(draft: &Draft, line: usize) -> Vec<Draft> {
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
        let within = part.all().into_iter().skip(1).filter(|_| is_operand(part));
        for inner in within.filter(|inner| inner.rule == Rule::numeric_expression) {
            edit(part.range.clone(), &text[inner.range.clone()]);
        }
        if matches!(part.rule, Rule::quoted_string | Rule::unquoted_string | Rule::remark_string) {
            let quotes = usize::from(part.rule == Rule::quoted_string);
            let range = part.range.start + quotes..part.range.end - quotes;
            halves(&Part { range, ..part.clone() }, text).for_each(|half| edit(half, ""));
        }
        if part.rule == Rule::numeric_expression {
            edit(statement.range.clone(), &format!("PRINT {}", &text[part.range.clone()]));
        }
    }
    edit(0..text.len(), &Draft::tidied_line(text));
    edit(0..text.len(), text.trim_start_matches('0'));
    found
}

/// For a constant with digits on both sides of its full stop, the whole numbers on both sides of it.
fn without_fraction(part: &Part, line: &str) -> Vec<String> {
    let halves =
        line[part.range.clone()].split_once('.').filter(|_| part.rule == Rule::numeric_rep);
    let Some((Ok(whole), rest)) = halves.map(|(whole, rest)| (whole.parse::<u32>(), rest)) else {
        return Vec::new();
    };
    let exrad = rest.trim_start_matches(|each: char| each.is_ascii_digit());
    [whole, whole.saturating_add(1)].map(|it| format!("{it}{exrad}")).to_vec()
}

/// The halves of a text, its quarters, and its first and last characters.
fn halves(part: &Part, line: &str) -> impl Iterator<Item = std::ops::Range<usize>> {
    let (start, length) = (part.range.start, part.range.len());
    let quarter = |n: usize| start + length * n / 4;
    let ends =
        [(0, 2), (2, 4), (0, 1), (1, 2), (2, 3), (3, 4)].map(|(a, b)| quarter(a)..quarter(b));
    let edges = [start..start + length.min(1), start + length.saturating_sub(1)..start + length];
    ends.into_iter().chain(edges).filter(move |range| line.get(range.clone()).is_some())
}

/// A variable of a READ or an INPUT, and a datum, left out together.
fn without_items(draft: &Draft) -> Vec<Draft> {
    let gone = |site: &Site| {
        let (row, range) = (draft.row(site.row), site.range.clone());
        let (before, after) = (row[..range.start].trim_end(), row[range.end..].trim_start());
        let range = match (before.ends_with(','), after.starts_with(',')) {
            (true, _) => before.len() - 1..range.end,
            (_, true) => range.start..row.len() - after.len() + 1,
            _ => return None,
        };
        Some(Patch::new(site.row, range, ""))
    };
    let sites = draft.sites();
    let is_listed = |it: &&Site| {
        it.role == Role::Target
            && matches!(it.statement, Requirement::ReadForm | Requirement::InputForm)
    };
    let variables = sites.iter().filter(is_listed).filter_map(gone).take(FOR_ITEMS);
    let data = || sites.iter().filter(|it| it.role == Role::Datum).filter_map(gone).take(FOR_ITEMS);
    let both = variables.flat_map(|one| data().map(move |other| vec![one.clone(), other]));
    both.map(|patches| draft.patched(patches)).collect()
}

/// Changes that need several lines, or the replies, to change together.
pub(crate) fn restructurings(draft: &Draft) -> Vec<Draft> {
    let lines = draft.len();
    let mut found: Vec<Draft> = (0..lines)
        .flat_map(|line| unrolled(draft, line).into_iter().chain(inlined(draft, line)))
        .chain(without_items(draft))
        .chain((0..lines).filter(|_| lines <= FOR_PAIRS).map(|only| alone(draft, only)))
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

/// One line and the last. Any jump goes to the last.
fn alone(draft: &Draft, only: usize) -> Draft {
    let last = draft.lines.last().and_then(|it| leading_number(it)).unwrap_or_default();
    let (mut changed, statement) = (draft.clone(), draft.statement(only));
    let targets = statement.iter().flat_map(Part::all).filter(|it| it.rule == Rule::line_number);
    targets
        .rev()
        .for_each(|it| changed.lines[only].replace_range(it.range.clone(), &last.to_string()));
    changed.without(|line| line != only && line + 1 < draft.len())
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
    let (bracketed, sites) = (format!("({value})"), draft.sites());
    let mut changed = draft.clone();
    for (other, text) in changed.lines.iter_mut().enumerate() {
        let statement = draft.statement(other);
        let uses = statement.iter().flat_map(Part::all).filter(|part| {
            part.rule == target.rule
                && draft.lines[other][part.range.clone()].replace(' ', "") == name
        });
        for Part { range, .. } in uses.rev() {
            let is_whole =
                sites.iter().any(|it| it.row == other && it.range == *range && it.fills_place);
            text.replace_range(range.clone(), if is_bare || is_whole { value } else { &bracketed });
        }
    }
    Some(changed.without(|each| each == line))
}
