//! How to run another implementation, and how to find the program's output in what it writes.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use regex_lite::Regex;
use serde::Deserialize;

use super::process::{self, Bounds, Finished};
use crate::analyser::decode;
use crate::conformance::judge::{Observation, Sample, Trouble};
use crate::conformance::target::Implementation;

/// An adapter file. `docs/conformance.md` describes the keys.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Adapter {
    pub name: Option<String>,
    pub run: String,
    build: Option<String>,
    extension: String,
    line_end: String,
    after_replies: String,
    skip_lines: usize,
    ignore: Vec<String>,
    messages: Vec<String>,
    env: BTreeMap<String, String>,
    /// In seconds.
    pub timeout: f64,
    /// In bytes.
    pub max_output: u64,
}

impl Default for Adapter {
    fn default() -> Self {
        Self {
            name: None,
            run: String::new(),
            build: None,
            extension: "bas".to_owned(),
            line_end: "\n".to_owned(),
            after_replies: String::new(),
            skip_lines: 0,
            ignore: Vec::new(),
            messages: Vec::new(),
            env: BTreeMap::new(),
            timeout: 5.0,
            max_output: 4 << 20,
        }
    }
}

impl Adapter {
    pub fn of_command(run: &str) -> Self {
        Self { run: run.to_owned(), ..Self::default() }
    }
}

/// An adapter, ready to run.
#[derive(Debug)]
pub(crate) struct External {
    adapter: Adapter,
    run: Vec<String>,
    build: Option<Vec<String>>,
    ignore: Vec<Regex>,
    messages: Vec<Regex>,
    timeout: Duration,
    pub interrupt: Arc<AtomicBool>,
}

/// Splits a command into words. Runs happen in another folder, so a word that names a file from
/// `home`, or an option whose value does, gets its full path; and so does a program on PATH.
fn words(command: &str, home: &Path) -> Result<Vec<String>, String> {
    let words = shell_words::split(command)
        .map_err(|error| format!("cannot split `{command}` into words: {error}"))?;
    let full = |path: PathBuf| {
        std::path::absolute(path).ok().map(|path| path.to_string_lossy().into_owned())
    };
    let found = |word: &str| {
        Some(home.join(word))
            .filter(|path| path.is_file() || (word.contains('/') && path.exists()))
            .and_then(full)
    };
    let on_path = |word: &str| {
        std::env::split_paths(&std::env::var_os("PATH")?)
            .map(|folder| folder.join(word))
            .find(|path| path.is_file())
            .and_then(full)
    };
    let resolve = |(n, word): (usize, &String)| {
        let option = word
            .split_once('=')
            .and_then(|(name, value)| Some(format!("{name}={}", found(value)?)));
        let resolved = if n == 0 {
            on_path(word).filter(|_| !word.contains('/')).or(found(word))
        } else {
            found(word).or(option)
        };
        resolved.unwrap_or_else(|| word.replace("{dir}", &full(home.join(".")).unwrap_or_default()))
    };
    Some(words.iter().enumerate().map(resolve).collect::<Vec<_>>())
        .filter(|words| !words.is_empty())
        .ok_or("the command to run is empty".to_owned())
}

impl External {
    /// `home` is the folder that the adapter's relative paths start from.
    pub fn new(adapter: Adapter, home: &Path) -> Result<Self, String> {
        let patterns = |all: &[String]| {
            all.iter()
                .map(|each| {
                    Regex::new(each)
                        .map_err(|error| format!("the pattern `{each}` is not valid: {error}"))
                })
                .collect::<Result<Vec<_>, _>>()
        };
        let mut run = words(&adapter.run, home)?;
        if adapter.build.is_none() && !run.iter().any(|word| word.contains("{}")) {
            run.push("{}".to_owned());
        }
        Ok(Self {
            run,
            build: adapter.build.as_deref().map(|build| words(build, home)).transpose()?,
            ignore: patterns(&adapter.ignore)?,
            messages: patterns(&adapter.messages)?,
            timeout: Duration::try_from_secs_f64(adapter.timeout)
                .ok()
                .filter(|time| !time.is_zero())
                .ok_or("the time limit must be above zero")?,
            interrupt: Arc::default(),
            adapter,
        })
    }

    /// Takes the banner and the messages out of what was printed.
    pub fn sift(&self, printed: &str, mut messages: Option<String>) -> Observation {
        let mut output: String =
            printed.split_inclusive('\n').skip(self.adapter.skip_lines).collect();
        for pattern in &self.ignore {
            output = pattern.replace_all(&output, "").into_owned();
            messages = messages.map(|all| pattern.replace_all(&all, "").into_owned());
        }
        for pattern in &self.messages {
            messages
                .get_or_insert_default()
                .extend(pattern.find_iter(&output).flat_map(|found| [found.as_str(), "\n"]));
            output = pattern.replace_all(&output, "").into_owned();
        }
        Observation { output, messages, trouble: None }
    }

    fn execute(&self, words: &[String], input: &str, scratch: &Path) -> io::Result<Finished> {
        let (folder, source) = self.places(scratch);
        let fill = |word: &String| {
            word.replace("{}", &source.to_string_lossy())
                .replace("{exe}", &folder.join("program.exe").to_string_lossy())
        };
        let mut command = Command::new(fill(&words[0]));
        command.args(words[1..].iter().map(fill)).current_dir(&folder).envs(&self.adapter.env);
        process::run(
            command,
            input,
            scratch,
            &Bounds {
                time: self.timeout,
                output: self.adapter.max_output,
                interrupt: &self.interrupt,
            },
        )
    }

    /// The folder that a run works in, and the program's file there.
    fn places(&self, scratch: &Path) -> (PathBuf, PathBuf) {
        let folder = scratch.join("work");
        let source =
            folder.join(format!("program.{}", self.adapter.extension.trim_start_matches('.')));
        (folder, source)
    }
}

impl Implementation for External {
    fn run(&self, sample: &Sample) -> io::Result<Observation> {
        let scratch = tempfile::Builder::new().prefix("vdl-basic-").tempdir()?;
        let (folder, source) = self.places(scratch.path());
        std::fs::create_dir(folder)?;
        std::fs::write(source, sample.program.replace('\n', &self.adapter.line_end))?;

        let mut messages = String::new();
        if let Some(build) = &self.build {
            let built = self.execute(build, "", scratch.path())?;
            let is_missing =
                self.run[0] == "{exe}" && !scratch.path().join("work/program.exe").exists();
            messages =
                String::from_utf8_lossy(&[built.output, built.messages].concat()).into_owned();
            if !built.succeeded || is_missing {
                return Ok(Observation {
                    trouble: built.trouble,
                    ..Observation::new("", messages)
                });
            }
        }
        let replies: String = sample
            .replies
            .iter()
            .flat_map(|reply| [reply, self.adapter.line_end.as_str()])
            .collect();
        let ran =
            self.execute(&self.run, &(replies + &self.adapter.after_replies), scratch.path())?;
        messages += &String::from_utf8_lossy(&ran.messages);
        // A carriage return that opens a line only sends the carriage where it is already.
        let bytes = ran.output.strip_prefix(b"\r").unwrap_or(&ran.output);
        let bytes: Vec<u8> = bytes
            .iter()
            .enumerate()
            .filter(|(at, byte)| **byte != b'\r' || *at == 0 || bytes[at - 1] != b'\n')
            .map(|(_, byte)| *byte)
            .collect();
        let text =
            decode(&bytes).ok().filter(|decoded| !decoded.guessed).map(|decoded| decoded.text);
        let trouble = ran.trouble.or(text.is_none().then_some(Trouble::NotText));
        let printed = text.unwrap_or_else(|| String::from_utf8_lossy(&bytes).into_owned());
        Ok(Observation { trouble, ..self.sift(&printed, Some(messages)) })
    }

    fn let_time_pass(&self) {
        std::thread::sleep(Duration::from_millis(1100));
    }
}
