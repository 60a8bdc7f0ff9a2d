//! Compiling statements. Each count is of the instructions that are named beside it.

use super::builder::{Builder, jump_to};
use super::code::{Jump, Op, Print};
use super::expressions::Located;
use super::registers::Register;
use crate::machine::Instruction;
use crate::standard::Loops;
use crate::syntax::{
    Body, Equality, ExpressionId, LineId, LoopId, NumericVariable, PrintElement, Relation,
    Statement, StringExpression, StringVariable, Target, Variable,
};

impl Builder<'_> {
    pub fn statement(&mut self, line: LineId) -> Option<()> {
        self.count(1)?; // execute-statement
        match self.text.lines[line].statement {
            Statement::Let(variable, value) => {
                let (variable, value) = (self.locate(variable)?, self.expression(value)?);
                self.count(1)?; // store
                self.store_last(variable, value);
            }
            Statement::LetSeveral(ref variables, value) => self.let_several(variables, value)?,
            Statement::LetString(ref variables, value) => self.let_string(variables, value)?,
            Statement::Goto(target) => self.end_run(Op::Jump(self.jump(line, target)?)),
            Statement::If(left, relation, right, target) => {
                let (a, b) = (self.expression(left)?, self.expression(right)?);
                self.branch(a, relation, b, self.jump(line, target)?)?;
            }
            Statement::IfStrings(left, equality, right, target) => {
                let (a, b) = (self.string(left)?, self.string(right)?);
                let relation = match equality {
                    Equality::Equal => Relation::Equal,
                    Equality::NotEqual => Relation::NotEqual,
                };
                self.branch(a, relation, b, self.jump(line, target)?)?;
            }
            Statement::Gosub(target) => self.end_run(Op::Gosub(line, self.jump(line, target)?)),
            Statement::Return => self.end_run(Op::Return),
            Statement::On(selector, ref targets) => {
                let selector = self.expression(selector)?;
                self.count(1)?; // int-on-st
                self.end_run(Op::On { selector, count: targets.len() as u32 });
                for target in targets {
                    self.emit(self.jump(line, *target).map_or(Op::Leave, Op::Jump));
                }
            }
            Statement::For(id) => self.for_statement(id)?,
            Statement::Next(id) => self.next_statement(id)?,
            Statement::NextOnStack(variable) => {
                let loops = &self.text.loops;
                let is_its =
                    |id: &LoopId| loops[*id].variable == variable && loops[*id].for_line < line;
                // It most likely closes the nearest such loop above it.
                let id = loops.ids().rev().find(is_its)?;
                self.emit(Op::Innermost(id));
                self.next_statement(id)?;
            }
            Statement::Print(ref list) => self.print(line, list)?,
            Statement::Read(ref list) => self.read(line, list)?,
            Statement::Restore => {
                self.count_lees(1)?; // restore-key
                self.emit(Op::Restore);
            }
            Statement::Def(id) => {
                if let Body::Block { end, .. } = self.text.functions[id].body {
                    self.end_run(Op::Jump(jump_to(end.following())));
                }
            }
            Statement::Data
            | Statement::Dim
            | Statement::Option
            | Statement::Remark
            | Statement::Null => {}
            Statement::Stop
            | Statement::End
            | Statement::Input(_)
            | Statement::Randomize
            | Statement::FnEnd(_) => return None,
        }
        Some(())
    }

    /// The subscripts are kept and tried first, so that no store is followed by one that fails.
    fn let_several(&mut self, variables: &[NumericVariable], value: ExpressionId) -> Option<()> {
        let mut all = Vec::new();
        for variable in variables {
            let mut located = self.locate(*variable)?;
            if let Located::Element(_, first, second) = &mut located {
                for subscript in std::iter::once(first).chain(second) {
                    *subscript = self.copy(*subscript)?;
                }
            }
            self.fetch(located)?;
            all.push(located);
        }
        let value = self.expression(value)?;
        self.count(all.len() as u32)?; // each store
        all.into_iter().for_each(|variable| self.store(variable, value));
        Some(())
    }

    fn let_string(&mut self, variables: &[StringVariable], value: StringExpression) -> Option<()> {
        if let StringExpression::Constant(id) = value
            && self.definition.too_long(&self.text.strings[id]).is_some()
        {
            return None;
        }
        let from = self.string(value)?;
        self.count(variables.len() as u32)?; // each store
        for variable in variables {
            self.emit(Op::Copy { to: self.code.layout.string(*variable), from });
        }
        Some(())
    }

    /// A jump to a line that is not there, or into a loop, is no ordinary one.
    fn jump(&self, from: LineId, target: Target) -> Option<Jump> {
        let Target::Line(to) = target else { return None };
        self.text.loops_between(to, from).next().is_none().then(|| jump_to(to))
    }

    fn branch(&mut self, a: Register, relation: Relation, b: Register, jump: Jump) -> Option<()> {
        self.count(1)?; // compare-relation
        self.emit(match relation {
            Relation::Equal => Op::IfEqual(a, b, jump),
            Relation::NotEqual => Op::IfNotEqual(a, b, jump),
            Relation::Less => Op::IfLess(a, b, jump),
            Relation::Greater => Op::IfLess(b, a, jump),
            Relation::NotGreater => Op::IfNotGreater(a, b, jump),
            Relation::NotLess => Op::IfNotGreater(b, a, jump),
        });
        Some(())
    }

    /// FOR has `stack` where NEXT has `increment`. Then both `store`, unless the test does, and `compare`.
    fn count_loop(&mut self) -> Option<()> {
        self.count(if self.definition.choices.loops == Loops::TestThenAssign { 2 } else { 3 })
    }

    fn for_statement(&mut self, id: LoopId) -> Option<()> {
        let block = self.text.loops[id];
        let first = match self.definition.choices.loops {
            Loops::AssignThenTest => None,
            Loops::TestThenAssign | Loops::Stacked => Some(self.expression(block.initial)?),
        };
        let (limit, increment) = (self.expression(block.limit)?, self.expression(block.increment)?);
        let initial = first.or_else(|| self.expression(block.initial))?;
        self.count_loop()?;
        self.count_lees(3)?; // execute-for-st, get-location, get-loc-1
        self.emit(Op::For { id, initial, limit, increment });
        self.emit(block.next_line.map_or(Op::Leave, |line| Op::Jump(jump_to(line.following()))));
        Some(())
    }

    fn next_statement(&mut self, id: LoopId) -> Option<()> {
        let (block, layout) = (self.text.loops[id], self.code.layout);
        self.count_loop()?;
        self.count_lees(6)?; // execute-next-st, and five more parts of increment
        let (variable, body) = (layout.simple(block.variable), jump_to(block.for_line.following()));
        self.emit(Op::Next { variable, own: layout.own(id), body });
        Some(())
    }

    fn print(&mut self, line: LineId, list: &[PrintElement]) -> Option<()> {
        self.count_lees(1)?; // execute-print-st
        for (n, element) in (0..).zip(list) {
            self.begin(line, Instruction::Print(n));
            // print, and after an expression add-to-output or tab
            let (steps, print) = match *element {
                PrintElement::Number(value) => (2, Print::Number(self.expression(value)?)),
                PrintElement::Tab(column) => (2, Print::Tab(self.expression(column)?)),
                PrintElement::String(string) => (1, Print::String(self.string(string)?)),
                PrintElement::Comma => (1, Print::Comma),
                PrintElement::Semicolon => (1, Print::Semicolon),
            };
            self.count(steps)?;
            self.count_lees(2 - steps)?; // add-to-output, for anything else
            self.emit(Op::Print(print));
        }
        self.begin(line, Instruction::Print(list.len() as u32));
        self.count(1)?; // print
        if !list.last().is_some_and(|last| last.is_separator()) {
            self.count_lees(1)?; // add-to-output
            self.emit(Op::Print(Print::EndLine));
        }
        Some(())
    }

    fn read(&mut self, line: LineId, list: &[Variable]) -> Option<()> {
        self.count_lees(1)?; // execute-read-st
        for (n, variable) in (0..).zip(list) {
            self.begin(line, Instruction::Read(n));
            self.count(1)?; // read
            match *variable {
                Variable::String(it) => {
                    self.emit(Op::ReadString { to: self.code.layout.string(it) })
                }
                Variable::Numeric(it) => {
                    let variable = self.locate(it)?;
                    self.count(2)?; // get-data-value, store
                    let datum = self.result(|to| Op::ReadNumber { to })?;
                    self.store_last(variable, datum);
                }
            }
        }
        self.count_lees(1) // the read that finds no more variables
    }
}
