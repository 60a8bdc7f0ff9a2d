//! A command and all the processes that come of it, which are ended together.
//!
//! Windows has job objects for this. On Unix a process can leave its group and outlive its parent,
//! so each run also has a mark in its environment, which its descendants inherit.

use std::io;
use std::process::{Command, ExitStatus};
use std::sync::atomic::{AtomicU64, Ordering};

use super::activity::Listed;
use super::system;

const MARK: &str = "VDL_BASIC_RUN";

#[cfg(not(windows))]
type Child = std::process::Child;
#[cfg(windows)]
type Child = Box<dyn process_wrap::std::ChildWrapper>;

/// It is ended when it goes out of scope, however that comes about.
pub(super) struct Family {
    first: Child,
    /// The variable and its value, as the environment has them.
    mark: String,
    has_ended: bool,
}

impl Family {
    /// On Unix, `spawn` has to give the command a process group of its own.
    pub fn start(
        mut command: Command,
        spawn: impl FnOnce(Command) -> io::Result<Child>,
    ) -> io::Result<Self> {
        static RUNS: AtomicU64 = AtomicU64::new(0);
        let run = format!("{}.{}", std::process::id(), RUNS.fetch_add(1, Ordering::Relaxed));
        command.env(MARK, &run);
        Ok(Self { first: spawn(command)?, mark: format!("{MARK}={run}"), has_ended: false })
    }

    pub fn exit_status(&mut self) -> io::Result<Option<ExitStatus>> {
        self.first.try_wait()
    }

    /// The ids of those that are alive.
    pub fn members(&self) -> Vec<u32> {
        let first = self.first.id();
        let (mut members, mut others): (Vec<Listed>, Vec<Listed>) =
            system::processes_since(first).into_iter().partition(|it| it.id == first);
        // Our other children are other runs.
        others.retain(|it| it.parent != std::process::id());
        loop {
            let is_child = |it: &Listed| members.iter().any(|member| member.id == it.parent);
            match others.iter().position(is_child) {
                Some(child) => members.push(others.swap_remove(child)),
                None => match others.pop() {
                    Some(orphan) if system::has_variable(orphan.id, &self.mark) => {
                        members.push(orphan);
                    }
                    Some(_) => {}
                    None => return members.iter().map(|member| member.id).collect(),
                },
            }
        }
    }

    /// Ends them all. `is_any_left` says that there is a sign of one that is still alive.
    pub fn end(&mut self, is_any_left: bool) {
        if std::mem::replace(&mut self.has_ended, true) {
            return;
        }
        // Failure here means that there was nothing left to end.
        self.end_others(is_any_left).ok();
        self.first.kill().ok();
        self.first.wait().ok();
    }

    #[cfg(unix)]
    fn end_others(&self, is_any_left: bool) -> io::Result<()> {
        use rustix::process::{Pid, Signal, kill_process, kill_process_group};

        /// One may start another while they are being ended.
        const MOST_ROUNDS: usize = 8;
        let mut ended = Vec::new();
        for _ in 0..if is_any_left || system::IS_QUICK_TO_LIST { MOST_ROUNDS } else { 0 } {
            let new: Vec<u32> =
                self.members().into_iter().filter(|id| !ended.contains(id)).collect();
            if new.is_empty() {
                break;
            }
            for id in new.iter().filter_map(|id| Pid::from_raw(i32::try_from(*id).ok()?)) {
                kill_process(id, Signal::KILL).ok();
            }
            ended.extend(new);
        }
        Ok(kill_process_group(Pid::from_child(&self.first), Signal::KILL)?)
    }

    #[cfg(not(unix))]
    fn end_others(&mut self, _: bool) -> io::Result<()> {
        self.first.start_kill()
    }
}

impl Drop for Family {
    fn drop(&mut self) {
        self.end(true);
    }
}
