//! Laws: rewritings under which the standard says that a program means the same.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::draft::{Draft, Part};
use crate::analyser::Rule;
use crate::conformance::judge::Sample;
use crate::number::Numeral;
use crate::standard::{Dialect, Loops, Requirement, ToInteger};
use crate::syntax::{Program, leading_number};

/// A way to rewrite a program into a *twin* that must print the same. Each takes one construct out.
///
/// ```
/// use vdl_basic::Dialect;
/// use vdl_basic::conformance::{Law, Sample};
///
/// let program = Sample::new("10 PRINT 9-2-3*2\n20 END\n", &[""; 0]);
/// let twin = Law::Brackets.twin(&program, Dialect::Ecma55).unwrap();
/// assert_eq!(twin.program, "10 PRINT (9-2)-(3*2)\n20 END\n");
/// ```
///
/// ```
/// use vdl_basic::conformance::{Law, Sample};
/// use vdl_basic::{Dialect, Program, State};
///
/// // Put your own implementation here.
/// let print = |it: &Sample| {
///     State::new(&Program::load(&it.program, Dialect::Ecma55).unwrap()).run(&[]).output
/// };
/// let original = Sample::new("10 FOR I=1 TO 3\n20 PRINT I\n30 NEXT I\n40 END\n", &[""; 0]);
/// let twins: Vec<_> =
///     Law::ALL.iter().filter_map(|law| law.twin(&original, Dialect::Ecma55)).collect();
/// assert!(!twins.is_empty() && twins.iter().all(|twin| print(twin) == print(&original)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Law {
    /// Each for-block becomes the statements that define it.
    Expansion,
    /// Each operation within another gets parentheses.
    Brackets,
    /// Each call of a one-line function becomes its body.
    Body,
    /// Each array without a DIM gets one.
    Dim,
    /// A variable that is only ever given one constant, at the start, becomes that constant.
    Value,
    /// Each subscript, and the value of each ON, is made an integer by INT.
    Rounding,
    /// Each constant of moderate size is written with no exrad and no closing full stop.
    Constants,
    /// The sides of each comparison of numbers change places.
    Mirror,
    /// The remarks go.
    Remarks,
    /// The lines are numbered in tens.
    Renumbering,
    /// The spaces that can go do.
    Spacing,
}

impl Law {
    /// Every law.
    pub const ALL: &'static [Self] = &[
        Self::Expansion,
        Self::Brackets,
        Self::Body,
        Self::Dim,
        Self::Value,
        Self::Rounding,
        Self::Constants,
        Self::Mirror,
        Self::Remarks,
        Self::Renumbering,
        Self::Spacing,
    ];

    /// The requirement that it rests on.
    pub fn requirement(self, dialect: Dialect) -> Requirement {
        match self {
            Self::Expansion => Requirement::ForRepeats,
            Self::Brackets => Requirement::LeftAssociative,
            Self::Body => Requirement::DefValue,
            Self::Dim => Requirement::DimImplicit,
            Self::Value => Requirement::VariableValue,
            Self::Rounding => {
                dialect.either(Requirement::SubscriptRounded, Requirement::SubscriptFloor)
            }
            Self::Constants => Requirement::ConstantValue,
            Self::Mirror => Requirement::IfEvaluates,
            Self::Remarks => Requirement::RemarkPassedOver,
            Self::Renumbering => Requirement::Sequential,
            Self::Spacing => Requirement::SpacesOptional,
        }
    }

    /// What it does to a program.
    pub(super) fn in_words(self) -> &'static str {
        match self {
            Self::Expansion => "each loop is written out with LET, IF and GOTO",
            Self::Brackets => "each operation within another gets parentheses",
            Self::Body => "each call of a function is replaced by its body",
            Self::Dim => "each array gets a DIM",
            Self::Value => "each variable is replaced by its value",
            Self::Rounding => "each subscript, and the value of ON, is rounded by INT",
            Self::Constants => "each constant is written without an exrad",
            Self::Mirror => "the sides of each comparison change places",
            Self::Remarks => "the remarks are left out",
            Self::Renumbering => "the lines are numbered in tens",
            Self::Spacing => "the spaces that can go are left out",
        }
    }

    /// The twin of a conforming program. It is `None` if the law changes nothing there, or if the
    /// twin would not conform, as when a line grows too long.
    pub fn twin(self, sample: &Sample, dialect: Dialect) -> Option<Sample> {
        let program = sample.load(dialect).ok()?;
        let draft = Draft::new(sample, dialect);
        let twin = match self {
            Self::Expansion => expanded(&draft, dialect)?,
            Self::Brackets => rewritten(&draft, &bracketed),
            Self::Body => with_bodies(&draft)?,
            Self::Dim => declared(&draft, &program)?,
            Self::Value => with_values(&draft),
            Self::Rounding => rewritten(&draft, &|part, inner| rounded(part, inner, dialect)),
            Self::Constants => rewritten(&draft, &plain_constant),
            Self::Mirror => rewritten(&draft, &mirrored),
            Self::Remarks => draft.without(|line| draft.opens_with(line, Rule::REM)),
            Self::Renumbering => draft.renumbered(),
            Self::Spacing => draft.tidied(),
        };
        Some(twin.sample()).filter(|it| twin != draft && it.load(dialect).is_ok())
    }
}

/// A part's text, and that of each of its children, once those have been rewritten.
struct Inner {
    text: String,
    children: Vec<Range<usize>>,
}

impl Inner {
    fn child(&self, n: usize) -> &str {
        self.text[self.children[n].clone()].trim()
    }

    fn with(&self, change: impl Fn(usize) -> Option<String>) -> String {
        let mut text = self.text.clone();
        for (n, range) in self.children.iter().enumerate().rev() {
            change(n).into_iter().for_each(|new| text.replace_range(range.clone(), &new));
        }
        text
    }
}

type Rewrite<'a> = &'a dyn Fn(&Part, &Inner) -> Option<String>;

/// Rewrites a part from its leaves up. The parentheses round an expression are no part of it.
fn rewrite(part: &Part, line: &str, rule: Rewrite<'_>) -> String {
    let (mut inner, mut at) =
        (Inner { text: String::new(), children: Vec::new() }, part.range.start);
    for child in part.children.iter().filter(|child| child.range.end <= part.range.end) {
        inner.text += line.get(at..child.range.start).unwrap_or_default();
        let start = inner.text.len();
        inner.text += &rewrite(child, line, rule);
        inner.children.push(start..inner.text.len());
        at = child.range.end;
    }
    inner.text += line.get(at..part.range.end).unwrap_or_default();
    rule(part, &inner).unwrap_or(inner.text)
}

fn rewritten(draft: &Draft, rule: Rewrite<'_>) -> Draft {
    (0..draft.len()).fold(draft.clone(), |so_far, line| match draft.statement(line) {
        Some(statement) => so_far.with_edit(
            line,
            statement.range.clone(),
            &rewrite(&statement, &draft.lines[line], rule),
        ),
        None => so_far,
    })
}

/// An operand as it can stand in any place.
fn enclosed(text: &str) -> String {
    let is_bare = text.chars().all(|each| each.is_alphanumeric() || each == '.');
    if is_bare { text.to_owned() } else { format!("({text})") }
}

/// Joins operands from the left, each result in parentheses but the last.
fn from_the_left(
    first: String,
    rest: impl Iterator<Item = (String, String)>,
    mut is_open: bool,
) -> String {
    rest.fold(first, |left, (operator, right)| match std::mem::replace(&mut is_open, true) {
        true => format!("({left}){operator}{right}"),
        false => format!("{left}{operator}{right}"),
    })
}

fn bracketed(part: &Part, inner: &Inner) -> Option<String> {
    let count = inner.children.len();
    let operand = |n: usize| match part.children[n].rule {
        Rule::numeric_expression => format!("({})", inner.child(n)),
        Rule::term if part.children[n].children.len() > 1 => format!("({})", inner.child(n)),
        _ => inner.child(n).to_owned(),
    };
    let pairs = |within: Range<usize>| {
        within.step_by(2).map(|n| (inner.child(n).to_owned(), operand(n + 1)))
    };
    match part.rule {
        Rule::numeric_expression if count > 1 => {
            let signs = usize::from(part.children[0].rule == Rule::sign);
            let first = [&inner.child(0)[..signs], &operand(signs)].concat();
            Some(from_the_left(first, pairs(signs + 1..count), signs > 0))
        }
        Rule::term if count > 1 => {
            let ends: Vec<usize> = (0..count)
                .filter(|n| part.children[*n].rule == Rule::multiplier)
                .chain([count])
                .collect();
            let factor = |start: usize, end: usize| {
                let power = from_the_left(operand(start), pairs(start + 1..end), false);
                if end > start + 1 && ends.len() > 1 { format!("({power})") } else { power }
            };
            let rest = ends
                .windows(2)
                .map(|pair| (inner.child(pair[0]).to_owned(), factor(pair[0] + 1, pair[1])));
            Some(from_the_left(factor(0, ends[0]), rest, false))
        }
        _ => None,
    }
}

fn rounded(part: &Part, inner: &Inner, dialect: Dialect) -> Option<String> {
    // Under UMass 8.2 INT goes towards zero, and a subscript goes down.
    let half = match dialect.choices().to_integer {
        ToInteger::Nearest => "+.5",
        ToInteger::Floor => dialect.has(Requirement::Int).then_some("")?,
    };
    let may_be_fraction = |n: usize| {
        part.children[n].rule == Rule::numeric_expression && inner.child(n).parse::<u32>().is_err()
    };
    matches!(part.rule, Rule::numeric_array_element | Rule::on_goto_statement).then(|| {
        inner.with(|n| may_be_fraction(n).then(|| format!("INT({}{half})", inner.child(n))))
    })
}

fn plain_constant(part: &Part, inner: &Inner) -> Option<String> {
    let text = Some(inner.text.replace(' ', "")).filter(|_| part.rule == Rule::numeric_rep)?;
    let value = Numeral(&text).nearest_double();
    let plain = value.to_string();
    ((1e-6..1e9).contains(&value) && Numeral(&text).significant_digits() <= 6)
        .then(|| plain.strip_prefix('0').unwrap_or(&plain).to_owned())
}

fn mirrored(part: &Part, inner: &Inner) -> Option<String> {
    let [_, left, relation, ..] = &part.children[..] else { return None };
    // A call or RND on one side can change the other.
    let is_pure =
        !["FN", "RND"].iter().any(|name| inner.text.replace(' ', "").to_uppercase().contains(name));
    if relation.rule != Rule::relation || left.rule != Rule::numeric_expression || !is_pure {
        return None;
    }
    let signs = [("<", ">"), (">", "<"), ("<=", ">="), (">=", "<=")];
    let (_, sign) = signs.iter().find(|(sign, _)| *sign == inner.child(2).replace(' ', ""))?;
    Some(inner.with(|n| {
        [None, Some(inner.child(3)), Some(sign), Some(inner.child(1))]
            .get(n)
            .copied()?
            .map(str::to_owned)
    }))
}

fn name(text: &str) -> String {
    text.replace(' ', "").to_uppercase()
}

fn with_bodies(draft: &Draft) -> Option<Draft> {
    let mut draft = draft.clone();
    let is_def = |draft: &Draft, line: usize| {
        draft.statement(line).is_some_and(|it| it.rule == Rule::def_statement)
    };
    while let Some(line) = (0..draft.len()).rfind(|line| is_def(&draft, *line)) {
        let (statement, text) = (draft.statement(line)?, draft.lines[line].clone());
        let (function, body) =
            (name(&text[statement.children[1].range.clone()]), statement.children.last()?);
        let list = statement.children.iter().filter(|part| part.rule == Rule::parameter_list);
        let parameters: Vec<String> =
            list.flat_map(|it| &it.children).map(|it| name(&text[it.range.clone()])).collect();
        // A variable of the body must not be caught by the parameter of a function that calls it.
        let is_free = |it: &&Part| {
            it.rule == Rule::simple_numeric_variable
                && !parameters.contains(&name(&text[it.range.clone()]))
        };
        let is_called_by_def = |other: usize| {
            other != line && is_def(&draft, other) && name(&draft.lines[other]).contains(&function)
        };
        if body.all().iter().any(is_free) && (0..draft.len()).any(is_called_by_def) {
            return None;
        }
        let called = |part: &Part, call: &Inner| {
            let is_call =
                part.rule == Rule::numeric_function_ref && name(call.child(0)) == function;
            // An argument that is evaluated again has to give the same.
            if !is_call || name(&call.text).contains("RND") {
                return None;
            }
            let argument = |it: &Part, inner: &Inner| {
                let n = parameters.iter().position(|each| {
                    it.rule == Rule::simple_numeric_variable && *each == name(&inner.text)
                })?;
                Some(enclosed(call.child(n + 1)))
            };
            Some(format!("({})", rewrite(body, &text, &argument)))
        };
        draft = rewritten(&draft.without(|each| each == line), &called);
    }
    Some(draft)
}

fn declared(draft: &Draft, Program(text): &Program) -> Option<Draft> {
    let parts =
        |line: usize| draft.parts(line).iter().flat_map(Part::all).cloned().collect::<Vec<_>>();
    let declarations = |line: usize| {
        parts(line)
            .into_iter()
            .filter(|it| it.rule == Rule::array_declaration)
            .map(move |it| name(&draft.lines[line][it.range]))
    };
    let named: BTreeSet<char> =
        (0..draft.len()).flat_map(declarations).filter_map(|it| it.chars().next()).collect();
    let implicit = text.arrays.iter().filter(|array| !named.contains(&array.name));
    let list: Vec<String> = implicit
        .map(|it| {
            format!("{}({})", it.name, if it.second_bound.is_some() { "10,10" } else { "10" })
        })
        .collect();
    let after = (0..draft.len())
        .find(|line| draft.opens_with(*line, Rule::OPTION))
        .map_or(0, |line| line + 1);
    let mut draft = Some(draft.renumbered()).filter(|_| !list.is_empty())?;
    let number = leading_number(draft.lines.get(after)?)? - 1;
    draft.lines.insert(after, format!("{number} DIM {}", list.join(",")));
    Some(draft)
}

fn with_values(draft: &Draft) -> Draft {
    let mut settings: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    for line in 0..draft.len() {
        // These are the variables that a statement sets, or that are the parameters of a DEF.
        let children = draft.statement(line).map(|it| it.children).unwrap_or_default();
        let listed = children
            .iter()
            .filter(|it| it.rule == Rule::parameter_list)
            .flat_map(|it| &it.children);
        for part in
            children.iter().chain(listed).filter(|it| it.rule == Rule::simple_numeric_variable)
        {
            settings.entry(name(&draft.lines[line][part.range.clone()])).or_default().push(line);
        }
    }
    let constant = |line: usize| {
        let statement = draft
            .statement(line)
            .filter(|it| it.children.len() == 3 && draft.opens_with(line, Rule::LET))?;
        let value = name(&draft.lines[line][statement.children[2].range.clone()]);
        value.parse::<f64>().is_ok_and(|it| it.abs() < 1e30).then(|| enclosed(&value))
    };
    let is_passed = |line: &usize| {
        constant(*line).is_some()
            || [Rule::REM, Rule::DIM, Rule::DEF].iter().any(|it| draft.opens_with(*line, *it))
    };
    let is_in_order = draft.lines.is_sorted_by_key(|line| leading_number(line));
    let opening = (0..draft.len()).take_while(|line| is_in_order && is_passed(line)).count();
    let once = settings.into_iter().filter(|(_, lines)| lines.len() == 1 && lines[0] < opening);
    let values: BTreeMap<String, (usize, String)> =
        once.filter_map(|(name, lines)| Some((name, (lines[0], constant(lines[0])?)))).collect();
    let rest = draft.without(|line| values.values().any(|(set, _)| *set == line));
    rewritten(&rest, &|part, inner| {
        Some(
            values
                .get(&name(&inner.text))
                .filter(|_| part.rule == Rule::simple_numeric_variable)?
                .1
                .clone(),
        )
    })
}

/// ECMA-55 13.4 and UMass 7.1.2.3.1. Lee's loops meet only when they run, so they have no expansion.
fn expanded(draft: &Draft, dialect: Dialect) -> Option<Draft> {
    let loops = Some(dialect.choices().loops).filter(|loops| *loops != Loops::Stacked)?;
    let (draft, text) = (draft.renumbered(), name(&draft.lines.concat()));
    let mut unused = ('A'..='Z')
        .rev()
        .flat_map(|letter| (1..10).map(move |n| format!("{letter}{n}")))
        .filter(|it| !text.contains(it));
    let (mut lines, mut open) = (Vec::new(), Vec::new());
    for (line, row) in draft.lines.iter().enumerate() {
        let (number, parts) =
            (leading_number(row)?, draft.statement(line).map(|it| it.children).unwrap_or_default());
        let mut operands =
            parts.iter().filter(|it| !it.rule.is_keyword()).map(|it| &row[it.range.clone()]);
        let mut statements = Vec::new();
        if draft.opens_with(line, Rule::FOR) {
            let (variable, initial, limit) = (operands.next()?, operands.next()?, operands.next()?);
            let (last, step) = (unused.next()?, unused.next()?);
            let next =
                if loops == Loops::TestThenAssign { unused.next()? } else { variable.to_owned() };
            statements = vec![
                format!("LET {last}={limit}"),
                format!("LET {step}={}", operands.next().unwrap_or("1")),
            ];
            statements.insert(
                if loops == Loops::TestThenAssign { 0 } else { 2 },
                format!("LET {next}={initial}"),
            );
            statements.push(format!("IF ({next}-{last})*SGN({step})>0 THEN "));
            statements.extend((next != variable).then(|| format!("LET {variable}={next}")));
            open.push((lines.len() + 3, number + 3, format!("LET {next}={variable}+{step}")));
        } else if draft.opens_with(line, Rule::NEXT) {
            let (test, test_number, increment) = open.pop()?;
            let after = leading_number(draft.lines.get(line + 1)?)?;
            *lines.get_mut(test)? += after.to_string().as_str();
            statements = vec![increment, format!("GOTO {test_number}")];
        } else {
            lines.push(row.clone());
        }
        lines.extend(
            statements
                .iter()
                .zip(number..)
                .map(|(statement, number)| format!("{number} {statement}")),
        );
    }
    (lines.len() > draft.len()).then(|| draft.with_lines(lines))
}
