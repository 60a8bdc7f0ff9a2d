//! Which stream has the messages, what they look like, and what only looks like one.

use std::collections::{BTreeMap, BTreeSet};
use std::io;

use super::notes::excerpt;
use super::{Lab, Trial};
use crate::conformance::judge::Page;
use crate::conformance::subject::Implementation;
use crate::conformance::subject::external::marks::{FIRST, find_mark, marked, program};
use crate::conformance::subject::external::pattern::{
    common_start, for_both, is_distinctive, masked, with_any_numbers,
};

/// Statements that most implementations have something to say about, and soon.
const FAULTS: [&str; 4] = ["GOTO 99", "PRINT 1/0", "NEXT I", "PRINT )"];

/// What all of these texts start with, less a word that some of them go on with.
fn shared_start<'a>(texts: &[&'a str]) -> &'a str {
    let Some(first) = texts.first() else { return "" };
    let shared = &first[..texts.iter().map(|text| common_start(first, text)).min().unwrap_or(0)];
    let goes_on = texts.iter().any(|text| text[shared.len()..].starts_with(char::is_alphabetic));
    if goes_on { shared.trim_end_matches(char::is_alphabetic) } else { shared }
}

fn shared_end(texts: &[&str]) -> String {
    let reversed: Vec<String> = texts.iter().map(|text| text.chars().rev().collect()).collect();
    shared_start(&reversed.iter().map(String::as_str).collect::<Vec<_>>()).chars().rev().collect()
}

impl Lab<'_> {
    pub(super) fn run_faulty_programs(&mut self) -> io::Result<Vec<Trial>> {
        FAULTS.iter().map(|statement| self.run(marked(&[statement], &[]))).collect()
    }

    /// What comes on standard error although nothing is wrong.
    pub(super) fn find_noise(
        &mut self,
        plain: &Trial,
        again: &Trial,
        asking: Option<&Trial>,
        faulty: &[Trial],
    ) -> io::Result<()> {
        let (noise, other) = (self.messages(plain), self.messages(again));
        let rows = noise
            .lines()
            .zip(other.lines().chain(std::iter::repeat("")))
            .filter(|(row, _)| !row.trim().is_empty());
        let exact: BTreeMap<String, String> =
            rows.map(|(row, other)| (for_both(row, other), masked(row))).collect();
        // Rows that open with the same two words are taken to be one kind, which can go on in any way.
        let mut kinds: BTreeMap<Vec<&str>, Vec<(&String, &str)>> = BTreeMap::new();
        for (pattern, row) in &exact {
            kinds.entry(row.split_whitespace().take(2).collect()).or_default().push((pattern, row));
        }
        let kind = |rows: &Vec<(&String, &str)>| match rows[..] {
            [(pattern, _)] => pattern.clone(),
            _ => {
                with_any_numbers(shared_start(
                    &rows.iter().map(|(_, row)| *row).collect::<Vec<_>>(),
                )) + ".*"
            }
        };
        let whole_row = |pattern: String| format!(r"(?m)^{pattern}$\n?");
        let is_heard = |lab: &Self, trial: &Trial| {
            !lab.messages(trial).trim().is_empty() || lab.last_words(trial).is_some()
        };
        self.external
            .change(|adapter| adapter.noise = kinds.values().map(kind).map(whole_row).collect())?;
        if !faulty.iter().any(|trial| is_heard(self, trial)) {
            self.external
                .change(|adapter| adapter.noise = exact.keys().cloned().map(whole_row).collect())?;
        }
        if let Some(row) = noise.lines().find(|row| !row.trim().is_empty()) {
            self.discovered.assume("noise on standard error is left out");
            let (count, row) = (noise.lines().count(), excerpt(row));
            self.discovered.note(
                "noise",
                format!(
                    "Lines on standard error for a sound program: {count}. The first was {row}."
                ),
            );
        }

        // The experiment had two INPUTs.
        let prompts = asking.map(|trial| self.messages(trial)).unwrap_or_default();
        let each = prompts.get(..prompts.len() / 2).filter(|half| half.repeat(2) == prompts);
        let mut prompt = each.unwrap_or_default();
        if !prompt.trim().is_empty() {
            // Only what comes when there is no reply can have come before the reply.
            let unanswered = self.external.run(&marked(&["INPUT A"], &[]))?.messages;
            prompt = &prompt[..shared_start(&[prompt, &unanswered.unwrap_or_default()]).len()];
        }
        if !prompt.trim().is_empty() {
            self.discovered
                .note("noise", format!("INPUT wrote {} on standard error.", excerpt(prompt)));
            self.external.change(|adapter| {
                adapter.noise.push(format!("(?m)^(?:{})+", with_any_numbers(prompt)))
            })?;
        }
        Ok(())
    }

    /// The last row of the output, if it is words that the program did not print.
    fn last_words(&self, trial: &Trial) -> Option<String> {
        let (output, printed) = (self.output(trial), trial.sample.quoted());
        let row = Page::new(&output, None, &printed, None).messages().last()?;
        (output.trim_end().ends_with(&row) && find_mark(&row, FIRST).is_none()).then_some(row)
    }

    pub(super) fn find_messages(&mut self, faulty: &[Trial]) -> io::Result<()> {
        let on_error = faulty.iter().find_map(|trial| {
            Some(self.messages(trial).lines().find(|it| !it.trim().is_empty())?.to_owned())
        });
        if let Some(message) = &on_error {
            self.discovered
                .remark(format!("Messages come on standard error, as {} did.", excerpt(message)));
        }
        let on_output: Vec<String> =
            faulty.iter().filter_map(|trial| self.last_words(trial)).collect();
        let Some(example) = on_output.first().map(|row| excerpt(row)) else {
            on_error.is_none().then(|| self.discovered.remark("No faulty program got a message."));
            return Ok(());
        };
        let shapes: BTreeSet<String> = on_output.iter().map(|row| masked(row)).collect();
        let shapes: Vec<&str> = shapes.iter().map(String::as_str).collect();
        let (start, end) = (shared_start(&shapes), shared_end(&shapes));

        let open_row = self.run(program(&[&format!("PRINT \"{FIRST}\";"), FAULTS[0]], &[]))?;
        let output = self.output(&open_row);
        let opens_its_row =
            find_mark(&output, FIRST).is_none_or(|at| output[at + FIRST.len()..].starts_with('\n'));
        self.discovered.assume("messages come on standard output");
        if shapes.len() < 2
            || !is_distinctive(&[start, &end].concat())
            || !(opens_its_row || is_distinctive(start))
        {
            self.discovered.remark(format!(
                "Messages come on standard output, as {example} did. They have no one form."
            ));
            return Ok(());
        }
        let row = if opens_its_row { "(?m:^)" } else { "" };
        // The margin may break a long message, which a distinctive start still gives away.
        let more_rows = if is_distinctive(start) { r"(?:.{30,}\n)*" } else { "" };
        let pattern = format!(
            r"{row}{}{more_rows}.*{}\s*\z",
            with_any_numbers(start),
            with_any_numbers(&end)
        );
        self.discovered.note(
            "messages",
            format!("A message that ends a run comes on standard output, as {example} did."),
        );
        self.external.change(|adapter| adapter.messages = vec![pattern])
    }
}
