//! `generate`, and the flags that it shares with `fuzz`.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::json;

use super::exit::{Exit, Outcome};
use super::files;
use super::options::{Format, Options};
use super::save;
use crate::conformance::{Feature, Recipe, generate};
use crate::standard::{Diagnostic, Severity};

#[derive(Debug, Args)]
pub struct RecipeOptions {
    /// About how many constructs a program has
    #[arg(long, value_name = "N", default_value_t = Recipe::USUAL)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=i64::from(Recipe::LARGEST)))]
    size: u32,
    /// Use only these features, beside LET, PRINT and integer arithmetic
    #[arg(long, value_name = "LIST", value_delimiter = ',', num_args = 0.., value_parser = features())]
    features: Option<Vec<Feature>>,
    /// Leave these features out
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = features(), hide_possible_values = true)]
    without: Vec<Feature>,
}

fn features() -> impl TypedValueParser<Value = Feature> {
    PossibleValuesParser::new(Feature::ALL.iter().map(|each| each.name()))
        .try_map(|name| name.parse::<Feature>())
}

impl RecipeOptions {
    pub fn recipe(&self, options: &Options) -> Recipe {
        let chosen = self.features.as_deref().unwrap_or(Feature::ALL).iter().copied();
        let features = chosen.filter(|each| !self.without.contains(each)).collect();
        Recipe { dialect: options.dialect, size: self.size, features }
    }
}

/// Print a random conforming program
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  vdl-basic generate --seed 7 --replies seven.in > seven.bas")]
pub struct Generate {
    #[command(flatten)]
    recipe: RecipeOptions,
    /// Write the replies that the program needs to this file
    #[arg(long, value_name = "FILE")]
    replies: Option<PathBuf>,
    /// With json, the program and its replies come in one object
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl Generate {
    pub fn execute(&self, options: &Options) -> Outcome {
        let (seed, recipe) = (options.seed_or_random()?, self.recipe.recipe(options));
        let sample = generate(seed, &recipe);
        if let Some(path) = &self.replies {
            save::write(path, files::joined(&sample.replies))?;
        } else if self.format == Format::Text && !sample.replies.is_empty() {
            let message =
                format!("the program needs these replies: {}", sample.replies.join(" / "));
            let note = Diagnostic::new(Severity::Note, "replies", message);
            options.reporter().show(&note.hinting("--replies FILE saves them"));
        }
        match self.format {
            Format::Text => files::print(&sample)?,
            Format::Json => files::print_json(&json!({
                "seed": seed,
                "dialect": recipe.dialect,
                "size": recipe.size,
                "features": recipe.features.iter().map(|each| each.name()).collect::<Vec<_>>(),
                "program": sample.program,
                "replies": sample.replies,
            }))?,
        }
        Ok(Exit::Success)
    }
}
