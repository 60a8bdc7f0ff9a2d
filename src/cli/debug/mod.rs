//! `debug`: the prompt, and what each command does.

mod commands;
mod console;
mod views;

use std::path::PathBuf;
use std::sync::atomic::Ordering;

use clap::Args;

use super::exit::{Exit, Failure, Outcome};
use super::options::Options;
use super::replies::InputOption;
use super::{files, interrupt};
use crate::trace::debugger::{Debugger, Stop};
use crate::trace::text::why_this_value;
use commands::{Movement, Verb};
use console::Console;

/// Step through a program, forwards and backwards
#[derive(Debug, Args)]
#[command(after_help = "Commands are read from the terminal or from a pipe; `help` lists them.

Examples:
  vdl-basic debug examples/means.bas
  printf 'continue\\nwhy\\norigin Y\\n' | vdl-basic debug examples/means.bas")]
pub struct Debug {
    /// The program
    #[arg(value_name = "PROG")]
    program: PathBuf,
    #[command(flatten)]
    input: InputOption,
}

impl Debug {
    pub fn execute(&self, options: &Options) -> Outcome {
        if files::is_standard_input(&self.program) {
            return Err(Failure::Usage(
                "debug takes commands from standard input, so the program must be a file"
                    .to_owned(),
            ));
        }
        let start = options.start(&options.load(&self.program)?)?;
        let console = Console::new(&start, &self.input, options)?;
        let interrupted = interrupt::catch(interrupt::CTRL_C);
        let debugger = Debugger::at_first_statement(start).with_interrupt(&interrupted);
        let mut session =
            Session { debugger, console, previous: String::new(), origin_found: None };
        session.console.say(&views::position(&session.debugger.timeline))?;
        while let Some(line) = session.console.command()? {
            session.debugger.interrupt.store(false, Ordering::Relaxed);
            match session.obey(&line) {
                Ok(Some(answer)) => session.console.say(&answer)?,
                Ok(None) => break,
                Err(complaint) => session.console.say(&format!("error: {complaint}"))?,
            }
        }
        Ok(Exit::Success)
    }
}

struct Session<'a> {
    debugger: Debugger<'a>,
    console: Console,
    /// The last command, which an empty line at a terminal repeats.
    previous: String,
    /// Where `origin` last led.
    origin_found: Option<u64>,
}

impl Session<'_> {
    /// What to say, or `None` to leave.
    fn obey(&mut self, line: &str) -> Result<Option<String>, String> {
        if !line.trim().is_empty() || !self.console.is_terminal() {
            line.trim().clone_into(&mut self.previous);
        }
        let line = self.previous.clone();
        let Some((verb, rest)) = commands::read(&line)? else { return Ok(Some(String::new())) };
        let timeline = &self.debugger.timeline;
        Ok(Some(match verb {
            Verb::Quit => return Ok(None),
            Verb::Help => views::help(),
            Verb::Print => views::value(&self.debugger, rest)?,
            Verb::List => views::listing(
                &self.debugger,
                Some(rest).filter(|rest| !rest.is_empty()).map(number).transpose()?,
            ),
            Verb::State => views::state(timeline.state()),
            Verb::Control => views::control(timeline.state()),
            Verb::Tree => views::tree(timeline.state()),
            Verb::Xi => views::xi(timeline.state()),
            Verb::Why if rest.is_empty() => views::why(timeline),
            Verb::Why => why_this_value(&self.debugger, rest)?,
            Verb::Break if rest.is_empty() => views::traps(&self.debugger),
            Verb::Break => format!("{}: break {rest}", self.breakpoint(rest)?),
            Verb::Watch => format!("{}: watch {rest}", self.debugger.add_watch(rest)?),
            Verb::Delete => self.delete(rest)?,
            Verb::Origin => self.origin(rest)?,
            Verb::Move(movement) => {
                let stop = self.travel(movement, if rest.is_empty() { 1 } else { number(rest)? });
                views::stopped(
                    &self.debugger,
                    &stop,
                    matches!(movement, Movement::Stepi | Movement::Backi | Movement::Goto),
                )
            }
        }))
    }

    fn travel(&mut self, movement: Movement, count: u64) -> Stop {
        let Self { debugger, console, .. } = self;
        let here = debugger.timeline.position();
        match movement {
            Movement::Step => (0..count)
                .map(|_| debugger.step(console))
                .find(|stop| *stop != Stop::Arrived)
                .unwrap_or(Stop::Arrived),
            Movement::Back => debugger.back(count),
            Movement::Stepi => debugger.go_to(here.saturating_add(count), console),
            Movement::Backi => debugger.go_to(here.saturating_sub(count), console),
            Movement::Next => debugger.next(console),
            Movement::Continue => debugger.resume(console),
            Movement::ReverseContinue => debugger.reverse_continue(),
            Movement::Goto => debugger.go_to(count, console),
        }
    }

    /// Sets one, and gives its number.
    fn breakpoint(&mut self, arguments: &str) -> Result<usize, String> {
        let (wanted, rest) = arguments.split_once(' ').unwrap_or((arguments, ""));
        let line = number(wanted)?.try_into().map_err(|_| format!("there is no line {wanted}"))?;
        let condition = match rest.trim().split_at_checked(2) {
            _ if rest.trim().is_empty() => None,
            Some((word, comparison)) if word.eq_ignore_ascii_case("if") => Some(comparison.trim()),
            _ => return Err("the form is: break LINE [if CONDITION]".to_owned()),
        };
        self.debugger.add_breakpoint(line, condition)
    }

    fn delete(&mut self, which: &str) -> Result<String, String> {
        if which.is_empty() {
            self.debugger.clear_traps();
            return Ok("deleted all".to_owned());
        }
        let slot = (number(which)? as usize)
            .checked_sub(1)
            .and_then(|index| self.debugger.traps.get_mut(index));
        let (_, words) = slot
            .and_then(Option::take)
            .ok_or_else(|| format!("there is no breakpoint or watch {which}"))?;
        Ok(format!("deleted {which}: {words}"))
    }

    fn origin(&mut self, name: &str) -> Result<String, String> {
        let again = self.origin_found == Some(self.debugger.timeline.position());
        let Some(stop) = self.debugger.origin(name, again)? else {
            return Ok(format!("no earlier step set {name}"));
        };
        if stop == Stop::Arrived {
            self.origin_found = Some(self.debugger.timeline.position());
        }
        Ok(views::stopped(&self.debugger, &stop, true))
    }
}

fn number(text: &str) -> Result<u64, String> {
    text.parse().map_err(|_| format!("`{text}` is not a whole number"))
}
