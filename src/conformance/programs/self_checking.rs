//! Programs that check themselves: packs in which each result is tested by IF, and not printed.
//!
//! The idea is that of the NBS test programs (NBS SP 500-70, 2.2 and 2.4), and the checks keep to
//! the four statements that its section 6.0 advises.

use super::checks::{SHARED, checked, printing};
use super::ladder::LADDER;
use super::pack::{Pack, Parcel};
use super::suite::Case;
use super::traits::Traits;
use crate::conformance::judge::{Judge, Latitude, Limits, Sample};
use crate::standard::{Dialect, Topic};

const MOST_PROGRAMS: usize = 60;
const MOST_LINES: usize = 300;
/// The lines after the last case, with END.
const CLOSING_LINES: usize = 5;

/// A program that prints `PASS` or `FAIL` itself.
///
/// ```
/// use vdl_basic::conformance::{Case, SelfChecking};
/// use vdl_basic::{Dialect, Program, State};
///
/// let series = SelfChecking::series(Case::of(Dialect::Ecma55), Dialect::Ecma55);
/// let first = Program::load(&series[0].sample.program, Dialect::Ecma55)?;
/// assert_eq!(State::new(&first).run(&[]).output, "PASS 01\n");
/// # Ok::<(), vdl_basic::Rejection>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SelfChecking {
    /// Its number in the series, as it prints it: `01`.
    pub name: String,
    /// The program and its replies.
    pub sample: Sample,
    /// The cases that it checks.
    pub cases: Vec<&'static Case>,
}

/// A case with its checks.
struct Checked {
    case: &'static Case,
    parcel: Parcel,
    /// How far up the ladder its features go.
    height: usize,
}

impl Checked {
    fn new(case: &'static Case, latitude: &Latitude) -> Option<Self> {
        // The checks do not print, and a spelling that is refused takes its whole program with it.
        let is_of_values = ![Topic::Print, Topic::Space].contains(&case.tests.first()?.topic());
        let sample =
            Parcel::of_case(case, latitude).filter(|_| is_of_values).map(|_| case.sample())?;
        let judge = Judge::new(&sample, latitude, Limits::default());
        judge.outline().filter(|it| !it.has_exception)?;
        let (rules, with_checks) = (Traits::of(&judge).rules, checked(case, &judge, latitude)?);
        let parcel = Parcel::new(&Judge::new(&with_checks, latitude, Limits::default()), SHARED)?;
        let is_used = |rung: &super::Rung| !rung.is_layout && rung.is_needed_by(rules);
        Some(Self { case, parcel, height: LADDER.iter().rposition(is_used).unwrap_or_default() })
    }
}

impl SelfChecking {
    /// At most 60 programs of at most 300 lines, the simplest first, for those of these cases whose
    /// results are the same on every conforming implementation. If there is not room for them all,
    /// some of the derived cases are left out.
    pub fn series(cases: impl IntoIterator<Item = &'static Case>, dialect: Dialect) -> Vec<Self> {
        let latitude = Latitude::any(dialect);
        let mut all: Vec<Checked> =
            cases.into_iter().filter_map(|case| Checked::new(case, &latitude)).collect();
        all.sort_by_key(|it| it.case.piece.is_some());
        let packs = loop {
            let packs = packed(&all);
            if packs.len() <= MOST_PROGRAMS {
                break packs;
            }
            all.truncate(all.len() * MOST_PROGRAMS / packs.len());
        };
        packs.iter().zip(1..).map(|(pack, n)| Self::new(pack, format!("{n:02}"), dialect)).collect()
    }

    fn new(pack: &Pack<&'static Case>, name: String, dialect: Dialect) -> Self {
        let line = |later: u32| pack.next_number() + 10 * later;
        let saying = |word: &str| printing(&format!("{word} {name}"), dialect).concat();
        let closing: [String; CLOSING_LINES - 1] = [
            format!("IF F9=0 THEN {}", line(3)),
            saying("FAIL"),
            format!("GOTO {}", line(4)),
            saying("PASS"),
        ];
        let cases = pack.members.iter().map(|member| member.label).collect();
        Self { name, sample: pack.sample(|_| true, &closing), cases }
    }
}

fn packed(all: &[Checked]) -> Vec<Pack<&'static Case>> {
    let mut in_order: Vec<&Checked> = all.iter().collect();
    in_order.sort_by_key(|it| it.height);
    let mut packs: Vec<Pack<&'static Case>> = Vec::new();
    for Checked { case, parcel, .. } in in_order {
        let add_to = |pack: &mut Pack<&'static Case>| {
            pack.len() + parcel.len() + CLOSING_LINES <= MOST_LINES && pack.add(*case, parcel, &[])
        };
        // Only the latest are filled up, so that an early program needs no late feature.
        if !packs.iter_mut().rev().take(4).rev().any(add_to) {
            let opening = ["LET F9=0".to_owned(), "LET D9=0".to_owned()];
            let mut pack = Pack::new(10, &opening, SHARED);
            packs.extend(add_to(&mut pack).then_some(pack));
        }
    }
    packs
}
