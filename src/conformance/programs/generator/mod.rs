//! Random conforming programs that always end, and whose output shows their state.
//!
//! Nothing is run while a program is made. It ends because every loop has constant bounds and no
//! subroutine calls itself. It is determinate at six digits because its variables have kinds:
//! only small integers steer control, and inexact numbers are only ever printed.

mod constants;
mod control;
mod dice;
mod exceptions;
mod expressions;
mod io;
mod spelling;
mod statements;

use std::collections::BTreeSet;
use std::str::FromStr;

pub(crate) use dice::Dice;
use expressions::{Array, Function};
use spelling::{Item, Label};

use crate::conformance::judge::Sample;
use crate::standard::{Dialect, Requirement};

macro_rules! features {
    ($($(#[$doc:meta])* $variant:ident $name:literal)+) => {
        /// A part of the language that generated programs may use. LET, PRINT, END, integers and
        /// `+ - *` are always there.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Feature { $($(#[$doc])* $variant,)+ }

        impl Feature {
            /// Every feature.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            /// The name that `--features` and `--without` take.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)+ }
            }
        }
    };
}

features! {
    /// String variables.
    Strings "strings"
    /// Arrays, DIM and OPTION.
    Arrays "arrays"
    /// Fractions, exrads and division.
    Fractions "fractions"
    /// Involution.
    Powers "powers"
    /// The supplied functions but RND.
    Functions "functions"
    /// RND and RANDOMIZE.
    Random "random"
    /// DEF.
    Def "def"
    /// IF and GOTO.
    If "if"
    /// ON, with GOTO.
    On "on"
    /// FOR and NEXT.
    For "for"
    /// GOSUB and RETURN, with STOP.
    Gosub "gosub"
    /// READ, DATA and RESTORE.
    Data "data"
    /// INPUT.
    Input "input"
    /// Commas, TAB and lines that reach the margin.
    Layout "layout"
    /// Exceptions, with a fatal one only as the last act.
    Exceptions "exceptions"
    /// Remarks, odd spacing, leading zeros and the dialect's other spellings.
    Spelling "spelling"
}

/// A name that is no feature's.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{0}` is not a feature of the generator")]
pub struct UnknownFeature(String);

impl FromStr for Feature {
    type Err = UnknownFeature;

    fn from_str(name: &str) -> Result<Self, UnknownFeature> {
        let found = Self::ALL.iter().find(|each| each.name() == name);
        found.copied().ok_or_else(|| UnknownFeature(name.to_owned()))
    }
}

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
}

/// The program for this seed. It is the same on every platform, for one version of the crate.
pub fn generate(seed: u64, recipe: &Recipe) -> Sample {
    Generator::new(Dice::seeded(seed), recipe).program(Some(seed))
}

/// Whether a way to make something is open, and that way.
type Choice<G, T> = (bool, fn(&mut G) -> T);

/// A program under construction.
pub(crate) struct Generator<'a> {
    dice: Dice,
    recipe: &'a Recipe,
    /// The constructs that may still be added.
    budget: u32,
    labels: u32,
    /// The routine being written; then DEF lines, and finished subroutines with their entries.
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
            budget: recipe.size.min(Recipe::LARGEST),
            labels: 0,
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
        let mut items = Vec::new();
        if let Some(seed) = seed.filter(|_| self.uses(Feature::Spelling)) {
            items.push(Item::Verbatim(format!("REM SEED {seed}, SIZE {}", self.budget)));
        }
        if self.uses(Feature::Arrays) && self.has(Requirement::OptionBase) && self.dice.one_in(3) {
            self.base = self.dice.between(0, 1);
            items.push(Item::Line(format!("OPTION BASE {}", self.base)));
        }
        while self.budget > 0 {
            self.construct(Context::default());
        }
        self.show_state();
        self.last_act();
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
        items.extend([early, set_up, body, subroutines, late].into_iter().flatten());
        items.push(Item::Line("END".to_owned()));
        Sample { program: self.spell(&items), replies: self.replies }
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
