//! READ and INPUT (15, 16; UMass 7.1.3.2, 7.1.3.3; Lee, Appendix 3, rule 26).

use super::Document;
use super::decimal::Decimal;
use super::evaluate::Value;
use super::parse;
use super::run::{Halt, Machine, Outcome};
use super::syntax::{Datum, Variable};

impl<'a> Machine<'a> {
    pub fn read(&mut self, variable: &'a Variable) -> Outcome {
        let early = if self.order(2)[0] == 0 { Some(self.place(variable)?) } else { None };
        let datum = self.program.data.get(self.next_datum).ok_or(Halt::Fatal("OUT OF DATA"))?;
        self.next_datum += 1;
        let value = self.convert(datum, variable)?;
        let place = early.map_or_else(|| self.place(variable), Ok)?;
        self.store(place, value)
    }

    /// The number that a datum spells, if any. Only in Lee may it hold spaces.
    fn spelled(&self, datum: &Datum) -> Option<Decimal> {
        let numeral = datum.numeral()?;
        Decimal::parse(&if self.is(Document::Lee72) { numeral.replace(' ', "") } else { numeral })
    }

    /// The number that a numeric variable would take from a datum. In UMass a number is no string.
    fn match_type(&self, datum: &Datum, variable: &Variable) -> Outcome<Option<Decimal>> {
        match (variable.is_string(), self.spelled(datum)) {
            (false, Some(number)) => Ok(Some(number)),
            (true, number) if number.is_none() || !self.is(Document::Umass73) => Ok(None),
            _ => Err(Halt::Fatal("WRONG TYPE OF DATUM")),
        }
    }

    fn convert(&mut self, datum: &Datum, variable: &Variable) -> Outcome<Value> {
        Ok(match self.match_type(datum, variable)? {
            Some(number) => Value::Number(self.constant(number)),
            None => Value::Text(datum.text.clone()),
        })
    }

    /// Asks until the whole list is valid, and only then assigns, from the left (15.4).
    pub fn input(&mut self, variables: &'a [Variable]) -> Outcome {
        let (layout, umass) = (&self.choices.layout, self.is(Document::Umass73));
        let (mut data, mut prompt) = (Vec::new(), layout.prompt);
        while data.len() < variables.len() {
            self.printer.string(prompt);
            prompt = layout.prompt_for_more;
            let reply = self.replies.next().ok_or(Halt::Fatal("END OF INPUT"))?;
            self.printer.echo(reply);
            if umass && reply.contains(['\x1b', '\x03']) {
                return Err(Halt::Stop);
            }
            if let Err(Halt::Fatal(fault)) = self.take_reply(reply, variables, &mut data) {
                self.report(&format!("{fault}, RETYPE"));
                data.clear();
                prompt = layout.prompt;
            }
        }
        if data.len() > variables.len() {
            self.report("EXTRA DATA IGNORED");
        }
        for (datum, variable) in data.iter().zip(variables) {
            let value = self.convert(datum, variable)?;
            let place = self.place(variable)?;
            self.store(place, value)?;
        }
        Ok(())
    }

    /// Adds a reply to the data so far, or says why they must all be given again.
    fn take_reply(&self, reply: &str, variables: &[Variable], data: &mut Vec<Datum>) -> Outcome {
        let (choices, umass) = (self.choices, self.is(Document::Umass73));
        if umass && reply.trim().is_empty() {
            return Ok(());
        }
        let list =
            parse::data(umass, reply).filter(|it| umass || it.iter().all(|it| self.is_legal(it)));
        data.extend(list.ok_or(Halt::Fatal("BAD REPLY"))?);
        if !umass && data.len() != variables.len() {
            let is_short = data.len() < variables.len();
            return Err(Halt::Fatal(if is_short { "TOO FEW DATA" } else { "TOO MANY DATA" }));
        }
        for (datum, variable) in data.iter().zip(variables) {
            match self.match_type(datum, variable)?.and_then(|it| self.range_fault(it)) {
                Some(fault @ "OVERFLOW") if choices.refuses_overflow => Err(Halt::Fatal(fault)),
                Some(fault @ "UNDERFLOW") if choices.refuses_underflow => Err(Halt::Fatal(fault)),
                // In UMass a long string is fatal, when it comes to be stored (4.2).
                _ if variable.is_string() && !umass => self.check_length(&datum.text),
                _ => Ok(()),
            }?;
        }
        Ok(())
    }

    /// Whether a datum has only the characters that its kind of string may have (4.2, 4.6).
    fn is_legal(&self, datum: &Datum) -> bool {
        datum.text.chars().all(|c| match c {
            'A'..='Z' | '0'..='9' | ' ' | '+' | '-' | '.' => true,
            '!'..='?' | '^' | '_' => datum.quoted,
            _ => self.choices.takes_other_characters,
        })
    }

    /// The exception that a constant would cause.
    pub fn range_fault(&self, written: Decimal) -> Option<&'static str> {
        let arithmetic = &self.choices.arithmetic;
        match arithmetic.constant(written).abs() {
            size if size > arithmetic.greatest => Some("OVERFLOW"),
            size if size < arithmetic.least && written.digits != 0 => Some("UNDERFLOW"),
            _ => None,
        }
    }
}
