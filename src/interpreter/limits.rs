//! The limits that UMass 1973 lets an implementation set, where the profile sets them.

use super::exceptions::Exception;
use super::transition::{Flow, Transition};
use crate::machine::Definition;
use crate::standard::{Code, Requirement};
use crate::syntax::{DatumKind, LineId, PrintElement, Statement, StringExpression};

impl Definition {
    /// The most GOSUBs that may be pending (7.1.2.4.1).
    pub(crate) fn most_gosubs(&self) -> Option<u32> {
        self.profile.max_gosub_depth.filter(|_| self.dialect.has(Requirement::MostGosubs))
    }

    /// Says so, if a string constant is too long to be accepted (4.2).
    pub(super) fn too_long_a_constant(&self, string: &str) -> Option<String> {
        let most = self.profile.max_string_constant?;
        let length = string.chars().count();
        (self.dialect.has(Requirement::LongestConstant) && length > most as usize)
            .then(|| format!("the string has {length} characters, and a constant at most {most}"))
    }
}

impl Transition<'_> {
    /// A program that passes a limit on its text is not run at all.
    pub(super) fn check_limits(&mut self) -> Flow {
        let profile = &self.definition.profile;
        if profile.max_string_constant.is_none() && profile.max_for_depth.is_none() {
            return Ok(());
        }
        for line in self.text.lines.ids() {
            if let Some(exception) = self.long_constant(line).or_else(|| self.deep_loop(line)) {
                self.state.line = line;
                return Err(self.fatal(exception));
            }
        }
        Ok(())
    }

    fn long_constant(&self, line: LineId) -> Option<Exception> {
        let constant = |string: &StringExpression| match string {
            StringExpression::Constant(id) => Some(&*self.text.strings[*id]),
            StringExpression::Variable(_) => None,
        };
        let constants: Vec<&str> = match &self.text.lines[line].statement {
            Statement::LetString(_, value) => constant(value).into_iter().collect(),
            Statement::IfStrings(left, _, right, _) => {
                [left, right].into_iter().filter_map(constant).collect()
            }
            Statement::Print(list) => (list.iter())
                .filter_map(
                    |it| if let PrintElement::String(it) = it { constant(it) } else { None },
                )
                .collect(),
            Statement::Data => (self.text.data_of(line).iter())
                .filter_map(|datum| (datum.kind != DatumKind::Numeric).then_some(&*datum.text))
                .collect(),
            _ => Vec::new(),
        };
        let message = constants.iter().find_map(|it| self.definition.too_long_a_constant(it))?;
        Some(Exception::new(Code::StringOverflow, Requirement::LongestConstant, message))
    }

    /// 7.1.2.3: how deeply loops may be nested.
    fn deep_loop(&self, line: LineId) -> Option<Exception> {
        let most = self.definition.profile.max_for_depth?;
        let is_too_deep = self.has(Requirement::DeepestLoop)
            && matches!(self.text.lines[line].statement, Statement::For(_))
            && self.text.loops_around(line).count() >= most as usize;
        let message = || format!("loops are nested over {most} deep");
        is_too_deep.then(|| Exception::new(Code::LoopDepth, Requirement::DeepestLoop, message()))
    }

    /// A GOSUB beyond the most that may be pending is a fatal exception.
    pub(super) fn check_gosubs(&mut self) -> Flow {
        let pending = self.state.returns.len();
        let Some(most) = self.definition.most_gosubs().filter(|most| pending > *most as usize)
        else {
            return Ok(());
        };
        let message = format!("over {most} GOSUBs are pending");
        Err(self.fatal(Exception::new(Code::GosubDepth, Requirement::MostGosubs, message)))
    }
}
