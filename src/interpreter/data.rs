//! READ and RESTORE (ECMA-55 16; Lee's rules 25 to 28).

use super::exceptions::{Exception, Origin};
use super::transition::{Flow, Transition};
use crate::machine::Instruction::{self, GetDataValue, Read, Store};
use crate::standard::{Code, NumericData, Requirement};
use crate::syntax::{Datum, DatumKind, NumericVariable, Statement, StringVariable, Variable};

impl<'a> Transition<'a> {
    /// Reads into the variable at this place in the list, and schedules the rest.
    pub(super) fn read(&mut self, n: u32) -> Flow {
        let Statement::Read(list) = self.statement() else { return Err(self.stuck()) };
        if n as usize + 1 < list.len() {
            self.schedule([Read(n + 1)]);
        }
        match list[n as usize] {
            Variable::Numeric(variable) => {
                self.cite_read(variable, n);
                self.replace([Instruction::get_location(variable), GetDataValue, Store])
            }
            Variable::String(variable) => self.read_string(variable),
        }
    }

    pub(super) fn cite_read(&mut self, variable: NumericVariable, n: u32) {
        self.cite(Requirement::ReadInOrder);
        let late = n > 0 && matches!(variable, NumericVariable::Element(_));
        self.cite_if(late, Requirement::ReadSubscripts);
    }

    /// Returns the next datum, which must be a number.
    pub(super) fn get_data_value(&mut self) -> Flow {
        let (place, datum) = (self.state.data_pointer, self.next_datum()?);
        let Some(value) = self.definition.data[place] else {
            let message = format!("the datum {datum} is a string, and the variable is numeric");
            return Err(self.fatal(Exception::new(Code::DataType, Requirement::ReadType, message)));
        };
        self.cite(Requirement::ReadNumber);
        let value = self.in_range(value, Origin::Datum, None);
        self.pass(value)
    }

    /// Assigns the next datum to a string variable, as it was written.
    fn read_string(&mut self, variable: StringVariable) -> Flow {
        let datum = self.next_datum()?;
        match (datum.kind, self.definition.choices.numeric_data) {
            (DatumKind::Numeric, NumericData::OnlyNumbers) => {
                let message =
                    format!("the datum {datum} is a number, and the variable is a string");
                return Err(self.fatal(Exception::new(
                    Code::DataType,
                    Requirement::ReadMode,
                    message,
                )));
            }
            (DatumKind::Numeric, NumericData::AlsoStrings) => {
                self.cite(Requirement::ReadNumberAsString)
            }
            (DatumKind::Quoted | DatumKind::Unquoted, _) => self.cite(Requirement::ReadString),
        }
        self.set_string(variable, datum.text.clone(), Requirement::ReadStringOverflow)
    }

    /// Moves the pointer past one datum. To run out is a fatal exception.
    fn next_datum(&mut self) -> Flow<&'a Datum> {
        let Some(datum) = self.text.data.get(self.state.data_pointer) else {
            let message = match self.text.data.len() {
                0 => "the program has no DATA".to_owned(),
                count => format!("no data are left; the program has {count}"),
            };
            return Err(self.fatal(Exception::new(
                Code::DataExhausted,
                Requirement::ReadExhausted,
                message,
            )));
        };
        self.state.data_pointer += 1;
        Ok(datum)
    }

    /// RESTORE moves the pointer, and goes on.
    pub(super) fn execute_restore(&mut self) -> Flow {
        self.restore_key()?;
        self.cite(Requirement::Sequential);
        self.continue_at(self.state.line.following())
    }

    /// Makes the first datum the next one.
    pub(super) fn restore_key(&mut self) -> Flow {
        self.cite(Requirement::Restore);
        self.state.data_pointer = 0;
        Ok(())
    }
}
