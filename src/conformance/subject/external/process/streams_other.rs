//! Our ends of a command's three streams, on Windows.
//!
//! They are pipes. Each is served by a thread, which ends when its pipe is closed.

use std::io::{self, Read, Write};
use std::process::Command;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::time::Duration;

use process_wrap::std::{CommandWrap, JobObject};

use super::activity::StreamId;
use super::family::Family;

pub(super) struct Streams {
    /// Its output and its messages so far.
    pub written: [Vec<u8>; 2],
    /// Each is `None` once it is closed.
    sources: Option<Receiver<(usize, Vec<u8>)>>,
    keyboard: Option<Sender<Vec<u8>>>,
}

/// Sends on what comes from a stream, with its number, until it is closed or nobody listens.
fn listen(
    mut stream: io::PipeReader,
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

impl Streams {
    pub fn open(mut command: Command, is_terminal: bool) -> io::Result<(Family, Self)> {
        if is_terminal {
            return Err(io::Error::new(
                io::ErrorKind::Unsupported,
                "`terminal` needs a Unix system",
            ));
        }
        let ((its_input, mut input), (output, its_output), (messages, its_messages)) =
            (io::pipe()?, io::pipe()?, io::pipe()?);
        command.stdin(its_input).stdout(its_output).stderr(its_messages);
        let family = Family::start(command, |it| CommandWrap::from(it).wrap(JobObject).spawn())?;
        let ((keyboard, typed), (sender, sources)) =
            (mpsc::channel::<Vec<u8>>(), mpsc::sync_channel(16));
        std::thread::Builder::new()
            .spawn(move || typed.iter().try_for_each(|it| input.write_all(&it)))?;
        listen(output, 0, sender.clone())?;
        listen(messages, 1, sender)?;
        let (sources, keyboard) = (Some(sources), Some(keyboard));
        Ok((family, Self { written: Default::default(), sources, keyboard }))
    }

    pub fn keyboard_id(&self) -> StreamId {
        StreamId::default()
    }

    /// Whether more can be written to us.
    pub fn are_open(&self) -> bool {
        self.sources.is_some()
    }

    /// The thread that writes takes everything at once.
    pub fn is_sending(&self) -> bool {
        false
    }

    pub fn send(&mut self, bytes: &[u8]) {
        self.keyboard.take_if(|keyboard| keyboard.send(bytes.to_vec()).is_err());
    }

    pub fn end_input(&mut self) {
        self.keyboard = None;
    }

    /// Waits no longer than this for something to be written, and takes it.
    pub fn exchange(&mut self, pause: Duration) -> io::Result<()> {
        match self.sources.as_ref().map(|sources| sources.recv_timeout(pause)) {
            Some(Ok((number, bytes))) => self.written[number].extend(bytes),
            Some(Err(RecvTimeoutError::Timeout)) => {}
            _ => self.sources = None,
        }
        Ok(())
    }
}
