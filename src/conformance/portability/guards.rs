//! One run on made-up replies, and how near it comes to going another way.

use std::collections::BTreeMap;

use crate::machine::{Ending, Instruction, Lee, Request, State, Status};
use crate::number::plain;
use crate::standard::Diagnostic;
use crate::syntax::{LineId, NumericExpression, Operator, Statement, Supplied, Variable};

/// A run is left once it has had this many replies, or taken this many steps.
const MOST_REPLIES: usize = 10;
const MOST_STEPS: u64 = 200_000;

/// What is typed for one variable.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Datum {
    Number(f64),
    Text(String),
}

impl Datum {
    /// A number of six digits, which any implementation reads as it is written.
    pub fn number(value: f64) -> Self {
        Self::Number(format!("{value:.5e}").parse::<f64>().unwrap_or_default() + 0.0)
    }

    pub fn spelled(&self) -> String {
        match self {
            Self::Number(value) => plain(*value),
            Self::Text(text) => format!("\"{text}\""),
        }
    }
}

/// A test that a run makes, by its line, its step within the statement and its place in that step.
pub(super) type Guard = (LineId, u32, u8);

pub(super) struct Attempt {
    /// Those that it has read.
    pub data: Vec<Datum>,
    pub replies: Vec<String>,
    /// For each guard, a number that changes its sign where the run changes its way: the first
    /// that it had, and the nearest to zero.
    pub guards: BTreeMap<Guard, [f64; 2]>,
    /// Each with the number of replies before it.
    pub exceptions: Vec<(Diagnostic, usize)>,
    pub steps: u64,
    pub is_too_long: bool,
}

/// The guards of the next instruction.
fn distances(state: &State) -> Vec<f64> {
    let (machine, text) = (&state.components, state.text());
    let number = |depth: usize| machine.numbers.iter().nth(depth).unwrap_or_default();
    let within =
        |value: f64, least: u32, most: u32| [value - f64::from(least), value - f64::from(most)];
    match machine.control.last() {
        Some(Instruction::CompareRelation(_)) => vec![number(1) - number(0)],
        Some(Instruction::Compare(id)) => vec![number(0) - machine.own[id].limit],
        Some(Instruction::Stack(_) | Instruction::Tab(_)) => vec![number(0)],
        Some(Instruction::IntOnSt) => match &text.lines[machine.line].statement {
            Statement::On(_, targets) => within(number(0), 1, targets.len() as u32).into(),
            _ => Vec::new(),
        },
        Some(Instruction::Map(id) | Instruction::Lee(Lee::Map3(id) | Lee::Map4(id))) => {
            let array = &text.arrays[text.elements[id].array];
            let bounds = array.second_bound.into_iter().chain([array.first_bound]).enumerate();
            bounds.flat_map(|(depth, most)| within(number(depth), text.base, most)).collect()
        }
        Some(Instruction::IntInfixExpression(id) | Instruction::IntLibraryFunction(id)) => {
            match text.expressions[id] {
                NumericExpression::Infix(Operator::Raise, ..) => vec![number(1), number(0)],
                NumericExpression::Infix(Operator::Divide, ..)
                | NumericExpression::Supplied(Supplied::Log | Supplied::Sqr | Supplied::Sgn, _) => {
                    vec![number(0)]
                }
                _ => Vec::new(),
            }
        }
        _ => Vec::new(),
    }
}

impl Attempt {
    /// Runs on these data. Where they run out, or one is of the wrong type, a plain one is typed.
    pub fn of(start: &State, wanted: &[Datum], mut seed: u64) -> Self {
        let mut attempt = Self {
            data: Vec::new(),
            replies: Vec::new(),
            guards: BTreeMap::new(),
            exceptions: Vec::new(),
            steps: 0,
            is_too_long: false,
        };
        let (mut state, mut place) = (start.clone().with_max_steps(MOST_STEPS), 0);
        loop {
            match state.status() {
                Status::Ended(ending) => {
                    attempt.is_too_long = ending == Ending::Limit;
                    break;
                }
                Status::Waiting(Request::Reply) if attempt.replies.len() == MOST_REPLIES => break,
                Status::Waiting(Request::Reply) => {
                    let reply = attempt.type_reply(&state, wanted);
                    state = state.reply(Some(&reply));
                }
                Status::Waiting(Request::Seed) => {
                    state = state.seed(seed);
                    seed = seed.wrapping_add(1);
                }
                Status::Running => {
                    place = if state.next_statement().is_some() { 0 } else { place + 1 };
                    attempt.take_step(&mut state, place);
                }
            }
        }
        attempt.steps = state.components.steps;
        attempt
    }

    fn take_step(&mut self, state: &mut State, place: u32) {
        // To come to a line at all is worth noting, as after a comparison of strings.
        let arrival = state.next_statement().map(|line| (line, vec![1.0]));
        let (line, distances) =
            arrival.unwrap_or_else(|| (state.components.line, distances(state)));
        for (distance, part) in distances.into_iter().zip(0..) {
            let [_, nearest] = self.guards.entry((line, place, part)).or_insert([distance; 2]);
            *nearest = if distance.abs() < nearest.abs() { distance } else { *nearest };
        }
        if let Some(raised) = state.take_step().exception().filter(|it| !it.is_limit())
            && self.find(raised).is_none()
        {
            self.exceptions.push((raised.clone(), self.replies.len()));
        }
    }

    /// Its exception with the same code in the same line.
    pub fn find(&self, like: &Diagnostic) -> Option<&(Diagnostic, usize)> {
        self.exceptions.iter().find(|(it, _)| (&it.code, it.line) == (&like.code, like.line))
    }

    fn type_reply(&mut self, state: &State, wanted: &[Datum]) -> String {
        let (text, first) = (state.text(), self.data.len());
        if let Statement::Input(list) = &text.lines[state.components.line].statement {
            for (variable, n) in list.iter().zip(first..) {
                self.data.push(match (variable, wanted.get(n)) {
                    (Variable::Numeric(_), Some(it @ Datum::Number(_)))
                    | (Variable::String(_), Some(it @ Datum::Text(_))) => it.clone(),
                    (Variable::Numeric(_), _) => Datum::Number(1.0),
                    (Variable::String(_), _) => Datum::Text("A".to_owned()),
                });
            }
        }
        let reply = Vec::from_iter(self.data[first..].iter().map(Datum::spelled)).join(",");
        self.replies.push(reply.clone());
        reply
    }
}
