//! Ctrl-C, for the commands that have something to do about it.

use std::ffi::c_int;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// From now on these signals only set the flag.
pub fn catch(signals: &[c_int]) -> Arc<AtomicBool> {
    let interrupted = Arc::new(AtomicBool::new(false));
    for signal in signals {
        // Without a handler the signal ends the process as usual, which is no reason not to start.
        flag::register(*signal, interrupted.clone()).ok();
    }
    interrupted
}
