//! Running a command that is not trusted to end, to be brief, or to clean up after itself.
//!
//! Its streams are pipes or terminals, which it may open again by name and lose nothing. Each is
//! served by a thread that is left behind if some stray process keeps the stream open.

use std::io::{self, Read, Write};
use std::process::{Child, Command, ExitStatus};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::time::{Duration, Instant};

use crate::conformance::judge::Trouble;

/// How long a stream may stay open and silent once the command has been ended.
const LAST_WORDS: Duration = Duration::from_secs(1);

pub(super) struct Bounds<'a> {
    pub time: Duration,
    /// The most bytes of output and messages together.
    pub output: u64,
    pub interrupt: &'a AtomicBool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Finished {
    pub output: Vec<u8>,
    pub messages: Vec<u8>,
    pub succeeded: bool,
    pub trouble: Option<Trouble>,
    pub time: Duration,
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

/// A command that has been started, and our ends of its three streams.
struct Started {
    group: Group,
    input: Box<dyn Write + Send>,
    output: Box<dyn Read + Send>,
    messages: Box<dyn Read + Send>,
}

fn on_pipes(mut command: Command) -> io::Result<Started> {
    let ((its_input, input), (output, its_output), (messages, its_messages)) =
        (io::pipe()?, io::pipe()?, io::pipe()?);
    command.stdin(its_input).stdout(its_output).stderr(its_messages);
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let group = Group(command.spawn()?);
    Ok(Started {
        group,
        input: Box::new(input),
        output: Box::new(output),
        messages: Box::new(messages),
    })
}

/// Standard error gets a terminal of its own. Neither echoes, and neither changes a line end.
#[cfg(unix)]
fn on_terminals(command: Command) -> io::Result<Started> {
    use std::fs::File;
    use std::os::fd::{AsFd, OwnedFd};

    use rustix::termios::{self, InputModes, LocalModes, OptionalActions, OutputModes};

    let open = || {
        let (ours, theirs) = pty_process::blocking::open().map_err(io::Error::other)?;
        ours.resize(pty_process::Size::new(24, 80)).map_err(io::Error::other)?;
        let mut modes = termios::tcgetattr(&theirs)?;
        modes.local_modes -= LocalModes::ECHO | LocalModes::ISIG;
        modes.input_modes -= InputModes::IXON;
        modes.output_modes -= OutputModes::OPOST;
        termios::tcsetattr(&theirs, OptionalActions::Now, &modes)?;
        io::Result::Ok((File::from(OwnedFd::from(ours)), theirs))
    };
    let ((output, terminal), (messages, second)) = (open()?, open()?);
    let command =
        pty_process::blocking::Command::from(command).stderr(second.as_fd().try_clone_to_owned()?);
    let group = Group(command.spawn(terminal).map_err(io::Error::other)?);
    Ok(Started {
        group,
        input: Box::new(output.try_clone()?),
        output: Box::new(output),
        messages: Box::new(messages),
    })
}

#[cfg(not(unix))]
fn on_terminals(_: Command) -> io::Result<Started> {
    Err(io::Error::new(io::ErrorKind::Unsupported, "`terminal` needs a Unix system"))
}

/// Sends on what comes from a stream, with its number, until it is closed or nobody listens.
fn listen(
    mut stream: Box<dyn Read + Send>,
    number: usize,
    to: SyncSender<(usize, Vec<u8>)>,
) -> io::Result<()> {
    let forward = move || {
        let mut buffer = [0; 1 << 14];
        loop {
            match stream.read(&mut buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Ok(length @ 1..) if to.send((number, buffer[..length].to_vec())).is_ok() => {}
                _ => return,
            }
        }
    };
    std::thread::Builder::new().spawn(forward).map(drop)
}

/// Runs a command on this input, with terminals for its streams or else pipes.
pub(super) fn run(
    command: Command,
    input: &str,
    terminal: bool,
    bounds: &Bounds<'_>,
) -> io::Result<Finished> {
    let (program, started) = (command.get_program().to_string_lossy().into_owned(), Instant::now());
    let Started { mut group, input: mut keyboard, output, messages } =
        if terminal { on_terminals(command) } else { on_pipes(command) }.map_err(|error| {
            io::Error::new(error.kind(), format!("cannot start {program}: {error}"))
        })?;
    // At a terminal, each Ctrl-D ends the input for one read.
    let typed = [input, if terminal { "\x04\x04\x04\x04" } else { "" }].concat();
    if !typed.is_empty() {
        // The command need not read it all.
        std::thread::Builder::new().spawn(move || keyboard.write_all(typed.as_bytes()).ok())?;
    } else {
        drop(keyboard);
    }
    let (sender, written) = mpsc::sync_channel(16);
    listen(output, 0, sender.clone())?;
    listen(messages, 1, sender)?;

    let mut streams = [Vec::new(), Vec::new()];
    let is_flood =
        |streams: &[Vec<u8>; 2]| (streams[0].len() + streams[1].len()) as u64 > bounds.output;
    let status = loop {
        // Most runs take a millisecond or two, so the first looks come soon.
        let pause =
            (started.elapsed() / 8).clamp(Duration::from_micros(100), Duration::from_millis(10));
        match written.recv_timeout(pause) {
            Ok((number, bytes)) => streams[number].extend(bytes),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) if group.0.try_wait()?.is_none() => {
                std::thread::sleep(pause / 4)
            }
            Err(RecvTimeoutError::Disconnected) => {}
        }
        let status = group.0.try_wait()?;
        if bounds.interrupt.load(Ordering::Relaxed) {
            return Err(io::ErrorKind::Interrupted.into());
        } else if status.is_some() || is_flood(&streams) || started.elapsed() > bounds.time {
            break status;
        }
    };
    let time = started.elapsed();
    drop(group);
    let last = Instant::now() + LAST_WORDS;
    while !is_flood(&streams)
        && let Ok((number, bytes)) =
            written.recv_timeout(last.saturating_duration_since(Instant::now()))
    {
        streams[number].extend(bytes);
    }
    let trouble = match status {
        _ if is_flood(&streams) => Some(Trouble::Flood),
        Some(status) => signal(status).map(Trouble::Crash),
        None => Some(Trouble::Hang),
    };
    let [output, messages] = streams;
    Ok(Finished {
        output,
        messages,
        succeeded: status.is_some_and(|status| status.success()),
        trouble,
        time,
    })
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
