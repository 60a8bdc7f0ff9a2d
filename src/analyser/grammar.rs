//! The parser that pest builds from the files under `grammar/`.

use pest::Parser;
use pest::error::InputLocation;
use pest::iterators::{Pair, Pairs};

use crate::standard::Dialect;

/// One parser for all dialects, so that the rules which they share have one name.
#[derive(pest_derive::Parser)]
#[grammar = "../grammar/common.pest"]
#[grammar = "../grammar/ecma55.pest"]
#[grammar = "../grammar/iso6373.pest"]
#[grammar = "../grammar/umass73.pest"]
#[grammar = "../grammar/lee72.pest"]
struct Grammar;

/// A node of a parse tree.
pub(crate) type Node<'a> = Pair<'a, Rule>;

/// Parses one line into its number and its statement, or gives the byte at which that failed.
pub(crate) fn parse(text: &str, dialect: Dialect) -> Result<Pairs<'_, Rule>, usize> {
    let line = match dialect {
        Dialect::Ecma55 => Rule::ecma55_line,
        Dialect::Iso6373 => Rule::iso6373_line,
        Dialect::Umass73 => Rule::umass73_line,
        Dialect::Lee72 => Rule::lee72_line,
    };
    parse_as(line, text)
}

/// Parses a reply into its data.
pub(super) fn parse_reply(text: &str, dialect: Dialect) -> Result<Pairs<'_, Rule>, usize> {
    let reply = match dialect {
        Dialect::Umass73 => Rule::umass_input_list,
        Dialect::Ecma55 | Dialect::Iso6373 | Dialect::Lee72 => Rule::input_reply,
    };
    parse_as(reply, text)
}

fn parse_as(rule: Rule, text: &str) -> Result<Pairs<'_, Rule>, usize> {
    Grammar::parse(rule, text).map_err(|error| match error.location {
        InputLocation::Pos(at) | InputLocation::Span((at, _)) => at,
    })
}

impl Rule {
    pub(crate) fn is_keyword(self) -> bool {
        use Rule::{
            BASE, DATA, DEF, DIM, END, FNEND, FOR, GOSUB, GOTO, IF, INPUT, LET, NEXT, ON, OPTION,
            PRINT, RANDOMIZE, READ, REM, RESET, RESTORE, RETURN, STEP, STOP, THEN, TO,
        };
        [
            BASE, DATA, DEF, DIM, END, FNEND, FOR, GOSUB, GOTO, IF, INPUT, LET, NEXT, ON, OPTION,
            PRINT, RANDOMIZE, READ, REM, RESET, RESTORE, RETURN, STEP, STOP, THEN, TO,
        ]
        .contains(&self)
    }
}
