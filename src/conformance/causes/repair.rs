//! Making a fault's edit in another program.

use std::io;

use super::contrast::distance;
use super::fault::Fault;
use super::inquiry::{Candidate, Inquiry};
use super::trial::Trial;
use crate::conformance::judge::Sample;
use crate::conformance::programs::{Change, Draft, Editor, Site, Trait};
use crate::standard::{Requirement, Topic};

/// How often an edit is made over, for the sites that lie within others.
const MOST_PASSES: usize = 3;
/// The most edits that are looked through for one that takes a trigger out, and the most lines of
/// a program in which that is done.
const MOST_EDITS: usize = 150;
const MOST_LINES: usize = 20;
/// What an implementation says to this, it may say to anything that it cannot read.
const NONSENSE: &str = "10 PRINT 7+*)\n20 END\n";

/// How near a failure is known to be to a fault. The nearer, the more widely its edit is made.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kinship {
    Unknown,
    /// It has nothing that it does not need in order to fail.
    Witness,
    /// It is a witness, and has been given the same rule.
    SameRule,
}

/// Where an edit is made, beyond the same construct in the same place or in a doubtful one.
#[derive(Clone, Copy)]
struct Reach {
    /// At whatever fills the same place.
    by_place: bool,
    /// At the same construct in any place.
    anywhere: bool,
}

impl Inquiry<'_> {
    /// A failing program with the fault's edit made in it, if it has the trigger and can be edited.
    pub(super) fn repaired(
        &self,
        failure: &Trial,
        fault: &Fault,
        kinship: Kinship,
    ) -> io::Result<Option<Candidate>> {
        let edit = fault.contrast.as_ref().map(|it| &it.edit);
        let Some(edit) = edit.filter(|_| !failure.is_unwieldy()) else { return Ok(None) };
        let (change, traits) = (edit.change, &failure.traits);
        let (has_trigger, has_rules) = match fault.rung {
            Some(rung) => (rung.is_needed_by(traits.rules), true),
            None => Some(fault.trigger())
                .map_or((false, false), |it| (it.is_in(traits), it.has_lost_rules(traits))),
        };
        let by_place =
            edit.site.as_ref().is_some_and(|site| {
                site.has_telling_place() && traits.has_place(site.kind_of_place())
            }) && self.is_stopped_alike(failure, &fault.witness)?;
        let draft = || Draft::new(&failure.sample, self.dialect());
        Ok(match (change, &edit.site) {
            (Change::Rewritten(_), _)
                if (has_trigger || kinship != Kinship::Unknown) && has_rules || by_place =>
            {
                Editor::new(&draft()).made(change, &[]).and_then(|it| self.candidate(&it, failure))
            }
            (Change::Rewritten(_), _) => None,
            (_, Some(site)) if fault.has_faithful_edit() => {
                let stop = (failure.is_stopped(), fault.witness.is_stopped());
                let anywhere = stop.0 && failure.fails_like(&fault.witness)
                    || kinship == Kinship::Witness && stop == (false, false)
                    || kinship == Kinship::SameRule;
                let by_construct = has_rules && traits.contains(Trait::Has(site.construct));
                let reach = Reach { by_place, anywhere };
                let edited = (by_place || by_construct)
                    .then(|| self.edited_like(draft(), failure, change, site, reach));
                edited
                    .flatten()
                    .filter(|it| fault.rung.is_some() || self.spares(it, failure, fault))
            }
            _ if has_trigger
                && fault.rung.is_none()
                && (failure.fails_like(&fault.witness)
                    || failure.is_misplaced() && fault.witness.is_misplaced()) =>
            {
                let draft = draft();
                match (draft.len() > MOST_LINES, &edit.site) {
                    (false, _) => self.without_trigger(&draft, failure, fault),
                    (true, Some(site)) if site.has_telling_place() => {
                        self.with_place_filled(&draft, failure, change, site)
                    }
                    (true, _) => None,
                }
            }
            _ => None,
        })
    }

    /// With the change made wherever the construct stands in the same place, or in one where it has
    /// not been seen to work.
    fn edited_like(
        &self,
        mut draft: Draft,
        failure: &Trial,
        change: Change,
        model: &Site,
        reach: Reach,
    ) -> Option<Candidate> {
        let is_suspect = |site: &&Site| {
            let is_unseen = || !self.has_passed(Trait::HasAt(site.construct, site.place), failure);
            match (site.construct == model.construct, site.kind_of_place() == model.kind_of_place())
            {
                (true, true) => true,
                // A reply is read by other code than a program is.
                _ if site.is_in_reply() != model.is_in_reply() => false,
                _ if site.construct.is_commonplace() => false,
                (true, false) => reach.anywhere || is_unseen(),
                (false, true) => reach.by_place && site.fills_place,
                (false, false) => false,
            }
        };
        let mut edited = None;
        for _ in 0..MOST_PASSES {
            let editor = Editor::new(&draft);
            let sites: Vec<&Site> = editor.sites.iter().filter(is_suspect).collect();
            let Some(next) = editor.made(change, &sites) else { break };
            edited = self.candidate(&next, failure).or(edited);
            // A new name or a new kind of datum could be changed again, and again.
            if !matches!(change, Change::Moved | Change::Evaluated | Change::Respelled) {
                break;
            }
            draft = next;
        }
        edited
    }

    /// Whether a repair takes no rare rule with it but those that the contrast lacks. One that takes
    /// more could cure anything.
    fn spares(&self, repaired: &Candidate, failure: &Trial, fault: &Fault) -> bool {
        let is_harmless = |rule: Requirement| {
            fault.lost_rules().contains(rule)
                || matches!(rule.topic(), Topic::Constant | Topic::Print)
                || !self.usage().is_rare(rule)
        };
        repaired.keeps_exceptions
            && failure.traits.rules_beyond(&repaired.traits).iter().all(is_harmless)
    }

    /// With another value wherever something fills the same place.
    fn with_place_filled(
        &self,
        draft: &Draft,
        failure: &Trial,
        change: Change,
        model: &Site,
    ) -> Option<Candidate> {
        let editor = Editor::new(draft);
        let is_there =
            |it: &&Site| it.fills_place && (it.role, it.place) == (model.role, model.place);
        let sites: Vec<&Site> = editor.sites.iter().filter(is_there).collect();
        self.candidate(&editor.made(change, &sites)?, failure)
    }

    /// The nearest program, with another value or a part left out, that lacks the trigger.
    fn without_trigger(&self, draft: &Draft, failure: &Trial, fault: &Fault) -> Option<Candidate> {
        let (editor, trigger) = (Editor::new(draft), fault.trigger().clone());
        let edits = editor.edits(|change| !change.keeps_values()).take(MOST_EDITS);
        let edited =
            edits.filter_map(|edit| self.candidate(&edit.result, failure).map(|it| (edit, it)));
        let nearest = edited
            .filter(|(_, it)| !trigger.is_in(&it.traits))
            .min_by_key(|(edit, it)| distance(edit, it, failure, None));
        nearest.map(|(_, it)| it)
    }

    /// Whether two runs were stopped with one message, and it is not what any nonsense gets.
    pub(super) fn is_stopped_alike(&self, one: &Trial, other: &Trial) -> io::Result<bool> {
        let has_one_message = [one, other].iter().all(|it| it.message.is_some() && it.is_cut_off())
            && one.says_the_same(other);
        if !has_one_message {
            return Ok(false);
        }
        Ok(!self.trial(&Sample::new(NONSENSE, &[""; 0]))?.says_the_same(one))
    }
}
