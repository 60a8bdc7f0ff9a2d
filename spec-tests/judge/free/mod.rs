//! An implementation of BASIC that conforms, and takes at random each choice that its document
//! leaves open. It is written from the documents alone and shares no code with the crate, so a
//! judge that accuses it has read some freedom out of a document.
//!
//! It handles valid programs only, and may panic on others. A bare clause number is ECMA-55's.
//! ISO 6373 has the same rules, and Lee's paper borrows them wherever it is silent.

mod arithmetic;
mod choices;
mod data;
mod decimal;
mod dice;
mod evaluate;
mod parse;
mod printing;
mod run;
mod syntax;

use choices::Choices;

/// The document to conform to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Document {
    Ecma55,
    Iso6373,
    Umass73,
    Lee72,
}

/// One implementation out of the many that a document allows.
#[derive(Debug)]
pub struct Free {
    choices: Choices,
}

impl Free {
    /// Draws the choices that stay fixed for one implementation.
    pub fn new(document: Document, seed: u64) -> Self {
        Self { choices: Choices::draw(document, seed) }
    }

    /// The same, with nothing on its page but what PRINT puts there.
    pub fn with_bare_page(mut self) -> Self {
        let layout = &mut self.choices.layout;
        (layout.prompt, layout.prompt_for_more) = ("", "");
        (layout.echo, layout.messages) = (printing::Echo::Nothing, printing::Messages::Apart);
        self
    }

    /// UMass sets no least length for a line, and `portable` takes a teletype's for granted.
    pub fn with_lines_of_72(mut self) -> Self {
        self.choices.limits.line = self.choices.limits.line.max(72);
        self
    }

    /// Gives what is printed, and the messages sent by another stream. Deterministic for one
    /// `Free` and one program, except after RANDOMIZE.
    pub fn run(&self, program: &str, replies: &[String]) -> (String, String) {
        let parsed = parse::program(self.choices.document, program);
        let run = || {
            let dice = dice::Dice::new(self.choices.seed, program);
            run::Machine::new(&self.choices, &dice, &parsed, replies).run()
        };
        // Lee's functions may recur more deeply than the stack of a test allows.
        std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().stack_size(128 << 20).spawn_scoped(scope, run);
            thread.expect("a thread").join().expect("a valid program")
        })
    }
}
