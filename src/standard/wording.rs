//! The rules that one document lays down a little differently from the catalogue's sentence.

use super::{Dialect, Requirement as R};

impl R {
    /// The rule as this dialect's document has it, in one sentence.
    pub fn sentence_in(self, dialect: Dialect) -> &'static str {
        let own = match dialect {
            Dialect::Ecma55 | Dialect::Iso6373 => None,
            Dialect::Umass73 => in_umass(self),
            Dialect::Lee72 => in_lee(self),
        };
        own.unwrap_or(self.sentence())
    }
}

#[rustfmt::skip]
fn in_umass(rule: R) -> Option<&'static str> {
    Some(match rule {
        R::StringConstantValue => "A string constant stands for the characters between its quotation marks, with a doubled mark as one.",
        R::Sign => "A leading minus negates the product or the power that it opens, and a leading plus leaves it alone.",
        R::Sqr => "SQR gives the square root of its argument.",
        R::LogDomain => "LOG of a number that is not positive is an exception, which the implementation may make fatal.",
        R::SqrDomain => "SQR of a negative number is an exception, which the implementation may make fatal.",
        R::TargetExists => "The line that GOTO or GOSUB names is in the program.",
        R::ForRepeats => "The body runs for each value in turn that has not gone past the limit.",
        R::PrintForm => "The items of a print list are set apart by commas and semicolons, which may be left out next to a string constant.",
        R::PrintLeadingSpace => "A number that is not negative starts with its sign, which is a space or a plus.",
        R::PrintInteger => "An integer is printed without a full stop or an exrad, up to a limit that is 999999 or more.",
        R::PrintUnscaled => "A fraction from .1 to below 1000000 is printed without an exrad. A smaller one that is shown exactly may be.",
        R::PrintScaled => "Any other number is printed with a full stop, E and a signed exrad.",
        R::PrintRounded => "A number that is not printed exactly is printed with six significant digits or more.",
        R::PrintSemicolon => "A semicolon prints nothing, except between two numbers.",
        R::ZoneWidth => "The implementation chooses the zones, each wide enough for a scaled number of six digits.",
        R::PrintItemWraps => "A number that does not fit on what is left of a line starts a new one.",
        R::InputPrompt => "The prompt has a question mark, and the implementation chooses the rest of it.",
        R::InputNumber => "A numeric variable takes a number, signed or not, in any form that DATA allows.",
        R::InputReplyForm => "A reply has the form of the list of a DATA statement; anything else is refused.",
        R::ReadNumber => "A numeric variable reads a number, signed or not, in any form that DATA allows.",
        R::BaseZero => "Subscripts start at 0.",
        _ => return None,
    })
}

#[rustfmt::skip]
fn in_lee(rule: R) -> Option<&'static str> {
    Some(match rule {
        R::QuotedCharacters => "A message may hold commas, and the other characters that are listed for it.",
        R::LineNumberFiveDigits => "A line number has one to five digits. The figure is illegible in the copy at hand, and is taken from UMass 1973.",
        R::StartsAtFirstLine => "A run begins with the lowest-numbered line above 0.",
        R::ArrayName => "A single letter names an array.",
        R::SubscriptFloor => "A subscript is the integer part of its value, by INT. That a negative one goes down is not Lee's rule, but taken from ECMA-55's INT.",
        R::InitialZero => "Before its first assignment a variable holds zero.",
        R::DefParameterList => "A defined function has one or more parameters. That their names must differ is not Lee's rule, but taken from UMass 1973.",
        R::ForNeedsNext => "A FOR whose loop makes no pass has a later NEXT with the same variable.",
        R::NextNeedsFor => "A NEXT that is reached belongs to a running loop with the same variable.",
        R::PrintForm => "The separators of a print list are the comma and the semicolon.",
        R::ReadNumber => "A numeric variable reads the value of a numeric datum.",
        R::BaseZero => "Subscripts start at 0.",
        _ => return None,
    })
}
