//! Number models, and the reading and writing of numerals.
//!
//! Every model keeps its values in an `f64`, which is never NaN or infinite. A decimal value is
//! the `f64` nearest to it.

mod decimal;
mod model;
mod numeral;
mod printed;
mod random;

pub(crate) use model::{Model, OutOfRange, Rounded};
pub(crate) use numeral::Numeral;
pub(crate) use printed::{Form, Style, plain};
pub(crate) use random::Seed;
