//! Small changes to a program, each of which can be made again in another program.

use std::collections::HashMap;

use super::draft::{Draft, Patch};
use super::laws::Law;
use super::sites::{Role, Site, data_in};
use super::smaller::shortenings;
use crate::machine::State;
use crate::number::Numeral;
use crate::standard::{Requirement as R, Topic};
use crate::syntax::leading_number;

/// A value is looked for in no more steps than this.
const MOST_STEPS: u64 = 20_000;
/// So many variables are each tried with so many data.
const MOST_DATA: usize = 4;
/// A value of more characters than this is no plainer than what gave it.
const LONGEST_VALUE: usize = 5;

/// A kind of edit. Those that keep the most of a program come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    /// A plainer spelling: `2` for `2.0`, `0-X` for `-X`, or fewer spaces.
    Respelled,
    /// A part is first put in a variable.
    Moved,
    /// A variable gets another name, wherever it stands.
    Renamed,
    /// A list becomes one statement for each item.
    Split,
    /// A datum gains or loses its quotation marks.
    Requoted,
    /// A variable that is never assigned is given a value first.
    Assigned,
    /// A part is replaced by its value.
    Evaluated,
    Rewritten(Law),
    /// Another value or relation.
    Replaced(&'static str),
    /// The first element of an array stands for another, wherever that does.
    Reindexed,
    /// A line or an item is left out.
    Shortened,
}

/// One change, made in one program.
#[derive(Clone, Debug)]
pub(crate) struct Edit {
    pub change: Change,
    /// Where in the original it was made, or was first made, if that can be told.
    pub site: Option<Site>,
    pub result: Draft,
}

impl Change {
    /// Whether the program goes on computing what it did.
    pub fn keeps_values(self) -> bool {
        !matches!(self, Self::Replaced(_) | Self::Reindexed | Self::Shortened)
    }

    /// Whether the two are of one kind. Those that change the values are all alike.
    pub fn is_like(self, other: Self) -> bool {
        self == other || !(self.keeps_values() || other.keeps_values())
    }

    /// Those that can be made at such a site.
    fn at(role: Role) -> Vec<Self> {
        use Change::{Assigned, Evaluated, Moved, Reindexed, Renamed, Requoted, Respelled, Split};
        let (changes, others): (&[Self], &[&str]) = match role {
            Role::Number => (&[Respelled, Moved, Renamed, Evaluated], &["1", "2", "0"]),
            Role::Text => (&[Moved, Renamed, Evaluated], &["\"A\""]),
            Role::Target => (&[Renamed, Reindexed], &[]),
            Role::Unassigned => (&[Assigned], &[]),
            Role::Datum => (&[Respelled, Requoted], &["1", "A"]),
            Role::Separator => (&[Split], &[";"]),
            Role::Relation => (&[], &["=", "<>"]),
            Role::Statement => (&[], &[]),
            Role::Spelling => (&[Respelled], &[]),
        };
        changes.iter().copied().chain(others.iter().copied().map(Self::Replaced)).collect()
    }
}

impl Edit {
    /// What was done to this program, in words.
    pub fn in_words(&self, original: &Draft) -> String {
        let part = self.site.as_ref().map_or("", |site| site.text(original).trim());
        match self.change {
            Change::Rewritten(law) => law.in_words().to_owned(),
            Change::Moved => format!("`{part}` is first put in a variable"),
            Change::Renamed => format!("`{part}` gets another name"),
            Change::Split => format!("the statement is split at its `{part}`"),
            Change::Assigned => format!("`{part}` is first given a value"),
            _ => self.difference_from(original),
        }
    }

    fn difference_from(&self, original: &Draft) -> String {
        let (before, after) = (&original.lines, &self.result.lines);
        let is_respelled = before.len() == after.len();
        let heir = |(n, line): (usize, &String)| match is_respelled {
            true => after.get(n),
            false => after.iter().find(|it| leading_number(it) == leading_number(line)),
        };
        let lines: Vec<(&String, Option<&String>)> =
            before.iter().zip(before.iter().enumerate().map(heir)).collect();
        let gone = lines.iter().filter(|(_, heir)| heir.is_none());
        let gone: Vec<String> =
            gone.filter_map(|(line, _)| Some(leading_number(line)?.to_string())).collect();
        let left_out = match &gone[..] {
            [] => None,
            [line] => Some(format!("line {line} is left out")),
            [lines @ .., last] => {
                Some(format!("lines {} and {last} are left out", lines.join(", ")))
            }
        };
        let changed = lines.iter().filter_map(|(old, new)| {
            let new = new.filter(|new| new != old)?;
            Some(match (old.split_once(' '), new.split_once(' ')) {
                (Some((number, old)), Some((same, new))) if number == same => {
                    format!("`{old}` becomes `{new}`")
                }
                _ => format!("`{old}` becomes `{new}`"),
            })
        });
        let replies = match (&original.replies, &self.result.replies) {
            (old, new) if old.len() != new.len() => Some("there are fewer replies".to_owned()),
            (old, new) => old
                .iter()
                .zip(new)
                .find(|(old, new)| old != new)
                .map(|(old, new)| format!("the reply `{old}` becomes `{new}`")),
        };
        left_out.into_iter().chain(changed).chain(replies).collect::<Vec<_>>().join(", and ")
    }
}

/// Makes edits in one program.
pub(crate) struct Editor<'a> {
    pub draft: &'a Draft,
    pub sites: Vec<Site>,
}

impl<'a> Editor<'a> {
    pub fn new(draft: &'a Draft) -> Self {
        Self { draft, sites: draft.sites() }
    }

    /// Each single edit of the kinds that are wanted. Many will not conform.
    pub fn edits(&self, is_wanted: impl Fn(Change) -> bool + Copy) -> impl Iterator<Item = Edit> {
        let local = self.sites.iter().flat_map(move |site| {
            let changes = Change::at(site.role).into_iter().filter(move |it| is_wanted(*it));
            changes.filter_map(move |change| {
                Some(Edit { change, result: self.made(change, &[site])?, site: Some(site.clone()) })
            })
        });
        let laws = Law::ALL.iter().map(|law| Change::Rewritten(*law));
        let whole = laws.filter(move |it| is_wanted(*it)).filter_map(|change| {
            let result = self.made(change, &[])?;
            let site = (result.len() == self.draft.len())
                .then(|| self.first_changed_in(&result))
                .flatten();
            Some(Edit { change, site, result })
        });
        let shorter = Some(self.draft).filter(|_| is_wanted(Change::Shortened));
        let shorter = shorter.into_iter().flat_map(shortenings).map(|result| Edit {
            change: Change::Shortened,
            site: self.site_lost_in(&result),
            result,
        });
        local.chain(whole).chain(shorter)
    }

    /// The program with a change made at each of these sites that it suits, if that is any.
    pub fn made(&self, change: Change, sites: &[&Site]) -> Option<Draft> {
        let (draft, dialect) = (self.draft, self.draft.dialect());
        if let Change::Rewritten(law) = change {
            return Some(Draft::new(&law.twin(&draft.sample(), dialect)?, dialect));
        }
        let mut unused = self.unused_names();
        let (mut patches, mut names) = (Vec::new(), HashMap::new());
        for site in sites.iter().filter(|it| Change::at(it.role).contains(&change)) {
            let text = site.text(draft);
            let mut fresh = || Some(unused.next()? + if self.is_text(site) { "$" } else { "" });
            let put = |text: String| Patch::new(site.row, site.range.clone(), text);
            match change {
                Change::Respelled => patches.extend(respelled(site, text).map(put)),
                Change::Moved if self.can_move(site) => {
                    let name = fresh()?;
                    patches.push(put(name.clone()).after(format!("LET {name}={text}")));
                }
                Change::Renamed if site.is_variable() => {
                    let first = self.namesakes(site).next().map(|it| (it.row, it.range.start));
                    let name = names.entry(first).or_insert_with(fresh).clone()?;
                    let namesakes = self.namesakes(site);
                    patches.extend(namesakes.map(|it| Patch::new(it.row, it.range.clone(), &name)));
                }
                Change::Reindexed if site.construct.is_element() => {
                    let first = first_element(text);
                    patches.extend(
                        self.namesakes(site).map(|it| Patch::new(it.row, it.range.clone(), &first)),
                    );
                }
                Change::Split => {
                    let alike = self
                        .sites
                        .iter()
                        .filter(|it| (it.row, it.construct) == (site.row, site.construct));
                    patches.extend(alike.flat_map(|it| self.split(it)));
                }
                Change::Requoted if text.parse::<f64>().is_err() => {
                    patches.push(put(match text.strip_prefix('"') {
                        Some(rest) => rest.trim_end_matches('"').to_owned(),
                        None => format!("\"{text}\""),
                    }))
                }
                Change::Assigned => patches.push(put(text.to_owned()).after(assignment(text))),
                Change::Evaluated => patches.extend(self.value(site).map(put)),
                Change::Replaced("0") if draft.row(site.row)[..site.range.start].ends_with('-') => {
                }
                Change::Replaced(other) => patches.push(put(other.to_owned())),
                _ => {}
            }
        }
        Some(draft.patched(patches)).filter(|result| result != draft)
    }

    /// An expression in another place, and another function in the place of one.
    pub fn variations(&self, site: &Site) -> Vec<Draft> {
        let statement =
            (site.role == Role::Number).then(|| self.draft.statement(site.row)).flatten();
        let (text, put) = (site.text(self.draft), |range, text: &str| {
            self.draft.with_edit(site.row, range, text)
        });
        let alone = statement.map(|it| put(it.range, &format!("PRINT {text}")));
        let other = if site.construct.rule == R::Sgn { "ABS(1)" } else { "SGN(1)" };
        let is_call = site.role == Role::Number && site.construct.rule.topic() == Topic::Function;
        alone.into_iter().chain(is_call.then(|| put(site.range.clone(), other))).collect()
    }

    fn is_text(&self, site: &Site) -> bool {
        site.role == Role::Text || site.text(self.draft).ends_with('$')
    }

    fn unused_names(&self) -> impl Iterator<Item = String> {
        let variables = self.sites.iter().filter(|it| it.is_variable());
        let used: String = variables.filter_map(|it| it.text(self.draft).chars().next()).collect();
        let letters = ('A'..='Z').rev().filter(move |it| !used.to_uppercase().contains(*it));
        let digits = ["", "1", "2", "3", "4", "5", "6", "7", "8", "9"].into_iter();
        digits.flat_map(move |digit| letters.clone().map(move |it| format!("{it}{digit}")))
    }

    /// Whether it is not in a DEF, and is more than a variable or what a LET gives to one.
    fn can_move(&self, site: &Site) -> bool {
        let is_simple = |it: &Site| matches!(it.construct.rule, R::SimpleName | R::StringName);
        let mut targets = self.sites.iter().filter(|it| it.role == Role::Target);
        let is_assigned = site.fills_place
            && site.place == R::LetNumeric
            && targets.any(|it| it.row == site.row && is_simple(it));
        site.statement != R::DefForm && !is_simple(site) && !is_assigned
    }

    /// The sites of the same variable. A parameter is its own DEF's alone.
    fn namesakes(&self, site: &Site) -> impl Iterator<Item = &Site> {
        let name = site.text(self.draft).replace(' ', "");
        let same =
            move |it: &&Site| it.is_variable() && it.text(self.draft).replace(' ', "") == name;
        let all: Vec<&Site> = self.sites.iter().filter(same).collect();
        let binders = all.iter().filter(|it| it.role == Role::Target && it.statement == R::DefForm);
        let binding: Vec<usize> = binders.map(|it| it.row).collect();
        let scope = move |row: usize| binding.contains(&row).then_some(row);
        let own = scope(site.row);
        all.into_iter().filter(move |it| scope(it.row) == own)
    }

    /// A separator becomes the start of another statement. The replies are parted likewise.
    fn split(&self, site: &Site) -> Vec<Patch> {
        let (draft, row) = (self.draft, self.draft.row(site.row));
        let keyword = draft.statement(site.row).and_then(|it| it.children.into_iter().next());
        let keyword = keyword.map_or("", |it| &row[it.range]);
        let is_blank = |text: &str| text.trim_matches([' ', ',', ';']).is_empty();
        let is_idle = is_blank(&row[site.range.end..])
            || row[..site.range.start].trim_end().ends_with([',', ';'])
            || row[..site.range.start].trim_end().ends_with(keyword);
        let text = if is_idle { String::new() } else { format!("\n{keyword} ") };
        let mut patches = vec![Patch::new(site.row, site.range.clone(), text)];
        if site.statement == R::InputForm {
            let is_comma = |it: &&Site| it.role == Role::Separator && it.statement == R::InputForm;
            let commas = self.sites.iter().filter(is_comma);
            patches.extend(commas.map(|it| Patch::new(it.row, it.range.clone(), "\nINPUT ")));
            for row in draft.len()..draft.len() + draft.replies.len() {
                let starts = data_in(draft.row(row), 0).into_iter().skip(1).map(|it| it.start);
                patches.extend(starts.map(|start| Patch::new(row, start - 1..start, "\n")));
            }
        }
        patches
    }

    /// A constant for what the site gives when the run first comes to its line.
    fn value(&self, site: &Site) -> Option<String> {
        let text = site.text(self.draft);
        // To print a variable's value in its stead would only hide what is wrong with it.
        let is_shown = site.is_variable() && site.shows_a_result();
        if is_shown
            || site.statement == R::DefForm
            || text.starts_with('"')
            || text.parse::<f64>().is_ok()
        {
            return None;
        }
        let shows = format!("PRINT\nPRINT \"=\";{text}\nSTOP");
        let probe = Patch::new(site.row, site.range.clone(), text).after(shows);
        let probe = self.draft.patched(vec![probe]).sample();
        let replies: Vec<&str> = probe.replies.iter().map(String::as_str).collect();
        let start = State::new(&probe.load(self.draft.dialect()).ok()?);
        let output = start.with_max_steps(MOST_STEPS).run(&replies).output;
        let value = output.lines().last()?.strip_prefix('=')?;
        match value.trim() {
            _ if site.role == Role::Text => Some(format!("\"{value}\"")),
            number if number.len() > LONGEST_VALUE => None,
            number if number.starts_with('-') && !site.fills_place => Some(format!("({number})")),
            number => Some(number.to_owned()),
        }
    }

    /// The greatest site that starts where a program of as many lines first differs, or else the
    /// least that holds that spot.
    fn first_changed_in(&self, other: &Draft) -> Option<Site> {
        let row = (0..other.len()).find(|row| other.row(*row) != self.draft.row(*row))?;
        let [changed, _] = difference(self.draft.row(row), other.row(row));
        let own = || self.sites.iter().filter(|it| it.row == row && it.role != Role::Spelling);
        let starting =
            own().filter(|it| it.range.start == changed.start).max_by_key(|it| it.range.len());
        let holding =
            own().filter(|it| it.range.contains(&changed.start)).min_by_key(|it| it.range.len());
        starting.or(holding).cloned()
    }

    /// Each program in which a READ or an INPUT of one variable is a LET of one of the data.
    pub fn without_data(&self) -> impl Iterator<Item = Draft> {
        let is_read = |it: &&Site| {
            it.role == Role::Target && matches!(it.statement, R::ReadForm | R::InputForm)
        };
        let data = || self.sites.iter().filter(|it| it.role == Role::Datum).take(MOST_DATA);
        self.sites.iter().filter(is_read).take(MOST_DATA).flat_map(move |target| {
            data().filter_map(move |datum| {
                let assignment =
                    format!("LET {}={}", target.text(self.draft), datum.text(self.draft));
                let mut result = self.draft.with_edit(
                    target.row,
                    self.draft.statement(target.row)?.range,
                    &assignment,
                );
                let Some(reply) = datum.row.checked_sub(result.len()) else {
                    return Some(result.without(|line| line == datum.row));
                };
                result.replies.remove(reply);
                Some(result)
            })
        })
    }

    /// The greatest site that an edited program lacks, or else the least that it has changed.
    fn site_lost_in(&self, shorter: &Draft) -> Option<Site> {
        let numbers: Vec<_> = shorter.lines.iter().map(|it| leading_number(it)).collect();
        let is_gone = |line: &String| !numbers.contains(&leading_number(line));
        if let Some(row) = self.draft.lines.iter().position(is_gone) {
            return self.sites.iter().find(|it| it.row == row).cloned();
        }
        let rows = shorter.len() + shorter.replies.len();
        let row = (0..rows).find(|row| shorter.row(*row) != self.draft.row(*row))?;
        let [lost, _] = difference(self.draft.row(row), shorter.row(row));
        let own = || self.sites.iter().filter(|it| it.row == row && it.role != Role::Spelling);
        let inside = own().filter(|it| lost.start <= it.range.start && it.range.end <= lost.end);
        let around = own().filter(|it| it.range.start <= lost.start && lost.end <= it.range.end);
        let greatest = inside.min_by_key(|it| std::cmp::Reverse(it.range.len()));
        greatest.or(around.min_by_key(|it| it.range.len())).cloned()
    }
}

/// The ranges of two texts that are left once what they both start and end with is set aside.
pub(crate) fn difference(one: &str, other: &str) -> [std::ops::Range<usize>; 2] {
    let same = |(a, b): (char, char)| (a == b).then_some(a.len_utf8());
    let start: usize = one.chars().zip(other.chars()).map_while(same).sum();
    let ends = one[start..].chars().rev().zip(other[start..].chars().rev());
    let end: usize = ends.map_while(same).sum();
    [start..one.len() - end, start..other.len() - end]
}

fn respelled(site: &Site, text: &str) -> Option<String> {
    Some(match site.construct.rule {
        R::LineNumberLeadingZeros => text.trim_start_matches('0').to_owned(),
        R::GoSpaces => text.replace(' ', ""),
        R::SpacesOptional => Draft::tidied_line(text),
        R::UnquotedTrimmed | R::InputNumber | R::InputQuoted | R::InputUnquoted => {
            text.trim().to_owned()
        }
        R::Sign if text.starts_with('+') => text[1..].to_owned(),
        R::Sign if site.role == Role::Number => format!("0{text}"),
        R::Parentheses => {
            let inner = text[1..text.len() - 1].trim();
            let is_bare = inner.chars().all(|each| each.is_alphanumeric() || each == '.');
            (is_bare || site.fills_place).then(|| inner.to_owned())?
        }
        R::ImplicitPoint | R::ExplicitPoint | R::ImplicitPointScaled | R::ExplicitPointScaled => {
            let value = Numeral(&text.replace(' ', "")).nearest_double();
            let plain = value.to_string();
            let is_moderate = value == 0.0 || (1e-6..1e9).contains(&value);
            match plain.strip_prefix('0').filter(|rest| !rest.is_empty()) {
                _ if !is_moderate => return None,
                // If it is as plain as can be, the other usual spelling is tried.
                Some(fraction) if fraction != text => fraction.to_owned(),
                _ => plain,
            }
        }
        _ => return None,
    })
}

/// A LET for this variable, or for an element of this array.
fn assignment(variable: &str) -> String {
    let value = if variable.ends_with('$') { "\"A\"" } else { "1" };
    format!("LET {}={value}", first_element(variable))
}

/// The element of the same array whose subscripts are 1. A simple variable stays as it is.
fn first_element(variable: &str) -> String {
    match variable.split_once('(') {
        Some((array, rest)) if rest.contains(',') => format!("{array}(1,1)"),
        Some((array, _)) => format!("{array}(1)"),
        None => variable.to_owned(),
    }
}
