//! The violations that are already known, so that a CI fails only when something changes.

mod changes;
mod comments;
mod compare;
mod known;
mod update;

pub(crate) use changes::Changes;
pub(crate) use known::{Baseline, Names};
