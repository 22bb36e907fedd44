//! Excel workbooks. Formulas count by their stored values.

use std::ops::RangeInclusive;

use super::{
    formulas::Formulas,
    look::Look,
    model::Document,
    package::{Attributes, Inside, Node, Package},
    sheet::{self, DAMAGED, NOT_A_NUMBER, Sheet},
    sight::{self, Colour},
    unread::Unread,
};
use crate::limits;

/// A cell's text in runs, each with the look of its own font if it has one.
type Runs = Vec<(String, Option<Look>)>;

#[derive(Clone, Copy, Default)]
struct Format {
    look: Look,
    is_date: bool,
}

/// `main` is the workbook's part.
pub fn read(package: &Package, main: &str) -> Result<Document, Unread> {
    let related = package.related(main)?;
    let part = |kind: &str| {
        related
            .iter()
            .find(|link| link.kind == kind)
            .map(|link| link.part.as_str())
    };
    let formats = part("styles").map_or(Ok(Vec::new()), |part| formats(package, part))?;
    let strings = part("sharedStrings").map_or(Ok(Vec::new()), |part| strings(package, part))?;
    let (mut sheets, mut formulas) = (Vec::new(), Formulas::default());
    package.walk(main, |node| {
        if let Node::Open("calcPr", calculation) = &node {
            formulas.are_pending = is_on(calculation, "fullCalcOnLoad") == Some(true);
        }
        if let Node::Open("sheet", sheet) = node
            && sheet.get("state").is_none_or(|state| state == "visible")
        {
            let link = related
                .iter()
                .find(|link| Some(&link.id) == sheet.get("id").as_ref())
                .ok_or(DAMAGED)?;
            sheets.push((sheet.get("name").unwrap_or_default(), link));
        }
        Ok(Inside::Read)
    })?;
    let mut document = Document::default();
    for (name, link) in sheets
        .into_iter()
        .filter(|(_, link)| link.kind == "worksheet")
    {
        let mut reader = SheetReader {
            formats: &formats,
            strings: &strings,
            formulas,
            ..SheetReader::default()
        };
        let mut sheet = Sheet::new(&name);
        package.walk(&link.part, |node| {
            reader.visit(node, &mut sheet, &mut document)
        })?;
        sheet.finish(&mut document)?;
        formulas = reader.formulas;
    }
    Ok(formulas.settle(document))
}

fn is_on(element: &Attributes<'_>, name: &str) -> Option<bool> {
    element
        .get(name)
        .map(|value| !matches!(value.as_str(), "0" | "false" | "baseline"))
}

fn read_font(name: &str, element: &Attributes<'_>, look: &mut Look) {
    match name {
        "strike" => look.struck = is_on(element, "val").or(Some(true)),
        "vertAlign" => look.raised = is_on(element, "val"),
        "color" => look.ink = Some(colour(element)),
        "sz" => look.tiny = element.decimal("val").map(sight::is_tiny),
        _ => {}
    }
}

fn colour(element: &Attributes<'_>) -> Colour {
    let is_tinted = element.decimal("tint").is_some_and(|tint| tint != 0.0);
    match (
        element.get("rgb"),
        element.number("theme"),
        element.number("indexed"),
    ) {
        _ if is_tinted => Colour::Unknown,
        // Excel ignores the alpha that comes first.
        (Some(digits), ..) => {
            Colour::parse(digits.get(digits.len().saturating_sub(6)..).unwrap_or(""))
        }
        (_, Some(0), _) => Colour::WHITE,
        (_, Some(1), _) => Colour::BLACK,
        (.., Some(index)) => sheet::indexed_colour(index),
        _ => Colour::Unknown,
    }
}

fn formats(package: &Package, part: &str) -> Result<Vec<Format>, Unread> {
    let (mut fonts, mut codes, mut formats): (Vec<Look>, Vec<(usize, String)>, _) =
        (Vec::new(), Vec::new(), Vec::new());
    let mut fills: Vec<Option<Colour>> = Vec::new();
    package.walk(part, |node| {
        match node {
            Node::Open("cellStyleXfs" | "dxfs" | "borders" | "colors" | "extLst", _) => {
                return Ok(Inside::Skip);
            }
            Node::Open("patternFill", fill)
                if fill.get("patternType").is_none_or(|kind| kind == "none") =>
            {
                fills.push(None);
                return Ok(Inside::Skip);
            }
            Node::Open("patternFill" | "gradientFill", fill) => {
                fills.push(Some(Colour::Unknown));
                if fill.get("patternType").as_deref() != Some("solid") {
                    return Ok(Inside::Skip);
                }
            }
            Node::Open("fgColor", element) => {
                if let Some(fill) = fills.last_mut() {
                    *fill = Some(colour(&element));
                }
            }
            Node::Open("font", _) => fonts.push(Look::PLAIN),
            Node::Open("numFmt", code) if codes.len() < limits::TABLES => codes.push((
                code.count("numFmtId"),
                code.get("formatCode").unwrap_or_default(),
            )),
            Node::Open("xf", format) => {
                let id = format.number("numFmtId").unwrap_or(0);
                let code = codes
                    .iter()
                    .find(|code| code.0 == id)
                    .map_or("", |code| &code.1);
                let unquoted: String = code.split(['"', '[', ']']).step_by(2).collect();
                let look = fonts
                    .get(format.number("fontId").unwrap_or(0))
                    .copied()
                    .unwrap_or_default();
                formats.push(Format {
                    look: Look {
                        hidden: Some(code == ";;;"),
                        paper: format.number("fillId").and_then(|id| *fills.get(id)?),
                        ..look
                    },
                    is_date: matches!(id, 14..=22 | 45..=47)
                        || unquoted.contains(['d', 'y', 'h', 'D', 'Y', 'H']),
                });
            }
            Node::Open(name, element) => fonts
                .last_mut()
                .into_iter()
                .for_each(|font| read_font(name, &element, font)),
            Node::Close(_) | Node::Text(_) => {}
        }
        if fonts.len() + fills.len() + formats.len() > limits::ITEMS {
            Err(Unread::TooManyItems)
        } else {
            Ok(Inside::Read)
        }
    })?;
    Ok(formats)
}

/// Gathers the text of a cell or of a shared string.
#[derive(Default)]
struct RunReader {
    runs: Runs,
    look: Option<Look>,
    is_in_text: bool,
    bytes: usize,
}

impl RunReader {
    fn visit(&mut self, node: Node<'_>) -> Result<Inside, Unread> {
        match node {
            Node::Open("rPh", _) => return Ok(Inside::Skip),
            Node::Open("rPr", _) => self.look = Some(Look::PLAIN),
            Node::Open("t" | "v", _) => self.is_in_text = true,
            Node::Open(name, element) => self
                .look
                .iter_mut()
                .for_each(|look| read_font(name, &element, look)),
            Node::Close(name) => {
                (self.is_in_text, self.look) = (false, self.look.filter(|_| name != "r"))
            }
            Node::Text(text) if self.is_in_text => {
                self.bytes += text.len() + size_of::<usize>();
                self.runs.push((text.to_owned(), self.look));
            }
            Node::Text(_) => {}
        }
        if self.bytes > limits::TEXT_BYTES {
            Err(Unread::TooMuchText)
        } else {
            Ok(Inside::Read)
        }
    }
}

fn strings(package: &Package, part: &str) -> Result<Vec<Runs>, Unread> {
    let (mut strings, mut reader) = (Vec::new(), RunReader::default());
    package.walk(part, |node| match node {
        Node::Close("si") if strings.len() >= limits::ITEMS => Err(Unread::TooManyItems),
        Node::Close("si") => {
            strings.push(std::mem::take(&mut reader.runs));
            Ok(Inside::Read)
        }
        node => reader.visit(node),
    })?;
    Ok(strings)
}

#[derive(Default)]
struct SheetReader<'a> {
    formats: &'a [Format],
    strings: &'a [Runs],
    hidden_columns: Vec<RangeInclusive<usize>>,
    /// Both from 1.
    row: usize,
    column: usize,
    kind: String,
    format: Format,
    has_formula: bool,
    formulas: Formulas,
    text: RunReader,
}

impl SheetReader<'_> {
    fn visit(
        &mut self,
        node: Node<'_>,
        sheet: &mut Sheet,
        document: &mut Document,
    ) -> Result<Inside, Unread> {
        let is_hidden = |element: &Attributes<'_>, size: &str| {
            is_on(element, "hidden") == Some(true)
                || element
                    .get(size)
                    .is_some_and(|size| size.parse() == Ok(0.0))
        };
        match node {
            Node::Open("drawing" | "legacyDrawing" | "oleObjects", _) => {
                document.saw(sheet::UNSEEN)
            }
            Node::Open("col", columns)
                if is_hidden(&columns, "width") && self.hidden_columns.len() < limits::TABLES =>
            {
                self.hidden_columns
                    .push(columns.count("min")..=columns.count("max"));
            }
            Node::Open("row", row) => {
                (self.row, self.column) =
                    (row.number("r").unwrap_or(self.row.saturating_add(1)), 0);
                return Ok(if is_hidden(&row, "ht") {
                    Inside::Skip
                } else {
                    Inside::Read
                });
            }
            Node::Open("c", cell) => {
                let index = |name: String| {
                    name.bytes()
                        .take(4)
                        .take_while(u8::is_ascii_uppercase)
                        .fold(0, |index, letter| {
                            index * 26 + usize::from(letter - b'A') + 1
                        })
                };
                self.column = cell.get("r").map_or(self.column + 1, index);
                self.format = self
                    .formats
                    .get(cell.number("s").unwrap_or(0))
                    .copied()
                    .unwrap_or_default();
                (self.kind, self.has_formula) = (cell.get("t").unwrap_or_default(), false);
                self.text.runs.clear();
            }
            Node::Open("f", _) => self.has_formula = true,
            Node::Close("c")
                if self
                    .hidden_columns
                    .iter()
                    .all(|hidden| !hidden.contains(&self.column)) =>
            {
                sheet.set(
                    self.row.saturating_sub(1),
                    self.column.saturating_sub(1),
                    &self.shown()?,
                    document,
                )?;
            }
            node => return self.text.visit(node),
        }
        Ok(Inside::Read)
    }

    fn shown(&mut self) -> Result<String, Unread> {
        let stored = self.text.runs.first().map_or("", |run| run.0.trim());
        let one = |text: String| vec![(text, None)];
        let mut runs = match self.kind.as_str() {
            _ if self.text.runs.is_empty() => Vec::new(),
            "s" => stored
                .parse()
                .ok()
                .and_then(|index: usize| self.strings.get(index))
                .ok_or(DAMAGED)?
                .clone(),
            "str" | "inlineStr" => self.text.runs.clone(),
            "b" => Vec::new(),
            "" | "n" if !self.format.is_date => {
                one(sheet::number(stored.parse().map_err(|_| DAMAGED)?))
            }
            _ => one(NOT_A_NUMBER.to_owned()),
        };
        if self.has_formula {
            let is_stored = !self.text.runs.is_empty() || self.kind == "str";
            let stored = is_stored.then(|| runs.into_iter().map(|(text, _)| text).collect());
            runs = one(self.formulas.shown(stored));
        }
        let mut shown = String::new();
        for (text, look) in runs {
            Look {
                hidden: self.format.look.hidden,
                paper: self.format.look.paper,
                ..look.unwrap_or(self.format.look)
            }
            .write(&text, &mut shown);
        }
        Ok(shown)
    }
}
