//! An array as a table, of which a window is shown.

use serde::{Deserialize, Serialize};
use ts_rs::TS;
use vdl_basic::{ArrayBounds, Change, State};

/// The most rows and columns of a window.
const ROWS: u32 = 25;
const COLUMNS: u32 = 11;

/// The subscripts of a window's first element.
#[derive(Clone, Copy, Default, Deserialize, TS)]
pub struct Corner {
    row: u32,
    column: u32,
}

/// The subscripts that a window has in one direction, and those that the array has.
#[derive(Clone, Copy, Serialize, TS)]
pub struct Span {
    from: u32,
    to: u32,
    lowest: u32,
    highest: u32,
}

impl Span {
    /// It starts where it is asked to, unless it would then miss the subscript that it must show.
    fn new(lowest: u32, highest: u32, size: u32, wanted: u32, needed: Option<u32>) -> Self {
        let from = match needed {
            Some(it) if it < wanted || it - wanted >= size => it - it.saturating_sub(lowest) % size,
            _ => wanted,
        };
        let from = from.min(highest).max(lowest);
        Self { from, to: highest.min(from + size - 1), lowest, highest }
    }
}

#[derive(Serialize, TS)]
pub struct Table {
    name: char,
    rows: Span,
    /// A list has none.
    columns: Option<Span>,
    cells: Vec<Vec<Cell>>,
}

#[derive(Serialize, TS)]
pub struct Cell {
    name: String,
    value: Option<String>,
    /// Whether the step has set it.
    fresh: bool,
}

fn subscripts(array: char, element: &str) -> Option<Vec<u32>> {
    let list = element.strip_prefix(array)?.strip_prefix('(')?.strip_suffix(')')?;
    list.split(',').map(|it| it.parse().ok()).collect()
}

impl Table {
    /// If it `follows`, the window moves to the last element that has been changed.
    pub fn new(
        array: ArrayBounds,
        corner: Corner,
        state: &State,
        changes: &[Change],
        follows: bool,
    ) -> Self {
        let ArrayBounds { name, base, first, second, .. } = array;
        let changed = changes.iter().rev().find_map(|it| subscripts(name, &it.variable));
        let needed = |n: usize| changed.as_ref().filter(|_| follows)?.get(n).copied();
        let rows = Span::new(base, first, ROWS, corner.row, needed(0));
        let columns = second.map(|it| Span::new(base, it, COLUMNS, corner.column, needed(1)));
        let cell = |name: String| Cell {
            value: state.variable(&name).map(|it| it.to_string()),
            fresh: changes.iter().any(|it| it.variable == name),
            name,
        };
        let row = |row: u32| match columns {
            Some(Span { from, to, .. }) => {
                (from..=to).map(|it| cell(format!("{name}({row},{it})"))).collect()
            }
            None => vec![cell(format!("{name}({row})"))],
        };
        Self { name, rows, columns, cells: (rows.from..=rows.to).map(row).collect() }
    }
}
