//! What can be said of calls once every definition is known (ECMA-55 10.4).

use super::Translator;
use crate::analyser::Fault;
use crate::standard::Requirement;
use crate::syntax::{Call, CallId, Function, FunctionId, Id, Table};

impl Translator {
    pub(super) fn close_functions(&mut self) {
        let open = self.functions.scope.filter(|_| !self.lines.lost("FNEND"));
        if let Some(place) = open.and_then(|open| self.functions.defined[open]) {
            self.reject(Requirement::DefBlock, place, "this DEF has no expression and no FNEND");
        }
        if self.lines.lost("DEF") {
            return;
        }
        let reaches = self.reachable();
        for call in self.program.calls.ids() {
            self.check_call(call, &reaches);
        }
    }

    fn check_call(&mut self, call: CallId, reaches: &Table<FunctionId, u32>) {
        let (place, caller) = self.functions.calls[call];
        let Call { function, ref arguments } = self.program.calls[call];
        let Function { name, parameters, line, .. } = &self.program.functions[function];
        // A circle of definitions is reported once, at a call that goes back up the program.
        let backwards = caller.is_some_and(|caller| self.program.functions[caller].line >= *line);
        let circular = backwards
            && caller.is_some_and(|caller| reaches[function] & (1 << caller.index()) != 0);
        let (line, given, needed) = (*line, arguments.len(), parameters.len());
        let (broken, message) = match self.functions.defined[function] {
            None => (Requirement::FunctionKnown, format!("no DEF defines {name}")),
            Some(_) if circular && self.has(Requirement::DefNotRecursive) => {
                (Requirement::DefNotRecursive, format!("{name} is used within its own definition"))
            }
            Some(def) if def.position > place.position && self.has(Requirement::DefBeforeUse) => {
                (Requirement::DefBeforeUse, format!("{name} is used before its DEF in {def}"))
            }
            Some(_) if given != needed => {
                let s = if needed == 1 { "" } else { "s" };
                (
                    Requirement::ArgumentCount,
                    format!("{name} takes {needed} argument{s}, not {given}"),
                )
            }
            Some(def) => {
                if def.position > place.position {
                    self.program.lines[line].applied.insert(Requirement::DefAnywhere);
                }
                return;
            }
        };
        self.report_at(place, Fault::new(broken, place.position.column, message));
    }

    /// For each function, a bit for each function that it calls, however indirectly.
    fn reachable(&self) -> Table<FunctionId, u32> {
        let mut reaches = self.program.functions.map(|_| 0_u32);
        for (call, (_, caller)) in self.program.calls.iter().zip(self.functions.calls.iter()) {
            caller.iter().for_each(|caller| reaches[*caller] |= 1 << call.function.index());
        }
        for via in reaches.ids() {
            for from in reaches.ids() {
                if reaches[from] & (1 << via.index()) != 0 {
                    reaches[from] |= reaches[via];
                }
            }
        }
        reaches
    }
}
