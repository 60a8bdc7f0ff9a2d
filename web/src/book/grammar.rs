//! A dialect's productions, read from the files under `grammar/`.

use std::collections::BTreeMap;

use pest_meta::ast::{Expr, Rule, RuleType};
use pest_meta::parser;
use vdl_basic::{Dialect, Requirement};

const TEXT: &str = concat!(
    include_str!("../../../grammar/common.pest"),
    include_str!("../../../grammar/ecma55.pest"),
    include_str!("../../../grammar/iso6373.pest"),
    include_str!("../../../grammar/umass73.pest"),
    include_str!("../../../grammar/lee72.pest"),
);

/// The right side of a production.
#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    Literal(String),
    /// Another production.
    Name(String),
    /// Such as `any character`.
    Words(String),
    Sequence(Vec<Form>),
    Choice(Vec<Form>),
    Optional(Box<Form>),
    /// Once or more.
    Repeated(Box<Form>),
}

pub struct Definition {
    pub form: Form,
    /// Whether it is one word, with no spaces between its parts.
    pub is_token: bool,
    /// The dialect's rules that forbid some of what it allows.
    pub narrowed_by: Vec<Requirement>,
}

impl Form {
    /// The productions that it names, from left to right.
    pub fn names(&self) -> Vec<&str> {
        match self {
            Self::Name(name) => vec![name],
            Self::Sequence(parts) | Self::Choice(parts) => {
                parts.iter().flat_map(Self::names).collect()
            }
            Self::Optional(part) | Self::Repeated(part) => part.names(),
            Self::Literal(_) | Self::Words(_) => Vec::new(),
        }
    }

    fn in_words(&self) -> String {
        match self {
            Self::Choice(parts) => Vec::from_iter(parts.iter().map(Self::in_words)).join(" or "),
            Self::Literal(text) | Self::Name(text) | Self::Words(text) => text.clone(),
            _ => String::new(),
        }
    }
}

/// A rule's name as the documents write it, less the word that keeps one dialect's apart from another's.
fn plain_name(rule: &str) -> String {
    let prefixes = Dialect::ALL.iter().map(|it| it.name()).chain(["umass", "lee"]);
    let short = prefixes.into_iter().find_map(|it| rule.strip_prefix(it)?.strip_prefix('_'));
    short.unwrap_or(rule).replace('_', "-")
}

/// The requirements in a doc comment such as `/// Narrowed by let.keyword, let.types`, just above a rule.
fn annotation(rule: &str, opening: &str) -> Result<Vec<Requirement>, String> {
    let rows = Vec::from_iter(TEXT.lines());
    let above =
        rows.windows(2).find(|pair| pair[1].split(' ').next() == Some(rule)).map(|pair| pair[0]);
    let list = above.and_then(|row| row.strip_prefix("/// ")?.strip_prefix(opening));
    let ids = list.into_iter().flat_map(|list| list.split(',').map(str::trim));
    ids.map(|id| Requirement::from_id(id).ok_or(format!("{rule}: no requirement has the id {id}")))
        .collect()
}

struct Reader {
    rules: Vec<Rule>,
    dialect: Dialect,
    found: BTreeMap<String, Option<Definition>>,
}

/// By name, those that a line or a reply can be made of.
pub fn definitions(dialect: Dialect) -> Result<BTreeMap<String, Definition>, String> {
    let pairs = parser::parse(parser::Rule::grammar_rules, TEXT).map_err(|it| it.to_string())?;
    let rules = parser::consume_rules(pairs).map_err(|_| "the grammar is not well formed")?;
    let mut reader = Reader { rules, dialect, found: BTreeMap::new() };
    reader.reference(&format!("{dialect}_line"))?;
    if Requirement::InputForm.applies_to(dialect) {
        reader.reference(if dialect == Dialect::Umass73 {
            "umass_input_list"
        } else {
            "input_reply"
        })?;
    }
    Ok(reader.found.into_iter().filter_map(|(name, it)| Some((name, it?))).collect())
}

impl Reader {
    /// Keywords are written out where they stand, and so is a part that only some dialects have.
    fn reference(&mut self, name: &str) -> Result<Option<Form>, String> {
        let Some(Rule { ty, expr, .. }) = self.rules.iter().find(|it| it.name == name).cloned()
        else {
            return Err(format!("the grammar has no rule {name}"));
        };
        let (needed, plain) = (annotation(name, "Needs")?, plain_name(name));
        if !needed.iter().all(|it| it.applies_to(self.dialect)) {
            return Ok(None);
        } else if !needed.is_empty() || name == name.to_uppercase() {
            return self.form(&expr);
        } else if !self.found.contains_key(&plain) {
            self.found.insert(plain.clone(), None);
            let mut narrowed_by = annotation(name, "Narrowed by")?;
            narrowed_by.retain(|it| it.applies_to(self.dialect));
            let is_token = ty == RuleType::Atomic;
            let definition =
                self.form(&expr)?.map(|form| Definition { form, is_token, narrowed_by });
            self.found.insert(plain.clone(), definition);
        }
        Ok(Some(Form::Name(plain)))
    }

    fn form(&mut self, expr: &Expr) -> Result<Option<Form>, String> {
        let words = |text: &str| Some(Form::Words(text.to_owned()));
        let mut inner = |it: &Expr| self.form(it);
        Ok(match expr {
            Expr::Str(text) if text == " " => words("space"),
            Expr::Str(text) | Expr::Insens(text) => Some(Form::Literal(text.clone())),
            Expr::Range(first, last) => words(&format!("{first} to {last}")),
            Expr::Ident(name) if name == "SOI" => None,
            Expr::Ident(name) if name == "EOI" => words("the end of the line"),
            Expr::Ident(name) if name == "ANY" => words("any character"),
            Expr::Ident(name) => self.reference(name)?,
            Expr::Seq(first, second)
                if let (Expr::NegPred(but), Expr::Ident(any)) = (&**first, &**second)
                    && any == "ANY" =>
            {
                inner(but)?.and_then(|it| words(&format!("any character but {}", it.in_words())))
            }
            Expr::PosPred(next) => {
                inner(next)?.and_then(|it| words(&format!("only before {}", it.in_words())))
            }
            Expr::NegPred(next) => {
                inner(next)?.and_then(|it| words(&format!("not before {}", it.in_words())))
            }
            Expr::Seq(first, second) => {
                let parts = |it| if let Form::Sequence(parts) = it { parts } else { vec![it] };
                joined(
                    inner(first)?.into_iter().chain(inner(second)?).flat_map(parts),
                    Form::Sequence,
                )
            }
            Expr::Choice(first, second) => {
                let parts = |it| if let Form::Choice(parts) = it { parts } else { vec![it] };
                joined(
                    inner(first)?.into_iter().chain(inner(second)?).flat_map(parts),
                    Form::Choice,
                )
            }
            Expr::Opt(part) => inner(part)?.map(|it| Form::Optional(it.into())),
            Expr::RepOnce(part) => inner(part)?.map(|it| Form::Repeated(it.into())),
            Expr::Rep(part) => {
                inner(part)?.map(|it| Form::Optional(Form::Repeated(it.into()).into()))
            }
            other => return Err(format!("the book cannot draw {other:?}")),
        })
    }
}

fn joined(parts: impl Iterator<Item = Form>, join: fn(Vec<Form>) -> Form) -> Option<Form> {
    let mut parts = Vec::from_iter(parts);
    if parts.len() > 1 { Some(join(parts)) } else { parts.pop() }
}
