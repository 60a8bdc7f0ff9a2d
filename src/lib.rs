//! An executable definition of BASIC.
//!
//! A [`Program`] is loaded in one of four [`Dialect`]s. A [`State`] is one moment of its run, and
//! [`step`] is a pure function from a state to the next. Every [`Step`] and every [`Diagnostic`]
//! names the [`Requirement`] that it applies.
//!
//! ```
//! use vdl_basic::{Dialect, Program, Requirement, State, Value, step};
//!
//! let text = "10 LET A=2+3\n20 INPUT B\n30 PRINT A*B\n40 END\n";
//! let program = Program::load(text, Dialect::Ecma55)?;
//!
//! // Step until something is stored.
//! let start = State::new(&program);
//! let mut state = start.clone();
//! while let (next, Some(record)) = step(state.clone()) {
//!     state = next;
//!     if record.requirement() == Requirement::Store {
//!         break;
//!     }
//! }
//! assert_eq!(state.variable("A"), Some(Value::Number(5.0)));
//!
//! // An old state never changes, and one state can have several futures.
//! assert_eq!(start.variable("A"), None);
//! assert_eq!(state.clone().run(&["2"]).output, "?  10 \n");
//! assert_eq!(state.run(&["-1"]).output, "? -5 \n");
//! # Ok::<(), vdl_basic::Rejection>(())
//! ```

// The parser that pest derives names this crate.
extern crate alloc;

mod analyser;
mod engine;
mod interpreter;
mod machine;
mod number;
mod standard;
mod syntax;
mod translator;

pub mod conformance;
pub mod trace;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

pub use analyser::Language;
pub use engine::{Progress, Run, advance};
pub use interpreter::{Environment, Script, observe, step, successors};
pub use machine::{
    ArrayBounds, Change, ControlNode, Ending, OpenLoop, Request, State, Status, Step, Value,
};
pub use standard::{
    Diagnostic, Dialect, EvaluationOrder, Force, Functions, InitialValues, Limit, Numbers, Profile,
    ProfileError, ProfileKey, Requirement, Requirements, Rounding, Severity, Shortfall, Ties,
    Unknown, UnknownDialect,
};
pub use syntax::Program;
pub use translator::{Advice, Rejection};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct ReadmeExamples;

#[cfg(all(doctest, feature = "proptest"))]
#[doc = include_str!("../docs/walk-throughs/property.md")]
struct WalkThroughExamples;
