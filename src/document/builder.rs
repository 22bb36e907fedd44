//! Turns a word processor's paragraphs and tables into lines.

use super::{
    latex,
    look::Look,
    model::{Document, Place, WALL},
    unread::Unread,
};
use crate::limits;

/// No table is this wide, so a longer span or repeat is only a way to fill a sheet.
pub const WIDEST: usize = 2 * limits::TABLE_WEIGHTS;

#[derive(Default)]
pub struct Builder {
    pub document: Document,
    line: String,
    tables: Vec<Table>,
    paragraph_count: usize,
    table_count: usize,
    /// What waits in open tables counts against the limits too.
    pending_bytes: usize,
    pending_items: usize,
}

#[derive(Default)]
struct Table {
    row_count: usize,
    /// The lines of each finished cell of the open row.
    cells: Vec<Vec<String>>,
    cell: Vec<String>,
}

impl Builder {
    pub fn text(&mut self, text: &str, look: Look) -> Result<(), Unread> {
        self.pending_bytes += text.len();
        if self.pending_bytes > limits::TEXT_BYTES {
            return Err(Unread::TooMuchText);
        }
        let breaks: &[char] = if self.tables.is_empty() {
            &['\n']
        } else {
            &['\n', WALL]
        };
        look.write(&text.replace(breaks, " "), &mut self.line);
        Ok(())
    }

    pub fn end_line(&mut self) -> Result<(), Unread> {
        let line = latex::inline(std::mem::take(&mut self.line))?;
        let blank = line.trim().is_empty();
        match self.tables.last_mut() {
            Some(_) if blank => Ok(()),
            Some(table) => {
                table.cell.push(line);
                self.count_items(1)
            }
            None => {
                self.paragraph_count += usize::from(!blank);
                self.document
                    .push(Place::Paragraph(self.paragraph_count), &line)
            }
        }
    }

    /// Ends the line unless nothing is on it yet.
    pub fn fresh_line(&mut self) -> Result<(), Unread> {
        if self.line.trim().is_empty() {
            Ok(())
        } else {
            self.end_line()
        }
    }

    pub fn start_table(&mut self) -> Result<(), Unread> {
        self.end_line()?;
        self.table_count += usize::from(self.tables.is_empty());
        self.tables.push(Table::default());
        if self.tables.len() > limits::NESTING {
            Err(Unread::TooDeep)
        } else {
            Ok(())
        }
    }

    pub fn end_cell(&mut self, span: usize) -> Result<(), Unread> {
        self.end_line()?;
        let span = span.clamp(1, WIDEST);
        if let Some(table) = self.tables.last_mut() {
            table.cells.push(std::mem::take(&mut table.cell));
            table.cells.resize(table.cells.len() + span - 1, Vec::new());
        }
        self.count_items(span)
    }

    /// Cells of several lines are read across, line by line, as the eye reads them.
    pub fn end_row(&mut self) -> Result<(), Unread> {
        let Some((table, outer)) = self.tables.split_last_mut() else {
            return Ok(());
        };
        let cells = std::mem::take(&mut table.cells);
        table.row_count += usize::from(!cells.is_empty());
        let height = cells
            .iter()
            .map(|cell| cell.len().max(1))
            .max()
            .unwrap_or(0);
        if height * cells.len() > limits::ITEMS {
            return Err(Unread::TooManyItems);
        }
        for index in 0..height {
            let line = cells
                .iter()
                .map(|cell| cell.get(index).map_or("", String::as_str))
                .collect::<Vec<_>>()
                .join("\t");
            match outer.last_mut() {
                Some(outer) => outer.cell.push(line),
                None => self.document.push(
                    Place::TableRow {
                        table: self.table_count,
                        row: table.row_count,
                    },
                    &line,
                )?,
            }
        }
        Ok(())
    }

    pub fn end_table(&mut self) -> Result<(), Unread> {
        self.end_row()?;
        self.tables.pop();
        self.end_line()
    }

    pub fn in_table(&self) -> bool {
        !self.tables.is_empty()
    }

    pub fn finish(mut self) -> Result<Document, Unread> {
        while self.in_table() {
            self.end_cell(1)?;
            self.end_table()?;
        }
        self.end_line()?;
        Ok(self.document)
    }

    fn count_items(&mut self, count: usize) -> Result<(), Unread> {
        self.pending_items += count;
        if self.pending_items > 2 * limits::ITEMS {
            Err(Unread::TooManyItems)
        } else {
            Ok(())
        }
    }
}
