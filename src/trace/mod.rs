//! Watching [`step`](crate::step): recording a run, reading a recording, and moving about in time.

mod reader;
mod record;
mod recorder;
mod timeline;

#[cfg(feature = "cli")]
pub(crate) mod compare;
#[cfg(feature = "cli")]
pub(crate) mod debugger;
#[cfg(feature = "cli")]
pub(crate) mod page;
#[cfg(feature = "cli")]
pub(crate) mod question;
#[cfg(feature = "cli")]
pub(crate) mod text;

pub use reader::{Reader, TraceError};
pub use record::{Header, Level, Record};
pub use recorder::Recorder;
pub use timeline::Timeline;
