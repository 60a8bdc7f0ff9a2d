//! Reading a file of properties.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;
use std::sync::LazyLock;

use serde::Deserialize;
use toml::Spanned;

use super::hole::{Domain, Hole, KINDS};
use super::template::Template;
use crate::standard::{Code, Diagnostic, Dialect, Position, Profile, Requirement, Severity};

const MOST_BYTES: usize = 1 << 20;
const MOST_HOLES: usize = 16;
const MOST_COMPARISONS: usize = 32;
const FORM: &str =
    "a [[property]] has a `name`, a `program` and a claim, as in ensures = [\"X>0\"]";

macro_rules! files {
    ($($name:literal)+) => {
        &[$(include_str!(concat!("../../../spec-tests/standard/", $name, ".toml"))),+]
    };
}

const BUILT_IN: &[&str] = files!(
    "04-characters" "05-programs" "06-constants" "07-variables" "08-expressions"
    "09-supplied-functions" "10-defined-functions" "11-let" "12-control" "13-loops" "14-print"
    "15-input" "16-read" "18-arrays" "19-remarks"
);

/// A program with holes, and claims about it.
///
/// ```
/// use vdl_basic::Dialect;
/// use vdl_basic::conformance::{Property, PropertyCheck, Standing};
///
/// let file = r#"
/// [[property]]
/// name = "halves-round-up"
/// tests = ["subscript.rounded"]
/// for = { n = "integer 0..9" }
/// program = "10 LET T({n})=1\n20 LET T({n}+1)=2\n30 END"
/// ensures = ["T({n}+.5)=2"]
/// "#;
/// let property = &Property::from_toml(file).unwrap()[0];
/// let tested = PropertyCheck::new(Dialect::Ecma55).check(property).unwrap();
/// assert_eq!(tested.result, Standing::Open);
/// assert_eq!(tested.counterexample.unwrap().choice.unwrap().choice, "tie");
/// ```
#[derive(Clone, Debug)]
pub struct Property {
    pub(super) name: String,
    pub(super) tests: Vec<Requirement>,
    pub(super) holes: Vec<Hole>,
    pub(super) assumes: Vec<Template>,
    pub(super) program: Template,
    pub(super) replies: Vec<Template>,
    pub(super) ensures: Vec<Template>,
    pub(super) same_as: Option<Template>,
    pub(super) differs_from: Option<Template>,
    pub(super) prints: Option<Template>,
    pub(super) raises: Option<String>,
    pub(super) rejected: bool,
    /// Settings, which settle every choice.
    pub(super) profile: Option<String>,
    dialects: Option<Vec<Dialect>>,
    source: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(default)]
    property: Vec<Spanned<Written>>,
}

type Text = Spanned<String>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    name: Text,
    #[serde(default)]
    tests: Vec<Text>,
    #[serde(default, rename = "for")]
    holes: BTreeMap<String, Spanned<toml::Value>>,
    #[serde(default)]
    assumes: Vec<Text>,
    program: Text,
    #[serde(default)]
    replies: Vec<Text>,
    #[serde(default)]
    ensures: Vec<Text>,
    same_as: Option<Text>,
    differs_from: Option<Text>,
    prints: Option<Text>,
    raises: Option<Text>,
    #[serde(default)]
    rejected: bool,
    profile: Option<Text>,
    dialects: Option<Vec<Dialect>>,
}

/// A mistake at some place in a file of properties.
pub(super) fn mistake(
    at: Position,
    message: impl Into<String>,
    hint: impl Into<String>,
) -> Box<Diagnostic> {
    Box::new(Diagnostic::new(Severity::Error, "property", message).at(at, None).hinting(hint))
}

struct Reader<'a>(&'a str);

impl Reader<'_> {
    fn position(&self, span: Range<usize>) -> Position {
        let before = self.0.get(..span.start).unwrap_or_default();
        let column = before.rsplit('\n').next().unwrap_or_default().chars().count() as u32 + 1;
        Position { row: before.matches('\n').count() as u32 + 1, column }
    }

    fn mistake<T>(&self, of: &Spanned<T>, message: String, hint: &str) -> Box<Diagnostic> {
        mistake(self.position(of.span()), message, hint)
    }

    fn requirement(&self, id: &Text) -> Result<Requirement, Box<Diagnostic>> {
        Requirement::from_id(id.get_ref()).ok_or_else(|| {
            let topic = id.get_ref().split('.').next().unwrap_or_default();
            let is_known = Requirement::ALL.iter().any(|it| it.topic().to_string() == topic);
            let hint = format!(
                "the book and `vdl-basic clauses{}` list them",
                if is_known { format!(" {topic}") } else { String::new() }
            );
            let word = id.get_ref().rsplit('.').next().unwrap_or_default().to_lowercase();
            let near = Requirement::ALL.iter().find(|it| it.id().ends_with(&format!(".{word}")));
            let hint = near.map_or(hint, |it| format!("is it `{it}`?"));
            self.mistake(id, format!("no requirement has the id `{id}`"), &hint)
        })
    }

    fn holes(&self, written: &Written) -> Result<Vec<Hole>, Box<Diagnostic>> {
        let mut all: Vec<_> = written.holes.iter().collect();
        all.sort_by_key(|(_, domain)| domain.span().start);
        if let Some((_, extra)) = all.get(MOST_HOLES) {
            return Err(self.mistake(
                extra,
                format!("a property has at most {MOST_HOLES} holes"),
                "split it in two",
            ));
        }
        let hole = |(name, domain): (&String, &Spanned<toml::Value>)| {
            let wrong =
                |why: String| self.mistake(domain, format!("the hole `{name}` {why}"), KINDS);
            Ok(Hole { name: name.clone(), domain: Domain::read(domain.get_ref()).map_err(wrong)? })
        };
        all.into_iter().map(hole).collect()
    }

    fn template(
        &self,
        text: &Text,
        holes: &[Hole],
        is_comparison: bool,
    ) -> Result<Template, Box<Diagnostic>> {
        let names: Vec<&str> = holes.iter().map(|it| it.name.as_str()).collect();
        let mut position = self.position(text.span());
        // A text of several rows begins on the row after its opening quotation marks.
        let opening = self.0.get(text.span()).and_then(|it| it.get(..4));
        if matches!(opening, Some("'''\n" | "\"\"\"\n")) {
            position = Position { row: position.row + 1, column: 1 };
        }
        Template::new(text.get_ref(), &names, is_comparison, position).map_err(|(at, name)| {
            let hint = match names.is_empty() {
                true => format!("declare it, as in for = {{ {name} = \"integer 1..9\" }}"),
                false => format!("`for` has {}", names.join(", ")),
            };
            mistake(at, format!("there is no hole named `{name}`"), hint)
        })
    }

    fn property(
        &self,
        entry: &Spanned<Written>,
        source: &str,
    ) -> Result<Property, Box<Diagnostic>> {
        let (written, name) = (entry.get_ref(), &entry.get_ref().name);
        let holes = self.holes(written)?;
        let template = |text: &Text| self.template(text, &holes, false);
        let comparisons = |all: &[Text]| match all.get(MOST_COMPARISONS) {
            Some(extra) => Err(self.mistake(
                extra,
                format!("a list has at most {MOST_COMPARISONS} comparisons"),
                "split the property in two",
            )),
            None => all.iter().map(|it| self.template(it, &holes, true)).collect(),
        };
        let property = Property {
            name: name.get_ref().clone(),
            tests: written.tests.iter().map(|id| self.requirement(id)).collect::<Result<_, _>>()?,
            assumes: comparisons(&written.assumes)?,
            program: template(&written.program)?,
            replies: written.replies.iter().map(template).collect::<Result<_, _>>()?,
            ensures: comparisons(&written.ensures)?,
            same_as: written.same_as.as_ref().map(template).transpose()?,
            differs_from: written.differs_from.as_ref().map(template).transpose()?,
            prints: written.prints.as_ref().map(template).transpose()?,
            raises: written.raises.as_ref().map(|it| it.get_ref().clone()),
            rejected: written.rejected,
            profile: written.profile.as_ref().map(|it| it.get_ref().clone()),
            dialects: written.dialects.clone(),
            source: source.trim_end().to_owned() + "\n",
            holes,
        };
        if let Some(code) = written
            .raises
            .as_ref()
            .filter(|it| Code::ALL.iter().all(|code| code.name() != it.get_ref()))
        {
            let codes = Vec::from_iter(Code::ALL.iter().map(|it| it.name())).join(", ");
            return Err(self.mistake(
                code,
                format!("no exception has the code `{code}`"),
                &format!("the codes are {codes}"),
            ));
        }
        if let Some(settings) = &written.profile
            && let Err(error) = Profile::default().with_settings(settings.get_ref())
        {
            return Err(self.mistake(
                settings,
                format!("the profile cannot be used: {error}"),
                "write settings, as in \"margin=40,zones=2\"",
            ));
        }
        let runs = !property.ensures.is_empty()
            || [&written.same_as, &written.differs_from, &written.prints, &written.raises]
                .iter()
                .any(|it| it.is_some());
        let (why, hint) = match (runs, property.rejected) {
            _ if name.get_ref().trim().is_empty() => ("is no name", "give the property a name"),
            (false, false) => (
                "claims nothing",
                "give it `ensures`, `same_as`, `differs_from`, `prints`, `raises` or `rejected`",
            ),
            (true, true) => (
                "claims that its program is rejected, and also that it runs",
                "keep one of the two",
            ),
            (_, true) if property.tests.is_empty() => {
                ("does not say which rule rejects its program", "put that rule first in `tests`")
            }
            _ => return Ok(property),
        };
        Err(self.mistake(name, format!("`{name}` {why}"), hint))
    }
}

impl Property {
    /// The properties in a file.
    ///
    /// # Errors
    /// The first mistake in it, with its row and a hint.
    pub fn from_toml(text: &str) -> Result<Vec<Self>, Box<Diagnostic>> {
        let (reader, top) = (Reader(text), Position { row: 1, column: 1 });
        if text.len() > MOST_BYTES {
            return Err(mistake(
                top,
                format!("a file of properties has at most {MOST_BYTES} bytes"),
                "split it",
            ));
        }
        let file: File = toml::from_str(text).map_err(|error| {
            let at = error.span().map_or(top, |span| reader.position(span));
            mistake(at, error.message().trim_end(), FORM)
        })?;
        if file.property.is_empty() {
            return Err(mistake(
                top,
                "the file has no property",
                "begin each with the row [[property]]",
            ));
        }
        let mut names = HashSet::new();
        let ends = file.property.iter().skip(1).map(|it| it.span().start).chain([text.len()]);
        let read = |(entry, end): (&Spanned<Written>, usize)| {
            let name = &entry.get_ref().name;
            if !names.insert(name.get_ref().clone()) {
                return Err(reader.mistake(
                    name,
                    format!("two properties are named `{name}`"),
                    "rename one",
                ));
            }
            // A comment at its end belongs to the next.
            let rows: Vec<&str> =
                text.get(entry.span().start..end).unwrap_or_default().lines().collect();
            let last = rows.iter().rposition(|row| !row.trim().is_empty() && !row.starts_with('#'));
            reader.property(entry, &rows[..last.map_or(0, |it| it + 1)].join("\n"))
        };
        file.property.iter().zip(ends).map(read).collect()
    }

    /// The standard, as properties: those under `spec-tests/standard`, in the order of its clauses.
    pub fn built_in() -> &'static [Self] {
        static ALL: LazyLock<Vec<Property>> = LazyLock::new(|| {
            let read = |text: &&str| {
                Property::from_toml(text).expect("the built-in properties are well formed")
            };
            BUILT_IN.iter().flat_map(read).collect()
        });
        &ALL
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The requirements that it is about.
    pub fn tests(&self) -> &[Requirement] {
        &self.tests
    }

    /// Its text, as its file has it.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// Whether it lists this dialect; or, if it lists none, whether the dialect has all of its `tests`.
    pub fn is_for(&self, dialect: Dialect) -> bool {
        self.tests.iter().all(|rule| dialect.has(*rule))
            && self.dialects.as_ref().is_none_or(|all| all.contains(&dialect))
    }
}
