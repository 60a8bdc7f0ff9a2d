//! Telling whether two turns of the loop have found one fault.

use std::collections::BTreeMap;
use std::io;
use std::sync::Arc;

use super::fault::{Basis, Fault, FindingId};
use super::inquiry::{Inquiry, lock};
use super::name::is_of_operand;
use super::repair::Kinship;
use super::trial::Trial;
use crate::conformance::judge::{Reason, Symptom};
use crate::conformance::programs::{Change, Draft, Role, Site};
use crate::standard::{Requirement, Topic};

/// With fewer, two numbers may have as many by chance.
const MANY_DECIMALS: usize = 6;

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

    /// For each finding, the fault that shows it best.
    pub fn best_faults(&self) -> BTreeMap<FindingId, Arc<Fault>> {
        let mut faults = self.faults();
        let first_rules: Vec<Requirement> = faults.iter().map(|it| it.rule).collect();
        faults.sort_by_key(|it| {
            let is_astray = it.basis == Basis::Likely && it.rule != first_rules[it.finding.0];
            let Trial { judgement, sample, .. } = &*it.witness;
            let size =
                (sample.program.lines().count() + sample.replies.len(), sample.program.len());
            (it.rung.is_none(), judgement.verdict, it.contrast.is_none(), is_astray, size)
        });
        let mut best: BTreeMap<FindingId, Arc<Fault>> = BTreeMap::new();
        for fault in faults {
            best.entry(fault.finding).or_insert(fault);
        }
        best
    }

    /// One message tells the most, so that is looked for first.
    fn first_like(&self, new: &Fault, known: &[Arc<Fault>]) -> io::Result<Option<FindingId>> {
        for are_one in [Self::have_one_message, Self::are_one] {
            for old in known {
                if are_one(self, new, old)? {
                    return Ok(Some(old.finding));
                }
            }
        }
        Ok(None)
    }

    /// Whether both are stopped with the same telling words, and have more in common than that.
    fn have_one_message(&self, new: &Fault, old: &Fault) -> io::Result<bool> {
        let (one, other) = (&new.witness, &old.witness);
        let mut shared = one.traits.rules.iter().filter(|it| other.traits.rules.contains(*it));
        let are_akin = one.has_exception() && other.has_exception()
            || shared.any(|rule| rule.topic() != Topic::Print && !self.usage().is_usual(rule));
        let depend_on_values = !new.has_faithful_edit() && !old.has_faithful_edit();
        Ok(new.rung.or(old.rung).is_none()
            && (have_one_place(new, old) || depend_on_values && are_akin)
            && self.is_stopped_alike(one, other)?)
    }

    fn are_one(&self, new: &Fault, old: &Fault) -> io::Result<bool> {
        let is_alike = new.witness.fails_like(&old.witness);
        Ok(match (new.rung, old.rung) {
            (Some(_), rung) => rung.is_some() && old.rule == new.rule,
            (_, Some(rung)) => {
                // What is printed in the wrong place is also wrong about which places there are.
                old.is_of_layout() && new.site().is_some_and(|it| it.place == rung.marker)
                    || is_alike && new.rule == old.rule
            }
            _ if self.have_one_numeral(new, old) => true,
            _ if new.basis == Basis::Direct || old.basis == Basis::Direct => is_alike,
            _ => {
                self.have_one_rule(new, old)
                    || are_on_one_exception(new, old)
                    || have_one_edit(new, old)
                    || self.needs_rule_of(new, old)
                    || self.needs_rule_of(old, new)
                    || self.have_one_datum(new, old)?
                    || self.cures(new, old)?
                    || new.rule == old.rule && self.cures(old, new)?
            }
        })
    }

    /// Whether both are under one rule, and too little tells them apart. Their manners may, and so
    /// may two edits that each keep the values.
    fn have_one_rule(&self, new: &Fault, old: &Fault) -> bool {
        let is_rare = self.usage().is_rare(new.rule);
        let is_confirmed = ![new.basis, old.basis].contains(&Basis::Likely);
        let have_two_messages = new.witness.is_stopped() && old.witness.is_stopped();
        let have_own_edits = new.has_faithful_edit() && old.has_faithful_edit();
        new.rule == old.rule
            && new.is_of_layout() == old.is_of_layout()
            && match (new.witness.fails_like(&old.witness), have_own_edits) {
                (true, false) => true,
                (true, true) => is_rare || is_confirmed,
                (false, false) if have_two_messages => is_rare && is_confirmed,
                (false, false) => is_rare || have_one_place(new, old),
                (false, true) => false,
            }
    }

    /// Whether a fault whose rule is only a guess needs the rare rule of another.
    fn needs_rule_of(&self, one: &Fault, other: &Fault) -> bool {
        let is_needed = match one.witness.is_misplaced() && other.witness.is_misplaced() {
            true => one.trigger().needs(other.rule) && other.basis != Basis::Likely,
            false => one.lost_rules().contains(other.rule),
        };
        is_needed
            && one.basis == Basis::Likely
            && !one.has_faithful_edit()
            && one.witness.judgement.verdict == other.witness.judgement.verdict
            && !is_of_operand(other.rule)
            && self.usage().is_rare(other.rule)
    }

    /// Whether both print a number wrongly, and either with as many decimals, or so that one edit
    /// of a constant mends both. Too many digits can also show as a lost space, a wrong column or a wrong value.
    fn have_one_numeral(&self, new: &Fault, old: &Fault) -> bool {
        let shape = |it: &Fault| {
            let seen = &it.witness.judgement.observed.as_ref()?.output;
            let due = self.subject.judge(&it.witness.sample).expected(seen)?.output;
            let mut words = seen.split_whitespace().zip(due.split_whitespace());
            let (seen, due) = words.find(|(seen, due)| seen != due)?;
            let (whole, decimals) = seen.split_once('.')?;
            let is_of_print = it.witness.is_on_page() || seen.starts_with(due);
            (is_of_print && decimals.len() >= MANY_DECIMALS)
                .then_some((whole.is_empty(), decimals.len()))
        };
        let is_mended = |it: &Fault| {
            let is_on_numeral = it.site().is_some_and(|site| site.construct.is_numeral());
            is_on_numeral && it.has_faithful_edit() && it.witness.is_on_page()
        };
        is_mended(new) && is_mended(old) && new.change() == old.change()
            || shape(new).is_some_and(|it| Some(it) == shape(old))
    }

    /// Whether one edit of a datum cures both, and the datum of one fails alike in the other's place.
    /// Then it is no part of the trigger whether it stands in DATA or in a reply.
    fn have_one_datum(&self, new: &Fault, old: &Fault) -> io::Result<bool> {
        let are_data = |(here, there): &(&Site, &Site)| {
            (here.role, there.role) == (Role::Datum, Role::Datum)
                && new.has_faithful_edit()
                && new.change() == old.change()
        };
        let Some((here, there)) = new.site().zip(old.site()).filter(are_data) else {
            return Ok(false);
        };
        let [ours, theirs] = [new, old].map(|it| Draft::new(&it.witness.sample, self.dialect()));
        let swapped = theirs.with_edit(there.row, there.range.clone(), here.text(&ours));
        Ok(!self.is_late() && self.trial(&swapped.sample())?.fails_like(&old.witness))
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

/// Whether one is about what follows an exception that the other shows to go unreported. The bad
/// replies count as one, if all that is wrong is that they are asked for again in silence.
fn are_on_one_exception(new: &Fault, old: &Fault) -> bool {
    let is_unreported = |it: &Fault| {
        let judgement = &it.witness.judgement;
        judgement.reason == Reason::Unreported && judgement.shown_rule() == Some(it.rule)
    };
    let raises = |it: &Fault, rule| {
        it.witness.outline.as_ref().is_some_and(|run| run.exceptions.contains(rule))
    };
    let asks_in_silence = |it: &Fault| {
        is_unreported(it)
            && it.witness.judgement.symptom == Symptom::Plain
            && it.rule.topic() == Topic::Input
    };
    is_unreported(old) && raises(new, old.rule) || asks_in_silence(new) && asks_in_silence(old)
}

fn have_one_place(new: &Fault, old: &Fault) -> bool {
    let sites = new.site().zip(old.site());
    sites.is_some_and(|(here, there)| {
        here.has_telling_place() && here.kind_of_place() == there.kind_of_place()
    })
}

/// Whether one kind of edit cures both, in one construct or in one place.
fn have_one_edit(new: &Fault, old: &Fault) -> bool {
    let sites = new.site().zip(old.site());
    let changes = new.change().zip(old.change()).filter(|(one, other)| one.is_like(*other));
    let Some(((here, there), (change, other))) = sites.zip(changes) else { return false };
    let is_alike = new.witness.fails_like(&old.witness);
    // What a law or a variable does for a numeral, it does for the sake of its place.
    let is_comparable = here.is_in_reply() == there.is_in_reply()
        && (change == Change::Respelled || !here.construct.is_numeral());
    let has_one_construct = here.construct.is_akin_to(there.construct);
    let by_construct = match change {
        // It is the index that counts, in whatever array.
        Change::Reindexed if change == other => [new, old].iter().all(|it| it.witness.is_stopped()),
        _ if !new.has_faithful_edit() => {
            has_one_construct && is_alike && here.construct.is_element()
        }
        _ => has_one_construct || is_alike && here.construct.shares_a_mark_with(there.construct),
    };
    is_comparable && by_construct || have_one_place(new, old) && (is_alike || new.rule == old.rule)
}
