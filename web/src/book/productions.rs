//! A production as text and as a railroad diagram.

use railroad::{
    Choice, Comment, Diagram, Empty, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd,
    SimpleStart, Terminal,
};
use serde::Serialize;
use ts_rs::TS;

use super::grammar::{Definition, Form};

#[derive(Serialize, TS)]
pub struct Production {
    name: String,
    /// Its right side.
    text: Vec<Word>,
    /// Its diagram, and the width of that in pixels.
    svg: String,
    width: i64,
    /// Whether it is one word, with no spaces between its parts.
    is_token: bool,
    /// The ids of the dialect's rules that forbid some of what it allows.
    narrowed_by: Vec<&'static str>,
}

#[derive(Serialize, TS)]
#[serde(rename_all = "lowercase")]
enum Word {
    Literal(String),
    Name(String),
    Words(String),
    /// A part of the notation, with its spaces.
    Sign(&'static str),
}

impl Production {
    pub fn new(name: &str, Definition { form, is_token, narrowed_by }: &Definition) -> Self {
        let ends: Vec<Box<dyn Node>> =
            vec![Box::new(SimpleStart), drawn(form), Box::new(SimpleEnd)];
        let diagram = Diagram::new(Sequence::new(ends));
        Self {
            name: name.to_owned(),
            text: written(form),
            svg: diagram.to_string(),
            width: diagram.width(),
            is_token: *is_token,
            narrowed_by: narrowed_by.iter().map(|it| it.id()).collect(),
        }
    }
}

fn written(form: &Form) -> Vec<Word> {
    let grouped = |part: &Form| match part {
        Form::Sequence(_) | Form::Choice(_) => {
            [Word::Sign("(")].into_iter().chain(written(part)).chain([Word::Sign(")")]).collect()
        }
        _ => written(part),
    };
    let suffixed = |part, sign| grouped(part).into_iter().chain([Word::Sign(sign)]).collect();
    let between = |parts: &[Form], sign, each: &dyn Fn(&Form) -> Vec<Word>| {
        parts.iter().flat_map(|it| [Word::Sign(sign)].into_iter().chain(each(it))).skip(1).collect()
    };
    match form {
        Form::Literal(text) => vec![Word::Literal(text.clone())],
        Form::Name(name) => vec![Word::Name(name.clone())],
        Form::Words(words) => vec![Word::Words(words.clone())],
        Form::Sequence(parts) => between(parts, " ", &grouped),
        Form::Choice(parts) => between(parts, " | ", &written),
        Form::Optional(part) if let Form::Repeated(inner) = &**part => suffixed(inner, "*"),
        Form::Optional(part) => suffixed(part, "?"),
        Form::Repeated(part) => suffixed(part, "+"),
    }
}

fn drawn(form: &Form) -> Box<dyn Node> {
    match form {
        Form::Literal(text) => Box::new(Terminal::new(text.clone())),
        Form::Name(name) => Box::new(NonTerminal::new(name.clone())),
        Form::Words(words) => Box::new(Comment::new(words.clone())),
        Form::Sequence(parts) => Box::new(Sequence::new(in_a_row(parts))),
        Form::Choice(parts) => Box::new(Choice::from_iter(parts.iter().map(drawn))),
        Form::Optional(part) => Box::new(Optional::new(drawn(part))),
        Form::Repeated(part) => Box::new(Repeat::new(drawn(part), Empty)),
    }
}

/// A list such as `a ("," a)*` is drawn as one loop, with the comma on the way back.
fn in_a_row(parts: &[Form]) -> Vec<Box<dyn Node>> {
    let (node, rest): (Box<dyn Node>, _) = match parts {
        [] => return Vec::new(),
        [item, Form::Optional(more), rest @ ..]
            if let Form::Repeated(more) = &**more
                && let Form::Sequence(more) = &**more
                && let [separator, again] = &more[..]
                && again == item =>
        {
            (Box::new(Repeat::new(drawn(item), drawn(separator))), rest)
        }
        [part, rest @ ..] => (drawn(part), rest),
    };
    [node].into_iter().chain(in_a_row(rest)).collect()
}
