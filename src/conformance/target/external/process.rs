//! Running a command that is not trusted to end, to be brief, or to clean up after itself.
//!
//! Its output goes to files rather than pipes, so that nothing it leaves behind can block us.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::conformance::judge::Trouble;

pub(super) struct Bounds<'a> {
    pub time: Duration,
    /// The most bytes of output and messages together.
    pub output: u64,
    pub interrupt: &'a AtomicBool,
}

pub(super) struct Finished {
    pub output: Vec<u8>,
    pub messages: Vec<u8>,
    pub succeeded: bool,
    pub trouble: Option<Trouble>,
}

/// Ends the process and its whole group when it goes out of scope, however that comes about.
struct Group(Child);

impl Drop for Group {
    fn drop(&mut self) {
        // Failure here means that there was nothing left to end.
        #[cfg(unix)]
        rustix::process::kill_process_group(
            rustix::process::Pid::from_child(&self.0),
            rustix::process::Signal::KILL,
        )
        .ok();
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

/// Runs a command on this input. `scratch` is a folder for the streams, which it does not see.
pub(super) fn run(
    mut command: Command,
    input: &str,
    scratch: &Path,
    bounds: &Bounds<'_>,
) -> io::Result<Finished> {
    let [input_path, output_path, messages_path] =
        ["input", "output", "messages"].map(|name| scratch.join(name));
    std::fs::write(&input_path, input)?;
    let appending = |path: &Path| {
        File::create(path).and_then(|_| File::options().read(true).append(true).open(path))
    };
    let (output, messages) = (appending(&output_path)?, appending(&messages_path)?);
    let (kept_output, kept_messages) = (File::open(&output_path)?, File::open(&messages_path)?);
    command.stdin(File::open(&input_path)?).stdout(output).stderr(messages);
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let program = command.get_program().to_string_lossy().into_owned();
    let cannot_start =
        |error: io::Error| io::Error::new(error.kind(), format!("cannot start {program}: {error}"));
    let mut group = Group(command.spawn().map_err(cannot_start)?);

    let started = Instant::now();
    let (status, trouble) = loop {
        let status = group.0.try_wait()?;
        if bounds.interrupt.load(Ordering::Relaxed) {
            return Err(io::ErrorKind::Interrupted.into());
        } else if kept_output.metadata()?.len() + kept_messages.metadata()?.len() > bounds.output {
            break (None, Some(Trouble::Flood));
        } else if let Some(status) = status {
            break (Some(status), signal(status).map(Trouble::Crash));
        } else if started.elapsed() > bounds.time {
            break (None, Some(Trouble::Hang));
        }
        // Most runs take a millisecond or two, so the first looks come soon.
        std::thread::sleep(
            (started.elapsed() / 8).clamp(Duration::from_micros(150), Duration::from_millis(10)),
        );
    };
    drop(group);
    let read = |file: File| {
        let mut bytes = Vec::new();
        file.take(bounds.output).read_to_end(&mut bytes).map(|_| bytes)
    };
    let succeeded = status.is_some_and(|status| status.success());
    Ok(Finished { output: read(kept_output)?, messages: read(kept_messages)?, succeeded, trouble })
}

#[cfg(unix)]
fn signal(status: ExitStatus) -> Option<i32> {
    std::os::unix::process::ExitStatusExt::signal(&status)
}

#[cfg(not(unix))]
fn signal(status: ExitStatus) -> Option<i32> {
    // On Windows an unhandled exception ends a process with a status that reads as negative.
    status.code().filter(|code| *code < 0)
}
