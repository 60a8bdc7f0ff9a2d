//! Finding out by experiment how to drive an implementation.
//!
//! The experiments are tiny programs that print marks. First comes a way in, then the pace, then
//! the bytes, then whatever is written around the marks, and last the messages.

mod frame;
mod messages;
mod notes;
mod pace;
mod way_in;

use std::io;
use std::time::Duration;

pub(crate) use notes::Discovered;
pub(crate) use way_in::{NoWayIn, check};

use super::adapter::Adapter;
use super::driver::External;
use super::marks::{FIRST, LAST, find_mark, marked};
use super::process::Finished;
use crate::conformance::judge::{Observation, Sample, Trouble};
use crate::conformance::subject::steadiness::until_agreed;

/// The time limit is this many times that of the slowest experiment, and no less than the usual.
const PATIENCE: f64 = 20.0;

/// One experiment, and the bytes that came of it.
#[derive(Clone, Debug)]
struct Trial {
    sample: Sample,
    ran: Finished,
}

impl Trial {
    fn has_ended(&self) -> bool {
        !self.ran.trouble.as_ref().is_some_and(Trouble::is_overrun)
    }
}

struct Lab<'a> {
    external: &'a mut External,
    discovered: Discovered,
    slowest: Duration,
    /// The time limit, if the user has set one.
    timeout: Option<f64>,
}

/// Changes the adapter to suit the implementation, keeping only its commands and their
/// surroundings, and says what was seen. A given time limit and cap on output stay.
pub(crate) fn discover(
    external: &mut External,
    timeout: Option<f64>,
    max_output: Option<u64>,
) -> io::Result<Result<Discovered, NoWayIn>> {
    external.change(|adapter| {
        let Adapter { name, build, run, extension, env, max_output, .. } = std::mem::take(adapter);
        *adapter = Adapter { name, build, run, extension, env, max_output, ..Adapter::default() };
    })?;
    let mut lab =
        Lab { external, discovered: Discovered::default(), slowest: Duration::ZERO, timeout };
    if let Err(no_way) = lab.find_way_in()? {
        return Ok(Err(no_way));
    }
    lab.find_way_out()?;
    let asking = lab.find_way_for_replies()?;
    lab.find_pace(asking.is_some())?;
    let (plain, again) = (lab.run(marked(&[], &[]))?, lab.run(marked(&[], &[]))?);
    let busy =
        lab.run(marked(&["FOR I=1 TO 200", "LET A=I*I", "NEXT I", "PRINT 1;-2,3;TAB(40);4"], &[]))?;
    let faulty = lab.run_faulty_programs()?;

    let all: Vec<&Trial> = [&plain, &busy].into_iter().chain(&asking).chain(&faulty).collect();
    lab.find_bytes(&all)?;
    lab.find_frame(&plain, &again)?;
    lab.find_noise(&plain, &again, asking.as_ref(), &faulty)?;
    lab.find_messages(&faulty)?;
    lab.find_limits(&plain, max_output)?;
    lab.discovered.adapter = lab.external.standing_alone();
    Ok(Ok(lab.discovered))
}

impl Lab<'_> {
    /// Makes an experiment. One that does not go smoothly is repeated, since that may be chance.
    fn run(&mut self, sample: Sample) -> io::Result<Trial> {
        let (mut limit, types_ahead) = (Duration::MAX, self.external.adapter().type_ahead);
        let run = || {
            let ran = self.external.run_raw(&sample, types_ahead, limit)?.ran;
            let trial = Trial { sample: sample.clone(), ran };
            if !trial.has_ended() && self.timeout.is_none() {
                limit = Adapter::default().time_limit().unwrap_or(limit);
            }
            Ok(trial)
        };
        let shape = |trial: &Trial| {
            let rows = |bytes: &[u8]| bytes.iter().filter(|byte| **byte == b'\n').count();
            let Finished { output, messages, status, .. } = &trial.ran;
            trial.has_ended().then(|| (*status, rows(output), rows(messages)))
        };
        let needed = |trial: &Trial| match trial.has_ended() {
            true if trial.ran.trouble.is_none() && self.printed_both_marks(trial) => 1,
            true => 3,
            false => 2,
        };
        let (trial, _) = until_agreed(run, shape, needed)?;
        if trial.ran.trouble.is_none() {
            self.slowest = self.slowest.max(trial.ran.time);
        }
        Ok(trial)
    }

    /// For an experiment in which a failure by chance does no harm.
    fn run_once(&self, sample: &Sample) -> io::Result<Trial> {
        let types_ahead = self.external.adapter().type_ahead;
        let ran = self.external.run_raw(sample, types_ahead, Duration::MAX)?.ran;
        Ok(Trial { sample: sample.clone(), ran })
    }

    /// Whether a program that prints 700+38 between its marks has done so, and has ended.
    fn has_added_up(&self, trial: &Trial) -> bool {
        self.output(trial).contains("738") && trial.has_ended() && self.printed_both_marks(trial)
    }

    /// What the adapter, as far as it has been found, makes of a trial.
    fn seen(&self, trial: &Trial) -> Observation {
        self.external.sift(&trial.sample, &trial.ran)
    }

    fn output(&self, trial: &Trial) -> String {
        self.seen(trial).output
    }

    fn messages(&self, trial: &Trial) -> String {
        self.seen(trial).messages.unwrap_or_default()
    }

    fn printed_both_marks(&self, trial: &Trial) -> bool {
        let output = self.output(trial);
        [FIRST, LAST].iter().all(|mark| find_mark(&output, mark).is_some())
    }

    fn fitting_timeout(&self) -> f64 {
        self.timeout.unwrap_or(
            (self.slowest.as_secs_f64() * PATIENCE).ceil().max(Adapter::default().timeout),
        )
    }

    fn find_limits(&mut self, plain: &Trial, max_output: Option<u64>) -> io::Result<()> {
        let (timeout, slowest) = (self.fitting_timeout(), self.slowest.as_secs_f64());
        self.external.change(|adapter| adapter.timeout = timeout)?;
        self.discovered.note("timeout", format!("The slowest experiment took {slowest:.2} s."));
        // A large program may have a few thousand times the text of this one.
        let written = (plain.ran.output.len() + plain.ran.messages.len()) as u64;
        let room = (written * 4096).next_power_of_two().min(1 << 28);
        if max_output.is_none() && room > self.external.adapter().max_output {
            self.external.change(|adapter| adapter.max_output = room)?;
            self.discovered.note(
                "max_output",
                format!("It wrote {written} bytes for a program of three lines."),
            );
        }
        Ok(())
    }
}
