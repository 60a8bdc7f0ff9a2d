//! `conform`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::Args;

use super::exit::{Failure, Outcome};
use super::options::Options;
use super::portion::{duration, shard};
use super::publish::{Publication, Publish, progress_bar};
use super::target::{RUNS_NOTHING, Target, failure};
use super::{clauses, export, failed, files, findings};
use crate::conformance::reports::Extent;
use crate::conformance::reports::origin::Origin;
use crate::conformance::{Case, Judged, Listed, Verdict};
use crate::standard::{Diagnostic, Severity};

/// If it takes longer than this to find out about an implementation, the user is told to expect a long run.
const SLOW_PROBE: Duration = Duration::from_secs(10);
const NO_PROFILE: &str = "--export takes no --profile: the files are the same for every \
    implementation. To judge a recording under a profile, use `vdl-basic judge`";

/// Judge an implementation on the built-in suite, or on your own programs
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  vdl-basic conform --impl 'bas55 {}'
  vdl-basic conform --impl bwbasic --clause 13 --report report.html
  vdl-basic conform --impl mine.toml --failed last.json --report last.json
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
    /// Only the cases that failed or were blocked in this JSON report
    #[arg(long, value_name = "REPORT", conflicts_with_all = ["programs", "export"])]
    failed: Option<PathBuf>,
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
        let (earlier, all) = match &self.failed {
            Some(path) => failed::read(path, options).map(|(report, all)| (Some(report), all))?,
            None => (None, self.listed(options)?),
        };
        let dialect = earlier.as_ref().map_or(options.dialect, |it| it.dialect);
        let dialect_given = options.dialect_given || dialect != options.dialect;
        let options = &Options { dialect, dialect_given, ..options.clone() };
        let all = self.narrowed(all, options)?;
        let (cases, programs) = (self.own_part(all.cases), self.own_part(all.programs));
        let listed = Listed { cases, programs, ..all };
        if let Some(folder) = &self.export {
            return match self.self_checking {
                _ if options.profile.is_some() => Err(Failure::Usage(NO_PROFILE.to_owned())),
                true => export::self_checking(&listed.cases, folder, options),
                false => export::cases(&listed.cases, folder, options),
            };
        }
        let baseline = self.publish.prepare()?;
        let (external, implementation) = self.target.open(options)?;
        let mut origin =
            Origin::new(self.target.work("conform", self.selection(), options)?, self.shard);
        origin.conform = Some(self.target.command("conform", options, &[]));

        let bar = progress_bar(Some((listed.cases.len() + listed.programs.len()) as u64), options);
        let progress = |_: &Judged| bar.inc(1);
        let mut examiner = (self.target.examiner(&external, options)?)
            .with_progress(&progress)
            .with_record(self.publish.record(baseline.as_ref()));
        if self.no_packs {
            examiner = examiner.without_packs();
        }
        let is_whole = self.selection().is_empty() && self.shard.is_none() && self.time.is_none();
        if is_whole && started.elapsed() > SLOW_PROBE {
            let message =
                "the implementation is slow to start, so the whole suite may take minutes";
            let note = Diagnostic::new(Severity::Note, "slow", message);
            bar.suspend(|| options.reporter().show(&note.hinting("--time 1m sets a limit")));
        }
        // However long it took to find out about the implementation, the cases get half of the time.
        if let Some(time) = self.time {
            examiner = examiner.with_time(time.saturating_sub(started.elapsed()).max(time / 2));
        }
        let (mut report, interruption) = match earlier {
            Some(earlier) => failed::again(&examiner, earlier, &listed),
            None => examiner.conform_while_possible(&listed),
        };
        if !listed.programs.is_empty() {
            findings::recall_requirements(&mut report, options);
        }
        bar.finish_and_clear();
        if self.failed.is_some() {
            options.reporter().show(&failed::now_passing(&report));
        }

        let shard =
            self.shard.map(|(part, parts)| ["--shard".to_owned(), format!("{part}/{parts}")]);
        let same_cases: Vec<String> =
            self.selection().into_iter().chain(shard.into_iter().flatten()).collect();
        for case in
            report.cases.iter_mut().filter(|case| case.judgement.verdict != Verdict::Conforms)
        {
            // A failure with no program is a measurement of the profile.
            let is_measured = case.judgement.fails() && case.program.is_none();
            let arguments = match case.judgement.requirement.filter(|_| is_measured) {
                Some(requirement) => vec!["--clause", requirement.id()],
                None if listed.cases.iter().any(|it| it.name == case.name) => {
                    vec!["--case", &case.name]
                }
                None if !case.pack && Path::new(&case.name).exists() => vec!["--", &case.name],
                None => same_cases.iter().map(String::as_str).collect(),
            };
            case.command = Some(self.target.command("conform", options, &arguments));
        }
        let unfit_for_baseline = match interruption {
            Some(_) => Some("the run was cut short"),
            None => examiner.runs_nothing(&report.cases).then_some(RUNS_NOTHING),
        };
        let is_out_of_time = self.time.is_some() && report.count_not_run() > 0;
        let extent = if is_out_of_time { Extent::OutOfTime } else { Extent::Whole };
        let publication = Publication {
            unfit_for_baseline,
            extent,
            origin,
            ..Publication::new(&report, &implementation)
        };
        self.publish.publish_so_far(publication, baseline, interruption.map(failure), options)
    }

    /// The arguments that choose these cases again, and so make the same packs.
    fn selection(&self) -> Vec<String> {
        let sorted = |list: &[String]| Vec::from_iter(BTreeSet::from_iter(list.to_vec())).join(",");
        let named = |path: &PathBuf| path.to_string_lossy().into_owned();
        let flags = [
            ("--clause", sorted(&self.clause)),
            ("--case", sorted(&self.case)),
            ("--failed", self.failed.as_ref().map(named).unwrap_or_default()),
        ];
        let given = flags.into_iter().filter(|(_, value)| !value.is_empty());
        let flags = given.flat_map(|(flag, value)| [flag.to_owned(), value]);
        flags.chain(self.programs.iter().map(named)).collect()
    }

    fn listed(&self, options: &Options) -> Outcome<Listed> {
        if self.programs.is_empty() {
            return Ok(Listed { cases: self.cases(options)?, ..Listed::default() });
        }
        let read = |path: &PathBuf| Ok((path.to_string_lossy().into_owned(), files::sample(path)?));
        let programs =
            files::programs_in(&self.programs)?.iter().map(read).collect::<Outcome<_>>()?;
        Ok(Listed { programs, ..Listed::default() })
    }

    /// Of the cases that failed, those that `--clause` and `--case` choose.
    fn narrowed(&self, mut all: Listed, options: &Options) -> Outcome<Listed> {
        if self.failed.is_none() || self.clause.is_empty() && self.case.is_empty() {
            return Ok(all);
        }
        let chosen: BTreeSet<&String> = self.cases(options)?.iter().map(|it| &it.name).collect();
        all.cases.retain(|case| chosen.contains(&case.name));
        Ok(Listed { cases: all.cases, ..Listed::default() })
    }

    fn own_part<T>(&self, all: Vec<T>) -> Vec<T> {
        let (part, parts) = self.shard.unwrap_or((1, 1));
        all.into_iter().zip(0..).filter(|(_, n)| n % parts == part - 1).map(|(it, _)| it).collect()
    }

    fn cases(&self, options: &Options) -> Outcome<Vec<&'static Case>> {
        let dialect = options.dialect;
        let wanted = clauses::select_all(&self.clause, dialect)?;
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
