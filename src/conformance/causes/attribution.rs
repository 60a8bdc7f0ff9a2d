//! One fault, one finding: deciding which of many failing programs fail on their own account.

use std::collections::BTreeMap;
use std::io;
use std::sync::PoisonError;

use super::inquiry::Inquiry;
use super::learnt::Fault;
use super::shrink::Effort;
use crate::conformance::judge::{
    Basis, Disposition, Evidence, Judgement, Sample, Symptom, Verdict,
};
use crate::conformance::programs::{Ingredients, Pair, Piece, constructs, statements_named};
use crate::standard::{Dialect, Requirement, Requirements, Topic};

/// A program that has been judged.
pub(crate) struct Tried<'a> {
    pub sample: Sample,
    /// The subject of a built-in case.
    pub about: Option<Requirement>,
    /// What a derived case was made from.
    pub piece: Option<&'static Piece>,
    pub judgement: &'a mut Judgement,
}

/// A fault whose cause has been named.
struct Known {
    rule: Requirement,
    /// The rules of its clause that its witness uses. A program without them all cannot have it.
    signature: Requirements,
    /// Whether it spoils only the layout, and so cannot explain a wrong item or a refusal.
    is_blemish: bool,
    /// If it shows only where two features meet, those pairs.
    pairs: Vec<Pair>,
}

fn holds_all(uses: &Requirements, of: &Requirements) -> bool {
    of.iter().all(|rule| uses.contains(rule))
}

/// Whether a verdict may rest on what was only the refusal of a missing feature. That can pass
/// for a report, for a prompt, or for what an implementation makes of a faulty program or reply.
fn may_be_refusal(judgement: &Judgement) -> bool {
    judgement.reported_from.is_some()
        || judgement.verdict == Verdict::Extension
        || judgement.touched.contains(Requirement::InputWaits)
}

impl Known {
    fn may_explain(&self, failure: &Judgement, uses: Requirements) -> bool {
        holds_all(&uses, &self.signature)
            && (!self.is_blemish || failure.symptom == Symptom::Layout)
    }
}

impl Tried<'_> {
    /// Puts it with a finding: as an instance if it tests that rule or is the user's own program,
    /// and otherwise as a case that the finding blocks.
    pub(super) fn put_with(&mut self, rule: Requirement, is_instance: bool, dialect: Dialect) {
        let (about, judgement) = (self.about, &mut *self.judgement);
        let violates = judgement.verdict == Verdict::Violates;
        if is_instance || (violates && about.is_none_or(|about| about == rule)) {
            judgement.requirement = Some(rule);
            if rule.is_borrowed(dialect) && violates {
                *judgement = judgement.clone().left_open_by(dialect);
            }
        } else if judgement.symptom == Symptom::Layout
            && about.is_none_or(|it| it.topic() != Topic::Print)
        {
            let detail = format!("its items are right; its layout shows the finding on {rule}");
            let (touched, observed) = (judgement.touched, judgement.observed.take());
            *judgement =
                match judgement.on_items.take().filter(|it| it.verdict != Verdict::Conforms) {
                    Some(on_items) => Judgement { touched, observed, ..*on_items },
                    None => Judgement {
                        touched,
                        disposition: Disposition::Excused,
                        ..Judgement::new(Verdict::Conforms, about, detail)
                    },
                };
        } else {
            judgement.detail =
                format!("it is blocked by the finding on {rule} ({})", judgement.detail);
            if violates && judgement.symptom != Symptom::Layout {
                judgement.disposition = Disposition::SetAside;
            }
            (judgement.verdict, judgement.requirement, judgement.blocked_by) =
                (Verdict::Inconclusive, about, Some(rule));
        }
    }

    /// Makes it the instance of a finding that carries the evidence.
    pub(super) fn show(&mut self, evidence: Evidence, dialect: Dialect) {
        let rule = evidence.judgement.requirement.unwrap_or(Requirement::AcceptsPrograms);
        self.judgement.verdict = evidence.judgement.verdict;
        *self.judgement = self.judgement.clone().shown_by(evidence);
        self.put_with(rule, true, dialect);
    }
}

impl Inquiry<'_> {
    /// Names the cause of each failure, and sets aside the cases that another finding blocks.
    pub fn attribute(&self, tried: &mut [Tried<'_>]) -> io::Result<()> {
        let is_suspect = |it: &Tried<'_>| it.judgement.fails() || may_be_refusal(it.judgement);
        let uses =
            |it: &Tried<'_>| match it.judgement.touched.contains(Requirement::ReportsRejection) {
                true if !it.judgement.fails() => statements_named(&it.sample),
                _ => constructs(&it.sample, self.dialect(), it.judgement.touched),
            };
        let mut open: Vec<(usize, Requirements)> = tried
            .iter()
            .enumerate()
            .filter(|(_, it)| is_suspect(it))
            .map(|(index, it)| (index, uses(it)))
            .collect();
        open.sort_by_key(|(_, uses)| uses.iter().count());
        let mut known = self.attribute_to_rungs(tried, &mut open)?;

        for (rule, pairs) in self.attribute_to_pairs(tried, &mut open)? {
            let signature = Requirements::from_iter([rule]);
            known.push(Known { rule, signature, is_blemish: false, pairs });
        }

        let subjects =
            tried.iter().filter(|it| it.piece.is_none() && !it.judgement.is(Disposition::NotRun));
        for rule in subjects.filter_map(|it| it.about).collect::<Requirements>().iter() {
            self.note_own_cases(rule, tried, &open);
        }

        // A failure that points at the very rule which its case tests is the plainest instance.
        open.sort_by_key(|(index, _)| {
            let it = &tried[*index];
            (it.piece.is_some(), it.about != it.judgement.requirement)
        });
        let passing: Vec<Requirements> = tried
            .iter()
            .filter(|it| it.judgement.verdict == Verdict::Conforms)
            .map(|it| it.judgement.touched)
            .collect();
        let in_failures = tried
            .iter()
            .filter(|it| it.judgement.fails())
            .flat_map(|it| it.judgement.touched.iter());
        let doubtful: Requirements =
            in_failures.filter(|rule| !passing.iter().any(|it| it.contains(*rule))).collect();
        let (mut shown, mut unexplained) = (Vec::new(), Vec::new());
        for (index, uses) in open.iter().copied() {
            let it = &mut tried[index];
            if self.is_direct(it.judgement)? {
                self.attribute_directly(it, &mut shown)?;
            } else if it.piece.is_none() {
                self.attribute_by_experiment(it, uses, &mut known, &passing, doubtful)?;
                if let Some(rule) = it.about.filter(|_| it.judgement.blocked_by.is_some()) {
                    self.note_own_cases(rule, tried, &open);
                }
            } else if let Some(known) = (known.iter())
                .filter(|known| known.may_explain(it.judgement, uses))
                .min_by_key(|known| it.about != Some(known.rule))
            {
                it.put_with(known.rule, false, self.dialect());
            } else {
                unexplained.push(index);
            }
        }
        self.name_by_parts(tried, unexplained)
    }

    /// Records whether a written case on this rule fails, and has not been put down to another.
    fn note_own_cases(
        &self,
        rule: Requirement,
        tried: &[Tried<'_>],
        open: &[(usize, Requirements)],
    ) {
        let fails = open.iter().map(|(index, _)| &tried[*index]).any(|it| {
            it.piece.is_none()
                && it.about == Some(rule)
                && it.judgement.verdict == Verdict::Violates
        });
        self.learnt.own_cases.lock().unwrap_or_else(PoisonError::into_inner).insert(rule, fails);
    }

    /// Takes out of `open` all but the failures that no rung accounts for.
    fn attribute_to_rungs(
        &self,
        tried: &mut [Tried<'_>],
        open: &mut Vec<(usize, Requirements)>,
    ) -> io::Result<Vec<Known>> {
        let mut groups: BTreeMap<Requirement, (Fault, Vec<usize>)> = BTreeMap::new();
        for (index, uses) in std::mem::take(open) {
            let it = &mut tried[index];
            if it.judgement.symptom == Symptom::Layout
                && may_be_refusal(it.judgement.apart_from_layout())
                && self.rung_at_fault(uses, Symptom::Refusal)?.is_some_and(|it| it.is_missing())
            {
                it.judgement.symptom = Symptom::Refusal;
            }
            let mut fault = self.rung_at_fault(uses, it.judgement.symptom)?;
            // A TAB that is one column out also has the wrong idea of which arguments are in range.
            if fault.is_none() && it.judgement.requirement == Some(Requirement::TabRange) {
                fault = self
                    .rung_at_fault(Requirements::from_iter([Requirement::Tab]), Symptom::Layout)?;
            }
            match fault {
                Some(fault) if it.judgement.fails() || fault.is_missing() => {
                    groups.entry(fault.rule()).or_insert((fault, Vec::new())).1.push(index);
                }
                _ => open.extend(it.judgement.fails().then_some((index, uses))),
            }
        }
        let mut known = Vec::new();
        for (rule, (fault, mut group)) in groups {
            let is_own = |it: &Tried<'_>| {
                it.about.is_some_and(|about| [rule, fault.rung.marker].contains(&about))
            };
            group.sort_by_key(|index| {
                let it = &tried[*index];
                let is_akin =
                    it.about.is_some_and(|about| self.chapter(about) == self.chapter(rule));
                (
                    it.judgement.verdict != Verdict::Violates,
                    it.piece.is_some(),
                    !is_own(it),
                    !is_akin,
                )
            });
            tried[group[0]]
                .show(self.placed(fault.evidence.clone(), Some(fault.rung.marker)), self.dialect());
            for index in &group[1..] {
                let is_instance =
                    is_own(&tried[*index]) && tried[*index].judgement.verdict == Verdict::Violates;
                tried[*index].put_with(rule, is_instance, self.dialect());
            }
            let signature = [rule, fault.rung.marker].into_iter().collect();
            known.push(Known { rule, signature, is_blemish: fault.is_blemish, pairs: Vec::new() });
        }
        Ok(known)
    }

    /// `shown` has the findings of this kind that have their evidence.
    fn attribute_directly(
        &self,
        it: &mut Tried<'_>,
        shown: &mut Vec<(Verdict, Requirement)>,
    ) -> io::Result<()> {
        let Some(rule) = it.judgement.requirement else { return Ok(()) };
        if shown.contains(&(it.judgement.verdict, rule)) {
            it.put_with(rule, it.judgement.symptom == Symptom::Plain, self.dialect());
            return Ok(());
        }
        shown.push((it.judgement.verdict, rule));
        let (witness, judgement, interruption) =
            self.shrunk(&it.sample, it.judgement, Requirements::default(), Effort::BRIEF);
        it.show(Evidence { basis: Basis::Direct, witness, twin: None, judgement }, self.dialect());
        interruption.map_or(Ok(()), Err)
    }

    /// `doubtful` has the rules that only failing programs use. Shrinking brings in none of them.
    fn attribute_by_experiment(
        &self,
        it: &mut Tried<'_>,
        uses: Requirements,
        known: &mut Vec<Known>,
        passing: &[Requirements],
        doubtful: Requirements,
    ) -> io::Result<()> {
        // A rule that passing programs use in the same way does not by itself explain a failure.
        let is_telling =
            |known: &Known| !passing.iter().any(|passes| holds_all(passes, &known.signature));
        let same = known.iter().map(|known| known.rule).find(|rule| it.about == Some(*rule));
        let mut cause = if same.is_some() {
            same
        } else {
            self.known_cause(&it.sample, it.judgement, uses, known, is_telling)?
        };
        if cause.is_none() {
            let avoid = known.iter().map(|known| known.rule).chain(doubtful.iter()).collect();
            let (witness, failure, interruption) =
                self.shrunk(&it.sample, it.judgement, avoid, Effort::BRIEF);
            interruption.map_or(Ok(()), Err)?;
            let Ingredients { rules: uses, pairs } = Ingredients::of(&self.subject.judge(&witness));
            let is_met = |known: &Known| {
                known.pairs.is_empty() || known.pairs.iter().any(|pair| pairs.contains(*pair))
            };
            cause = self.known_cause(&witness, &failure, uses, known, is_met)?;
            if cause.is_none() {
                let evidence = self.cause(witness, failure, it.about)?;
                let rule = evidence.judgement.requirement.unwrap_or(Requirement::AcceptsPrograms);
                cause = known.iter().map(|known| known.rule).find(|known| *known == rule);
                if cause.is_none() {
                    let signature = uses
                        .iter()
                        .filter(|other| self.chapter(*other) == self.chapter(rule))
                        .chain([rule])
                        .collect();
                    let is_blemish = evidence.judgement.symptom == Symptom::Layout;
                    known.push(Known { rule, signature, is_blemish, pairs: Vec::new() });
                    it.show(evidence, self.dialect());
                }
            }
        }
        cause.into_iter().for_each(|rule| it.put_with(rule, false, self.dialect()));
        Ok(())
    }

    /// The known fault that explains a failure: one whose construct a passing twin lacks, or else
    /// one that no twin can take out and that `will_do`.
    fn known_cause(
        &self,
        sample: &Sample,
        failure: &Judgement,
        uses: Requirements,
        known: &[Known],
        will_do: impl Fn(&Known) -> bool,
    ) -> io::Result<Option<Requirement>> {
        let possible: Vec<&Known> =
            known.iter().filter(|it| it.may_explain(failure, uses)).collect();
        if possible.is_empty() {
            return Ok(None);
        }
        let twins = self.twins(sample, failure, |removed| {
            possible.iter().any(|known| removed.contains(known.rule))
        })?;
        let without =
            |rule: Requirement| twins.iter().filter(move |twin| twin.removed.contains(rule));
        let confirmed = possible.iter().find(|known| without(known.rule).any(|twin| twin.passes));
        let untested =
            possible.iter().find(|known| without(known.rule).next().is_none() && will_do(known));
        Ok(confirmed.or(untested).map(|known| known.rule))
    }
}
