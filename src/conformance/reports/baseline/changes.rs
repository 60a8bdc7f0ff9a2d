//! How a report differs from a baseline.

use std::fmt;

use serde::{Serialize, Serializer};

use crate::conformance::campaign::{Judged, Manner};

/// The most changes of one kind that are put in words.
const MOST_LISTED: usize = 10;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub(crate) struct Changes {
    pub(super) new: Vec<Change>,
    /// The known cases that fail in another way.
    pub(super) changed: Vec<OtherManner>,
    pub(super) now_passing: Vec<Change>,
    /// The failures of cases that are newer than the baseline. They are only notes.
    pub(super) in_newer_cases: Vec<Change>,
}

/// It is shown, and serialised, as `case (requirement)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Change {
    pub case: String,
    pub requirement: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(super) struct OtherManner {
    pub case: String,
    pub was: Manner,
    pub now: Manner,
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", self.case, self.requirement)
    }
}

impl Serialize for Change {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl OtherManner {
    /// Both manners, in the parts that differ.
    fn in_words(&self) -> String {
        let (was, now) = (self.was.apart_from(&self.now), self.now.apart_from(&self.was));
        format!("\n  was  {was}\n  now  {now}")
    }
}

impl Manner {
    /// Those of its parts that the other has otherwise. Of the output, that is the first such row.
    fn apart_from(&self, other: &Self) -> String {
        if self.varies {
            return "another way in each run".to_owned();
        }
        let [ours, theirs] = [self, other].map(|it| it.output.as_deref().unwrap_or_default());
        let same = ours.lines().zip(theirs.lines()).take_while(|(a, b)| a == b).count();
        let output = (ours != theirs).then(|| match ours.lines().nth(same) {
            Some(row) => format!("row {} of the output is `{row}`", same + 1),
            None if same == 0 => "no output".to_owned(),
            None => format!("the output ends after row {same}"),
        });
        let message = (self.message != other.message).then(|| {
            self.message.as_ref().map_or("no message".to_owned(), |it| format!("it says `{it}`"))
        });
        let ending = (self.ending != other.ending)
            .then(|| self.ending.as_deref().unwrap_or("an ordinary end").to_owned());
        let rule = (self.rule != other.rule)
            .then(|| format!("it breaks {}", self.rule.as_deref().unwrap_or("a rule of PRINT")));
        Vec::from_iter([output, message, ending, rule].into_iter().flatten()).join("; ")
    }
}

fn lists(changes: &[Change], case: &Judged) -> bool {
    changes.iter().any(|change| change.case == case.name)
}

/// The first few of a kind, each after these words.
fn listed(words: &str, changes: impl ExactSizeIterator<Item = impl fmt::Display>) -> String {
    let more = changes.len().saturating_sub(MOST_LISTED);
    let rows = changes.take(MOST_LISTED).map(|each| format!("{words}: {each}\n"));
    rows.chain((more > 0).then(|| format!("{words}: {more} more cases\n"))).collect()
}

impl Changes {
    pub fn fail(&self) -> bool {
        !self.new.is_empty() || !self.changed.is_empty() || !self.now_passing.is_empty()
    }

    /// Why the violation of this case, if it is no change, is none.
    pub fn excuse(&self, case: &Judged) -> &'static str {
        if lists(&self.in_newer_cases, case) {
            "newer than the baseline"
        } else {
            "known from the baseline"
        }
    }

    /// How this case has changed, if it has.
    pub fn of(&self, case: &Judged) -> Option<String> {
        let other = self.changed.iter().find(|it| it.case == case.name);
        let new = lists(&self.new, case).then_some("not in the baseline");
        let plain =
            new.or(lists(&self.now_passing, case).then_some("in the baseline, but now passes"));
        plain
            .map(str::to_owned)
            .or(other.map(|it| format!("fails in another way{}", it.in_words())))
    }

    pub fn in_words(&self) -> String {
        if *self == Self::default() {
            return "Nothing has changed since the baseline.\n".to_owned();
        }
        let changed = self.changed.iter().map(|it| format!("{}{}", it.case, it.in_words()));
        [
            listed(
                "note: a case that is newer than the baseline fails",
                self.in_newer_cases.iter(),
            ),
            listed("not in the baseline", self.new.iter()),
            listed("fails in another way", changed),
            listed("in the baseline, but now passes", self.now_passing.iter()),
            "--update-baseline records these changes.\n".to_owned(),
        ]
        .concat()
    }
}
