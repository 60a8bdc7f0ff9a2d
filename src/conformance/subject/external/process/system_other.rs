//! What systems other than Linux tell of processes. They do not say what one is waiting for.

use sysinfo::{Pid, ProcessRefreshKind, ProcessStatus, ProcessesToUpdate, System, UpdateKind};

use super::activity::{Activity, Listed, Look, StreamId};

#[cfg(unix)]
pub(super) const IS_QUICK_TO_LIST: bool = false;

fn system(which: ProcessesToUpdate<'_>, what: ProcessRefreshKind) -> System {
    let mut system = System::new();
    system.refresh_processes_specifics(which, true, what);
    system
}

/// The processes that are alive, or at least this one and those that are younger.
pub(super) fn processes_since(first: u32) -> Vec<Listed> {
    let system = system(ProcessesToUpdate::All, ProcessRefreshKind::nothing());
    let ours =
        system.process(Pid::from_u32(first)).or(system.process(Pid::from_u32(std::process::id())));
    let since = ours.map_or(0, sysinfo::Process::start_time);
    let alive = system.processes().values().filter(|it| it.status() != ProcessStatus::Zombie);
    alive
        .filter(|it| it.start_time() >= since)
        .map(|it| Listed { id: it.pid().as_u32(), parent: it.parent().map_or(0, Pid::as_u32) })
        .collect()
}

/// Whether a process was started with this `NAME=value`.
pub(super) fn has_variable(id: u32, variable: &str) -> bool {
    let (id, what) =
        (Pid::from_u32(id), ProcessRefreshKind::nothing().with_environ(UpdateKind::Always));
    let system = system(ProcessesToUpdate::Some(&[id]), what);
    system.process(id).is_some_and(|it| it.environ().iter().any(|each| each == variable))
}

pub(super) struct Watch {
    /// The processor time at the last look.
    last: Option<u64>,
}

impl Watch {
    pub fn new(_keyboard: StreamId) -> Self {
        Self { last: None }
    }

    pub fn look(&mut self, members: &[u32]) -> Look {
        let ids: Vec<Pid> = members.iter().copied().map(Pid::from_u32).collect();
        let system =
            system(ProcessesToUpdate::Some(&ids), ProcessRefreshKind::nothing().with_cpu());
        let progress = system.processes().values().map(|it| it.accumulated_cpu_time()).sum();
        let has_rested = self.last.replace(progress) == Some(progress);
        Look {
            activity: if has_rested { Activity::Listening } else { Activity::Computing },
            progress,
        }
    }
}
