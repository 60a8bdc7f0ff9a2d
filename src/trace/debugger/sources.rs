//! "Why this value?": what a stored or a printed value was made from.
//!
//! Its statement is taken again. Beside each value that waits on the machine's stacks goes a list of
//! all that was read to make it.

use std::fmt;

use super::{Debugger, Stop, Watched};
use crate::machine::{Printed, Returned, State, Step, Value};
use crate::number::plain;
use crate::syntax::NumericExpression;
use crate::trace::Timeline;
use crate::trace::reads::{Read, next_reads};
use crate::trace::timeline::Search;

/// The most sources that are kept for one value.
const MOST_SOURCES: usize = 30;
const INTERRUPTED: &str = "the search was interrupted";

/// A value that a step stored or printed, and what it was made from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sources {
    /// The variable that it went to, unless it was printed.
    pub variable: Option<String>,
    /// The value.
    pub value: Value,
    /// The position just after that step.
    pub position: u64,
    /// The step's line.
    pub line: u32,
    /// In the order in which they were read. Constants are not among them.
    pub sources: Vec<Source>,
    /// Whether there were more than could be kept.
    pub is_partial: bool,
}

/// One thing that a value was made from. It displays as words such as `X = 3, stored in line 50`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Source {
    /// A variable that an earlier step had set.
    Stored {
        /// Its name.
        variable: String,
        /// What it held.
        value: Value,
        /// The position just after that step.
        position: u64,
        /// That step's line.
        line: u32,
    },
    /// A variable that no step had set.
    Unassigned(String),
    /// A datum as it is written, and the line of its DATA.
    Datum(String, u32),
    /// The reply to INPUT.
    Reply,
    /// A value of RND.
    Random,
    /// The increment that a loop has kept, and the line of its FOR.
    Increment(f64, u32),
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stored { variable, value, line, .. } => {
                write!(f, "{variable} = {value}, stored in line {line}")
            }
            Self::Unassigned(variable) => write!(f, "{variable}, which had not been given a value"),
            Self::Datum(datum, line) => write!(f, "the datum {datum} in line {line}"),
            Self::Reply => f.write_str("the reply to INPUT"),
            Self::Random => f.write_str("a value of RND"),
            Self::Increment(by, line) => {
                write!(f, "the increment {}, worked out in line {line}", plain(*by))
            }
        }
    }
}

/// All that was read to make one value, each with the position before it was first read.
#[derive(Clone, Default)]
struct Reads {
    all: Vec<(Read, u64)>,
    is_partial: bool,
}

impl Reads {
    fn of_next_step(timeline: &Timeline) -> Self {
        let all = next_reads(timeline.state()).into_iter().map(|it| (it, timeline.position()));
        Self { all: all.collect(), is_partial: false }
    }

    fn and(mut self, later: Self) -> Self {
        for read in later.all {
            if self.all.iter().all(|(earlier, _)| *earlier != read.0) {
                self.all.push(read);
            }
        }
        self.is_partial |= later.is_partial || self.all.len() > MOST_SOURCES;
        self.all.truncate(MOST_SOURCES);
        self
    }
}

/// The value that a step stored or printed, if it did.
pub(super) fn value_of(step: &Step) -> Option<Value> {
    match (&step.assignment, step.printed()) {
        (Some(assignment), _) => Some(assignment.new.clone()),
        (_, Some(Printed::Number { value, .. })) => Some(Value::Number(*value)),
        (_, Some(Printed::Text(text))) => Some(Value::String(text.clone())),
        _ => None,
    }
}

fn heights(state: &State) -> [usize; 2] {
    [state.components.numbers.len(), state.components.locations.len()]
}

/// What was read to make the value that the timeline's last step used.
fn reads_behind(mut timeline: Timeline, value: &Value) -> Reads {
    let (end, calls) = (timeline.position(), timeline.state().components.frames.len());
    timeline.rewind_until(|state, _| {
        state.next_statement().is_some() && state.components.frames.len() <= calls
    });
    let mut stacks = heights(timeline.state()).map(|height| vec![Reads::default(); height]);
    while timeline.position() + 1 < end {
        let own = Reads::of_next_step(&timeline);
        let given_to = match timeline.again().and_then(|taken| taken.returned) {
            Some(Returned::Number(_)) => Some(0),
            Some(Returned::Location(_)) => Some(1),
            Some(Returned::Line(_)) | None => None,
        };
        let mut made = Reads::default();
        for (n, height) in heights(timeline.state()).into_iter().enumerate() {
            let kept = height - usize::from(given_to == Some(n));
            made = stacks[n].iter().skip(kept).cloned().fold(made, Reads::and);
            stacks[n].resize(kept, Reads::default());
        }
        if let Some(n) = given_to {
            stacks[n].push(made.and(own));
        }
    }
    match value {
        Value::Number(_) => stacks[0].pop().unwrap_or_default(),
        Value::String(_) => Reads::of_next_step(&timeline),
    }
}

impl Debugger<'_> {
    /// The sources of the value that a variable has now, or `None` if no step has set it.
    /// It does not move.
    ///
    /// # Errors
    /// If the program has no such variable, or the search is interrupted.
    pub fn why(&self, variable: &str) -> Result<Option<Sources>, String> {
        let mut earlier = self.clone();
        match earlier.origin(variable, false)? {
            Some(Stop::Interrupted) => Err(INTERRUPTED.to_owned()),
            Some(_) => earlier.sources(earlier.timeline.position()),
            None => Ok(None),
        }
    }

    /// The sources of the value that was stored or printed just before this position, which is the
    /// present one or an earlier. It gives `None` if that step did neither, and does not move.
    ///
    /// # Errors
    /// If the search is interrupted.
    pub fn sources(&self, position: u64) -> Result<Option<Sources>, String> {
        let mut timeline = self.timeline.clone();
        timeline.rewind(position);
        let Some((last, value)) = timeline.last_step().and_then(|it| Some((it, value_of(it)?)))
        else {
            return Ok(None);
        };
        let Reads { all, is_partial } = reads_behind(timeline.clone(), &value);
        let sources = all.into_iter().filter_map(|(read, at)| {
            let mut then = timeline.clone();
            then.rewind(at);
            self.source(read, then).transpose()
        });
        Ok(Some(Sources {
            variable: last.change(timeline.state()).map(|it| it.variable),
            value,
            position: timeline.position(),
            line: last.line(),
            sources: sources.collect::<Result<_, _>>()?,
            is_partial,
        }))
    }

    /// `then` is about to take the step that reads it.
    fn source(&self, read: Read, mut then: Timeline) -> Result<Option<Source>, String> {
        let text = self.timeline.state().text();
        Ok(match read {
            Read::Variable(place, None) => Some(Source::Unassigned(place.name(text))),
            Read::Variable(place, Some(value)) => {
                let watched = Watched::One(place);
                let is_here = then.last_step().is_some_and(|last| watched.is_set_by(last));
                if !is_here && self.seek_store(&mut then, &watched) == Search::Interrupted {
                    return Err(INTERRUPTED.to_owned());
                }
                let (variable, position) = (place.name(text), then.position());
                then.last_step().map(|it| Source::Stored {
                    variable,
                    value,
                    position,
                    line: it.line(),
                })
            }
            Read::Datum(n) => (text.data_lines.iter().find(|(_, part)| part.contains(&n)))
                .map(|(line, _)| Source::Datum(text.data[n].to_string(), text.lines[*line].number)),
            Read::Reply => Some(Source::Reply),
            Read::Random => Some(Source::Random),
            Read::Increment(id) => {
                let (block, own) = (&text.loops[id], then.state().components.own[id]);
                (!matches!(text.expressions[block.increment], NumericExpression::Constant(_)))
                    .then(|| Source::Increment(own.increment, text.lines[block.for_line].number))
            }
        })
    }
}
