//! Excel's old binary workbooks.

use std::{
    collections::{HashMap, HashSet},
    io::{Cursor, Read},
};

use calamine::{Data, Reader, SheetType, SheetVisible, Xls, XlsError};

use super::{
    formulas::Formulas,
    look::Look,
    model::Document,
    sheet::{self, DAMAGED, NOT_A_NUMBER, Sheet},
    sight::{self, Colour},
    unread::Unread,
};
use crate::limits;

/// What calamine does not tell of one sheet.
#[derive(Default)]
struct Looks {
    hidden_rows: HashSet<usize>,
    hidden_columns: HashSet<usize>,
    /// Of the cells that are crossed out or invisible.
    cells: HashMap<(usize, usize), Look>,
    formulas: HashSet<(usize, usize)>,
    /// Some formula has stored a value other than an empty text.
    is_calculated: bool,
}

/// Other files in the same container are named and refused.
pub fn read(bytes: &[u8]) -> Result<Document, Unread> {
    let mut container =
        cfb::CompoundFile::open(Cursor::new(bytes)).map_err(|_| Unread::Damaged("Office file"))?;
    if container.exists("EncryptedPackage") {
        return Err(Unread::Encrypted);
    }
    let Some(name) = ["Workbook", "Book"]
        .into_iter()
        .find(|name| container.exists(name))
    else {
        return Err(Unread::Unsupported(
            "an old Word (.doc) or other binary Office file",
        ));
    };
    let mut records = Vec::new();
    let stream = container.open_stream(name);
    stream
        .and_then(|stream| {
            stream
                .take(limits::FILE_BYTES as u64)
                .read_to_end(&mut records)
        })
        .map_err(|_| DAMAGED)?;
    let mut document = Document::default();
    let all_looks = survey(&records, &mut document)?;
    let mut formulas = Formulas::default();
    formulas.are_pending = !all_looks.iter().any(|looks| looks.is_calculated);
    let mut workbook = Xls::new(Cursor::new(bytes)).map_err(|error| {
        if matches!(error, XlsError::Password) {
            Unread::Encrypted
        } else {
            DAMAGED
        }
    })?;
    for (about, looks) in workbook
        .sheets_metadata()
        .to_vec()
        .into_iter()
        .zip(all_looks.iter().skip(1))
    {
        if about.visible != SheetVisible::Visible || about.typ != SheetType::WorkSheet {
            continue;
        }
        let range = workbook.worksheet_range(&about.name).map_err(|_| DAMAGED)?;
        let (top, left) = range.start().unwrap_or_default();
        let mut sheet = Sheet::new(&about.name);
        for (row, column, data) in range.used_cells() {
            let (row, column, mut shown) =
                (top as usize + row, left as usize + column, String::new());
            let hidden =
                Some(looks.hidden_rows.contains(&row) || looks.hidden_columns.contains(&column));
            let look = looks.cells.get(&(row, column)).copied().unwrap_or_default();
            let value = if looks.formulas.contains(&(row, column)) {
                formulas.shown(Some(text(data)))
            } else {
                text(data)
            };
            Look { hidden, ..look }.write(&value, &mut shown);
            sheet.set(row, column, &shown, &mut document)?;
        }
        sheet.finish(&mut document)?;
    }
    Ok(formulas.settle(document))
}

fn text(data: &Data) -> String {
    match data {
        Data::Int(value) => value.to_string(),
        Data::Float(value) => sheet::number(*value),
        Data::String(text) => text.clone(),
        Data::Empty | Data::Bool(_) => String::new(),
        Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) | Data::Error(_) => {
            NOT_A_NUMBER.to_owned()
        }
    }
}

/// The looks of the workbook's own records, then of each sheet. calamine loads each sheet as a
/// full grid, so the grids are measured too.
fn survey(mut records: &[u8], document: &mut Document) -> Result<Vec<Looks>, Unread> {
    const START: usize = 0x809;
    const END: usize = 0x0A;
    const PASSWORD: usize = 0x2F;
    const DRAWING: usize = 0xEC;
    const FONT: usize = 0x31;
    const FORMAT: usize = 0xE0;
    const ROW: usize = 0x208;
    const COLUMNS: usize = 0x7D;
    const RUN_OF_NUMBERS: usize = 0xBD;
    const FORMULA: usize = 0x06;
    const CELLS: [usize; 8] = [
        FORMULA,
        RUN_OF_NUMBERS,
        0xD6,
        0xFD,
        0x203,
        0x204,
        0x205,
        0x27E,
    ];
    let word = |bytes: &[u8], at: usize| {
        bytes
            .get(at..)
            .and_then(<[u8]>::first_chunk)
            .map_or(0, |pair| usize::from(u16::from_le_bytes(*pair)))
    };
    let (mut area, mut rows, mut columns, mut depth) = (0, 0, 0, 0usize);
    let (mut fonts, mut formats, mut all, mut looks) = (
        Vec::<Look>::new(),
        Vec::<Look>::new(),
        Vec::new(),
        Looks::default(),
    );
    while let Some(record) = records.split_off(..4 + word(records, 2)) {
        let field = |at: usize| word(record, 4 + at);
        match word(record, 0) {
            PASSWORD => return Err(Unread::Encrypted),
            DRAWING => document.saw(sheet::UNSEEN),
            START => depth += 1,
            END if depth > 1 => depth -= 1,
            END => {
                area += std::mem::take(&mut rows) * std::mem::take(&mut columns) + 1_000;
                all.push(std::mem::take(&mut looks));
                depth = 0;
            }
            FONT => fonts.push(Look {
                tiny: Some(sight::is_tiny(field(0) as f64 / 20.0)),
                struck: Some(field(2) & 8 != 0),
                ink: Some(sheet::indexed_colour(field(4))),
                ..Look::PLAIN
            }),
            FORMAT => {
                // Fonts are numbered without a 4.
                let font = fonts.get(field(0) - usize::from(field(0) > 4));
                let paper = match field(16) >> 10 {
                    0 => None,
                    1 => Some(sheet::indexed_colour(field(18) & 0x7F)),
                    _pattern => Some(Colour::Unknown),
                };
                formats.push(Look::on(paper).over(font.copied().unwrap_or_default()));
            }
            ROW => looks
                .hidden_rows
                .extend((field(12) & 0x20 != 0).then_some(field(0))),
            COLUMNS => looks
                .hidden_columns
                .extend((field(0)..=field(2).min(255)).filter(|_| field(8) & 1 != 0)),
            kind if CELLS.contains(&kind) => {
                let count = if kind == RUN_OF_NUMBERS {
                    record.len().saturating_sub(10) / 6
                } else {
                    1
                };
                let cells = (0..count).filter_map(|index| {
                    Some((
                        (field(0), field(2) + index),
                        *formats.get(field(4 + 6 * index))?,
                    ))
                });
                looks.cells.extend(
                    cells.filter(|(_, look)| look.struck == Some(true) || look.is_invisible()),
                );
                if kind == FORMULA {
                    let is_empty_text = (field(6), field(12)) == (3, 0xFFFF);
                    looks.is_calculated |= !is_empty_text;
                    looks.formulas.insert((field(0), field(2)));
                }
                (rows, columns) = (rows.max(field(0) + 1), columns.max(field(2) + count));
            }
            _ => {}
        }
        if area + rows * columns > 2 * limits::ITEMS {
            return Err(Unread::TooManyItems);
        }
    }
    Ok(all)
}
