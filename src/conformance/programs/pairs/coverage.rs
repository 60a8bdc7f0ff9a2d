//! How many of the pairs some programs show.

use super::rules::EVALUATING;
use super::{Pair, Pairs, Piece};
use crate::conformance::judge::{Limits, Outline, StatementKind};
use crate::machine::State;
use crate::standard::{Dialect, Requirement, Requirements};

/// The pairs that some programs show, out of those that a program can.
///
/// A pair is a form in a place, such as a negated variable on the left of a comparison, or a rule
/// under a statement, such as overflow under FOR.
///
/// ```
/// use vdl_basic::conformance::PairCoverage;
/// use vdl_basic::{Dialect, Program, State};
///
/// let program = Program::load("10 LET X=1\n20 IF -X<0 THEN 30\n30 END\n", Dialect::Ecma55)?;
/// let mut coverage = PairCoverage::new(Dialect::Ecma55);
/// coverage.add(State::new(&program), &[]);
/// assert!(coverage.met().contains(&"minus-variable in if-left".to_owned()));
/// assert!(coverage.missed().contains(&"minus-variable in if-right".to_owned()));
/// # Ok::<(), vdl_basic::Rejection>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PairCoverage {
    dialect: Dialect,
    pub(crate) shown: Pairs,
}

impl PairCoverage {
    /// Before any program.
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, shown: Pairs::default() }
    }

    /// Adds the forms of a program, and the rules that its run from this state applies. It gives
    /// the requirements that the run exercises.
    pub fn add(&mut self, state: State, replies: &[String]) -> Requirements {
        let outline = Outline::of(state.clone(), replies, Limits::default());
        self.shown.add(&Pairs::of(state.text(), replies, outline.by_statement));
        outline.touched
    }

    /// The names of the pairs that have been shown.
    pub fn met(&self) -> Vec<String> {
        self.names(true)
    }

    /// The names of the others.
    pub fn missed(&self) -> Vec<String> {
        self.names(false)
    }

    fn names(&self, are_met: bool) -> Vec<String> {
        let pairs = possible(self.dialect).into_iter();
        pairs
            .filter(|pair| self.shown.contains(*pair) == are_met)
            .map(|it| it.to_string())
            .collect()
    }
}

/// Rules in the clauses on expressions that no one statement can be said to reach: they only reject
/// a program, or they hold of the program or the implementation as a whole.
const OF_NO_STATEMENT: &[Requirement] = &[
    Requirement::ConstantForm,
    Requirement::SubscriptCount,
    Requirement::ArrayOrSimple,
    Requirement::ArrayAndSimple,
    Requirement::DimensionsAgree,
    Requirement::StringDistinct,
    Requirement::ExpressionForm,
    Requirement::SignFirstOnly,
    Requirement::ExpressionTypes,
    Requirement::InvolutionNoChain,
    Requirement::ArgumentCount,
    Requirement::FunctionKnown,
    Requirement::DefBeforeUse,
    Requirement::DefPassedOver,
    Requirement::DefNotRecursive,
    Requirement::DefOnce,
];

/// The rules on constants and variables that only a string can reach.
const ON_STRINGS: [Requirement; 10] = [
    Requirement::StringConstantValue,
    Requirement::StringConstantSpaces,
    Requirement::LongestConstant,
    Requirement::StringConstantLength,
    Requirement::StringName,
    Requirement::StringNameDigit,
    Requirement::StringValue,
    Requirement::EmptyString,
    Requirement::StringLength,
    Requirement::StringDistinct,
];

/// Each form wherever the grammar allows it, and each spelling of each statement. The rules come
/// from the catalogue and not from the pieces: a numeric expression may stand in any of seven
/// statements, and a string in three, and so may all that can happen in one.
fn possible(dialect: Dialect) -> Vec<Pair> {
    let on_expressions = Requirement::ConstantForm..=Requirement::DefParametersStatic;
    let is_shared =
        |rule: &Requirement| on_expressions.contains(rule) && !OF_NO_STATEMENT.contains(rule);
    let rules = dialect.requirements().filter(is_shared).flat_map(|rule| {
        let can_reach = move |kind: &StatementKind| match kind {
            StatementKind::Let | StatementKind::Print | StatementKind::If => true,
            _ if ON_STRINGS.contains(&rule) => false,
            StatementKind::Input => dialect.has(Requirement::InputForm),
            _ => true,
        };
        EVALUATING
            .map(|(kind, _)| kind)
            .into_iter()
            .filter(can_reach)
            .map(move |kind| Pair::Rule(rule, kind))
    });
    let mut pairs: Vec<Pair> = Piece::of(dialect).iter().map(|it| it.pair).chain(rules).collect();
    pairs.sort();
    pairs.dedup();
    pairs
}
