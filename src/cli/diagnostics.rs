//! Writing diagnostics to standard error, for people or as JSON Lines.

use std::collections::HashMap;
use std::io::Write;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use anstream::ColorChoice;
use clap::ValueEnum;
use serde::Serialize;

use crate::standard::{Diagnostic, Dialect, Severity};
use crate::syntax::Source;
use crate::translator::Rejection;

/// How many diagnostics with the same code and message get an excerpt; the rest get a line each.
const IN_FULL: u32 = 3;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Style {
    #[default]
    Text,
    Json,
}

pub struct Reporter {
    style: Style,
    dialect: Dialect,
    file: Option<String>,
    /// How often each code has been shown: for a line at run time, for a message before it.
    shown: HashMap<(String, Option<u32>, String), u32>,
}

#[derive(Serialize)]
struct InFile<'a> {
    #[serde(flatten)]
    diagnostic: &'a Diagnostic,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
}

impl Reporter {
    pub fn new(style: Style, dialect: Dialect) -> Self {
        Self { style, dialect, file: None, shown: HashMap::new() }
    }

    pub fn of_file(self, path: &Path) -> Self {
        Self { file: Some(path.display().to_string()), ..self }
    }

    pub fn show(&mut self, diagnostic: &Diagnostic) {
        self.show_in(&Source::default(), diagnostic);
    }

    pub fn show_in(&mut self, source: &Source, diagnostic: &Diagnostic) {
        let style = self.style;
        let text = match style {
            Style::Json => {
                let in_file = InFile { diagnostic, file: self.file.as_deref() };
                serde_json::to_string(&in_file).unwrap_or_default()
            }
            Style::Text if self.is_repeat(diagnostic) => printable(&diagnostic.to_string()),
            Style::Text => self.excerpt(source, diagnostic, None, &[]),
        };
        let (mut stream, mut text) = (anstream::stderr(), text + "\n");
        if stream.current_choice() == ColorChoice::Never {
            // The stream would strip the styles itself, but with a write for each piece.
            text = anstream::adapter::strip_str(&text).to_string();
        }
        // If standard error is closed there is nobody to tell.
        stream.write_all(text.as_bytes()).unwrap_or_default();
    }

    pub fn show_rejection(&mut self, rejection: &Rejection) {
        rejection.with_advice().iter().for_each(|each| self.show_in(&rejection.source, each));
    }

    fn is_repeat(&mut self, diagnostic: &Diagnostic) -> bool {
        let key = match diagnostic.severity {
            Severity::Error => (diagnostic.code.clone(), None, diagnostic.message.clone()),
            _ => (diagnostic.code.clone(), diagnostic.line, String::new()),
        };
        let count = self.shown.entry(key).or_default();
        *count = count.saturating_add(1);
        *count > IN_FULL
    }

    /// A diagnostic as a part of a result: with no colours, and with these further rows. `heading`
    /// stands in place of its severity.
    pub fn described(
        &self,
        source: &Source,
        diagnostic: &Diagnostic,
        heading: Option<&str>,
        rows: &[(&str, String)],
    ) -> String {
        anstream::adapter::strip_str(&self.excerpt(source, diagnostic, heading, rows)).to_string()
    }

    fn excerpt(
        &self,
        source: &Source,
        diagnostic: &Diagnostic,
        heading: Option<&str>,
        rows: &[(&str, String)],
    ) -> String {
        let level = match diagnostic.severity {
            _ if heading.is_some() => Level::WARNING.with_name(heading),
            Severity::Error => Level::ERROR,
            Severity::Fatal => Level::ERROR.with_name("fatal"),
            Severity::Nonfatal => Level::WARNING.with_name("nonfatal"),
            Severity::Note => Level::NOTE,
        };
        let title = match diagnostic.line {
            Some(line) => format!("line {line}: {}", diagnostic.message),
            None => diagnostic.message.clone(),
        };
        let mut group = Group::with_title(level.primary_title(title).id(&diagnostic.code));
        if let Some((row, column)) = diagnostic.row.zip(diagnostic.column) {
            let text = source.row(row);
            let offset = |column: u32| {
                text.char_indices().nth(column as usize - 1).map_or(text.len(), |(at, _)| at)
            };
            let caret = AnnotationKind::Primary.span(offset(column)..offset(column + 1));
            let snippet = Snippet::source(text).line_start(row as usize).path(self.file.as_deref());
            group = group.element(snippet.annotation(caret));
        }
        if let Some(requirement) = diagnostic.requirement {
            let rule = format!(
                "{}: {}",
                requirement.cited(self.dialect),
                requirement.sentence_in(self.dialect)
            );
            group = group.element(Level::NOTE.with_name("rule").message(rule));
        }
        for (name, text) in rows {
            group = group.element(Level::NOTE.with_name(*name).message(text));
        }
        if let Some(hint) = &diagnostic.hint {
            group = group.element(Level::HELP.with_name("hint").message(hint));
        }
        Renderer::styled().render(&[group])
    }
}

/// Text from a program or another implementation, with nothing that a terminal would act on.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for each in text.chars() {
        if each.is_control() && each != '\n' {
            shown.extend(each.escape_default());
        } else {
            shown.push(each);
        }
    }
    shown
}
