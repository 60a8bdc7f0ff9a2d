//! Searching for replies that lead to an exception or a hazard.
//!
//! One datum is changed at a time: to a constant of the program or a neighbour of one, or to where
//! a guard would be zero if it followed that datum in a straight line. Replies that do something
//! new are kept, and changed in their turn.

use std::cell::Cell;
use std::collections::BTreeSet;

use super::check::{MOST_WORK, PortabilityCheck};
use super::guards::{Attempt, Datum};
use super::profiles::generous;
use super::result::{Hazard, Portability, Portable, Provoked, Unsettled};
use crate::interpreter::Script;
use crate::machine::State;
use crate::number::Numeral;
use crate::standard::Diagnostic;
use crate::syntax::{Program, Statement};

/// The steps that the search may take, where a run counts as at least so many.
const MOST_STEPS: u64 = 20_000_000;
const LEAST_RUN: u64 = 1_000;
/// The most constants that are tried, and the most sets of replies that are looked into for hazards.
const MOST_CONSTANTS: usize = 40;
const MOST_CHECKED: usize = 100;
/// Looking into a run for hazards takes about as long as this many runs.
const RUNS_IN_A_CHECK: u64 = 20;
/// Numbers that any program is tried on.
const USUAL: [f64; 10] = [0.0, 1.0, -1.0, 2.0, 3.0, 0.5, 0.1, 0.3, 1000.0, 1e30];

struct Search<'a> {
    check: PortabilityCheck<'a>,
    program: &'a Program,
    start: State,
    numbers: Vec<f64>,
    steps_left: Cell<u64>,
    /// What the real runs behind hazards have left.
    work: Cell<u64>,
}

fn around(value: f64) -> [f64; 5] {
    [value, value + 1.0, value - 1.0, value + 0.5, value - 0.5]
}

fn with(data: &[Datum], place: usize, datum: Datum) -> Vec<Datum> {
    [&data[..place], &[datum], &data[place + 1..]].concat()
}

/// The less, the simpler.
fn weight(data: &[Datum]) -> (usize, usize, u64) {
    let size = |it: &Datum| if let Datum::Number(it) = it { it.abs() } else { 0.0 };
    let length = data.iter().map(|it| it.spelled().len()).sum();
    (data.len(), length, data.iter().map(size).sum::<f64>().to_bits())
}

impl PortabilityCheck<'_> {
    /// Searches for replies that lead to an exception or a hazard. To find none is no proof, so only
    /// a program with no INPUT can come out portable.
    pub fn for_any_replies(&self, program: &Program) -> Portability {
        let text = &program.0;
        let bounds =
            text.arrays.iter().flat_map(|it| it.second_bound.into_iter().chain([it.first_bound]));
        let numerals = text.numerals.iter().chain(text.data.iter().map(|it| &it.text));
        let written = numerals.map(|it| Numeral(it).nearest_double()).filter(|it| it.is_finite());
        let mut seen = BTreeSet::new();
        let constants = bounds.map(f64::from).chain(written).filter(|it| seen.insert(it.to_bits()));
        let near =
            constants.take(MOST_CONSTANTS).flat_map(|it| around(it).into_iter().chain([-it]));
        let search = Search {
            check: PortabilityCheck { progress: &|_| {}, ..*self },
            program,
            start: State::with_profile(program, &generous())
                .unwrap_or_else(|_| State::new(program)),
            numbers: USUAL.into_iter().chain(near).collect(),
            steps_left: Cell::new(MOST_STEPS),
            work: Cell::new(MOST_WORK),
        };
        (self.progress)("trying replies");
        let mut kept = search.explore();
        kept.sort_by_cached_key(|it| weight(&it.data));
        search.steps_left.set(MOST_STEPS);
        let exceptions = Some(search.exceptions(&kept));
        if !text.lines.iter().any(|line| matches!(line.statement, Statement::Input(_))) {
            return Portability { exceptions, ..self.check(program, &mut Script::default()) };
        }
        (self.progress)("looking for hazards");
        let (hazards, notes) = search.hazards(&kept);
        let message =
            "what other replies do; to find nothing with those that were tried is no proof";
        let rest =
            Unsettled { line: None, choice: "replies", clause: None, message: message.into() };
        let verdict = if hazards.is_empty() { Portable::Undecided } else { Portable::NotPortable };
        Portability { verdict, hazards, unsettled: vec![rest], notes, exceptions }
    }
}

impl Search<'_> {
    /// Whether there are steps left, before these are taken.
    fn spend(&self, steps: u64) -> bool {
        let left =
            self.steps_left.replace(self.steps_left.get().saturating_sub(steps.max(LEAST_RUN)));
        left > 0 && !self.check.limits.is_interrupted()
    }

    fn attempt(&self, data: &[Datum]) -> Option<Attempt> {
        let attempt = self.spend(0).then(|| Attempt::of(&self.start, data, self.check.seed))?;
        self.steps_left.set(self.steps_left.get().saturating_sub(attempt.steps));
        Some(attempt)
    }

    /// The runs that each do something new: a guard has another sign or another kind of fraction, or
    /// there is another exception.
    fn explore(&self) -> Vec<Attempt> {
        let (mut signs, mut codes) = (BTreeSet::new(), BTreeSet::new());
        let mut is_new = |attempt: &Attempt| {
            let before = signs.len() + codes.len();
            for (guard, distances) in &attempt.guards {
                let kind = |it: f64| {
                    (it.partial_cmp(&0.0), it % 1.0 == 0.0, it % 0.5 == 0.0, it.abs() < 1e-4)
                };
                signs.extend(distances.map(|it| (*guard, kind(it))));
            }
            codes.extend(attempt.exceptions.iter().map(|(it, _)| (it.code.clone(), it.line)));
            signs.len() + codes.len() > before
        };
        let mut kept: Vec<Attempt> = self.attempt(&[]).filter(&mut is_new).into_iter().collect();
        let mut next = 0;
        while let Some(from) = kept.get(next) {
            let changed = (0..from.data.len()).flat_map(|place| {
                self.others(from, place).into_iter().map(move |it| with(&from.data, place, it))
            });
            let new: Vec<Attempt> =
                changed.map_while(|data| self.attempt(&data)).filter(&mut is_new).collect();
            kept.extend(new);
            next += 1;
        }
        kept
    }

    /// What is worth trying in place of one datum.
    fn others(&self, from: &Attempt, place: usize) -> Vec<Datum> {
        let Datum::Number(value) = from.data[place] else {
            let text = &self.program.0;
            let strings = text.strings.iter().chain(text.data.iter().map(|it| &it.text));
            let fit = strings.filter(|it| !it.contains('"')).take(MOST_CONSTANTS);
            return fit.map(|it| &**it).chain([""]).map(|it| Datum::Text(it.to_owned())).collect();
        };
        let moved = self.attempt(&with(&from.data, place, Datum::Number(value + 1.0)));
        let roots =
            moved.iter().flat_map(|moved| &moved.guards).filter_map(|(guard, [after, _])| {
                let [before, _] = from.guards.get(guard)?;
                Some(value - before / (after - before)).filter(|it| it.abs() < 1e30)
            });
        let mut seen = BTreeSet::new();
        let numbers = self.numbers.iter().copied().chain(roots.flat_map(around)).map(Datum::number);
        numbers.filter(|it| seen.insert(it.spelled())).collect()
    }

    /// Makes the data simpler, for as long as `keeps` still finds something in their run.
    fn shrink<T>(&self, from: &Attempt, first: T, keeps: impl Fn(&Attempt) -> Option<T>) -> T {
        let (mut data, mut best) = (from.data.clone(), first);
        loop {
            let simpler = |place: usize| {
                let others = match data[place] {
                    Datum::Number(it) => {
                        let whole = libm::trunc(it);
                        let near =
                            [whole, libm::trunc(it / 2.0), it - it.signum(), -it, it - whole];
                        self.numbers.iter().copied().chain(near).map(Datum::number).collect()
                    }
                    Datum::Text(_) => vec![Datum::Text("A".to_owned())],
                };
                let without = [&data[..place], &data[place + 1..]].concat();
                let data = &data;
                others.into_iter().map(move |it| with(data, place, it)).chain([without])
            };
            let mut tries: Vec<_> = (0..data.len()).flat_map(simpler).collect();
            tries.retain(|it| weight(it) < weight(&data));
            tries.sort_by_cached_key(|it| weight(it));
            let attempts = tries.iter().map_while(|it| self.attempt(it));
            let mut lighter = attempts.filter(|it| weight(&it.data) < weight(&data));
            let Some((found, next)) = lighter.find_map(|it| Some((keeps(&it)?, it))) else {
                return best;
            };
            (data, best) = (next.data, found);
        }
    }

    fn exceptions(&self, kept: &[Attempt]) -> Vec<Provoked> {
        let mut found: Vec<Provoked> = Vec::new();
        for attempt in kept {
            for (like, _) in &attempt.exceptions {
                let provoked = |attempt: &Attempt| {
                    let (exception, count) = attempt.find(like)?.clone();
                    Some(Provoked { exception, replies: attempt.replies[..count].to_vec() })
                };
                let is_it = |it: &Provoked| {
                    (&it.exception.code, it.exception.line) == (&like.code, like.line)
                };
                if !found.iter().any(is_it) {
                    found.extend(
                        provoked(attempt).map(|first| self.shrink(attempt, first, provoked)),
                    );
                }
            }
        }
        found.sort_by_key(|it| it.exception.line);
        found
    }

    fn answer(&self, attempt: &Attempt) -> Option<Portability> {
        (!attempt.is_too_long && self.spend(attempt.steps * RUNS_IN_A_CHECK)).then(|| {
            self.check.check_within(self.program, &mut Script::new(&attempt.replies), &self.work)
        })
    }

    /// With the notes of all the runs.
    fn hazards(&self, kept: &[Attempt]) -> (Vec<Hazard>, Vec<Diagnostic>) {
        let (mut found, mut notes) = (Vec::<(Hazard, &Attempt)>::new(), Vec::<Diagnostic>::new());
        let key = |it: &Hazard| (it.line, it.choice);
        for attempt in kept.iter().take(MOST_CHECKED) {
            let Some(answer) = self.answer(attempt) else { continue };
            for hazard in answer.hazards {
                if found.iter().all(|(it, _)| key(it) != key(&hazard)) {
                    found.push((hazard, attempt));
                }
            }
            for note in answer.notes {
                if notes.iter().all(|it| it.code != note.code) {
                    notes.push(note);
                }
            }
        }
        found.sort_by_key(|(it, _)| key(it));
        let shrunk = found.into_iter().map(|(first, attempt)| {
            let wanted = key(&first);
            let same =
                |it: &Attempt| self.answer(it)?.hazards.into_iter().find(|it| key(it) == wanted);
            self.shrink(attempt, first, same)
        });
        (shrunk.collect(), notes)
    }
}
