//! A text with holes. A hole is filled as syntax, so that its value keeps its meaning where it stands.

use crate::standard::Position;

const OPERATORS: [char; 6] = ['+', '-', '*', '/', '^', '↑'];

#[derive(Clone, Debug)]
enum Piece {
    Text(String),
    /// By its place among the property's holes.
    Hole(usize),
}

#[derive(Clone, Debug)]
pub(super) struct Template {
    pieces: Vec<Piece>,
    /// Where it begins in its file.
    pub position: Position,
    is_by_rows: bool,
}

/// A hole's value, as BASIC.
#[derive(Clone, Debug)]
pub(super) struct Filling {
    /// Without any quotation marks.
    text: String,
    form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Form {
    Plain,
    /// It has a sign or an operator.
    Compound,
    String,
}

/// What a text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Context {
    /// A program, or a comparison.
    Code,
    Reply,
    Output,
}

impl Filling {
    pub fn operand(text: String, is_compound: bool) -> Self {
        Self { text, form: if is_compound { Form::Compound } else { Form::Plain } }
    }

    pub fn string(text: &str) -> Self {
        Self { text: text.to_owned(), form: Form::String }
    }

    /// As it is written where it stands alone.
    pub fn alone(&self) -> String {
        if self.form == Form::String { format!("\"{}\"", self.text) } else { self.text.clone() }
    }
}

/// The keyword of a line, as far as it goes.
fn opens_with(row: &str, keyword: &str) -> bool {
    row.trim_start_matches(|each: char| each.is_ascii_digit() || each == ' ').starts_with(keyword)
}

impl Template {
    /// `{name}` is a hole. In a comparison so is a bare name in small letters. The error is an unknown
    /// name, and where it stands.
    pub fn new(
        text: &str,
        names: &[&str],
        is_comparison: bool,
        position: Position,
    ) -> Result<Self, (Position, String)> {
        let mut template = Self { pieces: Vec::new(), position, is_by_rows: position.column == 1 };
        let is_in_name = |each: char| each.is_ascii_alphanumeric() || each == '_';
        let (mut plain, mut rest) = (String::new(), text);
        while let Some(first) = rest.chars().next() {
            let done = &text[..text.len() - rest.len()];
            let word = &rest[..rest.find(|each| !is_in_name(each)).unwrap_or(rest.len())];
            let braced =
                rest.strip_prefix('{').and_then(|it| it.split_once('}')).map(|(name, _)| name);
            let braced = braced.filter(|name| {
                !name.is_empty() && name.chars().all(|it| is_in_name(it) || it == '-')
            });
            let is_bare = is_comparison
                && first.is_ascii_lowercase()
                && done.matches('"').count().is_multiple_of(2);
            let Some((name, length)) =
                braced.map(|it| (it, it.len() + 2)).or(is_bare.then_some((word, word.len())))
            else {
                let (same, after) = rest.split_at(word.len().max(first.len_utf8()));
                plain += same;
                rest = after;
                continue;
            };
            let unknown =
                || (template.at_row(done.matches('\n').count() as u32 + 1), name.to_owned());
            let hole = names.iter().position(|it| *it == name).ok_or_else(unknown)?;
            template.pieces.extend([Piece::Text(std::mem::take(&mut plain)), Piece::Hole(hole)]);
            rest = &rest[length..];
        }
        template.pieces.push(Piece::Text(plain));
        Ok(template)
    }

    /// Where in the file one of its rows stands, counting from 1.
    pub fn at_row(&self, row: u32) -> Position {
        let later = if self.is_by_rows { row.saturating_sub(1) } else { 0 };
        Position { row: self.position.row + later, ..self.position }
    }

    /// The text between its holes.
    pub fn own_text(&self) -> impl Iterator<Item = &str> {
        self.pieces
            .iter()
            .filter_map(|it| if let Piece::Text(text) = it { Some(text.as_str()) } else { None })
    }

    pub fn filled(&self, fillings: &[Filling], context: Context) -> String {
        let bare = |piece: &'_ Piece| match piece {
            Piece::Text(text) => text.clone(),
            Piece::Hole(n) => fillings[*n].alone(),
        };
        let mut text = String::new();
        for (n, piece) in self.pieces.iter().enumerate() {
            let Piece::Hole(hole) = piece else {
                text += &bare(piece);
                continue;
            };
            let (filling, row) = (&fillings[*hole], text.rsplit('\n').next().unwrap_or_default());
            let is_verbatim = context == Context::Output
                || row.matches('"').count() % 2 == 1
                || opens_with(row, "REM");
            let next = self.pieces[n + 1..]
                .iter()
                .find_map(|it| bare(it).chars().find(|each| *each != ' '));
            let is_operand = context == Context::Code
                && !opens_with(row, "DATA")
                && (row.trim_end().ends_with(OPERATORS)
                    || next.is_some_and(|it| OPERATORS.contains(&it)));
            text += &match filling.form {
                _ if is_verbatim => filling.text.clone(),
                Form::Compound if is_operand => format!("({})", filling.text),
                _ => filling.alone(),
            };
        }
        text
    }
}
