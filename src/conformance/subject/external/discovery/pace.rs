//! Whether what is typed ahead is still there after a long run.
//!
//! A console looks at the keyboard now and then, in case the user wants to break in, and may throw
//! away what it finds. A short program is over before that happens.

use std::io;
use std::time::Duration;

use super::Lab;
use crate::conformance::judge::Sample;
use crate::conformance::subject::external::adapter::REPLIES;
use crate::conformance::subject::external::marks::marked;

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
        let (slowest, mut shortest) = (self.slowest, None);
        for passes in LOOPS {
            let sample = long_run(passes, asks);
            match self.time_to_get_through(&sample)? {
                Some(time) if time < *shortest.get_or_insert(time) + LONG_ENOUGH => {}
                Some(_) => break,
                None => {
                    self.find_gentler_way(&sample)?;
                    break;
                }
            }
        }
        // No case runs for so long.
        self.slowest = slowest;
        Ok(())
    }

    fn time_to_get_through(&mut self, sample: &Sample) -> io::Result<Option<Duration>> {
        let trial = self.run(sample.clone())?;
        Ok((self.has_added_up(&trial)).then_some(trial.ran.time))
    }

    /// Tries typing each line in its turn, and then a terminal too. If neither helps, the fault is
    /// not in the typing.
    fn find_gentler_way(&mut self, sample: &Sample) -> io::Result<()> {
        let first = self.external.adapter().clone();
        let in_turn = first.type_ahead.then_some(first.terminal);
        for terminal in in_turn.into_iter().chain((cfg!(unix) && !first.terminal).then_some(true)) {
            self.external.change(|it| (it.type_ahead, it.terminal) = (false, terminal))?;
            if self.time_to_get_through(sample)?.is_none() {
                continue;
            } else if first.type_ahead {
                self.note_no_typing_ahead("What was typed ahead was lost during a long run.");
            }
            if terminal != first.terminal {
                self.discovered.assume("it needs a terminal");
                self.discovered
                    .note("terminal", "A long run did not end while its streams were pipes.");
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
