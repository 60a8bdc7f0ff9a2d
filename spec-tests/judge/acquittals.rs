//! No conforming implementation is accused, whatever it has chosen where the standard lets it.

use vdl_basic::conformance::{Campaign, Case, Examiner, Recipe, Reference, Report, Verdict};
use vdl_basic::{Dialect, Profile};

use super::generated_programs;
use super::support::{conforming_profiles, profile};

/// Each key goes through its values at its own pace, so that no two profiles are alike.
fn varied(n: usize) -> Profile {
    let (numbers, most_digits, exrad) = [
        ("numbers = 'binary64'", 15, 3),
        ("numbers = 'binary32'", 7, 2),
        ("numbers = 'decimal'\nprecision = 6", 6, 2),
        ("numbers = 'decimal'\nprecision = 9\nmachine_infinity = 1e63", 9, 2),
        (
            "numbers = 'decimal'\nprecision = 13\nmachine_infinity = 1e99\nmachine_infinitesimal = 1e-99",
            13,
            2,
        ),
    ][n % 5];
    let digits = [6, 7, 9, 8, 12, 6, 10][n % 7].min(most_digits);
    let (zone_width, zones) = (digits + exrad + 6 + n % 3, [5, 4, 6, 3][n % 4]);
    let flag = |period: usize| (n / period) % 2 == 1;
    profile(&format!(
        "{numbers}\nsignificance_width = {digits}\nexrad_width = {exrad}\n\
         zone_width = {zone_width}\nzones = {zones}\nmargin = {}\nmax_string = {}\n\
         initial_values = '{}'\nevaluation_order = '{}'\nprompt = '{}'\n\
         trailing_zeros = {}\nexrad_zeros = {}\necho_input = {}\nreport_underflow = {}",
        zone_width * zones + [0, 7, 2][n % 3],
        [18, 255, 19, 72, 40, 1000][n % 6],
        if flag(5) { "undefined" } else { "zero" },
        if flag(2) { "right-to-left" } else { "left-to-right" },
        ["? ", "?", "INPUT: ", "> "][n / 2 % 4],
        flag(1),
        flag(3),
        flag(4),
        flag(6),
    ))
}

pub fn profiles() -> Vec<Profile> {
    let all = conforming_profiles().into_iter().chain((0..20).map(varied));
    all.filter(|each| each.shortfalls(Dialect::Ecma55).is_empty()).collect()
}

fn assert_acquitted(report: &Report, profile: &Profile) {
    let accused =
        report.findings.iter().filter_map(|finding| report.example(finding)).map(|case| {
            format!(
                "{}: {}\n{}",
                case.name,
                case.judgement.detail,
                case.program.as_deref().unwrap_or("")
            )
        });
    let accused: String = accused.collect();
    assert!(accused.is_empty(), "{} under {profile:?}\n{accused}", report.dialect);
}

fn conform(dialect: Dialect, profile: &Profile) -> Report {
    let reference = Reference::new(dialect, profile.clone());
    Examiner::probing(&reference, dialect).unwrap().conform(Case::of(dialect)).unwrap()
}

#[test]
fn the_cases_accuse_no_conforming_profile() {
    assert!(profiles().len() >= 20);
    for profile in profiles() {
        let report = conform(Dialect::Ecma55, &profile);
        assert_acquitted(&report, &profile);
        let (conforming, all) = (report.count(Verdict::Conforms), report.cases.len());
        println!("{conforming} of {all} conform");
        assert!(conforming * 10 >= all * 9, "{conforming} of {all} under {profile:?}");
    }
}

#[test]
fn the_cases_accuse_no_other_dialect() {
    for dialect in &Dialect::ALL[1..] {
        for profile in &profiles()[..5] {
            assert_acquitted(&conform(*dialect, profile), profile);
        }
    }
}

#[test]
fn generated_programs_accuse_no_conforming_profile_and_are_seldom_inconclusive() {
    let profiles = profiles();
    for dialect in Dialect::ALL {
        let (mut inconclusive, mut all) = (0, 0);
        for (profile, seed) in profiles.iter().zip(0..) {
            let mut profile = profile.clone();
            // UMass 7.1.3.3 lays down a question mark.
            if *dialect == Dialect::Umass73 && !profile.prompt.starts_with('?') {
                profile.prompt = "?".to_owned();
            }
            let reference = Reference::new(*dialect, profile.clone());
            let count = generated_programs().div_ceil(profiles.len() as u64);
            let campaign = Campaign::new(Recipe::new(*dialect), seed, count);
            let done =
                Examiner::probing(&reference, *dialect).unwrap().fuzz(&campaign, &|_| Ok(()));
            assert_acquitted(&done.report, &profile);
            inconclusive += done.report.count(Verdict::Inconclusive);
            all += done.report.cases.len();
        }
        println!("{dialect}: {inconclusive} of {all} inconclusive");
        assert!(inconclusive * 20 < all, "{dialect}: {inconclusive} of {all} inconclusive");
    }
}
