//! Testing properties on an implementation.

use std::cell::RefCell;
use std::collections::HashMap;
use std::io;

use super::check::{PropertyCheck, Trial};
use super::claim::{Claim, Objection, Ran};
use super::file::Property;
use super::instance::Instance;
use super::result::{Standing, Tested};
use crate::conformance::campaign::{Examiner, Listed, Report};
use crate::conformance::judge::{Judgement, Sample, Verdict};
use crate::conformance::subject::parallel;
use crate::standard::{Diagnostic, Profile};

/// What an implementation printed for a program, and the verdict on that.
type Run = (String, Judgement);

/// Why properties could not be tested on an implementation.
#[derive(Debug, thiserror::Error)]
pub enum NotTested {
    /// No instance of the property at this place in the list can be loaded.
    #[error("{1}")]
    Mistake(usize, Box<Diagnostic>),
    /// The implementation could not be run.
    #[error(transparent)]
    Io(#[from] io::Error),
}

fn has_rnd(sample: &Sample) -> bool {
    sample.program.to_uppercase().replace(' ', "").contains("RND")
}

/// What is wrong with a claim in an implementation's runs of its programs, if anything is.
/// `is_settled` says that the claim was made under a profile, which is not this implementation's.
fn objection(claim: &Claim, runs: &[(&Sample, Run)], is_settled: bool) -> Option<Objection> {
    let is_on_layout = matches!(claim, Claim::Prints(_) | Claim::SameAs(_) | Claim::DiffersFrom(_));
    let judgements = runs
        .iter()
        .map(|(sample, (_, it))| (*sample, if is_on_layout { it } else { it.apart_from_layout() }));
    let rank = |verdict| {
        [
            Verdict::Conforms,
            Verdict::Inconclusive,
            Verdict::Extension,
            Verdict::Departs,
            Verdict::Violates,
        ]
        .iter()
        .position(|it| *it == verdict)
    };
    let (sample, judgement) = judgements.rev().max_by_key(|(_, it)| rank(it.verdict))?;
    let by_judge = (claim.in_words(), judgement.detail.clone());
    // Messages, prompts and echoes may have any words, so only the judge can read a run that has some.
    // Whether two runs differ does not depend on the profile, and no one run can show it.
    let is_legible = (!is_settled || matches!(claim, Claim::DiffersFrom(_)))
        && match claim {
            Claim::Ensures { .. } => true,
            Claim::Prints(_) | Claim::SameAs(_) | Claim::DiffersFrom(_) => {
                let is_plain =
                    |it: &Judgement| it.reported_from.is_none() && !it.symptom.is_ambiguous();
                runs.iter().all(|(sample, (_, it))| sample.replies.is_empty() && is_plain(it))
            }
            Claim::Raises(_) | Claim::Rejected(_) => false,
        };
    let ran = Vec::from_iter(
        runs.iter().map(|(_, (output, _))| Ran { output: output.clone(), ..Ran::default() }),
    );
    let (claim, seen) = match is_legible {
        true => claim.broken_by(&ran)?,
        false if judgement.verdict == Verdict::Conforms => return None,
        false => by_judge,
    };
    let (standing, seen) = match judgement.verdict {
        Verdict::Violates if is_legible => {
            (Standing::Fails, format!("{seen}. What is not allowed: {}", judgement.detail))
        }
        Verdict::Violates => (Standing::Fails, seen),
        Verdict::Inconclusive if is_legible => {
            (Standing::Undecided, format!("{seen}; {}", judgement.detail))
        }
        Verdict::Inconclusive => (Standing::Undecided, seen),
        _ if runs.len() > 1 && has_rnd(sample) => (
            Standing::Undecided,
            format!("{seen}. Each run is allowed by itself; `conform` tests the rules about two"),
        ),
        Verdict::Departs => {
            (Standing::Open, format!("{seen}; the run departs from what the standard recommends"))
        }
        _ => (Standing::Open, seen),
    };
    let faulty = (standing == Standing::Fails).then(|| sample.clone());
    Some(Objection { standing, claim, seen, choice: None, profile: None, faulty })
}

impl PropertyCheck<'_> {
    /// Tests properties on an implementation, with at most `count` instances of each. A property that
    /// does not hold in the definition's own run keeps that result. The report has the causes of the
    /// failures, as [`Examiner::conform_on`] finds them.
    ///
    /// # Errors
    /// If no instance of a property can be loaded, or the implementation could not be run.
    pub fn check_on(
        &self,
        examiner: &Examiner<'_>,
        properties: &[&Property],
        count: usize,
    ) -> Result<(Vec<Tested>, Report), NotTested> {
        let (trials, _) =
            parallel::each(properties.iter(), examiner.jobs(), |it| Ok(self.trial(it, false)));
        let trials = trials
            .into_iter()
            .enumerate()
            .map(|(n, it)| it.map_err(|why| NotTested::Mistake(n, why)));
        let mut trials: Vec<Trial> = trials.collect::<Result<_, _>>()?;
        for (Trial { tested, instances }, property) in trials.iter_mut().zip(properties) {
            let most = count.max(property.tests.len());
            tested.exhaustive &= instances.len() <= most;
            // They are taken at even steps, since the edge values all come first.
            let (kept, all) = (property.tests.len().min(instances.len()), instances.len());
            let mut places = 0..;
            instances.retain(|_| places.next().is_some_and(|n| n < kept || n * most % all < most));
            instances.truncate(if tested.result == Standing::Holds { most } else { 0 });
        }

        let wanted = trials.iter().zip(properties).flat_map(|(trial, property)| {
            let samples = trial
                .instances
                .iter()
                .flat_map(|it| it.claims.iter().flat_map(|claim| claim.samples(&it.sample)));
            // In a pack, a program would get the values of RND that those before it have left.
            samples.filter(|it| !has_rnd(it)).map(|sample| (sample, property.tests()))
        });
        let packed = examiner.subject.passing_in_packs(
            &wanted.collect::<Vec<_>>(),
            examiner.jobs(),
            || !self.runner.limits.is_interrupted(),
        )?;
        let (done, error) = parallel::each(
            trials.into_iter().zip(properties),
            examiner.jobs(),
            |(trial, property)| self.on_instances(examiner, property, trial, &packed),
        );
        error.map_or(Ok(()), Err)?;

        let (mut all, faulty): (Vec<Tested>, Vec<Option<Sample>>) = done.into_iter().unzip();
        let named = all
            .iter()
            .zip(faulty)
            .filter_map(|(tested, sample)| Some((tested.name.clone(), sample?)));
        let measured = properties.iter().flat_map(|it| it.tests()).copied().collect();
        let listed = Listed { programs: named.collect(), measured, ..Listed::default() };
        let (report, error) = examiner.conform_while_possible(&listed);
        error.map_or(Ok(()), Err)?;
        // Runs are judged under the profile that was measured, so a fault of that shows in none of them.
        let shortfalls = report.cases.iter().map(|it| &it.judgement);
        for it in shortfalls.filter(|it| it.verdict == Verdict::Violates && it.reason.is_measured())
        {
            let is_about = |tested: &&mut Tested| {
                tested.result < Standing::Vacuous
                    && it.requirement.is_some_and(|rule| tested.tests.contains(&rule))
            };
            for tested in all.iter_mut().filter(is_about) {
                (tested.result, tested.counterexample) = (Standing::Fails, None);
                tested.detail = format!("the implementation breaks its rule: {}", it.detail);
            }
        }
        for Tested { name, counterexample, .. } in &mut all {
            let finding = report.findings.iter().find(|it| it.cases.contains(name));
            counterexample.iter_mut().for_each(|it| it.cause = finding.map(|it| it.title.clone()));
        }
        Ok((all, report))
    }

    /// With the program whose run is not allowed, if there is one.
    fn on_instances(
        &self,
        examiner: &Examiner<'_>,
        property: &Property,
        Trial { mut tested, instances }: Trial,
        packed: &HashMap<Sample, Run>,
    ) -> io::Result<(Tested, Option<Sample>)> {
        let error = RefCell::new(None);
        let run = |sample: &Sample| match packed.get(sample) {
            Some(run) => Some(run.clone()),
            None if error.borrow().is_some() => None,
            None => examiner.run_alone(sample).map_err(|it| error.replace(Some(it))).ok(),
        };
        let worst_of = |instance: &Instance| {
            let each = instance.claims.iter().filter_map(|claim| {
                let samples = claim.samples(&instance.sample).into_iter();
                let runs: Vec<(&Sample, Run)> =
                    samples.map(|it| Some((it, run(it)?))).collect::<Option<_>>()?;
                objection(claim, &runs, property.profile.is_some())
            });
            each.max_by_key(|it| it.standing)
        };
        let (mut worst, mut count): (Option<(Instance, Objection)>, usize) = (None, 0);
        for instance in instances.iter().take_while(|_| !self.runner.limits.is_interrupted()) {
            count += 1;
            let found = worst_of(instance)
                .filter(|it| worst.as_ref().is_none_or(|best| it.standing > best.1.standing));
            worst = found.map(|it| (instance.clone(), it)).or(worst);
            if worst.as_ref().is_some_and(|it| it.1.standing == Standing::Fails) {
                break;
            }
        }
        let worst = worst.map(|it| {
            if it.1.standing == Standing::Fails { self.shrunk(property, it, worst_of) } else { it }
        });
        error.into_inner().map_or(Ok(()), Err)?;
        if instances.is_empty() {
            return Ok((tested, None));
        }
        tested.result = worst.as_ref().map_or(Standing::Holds, |it| it.1.standing);
        tested.detail = match tested.result {
            Standing::Holds if count < instances.len() => {
                tested.result = Standing::Undecided;
                format!("the search was stopped after {count} instances")
            }
            Standing::Holds if property.profile.is_some() => format!(
                "its claim is about a profile, so {count} of this implementation's runs were held against the standard instead"
            ),
            Standing::Holds => format!(
                "in this implementation's runs of {count} instance{}",
                if count == 1 { "" } else { "s" }
            ),
            Standing::Fails => {
                "the implementation breaks it, in a run that the standard does not allow".to_owned()
            }
            Standing::Open => {
                "the implementation breaks it, but in a run that the standard allows".to_owned()
            }
            _ => "the implementation's run could not be judged".to_owned(),
        };
        tested.instances = count;
        let faulty = worst.as_ref().and_then(|it| it.1.faulty.clone());
        tested.counterexample = worst.map(|(instance, objection)| {
            self.counterexample(instance, objection, &Profile::default())
        });
        Ok((tested, faulty))
    }
}
