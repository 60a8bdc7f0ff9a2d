//! A property with its holes filled.

use super::claim::{Claim, MARK};
use super::file::{Property, mistake};
use super::hole::{Domain, Value};
use super::statements::{Statements, placeholder, put_in};
use super::template::{Context, Filling, Template};
use crate::analyser::{Language, Rule};
use crate::conformance::judge::Sample;
use crate::conformance::programs::Draft;
use crate::machine::State;
use crate::standard::{Diagnostic, Requirement};
use crate::syntax::{Program, leading_number};
use crate::translator::Rejection;

const GREATEST_LINE: u32 = 9_999;

#[derive(Clone, Debug)]
pub(super) struct Instance {
    pub values: Vec<Value>,
    /// Each hole's name, with its value as BASIC.
    pub holes: Vec<(String, String)>,
    pub sample: Sample,
    pub claims: Vec<Claim>,
}

/// Why some values make no instance.
#[derive(Debug)]
pub(super) enum Unfit {
    /// They break an assumption.
    Dropped,
    /// With the mistake that the file has, if no values will do.
    Unloadable(Box<Diagnostic>),
}

/// The words of a text that could name a variable or an array.
fn names_in(text: &str) -> impl Iterator<Item = String> {
    let words = text.split(|each: char| !each.is_ascii_alphanumeric());
    words
        .map(|word| word.strip_prefix("FN").unwrap_or(word).to_uppercase())
        .filter(|it| (1..=2).contains(&it.len()))
}

fn unloadable(what: &str, at: &Template, row: Option<u32>, rejection: &Rejection) -> Unfit {
    let first = rejection.diagnostics().first().cloned().unwrap_or_default();
    // A comparison has a row of its own, and the user has not written the IF that is round it.
    let is_joined = row.is_some() && first.requirement == Some(Requirement::IfForm);
    let hint = (is_joined
        .then(|| "each text in the list is one comparison, as in [\"A>=0\", \"A<9\"]".to_owned()))
    .or(first.hint)
    .unwrap_or_else(|| "a program has line numbers, capital letters and an END".to_owned());
    let at = at.at_row(row.or(first.row).unwrap_or(1));
    Unfit::Unloadable(mistake(
        at,
        format!("no instance of {what} can be loaded: {}", first.message),
        hint,
    ))
}

/// Whether a comparison of constants holds.
fn holds(comparison: &str, template: &Template, language: Language) -> Result<bool, Unfit> {
    let text = format!("1 IF {comparison} THEN 3\n2 PRINT\n3 END\n");
    let program = Program::load(text, Language::lenient(language.dialect))
        .map_err(|rejection| unloadable("this assumption", template, Some(1), &rejection))?;
    if program.0.simples.len() + program.0.arrays.len() + program.0.string_variables.len() > 0 {
        let (message, hint) =
            ("an assumption names a variable", "it is about the holes, as in \"{a}<{b}\"");
        return Err(Unfit::Unloadable(mistake(template.position, message, hint)));
    }
    let run = State::new(&program).run(&[]);
    Ok(run.output.is_empty() && run.exceptions.is_empty())
}

/// The program, made to test these comparisons when it ends. It prints one mark: that of the first that
/// is false, or else that for none. A second would let the first pass for an implementation's message.
pub(super) fn with_checks(
    sample: &Sample,
    comparisons: &[String],
    language: Language,
    mark: fn(Option<usize>) -> String,
) -> Sample {
    let mut draft = Draft::new(sample, language.dialect);
    let greatest =
        |draft: &Draft| draft.lines.iter().filter_map(|it| leading_number(it)).max().unwrap_or(0);
    if greatest(&draft) + 3 * comparisons.len() as u32 + 2 > GREATEST_LINE {
        draft = draft.renumbered();
    }
    let first = greatest(&draft) + 1;
    // Most lines need no parsing to tell.
    let ends = |line: usize| {
        let words = draft.lines[line].replace(' ', "").to_uppercase();
        [("END", Rule::END), ("STOP", Rule::STOP)]
            .iter()
            .any(|(word, rule)| words.ends_with(word) && draft.opens_with(line, *rule))
    };
    let line = |(n, line): (usize, &String)| match leading_number(line).filter(|_| ends(n)) {
        Some(number) => format!("{number} GOTO {first}"),
        None => line.clone(),
    };
    let last = first + 3 * comparisons.len() as u32;
    let check = |(comparison, (n, number)): (&String, (usize, u32))| {
        [
            format!("{number} IF {comparison} THEN {}", number + 3),
            format!("{} PRINT \"{}\"", number + 1, mark(Some(n))),
            format!("{} GOTO {}", number + 2, last + 1),
        ]
    };
    let checks = comparisons.iter().zip((first..).step_by(3).enumerate()).flat_map(check);
    let closing = [format!("{last} PRINT \"{}\"", mark(None)), format!("{} END", last + 1)];
    let lines = draft.lines.iter().enumerate().map(line).chain(checks).chain(closing);
    draft.with_lines(lines.collect()).sample()
}

impl Instance {
    pub fn new(property: &Property, values: Vec<Value>, language: Language) -> Result<Self, Unfit> {
        let (fillings, statements) = fillings(property, &values, language).ok_or(Unfit::Dropped)?;
        let code = |template: &Template| template.filled(&fillings, Context::Code);
        for template in &property.assumes {
            holds(&code(template), template, language)?.then_some(()).ok_or(Unfit::Dropped)?;
        }
        let replies: Vec<String> =
            property.replies.iter().map(|it| it.filled(&fillings, Context::Reply)).collect();
        let program = |template: &Template| {
            let text = code(template).trim_end_matches('\n').to_owned() + "\n";
            let sample = put_in(Sample::new(text, &replies), &statements, language.dialect);
            match sample.load(language) {
                Err(rejection) if !property.rejected => {
                    Err(unloadable("this program", template, None, &rejection))
                }
                _ => Ok(sample),
            }
        };
        let sample = program(&property.program)?;
        let mut claims = Vec::from_iter(
            property.tests.first().filter(|_| property.rejected).copied().map(Claim::Rejected),
        );
        claims.extend(property.raises.clone().map(Claim::Raises));
        claims.extend(
            property.prints.as_ref().map(|it| Claim::Prints(it.filled(&fillings, Context::Output))),
        );
        claims.extend(property.same_as.as_ref().map(program).transpose()?.map(Claim::SameAs));
        let other = property.differs_from.as_ref().map(program).transpose()?;
        claims.extend(other.map(Claim::DiffersFrom));
        if let Some(first) = property.ensures.first() {
            let comparisons: Vec<String> = property.ensures.iter().map(code).collect();
            let mark = |n: Option<usize>| n.map_or(format!("{MARK}Q"), |n| format!("{MARK}{n}Q"));
            let checked = with_checks(&sample, &comparisons, language, mark);
            checked.load(language).map_err(|rejection| {
                let own = sample.program.lines().filter(|it| !it.trim().is_empty()).count();
                let row =
                    rejection.diagnostics().first().and_then(|it| it.row).unwrap_or(0) as usize;
                let at = property.ensures.get(row.saturating_sub(own + 1) / 3).unwrap_or(first);
                unloadable("this comparison", at, Some(1), &rejection)
            })?;
            claims.push(Claim::Ensures { comparisons, checked });
        }
        let shown = |(n, filling): (usize, &Filling)| match statements
            .iter()
            .find(|(hole, _)| *hole == n)
        {
            Some((_, own)) => own.numbered(1).join(" / "),
            None => match filling.alone() {
                blank if blank.trim().is_empty() => format!("({} spaces)", blank.len()),
                text => text,
            },
        };
        let names = property.holes.iter().map(|it| it.name.clone());
        Ok(Self {
            values,
            holes: names.zip(fillings.iter().enumerate().map(shown)).collect(),
            sample,
            claims,
        })
    }
}

/// Some statements, with the place of their hole.
type Brought = (usize, Statements);

/// Each value as BASIC, and the statements of the holes that have some. There are none if the names run out.
fn fillings(
    property: &Property,
    values: &[Value],
    language: Language,
) -> Option<(Vec<Filling>, Vec<Brought>)> {
    let templates = [&property.program]
        .into_iter()
        .chain(&property.same_as)
        .chain(&property.differs_from)
        .chain(&property.ensures);
    let listed = property
        .holes
        .iter()
        .flat_map(|it| if let Domain::Listed(all) = &it.domain { &all[..] } else { &[] });
    let texts = templates.flat_map(Template::own_text).chain(listed.map(|(text, _)| text.as_str()));
    let mut taken: Vec<String> = texts.flat_map(names_in).collect();
    let mut fillings = Vec::new();
    for (n, (hole, value)) in property.holes.iter().zip(values).enumerate() {
        let filling = match hole.domain {
            Domain::Statements => Filling::operand(placeholder(n), false),
            _ => hole.domain.filling(value, language.dialect, &taken)?,
        };
        taken.extend(matches!(hole.domain, Domain::Name { .. }).then(|| filling.alone()));
        fillings.push(filling);
    }
    // A letter hole may have a digit after it in the text, so no name with a letter that is taken will do.
    let is_free = |letter: &char| {
        taken.iter().all(|it| *it != letter.to_string() && *it != format!("{letter}9"))
    };
    let mut free = ('A'..='Z').rev().filter(is_free).map(|letter| format!("{letter}9"));
    let mut statements = Vec::new();
    for (n, (hole, value)) in property.holes.iter().zip(values).enumerate() {
        if let (Domain::Statements, Value::Tape(tape)) = (&hole.domain, value) {
            statements.push((
                n,
                Statements::new(tape, [&free.next()?, &free.next()?], property.prints.is_none()),
            ));
        }
    }
    Some((fillings, statements))
}
