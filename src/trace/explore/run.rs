//! One of the runs that are being explored, and when two of them have met.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use super::outcome::{Departure, Outcome};
use crate::machine::{Elements, Ending, Instruction, Location, Place, State, Turn, Value};
use crate::standard::Diagnostic;
use crate::syntax::Role;

/// What the allocator adds to each thing that it holds.
const FOR_EACH_PIECE: usize = 32;
/// What an outcome takes for each variable, with its name.
pub(super) const FOR_EACH_VARIABLE: usize = size_of::<(String, Value)>() + FOR_EACH_PIECE;

pub(super) fn bytes_of(exception: &Diagnostic) -> usize {
    let texts = [Some(&exception.code), Some(&exception.message), exception.hint.as_ref()];
    let texts = texts.into_iter().flatten().map(|text| FOR_EACH_PIECE + text.capacity());
    size_of::<Diagnostic>() + 2 * FOR_EACH_PIECE + texts.sum::<usize>()
}

#[derive(Clone, Debug)]
pub(super) struct Run {
    pub state: State,
    pub way: im::Vector<Departure>,
    /// The statements that it has begun, and its steps since the last of those.
    pub progress: (u64, u64),
    /// How many replies and seeds it has been given.
    pub replies: usize,
    pub seeds: usize,
    output: im::Vector<Arc<str>>,
    exceptions: im::Vector<Arc<Diagnostic>>,
    /// Hashes of those two, so that comparing runs does not cost more as they go on.
    hashes: [DefaultHasher; 2],
}

impl Run {
    pub fn new(state: State) -> Self {
        let (way, output, exceptions, hashes) = Default::default();
        Self { state, way, progress: (0, 0), replies: 0, seeds: 0, output, exceptions, hashes }
    }

    /// Keeps some output and some exceptions, and gives about how many bytes that takes, here
    /// and in the outcome that is made of them.
    pub fn keep(
        &mut self,
        output: &str,
        exceptions: impl IntoIterator<Item = Diagnostic>,
    ) -> usize {
        let mut bytes = 0;
        if !output.is_empty() {
            self.hashes[0].write(output.as_bytes());
            self.output.push_back(output.into());
            bytes += FOR_EACH_PIECE + output.len();
        }
        for exception in exceptions {
            // Two exceptions that read alike are the same, wherever in the line they arise.
            (&exception.code, exception.line, &exception.message).hash(&mut self.hashes[1]);
            bytes += bytes_of(&exception);
            self.exceptions.push_back(Arc::new(exception));
        }
        2 * bytes
    }

    /// Takes a step, and gives the bytes that it adds.
    pub fn take(&mut self, turn: Turn) -> usize {
        let taken = self.state.take_turn(turn);
        self.progress = match taken.instruction {
            Instruction::ExecuteStatement(_) => (self.progress.0 + 1, 0),
            _ => (self.progress.0, self.progress.1 + 1),
        };
        self.keep(taken.output(), taken.exception().cloned())
    }

    /// Notes that it takes one instruction before the profile's.
    pub fn depart(&mut self, first: Turn, before: Turn) {
        let text = self.state.text();
        let [first, before] = [first, before].map(|turn| match turn.instruction.expression() {
            Some(id) => {
                format!("{} at column {}", text.show_unbracketed(id), text.positions[id].column)
            }
            None => turn.instruction.show(text),
        });
        let (statement, line) = (self.progress.0, self.state.line());
        self.way.push_back(Departure { statement, line, first, before });
    }

    /// Outside any call, nothing can see what the parameters were left with.
    pub fn forget_parameters(&mut self) {
        let State { definition, components } = &mut self.state;
        let is_binding = |it| matches!(it, Instruction::IntFunctionDef(_));
        if components.frames.is_empty() && !components.control.iter().any(is_binding) {
            let parameters = definition.text.functions.iter().flat_map(|it| &it.parameters);
            parameters.for_each(|parameter| components.storage.forget(*parameter));
        }
    }

    pub fn elements(&self) -> &Elements {
        &self.state.components.storage.elements
    }

    pub fn past(&self) -> [u64; 2] {
        self.hashes.each_ref().map(Hasher::finish)
    }

    /// The same for any two runs that have met, and seldom for others.
    pub fn fingerprint(&self) -> u64 {
        let (machine, mut hasher) = (&self.state.components, DefaultHasher::new());
        let simples = self.state.text().simples.ids().map(Location::Simple);
        let numbers =
            simples.filter_map(|it| machine.storage.number(it)).chain(machine.numbers.iter());
        numbers.for_each(|number| number.abs().to_bits().hash(&mut hasher));
        (self.past(), machine.control.last(), machine.marks.len()).hash(&mut hasher);
        hasher.finish()
    }

    /// Whether the two have shown the same, and will go on alike.
    pub fn has_met(&self, other: &Self) -> bool {
        let mut theirs = other.state.components.clone();
        theirs.steps = self.state.components.steps;
        (self.past(), self.replies, self.seeds) == (other.past(), other.replies, other.seeds)
            && self.state.components == theirs
    }

    /// Its outcome, with no more than this many variables.
    pub fn outcome(&self, ending: Ending, most_variables: usize) -> Outcome {
        let text = self.state.text();
        let is_local = |place: &Place| matches!(place, Place::Number(Location::Simple(id)) if text.simples[*id].role != Role::Variable);
        let variables = self.state.components.storage.assigned().filter(|(it, _)| !is_local(it));
        let mut output = String::with_capacity(self.output.iter().map(|piece| piece.len()).sum());
        output.extend(self.output.iter().map(|piece| &**piece));
        Outcome {
            output,
            exceptions: self.exceptions.iter().map(|it| Diagnostic::clone(it)).collect(),
            ending,
            variables: variables
                .take(most_variables)
                .map(|(place, value)| (place.name(text), value))
                .collect(),
            way: self.way.iter().cloned().collect(),
            line: self.way.front().map(|first| first.line),
        }
    }
}
