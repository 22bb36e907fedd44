//! Word documents: paragraphs, tables, equations and text boxes.

use super::{
    Document, Unread,
    builder::Builder,
    package::{Attributes, Inside, Node, Package},
};

#[derive(Default)]
struct Reader {
    builder: Builder,
    /// The names of the open elements.
    path: Vec<String>,
    /// For each open pair of equation brackets: opening, separator, closing, parts so far.
    brackets: Vec<([String; 3], usize)>,
    spans: Vec<usize>,
    matrix_row_width: usize,
    hidden: bool,
    struck: bool,
}

pub fn read(package: &Package) -> Result<Document, Unread> {
    let part = package
        .names()
        .find(|name| matches!(*name, "word/document.xml" | "word/document2.xml"))
        .unwrap_or_default();
    let mut reader = Reader::default();
    package.walk(part, |node| {
        match node {
            // Tracked deletions, the second copy of a text box, and raised or lowered marks.
            Node::Open("del" | "moveFrom" | "Fallback" | "pPr" | "rPrChange" | "sub" | "sup", _) => {
                return Ok(Inside::Skip);
            }
            Node::Open(name, attributes) => {
                reader.open(name, &attributes)?;
                reader.path.push(name.to_owned());
            }
            Node::Close(name) => {
                reader.path.pop();
                reader.close(name)?;
            }
            Node::Text(text) if reader.parent() == "t" && !reader.hidden => {
                reader.builder.text(text, reader.struck)?
            }
            Node::Text(_) => {}
        }
        Ok(Inside::Read)
    })?;
    reader.builder.finish()
}

impl Reader {
    fn parent(&self) -> &str {
        self.path.last().map_or("", String::as_str)
    }

    fn print(&mut self, text: &str) -> Result<(), Unread> {
        self.builder.text(text, false)
    }

    fn open(&mut self, name: &str, attributes: &Attributes<'_>) -> Result<(), Unread> {
        let is_on = || !matches!(attributes.get("val").as_deref(), Some("0" | "false" | "off" | "baseline"));
        match name {
            "r" => (self.hidden, self.struck) = (false, false),
            "vanish" | "vertAlign" => self.hidden |= is_on(),
            "strike" | "dstrike" => self.struck |= is_on(),
            "tab" | "ptab" => self.print("\t")?,
            "sym" => self.print(" ")?,
            "noBreakHyphen" => self.print("-")?,
            "den" => self.print("/")?,
            "br" | "cr" => self.builder.end_line()?,
            "txbxContent" => self.builder.fresh_line()?,
            "tbl" => self.builder.start_table()?,
            "tc" => self.spans.push(1),
            "gridSpan" => self.spans.last_mut().into_iter().for_each(|span| *span = attributes.count("val")),
            "gridBefore" if attributes.count("val") > 0 => self.builder.end_cell(attributes.count("val"))?,
            "blip" | "imagedata" | "contentPart" | "custGeom" => {
                self.builder.document.saw("a picture or ink")
            }
            "OLEObject" | "altChunk" | "commentReference" => {
                self.builder.document.saw("an embedded object or a comment")
            }
            _ => self.open_equation(name, attributes)?,
        }
        Ok(())
    }

    fn open_equation(&mut self, name: &str, attributes: &Attributes<'_>) -> Result<(), Unread> {
        let in_brackets = self.parent() == "d";
        match (name, self.brackets.last_mut()) {
            ("d", _) => self.brackets.push((["(", " ", ")"].map(String::from), 0)),
            ("begChr", Some((marks, _))) => marks[0] = attributes.get("val").unwrap_or_default(),
            ("sepChr", Some((marks, _))) => marks[1] = attributes.get("val").unwrap_or_default(),
            ("endChr", Some((marks, _))) => marks[2] = attributes.get("val").unwrap_or_default(),
            ("e", Some((marks, parts))) if in_brackets => {
                *parts += 1;
                self.builder.text(&marks[usize::from(*parts > 1)], false)?;
            }
            ("m", _) => self.matrix_row_width = 0,
            // A column of single entries is one list. Wider rows are lines.
            ("mr", _) if std::mem::take(&mut self.matrix_row_width) > 1 => self.builder.end_line()?,
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str) -> Result<(), Unread> {
        match (name, self.parent()) {
            ("p", _) | ("e", "eqArr") | ("oMath", "oMathPara") => self.builder.end_line(),
            ("tc", _) => self.builder.end_cell(self.spans.pop().unwrap_or(1)),
            ("tr", _) => self.builder.end_row(),
            ("tbl", _) => self.builder.end_table(),
            ("d", _) => self.brackets.pop().map_or(Ok(()), |(marks, _)| self.print(&marks[2])),
            ("e", "mr") => {
                self.matrix_row_width += 1;
                self.print(" ")
            }
            ("f" | "oMath" | "borderBox", _) => self.print(" "),
            _ => Ok(()),
        }
    }
}
