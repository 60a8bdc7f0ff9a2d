//! What two real runs show differently, and the choice that it comes of.

use super::parting::Parting;
use super::trial::{At, Shown, Trial, agree};
use crate::conformance::judge::{Choice, Site};

#[derive(Clone, Copy, Debug)]
pub(super) struct Difference<'a> {
    pub site: Site,
    /// If it comes of their going different ways.
    pub parting: Option<Parting>,
    pub shown: [&'a At; 2],
}

/// Each line's first number that has lost its digits, for as long as nothing else differs; and then
/// the first other thing that does.
pub(super) fn differences(runs: [&Trial; 2], parting: Option<Parting>) -> Vec<Difference<'_>> {
    let mut found: Vec<Difference<'_>> = Vec::new();
    let pairs = runs[0].shown.iter().zip(&runs[1].shown).map(<[_; 2]>::from);
    for (place, shown @ [one, other]) in pairs.enumerate() {
        let cause = parting.filter(|it| it.changes.is_some_and(|first| first <= place));
        if agree(&one.what, &other.what, cause.is_some()) {
            continue;
        }
        let here = |line, choice| Difference {
            site: Site { line: Some(line), choice },
            parting: None,
            shown,
        };
        let by_way = |it: Parting| Difference { site: it.site, parting: Some(it), shown };
        found.extend(match (cause, &one.what, &other.what) {
            (Some(cause), ..) => Some(by_way(cause)),
            (None, Shown::Number(_), Shown::Number(_)) if one.line == other.line => {
                let lost = here(one.line, Choice::PrintedDigits);
                if found.iter().all(|it| it.site != lost.site) {
                    found.push(lost);
                }
                continue;
            }
            (None, _, Shown::Exception(_, choice)) => Some(here(other.line, *choice)),
            (None, Shown::Exception(_, choice), _) => Some(here(one.line, *choice)),
            (None, ..) => parting.map(by_way),
        });
        break;
    }
    found
}
