//! Whether what is typed ahead is still there after a long run.
//!
//! A console looks at the keyboard now and then, in case the user wants to break in, and may throw
//! away what it finds. A short program is over before that happens.

use std::io;
use std::time::Duration;

use super::Lab;
use crate::conformance::judge::Sample;
use crate::conformance::subject::external::adapter::REPLIES;
use crate::conformance::subject::external::marks::{FIRST, find_mark, marked};

/// Loops of these lengths are tried, until one takes this much longer than the first.
const LOOPS: [u32; 4] = [300, 3_000, 30_000, 300_000];
const LONG_ENOUGH: Duration = Duration::from_millis(200);

fn long_run(passes: u32, asks: bool) -> Sample {
    let head = format!("FOR I=1 TO {passes}");
    let last = if asks { "INPUT A" } else { "LET A=700" };
    marked(&[&head, "LET B=I*I", "NEXT I", last, "PRINT A+38"], if asks { &["700"] } else { &[] })
}

impl Lab<'_> {
    /// `asks` says that INPUT has been seen to work.
    pub(super) fn find_pace(&mut self, asks: bool) -> io::Result<()> {
        if self.external.adapter().input == REPLIES && !asks || !self.external.takes_replies() {
            return Ok(());
        }
        let mut shortest = None;
        for passes in LOOPS {
            let sample = long_run(passes, asks);
            // Input may be lost in one run and not in the next, so a loss need not repeat.
            let trial = self.run_once(&sample)?;
            if self.has_added_up(&trial) {
                if trial.ran.time >= *shortest.get_or_insert(trial.ran.time) + LONG_ENOUGH {
                    break;
                }
            } else if find_mark(&self.output(&trial), FIRST).is_some() {
                // A longer run still leaves less to chance.
                return self.find_gentler_way(&long_run(2 * passes, asks));
            }
        }
        Ok(())
    }

    /// Tries typing each line in its turn, and then a terminal too. If neither helps, the fault is
    /// not in the typing.
    fn find_gentler_way(&mut self, sample: &Sample) -> io::Result<()> {
        let first = self.external.adapter().clone();
        let in_turn = first.type_ahead.then(|| (first.terminal, first.input_line_end.clone()));
        // The key that ends a line at a terminal is CR, and one that is in raw mode leaves it so.
        let at_a_terminal =
            [first.input_line_end.clone(), Some("\r".to_owned())].map(|end| (true, end));
        let at_a_terminal = at_a_terminal.into_iter().filter(|_| cfg!(unix) && !first.terminal);
        for (terminal, line_end) in in_turn.into_iter().chain(at_a_terminal) {
            let has_other_line_end = line_end != first.input_line_end;
            self.external.change(|adapter| {
                (adapter.type_ahead, adapter.terminal, adapter.input_line_end) =
                    (false, terminal, line_end);
            })?;
            if !self.has_added_up(&self.run_once(sample)?) {
                continue;
            } else if first.type_ahead {
                self.note_no_typing_ahead("What was typed ahead was lost during a long run.");
            }
            if terminal != first.terminal {
                self.discovered.assume("it needs a terminal");
                self.discovered
                    .note("terminal", "A long run went wrong while its streams were pipes.");
            }
            if has_other_line_end {
                self.discovered
                    .note("input_line_end", "At a terminal it took only lines that end in CR.");
            }
            return Ok(());
        }
        self.external.change(|adapter| *adapter = first)
    }

    pub(super) fn note_no_typing_ahead(&mut self, seen: &str) {
        self.discovered.assume("each line has to be typed when it asks");
        self.discovered.note("type_ahead", seen);
    }
}
