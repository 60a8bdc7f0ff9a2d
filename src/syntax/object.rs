//! The objects of the Vienna Definition Language, and their notation.

use std::fmt::{self, Write};

/// Rows are kept within this width where they can be.
const WIDTH: usize = 100;
/// Deeper objects are indented no further.
const DEEPEST: usize = 40;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Object {
    Elementary(String),
    /// Components, each with its selector: `(<s-a: 1>, <s-b: 2>)`.
    Composite(Vec<(String, Object)>),
    /// `<1, 2>`.
    List(Vec<Object>),
}

impl Object {
    pub fn of(elementary: impl ToString) -> Self {
        Self::Elementary(elementary.to_string())
    }

    pub fn with<'a>(components: impl IntoIterator<Item = (&'a str, Self)>) -> Self {
        Self::Composite(components.into_iter().map(|(name, it)| (name.to_owned(), it)).collect())
    }

    pub fn list<T>(items: impl IntoIterator<Item = T>, object: impl FnMut(T) -> Self) -> Self {
        Self::List(items.into_iter().map(object).collect())
    }

    /// Each component or item in the notation, or else the object itself.
    pub fn rows(&self) -> Vec<String> {
        match self {
            Self::Composite(components) => {
                components.iter().map(|(name, it)| format!("<{name}: {it}>")).collect()
            }
            _ => vec![self.to_string()],
        }
    }

    /// What is left of so many columns after it, if it fits in them.
    fn room_after(&self, room: usize) -> Option<usize> {
        match self {
            Self::Elementary(text) => room.checked_sub(text.len()),
            Self::Composite(components) => (components.iter())
                .try_fold(room, |room, (name, it)| {
                    it.room_after(room.checked_sub(name.len() + 6)?)
                }),
            Self::List(items) => {
                items.iter().try_fold(room, |room, it| it.room_after(room.checked_sub(2)?))
            }
        }
    }

    /// Writes it on one row if there is no `indent` or it fits, and otherwise a part on each row.
    fn write(&self, f: &mut fmt::Formatter<'_>, indent: Option<usize>, used: usize) -> fmt::Result {
        let indent = indent.filter(|it| self.room_after(WIDTH.saturating_sub(it + used)).is_none());
        let inner = indent.map(|it| (it + 2).min(2 * DEEPEST));
        let separate = |f: &mut fmt::Formatter<'_>, n: usize| match (inner, n) {
            (None, 0) => Ok(()),
            (None, _) => f.write_str(", "),
            (Some(inner), _) => write!(f, "{}\n{:inner$}", if n == 0 { "" } else { "," }, ""),
        };
        match self {
            Self::Elementary(text) => f.write_str(text),
            Self::Composite(components) if components.is_empty() => f.write_char('Ω'),
            Self::Composite(components) => {
                f.write_char('(')?;
                for (n, (name, component)) in components.iter().enumerate() {
                    separate(f, n)?;
                    write!(f, "<{name}: ")?;
                    component.write(f, inner, name.len() + 5)?;
                    f.write_char('>')?;
                }
                f.write_char(')')
            }
            Self::List(items) => {
                f.write_char('<')?;
                for (n, item) in items.iter().enumerate() {
                    separate(f, n)?;
                    item.write(f, inner, 1)?;
                }
                f.write_char('>')
            }
        }
    }
}

/// On one row, or with `{:#}` on as many as it needs.
impl fmt::Display for Object {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, f.alternate().then_some(0), 0)
    }
}
