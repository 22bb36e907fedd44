//! OpenDocument text and spreadsheets.
//!
//! A sheet repeats empty rows and cells by the million, so it is streamed here rather than
//! loaded as a grid.

use std::collections::HashMap;

use super::{
    Document, Unread,
    builder::{Builder, WIDEST},
    package::{Attributes, Inside, Node, Package},
    workbook::{self, Sheet},
};

const CONTENT: &str = "content.xml";

pub fn read(package: &Package) -> Result<Document, Unread> {
    package.walk("META-INF/manifest.xml", |node| match node {
        Node::Open("encryption-data", _) => Err(Unread::Encrypted),
        _ => Ok(Inside::Read),
    })?;
    let mut looks = HashMap::new();
    let mut is_spreadsheet = false;
    let mut style = String::new();
    package.walk(CONTENT, |node| {
        match node {
            Node::Open("style", attributes) => style = attributes.get("name").unwrap_or_default(),
            Node::Open("text-properties" | "table-properties", attributes) => {
                looks.extend(Look::of(&attributes).map(|look| (style.clone(), look)))
            }
            Node::Open(body @ ("spreadsheet" | "text"), _) => {
                is_spreadsheet |= body == "spreadsheet";
                return Ok(Inside::Skip);
            }
            Node::Open("presentation" | "drawing", _) => {
                return Err(Unread::Unsupported("a presentation or a drawing"));
            }
            _ => {}
        }
        Ok(Inside::Read)
    })?;
    if is_spreadsheet { read_sheets(package, &looks) } else { read_text(package, &looks) }
}

#[derive(Clone, Copy, PartialEq)]
enum Look {
    Hidden,
    Struck,
}

impl Look {
    fn of(properties: &Attributes<'_>) -> Option<Self> {
        let raised = properties.get("text-position").is_some_and(|position| !position.starts_with('0'));
        if raised || matches!(properties.get("display").as_deref(), Some("none" | "false")) {
            return Some(Self::Hidden);
        }
        properties.get("text-line-through-style").filter(|style| style != "none").map(|_| Self::Struck)
    }

    fn given(element: &Attributes<'_>, looks: &HashMap<String, Self>) -> Option<Self> {
        looks.get(&element.get("style-name")?).copied()
    }
}

fn read_text(package: &Package, looks: &HashMap<String, Look>) -> Result<Document, Unread> {
    let mut builder = Builder::default();
    // For each open paragraph or span, whether it is struck.
    let mut runs: Vec<bool> = Vec::new();
    package.walk(CONTENT, |node| {
        match node {
            Node::Open("tracked-changes" | "note" | "title" | "desc" | "automatic-styles", _) => {
                return Ok(Inside::Skip);
            }
            Node::Open("image" | "path" | "polyline" | "annotation" | "object-ole" | "control", _) => {
                builder.document.saw("a picture, an embedded object or a comment");
                return Ok(Inside::Skip);
            }
            Node::Open("p" | "h" | "span", attributes) => match Look::given(&attributes, looks) {
                Some(Look::Hidden) => return Ok(Inside::Skip),
                look => runs.push(look.is_some() || runs.last() == Some(&true)),
            },
            Node::Open("object", attributes) => {
                add_formula(package, &attributes.get("href").unwrap_or_default(), &mut builder)?
            }
            Node::Open("s", _) => builder.text(" ", false)?,
            Node::Open("tab", _) => builder.text("\t", false)?,
            Node::Open("line-break", _) => builder.end_line()?,
            Node::Open("text-box", _) => builder.fresh_line()?,
            Node::Open("table", _) => builder.start_table()?,
            Node::Close("span") => _ = runs.pop(),
            Node::Close("p" | "h") => {
                runs.pop();
                builder.end_line()?;
            }
            Node::Close("table-cell" | "covered-table-cell") => builder.end_cell(1)?,
            Node::Close("table-row") => builder.end_row()?,
            Node::Close("table") => builder.end_table()?,
            Node::Text(text) => runs.last().map_or(Ok(()), |&struck| builder.text(text, struck))?,
            Node::Open(..) | Node::Close(_) => {}
        }
        Ok(Inside::Read)
    })?;
    builder.finish()
}

/// A formula is a MathML document of its own inside the package.
fn add_formula(package: &Package, folder: &str, builder: &mut Builder) -> Result<(), Unread> {
    let part = format!("{}/{CONTENT}", folder.trim_start_matches("./").trim_end_matches('/'));
    let mut in_fraction = false;
    package.walk(&part, |node| {
        match node {
            Node::Open("annotation" | "document-content", _) => return Ok(Inside::Skip),
            Node::Open("mfrac", _) => in_fraction = true,
            Node::Close("mn") if std::mem::take(&mut in_fraction) => builder.text("/", false)?,
            Node::Close("mn" | "mo" | "mtext" | "mtd") => builder.text(" ", false)?,
            Node::Text(text) => builder.text(text.trim(), false)?,
            Node::Open(..) | Node::Close(_) => {}
        }
        Ok(Inside::Read)
    })
}

fn read_sheets(package: &Package, looks: &HashMap<String, Look>) -> Result<Document, Unread> {
    let mut document = Document::default();
    let mut sheet = Sheet::new("");
    let (mut row, mut column, mut rows, mut columns) = (0usize, 0usize, 1, 1);
    let mut cell = String::new();
    package.walk(CONTENT, |node| {
        match node {
            Node::Open("tracked-changes" | "automatic-styles", _) => return Ok(Inside::Skip),
            Node::Open("frame" | "annotation" | "custom-shape", _) => {
                document.saw("a picture, a shape or a comment");
                return Ok(Inside::Skip);
            }
            Node::Open("table", attributes) if Look::given(&attributes, looks) == Some(Look::Hidden) => {
                return Ok(Inside::Skip);
            }
            Node::Open("table", attributes) => {
                (sheet, row) = (Sheet::new(&attributes.get("name").unwrap_or_default()), 0)
            }
            Node::Open("table-row", attributes) => {
                (rows, column) = (attributes.count("number-rows-repeated"), 0)
            }
            Node::Open("table-cell" | "covered-table-cell", attributes) => {
                columns = attributes.count("number-columns-repeated");
                let stored =
                    attributes.get("value").and_then(|value| value.parse().ok()).map(workbook::number);
                cell = stored
                    .or_else(|| attributes.get("date-value").map(|_| workbook::NOT_A_NUMBER.to_owned()))
                    .unwrap_or_default();
                if !cell.is_empty() {
                    (column..)
                        .take(columns.min(WIDEST))
                        .try_for_each(|at| sheet.set(row, at, &cell, &mut document))?;
                    column = column.saturating_add(columns);
                    return Ok(Inside::Skip);
                }
            }
            Node::Text(text) => cell.push_str(text),
            Node::Open("s" | "tab" | "line-break", _) | Node::Close("p") => cell.push(' '),
            Node::Close("table-cell" | "covered-table-cell") => {
                (column..)
                    .take(columns.min(WIDEST))
                    .take_while(|_| !cell.is_empty())
                    .try_for_each(|at| sheet.set(row, at, &cell, &mut document))?;
                column = column.saturating_add(columns);
            }
            Node::Close("table-row") => row = row.saturating_add(rows),
            Node::Close("table") => sheet.finish(&mut document)?,
            Node::Open(..) | Node::Close(_) => {}
        }
        Ok(Inside::Read)
    })?;
    Ok(document)
}
