//! LaTeX source, whole or inside Markdown, as the lines that it would print.

mod commands;
mod macros;
mod paint;
mod source;

use super::{
    look::Look,
    model::{ASIDE_END, ASIDE_START, Document, Place, STRUCK, UNKNOWN, WALL},
    unread::Unread,
};
use crate::limits;
use commands::silent_arguments;
use paint::{Palette, Reach};
use source::Source;

pub fn is_used(text: &str) -> bool {
    text.match_indices('\\').any(|(at, _)| {
        text[at + 1..]
            .starts_with(|next: char| next.is_ascii_alphabetic() || "{[(,;\\".contains(next))
    })
}

/// An environment whose rows end at `\\`, not at the end of a source line.
struct Grid {
    bracketed: bool,
    rows: Vec<Row>,
    /// The row that this grid stands in.
    interrupted: Row,
}

#[derive(Default)]
struct Row {
    /// The source line of its first character.
    line: usize,
    text: String,
}

struct Reader<'a> {
    source: Source<'a>,
    whole_document: bool,
    row: Row,
    grids: Vec<Grid>,
    /// What each open brace prints when it closes, and the look that it restores.
    closers: Vec<(&'static str, Look)>,
    /// The look at the start of each open environment, and that of the open maths.
    environments: Vec<Look>,
    outside_maths: Option<Look>,
    /// What the open row of a table says of all its cells.
    row_look: Look,
    look: Look,
    palette: Palette<'a>,
    document: &'a mut Document,
    place: &'a dyn Fn(usize) -> Place,
}

pub fn add(
    text: &str,
    document: &mut Document,
    place: &dyn Fn(usize) -> Place,
) -> Result<(), Unread> {
    let text = &macros::expand(text)?;
    let palette = Palette::of(text);
    let body = text.find("\\begin{document}");
    let mut reader = Reader {
        source: Source::new(text),
        whole_document: body.is_some(),
        row: Row::default(),
        grids: Vec::new(),
        closers: Vec::new(),
        environments: Vec::new(),
        outside_maths: None,
        row_look: Look::PLAIN,
        look: palette.page(text),
        palette,
        document,
        place,
    };
    let head = &text[..body.unwrap_or(0)];
    let preamble = head.find("\\documentclass").or(head.find('\\'));
    let preamble = preamble.unwrap_or(head.len());
    reader.set_aside(preamble)?;
    reader.source.advance(head.len() - preamble);
    while let Some(next) = reader.source.rest.chars().next() {
        reader.step(next)?;
        if reader
            .grids
            .len()
            .max(reader.closers.len())
            .max(reader.environments.len())
            > limits::NESTING
        {
            return Err(Unread::TooDeep);
        }
    }
    while !reader.grids.is_empty() {
        reader.end_grid()?;
    }
    reader.end_row()
}

/// One line of a web page or a document, in which maths may have been typed as LaTeX.
pub fn inline(line: String) -> Result<String, Unread> {
    if !["\\begin{", "\\(", "\\{", "\\left", "\\mathbf"]
        .iter()
        .any(|mark| line.contains(mark))
    {
        return Ok(line);
    }
    let mut printed = Document::default();
    add(&line, &mut printed, &Place::Line)?;
    let seen = printed.lines.into_iter().map(|line| line.text);
    let aside = printed
        .set_aside
        .iter()
        .map(|line| format!("{ASIDE_START}{}{ASIDE_END}", line.text.replace(WALL, " ")));
    Ok(seen.chain(aside).collect::<Vec<_>>().join(" "))
}

impl Reader<'_> {
    fn print(&mut self, text: &str) {
        if self.row.line == 0 && !text.trim().is_empty() {
            self.row.line = self.source.line;
        }
        self.look.write(text, &mut self.row.text);
    }

    /// Takes text that stands outside the document. LaTeX prints none of it, but the document may
    /// only have been pasted beside an answer.
    fn set_aside(&mut self, bytes: usize) -> Result<(), Unread> {
        let lines = (self.source.line..).zip(self.source.advance(bytes).lines());
        let mut typed = lines.filter(|(_, text)| !text.trim_start().starts_with('%'));
        typed.try_for_each(|(line, text)| self.document.push_aside((self.place)(line), text))
    }

    fn open_brace(&mut self, closer: &'static str) {
        self.closers.push((closer, self.look));
    }

    /// A colour that is set in maths ends with it.
    fn pass_maths_sign(&mut self) {
        match self.outside_maths.take() {
            Some(look) => self.look = look,
            None => self.outside_maths = Some(self.look),
        }
        self.print(" ");
    }

    /// A colour that is set in a table's cell ends with it.
    fn start_cell(&mut self) {
        if let Some(&table) = self.environments.last().filter(|_| !self.grids.is_empty()) {
            self.look = self.row_look.over(table);
        }
    }

    fn step(&mut self, next: char) -> Result<(), Unread> {
        let taken = self.source.advance(next.len_utf8());
        match next {
            '\\' => return self.command(),
            '\n' if self.grids.is_empty() => return self.end_row(),
            '%' if self.whole_document
                || !self.row.text.ends_with(|last: char| last.is_ascii_digit()) =>
            {
                _ = self.source.until("\n");
            }
            '^' | '_' if self.source.rest.starts_with('{') => {
                self.source.group('{', '}');
                self.print("^");
            }
            '{' => self.open_brace(""),
            '}' => {
                let (closer, look) = self.closers.pop().unwrap_or(("", self.look));
                self.look = look;
                // The arguments of a student's own macro are as good as cells.
                self.print(if closer.is_empty() && self.source.rest.starts_with('{') {
                    "\t"
                } else {
                    closer
                });
            }
            '&' => {
                self.start_cell();
                self.print("\t");
            }
            '$' => {
                self.source.skip("$");
                self.pass_maths_sign();
            }
            '~' if !self.whole_document
                && self.source.rest.starts_with('~')
                && !self.source.rest.starts_with("~~")
                && !self.row.text.ends_with("  ") =>
            {
                self.source.advance(1);
                self.print(STRUCK);
            }
            '\t' if self.grids.is_empty() && !self.whole_document => self.print(taken),
            '\n' | '\t' | '~' => self.print(" "),
            _ => self.print(taken),
        }
        Ok(())
    }

    fn command(&mut self) -> Result<(), Unread> {
        let name = self.source.name();
        if name.starts_with(|first: char| first.is_ascii_alphabetic()) {
            self.source.skip("*");
        }
        match name {
            "begin" | "end" => return self.environment(name == "begin"),
            "\\" | "newline" | "par" | "item" | "tabularnewline" => {
                self.row_look = Look::PLAIN;
                self.start_cell();
                self.source.skip_lengths();
                return if self.row.line > 0 {
                    self.end_row()
                } else {
                    Ok(())
                };
            }
            "{" | "}" | "%" | "_" | "*" | "." | "-" | "+" | "#" | "|" => self.print(name),
            "lbrace" | "lbrack" | "langle" => self.print("["),
            "rbrace" | "rbrack" | "rangle" => self.print("]"),
            "[" => {
                self.pass_maths_sign();
                self.escaped_list();
            }
            "(" | ")" | "]" => self.pass_maths_sign(),
            "!" => {}
            "hskip" | "vskip" | "kern" | "mkern" => {
                self.source.skip_bare_length();
                self.print(" ");
            }
            "to" | "mapsto" | "implies" => self.print(" → "),
            _ if name.to_ascii_lowercase().ends_with("rightarrow") => self.print(" → "),
            "times" | "cdot" => self.print(" × "),
            "dots" | "ldots" | "cdots" => self.print("..."),
            "square" | "Box" => self.print(" □ "),
            "mid" | "vert" => self.print("\t"),
            "frac" | "dfrac" | "tfrac" | "nicefrac" | "sfrac" => {
                let parts: Vec<&str> = (0..2)
                    .filter_map(|_| {
                        self.source.group('{', '}').or_else(|| {
                            self.source
                                .rest
                                .starts_with(|next: char| next.is_ascii_digit())
                                .then(|| self.source.advance(1))
                        })
                    })
                    .collect();
                self.print(&format!(" {}", parts.join("/")));
            }
            _ if commands::strikes(name) && self.source.skip("{") => {
                self.print(STRUCK);
                self.open_brace(STRUCK);
            }
            "iffalse" => _ = self.source.until("\\fi"),
            _ => match self.palette.look(name, &mut self.source) {
                Some((look, reach)) => self.paint(look, reach),
                None => self.other_command(name),
            },
        }
        Ok(())
    }

    fn paint(&mut self, look: Look, reach: Reach) {
        self.print(" ");
        match reach {
            Reach::Argument if self.source.skip("{") => self.open_brace(""),
            Reach::Argument => return,
            Reach::Row => self.row_look = look,
            Reach::Group => {}
        }
        self.look = look.over(self.look);
    }

    /// The command just taken has no argument, and stands among a row's values, not its words.
    fn stands_as_value(&self) -> bool {
        let after = self
            .source
            .rest
            .strip_prefix("{}")
            .unwrap_or(self.source.rest)
            .trim_start_matches(' ');
        let opens_row = self.row.line == 0 && !after.starts_with('&');
        !opens_row && !after.starts_with('{') && !self.is_in_a_sentence(after)
    }

    fn is_in_a_sentence(&self, after: &str) -> bool {
        let before = self
            .row
            .text
            .chars()
            .rev()
            .take(4)
            .find(|&last| last != ' ');
        before.is_some_and(char::is_alphabetic) && after.starts_with(char::is_alphabetic)
    }

    fn other_command(&mut self, name: &str) {
        if name.starts_with("include") || name == "input" {
            self.document.saw("an included file or picture");
        }
        let may_be_a_number = self.stands_as_value() && !commands::is_ordinary(name);
        if may_be_a_number || commands::computes(name) {
            self.print(&format!(" {UNKNOWN}"));
        }
        if silent_arguments(name) > 0 || name.ends_with("box") {
            self.source.skip_lengths();
        }
        for _ in 0..silent_arguments(name) {
            self.source.group('[', ']');
            self.source.group('{', '}');
        }
        self.print(" ");
    }

    /// `\[4 5\]` is Markdown's way to write brackets. Around anything else it only opens maths.
    fn escaped_list(&mut self) {
        let inside = self
            .source
            .rest
            .bytes()
            .take_while(|byte| !b"\\=[(\n".contains(byte))
            .count();
        if self.source.rest[inside..].starts_with("\\]") && !self.whole_document {
            let list = self.source.advance(inside);
            self.print(&format!("[{list}]"));
        }
    }

    fn environment(&mut self, begins: bool) -> Result<(), Unread> {
        let name = self
            .source
            .group('{', '}')
            .unwrap_or("")
            .trim_end_matches('*');
        let has_columns = ["tabular", "array", "longtable"]
            .iter()
            .any(|kind| name.starts_with(kind));
        let is_grid = has_columns
            || name.ends_with("matrix")
            || [
                "align", "flalign", "gather", "eqnarray", "equation", "split",
            ]
            .iter()
            .any(|kind| name.starts_with(kind));
        if begins {
            self.environments.push(self.look);
        } else {
            self.look = self.environments.pop().unwrap_or(self.look);
        }
        match name {
            "document" if !begins => self.set_aside(self.source.rest.len())?,
            _ if !begins => return if is_grid { self.end_grid() } else { Ok(()) },
            "verbatim" | "lstlisting" | "minted" => {
                let first = self.source.line;
                for (line, text) in (first..).zip(self.source.until("\\end{").lines()) {
                    self.document.push((self.place)(line), text)?;
                }
            }
            "comment" | "tikzpicture" | "forest" => {
                self.document.unseen = self
                    .document
                    .unseen
                    .or((name != "comment").then_some("a drawing"));
                self.source.until(&format!("\\end{{{name}}}"));
            }
            _ => {
                self.source.skip_lengths();
                while (has_columns || matches!(name, "alignat" | "minipage"))
                    && self.source.group('{', '}').is_some()
                {}
                if is_grid {
                    let bracketed = name.ends_with("matrix") && name != "matrix";
                    self.grids.push(Grid {
                        bracketed,
                        rows: Vec::new(),
                        interrupted: std::mem::take(&mut self.row),
                    });
                }
            }
        }
        Ok(())
    }

    fn end_row(&mut self) -> Result<(), Unread> {
        let row = std::mem::take(&mut self.row);
        self.emit(row)
    }

    fn emit(&mut self, row: Row) -> Result<(), Unread> {
        match self.grids.last_mut() {
            Some(grid) if grid.rows.len() > limits::ITEMS => return Err(Unread::TooManyItems),
            Some(_) if row.line == 0 => {}
            Some(grid) => grid.rows.push(row),
            None => self.document.push((self.place)(row.line), &row.text)?,
        }
        Ok(())
    }

    /// A grid of one row, or a bracketed column, is a list within its line. Others are tables.
    fn end_grid(&mut self) -> Result<(), Unread> {
        self.end_row()?;
        let Some(Grid {
            bracketed,
            rows,
            interrupted,
        }) = self.grids.pop()
        else {
            return Ok(());
        };
        self.row = interrupted;
        if rows.len() > 1 && (!bracketed || rows.iter().any(|row| row.text.contains(WALL))) {
            self.end_row()?;
            return rows.into_iter().try_for_each(|row| self.emit(row));
        }
        let inside = rows
            .iter()
            .map(|row| row.text.replace(WALL, " "))
            .collect::<Vec<_>>()
            .join(" ");
        self.print(&if bracketed {
            format!("[{inside}]")
        } else {
            inside
        });
        Ok(())
    }
}
