//! `conform`.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Args;

use super::exit::{Failure, Outcome};
use super::options::Options;
use super::portion::{duration, shard};
use super::publish::{Publication, Publish, progress_bar};
use super::target::{RUNS_NOTHING, Target, failure};
use super::{clauses, export, files, findings};
use crate::conformance::reports::Extent;
use crate::conformance::reports::saved::Origin;
use crate::conformance::{Case, Judged, Sample, Verdict};

const NO_PROFILE: &str = "--export takes no --profile: the files are the same for every \
    implementation. To judge a recording under a profile, use `vdl-basic judge`";

/// Judge an implementation on the built-in suite, or on your own programs
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  vdl-basic conform --impl 'bas55 {}'
  vdl-basic conform --impl bwbasic --clause 13 --report report.html
  vdl-basic conform --impl slow.toml --time 2m
  vdl-basic conform --impl mine.toml --baseline known.toml tests/
  vdl-basic conform --export checks --self-checking")]
pub struct Conform {
    /// Programs or folders of them, each with NAME.in as its replies
    #[arg(value_name = "PROG|DIR")]
    programs: Vec<PathBuf>,
    #[command(flatten)]
    target: Target,
    /// Only the built-in cases for these clauses or requirements: 13,14.4,print.tab
    #[arg(long, value_name = "LIST", value_delimiter = ',', conflicts_with = "programs")]
    clause: Vec<String>,
    /// Only the built-in cases with these names
    #[arg(long, value_name = "LIST", value_delimiter = ',', conflicts_with = "programs")]
    case: Vec<String>,
    /// Stop after about this long, with one case for each rule run first: 90s, 10m or 2h
    #[arg(long, value_name = "TIME", value_parser = duration)]
    time: Option<Duration>,
    /// Take only part I of N, counting from 1; `report` puts the parts together
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<(u64, u64)>,
    /// Run each built-in case as a program of its own, and not many in one
    #[arg(long, conflicts_with = "programs")]
    no_packs: bool,
    /// Write the built-in cases to this folder, and run nothing
    #[arg(long, value_name = "DIR", conflicts_with = "programs")]
    export: Option<PathBuf>,
    /// With --export, write a series of programs that print PASS or FAIL themselves
    #[arg(long, requires = "export")]
    self_checking: bool,
    #[command(flatten)]
    publish: Publish,
}

impl Conform {
    pub fn execute(&self, options: &Options) -> Outcome {
        let started = Instant::now();
        let cases =
            if self.programs.is_empty() { self.own_part(self.cases(options)?) } else { Vec::new() };
        if let Some(folder) = &self.export {
            return match self.self_checking {
                _ if options.profile.is_some() => Err(Failure::Usage(NO_PROFILE.to_owned())),
                true => export::self_checking(&cases, folder, options),
                false => export::cases(&cases, folder, options),
            };
        }
        let read = |path: PathBuf| {
            Ok((
                path.to_string_lossy().into_owned(),
                Sample::new(files::text(&path)?, &files::replies_for(&path)?),
            ))
        };
        let programs: Vec<(String, Sample)> = self
            .own_part(files::programs_in(&self.programs)?)
            .into_iter()
            .map(read)
            .collect::<Outcome<_>>()?;
        let baseline = self.publish.prepare()?;
        let (external, implementation) = self.target.open(options)?;

        let bar = progress_bar(Some((cases.len() + programs.len()) as u64), options);
        let progress = |_: &Judged| bar.inc(1);
        let mut examiner = self.target.examiner(&external, options)?.with_progress(&progress);
        if self.no_packs {
            examiner = examiner.without_packs();
        }
        // However long it took to find out about the implementation, the cases get half of the time.
        if let Some(time) = self.time {
            examiner = examiner.with_time(time.saturating_sub(started.elapsed()).max(time / 2));
        }
        let (mut report, interruption) = if self.programs.is_empty() {
            examiner.conform_while_possible(&cases)
        } else {
            let (mut report, interruption) = examiner.conform_on_while_possible(&programs);
            findings::recall_requirements(&mut report, options);
            (report, interruption)
        };
        bar.finish_and_clear();

        let selection = self.selection();
        for case in
            report.cases.iter_mut().filter(|case| case.judgement.verdict != Verdict::Conforms)
        {
            // A failure with no program is a measurement of the profile.
            let is_measured = case.judgement.fails() && case.program.is_none();
            let arguments = match case.judgement.requirement.filter(|_| is_measured) {
                Some(requirement) => vec!["--clause", requirement.id()],
                None if case.pack => selection.iter().map(String::as_str).collect(),
                None if programs.is_empty() => vec!["--case", &case.name],
                None => vec!["--", &case.name],
            };
            case.command = Some(self.target.conform_command(options, &arguments));
        }
        let unfit_for_baseline = match interruption {
            Some(_) => Some("the run was cut short"),
            None => examiner.runs_nothing(&report.cases).then_some(RUNS_NOTHING),
        };
        let is_out_of_time = self.time.is_some() && report.count_not_run() > 0;
        let extent = if is_out_of_time { Extent::OutOfTime } else { Extent::Whole };
        let origin = Origin { shards: self.shard.into_iter().collect(), ..Origin::default() };
        let publication = Publication {
            unfit_for_baseline,
            extent,
            origin,
            ..Publication::new(&report, &implementation)
        };
        self.publish.publish_so_far(publication, baseline, interruption.map(failure), options)
    }

    /// The flags that choose these cases again, and so make the same packs.
    fn selection(&self) -> Vec<String> {
        let shard = self.shard.map(|(part, parts)| format!("{part}/{parts}")).unwrap_or_default();
        let flags = [
            ("--clause", self.clause.join(",")),
            ("--case", self.case.join(",")),
            ("--shard", shard),
        ];
        let given = flags.into_iter().filter(|(_, value)| !value.is_empty());
        given.flat_map(|(flag, value)| [flag.to_owned(), value]).collect()
    }

    fn own_part<T>(&self, all: Vec<T>) -> Vec<T> {
        let (part, parts) = self.shard.unwrap_or((1, 1));
        all.into_iter().zip(0..).filter(|(_, n)| n % parts == part - 1).map(|(it, _)| it).collect()
    }

    fn cases(&self, options: &Options) -> Outcome<Vec<&'static Case>> {
        let dialect = options.dialect;
        let wanted = self
            .clause
            .iter()
            .map(|which| clauses::select(which, dialect))
            .collect::<Outcome<Vec<_>>>()?
            .concat();
        if let Some(name) =
            self.case.iter().find(|name| Case::of(dialect).all(|case| case.name != **name))
        {
            return Err(Failure::Usage(format!("{dialect} has no case named `{name}`")));
        }
        let is_chosen = |case: &&Case| {
            (self.clause.is_empty() || case.tests.iter().any(|rule| wanted.contains(rule)))
                && (self.case.is_empty() || self.case.contains(&case.name))
        };
        let cases: Vec<&Case> = Case::of(dialect).filter(is_chosen).collect();
        Some(cases)
            .filter(|cases| !cases.is_empty())
            .ok_or_else(|| Failure::Usage("no case tests that".to_owned()))
    }
}
