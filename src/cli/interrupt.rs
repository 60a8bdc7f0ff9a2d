//! Ctrl-C, for the commands that have something to do about it.

use std::ffi::c_int;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use signal_hook::consts::{SIGINT, TERM_SIGNALS};
use signal_hook::flag;

pub const CTRL_C: &[c_int] = &[SIGINT];

/// The signals that ask a process to end. A hang-up is one, unless it is ignored, as under `nohup`.
pub fn any_request_to_end() -> Vec<c_int> {
    #[cfg(unix)]
    let hang_up = Some(signal_hook::consts::SIGHUP).filter(|signal| !is_ignored(*signal));
    #[cfg(not(unix))]
    let hang_up = None;
    TERM_SIGNALS.iter().copied().chain(hang_up).collect()
}

/// Only Linux tells.
#[cfg(all(unix, not(target_os = "linux")))]
fn is_ignored(_: c_int) -> bool {
    false
}

#[cfg(target_os = "linux")]
fn is_ignored(signal: c_int) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status
        .lines()
        .find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    ignored.is_some_and(|bits| bits >> (signal - 1) & 1 == 1)
}

/// From now on these signals only set the flag.
pub fn catch(signals: &[c_int]) -> Arc<AtomicBool> {
    let interrupted = Arc::new(AtomicBool::new(false));
    for signal in signals {
        // Without a handler the signal ends the process as usual, which is no reason not to start.
        flag::register(*signal, interrupted.clone()).ok();
    }
    interrupted
}

/// A flag that is set at Ctrl-C or when the time is up, and one that is set only at Ctrl-C.
pub fn at_ctrl_c_or_after(time: Duration) -> (Arc<AtomicBool>, Arc<AtomicBool>) {
    let (stop, pressed) = (catch(CTRL_C), catch(CTRL_C));
    stop.fetch_or(time.is_zero(), Ordering::Relaxed);
    let timed = stop.clone();
    // If a thread cannot be had, the work has only its own limits.
    drop(std::thread::Builder::new().spawn(move || {
        std::thread::sleep(time);
        timed.store(true, Ordering::Relaxed);
    }));
    (stop, pressed)
}
