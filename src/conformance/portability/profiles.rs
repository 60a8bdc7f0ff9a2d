//! The real implementations that are tried, as profiles.

use crate::conformance::judge::{Choice, Latitude};
use crate::standard::{Dialect, Profile};

/// The arithmetics that are tried beside double precision, the commonest first.
pub(super) const ARITHMETICS: [&str; 12] = [
    "numbers=binary32",
    "numbers=decimal",
    "numbers=decimal,rounding=toward-zero",
    "numbers=decimal,rounding=away-from-zero",
    "numbers=binary32,rounding=toward-zero",
    "numbers=binary32,rounding=away-from-zero",
    "numbers=decimal,precision=7",
    "numbers=decimal,precision=10",
    "numbers=binary32,functions=low",
    "numbers=binary32,functions=high",
    "numbers=decimal,rounding=toward-zero,functions=low",
    "numbers=decimal,rounding=away-from-zero,functions=high",
];

/// The default profile, but for a variable that keeps any string which a program can have.
pub(super) fn generous() -> Profile {
    Profile { max_string: 99_999, ..Profile::default() }
}

pub(super) fn turns_on_arithmetic(choice: Choice) -> bool {
    use Choice::{Comparison, Edge, PrintedDigits, Rounding, Sign};
    matches!(choice, Comparison | Edge | PrintedDigits | Rounding | Sign)
}

/// The settings that take a choice the other way, whatever the arithmetic.
pub(super) fn settings_for(choice: Choice, dialect: Dialect) -> Vec<String> {
    let least = Latitude::any(dialect);
    let (infinity, infinitesimal) = (least.infinity.least, least.infinitesimal.most);
    match choice {
        Choice::InitialValue => vec!["initial_values=undefined".to_owned()],
        Choice::Rounding => vec!["ties=down".to_owned()],
        Choice::Order => vec!["evaluation_order=right-to-left".to_owned()],
        Choice::Range => vec![
            format!("machine_infinity={infinity:.0e}"),
            format!("machine_infinitesimal={infinitesimal:.0e}"),
            "report_underflow=false".to_owned(),
        ],
        Choice::StringLength => vec![format!("max_string={}", least.max_string.least)],
        Choice::ConstantLength => {
            vec![format!("max_string_constant={}", least.string_constant)]
        }
        Choice::LoopDepth => vec![format!("max_for_depth={}", least.nested_loops)],
        Choice::GosubDepth => vec![format!("max_gosub_depth={}", least.pending_gosubs)],
        _ => Vec::new(),
    }
}

/// Profiles that may take one of these choices another way, each with the first choice that it may.
#[cfg(feature = "proptest")]
pub(crate) fn profiles_to_try(
    doubts: &[crate::conformance::judge::Site],
    dialect: Dialect,
    same_rnd: bool,
) -> impl Iterator<Item = (crate::conformance::judge::Site, Profile)> {
    let own = doubts
        .iter()
        .flat_map(move |site| settings_for(site.choice, dialect).into_iter().map(|it| (*site, it)));
    let rounding = doubts.iter().find(|it| turns_on_arithmetic(it.choice));
    let arithmetics =
        rounding.into_iter().flat_map(|site| ARITHMETICS.map(|it| (*site, it.to_owned())));
    own.chain(arithmetics).filter_map(move |(site, settings)| {
        let profile = Profile::default().with_settings(&settings).ok()?;
        Some((
            site,
            Profile {
                same_rnd: same_rnd && profile.numbers != Profile::default().numbers,
                ..profile
            },
        ))
    })
}
