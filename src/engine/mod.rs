//! The same runs as `interpreter/` gives, compiled for speed.
//!
//! A program becomes operations on numbered registers. A *burst* enters that code from a state, and
//! leaves it with the state that stepping would have reached. The code knows only the ordinary
//! case. At an exception, a request or anything rare, the burst ends just before it and `step`
//! carries it out, so no rule about exceptions is here.

mod advance;
mod arithmetic;
mod builder;
mod burst;
mod code;
mod digits;
mod execute;
mod expressions;
mod print;
mod registers;
mod skip;
mod statements;
mod strings;
#[cfg(test)]
mod tests;

pub use advance::{Progress, Run, advance};
pub(crate) use burst::{Engine, Wishes};
#[cfg(feature = "cli")]
pub(crate) use skip::Skipped;
pub(crate) use skip::Skipper;
