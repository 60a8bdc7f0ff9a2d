//! One claim of an instance, held against one run and against all that are allowed.

use std::ops::ControlFlow;

use super::result::{OpenChoice, Standing};
use crate::analyser::Language;
use crate::conformance::judge::{Choice, Concern, Cut, Leeway, Limits, Sample, Site, agreement};
use crate::conformance::portability::profiles_to_try;
use crate::interpreter::{Script, observe};
use crate::machine::{Ending, State, Status};
use crate::standard::{Dialect, Profile, Requirement};
use crate::syntax::leading_number;

/// The checks at the end of a program print this, the place of a comparison that is false, and `Q`.
pub(super) const MARK: &str = "Q7B";
/// The most rows of an output that are quoted.
const MOST_ROWS: usize = 6;
/// Other ways to lay a page out. They are a sample, since there is no end to them.
const LAYOUTS: [&str; 3] = [
    "margin=72,zone_width=14,exrad_width=2,trailing_zeros=true,exrad_zeros=true",
    "margin=80,zone_width=20,zones=4,significance_width=9",
    "margin=132,zone_width=16,zones=8,prompt=\"?\",echo_input=true",
];

#[derive(Clone, Debug)]
pub(super) enum Claim {
    Rejected(Requirement),
    Raises(String),
    Prints(String),
    SameAs(Sample),
    DiffersFrom(Sample),
    Ensures {
        comparisons: Vec<String>,
        /// The program with the checks at its end.
        checked: Sample,
    },
}

/// What one run did.
#[derive(Clone, Debug, Default)]
pub(super) struct Ran {
    pub output: String,
    /// The code and the message of each exception, or of each error. They are not known of an
    /// implementation under test.
    pub said: Vec<(String, String)>,
    pub rejected_by: Vec<Requirement>,
    pub is_too_long: bool,
    /// The state at its end, if it is the definition's.
    pub end: Option<State>,
}

/// Why a claim is not known to hold.
#[derive(Clone, Debug)]
pub(super) struct Objection {
    pub standing: Standing,
    pub claim: String,
    pub seen: String,
    pub choice: Option<OpenChoice>,
    /// The one under which the definition breaks it.
    pub profile: Option<Profile>,
    /// The program whose run is not allowed, if an implementation fails.
    pub faulty: Option<Sample>,
}

/// How the definition runs the instances of one property.
#[derive(Clone, Copy)]
pub(super) struct Runner<'a> {
    pub language: Language,
    pub limits: Limits<'a>,
}

impl Runner<'_> {
    pub fn start(&self, sample: &Sample, profile: &Profile) -> Option<State> {
        let start = State::with_profile(&sample.load(self.language).ok()?, profile).ok()?;
        Some(start.with_max_steps(self.limits.most_steps))
    }

    /// `seed` is the first for RANDOMIZE.
    fn run(&self, sample: &Sample, profile: &Profile, seed: u64) -> Ran {
        let said = |all: &[crate::standard::Diagnostic]| {
            Vec::from_iter(all.iter().map(|it| (it.code.clone(), it.to_string())))
        };
        let Some(start) = self.start(sample, profile) else {
            let errors = sample
                .load(self.language)
                .err()
                .map(|it| it.diagnostics().to_vec())
                .unwrap_or_default();
            let rejected_by = errors.iter().filter_map(|it| it.requirement).collect();
            return Ran { said: said(&errors), rejected_by, ..Ran::default() };
        };
        // By steps, so that it is the definition's rules that are tested, and not the engine.
        let (mut state, mut script) = (start, Script { seed, ..Script::new(&sample.replies) });
        let (mut output, mut exceptions) = (String::new(), Vec::new());
        while !matches!(state.status(), Status::Ended(_)) {
            state = observe(state.answered_by(&mut script), |taken, _| {
                output += taken.output();
                exceptions.extend(taken.exception().cloned());
                ControlFlow::Continue(())
            });
        }
        let is_too_long = state.status() == Status::Ended(Ending::Limit);
        Ran { output, said: said(&exceptions), is_too_long, end: Some(state), ..Ran::default() }
    }
}

/// The rows of an output, less what cannot be seen on paper.
fn rows(output: &str) -> Vec<&str> {
    output.trim_end().lines().map(str::trim_end).collect()
}

pub(super) fn quoted(output: &str) -> String {
    let rows = rows(output);
    let shown: Vec<String> = rows.iter().take(MOST_ROWS).map(|row| format!("`{row}`")).collect();
    match rows.len() {
        0 => "nothing".to_owned(),
        count if count > MOST_ROWS => {
            format!("{} and {} more rows", shown.join(", "), count - MOST_ROWS)
        }
        _ => shown.join(", "),
    }
}

/// Whether two outputs are the same, or differ only in the sixth digit of some numbers.
fn are_alike(one: &str, other: &str) -> bool {
    let [ours, theirs] = [one, other].map(|it| Vec::from_iter(it.split_whitespace()));
    let is_near = |(a, b): (&&str, &&str)| {
        let numbers = a.parse::<f64>().ok().zip(b.parse::<f64>().ok());
        let is_count = |it: f64| it.fract() == 0.0 && it.abs() < 1e6;
        a == b
            || numbers.is_some_and(|(a, b)| {
                a != b && !(is_count(a) && is_count(b)) && (a - b).abs() <= 3e-5 * a.abs()
            })
    };
    rows(one) == rows(other)
        || ours != theirs && ours.len() == theirs.len() && ours.iter().zip(&theirs).all(is_near)
}

impl Ran {
    fn codes(&self) -> Vec<&str> {
        self.said.iter().map(|(code, _)| code.as_str()).collect()
    }

    /// The variables that a comparison names, with their last values.
    fn values_in(&self, comparison: &str) -> String {
        let is_in_name = |each: char| each.is_ascii_alphanumeric() || each == '$';
        let is_named = |name: &str| {
            comparison.match_indices(name).any(|(at, _)| {
                !comparison[..at].ends_with(is_in_name)
                    && !comparison[at + name.len()..].starts_with(|it| is_in_name(it) || it == '(')
            })
        };
        let named = self.end.iter().flat_map(State::variables).filter(|(name, _)| is_named(name));
        let values = Vec::from_iter(named.map(|(name, value)| format!("{name} is {value}")));
        if values.is_empty() { String::new() } else { format!(", where {}", values.join(", ")) }
    }

    fn in_words(&self) -> String {
        let said = self.said.first().map(|(_, words)| format!(", with {words}"));
        format!("{}{}", quoted(&self.output), said.unwrap_or_default())
    }
}

impl Claim {
    /// The programs that have to be run for it, where the instance has this one.
    pub fn samples<'a>(&'a self, own: &'a Sample) -> Vec<&'a Sample> {
        match self {
            Self::SameAs(twin) | Self::DiffersFrom(twin) => vec![own, twin],
            Self::Ensures { checked, .. } => vec![checked],
            _ => vec![own],
        }
    }

    pub fn in_words(&self) -> String {
        match self {
            Self::Rejected(rule) => format!("{rule} rejects it"),
            Self::Raises(code) => format!("it raises {code}"),
            Self::Prints(output) => format!("it prints {}", quoted(output)),
            Self::SameAs(_) => "the two programs behave the same".to_owned(),
            Self::DiffersFrom(_) => "the two programs behave differently".to_owned(),
            Self::Ensures { comparisons, .. } => comparisons.join(" and "),
        }
    }

    /// If the runs of its programs break it: the part that they break, and what they do instead.
    pub fn broken_by(&self, runs: &[Ran]) -> Option<(String, String)> {
        let (run, other) = (runs.first()?, runs.last()?);
        let is_same = || are_alike(&run.output, &other.output) && run.codes() == other.codes();
        let seen = match self {
            Self::Rejected(rule) if run.rejected_by.contains(rule) => return None,
            Self::Rejected(_) if run.rejected_by.is_empty() => "it is accepted".to_owned(),
            Self::Rejected(_) => format!("another rule does: {}", run.said.first()?.1),
            Self::Raises(code) if run.codes().contains(&code.as_str()) => return None,
            Self::Raises(_) => run
                .said
                .first()
                .map_or("it raises nothing".into(), |it| format!("it has only {}", it.1)),
            Self::Prints(output) if rows(output) == rows(&run.output) => return None,
            Self::Prints(_) => format!("it prints {}", run.in_words()),
            Self::SameAs(_) if is_same() => return None,
            Self::DiffersFrom(_) if !is_same() => return None,
            Self::DiffersFrom(_) => format!("both print {}", run.in_words()),
            Self::SameAs(_) => format!(
                "the first prints {}; the second prints {}",
                run.in_words(),
                other.in_words()
            ),
            Self::Ensures { comparisons, .. } => {
                let has = |mark: String| run.output.contains(&mark);
                match (0..comparisons.len()).find(|n| has(format!("{MARK}{n}Q"))) {
                    Some(n) => {
                        return Some((
                            comparisons[n].clone(),
                            format!(
                                "it is false when the run ends{}",
                                run.values_in(&comparisons[n])
                            ),
                        ));
                    }
                    None if has(format!("{MARK}Q")) => return None,
                    None => {
                        let why = run.said.last().map(|(_, words)| format!(": {words}"));
                        format!("the run does not come to its end{}", why.unwrap_or_default())
                    }
                }
            }
        };
        Some((self.in_words(), seen))
    }

    /// What is wrong with it in the definition's run under this profile, if anything is.
    pub fn in_one_run(
        &self,
        own: &Sample,
        runner: Runner<'_>,
        profile: &Profile,
    ) -> Option<Objection> {
        // No two runs start alike after RANDOMIZE.
        let samples = self.samples(own).into_iter().zip([0, 1 << 32]);
        let runs: Vec<Ran> = samples.map(|(it, seed)| runner.run(it, profile, seed)).collect();
        let (standing, (claim, seen)) = match runs.iter().any(|it| it.is_too_long) {
            true => (
                Standing::Undecided,
                (
                    self.in_words(),
                    format!("the run had not ended after {} steps", runner.limits.most_steps),
                ),
            ),
            false => (Standing::Fails, self.broken_by(&runs)?),
        };
        Some(Objection {
            standing,
            claim,
            seen,
            choice: None,
            profile: Some(profile.clone()),
            faulty: None,
        })
    }

    /// What keeps it from holding in every allowed run, given that it holds in the definition's own.
    pub fn in_every_run(&self, own: &Sample, runner: Runner<'_>) -> Option<Objection> {
        let (dialect, concern) = (runner.language.dialect, self.concern()?);
        // A limit on the size of a program only decides whether it is run at all.
        let is_of_size = |site: &Site| {
            use Choice::{ConstantDigits, ConstantLength, GosubDepth, LineLength, LoopDepth};
            matches!(
                site.choice,
                ConstantDigits | ConstantLength | GosubDepth | LineLength | LoopDepth
            )
        };
        let (mut doubts, mut leeway, mut cut) = (Vec::new(), Vec::new(), None);
        for sample in self.samples(own) {
            let agreed = agreement(
                &sample.load(runner.language).ok()?,
                &sample.replies,
                0,
                runner.limits,
                concern,
            );
            doubts.extend(agreed.doubts.into_iter().filter(|it| !is_of_size(it)));
            leeway.extend(agreed.leeway);
            cut = cut.or(agreed.cut);
        }
        // The very digits count only where they are spelled out.
        let inexact = leeway
            .iter()
            .find(|(it, _)| *it == Leeway::DigitsShown && matches!(self, Self::Prints(_)));
        doubts.extend(
            inexact.map(|(_, line)| Site { line: Some(*line), choice: Choice::PrintedDigits }),
        );
        let loose = leeway.iter().find(|(it, _)| *it == Leeway::TabColumn && concern.items);
        doubts.extend(loose.map(|(_, line)| Site { line: Some(*line), choice: Choice::Rounding }));

        let is_own = |line: &u32| own.program.lines().any(|it| leading_number(it) == Some(*line));
        let of_site = |Site { line, choice }: Site| OpenChoice {
            choice: choice.id(),
            what: choice.what(),
            clause: choice.clause(dialect).unwrap_or_default().to_owned(),
            line: line.filter(is_own),
        };
        let layouts = LAYOUTS.iter().filter(|_| concern.items);
        let layouts = layouts
            .filter_map(|it| Some((layout(dialect), Profile::default().with_settings(it).ok()?)));
        let others = profiles_to_try(&doubts, dialect, concern.same_draws)
            .map(|(site, it)| (of_site(site), it));
        for (choice, profile) in others.chain(layouts) {
            if let Some(it) =
                self.in_one_run(own, runner, &profile).filter(|it| it.standing == Standing::Fails)
            {
                return Some(Objection { standing: Standing::Open, choice: Some(choice), ..it });
            }
        }
        let seen = match (cut, doubts.first()) {
            (Some((Cut::RepliesRunOut, _)), _) => {
                "the replies run out, and what happens then is left open"
            }
            (Some(_), _) => "the search was not finished",
            (None, Some(_)) => "no run was seen to break it, but not all could be shown to keep it",
            (None, None) => return None,
        };
        let claim = doubts.first().and_then(|it| self.comparison_in(it.line?));
        let claim = claim.unwrap_or_else(|| self.in_words());
        let (seen, choice) = (seen.to_owned(), doubts.first().copied().map(of_site));
        Some(Objection {
            standing: Standing::Undecided,
            claim,
            seen,
            choice,
            profile: None,
            faulty: None,
        })
    }

    /// The comparison that is checked in this line, if one is.
    fn comparison_in(&self, line: u32) -> Option<String> {
        let Self::Ensures { comparisons, checked } = self else { return None };
        let is_there = |it: &&String| {
            checked.program.lines().any(|row| row.starts_with(&format!("{line} IF {it} THEN ")))
        };
        comparisons.iter().find(is_there).cloned()
    }

    /// What the runs have to agree on. Nothing is open about a rejection.
    fn concern(&self) -> Option<Concern> {
        let nothing = Concern { items: false, mark: None, exceptions: false, same_draws: false };
        Some(match self {
            Self::Rejected(_) => return None,
            Self::Raises(_) => Concern { exceptions: true, ..nothing },
            Self::Prints(_) => Concern { items: true, ..nothing },
            Self::SameAs(_) => Concern::ALL,
            Self::DiffersFrom(_) => Concern { same_draws: false, ..Concern::ALL },
            Self::Ensures { .. } => Concern { mark: Some(MARK), ..nothing },
        })
    }
}

fn layout(dialect: Dialect) -> OpenChoice {
    OpenChoice {
        choice: "layout",
        what: "the margin, the zones, the digits that are shown, and the prompt",
        clause: Requirement::ZoneWidth.clause(dialect).unwrap_or_default(),
        line: None,
    }
}
