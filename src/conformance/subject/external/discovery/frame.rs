//! What is written around the program's output: stray bytes, prompts, a banner, a log, a farewell.

use std::collections::BTreeSet;
use std::io;

use super::notes::excerpt;
use super::{Lab, Trial};
use crate::conformance::subject::external::adapter::PROGRAM;
use crate::conformance::subject::external::marks::{FIRST, marked, parts, program};
use crate::conformance::subject::external::pattern::{
    common_start, for_both, is_distinctive, masked, with_any_numbers,
};

/// A word that is no command and no statement.
pub(super) const NONSENSE: &str = "VDLQ";

impl Lab<'_> {
    fn part(&self, trial: &Trial, which: usize) -> String {
        parts(&self.output(trial)).map_or("", |parts| parts[which]).to_owned()
    }

    pub(super) fn find_bytes(&mut self, trials: &[&Trial]) -> io::Result<()> {
        let streams = || trials.iter().flat_map(|trial| [&trial.ran.output, &trial.ran.messages]);
        let texts = |lab: &Self| {
            streams().map(|bytes| lab.external.sieve().text(bytes)).collect::<Vec<_>>()
        };
        if let Some(at) = texts(self).iter().find_map(|(text, _)| Some(&text[text.find('\x1b')?..]))
        {
            self.discovered.assume("terminal escapes are taken out");
            self.discovered
                .note("escapes", format!("It wrote terminal escapes, as in {}.", excerpt(at)));
            self.external.change(|adapter| adapter.escapes = true)?;
        }
        if self.external.adapter().encoding.is_some()
            || streams().any(|bytes| encoding_rs::Encoding::for_bom(bytes).is_some())
        {
            return Ok(());
        }
        let is_stray = |each: &char| each.is_ascii_control() && !"\n\t".contains(*each);
        let controls = texts(self)
            .into_iter()
            .flat_map(|(text, _)| text.chars().filter(is_stray).collect::<Vec<_>>());
        let mut strays: BTreeSet<u8> = controls.map(|each| each as u8).collect();
        strays.extend(streams().any(|bytes| bytes.contains(&0xFF)).then_some(0xFF));
        if !strays.is_empty() {
            let spelled: Vec<String> = strays.iter().map(|byte| format!(r"\x{byte:02X}")).collect();
            self.discovered.assume("stray bytes are taken out");
            self.discovered.note("replace", "It wrote these bytes, which are not text.");
            self.external.change(|adapter| {
                adapter.replace = spelled.into_iter().map(|it| (it, String::new())).collect()
            })?;
        }
        if texts(self).iter().any(|(_, is_damaged)| *is_damaged) {
            self.discovered.assume("it writes windows-1252");
            self.discovered.note("encoding", "Some of what it wrote was not UTF-8.");
            self.external.change(|adapter| adapter.encoding = Some("windows-1252".to_owned()))?;
        }
        Ok(())
    }

    pub(super) fn find_frame(&mut self, plain: &Trial, again: &Trial) -> io::Result<()> {
        self.find_typing(plain)?;
        self.find_log(plain, again)?;
        self.find_banner(plain, again)?;
        self.find_farewell(plain, again)
    }

    fn ignore(&mut self, what: &str, pattern: String, seen: String) -> io::Result<()> {
        self.discovered.assume(format!("{what} is left out"));
        self.discovered.note("ignore", seen);
        self.external.change(|adapter| adapter.ignore.push(pattern))
    }

    /// A prompt for each typed line is what a longer program gets more of.
    fn find_typing(&mut self, plain: &Trial) -> io::Result<()> {
        let typed = self.external.adapter().typed_first(&plain.sample.program);
        let head = self.part(plain, 0);
        let is_echoed =
            typed.lines().last().is_some_and(|line| head.contains(&format!("{line}\n")));
        let mut prompt = String::new();
        if self.external.adapter().input.contains(PROGRAM) {
            let longer = self.run(marked(&["PRINT"], &[]))?;
            let without_echo = |trial: &Trial| {
                let lines = trial.sample.program.lines().chain(["RUN"]);
                masked(&lines.fold(self.part(trial, 0), |head, line| {
                    head.replacen(&format!("{line}\n"), "", 1)
                }))
            };
            let (short, long) = (without_echo(plain), without_echo(&longer));
            let (start, more) =
                (common_start(&short, &long), long.len().saturating_sub(short.len()));
            long.get(start..start + more).unwrap_or_default().clone_into(&mut prompt);
        }
        if is_echoed || !prompt.is_empty() {
            let echo = if is_echoed { ", and echoed the line" } else { "" };
            self.discovered.note(
                "typing_prompt",
                format!("It wrote this before each line that was typed{echo}."),
            );
            self.external.change(|adapter| adapter.typing_prompt = Some(prompt))?;
        }
        Ok(())
    }

    /// Rows that come among the program's own.
    fn find_log(&mut self, plain: &Trial, again: &Trial) -> io::Result<()> {
        let (between, other) = (self.part(plain, 1), self.part(again, 1));
        let rows =
            between.lines().zip(other.lines()).filter(|(row, _)| row.contains(char::is_alphabetic));
        for (row, other) in rows.filter(|(row, _)| !row.contains(FIRST)) {
            let pattern = format!(r"(?m)^{}\n", for_both(row, other));
            if !self.external.adapter().ignore.contains(&pattern) {
                self.ignore(
                    "a log",
                    pattern,
                    format!("It wrote {} among the rows of the program.", excerpt(row)),
                )?;
            }
        }
        Ok(())
    }

    fn find_banner(&mut self, plain: &Trial, again: &Trial) -> io::Result<()> {
        let (mut banner, other) = (self.part(plain, 0), self.part(again, 0));
        // What comes only when something is printed is a fault of PRINT, and no banner.
        if !banner.contains(char::is_alphanumeric) && !banner.is_empty() {
            let silent = self.run(program(&[], &[]))?;
            banner.truncate(common_start(&banner, &self.output(&silent)));
        }
        if banner.is_empty() {
            return Ok(());
        }
        let pattern =
            match banner.trim_start().rsplit_once('\n').filter(|(rows, _)| rows.contains('\n')) {
                // A long banner is known by its first word and the number of its rows.
                Some((rows, rest)) => {
                    let [one, other] = [rows, &other]
                        .map(|text| text.split_whitespace().next().unwrap_or_default());
                    let count = rows.matches('\n').count() + 1;
                    format!(
                        r"\A\s*{}(?:.*\n){{{count}}}{}",
                        for_both(one, other),
                        with_any_numbers(rest)
                    )
                }
                None => format!(r"\A{}", for_both(&banner, &other)),
            };
        let seen = format!("It wrote {} before the program's output.", excerpt(banner.trim()));
        self.ignore("a banner", pattern, seen)
    }

    fn find_farewell(&mut self, plain: &Trial, again: &Trial) -> io::Result<()> {
        let (farewell, other) = (self.part(plain, 2), self.part(again, 2));
        let (farewell, other) = (farewell.trim_start_matches('\n'), other.trim_start_matches('\n'));
        if farewell.trim().is_empty() {
            return Ok(());
        }
        // If it takes a reply that nothing reads for a command, its farewell begins with a prompt.
        let unread = self.run(marked(&[], &[NONSENSE]))?;
        let after_command = self.part(&unread, 2);
        let after_command = after_command.trim_start_matches('\n');
        let is_prompt = after_command.lines().count() != farewell.lines().count()
            || after_command.len() > farewell.len() + 1;
        let prompt = farewell[..common_start(farewell, after_command)]
            .lines()
            .next()
            .filter(|_| is_prompt)
            .unwrap_or_default();

        let ending = format!(r"{}\s*\z", for_both(farewell.trim_end(), other.trim_end()));
        let pattern = if is_distinctive(prompt) {
            // The margin may break it anywhere.
            let letters: Vec<String> =
                prompt.trim_end().chars().map(|each| with_any_numbers(&each.to_string())).collect();
            format!("(?s){}.*", letters.join(r"\n?"))
        } else if !prompt.is_empty() {
            format!("(?:{})*{ending}", with_any_numbers(prompt))
        } else if farewell
            .contains(|each: char| !each.is_ascii_digit() && !" \n.-+E".contains(each))
        {
            ending
        } else {
            format!("(?m:^){ending}")
        };
        self.ignore(
            "a farewell",
            pattern,
            format!("It wrote {} after the program's output.", excerpt(farewell)),
        )?;
        self.guard_against_shell(&unread)
    }

    /// Some hand a line that they do not understand to the shell. That is then left no commands.
    pub(super) fn guard_against_shell(&mut self, trial: &Trial) -> io::Result<()> {
        let said = String::from_utf8_lossy(&[&trial.ran.output[..], &trial.ran.messages].concat())
            .into_owned();
        let is_from_shell = ["not found", "command not found"]
            .iter()
            .any(|words| said.contains(&format!("{NONSENSE}: {words}")));
        if !is_from_shell {
            return Ok(());
        }
        let before = self.external.adapter().clone();
        self.external.change(|adapter| {
            drop(adapter.env.insert("PATH".to_owned(), "/nonexistent".to_owned()))
        })?;
        let trial = self.run(marked(&[], &[]))?;
        if !self.printed_both_marks(&trial) {
            self.discovered
                .remark("Take care: it hands a line that it does not understand to the shell.");
            return self.external.change(|adapter| *adapter = before);
        }
        self.discovered.assume("it gets no PATH, since it hands unknown lines to the shell");
        self.discovered.note("env", "It handed a line that it did not understand to the shell. This leaves that no commands.");
        Ok(())
    }
}
