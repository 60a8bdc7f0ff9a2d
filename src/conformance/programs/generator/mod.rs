//! Random conforming programs that always end, and whose output shows their state.
//!
//! Nothing is run while a program is made. It ends because every loop has constant bounds and no
//! subroutine calls itself. It is determinate at six digits because its variables have kinds:
//! only small integers steer control, and inexact numbers are only ever printed.

mod aims;
mod constants;
mod control;
mod dice;
mod exceptions;
mod expressions;
mod features;
mod io;
mod spelling;
mod statements;

use std::collections::BTreeSet;

pub(crate) use dice::Dice;
use expressions::{Array, Function};
pub use features::{Feature, UnknownFeature};
use spelling::{Item, Label, Spelling};

use super::pairs::Piece;
use crate::conformance::judge::Sample;
use crate::standard::{Dialect, Requirement, Requirements};

/// What to generate. Start from [`Recipe::new`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recipe {
    /// The dialect to write in.
    pub dialect: Dialect,
    /// About how many constructs the program has, up to [`Recipe::LARGEST`]. Most take a few lines.
    pub size: u32,
    /// What it may use.
    pub features: BTreeSet<Feature>,
}

impl Recipe {
    /// The largest size; line numbers have four digits.
    pub const LARGEST: u32 = 500;
    /// The size unless it is changed.
    pub const USUAL: u32 = 10;

    /// The usual size, with every feature.
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, size: Self::USUAL, features: Feature::ALL.iter().copied().collect() }
    }

    /// Whether it has every feature that these rules belong to.
    pub(crate) fn allows(&self, rules: Requirements) -> bool {
        rules.iter().filter_map(Feature::of).all(|feature| self.features.contains(&feature))
    }
}

/// The program for this seed. It is the same on every platform, for one version of the crate.
///
/// Each program aims at a few [pairs](crate::conformance::PairCoverage), and the next seed at the
/// next few, so a run of seeds meets every pair before it aims at any twice.
pub fn generate(seed: u64, recipe: &Recipe) -> Sample {
    Generator::new(Dice::seeded(seed), recipe).program(Some(seed))
}

/// How often a part that is not fit is made anew before it is left out.
const TRIES: usize = 6;

/// The program for this seed if it is fit, and otherwise one made of those parts that keep it so.
pub(crate) fn generate_round(
    seed: u64,
    recipe: &Recipe,
    is_fit: &dyn Fn(&Sample) -> bool,
) -> Sample {
    Some(generate(seed, recipe)).filter(is_fit).unwrap_or_else(|| {
        Generator { is_fit: Some(is_fit), ..Generator::new(Dice::seeded(seed), recipe) }
            .program(Some(seed))
    })
}

/// Whether a way to make something is open, and that way.
type Choice<G, T> = (bool, fn(&mut G) -> T);

/// A program under construction.
#[derive(Clone)]
pub(crate) struct Generator<'a> {
    dice: Dice,
    recipe: &'a Recipe,
    /// What the program has to satisfy after each part that is added.
    is_fit: Option<&'a dyn Fn(&Sample) -> bool>,
    /// A piece that is waiting for a place inside some construct.
    aim: Option<&'static Piece>,
    /// The constructs that may still be added.
    budget: u32,
    labels: u32,
    /// The lines before all others; the routine being written; then DEF lines, and finished subroutines with their entries.
    opening: Vec<Item>,
    body: Vec<Item>,
    definitions: Vec<Item>,
    subroutines: Vec<Item>,
    entries: Vec<Label>,
    /// The variables in use, each with the constant that it starts at.
    variables: Vec<(&'static str, String)>,
    /// Whether expressions may use variables at all.
    has_variables: bool,
    arrays: Vec<Array>,
    base: i32,
    functions: Vec<Function>,
    /// Names that hold small integers here: parameters and control variables.
    locals: Vec<String>,
    loops_made: usize,
    /// Whether each datum so far is a number; they are read as they are added.
    data: Vec<bool>,
    replies: Vec<String>,
}

/// Where a construct stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Context {
    /// How many constructs enclose it. At 0 it runs exactly once, and in order.
    depth: u32,
    in_subroutine: bool,
    /// Whether it may run again before any enclosing FOR has reached its NEXT.
    repeats_without_next: bool,
}

impl<'a> Generator<'a> {
    pub fn new(dice: Dice, recipe: &'a Recipe) -> Self {
        Self {
            dice,
            recipe,
            is_fit: None,
            aim: None,
            budget: recipe.size.min(Recipe::LARGEST),
            labels: 0,
            opening: Vec::new(),
            body: Vec::new(),
            definitions: Vec::new(),
            subroutines: Vec::new(),
            entries: Vec::new(),
            variables: Vec::new(),
            has_variables: false,
            arrays: Vec::new(),
            base: 0,
            functions: Vec::new(),
            locals: Vec::new(),
            loops_made: 0,
            data: Vec::new(),
            replies: Vec::new(),
        }
    }

    pub fn program(mut self, seed: Option<u64>) -> Sample {
        self.has_variables = true;
        if let Some(seed) = seed.filter(|_| self.uses(Feature::Spelling)) {
            let remark = Item::Verbatim(format!("REM SEED {seed}, SIZE {}", self.budget));
            self.add(|this| this.opening.push(remark.clone()));
        }
        if self.uses(Feature::Arrays) && self.has(Requirement::OptionBase) && self.dice.one_in(3) {
            self.add(|this| {
                this.base = this.dice.pick(&[0, 1, 1]);
                this.opening.push(Item::Line(format!("OPTION BASE {}", this.base)));
            });
        }
        let (fatal, mut aims): (Vec<_>, Vec<_>) =
            seed.iter().flat_map(|seed| self.aims(*seed)).partition(|piece| piece.is_fatal());
        while self.budget > 0 {
            if let Some(piece) = aims.pop() {
                self.add(|this| this.aim_at(piece));
                // It counts as a construct, unless that would leave no room for one of another kind.
                self.budget -= u32::from(self.budget > 1);
            }
            if self.budget > 0 && !self.add(|this| this.construct(Context::default())) {
                self.budget -= 1;
            }
        }
        self.add(Self::show_state);
        self.add(|this| match fatal.first() {
            Some(piece) => this.plant(piece),
            None => this.last_act(),
        });
        let Some(is_fit) = self.is_fit else { return self.finished(Spelling::Varied) };
        let varied = self.clone().finished(Spelling::Varied);
        if is_fit(&varied) { varied } else { self.finished(Spelling::Plain) }
    }

    /// Adds a part, if it can be made so that the program stays fit.
    fn add(&mut self, part: impl Fn(&mut Self)) -> bool {
        let Some(is_fit) = self.is_fit else {
            part(self);
            return true;
        };
        for _ in 0..TRIES {
            let mut trial = self.clone();
            part(&mut trial);
            if is_fit(&trial.clone().finished(Spelling::Plain)) {
                *self = trial;
                return true;
            }
            self.dice = trial.dice;
        }
        false
    }

    fn finished(mut self, spelling: Spelling) -> Sample {
        if !self.subroutines.is_empty() {
            self.line("STOP");
        }
        let body = std::mem::take(&mut self.body);
        self.set_up();

        let late = self.has(Requirement::DefAnywhere) && self.dice.one_in(3);
        let definitions = std::mem::take(&mut self.definitions);
        let (early, late) =
            if late { (Vec::new(), definitions) } else { (definitions, Vec::new()) };
        let (set_up, subroutines) =
            (std::mem::take(&mut self.body), std::mem::take(&mut self.subroutines));
        let mut items = std::mem::take(&mut self.opening);
        items.extend([early, set_up, body, subroutines, late].into_iter().flatten());
        items.push(Item::Line("END".to_owned()));
        Sample { program: self.spell(&items, spelling), replies: self.replies }
    }

    fn uses(&self, feature: Feature) -> bool {
        let in_dialect = match feature {
            Feature::Strings => self.has(Requirement::StringName),
            Feature::Input => self.has(Requirement::InputForm),
            _ => true,
        };
        in_dialect && self.recipe.features.contains(&feature)
    }

    fn has(&self, requirement: Requirement) -> bool {
        self.recipe.dialect.has(requirement)
    }

    /// Carries out one of the options that are allowed, or else the first.
    fn choose<T>(&mut self, options: &[Choice<Self, T>]) -> T {
        let allowed = || options.iter().filter(|(allowed, _)| *allowed);
        let chosen = self.dice.below(allowed().count());
        allowed().nth(chosen).unwrap_or(&options[0]).1(self)
    }

    /// Adds a line, in which `~` marks each place where a space is optional.
    fn line(&mut self, text: impl Into<String>) {
        self.body.push(Item::Line(text.into()));
    }

    fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    fn place(&mut self, label: Label) {
        self.body.push(Item::Label(label));
    }
}
