//! How an implementation shows what it is waiting for.

use regex_lite::Regex;

use super::pattern::masked;

/// What it may be waiting for, once the program has started.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Request {
    /// The program is over.
    Command,
    Reply,
    /// RANDOMIZE may ask the user for one (ECMA-55 20.6).
    Seed,
}

/// The end of what it writes before it waits, without spaces, and with 0 for any number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Prompt {
    /// 0 for its output, and 1 for its messages.
    stream: usize,
    text: String,
}

/// The margin may break a prompt anywhere, and it may have a line number in it.
fn squeezed(text: &str) -> String {
    masked(text).split_whitespace().collect()
}

impl Prompt {
    /// The prompt at the end of this output, or else an open row at the end of these messages.
    pub fn ending(output: &str, messages: &str) -> Option<Self> {
        let rows = [output.trim_end(), messages].map(|text| text.rsplit('\n').next().map(squeezed));
        let mut prompts =
            rows.into_iter().flatten().zip(0..).map(|(text, stream)| Self { stream, text });
        prompts.find(|prompt| !prompt.text.is_empty())
    }

    /// The end that two prompts share, since each may name its variable.
    pub fn shared_with(mut self, other: &Self) -> Option<Self> {
        while !other.text.ends_with(&self.text) {
            self.text.remove(0);
        }
        Some(self).filter(|it| it.stream == other.stream && !it.text.is_empty())
    }
}

/// What a few experiments have shown. The default is for when they have yet to be made.
#[derive(Clone, Debug)]
pub(super) struct Prompts {
    pub known: Vec<(Request, Prompt)>,
    /// Whether it waits for a command when a program is over.
    pub has_console: bool,
    /// Whether INPUT has been seen to take a reply with no prompt.
    pub asks_silently: bool,
    /// If RANDOMIZE asks for a seed, what that leaves in the output and in the messages.
    pub seed_question: Option<[Option<Regex>; 2]>,
    /// Whether it may wait for input by looking for it again and again, and so seem to be busy.
    pub may_poll: bool,
    /// Whether it has been seen to give no sign of what it waits for.
    pub are_hidden: bool,
}

impl Default for Prompts {
    fn default() -> Self {
        Self {
            known: Vec::new(),
            has_console: false,
            asks_silently: false,
            seed_question: None,
            may_poll: true,
            are_hidden: false,
        }
    }
}

impl Prompts {
    pub fn has(&self, request: Request) -> bool {
        self.known.iter().any(|(known, _)| *known == request)
    }

    /// Whether a row of these texts is the prompt for a command, whatever has come after it.
    pub fn show_the_end(&self, texts: &[String; 2]) -> bool {
        let mut commands = self.known.iter().filter(|(request, _)| *request == Request::Command);
        commands.any(|(_, it)| texts[it.stream].lines().any(|row| squeezed(row) == it.text))
    }

    /// What it asks for, if these are the texts that it has just written. Of two prompts that fit,
    /// the longer is taken, and of two that are the same, the later.
    pub fn request(&self, texts: &[String; 2]) -> Option<Request> {
        let ends = texts.each_ref().map(|text| squeezed(text));
        let fitting = self.known.iter().filter(|(_, it)| ends[it.stream].ends_with(&it.text));
        fitting.max_by_key(|(_, prompt)| prompt.text.len()).map(|(request, _)| *request)
    }
}
