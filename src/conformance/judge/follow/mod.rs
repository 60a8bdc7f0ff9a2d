//! Is this trace among the runs that the standard allows?
//!
//! The branches go in step with the trace. Each is taken through one statement in every way that
//! costs nothing (`ways.rs`), and those ways are kept that can have done what the trace's step
//! says (`effects.rs`). The trace differs where none is left.

mod effects;
mod ways;

use super::Latitude;
use super::branch::Branch;
use super::search::merge_or_blur;
use crate::interpreter::Environment;
use crate::machine::{Ending, State};
use crate::trace::compare::{Compared, Comparison, Parting, Side};
use crate::trace::{Header, Record};
use effects::Effects;
use ways::{TooMany, Way, Ways};

/// The most branches that are kept from one statement to the next.
const MOST_KEPT: usize = 1_000;

/// Branches that differ only in their numbers, with the statement that one of them has just done.
struct Group {
    last: Record,
    branches: Vec<Branch>,
}

/// Compares a trace with every allowed run from this state. A number agrees if it is within the
/// comparison's tolerance of the machine's. Unless `is_tolerance_firm`, so does one within its bounds.
#[cfg_attr(not(feature = "cli"), allow(dead_code, reason = "only the command follows a trace"))]
pub(crate) fn follow<E>(
    start: &State,
    latitude: &Latitude,
    environment: &mut dyn Environment,
    (comparison, is_tolerance_firm): (&Comparison, bool),
    mut trace: Side<'_, E>,
) -> Result<Compared, E> {
    let ours = Header { dialect: Some(start.text().dialect), ..Header::default() };
    let theirs = trace.header.clone();
    let mut ways = Ways::new(start, latitude, comparison, environment);
    let mut effects = Effects { comparison, header: &theirs, latitude, is_tolerance_firm };
    let mut groups = vec![Group { last: Record::default(), branches: vec![ways.first(start)] }];
    let (mut previous, mut statements) = (Record::default(), 0);
    let mut next = comparison.next_active(&mut trace);
    loop {
        let seen = next?;
        // If a branch could not be followed, the trace may be doing what it would have done.
        let differs =
            |ways: &Ways<'_>, parting: Parting, pair: [&Record; 2]| match ways.has_lost_one {
                true => Compared::Unsettled { statements },
                false => parting.between(pair, [&ours, &theirs]),
            };
        if seen.is_none()
            && let Some(end) = ending(&groups, statements)
        {
            return Ok(end);
        }
        let (mut found, mut first_goes_to) = (Vec::new(), None);
        for group in &groups {
            for branch in group.branches.iter().filter(|_| group.last.ending.is_none()) {
                if let Err(TooMany) = ways.add(branch, &group.last, seen.as_ref(), &mut found) {
                    return Ok(Compared::Unsettled { statements });
                }
            }
            let line = found.first().map(|way| way.transcript.record.line);
            first_goes_to.get_or_insert((&group.last, line));
        }
        let mut records = found.iter().map(|way| &way.transcript.record).chain(&seen);
        if records.any(|record| record.ending == Some(Ending::Limit)) {
            return Ok(Compared::Limited { statements });
        }
        let line = seen.as_ref().map(|seen| seen.line);
        found.retain(|way| Some(way.transcript.record.line) == line);
        let Some(seen) = seen.filter(|_| !found.is_empty()) else {
            let (last, goes_to) = first_goes_to.unwrap_or((&previous, None));
            return Ok(differs(&ways, Parting::Control([goes_to, line]), [last, &previous]));
        };

        next = comparison.next_active(&mut trace);
        let kept = match effects.sift(found, &seen, matches!(next, Ok(None))) {
            Ok(kept) => kept,
            Err(nearest) => return Ok(differs(&ways, nearest.0, [&nearest.1, &seen])),
        };
        (previous, statements) = (seen, statements + 1);
        match grouped(kept) {
            Ok(all) => groups = all,
            Err(TooMany) => return Ok(Compared::Unsettled { statements }),
        }
    }
}

/// What is known if the trace ends here, unless no branch does.
fn ending(groups: &[Group], statements: u64) -> Option<Compared> {
    let mut ended = groups.iter().filter(|group| group.last.ending.is_some()).peekable();
    ended.peek()?;
    // A blurred branch allows more than the standard does, so it proves no likeness.
    let sure = ended.find(|group| group.branches.iter().any(|branch| !branch.is_blurred));
    Some(sure.map_or(Compared::Unsettled { statements }, |it| Compared::same(statements, &it.last)))
}

fn grouped(ways: Vec<Way>) -> Result<Vec<Group>, TooMany> {
    let mut groups: Vec<Group> = Vec::new();
    for Way { branch, transcript } in ways {
        let last = transcript.record;
        let is_alike = |group: &&mut Group| {
            group.last.ending == last.ending
                && group.branches.first().is_some_and(|other| other.has_met(&branch))
        };
        match groups.iter_mut().find(is_alike) {
            Some(group) => merge_or_blur(&mut group.branches, branch),
            None => groups.push(Group { last, branches: vec![branch] }),
        }
        if groups.iter().map(|group| group.branches.len()).sum::<usize>() > MOST_KEPT {
            return Err(TooMany);
        }
    }
    Ok(groups)
}
