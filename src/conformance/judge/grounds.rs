//! From what the search found to a verdict.

use super::branch::Exception;
use super::choices::{Choice, Cost};
use super::found::{Doubt, Explanation, Fault, Found, Mismatch, Next};
use super::outline::Outline;
use super::output::{Item, Matcher, Spot};
use super::{Judgement, Observation, Reason, Symptom, Verdict, the_message};
use crate::standard::Requirement;

/// One observation of a conforming program.
pub(super) struct Grounds<'a> {
    pub matcher: Matcher<'a>,
    pub observation: &'a Observation,
    pub outline: &'a Outline,
}

fn unreported(Exception { rule, line }: Exception, seen: &str) -> Judgement {
    Judgement::new(Verdict::Violates, rule, Reason::Unreported)
        .contrasting("a message".to_owned(), seen.to_owned())
        .at(line)
}

impl Grounds<'_> {
    fn has_message(&self) -> bool {
        self.observation.has_message() || self.matcher.page.has_message()
    }

    /// The verdict of the cheapest run that gives the observation.
    pub fn of_explanation(&self, explanation: &Explanation, found: &Found) -> Judgement {
        let judgement = match (explanation.fault, explanation.doubt, explanation.paid.dearest) {
            (Some(Fault::Unreported(exception)), ..) => unreported(
                exception,
                if self.has_message() { "only those of other exceptions" } else { "none" },
            ),
            (Some(Fault::NarrowZones { width, least, d, e }), ..) => {
                let allowed = format!("zones of {least} or more, for d = {d} and e = {e}");
                Judgement::new(Verdict::Violates, Requirement::ZoneWidth, Reason::NarrowZones)
                    .contrasting(allowed, format!("zones of {width}"))
            }
            (None, Some(doubt), _) => self.of_doubt(doubt, explanation.line),
            (None, None, Some((choice, line))) => {
                self.of_cost(choice, explanation.paid.total.0, line, found.without_cost.as_ref())
            }
            (None, None, None) => Judgement::new(Verdict::Conforms, None, "the output is allowed"),
        };
        Judgement { reported_from: explanation.reported_from, ..judgement }
    }

    fn of_doubt(&self, doubt: Doubt, line: u32) -> Judgement {
        let dialect = self.matcher.latitude.dialect();
        let cited = |choice: Choice| {
            format!(
                "{} ({} {})",
                choice.what(),
                dialect.document(),
                choice.clause(dialect).unwrap_or_default()
            )
        };
        let unsettled = |why: &str, last: Option<(Choice, u32)>| match last {
            Some((choice, line)) => {
                (format!("{why}, so this is not settled: {}", cited(choice)), line)
            }
            None => (why.to_owned(), line),
        };
        let (why, line) = match doubt {
            Doubt::Budget(last) => unsettled("the search has used up its budget", last),
            Doubt::Blurred(last) => {
                unsettled("too many runs are allowed to follow each exactly", last)
            }
            Doubt::Open(choice) => {
                (format!("the document does not settle this: {}", cited(choice)), line)
            }
            Doubt::Unobserved(Exception { rule, line }) => {
                let why = "the output is allowed, but no report of the exception could be observed";
                return Judgement::new(Verdict::Inconclusive, rule, why).at(line);
            }
            Doubt::MessageWithoutCause => unsettled(
                "there is a message although the program has no exception, so it may not have run to its end",
                None,
            ),
            Doubt::MessageOrString => unsettled(
                "the run may end here with a message, but what stands there may be a part of a string",
                None,
            ),
            Doubt::RepliesRunOut => {
                unsettled("the replies run out, and what happens then is left open", None)
            }
            Doubt::TooLong => unsettled("the run is too long to follow further", None),
            Doubt::TooManyLayouts => {
                unsettled("the output can be read in too many ways; give a profile", None)
            }
            Doubt::Interrupted => unsettled("the search was interrupted", None),
        };
        Judgement::new(Verdict::Inconclusive, None, why).at(line)
    }

    /// `otherwise` is where the runs that cost nothing fail.
    fn of_cost(
        &self,
        choice: Choice,
        cost: Cost,
        line: u32,
        otherwise: Option<&Mismatch>,
    ) -> Judgement {
        let verdict = if cost == Cost::Extension { Verdict::Extension } else { Verdict::Departs };
        let judgement = Judgement::new(verdict, choice.rule(), Reason::Chose(choice)).at(line);
        let judgement = match (choice, otherwise) {
            (Choice::NoRecovery(_), _) => {
                let seen = if self.has_message() { "only a message" } else { "no more output" };
                judgement.contrasting("a message and the rest of the run".to_owned(), seen.into())
            }
            (_, Some(mismatch)) => {
                let line = if choice == Choice::FewDigits { mismatch.line } else { line };
                let seen = self.matcher.page.describe(mismatch.reading.spot);
                Judgement { row: Some(mismatch.reading.spot.row), ..judgement.at(line) }
                    .contrasting(self.matcher.allowed(&mismatch.next), seen)
            }
            (_, None) => judgement,
        };
        match cost {
            Cost::Unspecified => judgement.left_open_by(self.matcher.latitude.dialect()),
            _ => judgement,
        }
    }

    /// The verdict when no run gives the observation. `loosely` is what a search finds that
    /// ignores layout.
    pub fn of_mismatch(&self, exact: &Mismatch, loosely: &Found) -> Judgement {
        let page = self.matcher.page;
        let stops_short = matches!(exact.next, Next::Prints(Item::Prompt(_)))
            && self.observation.has_message()
            && page.next_mark(exact.reading.spot).is_none();
        // All that is there is right, and it would take an odd run to have no more numbers.
        let has_run_out = matches!(exact.next, Next::Prints(Item::Number { .. }))
            && page.next_mark(exact.reading.spot).is_none()
            && exact.due.is_none()
            && !loosely.best.as_ref().is_some_and(Explanation::is_free);
        match loosely.mismatch.as_ref().filter(|_| loosely.best.is_none()) {
            Some(further) if let Some(start) = self.start_of_split_number(exact, further) => {
                self.of_wrong_item(exact, start)
            }
            Some(further) => self.of_wrong_item(
                further,
                page.next_mark(further.reading.spot).unwrap_or(further.reading.spot),
            ),
            None if stops_short || has_run_out || self.matcher.is_misspelt(exact) => {
                self.of_wrong_item(exact, exact.reading.spot)
            }
            None => self.of_silence(exact).unwrap_or_else(|| self.of_layout(exact, loosely)),
        }
    }

    /// The search that ignores layout takes `44` for a 4 and something more. If it then fails on
    /// the rest, it is the number that is wrong, and this is where that starts.
    fn start_of_split_number(&self, exact: &Mismatch, further: &Mismatch) -> Option<Spot> {
        let page = self.matcher.page;
        let (start, split) = (page.next_mark(exact.reading.spot)?, further.reading.spot);
        let length = split.column.checked_sub(start.column).filter(|_| split.row == start.row)?;
        let word = page.rest(start).get(..=length as usize)?;
        let is_numeral = word.iter().skip(1).all(|each| each.is_ascii_digit() || *each == '.');
        let is_number = matches!(exact.next, Next::Prints(Item::Number { .. }));
        (is_number && length > 0 && is_numeral).then_some(start)
    }

    /// The right items are there. A fault in their layout excuses nothing else.
    fn of_layout(&self, exact: &Mismatch, loosely: &Found) -> Judgement {
        let explanation = loosely.best.as_ref();
        let on_items = explanation.map(|explanation| self.of_explanation(explanation, loosely));
        if let Some(Explanation { fault: Some(Fault::Unreported(_)), .. }) = explanation
            && let Some(unreported) = on_items
        {
            return unreported;
        }
        let (flaw, rule) = self.matcher.flaw(exact);
        let seen = self.matcher.page.describe(exact.reading.spot);
        let finding = self.finding(exact, rule, Reason::Misprinted(flaw), seen);
        Judgement {
            reported_from: explanation.and_then(|it| it.reported_from),
            on_items: on_items.map(Box::new),
            ..finding.showing(Symptom::Layout)
        }
    }

    fn finding(
        &self,
        mismatch: &Mismatch,
        rule: Requirement,
        reason: Reason,
        seen: String,
    ) -> Judgement {
        let row = Some(mismatch.reading.spot.row);
        Judgement { row, ..Judgement::new(Verdict::Violates, rule, reason) }
            .at(mismatch.line)
            .contrasting(self.matcher.allowed(&mismatch.next), seen)
    }

    /// The verdict on an exception before the mismatch, if surely nothing was reported.
    fn of_silence(&self, mismatch: &Mismatch) -> Option<Judgement> {
        let due =
            mismatch.due.filter(|_| self.observation.messages.is_some() && !self.has_message());
        due.map(|exception| unreported(exception, "none"))
    }

    fn of_wrong_item(&self, mismatch: &Mismatch, spot: Spot) -> Judgement {
        let page = self.matcher.page;
        let message = self.observation.said();
        let last_words = message.filter(|_| page.next_mark(spot).is_none());
        let seen = last_words.map_or_else(
            || page.describe(spot),
            |words| format!("no more output, and {}", the_message(words)),
        );
        let finding = |rule, reason| Judgement {
            row: Some(spot.row),
            ..self.finding(mismatch, rule, reason, seen.clone())
        };

        let word = page.rest(spot).iter().take(4).collect::<String>().to_uppercase();
        let is_number = matches!(mismatch.next, Next::Prints(Item::Number { .. }));
        if is_number && word.contains("NAN") {
            let quotient = mismatch.due.filter(|it| it.rule == Requirement::DivisionByZero);
            let rule = quotient.map_or(Requirement::PrintNumberForm, |it| it.rule);
            return finding(rule, Reason::NotANumber);
        } else if let Some(silence) = self.of_silence(mismatch) {
            return silence.showing(Symptom::Unnoticed);
        } else if is_number && word.contains("INF") {
            return finding(Requirement::PrintNumberForm, Reason::Infinite);
        }

        let is_refused = !page.has_item()
            && !mismatch.has_printed
            && (message.is_some() || page.has_message() && !self.begins_like(mismatch));
        let (reason, symptom) = match last_words {
            _ if is_refused && self.outline.touched.contains(Requirement::InitialValue) => {
                let what = "a program that uses an unassigned variable is refused";
                let judgement = finding(Requirement::InitialValue, what.into());
                return Judgement { verdict: Verdict::Inconclusive, ..judgement };
            }
            _ if is_refused => (Reason::Refused, Symptom::Refusal),
            Some(_) => (Reason::EndsTooSoon, Symptom::Refusal),
            None => (Reason::WrongOutput, Symptom::Content),
        };
        // Any rule that the run has applied may be the broken one.
        finding(Requirement::AcceptsPrograms, reason).showing(symptom)
    }

    /// Whether the page opens as the string that is due does, and so is a wrong item and no message.
    fn begins_like(&self, mismatch: &Mismatch) -> bool {
        let page = self.matcher.page;
        let Next::Prints(Item::Text(text)) = &mismatch.next else { return false };
        page.next_mark(Spot::default())
            .is_some_and(|mark| page.past(mark, text.trim().chars().take(2)).is_some())
    }
}
