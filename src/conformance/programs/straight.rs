//! What a program's run does, written out with no jumps or loops.

use std::ops::ControlFlow;

use super::draft::Draft;
use super::sites::{Role, Site};
use crate::analyser::Rule;
use crate::interpreter::{Script, observe};
use crate::machine::{State, Status, Value};
use crate::standard::Requirement;
use crate::syntax::leading_number;

/// The run is followed for no more steps than this.
const MOST_STEPS: u64 = 2_000;
/// A longer program has too many statements for each to be tried by itself.
const MOST_LINES: usize = 14;

const DECLARATIONS: [Rule; 4] = [Rule::OPTION, Rule::DIM, Rule::DEF, Rule::DATA];
const JUMPS: [Rule; 6] = [Rule::GOTO, Rule::GOSUB, Rule::RETURN, Rule::IF, Rule::ON, Rule::STOP];
const LOOPS: [Rule; 2] = [Rule::FOR, Rule::NEXT];

/// A constant with the first six digits of a number, in the shorter of its two forms.
fn numeral(number: f64) -> String {
    let rounded: f64 = format!("{number:.5e}").parse().unwrap_or(number);
    let (plain, scaled) = (rounded.to_string(), format!("{rounded:E}"));
    match plain.len() <= 8 {
        true if rounded.abs() < 1.0 => plain.replacen("0.", ".", 1),
        true => plain,
        false => scaled,
    }
}

fn assignment((name, value): (String, Value)) -> String {
    match value {
        Value::Number(number) => format!("LET {name}={}", numeral(number)),
        Value::String(text) => format!("LET {name}=\"{text}\""),
    }
}

/// For a program that jumps: its run as one straight program, and each PRINT and LET by itself,
/// after the values that it finds.
pub(crate) fn straightenings(draft: &Draft) -> Vec<Draft> {
    let jumps = |line| draft.opens_with_any(line, &JUMPS) || draft.opens_with_any(line, &LOOPS);
    if draft.len() > MOST_LINES || !(0..draft.len()).any(jumps) {
        return Vec::new();
    }
    let run = Run { draft, sites: draft.sites(), visits: visits(draft) };
    let alone = (0..draft.len()).flat_map(|line| run.statement_alone(line));
    alone.chain([run.whole()]).map(|statements| run.program(statements)).collect()
}

/// The run comes to a line in this state.
struct Visit {
    line: usize,
    state: State,
    has_exception: bool,
}

fn visits(draft: &Draft) -> Vec<Visit> {
    let Ok(program) = draft.sample().load(draft.dialect()) else { return Vec::new() };
    let visit = |state: &State| {
        let number = state.next_line()?;
        let line = draft.lines.iter().position(|it| leading_number(it) == Some(number))?;
        Some(Visit { line, state: state.clone(), has_exception: false })
    };
    let mut state = State::new(&program).with_max_steps(MOST_STEPS);
    let (mut script, mut visits) = (Script::new(&draft.replies), Vec::from_iter(visit(&state)));
    while !matches!(state.status(), Status::Ended(_)) {
        state = observe(state.answered_by(&mut script), |step, state| {
            if let Some(last) = visits.last_mut() {
                last.has_exception |= step.exception().is_some();
            }
            visits.extend(visit(state));
            ControlFlow::Continue(())
        });
    }
    visits
}

struct Run<'a> {
    draft: &'a Draft,
    sites: Vec<Site>,
    visits: Vec<Visit>,
}

impl Run<'_> {
    fn statement(&self, line: usize) -> String {
        let text = self.draft.lines[line].trim_start_matches(|each: char| each.is_ascii_digit());
        text.trim_start().to_owned()
    }

    fn target(&self, line: usize) -> Option<&str> {
        let site = self.sites.iter().find(|it| (it.row, it.role) == (line, Role::Target))?;
        Some(site.text(self.draft))
    }

    /// The declarations, these statements and END.
    fn program(&self, statements: Vec<String>) -> Draft {
        let declared =
            (0..self.draft.len()).filter(|it| self.draft.opens_with_any(*it, &DECLARATIONS));
        let all = declared.map(|it| self.statement(it)).chain(statements).chain(["END".to_owned()]);
        self.draft.with_lines(all.zip(1..).map(|(it, n)| format!("{n}0 {it}")).collect())
    }

    /// Each FOR or NEXT becomes a LET of the value that it gives, if anything else names its variable.
    fn whole(&self) -> Vec<String> {
        let statement = |(n, Visit { line, .. }): (usize, &Visit)| {
            let is = |keywords: &[Rule]| self.draft.opens_with_any(*line, keywords);
            if !is(&LOOPS) {
                let is_idle = is(&JUMPS) || is(&DECLARATIONS) || is(&[Rule::END]);
                return (!is_idle).then(|| self.statement(*line));
            }
            let name = self.target(*line)?;
            self.sites.iter().find(|it| it.role == Role::Number && it.text(self.draft) == name)?;
            Some(assignment((name.to_owned(), self.visits.get(n + 1)?.state.variable(name)?)))
        };
        self.visits.iter().enumerate().take(2 * MOST_LINES).filter_map(statement).collect()
    }

    /// As it is at its first exception, or else the first and the last time. What a LET assigns is
    /// then printed.
    fn statement_alone(&self, line: usize) -> Vec<Vec<String>> {
        if !self.draft.opens_with_any(line, &[Rule::PRINT, Rule::LET]) {
            return Vec::new();
        }
        let stem =
            |name: &str| name.replace(' ', "").split_inclusive('(').next().map(str::to_owned);
        let is_read = |it: &&Site| {
            let is_near = it.row == line || it.statement == Requirement::DefForm;
            is_near && it.is_variable() && it.role != Role::Target
        };
        let read: Vec<_> =
            self.sites.iter().filter(is_read).map(|it| stem(it.text(self.draft))).collect();
        let statements = |Visit { state, has_exception, .. }: &Visit| {
            let values = state.variables().filter(|(name, _)| read.contains(&stem(name)));
            let shown =
                self.target(line).filter(|_| !has_exception).map(|it| format!("PRINT {it}"));
            values.map(assignment).chain([self.statement(line)]).chain(shown).collect()
        };
        let own = || self.visits.iter().filter(|it| it.line == line);
        let first = own().find(|it| it.has_exception).or(own().next());
        first
            .into_iter()
            .chain(own().next_back().filter(|it| !it.has_exception))
            .map(statements)
            .collect()
    }
}
