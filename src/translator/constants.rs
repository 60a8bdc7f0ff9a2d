//! Constants and the data sequence (ECMA-55 6 and 17).

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::Translator;
use crate::analyser::{Fault, Node, Row, datum, string_value};
use crate::number::Numeral;
use crate::standard::Requirement;
use crate::syntax::{Datum, DatumKind, LineId, NumeralId, Statement, StringId};

/// A text that occurs many times is kept once.
#[derive(Default)]
pub(super) struct Pools {
    numerals: HashMap<Arc<str>, NumeralId>,
    data_texts: HashSet<Arc<str>>,
    /// The data of each DATA line, with its number.
    data: Vec<(Option<u32>, LineId, Vec<Datum>)>,
}

impl Translator {
    pub(super) fn numeral(&mut self, text: &str) -> NumeralId {
        self.note_form(Numeral(text));
        self.pooled_numeral(text)
    }

    pub(super) fn pooled_numeral(&mut self, text: &str) -> NumeralId {
        if let Some(known) = self.pools.numerals.get(text) {
            return *known;
        }
        let text: Arc<str> = text.into();
        let id = self.program.numerals.push(text.clone());
        self.pools.numerals.insert(text, id);
        id
    }

    /// Notes which of the rules on constants this one puts to use.
    fn note_form(&mut self, numeral: Numeral<'_>) {
        let (significand, exrad) = numeral.parts();
        self.apply(match (significand.contains('.'), exrad.is_some()) {
            (false, false) => Requirement::ImplicitPoint,
            (true, false) => Requirement::ExplicitPoint,
            (true, true) => Requirement::ExplicitPointScaled,
            (false, true) => Requirement::ImplicitPointScaled,
        });
        match numeral.significant_digits() {
            0..6 => {}
            6 => self.apply(Requirement::Precision),
            _ => self.apply(Requirement::ManyDigits),
        }
        let Some(exrad) = exrad else { return };
        let digits = exrad.trim_start_matches(['+', '-']);
        if digits.len() == exrad.len() {
            self.apply(Requirement::ExradSign);
        }
        if digits.len() > 2 {
            self.apply(Requirement::ExradDigits);
        }
        let size = numeral.nearest_double().abs();
        if (1e37..=1e38).contains(&size) || (1e-38..=1e-37).contains(&size) {
            self.apply(Requirement::ConstantRange);
            self.apply(Requirement::ConstantRangeRecommended);
        }
    }

    pub(super) fn string_constant(&mut self, node: &Node<'_>) -> StringId {
        let value = string_value(node);
        self.note_characters(&value);
        if value.len() > 18 {
            self.apply(Requirement::StringConstantLength);
        }
        self.program.strings.push(value.into())
    }

    fn note_characters(&mut self, quoted: &str) {
        if quoted.contains(' ') {
            self.apply(Requirement::StringConstantSpaces);
        }
        if quoted.contains('"') {
            self.apply(Requirement::DoubledQuote);
        }
        if quoted.contains(|each: char| each.is_ascii_punctuation() && !"+-.".contains(each)) {
            self.apply(Requirement::QuotedCharacters);
        }
    }

    pub(super) fn data_statement(&mut self, row: &Row<'_>, nodes: &[Node<'_>]) -> Statement {
        let mut data = Vec::with_capacity(nodes.len());
        for node in nodes {
            match datum(node, self.language) {
                Ok((kind, text)) => {
                    self.note_datum(kind, &text, row, node);
                    data.push(Datum { kind, text: self.pooled_text(&text) });
                }
                Err(message) => {
                    let column = self.place(row, node).position.column;
                    let fault = Fault::new(Requirement::UnquotedCharacters, column, message);
                    self.report(fault.waivable());
                }
            }
        }
        self.pools.data.push((self.line_number, self.this_line(), data));
        Statement::Data
    }

    fn note_datum(&mut self, kind: DatumKind, text: &str, row: &Row<'_>, node: &Node<'_>) {
        match kind {
            DatumKind::Numeric => self.note_form(Numeral(text)),
            DatumKind::Quoted => self.note_characters(text),
            DatumKind::Unquoted => {
                self.apply(Requirement::UnquotedCharacters);
                if text.contains(' ') {
                    self.apply(Requirement::UnquotedInnerSpaces);
                }
                let before = &row.text[..node.as_span().start()];
                if node.as_str().ends_with(' ') || before.ends_with("  ") || before.ends_with(", ")
                {
                    self.apply(Requirement::UnquotedTrimmed);
                }
            }
        }
    }

    fn pooled_text(&mut self, text: &str) -> Arc<str> {
        self.pools.data_texts.get(text).cloned().unwrap_or_else(|| {
            let text: Arc<str> = text.into();
            self.pools.data_texts.insert(text.clone());
            text
        })
    }

    /// Joins the DATA lines by number, which under UMass 7.2.1.2 need not be their written order.
    pub(super) fn collect_data(&mut self) {
        let mut lines = std::mem::take(&mut self.pools.data);
        if lines.len() > 1 {
            self.apply_to_program(Requirement::DataSequence);
        }
        lines.sort_by_key(|(number, ..)| *number);
        let program = &mut self.program;
        program.data.reserve_exact(lines.iter().map(|(.., data)| data.len()).sum());
        for (_, line, data) in lines {
            program.data_lines.insert(line, program.data.len()..program.data.len() + data.len());
            program.data.extend(data);
        }
    }
}
