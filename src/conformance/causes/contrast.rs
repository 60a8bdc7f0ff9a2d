//! Finding a passing program beside a witness, and what the witness needs in order to fail.

use std::collections::HashSet;
use std::io;
use std::mem::discriminant;
use std::sync::Arc;

use super::fault::Contrast;
use super::inquiry::{Candidate, Effort, Inquiry, lock};
use super::trial::Trial;
use super::trigger::Trigger;
use crate::conformance::judge::Verdict;
use crate::conformance::programs::{Change, Draft, Edit, Editor, Law, Rung, Site, Trait};
use crate::standard::{Requirement, Topic};

/// The most edits of one kind that are tried, of those that keep the exceptions and of the others.
const MOST_OF_A_KIND: usize = 8;
/// The most runs that go on finding out which rules the failure needs.
const MOST_VARIATIONS: usize = 6;
/// How many more edits are tried, if one passes in all but its layout, for one that passes whole.
const FOR_LAYOUT: usize = 6;

/// How much of the witness an edit gives up. The less that is, the more it says if it passes.
/// `suspect` is a rule of the witness that few programs use.
pub(super) fn distance(
    edit: &Edit,
    edited: &Candidate,
    from: &Trial,
    suspect: Option<Requirement>,
) -> impl Ord + use<> {
    let (change, construct) = (edit.change, edit.site.as_ref().map(|it| it.construct));
    // A program that no longer shows the result passes, whatever is wrong.
    let hides = !change.keeps_values() && edit.site.as_ref().is_some_and(Site::shows_a_result)
        || change == Change::Split && from.is_of_layout();
    let is_silenced = from.outline.as_ref().is_some_and(|it| it.prints) && !edited.prints;
    let lost = from.traits.rules_beyond(&edited.traits).iter().count();
    let is_odd = edited.traits.is_richer_than(&from.traits);
    let size =
        edit.site.as_ref().filter(|_| change == Change::Moved).map_or(0, |it| it.range.len());
    // With another value and the same rules, a program may pass by luck.
    let by_luck = if lost == 0 { 4 } else { 0 };
    let of_kind = match change {
        Change::Respelled if construct.is_some_and(|it| it.rule == Requirement::Parentheses) => 1,
        Change::Respelled | Change::Assigned => 0,
        // What only gets round an exception says less than the nearest value that does not raise it.
        _ if change.keeps_values() && !edited.keeps_exceptions => 6,
        Change::Rewritten(Law::Body | Law::Expansion) => 7,
        Change::Moved if construct.is_some_and(|it| it.is_commonplace()) => 3,
        Change::Rewritten(_) => 1 + by_luck / 2,
        Change::Renamed if construct.is_some_and(|it| it.is_element()) => 9,
        Change::Renamed => 2,
        // A function's value takes the function alone away, whatever its argument is written with.
        Change::Evaluated if construct.is_some_and(|it| it.rule.topic() == Topic::Function) => {
            return (is_silenced, hides, false, 2, 1, size);
        }
        Change::Evaluated if construct.is_some_and(|it| it.rule.topic() == Topic::Def) => 6,
        Change::Evaluated => 2 + by_luck,
        Change::Replaced(_) if suspect.is_some_and(|it| !edited.traits.rules.contains(it)) => {
            return (is_silenced, hides, !edited.keeps_exceptions, 4, 0, lost);
        }
        Change::Replaced(_) | Change::Reindexed => 3 + by_luck,
        Change::Shortened => 4 + by_luck + 2 * usize::from(is_odd),
        _ => 1,
    };
    (is_silenced, hides, !edited.keeps_exceptions, of_kind + lost, 1, size)
}

impl Inquiry<'_> {
    /// The nearest passing program, if one is found, and the trigger of the failure.
    /// If a rung's exception goes unnoticed, another value that raises it could pass only by chance.
    pub(super) fn contrast(
        &self,
        witness: &Trial,
        rung: Option<&Rung>,
    ) -> io::Result<(Option<Contrast>, Trigger)> {
        let (draft, neighbours) =
            (Draft::new(&witness.sample, self.dialect()), self.neighbours(witness));
        let mut order: Vec<&(Edit, Candidate)> = Vec::new();
        for neighbour @ (edit, it) in &neighbours {
            let is_akin = |(other, them): &&&(Edit, Candidate)| {
                discriminant(&other.change) == discriminant(&edit.change)
                    && them.keeps_exceptions == it.keeps_exceptions
            };
            let is_chance = !edit.change.keeps_values()
                && witness.has_exception()
                && rung.is_some_and(|rung| it.traits.rules.contains(rung.marker));
            if !is_chance && order.iter().filter(is_akin).count() < MOST_OF_A_KIND {
                order.push(neighbour);
            }
        }
        let programs = order.iter().map(|(edit, it)| (edit, it.sample.clone()));

        let mut effort = Effort { runs: Effort::BRIEF.runs, overruns: 2 * Effort::BRIEF.overruns };
        let mut tried = self.until(programs, &mut effort, |it| it.passes_beside(witness))?;
        let mut found = tried.last().filter(|(_, it)| it.passes_beside(witness)).cloned();
        let is_whole = |it: &Arc<Trial>| it.judgement.verdict == Verdict::Conforms;
        if let Some((first, _)) = found.as_ref().filter(|(_, it)| !is_whole(it)) {
            // Only of a run that was stopped does it say anything that it passes in silence.
            let is_alike = |(edit, it): &&&(Edit, Candidate)| {
                edit.change.is_like(first.change) && (it.prints || witness.is_stopped())
            };
            let alike = order
                .iter()
                .skip(tried.len())
                .filter(is_alike)
                .map(|(edit, it)| (edit, it.sample.clone()));
            tried.extend(self.until(alike.take(FOR_LAYOUT), &mut effort, is_whole)?);
            found = tried.last().filter(|(_, it)| is_whole(it)).cloned().or(found);
        }
        let contrast = found.map(|(edit, trial)| {
            let is_twin = edit.change.keeps_values() && self.are_twins(witness, &trial);
            Contrast { edit: edit.clone(), trial, is_twin }
        });

        let mut needed: Vec<Trait> = witness.traits.iter().collect();
        tried.iter().for_each(|(_, it)| narrow(&mut needed, it, witness));
        if let Some(contrast) = &contrast {
            self.generalise(witness, &draft, contrast, &neighbours, &mut needed)?;
        }
        let mut trigger = Trigger::new(needed, contrast.as_ref().map(|it| &it.trial.traits));
        trigger.tell_from(lock(&self.knowledge.passing).against(witness.is_of_layout()));
        Ok((contrast, trigger))
    }

    /// Each program that is one edit away and worth a run, the nearest first.
    pub(super) fn neighbours(&self, witness: &Trial) -> Vec<(Edit, Candidate)> {
        if witness.is_unwieldy() {
            return Vec::new();
        }
        let (draft, mut seen) = (Draft::new(&witness.sample, self.dialect()), HashSet::new());
        let editor = Editor::new(&draft);
        let edits = editor.edits(|_| true).take_while(|_| !self.is_late());
        let mut all: Vec<(Edit, Candidate)> = edits
            .filter(|edit| seen.insert(edit.result.clone()))
            .filter_map(|edit| self.candidate(&edit.result, witness).map(|it| (edit, it)))
            .collect();
        let suspect = self.usage().rarest(witness.traits.rules.iter());
        all.sort_by_key(|(edit, it)| distance(edit, it, witness, suspect));
        all
    }

    /// Varies the witness. A rule that can go while it still fails is no part of the trigger.
    fn generalise(
        &self,
        witness: &Trial,
        draft: &Draft,
        contrast: &Contrast,
        neighbours: &[(Edit, Candidate)],
        needed: &mut Vec<Trait>,
    ) -> io::Result<()> {
        let lost = witness.traits.rules_beyond(&contrast.trial.traits);
        let keeping_another = |rule: Requirement| {
            let is_apart = |it: &&Candidate| {
                !it.traits.rules.contains(rule)
                    && lost.iter().any(|other| it.traits.rules.contains(other))
            };
            neighbours.iter().map(|(_, it)| it).find(is_apart).map(|it| it.sample.clone())
        };
        let editor = Editor::new(draft);
        let variations = contrast.edit.site.iter().flat_map(|site| editor.variations(site));
        let variations =
            variations.filter_map(|it| self.candidate(&it, witness)).map(|it| it.sample);
        let programs = variations.chain(lost.iter().filter_map(keeping_another));
        let mut effort = Effort { runs: MOST_VARIATIONS, overruns: 2 };
        let tried: Vec<((), Arc<Trial>)> =
            self.until(programs.map(|it| ((), it)), &mut effort, |_| false)?;
        tried.iter().for_each(|(_, it)| narrow(needed, it, witness));
        Ok(())
    }

    fn are_twins(&self, one: &Trial, other: &Trial) -> bool {
        let run = |it: &Trial| {
            let expected = self.subject.judge(&it.sample).expected("")?;
            let codes: Vec<String> = expected.exceptions.into_iter().map(|it| it.code).collect();
            Some((expected.output, codes))
        };
        one.sample.replies == other.sample.replies
            && run(one).is_some_and(|it| Some(it) == run(other))
    }
}

/// Keeps what a neighbour has too, if it fails as the witness does.
fn narrow(needed: &mut Vec<Trait>, neighbour: &Trial, witness: &Trial) {
    if neighbour.fails_like(witness) {
        needed.retain(|it| neighbour.traits.contains(*it));
    }
}
