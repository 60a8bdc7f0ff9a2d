//! What Linux tells of processes.

use std::fs;
use std::os::unix::fs::{FileTypeExt, MetadataExt};

use procfs::process::{Process, Syscall, Task};
use procfs::{Current, LoadAverage};

use super::activity::{Activity, Listed, Look, StreamId};

pub(super) const IS_QUICK_TO_LIST: bool = true;

fn process(id: u32) -> Option<Process> {
    Process::new(i32::try_from(id).ok()?).ok()
}

/// The processes that are alive, or at least this one and those that are younger.
pub(super) fn processes_since(first: u32) -> Vec<Listed> {
    let Ok(entries) = fs::read_dir("/proc") else { return Vec::new() };
    let ids: Vec<u32> =
        entries.filter_map(|entry| entry.ok()?.file_name().to_str()?.parse().ok()).collect();
    // Ids go up, until they start again from the bottom.
    let latest = LoadAverage::current().map_or(0, |it| it.latest_pid);
    let listed = |id: u32| {
        let stat = process(id)?.stat().ok().filter(|it| it.state != 'Z' || it.num_threads > 1)?;
        Some(Listed { id, parent: u32::try_from(stat.ppid).ok()? })
    };
    ids.into_iter()
        .filter(|id| latest < first || (first..=latest).contains(id))
        .filter_map(listed)
        .collect()
}

/// Whether a process was started with this `NAME=value`.
pub(super) fn has_variable(id: u32, variable: &str) -> bool {
    fs::read(format!("/proc/{id}/environ"))
        .is_ok_and(|all| all.split(|byte| *byte == 0).any(|each| each == variable.as_bytes()))
}

/// What one thread is doing.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Doing {
    Running,
    ReadingInput,
    Polling,
    WaitingForTime,
    /// It waits for a child, a lock or a pipe, so that only another thread can wake it.
    WaitingForOthers,
}

pub(super) struct Watch {
    keyboard: StreamId,
}

impl Watch {
    pub fn new(keyboard: StreamId) -> Self {
        Self { keyboard }
    }

    pub fn look(&mut self, members: &[u32]) -> Look {
        let (mut all, mut progress) = (Vec::new(), 0);
        let threads = members.iter().filter_map(|id| process(*id)?.tasks().ok()).flatten();
        for thread in threads {
            let Some((status, thread)) = thread.ok().and_then(|it| Some((it.status().ok()?, it)))
            else {
                // It has ended this moment.
                all.push(Doing::Running);
                continue;
            };
            progress +=
                status.voluntary_ctxt_switches.unwrap_or(0) + thread.tid.unsigned_abs() as u64;
            all.push(match status.state.chars().next() {
                Some('S') => self.blocked_in(&thread),
                Some('R' | 'D') => Doing::Running,
                _ => Doing::WaitingForOthers,
            });
        }
        let any = |doing| all.contains(&doing);
        let activity = match (any(Doing::ReadingInput), any(Doing::WaitingForTime)) {
            _ if any(Doing::Running) || all.is_empty() => Activity::Computing,
            _ if any(Doing::Polling) => Activity::Listening,
            (true, true) => Activity::Listening,
            (true, false) => Activity::Reading,
            (false, _) => Activity::Asleep,
        };
        Look { activity, progress }
    }

    fn blocked_in(&self, thread: &Task) -> Doing {
        let (call, arguments) = match thread.syscall() {
            Ok(Syscall::Blocked { syscall_number, argument_registers, .. }) => {
                (syscall_number as libc::c_long, argument_registers)
            }
            Ok(_) => return Doing::Running,
            Err(_) => return Doing::Polling,
        };
        match call {
            libc::SYS_read | libc::SYS_readv | libc::SYS_splice => {
                self.reading(thread, arguments[0])
            }
            libc::SYS_write | libc::SYS_writev => Doing::WaitingForOthers,
            libc::SYS_wait4 | libc::SYS_waitid | libc::SYS_rt_sigsuspend => Doing::WaitingForOthers,
            libc::SYS_futex if arguments[3] == 0 => Doing::WaitingForOthers,
            libc::SYS_futex | libc::SYS_nanosleep | libc::SYS_clock_nanosleep => {
                Doing::WaitingForTime
            }
            _ => Doing::Polling,
        }
    }

    fn reading(&self, thread: &Task, descriptor: u64) -> Doing {
        match fs::metadata(format!("/proc/{}/fd/{descriptor}", thread.pid)) {
            Ok(file) if (file.dev(), file.ino()) == self.keyboard => Doing::ReadingInput,
            Ok(file) if file.file_type().is_fifo() => Doing::WaitingForOthers,
            _ => Doing::Polling,
        }
    }
}
