//! Finding out how an implementation asks for a command, a reply and a seed.

use std::io;

use regex_lite::Regex;

use super::conversation::{Transcript, Turn};
use super::marks::{FIRST, LAST, find_mark, marked, parts};
use super::pattern::even_if_broken;
use super::process::Activity;
use super::prompts::{Prompt, Prompts, Request};
use super::sieve::Sieve;
use crate::conformance::judge::Sample;

/// An experiment that fails is tried this often, since the failure may be chance.
const TRIES: usize = 3;

/// A run that got as far as its last mark.
struct Heard<'a> {
    sample: Sample,
    transcript: Transcript,
    sieve: &'a Sieve,
}

impl Heard<'_> {
    /// What it wrote at this turn, after this mark if it has come to that.
    fn prompt_at(&self, turn: usize, mark: &str) -> Option<Prompt> {
        let [output, messages] = &self.transcript.turns.get(turn)?.news;
        let after = find_mark(output, mark).map_or(&output[..], |at| &output[at + mark.len()..]);
        Prompt::ending(after, messages)
    }

    /// Whether it waited before it had shown its last mark.
    fn has_waited_early(&self) -> bool {
        let first = self.transcript.turns.first();
        first.is_some_and(|turn| find_mark(&turn.news[0], LAST).is_none())
    }

    /// What comes before its last mark, apart from the first, and its messages.
    fn remarks(&self) -> [String; 2] {
        let ran = &self.transcript.ran;
        let seen = self.sieve.sift(&self.sample.program, &ran.output, Some(&ran.messages));
        [
            parts(&seen.output).map(|parts| parts[..2].concat()).unwrap_or_default(),
            seen.messages.unwrap_or_default(),
        ]
    }
}

/// Makes three experiments. `run` holds a conversation in which these prompts are known.
pub(super) fn learn_prompts(
    sieve: &Sieve,
    run: impl Fn(&Sample, &Prompts) -> io::Result<Transcript>,
) -> io::Result<Prompts> {
    // An experiment that fails gives its trouble, if it had any.
    let hear = |sample: Sample, prompts: &Prompts| {
        let mut trouble = None;
        for _ in 0..TRIES {
            let transcript = run(&sample, prompts)?;
            if find_mark(&sieve.text(&transcript.ran.output).0, LAST).is_some() {
                return Ok(Ok(Heard { sample, transcript, sieve }));
            }
            trouble = transcript.ran.trouble;
            if trouble.is_some() && !transcript.turns.is_empty() {
                break;
            }
        }
        io::Result::Ok(Err(trouble))
    };
    let none = Prompts::default();
    let Some(plain) = hear(marked(&[], &[]), &none)?.ok().filter(|plain| !plain.has_waited_early())
    else {
        return Ok(Prompts { may_poll: false, are_hidden: true, ..Prompts::default() });
    };
    let command = plain.prompt_at(0, LAST);
    // The prompt for a command helps to tell a question from a pause, unless it serves for both.
    let some =
        command.clone().map(|it| Prompts { known: vec![(Request::Command, it)], ..none.clone() });
    let hear = |sample: Sample| match hear(sample.clone(), some.as_ref().unwrap_or(&none))? {
        Err(None) if some.is_some() => hear(sample, &none).map(Result::ok),
        heard => Ok(heard.ok()),
    };
    let asking = hear(marked(&["INPUT A", "INPUT B"], &["700", "38"]))?;
    let seeding = hear(marked(&["RANDOMIZE"], &["700"]))?.filter(Heard::has_waited_early);

    let reply = asking
        .as_ref()
        .and_then(|it| it.prompt_at(0, FIRST)?.shared_with(&it.prompt_at(1, FIRST)?));
    let asks_silently = asking.is_some() && reply.is_none();
    // A prompt that serves for both tells nothing.
    let (reply, command) = if reply == command { (None, None) } else { (reply, command) };
    let seed = seeding.as_ref().and_then(|it| it.prompt_at(0, FIRST));
    let known = [(Request::Seed, seed), (Request::Reply, reply), (Request::Command, command)];
    let known: Vec<_> =
        known.into_iter().filter_map(|(request, it)| Some((request, it?))).collect();

    let all = [Some(&plain), asking.as_ref()].into_iter().flatten();
    let mut turns = all.flat_map(|heard| &heard.transcript.turns).peekable();
    let seems_busy = |turn: &Turn| matches!(turn.activity, Activity::Computing | Activity::Asleep);
    Ok(Prompts {
        are_hidden: known.is_empty(),
        known,
        asks_silently,
        has_console: !plain.transcript.turns.is_empty(),
        seed_question: seeding.map(|seeding| question(&seeding, &plain)),
        may_poll: turns.peek().is_some() && turns.all(seems_busy),
    })
}

/// Patterns for what asking for a seed adds to the output and to the messages.
fn question(seeding: &Heard<'_>, plain: &Heard<'_>) -> [Option<Regex>; 2] {
    let (with, without) = (seeding.remarks(), plain.remarks());
    [0, 1].map(|stream| {
        let added = with[stream].strip_prefix(&without[stream]).filter(|it| !it.is_empty())?;
        Regex::new(&even_if_broken(added)).ok()
    })
}
