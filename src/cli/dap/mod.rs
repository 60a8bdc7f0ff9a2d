//! `dap`: the debugger, served by the Debug Adapter Protocol.
//!
//! One thread reads requests. Each interrupts the running program, is served, and lets it go on.

mod arguments;
mod breakpoints;
mod inspect;
mod launched;
mod paths;
mod server;
mod wire;

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, TryRecvError};

use clap::Args;

use super::exit::{Exit, Outcome};
use super::options::Options;
use server::{Activity, Server};
use wire::{Client, Request};

/// How many requests may wait to be served.
const WAITING: usize = 16;
static INTERRUPT: AtomicBool = AtomicBool::new(false);

/// Serve the Debug Adapter Protocol on standard input and output, for an editor to step through a program
#[derive(Debug, Args)]
#[command(
    after_help = "An editor starts this command. Its `launch` request takes `program`, and optionally
`dialect`, `profile`, `lenient`, `input`, `seed` and `stopOnEntry`."
)]
pub struct Dap {}

impl Dap {
    pub fn execute(&self, options: &Options) -> Outcome {
        let (sender, requests) = mpsc::sync_channel(WAITING);
        std::thread::spawn(move || {
            // A stream that cannot be read is over, like one that has ended.
            wire::read(io::stdin().lock(), |request| {
                let is_heard = sender.send(request).is_ok();
                INTERRUPT.store(true, Ordering::SeqCst);
                is_heard
            })
            .unwrap_or_default();
            drop(sender);
            INTERRUPT.store(true, Ordering::SeqCst);
        });
        let mut server = Server::new(Client::new(io::stdout()), options, &INTERRUPT);
        while server.activity != Activity::Disconnected && !server.client.is_gone {
            INTERRUPT.store(false, Ordering::SeqCst);
            let received = match server.activity {
                Activity::Moving(goal) => match requests.try_recv() {
                    Err(TryRecvError::Empty) => {
                        server.move_on(goal);
                        continue;
                    }
                    received => received.ok(),
                },
                _ => requests.recv().ok(),
            };
            match received {
                Some(Ok(request)) => server.serve(&request),
                Some(Err(cause)) => server.client.respond(&Request::default(), Err(cause)),
                None => break,
            }
        }
        Ok(Exit::Success)
    }
}
