//! Jupyter notebooks: each cell's source, then what it printed.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::{Document, Place, Unread, html, text};
use crate::limits;

#[derive(Deserialize)]
struct Notebook<'a> {
    #[serde(borrow)]
    cells: Vec<&'a RawValue>,
}

#[derive(Deserialize)]
struct Cell<'a> {
    #[serde(borrow)]
    source: Option<&'a RawValue>,
    #[serde(default, borrow)]
    outputs: Vec<&'a RawValue>,
}

#[derive(Deserialize)]
struct Output<'a> {
    #[serde(borrow)]
    text: Option<&'a RawValue>,
    #[serde(default, borrow)]
    data: BTreeMap<String, &'a RawValue>,
}

pub fn read(json: &str) -> Result<Document, Unread> {
    let mut document = Document::default();
    for (number, cell) in (1..).zip(parse::<Notebook<'_>>(json)?.cells) {
        let cell: Cell<'_> = parse(cell.get())?;
        let mut parts = vec![cell.source];
        for output in cell.outputs {
            let output: Output<'_> = parse(output.get())?;
            if output.data.keys().any(|kind| kind.starts_with("image/")) {
                document.saw("a picture");
            }
            let shown = ["text/markdown", "text/latex", "text/html", "text/plain"]
                .iter()
                .find_map(|kind| output.data.get(*kind).copied());
            parts.push(output.text.or(shown));
        }
        for part in parts.into_iter().flatten() {
            add(&joined(part)?, number, &mut document)?;
        }
    }
    Ok(document)
}

fn add(source: &str, cell: usize, document: &mut Document) -> Result<(), Unread> {
    let place = |line: usize| Place::NotebookCell { cell, line };
    if html::is_page(source) {
        let page = html::read(source)?;
        document.unseen = document.unseen.or(page.unseen);
        page.lines.iter().try_for_each(|line| document.push(place(line.place.number()), &line.text))?;
    } else {
        text::add(source, document, &place)?;
    }
    document.push(place(0), "")
}

/// A notebook keeps text as one string or as a list of lines.
fn joined(part: &RawValue) -> Result<String, Unread> {
    if part.get().len() > limits::TEXT_BYTES {
        return Err(Unread::TooMuchText);
    }
    parse(part.get()).or_else(|_| parse::<Vec<String>>(part.get()).map(|lines| lines.concat()))
}

fn parse<'a, T: Deserialize<'a>>(json: &'a str) -> Result<T, Unread> {
    serde_json::from_str(json).map_err(|_| Unread::Damaged("notebook"))
}
