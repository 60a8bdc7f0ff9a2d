//! The catalogue: every rule of the four definitions, in our own words.
//!
//! An entry gives the variant, the stable id, the topic, the force, the citations and the sentence.
//! The citations are ECMA-55, ANSI X3.60 (as Table 1 of the NBS manual gives it), the UMass
//! specification and Lee's paper, in that order. `-` means that the document has no such rule;
//! `=` that it is silent or damaged there, so the dialect borrows the rule of ECMA-55; `~` that
//! the rule is our reading of that place, which implies it or is damaged or leaves it open. ISO 6373's
//! clause follows from ECMA-55's unless a fifth citation gives it. In Lee's paper `D4` is default
//! rule 4, `A3.5` is rule 5 of Appendix 3, and `A1` is a part of Appendix 1 that has no number or is
//! lost from the copy at hand. Where a document differs from the sentence, `wording.rs` has its own.

use super::requirement::requirements;

requirements! {
    // 4: characters and strings
    CharacterSet "character.set" Character Required ["4.4" "3.2" "3.1" "~A1.48"]
        "A program is written in the language's own character set and uses no other character.";
    UpperCase "character.upper-case" Character Required ["4.4" "3.2" "-" "A1.57"]
        "The letters are the capitals A to Z.";
    EitherCase "character.either-case" Character Required ["-" "-" "~3.1" "-"]
        "Outside strings, a small letter means the same as its capital.";
    QuotedCharacters "string.quoted-characters" String Required ["4.2" "3.2" "~4.2" "~A1.58"]
        "Between quotation marks any other character of the set may stand, commas included.";
    MessageCharacters "string.message-characters" String Required ["-" "-" "-" "~A1.58"]
        "A message holds only letters, digits, blanks, + - * / = ( ) < > , $ ? and three characters that are damaged in the copy at hand.";
    QuoteEndsString "string.quote-ends-string" String Required ["4.2" "5.1" "~4.2" "~A1.47"]
        "A quoted string runs to the quotation mark that closes it, on one line.";
    DoubledQuote "string.doubled-quote" String Required ["-" "-" "4.2" "-"]
        "Inside a string constant, two quotation marks in a row stand for one.";
    UnquotedCharacters "string.unquoted-characters" String Required ["4.2" "3.2" "-" "-"]
        "An unquoted string holds only letters, digits, signs, full stops and spaces.";
    UnquotedInnerSpaces "string.unquoted-inner-spaces" String Required ["4.2" "-" "~3.2" "-"]
        "Spaces in the middle of an unquoted string belong to it.";
    UnquotedTrimmed "string.unquoted-trimmed" String Required ["4.6" "-" "~7.2.1.2" "-"]
        "Spaces before and after an unquoted datum are no part of it.";

    // 5: programs
    LineNumberFirst "program.line-number-first" Program Required ["5.4" "-" "4.3" "A1.1"]
        "A line number opens every line.";
    LineNumberDigits "program.line-number-digits" Program Required ["5.2" "-" "-" "-"]
        "A line number has one to four digits.";
    LineNumberFiveDigits "program.line-number-five-digits" Program Required ["-" "-" "4.3" "~A1.4"]
        "A line number has one to five digits.";
    LineNumberPositive "program.line-number-positive" Program Required ["5.4" "-" "-" "-"]
        "No line is numbered zero.";
    LineNumberLeadingZeros "program.line-number-leading-zeros" Program Required ["5.4" "4.4" "4.3" "="]
        "Zeros in front of a line number do not change which line it names.";
    LineNumbersUnique "program.line-numbers-unique" Program Required ["5.1" "4.5" "9.1" "~A2.2"]
        "No two lines share a number.";
    LinesAscending "program.lines-ascending" Program Required ["5.4" "4.5" "-" "-"]
        "Each line has a higher number than the line before it.";
    PhysicalOrder "program.physical-order" Program Required ["-" "-" "~9.1" "-"]
        "Lines run in the order in which they are written, whatever their numbers.";
    NumericOrder "program.numeric-order" Program Required ["-" "-" "-" "~A3.35"]
        "Lines run in the order of their numbers, however they are written.";
    StatementKind "program.statement-kind" Program Required ["5.2" "-" "~3.3" "~A1.1"]
        "A line holds one of the statements that the language lists.";
    OneStatement "program.one-statement-per-line" Program Required ["5.2" "-" "3.2" "~A1.1"]
        "A line holds no more than one statement.";
    NullStatement "program.null-statement" Program Required ["-" "-" "~7.1.4" "D7"]
        "A line with only a number does nothing, and may be jumped to.";
    LineLength "program.line-length" Program Required ["5.4" "4.4" "-" "-"]
        "A line may be as long as 72 characters, and no longer.";
    EndOfLine "program.end-of-line" Program ImplementationDefined ["5.4" "-" "-" "-"]
        "The implementation chooses what marks the end of a line.";
    EndRequired "program.end-required" Program Required ["5.4" "4.4" "-" "A1.3"]
        "A program has an END line.";
    EndSupplied "program.end-supplied" Program Required ["-" "-" "7.2.1.4" "-"]
        "A missing END is reported, and the program runs as if it had one.";
    EndLast "program.end-last" Program Required ["5.2" "4.4" "7.2.1.4" "A1.3"]
        "No line comes after END.";
    EndTerminates "program.end-terminates" Program Required ["5.4" "4.4" "7.2.1.4" "A3.2"]
        "Reaching END finishes the run.";
    StartsAtFirstLine "program.starts-at-first-line" Program Required ["5.4" "4.4" "~9.1" "~A3.1"]
        "A run begins with the first line.";
    StartsAfterZero "program.starts-after-zero" Program Required ["-" "-" "-" "~A3.1"]
        "A run begins after line 0, so only a jump reaches a line with that number.";
    Sequential "program.sequential" Program Required ["5.4" "4.4" "9.1" "~A3.35"]
        "Unless a statement sends control elsewhere, the next line runs next.";
    SpacesOptional "space.optional" Space Required ["5.4" "7.4" "3.2" "A1.4"]
        "Extra spaces between the parts of a statement change nothing.";
    SpacesIgnored "space.ignored" Space Required ["-" "-" "3.2" "~A1.4"]
        "Outside strings, spaces may be put in or left out anywhere, unless another rule says otherwise.";
    SpaceNotLeading "space.not-leading" Space Required ["5.4" "-" "-" "-"]
        "A line does not begin with a space.";
    SpaceNotInKeyword "space.not-in-keyword" Space Required ["5.4" "-" "-" "-"]
        "No space splits a keyword.";
    SpaceNotInConstant "space.not-in-constant" Space Required ["5.4" "-" "-" "-"]
        "No space splits a numeric constant.";
    SpaceNotInLineNumber "space.not-in-line-number" Space Required ["5.4" "-" "4.3" "~A1.4"]
        "No space splits a line number.";
    SpaceNotInName "space.not-in-name" Space Required ["5.4" "-" "-" "-"]
        "No space splits the name of a variable or a function.";
    SpaceNotInTab "space.not-in-tab" Space Required ["-" "-" "-" "-" "6.4"]
        "No space splits the word TAB.";
    SpaceNotInRelation "space.not-in-relation" Space Required ["5.4" "-" "-" "-"]
        "No space splits <=, >= or <>.";
    SpaceBeforeKeyword "space.before-keyword" Space Required ["5.4" "-" "-" "-"]
        "A space comes before every keyword.";
    SpaceAfterKeyword "space.after-keyword" Space Required ["5.4" "-" "-" "-"]
        "A space comes after every keyword that does not end its line.";

    // 6: constants
    ConstantForm "constant.form" Constant Required ["6.2" "5.1" "4.1" "="]
        "A numeric constant is digits with at most one full stop, then perhaps E and an integer.";
    ImplicitPoint "constant.implicit-point" Constant Required ["6.1" "5.1" "4.1" "~A1.13"]
        "Digits alone, such as 500, are a constant.";
    ExplicitPoint "constant.explicit-point" Constant Required ["6.2" "5.1" "~4.1" "="]
        "Digits with a full stop before, among or after them are a constant.";
    ExplicitPointScaled "constant.explicit-point-scaled" Constant Required ["6.1" "5.1" "4.1" "="]
        "A constant with a full stop may be scaled by a power of ten, as in 1.5E+3.";
    ImplicitPointScaled "constant.implicit-point-scaled" Constant Required ["6.1" "5.1" "4.1" "="]
        "A constant without a full stop may be scaled by a power of ten, as in 15E+2.";
    ExradSign "constant.exrad-sign" Constant Required ["6.4" "5.4" "~4.1" "="]
        "An exrad with no sign is positive.";
    ConstantValue "constant.value" Constant Required ["6.4" "5.4" "4.1" "~A3.15"]
        "A numeric constant evaluates to the decimal number that it spells.";
    ManyDigits "constant.many-digits" Constant Required ["6.4" "5.4" "-" "-"]
        "A constant may have any number of digits; those beyond the precision may be rounded off.";
    ExradDigits "constant.exrad-digits" Constant Required ["6.4" "-" "-" "-"]
        "An exrad may have any number of digits.";
    Precision "constant.precision" Constant Required ["6.4" "5.4" "4.1" "="]
        "The implementation's precision keeps six or more significant digits of a constant.";
    ConstantRange "constant.range" Constant Required ["6.4" "5.4" "-" "-" "-"]
        "Every magnitude from 1E-38 to 1E+38 is within range.";
    ConstantRangeRecommended "constant.range-recommended" Constant Recommended ["-" "-" "-" "-" "7.4"]
        "The range should reach from about 1E-38 to about 1E+38, or further.";
    MachineInfinity "constant.machine-infinity" Constant ImplementationDefined ["6.4" "-" "~2" "="]
        "The implementation chooses its greatest magnitude, machine infinity.";
    MachineInfinitesimal "constant.machine-infinitesimal" Constant ImplementationDefined ["6.4" "-" "~2" "="]
        "The implementation chooses its least magnitude above zero, machine infinitesimal.";
    ConstantOverflow "constant.overflow" Constant Required ["6.5" "5.5" "~6.1" "="]
        "A constant beyond machine infinity is reported as a nonfatal overflow.";
    ConstantOverflowRecovery "constant.overflow-recovery" Constant Recommended ["6.5" "5.5" "~6.1" "="]
        "A constant that overflows gives machine infinity, and the run goes on.";
    ConstantUnderflow "constant.underflow" Constant Required ["6.4" "5.5" "~6.1" "="]
        "A constant below machine infinitesimal gives zero.";
    ConstantUnderflowReported "constant.underflow-reported" Constant Recommended ["6.6" "-" "~6.1" "="]
        "A constant that underflows is reported, and the run goes on.";
    StringConstantValue "constant.string-value" Constant Required ["6.4" "5.4" "~4.2" "~A1.47"]
        "A string constant stands for exactly the characters between its quotation marks.";
    StringConstantSpaces "constant.string-spaces" Constant Required ["6.4" "5.4" "3.2" "~A1.58"]
        "Spaces inside a string constant count, at its ends too.";
    LongestConstant "constant.longest-string" Constant ImplementationDefined ["-" "-" "4.2" "-"]
        "The implementation chooses the longest string constant; it has six characters or more.";
    StringConstantLength "constant.string-length" Constant Required ["6.4" "5.6" "-" "-"]
        "A string constant may be as long as its line allows.";

    // 7: variables
    SimpleName "variable.simple-name" Variable Required ["7.2" "6.1" "5.1.1" "~A1.11"]
        "A letter, alone or with one digit, names a simple numeric variable.";
    ArrayName "variable.array-name" Variable Required ["7.2" "6.1" "5.1.2" "A1.12"]
        "A single letter names an array, and arrays hold only numbers.";
    StringName "variable.string-name" Variable Required ["7.2" "6.1" "5.2" "-"]
        "A letter and a dollar sign name a string variable.";
    StringNameDigit "variable.string-name-digit" Variable Required ["-" "-" "5.2" "-"]
        "The name of a string variable may have a digit before its dollar sign.";
    VariableValue "variable.value" Variable Required ["7.4" "6.4" "~5.1.1" "~A3.8"]
        "A numeric variable gives the value last assigned to it.";
    StringValue "variable.string-value" Variable Required ["7.4" "6.4" "6.2" "-"]
        "A string variable gives the string last assigned to it.";
    EmptyString "variable.empty-string" Variable Required ["7.4" "6.4" "5.2" "-"]
        "A string variable can hold the empty string.";
    StringLength "variable.string-length" Variable Required ["7.4" "6.4" "-" "-"]
        "A string variable can hold 18 characters.";
    Location "variable.location" Variable Required ["7.4" "6.4" "~5.1.2" "~A3.10"]
        "A numeric variable names one place; its subscripts are evaluated to find that place.";
    ListElement "variable.list-element" Variable Required ["7.4" "6.4" "5.1.2" "~A3.13"]
        "One subscript picks an element of a one-dimensional array.";
    TableElement "variable.table-element" Variable Required ["7.4" "6.4" "5.1.2" "~A3.12"]
        "Two subscripts pick an element of a two-dimensional array; each pair has its own.";
    SubscriptCount "subscript.count" Subscript Required ["7.2" "6.1" "5.1.2" "A1.12"]
        "An array has one or two subscripts.";
    SubscriptRounded "subscript.rounded" Subscript Required ["7.4" "6.4" "-" "-"]
        "A subscript that is not an integer goes to the nearest one.";
    SubscriptFloor "subscript.floor" Subscript Required ["-" "-" "5.1.2" "~D4"]
        "A subscript that is not an integer goes down to the next one.";
    SubscriptRange "subscript.range" Subscript Required ["7.5" "6.5" "5.1.2" "="]
        "A subscript outside its array's bounds is a fatal exception.";
    ArrayOrSimple "variable.array-or-simple" Variable Required ["7.4" "-" "-" "-"]
        "One letter cannot name both an array and a simple variable.";
    ArrayAndSimple "variable.array-and-simple" Variable Required ["-" "-" "5.1.1" "D2"]
        "An array and a simple variable may share a letter, and stay separate.";
    DimensionsAgree "variable.dimensions-agree" Variable Required ["7.4" "6.5" "5.1.2" "D3"]
        "An array has the same number of subscripts wherever it appears.";
    StringDistinct "variable.string-distinct" Variable Required ["7.4" "6.1" "~5" "-"]
        "A and A$ have nothing to do with each other.";
    InitialValue "variable.initial-value" Variable ImplementationDefined ["7.4" "-" "-" "-"]
        "The implementation chooses what a variable holds before its first assignment.";
    InitialZero "variable.initial-zero" Variable Required ["-" "-" "5" "D5"]
        "Before its first assignment a variable holds zero, or the empty string.";
    UndefinedReported "variable.undefined-reported" Variable Recommended ["7.6" "-" "-" "-"]
        "Using a variable that was never assigned causes an exception.";

    // 8: expressions
    ExpressionForm "expression.form" Expression Required ["8.2" "7.2" "6.1" "~A1.5"]
        "A numeric expression is operands joined by + - * / and the involution sign.";
    Parentheses "expression.parentheses" Expression Required ["8.4" "7.4" "6.1" "~A1"]
        "Parentheses come in pairs, and what they enclose is evaluated as a unit.";
    SignFirstOnly "expression.sign-first-only" Expression Required ["8.2" "-" "6.1" "~A1.5"]
        "A sign may open an expression, but cannot follow another operator.";
    ExpressionTypes "expression.types" Expression Required ["8.1" "7.1" "~6" "~A1.5"]
        "No arithmetic operator or function takes a string.";
    Operands "expression.operands" Expression Required ["8.4" "7.4" "6.1" "~A3.15"]
        "An operator works on the values of its operands, which may be evaluated in any order.";
    Sign "expression.sign" Expression Required ["8.4" "-" "6.1" "~A3.17"]
        "A leading minus negates its term, and a leading plus leaves it alone.";
    Addition "expression.addition" Expression Required ["8.4" "7.4" "6.1" "A3.16"]
        "+ adds.";
    Subtraction "expression.subtraction" Expression Required ["8.4" "7.4" "6.1" "A3.16"]
        "- subtracts its right operand from its left.";
    Multiplication "expression.multiplication" Expression Required ["8.4" "7.4" "6.1" "A3.16"]
        "* multiplies.";
    Division "expression.division" Expression Required ["8.4" "7.4" "~6.1" "~A3.16"]
        "/ divides its left operand by its right, keeping the fraction.";
    Involution "expression.involution" Expression Required ["8.4" "7.4" "6.1" "~A3.16"]
        "The involution sign raises its left operand to the power of its right.";
    InvolutionArrow "expression.involution-arrow" Expression Required ["-" "-" "~6.1" "~A3.16"]
        "The involution sign is an upward arrow. It may be typed as ^.";
    InvolutionAsterisks "expression.involution-asterisks" Expression Required ["-" "-" "6.1" "-"]
        "** is an involution sign too.";
    InvolutionFirst "expression.involution-first" Expression Required ["8.4" "7.4" "6.1" "~A1.6"]
        "Involution binds tighter than the other operators.";
    ProductsBeforeSums "expression.products-before-sums" Expression Required ["8.4" "7.4" "6.1" "~A1.5"]
        "* and / bind tighter than + and -.";
    LeftAssociative "expression.left-associative" Expression Required ["8.4" "7.4" "~6.1" "~A1.5"]
        "A run of + and -, or of * and /, groups from the left.";
    InvolutionLeft "expression.involution-left" Expression Required ["8.4" "7.4" "-" "="]
        "A run of involutions groups from the left.";
    InvolutionNoChain "expression.involution-no-chain" Expression Required ["-" "-" "6.1" "-"]
        "A power cannot be raised to a power without parentheses.";
    SignAfterInvolution "expression.sign-after-involution" Expression Required ["8.4" "-" "6.1" "~A1.5"]
        "A leading minus applies to a power, not to its base.";
    NegativeToInteger "expression.negative-to-integer-power" Expression Required ["8.4" "-" "~6.1" "="]
        "A negative number can be raised to an integer power.";
    ZeroToZero "expression.zero-to-zero" Expression Required ["8.4" "-" "-" "="]
        "Zero to the power zero gives 1.";
    ZeroPowerFatal "expression.zero-power-fatal" Expression Required ["-" "-" "6.1" "-"]
        "Raising zero to a power that is not positive is a fatal exception.";
    DivisionByZero "expression.division-by-zero" Expression Required ["8.5" "7.5" "6.1" "="]
        "Dividing by zero is a nonfatal exception, and a number takes the quotient's place.";
    DivisionByZeroRecovery "expression.division-by-zero-recovery" Expression Recommended ["8.5" "7.5" "6.1" "="]
        "Dividing by zero gives machine infinity, signed like the dividend, and the run goes on.";
    Overflow "expression.overflow" Expression Required ["8.5" "7.5" "6.1" "="]
        "A result beyond machine infinity is a nonfatal exception.";
    OverflowRecovery "expression.overflow-recovery" Expression Recommended ["8.5" "7.5" "6.1" "="]
        "An overflow gives machine infinity, signed like the true result, and the run goes on.";
    NegativeToFractional "expression.negative-to-fractional-power" Expression Required ["8.5" "7.5" "6.1" "="]
        "Raising a negative number to a power that is not an integer is a fatal exception.";
    ZeroToNegative "expression.zero-to-negative-power" Expression Required ["8.5" "7.5" "-" "="]
        "Raising zero to a negative power is a nonfatal exception.";
    ZeroToNegativeRecovery "expression.zero-to-negative-power-recovery" Expression Recommended ["8.5" "7.5" "-" "="]
        "Zero to a negative power gives positive machine infinity, and the run goes on.";
    Underflow "expression.underflow" Expression Required ["8.4" "7.6" "6.1" "="]
        "A result below machine infinitesimal becomes zero.";
    UnderflowReported "expression.underflow-reported" Expression Recommended ["8.6" "-" "6.1" "="]
        "An underflow is reported, and the run goes on.";
    Accuracy "expression.accuracy" Expression Recommended ["8.6" "-" "=" "="]
        "Arithmetic keeps six significant digits or more; how many is the implementation's choice.";
    ArgumentCount "function.argument-count" Function Required ["8.4" "7.5" "8.1" "~A3.20"]
        "A function is given just as many arguments as it takes.";
    FunctionKnown "function.known" Function Required ["8.4" "7.5" "8.1" "~A3.20"]
        "A function that is used is either supplied or has a DEF.";
    FunctionReference "function.reference" Function Required ["8.4" "7.4" "8.1" "A3.20"]
        "A function is applied to the value of its argument, and the result stands in its place.";

    // 9: supplied functions
    Abs "function.abs" Function Required ["9.4" "8.4" "8.2" "="]
        "ABS drops the sign of its argument.";
    Atn "function.atn" Function Required ["9.4" "8.4" "8.2" "="]
        "ATN gives the angle, in radians and within a right angle of zero, that has this tangent.";
    Cos "function.cos" Function Required ["9.4" "8.4" "8.2" "="]
        "COS gives the cosine of an angle in radians.";
    Exp "function.exp" Function Required ["9.4" "8.4" "8.2" "="]
        "EXP raises e to the power of its argument.";
    Int "function.int" Function Required ["9.4" "8.4" "-" "="]
        "INT goes down to an integer, so INT(-1.5) is -2.";
    IntTowardZero "function.int-toward-zero" Function Required ["-" "-" "8.2" "-"]
        "INT drops the fraction, so INT(-1.5) is -1.";
    Log "function.log" Function Required ["9.4" "8.4" "8.2" "="]
        "LOG gives the logarithm to base e.";
    Rnd "function.rnd" Function Required ["9.4" "8.4" "-" "="]
        "RND gives the next pseudo-random number, which is at least 0 and below 1.";
    RndSeeded "function.rnd-seeded" Function Required ["-" "-" "8.2" "-"]
        "RND(X) lies strictly between 0 and 1; an X other than zero may restart the sequence.";
    RndUniform "function.rnd-uniform" Function Required ["9.4" "-" "8.2" "="]
        "The values of RND are spread evenly over their range.";
    RndSequence "function.rnd-sequence" Function ImplementationDefined ["9.4" "-" "~8.2" "="]
        "The implementation chooses the pseudo-random sequence.";
    RndRepeatable "function.rnd-repeatable" Function Required ["9.6" "17.6" "-" "-"]
        "Without RANDOMIZE, every run of a program gets the same values from RND.";
    Sgn "function.sgn" Function Required ["9.4" "8.4" "8.2" "="]
        "SGN gives -1, 0 or 1 as its argument is negative, zero or positive.";
    Sin "function.sin" Function Required ["9.4" "8.4" "8.2" "="]
        "SIN gives the sine of an angle in radians.";
    Sqr "function.sqr" Function Required ["9.4" "8.4" "8.2" "="]
        "SQR gives the square root that is not negative.";
    Tan "function.tan" Function Required ["9.4" "8.4" "8.2" "="]
        "TAN gives the tangent of an angle in radians.";
    LogDomain "function.log-domain" Function Required ["9.5" "8.5" "~8.2" "="]
        "LOG of a number that is not positive is a fatal exception.";
    SqrDomain "function.sqr-domain" Function Required ["9.5" "8.5" "~8.2" "="]
        "SQR of a negative number is a fatal exception.";
    FunctionNamed "function.named-in-message" Function Required ["-" "-" "8.2" "-"]
        "The message for the misuse of a supplied function is that function's own.";
    FunctionOverflow "function.overflow" Function Required ["9.5" "8.5" "~6.1" "="]
        "A value of EXP or TAN beyond machine infinity is a nonfatal exception.";
    FunctionOverflowRecovery "function.overflow-recovery" Function Recommended ["9.5" "8.5" "~6.1" "="]
        "EXP or TAN that overflows gives machine infinity, rightly signed, and the run goes on.";
    FunctionUnderflow "function.underflow" Function Required ["9.4" "8.4" "~6.1" "="]
        "A value of EXP below machine infinitesimal becomes zero.";
    FunctionUnderflowReported "function.underflow-reported" Function Recommended ["9.6" "-" "~6.1" "="]
        "An underflow in EXP is reported, and the run goes on.";

    // 10: defined functions
    DefForm "def.form" Def Required ["10.2" "16.2" "7.2.1.3" "A1.50"]
        "DEF names a function FNA to FNZ and gives a numeric expression for it.";
    DefSpace "def.space" Def Required ["-" "-" "-" "A1.50"]
        "A blank stands between DEF and FN.";
    DefOneParameter "def.one-parameter" Def Required ["10.2" "16.4" "-" "-"]
        "A defined function has at most one parameter.";
    DefNoParameter "def.no-parameter" Def Required ["10.2" "16.4" "-" "-"]
        "A function may be defined with no parameter, and is then used without parentheses.";
    DefParameterList "def.parameter-list" Def Required ["-" "-" "7.2.1.3" "~A1.50"]
        "A defined function has one or more parameters, all with different names.";
    DefArgument "def.argument-bound" Def Required ["10.4" "16.4" "~5.3.3" "A3.23"]
        "The argument is evaluated once, and the parameter takes its value.";
    DefValue "def.value" Def Required ["10.4" "16.4" "7.2.1.3" "A3.22"]
        "A defined function gives the value of its defining expression.";
    DefParameterLocal "def.parameter-local" Def Required ["10.4" "16.4" "5.3.3" "~A3.15"]
        "A parameter is not the program's variable of the same name.";
    DefOtherVariables "def.other-variables" Def Required ["10.4" "-" "7.2.1.3" "~A3.15"]
        "Any other variable in a definition is the program's, with its value at the time of the call.";
    DefBeforeUse "def.before-use" Def Required ["10.4" "-" "-" "-"]
        "A DEF stands on an earlier line than any use of its function.";
    DefAnywhere "def.anywhere" Def Required ["-" "-" "7.2.1.3" "~A2.1"]
        "A function may be used on a line before its DEF.";
    DefPassedOver "def.passed-over" Def Required ["10.4" "-" "~7.2.1.3" "~A2.1"]
        "Reaching a DEF line evaluates nothing, and the function works even if it is never reached.";
    DefUsesOthers "def.uses-others" Def Required ["10.4" "16.4" "~7.2.1.3" "~A3.20"]
        "A definition may use other defined functions.";
    DefNotRecursive "def.not-recursive" Def Required ["10.4" "16.5" "7.2.1.3" "-"]
        "A definition does not use the function that it defines.";
    DefOnce "def.once" Def Required ["10.4" "16.5" "7.2.1.3" "="]
        "No function has two definitions.";
    DefBlock "def.block" Def Required ["-" "-" "-" "A1.56"]
        "A DEF without an expression opens a block of statements that FNEND closes.";
    DefBlockValue "def.block-value" Def Required ["-" "-" "-" "A3.2"]
        "FNEND gives the value last assigned to the function's name.";
    DefParametersStatic "def.parameters-static" Def Required ["-" "-" "-" "~A3.23"]
        "Each parameter has one cell, which is set as soon as its argument has been evaluated.";

    // 11: LET
    LetForm "let.form" Let Required ["11.2" "9.2" "7.1.1.1" "~A1"]
        "LET has a variable, an equals sign and an expression.";
    LetKeyword "let.keyword" Let Required ["11.2" "-" "-" "-"]
        "An assignment begins with the word LET.";
    LetKeywordOptional "let.keyword-optional" Let Required ["-" "-" "7.1.1.1" "D8"]
        "The word LET may be left out.";
    LetSeveral "let.several-variables" Let Required ["-" "-" "~7.1.1.1" "-"]
        "LET may list several variables; all their subscripts are evaluated before any is assigned.";
    LetTypes "let.types" Let Required ["11.2" "9.2" "7.1.1" "-"]
        "A number goes only to a numeric variable, and a string only to a string variable.";
    LetNumeric "let.numeric" Let Required ["11.4" "9.2" "7.1.1.1" "~A3.2"]
        "LET evaluates its expression, then gives the value to its variable.";
    Store "let.store" Let Required ["11.4" "6.4" "~7.1.1.1" "A3.9"]
        "Storing a number replaces the value in one place and touches no other.";
    LetString "let.string" Let Required ["11.4" "9.2" "7.1.1.2" "-"]
        "LET gives a string variable a copy of the string.";
    LongestString "let.longest-string" Let ImplementationDefined ["11.5" "-" "5.2" "-"]
        "The implementation chooses the longest string that a variable can keep.";
    LetStringOverflow "let.string-overflow" Let Required ["11.5" "7.5" "~4.2" "-"]
        "Assigning a string that is too long to keep is a fatal exception.";

    // 12: control
    GotoForm "goto.form" Goto Required ["12.2" "-" "7.1.2" "~A1"]
        "GOTO and GOSUB are followed by one line number.";
    GoSpaces "goto.spaces" Goto Required ["12.2" "10.2" "~3.2" "~A1.4"]
        "GO TO and GO SUB may be written with any number of spaces after GO, or none.";
    Goto "goto.transfers" Goto Required ["12.4" "10.4" "7.1.2.1" "~A3.2"]
        "GOTO makes the named line run next.";
    TargetExists "goto.target-exists" Goto Required ["12.4" "10.5" "~4.3" "-"]
        "A line that a statement names is in the program.";
    TargetMissing "goto.target-missing" Goto Required ["-" "-" "~7.1.2" "A3.2"]
        "Taking a jump to a line that is not there is a fatal exception.";
    IfForm "if.form" If Required ["12.2" "-" "7.1.2.2" "~A1"]
        "IF has one comparison, THEN and a line number.";
    IfEvaluates "if.evaluates" If Required ["12.4" "10.1" "6.3" "~A3.2"]
        "IF evaluates both sides and compares their values.";
    IfTrue "if.true" If Required ["12.4" "10.4" "7.1.2.2" "A3.18"]
        "When the comparison holds, the named line runs next.";
    IfFalse "if.false" If Required ["12.4" "10.4" "7.1.2.2" "A3.18"]
        "When the comparison fails, the following line runs next.";
    IfTypes "if.types" If Required ["12.2" "-" "6.3" "-"]
        "A string is never compared with a number.";
    Equal "relation.equal" Relation Required ["12.2" "10.4" "6.3.1" "~A3.18"]
        "= holds between equal numbers.";
    NotEqual "relation.not-equal" Relation Required ["12.4" "10.4" "6.3.1" "~A3.18"]
        "<> holds between different numbers.";
    Less "relation.less" Relation Required ["12.2" "10.4" "6.3.1" "~A3.18"]
        "< holds when the left number is the smaller.";
    Greater "relation.greater" Relation Required ["12.2" "10.4" "6.3.1" "~A3.18"]
        "> holds when the left number is the greater.";
    NotGreater "relation.not-greater" Relation Required ["12.4" "10.4" "6.3.1" "~A3.18"]
        "<= holds unless the left number is the greater.";
    NotLess "relation.not-less" Relation Required ["12.4" "10.4" "6.3.1" "~A3.18"]
        ">= holds unless the left number is the smaller.";
    StringEquality "relation.string-equality" Relation Required ["12.4" "10.4" "6.3" "-"]
        "Strings are equal when they agree in length and in every character.";
    StringsUnordered "relation.strings-unordered" Relation Required ["12.2" "-" "6.3.1" "-"]
        "Only = and <> compare strings.";
    Gosub "gosub.transfers" Gosub Required ["12.4" "10.1" "7.1.2.4.1" "A3.2"]
        "GOSUB remembers where to come back to, and makes the named line run next.";
    GosubNested "gosub.nested" Gosub Required ["12.4" "-" "7.1.2.4.1" "A3.2"]
        "GOSUBs may pile up, and the latest is the first to be returned from.";
    MostGosubs "gosub.most-pending" Gosub ImplementationDefined ["-" "-" "7.1.2.4.1" "-"]
        "The implementation may limit how many GOSUBs are pending.";
    GosubUnreturned "gosub.unreturned" Gosub Required ["12.4" "-" "7.1.2.4.2" "A3.2"]
        "A run may end while GOSUBs are still pending.";
    Return "return.resumes" Return Required ["12.4" "10.1" "7.1.2.4.2" "A3.2"]
        "RETURN goes on after the latest pending GOSUB, and forgets it.";
    ReturnWithoutGosub "return.without-gosub" Return Required ["12.5" "10.5" "7.1.2.4.2" "~A3.2"]
        "RETURN with no GOSUB pending is a fatal exception.";
    OnForm "on.form" On Required ["12.2" "10.2" "7.1.2.5" "~A1"]
        "ON has a numeric expression, GOTO and a list of line numbers.";
    OnSelects "on.selects" On Required ["12.4" "10.4" "7.1.2.5" "A3.19"]
        "ON goes to the first line of its list for 1, the second for 2, and so on.";
    OnRounded "on.rounded" On Required ["12.4" "10.4" "-" "-"]
        "ON rounds its value to the nearest integer.";
    OnTruncated "on.truncated" On Required ["-" "-" "7.1.2.5" "~A3.19"]
        "ON drops the fraction of its value.";
    OnRange "on.range" On Required ["12.5" "10.5" "-" "-"]
        "An ON value that selects no line of the list is a fatal exception.";
    OnFallsThrough "on.falls-through" On Required ["-" "-" "7.1.2.5" "-"]
        "An ON value that selects no line is reported, and the following line runs next.";
    OnClamped "on.clamped" On Required ["-" "-" "-" "A3.34"]
        "An ON value that is too small selects the first line, and one too large the last.";
    Stop "stop.terminates" Stop Required ["12.4" "10.1" "7.1.2.6" "A3.2"]
        "STOP finishes the run.";

    // 13: FOR and NEXT
    ForForm "for.form" For Required ["13.2" "11.1" "7.1.2.3.1" "A1.39"]
        "FOR has a simple numeric variable, an initial value, TO, a limit and perhaps a STEP.";
    NextForm "next.form" Next Required ["13.2" "-" "7.1.2.3.2" "A1.40"]
        "NEXT names one simple numeric variable.";
    ForNeedsNext "for.needs-next" For Required ["13.4" "11.5" "7.1.2.3" "~A3.33"]
        "A FOR has a later NEXT with the same variable.";
    NextNeedsFor "next.needs-for" Next Required ["13.4" "11.5" "7.1.2.3" "~A3.5"]
        "A NEXT belongs to a FOR with the same variable.";
    ForNested "for.nested" For Required ["13.4" "11.4" "7.1.2.3" "~A3.4"]
        "One loop may lie inside another.";
    DeepestLoop "for.deepest-nesting" For ImplementationDefined ["-" "-" "7.1.2.3" "-"]
        "The implementation chooses how deeply loops may be nested; it is four or more.";
    ForNotInterleaved "for.not-interleaved" For Required ["13.4" "11.5" "7.1.2.3" "-"]
        "A loop that begins inside another ends inside it.";
    ForNestedVariables "for.nested-variables-differ" For Required ["13.4" "-" "7.1.2.3" "-"]
        "A loop does not use the variable of a loop around it.";
    ForNoJumpIn "for.no-jump-in" For Required ["13.4" "-" "-" "-"]
        "Only RETURN may bring control into the body of a loop from outside.";
    ForReentry "for.reentry" For Required ["-" "-" "7.1.2.3" "-"]
        "A jump into a loop is allowed only if that loop was left before it finished.";
    ForDefaultStep "for.default-step" For Required ["13.4" "11.4" "7.1.2.3.1" "D6"]
        "Without STEP, the increment is 1.";
    ForLimitOnce "for.limit-evaluated-once" For Required ["13.4" "-" "7.1.2.3.1" "A3.3"]
        "The limit and the increment are evaluated on entry, and not again while the loop runs.";
    ForLimitFirst "for.limit-before-variable" For Required ["13.4" "-" "7.1.2.3.1" "A3.3"]
        "The limit and the increment are evaluated before the control variable is set.";
    ForInitialValue "for.initial-value" For Required ["13.4" "11.4" "7.1.2.3.1" "A3.3"]
        "The first pass has the initial value in the control variable.";
    ForRepeats "for.repeats" For Required ["13.4" "11.4" "7.1.2.3.1" "A3.7"]
        "The body runs while the control variable has not gone past the limit.";
    ForNoPasses "for.no-passes" For Required ["13.4" "-" "7.1.2.3.1" "~A3.3"]
        "When the initial value is already past the limit, the body does not run at all.";
    ForNegativeStep "for.negative-step" For Required ["13.4" "11.4" "7.1.2.3.1" "A3.7"]
        "With a negative increment, past the limit means below it.";
    ForZeroStep "for.zero-step" For Required ["13.4" "-" "-" "A3.7"]
        "With an increment of zero, the test never ends the loop.";
    ForZeroStepFatal "for.zero-step-fatal" For Required ["-" "-" "7.1.2.3.1" "-"]
        "An increment of zero is a fatal exception.";
    NextIncrements "next.increments" Next Required ["13.4" "11.4" "7.1.2.3.1" "~A3.5"]
        "NEXT adds the increment to whatever the control variable now holds, and tests again.";
    ForFinalValue "for.first-value-not-used" For Required ["13.6" "11.6" "-" "~A3.7"]
        "A loop that finishes leaves its variable at the value that failed the test.";
    ForLastValue "for.last-value-used" For Required ["-" "-" "7.1.2.3.1" "-"]
        "The value that fails the test is not assigned to the control variable.";
    ForEarlyExit "for.early-exit" For Required ["13.6" "11.6" "7.1.2.3.1" "~A3.2"]
        "A jump may leave a loop, and the control variable keeps its value.";
    ForOwnVariables "for.own-variables" For Required ["13.4" "-" "7.1.2.3.1" "-"]
        "Each loop keeps a limit and an increment of its own, set only by its FOR.";
    ForStack "for.stack" For Required ["-" "-" "-" "~A3.4"]
        "FOR puts its variable, limit and increment on a stack, where NEXT looks for them.";
    ForActive "for.variable-active" For Required ["-" "-" "-" "A3.3"]
        "FOR on a variable that is still on the stack is a fatal exception.";
    NextDropsInner "next.drops-inner-loops" Next Required ["-" "-" "-" "~A3.5"]
        "NEXT discards the loops that lie above its own on the stack.";

    // 14: PRINT
    PrintForm "print.form" Print Required ["14.2" "-" "7.1.3.1" "~A1.46"]
        "The items of a print list are set apart by commas and semicolons.";
    PrintInOrder "print.in-order" Print Required ["14.4" "12.4" "7.1.3.1" "~A3.30"]
        "PRINT works through its items and separators from left to right.";
    PrintNullItems "print.null-items" Print Required ["14.2" "-" "7.1.3.1" "~A1.45"]
        "A separator needs no item before it.";
    PrintImpliedComma "print.implied-comma" Print Required ["-" "-" "7.1.3.1" "-"]
        "Between a string constant and another item, a missing separator counts as a comma. Two constants need a space between.";
    PrintOptionalPunctuation "print.optional-punctuation" Print Required ["-" "-" "-" "A1"]
        "Next to a message, the separator may be left out.";
    PrintString "print.string" Print Required ["14.4" "12.4" "7.1.3.1" "A3.31"]
        "A string is printed as it is, with nothing added.";
    PrintNumberForm "print.number-form" Print Required ["14.4" "12.4" "~7.1.3.1" "="]
        "A number is printed in decimal, in one of the forms of a numeric constant.";
    PrintLeadingSpace "print.leading-space" Print Required ["14.4" "12.4" "~7.1.3.1" "="]
        "A space comes before a number that is not negative.";
    PrintMinus "print.minus-sign" Print Required ["14.4" "12.4" "~7.1.3.1" "="]
        "A negative number starts with a minus sign, and no space.";
    PrintTrailingSpace "print.trailing-space" Print Required ["14.4" "12.4" "-" "="]
        "One space comes after every number.";
    SignificanceWidth "print.significance-width" Print ImplementationDefined ["14.4" "12.4" "~7.1.3.1" "="]
        "The implementation chooses d, the number of digits printed; it is six or more.";
    ExradWidth "print.exrad-width" Print ImplementationDefined ["14.4" "12.4" "-" "="]
        "The implementation chooses e, the most digits in a printed exrad; it is two or more.";
    PrintInteger "print.integer" Print Required ["14.4" "12.4" "~7.1.3.1" "="]
        "An integer of up to d digits is printed without a full stop or an exrad.";
    PrintUnscaled "print.unscaled" Print Required ["14.4" "12.4" "~7.1.3.1" "="]
        "A fraction is printed without an exrad when d digits show it as well that way.";
    PrintNoLeadingZero "print.no-leading-zero" Print Required ["14.4" "-" "-" "="]
        "A fraction below 1 starts with its full stop.";
    PrintScaled "print.scaled" Print Required ["14.4" "12.4" "~7.1.3.1" "="]
        "Any other number is printed as one digit, a full stop, any further digits, E and a signed exrad.";
    PrintRounded "print.rounded" Print Required ["14.4" "12.4" "~7.1.3.1" "="]
        "A number with more than d significant digits is printed with at most d.";
    PrintSemicolon "print.semicolon" Print Required ["14.4" "12.4" "7.1.3.1" "="]
        "A semicolon prints nothing.";
    PrintSemicolonSpace "print.semicolon-between-numbers" Print Required ["-" "-" "7.1.3.1" "-"]
        "A semicolon with a number on each side prints one space.";
    PrintComma "print.comma" Print Required ["14.4" "12.4" "~7.1.3.1" "="]
        "A comma prints at least one space, up to the start of the next zone.";
    PrintCommaLastZone "print.comma-last-zone" Print Required ["14.4" "12.4" "7.1.3.1" "="]
        "A comma in the last zone ends the line.";
    ZoneWidth "print.zone-width" Print ImplementationDefined ["14.4" "12.4" "~7.1.3.1" "="]
        "The implementation chooses the zones; all but the last are alike, and d+e+6 or wider.";
    Tab "print.tab" Print Required ["14.4" "12.4" "-" "-"]
        "TAB(n) prints spaces until the next character would be in column n, counting from 1.";
    TabRounded "print.tab-rounded" Print Required ["14.4" "12.4" "-" "-"]
        "TAB rounds its argument to the nearest integer.";
    TabBackwards "print.tab-backwards" Print Required ["14.4" "12.4" "-" "-"]
        "TAB to a column already passed goes to that column of a new line.";
    TabReduced "print.tab-beyond-margin" Print Required ["14.4" "12.4" "-" "-"]
        "A TAB argument beyond the margin loses whole margins until it fits.";
    TabRange "print.tab-range" Print Required ["14.5" "12.5" "-" "-"]
        "A TAB argument that rounds to less than 1 is a nonfatal exception.";
    TabRangeRecovery "print.tab-range-recovery" Print Recommended ["14.5" "12.5" "-" "-"]
        "A TAB argument below 1 counts as 1, and the run goes on.";
    PrintEndsLine "print.ends-line" Print Required ["14.4" "12.4" "7.1.3.1" "="]
        "A print list that has no separator at its end finishes the line.";
    PrintKeepsLine "print.keeps-line" Print Required ["14.4" "-" "7.1.3.1" "="]
        "After a final separator, the next PRINT carries on from the same place.";
    PrintEmpty "print.empty" Print Required ["14.6" "12.4" "7.1.3.1" "="]
        "PRINT alone finishes the current line, even an empty one.";
    Margin "print.margin" Print ImplementationDefined ["14.4" "-" "~7.1.3.1" "="]
        "The implementation chooses the margin, the most characters on a printed line.";
    PrintItemWraps "print.item-wraps" Print Required ["14.4" "12.4" "7.1.3.1" "="]
        "An item that does not fit on what is left of a line starts a new one.";
    PrintLongString "print.long-string" Print Required ["14.4" "12.4" "-" "="]
        "A string longer than the margin is cut into lines of that length.";
    PrintStringBroken "print.string-broken" Print Required ["-" "-" "7.1.3.1" "-"]
        "A string fills the line up to the margin, and its rest goes on the next.";

    // 15: INPUT
    InputForm "input.form" Input Required ["15.2" "-" "7.1.3.3" "-"]
        "INPUT has a list of one or more variables.";
    InputWaits "input.waits" Input Required ["15.4" "13.4" "7.1.3.3" "-"]
        "INPUT prompts, and the run waits for a valid reply.";
    InputPrompt "input.prompt" Input ImplementationDefined ["15.2" "13.4" "~7.1.3.3" "-"]
        "The implementation chooses what is left open about the prompt; a question mark and a space will do.";
    InputBatch "input.batch" Input ImplementationDefined ["15.4" "-" "-" "-"]
        "The implementation chooses where replies come from when nobody is at a terminal.";
    InputAssigns "input.assigns-in-order" Input Required ["15.4" "13.4" "7.1.3.3" "-"]
        "The data of the reply go to the variables, first to first.";
    InputNumber "input.number" Input Required ["15.4" "13.4" "~7.1.3.3" "-"]
        "A numeric variable takes a numeric constant of any form, signed or not.";
    InputQuoted "input.quoted-string" Input Required ["15.4" "13.4" "~7.1.3.3" "-"]
        "A string variable takes a quoted string, commas and spaces included.";
    InputUnquoted "input.unquoted-string" Input Required ["15.4" "13.4" "~7.1.3.3" "-"]
        "A string variable takes an unquoted string, less the spaces around it.";
    InputSubscripts "input.subscripts-late" Input Required ["15.4" "13.4" "=" "-"]
        "A subscript in the list sees the values given to the variables on its left.";
    InputValidatedFirst "input.validated-first" Input Required ["15.4" "13.4" "=" "-"]
        "No variable changes until the whole reply has been found valid.";
    InputReplyForm "input.reply-form" Input Required ["15.2" "-" "7.1.3.3" "-"]
        "A reply is quoted or unquoted strings with commas between; anything else is refused.";
    InputType "input.type" Input Required ["15.5" "13.5" "7.1.3.3" "-"]
        "A datum of the wrong type for its variable is a nonfatal exception.";
    InputTooFew "input.too-few" Input Required ["15.5" "13.5" "-" "-"]
        "A reply with too few data is a nonfatal exception.";
    InputTooMany "input.too-many" Input Required ["15.5" "13.5" "-" "-"]
        "A reply with too many data is a nonfatal exception.";
    InputOverflow "input.overflow" Input Required ["15.5" "13.5" "=" "-"]
        "A number in a reply beyond machine infinity is a nonfatal exception.";
    InputStringOverflow "input.string-overflow" Input Required ["15.5" "13.5" "-" "-"]
        "A string in a reply that is too long to keep is a nonfatal exception.";
    InputStringFatal "input.string-too-long" Input Required ["-" "-" "~4.2" "-"]
        "A string in a reply that is longer than the implementation accepts is a fatal exception.";
    InputAskAgain "input.ask-again" Input Recommended ["15.5" "13.5" "7.1.3.3" "-"]
        "When a reply is refused, the whole reply is asked for again.";
    InputUnderflow "input.underflow" Input Required ["15.4" "13.5" "=" "-"]
        "A number in a reply below machine infinitesimal gives zero.";
    InputUnderflowReported "input.underflow-reported" Input Recommended ["15.6" "13.5" "=" "-"]
        "An underflow in a reply is reported; the implementation may also offer to take it again.";
    InputAskForRest "input.ask-for-rest" Input Required ["-" "-" "7.1.3.3" "-"]
        "After too few data, a special prompt asks for the rest, as often as needed.";
    InputExcessIgnored "input.excess-ignored" Input Required ["-" "-" "7.1.3.3" "-"]
        "Data beyond the last variable are reported and dropped.";
    InputEscape "input.escape" Input Required ["-" "-" "7.1.3.3" "-"]
        "Some character, when it is part of a reply, halts the run.";

    // 16: READ and RESTORE
    ReadForm "read.form" Read Required ["16.2" "-" "7.1.3.2.1" "A1.44"]
        "READ has a list of one or more variables.";
    ReadInOrder "read.in-order" Read Required ["16.4" "14.4" "7.1.3.2.1" "~A3.26"]
        "READ gives each variable in turn the next datum, starting from the program's first.";
    ReadNumber "read.number" Read Required ["16.4" "14.1" "~7.2.1.2" "~A3.27"]
        "A numeric variable reads a numeric constant of any form, signed or not.";
    ReadString "read.string" Read Required ["16.4" "14.1" "7.2.1.2" "-"]
        "A string variable reads a quoted or an unquoted string.";
    ReadNumberAsString "read.number-as-string" Read Required ["16.4" "-" "-" "-"]
        "A string variable may read a numeric datum, and gets it as it is spelled.";
    ReadSubscripts "read.subscripts-late" Read Required ["16.4" "14.4" "=" "~A3.26"]
        "A subscript in the list sees the values read into the variables on its left.";
    ReadExhausted "read.exhausted" Read Required ["16.5" "14.5" "7.1.3.2.1" "A3.27"]
        "Reading past the last datum is a fatal exception.";
    ReadType "read.type" Read Required ["16.5" "14.5" "7.1.3.2.1" "-"]
        "Reading a string into a numeric variable is a fatal exception.";
    ReadMode "read.mode" Read Required ["-" "-" "7.1.3.2.1" "-"]
        "Reading a number into a string variable is a fatal exception.";
    ReadOverflow "read.overflow" Read Required ["16.5" "14.5" "=" "="]
        "Reading a number beyond machine infinity is a nonfatal exception.";
    ReadOverflowRecovery "read.overflow-recovery" Read Recommended ["16.5" "14.5" "=" "="]
        "A datum that overflows gives machine infinity with its sign, and the run goes on.";
    ReadUnderflow "read.underflow" Read Required ["16.4" "14.4" "=" "="]
        "Reading a number below machine infinitesimal gives zero.";
    ReadUnderflowReported "read.underflow-reported" Read Recommended ["16.6" "-" "=" "="]
        "A datum that underflows is reported, and the run goes on.";
    ReadStringOverflow "read.string-overflow" Read Required ["16.5" "14.5" "~4.2" "-"]
        "Reading a string that is too long to keep is a fatal exception.";
    Restore "restore.rewinds" Restore Required ["16.4" "14.1" "7.1.3.2.2" "A3.28"]
        "After RESTORE, the next READ starts again from the first datum.";
    Reset "restore.reset" Restore Required ["-" "-" "7.1.3.2.2" "-"]
        "RESET is another spelling of RESTORE.";

    // 17: DATA
    DataForm "data.form" Data Required ["17.2" "14.1" "~7.2.1.2" "~A1"]
        "DATA lists one or more data with commas between, and none is left out.";
    DataSequence "data.one-sequence" Data Required ["17.4" "14.4" "7.2.1.2" "~A2.4"]
        "All DATA lines, reached or not, make one sequence in the order of their numbers.";
    DataPassedOver "data.passed-over" Data Required ["17.4" "14.4" "~7.2.1.2" "="]
        "Reaching a DATA line does nothing.";

    // 18: arrays
    DimForm "dim.form" Dim Required ["18.2" "15.4" "7.2.1.1" "~A1"]
        "DIM lists arrays, each with one or two unsigned integers as its bounds.";
    DimBounds "dim.bounds" Dim Required ["18.4" "15.1" "~7.2.1.1" "~D1"]
        "A bound in DIM is the highest subscript, whether or not the line is reached.";
    DimImplicit "dim.implicit" Dim Required ["18.4" "15.4" "7.2.1.1" "D1"]
        "An array with no DIM has subscripts up to 10.";
    DimBeforeUse "dim.before-use" Dim Required ["18.4" "-" "-" "-"]
        "An array's DIM stands on an earlier line than any use of it.";
    DimAnywhere "dim.anywhere" Dim Required ["-" "-" "7.2.1.1" "~D1"]
        "An array may be used on a line before its DIM.";
    DimOnce "dim.once" Dim Required ["18.4" "-" "7.2.1.1" "~A2.5"]
        "No array is declared twice.";
    DimPassedOver "dim.passed-over" Dim Required ["18.4" "15.4" "~7.2.1.1" "="]
        "Reaching a DIM line does nothing, however often it happens.";
    BaseZero "option.default-base" Option Required ["18.4" "15.4" "5.1.2" "D1"]
        "Subscripts start at 0 unless the program says otherwise.";
    OptionForm "option.form" Option Required ["18.2" "-" "-" "-"]
        "OPTION BASE is followed by 0 or 1.";
    OptionBase "option.base" Option Required ["18.4" "15.4" "-" "-"]
        "OPTION BASE sets the lowest subscript of every array, whether or not the line is reached.";
    OptionFirst "option.before-arrays" Option Required ["18.4" "-" "-" "-"]
        "OPTION stands on an earlier line than any DIM or use of an array.";
    OptionOnce "option.once" Option Required ["18.4" "-" "-" "-"]
        "A program has at most one OPTION.";
    OptionBoundZero "option.bound-zero" Option Required ["18.4" "15.5" "-" "-"]
        "Under OPTION BASE 1, no bound is 0.";
    OptionPassedOver "option.passed-over" Option Required ["18.4" "15.4" "-" "-"]
        "Reaching an OPTION line does nothing.";

    // 19: REM
    RemarkText "remark.text" Remark Required ["19.2" "3.2" "7.2.2" "~A1.41"]
        "A remark may hold any characters of the set, or none.";
    RemarkPassedOver "remark.passed-over" Remark Required ["19.4" "18.4" "7.2.2" "D7"]
        "Reaching a remark, by a jump or in sequence, does nothing.";

    // 20: RANDOMIZE
    Randomize "randomize.new-start" Randomize Required ["20.4" "17.1" "-" "-"]
        "RANDOMIZE moves RND to a starting point that cannot be foreseen.";

    // Appendix 3: conformance
    AcceptsPrograms "conformance.accepts-programs" Conformance Required ["A3" "1.4" "1.1" "="]
        "An implementation accepts a conforming program, and runs it as the document lays down.";
    ReportsRejection "conformance.reports-rejection" Conformance Required ["A3" "-" "=" "="]
        "An implementation that refuses a program says why.";
}
