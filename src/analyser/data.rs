//! Data, which have one form in DATA statements and in replies (ECMA-55 15.2 and 17.2).

use std::borrow::Cow;

use super::grammar::parse_reply;
use super::row::{describe, in_character_set};
use super::{Language, Node, Rule};
use crate::standard::Requirement;
use crate::syntax::{Datum, DatumKind};

/// The characters of a quoted string.
pub(crate) fn string_value<'a>(quoted: &Node<'a>) -> Cow<'a, str> {
    let text = quoted.as_str();
    let inner = text.get(1..text.len().saturating_sub(1)).unwrap_or_default();
    if inner.contains('"') { inner.replace("\"\"", "\"").into() } else { inner.into() }
}

/// The kind and the text of a datum, or why the dialect forbids it.
pub(crate) fn datum<'a>(
    node: &Node<'a>,
    language: Language,
) -> Result<(DatumKind, Cow<'a, str>), String> {
    let text = node.as_str().trim_end_matches(' ');
    let plain = |each: &char| each.is_ascii_alphanumeric() || " +-.".contains(*each);
    let strict = language.dialect.has(Requirement::UnquotedCharacters) && !language.lenient;
    match node.as_rule() {
        Rule::numeric_constant => Ok((DatumKind::Numeric, text.into())),
        Rule::unquoted_string => match text.chars().find(|each| strict && !plain(each)) {
            Some(odd) => Err(format!("{} can stand only in a quoted string", describe(odd))),
            None => Ok((DatumKind::Unquoted, text.into())),
        },
        _ => Ok((DatumKind::Quoted, string_value(node))),
    }
}

/// The data of a reply, or what is wrong with its form.
pub(crate) fn reply(text: &str, language: Language) -> Result<Vec<Datum>, String> {
    let allowed = |each: &char| language.lenient || in_character_set(*each, language.dialect);
    if let Some(odd) = text.chars().find(|each| !allowed(each)) {
        let what = if odd.is_ascii_lowercase() { "lower case".to_owned() } else { describe(odd) };
        return Err(format!("{what} is not in the character set"));
    }
    if text.trim().is_empty() {
        return Ok(Vec::new());
    }
    let text = spaces_made_plain(text);
    let nodes = parse_reply(&text, language.dialect).map_err(|_| malformed_list(&text))?;
    let data = nodes.filter(|node| node.as_rule() != Rule::EOI).map(|node| {
        datum(&node, language).map(|(kind, text)| Datum { kind, text: text.as_ref().into() })
    });
    data.collect()
}

/// Turns tabs and no-break spaces outside quoted strings into spaces.
fn spaces_made_plain(text: &str) -> String {
    let mut quoted = false;
    let plain = |each: char| {
        quoted ^= each == '"';
        if each.is_whitespace() && !quoted { ' ' } else { each }
    };
    text.chars().map(plain).collect()
}

/// Why a list of data does not parse.
pub(super) fn malformed_list(text: &str) -> &'static str {
    let outside: Vec<&str> = text.split('"').step_by(2).collect();
    if text.matches('"').count() % 2 == 1 {
        "a quotation mark has no partner"
    } else if outside.join("\"").split(',').any(|datum| datum.trim().is_empty()) {
        "a datum is empty"
    } else {
        "quotation marks must enclose the whole of a datum"
    }
}
