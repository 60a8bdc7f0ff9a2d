//! `ast`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use serde_json::{Map, Value, json};

use super::exit::{Exit, Outcome};
use super::files;
use super::options::Options;
use crate::syntax::{AbstractProgram, Line};

/// Show the abstract program: storage, data, and each statement with its operations bracketed
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  vdl-basic ast examples/primes.bas
  vdl-basic ast examples/factorial-1972.bas --dialect lee72 --format vdl")]
pub struct Ast {
    /// The program; - is standard input
    #[arg(value_name = "PROG")]
    program: PathBuf,
    /// The form of the listing
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
    /// The objects of Lee's abstract syntax
    Vdl,
}

impl Ast {
    pub fn execute(&self, options: &Options) -> Outcome {
        let program = options.load(&self.program)?;
        match self.format {
            Format::Text => files::print(&program)?,
            Format::Json => files::print_json(&as_json(&program.0))?,
            Format::Vdl => files::print(program.to_vdl())?,
        }
        Ok(Exit::Success)
    }
}

fn as_json(program: &AbstractProgram) -> Map<String, Value> {
    let line = |line: &Line| {
        let (kind, components) = program.components(&line.statement);
        let mut object =
            json!({ "line": line.number, "row": line.position.row, "statement": kind });
        components.into_iter().for_each(|(selector, value)| object[selector] = value.into());
        object["trees"] = program.trees(&line.statement);
        object
    };
    let mut object = Map::new();
    object.insert("dialect".to_owned(), json!(program.dialect));
    object.extend(program.declarations().map(|(heading, all)| (heading.to_owned(), json!(all))));
    object.insert("lines".to_owned(), program.lines.iter().map(line).collect());
    object
}
