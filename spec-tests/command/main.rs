//! The command line, as scripts and people use it.

mod catalogue;
#[path = "../support/command.rs"]
mod command;
mod debug;
mod files;
mod limits;
mod run;
#[path = "../support/mod.rs"]
mod support;
mod trace;
