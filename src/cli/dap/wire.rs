//! The protocol's messages on a stream: a header that gives a length, then that many bytes of JSON.

use std::io::{self, BufRead, Read, Write};

use serde::Deserialize;
use serde_json::{Value, json};

const LONGEST_HEADER: u64 = 1 << 10;
const LONGEST_BODY: u64 = 4 << 20;

#[derive(Debug, Default, Deserialize)]
pub struct Request {
    pub seq: i64,
    pub command: String,
    #[serde(default)]
    pub arguments: Value,
}

/// Gives `receive` each request, or what is wrong with it, until the stream ends or it says to stop.
pub fn read(
    mut stream: impl BufRead,
    mut receive: impl FnMut(Result<Request, String>) -> bool,
) -> io::Result<()> {
    while let Some(header) = header(&mut stream)? {
        let length = match header {
            Ok(length) if length <= LONGEST_BODY => length,
            Ok(length) => {
                receive(Err(format!(
                    "the message has {length} bytes, and the most is {LONGEST_BODY}"
                )));
                io::copy(&mut stream.by_ref().take(length), &mut io::sink())?;
                continue;
            }
            Err(cause) => {
                receive(Err(cause));
                continue;
            }
        };
        let mut body = Vec::new();
        stream.by_ref().take(length).read_to_end(&mut body)?;
        let request = serde_json::from_slice(&body);
        if !receive(request.map_err(|error| format!("the message is not a request: {error}"))) {
            break;
        }
    }
    Ok(())
}

/// The length that the next header gives, or `None` at the end of the stream. What comes before it
/// on its row is passed over, since that is the body of a message whose length was wrong.
fn header(stream: &mut impl BufRead) -> io::Result<Option<Result<u64, String>>> {
    const NAME: &str = "content-length:";
    let (mut length, mut has_rows) = (None, false);
    loop {
        let mut row = Vec::new();
        if stream.by_ref().take(LONGEST_HEADER).read_until(b'\n', &mut row)? == 0 {
            return Ok(None);
        }
        let row = String::from_utf8_lossy(&row).trim().to_ascii_lowercase();
        if let Some((_, number)) = row.rsplit_once(NAME) {
            length = number.trim().parse().ok();
        } else if row.is_empty() && has_rows {
            return Ok(Some(length.ok_or_else(|| "the header has no Content-Length".to_owned())));
        }
        has_rows |= !row.is_empty();
    }
}

/// The client, as somebody to write to. Once a write fails, the rest are dropped.
pub struct Client {
    stream: Box<dyn Write>,
    seq: u64,
    pub is_gone: bool,
}

impl Client {
    pub fn new(stream: impl Write + 'static) -> Self {
        Self { stream: Box::new(stream), seq: 0, is_gone: false }
    }

    pub fn event(&mut self, event: &str, body: Value) {
        self.send(json!({ "type": "event", "event": event }), body);
    }

    pub fn output(&mut self, category: &str, text: &str) {
        self.event("output", json!({ "category": category, "output": text }));
    }

    pub fn respond(&mut self, request: &Request, answer: Result<Value, String>) {
        let Request { seq, command, .. } = request;
        let mut message = json!({ "type": "response", "request_seq": seq, "command": command, "success": answer.is_ok() });
        let body = answer.unwrap_or_else(|cause| {
            message["message"] = cause.clone().into();
            // The format names a variable, since braces in the cause would be taken for others.
            json!({ "error": { "id": 1, "format": "{_cause}", "variables": { "_cause": cause } } })
        });
        self.send(message, body);
    }

    fn send(&mut self, mut message: Value, body: Value) {
        self.seq += 1;
        message["seq"] = self.seq.into();
        if !body.is_null() {
            message["body"] = body;
        }
        let text = message.to_string();
        let framed = format!("Content-Length: {}\r\n\r\n{text}", text.len());
        let written = self.stream.write_all(framed.as_bytes()).and_then(|()| self.stream.flush());
        self.is_gone |= written.is_err();
    }
}
