//! A parsed program.

use super::decimal::Decimal;
use std::cmp::Ordering;
use std::collections::HashMap;

#[derive(Default)]
pub struct Program {
    /// In the order of execution.
    pub lines: Vec<Line>,
    pub data: Vec<Datum>,
    pub functions: HashMap<String, Function>,
    pub bounds: HashMap<String, Vec<f64>>,
    pub base: f64,
    /// The constants in expressions, as they are written.
    pub numerals: Vec<String>,
    pub strings: Vec<String>,
}

pub struct Line {
    pub number: u32,
    pub length: usize,
    pub statement: Statement,
}

pub enum Statement {
    /// A remark, a declaration or an empty statement.
    Nothing,
    Let(Vec<Variable>, Expression),
    Print(Vec<Item>),
    Input(Vec<Variable>),
    Read(Vec<Variable>),
    Restore,
    Randomize,
    Goto(u32),
    Gosub(u32),
    Return,
    /// The operands, the orderings for which the relation holds, and the destination.
    If([Expression; 2], &'static [Ordering], u32),
    On(Expression, Vec<u32>),
    /// The control variable, then the limit, the increment and the initial value.
    For(String, [Expression; 3]),
    Next(String),
    /// The head of one of Lee's function blocks.
    Block,
    Fnend,
    Stop,
    End,
}

pub enum Item {
    Value(Expression),
    Tab(Expression),
    Comma,
    Semicolon,
}

pub enum Expression {
    Number(Decimal),
    Text(String),
    Variable(Variable),
    Call(String, Vec<Expression>),
    Negated(Box<Expression>),
    Parenthesised(Box<Expression>),
    /// Two operands, or any number for `+` and `*`.
    Operation(char, Vec<Expression>),
}

/// A parameter is named with its function, as in `FNA.X`, and so is apart from other variables.
pub struct Variable {
    pub name: String,
    pub subscripts: Vec<Expression>,
}

pub struct Function {
    pub parameters: Vec<String>,
    pub line: u32,
    /// `None` for a block, which starts after `line`.
    pub body: Option<Expression>,
}

/// An item of DATA or of a reply.
pub struct Datum {
    pub text: String,
    pub quoted: bool,
}

impl Datum {
    /// The text as a numeral would be written, unless it is quoted.
    pub fn numeral(&self) -> Option<String> {
        (!self.quoted).then(|| self.text.to_ascii_uppercase())
    }
}

impl Variable {
    pub fn is_string(&self) -> bool {
        self.name.ends_with('$')
    }
}
