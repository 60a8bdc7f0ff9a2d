//! How the program and its replies get in, and how the implementation is made to quit.

use std::time::Duration;
use std::{fmt, io};

use super::{Lab, Trial};
use crate::conformance::judge::Observation;
use crate::conformance::subject::external::adapter::{Adapter, REPLIES};
use crate::conformance::subject::external::driver::External;
use crate::conformance::subject::external::marks::{FIRST, LAST, find_mark, marked};
use crate::conformance::subject::steadiness::Steadiness;

const QUIT_COMMANDS: [&str; 7] = ["SYSTEM", "EXIT", "QUIT", "BYE", "exit", "quit", "bye"];
const LINE_ENDS: [(&str, &str); 3] = [("\n", "LF"), ("\r\n", "CRLF"), ("\r", "CR")];
/// The time limits, in seconds, until it has hung once, twice, and from then on.
const FIRST_LIMITS: [f64; 3] = [30.0, 5.0, 2.0];

/// A template for standard input, with what it amounts to.
type Way = (&'static str, &'static str);
const IN_A_FILE: Way = (REPLIES, "the program goes in a file");
const THEN_RUN: Way = ("RUN\n{replies}", "the program goes in a file, and RUN is typed");
const TYPED: Way = ("{program}RUN\n{replies}", "the program is typed, and then RUN");
const LOADED: Way =
    ("LOAD \"{}\"\nRUN\n{replies}", "the program is loaded by LOAD, and then RUN is typed");
const PIPED: Way = ("{program}", "the program is all of standard input, so INPUT cannot be tested");

/// No experiment got a PRINT through and came to an end.
#[derive(Debug)]
pub(crate) struct NoWayIn {
    /// What was sent and what came back, for the first try of each way.
    tries: Vec<String>,
}

impl fmt::Display for NoWayIn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.tries.join("\n"))
    }
}

fn described(way: &str, adapter: &Adapter, Trial { sample, ran }: &Trial) -> String {
    let shown = |bytes: &[u8]| match bytes.len() {
        0 => "nothing".to_owned(),
        length => format!(
            "\"{}\"{}",
            bytes[..length.min(300)].escape_ascii(),
            if length > 300 { "..." } else { "" }
        ),
    };
    let ending = match &ran.trouble {
        Some(trouble) => trouble.to_string(),
        None => format!("it ended with {}", if ran.succeeded() { "success" } else { "a failure" }),
    };
    format!(
        "{way}:\n  the file         {}\n  standard input   {}\n  standard output  {}\n  standard error   {}\n  outcome          {ending}",
        shown(sample.program.replace('\n', &adapter.line_end).as_bytes()),
        shown(adapter.typing_for(sample, "FILE").all().as_bytes()),
        shown(&ran.output),
        shown(&ran.messages),
    )
}

/// Checks that an adapter gets a PRINT through.
pub(crate) fn check(external: &External) -> io::Result<Result<(), NoWayIn>> {
    let (sample, adapter) = (marked(&[], &[]), external.adapter());
    let is_through =
        |seen: &Observation| find_mark(&seen.output, FIRST).is_some() && !seen.has_overrun();
    if is_through(&Steadiness::default().agree(external, &sample, is_through)?) {
        return Ok(Ok(()));
    }
    let ran = external.run_raw(&sample, adapter.type_ahead, Duration::MAX)?.ran;
    let tries = vec![described("as the adapter says", adapter, &Trial { ran, sample })];
    Ok(Err(NoWayIn { tries }))
}

impl Lab<'_> {
    /// Tries each way in, with every command to quit after it, until one prints both marks.
    pub(super) fn find_way_in(&mut self) -> io::Result<Result<(), NoWayIn>> {
        let ways = match self.external.names_the_file() {
            true => vec![IN_A_FILE, THEN_RUN],
            false => vec![IN_A_FILE, TYPED, PIPED, THEN_RUN, LOADED],
        };
        let terminals = [false, true].into_iter().take(if cfg!(unix) { 2 } else { 1 });
        let settings =
            terminals.flat_map(|terminal| LINE_ENDS.map(|line_end| (terminal, line_end)));
        let (mut tries, mut hangs, mut second_best) = (Vec::new(), 0, None);
        // One that loses what is typed ahead may wait for ever, so typing in turn comes first.
        let ways: Vec<_> =
            [false, true].iter().flat_map(|ahead| ways.iter().map(|way| (*way, *ahead))).collect();
        for ((terminal, line_end), (way, type_ahead)) in
            settings.flat_map(|each| ways.iter().map(move |way| (each, *way)))
        {
            let quits = if way == PIPED { String::new() } else { QUIT_COMMANDS.join("\n") + "\n" };
            let timeout = self.timeout.unwrap_or(FIRST_LIMITS[hangs.min(2)]);
            self.external.change(|adapter| {
                (adapter.terminal, adapter.line_end, adapter.timeout) =
                    (terminal, line_end.0.to_owned(), timeout);
                (adapter.input, adapter.encoding) = ([way.0, &quits].concat(), None);
                adapter.type_ahead = type_ahead;
            })?;
            let trial = self.run(marked(&[], &[]))?;
            hangs += usize::from(!trial.has_ended());
            if line_end == LINE_ENDS[0] && !terminal && tries.len() < 2 {
                tries.push(described(way.1, self.external.adapter(), &trial));
            }
            if trial.has_ended() && self.find_encoding(&trial)? {
                let found = (self.external.adapter().clone(), way, line_end.1, trial.ran.time);
                if find_mark(&self.output(&trial), LAST).is_some() {
                    return self.settle_on(found).map(Ok);
                }
                second_best = second_best.or(Some(found));
            }
        }
        tries.push("Other line ends, other ways in and a terminal did no better.".to_owned());
        second_best.map_or(Ok(Err(NoWayIn { tries })), |found| self.settle_on(found).map(Ok))
    }

    /// Whether the first mark is there in some encoding.
    fn find_encoding(&mut self, trial: &Trial) -> io::Result<bool> {
        // Text in one byte order also shows in the other, a byte further on.
        for encoding in [None, Some("utf-16le"), Some("utf-16be")] {
            self.external.change(|adapter| adapter.encoding = encoding.map(str::to_owned))?;
            if find_mark(&self.output(trial), FIRST).is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn settle_on(
        &mut self,
        (found, way, line_end, time): (Adapter, Way, &str, Duration),
    ) -> io::Result<()> {
        let notes = &mut self.discovered;
        notes.assume(way.1);
        notes.note("run", format!("It printed what it should when {}.", way.1));
        if way != IN_A_FILE {
            notes.note("input", "It printed nothing when it was only given the name of a file.");
        }
        if found.terminal {
            notes.assume("it needs a terminal");
            notes.note("terminal", "Nothing came through while its streams were pipes.");
        }
        if line_end != LINE_ENDS[0].1 {
            notes.assume(format!("lines end in {line_end}"));
            notes.note(
                "line_end",
                format!(
                    "The program ran with {line_end} at the end of each line, and not with LF."
                ),
            );
        }
        if let Some(encoding) = &found.encoding {
            notes.assume(format!("it writes {encoding}"));
            notes.note("encoding", "Each character of its output had two bytes.");
        }
        // The experiments that follow may hang, and need not be waited for as long as a real run.
        self.slowest = time;
        let timeout = self.timeout.unwrap_or(time.as_secs_f64().mul_add(5.0, 2.0));
        let is_tried = found.type_ahead;
        self.external
            .change(|adapter| *adapter = Adapter { timeout, type_ahead: true, ..found })?;
        if is_tried {
            return Ok(());
        }
        let trial = self.run(marked(&[], &[]))?;
        if !trial.has_ended() || find_mark(&self.output(&trial), FIRST).is_none() {
            self.note_no_typing_ahead("A run went wrong when everything was typed ahead.");
            self.external.change(|adapter| adapter.type_ahead = false)?;
        }
        Ok(())
    }

    /// Keeps no command to quit if the end of its input will do, and otherwise the one that works.
    pub(super) fn find_way_out(&mut self) -> io::Result<()> {
        let all = self.external.adapter().input.clone();
        let Some(way) = all.strip_suffix(&(QUIT_COMMANDS.join("\n") + "\n")) else { return Ok(()) };
        let with_all = self.run(marked(&[], &[]))?;
        let mut ending = |quit: &str| {
            self.external.change(|adapter| adapter.input = [way, quit].concat())?;
            // If the right command is missed, all of them are kept.
            let plain = marked(&[], &[]);
            let trial = if quit.is_empty() { self.run(plain) } else { self.run_once(&plain) }?;
            let is_as_good = trial.ran.trouble == with_all.ran.trouble
                && trial.ran.succeeded() >= with_all.ran.succeeded();
            io::Result::Ok((is_as_good, trial))
        };
        let (is_as_good, without) = ending("")?;
        let said = |trial: &Trial| trial.ran.messages.split(|byte| *byte == b'\n').count();
        if is_as_good && said(&without) <= said(&with_all) {
            return Ok(());
        }
        let mut works = None;
        for quit in QUIT_COMMANDS {
            let (is_as_good, trial) = ending(&format!("{quit}\n"))?;
            if is_as_good && said(&trial) <= said(&with_all) {
                works = Some(quit);
                break;
            }
        }
        let input = works.map_or(all.clone(), |quit| format!("{way}{quit}\n"));
        self.external.change(|adapter| adapter.input = input)?;
        let otherwise = without
            .ran
            .trouble
            .map_or("it complained".to_owned(), |trouble| format!("there was {trouble}"));
        let quit = works.unwrap_or("one of these commands");
        self.discovered.assume(format!("{quit} makes it quit"));
        self.discovered
            .note("input", format!("It quit at {quit}. At the mere end of its input {otherwise}."));
        Ok(())
    }

    /// Gives the trial in which replies got through, if any did.
    pub(super) fn find_way_for_replies(&mut self) -> io::Result<Option<Trial>> {
        let first = self.external.adapter().clone();
        if !first.input.contains(REPLIES) {
            return Ok(None);
        }
        // Where the program is typed too, the line end has been found already.
        let line_ends = LINE_ENDS
            .into_iter()
            .filter(|(end, _)| first.input.starts_with(REPLIES) || *end == first.line_end);
        let at_a_terminal = (cfg!(unix) && !first.terminal).then_some((true, LINE_ENDS[0]));
        let mut settings: Vec<_> =
            line_ends.map(|end| (first.terminal, end)).chain(at_a_terminal).collect();
        settings.sort_by_key(|(terminal, (end, _))| (*terminal, *end != first.line_end));
        let paces = [true, false].into_iter().filter(|ahead| first.type_ahead || !ahead);
        for (type_ahead, (terminal, (end, name))) in
            paces.flat_map(|pace| settings.iter().map(move |each| (pace, *each)))
        {
            self.external.change(|adapter| {
                adapter.type_ahead = type_ahead;
                (adapter.terminal, adapter.input_line_end) =
                    (terminal, (end != first.line_end).then(|| end.to_owned()));
            })?;
            let trial = self.run(marked(&["INPUT A", "INPUT B", "PRINT A+B"], &["700", "38"]))?;
            if !self.has_added_up(&trial) {
                continue;
            } else if type_ahead != first.type_ahead {
                self.note_no_typing_ahead("INPUT did not get the replies that were typed ahead.");
            }
            if terminal != first.terminal {
                self.discovered.assume("INPUT needs a terminal");
                self.discovered
                    .note("terminal", "INPUT took no reply while its streams were pipes.");
            } else if end != first.line_end {
                self.discovered.assume(format!("replies end in {name}"));
                self.discovered.note(
                    "input_line_end",
                    format!("INPUT took its replies only with {name} after each."),
                );
            }
            let echoed = if self.output(&trial).contains("700") { "echoed" } else { "not echoed" };
            self.discovered.remark(format!("Replies are {echoed}. The judge allows either."));
            return Ok(Some(trial));
        }
        self.external.change(|adapter| *adapter = first)?;
        self.discovered.remark("INPUT did not work, with any line end or at a terminal.");
        Ok(None)
    }
}
