//! One parser for the spellings of all four documents. Outside strings it ignores spaces and case.

use super::Document;
use super::decimal::Decimal;
use super::syntax::{Datum, Expression, Function, Item, Line, Program, Statement, Variable};
use std::cmp::Ordering::{self, Equal, Greater, Less};

const SUPPLIED: [&str; 11] =
    ["ABS", "ATN", "COS", "EXP", "INT", "LOG", "RND", "SGN", "SIN", "SQR", "TAN"];

const RELATIONS: [(&str, &[Ordering]); 6] = [
    ("<>", &[Less, Greater]),
    ("<=", &[Less, Equal]),
    (">=", &[Greater, Equal]),
    ("<", &[Less]),
    (">", &[Greater]),
    ("=", &[Equal]),
];

#[derive(Default)]
struct Parser<'a> {
    umass: bool,
    /// What is left of the line.
    rest: &'a str,
    /// The function being defined, and its parameters.
    function: String,
    parameters: Vec<String>,
    program: Program,
}

pub fn program(document: Document, text: &str) -> Program {
    let number = |rest| Parser { rest, ..Parser::default() }.integer::<u32>();
    let mut lines: Vec<_> = text.lines().filter(|line| !line.trim().is_empty()).collect();
    let written: Vec<_> = lines.iter().map(|line| number(line)).collect();
    // Data always go by line number (UMass 7.2.1.2), though UMass runs lines as written (9.1).
    lines.sort_by_key(|line| number(line));
    let mut parser = Parser { umass: document == Document::Umass73, ..Parser::default() };
    for line in lines {
        parser.rest = line;
        let number = parser.integer();
        let statement = parser.statement(number);
        assert!(parser.peek().is_none(), "cannot parse {line:?}");
        parser.program.lines.push(Line { number, length: line.chars().count(), statement });
    }
    if parser.umass {
        let place = |line: &Line| written.iter().position(|&number| number == line.number);
        parser.program.lines.sort_by_cached_key(place);
    }
    parser.program
}

/// Splits a list of data (15.2, 17.2; UMass 7.2.1.2), or gives `None` if it is malformed.
pub fn data(umass: bool, rest: &str) -> Option<Vec<Datum>> {
    let mut parser = Parser { umass, rest, ..Parser::default() };
    let data = parser.list(Parser::datum);
    parser.peek().is_none().then(|| data.into_iter().collect())?
}

impl Parser<'_> {
    fn peek(&self) -> Option<char> {
        self.rest.trim_start().chars().next().map(|c| c.to_ascii_uppercase())
    }

    fn take(&mut self, wanted: impl Fn(char) -> bool) -> Option<char> {
        let next = self.peek().filter(|&c| wanted(c))?;
        self.rest = &self.rest.trim_start()[next.len_utf8()..];
        Some(next)
    }

    fn eat(&mut self, word: &str) -> bool {
        let start = self.rest;
        let found = word.chars().all(|wanted| self.take(|c| c == wanted).is_some());
        if !found {
            self.rest = start;
        }
        found
    }

    /// Reads a word that must be there, and then a phrase.
    fn after<T>(&mut self, word: &str, phrase: impl Fn(&mut Self) -> T) -> T {
        assert!(self.eat(word), "expected {word} at {:?}", self.rest);
        phrase(self)
    }

    fn list<T>(&mut self, phrase: impl Fn(&mut Self) -> T) -> Vec<T> {
        let mut list = vec![phrase(self)];
        while self.eat(",") {
            list.push(phrase(self));
        }
        list
    }

    /// A list in parentheses, if there is one.
    fn bracketed<T>(&mut self, phrase: impl Fn(&mut Self) -> T) -> Vec<T> {
        let list = if self.eat("(") { self.list(phrase) } else { return Vec::new() };
        assert!(self.eat(")"), "expected ) at {:?}", self.rest);
        list
    }

    fn span(&mut self, characters: &str) -> String {
        std::iter::from_fn(|| self.take(|c| characters.contains(c))).collect()
    }

    fn integer<T: std::str::FromStr<Err: std::fmt::Debug>>(&mut self) -> T {
        self.span("0123456789").parse().expect("an integer")
    }

    fn name(&mut self) -> String {
        let mut name = String::from(if self.eat("FN") { "FN" } else { "" });
        name.push(self.take(|c| c.is_ascii_uppercase()).expect("a letter"));
        name + &self.span("0123456789$")
    }

    fn variable(&mut self) -> Variable {
        let (name, subscripts) = (self.name(), self.bracketed(Self::expression));
        let local = format!("{}.{name}", self.function);
        let is_local = subscripts.is_empty() && self.parameters.contains(&local);
        Variable { name: if is_local { local } else { name }, subscripts }
    }

    /// A quoted string. In UMass two quotation marks within it stand for one (4.2).
    fn quoted(&mut self) -> Option<String> {
        let (text, rest) = self.rest.trim_start().strip_prefix('"')?.split_once('"')?;
        self.rest = rest;
        let doubled = self.umass && rest.starts_with('"');
        Some(if doubled { format!("{text}\"{}", self.quoted()?) } else { text.into() })
    }

    fn datum(&mut self) -> Option<Datum> {
        if self.peek() == Some('"') {
            return Some(Datum { text: self.quoted()?, quoted: true });
        }
        let (text, rest) = self.rest.split_at(self.rest.find(',').unwrap_or(self.rest.len()));
        self.rest = rest;
        let text = text.trim_matches(' ');
        (!text.is_empty() && !text.contains('"'))
            .then(|| Datum { text: text.into(), quoted: false })
    }

    fn statement(&mut self, line: u32) -> Statement {
        let keywords = "LET PRINT INPUT READ RESTORE RESET RANDOMIZE GOTO GOSUB RETURN IF ON FOR \
                        NEXT STOP END FNEND DEF REM DATA DIM OPTIONBASE";
        match keywords.split(' ').find(|keyword| self.eat(keyword)) {
            None if self.peek().is_none() => Statement::Nothing,
            None | Some("LET") => {
                Statement::Let(self.list(Self::variable), self.after("=", Self::expression))
            }
            Some("PRINT") => Statement::Print(self.print_list()),
            Some("INPUT") => Statement::Input(self.list(Self::variable)),
            Some("READ") => Statement::Read(self.list(Self::variable)),
            Some("RESTORE" | "RESET") => Statement::Restore,
            Some("RANDOMIZE") => Statement::Randomize,
            Some("GOTO") => Statement::Goto(self.integer()),
            Some("GOSUB") => Statement::Gosub(self.integer()),
            Some("RETURN") => Statement::Return,
            Some("IF") => {
                let left = self.expression();
                let relation = RELATIONS.iter().find(|it| self.eat(it.0)).expect("a relation").1;
                Statement::If(
                    [left, self.expression()],
                    relation,
                    self.after("THEN", Self::integer),
                )
            }
            Some("ON") => {
                Statement::On(self.expression(), self.after("GOTO", |it| it.list(Self::integer)))
            }
            Some("FOR") => {
                let (name, initial) = (self.variable().name, self.after("=", Self::expression));
                let limit = self.after("TO", Self::expression);
                let one = Expression::Number(Decimal { digits: 1, exponent: 0 });
                let increment = if self.eat("STEP") { self.expression() } else { one };
                Statement::For(name, [limit, increment, initial])
            }
            Some("NEXT") => Statement::Next(self.variable().name),
            Some("STOP") => Statement::Stop,
            Some("END") => Statement::End,
            Some("FNEND") => {
                self.parameters.clear();
                Statement::Fnend
            }
            Some("DEF") => self.definition(line),
            Some(keyword) => {
                self.declaration(keyword);
                Statement::Nothing
            }
        }
    }

    fn declaration(&mut self, keyword: &str) {
        match keyword {
            "DATA" => {
                let list = data(self.umass, std::mem::take(&mut self.rest));
                self.program.data.extend(list.expect("a list of data"));
            }
            "DIM" => {
                let arrays = self.list(|it| (it.name(), it.bracketed(Self::integer)));
                self.program.bounds.extend(arrays);
            }
            "OPTIONBASE" => self.program.base = self.integer(),
            _ => self.rest = "",
        }
    }

    fn definition(&mut self, line: u32) -> Statement {
        let name = self.name();
        let parameters = self.bracketed(|it| format!("{name}.{}", it.name()));
        (self.function, self.parameters) = (name.clone(), parameters.clone());
        let body = self.eat("=").then(|| self.expression());
        let is_block = body.is_none();
        self.program.functions.insert(name, Function { parameters, line, body });
        if is_block {
            return Statement::Block;
        }
        self.parameters.clear();
        Statement::Nothing
    }

    /// Where no separator parts two items, UMass implies a comma (7.1.3.1) and Lee nothing.
    fn print_list(&mut self) -> Vec<Item> {
        let mut items = Vec::new();
        while self.peek().is_some() {
            let item = match ["TAB", ",", ";"].into_iter().find(|word| self.eat(word)) {
                Some("TAB") => Item::Tab(self.primary()),
                Some(",") => Item::Comma,
                Some(_) => Item::Semicolon,
                None => Item::Value(self.expression()),
            };
            if self.umass && matches!((items.last(), &item), (Some(Item::Value(_)), Item::Value(_)))
            {
                items.push(Item::Comma);
            }
            items.push(item);
        }
        items
    }

    fn expression(&mut self) -> Expression {
        if let Some(text) = self.quoted() {
            self.program.strings.push(text.clone());
            return Expression::Text(text);
        }
        let first = match self.take(|c| "+-".contains(c)) {
            Some('-') => Expression::Negated(Box::new(self.term())),
            _ => self.term(),
        };
        self.chain(first, |it| it.take(|c| "+-".contains(c)), Self::term)
    }

    fn term(&mut self) -> Expression {
        let first = self.factor();
        self.chain(first, |it| it.take(|c| "*/".contains(c)), Self::factor)
    }

    fn factor(&mut self) -> Expression {
        let first = self.primary();
        let raises = |it: &mut Self| (it.eat("^") || it.eat("↑") || it.eat("**")).then_some('^');
        self.chain(first, raises, Self::primary)
    }

    /// Groups from the left, but gathers a run of `+` or of `*`, which may be regrouped (8.4).
    fn chain(
        &mut self,
        mut left: Expression,
        operator: fn(&mut Self) -> Option<char>,
        operand: fn(&mut Self) -> Expression,
    ) -> Expression {
        while let Some(operator) = operator(self) {
            match &mut left {
                Expression::Operation(run @ ('+' | '*'), operands) if *run == operator => {
                    operands.push(operand(self));
                }
                _ => left = Expression::Operation(operator, vec![left, operand(self)]),
            }
        }
        left
    }

    fn primary(&mut self) -> Expression {
        if let Some(inner) = self.bracketed(Self::expression).pop() {
            return Expression::Parenthesised(Box::new(inner));
        }
        let mut numeral = self.span("0123456789.");
        if !numeral.is_empty() {
            if self.eat("E") {
                numeral = format!("{numeral}E{}{}", self.span("+-"), self.span("0123456789"));
            }
            let number = Decimal::parse(&numeral).expect("a numeric constant");
            self.program.numerals.push(numeral);
            return Expression::Number(number);
        }
        if let Some(name) = SUPPLIED.into_iter().find(|name| self.eat(name)) {
            return Expression::Call(name.into(), self.bracketed(Self::expression));
        }
        let Variable { name, subscripts } = self.variable();
        // Within its own block, the bare name of a function is the variable for its result.
        let is_result =
            subscripts.is_empty() && !self.parameters.is_empty() && name == self.function;
        if name.starts_with("FN") && !name.contains('.') && !is_result {
            return Expression::Call(name, subscripts);
        }
        Expression::Variable(Variable { name, subscripts })
    }
}
