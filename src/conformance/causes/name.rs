//! The rule under which a fault is filed. It is a label: the witness and its contrast are the facts.

use super::fault::{Basis, Contrast};
use super::inquiry::{Inquiry, lock};
use super::trial::Trial;
use super::trigger::Trigger;
use crate::conformance::judge::{Symptom, Verdict};
use crate::conformance::programs::{Change, Role, Rung, Site, Trait, Traits};
use crate::standard::{Force, Requirement, Topic};

/// The shares of the passing programs that use a rare rule, and one that tells nothing of a witness.
const RARE: f64 = 0.1;
const USUAL: f64 = 0.35;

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
        let (judgement, dialect) = (&witness.judgement, self.dialect());
        let shown = judgement.shown_rule();
        let raised = witness.outline.as_ref().and_then(|it| it.exceptions.iter().next());
        let about = about.filter(|rule| self.may_be_about(witness, *rule)).or(raised);
        let guess = |rule: Option<Requirement>| {
            let rule = rule.filter(|rule| dialect.has(*rule)).or(shown);
            (rule.unwrap_or(Requirement::AcceptsPrograms), Basis::Likely)
        };
        let Contrast { edit, is_twin, .. } = match (contrast, shown) {
            (_, Some(rule)) if judgement.reason.is_of_form() => return (rule, Basis::Direct),
            (None, _) => return guess(shown.or(about)),
            (Some(contrast), _) => contrast,
        };
        let confirmed = |rule| (rule, if *is_twin { Basis::Twin } else { Basis::Contrast });
        // Another value is printed in another form, by the way.
        let mut rules = self.most_particular(trigger, witness);
        rules.retain(|rule| {
            rule.topic() != Topic::Print
                || witness.is_of_layout()
                || edit.change.keeps_values()
                || edit.site.as_ref().is_some_and(|it| it.statement == Requirement::PrintForm)
        });
        let own = edit.site.as_ref().map(|site| site.construct.rule);
        let of_site = edit.site.as_ref().map(|site| self.rule_of_site(site, witness));
        let pointed = shown.filter(|_| !witness.is_of_layout());
        // An edit takes a common rule with it by the way, unless it is aimed at that very rule.
        let is_law = matches!(edit.change, Change::Rewritten(_));
        let is_aimed_at = |rule| is_law || edit.change.keeps_values() && own == Some(rule);
        match (&rules[..], shown) {
            _ if edit.change == Change::Assigned && witness.is_stopped() => {
                confirmed(Requirement::InitialValue)
            }
            (_, Some(rule)) if trigger.lost.contains(&Trait::Uses(rule)) => confirmed(rule),
            // Only advice can be departed from.
            _ if judgement.verdict == Verdict::Departs => guess(shown),
            (&[rule], _) if !self.has_passed(Trait::Uses(rule), witness) => confirmed(rule),
            // That a program passes without one of its lines says little about which is wrong.
            _ if edit.change == Change::Shortened && about.is_some() => guess(about),
            (&[rule], _) if edit.change == Change::Shortened && !witness.is_of_layout() => {
                guess(pointed.or(Some(rule)))
            }
            _ if is_law
                && about.is_some_and(|it| {
                    !rules.contains(&it) && trigger.lost.contains(&Trait::Uses(it))
                }) =>
            {
                guess(about)
            }
            _ if pointed.is_some() && !is_twin => guess(pointed),
            // A constant or a name that works elsewhere fails for its place.
            (&[rule], _) if is_of_operand(rule) && of_site.is_some_and(|it| it != rule) => {
                guess(pointed.or(about).or(of_site))
            }
            (&[rule], _) if is_aimed_at(rule) || self.is_rare(rule, witness) => confirmed(rule),
            _ if about.is_some() => guess(about),
            _ if edit.change.keeps_values()
                && !is_law
                && own.is_some_and(|own| !rules.contains(&own)) =>
            {
                guess(of_site)
            }
            ([], _) => guess(shown.or(of_site)),
            ([first, ..], _) => guess(own.filter(|own| rules.contains(own)).or(Some(*first))),
        }
    }

    pub(super) fn is_rare(&self, rule: Requirement, beside: &Trial) -> bool {
        self.share_of_users(rule, beside) <= RARE
    }

    fn share_of_users(&self, rule: Requirement, beside: &Trial) -> f64 {
        let passing = lock(&self.knowledge.passing);
        let others = passing.against(beside.is_of_layout());
        others.clone().filter(|it| it.rules.contains(rule)).count() as f64
            / others.count().max(1) as f64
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
            && self.share_of_users(rule, witness) <= USUAL
            && (rules.contains(rule)
                || is_declaration && rules.iter().any(|it| it.topic() == topic))
    }

    /// The required rules that the contrast lacks, less each that merely comes with another of
    /// them, as a call comes with SGN. Those that the fewest passing programs use are first.
    fn most_particular(&self, trigger: &Trigger, witness: &Trial) -> Vec<Requirement> {
        let passing = lock(&self.knowledge.passing);
        let users = |rule: Requirement| {
            passing.against(witness.is_of_layout()).filter(move |it| it.rules.contains(rule))
        };
        let brings = |one, other| users(one).all(|it: &Traits| it.rules.contains(other));
        let lost = trigger.lost.iter().filter_map(|it| match it {
            Trait::Uses(rule) if rule.force(self.dialect()) == Force::Required => Some(*rule),
            _ => None,
        });
        let comes_with_another =
            |rule: &Requirement| lost.clone().any(|it| brings(it, *rule) && !brings(*rule, it));
        let mut rules: Vec<Requirement> =
            lost.clone().filter(|it| !comes_with_another(it)).collect();
        rules.sort_by_cached_key(|rule| users(*rule).count());
        rules
    }

    /// The rule of a construct that has passed nowhere, and otherwise that of its place.
    fn rule_of_site(&self, site: &Site, witness: &Trial) -> Requirement {
        let is_own = matches!(site.role, Role::Spelling | Role::Separator | Role::Relation)
            || site.construct.rule == Requirement::Sign && site.role != Role::Datum
            || !site.has_telling_place()
                && site.role == Role::Number
                && !site.construct.is_commonplace()
            || !self.has_passed(Trait::Has(site.construct), witness);
        match site.role {
            Role::Statement if witness.is_stopped() => site.statement,
            _ if is_own => site.construct.rule,
            _ if witness.is_stopped() && site.is_outermost() && site.role != Role::Datum => {
                site.statement
            }
            _ => site.place,
        }
    }
}

fn is_of_operand(rule: Requirement) -> bool {
    matches!(rule.topic(), Topic::Constant | Topic::Variable)
}
