//! `fuzz`.

use std::collections::HashMap;
use std::io;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use clap::Args;

use super::exit::Outcome;
use super::findings;
use super::generate::RecipeOptions;
use super::options::Options;
use super::portion::{duration, shard};
use super::publish::{Publication, Publish, progress_bar};
use super::target::{RUNS_NOTHING, Target, failure};
use crate::conformance::reports::baseline::Names;
use crate::conformance::reports::origin::{Coverage, Origin, PairCount};
use crate::conformance::{Campaign, Judged, Report, Sample};

const USUAL_COUNT: u64 = 1000;

/// Judge an implementation on generated programs, and shrink those that fail
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  vdl-basic fuzz --impl 'bas55 {}' --seed 1 --count 2000
  vdl-basic fuzz --impl mine.toml --time 10m --without input,exceptions
  parallel vdl-basic fuzz --impl mine.toml --seed 1 --count 100000 --shard {}/4 --report {}.json ::: 1 2 3 4")]
pub struct Fuzz {
    #[command(flatten)]
    target: Target,
    /// How many programs the whole campaign has [default: 1000, or no limit with --time]
    #[arg(long, value_name = "N")]
    count: Option<u64>,
    /// Begin no program after this long: 90, 90s, 10m or 2h
    #[arg(long, value_name = "TIME", value_parser = duration)]
    time: Option<Duration>,
    /// Take only part I of N, counting from 1. Give every part the same --seed
    #[arg(long, value_name = "I/N", value_parser = shard, requires = "seed")]
    shard: Option<(u64, u64)>,
    /// Save each finding in this folder, as it comes
    #[arg(long, value_name = "DIR", default_value = "findings")]
    out: PathBuf,
    #[command(flatten)]
    recipe: RecipeOptions,
    #[command(flatten)]
    publish: Publish,
}

impl Fuzz {
    pub fn execute(&self, options: &Options) -> Outcome {
        let count = self.count.or(self.time.is_none().then_some(USUAL_COUNT));
        let campaign = Campaign::new(
            self.recipe.recipe(options),
            options.seed_or_random()?,
            count.unwrap_or(u64::MAX),
        );
        let campaign = Campaign {
            time: self.time,
            shard: self.shard.map_or((0, 1), |(part, all)| (part - 1, all)),
            ..campaign
        };
        let baseline = self.publish.prepare()?;
        super::save::check_folder(&self.out)?;
        let features: Vec<&str> = campaign.recipe.features.iter().map(|it| it.name()).collect();
        let recipe = [
            format!("--size={}", campaign.recipe.size),
            format!("--features={}", features.join(",")),
        ];
        let arguments = count.map(|count| format!("--count={count}")).into_iter().chain(recipe);
        let mut origin =
            Origin::new(self.target.work("fuzz", arguments.collect(), options)?, self.shard);
        let (external, implementation) = self.target.open(options)?;

        let bar = progress_bar(
            count.map(|count| count.saturating_sub(campaign.shard.0).div_ceil(campaign.shard.1)),
            options,
        );
        let progress = |_: &Judged| bar.inc(1);
        let saved = Mutex::new(Vec::new());
        let save = |finding: &Judged| {
            self.save(finding, options).map_err(|failure| io::Error::other(failure.to_string()))?;
            let mut saved = saved.lock().unwrap_or_else(PoisonError::into_inner);
            saved.push(finding.clone());
            bar.set_message(format!("findings: {}", saved.len()));
            Ok(())
        };
        let examiner = self.target.examiner(&external, options)?.with_progress(&progress);
        let mut done = examiner.fuzz(&campaign, &save);
        bar.finish_and_clear();

        let saved = saved.into_inner().unwrap_or_default();
        let unsaved = self.add_commands(&mut done.report, &saved, options).err();
        let (exercised, missed) =
            options.dialect.requirements().partition(|rule| done.covered.contains(*rule));
        let unmet = done.pairs.missed();
        let pairs = PairCount {
            total: done.pairs.met().len() + unmet.len(),
            missed: unmet.into_iter().collect(),
        };
        let coverage = Coverage { exercised, missed, pairs: Some(pairs) };
        let mut words = format!("Seed {}. {}\n", campaign.seed, coverage.in_words());
        words.extend(
            (!saved.is_empty())
                .then(|| format!("Findings are saved in the folder {}.\n", self.out.display())),
        );
        (origin.seed, origin.coverage) = (Some(campaign.seed), Some(coverage));
        let publication = Publication {
            names: Names::Changing,
            unfit_for_baseline: examiner.fails_the_simplest().then_some(RUNS_NOTHING),
            origin,
            more_lines: words,
            ..Publication::new(&done.report, &implementation)
        };
        self.publish.publish_so_far(
            publication,
            baseline,
            done.interruption.map(failure).or(unsaved),
            options,
        )
    }

    fn save(&self, finding: &Judged, options: &Options) -> Outcome<()> {
        let clause = finding.judgement.requirement.and_then(|rule| rule.clause(options.dialect));
        let command = Some(self.command(finding, options));
        let path = findings::path_for(finding, &self.out);
        findings::save(&Judged { clause, command, ..finding.clone() }, &path)
    }

    fn command(&self, saved: &Judged, options: &Options) -> String {
        let path = findings::path_for(saved, &self.out);
        self.target.command("conform", options, &[&path.to_string_lossy()])
    }

    /// Gives each violation the command for the witness of its finding. That is the shortest, which
    /// may have come after the one that was saved first.
    fn add_commands(
        &self,
        report: &mut Report,
        saved: &[Judged],
        options: &Options,
    ) -> Outcome<()> {
        let mut commands = HashMap::new();
        for finding in report.violations() {
            let Some(example) = report.example(finding).filter(|it| it.program.is_some()) else {
                continue;
            };
            let judgement = finding.shown.as_ref().unwrap_or(example).judgement.clone();
            let sample = Sample::new(&finding.witness, &finding.replies);
            let witness = Judged::new(&example.name, judgement, Some(&sample));
            let is_same = |it: &&Judged| {
                (&it.program, &it.replies, it.judgement.requirement)
                    == (&witness.program, &witness.replies, witness.judgement.requirement)
            };
            let same = saved.iter().find(is_same);
            if same.is_none() {
                self.save(&witness, options)?;
            }
            let command = self.command(same.unwrap_or(&witness), options);
            for name in &finding.cases {
                if *name == example.name || !commands.contains_key(name) {
                    commands.insert(name.clone(), command.clone());
                }
            }
        }
        for case in &mut report.cases {
            case.command = commands.remove(&case.name);
        }
        Ok(())
    }
}
