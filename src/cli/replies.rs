//! Answers to the machine's requests: replies from a file, a pipe or a terminal, and seeds.

use std::io::{self, BufRead, IsTerminal, Read};
use std::path::PathBuf;

use clap::Args;

use super::exit::{Failure, Outcome};
use super::files;
use super::options::Options;
use crate::analyser::decode;
use crate::interpreter::{Environment, Script};
use crate::standard::Limit;
use crate::syntax::{Program, Statement};

/// How many bytes of replies are read ahead, where they must be known before the run.
const READ_AHEAD: usize = 1 << 20;

#[derive(Clone, Debug, Args)]
pub struct InputOption {
    /// Take the replies to INPUT from this file, one on each line
    #[arg(long, value_name = "FILE")]
    pub input: Option<PathBuf>,
}

impl InputOption {
    /// Replies as they are needed, from standard input if there is no `--input`.
    pub fn answers(&self, options: &Options) -> Outcome<Answers> {
        let path = self.input.clone().unwrap_or_else(|| "-".into());
        Ok(Answers {
            reader: files::open(&path)?,
            typed: files::is_standard_input(&path) && io::stdin().is_terminal(),
            path,
            ready: Script { seed: options.seed_or_random()?, ..Script::default() },
            after_return: false,
            prompt: None,
            failure: None,
        })
    }

    /// The same, for a command that does not show the program's own prompt.
    pub fn prompted_answers(&self, options: &Options) -> Outcome<Answers> {
        Ok(Answers { prompt: Some("reply to INPUT: "), ..self.answers(options)? })
    }
}

pub struct Answers {
    path: PathBuf,
    reader: Box<dyn BufRead>,
    /// Whether somebody types the replies.
    pub typed: bool,
    /// The lines that have been read and not yet asked for, and the next seed.
    pub ready: Script,
    /// Whether the last line ended in CR, so that an LF may still belong to it.
    after_return: bool,
    /// What to show a typist on standard error, when the program's own prompt is not on view.
    prompt: Option<&'static str>,
    failure: Option<Failure>,
}

impl Environment for Answers {
    fn reply(&mut self) -> Option<String> {
        if self.ready.replies.is_empty() {
            self.prompt.iter().filter(|_| self.typed).for_each(files::tell);
            self.failure = self.read_line().err();
        }
        self.ready.reply()
    }

    fn seed(&mut self) -> u64 {
        self.ready.seed()
    }
}

impl Answers {
    /// Fails if a reply could not be read.
    pub fn check(&mut self) -> Outcome<()> {
        self.failure.take().map_or(Ok(()), Err)
    }

    /// Reads the replies now, if the program has an INPUT and nobody has to type them.
    pub fn read_ahead(&mut self, program: &Program) -> Outcome<()> {
        let asks = program.0.lines.iter().any(|line| matches!(line.statement, Statement::Input(_)));
        let mut room = if asks && !self.typed { READ_AHEAD } else { 0 };
        while room > 0 {
            room = match self.read_line()? {
                0 => 0,
                length => room.saturating_sub(length),
            };
        }
        Ok(())
    }

    /// Reads one line, and gives its bytes' count. It waits for no more than that, except in UTF-16.
    fn read_line(&mut self) -> Outcome<usize> {
        let bytes = self.raw_line().map_err(|error| files::unreadable(&self.path, error))?;
        let text = decode(&bytes).map_err(|cause| files::unreadable(&self.path, cause))?.text;
        self.ready.replies.extend(text.lines().map(str::to_owned));
        Ok(bytes.len())
    }

    fn raw_line(&mut self) -> io::Result<Vec<u8>> {
        // Long enough to hold more characters than a reply may have, in any encoding.
        let longest = Limit::RowLength.most() as usize * 4 + 8;
        let mut line = Vec::new();
        while let Some(&byte) = self.reader.fill_buf()?.first().filter(|_| line.len() < longest) {
            self.reader.consume(1);
            if std::mem::replace(&mut self.after_return, byte == b'\r') && byte == b'\n' {
                continue;
            }
            line.push(byte);
            if line == [0xFF, 0xFE] || line == [0xFE, 0xFF] {
                self.reader.by_ref().take(Limit::SourceSize.most()).read_to_end(&mut line)?;
                break;
            }
            if byte == b'\n' || byte == b'\r' {
                break;
            }
        }
        Ok(line)
    }
}
