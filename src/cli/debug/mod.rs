//! `debug`: the prompt, and what each command does.

mod console;
mod views;

use std::path::PathBuf;
use std::sync::atomic::Ordering;

use clap::Args;

use super::exit::{Exit, Failure, Outcome};
use super::options::Options;
use super::replies::InputOption;
use super::{files, interrupt};
use crate::trace::debugger::{Debugger, Stop, Trap, Watched};
use crate::trace::question::Question;
use console::Console;

/// Each command's name, its short form, its arguments and what it does.
const COMMANDS: &[(&str, &str, &str, &str)] = &[
    ("step", "s", "[N]", "run one statement, or N"),
    ("back", "b", "[N]", "undo one statement, or N"),
    ("stepi", "si", "[N]", "run one instruction, or N"),
    ("backi", "bi", "[N]", "undo one instruction, or N"),
    ("next", "n", "", "run one statement, and any subroutine or function that it calls"),
    ("continue", "c", "", "run to a breakpoint, a watch, an exception or the end"),
    ("reverse-continue", "rc", "", "go back to the last breakpoint, watch or exception"),
    ("goto", "g", "STEP", "go to just after the instruction with this number"),
    ("origin", "o", "VAR", "go back to the step that last set a variable"),
    ("break", "br", "LINE [if CONDITION]", "stop before a line; alone, list the stops"),
    ("watch", "w", "VAR", "stop after a variable is set; A() is any element of A"),
    ("delete", "d", "[N]", "remove a breakpoint or a watch, or all of them"),
    ("print", "p", "EXPR", "show the value of an expression"),
    ("list", "l", "[LINE]", "show the program around this line, or another"),
    ("state", "st", "", "show the variables, the data pointer, the loops and the returns"),
    ("control", "ct", "", "show the control stack and the values that wait on it"),
    ("why", "y", "", "show the rules behind the last step and the next"),
    ("help", "h", "", "show this"),
    ("quit", "q", "", "leave"),
];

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
        let debugger = Debugger::new(start, &interrupted);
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
        let (word, rest) = line
            .split_once(char::is_whitespace)
            .map_or((&*line, ""), |(word, rest)| (word, rest.trim()));
        if word.is_empty() || word.starts_with('#') {
            return Ok(Some(String::new()));
        }
        let known = COMMANDS.iter().find(|(name, short, ..)| {
            word.eq_ignore_ascii_case(name) || word.eq_ignore_ascii_case(short)
        });
        let (name, _, arguments, _) =
            known.ok_or_else(|| format!("`{word}` is not a command; `help` lists them"))?;
        if arguments.is_empty() != rest.is_empty()
            && !arguments.starts_with('[')
            && *name != "break"
        {
            return Err(format!("the form is: {name} {arguments}"));
        }
        let timeline = &self.debugger.timeline;
        Ok(Some(match *name {
            "quit" => return Ok(None),
            "help" => views::help(COMMANDS),
            "print" => views::value(timeline.state(), rest)?,
            "list" => views::listing(
                &self.debugger,
                Some(rest).filter(|rest| !rest.is_empty()).map(number).transpose()?,
            ),
            "state" => views::state(timeline.state()),
            "control" => views::control(timeline.state()),
            "why" => views::why(timeline),
            "break" if rest.is_empty() => views::traps(&self.debugger),
            "break" | "watch" => self.set_trap(name, rest)?,
            "delete" => self.delete(rest)?,
            "origin" => self.origin(rest)?,
            movement => {
                let stop = self.travel(movement, if rest.is_empty() { 1 } else { number(rest)? });
                views::stopped(&self.debugger, &stop, movement.ends_with('i') || movement == "goto")
            }
        }))
    }

    fn travel(&mut self, movement: &str, count: u64) -> Stop {
        let Self { debugger, console, .. } = self;
        let here = debugger.timeline.position();
        match movement {
            "step" => (0..count)
                .map(|_| debugger.step(console))
                .find(|stop| *stop != Stop::Arrived)
                .unwrap_or(Stop::Arrived),
            "back" => debugger.back(count),
            "stepi" => debugger.go_to(here.saturating_add(count), console),
            "backi" => debugger.go_to(here.saturating_sub(count), console),
            "next" => debugger.next(console),
            "continue" => debugger.forward(console, true, |_, _| false),
            "reverse-continue" => debugger.reverse_continue(),
            _ => debugger.go_to(count, console),
        }
    }

    fn set_trap(&mut self, kind: &str, arguments: &str) -> Result<String, String> {
        let state = self.debugger.timeline.state();
        let trap = if kind == "watch" {
            Trap::Watch(Watched::named(arguments, state.text())?)
        } else {
            let (wanted, rest) = arguments.split_once(' ').unwrap_or((arguments, ""));
            let wanted = number(wanted)?;
            let line = state.text().lines.position(|line| u64::from(line.number) == wanted);
            let line = line.ok_or_else(|| format!("there is no line {wanted}"))?;
            let condition = match rest.trim().split_at_checked(2) {
                _ if rest.trim().is_empty() => None,
                Some((word, comparison)) if word.eq_ignore_ascii_case("if") => {
                    Some(Question::condition(state, comparison, state.text().lines[line].function)?)
                }
                _ => return Err("the form is: break LINE [if CONDITION]".to_owned()),
            };
            Trap::Break(line, condition)
        };
        self.debugger.traps.push(Some((trap, format!("{kind} {arguments}"))));
        Ok(format!("{}: {kind} {arguments}", self.debugger.traps.len()))
    }

    fn delete(&mut self, which: &str) -> Result<String, String> {
        if which.is_empty() {
            self.debugger.traps.clear();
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
        let watched = Watched::named(name, self.debugger.timeline.state().text())?;
        let again = self.origin_found == Some(self.debugger.timeline.position());
        if !self.debugger.origin(&watched, again) {
            return Ok(format!("no earlier step set {name}"));
        }
        self.origin_found = Some(self.debugger.timeline.position());
        Ok(views::stopped(&self.debugger, &Stop::Arrived, true))
    }
}

fn number(text: &str) -> Result<u64, String> {
    text.parse().map_err(|_| format!("`{text}` is not a whole number"))
}
