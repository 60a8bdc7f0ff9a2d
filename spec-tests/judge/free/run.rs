//! The state of a run, and the statements that direct it (11 to 14; UMass 7; Lee, Appendix 3).

use super::Document;
use super::choices::Choices;
use super::decimal::{Decimal, nearest};
use super::dice::Dice;
use super::evaluate::{Place, Value};
use super::printing::Printer;
use super::syntax::{Datum, Expression, Function, Item, Line, Program, Statement, Variable};
use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};

/// The resources of a run, so that an endless program ends in a report rather than a hang.
const MOST_STATEMENTS: usize = 2_000_000;
const DEEPEST_CALL: usize = 2_000;

pub enum Halt {
    Stop,
    Fatal(&'static str),
}

pub type Outcome<T = ()> = Result<T, Halt>;

/// A loop that has begun. `head` is the index of its FOR.
#[derive(Clone, Copy)]
struct Loop<'a> {
    head: usize,
    name: &'a str,
    limit: f64,
    increment: f64,
    /// A RETURN can lead back into a loop that has since finished, so only Lee forgets one.
    finished: bool,
}

pub struct Machine<'a> {
    pub choices: &'a Choices,
    /// Decides the choices that are made anew on each occasion.
    pub dice: &'a Dice,
    pub program: &'a Program,
    pub replies: std::slice::Iter<'a, String>,
    pub printer: Printer<'a>,
    pub storage: HashMap<Place<'a>, Value>,
    pub next_datum: usize,
    /// The source of RND.
    pub sequence: Dice,
    /// The index of the line being executed.
    at: usize,
    loops: Vec<Loop<'a>>,
    /// The indices of each FOR and its NEXT, as the text pairs them. Lee does not.
    blocks: Vec<(usize, usize)>,
    statements: usize,
    calls: usize,
}

impl<'a> Machine<'a> {
    pub fn new(
        choices: &'a Choices,
        dice: &'a Dice,
        program: &'a Program,
        replies: &'a [String],
    ) -> Self {
        let (mut blocks, mut open) = (Vec::new(), Vec::new());
        for (at, line) in program.lines.iter().enumerate() {
            match line.statement {
                _ if choices.document == Document::Lee72 => {}
                Statement::For(..) => open.push(at),
                Statement::Next(_) => blocks.push((open.pop().expect("a FOR"), at)),
                _ => {}
            }
        }
        Self {
            choices,
            dice,
            program,
            replies: replies.iter(),
            printer: Printer::new(&choices.layout, dice),
            storage: HashMap::new(),
            next_datum: 0,
            sequence: Dice::new(choices.seed, "RND"),
            at: 0,
            loops: Vec::new(),
            blocks,
            statements: 0,
            calls: 0,
        }
    }

    pub fn run(mut self) -> (String, String) {
        let last = self.program.lines.last();
        let lacks_end = !last.is_some_and(|line| matches!(line.statement, Statement::End));
        if lacks_end && self.choices.checks_early {
            self.report("NO END STATEMENT");
        }
        // Lee starts at the line after 0 (Appendix 3, rule 1).
        let first = usize::from(self.is(Document::Lee72) && self.program.lines[0].number == 0);
        if let Err(Halt::Fatal(exception)) = self.check_limits().and_then(|()| self.run_from(first))
        {
            self.report(exception);
        }
        if lacks_end && !self.choices.checks_early {
            self.report("NO END STATEMENT");
        }
        self.printer.finish()
    }

    pub fn is(&self, document: Document) -> bool {
        self.choices.document == document
    }

    pub fn report(&mut self, exception: &str) {
        self.printer.report(exception, self.program.lines.get(self.at).map_or(0, |it| it.number));
    }

    /// Refuses a program that exceeds a limit which UMass leaves to the implementation.
    fn check_limits(&self) -> Outcome {
        let (limits, program) = (&self.choices.limits, self.program);
        let refuse = |exceeds, why| if exceeds { Err(Halt::Fatal(why)) } else { Ok(()) };
        refuse(program.lines.iter().any(|line| line.length > limits.line), "LINE TOO LONG")?;
        for &(head, _) in &self.blocks {
            let depth = self.blocks.iter().filter(|it| (it.0..it.1).contains(&head)).count();
            refuse(depth > limits.nesting, "LOOPS NESTED TOO DEEPLY")?;
        }
        let data = program.data.iter().filter_map(Datum::numeral);
        for numeral in program.numerals.iter().cloned().chain(data) {
            let Some(number) = Decimal::parse(&numeral) else { continue };
            let exrad = numeral.split_once('E').map_or("", |it| it.1);
            let exrad = exrad.trim_start_matches(['+', '-', '0']);
            refuse(number.length() > limits.digits, "TOO MANY DIGITS")?;
            refuse(exrad.len() > limits.exrad_digits, "EXPONENT TOO LONG")?;
            let out_of_range = limits.constants_in_range && self.range_fault(number).is_some();
            refuse(out_of_range, "CONSTANT OUT OF RANGE")?;
        }
        if self.is(Document::Umass73) && self.choices.checks_early {
            program.strings.iter().try_for_each(|text| self.check_length(text))?;
        }
        Ok(())
    }

    /// Gives the value of a function whose parameters are set. A block runs as a text of its own.
    pub fn call(&mut self, name: &str, function: &'a Function) -> Outcome<f64> {
        let caller = self.at;
        self.calls += 1;
        if self.calls > DEEPEST_CALL {
            return Err(Halt::Fatal("OUT OF MEMORY"));
        }
        let value = match &function.body {
            Some(body) => self.number(body)?,
            None => self.run_from(self.find(function.line)? + 1).and_then(|()| self.get(name))?,
        };
        (self.at, self.calls) = (caller, self.calls - 1);
        Ok(value)
    }

    /// Executes lines up to FNEND or the end of the text.
    fn run_from(&mut self, mut next: usize) -> Outcome {
        let mut returns = Vec::new();
        while let Some(line) = self.program.lines.get(next) {
            self.at = next;
            self.statements += 1;
            next = match &line.statement {
                _ if self.statements > MOST_STATEMENTS => return Err(Halt::Fatal("OUT OF TIME")),
                Statement::Fnend => break,
                statement => self.execute(statement, &mut returns)?,
            };
        }
        Ok(())
    }

    /// Executes a statement, and gives the index of the line that comes next.
    fn execute(&mut self, statement: &'a Statement, returns: &mut Vec<usize>) -> Outcome<usize> {
        match statement {
            Statement::Nothing | Statement::Fnend => {}
            Statement::Let(variables, expression) => self.assign(variables, expression)?,
            Statement::Print(items) => self.print(items)?,
            Statement::Input(variables) => self.input(variables)?,
            Statement::Read(variables) => variables.iter().try_for_each(|it| self.read(it))?,
            Statement::Restore => self.next_datum = 0,
            Statement::Randomize => self.sequence = Dice::new(RandomState::new().hash_one(0), ""),
            Statement::Goto(line) => return self.jump(*line),
            Statement::Gosub(_) if returns.len() == self.choices.limits.returns => {
                return Err(Halt::Fatal("GOSUBS NESTED TOO DEEPLY"));
            }
            Statement::Gosub(line) => {
                returns.push(self.at + 1);
                return self.jump(*line);
            }
            Statement::Return => return returns.pop().ok_or(Halt::Fatal("RETURN WITHOUT GOSUB")),
            Statement::If(operands, relation, line) => {
                let mut values = [None, None];
                for at in self.order(2) {
                    values[at] = Some(self.value(&operands[at])?);
                }
                if values[0].partial_cmp(&values[1]).is_some_and(|it| relation.contains(&it)) {
                    return self.jump(*line);
                }
            }
            Statement::On(expression, lines) => return self.on(expression, lines),
            Statement::For(name, expressions) => return self.begin_loop(name, expressions),
            Statement::Next(name) => return self.repeat_loop(name),
            Statement::Block => return self.after(|it| matches!(it, Statement::Fnend)),
            Statement::Stop | Statement::End => return Err(Halt::Stop),
        }
        Ok(self.at + 1)
    }

    /// Evaluates the expression and the subscripts in any order, and then assigns.
    fn assign(&mut self, variables: &'a [Variable], expression: &'a Expression) -> Outcome {
        let (mut places, mut value) = (Vec::new(), Value::Number(0.0));
        for at in self.order(variables.len() + 1) {
            match variables.get(at) {
                Some(variable) => places.push(self.place(variable)?),
                None => value = self.value(expression)?,
            }
        }
        places.into_iter().try_for_each(|place| self.store(place, value.clone()))
    }

    fn print(&mut self, items: &'a [Item]) -> Outcome {
        let arithmetic = &self.choices.arithmetic;
        for item in items {
            match item {
                Item::Value(expression) => match self.value(expression)? {
                    Value::Number(number) => self.printer.number(arithmetic.decimal(number)),
                    Value::Text(text) => self.printer.string(&text),
                },
                Item::Tab(argument) => {
                    let position =
                        nearest(self.number(argument)?, self.dice.pick(self.choices.tab_ties));
                    if position < 1.0 {
                        self.report("TAB LESS THAN ONE");
                    }
                    self.printer.tab(&arithmetic.parts(position.max(1.0)));
                }
                Item::Comma => self.printer.comma(),
                Item::Semicolon => self.printer.semicolon(),
            }
        }
        if !matches!(items.last(), Some(Item::Comma | Item::Semicolon)) {
            self.printer.end_line();
        }
        Ok(())
    }

    fn find(&self, number: u32) -> Outcome<usize> {
        let found = self.program.lines.iter().position(|line| line.number == number);
        found.ok_or(Halt::Fatal("NO SUCH LINE"))
    }

    /// The index of the line after the next statement that is `wanted`, outside inner blocks.
    fn after(&self, wanted: impl Fn(&Statement) -> bool) -> Outcome<usize> {
        let lines = &self.program.lines;
        let is_beside = |at| self.function_at(at) == self.function_at(self.at + 1);
        let found =
            (self.at..lines.len()).find(|&at| wanted(&lines[at].statement) && is_beside(at));
        found.map(|at| at + 1).ok_or(Halt::Fatal("FOR WITHOUT NEXT"))
    }

    /// The head of the function block that holds a line. No jump crosses the edge of one.
    fn function_at(&self, at: usize) -> Option<usize> {
        let lines = &self.program.lines[..at];
        let is_edge = |line: &Line| matches!(line.statement, Statement::Block | Statement::Fnend);
        lines
            .iter()
            .rposition(is_edge)
            .filter(|&it| matches!(lines[it].statement, Statement::Block))
    }

    /// Finds a destination, which may lie in a loop only if that was left early (UMass 7.1.2.3).
    fn jump(&self, number: u32) -> Outcome<usize> {
        let to = self.find(number)?;
        if self.is(Document::Lee72) && self.function_at(to) != self.function_at(self.at) {
            return Err(Halt::Fatal("NO SUCH LINE"));
        }
        let enters = |&(head, foot): &(usize, usize)| {
            let holds = |at| head < at && at <= foot;
            holds(to)
                && !holds(self.at)
                && self.loops.iter().all(|it| it.head != head || it.finished)
        };
        if self.blocks.iter().any(enters) { Err(Halt::Fatal("JUMP INTO A LOOP")) } else { Ok(to) }
    }

    fn on(&mut self, expression: &'a Expression, lines: &[u32]) -> Outcome<usize> {
        let (value, count) = (self.number(expression)?, lines.len() as f64);
        let index = match self.choices.document {
            Document::Umass73 => value.trunc(),
            Document::Lee72 => value.floor().clamp(1.0, count),
            _ => nearest(value, self.dice.pick(self.choices.on_ties)),
        };
        if (1.0..=count).contains(&index) {
            self.jump(lines[index as usize - 1])
        } else if self.is(Document::Umass73) {
            self.report("ON OUT OF RANGE");
            Ok(self.at + 1)
        } else {
            Err(Halt::Fatal("ON OUT OF RANGE"))
        }
    }

    /// Only 13.4 fixes the order of the three expressions.
    fn begin_loop(&mut self, name: &'a str, expressions: &'a [Expression; 3]) -> Outcome<usize> {
        let (umass, lee) = (self.is(Document::Umass73), self.is(Document::Lee72));
        if lee && self.loops.iter().any(|it| it.name == name) {
            return Err(Halt::Fatal("CONTROL VARIABLE IN USE"));
        }
        let values = match umass || lee {
            true => self.numbers(expressions)?,
            false => expressions.iter().map(|it| self.number(it)).collect::<Outcome<_>>()?,
        };
        let (limit, increment) = (values[0], values[1]);
        let new = Loop { head: self.at, name, limit, increment, finished: false };
        if umass && increment == 0.0 {
            return Err(Halt::Fatal("STEP OF ZERO"));
        }
        if self.goes_on(new, values[2]) {
            return Ok(self.at + 1);
        }
        self.after(|it| matches!(it, Statement::Next(other) if other == name))
    }

    /// Lee's NEXT drops the loops above its own from a stack (Appendix 3, rule 5).
    fn repeat_loop(&mut self, name: &'a str) -> Outcome<usize> {
        let head = self.blocks.iter().find(|it| it.1 == self.at).map(|it| it.0);
        let is_own = |it: &Loop| head.map_or(it.name == name, |head| it.head == head);
        let depth = self.loops.iter().rposition(is_own).ok_or(Halt::Fatal("NEXT WITHOUT FOR"))?;
        let own = self.loops[depth];
        if self.is(Document::Lee72) {
            self.loops.truncate(depth + 1);
        }
        let value = self.apply('+', self.get(name)?, own.increment)?;
        Ok(if self.goes_on(own, value) { own.head + 1 } else { self.at + 1 })
    }

    /// Tests the next value of a loop. UMass assigns it only if it passes (7.1.2.3.1).
    fn goes_on(&mut self, own: Loop<'a>, value: f64) -> bool {
        let is_past =
            own.increment > 0.0 && value > own.limit || own.increment < 0.0 && value < own.limit;
        self.loops.retain(|it| it.head != own.head);
        if !(is_past && self.is(Document::Lee72)) {
            self.loops.push(Loop { finished: is_past, ..own });
        }
        if !(is_past && self.is(Document::Umass73)) {
            self.set(own.name, value);
        }
        !is_past
    }
}
