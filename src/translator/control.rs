//! Loops and jumps (ECMA-55 12.4 and 13.4).

use std::collections::HashMap;

use super::{Place, Translator};
use crate::analyser::{Node, Row};
use crate::standard::{Loops, RejectedJumps, Requirement};
use crate::syntax::{ForBlock, LineId, LoopId, NumericExpression, SimpleId, Statement, Target};

#[derive(Default)]
pub(super) struct Transfers {
    /// Where each line names its targets, in order.
    targets: HashMap<LineId, Vec<Place>>,
}

impl Translator {
    /// A target, which counts as missing until every line has been seen.
    pub(super) fn target(&mut self, row: &Row<'_>, node: &Node<'_>) -> Target {
        let place = self.place(row, node);
        if row.gap_within(node.as_span().start(), node.as_span().end()).is_some() {
            self.reject(Requirement::SpaceNotInLineNumber, place, "a space splits the line number");
        }
        self.control.targets.entry(self.this_line()).or_default().push(place);
        let number = self.line_number_value(node.as_str(), place.position.column);
        Target::Missing(number.unwrap_or(u32::MAX))
    }

    pub(super) fn for_statement(
        &mut self,
        row: &Row<'_>,
        variable: &Node<'_>,
        range: &[Node<'_>],
    ) -> Option<Statement> {
        let (place, variable) = (self.place(row, variable), self.simple(row, variable)?);
        let initial = self.expression(row, range.first()?)?;
        let limit = self.expression(row, range.get(1)?)?;
        let increment = match range.get(2) {
            Some(step) => self.expression(row, step)?,
            None => {
                self.apply(Requirement::ForDefaultStep);
                let one = self.pooled_numeral("1");
                self.node(NumericExpression::Constant(one), place)
            }
        };
        let for_line = self.this_line();
        let block = ForBlock { variable, initial, limit, increment, for_line, next_line: None };
        Some(Statement::For(self.program.loops.push(block)))
    }

    pub(super) fn match_loops(&mut self) {
        match self.dialect().choices().loops {
            _ if self.lines.lost("FOR") || self.lines.lost("NEXT") => {}
            Loops::Stacked => self.find_exits(),
            Loops::AssignThenTest | Loops::TestThenAssign => self.match_blocks(),
        }
    }

    /// Lee's rule 33: a loop that makes no pass skips to the first later NEXT of its variable.
    fn find_exits(&mut self) {
        let mut later = HashMap::new();
        for id in self.program.lines.ids().rev() {
            let line = &self.program.lines[id];
            match line.statement {
                Statement::NextOnStack(variable) => {
                    later.insert((variable, line.function), id);
                }
                Statement::For(block) => {
                    let block = &mut self.program.loops[block];
                    block.next_line = later.get(&(block.variable, line.function)).copied();
                }
                _ => {}
            }
        }
    }

    /// Pairs each NEXT with its FOR, like brackets.
    fn match_blocks(&mut self) {
        let errors_before = self.errors.len();
        let mut open: Vec<LoopId> = Vec::new();
        for line in self.program.lines.ids() {
            self.program.lines[line].within = open.last().copied();
            match self.program.lines[line].statement {
                Statement::For(block) => self.open_block(block, &mut open),
                Statement::NextOnStack(variable) => self.close_block(variable, line, &mut open),
                _ => {}
            }
            if self.has_given_up() {
                break;
            }
        }
        for block in open {
            let ForBlock { variable, for_line, .. } = self.program.loops[block];
            let message = format!("this FOR has no NEXT {}", self.program.simples[variable].name);
            self.reject(Requirement::ForNeedsNext, self.place_of(for_line), message);
        }
        if self.errors.len() > errors_before {
            // Without sound blocks, nothing can be said about jumps into them.
            self.program.lines.ids().for_each(|line| self.program.lines[line].within = None);
        }
    }

    fn open_block(&mut self, block: LoopId, open: &mut Vec<LoopId>) {
        let ForBlock { variable, for_line, .. } = self.program.loops[block];
        if let Some(depth) = self.depth_of(variable, open) {
            let outer = self.place_of(self.program.loops[open[depth]].for_line);
            let name = &self.program.simples[variable].name;
            let message =
                format!("{name} already controls the loop from {outer}, which is still open");
            self.reject(Requirement::ForNestedVariables, self.place_of(for_line), message);
        } else if !open.is_empty() {
            self.program.lines[for_line].applied.insert(Requirement::ForNested);
        }
        open.push(block);
    }

    fn close_block(&mut self, variable: SimpleId, line: LineId, open: &mut Vec<LoopId>) {
        let (name, place) = (self.program.simples[variable].name.clone(), self.place_of(line));
        let Some(depth) = self.depth_of(variable, open) else {
            return self.reject(
                Requirement::NextNeedsFor,
                place,
                format!("no FOR {name} is open here"),
            );
        };
        let block = open.remove(depth);
        if let Some(inner) = open.get(depth) {
            let inner = self.place_of(self.program.loops[*inner].for_line);
            let message = format!("NEXT {name} comes before the loop from {inner} has ended");
            self.reject(Requirement::ForNotInterleaved, place, message);
        }
        self.program.loops[block].next_line = Some(line);
        self.program.lines[line].statement = Statement::Next(block);
    }

    fn depth_of(&self, variable: SimpleId, open: &[LoopId]) -> Option<usize> {
        open.iter().rposition(|block| self.program.loops[*block].variable == variable)
    }

    pub(super) fn resolve_jumps(&mut self) {
        for from in self.program.lines.ids() {
            let Some(places) = self.control.targets.remove(&from) else { continue };
            let mut statement = self.program.lines[from].statement.clone();
            let conditional = !matches!(statement, Statement::Goto(_) | Statement::Gosub(_));
            for (target, place) in statement.targets_mut().iter_mut().zip(places) {
                if let Target::Missing(number) = *target {
                    *target = self.resolve(number, from, conditional, place);
                }
            }
            self.program.lines[from].statement = statement;
        }
    }

    fn resolve(&mut self, number: u32, from: LineId, conditional: bool, place: Place) -> Target {
        // A function's block is a text of its own: no jump crosses its edge.
        let same_text =
            |to: &LineId| self.program.lines[*to].function == self.program.lines[from].function;
        let Some(to) = self.lines.by_number.get(&number).copied().filter(same_text) else {
            match self.dialect().choices().rejected_jumps {
                RejectedJumps::None => {}
                RejectedJumps::Unconditional if conditional => {}
                _ => self.reject(
                    Requirement::TargetExists,
                    place,
                    format!("there is no line {number}"),
                ),
            }
            return Target::Missing(number);
        };
        let entered = self.program.loops_between(to, from).last();
        if let Some(block) = entered.filter(|_| self.has(Requirement::ForNoJumpIn)) {
            let start = self.place_of(self.program.loops[block].for_line);
            let message =
                format!("line {number} is inside the loop from {start}, and this line is not");
            self.reject(Requirement::ForNoJumpIn, place, message);
        }
        Target::Line(to)
    }
}
