//! Typing to an implementation as a person would: each line when it is waiting for one.

use std::io;
use std::time::Duration;

use super::adapter::Typing;
use super::process::{Activity, End, Finished, Process};
use super::prompts::{Prompts, Request};
use super::sieve::Sieve;
use crate::conformance::judge::Trouble;

/// How long it has to be silent before it is taken to be waiting: after a prompt, without one, and
/// without one while it seems to be busy.
const AFTER_PROMPT: Duration = Duration::from_millis(20);
const WITHOUT_PROMPT: Duration = Duration::from_millis(250);
const WHILE_BUSY: Duration = Duration::from_secs(2);
/// How long it has for quitting, once its prompt has shown that the program is over.
const TO_QUIT: Duration = Duration::from_secs(2);
/// A prompt is looked for in this many bytes.
const LONGEST_PROMPT: usize = 4096;
/// If this many keys in a row do not set it going again, it is waiting for a line.
const MOST_IDLE_KEYS: usize = 5;
/// The greatest seed, which fits a word of 16 bits.
const GREATEST_SEED: u32 = 32_767;

/// A run, with what was said in it.
#[derive(Clone, Debug, Default)]
pub(super) struct Transcript {
    pub ran: Finished,
    /// Each time that it waited for a line, once the program had started.
    pub turns: Vec<Turn>,
    pub seeds: Vec<u32>,
}

#[derive(Clone, Debug)]
pub(super) struct Turn {
    /// The end of what it had written since the line before, as output and as messages.
    pub news: [String; 2],
    pub activity: Activity,
}

impl From<Finished> for Transcript {
    fn from(ran: Finished) -> Self {
        Self { ran, ..Self::default() }
    }
}

/// What a line is being waited for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    FirstCommand,
    /// A later line before the program starts, or after it is over.
    NextCommand,
    /// The program has started, and there are replies left or not.
    Running {
        has_replies: bool,
    },
}

/// What it is waiting for, once the program has started.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wish {
    Command,
    /// The program is over, and it has gone on to something else, such as editing a faulty line.
    SomethingAfterwards,
    Reply,
    Seed,
    /// It has asked for nothing. A console that looks for a key during a run does this on a pipe,
    /// where it cannot look without waiting.
    AnyKey,
    Unknown,
}

pub(super) struct Conversation<'a> {
    process: Process<'a>,
    listener: Listener<'a>,
    turns: Vec<Turn>,
    seeds: Vec<u32>,
}

/// Tells from what it writes and does whether it is our turn.
struct Listener<'a> {
    prompts: &'a Prompts,
    sieve: &'a Sieve,
    may_poll: bool,
    /// Whether it has stopped for a key in this run.
    takes_keys: bool,
    /// How much it had written when the last line was typed.
    answered: [usize; 2],
}

impl Listener<'_> {
    /// The end of what it has written since the last line was typed.
    fn news(&self, written: &[Vec<u8>; 2]) -> [String; 2] {
        [0, 1].map(|stream| {
            let from =
                written[stream].len().saturating_sub(LONGEST_PROMPT).max(self.answered[stream]);
            self.sieve.text_from(&written[stream], from)
        })
    }

    fn wish(&self, typing: &Typing, written: &[Vec<u8>; 2], activity: Activity) -> Wish {
        let (prompts, news) = (self.prompts, self.news(written));
        let can_only_be_seed =
            prompts.seed_question.is_some() && typing.has_randomize && !typing.has_input;
        let has_open_row = news.iter().any(|text| !text.is_empty() && !text.ends_with('\n'));
        let may_be_reply =
            (typing.has_input || typing.has_randomize) && (has_open_row || prompts.asks_silently);
        match prompts.request(&news) {
            Some(Request::Command) => Wish::Command,
            Some(Request::Reply) if !can_only_be_seed => Wish::Reply,
            Some(Request::Seed | Request::Reply) => Wish::Seed,
            None if can_only_be_seed && !prompts.has_console => Wish::Seed,
            None if !prompts.has(Request::Command) => Wish::Unknown,
            None if prompts.show_the_end(&news) => Wish::SomethingAfterwards,
            None if activity == Activity::Reading && !may_be_reply => Wish::AnyKey,
            None => Wish::Reply,
        }
    }

    /// How long it has to go on like this to be waiting for us; `None` if it is not.
    fn patience(
        &self,
        stage: Stage,
        written: &[Vec<u8>; 2],
        activity: Activity,
    ) -> Option<Duration> {
        let is_busy = matches!(activity, Activity::Computing | Activity::Asleep);
        if is_busy && !self.may_poll {
            return None;
        }
        let is_prompted =
            stage == Stage::NextCommand || self.prompts.request(&self.news(written)).is_some();
        let has_spoken = written.each_ref().map(Vec::len) != self.answered;
        let is_last_turn = stage == Stage::Running { has_replies: false };
        match activity {
            Activity::Reading if is_prompted || self.prompts.are_hidden || self.takes_keys => {
                Some(Duration::ZERO)
            }
            Activity::Reading => Some(WITHOUT_PROMPT),
            _ if is_prompted => Some(AFTER_PROMPT),
            // To take this turn would be to end the run, on no more than a guess.
            _ if is_last_turn && self.prompts.has(Request::Command) => None,
            Activity::Listening => Some(WITHOUT_PROMPT),
            _ if stage == Stage::FirstCommand => Some(WHILE_BUSY),
            _ => (has_spoken && self.prompts.known.is_empty()).then_some(WHILE_BUSY),
        }
    }
}

impl<'a> Conversation<'a> {
    pub fn new(process: Process<'a>, prompts: &'a Prompts, sieve: &'a Sieve) -> Self {
        let listener = Listener {
            prompts,
            sieve,
            may_poll: prompts.may_poll,
            takes_keys: false,
            answered: [0; 2],
        };
        Self { process, listener, turns: Vec::new(), seeds: Vec::new() }
    }

    pub fn hold(mut self, typing: &Typing) -> io::Result<Transcript> {
        let end = match self.start(typing)? {
            Some(end) => end,
            None => self.answer(typing)?,
        };
        let Self { process, turns, seeds, .. } = self;
        Ok(Transcript { ran: process.finish(end)?, turns, seeds })
    }

    fn wait(&mut self, stage: Stage) -> io::Result<Result<Activity, End>> {
        let listener = &self.listener;
        let turn = self
            .process
            .wait_for_turn(|written, doing| listener.patience(stage, written, doing))?;
        self.listener.may_poll &= !matches!(turn, Ok(Activity::Reading | Activity::Listening));
        Ok(turn)
    }

    fn type_in(&mut self, text: &str) {
        self.listener.answered = self.process.written().each_ref().map(Vec::len);
        self.process.type_in(text);
    }

    /// Types what comes before the program starts. Gives its end, if that comes first.
    fn start(&mut self, typing: &Typing) -> io::Result<Option<End>> {
        for (n, line) in typing.before.iter().enumerate() {
            if let Err(end) =
                self.wait(if n == 0 { Stage::FirstCommand } else { Stage::NextCommand })?
            {
                return Ok(Some(end));
            }
            self.type_in(line);
        }
        Ok(None)
    }

    /// Gives the running program what it asks for.
    fn answer(&mut self, typing: &Typing) -> io::Result<End> {
        let (mut replies, mut idle_keys) = (typing.replies.iter().peekable(), 0);
        loop {
            let (has_replies, began) = (replies.peek().is_some(), self.process.time());
            let activity = match self.wait(Stage::Running { has_replies })? {
                Ok(activity) => activity,
                Err(end) => return Ok(end),
            };
            let is_at_once = self.process.time().saturating_sub(began) < AFTER_PROMPT;
            idle_keys = if self.listener.takes_keys && is_at_once { idle_keys + 1 } else { 0 };
            let wish = self.listener.wish(typing, self.process.written(), activity);
            if wish != Wish::AnyKey {
                self.turns
                    .push(Turn { news: self.listener.news(self.process.written()), activity });
            }
            match wish {
                Wish::Command => return self.leave(typing, true),
                Wish::SomethingAfterwards => return Ok(End::Stopped(None)),
                Wish::Seed => {
                    let seed = getrandom::u32().map_err(io::Error::other)? % GREATEST_SEED + 1;
                    self.seeds.push(seed);
                    self.type_in(&format!("{seed}{}", typing.line_end));
                }
                Wish::AnyKey if idle_keys < MOST_IDLE_KEYS => {
                    self.listener.takes_keys = true;
                    self.type_in(" ");
                }
                Wish::Unknown if !has_replies => return self.leave(typing, false),
                Wish::Reply | Wish::AnyKey | Wish::Unknown => match replies.next() {
                    Some(reply) => self.type_in(reply),
                    None => return Ok(End::Stopped(Some(Trouble::Waiting))),
                },
            }
        }
    }

    /// Types what makes it quit. If the program is surely over, it is no fault not to quit.
    fn leave(&mut self, typing: &Typing, is_over: bool) -> io::Result<End> {
        if is_over {
            self.process.allow_only(TO_QUIT);
        }
        let mut end = None;
        for line in &typing.after {
            self.type_in(line);
            end = self.wait(Stage::NextCommand)?.err();
            if end.is_some() {
                break;
            }
        }
        let request = self.listener.prompts.request(&self.listener.news(self.process.written()));
        if is_over && !typing.after.is_empty() && request == Some(Request::Command) {
            // It has not understood, and is waiting for yet another command.
            self.process.allow_only(AFTER_PROMPT);
        }
        self.process.end_input();
        Ok(match end.map_or_else(|| self.process.wait_for_end(), Ok)? {
            End::Stopped(_) if is_over => End::Stopped(None),
            end => end,
        })
    }
}
