//! A program that has been launched, and its movements.

use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::arguments::{Input, Launch};
use super::breakpoints::real_path;
use super::paths::PathFormat;
use super::wire::Client;
use crate::cli::exit::{Exit, Failure, Outcome};
use crate::cli::files;
use crate::cli::options::Options;
use crate::interpreter::{Environment, Script};
use crate::machine::{Status, Step};
use crate::standard::Diagnostic;
use crate::syntax::Program;
use crate::trace::debugger::{Debugger, Host, Stop, Trap};

/// Output is gathered for at most this long, and up to about this many bytes, before it is sent.
const DELAY: Duration = Duration::from_millis(50);
const MOST_GATHERED: usize = 1 << 16;

/// Where a movement is going. One that is interrupted goes on with the same goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Run,
    /// The next statement with at most so many GOSUBs and calls pending.
    Statement(usize),
    Instruction,
    StatementBack,
    InstructionBack,
    RunBack,
    /// Just after the instruction with this number.
    Step(u64),
}

pub struct Launched<'a> {
    pub debugger: Debugger<'a>,
    pub path: PathBuf,
    pub source: Value,
    pub answers: Script,
    pub arguments: Launch,
    /// Whether the last step is the reason that the program is stopped.
    stopped_by_last: bool,
}

impl<'a> Launched<'a> {
    /// The flags of `dap` hold for whatever the request leaves out.
    pub fn new(
        mut arguments: Launch,
        flags: &Options,
        format: PathFormat,
        interrupt: &'a AtomicBool,
    ) -> Outcome<Self> {
        let file = |name: &str| format.read(name).map_err(Failure::Usage);
        let (path, profile) =
            (file(&arguments.program)?, arguments.profile.as_deref().map(file).transpose()?);
        let options = Options {
            dialect: arguments.dialect.unwrap_or(flags.dialect),
            profile: profile.map(|it| it.to_string_lossy().into_owned()).or(flags.profile.clone()),
            lenient: arguments.lenient.unwrap_or(flags.lenient),
            seed: arguments.seed.or(flags.seed),
            ..flags.clone()
        };
        let (reply_file, listed) = match arguments.input.take() {
            Some(Input::File(name)) => (Some(file(&name)?), Vec::new()),
            Some(Input::Replies(replies)) => (None, replies),
            None => (None, Vec::new()),
        };
        let paths =
            [Some(path.clone()), options.profile.clone().map(PathBuf::from), reply_file.clone()];
        if paths.iter().flatten().any(|path| files::is_standard_input(path)) {
            return Err(Failure::Usage(
                "standard input carries the protocol, so it cannot be a file".to_owned(),
            ));
        }
        let program =
            Program::load(files::bytes(&path)?, options.language()).map_err(|rejection| {
                Failure::Usage(format!("the program is rejected:\n{rejection}"))
            })?;
        let replies = match reply_file {
            Some(path) => files::text(&path)?.lines().map(str::to_owned).collect(),
            None => listed,
        };
        let absolute = std::path::absolute(&path).unwrap_or(path.clone());
        let name = absolute.file_name().unwrap_or_default().to_string_lossy();
        Ok(Self {
            debugger: Debugger::at_first_statement(options.start(&program)?)
                .with_interrupt(interrupt),
            path: real_path(&path),
            source: json!({ "name": name, "path": format.write(&absolute) }),
            answers: Script { seed: options.seed_or_random()?, ..Script::new(&replies) },
            arguments,
            stopped_by_last: false,
        })
    }

    pub fn cause(&self) -> Option<&Step> {
        self.debugger.timeline.last_step().filter(|_| self.stopped_by_last)
    }

    pub fn go(&mut self, goal: Goal, client: &mut Client) -> Stop {
        let debugger = &mut self.debugger;
        let mut console = Console {
            client,
            answers: &mut self.answers,
            gathered: String::new(),
            since: Instant::now(),
        };
        let stop = match goal {
            Goal::Run => debugger.resume(&mut console),
            Goal::Statement(depth) => debugger.until_depth(&mut console, depth),
            Goal::Instruction => debugger.instruction(&mut console),
            Goal::StatementBack => debugger.back(1),
            Goal::InstructionBack => debugger.go_to(debugger.timeline.position() - 1, &mut console),
            Goal::RunBack => debugger.reverse_continue(),
            Goal::Step(position) => debugger.go_to(position, &mut console),
        };
        console.flush();
        stop
    }

    /// Tells the client why the program has stopped, or that it has ended. `ids` are those of the traps.
    pub fn announce(&mut self, stop: &Stop, ids: &[usize], client: &mut Client) {
        let timeline = &self.debugger.timeline;
        let mut body = json!({ "threadId": 1, "allThreadsStopped": true });
        let reason = match stop {
            Stop::End => {
                let exit = match timeline.state().status() {
                    Status::Ended(ending) => Exit::from(ending),
                    _ => Exit::Success,
                };
                client.event("exited", json!({ "exitCode": exit as u8 }));
                return client.event("terminated", Value::Null);
            }
            Stop::Trap(number) | Stop::BadCondition(number, _) => {
                body["hitBreakpointIds"] = json!([ids[number - 1]]);
                if let Stop::BadCondition(_, cause) = stop {
                    client.output(
                        "console",
                        &format!("The breakpoint's condition failed: {cause}\n"),
                    );
                }
                match self.debugger.traps[number - 1] {
                    Some((Trap::Watch(_), _)) => "data breakpoint",
                    _ => "breakpoint",
                }
            }
            Stop::Exception => {
                let exception = timeline.last_step().and_then(Step::exception);
                body["text"] = exception.map(|it| it.message.as_str()).unwrap_or_default().into();
                "exception"
            }
            Stop::Arrived => "step",
            Stop::Start => "entry",
            Stop::Interrupted | Stop::NoReply => "pause",
        };
        self.stopped_by_last = ["exception", "data breakpoint"].contains(&reason)
            || timeline.state().status() != Status::Running;
        body["reason"] = reason.into();
        client.event("stopped", body);
    }
}

/// The debug console, as the program's terminal.
struct Console<'a> {
    client: &'a mut Client,
    answers: &'a mut Script,
    gathered: String,
    since: Instant,
}

impl Console<'_> {
    fn flush(&mut self) {
        if !self.gathered.is_empty() {
            self.client.output("stdout", &std::mem::take(&mut self.gathered));
        }
        self.since = Instant::now();
    }
}

impl Environment for Console<'_> {
    fn reply(&mut self) -> Option<String> {
        self.answers.reply()
    }

    fn seed(&mut self) -> u64 {
        self.answers.seed()
    }
}

impl Host for Console<'_> {
    fn printed(&mut self, output: &str, _: u64) {
        self.gathered += output;
        if !self.gathered.is_empty()
            && (self.gathered.len() > MOST_GATHERED || self.since.elapsed() > DELAY)
        {
            self.flush();
        }
    }

    fn raised(&mut self, exception: &Diagnostic, _: u64) {
        self.flush();
        self.client.output("stderr", &format!("{exception}\n"));
    }

    fn can_reply(&self) -> bool {
        !self.answers.replies.is_empty()
    }
}
