//! What the first screen asks: is the program sound, and what does a moment of its run look like?

mod arrays;
mod session;
mod terminal;
mod view;

use std::cell::RefCell;

use serde::Serialize;
use ts_rs::TS;
use vdl_basic::trace::Source;
use vdl_basic::{Advice, Dialect, Program};

use crate::protocol::requests;
use crate::words::{Message, Part};
use crate::work::Work;
use session::{Movement, Session};
use view::{Showing, View};

/// The most errors that are listed and marked.
const MOST_ERRORS: usize = 200;
/// A run is measured for no more steps than this.
const MOST_MEASURED: u64 = 50_000_000;

thread_local! {
    static SESSION: RefCell<Option<Session>> = const { RefCell::new(None) };
}

requests! {
    /// The text of a file, in whichever encoding it is.
    Decode { bytes: Vec<u8> } -> String = decode(&bytes)?;
    Start { work: Work } -> Started = start(&work);
    Move { movement: Movement, breakpoints: Vec<u32>, showing: Showing } -> View = with_session(|session| {
        let outcome = session.go(&movement, showing.level(), &breakpoints)?;
        Ok(View::new(session, &outcome, &showing))
    })?;
    /// Answers the INPUT that is waiting, and gives all the replies that the run now has.
    Reply { text: String } -> Vec<String> = with_session(|it| Ok(it.terminal.type_in(text).to_vec()))?;
    Why { position: u64 } -> Why = with_session(|session| why(session, position))?;
    /// All that the run has printed, as the command would have it.
    Output {} -> String = with_session(|session| Ok(session.terminal.output()))?;
    Measure { work: Work } -> Length = measure(&work)?;
}

fn with_session<T>(act: impl FnOnce(&mut Session) -> Result<T, String>) -> Result<T, String> {
    SESSION.with_borrow_mut(|session| act(session.as_mut().ok_or("no program is running")?))
}

fn decode(bytes: &[u8]) -> Result<String, String> {
    match Program::load(bytes, Dialect::default()) {
        Ok(program) => Ok(program.source().to_owned()),
        Err(rejection) if !rejection.text().is_empty() => Ok(rejection.text().to_owned()),
        Err(rejection) => Err(rejection.diagnostics().iter().map(|it| &*it.message).collect()),
    }
}

#[derive(Serialize, TS)]
struct Started {
    /// The program's errors and notes.
    messages: Part<Message>,
    /// Why there is no run, if there is none.
    failure: Option<String>,
    /// Whether a lenient reading would accept the program.
    needs_lenience: bool,
    /// The dialects that would, if that would not.
    dialects: Vec<&'static str>,
}

fn start(work: &Work) -> Started {
    SESSION.take();
    let loaded = work.load();
    let diagnostics = loaded.as_ref().map_or_else(|it| it.diagnostics(), |it| it.notes());
    let advice = loaded.as_ref().err().and_then(|it| it.advice());
    let state = match &loaded {
        Ok(program) => work.start_of(program),
        Err(_) => Err(format!("{} rejects the program.", work.dialect.document())),
    };
    Started {
        messages: Part::first(MOST_ERRORS, diagnostics, |it| Message::new(it, work.dialect)),
        failure: state.map(|it| SESSION.set(Some(Session::new(it, work)))).err(),
        needs_lenience: advice == Some(Advice::Lenient),
        dialects: match advice {
            Some(Advice::Dialects(all)) => all.into_iter().map(Dialect::name).collect(),
            _ => Vec::new(),
        },
    }
}

/// What a value was made from.
#[derive(Serialize, TS)]
struct Why {
    /// Such as `S = 5`.
    subject: String,
    sources: Vec<WhySource>,
    is_partial: bool,
}

#[derive(Serialize, TS)]
struct WhySource {
    words: String,
    /// For a store, the position just after it.
    position: Option<u64>,
}

fn why(session: &Session, position: u64) -> Result<Why, String> {
    let found = session.debugger.sources(position)?.ok_or("that step has no value")?;
    let source = |it: &Source| WhySource {
        words: it.to_string(),
        position: if let Source::Stored { position, .. } = it { Some(*position) } else { None },
    };
    Ok(Why {
        sources: found.sources.iter().map(source).collect(),
        is_partial: found.is_partial,
        subject: found.subject,
    })
}

/// How far a run can go with the replies that it has.
#[derive(Serialize, TS)]
struct Length {
    steps: u64,
    /// Whether it ends there.
    is_whole: bool,
}

fn measure(work: &Work) -> Result<Length, String> {
    let mut session = Session::new(work.start()?, work);
    while session.go(&Movement::To(MOST_MEASURED), Default::default(), &[])?.is_unfinished() {}
    Ok(Length { steps: session.position(), is_whole: session.ending().is_some() })
}
