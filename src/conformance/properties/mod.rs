//! A user's claims about BASIC: a program with holes, and what must hold however they are filled.
//!
//! A [`Property`] is read from a file (`file.rs`). Its holes get values (`hole.rs`, `draw.rs`), which
//! make an instance (`instance.rs`). Each claim of the instance is held against the definition's own
//! run, then against every allowed run (`claim.rs`), and perhaps against an implementation (`subject.rs`).

mod check;
mod claim;
mod draw;
mod file;
mod hole;
mod instance;
mod result;
mod statements;
mod subject;
mod template;

pub use check::PropertyCheck;
pub use file::Property;
pub use result::{Counterexample, OpenChoice, Standing, Tested};
pub use subject::NotTested;
