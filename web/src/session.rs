//! One run, which the page moves through in both directions.

use serde::Deserialize;
use vdl_basic::trace::Timeline;
use vdl_basic::{Diagnostic, Request, Script, State, Status};

use crate::work::Work;

/// The most steps in answer to one request, so that the page can stop an endless loop.
const SLICE: u64 = 200_000;
/// A run goes no further once it has printed so many bytes, or raised so many exceptions.
const MOST_OUTPUT: usize = 2_000_000;
const MOST_EXCEPTIONS: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Movement {
    Stay,
    Forward,
    Back,
    Run,
    /// To where this many instructions have been carried out.
    To(u64),
}

pub struct Session {
    pub timeline: Timeline,
    pub replies: Vec<String>,
    seed: u64,
    /// How far the run has been, and what it did on the way, each with the position after it.
    furthest: u64,
    printed: String,
    ends_of_output: Vec<(u64, usize)>,
    exceptions: Vec<(u64, Diagnostic)>,
    replies_taken: Vec<u64>,
    seeds_taken: Vec<u64>,
}

impl Session {
    pub fn new(work: &Work) -> Result<Self, String> {
        Ok(Self {
            timeline: Timeline::new(work.start()?),
            replies: work.replies.clone(),
            seed: work.seed.into(),
            furthest: 0,
            printed: String::new(),
            ends_of_output: Vec::new(),
            exceptions: Vec::new(),
            replies_taken: Vec::new(),
            seeds_taken: Vec::new(),
        })
    }

    pub fn state(&self) -> &State {
        self.timeline.state()
    }

    pub fn position(&self) -> u64 {
        self.timeline.position()
    }

    /// Goes some of the way, and says whether it is as far as it will get.
    pub fn go(&mut self, movement: Movement, by_statement: bool) -> bool {
        let here = self.position();
        match movement {
            Movement::Stay => {}
            Movement::Back => self.timeline.rewind(self.start_of_last_step(by_statement)),
            Movement::To(position) if position <= here => self.timeline.rewind(position),
            Movement::To(position) => return self.forward_until(|it| it.position() == position),
            Movement::Run => return self.forward_until(|_| false),
            Movement::Forward => {
                return self.forward_until(|it| !by_statement || it.ends_statement());
            }
        }
        true
    }

    /// The first instruction of a run only finds the first statement.
    fn ends_statement(&self) -> bool {
        self.position() > 1 && self.state().is_between_statements()
    }

    /// Where the statement or the instruction that led here began.
    pub fn start_of_last_step(&self, by_statement: bool) -> u64 {
        if !by_statement {
            return self.position().saturating_sub(1);
        }
        let mut earlier = self.timeline.clone();
        earlier.rewind_until(|state, _| state.is_between_statements());
        if earlier.position() > 1 { earlier.position() } else { 0 }
    }

    fn forward_until(&mut self, has_arrived: impl Fn(&Self) -> bool) -> bool {
        (0..SLICE).any(|_| !self.forward() || has_arrived(self))
    }

    /// Takes a step, unless the run has ended, needs a reply, or is at a limit.
    fn forward(&mut self) -> bool {
        if self.needs_reply() || self.limit().is_some() {
            return false;
        }
        let (status, position) = (self.state().status(), self.position() + 1);
        let mut answers = match status {
            Status::Waiting(_) => self.answers_after(self.position()),
            _ => Script::default(),
        };
        let Some(taken) = self.timeline.forward(&mut answers) else { return false };
        if position > self.furthest {
            self.furthest = position;
            if !taken.output().is_empty() {
                self.printed += taken.output();
                self.ends_of_output.push((position, self.printed.len()));
            }
            self.exceptions.extend(taken.exception().map(|it| (position, it.clone())));
            match status {
                Status::Waiting(Request::Reply) => self.replies_taken.push(position),
                Status::Waiting(Request::Seed) => self.seeds_taken.push(position),
                _ => {}
            }
        }
        true
    }

    /// The replies and the seed that are yet to be taken at this position.
    pub fn answers_after(&self, position: u64) -> Script {
        let taken = |positions: &[u64]| positions.partition_point(|it| *it <= position);
        let mut script = Script::new(&self.replies[taken(&self.replies_taken)..]);
        script.seed = self.seed + taken(&self.seeds_taken) as u64;
        script
    }

    pub fn needs_reply(&self) -> bool {
        self.state().status() == Status::Waiting(Request::Reply)
            && self.answers_after(self.position()).replies.is_empty()
    }

    /// Why the page will not take the run further, if it will not.
    pub fn limit(&self) -> Option<String> {
        if self.position() < self.furthest {
            None
        } else if self.printed.len() > MOST_OUTPUT {
            Some(format!("The run has printed over {MOST_OUTPUT} characters"))
        } else {
            let is_over = self.exceptions.len() > MOST_EXCEPTIONS;
            is_over.then(|| format!("The run has raised over {MOST_EXCEPTIONS} exceptions"))
        }
    }

    fn printed_by(&self, position: u64) -> usize {
        let count = self.ends_of_output.partition_point(|(after, _)| *after <= position);
        count.checked_sub(1).map_or(0, |last| self.ends_of_output[last].1)
    }

    pub fn output(&self) -> &str {
        &self.printed[..self.printed_by(self.position())]
    }

    /// What a terminal would show between two positions: the output, and the replies as they are typed.
    pub fn screen(&self, from: u64, to: u64) -> String {
        let (mut screen, mut at) = (String::new(), self.printed_by(from));
        let is_typed =
            |position: u64| from < position && position <= to && !self.state().profile().echo_input;
        for (position, reply) in
            self.replies_taken.iter().zip(&self.replies).filter(|(it, _)| is_typed(**it))
        {
            let end = self.printed_by(position - 1);
            screen.extend([&self.printed[at..end], reply, "\n"]);
            at = end;
        }
        screen + &self.printed[at..self.printed_by(to)]
    }

    pub fn exceptions(&self) -> impl DoubleEndedIterator<Item = &Diagnostic> {
        let count = self.exceptions.partition_point(|(after, _)| *after <= self.position());
        self.exceptions[..count].iter().map(|(_, exception)| exception)
    }
}
