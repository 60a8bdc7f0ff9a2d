//! Asking a stopped program for the value of an expression or a comparison, without disturbing it.

use crate::interpreter::step;
use crate::machine::{Effect, Instruction, Place, Returned, State, Status, Step, Value};
use crate::syntax::{FunctionId, PrintElement, Program, Statement, StringExpression};

/// The most steps that an answer may take.
const MOST_STEPS: u64 = 10_000_000;

/// A statement added to the program, to be executed on a copy of some state.
#[derive(Clone, Debug)]
pub(crate) struct Question {
    /// The initial state of the program with that statement after its END.
    extended: State,
}

impl Question {
    fn new(about: &State, statement: &str, scope: Option<FunctionId>) -> Result<Self, String> {
        let program: Program =
            about.program().with_question(statement, scope).map_err(|rejection| {
                let cause = rejection.diagnostics().first().map_or("", |error| &error.message);
                format!("{cause} (it was read as `{statement}`)")
            })?;
        let (old, new) = (about.text(), &program.0);
        let unknown = (new
            .simples
            .iter()
            .skip(old.simples.len())
            .map(|simple| simple.name.clone()))
        .chain(new.string_variables.iter().skip(old.string_variables.len()).cloned())
        .chain(new.arrays.iter().skip(old.arrays.len()).map(|array| format!("{}()", array.name)));
        if let Some(name) = { unknown }.next() {
            return Err(format!("the program has no variable {name}"));
        }
        let extended =
            State::with_profile(&program, about.profile()).map_err(|error| error.to_string())?;
        Ok(Self { extended })
    }

    /// A comparison, as it would be read on a line of this function, or of none.
    pub fn condition(
        about: &State,
        comparison: &str,
        scope: Option<FunctionId>,
    ) -> Result<Self, String> {
        let anywhere = about.text().lines[about.text().first_line()].number;
        Self::new(about, &format!("IF {comparison} THEN {anywhere}"), scope)
    }

    /// Whether the comparison holds in this state.
    pub fn holds(&self, state: &State) -> Result<bool, String> {
        let (_, last) = self.ask(state, |next| {
            matches!(next, Instruction::CompareRelation(_) | Instruction::CompareStrings(_))
        })?;
        Ok(last.effect == Effect::Compared(true))
    }

    /// The value of a variable or an expression in this state, or the truth of a comparison.
    pub fn answer(state: &State, text: &str) -> Result<String, String> {
        let scope = state.text().lines[state.upcoming_line()].function;
        let mut unquoted = text.split('"').step_by(2);
        Ok(match unquoted.any(|part| part.contains(['<', '=', '>'])) {
            true => Self::condition(state, text, scope)?.holds(state)?.to_string(),
            false => Self::value(state, text, scope)?.to_string(),
        })
    }

    fn value(state: &State, expression: &str, scope: Option<FunctionId>) -> Result<Value, String> {
        let parameter = Place::named(expression, state.text()).filter(|_| expression.contains('.'));
        if let Some(value) = parameter.and_then(|place| state.components.storage.value(place)) {
            return Ok(value);
        }
        let question = Self::new(state, &format!("PRINT {expression}"), scope)?;
        let text = question.extended.text();
        let added = text.lines.iter().next_back().map(|line| &line.statement);
        match added
            .and_then(|added| if let Statement::Print(list) = added { Some(&**list) } else { None })
        {
            Some([PrintElement::Number(_)]) => {
                let (number, _) = question.ask(state, |next| next == Instruction::AddToOutput)?;
                Ok(Value::Number(number))
            }
            Some([PrintElement::String(StringExpression::Constant(id))]) => {
                Ok(Value::String(text.strings[*id].clone()))
            }
            Some([PrintElement::String(_)]) => {
                let (_, last) = question.ask(state, |next| next == Instruction::Print(0))?;
                Ok(Value::String(last.output().replace('\n', "").into()))
            }
            _ => Err("expected one expression, or a comparison of two".to_owned()),
        }
    }

    /// Executes the added line up to and including one of its own instructions. Gives the last
    /// number that was returned, and that instruction's step.
    fn ask(
        &self,
        about: &State,
        is_last: impl Fn(Instruction) -> bool,
    ) -> Result<(f64, Step), String> {
        let line = self.extended.text().lines.ids().next_back().unwrap_or(about.components.line);
        let mut state = self.extended.clone().with_max_steps(MOST_STEPS);
        let components = &mut *state.components;
        components.storage = about.components.storage.clone();
        components.seed = about.components.seed;
        components.data_pointer = about.components.data_pointer;
        components.control.pop();
        components.control.push(Instruction::ExecuteStatement(line));
        let mut number = 0.0;
        while let (next, Some(taken)) = step(state) {
            state = next;
            if let Some(Returned::Number(returned)) = taken.returned {
                number = returned;
            }
            if let Some(exception) = taken.exception().filter(|_| state.status() != Status::Running)
            {
                return Err(exception.message.clone());
            }
            if taken.line == line && is_last(taken.instruction) {
                return Ok((number, taken));
            }
        }
        Err("a function stopped the program before it gave a value".to_owned())
    }
}
