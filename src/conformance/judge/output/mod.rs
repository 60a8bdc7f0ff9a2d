//! The observed output, and the ways in which it can be read as the items of a run.

mod item;
mod layout;
mod numerals;
mod page;
mod reading;

pub(super) use item::{Item, Prompt, Wanted};
pub(crate) use page::Page;
pub(super) use page::Spot;
pub(super) use reading::{Matcher, Reading, Strictness};
