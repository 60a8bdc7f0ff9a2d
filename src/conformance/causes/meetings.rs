//! Naming the faults that lie where two features meet.
//!
//! The derived cases are an experiment already: a table with a row for each form and a column for
//! each place. One fault fails cases along a row or down a column, and that names its rule.

use std::collections::{BTreeMap, HashSet};
use std::io;

use super::attribution::Tried;
use super::inquiry::Inquiry;
use crate::conformance::judge::{Basis, Evidence, Judgement, Sample, Symptom, Verdict};
use crate::conformance::programs::{Ingredient, Ingredients, Pair, Parts, Piece};
use crate::standard::{Requirement, Requirements};

/// How many of a witness's pairs have their own cases tried.
const PAIRS_TRIED: usize = 4;

/// The rules that the failure of a piece may come under, the likelier first: for a form that of
/// its place, and for a rule or a spelling its own.
fn rules_of(piece: &Piece, failure: &Judgement) -> [Option<Requirement>; 2] {
    let Parts { rule, of_place, .. } = piece.parts;
    let of_place = match failure.symptom {
        Symptom::Unnoticed => return [failure.requirement, None],
        Symptom::Refusal => of_place.map(|(refused, _)| refused),
        _ => of_place.map(|(_, wrong)| wrong),
    };
    match piece.pair {
        Pair::Form(..) => [of_place, Some(rule)],
        Pair::Rule(..) => [Some(rule), of_place],
    }
}

fn candidates(it: &Tried<'_>) -> impl Iterator<Item = Requirement> + use<> {
    it.piece.map(|piece| rules_of(piece, it.judgement)).into_iter().flatten().flatten()
}

impl Inquiry<'_> {
    /// Takes out of `open` the derived cases whose form works elsewhere and whose place works with
    /// other forms, and the cases that fail alike and have one of those pairs. It gives the rules that
    /// it has named, each with its pairs.
    pub(super) fn attribute_to_pairs(
        &self,
        tried: &mut [Tried<'_>],
        open: &mut Vec<(usize, Requirements)>,
    ) -> io::Result<BTreeMap<Requirement, Vec<Pair>>> {
        let passing = tried.iter().filter(|it| it.judgement.has_right_items());
        let (forms, places): (HashSet<&str>, HashSet<&str>) =
            passing.filter_map(|it| it.piece).map(|it| (it.parts.what, it.parts.place)).unzip();
        let is_meeting = |it: &Tried<'_>| {
            it.judgement.symptom.is_ambiguous()
                && it.piece.is_some_and(|piece| {
                    forms.contains(piece.parts.what) && places.contains(piece.parts.place)
                })
        };
        let meetings = open.extract_if(.., |(index, _)| is_meeting(&tried[*index]));
        let meetings: Vec<usize> = meetings.map(|(index, _)| index).collect();
        self.name_by_parts(tried, meetings.clone())?;

        // Every line of a statement has its pairs with a spelling, so those tell nothing.
        let named = meetings.iter().map(|index| &tried[*index]).filter_map(|it| {
            let piece = it.piece.filter(|piece| !piece.is_respelled())?;
            Some((piece.pair, it.judgement.symptom, it.judgement.requirement?))
        });
        let named: Vec<_> = named.collect();
        open.retain(|(index, _)| {
            let it = &mut tried[*index];
            let pairs = Ingredients::of(&self.subject.judge(&it.sample)).pairs;
            let cause = named.iter().find(|(pair, symptom, _)| {
                pairs.contains(*pair) && *symptom == it.judgement.symptom
            });
            cause.inspect(|(.., rule)| it.put_with(*rule, false, self.dialect())).is_none()
        });
        let mut rules: BTreeMap<Requirement, Vec<Pair>> = BTreeMap::new();
        for it in meetings.iter().map(|index| &tried[*index]) {
            if let Some((rule, piece)) = it.judgement.requirement.zip(it.piece) {
                rules.entry(rule).or_default().push(piece.pair);
            }
        }
        Ok(rules)
    }

    /// Puts these derived cases under as few rules as will do, taking first the one with the most.
    pub(super) fn name_by_parts(
        &self,
        tried: &mut [Tried<'_>],
        mut failing: Vec<usize>,
    ) -> io::Result<()> {
        let is_wrong = |it: &&Tried<'_>| it.piece.is_none() && it.judgement.fails();
        let gone_wrong: Requirements =
            tried.iter().filter(is_wrong).filter_map(|it| it.about).collect();
        loop {
            let mut counts: BTreeMap<Requirement, (usize, usize)> = BTreeMap::new();
            for (n, rule) in failing.iter().flat_map(|index| candidates(&tried[*index]).enumerate())
            {
                let (all, as_first) = counts.entry(rule).or_default();
                (*all, *as_first) = (*all + 1, *as_first + usize::from(n == 0));
            }
            // Of two rules with as many cases, first comes one whose written case fails too.
            let best = counts.into_iter().max_by_key(|(rule, (all, as_first))| {
                (*all, gone_wrong.contains(*rule), *as_first)
            });
            let Some((rule, _)) = best else { return Ok(()) };
            let members =
                failing.extract_if(.., |it| candidates(&tried[*it]).any(|each| each == rule));
            let mut members: Vec<usize> = members.collect();
            members.sort_by_key(|index| tried[*index].sample.program.len());
            let evidence = self.evidence_of(&tried[members[0]], rule)?;
            tried[members[0]].show(evidence, self.dialect());
            members[1..]
                .iter()
                .for_each(|index| tried[*index].put_with(rule, true, self.dialect()));
        }
    }

    /// The rule of a derived case that fails, among those for the pairs of this witness that no
    /// passing program has had. It is the form's rule if the form has passed nowhere or fails in
    /// several places, and otherwise the place's.
    pub(super) fn rule_of_failing_pair(&self, witness: &Sample) -> io::Result<Option<Requirement>> {
        let pairs = Ingredients::of(&self.subject.judge(witness)).pairs;
        let pieces = Piece::of(self.dialect());
        let has_passed =
            |piece: &Piece| self.learnt.signatures().has_passed(Ingredient::Pair(piece.pair));
        let works = |part: fn(&Piece) -> &str, of: &Piece| {
            pieces.iter().any(|other| part(other) == part(of) && has_passed(other))
        };
        let untried =
            pieces.iter().filter(|piece| pairs.contains(piece.pair) && !has_passed(piece));
        let mut suspects: Vec<(bool, &Piece)> = untried
            .map(|piece| (works(|it| it.parts.what, piece), piece))
            .filter(|(form_works, piece)| *form_works || works(|it| it.parts.place, piece))
            .collect();
        suspects.sort_by_key(|(form_works, _)| *form_works);
        for (form_works, piece) in suspects.into_iter().take(PAIRS_TRIED) {
            let Some(judgement) = self.failure_of(piece)? else { continue };
            let others = pieces.iter().filter(|it| {
                it.parts.what == piece.parts.what
                    && it.parts.place != piece.parts.place
                    && !has_passed(it)
            });
            let mut failing = 0;
            for other in others.take(if form_works { PAIRS_TRIED } else { 0 }) {
                failing += usize::from(self.failure_of(other)?.is_some());
            }
            let is_the_place = form_works && failing < 2;
            let likeliest = rules_of(piece, &judgement).into_iter().flatten().next();
            return Ok(if is_the_place { likeliest } else { Some(piece.parts.rule) });
        }
        Ok(None)
    }

    /// The verdict on a derived case, if it has wrong items and needs no feature that is broken.
    fn failure_of(&self, piece: &Piece) -> io::Result<Option<Judgement>> {
        let sample = piece.sample();
        if self.is_late() || self.rung_at_fault(self.uses(&sample), Symptom::Content)?.is_some() {
            return Ok(None);
        }
        let (judgement, _) = self.subject.examine(&self.subject.judge(&sample))?;
        Ok(Some(judgement).filter(|it| it.fails() && !it.has_right_items()))
    }

    fn evidence_of(&self, it: &Tried<'_>, rule: Requirement) -> io::Result<Evidence> {
        let mut twin = it.piece.and_then(|piece| piece.twin()).filter(|_| !self.is_late());
        if let Some(sample) = &twin {
            let (judgement, _) = self.subject.examine(&self.subject.judge(sample))?;
            let passes = match it.judgement.symptom {
                Symptom::Layout => judgement.verdict == Verdict::Conforms,
                _ => judgement.has_right_items(),
            };
            twin = twin.filter(|_| passes);
        }
        let basis = if twin.is_some() { Basis::Twin } else { Basis::Likely };
        let judgement = Judgement { requirement: Some(rule), ..it.judgement.clone() };
        let mut evidence = Evidence { basis, witness: it.sample.clone(), judgement, twin };
        if it.judgement.symptom == Symptom::Refusal {
            evidence.judgement.line = it.piece.map(|piece| piece.subject_line() as u32);
        }
        Ok(evidence)
    }
}
