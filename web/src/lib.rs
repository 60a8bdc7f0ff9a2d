//! The library as a WebAssembly module. The page sends one JSON request at a time, and gets a JSON
//! answer. `web/page/protocol.ts` has the same types.

mod catalogue;
mod questions;
mod session;
mod view;
mod work;

use std::cell::RefCell;

use serde::Deserialize;
use serde_json::{Value, json};

use session::{Movement, Session};
use work::Work;

#[derive(Debug, Deserialize)]
#[serde(tag = "ask", rename_all = "lowercase")]
enum Request {
    Choices,
    Catalogue,
    Check {
        work: Work,
    },
    Compare {
        work: Work,
    },
    Explore {
        work: Work,
    },
    Syntax {
        work: Work,
    },
    Judge {
        work: Work,
        output: String,
        messages: String,
    },
    Start {
        work: Work,
    },
    Move {
        movement: Movement,
        by_statement: bool,
    },
    Reply {
        text: String,
    },
    /// All that the run has printed, as the command would have it.
    Output,
}

thread_local! {
    static SESSION: RefCell<Option<Session>> = const { RefCell::new(None) };
    /// The request, and then the answer.
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

fn answer(request: Request, session: &mut Option<Session>) -> Result<Value, String> {
    const NO_RUN: &str = "no program is running";
    Ok(match request {
        Request::Choices => catalogue::choices(),
        Request::Catalogue => catalogue::requirements(),
        Request::Check { work } => questions::check(&work),
        Request::Compare { work } => questions::compare(&work),
        Request::Explore { work } => questions::explore(&work)?,
        Request::Syntax { work } => work.start()?.program().to_vdl().into(),
        Request::Judge { work, output, messages } => questions::verdict(&work, output, messages),
        Request::Start { work } => {
            *session = None;
            view::of(session.insert(Session::new(&work)?), true)
        }
        Request::Move { movement, by_statement } => {
            let session = session.as_mut().ok_or(NO_RUN)?;
            let has_arrived = session.go(movement, by_statement);
            let mut view = view::of(session, by_statement);
            view["arrived"] = has_arrived.into();
            view
        }
        Request::Reply { text } => {
            session.as_mut().ok_or(NO_RUN)?.replies.push(text);
            Value::Null
        }
        Request::Output => session.as_ref().ok_or(NO_RUN)?.output().into(),
    })
}

/// Makes room for a request of this many bytes, and gives its address.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        *buffer = vec![0; length];
        buffer.as_mut_ptr()
    })
}

/// Answers the request with `{"answer": ...}` or `{"error": "..."}`, and gives the length of that.
#[unsafe(no_mangle)]
pub extern "C" fn respond() -> usize {
    let request = serde_json::from_slice(&BUFFER.take()).map_err(|error| error.to_string());
    let reply = match request.and_then(|it| SESSION.with_borrow_mut(|run| answer(it, run))) {
        Ok(answer) => json!({ "answer": answer }),
        Err(error) => json!({ "error": error }),
    };
    BUFFER.set(reply.to_string().into_bytes());
    BUFFER.with_borrow(Vec::len)
}

/// The address of the answer.
#[unsafe(no_mangle)]
pub extern "C" fn address() -> *const u8 {
    BUFFER.with_borrow(|buffer| buffer.as_ptr())
}
