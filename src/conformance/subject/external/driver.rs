//! Running one program by an adapter, in a folder of its own.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, SystemTime};

use tempfile::TempDir;

use super::adapter::{Adapter, FILE, REPLIES, filled};
use super::command::{Named, Word, on_path, quoted, words};
use super::process::{self, Bounds, Finished};
use super::sieve::Sieve;
use crate::conformance::judge::{Observation, Sample, Trouble};
use crate::conformance::subject::Implementation;

const EXECUTABLE: &str = "{exe}";
/// A larger file has an empty one as its copy.
const LARGEST_COPY: u64 = 16 << 20;
/// What each copy has as the time of its last change, so that a write to it shows.
const UNTOUCHED: Duration = Duration::from_secs(1_000_000_000);

/// An adapter, ready to run.
#[derive(Debug)]
pub(crate) struct External {
    adapter: Adapter,
    run: Vec<Word>,
    build: Option<Vec<Word>>,
    /// The user's files that the commands get only copies of.
    copied: Vec<Named>,
    sieve: Sieve,
    timeout: Duration,
    pub interrupt: Arc<AtomicBool>,
}

impl External {
    /// `home` is the folder that the adapter's relative paths start from. Until
    /// [`find_outputs`](Self::find_outputs) has been called, every file that an argument names is copied.
    pub fn new(adapter: Adapter, home: &Path) -> Result<Self, String> {
        adapter.check_input()?;
        let run = words(&adapter.run, home)?;
        let build = adapter.build.as_deref().map(|build| words(build, home)).transpose()?;
        let arguments = build.iter().chain([&run]).flat_map(|words| &words[1..]);
        let mut copied: Vec<Named> = Vec::new();
        for file in arguments.filter_map(|word| word.file.as_ref()) {
            copied.extend((!copied.contains(file)).then(|| file.clone()));
        }
        let (sieve, timeout) = (Sieve::new(&adapter)?, adapter.time_limit()?);
        Ok(Self { adapter, run, build, copied, sieve, timeout, interrupt: Arc::default() })
    }

    pub(super) fn adapter(&self) -> &Adapter {
        &self.adapter
    }

    pub(super) fn sieve(&self) -> &Sieve {
        &self.sieve
    }

    /// Changes any key but the commands.
    pub(super) fn change(&mut self, change: impl FnOnce(&mut Adapter)) -> io::Result<()> {
        change(&mut self.adapter);
        self.sieve = Sieve::new(&self.adapter).map_err(io::Error::other)?;
        self.timeout = self.adapter.time_limit().map_err(io::Error::other)?;
        Ok(())
    }

    /// Whether a command has a place for the program's file.
    pub(super) fn names_the_file(&self) -> bool {
        self.build.is_some() || self.run.iter().any(|word| word.text.contains(FILE))
    }

    /// The adapter, with commands that mean the same wherever its file is kept.
    pub(super) fn standing_alone(&self) -> Adapter {
        let joined = |words: &[Word]| {
            let words: Vec<String> =
                words.iter().map(|word| quoted(&word.spelled(&self.copied))).collect();
            words.join(" ")
        };
        let file = if self.names_the_file() || self.adapter.is_typed() { "" } else { " {}" };
        Adapter {
            run: joined(&self.run) + file,
            build: self.build.as_deref().map(joined),
            ..self.adapter.clone()
        }
    }

    /// Finds out which of the files that the commands name they write to, by trying them on copies.
    /// Those stay copies. Each of the others is given by its full path from then on, since a
    /// script may need the files beside it; so they are taken from the left, one at a time.
    pub fn find_outputs(&mut self) -> io::Result<()> {
        let mut outputs = 0;
        while let Some(file) = self.copied.get(outputs) {
            let mut is_written = false;
            for statement in ["PRINT \"A\"", "PRINT )", "RETURN"] {
                let folder = self.folder()?;
                let ran = self.run_in(
                    folder.path(),
                    &Sample::new(format!("10 {statement}\n20 END\n"), &[""; 0]),
                    self.timeout,
                );
                is_written |= is_changed(file, folder.path());
                match ran {
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => return Err(error),
                    Ok(finished) if finished.trouble.is_none() && !is_written => {}
                    _ => break,
                }
            }
            match is_written {
                true => outputs += 1,
                false => drop(self.copied.remove(outputs)),
            }
        }
        Ok(())
    }

    /// A new folder for a run, with the copies in it.
    fn folder(&self) -> io::Result<TempDir> {
        let folder = tempfile::Builder::new().prefix("vdl-basic-").tempdir()?;
        for Named { full, inside } in &self.copied {
            let copy = folder.path().join(inside);
            if full.is_dir() {
                fs::create_dir_all(copy)?;
                continue;
            }
            copy.parent().map_or(Ok(()), fs::create_dir_all)?;
            let is_small = full.metadata().is_ok_and(|it| it.len() <= LARGEST_COPY);
            if !is_small || fs::copy(full, &copy).is_err() {
                File::create(&copy)?;
            }
            File::open(&copy)?.set_modified(SystemTime::UNIX_EPOCH + UNTOUCHED).ok();
        }
        Ok(folder)
    }

    fn source(&self, folder: &Path) -> PathBuf {
        folder.join(format!("program.{}", self.adapter.extension.trim_start_matches('.')))
    }

    /// All that comes of a run, as bytes.
    pub(super) fn run_raw(&self, sample: &Sample) -> io::Result<Finished> {
        self.run_in(self.folder()?.path(), sample, self.timeout)
    }

    fn run_in(&self, folder: &Path, sample: &Sample, limit: Duration) -> io::Result<Finished> {
        let (source, executable) = (self.source(folder), folder.join("program.exe"));
        fs::write(&source, sample.program.replace('\n', &self.adapter.line_end))?;
        let (source, executable_name) = (source.to_string_lossy(), executable.to_string_lossy());
        let command = |words: &[Word]| {
            let mut words = words.iter().map(|word| match word.file {
                Some(_) => word.spelled(&self.copied),
                None => filled(&word.text, &[(FILE, &source), (EXECUTABLE, &executable_name)]),
            });
            let name = words.next().unwrap_or_default();
            // The adapter may give the command another PATH, so it is looked up in ours.
            let mut command = Command::new(on_path(&name).unwrap_or(name.into()));
            command.args(words).current_dir(folder).envs(&self.adapter.env);
            command
        };
        let bounds =
            Bounds { time: limit, output: self.adapter.max_output, interrupt: &self.interrupt };

        let mut built = Finished::default();
        if let Some(build) = &self.build {
            built = process::run(command(build), "", false, &bounds)?;
            built.messages = [std::mem::take(&mut built.output), built.messages].concat();
            if !built.succeeded || (self.run[0].text == EXECUTABLE && !executable.exists()) {
                return Ok(Finished {
                    trouble: built.trouble.clone().or(Some(Trouble::NotBuilt)),
                    ..built
                });
            }
        }
        let mut run = command(&self.run);
        if !self.names_the_file() && !self.adapter.is_typed() {
            run.arg(&*source);
        }
        if self.adapter.terminal && !self.adapter.env.contains_key("TERM") {
            run.env("TERM", "dumb");
        }
        let ran = process::run(
            run,
            &self.adapter.input_for(sample, &source),
            self.adapter.terminal,
            &bounds,
        )?;
        Ok(Finished {
            messages: [built.messages, ran.messages].concat(),
            time: ran.time.max(built.time),
            ..ran
        })
    }

    pub(super) fn sift(&self, sample: &Sample, ran: &Finished) -> Observation {
        let seen = self.sieve.sift(&sample.program, &ran.output, Some(&ran.messages));
        Observation { trouble: ran.trouble.clone().or(seen.trouble), ..seen }
    }
}

/// Whether the copy of a file has been written to, or that of a folder has had something put in it.
fn is_changed(file: &Named, folder: &Path) -> bool {
    let copy = folder.join(&file.inside);
    match file.full.is_dir() {
        // The folder of the run itself has the program in it.
        true => fs::read_dir(&copy).map_or(true, |entries| {
            entries.count() > usize::from(file.inside.as_os_str().is_empty())
        }),
        false => !copy
            .metadata()
            .and_then(|it| it.modified())
            .is_ok_and(|time| time == SystemTime::UNIX_EPOCH + UNTOUCHED),
    }
}

impl Implementation for External {
    fn run(&self, sample: &Sample) -> io::Result<Observation> {
        self.run_within(sample, self.timeout)
    }

    fn run_within(&self, sample: &Sample, limit: Duration) -> io::Result<Observation> {
        if !sample.replies.is_empty() && !self.adapter.input.contains(REPLIES) {
            return Ok(Observation {
                trouble: Some(Trouble::NoReplies),
                ..Observation::new("", "")
            });
        }
        Ok(self.sift(sample, &self.run_in(self.folder()?.path(), sample, limit.min(self.timeout))?))
    }

    fn let_time_pass(&self) {
        std::thread::sleep(Duration::from_millis(1100));
    }
}
