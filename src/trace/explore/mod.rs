//! Following every order of evaluation that can make a difference.
//!
//! A run forks where `orders.rs` finds several instructions whose order matters. The runs go forward
//! abreast, statement by statement, so that two which come to the same state are seen to, and merge.

mod outcome;
mod run;

use std::collections::BTreeMap;

pub use outcome::{Departure, Exploration, Outcome, Partial};

use super::orders::Orders;
use crate::engine::{Engine, Wishes, advance};
use crate::interpreter::Environment;
use crate::machine::{Elements, Ending, Request, State, Status};
use run::{FOR_EACH_VARIABLE, Run, bytes_of};

/// A run with no limit of its own on its steps gets this one.
const MOST_STEPS: u64 = 100_000_000;
/// All the runs together may do this much work. A step of the engine counts 1, and any other more.
const MOST_WORK: u64 = 4_000_000_000;
const WORK_OF_A_STEP: u64 = 50;
/// They may hold this many bytes of output, exceptions, arrays and final variables.
const MOST_BYTES: usize = 256 << 20;
/// The arrays are counted again when they may have grown by this many bytes.
const RECOUNT_AFTER: usize = 16 << 20;
/// The most steps in one burst of the engine.
const STRIDE: u64 = 1 << 20;

/// Lists the distinct outcomes of a program over every order that its dialect allows.
///
/// ```
/// use vdl_basic::trace::Explorer;
/// use vdl_basic::{Dialect, Program, Script, State};
///
/// let program = Program::load("10 PRINT SQR(-1)+LOG(0)\n20 END", Dialect::Ecma55)?;
/// let found = Explorer::default().explore(State::new(&program), &mut Script::default());
/// let codes: Vec<_> = found.outcomes.iter().map(|it| it.exceptions[0].code.as_str()).collect();
/// assert_eq!(codes, ["sqr-domain", "log-domain"]);
/// # Ok::<(), vdl_basic::Rejection>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explorer {
    /// The most different runs that are kept at once, and so the most outcomes.
    pub most_runs: usize,
}

impl Default for Explorer {
    fn default() -> Self {
        Self { most_runs: 1_000 }
    }
}

impl Explorer {
    /// Explores from this state. Every run gets the same replies and seeds, in the same order.
    pub fn explore(self, mut start: State, environment: &mut dyn Environment) -> Exploration {
        if start.components.most_steps == u64::MAX {
            start.components.most_steps = MOST_STEPS;
        }
        let orders = Orders::of(start.text());
        let wishes = Wishes { stops: orders.open_lines(start.text()), counts_statements: true };
        let mut search = Search {
            most_runs: self.most_runs.max(1),
            engine: Engine::new(&start.definition, &wishes),
            orders,
            answers: Answers { environment, replies: Vec::new(), seeds: Vec::new() },
            waiting: BTreeMap::new(),
            runs: 0,
            found: Vec::new(),
            limit: None,
            work: 0,
            bytes: 0,
            array_bytes: 0,
            uncounted: 0,
        };
        search.arrive(Run::new(start));
        search.go_abreast();
        search.finish_the_rest();
        search.into_exploration()
    }
}

/// What the environment has answered, kept for the runs that ask later.
struct Answers<'a> {
    environment: &'a mut dyn Environment,
    replies: Vec<Option<String>>,
    seeds: Vec<u64>,
}

impl Answers<'_> {
    fn give(&mut self, run: &mut Run) {
        match run.state.status() {
            Status::Waiting(Request::Reply) => {
                if run.replies == self.replies.len() {
                    self.replies.push(self.environment.reply());
                }
                run.state = run.state.clone().reply(self.replies[run.replies].as_deref());
                run.replies += 1;
            }
            Status::Waiting(Request::Seed) => {
                if run.seeds == self.seeds.len() {
                    self.seeds.push(self.environment.seed());
                }
                run.state = run.state.clone().seed(self.seeds[run.seeds]);
                run.seeds += 1;
            }
            Status::Running | Status::Ended(_) => {}
        }
    }
}

struct Search<'a> {
    most_runs: usize,
    orders: Orders,
    engine: Option<Engine>,
    answers: Answers<'a>,
    /// The runs that are about to begin a statement or to fork, by their progress and fingerprint.
    waiting: BTreeMap<((u64, u64), u64), Vec<Run>>,
    runs: usize,
    /// Each outcome, with the hashes of its output and its exceptions.
    found: Vec<([u64; 2], Outcome)>,
    limit: Option<Partial>,
    work: u64,
    /// What is held, apart from arrays.
    bytes: usize,
    /// What the arrays took when they were last counted, and the most that they have grown since.
    array_bytes: usize,
    uncounted: usize,
}

impl Search<'_> {
    /// Takes the run that is furthest behind a little further, until none is left or a limit is met.
    fn go_abreast(&mut self) {
        while self.limit.is_none()
            && let Some(mut first) = self.waiting.first_entry()
        {
            let Some(run) = first.get_mut().pop() else {
                first.remove();
                continue;
            };
            self.runs -= 1;
            self.go_on(run);
            if self.uncounted > RECOUNT_AFTER {
                let runs = self.waiting.values().flatten();
                self.array_bytes = Elements::bytes_of(runs.map(Run::elements));
                self.uncounted = 0;
            }
            if self.is_spent() {
                self.limit = Some(Partial::Work);
            }
        }
    }

    fn is_spent(&self) -> bool {
        self.work > MOST_WORK || self.room() == 0
    }

    fn room(&self) -> usize {
        MOST_BYTES.saturating_sub(self.bytes + self.array_bytes)
    }

    /// Takes each order that matters here, as far as the next statement or the next fork.
    fn go_on(&mut self, mut run: Run) {
        self.burst(&mut run);
        let turns = self.orders.that_matter(&run.state);
        for (n, turn) in turns.iter().enumerate().rev() {
            let mut fork = run.clone();
            if n > 0 {
                fork.depart(*turn, turns[0]);
            }
            let mut next = vec![*turn];
            while let [turn] = next[..] {
                self.bytes += fork.take(turn);
                self.work += WORK_OF_A_STEP;
                self.answers.give(&mut fork);
                if fork.state.next_statement().is_some() || self.is_spent() {
                    break;
                }
                next = self.orders.that_matter(&fork.state);
            }
            self.uncounted += fork.elements().most_added_by(1);
            self.arrive(fork);
        }
    }

    /// Has the engine pass over the statements that have only one outcome.
    fn burst(&mut self, run: &mut Run) {
        let Some(engine) = &mut self.engine else { return };
        let (before, mut output) = (run.state.components.steps, String::new());
        run.progress.0 += engine.burst(&mut run.state, STRIDE, &mut output);
        let steps = run.state.components.steps - before;
        self.work += steps;
        self.uncounted += run.elements().most_added_by(steps);
        self.bytes += run.keep(&output, []);
    }

    /// Merges a run with one that it has met, or else has it wait.
    fn arrive(&mut self, mut run: Run) {
        self.answers.give(&mut run);
        if let Status::Ended(ending) = run.state.status() {
            return self.end(&run, ending);
        }
        run.forget_parameters();
        let alike = self.waiting.entry((run.progress, run.fingerprint())).or_default();
        match alike.iter_mut().find(|other| other.has_met(&run)) {
            Some(other) if run.way.len() < other.way.len() => *other = run,
            Some(_) => {}
            None => {
                alike.push(run);
                self.runs += 1;
                if self.runs + self.found.len() > self.most_runs {
                    self.limit.get_or_insert(Partial::Runs);
                }
            }
        }
    }

    fn end(&mut self, run: &Run, ending: Ending) {
        // There is always room for the simple variables.
        let most_variables = (self.room() / FOR_EACH_VARIABLE).max(1 << 12);
        let (past, new) = (run.past(), run.outcome(ending, most_variables));
        if ending == Ending::Limit {
            self.limit = Some(Partial::Steps);
        } else if new.variables.len() == most_variables {
            self.limit = Some(Partial::Work);
        }
        let is_same = |(its_past, it): &&mut ([u64; 2], Outcome)| {
            *its_past == past && (it.ending, &it.variables) == (ending, &new.variables)
        };
        match self.found.iter_mut().find(is_same) {
            Some((_, old)) if new.way.len() < old.way.len() => *old = new,
            Some(_) => {}
            None => {
                self.bytes += new.variables.len() * FOR_EACH_VARIABLE;
                // What it has printed was counted for one outcome, but several may share that.
                if !self.found.is_empty() {
                    self.bytes +=
                        new.output.len() + new.exceptions.iter().map(bytes_of).sum::<usize>();
                }
                self.found.push((past, new));
            }
        }
    }

    /// After a limit no run forks. Those that depart least go on in the profile's order, one by one.
    fn finish_the_rest(&mut self) {
        let mut rest: Vec<Run> =
            std::mem::take(&mut self.waiting).into_values().flatten().collect();
        rest.sort_by_key(|run| run.way.len());
        for mut run in rest {
            let is_first = self.found.is_empty() || run.way.is_empty();
            if !is_first && (self.is_spent() || self.limit == Some(Partial::Steps)) {
                break;
            }
            while run.state.status() == Status::Running && self.bytes <= MOST_BYTES {
                let before = run.state.components.steps;
                let (state, progress) = advance(run.state.clone());
                self.work += state.components.steps - before;
                run.state = state;
                self.bytes += run.keep(&progress.output, progress.exceptions);
                self.answers.give(&mut run);
            }
            let limit = self.limit;
            match run.state.status() {
                Status::Ended(ending) => self.end(&run, ending),
                _ if is_first => self.end(&run, Ending::Limit),
                _ => {}
            }
            self.limit = limit.filter(|it| *it == Partial::Work).or(self.limit);
        }
    }

    fn into_exploration(self) -> Exploration {
        let mut outcomes: Vec<Outcome> = self.found.into_iter().map(|(_, it)| it).collect();
        outcomes.sort_by_key(|it| (it.way.len(), it.way.first().map(|first| first.statement)));
        let limit = self.limit.or((outcomes.len() > self.most_runs).then_some(Partial::Runs));
        outcomes.truncate(self.most_runs);
        let departures = outcomes.iter().filter_map(|it| it.way.first());
        let earliest = departures.min_by_key(|it| it.statement).map(|it| it.line);
        outcomes.iter_mut().for_each(|it| it.line = it.line.or(earliest));
        Exploration { outcomes, complete: limit.is_none(), limit }
    }
}
