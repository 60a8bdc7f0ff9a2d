//! Ways to make a faulty implementation out of the reference, from the outside.

use std::io;

use regex_lite::{Captures, Regex};
use vdl_basic::conformance::{Implementation, Observation, Reference, Sample};
use vdl_basic::{Dialect, Language, Profile};

#[derive(Clone, Copy)]
pub enum Bend {
    /// Replaces a pattern in statements. Remarks, data and the insides of strings are left alone.
    Code(&'static str, &'static str),
    /// Replaces a pattern anywhere in a row.
    Row(&'static str, &'static str),
    /// Wherever the pattern ends in `(`, puts what is in the brackets for `#` in the template.
    Bracket(&'static str, &'static str),
    /// Refuses a program in which a row has this pattern.
    Refuse(&'static str),
    /// Replaces a pattern in each reply.
    Reply(&'static str, &'static str),
    /// Replaces a pattern in the output.
    Output(&'static str, &'static str),
    /// Drops the messages that have this pattern.
    Silence(&'static str),
    /// Runs under this profile.
    Under(&'static str),
}

pub struct Bent {
    bend: Bend,
    pattern: Regex,
    statement: Regex,
    reference: Reference,
}

impl Bent {
    pub fn new(bend: Bend) -> Self {
        let (pattern, profile) = match bend {
            Bend::Under(toml) => ("", Profile::from_toml(toml).unwrap()),
            Bend::Code(pattern, _)
            | Bend::Row(pattern, _)
            | Bend::Bracket(pattern, _)
            | Bend::Refuse(pattern)
            | Bend::Reply(pattern, _)
            | Bend::Output(pattern, _)
            | Bend::Silence(pattern) => (pattern, Profile::default()),
        };
        Self {
            bend,
            pattern: Regex::new(pattern).unwrap(),
            statement: Regex::new(r#"^\d+ +(REM|DATA).*|"[^"]*""#).unwrap(),
            // Lenient, since a bent row may be longer than 72 characters.
            reference: Reference::new(Language::lenient(Dialect::Ecma55), profile),
        }
    }

    fn bend_row(&self, row: &str) -> String {
        match self.bend {
            Bend::Code(_, new) => self.in_code(row, |code| self.replace(code, new)),
            Bend::Bracket(_, template) => self.in_code(row, |code| self.bracket(code, template)),
            Bend::Row(_, new) => self.replace(row, new),
            _ => row.to_owned(),
        }
    }

    fn replace(&self, text: &str, new: &str) -> String {
        self.pattern.replace_all(text, new).into_owned()
    }

    /// Bends the row while a `~` stands in for each piece that is not code.
    fn in_code(&self, row: &str, bend: impl Fn(&str) -> String) -> String {
        let mut hidden = Vec::new();
        let code = self.statement.replace_all(row, |found: &Captures| {
            hidden.push(found[0].to_owned());
            "~"
        });
        hidden.iter().fold(bend(&code), |row, piece| row.replacen('~', piece, 1))
    }

    fn bracket(&self, code: &str, template: &str) -> String {
        let Some(open) = self.pattern.find(code) else { return code.to_owned() };
        let (rest, mut depth) = (&code[open.end()..], 1);
        let close = rest.find(|each| {
            depth += i32::from(each == '(') - i32::from(each == ')');
            depth == 0
        });
        let Some(close) = close else { return code.to_owned() };
        let name = open.as_str().trim_end_matches('(');
        let bent =
            template.replace('@', name).replace('#', &self.bracket(&rest[..close], template));
        format!("{}{bent}{}", &code[..open.start()], self.bracket(&rest[close + 1..], template))
    }
}

impl Implementation for Bent {
    fn run(&self, sample: &Sample) -> io::Result<Observation> {
        let rows = || sample.program.lines();
        if matches!(self.bend, Bend::Refuse(_)) && rows().any(|row| self.pattern.is_match(row)) {
            return Ok(Observation::new("", "SYNTAX ERROR"));
        }
        let mut bent = sample.clone();
        bent.program = rows().map(|row| self.bend_row(row) + "\n").collect();
        if let Bend::Reply(_, new) = self.bend {
            bent.replies = bent.replies.iter().map(|reply| self.replace(reply, new)).collect();
        }
        let mut seen = self.reference.run(&bent)?;
        match self.bend {
            Bend::Output(_, new) => seen.output = self.replace(&seen.output, new),
            Bend::Silence(_) => {
                let kept = |all: String| {
                    all.split_inclusive('\n').filter(|each| !self.pattern.is_match(each)).collect()
                };
                seen.messages = seen.messages.map(kept);
            }
            _ => {}
        }
        Ok(seen)
    }
}
