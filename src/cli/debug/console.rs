//! Where the debugger's commands and replies come from, and where its words go.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Context, Editor, Helper};

use super::commands::COMMANDS;
use crate::cli::diagnostics::printable;
use crate::cli::exit::{Failure, Outcome};
use crate::cli::options::Options;
use crate::cli::replies::{Answers, InputOption};
use crate::interpreter::Environment;
use crate::machine::State;
use crate::standard::Diagnostic;
use crate::trace::debugger::Host;

const PROMPT: &str = "(vdl) ";

pub struct Console {
    /// The line editor, at a terminal.
    editor: Option<Editor<Words, DefaultHistory>>,
    /// Standard input, for when there is no terminal.
    pipe: Answers,
    /// The file of replies, if one was given.
    replies: Option<Answers>,
    out: BufWriter<Stdout>,
    /// What the program has printed since its last line end.
    partial_line: String,
    failure: Option<io::Error>,
}

/// Completes commands, and then the program's variables and line numbers.
struct Words(Vec<String>);

impl Completer for Words {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let start = line[..at].trim_end_matches(|each: char| !each.is_whitespace()).len();
        let typed = line[start..at].to_ascii_uppercase();
        let words = match line[..start].trim() {
            "" => COMMANDS.iter().map(|each| format!("{} ", each.name)).collect(),
            _ => self.0.clone(),
        };
        Ok((
            start,
            words
                .into_iter()
                .filter(|word| word.to_ascii_uppercase().starts_with(&typed))
                .collect(),
        ))
    }
}

impl rustyline::hint::Hinter for Words {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Words {}
impl rustyline::validate::Validator for Words {}
impl Helper for Words {}

fn no_terminal(error: ReadlineError) -> Failure {
    Failure::Usage(format!("cannot use the terminal: {error}"))
}

impl Console {
    pub fn new(start: &State, input: &InputOption, options: &Options) -> Outcome<Self> {
        let mut editor = None;
        if io::stdin().is_terminal() {
            let text = start.text();
            let words = (text.simples.iter().map(|simple| simple.name.clone()))
                .chain(text.string_variables.iter().cloned())
                .chain(text.arrays.iter().map(|array| format!("{}(", array.name)))
                .chain(text.lines.iter().map(|line| line.number.to_string()));
            let config = Config::builder()
                .auto_add_history(true)
                .completion_type(CompletionType::List)
                .build();
            editor
                .insert(Editor::with_config(config).map_err(no_terminal)?)
                .set_helper(Some(Words(words.collect())));
        }
        Ok(Self {
            editor,
            pipe: InputOption { input: None }.answers(options)?,
            replies: input.input.as_ref().map(|_| input.answers(options)).transpose()?,
            out: BufWriter::new(io::stdout()),
            partial_line: String::new(),
            failure: None,
        })
    }

    pub fn is_terminal(&self) -> bool {
        self.editor.is_some()
    }

    /// The next command, or `None` at the end of the input.
    pub fn command(&mut self) -> Outcome<Option<String>> {
        loop {
            match self.read(PROMPT) {
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Eof) => return self.pipe.check().map(|()| None),
                line => return line.map(Some).map_err(no_terminal),
            }
        }
    }

    /// Reads a line. One from a pipe is shown as if it had been typed.
    fn read(&mut self, prompt: &str) -> rustyline::Result<String> {
        self.out.flush()?;
        if let Some(editor) = &mut self.editor {
            return editor.readline(prompt);
        }
        let line = self.pipe.reply().ok_or(ReadlineError::Eof)?;
        self.write(&format!("{prompt}{line}\n"));
        Ok(line)
    }

    /// Says something on lines of its own.
    pub fn say(&mut self, text: &str) -> Outcome<()> {
        self.finish_line();
        text.lines().for_each(|line| self.write(&format!("{line}\n")));
        self.replies.as_mut().map_or(Ok(()), Answers::check)?;
        Ok(self.failure.take().map_or_else(|| self.out.flush(), Err)?)
    }

    fn finish_line(&mut self) {
        if !self.partial_line.is_empty() {
            let line = std::mem::take(&mut self.partial_line);
            self.write(&(line + "\n"));
        }
    }

    fn write(&mut self, text: &str) {
        if let Err(error) = self.out.write_all(printable(text).as_bytes()) {
            self.failure = Some(error);
        }
    }
}

impl Environment for Console {
    fn reply(&mut self) -> Option<String> {
        if let Some(replies) = &mut self.replies {
            return replies.reply();
        }
        let prompt = printable(&std::mem::take(&mut self.partial_line));
        self.read(&prompt).ok()
    }

    fn seed(&mut self) -> u64 {
        self.pipe.seed()
    }
}

impl Host for Console {
    fn printed(&mut self, output: &str, _: u64) {
        self.partial_line += output;
        if let Some(end) = output.contains('\n').then(|| self.partial_line.rfind('\n')).flatten() {
            let lines: String = self.partial_line.drain(..=end).collect();
            self.write(&lines);
            if self.is_terminal() {
                self.out.flush().unwrap_or_default();
            }
        }
    }

    fn raised(&mut self, exception: &Diagnostic, _: u64) {
        self.finish_line();
        self.write(&format!("{exception}\n"));
    }
}
