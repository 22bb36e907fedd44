//! Jupyter notebooks: each cell's source, then what it printed.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::{
    html,
    model::{Document, Place},
    text,
    unread::Unread,
};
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
    /// Of a stream.
    name: Option<String>,
    #[serde(borrow)]
    text: Option<&'a RawValue>,
    #[serde(default, borrow)]
    data: BTreeMap<String, &'a RawValue>,
}

pub fn read(json: &str) -> Result<Document, Unread> {
    let mut document = Document::default();
    for (number, cell) in (1..).zip(parse::<Notebook<'_>>(json)?.cells) {
        let cell: Cell<'_> = parse(cell.get())?;
        let mut parts = vec![cell.source.map(joined).transpose()?.unwrap_or_default()];
        // A stream is saved in pieces, which may end in the middle of a number.
        let mut streams: BTreeMap<String, usize> = BTreeMap::new();
        for output in cell.outputs {
            let output: Output<'_> = parse(output.get())?;
            if output.data.keys().any(|kind| kind.starts_with("image/")) {
                document.saw("a picture");
            }
            let shown = ["text/markdown", "text/latex", "text/html", "text/plain"]
                .iter()
                .find_map(|kind| output.data.get(*kind).copied());
            let text = output
                .text
                .or(shown)
                .map(joined)
                .transpose()?
                .unwrap_or_default();
            match output
                .name
                .map(|name| *streams.entry(name).or_insert(parts.len()))
                .and_then(|at| parts.get_mut(at))
            {
                Some(stream) => stream.push_str(&text),
                None => parts.push(text),
            }
        }
        for part in parts {
            add(&part, number, &mut document)?;
        }
    }
    Ok(document)
}

fn add(source: &str, cell: usize, document: &mut Document) -> Result<(), Unread> {
    let place = |line: usize| Place::NotebookCell { cell, line };
    if html::is_page(source) {
        let page = html::read(source)?;
        document.unseen = document.unseen.or(page.unseen);
        page.lines
            .iter()
            .try_for_each(|line| document.push(place(line.place.number()), &line.text))?;
        page.set_aside
            .iter()
            .try_for_each(|line| document.push_aside(place(line.place.number()), &line.text))?;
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
