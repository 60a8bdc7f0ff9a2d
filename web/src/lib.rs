//! The library for the playground and the book. The page sends one JSON request at a time, and gets a
//! JSON answer. `web/page/protocol.ts` is made from the types here.

mod book;
pub mod exchange;
mod protocol;
pub mod questions;
pub mod stepping;
mod words;
mod work;
