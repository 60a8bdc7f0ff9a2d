//! A few statements that show one pair. With END they are a case; the generator also plants them.

use super::Pair;
use super::forms::{Filling, Form};
use super::places::Place;
use super::rules::{EVALUATING, OF_EXPRESSIONS, Raises, SPELLINGS, STATEMENTS, Spelling};
use crate::conformance::judge::{Sample, StatementKind};
use crate::standard::{Dialect, Requirement};

#[derive(Clone, Debug)]
pub(crate) struct Piece {
    pub pair: Pair,
    pub parts: Parts,
    /// Its DIM and DEF statements, which go first.
    pub declarations: Vec<String>,
    /// In these, `{n}` is the number of the line that has n of them before it.
    pub statements: Vec<String>,
    pub reply: Option<String>,
    pub output: String,
    pub raises: Raises,
    /// Which line, counting from 0, has the form, the rule or the spelling.
    subject: usize,
    respell: Option<fn(&str) -> String>,
    /// The requirement that it tests.
    pub rule: Requirement,
}

/// The two things that meet in a piece: what stands somewhere, and where.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Parts {
    pub what: &'static str,
    pub rule: Requirement,
    pub place: &'static str,
}

fn split(statements: &str) -> (impl Iterator<Item = &str>, Option<&str>) {
    let (code, reply) =
        statements.split_once(" ? ").map_or((statements, None), |(code, it)| (code, Some(it)));
    (code.split(" / ").filter(|it| !it.is_empty()), reply)
}

/// Puts something else for each `{n}`.
pub(crate) fn with_targets(statement: &str, mut target: impl FnMut(usize) -> String) -> String {
    let mut pieces = statement.split('{');
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces
        .filter_map(|piece| piece.split_once('}'))
        .fold(first, |text, (n, rest)| text + &target(n.parse().unwrap_or_default()) + rest)
}

fn lines(output: &str) -> String {
    output.split('|').flat_map(|line| [line.trim_end(), "\n"]).collect()
}

impl PartialEq for Piece {
    fn eq(&self, other: &Self) -> bool {
        self.parts == other.parts
    }
}

impl Piece {
    /// Each form in each place, each rule of expressions under each statement, and each spelling of
    /// each statement. Some are not in the dialect.
    pub(super) fn candidates(dialect: Dialect) -> impl Iterator<Item = Self> {
        let forms = Place::ALL.iter().flat_map(move |place| {
            let fitting = Form::ALL.iter().filter(|form| form.sort().is_a(place.sort()));
            fitting.map(move |form| {
                let pair = Pair::Form(*form, *place);
                Self::filled(pair, form.filling(dialect), *place, Raises::Nothing)
            })
        });
        let rules = OF_EXPRESSIONS.iter().flat_map(move |(filling, raises)| {
            // After a prompt the row is still open, and a message that ends the run shares it. An
            // adapter that takes out the message takes the prompt too.
            let can_be_seen = move |(kind, _): &(StatementKind, Place)| {
                *kind != StatementKind::Input || !matches!(raises, Raises::Fatal(_))
            };
            EVALUATING.into_iter().filter(can_be_seen).map(move |(kind, place)| {
                Self::filled(Pair::Rule(filling.rule, kind), *filling, place, *raises)
            })
        });
        forms.chain(rules).chain(SPELLINGS.iter().flat_map(Self::respelled))
    }

    fn filled(pair: Pair, what: Filling, place: Place, raises: Raises) -> Self {
        let frame = place.frame();
        let fill = |text: &str| text.replace('#', what.text).replace('@', what.printed);
        let (own, reply) = split(frame.statements);
        let is_fatal = matches!(raises, Raises::Fatal(_));
        let first = split(what.set_up).0.chain(is_fatal.then_some("PRINT \"A\""));
        let is_declaration = |it: &&str| it.starts_with("DIM") || it.starts_with("DEF");
        let (early, set_up): (Vec<&str>, Vec<&str>) = first.partition(is_declaration);
        let (late, own): (Vec<&str>, Vec<&str>) = own.partition(is_declaration);
        let late = late.into_iter().filter(|it| !early.contains(it));
        let declarations: Vec<&str> = early.iter().copied().chain(late).collect();
        let all = declarations.iter().chain(&set_up).chain(&own);
        // The place of a reply is its INPUT, which comes first.
        let subject = all.into_iter().position(|it| it.contains('#')).unwrap_or_default();
        let moved = |it: &&str| with_targets(&fill(it), |n| format!("{{{}}}", n + set_up.len()));
        let output = match (is_fatal, reply) {
            (true, Some(_)) => "A|?".to_owned(),
            (true, None) => "A".to_owned(),
            (false, _) => fill(frame.output),
        };
        // The forms of a reply come under the rules of INPUT.
        let rule = match place {
            Place::Reply => Requirement::InputNumber,
            Place::StringReply if what.text.starts_with('"') => Requirement::InputQuoted,
            Place::StringReply => Requirement::InputUnquoted,
            _ => what.rule,
        };
        Self {
            pair,
            parts: Parts { what: what.name, rule: what.rule, place: frame.name },
            declarations: declarations.into_iter().map(fill).collect(),
            statements: set_up.iter().map(|it| fill(it)).chain(own.iter().map(moved)).collect(),
            reply: reply.map(fill),
            output: lines(&output),
            raises,
            subject,
            respell: None,
            rule,
        }
    }

    /// Each statement that this spelling changes.
    fn respelled(spelling: &Spelling) -> impl Iterator<Item = Self> {
        STATEMENTS.iter().filter_map(|(name, kind, subject, statements, output)| {
            let (statements, reply) = split(statements);
            let plain = Self {
                pair: Pair::Rule(spelling.rule, *kind),
                parts: Parts { what: spelling.name, rule: spelling.rule, place: name },
                declarations: Vec::new(),
                statements: statements.map(str::to_owned).collect(),
                reply: reply.map(str::to_owned),
                output: lines(output),
                raises: Raises::Nothing,
                subject: *subject,
                respell: None,
                rule: spelling.rule,
            };
            let respelled = Self { respell: Some(spelling.respell), ..plain.clone() };
            Some(respelled).filter(|it| it.sample() != plain.sample())
        })
    }

    pub fn name(&self) -> String {
        format!("{}-in-{}", self.parts.what, self.parts.place)
    }

    pub fn is_respelled(&self) -> bool {
        self.respell.is_some()
    }

    pub fn is_fatal(&self) -> bool {
        matches!(self.raises, Raises::Fatal(_))
    }

    pub fn has_data(&self) -> bool {
        self.statements.iter().any(|it| it.starts_with("DATA"))
    }

    fn number(&self, statement: usize) -> usize {
        10 * (self.declarations.len() + statement + 1)
    }

    /// The number of the line that has its pair, and raises its exception.
    pub fn subject_line(&self) -> usize {
        10 * (self.subject + 1)
    }

    /// The whole program, numbered in tens.
    pub fn sample(&self) -> Sample {
        let statements = self.declarations.iter().chain(&self.statements).map(String::as_str);
        let line = |(statement, number): (&str, usize)| {
            let statement = with_targets(statement, |n| self.number(n).to_string());
            let line = format!("{number} {statement}");
            let respell = self.respell.filter(|_| number == self.subject_line());
            respell.map(|respell| respell(&line)).unwrap_or(line) + "\n"
        };
        let program: String = statements.chain(["END"]).zip((10..).step_by(10)).map(line).collect();
        Sample::new(program, self.reply.as_slice())
    }
}
