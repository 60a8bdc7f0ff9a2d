//! What the debugger shows.

use super::commands::{COMMANDS, Command};
use crate::interpreter::step;
use crate::machine::{ControlNode, State, Status, Step};
use crate::standard::Requirement;
use crate::syntax::{Id, LineId};
use crate::trace::debugger::{Debugger, Stop, Trap, Watched};
use crate::trace::{self, Component, Timeline};

/// The most entries of a list that are shown.
const MOST_SHOWN: usize = 100;
const LINES_AROUND: usize = 5;

fn limited(mut entries: impl Iterator<Item = String>, separator: &str) -> String {
    let mut shown: Vec<String> = entries.by_ref().take(MOST_SHOWN).collect();
    shown.extend(entries.next().map(|_| "...".to_owned()));
    if shown.is_empty() { "none".to_owned() } else { shown.join(separator) }
}

pub fn help() -> String {
    let row = |Command { name, short, arguments, meaning, .. }: &Command| {
        format!("{:28} {short:3} {meaning}\n", format!("{name} {arguments}"))
    };
    COMMANDS.iter().map(row).collect::<String>()
        + "An empty line repeats the last command. Ctrl-C interrupts a run."
}

/// How many steps lie behind, and what comes next.
pub fn position(timeline: &Timeline) -> String {
    let (state, position) = (timeline.state(), timeline.position());
    let line = state.text().written(state.upcoming_line());
    match (state.status(), state.next_statement()) {
        (Status::Ended(_), _) => format!("[step {position}] the run has ended, in {line}"),
        (_, Some(_)) => format!("[step {position}] next: {line}"),
        (_, None) => format!(
            "[step {position}] in {line}; next: {}",
            state.control().next().unwrap_or_default()
        ),
    }
}

fn last_step(last: &Step, state: &State) -> String {
    let returned = last.returned.map(|value| format!(", PASS: {}", value.show(state.text())));
    let change = last.change(state).map(|change| format!(", {change}"));
    let effects: String = returned.into_iter().chain(change).collect();
    let rule = last.rule(state).map(|number| format!(" (rule {number})")).unwrap_or_default();
    format!(
        "did {}{rule}{effects}, in {}",
        last.instruction.show(state.text()),
        state.text().written(last.line)
    )
}

pub fn stopped(debugger: &Debugger<'_>, stop: &Stop, by_instruction: bool) -> String {
    let timeline = &debugger.timeline;
    let trap = |number: usize| debugger.traps.get(number - 1).and_then(Option::as_ref);
    let did = timeline.last_step().map(|last| last_step(last, timeline.state()));
    let reason = match stop {
        Stop::Trap(number) => trap(*number).map(|(trap, words)| match trap {
            Trap::Watch(_) => format!("stopped by {number}: {words}\n{}", did.unwrap_or_default()),
            Trap::Break(..) => format!("stopped by {number}: {words}"),
        }),
        Stop::BadCondition(number, cause) => {
            Some(format!("stopped by {number}, whose condition failed: {cause}"))
        }
        Stop::Exception => timeline
            .last_step()
            .and_then(Step::exception)
            .map(|each| format!("stopped at the exception {}", each.code)),
        Stop::Interrupted => Some("interrupted".to_owned()),
        Stop::Start => Some("this is the start of the run".to_owned()),
        Stop::Arrived => did.filter(|_| by_instruction),
        Stop::End | Stop::NoReply => None,
    };
    reason.into_iter().chain([position(timeline)]).collect::<Vec<_>>().join("\n")
}

pub fn value(debugger: &Debugger<'_>, expression: &str) -> Result<String, String> {
    let state = debugger.timeline.state();
    let Ok(array @ Watched::Elements(_)) = Watched::named(expression, state.text()) else {
        return debugger.evaluate(expression).map(|value| format!("{expression} = {value}"));
    };
    let elements = state.components.storage.assigned().filter(|(place, _)| array.covers(*place));
    Ok(limited(
        elements.map(|(place, value)| format!("{} = {value}", place.name(state.text()))),
        "\n",
    ))
}

pub fn listing(debugger: &Debugger<'_>, around: Option<u64>) -> String {
    let state = debugger.timeline.state();
    let (text, here) = (state.text(), state.upcoming_line());
    let wanted = around.map(|number| text.lines.position(|line| u64::from(line.number) >= number));
    let centre = wanted.map_or(here.index(), |line| line.map_or(text.lines.len(), LineId::index));
    let row = |line: LineId| {
        let breaks = debugger
            .traps
            .iter()
            .flatten()
            .any(|(trap, _)| matches!(trap, Trap::Break(at, _) if *at == line));
        format!(
            "{}{} {}\n",
            if breaks { '*' } else { ' ' },
            if line == here { '>' } else { ' ' },
            text.written(line)
        )
    };
    text.lines.ids().filter(|line| line.index().abs_diff(centre) <= LINES_AROUND).map(row).collect()
}

pub fn traps(debugger: &Debugger<'_>) -> String {
    let numbered = debugger
        .traps
        .iter()
        .zip(1..)
        .filter_map(|(trap, number)| Some(format!("{number}: {}", trap.as_ref()?.1)));
    limited(numbered, "\n")
}

pub fn state(state: &State) -> String {
    let (text, components) = (state.text(), &state.components);
    let running = state.open_loops().map(|it| it.to_string());
    let next_datum =
        text.data.get(components.data_pointer).map(|datum| format!("; next is {datum}"));
    [
        format!(
            "variables  {}",
            limited(
                state.variables().map(|(name, value)| format!("{name} = {value}")),
                "\n           "
            )
        ),
        format!(
            "data       {} of {} read{}",
            components.data_pointer,
            text.data.len(),
            next_datum.unwrap_or_default()
        ),
        format!("loops      {}", limited(running, ", ")),
        format!(
            "GOSUBs     {}",
            limited(state.pending_gosubs().map(|line| format!("line {line}")), ", ")
        ),
        format!("column     {}", components.column),
    ]
    .join("\n")
}

pub fn control(state: &State) -> String {
    let values = limited(state.returned(), ", ");
    format!("control    {}\nvalues     {values}", limited(state.control(), "\n           "))
}

pub fn tree(state: &State) -> String {
    let row = |node: ControlNode| {
        let mark = if node.may_go_next { '*' } else { ' ' };
        format!("{mark} {}{}", "  ".repeat(node.depth), node.text)
    };
    let hidden = (state.components.control.len() > MOST_SHOWN).then(|| "  ...".to_owned());
    let rows: Vec<String> =
        hidden.into_iter().chain(state.control_tree(MOST_SHOWN).into_iter().map(row)).collect();
    if rows.is_empty() { "none".to_owned() } else { rows.join("\n") }
}

pub fn xi(state: &State) -> String {
    let component = |it: Component| {
        format!("{:12} {}", it.selector, limited(it.rows.into_iter(), "\n             "))
    };
    trace::xi(state).into_iter().map(component).collect::<Vec<_>>().join("\n")
}

pub fn why(timeline: &Timeline) -> String {
    let state = timeline.state();
    let rules = |taken: &Step| -> String {
        let cite = |rule: &Requirement| {
            format!(
                "\n  {} ({rule}): {}",
                rule.cited(state.text().dialect),
                rule.sentence_in(state.text().dialect)
            )
        };
        taken.requirements().iter().map(cite).collect()
    };
    let last = timeline.last_step().map(|last| {
        format!("step {} {}{}", timeline.position(), last_step(last, state), rules(last))
    });
    let next = step(state.clone()).1.map(|next| {
        format!("the next will do {}{}", next.instruction.show(state.text()), rules(&next))
    });
    last.into_iter().chain(next).collect::<Vec<_>>().join("\n")
}
