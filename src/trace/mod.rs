//! Watching [`step`](crate::step): recording a run, reading a recording, moving about in time, and
//! trying every order of evaluation.

pub(crate) mod compare;
pub(crate) mod debugger;
mod dialects;
mod explore;
pub(crate) mod orders;
mod reader;
mod reads;
mod record;
mod recorder;
mod timeline;
mod xi;

#[cfg(feature = "cli")]
pub(crate) mod page;
#[cfg(feature = "cli")]
mod page_xi;
#[cfg(feature = "cli")]
pub(crate) mod text;

pub use compare::{Account, Aspect, Difference, first_difference};
pub use debugger::{Debugger, Event, Host, Recap, Source, Sources, Stop};
pub use dialects::{Disagreement, Matter, Version, disagreements};
pub use explore::{Departure, Exploration, Explorer, Outcome, Partial};
pub use reader::{Reader, TraceError};
pub use record::{Header, Level, Record};
pub use recorder::Recorder;
pub use timeline::Timeline;
pub use xi::{Component, xi};
