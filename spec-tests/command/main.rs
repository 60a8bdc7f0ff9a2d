//! The command line, as scripts and people use it.

mod adapt;
mod against;
mod baselines;
mod catalogue;
#[path = "../support/command.rs"]
mod command;
mod conform;
mod conversation;
mod debug;
mod diagnoses;
mod explore;
mod export;
mod failed;
mod files;
mod fuzz;
#[path = "../support/imitations.rs"]
mod imitations;
mod limits;
#[cfg(unix)]
mod manual;
mod misbehaviour;
mod nothing_lost;
mod portable;
mod property;
mod report;
mod run;
mod skipping;
mod steadiness;
mod stored;
#[path = "../support/mod.rs"]
mod support;
mod trace;
