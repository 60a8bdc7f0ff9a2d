//! Ways to make a faulty implementation out of the reference, from the outside.

use std::collections::HashMap;
use std::io;
use std::ops::ControlFlow;

use regex_lite::{Captures, Regex};
use vdl_basic::conformance::{Implementation, Observation, Reference, Sample};
use vdl_basic::{Dialect, Language, Profile, Program, Request, State, Status, observe};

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
    /// Refuses a program that has this pattern outside its remarks, data and strings.
    Lack(&'static str),
    /// Ends the run with this message when it comes to a statement that has this pattern.
    Abort(&'static str, &'static str),
    /// Ends the run at an exception whose message has this pattern.
    Halt(&'static str),
    /// Replaces a pattern in the whole text, which can be over several lines.
    Text(&'static str, &'static str),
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
    faults: Vec<Bending>,
    profile: Profile,
    reference: Reference,
}

impl Bent {
    pub fn new(bend: Bend) -> Self {
        Self::in_all(&[bend])
    }

    pub fn in_all(bends: &[Bend]) -> Self {
        let settings = bends.iter().filter_map(|bend| match bend {
            Bend::Under(toml) => Some(*toml),
            _ => None,
        });
        let profile = Profile::from_toml(&settings.collect::<Vec<_>>().join("\n")).unwrap();
        Self {
            faults: bends.iter().copied().map(Bending::new).collect(),
            profile: profile.clone(),
            // Lenient, since a bent row may be longer than 72 characters.
            reference: Reference::new(Language::lenient(Dialect::Ecma55), profile),
        }
    }
}

struct Bending {
    bend: Bend,
    pattern: Regex,
    statement: Regex,
}

impl Bending {
    fn new(bend: Bend) -> Self {
        let pattern = match bend {
            Bend::Under(_) => "",
            Bend::Code(pattern, _)
            | Bend::Row(pattern, _)
            | Bend::Bracket(pattern, _)
            | Bend::Refuse(pattern)
            | Bend::Lack(pattern)
            | Bend::Abort(pattern, _)
            | Bend::Halt(pattern)
            | Bend::Text(pattern, _)
            | Bend::Reply(pattern, _)
            | Bend::Output(pattern, _)
            | Bend::Silence(pattern) => pattern,
        };
        let statement = Regex::new(r#"^\d+ +(REM|DATA).*|"[^"]*""#).unwrap();
        Self { bend, pattern: Regex::new(pattern).unwrap(), statement }
    }

    fn refuses(&self, row: &str) -> bool {
        match self.bend {
            Bend::Refuse(_) => self.pattern.is_match(row),
            Bend::Lack(_) => self.pattern.is_match(&self.statement.replace_all(row, "~")),
            _ => false,
        }
    }

    fn bend_sample(&self, mut sample: Sample) -> Sample {
        sample.program = sample.program.lines().map(|row| self.bend_row(row) + "\n").collect();
        if let Bend::Text(_, new) = self.bend {
            sample.program = self.replace(&sample.program, new);
        }
        if let Bend::Reply(_, new) = self.bend {
            sample.replies = sample.replies.iter().map(|reply| self.replace(reply, new)).collect();
        }
        sample
    }

    fn bend_seen(&self, mut seen: Observation) -> Observation {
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
        seen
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

impl Bent {
    /// The run of a bent program, if one of the faults ends it.
    fn cut_short(&self, sample: &Sample, bent: &Sample) -> Option<Observation> {
        let cutting =
            self.faults.iter().filter(|it| matches!(it.bend, Bend::Abort(..) | Bend::Halt(_)));
        cutting.clone().next()?;
        let aborts = |row: &str| {
            let message = cutting.clone().find_map(|it| match it.bend {
                Bend::Abort(_, message)
                    if it.pattern.is_match(&it.statement.replace_all(row, "~")) =>
                {
                    Some(message)
                }
                _ => None,
            });
            Some((row.split(' ').next()?.parse().ok()?, message?))
        };
        let aborts: HashMap<u32, &str> = sample.program.lines().filter_map(aborts).collect();
        let halts = |said: &str| {
            cutting.clone().any(|it| matches!(it.bend, Bend::Halt(_)) && it.pattern.is_match(said))
        };
        let program = Program::load(&bent.program, Language::lenient(Dialect::Ecma55)).ok()?;
        let mut state = State::with_profile(&program, &self.profile).ok()?.with_max_steps(200_000);
        let (mut replies, mut output, mut said, mut is_cut) =
            (bent.replies.iter(), String::new(), String::new(), false);
        while !is_cut {
            state = match state.status() {
                Status::Ended(_) => return None,
                Status::Waiting(Request::Reply) => state.reply(replies.next().map(String::as_str)),
                Status::Waiting(_) => state.seed(0),
                _ => state,
            };
            state = observe(state, |step, _| {
                if let Some(message) = aborts.get(&step.line()) {
                    said += &format!("{message} IN {}\n", step.line());
                    is_cut = true;
                } else {
                    output += step.output();
                    let exception =
                        step.exception().map(|it| format!("{it}\n")).unwrap_or_default();
                    is_cut = !exception.is_empty() && halts(&exception);
                    said += &exception;
                }
                if is_cut { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
        }
        let mut seen = Observation::new(output, said);
        seen.status = Some(1);
        Some(seen)
    }
}

impl Implementation for Bent {
    fn run(&self, sample: &Sample) -> io::Result<Observation> {
        if sample.program.lines().any(|row| self.faults.iter().any(|it| it.refuses(row))) {
            return Ok(Observation::new("", "SYNTAX ERROR"));
        }
        let bent = self.faults.iter().fold(sample.clone(), |sample, it| it.bend_sample(sample));
        let seen = self.cut_short(sample, &bent).map_or_else(|| self.reference.run(&bent), Ok)?;
        Ok(self.faults.iter().fold(seen, |seen, it| it.bend_seen(seen)))
    }
}
