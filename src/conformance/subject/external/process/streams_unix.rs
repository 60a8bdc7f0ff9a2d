//! Our ends of a command's three streams, on Unix.
//!
//! They are pipes or terminals, which it may open again by name and lose nothing. One thread serves
//! all three, so whatever the command wrote before it began to wait is there to be read.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::fs::MetadataExt;
use std::os::unix::process::CommandExt;
use std::process::Command;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::termios::{self, InputModes, LocalModes, OptionalActions, OutputModes};

use super::activity::StreamId;
use super::family::Family;

pub(super) struct Streams {
    /// Its output and its messages so far.
    pub written: [Vec<u8>; 2],
    /// Each is `None` once it is closed.
    sources: [Option<File>; 2],
    keyboard: Option<File>,
    keyboard_id: StreamId,
    unsent: VecDeque<u8>,
    is_terminal: bool,
    is_all_typed: bool,
}

fn file(stream: impl Into<OwnedFd>) -> File {
    File::from(stream.into())
}

fn id_of(stream: impl AsFd) -> io::Result<StreamId> {
    let about = file(stream.as_fd().try_clone_to_owned()?).metadata()?;
    Ok((about.dev(), about.ino()))
}

/// The command, the id of its standard input, and our ends of the three streams.
type Started = (Family, StreamId, [File; 3]);

fn on_pipes(mut command: Command) -> io::Result<Started> {
    let ((its_input, input), (output, its_output), (messages, its_messages)) =
        (io::pipe()?, io::pipe()?, io::pipe()?);
    let id = id_of(&its_input)?;
    command.stdin(its_input).stdout(its_output).stderr(its_messages).process_group(0);
    let family = Family::start(command, |mut command| command.spawn())?;
    Ok((family, id, [file(input), file(output), file(messages)]))
}

/// Standard error gets a terminal of its own. Neither echoes, and neither changes a line end.
fn on_terminals(command: Command) -> io::Result<Started> {
    let open = || {
        let (ours, theirs) = pty_process::blocking::open().map_err(io::Error::other)?;
        ours.resize(pty_process::Size::new(24, 80)).map_err(io::Error::other)?;
        let mut modes = termios::tcgetattr(&theirs)?;
        modes.local_modes -= LocalModes::ECHO | LocalModes::ISIG;
        modes.input_modes -= InputModes::IXON;
        modes.output_modes -= OutputModes::OPOST;
        termios::tcsetattr(&theirs, OptionalActions::Now, &modes)?;
        io::Result::Ok((file(ours), theirs))
    };
    let ((output, terminal), (messages, second)) = (open()?, open()?);
    let id = id_of(&terminal)?;
    let family = Family::start(command, |command| {
        let command = pty_process::blocking::Command::from(command);
        command
            .stderr(second.as_fd().try_clone_to_owned()?)
            .spawn(terminal)
            .map_err(io::Error::other)
    })?;
    Ok((family, id, [output.try_clone()?, output, messages]))
}

fn may_try_again(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted)
}

impl Streams {
    pub fn open(command: Command, is_terminal: bool) -> io::Result<(Family, Self)> {
        let (family, keyboard_id, ends) =
            if is_terminal { on_terminals(command) } else { on_pipes(command) }?;
        ends.iter().try_for_each(|end| rustix::io::ioctl_fionbio(end, true))?;
        let [keyboard, output, messages] = ends.map(Some);
        let (written, unsent, is_all_typed) = Default::default();
        let sources = [output, messages];
        Ok((
            family,
            Self { written, sources, keyboard, keyboard_id, unsent, is_terminal, is_all_typed },
        ))
    }

    pub fn keyboard_id(&self) -> StreamId {
        self.keyboard_id
    }

    /// Whether more can be written to us.
    pub fn are_open(&self) -> bool {
        self.sources.iter().any(Option::is_some)
    }

    pub fn is_sending(&self) -> bool {
        self.keyboard.is_some() && !self.unsent.is_empty()
    }

    pub fn send(&mut self, bytes: &[u8]) {
        self.unsent.extend(bytes);
        self.write();
    }

    pub fn end_input(&mut self) {
        self.is_all_typed = true;
        // At a terminal, each Ctrl-D ends the input for one read.
        self.send(if self.is_terminal { b"\x04\x04\x04\x04" } else { b"" });
    }

    fn write(&mut self) {
        if let Some(keyboard) = self.keyboard.as_mut().filter(|_| !self.unsent.is_empty()) {
            match keyboard.write(self.unsent.make_contiguous()) {
                Ok(length) => drop(self.unsent.drain(..length)),
                Err(error) if may_try_again(&error) => {}
                Err(_) => self.keyboard = None,
            }
        }
        if self.is_all_typed && self.unsent.is_empty() {
            self.keyboard = None;
        }
    }

    /// Waits no longer than this for a stream to be ready, and then reads and writes what it can.
    pub fn exchange(&mut self, pause: Duration) -> io::Result<()> {
        let sources = self.sources.iter().flatten().map(|it| PollFd::new(it, PollFlags::IN));
        let keyboard = self.keyboard.iter().filter(|_| self.is_sending());
        let mut all: Vec<_> =
            sources.chain(keyboard.map(|it| PollFd::new(it, PollFlags::OUT))).collect();
        match poll(&mut all, Some(&Timespec::try_from(pause).map_err(io::Error::other)?)) {
            Ok(0) | Err(rustix::io::Errno::INTR) => return Ok(()),
            ready => ready?,
        };
        self.write();
        let mut buffer = [0; 1 << 14];
        for (source, written) in self.sources.iter_mut().zip(&mut self.written) {
            match source.as_mut().map(|stream| stream.read(&mut buffer)) {
                Some(Ok(length @ 1..)) => written.extend(&buffer[..length]),
                Some(Err(error)) if may_try_again(&error) => {}
                _ => *source = None,
            }
        }
        Ok(())
    }
}
