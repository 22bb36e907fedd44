//! LaTeX source, whole or inside Markdown, as the lines that it would print.

use super::{
    model::{Document, Place, STRUCK, WALL},
    unread::Unread,
};
use crate::limits;

pub fn is_used(text: &str) -> bool {
    text.match_indices('\\').any(|(at, _)| {
        text[at + 1..]
            .starts_with(|next: char| next.is_ascii_alphabetic() || "{[(,;\\".contains(next))
    })
}

/// How many of a command's arguments set it up rather than print.
fn silent_arguments(command: &str) -> usize {
    match command {
        "setcounter" | "setlength" | "addtolength" | "newcommand" | "renewcommand" | "rule"
        | "multicolumn" | "multirow" => 2,
        "hspace" | "vspace" | "label" | "ref" | "cite" | "cline" | "cmidrule" | "color"
        | "textcolor" | "colorbox" | "cellcolor" | "rowcolor" | "phantom" | "hphantom"
        | "vphantom" | "footnote" | "tag" | "includegraphics" | "includepdf" | "input"
        | "include" | "parbox" | "overset" | "underset" | "stackrel" => 1,
        _ => 0,
    }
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
    rest: &'a str,
    line: usize,
    whole_document: bool,
    row: Row,
    grids: Vec<Grid>,
    /// What each open brace prints when it closes.
    closers: Vec<&'static str>,
    document: &'a mut Document,
    place: &'a dyn Fn(usize) -> Place,
}

pub fn add(
    text: &str,
    document: &mut Document,
    place: &dyn Fn(usize) -> Place,
) -> Result<(), Unread> {
    let body = text.find("\\begin{document}");
    let mut reader = Reader {
        rest: text,
        line: 1,
        whole_document: body.is_some(),
        row: Row::default(),
        grids: Vec::new(),
        closers: Vec::new(),
        document,
        place,
    };
    reader.advance(body.unwrap_or(0));
    while let Some(next) = reader.rest.chars().next() {
        reader.step(next)?;
        if reader.grids.len().max(reader.closers.len()) > limits::NESTING {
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
    Ok(printed
        .lines
        .iter()
        .map(|line| line.text.as_str())
        .collect::<Vec<_>>()
        .join(" "))
}

impl<'a> Reader<'a> {
    fn advance(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.line += taken.matches('\n').count();
        self.rest = rest;
        taken
    }

    fn until(&mut self, mark: &str) -> &'a str {
        self.advance(self.rest.find(mark).unwrap_or(self.rest.len()))
    }

    /// Takes a balanced group off the front, if there is one.
    fn group(&mut self, open: char, close: char) -> Option<&'a str> {
        self.rest.strip_prefix(open)?;
        let mut depth = 0;
        let end = self.rest.find(|next| {
            depth += i32::from(next == open) - i32::from(next == close);
            depth == 0
        });
        let taken = self.advance(end.map_or(self.rest.len(), |end| end + 1));
        Some(taken[1..].strip_suffix(close).unwrap_or(&taken[1..]))
    }

    /// Skips `[2em]`, but not a list that happens to follow the command.
    fn skip_lengths(&mut self) {
        let is_length = |rest: &str| {
            rest.starts_with('[')
                && rest
                    .chars()
                    .skip(1)
                    .take(40)
                    .take_while(|&next| next != ']')
                    .last()
                    .is_some_and(|last| last.is_ascii_lowercase())
        };
        while is_length(self.rest) {
            self.group('[', ']');
        }
    }

    fn print(&mut self, text: &str) {
        if self.row.line == 0 && !text.trim().is_empty() {
            self.row.line = self.line;
        }
        self.row.text.push_str(text);
    }

    fn step(&mut self, next: char) -> Result<(), Unread> {
        let taken = self.advance(next.len_utf8());
        match next {
            '\\' => return self.command(),
            '\n' if self.grids.is_empty() => return self.end_row(),
            '%' if self.whole_document
                || !self.row.text.ends_with(|last: char| last.is_ascii_digit()) =>
            {
                _ = self.until("\n");
            }
            '^' | '_' if self.rest.starts_with('{') => {
                self.group('{', '}');
                self.print("^");
            }
            '{' => self.closers.push(""),
            '}' => {
                let closer = self.closers.pop().unwrap_or("");
                // The arguments of a student's own macro are as good as cells.
                self.print(if closer.is_empty() && self.rest.starts_with('{') {
                    "\t"
                } else {
                    closer
                });
            }
            '&' => self.print("\t"),
            '~' if !self.whole_document
                && self.rest.starts_with('~')
                && !self.rest.starts_with("~~")
                && !self.row.text.ends_with("  ") =>
            {
                self.advance(1);
                self.print(STRUCK);
            }
            '\t' if self.grids.is_empty() && !self.whole_document => self.print(taken),
            '\n' | '\t' | '~' | '$' => self.print(" "),
            _ => self.print(taken),
        }
        Ok(())
    }

    fn command(&mut self) -> Result<(), Unread> {
        let letters = self
            .rest
            .bytes()
            .take_while(u8::is_ascii_alphabetic)
            .count();
        let length = if letters > 0 {
            letters
        } else {
            self.rest
                .chars()
                .next()
                .filter(|&next| next != '\n')
                .map_or(0, char::len_utf8)
        };
        let name = self.advance(length);
        if letters > 0 && self.rest.starts_with('*') {
            self.advance(1);
        }
        match name {
            "begin" | "end" => return self.environment(name == "begin"),
            "\\" | "newline" | "par" | "item" | "tabularnewline" => {
                self.skip_lengths();
                return if self.row.line > 0 {
                    self.end_row()
                } else {
                    Ok(())
                };
            }
            "{" | "}" | "%" | "_" | "*" | "." | "-" | "+" | "#" | "|" => self.print(name),
            "lbrace" | "lbrack" | "langle" => self.print("["),
            "rbrace" | "rbrack" | "rangle" => self.print("]"),
            "[" => self.escaped_list(),
            "!" => {}
            "to" | "mapsto" | "implies" => self.print(" → "),
            _ if name.to_ascii_lowercase().ends_with("rightarrow") => self.print(" → "),
            "times" | "cdot" => self.print(" × "),
            "dots" | "ldots" | "cdots" => self.print("..."),
            "square" | "Box" => self.print(" □ "),
            "mid" | "vert" => self.print("\t"),
            "frac" | "dfrac" | "tfrac" | "nicefrac" | "sfrac" => {
                let parts: Vec<&str> = (0..2)
                    .filter_map(|_| {
                        self.group('{', '}').or_else(|| {
                            self.rest
                                .starts_with(|next: char| next.is_ascii_digit())
                                .then(|| self.advance(1))
                        })
                    })
                    .collect();
                self.print(&format!(" {}", parts.join("/")));
            }
            "cancel" | "xcancel" | "bcancel" | "sout" | "st" if self.rest.starts_with('{') => {
                self.advance(1);
                self.print(STRUCK);
                self.closers.push(STRUCK);
            }
            "iffalse" => _ = self.until("\\fi"),
            _ => self.other_command(name),
        }
        Ok(())
    }

    fn other_command(&mut self, name: &str) {
        if name.starts_with("include") || name == "input" {
            self.document.saw("an included file or picture");
        }
        if silent_arguments(name) > 0 || name.ends_with("box") {
            self.skip_lengths();
        }
        for _ in 0..silent_arguments(name) {
            self.group('[', ']');
            self.group('{', '}');
        }
        self.print(" ");
    }

    /// `\[4 5\]` is Markdown's way to write brackets. Around anything else it only opens maths.
    fn escaped_list(&mut self) {
        let inside = self
            .rest
            .bytes()
            .take_while(|byte| !b"\\=[(\n".contains(byte))
            .count();
        if self.rest[inside..].starts_with("\\]") && !self.whole_document {
            let list = self.advance(inside);
            self.print(&format!("[{list}]"));
        }
    }

    fn environment(&mut self, begins: bool) -> Result<(), Unread> {
        let name = self.group('{', '}').unwrap_or("").trim_end_matches('*');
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
        match name {
            "document" if !begins => _ = self.advance(self.rest.len()),
            _ if !begins => return if is_grid { self.end_grid() } else { Ok(()) },
            "verbatim" | "lstlisting" | "minted" => {
                let first = self.line;
                for (line, text) in (first..).zip(self.until("\\end{").lines()) {
                    self.document.push((self.place)(line), text)?;
                }
            }
            "comment" | "tikzpicture" | "forest" => {
                self.document.unseen = self
                    .document
                    .unseen
                    .or((name != "comment").then_some("a drawing"));
                self.until(&format!("\\end{{{name}}}"));
            }
            _ => {
                self.skip_lengths();
                while (has_columns || matches!(name, "alignat" | "minipage"))
                    && self.group('{', '}').is_some()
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
