//! Every way in which the runs of one program differ between the dialects.
//!
//! The runs go side by side, a statement at a time. Where their flow parts, those that go the same way
//! stay together.

use std::collections::HashMap;

use super::Record;
use super::reads::{Read, next_reads};
use crate::interpreter::{Script, step};
use crate::machine::{Ending, Place, State, Value};
use crate::standard::{Code, Diagnostic, Dialect, Force, Requirement, Topic};
use crate::syntax::AbstractProgram;

/// The most variables that are remembered as read by one statement.
const MOST_READS: usize = 100;
const ORDER_RULES: [Requirement; 2] = [Requirement::PhysicalOrder, Requirement::NumericOrder];
const SPACING_RULES: [Requirement; 3] = [
    Requirement::PrintLeadingSpace,
    Requirement::PrintTrailingSpace,
    Requirement::PrintSemicolonSpace,
];

/// What the runs differ in.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Matter {
    /// The exceptions of a statement.
    Exception,
    /// The value of this variable.
    Value(String),
    /// What is printed.
    Output,
    /// Only the spaces and the line ends of what is printed.
    Spacing,
    /// The line that runs next.
    Flow,
}

/// A place where the runs differ, as it was the first time.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Disagreement {
    /// What they differ in.
    pub matter: Matter,
    /// The line, unless they differ in which line is first.
    pub line: Option<u32>,
    /// How often they differ so in this line.
    pub times: u64,
    /// The variables that the statement reads, and that differed already.
    pub earlier: Vec<String>,
    /// What each run that came here did.
    pub versions: Vec<Version>,
}

/// What one dialect's run did there.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Version {
    /// The dialect.
    pub dialect: Dialect,
    /// The value, the text that it printed, or a few words.
    pub did: String,
    /// The rule that best explains it. If the dialect does not have that rule, its lack does.
    pub requirement: Option<Requirement>,
    /// How many steps the run had taken after that statement.
    pub position: u64,
}

/// Where these runs of one program differ, up to the first limit that one reaches or the first reply
/// that is missing. Those in spacing come last, and the others in the order in which they were met.
///
/// ```
/// use vdl_basic::trace::{Matter, disagreements};
/// use vdl_basic::{Dialect, Program, Script, State};
///
/// let start = |dialect| Program::load("10 FOR I=1 TO 3\n20 NEXT I\n30 END", dialect).map(|it| State::new(&it));
/// let found = disagreements(&[start(Dialect::Ecma55)?, start(Dialect::Umass73)?], &Script::default());
/// assert_eq!(found[0].matter, Matter::Value("I".into()));
/// assert_eq!([&found[0].versions[0].did, &found[0].versions[1].did], ["4", "3"]);
/// # Ok::<(), vdl_basic::Rejection>(())
/// ```
pub fn disagreements(starts: &[State], answers: &Script) -> Vec<Disagreement> {
    let mut found = Found::default();
    let mut groups = vec![Vec::from_iter(starts.iter().map(|it| Run::new(it, answers)))];
    while let Some(mut runs) = groups.pop() {
        let is_cut = |run: &Run| run.now.record.ending == Some(Ending::Limit);
        while runs.len() > 1 && !runs.iter().any(is_cut) {
            let line = runs[0].now.line();
            if runs.iter().any(|run| run.now.line() != line) {
                found.flow(&runs);
                while let Some(way) = runs.first().map(|run| run.now.line()) {
                    groups.push(runs.extract_if(.., |run| run.now.line() == way).collect());
                }
                break;
            } else if line.is_none() {
                break;
            }
            found.statement(&runs);
            runs.iter_mut().for_each(Run::take_statement);
        }
    }
    found.all.sort_by_key(|it| it.matter == Matter::Spacing);
    found.all
}

/// One statement of one run. Its record is blank before the first and after the last.
#[derive(Default)]
struct Taken {
    record: Record,
    reads: Vec<(Place, Option<Value>)>,
    position: u64,
}

impl Taken {
    fn line(&self) -> Option<u32> {
        self.record.requirement.map(|_| self.record.line)
    }
}

struct Run {
    state: State,
    answers: Script,
    before: Taken,
    now: Taken,
}

impl Run {
    fn new(start: &State, answers: &Script) -> Self {
        let (before, now) = Default::default();
        let mut run = Self { state: start.clone(), answers: answers.clone(), before, now };
        run.take_statement();
        run
    }

    fn take_statement(&mut self) {
        let (mut state, mut now) = (self.state.clone(), Taken::default());
        while !now.record.is_whole(&state) {
            for read in
                next_reads(&state).into_iter().take(MOST_READS.saturating_sub(now.reads.len()))
            {
                if let Read::Variable(place, value) = read {
                    now.reads.push((place, value));
                }
            }
            let taken;
            (state, taken) = step(state.answered_by(&mut self.answers));
            let Some(taken) = taken else { break };
            now.record.add_effects(&taken, &state);
            now.record.add_rules(&taken);
        }
        let now = Taken { record: now.record.closed(), position: state.components.steps, ..now };
        (self.state, self.before) = (state, std::mem::replace(&mut self.now, now));
    }

    fn raised(&self) -> String {
        let words = |it: &Diagnostic| match it.code == Code::InputExhausted.name() {
            true => "it waits for a reply".to_owned(),
            false => format!("{} exception: {}", it.severity, it.message),
        };
        let all = Vec::from_iter(self.now.record.exceptions().map(words));
        if all.is_empty() { "no exception".to_owned() } else { all.join("; ") }
    }
}

fn differ<T: PartialEq>(runs: &[Run], each: impl Fn(&Run) -> T) -> bool {
    let first = each(&runs[0]);
    runs[1..].iter().any(|run| each(run) != first)
}

#[derive(Default)]
struct Found {
    all: Vec<Disagreement>,
    /// Where in `all` each line and matter is. The elements of an array count as one matter.
    places: HashMap<(Option<u32>, Matter), usize>,
}

impl Found {
    fn statement(&mut self, runs: &[Run]) {
        let kinds = |run: &Run| {
            Vec::from_iter(run.now.record.exceptions().map(|it| (it.severity, it.code.clone())))
        };
        if differ(runs, kinds) {
            return self.note(Matter::Exception, runs, |run| &run.now, Run::raised);
        }
        let changes = runs.iter().flat_map(|run| &run.now.record.changes);
        let mut names = Vec::from_iter(changes.map(|it| &it.variable));
        names.sort();
        names.dedup();
        for name in names.into_iter().filter(|name| differ(runs, |run| run.state.variable(name))) {
            let value =
                |run: &Run| run.state.variable(name).map_or("no value".into(), |it| it.to_string());
            self.note(Matter::Value(name.clone()), runs, |run| &run.now, value);
        }
        let output = |run: &Run| run.now.record.output.clone();
        let marks = |run: &Run| run.now.record.output.replace([' ', '\n'], "");
        if differ(runs, marks) {
            self.note(Matter::Output, runs, |run| &run.now, output);
        } else if differ(runs, output) {
            self.note(Matter::Spacing, runs, |run| &run.now, output);
        }
    }

    /// If one run has ended and another has not, their exceptions have told of it.
    fn flow(&mut self, runs: &[Run]) {
        let mut lines = (runs.iter().filter(|run| run.before.record.ending.is_none()))
            .map(|run| run.now.line());
        if lines.next().is_some_and(|first| lines.any(|other| other != first)) {
            let next =
                |run: &Run| run.now.line().map_or("the run ends".into(), |it| format!("line {it}"));
            self.note(Matter::Flow, runs, |run| &run.before, next);
        }
    }

    fn note(
        &mut self,
        matter: Matter,
        runs: &[Run],
        taken: fn(&Run) -> &Taken,
        did: impl Fn(&Run) -> String,
    ) {
        let line = taken(&runs[0]).line();
        let key = match &matter {
            Matter::Value(name) => Matter::Value(name.split_inclusive('(').take(1).collect()),
            other => other.clone(),
        };
        let place = *self.places.entry((line, key)).or_insert(self.all.len());
        if let Some(known) = self.all.get_mut(place) {
            known.times += 1;
            return;
        }
        let earlier = differing_reads(runs, taken);
        let version =
            |run: &Run| {
                let other = runs.iter().find(|other| did(other) != did(run)).unwrap_or(run);
                let sides = [run, other].map(|it| (it.state.text(), taken(it)));
                let is_own = earlier.is_empty()
                    && (matter != Matter::Exception || run.now.record.exception.is_none());
                Version {
                    dialect: run.state.text().dialect,
                    did: did(run),
                    requirement: (is_own.then(|| telling_rule(&matter, sides)).flatten())
                        .or(taken(run).record.requirement),
                    position: taken(run).position,
                }
            };
        let versions = runs.iter().map(version).collect();
        self.all.push(Disagreement { matter, line, times: 1, earlier, versions });
    }
}

/// The variables that two of the runs found with different values, when they first read them.
fn differing_reads(runs: &[Run], taken: fn(&Run) -> &Taken) -> Vec<String> {
    let (mut seen, mut names) = (HashMap::new(), Vec::new());
    for run in runs {
        let named =
            taken(run).reads.iter().map(|(place, value)| (place.name(run.state.text()), value));
        for (name, value) in HashMap::<_, _>::from_iter(named.rev()) {
            if *seen.entry(name.clone()).or_insert(value) != value {
                names.push(name);
            }
        }
    }
    names.sort();
    names.dedup();
    names
}

/// The rule that sets the first run apart from the second, if there is one.
fn telling_rule(matter: &Matter, sides: [(&AbstractProgram, &Taken); 2]) -> Option<Requirement> {
    let [ours, theirs] = sides.map(|(text, taken)| rules_that_bear(matter, text, taken));
    let [own, other] = sides.map(|(text, _)| text.dialect);
    let first = |rules: &[Requirement], test: &dyn Fn(Requirement) -> bool| {
        rules.iter().copied().find(|rule| test(*rule))
    };
    first(&ours, &|rule| !other.has(rule))
        .or_else(|| first(&theirs, &|rule| !own.has(rule) && *matter == Matter::Spacing))
        .or_else(|| first(&ours, &|rule| !theirs.contains(&rule)))
        .or_else(|| first(&theirs, &|rule| !own.has(rule)))
        .or_else(|| first(&ours, &|rule| rule.sentence_in(own) != rule.sentence_in(other)))
}

/// The likeliest first: a statement's chief rule, and then those that it applied last. What is printed
/// is settled early, so there the order is the other way.
fn rules_that_bear(matter: &Matter, text: &AbstractProgram, taken: &Taken) -> Vec<Requirement> {
    let applied = taken.record.requirement.iter().chain(taken.record.also.iter().rev()).copied();
    let mut rules = match (matter, taken.line()) {
        (Matter::Spacing, Some(number)) => {
            let line = text.lines.iter().filter(|line| line.number == number);
            let all = line.flat_map(|line| line.applied.iter()).chain(applied);
            all.filter(|rule| rule.topic() == Topic::Print).collect()
        }
        (Matter::Flow, None) if text.lines[text.first_line()].number == 0 => {
            vec![Requirement::StartsAfterZero, Requirement::StartsAtFirstLine]
        }
        (Matter::Output, _) => {
            Vec::from_iter(applied.rev().filter(|rule| !SPACING_RULES.contains(rule)))
        }
        (Matter::Flow, _) => applied.chain(ORDER_RULES).collect(),
        _ => Vec::from_iter(applied.filter(|rule| !SPACING_RULES.contains(rule))),
    };
    rules.retain(|rule| text.dialect.has(*rule));
    rules.sort_by_key(|rule| rule.force(text.dialect) == Force::ImplementationDefined);
    rules
}
