//! An adapter file: how to run another implementation, and how to find the program's output in
//! what it writes. `docs/adapters.md` describes the keys.

use std::collections::BTreeMap;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::conformance::judge::Sample;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Adapter {
    pub name: Option<String>,
    pub build: Option<Build>,
    pub run: String,
    pub(super) terminal: bool,
    pub(super) extension: String,
    pub(super) line_end: String,
    pub(super) input: String,
    pub(super) input_line_end: Option<String>,
    pub(super) after_replies: String,
    pub(super) type_ahead: bool,
    pub(super) replace: Vec<(String, String)>,
    pub(super) encoding: Option<String>,
    pub(super) escapes: bool,
    pub(super) typing_prompt: Option<String>,
    pub(super) skip_lines: usize,
    pub(super) ignore: Vec<String>,
    pub(super) noise: Vec<String>,
    pub(super) messages: Vec<String>,
    /// In seconds.
    pub timeout: f64,
    /// In bytes.
    pub max_output: u64,
    pub(super) env: BTreeMap<String, String>,
}

/// The commands that come before `run`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "`build` has to be a command, or a list of commands")]
pub(crate) enum Build {
    One(String),
    Several(Vec<String>),
}

impl Build {
    pub(super) fn commands(&self) -> &[String] {
        match self {
            Self::One(command) => std::slice::from_ref(command),
            Self::Several(commands) => commands,
        }
    }
}

impl Adapter {
    /// The commands that build a program, and the one that runs it.
    pub fn commands(&self) -> Vec<String> {
        self.build.iter().flat_map(Build::commands).chain([&self.run]).cloned().collect()
    }
}

/// The lines that are typed in one run, each with its line end.
pub(super) struct Typing {
    /// Those that start the program.
    pub before: Vec<String>,
    pub replies: Vec<String>,
    /// Those that make the implementation quit.
    pub after: Vec<String>,
    pub line_end: String,
    /// Whether the program's text has these words.
    pub has_input: bool,
    pub has_randomize: bool,
}

impl Typing {
    pub fn all(&self) -> String {
        [&self.before, &self.replies, &self.after].map(|lines| lines.concat()).concat()
    }
}

/// The places in `input` for the program's text, for its file, and for the replies.
pub(super) const PROGRAM: &str = "{program}";
pub(super) const FILE: &str = "{}";
pub(super) const REPLIES: &str = "{replies}";

impl Default for Adapter {
    fn default() -> Self {
        Self {
            name: None,
            build: None,
            run: String::new(),
            terminal: false,
            extension: "bas".to_owned(),
            line_end: "\n".to_owned(),
            input: REPLIES.to_owned(),
            input_line_end: None,
            after_replies: String::new(),
            type_ahead: true,
            replace: Vec::new(),
            encoding: None,
            escapes: false,
            typing_prompt: None,
            skip_lines: 0,
            ignore: Vec::new(),
            noise: Vec::new(),
            messages: Vec::new(),
            timeout: 5.0,
            max_output: 4 << 20,
            env: BTreeMap::new(),
        }
    }
}

/// Fills the places in a template in one pass, so that what is put in is never taken for a place.
pub(super) fn filled(template: &str, places: &[(&str, &str)]) -> String {
    let (mut text, mut rest) = (String::new(), template);
    while let Some((at, (place, value))) =
        places.iter().filter_map(|each| Some((rest.find(each.0)?, each))).min()
    {
        text.extend([&rest[..at], value]);
        rest = &rest[at + place.len()..];
    }
    text + rest
}

impl Adapter {
    pub fn of_command(run: &str) -> Self {
        Self { run: run.to_owned(), ..Self::default() }
    }

    pub(super) fn time_limit(&self) -> Result<Duration, String> {
        let time = Duration::try_from_secs_f64(self.timeout).ok().filter(|time| !time.is_zero());
        time.ok_or("the time limit must be above zero".to_owned())
    }

    /// Checks that each word in braces in `input` is a place that can be filled.
    pub(super) fn check_input(&self) -> Result<(), String> {
        let rest = filled(&self.input, &[(PROGRAM, ""), (FILE, ""), (REPLIES, "")]);
        let words = rest.split('{').skip(1).filter_map(|after| Some(after.split_once('}')?.0));
        match words
            .into_iter()
            .find(|word| word.chars().all(|each| each.is_alphabetic() || each == ' '))
        {
            Some(word) => Err(format!(
                "`input` has {{{word}}}, and its places are {PROGRAM}, {REPLIES} and {FILE}"
            )),
            None => Ok(()),
        }
    }

    /// Whether the program, or the name of its file, goes by standard input.
    pub(super) fn is_typed(&self) -> bool {
        self.input.contains(PROGRAM) || self.input.contains(FILE)
    }

    /// What goes to standard input, for a program that is in this file.
    pub(super) fn typing_for(&self, sample: &Sample, file: &str) -> Typing {
        let line_end = self.input_line_end.as_ref().unwrap_or(&self.line_end);
        let replies: String = sample.replies.iter().flat_map(|reply| [reply, "\n"]).collect();
        let lines = |template: &str| -> Vec<String> {
            let text =
                filled(template, &[(PROGRAM, &sample.program), (FILE, file), (REPLIES, &replies)]);
            text.split_inclusive('\n').map(|line| line.replace('\n', line_end)).collect()
        };
        let (before, replies, after) = match self.input.split_once(REPLIES) {
            Some((before, after)) => (lines(before), lines(REPLIES), lines(after)),
            None => (lines(&self.input), Vec::new(), Vec::new()),
        };
        let last = Some(self.after_replies.clone()).filter(|text| !text.is_empty());
        let letters = sample.program.to_ascii_uppercase().replace(' ', "");
        Typing {
            before,
            replies,
            after: after.into_iter().chain(last).collect(),
            line_end: line_end.clone(),
            has_input: letters.contains("INPUT"),
            has_randomize: letters.contains("RANDOM"),
        }
    }

    /// What is typed before the program starts. The name of its file is left as a place.
    pub(super) fn typed_first(&self, program: &str) -> String {
        filled(self.input.split(REPLIES).next().unwrap_or_default(), &[(PROGRAM, program)])
    }
}
