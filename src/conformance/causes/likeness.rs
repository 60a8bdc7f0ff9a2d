//! Telling whether two turns of the loop have found one fault.

use std::collections::BTreeMap;
use std::io;
use std::sync::Arc;

use super::fault::{Basis, Fault, FindingId};
use super::inquiry::{Inquiry, lock};
use super::repair::Kinship;
use super::trial::Trial;
use crate::conformance::judge::{Reason, Symptom};
use crate::conformance::programs::{Change, Role, Trait};
use crate::standard::Topic;

impl Inquiry<'_> {
    /// Adds a fault to those that are known: to the finding of one that is the same, or to its own.
    pub(super) fn file(&self, new: Fault) -> io::Result<Arc<Fault>> {
        let mut compared = 0;
        loop {
            let known = self.faults();
            let same = self.first_like(&new, &known[compared..])?;
            // Another job may have added one meanwhile.
            let mut faults = lock(&self.knowledge.faults);
            if same.is_some() || faults.len() == known.len() {
                let fault =
                    Arc::new(Fault { finding: same.unwrap_or(FindingId(faults.len())), ..new });
                faults.push(fault.clone());
                return Ok(fault);
            }
            compared = known.len();
        }
    }

    /// For each finding, the fault that shows it best. Two findings may have turned out to be one,
    /// and then both have the same fault here.
    pub fn best_faults(&self) -> BTreeMap<FindingId, Arc<Fault>> {
        let mut faults = self.faults();
        faults.sort_by_key(|it| {
            let Trial { judgement, sample, .. } = &*it.witness;
            let size = (sample.program.lines().count(), sample.program.len());
            (it.rung.is_none(), judgement.verdict, it.contrast.is_none(), size)
        });
        let mut best: BTreeMap<FindingId, Arc<Fault>> = BTreeMap::new();
        for fault in faults {
            let is_confirmed = |it: &Fault| matches!(it.basis, Basis::Twin | Basis::Contrast);
            let is_same = |it: &&Arc<Fault>| {
                it.rule == fault.rule
                    && is_confirmed(it)
                    && is_confirmed(&fault)
                    && have_one_contrast(&fault, it)
            };
            let same = best.values().find(is_same).cloned();
            best.entry(fault.finding).or_insert(same.unwrap_or(fault));
        }
        best
    }

    /// One message in one place tells the most, so that is looked for first.
    fn first_like(&self, new: &Fault, known: &[Arc<Fault>]) -> io::Result<Option<FindingId>> {
        for old in known.iter().filter(|old| new.rung.is_none() && old.rung.is_none()) {
            let depend_on_values = new.witness.fails_like(&old.witness)
                && !new.has_faithful_edit()
                && !old.has_faithful_edit();
            if (have_one_place(new, old) || depend_on_values)
                && self.is_stopped_alike(&new.witness, &old.witness)?
            {
                return Ok(Some(old.finding));
            }
        }
        for old in known {
            if self.are_one(new, old)? {
                return Ok(Some(old.finding));
            }
        }
        Ok(None)
    }

    fn are_one(&self, new: &Fault, old: &Fault) -> io::Result<bool> {
        let is_alike = new.witness.fails_like(&old.witness);
        Ok(match (new.rung, old.rung) {
            (Some(_), rung) => rung.is_some() && old.rule == new.rule,
            // What is printed in the wrong place is also wrong about which places there are.
            (_, Some(rung))
                if old.is_of_layout() && new.site().is_some_and(|it| it.place == rung.marker) =>
            {
                true
            }
            (_, Some(_)) => is_alike && new.rule == old.rule,
            _ if new.basis == Basis::Direct || old.basis == Basis::Direct => {
                is_alike || mend_a_numeral_alike(new, old)
            }
            _ => {
                are_on_one_exception(new, old)
                    || have_one_contrast(new, old)
                    || have_one_rule_and_frame(new, old)
                    || have_one_edit_anywhere(new, old)
                    || self.needs_rule_of(new, old)
                    || self.needs_rule_of(old, new)
                    || (is_alike || new.is_of_layout() && old.is_of_layout())
                        && new.rule == old.rule
                        && self.is_rare(new.rule, &new.witness)
                    || self.cures(new, old)?
                    || new.rule == old.rule && self.cures(old, new)?
            }
        })
    }

    /// Whether a fault goes when the rare rule of another does, and no edit that keeps the values
    /// tells them apart. One fault may give a message in one program and a wrong value in the next.
    fn needs_rule_of(&self, one: &Fault, other: &Fault) -> bool {
        let is_lost = one.trigger().lost.contains(&Trait::Uses(other.rule));
        is_lost
            && !one.has_faithful_edit()
            && !other.has_faithful_edit()
            && one.witness.judgement.verdict == other.witness.judgement.verdict
            && self.is_rare(other.rule, &other.witness)
    }

    /// Whether one fault's edit, which keeps the values, cures the witness of another.
    fn cures(&self, one: &Fault, other: &Fault) -> io::Result<bool> {
        if !one.has_faithful_edit() || self.is_late() {
            return Ok(false);
        }
        let kinship = if one.rule == other.rule { Kinship::SameRule } else { Kinship::Witness };
        let Some(repaired) = self.repaired(&other.witness, one, kinship)? else { return Ok(false) };
        Ok(self.trial(&repaired.sample)?.passes_beside(&other.witness))
    }
}

/// Whether both are about what follows one exception. The bad replies count as one, if all that is
/// wrong is that they are asked for again in silence.
fn are_on_one_exception(new: &Fault, old: &Fault) -> bool {
    let needs = |it: &Fault, rule| {
        it.witness.outline.as_ref().is_some_and(|run| run.exceptions.contains(rule))
    };
    let raises =
        |it: &Fault| it.witness.judgement.shown_rule() == Some(it.rule) || needs(it, it.rule);
    let exceptions = |it: &Fault| it.witness.outline.as_ref().map(|run| run.exceptions);
    let is_stopped_at_one = exceptions(new).is_some_and(|it| it.iter().count() == 1)
        && exceptions(new) == exceptions(old)
        && [new, old].iter().all(|it| it.witness.is_cut_off() && it.witness.message.is_some())
        && new.witness.says_the_same(&old.witness);
    let asks_in_silence = |it: &Fault| {
        let judgement = &it.witness.judgement;
        (&judgement.reason, judgement.symptom) == (&Reason::Unreported, Symptom::Plain)
            && it.rule.topic() == Topic::Input
    };
    new.rule == old.rule && raises(new) && raises(old) && !new.is_of_layout()
        || old.witness.judgement.reason == Reason::Unreported && raises(old) && needs(new, old.rule)
        || is_stopped_at_one
        || asks_in_silence(new) && asks_in_silence(old)
}

/// Whether two numbers that are printed in a wrong form come right by one edit that keeps their values.
fn mend_a_numeral_alike(new: &Fault, old: &Fault) -> bool {
    let change = |it: &Fault| {
        let is_on_numeral = it.site().is_some_and(|site| site.construct.is_numeral());
        let is_mended = is_on_numeral && it.is_of_layout() && it.has_faithful_edit();
        it.contrast.as_ref().filter(|_| is_mended).map(|it| it.edit.change)
    };
    change(new).is_some() && change(new) == change(old)
}

/// Whether both are cured by an edit that says what is wrong, wherever the failure then shows.
fn have_one_edit_anywhere(new: &Fault, old: &Fault) -> bool {
    let edit = |it: &'_ Fault| {
        let line = it.witness.sample.program.lines().nth(it.site()?.row)?;
        let statement = line.trim_start_matches(|each: char| each.is_ascii_digit());
        Some((it.contrast.as_ref()?.edit.change, statement.to_owned()))
    };
    let Some(((change, here), (other, there))) = edit(new).zip(edit(old)) else { return false };
    let both = |test: fn(&Fault) -> bool| test(new) && test(old);
    change == other
        && match change {
            // It is the index that counts, in whatever array.
            Change::Reindexed => both(|it| it.witness.is_stopped() && !it.witness.has_exception()),
            // One line may spoil the layout of all that comes after it.
            _ => {
                here == there
                    && (new.rule == old.rule
                        || change == Change::Shortened && both(Fault::is_of_layout))
            }
        }
}

/// Whether both are under one rule, and need the same two or more statements beside LET and PRINT.
fn have_one_rule_and_frame(new: &Fault, old: &Fault) -> bool {
    let frame = new.witness.traits.frame();
    new.rule == old.rule && frame.len() > 1 && frame == old.witness.traits.frame()
}

fn have_one_place(new: &Fault, old: &Fault) -> bool {
    let sites = new.site().zip(old.site());
    sites.is_some_and(|(here, there)| {
        here.has_telling_place() && here.kind_of_place() == there.kind_of_place()
    })
}

/// Whether the two agree in enough of their rule, their manner, their edit and its site.
fn have_one_contrast(new: &Fault, old: &Fault) -> bool {
    let (is_alike, has_one_rule) = (new.witness.fails_like(&old.witness), new.rule == old.rule);
    let is_confirmed = has_one_rule && [new, old].iter().all(|it| it.basis != Basis::Likely);
    let edits = new.contrast.as_ref().zip(old.contrast.as_ref());
    let has_one_edit = edits.is_some_and(|(new, old)| new.edit.change.is_like(old.edit.change));
    let Some((here, there)) = new.site().zip(old.site()) else {
        return has_one_rule && (is_alike || has_one_edit);
    };
    // What a law or a variable does for a numeral, it does for the sake of its place.
    let is_spelling = edits.is_some_and(|(new, _)| new.edit.change == Change::Respelled);
    let is_comparable =
        here.is_in_reply() == there.is_in_reply() && (is_spelling || !here.construct.is_numeral());
    let has_one_construct = here.construct.is_akin_to(there.construct);
    let by_construct = match new.has_faithful_edit() {
        true => has_one_construct || is_alike && here.construct.shares_a_mark_with(there.construct),
        false => has_one_construct && is_alike && (has_one_rule || here.construct.is_element()),
    };
    let are_both_faithful = new.has_faithful_edit() && old.has_faithful_edit();
    let by_place = is_confirmed
        || has_one_edit && is_alike
        || has_one_rule
            && (has_one_edit || !are_both_faithful)
            && new.is_of_layout() == old.is_of_layout();
    let mend_one_datum = (here.role, there.role) == (Role::Datum, Role::Datum)
        && edits.is_some_and(|(new, old)| new.trial.sample == old.trial.sample);
    is_alike && (is_confirmed || mend_one_datum)
        || is_alike && has_one_rule && has_one_construct && !are_both_faithful
        || has_one_edit && is_comparable && by_construct
        || have_one_place(new, old) && by_place
}
