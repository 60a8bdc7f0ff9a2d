//! Packs: one program that holds many small cases, renamed and renumbered so that they cannot meet.

use std::collections::{BTreeMap, BTreeSet};

use super::draft::{Draft, Part};
use super::suite::{Case, Check, Outcome};
use crate::analyser::Rule;
use crate::conformance::judge::{Judge, Latitude, Limits, Sample};
use crate::standard::{Requirement, Topic};
use crate::syntax::leading_number;

/// The longest line that every dialect accepts.
const LONGEST_LINE: usize = 72;
/// The most elements that the arrays of a pack have, so that it fits wherever its cases do.
const MOST_ELEMENTS: u64 = 1_500;
/// With a statement that changes what any later one means, or that uses what none has given.
const NOT_SHARED: [Requirement; 3] =
    [Requirement::OptionBase, Requirement::InitialValue, Requirement::InitialZero];
/// The count of columns may start otherwise on the first row of a run than on any other.
const OF_COLUMNS: [Requirement; 4] = [
    Requirement::PrintComma,
    Requirement::Tab,
    Requirement::PrintItemWraps,
    Requirement::PrintLongString,
];

/// What a name is, apart from its letter. An array has the form of a variable with no digit, since
/// the two may not share a letter.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Form {
    /// With what follows the letter: a digit, a dollar sign, both or nothing.
    Variable(String),
    Function,
}

#[derive(Clone, Debug)]
enum Piece {
    Text(String),
    /// The number of the line that has so many before it.
    Line(usize),
    Letter(char),
}

/// A program that is ready to go into a pack: its lines but END, with their numbers and the
/// letters of their names left open.
#[derive(Clone, Debug)]
pub(crate) struct Parcel {
    lines: Vec<Vec<Piece>>,
    names: BTreeMap<char, BTreeSet<Form>>,
    replies: Vec<String>,
    data: Option<DataUse>,
    elements: u64,
    pub has_exception: bool,
}

/// All the DATA of a program are one sequence, so parcels have to take turns at it.
#[derive(Clone, Copy, Debug)]
struct DataUse {
    rewinds: bool,
    reads_all: bool,
}

impl Parcel {
    /// `None` if the point of the case is its ending, its line numbers, its place in the program or
    /// on the page, or something that a whole run has to show.
    pub fn of_case(case: &Case, latitude: &Latitude) -> Option<Self> {
        let may_share = case.outcome == Outcome::Ends
            && (case.exceptions.is_empty() || case.profile().is_none())
            && case.rerun.is_none()
            && case.passes.is_none()
            && case.check.is_none_or(|check| check == Check::Likely);
        may_share.then(|| Self::of_test(&case.sample(), &case.tests, latitude)).flatten()
    }

    /// The same, for any program that is about these rules.
    pub fn of_test(sample: &Sample, tests: &[Requirement], latitude: &Latitude) -> Option<Self> {
        let in_tens = (10..).step_by(10).map(|number| format!("{number} "));
        let is_plainly_numbered =
            sample.program.lines().zip(in_tens).all(|(line, number)| line.starts_with(&number));
        let is_about = |topic| tests.iter().any(|rule| rule.topic() == topic);
        if is_about(Topic::Program) || is_about(Topic::Goto) && !is_plainly_numbered {
            return None;
        }
        let judge = Judge::new(sample, latitude, Limits::default());
        let outline = judge.outline().filter(|it| {
            // A constant may be reported before the run, and a reply may not be asked for again.
            let is_computed =
                |rule: Requirement| matches!(rule.topic(), Topic::Expression | Topic::Function);
            it.ends_its_row
                && !it.is_fatal
                && it.exceptions.iter().all(is_computed)
                && !it.touched.contains(Requirement::Stop)
        })?;
        let parcel = Self::new(&judge, &[])?;
        let mut targets = parcel.lines.iter().flat_map(|line| line.iter().skip(1));
        let uses = |rules: &[Requirement]| rules.iter().any(|it| outline.touched.contains(*it));
        let needs_its_place = targets.any(|it| matches!(it, Piece::Line(0)))
            || uses(&NOT_SHARED)
            || is_about(Topic::Print) && uses(&OF_COLUMNS);
        (!needs_its_place).then_some(parcel)
    }

    /// A program that comes to its END. The names in `shared` stay as they are.
    pub fn new(judge: &Judge<'_>, shared: &[&str]) -> Option<Self> {
        let (outline, draft) = (judge.outline()?, Draft::new(judge.sample, judge.dialect()));
        let last = draft.lines.last()?.trim_start_matches(|each: char| each.is_ascii_digit());
        let is_in_order = draft.lines.is_sorted_by_key(|line| leading_number(line));
        let is_fit = last == " END"
            && is_in_order
            && outline.ends
            && outline.replies_read == draft.replies.len();
        let rewinds = [Requirement::Restore, Requirement::Reset];
        let rewinds = rewinds.iter().any(|rule| outline.touched.contains(*rule));
        let data = DataUse { rewinds, reads_all: outline.data_left == 0 };
        let text = judge.text()?;
        let mut parcel = is_fit.then(|| Self {
            lines: Vec::new(),
            names: BTreeMap::new(),
            replies: draft.replies.clone(),
            data: Some(data).filter(|_| rewinds || !text.data.is_empty()),
            elements: text.arrays.iter().map(|array| array.size(text.base)).sum(),
            has_exception: outline.has_exception,
        })?;
        for line in 0..draft.len() - 1 {
            parcel.add_line(&draft, line, shared)?;
        }
        Some(parcel)
    }

    fn add_line(&mut self, draft: &Draft, line: usize, shared: &[&str]) -> Option<()> {
        let (text, parts) = (&draft.lines[line], draft.parts(line));
        let (mut pieces, mut done) = (Vec::new(), 0);
        for Part { rule, range, .. } in parts.iter().flat_map(Part::all) {
            let word = &text[range.clone()];
            let (at, form) = match rule {
                Rule::line_number => {
                    let is_it = |line: &String| leading_number(line) == word.parse().ok();
                    let target = draft.lines.iter().position(is_it)?;
                    pieces.extend((done < range.start).then(|| text_of(&text[done..range.start])));
                    pieces.push(Piece::Line(target));
                    done = range.end;
                    continue;
                }
                _ if shared.contains(&word) => continue,
                Rule::numeric_defined_function => (range.end - 1, Form::Function),
                Rule::simple_numeric_variable
                | Rule::numeric_array_name
                | Rule::string_variable
                | Rule::umass_string_variable => {
                    (range.start, Form::Variable(word.get(1..)?.replace(' ', "")))
                }
                _ => continue,
            };
            let letter = text[at..].chars().next()?;
            self.names.entry(letter.to_ascii_uppercase()).or_default().insert(form);
            pieces.extend([text_of(&text[done..at]), Piece::Letter(letter)]);
            done = at + 1;
        }
        pieces.push(text_of(&text[done..]));
        self.lines.push(pieces);
        Some(())
    }

    /// How many lines it takes in a pack.
    pub fn len(&self) -> usize {
        self.lines.len()
    }
}

fn text_of(text: &str) -> Piece {
    Piece::Text(text.to_owned())
}

/// A parcel in its place.
#[derive(Clone, Debug)]
pub(crate) struct Member<T> {
    pub label: T,
    /// The numbers of its lines.
    pub numbers: std::ops::Range<u32>,
    text: String,
    replies: Vec<String>,
}

/// A program that is being put together. Each member has names of its own, so that a value which
/// one fails to store cannot be found left over from another.
#[derive(Clone, Debug)]
pub(crate) struct Pack<T> {
    pub members: Vec<Member<T>>,
    opening: String,
    taken: BTreeSet<(char, Form)>,
    /// What the last member with any data did with them.
    data: Option<DataUse>,
    elements: u64,
    next_number: u32,
    lines: usize,
}

impl<T> Pack<T> {
    /// One whose lines are numbered in tens from this number, and that opens with these statements.
    /// No member gets one of the names in `shared`.
    pub fn new(first_number: u32, opening: &[String], shared: &[&str]) -> Self {
        let name = |name: &&str| Some((name.chars().next()?, Form::Variable(name[1..].to_owned())));
        Self {
            members: Vec::new(),
            opening: numbered(first_number, opening),
            taken: shared.iter().filter_map(name).collect(),
            data: None,
            elements: 0,
            next_number: first_number + 10 * opening.len() as u32,
            lines: opening.len(),
        }
    }

    pub fn len(&self) -> usize {
        self.lines
    }

    pub fn labels(&self) -> impl Iterator<Item = T>
    where
        T: Copy,
    {
        self.members.iter().map(|member| member.label)
    }

    /// The number that the next line gets.
    pub fn next_number(&self) -> u32 {
        self.next_number
    }

    /// Adds a parcel and the statements that follow it, if there are names and room for it, and it
    /// can have its data. A jump to its END goes to whatever comes next.
    pub fn add(&mut self, label: T, parcel: &Parcel, after: &[String]) -> bool {
        let has_its_turn = match (self.data, parcel.data) {
            (Some(earlier), Some(its)) => earlier.reads_all && !its.rewinds,
            _ => true,
        };
        let has_room = self.elements + parcel.elements <= MOST_ELEMENTS;
        let Some(letters) = (has_its_turn && has_room).then(|| self.letters_for(parcel)).flatten()
        else {
            return false;
        };
        let (first, count) = (self.next_number, parcel.len() + after.len());
        let written = |piece: &Piece| match piece {
            Piece::Text(text) => text.clone(),
            Piece::Line(line) => (first + 10 * *line as u32).to_string(),
            Piece::Letter(old) if old.is_ascii_lowercase() => {
                letters[&old.to_ascii_uppercase()].to_ascii_lowercase().to_string()
            }
            Piece::Letter(old) => letters[old].to_string(),
        };
        let line = |line: &Vec<Piece>| line.iter().map(written).collect::<String>() + "\n";
        let text = parcel.lines.iter().map(line).collect::<String>()
            + &numbered(first + 10 * parcel.len() as u32, after);
        if text.lines().any(|line| line.chars().count() > LONGEST_LINE) {
            return false;
        }
        for (old, forms) in &parcel.names {
            self.taken.extend(forms.iter().map(|form| (letters[old], form.clone())));
        }
        (self.data, self.lines) = (parcel.data.or(self.data), self.lines + count);
        self.elements += parcel.elements;
        self.next_number += 10 * count as u32;
        let (numbers, replies) = (first..self.next_number, parcel.replies.clone());
        self.members.push(Member { label, numbers, text, replies });
        true
    }

    /// A letter for each of the parcel's, and its own if that is free. Names that had one letter
    /// still have one, since a case may be about keeping them apart.
    fn letters_for(&self, parcel: &Parcel) -> Option<BTreeMap<char, char>> {
        let mut letters = BTreeMap::new();
        for (old, forms) in &parcel.names {
            let is_free = |new: &char| {
                letters.values().all(|it| it != new)
                    && forms.iter().all(|form| !self.taken.contains(&(*new, form.clone())))
            };
            let new = (*old..='Z').chain('A'..*old).find(is_free)?;
            letters.insert(*old, new);
        }
        Some(letters)
    }

    /// The program, with only those of its members that are kept, and these statements before END.
    pub fn sample(&self, is_kept: impl Fn(&T) -> bool, closing: &[String]) -> Sample {
        let kept = || self.members.iter().filter(|member| is_kept(&member.label));
        let closing = numbered(self.next_number, &[closing, &["END".to_owned()]].concat());
        let texts = [&self.opening].into_iter().chain(kept().map(|it| &it.text)).chain([&closing]);
        let replies: Vec<&String> = kept().flat_map(|it| &it.replies).collect();
        Sample::new(texts.map(String::as_str).collect::<String>(), &replies)
    }
}

fn numbered(first: u32, statements: &[String]) -> String {
    statements.iter().zip((first..).step_by(10)).map(|(it, n)| format!("{n} {it}\n")).collect()
}
