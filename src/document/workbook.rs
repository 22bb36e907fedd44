//! Excel workbooks, and the rows of any spreadsheet as lines. Formulas count by their stored values.

use std::{
    io::{Cursor, Read},
    sync::Arc,
};

use calamine::{Data, Reader, SheetType, SheetVisible, Xls, XlsError, Xlsx};

use super::{
    Document, Place, Unread, WALL,
    package::{Inside, Node, Package},
};
use crate::limits;

const DAMAGED: Unread = Unread::Damaged("spreadsheet");
/// Stands for a date or an error. Like any mix of digits and letters, it is never marked.
pub const NOT_A_NUMBER: &str = "0DateOrError";

/// Takes the cells of one sheet in reading order.
pub struct Sheet {
    name: Arc<str>,
    /// The row and first column of the line being filled, and the column that it has reached.
    open: Option<(usize, usize, usize)>,
    line: String,
}

impl Sheet {
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), open: None, line: String::new() }
    }

    pub fn set(
        &mut self,
        row: usize,
        column: usize,
        text: &str,
        document: &mut Document,
    ) -> Result<(), Unread> {
        if text.trim().is_empty() {
            return Ok(());
        }
        if let Some((open, ..)) = self.open.filter(|&(open, ..)| open != row) {
            self.end_row(document, row.abs_diff(open) > 1)?;
        }
        if column > limits::ITEMS || self.line.len() > limits::TEXT_BYTES {
            return Err(Unread::TooManyItems);
        }
        let (_, _, reached) = self.open.get_or_insert((row, column, 0));
        self.line.extend(std::iter::repeat_n(WALL, column.saturating_sub(*reached)));
        *reached = column;
        self.line.push_str(&text.replace(['\n', WALL, '|'], " "));
        Ok(())
    }

    pub fn finish(&mut self, document: &mut Document) -> Result<(), Unread> {
        self.end_row(document, true)
    }

    fn end_row(&mut self, document: &mut Document, then_gap: bool) -> Result<(), Unread> {
        let Some((row, column, _)) = self.open.take() else { return Ok(()) };
        let place = Place::Sheet { name: self.name.clone(), row: row.saturating_add(1), column };
        document.push(place.clone(), &std::mem::take(&mut self.line))?;
        if then_gap { document.push(place, "") } else { Ok(()) }
    }
}

/// A stored value at the 15 digits that a spreadsheet shows: 0.1 + 0.2 is 0.3.
pub fn number(value: f64) -> String {
    format!("{value:.14e}").parse().unwrap_or(value).to_string()
}

fn text(data: Data) -> String {
    match data {
        Data::Int(value) => value.to_string(),
        Data::Float(value) => number(value),
        Data::String(text) => text,
        Data::Empty | Data::Bool(_) => String::new(),
        Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) | Data::Error(_) => {
            NOT_A_NUMBER.to_owned()
        }
    }
}

fn visible(sheets: &[calamine::Sheet]) -> Vec<String> {
    sheets
        .iter()
        .filter(|sheet| sheet.visible == SheetVisible::Visible && sheet.typ == SheetType::WorkSheet)
        .map(|sheet| sheet.name.clone())
        .collect()
}

pub fn read_xlsx(package: &Package) -> Result<Document, Unread> {
    let mut document = Document::default();
    survey_xlsx(package, &mut document)?;
    let mut workbook = Xlsx::new(Cursor::new(&*package.bytes)).map_err(|_| DAMAGED)?;
    for name in visible(workbook.sheets_metadata()) {
        let mut sheet = Sheet::new(&name);
        let mut cells = workbook.worksheet_cells_reader(&name).map_err(|_| DAMAGED)?;
        while let Some(cell) = cells.next_cell().map_err(|_| DAMAGED)? {
            let (row, column) = cell.get_position();
            sheet.set(
                row as usize,
                column as usize,
                &text(cell.get_value().clone().into()),
                &mut document,
            )?;
        }
        sheet.finish(&mut document)?;
    }
    Ok(document)
}

/// Holds the parts to the limits before calamine loads them, and notes what it will not show.
fn survey_xlsx(package: &Package, document: &mut Document) -> Result<(), Unread> {
    let (mut elements, mut text_bytes) = (0, 0);
    for part in package.names() {
        if ["xl/media/", "xl/drawings/", "xl/comments", "xl/ink/"]
            .iter()
            .any(|folder| part.starts_with(folder))
        {
            document.saw("a picture, a shape or a comment");
        }
        if !part.ends_with(".xml") && !part.ends_with(".rels") {
            continue;
        }
        let (mut awaits_value, mut in_value) = (false, false);
        let mut is_text = false;
        package.walk(part, |node| {
            match node {
                Node::Open("sst", attributes) if attributes.count("uniqueCount") > limits::ITEMS => {
                    return Err(Unread::TooManyItems);
                }
                Node::Open(name, attributes) => {
                    elements += 1;
                    is_text = if name == "c" {
                        attributes.get("t").is_some_and(|kind| kind == "str")
                    } else {
                        is_text
                    };
                    awaits_value |= name == "f" && !is_text;
                    in_value = name == "v";
                }
                Node::Text(text) => {
                    text_bytes += text.len();
                    awaits_value &= !in_value;
                }
                Node::Close("c") if std::mem::take(&mut awaits_value) => {
                    document.saw("formulas with no stored value")
                }
                Node::Close(_) => {}
            }
            match (elements > 4 * limits::ITEMS, text_bytes > limits::TEXT_BYTES) {
                (true, _) => Err(Unread::TooManyItems),
                (_, true) => Err(Unread::TooMuchText),
                _ => Ok(Inside::Read),
            }
        })?;
    }
    Ok(())
}

/// Reads an .xls file. Other files in the same container are named and refused.
pub fn read_xls(bytes: &[u8]) -> Result<Document, Unread> {
    let mut container =
        cfb::CompoundFile::open(Cursor::new(bytes)).map_err(|_| Unread::Damaged("Office file"))?;
    if container.exists("EncryptedPackage") {
        return Err(Unread::Encrypted);
    }
    let Some(name) = ["Workbook", "Book"].into_iter().find(|name| container.exists(name)) else {
        return Err(Unread::Unsupported("an old Word (.doc) or other binary Office file"));
    };
    let mut records = Vec::new();
    container
        .open_stream(name)
        .and_then(|stream| stream.take(limits::FILE_BYTES as u64).read_to_end(&mut records))
        .map_err(|_| DAMAGED)?;
    let mut document = Document::default();
    survey_xls(&records, &mut document)?;
    let mut workbook = Xls::new(Cursor::new(bytes))
        .map_err(|error| if matches!(error, XlsError::Password) { Unread::Encrypted } else { DAMAGED })?;
    for name in visible(workbook.sheets_metadata()) {
        let range = workbook.worksheet_range(&name).map_err(|_| DAMAGED)?;
        let (top, left) = range.start().unwrap_or_default();
        let mut sheet = Sheet::new(&name);
        for (row, column, data) in range.used_cells() {
            sheet.set(top as usize + row, left as usize + column, &text(data.clone()), &mut document)?;
        }
        sheet.finish(&mut document)?;
    }
    Ok(document)
}

/// calamine loads each .xls sheet as a full grid, so the grids are measured first.
fn survey_xls(mut records: &[u8], document: &mut Document) -> Result<(), Unread> {
    const END_OF_SHEET: usize = 0x0A;
    const PASSWORD: usize = 0x2F;
    const DRAWING: usize = 0xEC;
    const RUN_OF_NUMBERS: usize = 0xBD;
    const CELLS: [usize; 8] = [0x06, RUN_OF_NUMBERS, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E];
    let word = |bytes: &[u8], at: usize| {
        bytes.get(at..).and_then(<[u8]>::first_chunk).map_or(0, |pair| usize::from(u16::from_le_bytes(*pair)))
    };
    let (mut area, mut rows, mut columns) = (0, 0, 0);
    while let Some(record) = records.split_off(..4 + word(records, 2)) {
        match word(record, 0) {
            PASSWORD => return Err(Unread::Encrypted),
            DRAWING => document.saw("a picture, a shape or a comment"),
            END_OF_SHEET => area += std::mem::take(&mut rows) * std::mem::take(&mut columns),
            kind if CELLS.contains(&kind) => {
                rows = rows.max(word(record, 4) + 1);
                columns =
                    columns.max(word(record, if kind == RUN_OF_NUMBERS { record.len() - 2 } else { 6 }) + 1);
            }
            _ => {}
        }
        if area + rows * columns > 2 * limits::ITEMS {
            return Err(Unread::TooManyItems);
        }
    }
    Ok(())
}
