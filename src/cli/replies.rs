//! Answers to the machine's requests: replies from a file, a pipe or a terminal, and seeds.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};
use std::path::{Path, PathBuf};

use clap::Args;

use super::exit::Outcome;
use super::files;
use super::options::Options;
use crate::analyser::decode;
use crate::machine::{Request, State, Status};
use crate::standard::Limit;

#[derive(Clone, Debug, Args)]
pub struct InputOption {
    /// Take the replies to INPUT from this file, one on each line
    #[arg(long, value_name = "FILE")]
    pub input: Option<PathBuf>,
}

impl InputOption {
    /// All the replies at once. Without `--input` there are none.
    pub fn lines(&self) -> Outcome<Vec<String>> {
        self.input.as_deref().map_or(Ok(Vec::new()), files::lines)
    }

    /// Replies as they are needed, from standard input if there is no `--input`.
    pub fn answers(&self, options: &Options) -> Outcome<Answers> {
        let path = self.input.clone().unwrap_or_else(|| "-".into());
        Ok(Answers {
            reader: files::open(&path)?,
            path,
            ready: VecDeque::new(),
            after_return: false,
            seed: options.seed_or_random()?,
        })
    }
}

pub struct Answers {
    path: PathBuf,
    reader: Box<dyn BufRead>,
    /// Lines that have been read and not yet asked for.
    ready: VecDeque<String>,
    /// Whether the last line ended in CR, so that an LF may still belong to it.
    after_return: bool,
    /// The seed for the next RANDOMIZE.
    pub seed: u64,
}

impl Answers {
    /// Answers the machine's request, if it is waiting.
    pub fn answer(&mut self, state: State) -> Outcome<State> {
        Ok(match state.status() {
            Status::Waiting(Request::Reply) => state.reply(self.line()?.as_deref()),
            Status::Waiting(Request::Seed) => state.seed(self.next_seed()),
            Status::Running | Status::Ended(_) => state,
        })
    }

    pub fn next_seed(&mut self) -> u64 {
        let seed = self.seed;
        self.seed = seed.wrapping_add(1);
        seed
    }

    /// The next reply. It never waits for more than that one line, except in UTF-16.
    pub fn line(&mut self) -> Outcome<Option<String>> {
        if self.ready.is_empty() {
            let bytes = self.raw_line();
            let path: &Path = &self.path;
            let bytes = bytes.map_err(|error| files::unreadable(path, error))?;
            let text = decode(&bytes).map_err(|cause| files::unreadable(path, cause))?.text;
            self.ready.extend(text.lines().map(str::to_owned));
        }
        Ok(self.ready.pop_front())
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
