//! What each request does.

use std::sync::atomic::AtomicBool;

use serde_json::{Value, json};

use super::arguments::{self, Initialize, read};
use super::breakpoints::{Breakpoints, FILTERS};
use super::inspect;
use super::launched::{Goal, Launched};
use super::wire::{Client, Request};
use crate::cli::options::Options;
use crate::machine::{State, Status};
use crate::trace::debugger::Stop;
use crate::trace::text::why_this_value;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    /// The program has not been launched, or the client is still setting breakpoints.
    Preparing,
    Stopped,
    Moving(Goal),
    /// The movement goes on once a reply has been typed in the debug console.
    AwaitingReply(Goal),
    /// The client has ended the run. It can still be looked at, but moves no more.
    Terminated,
    Disconnected,
}

pub struct Server<'a> {
    pub client: Client,
    pub activity: Activity,
    flags: &'a Options,
    interrupt: &'a AtomicBool,
    conventions: Initialize,
    breakpoints: Breakpoints,
    launched: Option<Launched<'a>>,
    is_configured: bool,
}

fn capabilities() -> Value {
    let filter = |(id, label, _)| json!({ "filter": id, "label": label, "default": true });
    json!({
        "supportsConfigurationDoneRequest": true,
        "supportsConditionalBreakpoints": true,
        "supportsDataBreakpoints": true,
        "supportsDelayedStackTraceLoading": true,
        "supportsEvaluateForHovers": true,
        "supportsExceptionInfoRequest": true,
        "supportsStepBack": true,
        "supportsSteppingGranularity": true,
        "supportsTerminateRequest": true,
        "exceptionBreakpointFilters": FILTERS.map(filter),
    })
}

impl<'a> Server<'a> {
    pub fn new(client: Client, flags: &'a Options, interrupt: &'a AtomicBool) -> Self {
        let (conventions, breakpoints) = Default::default();
        let activity = Activity::Preparing;
        Self {
            client,
            activity,
            flags,
            interrupt,
            conventions,
            breakpoints,
            launched: None,
            is_configured: false,
        }
    }

    /// Answers a request, and then sends the events that must come after the answer.
    pub fn serve(&mut self, request: &Request) {
        let answer = self.answer(&request.command, &request.arguments);
        let succeeded = answer.is_ok();
        self.client.respond(request, answer);
        match request.command.as_str() {
            _ if !succeeded => {}
            "initialize" => self.client.event("initialized", Value::Null),
            "launch" => {
                for report in self.set_traps().into_values() {
                    self.client
                        .event("breakpoint", json!({ "reason": "changed", "breakpoint": report }));
                }
                self.begin();
            }
            "configurationDone" => self.begin(),
            "pause"
                if matches!(self.activity, Activity::Moving(_) | Activity::AwaitingReply(_)) =>
            {
                self.stop(&Stop::Interrupted);
            }
            "terminate" => {
                self.activity = Activity::Terminated;
                self.client.event("terminated", Value::Null);
            }
            "disconnect" => self.activity = Activity::Disconnected,
            _ => {}
        }
    }

    fn answer(&mut self, command: &str, given: &Value) -> Result<Value, String> {
        Ok(match command {
            "initialize" => {
                self.conventions = read(given)?;
                capabilities()
            }
            "launch" if self.launched.is_some() => {
                return Err("a program has been launched already".to_owned());
            }
            "launch" => {
                let launched = Launched::new(
                    read(given)?,
                    self.flags,
                    self.conventions.paths(),
                    self.interrupt,
                );
                self.launched = Some(launched.map_err(|failure| failure.to_string())?);
                Value::Null
            }
            "configurationDone" => {
                self.is_configured = true;
                Value::Null
            }
            "pause" | "terminate" | "disconnect" => Value::Null,
            "threads" => json!({ "threads": [{ "id": 1, "name": "BASIC" }] }),

            "setBreakpoints" => {
                let arguments::SetBreakpoints { source, breakpoints } = read(given)?;
                let name = source.path.ok_or("the source has no path")?;
                let path = self.conventions.paths().read(&name)?;
                let ids = self.breakpoints.set_lines(&path, breakpoints);
                self.report_on(&ids)
            }
            "setDataBreakpoints" => {
                let arguments::SetDataBreakpoints { breakpoints } = read(given)?;
                let ids = self.breakpoints.set_data(breakpoints.into_iter().map(|it| it.data_id));
                self.report_on(&ids)
            }
            "setExceptionBreakpoints" => {
                self.breakpoints.filters =
                    read::<arguments::SetExceptionBreakpoints>(given)?.filters;
                self.set_traps();
                Value::Null
            }
            "dataBreakpointInfo" => inspect::data_breakpoint(
                self.state()?,
                &read::<arguments::DataBreakpointInfo>(given)?.name,
            ),

            "stackTrace" => inspect::stack_trace(
                self.state()?,
                &read(given)?,
                &self.launched()?.source,
                self.conventions,
            ),
            "scopes" => inspect::scopes(),
            "variables" => {
                inspect::variables(self.state()?, self.launched()?.cause(), &read(given)?)?
            }
            "exceptionInfo" => inspect::exception(self.state()?, self.launched()?.cause())?,
            "evaluate" => self.evaluate(read(given)?)?,
            _ => self.set_off(command, given)?,
        })
    }

    fn launched(&self) -> Result<&Launched<'a>, String> {
        self.launched.as_ref().ok_or_else(|| "no program has been launched".to_owned())
    }

    fn state(&self) -> Result<&State, String> {
        Ok(self.launched()?.debugger.timeline.state())
    }

    fn set_traps(&mut self) -> std::collections::BTreeMap<usize, Value> {
        let Some(launched) = &mut self.launched else { return Default::default() };
        let reports =
            self.breakpoints.apply(&mut launched.debugger, &launched.path, self.conventions);
        if launched.arguments.no_debug {
            (launched.debugger.traps, launched.debugger.exceptions) = Default::default();
        }
        reports
    }

    fn report_on(&mut self, ids: &[usize]) -> Value {
        let mut reports = self.set_traps();
        let pending = |id| json!({ "id": id, "verified": false, "reason": "pending" });
        json!({ "breakpoints": ids.iter().map(|id| reports.remove(id).unwrap_or_else(|| pending(id))).collect::<Value>() })
    }

    /// While INPUT waits, what is typed in the debug console is its reply.
    fn evaluate(
        &mut self,
        arguments::Evaluate { expression, context }: arguments::Evaluate,
    ) -> Result<Value, String> {
        match (self.activity, &mut self.launched) {
            (Activity::AwaitingReply(goal), Some(launched))
                if context.as_deref().is_none_or(|it| it == "repl") =>
            {
                launched.answers.replies.push_back(expression);
                self.activity = Activity::Moving(goal);
                Ok(inspect::said(""))
            }
            _ => self.obey(expression.trim()),
        }
    }

    /// `why X` and `goto 12` are as in `debug`, and anything else is an expression.
    fn obey(&mut self, line: &str) -> Result<Value, String> {
        let debugger = &self.launched()?.debugger;
        let (word, rest) = line.split_once(' ').unwrap_or_default();
        match word.to_ascii_lowercase().as_str() {
            "why" => {
                // Every request sets the server's flag, so that one would end the search at once.
                let never = AtomicBool::new(false);
                let debugger = debugger.clone().with_interrupt(&never);
                Ok(inspect::said(&why_this_value(&debugger, rest.trim())?))
            }
            "goto" => {
                let step = rest.trim().parse().map_err(|_| "the form is: goto STEP")?;
                self.aim_at(Goal::Step(step)).map(|()| inspect::said(""))
            }
            _ => inspect::evaluate(debugger, line),
        }
    }

    /// Starts a movement, if that is what the command is.
    fn set_off(&mut self, command: &str, given: &Value) -> Result<Value, String> {
        let depth = self.launched.as_ref().map_or(0, |it| it.debugger.depth());
        let by_instruction = || read::<arguments::Step>(given).map(|it| it.is_by_instruction());
        let goal = match command {
            "continue" => Goal::Run,
            "next" | "stepIn" if by_instruction()? => Goal::Instruction,
            "next" => Goal::Statement(depth),
            "stepIn" => Goal::Statement(usize::MAX),
            "stepOut" => depth.checked_sub(1).map_or(Goal::Run, Goal::Statement),
            "stepBack" if by_instruction()? => Goal::InstructionBack,
            "stepBack" => Goal::StatementBack,
            "reverseContinue" => Goal::RunBack,
            _ => return Err(format!("the request `{command}` is not supported")),
        };
        self.aim_at(goal)?;
        Ok(if command == "continue" { json!({ "allThreadsContinued": true }) } else { Value::Null })
    }

    fn aim_at(&mut self, goal: Goal) -> Result<(), String> {
        self.launched()?;
        if self.activity == Activity::Terminated {
            return Err("the program has been terminated".to_owned());
        }
        self.activity = Activity::Moving(goal);
        Ok(())
    }

    /// Lets the program start, once it has been launched and its breakpoints are set.
    fn begin(&mut self) {
        let is_ready = self.is_configured && self.activity == Activity::Preparing;
        let Some(launched) = self.launched.as_ref().filter(|_| is_ready) else { return };
        let (timeline, arguments) = (&launched.debugger.timeline, &launched.arguments);
        // Helix learns of a thread only from this event, and cannot step without one.
        self.client.event("thread", json!({ "reason": "started", "threadId": 1 }));
        // The first step, which finds the first line, has been taken.
        let first = timeline.last_step().and_then(|step| step.exception());
        for note in timeline.state().text().notes.iter().chain(first) {
            self.client.output("stderr", &format!("{note}\n"));
        }
        let stops = arguments.stop_on_entry
            && !arguments.no_debug
            && timeline.state().status() == Status::Running;
        match stops.then_some(Stop::Start).or_else(|| launched.debugger.caught_here()) {
            Some(stop) => self.stop(&stop),
            None => self.activity = Activity::Moving(Goal::Run),
        }
    }

    /// Goes on with the movement, until it is over or a request arrives.
    pub fn move_on(&mut self, goal: Goal) {
        let Some(launched) = &mut self.launched else { return };
        match launched.go(goal, &mut self.client) {
            Stop::Interrupted => {}
            Stop::NoReply => {
                self.client.output("console", "(Type the reply to INPUT here.)\n");
                self.activity = Activity::AwaitingReply(goal);
            }
            stop => self.stop(&stop),
        }
    }

    fn stop(&mut self, stop: &Stop) {
        self.activity = Activity::Stopped;
        if let Some(launched) = &mut self.launched {
            launched.announce(stop, &self.breakpoints.ids, &mut self.client);
        }
    }
}
