//! From the bytes that an implementation writes to the program's output and its messages.

use std::sync::LazyLock;

use encoding_rs::{Encoding, UTF_8};
use regex_lite::{Captures, Regex};

use super::adapter::{Adapter, FILE};
use crate::conformance::judge::{Observation, Trouble};

/// The keys of an adapter that are about what is written, ready for use.
#[derive(Debug)]
pub(crate) struct Sieve {
    adapter: Adapter,
    replace: Vec<(Vec<u8>, Vec<u8>)>,
    encoding: &'static Encoding,
    ignore: Vec<Regex>,
    noise: Vec<Regex>,
    messages: Vec<Regex>,
}

/// The bytes that a text stands for, in which `\xFF` is one byte and `\\` is a backslash.
fn bytes_of(spelled: &str) -> Result<Vec<u8>, String> {
    let (mut bytes, mut rest) = (Vec::new(), spelled);
    while let Some((plain, escaped)) = rest.split_once('\\') {
        let digits = escaped.strip_prefix('x').and_then(|digits| digits.get(..2));
        let byte = digits
            .filter(|it| !it.starts_with('+'))
            .and_then(|digits| u8::from_str_radix(digits, 16).ok());
        let (byte, length) = (byte
            .map(|byte| (byte, 3))
            .or(escaped.starts_with('\\').then_some((b'\\', 1))))
        .ok_or_else(|| {
            format!(
                r"`replace` has `{spelled}`; after a backslash write x and two hex digits, or \"
            )
        })?;
        bytes.extend(plain.bytes().chain([byte]));
        rest = &escaped[length..];
    }
    Ok([&bytes, rest.as_bytes()].concat())
}

fn replaced(bytes: &[u8], old: &[u8], new: &[u8]) -> Vec<u8> {
    let (mut result, mut rest) = (Vec::with_capacity(bytes.len()), bytes);
    while let Some(at) = rest.windows(old.len()).position(|window| window == old) {
        result.extend([&rest[..at], new].concat());
        rest = &rest[at + old.len()..];
    }
    [&result, rest].concat()
}

/// A move to the right becomes spaces, and any other escape sequence of ECMA-48 goes.
fn without_escapes(text: &str) -> String {
    static ESCAPE: LazyLock<Regex> = LazyLock::new(|| {
        let pattern =
            r"\x1b(?:\[(\d{0,3})C|\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b]*(?:\x07|\x1b\\)|[ -/]*[0-~])";
        Regex::new(pattern).expect("the pattern is valid")
    });
    let spaces = |found: &Captures<'_>| {
        found.get(1).map_or(0, |count| count.as_str().parse().unwrap_or(1).max(1))
    };
    ESCAPE.replace_all(text, |found: &Captures<'_>| " ".repeat(spaces(found))).into_owned()
}

/// With `\n` for each line end. A carriage return that opens a line, or comes before another,
/// only sends the carriage where it is already.
fn with_plain_line_ends(text: &str) -> String {
    let text = text.trim_end_matches('\x1A');
    if !text.contains('\n') {
        return text.replace('\r', "\n");
    }
    let rows: Vec<&str> = text.split('\n').map(|row| row.trim_matches('\r')).collect();
    rows.join("\n").replace('\r', "\n")
}

impl Sieve {
    pub fn new(adapter: &Adapter) -> Result<Self, String> {
        let pattern = |each: &String| {
            Regex::new(each).map_err(|error| format!("the pattern `{each}` is not valid: {error}"))
        };
        let patterns = |all: &[String]| all.iter().map(pattern).collect::<Result<Vec<_>, _>>();
        let replacement = |(old, new): &(String, String)| match old.is_empty() {
            true => Err("`replace` has a pair whose first text is empty".to_owned()),
            false => Ok((bytes_of(old)?, bytes_of(new)?)),
        };
        let encoding = |name: &String| {
            Encoding::for_label_no_replacement(name.as_bytes()).ok_or_else(|| {
                format!("`{name}` is not an encoding such as utf-16le or windows-1252")
            })
        };
        Ok(Self {
            replace: adapter.replace.iter().map(replacement).collect::<Result<_, _>>()?,
            encoding: adapter.encoding.as_ref().map_or(Ok(UTF_8), encoding)?,
            ignore: patterns(&adapter.ignore)?,
            noise: patterns(&adapter.noise)?,
            messages: patterns(&adapter.messages)?,
            adapter: adapter.clone(),
        })
    }

    /// The text of a stream, and whether it has bytes that are not text.
    pub(super) fn text(&self, bytes: &[u8]) -> (String, bool) {
        let bytes = self
            .replace
            .iter()
            .fold(bytes.to_vec(), |bytes, (old, new)| replaced(&bytes, old, new));
        let (text, _, is_damaged) = self.encoding.decode(&bytes);
        let text = if self.adapter.escapes { without_escapes(&text).into() } else { text };
        (with_plain_line_ends(&text), is_damaged)
    }

    /// The text of the end of a stream, from about this byte on.
    pub(super) fn text_from(&self, bytes: &[u8], from: usize) -> String {
        let mark = Encoding::for_bom(bytes).map_or(0, |(_, length)| length);
        let is_wide = mark == 2 || !self.encoding.is_ascii_compatible();
        let from = if is_wide { from - from % 2 } else { from };
        self.text(&[&bytes[..mark], &bytes[from.max(mark)..]].concat()).0
    }

    /// What was seen of a run of this program, from its standard output and its standard error.
    pub fn sift(&self, program: &str, output: &[u8], messages: Option<&[u8]>) -> Observation {
        let (output, is_damaged) = self.text(output);
        let (output, said) = self.without_typing(program, output);
        let mut output: String =
            output.split_inclusive('\n').skip(self.adapter.skip_lines).collect();
        let without = |text: String, pattern: &Regex| pattern.replace_all(&text, "").into_owned();
        output = self.ignore.iter().fold(output, without);
        let mut messages = messages
            .map(|bytes| self.ignore.iter().chain(&self.noise).fold(self.text(bytes).0, without));
        if !said.trim().is_empty() {
            messages.get_or_insert_default().insert_str(0, &said);
        }
        for pattern in &self.messages {
            let found = pattern.find_iter(&output).flat_map(|found| [found.as_str(), "\n"]);
            messages.get_or_insert_default().extend(found);
            output = without(output, pattern);
        }
        let trouble = is_damaged.then_some(Trouble::NotText);
        Observation { messages, trouble, ..Observation::of_output(output) }
    }

    /// Takes out the prompt for each line that was typed before the program started, and its echo
    /// if it has one. What else comes among them is about those lines, so it is a message.
    fn without_typing(&self, program: &str, output: String) -> (String, String) {
        let Some(prompt) = &self.adapter.typing_prompt else { return (output, String::new()) };
        let (mut banner, mut said, mut rest) = (None, String::new(), output.as_str());
        for line in self.adapter.typed_first(program).lines() {
            let echo = line.split(FILE).next().unwrap_or(line);
            let sought = if prompt.is_empty() { echo } else { prompt };
            let opens_row = |at: &usize| *at == 0 || rest[..*at].ends_with('\n');
            let Some(at) =
                rest.match_indices(sought).map(|(at, _)| at).find(opens_row).or(rest.find(sought))
            else {
                break;
            };
            match banner {
                None => banner = Some(&rest[..at]),
                Some(_) => said += &rest[..at],
            }
            rest = &rest[at + prompt.len()..];
            let is_echo = |row: &&str| {
                row.trim_end() == line.trim_end() || (echo != line && row.starts_with(echo))
            };
            rest = &rest[rest.split_inclusive('\n').next().filter(is_echo).map_or(0, str::len)..];
        }
        ([banner.unwrap_or_default(), rest].concat(), said)
    }
}
