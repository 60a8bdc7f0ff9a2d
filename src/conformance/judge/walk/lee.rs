//! Lee's grain has more steps, but the same few of them compute, fetch and print.

use super::{Walked, Walker};
use crate::machine::{Instruction, Lee, Location};
use crate::standard::Grain;
use crate::syntax::{Body, PrintElement, StringExpression};

impl Walker<'_, '_> {
    pub(super) fn lees(&mut self, instruction: Lee) -> Walked {
        match instruction {
            Lee::PassConstant(id) | Lee::PassParameter(id) => self.evaluate(id),
            Lee::PassLibraryValue(id) => self.apply(id),
            Lee::Map3(id) | Lee::Map4(id) => self.subscripts(id),
            Lee::FetchIndex(id) => self.fetch(Location::Simple(self.text.loops[id].variable)),
            Lee::AddIncrement(id) => {
                let variable = self.pop();
                self.increment(id, variable)
            }
            Lee::FetchResult(id)
                if let Body::Block { value, .. } = self.text.functions[id].body =>
            {
                self.fetch(Location::Simple(value))
            }
            Lee::AddMessage(id) => {
                self.print(Some(PrintElement::String(StringExpression::Constant(id))))
            }
            Lee::AddComma => self.print(Some(PrintElement::Comma)),
            Lee::AddCarriageReturn => self.print(None),
            // The bounds of a subscript are made integers when it is mapped, and not by its INT.
            _ => self.step().map(drop),
        }
    }

    /// Whether an instruction leaves to another what it does itself at the other grain.
    pub(super) fn only_hands_on(&self, instruction: Instruction) -> bool {
        use Instruction::{EvaluateExpression, Increment, IntLibraryFunction, Print};
        self.dialect().choices().grain == Grain::Lee
            && matches!(
                instruction,
                EvaluateExpression(_) | IntLibraryFunction(_) | Increment(_) | Print(_)
            )
    }
}
