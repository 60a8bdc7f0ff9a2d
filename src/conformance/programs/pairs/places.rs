//! The places in which the grammar allows a form, each with statements that show its value there.

use super::forms::Sort;

/// Statements with a place to be filled.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    /// It is part of the names of cases, and so never changes.
    pub name: &'static str,
    /// Statements parted by ` / `, and after ` ? ` a reply. `#` is the place, `@` what PRINT makes
    /// of its value, and `{n}` the number of the line that has n of these statements before it.
    pub statements: &'static str,
    /// What they print, with `|` between the lines.
    pub output: &'static str,
}

macro_rules! places {
    ($($place:ident $name:literal $sort:ident $statements:literal $output:literal;)+) => {
        /// One place in the grammar.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) enum Place { $($place),+ }

        impl Place {
            pub const ALL: &'static [Self] = &[$(Self::$place),+];

            /// What the grammar asks for there.
            pub(super) fn sort(self) -> Sort {
                match self { $(Self::$place => Sort::$sort),+ }
            }

            pub(super) fn frame(self) -> Frame {
                match self {
                    $(Self::$place => Frame {
                        name: $name,
                        statements: $statements,
                        output: $output,
                    }),+
                }
            }
        }
    };
}

places! {
    Let "let" Expression "LET S=# / PRINT S" " 2";
    Print "print" Expression "PRINT #" " 2";
    LaterItem "later-print-item" Expression "PRINT \"A\";#; / PRINT" "A 2";
    Tab "tab" Expression "PRINT TAB(#);\"A\"" " A";
    IfLeft "if-left" Expression "IF #=2 THEN {2} / PRINT \"NO\" / PRINT \"DONE\"" "DONE";
    IfRight "if-right" Expression "IF 2=# THEN {2} / PRINT \"NO\" / PRINT \"DONE\"" "DONE";
    On "on" Expression "ON # GOTO {1},{2},{3} / PRINT \"A\" / PRINT \"B\" / PRINT \"C\"" "B|C";
    Initial "initial-value" Expression "FOR S=# TO 3 / PRINT S / NEXT S" " 2| 3";
    Limit "limit" Expression "FOR S=1 TO # / PRINT S / NEXT S" " 1| 2";
    LimitBeforeStep "limit-before-step" Expression "FOR S=1 TO # STEP 1 / PRINT S / NEXT S" " 1| 2";
    Step "step" Expression "FOR S=1 TO 4 STEP # / PRINT S / NEXT S" " 1| 3";
    Body "def-body" Expression "DEF FNQ(O)=# / PRINT FNQ(1)" " 2";
    Argument "argument" Expression "DEF FNP(O)=O+1 / PRINT FNP(#)" " 3";
    SuppliedArgument "supplied-argument" Expression "PRINT ABS(#)" " 2";
    Parentheses "parentheses" Expression "PRINT 3*(#)" " 6";
    Subscript "subscript" Expression "DIM N(3) / LET N(2)=7 / PRINT N(#)" " 7";
    FirstSubscript "first-subscript" Expression "DIM R(3,3) / LET R(2,3)=7 / PRINT R(#,3)" " 7";
    SecondSubscript "second-subscript" Expression "DIM R(3,3) / LET R(3,2)=7 / PRINT R(3,#)" " 7";
    LetSubscript "let-subscript" Expression "DIM N(3) / LET N(#)=7 / PRINT N(2)" " 7";
    ReadSubscript "read-subscript" Expression "DIM N(3) / READ N(#) / PRINT N(2) / DATA 7" " 7";
    InputSubscript "input-subscript" Expression "DIM N(3) / INPUT N(#) / PRINT N(2) ? 7" "?  7";

    FirstTerm "first-term" Primary "PRINT #+1" " 3";
    Added "added-term" Primary "PRINT 1+#" " 3";
    Subtracted "subtracted-term" Primary "PRINT 5-#" " 3";
    Negated "negated-term" Primary "PRINT -#" "-2";
    FirstFactor "first-factor" Primary "PRINT #*3" " 6";
    Multiplier "multiplier" Primary "PRINT 3*#" " 6";
    Divisor "divisor" Primary "PRINT 6/#" " 3";
    Base "base" Primary "PRINT #^3" " 8";
    Exponent "exponent" Primary "PRINT 3^#" " 9";

    Assigned "let-variable" Variable "LET #=7 / PRINT #" " 7";
    LaterAssigned "later-let-variable" Variable "LET S,#=7 / PRINT #" " 7";
    Read "read" Variable "READ #,S / PRINT # / DATA 7,3" " 7";
    LaterRead "later-read" Variable "READ S,# / PRINT # / DATA 3,7" " 7";
    Input "input" Variable "INPUT #,S / PRINT # ? 7,3" "?  7";
    LaterInput "later-input" Variable "INPUT S,# / PRINT # ? 3,7" "?  7";
    Control "control-variable" SimpleVariable "FOR #=5 TO 6 / PRINT # / NEXT #" " 5| 6";
    Parameter "parameter" SimpleVariable "DEF FNR(#)=#+1 / PRINT FNR(4)" " 5";

    Datum "data" NumericDatum "READ S,S1 / PRINT S / PRINT S1 / DATA #,#" "@|@";
    Reply "reply" NumericDatum "INPUT S,S1 / PRINT S / PRINT S1 ? #,#" "? @|@";
    StringDatum "string-data" StringDatum "READ S$,T$ / PRINT S$;\"X\";T$;\"Y\" / DATA #,#" "@X@Y";
    StringReply "string-reply" StringDatum "INPUT S$,T$ / PRINT \"X\";S$;\"X\";T$;\"Y\" ? #,#" "? X@X@Y";

    LetString "string-let" StringExpression "LET S$=# / PRINT S$;\"X\"" "@X";
    PrintString "string-print" StringExpression "PRINT #;\"X\"" "@X";
    LaterString "later-string-item" StringExpression "PRINT \"X\";#" "X@";
    IfLeftString "string-if-left" StringExpression "LET S$=\"@\" / IF #=S$ THEN {3} / PRINT \"NO\" / PRINT \"DONE\"" "DONE";
    IfRightString "string-if-right" StringExpression "LET S$=\"@\" / IF S$<># THEN {3} / PRINT \"YES\" / PRINT \"DONE\"" "YES|DONE";
    AssignedString "string-let-variable" StringVariable "LET #=\"CD\" / PRINT #" "CD";
    ReadString "string-read" StringVariable "READ S,# / PRINT # / DATA 3,CD" "CD";
    InputString "string-input" StringVariable "INPUT S,# / PRINT # ? 3,CD" "? CD";
}
