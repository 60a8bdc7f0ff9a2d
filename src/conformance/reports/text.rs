//! The summary for a terminal.

use super::marked::{MOST_REPLIES, MarkedRow, Side, more, sides, with_visible_spaces};
use super::score::{Score, Tally};
use super::{
    basis_in_words, by_clause, counts, passes, topics, unexplained_remark, unsteady_remark,
};
use crate::conformance::campaign::{Finding, Judged, Report};
use crate::conformance::judge::{Judgement, Observed, Verdict};
use crate::conformance::subject::Recording;
use crate::standard::{Dialect, Requirement};

const MOST_LISTED: usize = 10;
/// The most rules that are named in one row.
const MOST_NAMED: usize = 4;
/// A text of more rows than this is shown by its two ends.
const MOST_ROWS: usize = 40;
/// Two outputs stand side by side if they take no more columns than this.
const WIDEST: usize = 88;

pub(crate) fn render(report: &Report) -> String {
    let mut lines = Vec::new();
    let (intended, unintended): (Vec<&Finding>, Vec<&Finding>) =
        report.findings.iter().partition(|finding| finding.reason.is_some());
    let (extensions, faults): (Vec<&Finding>, Vec<&Finding>) =
        unintended.into_iter().partition(|finding| finding.verdict == Verdict::Extension);
    let violations = faults.iter().filter(|finding| finding.verdict == Verdict::Violates);
    if violations.clone().count() > 1 {
        let is_ranked = violations.clone().any(|finding| finding.blocks > 0);
        lines.push(match is_ranked {
            true => "Fix these first. The number is how many more cases could then be judged."
                .to_owned(),
            false => "Fix these first.".to_owned(),
        });
        lines.extend(violations.take(MOST_LISTED).map(|finding| match is_ranked {
            true => format!("{:5}  {} ({})", finding.blocks, finding.title, finding.requirement),
            false => format!("  {} ({})", finding.title, finding.requirement),
        }));
        lines.push(String::new());
    }
    for finding in faults {
        lines.extend(describe(finding, report.dialect));
        lines.extend(cases_of(report, finding).iter().map(|line| format!("  {line}")));
        lines.push(String::new());
    }
    lines.extend(unexplained_remark(report));
    lines.extend(
        report
            .unexplained()
            .take(MOST_LISTED)
            .map(|it| format!("{}  {}", it.judgement.verdict, it.name)),
    );
    lines.extend(intentions(&intended));
    lines.extend((!extensions.is_empty()).then(|| {
        format!(
            "extension  {}\n  It accepts what these rules forbid. That is allowed, if its manual says so.",
            rules_of(&extensions)
        )
    }));
    let open = report.cases.iter().filter(|case| {
        let Judgement { verdict, blocked_by, .. } = case.judgement;
        verdict == Verdict::Inconclusive && blocked_by.is_none() && case.disposition.is_settled()
    });
    lines.extend(open.clone().take(MOST_LISTED).map(|case| {
        let rows = labelled("", &case.judgement.detail).join("\n");
        format!("inconclusive  {}: {}", case.name, rows.trim_start())
    }));
    let blocked = report.cases.iter().filter(|case| case.judgement.blocked_by.is_some());
    let unlisted = blocked.count() + open.skip(MOST_LISTED).count();
    lines.extend((unlisted > 0).then(|| {
        format!("{unlisted} more cases are inconclusive; --format json says what blocks each")
    }));

    lines.extend(unsteadiness(report).map(|words| format!("\n{words}")));

    let score = Score::of(report);
    lines.push(String::new());
    lines.extend(table(report, score.as_ref()));
    lines.push(String::new());
    lines.extend(score.as_ref().map(Score::in_words));
    let document = report.dialect.document();
    lines.push(match report.violated().len() {
        0 if report.count(Verdict::Violates) > 0 => format!("{document} is violated."),
        0 => format!("No violation of {document} was found."),
        1 => format!("1 requirement of {document} is violated."),
        count => format!("{count} requirements of {document} are violated."),
    });
    lines.join("\n").trim_start().to_owned() + "\n"
}

/// The verdicts and the score, by clause.
fn table(report: &Report, score: Option<&Score>) -> Vec<String> {
    let row = |clause: &str, about: &str, cells: [String; 5], met: Option<String>| {
        let cells = cells.map(|cell| format!("{cell:>13}")).concat();
        let met = met.map(|it| format!("{it:>18}")).unwrap_or_default();
        format!("{clause:8}{about:36}{cells}{met}")
    };
    let heading = score.map(|_| "requirements met".to_owned());
    let mut rows = vec![row("clause", "", Verdict::ALL.map(|it| it.to_string()), heading)];
    rows.extend(by_clause(&report.cases).iter().map(|(clause, cases)| {
        let met = score.and_then(|it| it.in_clause(clause)).map(Tally::share);
        row(clause, &topics(cases), counts(cases).map(|count| count.to_string()), met)
    }));
    let all = Verdict::ALL.map(|verdict| report.count(verdict).to_string());
    rows.push(row("all", "", all, score.map(|it| it.all.share())));
    rows
}

/// The first few of the rules that these findings are under.
fn rules_of(findings: &[&Finding]) -> String {
    let named: Vec<&str> = findings.iter().take(MOST_NAMED).map(|it| it.requirement.id()).collect();
    match findings.len() - named.len() {
        0 => named.join(", "),
        more => format!("{}, and {more} more that the HTML report shows", named.join(", ")),
    }
}

/// The findings that have a reason. Extensions with the same one share their rows.
fn intentions(intended: &[&Finding]) -> Vec<String> {
    let (mut lines, mut left) = (Vec::new(), intended.to_vec());
    while let Some(first) = left.first().copied() {
        let is_alike =
            |it: &mut &Finding| (it.verdict, &it.reason) == (first.verdict, &first.reason);
        let what = match first.verdict {
            Verdict::Extension => {
                format!(
                    "the extension of {}",
                    rules_of(&Vec::from_iter(left.extract_if(.., is_alike)))
                )
            }
            _ => format!("{}  {}", first.requirement, left.remove(0).title),
        };
        lines.push(format!("intended  {what}"));
        let reason = labelled("reason", first.reason.as_deref().unwrap_or_default());
        lines.extend(reason.iter().map(|row| format!("  {row}")));
    }
    lines
}

/// The failures that did not repeat, with the first of them in full.
pub(crate) fn unsteadiness(report: &Report) -> Option<String> {
    let Recording { program, replies, observed } = &report.unsteady.as_ref()?.recording;
    let lines = [
        labelled("program", program),
        labelled("replies", &replies.join("\n")),
        labelled("output", &observed.output),
        labelled("ending", observed.trouble.as_deref().unwrap_or_default()),
        last_words(observed),
    ];
    let lines: String = lines.concat().iter().map(|line| format!("\n  {line}")).collect();
    Some(format!("{} This was the first:{lines}", unsteady_remark(report)?))
}

/// The rows of a text, with a label before the first.
pub(super) fn labelled(label: &str, text: &str) -> Vec<String> {
    let mut rows: Vec<String> = text.lines().map(str::to_owned).collect();
    if rows.len() > MOST_ROWS {
        let middle = MOST_ROWS / 2..rows.len() + 1 - MOST_ROWS / 2;
        rows.splice(
            middle.clone(),
            [format!("[{} more rows; --format json has them]", middle.len())],
        );
    }
    let labels = [label].into_iter().chain(std::iter::repeat(""));
    labels.zip(rows).map(|(label, row)| format!("{label:9}{row}")).collect()
}

/// The messages, and the exit status unless it is 0.
fn last_words(observed: &Observed) -> Vec<String> {
    let said = observed.messages.as_deref().unwrap_or_default().trim_end();
    let status = observed.status.filter(|status| *status != 0).map(|it| format!("status   {it}"));
    labelled("message", said.trim_start_matches('\n')).into_iter().chain(status).collect()
}

/// A finding in full, but for its cases.
pub(crate) fn describe(finding: &Finding, dialect: Dialect) -> Vec<String> {
    let (rule, (witness, contrast)) = (finding.requirement, sides(finding));
    let is_named = rule != Requirement::AcceptsPrograms;
    let mut lines = labelled("what", &finding.title);
    lines.extend(program("fails", &witness));
    lines.extend(finding.observed.iter().flat_map(|it| outputs(finding.expected.as_deref(), it)));
    lines.extend(labelled("raises", &finding.expected_messages.join("\n")));
    lines.extend(finding.observed.iter().flat_map(last_words));
    if let Some((contrast, edit)) = contrast.zip(finding.edit.as_ref()) {
        lines.extend(program("passes", &contrast));
        let remark = format!(". {}", passes(finding));
        let remark = if finding.contrast_has_wrong_layout { remark.as_str() } else { "" };
        lines.push(format!("edit     {edit}{remark}"));
    }
    match is_named {
        true => lines.extend([
            format!("rule     {}", rule.sentence_in(dialect)),
            format!("basis    {}", basis_in_words(finding.basis)),
        ]),
        false => {
            lines.push("rule     What was seen does not show which rule is broken.".to_owned())
        }
    }
    let heading = match is_named {
        true => format!("{} {} ({rule})", finding.verdict, rule.cited(dialect)),
        false => format!("{} {}", finding.verdict, dialect.document()),
    };
    [heading].into_iter().chain(lines.iter().map(|line| format!("  {line}"))).collect()
}

fn cases_of(report: &Report, finding: &Finding) -> Vec<String> {
    let Some(example) = report.example(finding) else { return Vec::new() };
    let more = finding.cases.len() - 1;
    let others = if more > 0 { format!(" (and {more} more)") } else { String::new() };
    let blocks = (finding.blocks > 0).then(|| format!("blocks   {} more", finding.blocks));
    let again = example.command.as_ref().map(|command| format!("again    {command}"));
    [format!("case     {}{others}", example.name)].into_iter().chain(blocks).chain(again).collect()
}

/// A program and its replies, with `^` under what is marked.
fn program(label: &str, side: &Side<'_>) -> Vec<String> {
    let rows = |rows: &[MarkedRow<'_>]| -> String {
        let row = |MarkedRow { before, marked, after, has_changed }: &MarkedRow<'_>| {
            let (indent, width) = (before.chars().count(), marked.chars().count().max(1));
            let carets = has_changed.then(|| format!("{:indent$}{}\n", "", "^".repeat(width)));
            format!("{before}{marked}{after}\n{}", carets.unwrap_or_default())
        };
        rows.iter().map(row).collect()
    };
    let replies = rows(&side.replies) + side.more_replies.as_deref().unwrap_or_default();
    [labelled(label, &rows(&side.lines)), labelled("replies", &replies)].concat()
}

/// What was expected beside what was printed, or above it if they are wide.
fn outputs(expected: Option<&str>, observed: &Observed) -> Vec<String> {
    let visible = |text: &str| match text {
        "" => "(nothing)".to_owned(),
        text => with_visible_spaces(text),
    };
    let seen = visible(&observed.output);
    let Some(due) = expected.map(visible) else { return labelled("printed", &seen) };
    let width = |text: &str| text.lines().map(|row| row.chars().count()).max().unwrap_or(0);
    let left = width(&due).max("expected".len());
    if left + width(&seen) > WIDEST {
        return [labelled("expected", &due), labelled("printed", &seen)].concat();
    }
    let (due, seen): (Vec<&str>, Vec<&str>) = (
        ["expected"].into_iter().chain(due.lines()).collect(),
        ["printed"].into_iter().chain(seen.lines()).collect(),
    );
    let row = |n: usize| {
        let [due, seen] = [&due, &seen].map(|rows| rows.get(n).copied().unwrap_or_default());
        format!("{due:left$} | {seen}").trim_end().to_owned() + "\n"
    };
    labelled("output", &(0..due.len().max(seen.len())).map(row).collect::<String>())
}

/// What happened in one case, and how to see it again.
pub(crate) fn grounds(case: &Judged) -> Vec<String> {
    let judgement = &case.judgement;
    let place = judgement.line.map(|line| format!("in line {line}, ")).unwrap_or_default();
    let observed = judgement.observed.as_deref();
    let replies = case.replies.iter().take(MOST_REPLIES).cloned().chain(more(&case.replies));
    let lines = [
        labelled("what", &format!("{place}{}", judgement.detail)),
        labelled("program", case.program.as_deref().unwrap_or_default()),
        labelled("replies", &replies.collect::<Vec<_>>().join("\n")),
        observed.map(|it| [outputs(None, it), last_words(it)].concat()).unwrap_or_default(),
        labelled("again", case.command.as_deref().unwrap_or_default()),
    ];
    lines.concat()
}
