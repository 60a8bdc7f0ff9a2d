//! What a command is doing, as far as the system tells.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
// Only Linux says what a process is waiting for.
#[cfg_attr(not(target_os = "linux"), allow(dead_code))]
pub(in super::super) enum Activity {
    /// Some part of it is running.
    Computing,
    /// It is reading its standard input, and nothing else can wake it.
    Reading,
    /// It is waiting for something, which may be its standard input.
    Listening,
    /// It is waiting, and not for its standard input.
    Asleep,
}

/// One look at a command and all that it has started.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Look {
    pub activity: Activity,
    /// A count that changes whenever any part of it runs.
    pub progress: u64,
}

/// A process that is alive.
pub(super) struct Listed {
    pub id: u32,
    pub parent: u32,
}

/// The device and the inode of a stream.
pub(super) type StreamId = (u64, u64);
