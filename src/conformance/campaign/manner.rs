//! How a case fails, in a form that is the same from run to run.

use std::collections::{BTreeMap, HashSet};
use std::io;

use serde::{Deserialize, Serialize};

use crate::conformance::causes::Trial;
use crate::conformance::judge::{Judge, Judgement, Observed, Reason, Trouble};
use crate::conformance::subject::{Patience, Subject, without_varying_words};
use crate::standard::{Requirement, Requirements, Topic};

/// A longer output is kept as its start and a digest of the rest.
const MOST_CHARACTERS: usize = 2_000;
/// Stands for the report of an exception, since any words will do for that.
const ANY_MESSAGE: &str = "(a message)";

/// What a failing run did. A part that may differ in the next run is left out.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Manner {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub output: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    /// How it ended, unless that was by itself and with the status 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ending: Option<String>,
    /// The rule that it breaks, where its output is left out. A fault of PRINT shows for some values only.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rule: Option<String>,
    /// Two runs have failed in different ways, so any way is as good as another.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub varies: bool,
}

/// What earlier runs have left on record about an implementation.
#[derive(Clone, Debug, Default)]
pub(crate) struct Record {
    /// How its cases fail, by their names.
    pub manners: BTreeMap<String, Manner>,
    /// The rules that it breaks on purpose.
    pub intended: Requirements,
    /// Whether this run is to go on record.
    pub is_open: bool,
}

impl Manner {
    pub fn of(judge: &Judge<'_>, run: &Trial) -> Self {
        let Judgement { reason, touched, observed, .. } = &run.judgement;
        let Some(observed) = observed.as_deref().filter(|_| !reason.is_overrun()) else {
            // How far a run gets before it is stopped depends on the machine.
            return Self { ending: Some("it does not end".to_owned()), ..Self::default() };
        };
        let is_repeatable = [Requirement::Rnd, Requirement::Randomize, Requirement::InitialValue]
            .into_iter()
            .all(|rule| !touched.contains(rule));
        let has_cause = judge.outline().is_none_or(|it| it.has_exception);
        let said = observed.messages.as_deref().map(str::trim).filter(|it| !it.is_empty());
        let message = said.map(|said| match has_cause {
            true => ANY_MESSAGE.to_owned(),
            false => without_varying_words(
                run.message.as_deref().or(said.lines().next_back()).unwrap_or(said),
            ),
        });
        let ending = match reason {
            Reason::Trouble(Trouble::Crash(_)) => Some("a crash".to_owned()),
            _ => observed.status.filter(|it| *it != 0).map(|it| format!("status {it}")),
        };
        let output = is_repeatable.then(|| {
            let on_page = judge.messages(&Observed { messages: None, ..observed.clone() });
            kept(&observed.output, &on_page.lines().collect())
        });
        let rule =
            run.judgement.requirement.filter(|it| !is_repeatable && it.topic() != Topic::Print);
        let rule = rule.map(|it| it.id().to_owned());
        Self { output, message: message.map(shortened), ending, rule, varies: false }
    }

    /// For a measurement, by the run that shows it.
    pub(super) fn of_output(output: &str) -> Self {
        Self { output: Some(kept(output, &HashSet::new())), ..Self::default() }
    }

    /// Whether a case that is on record as failing so has not changed, if it now fails in that way.
    pub fn admits(&self, now: &Self) -> bool {
        self.varies || self == now
    }
}

/// One more run, which keeps what was seen whatever its verdict.
pub(super) fn run_once(subject: &Subject<'_>, judge: &Judge<'_>) -> io::Result<Trial> {
    let (judgement, seen) = subject.examine_once(judge, Patience::Usual)?;
    Ok(Trial::new(judge, Judgement { observed: Some(Box::new((&seen).into())), ..judgement }))
}

/// An output, less the spaces that end its rows and the words of its messages that may vary.
fn kept(output: &str, messages: &HashSet<&str>) -> String {
    let row = |row: &str| match row.trim_end_matches(' ') {
        row if messages.contains(row) => without_varying_words(row),
        row => row.to_owned(),
    };
    shortened(output.lines().map(row).collect::<Vec<_>>().join("\n").trim_end().to_owned())
}

fn shortened(text: String) -> String {
    let Some((end, _)) = text.char_indices().nth(MOST_CHARACTERS) else { return text };
    // FNV-1a, since the digest has to be the same in every release.
    let digest = text[end..]
        .bytes()
        .fold(0x811c_9dc5_u32, |digest, byte| (digest ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    format!("{}\n[more, with the digest {digest:08x}]", &text[..end])
}

impl Record {
    /// How the case of this name fails. A manner that is not the one on record, or is to go on
    /// record, is believed when a second run has it too.
    pub(super) fn manner(
        &self,
        name: &str,
        subject: &Subject<'_>,
        judge: &Judge<'_>,
        run: &Trial,
    ) -> io::Result<Manner> {
        let (first, known) = (Manner::of(judge, run), self.manners.get(name));
        // A hang has had its second run.
        if known.map_or(!self.is_open, |it| it.admits(&first)) || run.judgement.reason.is_overrun()
        {
            return Ok(first);
        }
        let second = Manner::of(judge, &run_once(subject, judge)?);
        // One run cannot show a rule that is about two.
        let second = Manner { rule: first.rule.clone(), ..second };
        Ok(match second == first || known == Some(&second) {
            true => second,
            false => Manner { varies: true, ..Manner::default() },
        })
    }
}
