//! OpenDocument text and spreadsheets.
//!
//! A sheet repeats empty rows and cells by the million, so it is streamed here rather than
//! loaded as a grid.

use super::{
    builder::{Builder, WIDEST},
    formulas::Formulas,
    look::{Look, Styles},
    model::Document,
    package::{Attributes, Inside, Node, Package},
    sheet::{self, Sheet},
    sight::{self, Colour},
    unread::Unread,
};

const CONTENT: &str = "content.xml";
/// The name under which the page's background is kept among the styles.
const PAGE: &str = " page";

pub fn read(package: &Package) -> Result<Document, Unread> {
    package.walk("META-INF/manifest.xml", |node| match node {
        Node::Open("encryption-data", _) => Err(Unread::Encrypted),
        _ => Ok(Inside::Read),
    })?;
    let (mut styles, mut style, mut is_spreadsheet) = (Styles::default(), String::new(), false);
    let mut visit = |node: Node<'_>| {
        match node {
            Node::Open("default-style" | "list-style" | "number-style" | "master-styles", _) => {
                return Ok(Inside::Skip);
            }
            Node::Open("style", attributes) => {
                style = attributes.get("name").unwrap_or_default();
                styles.define(&style).1 = attributes.get("parent-style-name");
            }
            Node::Close("style") => style.clear(),
            Node::Open(
                "text-properties"
                | "table-properties"
                | "section-properties"
                | "paragraph-properties"
                | "table-cell-properties",
                attributes,
            ) => {
                let (known, _) = styles.define(&style);
                *known = look(&attributes).over(*known);
            }
            Node::Open("page-layout-properties", attributes) => {
                let (page, _) = styles.define(PAGE);
                page.paper = page.paper.or(look(&attributes).paper);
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
    };
    ["styles.xml", CONTENT]
        .into_iter()
        .filter(|part| *part == CONTENT || package.has(part))
        .try_for_each(|part| package.walk(part, &mut visit))?;
    if is_spreadsheet {
        read_sheets(package, &styles)
    } else {
        read_text(package, &styles)
    }
}

fn look(properties: &Attributes<'_>) -> Look {
    let is_automatic = properties.get("use-window-font-color").as_deref() == Some("true");
    let opacity = properties
        .get("opacity")
        .and_then(|share| share.strip_suffix('%')?.parse::<f64>().ok());
    Look {
        hidden: properties
            .get("display")
            .map(|display| matches!(display.as_str(), "none" | "false")),
        struck: properties
            .get("text-line-through-style")
            .map(|style| style != "none"),
        raised: properties
            .get("text-position")
            .map(|position| !position.starts_with('0')),
        ink: if is_automatic {
            Some(Colour::Unknown)
        } else {
            properties.colour("color")
        },
        paper: properties
            .colour("background-color")
            .and_then(Colour::as_background),
        tiny: properties
            .get("font-size")
            .and_then(|size| sight::points(&size))
            .map(sight::is_tiny),
        // LibreOffice gives its automatic colour an opacity of 0.
        out_of_sight: opacity.map(|percent| !is_automatic && sight::is_faint(percent / 100.0)),
    }
}

fn styled(element: &Attributes<'_>, styles: &Styles) -> Look {
    styles.look(element.get("style-name").as_deref())
}

fn read_text(package: &Package, styles: &Styles) -> Result<Document, Unread> {
    let mut builder = Builder::default();
    // The look of each open paragraph or span.
    let mut runs: Vec<Look> = Vec::new();
    // The background of the page, and of each open cell.
    let mut papers = vec![styles.look(Some(PAGE)).paper];
    package.walk(CONTENT, |node| {
        match node {
            Node::Open("section" | "table", element)
                if look(&element).over(styled(&element, styles)).is_hidden() =>
            {
                return Ok(Inside::Skip);
            }
            Node::Open("tracked-changes" | "note" | "title" | "desc" | "automatic-styles", _) => {
                return Ok(Inside::Skip);
            }
            Node::Open(
                "image" | "path" | "polyline" | "annotation" | "object-ole" | "control",
                _,
            ) => {
                builder
                    .document
                    .saw("a picture, an embedded object or a comment");
                return Ok(Inside::Skip);
            }
            Node::Open("p" | "h" | "span", attributes) => runs
                .push(styled(&attributes, styles).over(runs.last().copied().unwrap_or_default())),
            Node::Open("object", attributes) => add_formula(
                package,
                &attributes.get("href").unwrap_or_default(),
                &mut builder,
            )?,
            Node::Open("s", _) => builder.text(" ", Look::PLAIN)?,
            Node::Open("tab", _) => builder.text("\t", Look::PLAIN)?,
            Node::Open("line-break", _) => builder.end_line()?,
            Node::Open("text-box", _) => builder.fresh_line()?,
            Node::Open("table", _) => builder.start_table()?,
            Node::Open("table-cell" | "covered-table-cell", cell) => {
                papers.push(styled(&cell, styles).paper)
            }
            Node::Close("span") => _ = runs.pop(),
            Node::Close("p" | "h") => {
                runs.pop();
                builder.end_line()?;
            }
            Node::Close("table-cell" | "covered-table-cell") => {
                papers.pop();
                builder.end_cell(1)?;
            }
            Node::Close("table-row") => builder.end_row()?,
            Node::Close("table") => builder.end_table()?,
            Node::Text(text) => {
                let behind = Look::on(papers.iter().rev().find_map(|paper| *paper));
                runs.last()
                    .map_or(Ok(()), |look| builder.text(text, look.over(behind)))?;
            }
            Node::Open(..) | Node::Close(_) => {}
        }
        Ok(Inside::Read)
    })?;
    builder.finish()
}

/// A formula is a MathML document of its own inside the package.
fn add_formula(package: &Package, folder: &str, builder: &mut Builder) -> Result<(), Unread> {
    let part = format!(
        "{}/{CONTENT}",
        folder.trim_start_matches("./").trim_end_matches('/')
    );
    let mut in_fraction = false;
    package.walk(&part, |node| {
        match node {
            Node::Open("annotation" | "document-content", _) => return Ok(Inside::Skip),
            Node::Open("mfrac", _) => in_fraction = true,
            Node::Close("mn") if std::mem::take(&mut in_fraction) => {
                builder.text("/", Look::PLAIN)?
            }
            Node::Close("mn" | "mo" | "mtext" | "mtd") => builder.text(" ", Look::PLAIN)?,
            Node::Text(text) => builder.text(text.trim(), Look::PLAIN)?,
            Node::Open(..) | Node::Close(_) => {}
        }
        Ok(Inside::Read)
    })
}

fn read_sheets(package: &Package, styles: &Styles) -> Result<Document, Unread> {
    let mut document = Document::default();
    let mut sheet = Sheet::new("");
    let (mut row, mut column, mut rows, mut repeats) = (0usize, 0usize, 1, 1);
    // The look of each column, and of the open cell and the spans in it.
    let (mut columns, mut runs): (Vec<Look>, Vec<Look>) = Default::default();
    let (mut cell, mut has_value) = (String::new(), false);
    let mut formulas = Formulas::default();
    package.walk(CONTENT, |node| {
        let is_folded = |element: &Attributes<'_>| {
            element
                .get("visibility")
                .is_some_and(|shown| shown != "visible")
        };
        match node {
            Node::Open("tracked-changes" | "automatic-styles", _) => return Ok(Inside::Skip),
            Node::Open("frame" | "annotation" | "custom-shape", _) => {
                document.saw(sheet::UNSEEN);
                return Ok(Inside::Skip);
            }
            Node::Open("table", element) if styled(&element, styles).is_hidden() => {
                return Ok(Inside::Skip);
            }
            Node::Open("table", element) => {
                (sheet, row, columns) = (
                    Sheet::new(&element.get("name").unwrap_or_default()),
                    0,
                    Vec::new(),
                )
            }
            Node::Open("table-column", element) => {
                let look = Look {
                    hidden: Some(is_folded(&element)),
                    ..styles.look(element.get("default-cell-style-name").as_deref())
                };
                columns.resize(
                    columns
                        .len()
                        .saturating_add(element.count("number-columns-repeated"))
                        .min(WIDEST),
                    look,
                );
            }
            Node::Open("table-row", element) if is_folded(&element) => {
                row = row.saturating_add(element.count("number-rows-repeated"));
                return Ok(Inside::Skip);
            }
            Node::Open("table-row", element) => {
                (rows, column) = (element.count("number-rows-repeated"), 0)
            }
            Node::Open("table-cell" | "covered-table-cell", element) => {
                let usual = columns.get(column).copied().unwrap_or_default();
                let look = if element.get("style-name").is_some() {
                    styled(&element, styles)
                } else {
                    usual
                };
                (repeats, runs) = (
                    element.count("number-columns-repeated"),
                    vec![Look {
                        hidden: None,
                        ..look
                    }],
                );
                let stored = element
                    .get("value")
                    .and_then(|value| value.parse().ok())
                    .map(sheet::number);
                let mut stored = stored.or_else(|| {
                    element
                        .get("date-value")
                        .map(|_| sheet::NOT_A_NUMBER.to_owned())
                });
                let is_text = element
                    .get("value-type")
                    .is_some_and(|kind| kind == "string" || kind == "boolean");
                if element.get("formula").is_some() && !is_text {
                    stored = Some(formulas.shown(stored));
                }
                (cell, has_value) = (String::new(), stored.is_some());
                runs[0].write(&stored.unwrap_or_default(), &mut cell);
            }
            Node::Open("p", _) if has_value => return Ok(Inside::Skip),
            Node::Open("span", element) => {
                runs.push(styled(&element, styles).over(runs.last().copied().unwrap_or_default()))
            }
            Node::Close("span") => _ = runs.pop(),
            Node::Text(text) => runs
                .last()
                .into_iter()
                .for_each(|look| look.write(text, &mut cell)),
            Node::Open("s" | "tab" | "line-break", _) | Node::Close("p") => cell.push(' '),
            Node::Close("table-cell" | "covered-table-cell") => {
                let shown = (column..)
                    .take(repeats.min(WIDEST))
                    .take_while(|_| !cell.is_empty());
                shown
                    .filter(|&at| columns.get(at).is_none_or(|look| !look.is_hidden()))
                    .try_for_each(|at| sheet.set(row, at, &cell, &mut document))?;
                column = column.saturating_add(repeats);
            }
            Node::Close("table-row") => row = row.saturating_add(rows),
            Node::Close("table") => sheet.finish(&mut document)?,
            Node::Open(..) | Node::Close(_) => {}
        }
        Ok(Inside::Read)
    })?;
    Ok(formulas.settle(document))
}
