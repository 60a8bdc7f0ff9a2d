//! Ctrl-C, for the commands that have something to do about it.

use std::ffi::c_int;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use signal_hook::consts::{SIGINT, TERM_SIGNALS};
use signal_hook::flag;

pub const CTRL_C: &[c_int] = &[SIGINT];
pub const ANY_REQUEST_TO_END: &[c_int] = TERM_SIGNALS;

/// From now on these signals only set the flag.
pub fn catch(signals: &[c_int]) -> Arc<AtomicBool> {
    let interrupted = Arc::new(AtomicBool::new(false));
    for signal in signals {
        // Without a handler the signal ends the process as usual, which is no reason not to start.
        flag::register(*signal, interrupted.clone()).ok();
    }
    interrupted
}
