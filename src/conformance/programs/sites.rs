//! The parts of a program that an edit can work on: what each one is, and where it stands.

use std::ops::Range;

use super::draft::{Draft, Part};
use crate::analyser::Rule;
use crate::standard::Requirement as R;
use crate::standard::{Dialect, Requirement};
use crate::syntax::Supplied;

/// One way to write something: the rule that describes it, and a mark for each variant of that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Construct {
    pub rule: Requirement,
    mark: char,
}

impl Construct {
    pub const UNASSIGNED: Self = Self::plain(R::InitialValue);

    const fn plain(rule: Requirement) -> Self {
        Self { rule, mark: ' ' }
    }

    /// Whether nearly every program has it.
    pub fn is_commonplace(self) -> bool {
        [R::ImplicitPoint, R::SimpleName, R::StringConstantValue].map(Self::plain).contains(&self)
    }

    /// Whether it is a statement or a numeral, which shrinking may bring into a program.
    /// Its rule, or that on long constants if it is one.
    pub fn closest_rule(self) -> Requirement {
        if self.is_numeral() && self.mark == 'L' { R::ManyDigits } else { self.rule }
    }

    pub fn is_elementary(self) -> bool {
        self.is_commonplace() || self.is_statement() || self.is_numeral()
    }

    pub fn is_element(self) -> bool {
        matches!(self.rule, R::ListElement | R::TableElement)
    }

    pub fn is_statement(self) -> bool {
        self.mark == 'S'
    }

    pub fn is_numeral(self) -> bool {
        [R::ImplicitPoint, R::ExplicitPoint, R::ImplicitPointScaled, R::ExplicitPointScaled]
            .contains(&self.rule)
    }

    /// Whether the two are written in one notable way, whatever else they have.
    pub fn is_akin_to(self, other: Self) -> bool {
        let are_numerals = self.is_numeral() && other.is_numeral();
        self == other && !self.is_commonplace()
            || self.is_element() && other.is_element()
            || are_numerals && self.mark == other.mark && "<>0".contains(self.mark)
    }

    /// Whether the two are numerals that both have a full stop, or both an exrad.
    pub fn shares_a_mark_with(self, other: Self) -> bool {
        let kinds = [
            [R::ExplicitPoint, R::ExplicitPointScaled],
            [R::ImplicitPointScaled, R::ExplicitPointScaled],
        ];
        kinds.iter().any(|kind| kind.contains(&self.rule) && kind.contains(&other.rule))
    }

    fn of_numeral(numeral: &str) -> Self {
        let (significand, exrad) = numeral.split_once(['E', 'e']).unwrap_or((numeral, ""));
        let rule = match (significand.contains('.'), exrad.is_empty()) {
            (false, true) => R::ImplicitPoint,
            (true, true) => R::ExplicitPoint,
            (false, false) => R::ImplicitPointScaled,
            (true, false) => R::ExplicitPointScaled,
        };
        let mark = match significand.as_bytes() {
            _ if significand.len() > 9 => 'L',
            [b'.', ..] => '<',
            [.., b'.'] => '>',
            [b'0', b'0'..=b'9', ..] => '0',
            _ => exrad.chars().next().filter(|it| "+-".contains(*it)).unwrap_or(' '),
        };
        Self { rule, mark }
    }

    fn of_quoted(quoted: &str) -> Self {
        match quoted.trim_matches('"') {
            "" => Self { rule: R::StringConstantValue, mark: '0' },
            text => match text.chars().find(|it| !it.is_ascii_alphanumeric() && *it != ' ') {
                Some(mark) => Self { rule: R::QuotedCharacters, mark },
                None if text.contains(' ') => Self::plain(R::StringConstantSpaces),
                None => Self::plain(R::StringConstantValue),
            },
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// It gives a number.
    Number,
    /// It gives a string.
    Text,
    /// A variable that is given a value.
    Target,
    /// A variable that is used, and that no statement gives a value.
    Unassigned,
    /// In DATA or in a reply.
    Datum,
    /// The comma or semicolon between the items of a list.
    Separator,
    Relation,
    Statement,
    /// Spaces or zeros that change nothing.
    Spelling,
}

#[derive(Clone, Debug)]
pub(crate) struct Site {
    /// Its line, counting from 0. The replies follow the lines.
    pub row: usize,
    pub range: Range<usize>,
    pub role: Role,
    pub construct: Construct,
    /// The rule of the nearest thing that holds it, such as a subscript or a STEP.
    pub place: Requirement,
    /// Whether it is all that stands there.
    pub fills_place: bool,
    /// The rule on the form of its statement.
    pub statement: Requirement,
}

impl Site {
    pub fn text<'a>(&self, draft: &'a Draft) -> &'a str {
        &draft.row(self.row)[self.range.clone()]
    }

    pub fn is_variable(&self) -> bool {
        let rules = [R::SimpleName, R::StringName, R::ListElement, R::TableElement];
        rules.contains(&self.construct.rule)
    }

    pub fn is_in_reply(&self) -> bool {
        self.statement == R::InputReplyForm
    }

    /// Whether it is a variable or a defined function that is printed as it is.
    pub fn shows_a_result(&self) -> bool {
        let is_call = matches!(self.construct.rule, R::DefValue | R::DefNoParameter);
        (self.is_variable() || is_call) && self.place == R::PrintInOrder && self.fills_place
    }

    /// Its place, with the subscripts of lists and of tables taken as one.
    pub fn kind_of_place(&self) -> Requirement {
        if self.place == R::TableElement { R::ListElement } else { self.place }
    }

    /// Nearly every expression is printed or assigned, so that is nothing for two faults to share.
    pub fn has_telling_place(&self) -> bool {
        !matches!(self.place, R::PrintInOrder | R::LetNumeric)
    }

    /// Whether its place is a part of the statement itself, and not of an expression.
    pub fn is_outermost(&self) -> bool {
        use R::{DefArgument, FunctionReference, ListElement, Parentheses, Tab, TableElement};
        ![DefArgument, FunctionReference, ListElement, Parentheses, Tab, TableElement]
            .contains(&self.place)
    }
}

/// The rules on the form of a statement that opens with this, and on what it does.
fn rules_of(keyword: Option<Rule>) -> (Requirement, Requirement) {
    match keyword {
        Some(Rule::PRINT) => (R::PrintForm, R::PrintInOrder),
        Some(Rule::IF) => (R::IfForm, R::IfEvaluates),
        Some(Rule::ON) => (R::OnForm, R::OnSelects),
        Some(Rule::FOR) => (R::ForForm, R::ForRepeats),
        Some(Rule::NEXT) => (R::NextForm, R::NextIncrements),
        Some(Rule::DEF | Rule::FNEND) => (R::DefForm, R::DefValue),
        Some(Rule::READ) => (R::ReadForm, R::ReadInOrder),
        Some(Rule::INPUT) => (R::InputForm, R::InputAssigns),
        Some(Rule::DATA) => (R::DataForm, R::DataSequence),
        Some(Rule::DIM) => (R::DimForm, R::DimBounds),
        Some(Rule::OPTION) => (R::OptionForm, R::OptionBase),
        Some(Rule::GOTO) => (R::GotoForm, R::Goto),
        Some(Rule::GOSUB) => (R::Gosub, R::Gosub),
        Some(Rule::RETURN) => (R::Return, R::Return),
        Some(Rule::RESTORE | Rule::RESET) => (R::Restore, R::Restore),
        Some(Rule::RANDOMIZE) => (R::Randomize, R::Randomize),
        Some(Rule::STOP) => (R::Stop, R::Stop),
        Some(Rule::END) => (R::EndTerminates, R::EndTerminates),
        Some(Rule::REM) => (R::RemarkText, R::RemarkText),
        _ => (R::LetForm, R::LetNumeric),
    }
}

/// The ranges of the data in a list, each with the spaces around it.
pub(super) fn data_in(text: &str, from: usize) -> Vec<Range<usize>> {
    let (mut ranges, mut start, mut is_quoted) = (Vec::new(), from, false);
    for (at, character) in text.char_indices().skip_while(|(at, _)| *at < from) {
        is_quoted ^= character == '"';
        if character == ',' && !is_quoted {
            ranges.push(start..at);
            start = at + 1;
        }
    }
    ranges.into_iter().chain(std::iter::once(start..text.len())).collect()
}

/// Goes through one row.
struct Finder<'a> {
    row: usize,
    text: &'a str,
    dialect: Dialect,
    statement: Requirement,
    /// The place that is being gone through, and the range that it takes up.
    place: (Requirement, Range<usize>),
    sites: &'a mut Vec<Site>,
}

impl Finder<'_> {
    fn add(&mut self, range: Range<usize>, role: Role, construct: Construct) {
        let (row, statement, (place, whole)) = (self.row, self.statement, &self.place);
        let fills_place = range == *whole;
        self.sites.push(Site {
            row,
            range,
            role,
            construct,
            place: *place,
            fills_place,
            statement,
        });
    }

    fn within(&mut self, place: Requirement, part: &Part, role: Role) {
        let outer = std::mem::replace(&mut self.place, (place, part.range.clone()));
        self.part(part, role);
        self.place = outer;
    }

    fn operands(&mut self, place: Requirement, of: &Part) {
        for operand in of.children.iter().filter(|it| it.rule == Rule::numeric_expression) {
            self.within(place, operand, Role::Number);
        }
    }

    fn line(&mut self, parts: &[Part]) {
        let all = || parts.iter().flat_map(Part::all);
        let Some(statement) = parts.get(1) else { return };
        let keyword = statement.children.first().filter(|it| it.rule.is_keyword());
        let (form, meaning) = rules_of(keyword.map(|it| it.rule));
        (self.statement, self.place) = (form, (meaning, statement.range.clone()));
        self.add(statement.range.clone(), Role::Statement, Construct { rule: meaning, mark: 'S' });
        for part in all() {
            let rule = match (part.rule, &self.text[part.range.clone()]) {
                (Rule::line_number, text) if text.starts_with('0') => R::LineNumberLeadingZeros,
                (Rule::GOTO | Rule::GOSUB, text) if text.contains(' ') => R::GoSpaces,
                _ => continue,
            };
            self.add(part.range.clone(), Role::Spelling, Construct::plain(rule));
        }
        match keyword {
            Some(Part { rule: Rule::REM, .. }) => return,
            Some(Part { rule: Rule::DATA, range, .. }) => {
                let from = range.end + usize::from(self.text[range.end..].starts_with(' '));
                return self.data(from, [R::ReadNumber, R::ReadString, R::ReadString]);
            }
            _ if Draft::tidied_line(self.text) != self.text => {
                self.add(0..self.text.len(), Role::Spelling, Construct::plain(R::SpacesOptional));
            }
            _ => {}
        }
        let mut before = None;
        for (n, part) in statement.children.iter().enumerate() {
            let is_last = n + 1 == statement.children.len();
            let is_target = match form {
                R::LetForm => !is_last,
                R::PrintForm | R::IfForm => false,
                _ => part.rule != Rule::numeric_expression,
            };
            let place = match before.map(|it: &Part| it.rule) {
                Some(Rule::STEP) => R::NextIncrements,
                Some(Rule::simple_numeric_variable) if form == R::ForForm => R::ForInitialValue,
                _ => meaning,
            };
            let comma = before.and_then(|before| {
                let gap = self.text.get(before.range.end..part.range.start)?;
                Some(before.range.end + gap.find(',')?)
            });
            if let Some(at) = comma.filter(|_| !matches!(form, R::OnForm | R::LetForm)) {
                self.add(at..at + 1, Role::Separator, Construct { rule: meaning, mark: ',' });
            }
            self.within(place, part, if is_target { Role::Target } else { Role::Number });
            before = Some(part);
        }
    }

    /// `places` are the rules for a number, a quoted string and an unquoted one.
    fn data(&mut self, from: usize, places: [Requirement; 3]) {
        for padded in data_in(self.text, from) {
            let (whole, datum) = (&self.text[padded.clone()], self.text[padded.clone()].trim());
            let start = padded.start + whole.len() - whole.trim_start().len();
            let unsigned = datum.trim_start_matches(['+', '-']);
            let is_number =
                !unsigned.starts_with(char::is_alphabetic) && datum.parse::<f64>().is_ok();
            let (place, construct) = match datum.chars().next().unwrap_or(' ') {
                mark @ ('+' | '-') if is_number => (places[0], Construct { rule: R::Sign, mark }),
                _ if is_number => (places[0], Construct::of_numeral(datum)),
                '"' => (places[1], Construct::of_quoted(datum)),
                _ if datum.contains(' ') => (places[2], Construct::plain(R::UnquotedInnerSpaces)),
                _ => (places[2], Construct::plain(R::UnquotedCharacters)),
            };
            self.place = (place, start..start + datum.len());
            self.add(start..start + datum.len(), Role::Datum, construct);
            if datum != whole {
                // A reply is read by other code than DATA is.
                let is_reply = self.statement == R::InputReplyForm;
                let rule = if is_reply { place } else { R::UnquotedTrimmed };
                self.add(padded, Role::Spelling, Construct { rule, mark: '_' });
            }
        }
    }

    fn part(&mut self, part: &Part, role: Role) {
        let (range, text) = (part.range.clone(), &self.text[part.range.clone()]);
        let child = |rule: Rule| part.children.iter().rfind(|it| it.rule == rule);
        let sign = |of: &Part| self.text[of.range.clone()].chars().next().unwrap_or(' ');
        let string = if role == Role::Target { role } else { Role::Text };
        match part.rule {
            Rule::numeric_expression => {
                if let [first, term, ..] = &part.children[..]
                    && first.rule == Rule::sign
                {
                    let construct = Construct { rule: R::Sign, mark: sign(first) };
                    self.add(first.range.start..term.range.end, role, construct);
                }
                if let [_, .., operator, _] = &part.children[..] {
                    let is_sum = self.text[operator.range.clone()].starts_with('+');
                    let rule = if is_sum { R::Addition } else { R::Subtraction };
                    self.add(range, role, Construct::plain(rule));
                }
                part.children.iter().for_each(|term| self.part(term, role));
            }
            Rule::term => {
                let rule = match child(Rule::multiplier).map(sign) {
                    Some('*') => Some(R::Multiplication),
                    Some(_) => Some(R::Division),
                    None => child(Rule::involution).map(|_| R::Involution),
                };
                rule.into_iter().for_each(|it| self.add(range.clone(), role, Construct::plain(it)));
                for primary in &part.children {
                    let open = self.text[..primary.range.start].rfind('(');
                    let close = self.text[primary.range.end..].find(')');
                    match open.zip(close).filter(|_| primary.rule == Rule::numeric_expression) {
                        Some((open, close)) => {
                            let brackets = open..primary.range.end + close + 1;
                            self.add(brackets, role, Construct::plain(R::Parentheses));
                            self.within(R::Parentheses, primary, role);
                        }
                        None => self.part(primary, role),
                    }
                }
            }
            Rule::array_declaration => {
                let bounds = part.children.iter().filter(|it| it.rule == Rule::integer);
                bounds.for_each(|bound| self.within(R::DimBounds, bound, Role::Number));
            }
            Rule::numeric_rep | Rule::integer => self.add(range, role, Construct::of_numeral(text)),
            Rule::simple_numeric_variable => {
                let mark = if text.len() > 1 { '1' } else { ' ' };
                self.add(range, role, Construct { rule: R::SimpleName, mark });
            }
            Rule::numeric_array_element => {
                let rule = if part.children.len() > 2 { R::TableElement } else { R::ListElement };
                self.add(range, role, Construct::plain(rule));
                self.operands(rule, part);
            }
            Rule::numeric_function_ref => {
                let name = part.children.first().map_or("", |it| &self.text[it.range.clone()]);
                let name = name.replace(' ', "").to_uppercase();
                let (rule, place) = match Supplied::spelled(&name) {
                    Some(function) => (function.requirement(self.dialect), R::FunctionReference),
                    None if name == "RND" => (R::Rnd, R::FunctionReference),
                    None if part.children.len() == 1 => (R::DefNoParameter, R::DefArgument),
                    None => (R::DefValue, R::DefArgument),
                };
                self.add(range, role, Construct::plain(rule));
                self.operands(place, part);
            }
            Rule::tab_call => self.operands(R::Tab, part),
            Rule::parameter_list => part.children.iter().for_each(|it| self.part(it, role)),
            Rule::string_variable | Rule::umass_string_variable => {
                self.add(range, string, Construct::plain(R::StringName));
            }
            Rule::quoted_string | Rule::umass_string_constant => {
                self.add(range, Role::Text, Construct::of_quoted(text));
            }
            Rule::print_separator => {
                let rule = if text == ";" { R::PrintSemicolon } else { R::PrintComma };
                self.add(range, Role::Separator, Construct::plain(rule));
            }
            Rule::relation => {
                let rule = match text.replace(' ', "").as_str() {
                    "=" => R::Equal,
                    "<>" => R::NotEqual,
                    "<" => R::Less,
                    ">" => R::Greater,
                    "<=" => R::NotGreater,
                    _ => R::NotLess,
                };
                self.add(range, Role::Relation, Construct::plain(rule));
            }
            _ => {}
        }
    }
}

impl Draft {
    /// Every site, in the order of the text. One that holds others comes before them.
    pub fn sites(&self) -> Vec<Site> {
        let mut sites = Vec::new();
        for row in 0..self.len() + self.replies.len() {
            let (text, dialect, statement) = (self.row(row), self.dialect(), R::InputReplyForm);
            let place = (R::InputAssigns, 0..0);
            let mut finder = Finder { row, text, dialect, statement, place, sites: &mut sites };
            match row < self.len() {
                true => finder.line(&self.parts(row)),
                false => finder.data(0, [R::InputNumber, R::InputQuoted, R::InputUnquoted]),
            }
        }
        let name = |site: &Site| {
            let text = site.text(self).replace(' ', "").to_uppercase();
            text.split_inclusive('(').next().unwrap_or_default().to_owned()
        };
        let assigned: Vec<String> =
            sites.iter().filter(|it| it.role == Role::Target).map(name).collect();
        let unassigned =
            sites.iter().filter(|it| it.is_variable() && !assigned.contains(&name(it)));
        let construct = Construct::UNASSIGNED;
        let unassigned: Vec<Site> =
            unassigned.map(|it| Site { role: Role::Unassigned, construct, ..it.clone() }).collect();
        sites.extend(unassigned);
        sites
    }
}
