//! Running one program by an adapter, in a folder of its own.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError, RwLock};
use std::time::Duration;

use super::adapter::{Adapter, Build, FILE, REPLIES, Typing, filled};
use super::command::{Named, Word, on_path, quoted, words};
use super::conversation::{Conversation, Transcript};
use super::folder::{is_changed, new_folder, without_folder};
use super::introduction::learn_prompts;
use super::pattern::with_whole_echoes;
use super::process::{Bounds, Finished, Process};
use super::prompts::Prompts;
use super::sieve::Sieve;
use crate::conformance::judge::{Observation, Sample, Trouble};
use crate::conformance::subject::Implementation;

const EXECUTABLE: &str = "{exe}";
/// The file that it stands for.
const BUILT: &str = "program.exe";
/// A run that has hung gets this many times the time limit for its second try.
const LONGER: u32 = 3;

/// When the lines of standard input are typed.
#[derive(Clone, Copy)]
enum Pace<'a> {
    Ahead,
    /// Each when the implementation is waiting for it, as these prompts help to tell.
    InTurn(&'a Prompts),
}

/// An adapter, ready to run.
#[derive(Debug)]
pub(crate) struct External {
    adapter: Adapter,
    run: Vec<Word>,
    build: Vec<Vec<Word>>,
    /// The user's files that the commands get only copies of.
    copied: Vec<Named>,
    sieve: Sieve,
    timeout: Duration,
    /// They are learnt when they are first needed.
    prompts: Mutex<Option<Arc<Prompts>>>,
    /// Whether a run has hung when typed ahead, and has ended when typed in turn.
    has_lost_input: AtomicBool,
    /// Runs share this, except for one that is to have the machine to itself.
    machine: RwLock<()>,
    pub interrupt: Arc<AtomicBool>,
}

impl External {
    /// `home` is the folder that the adapter's relative paths start from. Until
    /// [`find_outputs`](Self::find_outputs) has been called, every file that an argument names is copied.
    pub fn new(adapter: Adapter, home: &Path) -> Result<Self, String> {
        adapter.check_input()?;
        let run = words(&adapter.run, home)?;
        let build = adapter.build.iter().flat_map(Build::commands).map(|it| words(it, home));
        let build = build.collect::<Result<Vec<_>, _>>()?;
        let arguments = build.iter().chain([&run]).flat_map(|words| &words[1..]);
        let mut copied: Vec<Named> = Vec::new();
        for file in arguments.filter_map(|word| word.file.as_ref()) {
            copied.extend((!copied.contains(file)).then(|| file.clone()));
        }
        let (sieve, timeout) = (Sieve::new(&adapter)?, adapter.time_limit()?);
        let (prompts, has_lost_input, machine, interrupt) = Default::default();
        Ok(Self {
            adapter,
            run,
            build,
            copied,
            sieve,
            timeout,
            prompts,
            has_lost_input,
            machine,
            interrupt,
        })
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
        self.prompts = Mutex::default();
        Ok(())
    }

    /// Whether a command has a place for the program's file.
    pub(super) fn names_the_file(&self) -> bool {
        !self.build.is_empty() || self.run.iter().any(|word| word.text.contains(FILE))
    }

    /// The adapter, with commands that mean the same wherever its file is kept.
    pub(super) fn standing_alone(&self) -> Adapter {
        let joined = |words: &[Word]| {
            let words: Vec<String> =
                words.iter().map(|word| quoted(&word.spelled(&self.copied))).collect();
            words.join(" ")
        };
        let file = if self.names_the_file() || self.adapter.is_typed() { "" } else { " {}" };
        let build = match &self.build[..] {
            [] => None,
            [one] => Some(Build::One(joined(one))),
            several => Some(Build::Several(several.iter().map(|words| joined(words)).collect())),
        };
        Adapter { run: joined(&self.run) + file, build, ..self.adapter.clone() }
    }

    /// Finds out which of the files that the commands name they write to, by trying them on copies.
    /// Those stay copies. Each of the others is given by its full path from then on, since a
    /// script may need the files beside it; so they are taken from the left, one at a time.
    pub fn find_outputs(&mut self) -> io::Result<()> {
        let mut outputs = 0;
        while let Some(file) = self.copied.get(outputs) {
            let mut is_written = false;
            for statement in ["PRINT \"A\"", "PRINT )", "RETURN"] {
                let folder = new_folder(&self.copied)?;
                let ran = self.run_in(
                    folder.path(),
                    &Sample::new(format!("10 {statement}\n20 END\n"), &[""; 0]),
                    self.timeout,
                    Pace::Ahead,
                );
                is_written |= is_changed(file, folder.path());
                match ran {
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => return Err(error),
                    Ok(Transcript { ran, .. }) if ran.trouble.is_none() && !is_written => {}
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

    fn source(&self, folder: &Path) -> PathBuf {
        folder.join(format!("program.{}", self.adapter.extension.trim_start_matches('.')))
    }

    /// All that comes of a run in which every line is typed, whatever the prompts say.
    pub(super) fn run_raw(
        &self,
        sample: &Sample,
        types_ahead: bool,
        limit: Duration,
    ) -> io::Result<Transcript> {
        let pace = if types_ahead { Pace::Ahead } else { Pace::InTurn(&Prompts::default()) };
        self.run_in(new_folder(&self.copied)?.path(), sample, limit.min(self.timeout), pace)
    }

    fn command(&self, words: &[Word], folder: &Path) -> Command {
        let (source, executable) = (self.source(folder), folder.join(BUILT));
        let places =
            [(FILE, &*source.to_string_lossy()), (EXECUTABLE, &*executable.to_string_lossy())];
        let mut words = words.iter().map(|word| match word.file {
            Some(_) => word.spelled(&self.copied),
            None => filled(&word.text, &places),
        });
        let name = words.next().unwrap_or_default();
        // The adapter may give the command another PATH, so it is looked up in ours.
        let mut command = Command::new(on_path(&name).unwrap_or(name.into()));
        command.args(words).current_dir(folder).envs(&self.adapter.env);
        command
    }

    /// Runs the commands of `build` until one fails. All that they write counts as messages.
    fn build_in(&self, folder: &Path, bounds: Bounds<'_>) -> io::Result<Finished> {
        let mut all = Finished::default();
        for (words, is_last) in self.build.iter().zip((0..self.build.len()).rev().map(|n| n == 0)) {
            let step = Process::start(self.command(words, folder), false, bounds)?.run_on("")?;
            let is_missing =
                is_last && self.run[0].text == EXECUTABLE && !folder.join(BUILT).exists();
            let has_failed = !step.succeeded() || is_missing;
            all.messages.extend(step.output.into_iter().chain(step.messages));
            (all.status, all.time) = (step.status, all.time.max(step.time));
            if has_failed {
                all.trouble = step.trouble.or(Some(Trouble::NotBuilt));
                break;
            }
        }
        Ok(all)
    }

    fn run_in(
        &self,
        folder: &Path,
        sample: &Sample,
        limit: Duration,
        pace: Pace<'_>,
    ) -> io::Result<Transcript> {
        let source = self.source(folder);
        fs::write(&source, sample.program.replace('\n', &self.adapter.line_end))?;
        let bounds =
            Bounds { time: limit, output: self.adapter.max_output, interrupt: &self.interrupt };
        let built = self.build_in(folder, bounds)?;
        if built.trouble.is_some() {
            return Ok(built.into());
        }
        let mut run = self.command(&self.run, folder);
        if !self.names_the_file() && !self.adapter.is_typed() {
            run.arg(&source);
        }
        if self.adapter.terminal && !self.adapter.env.contains_key("TERM") {
            run.env("TERM", "dumb");
        }
        let process = Process::start(run, self.adapter.terminal, bounds)?;
        let typing = self.adapter.typing_for(sample, &source.to_string_lossy());
        let mut transcript = match pace {
            Pace::Ahead => process.run_on(&typing.all())?.into(),
            Pace::InTurn(prompts) => {
                Conversation::new(process, prompts, &self.sieve).hold(&typing)?
            }
        };
        transcript.ran.messages.splice(..0, built.messages);
        transcript.ran.time = transcript.ran.time.max(built.time);
        Ok(transcript)
    }

    pub(super) fn sift(&self, sample: &Sample, ran: &Finished) -> Observation {
        let seen = self.sieve.sift(&sample.program, &ran.output, Some(&ran.messages));
        Observation { trouble: ran.trouble.clone().or(seen.trouble), status: ran.status, ..seen }
    }

    fn prompts(&self) -> io::Result<Arc<Prompts>> {
        let mut known = self.prompts.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(prompts) = &*known {
            return Ok(prompts.clone());
        }
        let prompts = learn_prompts(&self.sieve, |sample, so_far| {
            self.run_in(
                new_folder(&self.copied)?.path(),
                sample,
                self.timeout,
                Pace::InTurn(so_far),
            )
        })?;
        Ok(known.insert(Arc::new(prompts)).clone())
    }

    fn may_type_ahead(&self) -> bool {
        self.adapter.type_ahead && !self.has_lost_input.load(Ordering::Relaxed)
    }

    /// Whether a line that is typed ahead could be lost, or be taken for what it is not.
    fn needs_turns(&self, typing: &Typing) -> io::Result<bool> {
        if !self.may_type_ahead() && !typing.all().is_empty() {
            return Ok(true);
        } else if !self.takes_replies() || !(typing.has_input || typing.has_randomize) {
            return Ok(false);
        }
        let prompts = self.prompts()?;
        let takes_commands = prompts.has_console || !typing.after.is_empty();
        Ok((typing.has_randomize && prompts.seed_question.is_some())
            || (typing.has_input && takes_commands && !prompts.are_hidden))
    }

    pub(super) fn takes_replies(&self) -> bool {
        self.adapter.input.contains(REPLIES)
    }

    /// What is seen of a run, and how long it took.
    fn observe(
        &self,
        sample: &Sample,
        limit: Duration,
        in_turn: bool,
    ) -> io::Result<(Observation, Duration)> {
        let (folder, prompts) =
            (new_folder(&self.copied)?, in_turn.then(|| self.prompts()).transpose()?);
        let pace = prompts.as_deref().map_or(Pace::Ahead, Pace::InTurn);
        let Transcript { ran, seeds, .. } = self.run_in(folder.path(), sample, limit, pace)?;
        let mut seen = self.sift(sample, &ran);
        let questions = prompts.iter().flat_map(|it| &it.seed_question).flatten();
        let mut questions = questions.filter(|_| !seeds.is_empty());
        for text in [&mut seen.output].into_iter().chain(&mut seen.messages) {
            if let Some(Some(question)) = questions.next() {
                *text = question
                    .replacen(&with_whole_echoes(text, &seeds), seeds.len(), "")
                    .into_owned();
            }
            *text = without_folder(text, folder.path());
        }
        Ok((Observation { seeds, ..seen }, ran.time))
    }
}

impl Implementation for External {
    fn run(&self, sample: &Sample) -> io::Result<Observation> {
        self.run_within(sample, self.timeout)
    }

    fn run_within(&self, sample: &Sample, limit: Duration) -> io::Result<Observation> {
        if !sample.replies.is_empty() && !self.takes_replies() {
            return Ok(Observation {
                trouble: Some(Trouble::NoReplies),
                ..Observation::new("", "")
            });
        }
        let _shared = self.machine.read().unwrap_or_else(PoisonError::into_inner);
        let in_turn = self.needs_turns(&self.adapter.typing_for(sample, ""))?;
        Ok(self.observe(sample, limit.min(self.timeout), in_turn)?.0)
    }

    fn run_patiently(&self, sample: &Sample) -> io::Result<Observation> {
        let _alone = self.machine.write().unwrap_or_else(PoisonError::into_inner);
        let typing = self.adapter.typing_for(sample, "");
        let (seen, time) =
            self.observe(sample, self.timeout.saturating_mul(LONGER), self.takes_replies())?;
        let may_have_lost_input =
            self.adapter.type_ahead && self.takes_replies() && !typing.all().is_empty();
        if may_have_lost_input && !seen.is_cut_short() && time <= self.timeout {
            self.has_lost_input.store(true, Ordering::Relaxed);
        }
        let needed_patience =
            may_have_lost_input || time > self.timeout || seen.trouble == Some(Trouble::Waiting);
        Ok(Observation { needed_patience, ..seen })
    }

    fn time_limit(&self) -> Option<Duration> {
        Some(self.timeout)
    }

    fn let_time_pass(&self) {
        std::thread::sleep(Duration::from_millis(1100));
    }
}
