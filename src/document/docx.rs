//! Word documents: paragraphs, tables, equations and text boxes.

use super::{
    builder::Builder,
    look::{Look, Styles},
    model::Document,
    package::{Attributes, Inside, Node, Package},
    sight::{self, Colour},
    unread::Unread,
};

#[derive(Default)]
struct Reader {
    builder: Builder,
    /// The names of the open elements.
    path: Vec<String>,
    /// For each open pair of equation brackets: opening, separator, closing, parts so far.
    brackets: Vec<([String; 3], usize)>,
    /// The span and the shading of each open cell.
    cells: Vec<(usize, Look)>,
    matrix_row_width: usize,
    styles: Styles,
    /// What each open table's style says, then the paragraph's, the run's, and the run itself.
    tables: Vec<Look>,
    paragraph: Look,
    run_style: Look,
    run: Look,
    page: Look,
}

/// The name under which a document's defaults are kept among its styles.
const DEFAULTS: &str = "";

fn read_look(name: &str, element: &Attributes<'_>, look: &mut Look) {
    let is_on = Some(!matches!(
        element.get("val").as_deref(),
        Some("0" | "false" | "off" | "baseline")
    ));
    match name {
        "vanish" => look.hidden = is_on,
        "vertAlign" => look.raised = is_on,
        "strike" | "dstrike" => look.struck = is_on.max(look.struck),
        "color" => look.ink = element.colour("val"),
        "sz" => {
            look.tiny = element
                .decimal("val")
                .map(|halves| sight::is_tiny(halves / 2.0))
        }
        "highlight" => look.paper = element.colour("val").and_then(Colour::as_background),
        "shd" => look.paper = look.paper.or(shading(element)),
        _ => {}
    }
}

fn shading(element: &Attributes<'_>) -> Option<Colour> {
    match element.get("val").as_deref() {
        Some("nil") => None,
        Some("clear") | None => element
            .colour("fill")
            .filter(|&fill| fill != Colour::Unknown),
        Some("solid") => element.colour("color"),
        Some(_) => Some(Colour::Unknown),
    }
}

fn styles(package: &Package, main: &str) -> Result<Styles, Unread> {
    let (mut styles, mut style) = (Styles::default(), DEFAULTS.to_owned());
    for link in package
        .related(main)?
        .iter()
        .filter(|link| link.kind == "styles" && package.has(&link.part))
        .take(1)
    {
        package.walk(&link.part, |node| {
            match node {
                Node::Open("tblStylePr" | "rPrChange" | "latentStyles", _) => {
                    return Ok(Inside::Skip);
                }
                Node::Open("style", element) => style = element.get("styleId").unwrap_or_default(),
                Node::Open("basedOn", element) => styles.define(&style).1 = element.get("val"),
                Node::Open(name, element) => {
                    read_look(name, &element, &mut styles.define(&style).0)
                }
                Node::Close(_) | Node::Text(_) => {}
            }
            Ok(Inside::Read)
        })?;
    }
    Ok(styles)
}

/// `part` is the document's main part.
pub fn read(package: &Package, part: &str) -> Result<Document, Unread> {
    let mut reader = Reader {
        styles: styles(package, part)?,
        ..Reader::default()
    };
    package.walk(part, |node| {
        match node {
            // Tracked deletions, and the second copy of a text box.
            Node::Open("del" | "moveFrom" | "Fallback" | "pPrChange" | "rPrChange" | "tabs", _) => {
                return Ok(Inside::Skip);
            }
            Node::Open("rPr", _) if reader.parent() == "pPr" => return Ok(Inside::Skip),
            Node::Open("sub" | "sup", _) => {
                reader.builder.text(
                    "index",
                    Look {
                        raised: Some(true),
                        ..Look::PLAIN
                    },
                )?;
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
            Node::Text(text) if reader.parent() == "t" => {
                reader.builder.text(text, reader.look())?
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

    fn look(&self) -> Look {
        let beneath = [self.run_style, self.paragraph]
            .into_iter()
            .chain(self.cells.iter().rev().map(|(_, shading)| *shading))
            .chain(self.tables.last().copied());
        beneath
            .chain([self.styles.look(Some(DEFAULTS)), self.page])
            .fold(self.run, Look::over)
    }

    /// The paragraph, cell or table whose properties are being read.
    fn shaded(&mut self) -> Option<&mut Look> {
        match self.parent() {
            "pPr" => Some(&mut self.paragraph),
            "tcPr" => self.cells.last_mut().map(|(_, shading)| shading),
            "tblPr" => self.tables.last_mut(),
            _ => None,
        }
    }

    fn print(&mut self, text: &str) -> Result<(), Unread> {
        self.builder.text(text, Look::PLAIN)
    }

    fn open(&mut self, name: &str, attributes: &Attributes<'_>) -> Result<(), Unread> {
        let style = || self.styles.look(attributes.get("val").as_deref());
        read_look(name, attributes, &mut self.run);
        match name {
            "p" => self.paragraph = self.styles.look(Some("Normal")),
            "r" => (self.run, self.run_style) = Default::default(),
            "background" => self.page.paper = attributes.colour("color").or(self.page.paper),
            "shd" => {
                if let Some(look) = self.shaded() {
                    look.paper = shading(attributes);
                }
            }
            "noFill" if self.parent() == "textFill" => self.run.out_of_sight = Some(true),
            // Word's alpha is transparency, in thousandths of a per cent.
            "alpha" if self.path.iter().any(|name| name == "textFill") => {
                self.run.out_of_sight = attributes
                    .decimal("val")
                    .map(|clear| sight::is_faint(1.0 - clear / 100_000.0));
            }
            "pStyle" => self.paragraph = style(),
            "rStyle" => self.run_style = style(),
            "tblStyle" => {
                let look = style();
                self.tables
                    .last_mut()
                    .into_iter()
                    .for_each(|table| *table = look);
            }
            "tab" | "ptab" => self.print("\t")?,
            "sym" => self.print(" ")?,
            "noBreakHyphen" => self.print("-")?,
            "den" => self.print("/")?,
            "br" | "cr" => self.builder.end_line()?,
            "txbxContent" => self.builder.fresh_line()?,
            "tbl" => {
                self.tables.push(Look::PLAIN);
                self.builder.start_table()?;
            }
            "tc" => self.cells.push((1, Look::PLAIN)),
            "gridSpan" => self
                .cells
                .last_mut()
                .into_iter()
                .for_each(|(span, _)| *span = attributes.count("val")),
            "gridBefore" if attributes.count("val") > 0 => {
                self.builder.end_cell(attributes.count("val"))?
            }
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
                self.builder
                    .text(&marks[usize::from(*parts > 1)], Look::PLAIN)?;
            }
            ("m", _) => self.matrix_row_width = 0,
            // A column of single entries is one list. Wider rows are lines.
            ("mr", _) if std::mem::take(&mut self.matrix_row_width) > 1 => {
                self.builder.end_line()?
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str) -> Result<(), Unread> {
        match (name, self.parent()) {
            ("p", _) | ("e", "eqArr") | ("oMath", "oMathPara") => self.builder.end_line(),
            ("tc", _) => self
                .builder
                .end_cell(self.cells.pop().map_or(1, |(span, _)| span)),
            ("tr", _) => self.builder.end_row(),
            ("tbl", _) => {
                self.tables.pop();
                self.builder.end_table()
            }
            ("d", _) => self
                .brackets
                .pop()
                .map_or(Ok(()), |(marks, _)| self.print(&marks[2])),
            ("e", "mr") => {
                self.matrix_row_width += 1;
                self.print(" ")
            }
            ("f" | "oMath" | "borderBox", _) => self.print(" "),
            _ => Ok(()),
        }
    }
}
