//! The command line. Each command has a file; this one only hands over to them.

mod adapt;
mod ast;
mod check;
mod clauses;
mod compare;
mod conform;
mod dap;
mod debug;
mod diagnostics;
mod exit;
mod explore;
mod export;
mod failed;
mod files;
mod findings;
mod fuzz;
mod generate;
mod interrupt;
mod judge;
mod manual;
mod options;
mod portable;
mod portion;
mod probe;
mod profile;
mod property;
mod publish;
mod replies;
mod report;
mod reread;
mod run;
mod save;
mod shrink;
mod target;
mod trace;

use std::process::ExitCode;

use clap::parser::ValueSource;
use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand};

use exit::{Exit, Outcome};
use options::Options;

const NAME: &str = "vdl-basic";

/// An executable definition of BASIC: ECMA-55, ISO 6373, UMass 1973 and Lee 1972.
#[derive(Debug, Parser)]
#[command(name = NAME, version, after_long_help = exit::HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    options: Options,
}

#[derive(Debug, Subcommand)]
enum Command {
    Run(run::Run),
    Check(check::Check),
    Ast(ast::Ast),
    Clauses(clauses::Clauses),
    Profile(profile::ShowProfile),
    Trace(trace::Trace),
    Debug(debug::Debug),
    Dap(dap::Dap),
    Compare(compare::Compare),
    Explore(explore::Explore),
    Portable(portable::CheckPortability),
    Property(property::TestProperties),
    Judge(judge::Judge),
    Adapt(adapt::Adapt),
    Probe(probe::Probe),
    Conform(conform::Conform),
    Generate(generate::Generate),
    Fuzz(fuzz::Fuzz),
    Shrink(shrink::Shrink),
    Report(report::Merge),
    Completions(manual::Completions),
    Man(manual::Man),
}

/// The description of the arguments. For `run` it leaves out the other commands, since building
/// them takes longer than running a short program.
fn description() -> clap::Command {
    if std::env::args_os().nth(1).is_none_or(|first| first != "run") {
        return Cli::command();
    }
    let run = run::Run::augment_args(clap::Command::new("run"));
    Options::augment_args(clap::Command::new(NAME)).subcommand(run)
}

fn parse() -> Result<Cli, clap::Error> {
    let matches = description().try_get_matches()?;
    let mut cli = Cli::from_arg_matches(&matches)?;
    cli.options.dialect_given = matches.value_source("dialect") == Some(ValueSource::CommandLine);
    Ok(cli)
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let Cli { command, options } = match parse() {
        Ok(cli) => cli,
        Err(error) => return exit::usage(&error).into(),
    };
    let outcome: Outcome = match command {
        Command::Run(command) => command.execute(&options),
        Command::Check(command) => command.execute(&options),
        Command::Ast(command) => command.execute(&options),
        Command::Clauses(command) => command.execute(&options),
        Command::Profile(command) => command.execute(&options),
        Command::Trace(command) => command.execute(&options),
        Command::Debug(command) => command.execute(&options),
        Command::Dap(command) => command.execute(&options),
        Command::Compare(command) => command.execute(&options),
        Command::Explore(command) => command.execute(&options),
        Command::Portable(command) => command.execute(&options),
        Command::Property(command) => command.execute(&options),
        Command::Judge(command) => command.execute(&options),
        Command::Adapt(command) => command.execute(),
        Command::Probe(command) => command.execute(&options),
        Command::Conform(command) => command.execute(&options),
        Command::Generate(command) => command.execute(&options),
        Command::Fuzz(command) => command.execute(&options),
        Command::Shrink(command) => command.execute(&options),
        Command::Report(command) => command.execute(),
        Command::Completions(command) => command.execute(),
        Command::Man(command) => command.execute(),
    };
    let exit: Exit = outcome.unwrap_or_else(|failure| failure.report(options.reporter()));
    exit.into()
}
