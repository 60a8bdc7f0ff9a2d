//! Running a command that is not trusted to end, to be brief, or to clean up after itself.

mod activity;
mod family;
#[cfg_attr(unix, path = "streams_unix.rs")]
#[cfg_attr(not(unix), path = "streams_other.rs")]
mod streams;
#[cfg_attr(target_os = "linux", path = "system_linux.rs")]
#[cfg_attr(not(target_os = "linux"), path = "system_other.rs")]
mod system;

use std::io;
use std::process::{Command, ExitStatus};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::conformance::judge::Trouble;
pub(super) use activity::Activity;
use activity::Look;
use family::Family;
use streams::Streams;
use system::Watch;

/// How long a stream may stay open once the command has been ended.
const LAST_WORDS: Duration = Duration::from_secs(1);
/// At the time limit it is looked at this often, to tell whether it is computing.
const LAST_LOOKS: usize = 8;
/// One that has gone back to sleep this often is taken to look for input whenever it wakes.
const MANY_NAPS: usize = 8;
const LONGEST_PAUSE: Duration = Duration::from_millis(10);

#[derive(Clone, Copy)]
pub(super) struct Bounds<'a> {
    pub time: Duration,
    /// The most bytes of output and messages together.
    pub output: u64,
    pub interrupt: &'a AtomicBool,
}

/// All that came of a run.
#[derive(Clone, Debug, Default)]
pub(super) struct Finished {
    pub output: Vec<u8>,
    pub messages: Vec<u8>,
    /// Its exit status, if it ended by itself.
    pub status: Option<i32>,
    pub trouble: Option<Trouble>,
    /// How long it ran, less the time for which it was kept waiting.
    pub time: Duration,
}

impl Finished {
    pub fn succeeded(&self) -> bool {
        self.status == Some(0)
    }
}

/// Why there is no more to wait for.
#[derive(Clone, Debug)]
pub(super) enum End {
    Exited(ExitStatus),
    /// We end it, for this fault or for none.
    Stopped(Option<Trouble>),
}

/// A command that has been started.
pub(super) struct Process<'a> {
    family: Family,
    streams: Streams,
    watch: Watch,
    bounds: Bounds<'a>,
    started: Instant,
    /// The time for which we have kept it waiting, which does not count against its limit.
    kept_waiting: Duration,
    /// When something was last typed, and how it looked just before.
    typed: Instant,
    before_typing: Option<Look>,
}

impl<'a> Process<'a> {
    /// Starts it with terminals for its streams, or else pipes.
    pub fn start(command: Command, terminal: bool, bounds: Bounds<'a>) -> io::Result<Self> {
        let (name, started) =
            (command.get_program().to_string_lossy().into_owned(), Instant::now());
        let (family, streams) = Streams::open(command, terminal).map_err(|error| {
            io::Error::new(error.kind(), format!("cannot start {name}: {error}"))
        })?;
        let (watch, kept_waiting) = (Watch::new(streams.keyboard_id()), Duration::ZERO);
        let (typed, before_typing) = (started, None);
        Ok(Self { family, streams, watch, bounds, started, kept_waiting, typed, before_typing })
    }

    /// Its output and its messages so far.
    pub fn written(&self) -> &[Vec<u8>; 2] {
        &self.streams.written
    }

    /// It need not read this, or not all of it.
    pub fn type_in(&mut self, text: &str) {
        self.typed = Instant::now();
        self.streams.send(text.as_bytes());
    }

    pub fn end_input(&mut self) {
        self.streams.end_input();
    }

    /// Leaves it no more than this much time.
    pub fn allow_only(&mut self, time: Duration) {
        self.bounds.time = self.bounds.time.min(self.time().saturating_add(time));
    }

    /// How long it has run, less the time for which it was kept waiting.
    pub fn time(&self) -> Duration {
        self.started.elapsed().saturating_sub(self.kept_waiting)
    }

    fn size(&self) -> usize {
        self.written().iter().map(Vec::len).sum()
    }

    fn is_flood(&self) -> bool {
        self.size() as u64 > self.bounds.output
    }

    /// Serves its streams for a moment. `grace` is how far it may go beyond its time limit.
    fn serve(&mut self, grace: Duration) -> io::Result<Option<End>> {
        // Most answers come in a millisecond or two, so the first looks come soon.
        let pause = (self.typed.elapsed() / 8).clamp(Duration::from_micros(100), LONGEST_PAUSE);
        if self.streams.are_open() {
            self.streams.exchange(pause)?;
        } else if self.family.exit_status()?.is_none() {
            std::thread::sleep(pause / 4);
        }
        if self.bounds.interrupt.load(Ordering::Relaxed) {
            return Err(io::ErrorKind::Interrupted.into());
        }
        Ok(match self.family.exit_status()? {
            Some(status) => Some(End::Exited(status)),
            None if self.is_flood() => Some(End::Stopped(Some(Trouble::Flood))),
            None if self.time().saturating_sub(grace) > self.bounds.time => {
                Some(self.out_of_time()?)
            }
            None => None,
        })
    }

    fn out_of_time(&mut self) -> io::Result<End> {
        let (size, mut busy) = (self.size(), 0);
        for _ in 0..LAST_LOOKS {
            busy += usize::from(self.look().activity == Activity::Computing);
            std::thread::sleep(LONGEST_PAUSE);
            self.streams.exchange(Duration::ZERO)?;
        }
        let is_computing = 2 * busy >= LAST_LOOKS || self.size() > size;
        Ok(match self.family.exit_status()? {
            Some(status) => End::Exited(status),
            None => End::Stopped(Some(if is_computing { Trouble::Hang } else { Trouble::Idle })),
        })
    }

    fn look(&mut self) -> Look {
        self.watch.look(&self.family.members())
    }

    pub fn wait_for_end(&mut self) -> io::Result<End> {
        loop {
            if let Some(end) = self.serve(Duration::ZERO)? {
                return Ok(end);
            }
        }
    }

    /// Waits until it has been silent for as long as `patience` asks, given what it has written
    /// and what it is doing. Gives that activity, or else how it ended.
    pub fn wait_for_turn(
        &mut self,
        mut patience: impl FnMut(&[Vec<u8>; 2], Activity) -> Option<Duration>,
    ) -> io::Result<Result<Activity, End>> {
        let (mut silent, mut grace, mut last) = (Duration::ZERO, Duration::ZERO, None);
        let mut naps = 0;
        loop {
            let (size, began) = (self.size(), Instant::now());
            if let Some(end) = self.serve(grace)? {
                return Ok(Err(end));
            } else if self.size() > size || self.streams.is_sending() {
                (silent, last) = (Duration::ZERO, None);
                continue;
            }
            // One look is not taken in an instant, and a terminal is slow to hand a line on. So it
            // surely reads only if two looks agree, and it has woken since the last line.
            let look = self.look();
            let has_rested = last.replace(look) == Some(look);
            let is_sure = has_rested && self.before_typing != Some(look);
            naps += usize::from(look.activity == Activity::Asleep && !has_rested);
            let activity = match look.activity {
                Activity::Reading if !is_sure => Activity::Listening,
                Activity::Asleep if naps >= MANY_NAPS => Activity::Listening,
                activity => activity,
            };
            // What polls for its input is sometimes caught at it, so that only sets the wait back.
            let wanted = patience(self.written(), activity);
            silent = match wanted {
                Some(_) => silent + began.elapsed().min(2 * LONGEST_PAUSE),
                None => silent.saturating_sub(3 * began.elapsed()),
            };
            grace = wanted.map_or(grace, |wanted| grace.max(2 * wanted));
            if wanted.is_some_and(|wanted| silent >= wanted) {
                self.streams.exchange(Duration::ZERO)?;
                if self.size() == size {
                    self.kept_waiting += silent;
                    self.before_typing = Some(look);
                    return Ok(Ok(activity));
                }
                (silent, last) = (Duration::ZERO, None);
            }
        }
    }

    /// Ends it and all that it has started, and gathers what is left in its streams.
    pub fn finish(mut self, end: End) -> io::Result<Finished> {
        let time = self.time();
        self.streams.exchange(Duration::ZERO)?;
        self.family.end(self.streams.are_open());
        let ended = Instant::now();
        while self.streams.are_open() && !self.is_flood() && ended.elapsed() < LAST_WORDS {
            self.streams.exchange(LONGEST_PAUSE)?;
        }
        let (status, trouble) = match end {
            End::Exited(_) if self.is_flood() => (None, Some(Trouble::Flood)),
            End::Exited(status) => (status.code(), signal(status).map(Trouble::Crash)),
            End::Stopped(trouble) => (None, trouble),
        };
        let [output, messages] = std::mem::take(&mut self.streams.written);
        Ok(Finished { output, messages, status, trouble, time })
    }

    /// Types all of its input at once, and waits for its end.
    pub fn run_on(mut self, input: &str) -> io::Result<Finished> {
        self.type_in(input);
        self.end_input();
        let end = self.wait_for_end()?;
        self.finish(end)
    }
}

#[cfg(unix)]
fn signal(status: ExitStatus) -> Option<i32> {
    std::os::unix::process::ExitStatusExt::signal(&status)
}

#[cfg(not(unix))]
fn signal(status: ExitStatus) -> Option<i32> {
    // On Windows an unhandled exception ends a process with a status that reads as negative.
    status.code().filter(|code| *code < 0)
}
