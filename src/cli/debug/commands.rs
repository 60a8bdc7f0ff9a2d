//! The debugger's commands, and reading one from a line.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verb {
    Move(Movement),
    Origin,
    Break,
    Watch,
    Delete,
    Print,
    List,
    State,
    Control,
    Tree,
    Xi,
    Why,
    Help,
    Quit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Movement {
    Step,
    Back,
    Stepi,
    Backi,
    Next,
    Continue,
    ReverseContinue,
    Goto,
}

pub struct Command {
    pub verb: Verb,
    pub name: &'static str,
    pub short: &'static str,
    pub arguments: &'static str,
    pub meaning: &'static str,
}

macro_rules! commands {
    ($($verb:expr, $name:literal $short:literal $arguments:literal $meaning:literal;)+) => {{
        use {Movement::*, Verb::*};
        &[$(Command {
            verb: $verb, name: $name, short: $short, arguments: $arguments, meaning: $meaning
        }),+]
    }};
}

pub const COMMANDS: &[Command] = commands! {
    Move(Step), "step" "s" "[N]"
        "run one statement, or N";
    Move(Back), "back" "b" "[N]"
        "undo one statement, or N";
    Move(Stepi), "stepi" "si" "[N]"
        "run one instruction, or N";
    Move(Backi), "backi" "bi" "[N]"
        "undo one instruction, or N";
    Move(Next), "next" "n" ""
        "run one statement, and any subroutine or function that it calls";
    Move(Continue), "continue" "c" ""
        "run to a breakpoint, a watch, an exception or the end";
    Move(ReverseContinue), "reverse-continue" "rc" ""
        "go back to the last breakpoint, watch or exception";
    Move(Goto), "goto" "g" "STEP"
        "go to just after the instruction with this number";
    Origin, "origin" "o" "VAR"
        "go back to the step that last set a variable";
    Break, "break" "br" "LINE [if CONDITION]"
        "stop before a line; alone, list the stops";
    Watch, "watch" "w" "VAR"
        "stop after a variable is set; A() is any element of A";
    Delete, "delete" "d" "[N]"
        "remove a breakpoint or a watch, or all of them";
    Print, "print" "p" "EXPR"
        "show the value of an expression";
    List, "list" "l" "[LINE]"
        "show the program around this line, or another";
    State, "state" "st" ""
        "show the variables, the data pointer, the loops and the returns";
    Control, "control" "ct" ""
        "show the control stack and the values that wait on it";
    Tree, "tree" "t" ""
        "show the control as a tree; * marks what may go next";
    Xi, "xi" "x" ""
        "show the state as Lee's ξ, with the attribute table";
    Why, "why" "y" "[VAR]"
        "show the rules behind the last step and the next, or what a value came from";
    Help, "help" "h" ""
        "show this";
    Quit, "quit" "q" ""
        "leave";
};

/// The verb of a line and its arguments, unless it is blank or a comment.
pub fn read(line: &str) -> Result<Option<(Verb, &str)>, String> {
    let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    if word.is_empty() || word.starts_with('#') {
        return Ok(None);
    }
    let is_meant = |each: &&Command| {
        word.eq_ignore_ascii_case(each.name) || word.eq_ignore_ascii_case(each.short)
    };
    let Some(Command { verb, name, arguments, .. }) = COMMANDS.iter().find(is_meant) else {
        return Err(format!("`{word}` is not a command; `help` lists them"));
    };
    let (rest, optional) = (rest.trim(), arguments.starts_with('[') || *verb == Verb::Break);
    if arguments.is_empty() != rest.is_empty() && !optional {
        return Err(format!("the form is: {name} {arguments}"));
    }
    Ok(Some((*verb, rest)))
}
