//! The program's terminal: all that the run has shown and been told, up to the present position.

use std::ops::Range;

use vdl_basic::trace::Host;
use vdl_basic::{Diagnostic, Environment};

use crate::work::Work;

/// The work that is done in answer to one request, so that the page can stop an endless loop. A step
/// counts 1, and so do this many steps that are skipped.
const SLICE: u64 = 100_000;
const SKIPPED_AS_ONE: u64 = 64;
/// A run goes no further once it has printed so many bytes, or raised so many exceptions.
const MOST_OUTPUT: usize = 2_000_000;
const MOST_EXCEPTIONS: usize = 10_000;

/// Some text of the screen, and the positions between which it came.
pub struct Piece {
    pub text: Range<usize>,
    pub steps: Range<u64>,
    is_typed: bool,
}

#[derive(Default)]
pub struct Terminal {
    /// The output, with the replies as they were typed.
    pub screen: String,
    pieces: Vec<Piece>,
    /// Each of these has the position after its step.
    pub exceptions: Vec<(u64, Diagnostic)>,
    replies_taken: Vec<u64>,
    seeds_taken: Vec<u64>,

    replies: Vec<String>,
    seed: u64,
    /// Whether the program itself copies each reply to the output.
    echoes: bool,
    /// How many of the replies the run has ever come to. Those are asked for again.
    replies_seen: usize,
    /// Whether the next reply is taken without asking, though it has been seen.
    is_confirmed: bool,
    is_replaying: bool,
    pub position: u64,
    work_done: u64,
}

impl Terminal {
    pub fn new(work: &Work, echoes: bool) -> Self {
        Self { replies: work.replies.clone(), seed: work.seed.into(), echoes, ..Self::default() }
    }

    /// Readies it for a movement. One that replays takes each old reply without asking.
    pub fn begin_slice(&mut self, is_replaying: bool) {
        (self.work_done, self.is_replaying) = (0, is_replaying);
    }

    /// The reply that the next INPUT had, or is to have.
    pub fn offered(&self) -> Option<&String> {
        self.replies.get(self.replies_taken.len())
    }

    /// Has the next INPUT take this. If that is a new reply, the later ones no longer hold.
    pub fn type_in(&mut self, reply: String) -> &[String] {
        if self.offered() != Some(&reply) {
            self.replies.truncate(self.replies_taken.len());
            self.replies_seen = self.replies.len();
            self.replies.push(reply);
        }
        self.is_confirmed = true;
        &self.replies
    }

    /// Why the page will not take the run further, if it will not.
    pub fn limit(&self) -> Option<String> {
        if self.screen.len() > MOST_OUTPUT {
            Some(format!("The run has printed over {MOST_OUTPUT} characters"))
        } else {
            let is_over = self.exceptions.len() > MOST_EXCEPTIONS;
            is_over.then(|| format!("The run has raised over {MOST_EXCEPTIONS} exceptions"))
        }
    }

    /// Forgets what came after a position. If that is inside a piece it forgets the whole piece, so
    /// it gives the position that it is then at.
    pub fn cut_back(&mut self, to: u64) -> u64 {
        let kept = self.pieces.partition_point(|piece| piece.steps.end <= to);
        self.position = self.pieces.get(kept).map_or(to, |piece| piece.steps.start.min(to));
        self.pieces.truncate(kept);
        self.screen.truncate(self.pieces.last().map_or(0, |piece| piece.text.end));
        self.exceptions.retain(|(after, _)| *after <= to);
        self.replies_taken.retain(|after| *after <= to);
        self.seeds_taken.retain(|after| *after <= to);
        self.is_confirmed = false;
        self.position
    }

    /// The piece that holds this byte of the screen.
    pub fn piece_at(&self, byte: usize) -> Option<&Piece> {
        self.pieces.get(self.pieces.partition_point(|piece| piece.text.end <= byte))
    }

    /// How many bytes have been typed since a position.
    pub fn typed_since(&self, position: u64) -> usize {
        let later = self.pieces.iter().rev().take_while(|piece| piece.steps.end > position);
        later.filter(|piece| piece.is_typed).map(|piece| piece.text.len()).sum()
    }

    pub fn output(&self) -> String {
        let printed = self.pieces.iter().filter(|piece| !piece.is_typed);
        printed.map(|piece| &self.screen[piece.text.clone()]).collect()
    }

    fn show(&mut self, text: &str, until: u64, is_typed: bool) {
        let start = self.screen.len();
        self.screen += text;
        self.pieces.push(Piece {
            text: start..self.screen.len(),
            steps: self.position..until,
            is_typed,
        });
    }
}

impl Environment for Terminal {
    fn reply(&mut self) -> Option<String> {
        let reply = self.offered()?.clone();
        self.replies_taken.push(self.position + 1);
        self.replies_seen = self.replies_seen.max(self.replies_taken.len());
        self.is_confirmed = false;
        if !self.echoes {
            self.show(&format!("{reply}\n"), self.position + 1, true);
        }
        Some(reply)
    }

    fn seed(&mut self) -> u64 {
        self.seeds_taken.push(self.position + 1);
        self.seed + self.seeds_taken.len() as u64 - 1
    }
}

impl Host for Terminal {
    fn printed(&mut self, output: &str, position: u64) {
        if !output.is_empty() {
            self.show(output, position, false);
        }
        self.work_done += (position - self.position).div_ceil(SKIPPED_AS_ONE);
        self.position = position;
    }

    fn raised(&mut self, exception: &Diagnostic, position: u64) {
        self.exceptions.push((position, exception.clone()));
    }

    fn can_reply(&self) -> bool {
        let is_unseen = self.replies_taken.len() >= self.replies_seen;
        self.offered().is_some() && (is_unseen || self.is_confirmed || self.is_replaying)
    }

    fn wants_pause(&self) -> bool {
        self.work_done >= SLICE || self.limit().is_some()
    }
}
