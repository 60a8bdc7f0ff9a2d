//! One run: the library's debugger, with a terminal that is kept at the same position.

use serde::Deserialize;
use ts_rs::TS;
use vdl_basic::trace::{Debugger, Level, Stop};
use vdl_basic::{Ending, Script, State, Status};

use super::terminal::Terminal;
use crate::work::Work;

#[derive(Clone, Debug, PartialEq, Eq, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Movement {
    Stay,
    Forward,
    Back,
    Run,
    RunBack,
    /// To where this many instructions have been carried out.
    To(u64),
    /// The same, or by statement to the start of the one that is then under way.
    Near(u64),
    /// To the step that last set this variable.
    Store(String),
    /// To the step that printed the character which is this many UTF-16 units from the end.
    Printing(usize),
}

/// What became of a movement.
pub enum Outcome {
    Stopped(Stop),
    /// The page will not take the run further, for this reason.
    Limit(String),
}

impl Outcome {
    /// Whether the same movement, asked for again, will go further.
    pub fn is_unfinished(&self) -> bool {
        matches!(self, Self::Stopped(Stop::Interrupted))
    }
}

fn is_within_statement(state: &State) -> bool {
    state.status() == Status::Running && !state.is_between_statements()
}

pub struct Session {
    pub debugger: Debugger<'static>,
    pub terminal: Terminal,
}

impl Session {
    pub fn new(start: State, work: &Work) -> Self {
        let terminal = Terminal::new(work, start.profile().echo_input);
        Self { debugger: Debugger::new(start).stopping_at(&[]), terminal }
    }

    pub fn state(&self) -> &State {
        self.debugger.timeline().state()
    }

    pub fn position(&self) -> u64 {
        self.debugger.timeline().position()
    }

    pub fn ending(&self) -> Option<Ending> {
        if let Status::Ended(ending) = self.state().status() { Some(ending) } else { None }
    }

    /// Makes a movement, or as much of a long one as fits in a slice.
    pub fn go(
        &mut self,
        movement: &Movement,
        level: Level,
        breakpoints: &[u32],
    ) -> Result<Outcome, String> {
        let (here, Self { debugger, terminal }) = (self.position(), &mut *self);
        let goes_on = matches!(*movement, Movement::Forward | Movement::Run)
            || matches!(*movement, Movement::To(position) | Movement::Near(position) if position > here);
        if let Some(limit) = terminal.limit().filter(|_| goes_on) {
            return Ok(Outcome::Limit(limit));
        }
        debugger.clear_traps();
        // The editor may have a breakpoint on a number that no line has now.
        breakpoints.iter().for_each(|line| _ = debugger.add_breakpoint(*line, None));
        terminal.begin_slice(matches!(movement, Movement::To(_) | Movement::Near(_)));
        let stop = match (movement, level) {
            (Movement::Stay, _) => Stop::Arrived,
            (Movement::Forward, Level::Statement) => debugger.step(terminal),
            (Movement::Forward, Level::Instruction) => debugger.go_to(here + 1, terminal),
            (Movement::Back, Level::Statement) => debugger.back(1),
            (Movement::Back, Level::Instruction) => {
                debugger.go_to(here.saturating_sub(1), terminal)
            }
            (Movement::Run, _) => debugger.resume(terminal),
            (Movement::RunBack, _) => debugger.reverse_continue(),
            (Movement::Near(position), Level::Statement) => {
                match debugger.go_to(*position, terminal) {
                    Stop::Arrived if is_within_statement(debugger.timeline().state()) => {
                        debugger.back(1)
                    }
                    stop => stop,
                }
            }
            (Movement::To(position) | Movement::Near(position), _) => {
                debugger.go_to(*position, terminal)
            }
            (Movement::Store(name), _) => debugger.origin(name, false)?.unwrap_or(Stop::Arrived),
            (Movement::Printing(from_end), _) => self.go_to_printing(*from_end),
        };
        if self.position() < self.terminal.position {
            self.follow_back();
        }
        self.terminal.begin_slice(false);
        Ok(self.terminal.limit().map_or(Outcome::Stopped(stop), Outcome::Limit))
    }

    fn go_to_printing(&mut self, from_end: usize) -> Stop {
        let (mut units, none) = (0, &mut Script::default());
        let byte = self.terminal.screen.rfind(|each: char| {
            units += each.len_utf16();
            units >= from_end
        });
        let Some((byte, piece)) = byte.and_then(|it| Some((it, self.terminal.piece_at(it)?)))
        else {
            return Stop::Arrived;
        };
        // A piece may come of many steps that were skipped.
        let mut end = piece.text.start;
        for position in piece.steps.start + 1..=piece.steps.end {
            self.debugger.go_to(position, none);
            end += self.debugger.timeline().last_step().map_or(0, |it| it.output().len());
            if end > byte {
                break;
            }
        }
        Stop::Arrived
    }

    /// Takes the terminal back to where the debugger has gone.
    fn follow_back(&mut self) {
        let to = self.position();
        let from = self.terminal.cut_back(to);
        self.debugger.go_to(from, &mut self.terminal);
        while self.position() < to {
            self.debugger.go_to(to, &mut self.terminal);
        }
        self.debugger.forget_answers();
    }
}
