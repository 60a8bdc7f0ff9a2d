//! From a program and its replies to a verdict.

use std::cell::Cell;
use std::sync::atomic::AtomicBool;

use super::profiles::generous;
use super::result::{Portability, Portable};
use super::trial::Given;
use super::witnesses::Witnesses;
use super::words;
use crate::conformance::judge::{Concern, Cut, Leeway, Limits, Site, agreement};
use crate::engine::advance;
use crate::interpreter::{Environment, Script};
use crate::machine::{Ending, Request, State, Status};
use crate::syntax::Program;

/// A run that prints more bytes than this, or has more exceptions and requests, is not followed further.
const MOST_OUTPUT: usize = 4 << 20;
const MOST_PAUSES: usize = 100_000;
/// Of a run that does not end, this many steps are looked into.
const START_OF_A_LONG_RUN: u64 = 300_000;
/// The steps that all the real runs of one program may take together.
pub(super) const MOST_WORK: u64 = 100_000_000;

/// Whether a program does the same on every conforming implementation, given these replies.
///
/// ```
/// use vdl_basic::conformance::{Portable, portable};
/// use vdl_basic::{Dialect, Program, State};
///
/// let program = Program::load("10 ON 1.5 GOTO 20,30\n20 PRINT 1\n30 END", Dialect::Ecma55)?;
/// let answer = portable(&program, &[""; 0]);
/// assert_eq!((answer.verdict, answer.hazards[0].line), (Portable::NotPortable, 10));
///
/// let outputs = answer.hazards[0].runs.each_ref().map(|run| {
///     State::with_profile(&program, &run.profile).unwrap().run(&[]).output
/// });
/// assert_eq!(outputs, ["", " 1 \n"]);
/// # Ok::<(), vdl_basic::Rejection>(())
/// ```
pub fn portable(program: &Program, replies: &[impl AsRef<str>]) -> Portability {
    PortabilityCheck::default().check(program, &mut Script::new(replies))
}

/// [`portable`], with its settings.
#[derive(Clone, Copy)]
pub struct PortabilityCheck<'a> {
    pub(super) seed: u64,
    pub(super) limits: Limits<'a>,
    pub(super) progress: &'a dyn Fn(&str),
}

impl Default for PortabilityCheck<'_> {
    fn default() -> Self {
        Self { seed: 0, limits: Limits::default(), progress: &|_| {} }
    }
}

/// What the definition's own run asks for, and how far it goes.
struct Rehearsal {
    replies: Vec<String>,
    is_seeded: bool,
    steps: u64,
    ends: bool,
    widest_row: usize,
}

impl<'a> PortabilityCheck<'a> {
    /// Gives this seed to the first RANDOMIZE of every run, and the next numbers to the others.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Follows no run for more steps than this.
    #[must_use]
    pub fn with_max_steps(mut self, most: u64) -> Self {
        self.limits.most_steps = most;
        self
    }

    /// Stops once this flag is set, and gives what it has found.
    #[must_use]
    pub fn with_interrupt(mut self, flag: &'a AtomicBool) -> Self {
        self.limits.interrupt = Some(flag);
        self
    }

    /// Calls this with a few words whenever it begins another part of the work.
    #[must_use]
    pub fn with_progress(self, progress: &'a dyn Fn(&str)) -> Self {
        Self { progress, ..self }
    }

    /// The answer for the replies that the definition's own run takes from this source.
    pub fn check(&self, program: &Program, replies: &mut dyn Environment) -> Portability {
        self.check_within(program, replies, &Cell::new(MOST_WORK))
    }

    /// The replies that the definition's own run takes from this source.
    #[cfg(feature = "cli")]
    pub(crate) fn replies_taken(
        &self,
        program: &Program,
        source: &mut dyn Environment,
    ) -> Vec<String> {
        let asks = program
            .0
            .lines
            .iter()
            .any(|it| matches!(it.statement, crate::syntax::Statement::Input(_)));
        if asks { self.rehearse(program, source).replies } else { Vec::new() }
    }

    /// `work` is how many steps the real runs have left.
    pub(super) fn check_within(
        &self,
        program: &Program,
        source: &mut dyn Environment,
        work: &Cell<u64>,
    ) -> Portability {
        (self.progress)("running the program");
        let Rehearsal { replies, is_seeded, steps, ends, widest_row } =
            self.rehearse(program, source);
        // Another run may need more steps than this one, and yet end.
        let most_steps = match ends {
            true => steps.saturating_mul(2).saturating_add(START_OF_A_LONG_RUN),
            false => steps.min(START_OF_A_LONG_RUN),
        };
        let limits = Limits { most_steps, ..self.limits };

        (self.progress)("searching the allowed runs");
        let mut agreed = agreement(program, &replies, self.seed, limits, Concern::ALL);
        let given = Given {
            program,
            replies: &replies,
            seed: is_seeded.then_some(self.seed),
            draws: agreed.leeway.contains_key(&Leeway::Random),
            limits,
            work,
        };
        let hazards = Witnesses::new(given, &agreed, self.progress).find();
        if self.limits.is_interrupted() && agreed.cut.is_none() && !agreed.doubts.is_empty() {
            agreed.cut = Some((Cut::Interrupted, State::new(program).line()));
        }

        let sites = || hazards.keys().chain(&agreed.doubts);
        let is_told = |doubt: &Site| match doubt.line {
            Some(_) => hazards.contains_key(doubt),
            None => sites().any(|it| it.choice == doubt.choice && it.line.is_some()),
        };
        let dialect = program.dialect();
        let open = agreed.doubts.iter().filter(|it| !is_told(it));
        let unsettled: Vec<_> = (agreed.cut.map(|(cut, line)| words::of_cut(cut, line, steps)))
            .into_iter()
            .chain(open.map(|site| words::of_doubt(*site, dialect)))
            .collect();
        Portability {
            verdict: match (hazards.is_empty(), unsettled.is_empty()) {
                (false, _) => Portable::NotPortable,
                (true, false) => Portable::Undecided,
                (true, true) => Portable::Portable,
            },
            hazards: hazards.into_values().collect(),
            unsettled,
            notes: words::notes(&agreed.leeway, widest_row),
            exceptions: None,
        }
    }

    /// Makes the definition's own run at full speed, so that one with no end is soon known.
    fn rehearse(&self, program: &Program, source: &mut dyn Environment) -> Rehearsal {
        let start =
            State::with_profile(program, &generous()).unwrap_or_else(|_| State::new(program));
        let mut state = start.with_max_steps(self.limits.most_steps);
        let (mut replies, mut seeds, mut output) = (Vec::new(), 0, String::new());
        for _ in 0..MOST_PAUSES {
            state = match state.status() {
                Status::Ended(_) => break,
                _ if output.len() > MOST_OUTPUT || self.limits.is_interrupted() => break,
                Status::Waiting(Request::Reply) => {
                    let reply = source.reply();
                    replies.extend(reply.clone());
                    output.push('\n');
                    state.reply(reply.as_deref())
                }
                Status::Waiting(Request::Seed) => {
                    seeds += 1;
                    state.seed(self.seed.wrapping_add(seeds - 1))
                }
                Status::Running => {
                    let (next, progress) = advance(state);
                    output += &progress.output;
                    next
                }
            };
        }
        Rehearsal {
            replies,
            is_seeded: seeds > 0,
            steps: state.components.steps,
            ends: matches!(state.status(), Status::Ended(it) if it != Ending::Limit),
            widest_row: output.lines().map(|row| row.trim_end().len()).max().unwrap_or(0),
        }
    }
}
