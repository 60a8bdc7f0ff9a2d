//! The summary for a terminal.

use super::{basis_in_words, by_clause, counts, headline, listed_replies, topics, unsteady_remark};
use crate::conformance::campaign::{Finding, Judged, Report};
use crate::conformance::judge::{Judgement, Observed, Verdict};
use crate::conformance::subject::Recording;

/// A program of more lines than this is shown only around its finding.
const LONGEST_SHOWN: usize = 12;
const MOST_LISTED: usize = 10;
/// A text of more rows than this is shown by its two ends.
const MOST_ROWS: usize = 40;

pub(crate) fn render(report: &Report) -> String {
    let mut lines = Vec::new();
    if report.violations().count() > 1 {
        lines.push(
            "Fix these first. The number is how many more cases could then be judged.".to_owned(),
        );
        lines.extend(report.violations().take(MOST_LISTED).filter_map(|finding| {
            let what = headline(&report.witnessed(finding)?).to_owned();
            Some(format!("{:5}  {:42} {what}", finding.blocks, finding.requirement))
        }));
        lines.push(String::new());
    }
    for finding in report.findings.iter().filter(|finding| finding.verdict != Verdict::Extension) {
        lines.extend(describe(report, finding));
    }
    let extensions = report.findings.iter().filter(|finding| finding.verdict == Verdict::Extension);
    lines.extend(extensions.filter_map(|finding| {
        let example = report.example(finding)?;
        Some(format!(
            "extension  {}  {}: {}",
            finding.requirement, example.name, example.judgement.detail
        ))
    }));
    let open = report.cases.iter().filter(|case| {
        let Judgement { verdict, blocked_by, disposition, .. } = case.judgement;
        verdict == Verdict::Inconclusive && blocked_by.is_none() && disposition.is_settled()
    });
    lines.extend(open.clone().take(MOST_LISTED).map(|case| {
        let rows = labelled("", &case.judgement.detail).join("\n");
        format!("inconclusive  {}: {}", case.name, rows.trim_start())
    }));
    let unlisted = report.count(Verdict::Inconclusive)
        - report.cases.iter().filter(|it| !it.judgement.disposition.is_settled()).count()
        - open.count().min(MOST_LISTED);
    lines.extend((unlisted > 0).then(|| {
        format!("{unlisted} more cases are inconclusive; --format json says what blocks each")
    }));

    lines.extend(unsteadiness(report).map(|words| format!("\n{words}")));

    let row = |clause: &str, about: &str, cells: [String; 5]| {
        format!("{clause:8}{about:36}{}", cells.map(|cell| format!("{cell:>13}")).concat())
    };
    lines.extend([
        String::new(),
        row("clause", "", Verdict::ALL.map(|verdict| verdict.to_string())),
    ]);
    lines.extend(by_clause(&report.cases).iter().map(|(clause, cases)| {
        row(clause, &topics(cases), counts(cases).map(|count| count.to_string()))
    }));
    lines.push(row("all", "", Verdict::ALL.map(|verdict| report.count(verdict).to_string())));
    lines.push(match report.violations().count() {
        0 => format!("\nNo violation of {} was found.", report.dialect.document()),
        1 => format!("\n1 requirement of {} is violated.", report.dialect.document()),
        count => format!("\n{count} requirements of {} are violated.", report.dialect.document()),
    });
    lines.join("\n").trim_start().to_owned() + "\n"
}

/// The failures that did not repeat, with the first of them in full.
pub(crate) fn unsteadiness(report: &Report) -> Option<String> {
    let Recording { program, replies, observed } = &report.unsteady.as_ref()?.recording;
    let lines = [
        labelled("program", program),
        labelled("replies", &replies.join("\n")),
        labelled("output", &observed.output),
        labelled("ending", observed.trouble.as_deref().unwrap_or_default()),
        last_words(observed, ""),
    ];
    let lines: String = lines.concat().iter().map(|line| format!("\n  {line}")).collect();
    Some(format!("{} This was the first:{lines}", unsteady_remark(report)?))
}

/// The rows of a text, with a label before the first.
fn labelled(label: &str, text: &str) -> Vec<String> {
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

/// The messages, unless this text has them already, and the exit status, unless it is 0.
fn last_words(observed: &Observed, told: &str) -> Vec<String> {
    let said = observed.messages.as_deref().filter(|said| !told.contains(said.trim()));
    let status = observed.status.filter(|status| *status != 0).map(|it| format!("status   {it}"));
    labelled("message", said.unwrap_or_default().trim_end()).into_iter().chain(status).collect()
}

fn describe(report: &Report, finding: &Finding) -> Vec<String> {
    let rule = finding.requirement;
    let mut lines = vec![
        format!("{} {} ({rule})", finding.verdict, rule.cited(report.dialect)),
        format!("  {}", rule.sentence_in(report.dialect)),
    ];
    if let Some(example) = &report.witnessed(finding) {
        let others = if finding.cases.len() > 1 {
            format!(" (and {} more)", finding.cases.len() - 1)
        } else {
            String::new()
        };
        lines.push(format!("  case     {}{others}", example.name));
        lines.extend((finding.blocks > 0).then(|| format!("  blocks   {} more", finding.blocks)));
        let twin =
            finding.twin.iter().flat_map(|twin| twin.lines()).map(|row| format!("       | {row}"));
        let basis = [format!("basis    {}", basis_in_words(finding.basis))].into_iter().chain(twin);
        lines.extend(grounds(example).into_iter().chain(basis).map(|line| format!("  {line}")));
    }
    lines.push(String::new());
    lines
}

/// What happened in one case, where, and how to see it again.
pub(crate) fn grounds(case: &Judged) -> Vec<String> {
    let judgement = &case.judgement;
    let place = judgement.line.map(|line| format!("in line {line}, ")).unwrap_or_default();
    let mut lines = vec![format!("what     {place}{}", headline(case))];
    lines.extend(judgement.allowed.iter().map(|allowed| format!("allowed  {allowed}")));
    let seen = judgement.seen.as_deref().unwrap_or_default();
    lines.extend(labelled("seen", seen));
    lines.extend(judgement.observed.iter().flat_map(|observed| last_words(observed, seen)));
    let rows: Vec<&str> = case.program.iter().flat_map(|program| program.lines()).collect();
    let is_at_fault = |row: &&str| {
        judgement.line.is_some()
            && row
                .split(|each: char| !each.is_ascii_digit())
                .next()
                .and_then(|number| number.parse().ok())
                == judgement.line
    };
    let shown = rows.iter().copied().filter(|row| rows.len() <= LONGEST_SHOWN || is_at_fault(row));
    lines.extend(
        shown.map(|row| format!("       {} {row}", if is_at_fault(&row) { '>' } else { '|' })),
    );
    lines.extend(
        listed_replies(case)
            .iter()
            .filter(|_| rows.len() <= LONGEST_SHOWN)
            .map(|reply| format!("reply    {reply}")),
    );
    lines.extend(case.command.iter().map(|command| format!("again    {command}")));
    lines
}
