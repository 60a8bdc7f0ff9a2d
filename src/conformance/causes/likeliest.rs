//! Choosing among the rules that went into a wrong result.

use std::collections::HashMap;
use std::sync::OnceLock;

use crate::conformance::judge::{Judgement, exercised};
use crate::conformance::programs::Case;
use crate::machine::State;
use crate::standard::{Dialect, Force, Requirement, Requirements, Topic};
use crate::syntax::Program;

/// The judgement, under the likeliest of its suspects if it has any.
pub(crate) fn with_likeliest(judgement: Judgement, dialect: Dialect) -> Judgement {
    if judgement.suspects == Requirements::default() {
        return judgement;
    }
    let requirement = likeliest(judgement.suspects, dialect, false).or(judgement.requirement);
    Judgement { requirement, ..judgement }
}

pub(super) fn likeliest(
    suspects: Requirements,
    dialect: Dialect,
    spelling: bool,
) -> Option<Requirement> {
    by_rarity(suspects, dialect, spelling).first().copied()
}

/// The rules that could have caused a wrong result, the most particular first: that which the
/// fewest of the built-in cases rely on. Rules on spelling count only if `spelling` is set.
pub(super) fn by_rarity(
    suspects: Requirements,
    dialect: Dialect,
    spelling: bool,
) -> Vec<Requirement> {
    static RELIANCE: [OnceLock<HashMap<Requirement, u32>>; Dialect::ALL.len()] =
        [const { OnceLock::new() }; Dialect::ALL.len()];
    let reliance = RELIANCE[dialect as usize].get_or_init(|| {
        let mut counts = HashMap::new();
        for (case, program) in Case::written(dialect)
            .filter_map(|case| Some((case, Program::load(&case.program, dialect).ok()?)))
        {
            exercised(State::new(&program), &case.replies)
                .iter()
                .for_each(|rule| *counts.entry(rule).or_default() += 1);
        }
        counts
    });
    let can_cause = |rule: &Requirement| {
        use Requirement as R;
        let is_spelling = matches!(rule.topic(), Topic::Space | Topic::Character)
            || matches!(
                rule,
                R::LineNumberFirst
                    | R::LineNumberDigits
                    | R::LineNumberFiveDigits
                    | R::LineNumberPositive
                    | R::LineNumberLeadingZeros
                    | R::LineNumbersUnique
                    | R::LineLength
                    | R::LetKeyword
                    | R::LetKeywordOptional
                    | R::GoSpaces
                    | R::RemarkText
            );
        rule.force(dialect) == Force::Required
            && (spelling || !(is_spelling || rule.topic() == Topic::Print))
    };
    let mut rules: Vec<Requirement> = suspects.iter().filter(can_cause).collect();
    rules.sort_by_key(|rule| reliance.get(rule).copied().unwrap_or(0));
    rules
}
