//! Testing a property on the definition.

use std::sync::atomic::AtomicBool;

use super::claim::{Claim, Objection, Runner};
use super::draw::values;
use super::file::Property;
use super::instance::{Instance, Unfit, with_checks};
use super::result::{Counterexample, Standing, Tested};
use crate::analyser::Language;
use crate::conformance::judge::{Limits, broken, exercised};
use crate::standard::{Diagnostic, Profile, Requirement, Requirements};

/// For each instance that is wanted, this many values may be drawn; and of the instances that are
/// wanted, one in this many must be found.
const DRAWS: usize = 10;
/// The most simpler instances that are tried.
const MOST_SHRINKS: usize = 300;

/// How properties are tested.
#[derive(Clone)]
pub struct PropertyCheck<'a> {
    pub(super) runner: Runner<'a>,
    seed: u64,
    count: usize,
    profile: Option<Profile>,
}

/// A result, with the instances behind it: first each that reached a rule before any other.
pub(super) struct Trial {
    pub tested: Tested,
    pub instances: Vec<Instance>,
}

impl<'a> PropertyCheck<'a> {
    /// How many instances of each property are tried, unless it is changed.
    pub const USUAL_COUNT: usize = 100;
    /// The steps that the run of an instance may take, unless it is changed.
    pub const USUAL_STEPS: u64 = 1_000_000;

    /// In this language, with the seed 0.
    pub fn new(language: impl Into<Language>) -> Self {
        let limits = Limits { most_steps: Self::USUAL_STEPS, ..Limits::default() };
        Self {
            runner: Runner { language: language.into(), limits },
            seed: 0,
            count: Self::USUAL_COUNT,
            profile: None,
        }
    }

    /// Chooses the instances that come after the edge values.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Tries this many instances of each property.
    #[must_use]
    pub fn with_count(self, count: usize) -> Self {
        Self { count: count.max(1), ..self }
    }

    /// Asks only about the run under this profile, which leaves nothing open.
    #[must_use]
    pub fn with_profile(self, profile: Profile) -> Self {
        Self { profile: Some(profile), ..self }
    }

    /// Follows no run for more steps than this.
    #[must_use]
    pub fn with_max_steps(mut self, most: u64) -> Self {
        self.runner.limits.most_steps = most;
        self
    }

    /// Stops once this flag is set. A property that is not finished is then undecided.
    #[must_use]
    pub fn with_interrupt(mut self, flag: &'a AtomicBool) -> Self {
        self.runner.limits.interrupt = Some(flag);
        self
    }

    /// Tests a property on the definition, and on every run that the standard allows.
    ///
    /// # Errors
    /// If no instance of it can be loaded. That is a mistake in its file.
    pub fn check(&self, property: &Property) -> Result<Tested, Box<Diagnostic>> {
        self.trial(property, true).map(|it| it.tested)
    }

    /// The profile that settles the choices for this property, if one does.
    fn profile_for(&self, property: &Property) -> Option<Profile> {
        let Some(settings) = &property.profile else { return self.profile.clone() };
        // Its own settings may not go with those that were given.
        let bases = self.profile.iter().cloned().chain([Profile::default()]);
        bases.into_iter().find_map(|base| base.with_settings(settings).ok())
    }

    /// The rules that the definition's own run of an instance applies.
    fn rules(&self, instance: &Instance, profile: &Profile) -> Requirements {
        let mut rules = Requirements::default();
        for sample in instance
            .claims
            .iter()
            .flat_map(|it| it.samples(&instance.sample))
            .chain([&instance.sample])
        {
            rules |= match self.runner.start(sample, profile) {
                Some(start) => exercised(start, &sample.replies),
                None => sample
                    .load(self.runner.language)
                    .err()
                    .map(|it| broken(&it))
                    .unwrap_or_default(),
            };
        }
        rules
    }

    /// `searches` says that every allowed run counts, if no profile settles them.
    pub(super) fn trial(
        &self,
        property: &Property,
        searches: bool,
    ) -> Result<Trial, Box<Diagnostic>> {
        let (language, given) = (self.runner.language, self.profile_for(property));
        let (searches, profile) = (searches && given.is_none(), given.unwrap_or_default());
        // Once some instance is open, only one that fails can say more.
        let objection = |instance: &Instance, worst: Standing| {
            let each = |test: &dyn Fn(&Claim) -> Option<Objection>| {
                instance.claims.iter().filter_map(test).rev().max_by_key(|it| it.standing)
            };
            let in_every = || each(&|it| it.in_every_run(&instance.sample, self.runner));
            each(&|it| it.in_one_run(&instance.sample, self.runner, &profile))
                .or_else(|| (searches && worst < Standing::Open).then(in_every).flatten())
        };
        let (all, is_whole) = values(property, language.dialect, self.seed, self.count);
        let (mut instances, mut missing) = (Vec::new(), property.tests.clone());
        let (mut dropped, mut unloadable, mut mistake) = (0, 0, None);
        let mut worst: Option<(Instance, Objection)> = None;
        let standing = |worst: &Option<(Instance, Objection)>| {
            worst.as_ref().map_or(Standing::Holds, |it| it.1.standing)
        };
        let mut all = all.take(self.count.saturating_mul(DRAWS)).peekable();
        // A rule that only some instances reach gets more of a chance.
        while (instances.len() < self.count || !missing.is_empty())
            && standing(&worst) < Standing::Fails
            && !self.runner.limits.is_interrupted()
            && let Some(values) = all.next()
        {
            match Instance::new(property, values, language) {
                Err(Unfit::Dropped) => dropped += 1,
                Err(Unfit::Unloadable(why)) => {
                    (unloadable, mistake) = (unloadable + 1, mistake.or(Some(why)))
                }
                Ok(instance) => {
                    let before = missing.len();
                    if before > 0 {
                        let rules = self.rules(&instance, &profile);
                        missing.retain(|rule| !rules.contains(*rule));
                    }
                    let found = objection(&instance, standing(&worst))
                        .filter(|it| it.standing > standing(&worst));
                    worst = found.map(|it| (instance.clone(), it)).or(worst);
                    instances
                        .insert(if missing.len() < before { 0 } else { instances.len() }, instance);
                }
            }
        }
        let is_stopped = self.runner.limits.is_interrupted();
        if let Some(mistake) = mistake.filter(|_| instances.is_empty() && !is_stopped) {
            return Err(mistake);
        }

        let (count, exhaustive) = (instances.len(), is_whole && all.peek().is_none());
        let tried = match count {
            1 if exhaustive => "its one instance".to_owned(),
            _ if exhaustive => format!("all {count} instances"),
            1 => "1 instance".to_owned(),
            _ => format!("{count} instances"),
        };
        let is_scarce = count == 0 || !is_whole && count < self.count / DRAWS;
        let (result, detail) = match standing(&worst) {
            Standing::Fails => (Standing::Fails, "the definition's own run breaks it".to_owned()),
            Standing::Holds if is_stopped => {
                (Standing::Undecided, format!("the search was stopped after {tried}"))
            }
            _ if is_scarce && !is_stopped => (
                Standing::Vacuous,
                format!(
                    "only {count} of {} instances met its assumptions and could be loaded",
                    count + dropped + unloadable
                ),
            ),
            _ if !missing.is_empty() && !is_stopped => {
                let ids = Vec::from_iter(missing.iter().copied().map(Requirement::id)).join(" or ");
                let hint =
                    format!("the book and `vdl-basic clauses {}` show what does", missing[0]);
                (Standing::Vacuous, format!("no run reached {ids}, in {tried}; {hint}"))
            }
            Standing::Holds if searches => {
                (Standing::Holds, format!("in every allowed run of {tried}"))
            }
            Standing::Holds => (
                Standing::Holds,
                format!("under the profile {}, in {tried}", profile.to_settings()),
            ),
            Standing::Open => (Standing::Open, "it claims more than the standard does".to_owned()),
            other => (other, "the search could not settle an instance".to_owned()),
        };
        let counterexample = worst.filter(|_| result != Standing::Vacuous).map(|found| {
            let (instance, objection) =
                self.shrunk(property, found, |it| objection(it, Standing::Holds));
            self.counterexample(instance, objection, &profile)
        });
        let (name, tests) = (property.name.clone(), property.tests.clone());
        let tested = Tested {
            name,
            tests,
            result,
            detail,
            instances: count,
            dropped,
            unloadable,
            exhaustive,
            counterexample,
        };
        Ok(Trial { tested, instances })
    }

    /// Makes one hole simpler at a time, for as long as the result stays the same.
    pub(super) fn shrunk(
        &self,
        property: &Property,
        mut best: (Instance, Objection),
        objection: impl Fn(&Instance) -> Option<Objection>,
    ) -> (Instance, Objection) {
        let (language, mut left) = (self.runner.language, MOST_SHRINKS);
        loop {
            let (Instance { values, holes, .. }, standing) = (&best.0, best.1.standing);
            let simpler = property.holes.iter().enumerate().flat_map(|(n, hole)| {
                let others = hole.domain.simpler(&values[n], language.dialect).into_iter();
                others.map(move |it| [&values[..n], &[it], &values[n + 1..]].concat())
            });
            let instances = simpler.filter_map(|it| Instance::new(property, it, language).ok());
            let mut tried = instances.filter(|it| it.holes != *holes).take_while(|_| {
                left = left.saturating_sub(1);
                left > 0 && !self.runner.limits.is_interrupted()
            });
            match tried.find_map(|it| {
                Some((objection(&it).filter(|found| found.standing == standing)?, it))
            }) {
                Some((objection, instance)) => best = (instance, objection),
                None => return best,
            }
        }
    }

    pub(super) fn counterexample(
        &self,
        instance: Instance,
        objection: Objection,
        profile: &Profile,
    ) -> Counterexample {
        let Objection { claim, seen, choice, profile: breaking, .. } = objection;
        let plain = Instance { claims: Vec::new(), ..instance.clone() };
        let twin = |it: &Claim| {
            if let Claim::SameAs(twin) = it { Some(twin.program.clone()) } else { None }
        };
        let other = |it: &Claim| {
            if let Claim::DiffersFrom(other) = it { Some(other.program.clone()) } else { None }
        };
        let checked = |it: &Claim| {
            let Claim::Ensures { comparisons, .. } = it else { return None };
            let mark = |n: Option<usize>| {
                n.map_or("THE CLAIM HOLDS".into(), |_| "THE CLAIM IS FALSE".into())
            };
            Some(with_checks(&instance.sample, comparisons, self.runner.language, mark).program)
        };
        Counterexample {
            with_checks: instance.claims.iter().find_map(checked),
            rules: self.rules(&plain, profile).iter().collect(),
            differs_from: instance.claims.iter().find_map(other),
            same_as: instance.claims.iter().find_map(twin),
            holes: instance.holes,
            program: instance.sample.program,
            replies: instance.sample.replies,
            claim,
            seen,
            choice,
            profile: breaking.filter(|it| *it != Profile::default()).map(|it| it.to_settings()),
            cause: None,
        }
    }
}
