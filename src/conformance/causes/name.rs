//! The rule under which a fault is filed. It is a label: the witness and its contrast are the facts.

use super::fault::{Basis, Contrast};
use super::inquiry::{Inquiry, lock};
use super::trial::Trial;
use super::trigger::Trigger;
use crate::conformance::judge::{Flaw, Reason, Symptom, Verdict};
use crate::conformance::programs::{Change, Edit, Law, Role, Rung, Site, Trait};
use crate::standard::{Force, Requirement, Topic};

/// The rule of a declaration that the contrast's run comes to, and the witness's does not.
fn newly_reached(witness: &Trial, contrast: &Contrast) -> Option<Requirement> {
    use Requirement::{DataPassedOver, DefPassedOver, DimPassedOver, OptionPassedOver};
    // An edit that keeps the values can add a declaration, but cannot lead the run to one.
    if contrast.edit.change.keeps_values() {
        return None;
    }
    let gained = contrast.trial.traits.rules_beyond(&witness.traits);
    [DefPassedOver, DimPassedOver, OptionPassedOver, DataPassedOver]
        .into_iter()
        .find(|it| gained.contains(*it))
}

impl Inquiry<'_> {
    pub(super) fn name_of_rung(&self, rung: &Rung, witness: &Trial) -> Requirement {
        match witness.judgement.symptom {
            Symptom::Layout if self.is_doubled(rung) => rung.marker,
            Symptom::Layout => witness.judgement.shown_rule().unwrap_or(rung.marker),
            Symptom::Refusal => rung.refused,
            _ => rung.wrong,
        }
    }

    /// The rule that the witness uses and the contrast does not, or else a guess. `about` is the
    /// subject of the written case that the witness came from.
    pub(super) fn name(
        &self,
        witness: &Trial,
        contrast: Option<&Contrast>,
        trigger: &Trigger,
        about: Option<Requirement>,
    ) -> (Requirement, Basis) {
        let shown = witness.judgement.shown_rule();
        let about = about.filter(|rule| self.may_be_about(witness, *rule));
        // A stray space in a string can look like one that belongs to the number beside it.
        let lies_in_a_string = contrast.is_some_and(|it| {
            it.edit.change.keeps_values()
                && it.edit.site.as_ref().is_some_and(|it| it.role == Role::Spelling)
        });
        if let Some(rule) = shown.filter(|_| witness.is_of_form() && !lies_in_a_string) {
            return (rule, Basis::Direct);
        }
        // What is refused before it runs, or is never read, fails for its form.
        let is_of_form = |site: &&Site| match site.role {
            Role::Statement => witness.judgement.reason == Reason::NotBuilt,
            Role::Datum => {
                let reads = witness.outline.as_ref().map(|it| it.touched);
                let is_read = reads.is_some_and(|it| it.contains(Requirement::ReadInOrder));
                witness.is_stopped() && !site.is_in_reply() && !is_read
            }
            _ => false,
        };
        if let Some(site) = contrast.and_then(|it| it.edit.site.as_ref()).filter(is_of_form) {
            return (site.statement, Basis::Likely);
        }
        let rules =
            contrast.map(|it| self.most_particular(&it.edit, trigger, witness)).unwrap_or_default();
        if let Some(contrast) = contrast.filter(|it| newly_reached(witness, it).is_none())
            && let Some(rule) = self.confirmed(witness, &contrast.edit, trigger, &rules, about)
        {
            return (rule, if contrast.is_twin { Basis::Twin } else { Basis::Contrast });
        }
        let guesses = match contrast {
            Some(contrast) => self.guesses(witness, contrast, trigger, &rules, about),
            None => vec![shown, about, self.rarest_needed(trigger, witness)],
        };
        let guess = guesses.into_iter().flatten().find(|rule| self.dialect().has(*rule));
        (guess.unwrap_or(Requirement::AcceptsPrograms), Basis::Likely)
    }

    /// The rules that may be broken, the likeliest first. `rules` are those that the contrast lacks.
    fn guesses(
        &self,
        witness: &Trial,
        contrast: &Contrast,
        trigger: &Trigger,
        rules: &[Requirement],
        about: Option<Requirement>,
    ) -> Vec<Option<Requirement>> {
        let edit = &contrast.edit;
        let (shown, site) = (witness.judgement.shown_rule(), edit.site.as_ref());
        if witness.judgement.verdict == Verdict::Departs {
            return vec![shown];
        } else if edit.change == Change::Rewritten(Law::Renumbering) {
            return vec![about, Some(Requirement::Sequential)];
        }
        let is_on_datum = site.is_some_and(|it| it.role == Role::Datum);
        let is_shortened = edit.change == Change::Shortened;
        let pointed = shown.filter(|_| !witness.is_of_layout());
        let of_site = site.map(|site| self.rule_of_site(site, trigger, witness));
        let particular =
            rules.iter().copied().find(|it| !is_of_operand(*it) && self.usage().is_rare(*it));
        let needed = self.rarest_needed(trigger, witness);
        let mut raised = witness.outline.iter().flat_map(|it| it.exceptions.iter());
        let rare_about = about.filter(|it| self.usage().is_rare(*it));
        let count = |rule| self.usage().count(rule);
        let is_rarer = |it: &Requirement| about.is_none_or(|about| count(*it) < count(about));
        let (keeps_values, is_stopped) = (edit.change.keeps_values(), witness.is_stopped());
        let is_on_operand = (keeps_values
            || site.is_some_and(|it| it.role == Role::Number && !it.construct.is_commonplace()))
            && rules.iter().all(|it| is_of_operand(*it));
        vec![
            // That a program passes without one of its lines says little about which is wrong.
            about.filter(|_| is_shortened),
            newly_reached(witness, contrast),
            // To put its value for a call takes the argument away too, but only by the way.
            site.map(|it| it.construct.rule)
                .filter(|it| edit.change == Change::Evaluated && it.topic() == Topic::Function),
            // The exception is still reported in the contrast, so the fault lies on the way to it.
            particular
                .filter(|it| keeps_values || it.topic() == Topic::Subscript)
                .filter(|_| pointed.is_some() && !is_shortened),
            rare_about.filter(|_| site.is_some_and(|it| !it.is_outermost()) && keeps_values),
            pointed,
            raised.find(|it| !contrast.trial.traits.rules.contains(*it)),
            of_site.filter(|it| is_on_datum && witness.traits.rules.contains(*it) && is_rarer(it)),
            // A refusal of what works elsewhere is about the form of the statement.
            of_site.filter(|_| is_stopped && is_on_operand),
            about,
            // With another value a program may pass by luck, and keep the rule that is broken.
            particular
                .filter(|_| !is_shortened || shown.is_none())
                .filter(|it| keeps_values || needed.is_none_or(|other| count(*it) <= count(other))),
            shown.filter(|_| !keeps_values),
            needed.filter(|it| {
                !keeps_values || is_on_datum || !is_stopped && it.topic() == Topic::Subscript
            }),
            of_site,
            rules.first().copied(),
        ]
    }

    /// The least used of the rare rules that the failure needs.
    fn rarest_needed(&self, trigger: &Trigger, witness: &Trial) -> Option<Requirement> {
        let tells = |rule: &Requirement| {
            rule.force(self.dialect()) == Force::Required
                && !is_of_operand(*rule)
                && rule.topic() != Topic::Print
                && trigger.needs(*rule)
        };
        self.usage().rarest(witness.traits.rules.iter().filter(tells))
    }

    /// The one rule that the contrast does without, if there is one and the edit did not merely take
    /// it with it. `rules` are those that it lacks.
    fn confirmed(
        &self,
        witness: &Trial,
        edit: &Edit,
        trigger: &Trigger,
        rules: &[Requirement],
        about: Option<Requirement>,
    ) -> Option<Requirement> {
        let (is_lost, shown) =
            (|rule| trigger.lost.contains(&Trait::Uses(rule)), witness.judgement.shown_rule());
        if edit.change == Change::Assigned && witness.is_stopped() {
            return Some(Requirement::InitialValue);
        } else if shown.is_some_and(is_lost) {
            return shown;
        } else if let Some(site) = edit.site.as_ref().filter(|it| it.role == Role::Spelling)
            && (site.construct.rule != Requirement::SpacesOptional
                || !is_lost(Requirement::LineLength))
            && witness.judgement.verdict == Verdict::Violates
        {
            return Some(site.construct.rule).filter(|rule| self.dialect().has(*rule));
        }
        // Only advice can be departed from.
        let (&[rule], Verdict::Violates) = (rules, witness.judgement.verdict) else { return None };
        if shown.is_some() && is_of_operand(rule) && !witness.is_of_layout() {
            return None;
        }
        let is_aimed_at = match edit.change {
            Change::Rewritten(law) => law != Law::Renumbering,
            Change::Shortened => false,
            Change::Replaced(_) => {
                (shown.is_none() || witness.is_misplaced()) && self.usage().is_rare(rule)
            }
            _ => {
                self.usage().is_rare(rule)
                    || edit.site.as_ref().is_some_and(|it| it.construct.rule == rule)
            }
        };
        let has_rival = edit.change != Change::Respelled
            && about.is_some_and(|it| it != rule && self.usage().is_rare(it));
        let fails_for_its_place = is_of_operand(rule)
            && edit.site.as_ref().is_some_and(|it| self.rule_of_site(it, trigger, witness) != rule);
        let has_passed = self.has_passed(Trait::Uses(rule), witness);
        (!has_passed || is_aimed_at && !has_rival && !fails_for_its_place).then_some(rule)
    }

    pub(super) fn has_passed(&self, wanted: Trait, beside: &Trial) -> bool {
        lock(&self.knowledge.passing).has(wanted, beside.is_of_layout())
    }

    /// Whether a witness still has what its case was about. A rule may leave no mark on a run, as
    /// when a DEF is never reached.
    fn may_be_about(&self, witness: &Trial, rule: Requirement) -> bool {
        let (rules, topic) = (witness.traits.rules, rule.topic());
        let is_declaration = matches!(topic, Topic::Def | Topic::Dim | Topic::Data | Topic::Option);
        rule.force(self.dialect()) == Force::Required
            && !self.usage().is_usual(rule)
            && (rules.contains(rule)
                || is_declaration && rules.iter().any(|it| it.topic() == topic))
    }

    /// The required rules that the contrast lacks, less each that merely comes with another of
    /// them. The least used are first.
    fn most_particular(&self, edit: &Edit, trigger: &Trigger, witness: &Trial) -> Vec<Requirement> {
        // Another value is printed in another form, by the way.
        let is_on_print = witness.is_of_layout()
            || edit.site.as_ref().is_none_or(|it| it.statement == Requirement::PrintForm);
        let lost = trigger.lost.iter().filter_map(|it| match it {
            Trait::Uses(rule) if rule.force(self.dialect()) == Force::Required => Some(*rule),
            _ => None,
        });
        let is_of_form = |rule| !witness.is_of_layout() && Flaw::Against(rule).is_of_form();
        let lost = lost.filter(|rule| is_on_print || rule.topic() != Topic::Print);
        let lost = lost.filter(|rule| edit.change.keeps_values() || !is_of_form(*rule));
        // With other items, the columns change by the way.
        let is_by_the_way = |rule: &Requirement| {
            witness.is_misplaced()
                && !edit.change.keeps_values()
                && (rule.topic() != Topic::Print || Flaw::Against(*rule).is_of_form())
        };
        let (lost, usage) = (lost.filter(|rule| !is_by_the_way(rule)), self.usage());
        let is_its_own = |rule: &Requirement| !lost.clone().any(|it| usage.comes_with(*rule, it));
        let mut rules: Vec<Requirement> = lost.clone().filter(is_its_own).collect();
        rules.sort_by_cached_key(|rule| usage.count(*rule));
        rules
    }

    /// The rule of a construct that has passed nowhere or that no other would stand in for, and
    /// otherwise that of its place.
    fn rule_of_site(&self, site: &Site, trigger: &Trigger, witness: &Trial) -> Requirement {
        let is_own = matches!(site.role, Role::Spelling | Role::Separator | Role::Relation)
            || site.construct.rule == Requirement::Sign && site.role != Role::Datum
            || !site.has_telling_place()
                && matches!(site.role, Role::Number | Role::Target)
                && !site.construct.is_commonplace()
            || site.construct.rule.topic() == Topic::Function
                && trigger.lost.contains(&Trait::HasAt(site.construct, site.place))
            || !self.has_passed(Trait::Has(site.construct), witness);
        match site.role {
            Role::Statement if witness.is_stopped() => site.statement,
            Role::Target if site.statement == Requirement::DefForm && !witness.is_stopped() => {
                Requirement::DefParameterLocal
            }
            _ if is_own => site.construct.closest_rule(),
            _ if witness.is_stopped() && site.is_outermost() && site.role != Role::Datum => {
                site.statement
            }
            _ => site.place,
        }
    }
}

/// Whether it is about how a constant, a name or a datum is written.
pub(super) fn is_of_operand(rule: Requirement) -> bool {
    matches!(rule.topic(), Topic::Constant | Topic::Variable)
        || rule == Requirement::UnquotedCharacters
}
