//! How a request and its answer pass through a module's memory. `web/page/module.ts` is the other side.

use std::cell::RefCell;

use serde_json::{Value, json};

thread_local! {
    /// The request, and then the answer.
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Makes room for a request of this many bytes, and gives its address.
pub fn reserve(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        *buffer = vec![0; length];
        buffer.as_mut_ptr()
    })
}

/// Answers the request with `{"answer": ...}` or `{"error": "..."}`, and gives the length of that.
pub fn respond(answer: fn(&[u8]) -> Result<Value, String>) -> usize {
    let reply = match answer(&BUFFER.take()) {
        Ok(answer) => json!({ "answer": answer }),
        Err(error) => json!({ "error": error }),
    };
    BUFFER.set(reply.to_string().into_bytes());
    BUFFER.with_borrow(Vec::len)
}

/// The address of the answer.
pub fn address() -> *const u8 {
    BUFFER.with_borrow(|buffer| buffer.as_ptr())
}

/// Exports those three, for a module whose requests this function answers.
#[macro_export]
macro_rules! module {
    ($answer:path) => {
        #[unsafe(no_mangle)]
        pub extern "C" fn reserve(length: usize) -> *mut u8 {
            $crate::exchange::reserve(length)
        }

        #[unsafe(no_mangle)]
        pub extern "C" fn respond() -> usize {
            $crate::exchange::respond($answer)
        }

        #[unsafe(no_mangle)]
        pub extern "C" fn address() -> *const u8 {
            $crate::exchange::address()
        }
    };
}
