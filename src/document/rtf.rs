//! Rich Text Format.

use encoding_rs::{Encoding, WINDOWS_1252};

use super::{
    builder::Builder,
    look::Look,
    model::Document,
    sight::{self, Colour},
    unread::Unread,
};
use crate::limits;

const DAMAGED: Unread = Unread::Damaged("RTF file");

/// The formatting that a group inherits and its end restores.
#[derive(Clone, Copy, Default)]
struct Style {
    /// Inside a table of fonts, a header or the like.
    aside: bool,
    is_colour_table: bool,
    look: Look,
    paragraph_shading: Option<Colour>,
    /// How many characters stand in for each `\u` and are to be skipped.
    stand_ins: usize,
}

struct Reader<'a> {
    rest: &'a [u8],
    builder: Builder,
    style: Style,
    outer: Vec<Style>,
    encoding: &'static Encoding,
    /// Bytes not yet decoded: a character may take two.
    pending: Vec<u8>,
    to_skip: usize,
    in_cell: bool,
    /// The colour table, and the parts of the entry that is being read.
    colours: Vec<Option<Colour>>,
    mixed: Option<[u8; 3]>,
    /// The shading of each cell of a row, that of the cell being defined, and the cell reached.
    cell_shadings: Vec<Option<Colour>>,
    next_shading: Option<Colour>,
    column: usize,
}

pub fn read(bytes: &[u8]) -> Result<Document, Unread> {
    let style = Style {
        stand_ins: 1,
        ..Style::default()
    };
    let mut reader = Reader {
        rest: bytes.trim_ascii_start(),
        builder: Builder::default(),
        style,
        outer: Vec::new(),
        encoding: WINDOWS_1252,
        pending: Vec::new(),
        to_skip: 0,
        in_cell: false,
        colours: Vec::new(),
        mixed: None,
        cell_shadings: Vec::new(),
        next_shading: None,
        column: 0,
    };
    loop {
        match *reader.rest.split_off_first().ok_or(DAMAGED)? {
            b'{' if reader.outer.len() >= limits::NESTING => return Err(Unread::TooDeep),
            b'{' => reader.outer.push(reader.style),
            b'}' => {
                reader.flush()?;
                reader.style = reader.outer.pop().ok_or(DAMAGED)?;
                if reader.outer.is_empty() {
                    return reader.builder.finish();
                }
            }
            b'\\' => reader.control()?,
            b'\r' | b'\n' => {}
            b';' if reader.style.is_colour_table && reader.colours.len() < limits::ITEMS => {
                reader.colours.push(reader.mixed.take().map(Colour::Rgb));
            }
            byte => reader.byte(byte),
        }
    }
}

impl<'a> Reader<'a> {
    fn is_shown(&self) -> bool {
        !self.style.aside && !self.style.look.is_hidden()
    }

    fn byte(&mut self, byte: u8) {
        if self.to_skip > 0 {
            self.to_skip -= 1;
        } else if self.is_shown() {
            self.pending.push(byte);
        }
    }

    fn flush(&mut self) -> Result<(), Unread> {
        let pending = std::mem::take(&mut self.pending);
        if pending.is_empty() {
            Ok(())
        } else {
            self.print(&self.encoding.decode_without_bom_handling(&pending).0)
        }
    }

    fn print(&mut self, text: &str) -> Result<(), Unread> {
        if !self.is_shown() {
            return Ok(());
        }
        self.follow_table()?;
        let cell = self.cell_shadings.get(self.column).filter(|_| self.in_cell);
        let behind = self.style.paragraph_shading.or(cell.copied().flatten());
        self.builder
            .text(text, self.style.look.over(Look::on(behind)))
    }

    /// RTF does not mark a table's ends: each paragraph says whether it is in one.
    fn follow_table(&mut self) -> Result<(), Unread> {
        match (self.in_cell, self.builder.in_table()) {
            (true, false) => self.builder.start_table(),
            (false, true) => self.builder.end_table(),
            _ => Ok(()),
        }
    }

    fn take_while(&mut self, wanted: impl Fn(&u8) -> bool) -> &'a str {
        let (taken, rest) = self
            .rest
            .split_at(self.rest.iter().take_while(|byte| wanted(byte)).count());
        self.rest = rest;
        str::from_utf8(taken).unwrap_or("")
    }

    fn control(&mut self) -> Result<(), Unread> {
        let word = self.take_while(u8::is_ascii_alphabetic);
        if word.is_empty() {
            return self.symbol();
        }
        let value = self
            .take_while(|byte| byte.is_ascii_digit() || *byte == b'-')
            .parse()
            .ok();
        self.rest = self.rest.strip_prefix(b" ").unwrap_or(self.rest);
        self.flush()?;
        self.paint(word, usize::try_from(value.unwrap_or(0)).unwrap_or(0));
        self.word(word, value)
    }

    /// Follows the words that set a colour or a size.
    fn paint(&mut self, word: &str, value: usize) {
        let colour = self.colours.get(value).copied().flatten();
        match word {
            "colortbl" => self.style.is_colour_table = true,
            "red" => self.mixed.get_or_insert_default()[0] = value as u8,
            "green" => self.mixed.get_or_insert_default()[1] = value as u8,
            "blue" => self.mixed.get_or_insert_default()[2] = value as u8,
            "cf" => self.style.look.ink = colour,
            "cb" | "chcbpat" | "highlight" => self.style.look.paper = colour,
            "fs" => self.style.look.tiny = Some(sight::is_tiny(value as f64 / 2.0)),
            "cbpat" => self.style.paragraph_shading = colour,
            "pard" => self.style.paragraph_shading = None,
            _ if self.style.aside => {}
            "trowd" => self.cell_shadings.clear(),
            "clcbpat" => self.next_shading = colour,
            "cellx" => self.cell_shadings.push(self.next_shading.take()),
            "cell" => self.column += 1,
            "row" => self.column = 0,
            _ => {}
        }
    }

    fn symbol(&mut self) -> Result<(), Unread> {
        match *self.rest.split_off_first().ok_or(DAMAGED)? {
            b'\'' => {
                let digits = self
                    .rest
                    .split_off(..2)
                    .and_then(|digits| str::from_utf8(digits).ok());
                self.byte(
                    digits
                        .and_then(|digits| u8::from_str_radix(digits, 16).ok())
                        .ok_or(DAMAGED)?,
                );
            }
            b'*' => {
                self.flush()?;
                self.style.aside = true;
            }
            b'\r' | b'\n' => {
                self.flush()?;
                self.word("par", None)?;
            }
            b'~' => self.byte(b' '),
            b'_' => self.byte(b'-'),
            byte @ (b'\\' | b'{' | b'}') => self.byte(byte),
            _ => {}
        }
        Ok(())
    }

    fn word(&mut self, word: &str, value: Option<i32>) -> Result<(), Unread> {
        let on = value != Some(0);
        let count = usize::try_from(value.unwrap_or(0)).unwrap_or(0);
        match word {
            "pict" | "object" | "shp" | "NeXTGraphic" | "mmath" => {
                self.builder
                    .document
                    .saw("a picture, a shape or an equation object");
                self.style.aside = true;
            }
            "fonttbl" | "colortbl" | "stylesheet" | "info" | "listtext" | "pntext" | "footnote"
            | "nonesttables" => self.style.aside = true,
            "header" | "headerl" | "headerr" | "headerf" | "footer" | "footerl" | "footerr"
            | "footerf" => self.style.aside = true,
            "bin" => _ = self.rest.split_off(..count).ok_or(DAMAGED)?,
            "ansicpg" => {
                self.encoding = u16::try_from(count)
                    .ok()
                    .and_then(codepage::to_encoding)
                    .unwrap_or(WINDOWS_1252)
            }
            "uc" => self.style.stand_ins = count,
            "u" => {
                // The value is a signed 16-bit number.
                let character = char::from_u32((value.unwrap_or(0) as u16).into())
                    .unwrap_or(char::REPLACEMENT_CHARACTER);
                self.print(character.encode_utf8(&mut [0; 4]))?;
                self.to_skip = self.style.stand_ins;
            }
            "deleted" | "v" => self.style.look.hidden = Some(on),
            "super" | "sub" | "nosupersub" => self.style.look.raised = Some(word != "nosupersub"),
            "strike" | "striked" => self.style.look.struck = Some(on),
            "plain" => self.style.look = Look::PLAIN,
            _ if self.style.aside => {}
            "pard" | "intbl" => self.in_cell = word == "intbl",
            "par" | "line" | "page" | "sect" | "nestrow" => {
                self.follow_table().and_then(|()| self.builder.end_line())?
            }
            "cell" => {
                self.in_cell = true;
                self.follow_table()
                    .and_then(|()| self.builder.end_cell(1))?;
            }
            "row" => self.builder.end_row()?,
            "tab" => self.print("\t")?,
            "nestcell" | "emspace" | "enspace" | "qmspace" | "bullet" => self.print(" ")?,
            "emdash" | "endash" => self.print("-")?,
            _ => {}
        }
        Ok(())
    }
}
