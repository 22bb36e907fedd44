//! Text, boxes and form fields at given places on pages. Places count from the top left corner.

use encoding_rs::WINDOWS_1252;
use pdf_writer::{
    Content, Name, Pdf, Rect, Ref, Str, TextStr,
    types::{AnnotationFlags, FieldType, Quadding},
};

use crate::{
    paper::layout::{Frame, PAGE},
    render::page::{Table, Text},
};

const FONT: Name<'_> = Name(b"Helv");
/// In points, between the columns of a table.
const COLUMN_GAP: f32 = 14.0;

/// Whether the font has every character of `text`.
pub fn can_print(text: &str) -> bool {
    !WINDOWS_1252.encode(text).2 && !text.contains(char::is_control)
}

/// A character that the font lacks is given as its code point.
fn printable(text: &str) -> String {
    let shown = |next: char| match next {
        '␣' => "space".to_owned(),
        '✓' => "right".to_owned(),
        '✗' => "wrong".to_owned(),
        _ if can_print(next.encode_utf8(&mut [0; 4])) => next.to_string(),
        _ => format!("U+{:04X}", u32::from(next)),
    };
    text.chars().map(shown).collect()
}

/// Exact for digits, brackets and spaces, and ample for the rest.
pub fn width(text: &str, size: f32) -> f32 {
    let em = |next: char| match next {
        ' ' | '[' | ']' | '.' | '/' | ',' | 'i' | 'l' | 't' | 'f' | 'j' => 0.278,
        'a'..='l' | 'n'..='v' | 'x'..='z' | '0'..='9' => 0.556,
        _ => 0.89,
    };
    size * printable(text).chars().map(em).sum::<f32>()
}

/// The size, up to `most`, at which `text` is no wider than `room`.
pub fn fitting(text: &str, most: f32, room: f32) -> f32 {
    most.min(room / width(text, 1.0))
}

pub fn wrapped(text: &str, size: f32, room: f32) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines
            .last_mut()
            .filter(|line| width(&format!("{line} {word}"), size) < room)
        {
            Some(line) => line.extend([" ", word]),
            None => lines.push(word.to_owned()),
        }
    }
    lines
}

/// A table's text, made to fit a width.
pub struct Grid {
    /// From the header.
    pub lines: Vec<Vec<String>>,
    widths: Vec<f32>,
    size: f32,
}

impl Grid {
    pub fn new(Table { columns, rows }: &Table, size: f32, room: f32) -> Self {
        let mut lines: Vec<Vec<String>> = vec![columns.iter().map(|it| it.0.clone()).collect()];
        lines.extend(
            rows.iter()
                .map(|row| row.iter().map(Text::unstyled).collect()),
        );
        let widest = |at: usize| {
            lines
                .iter()
                .map(|line| width(&line[at], size))
                .fold(0.0, f32::max)
        };
        let widths: Vec<f32> = (0..columns.len())
            .map(|at| widest(at) + COLUMN_GAP)
            .collect();
        let scale = (room / widths.iter().sum::<f32>()).min(1.0);
        Self {
            lines,
            widths: widths.iter().map(|it| it * scale).collect(),
            size: size * scale,
        }
    }

    pub fn print_line(&self, line: usize, leaf: &mut Leaf, mut left: f32, baseline: f32) {
        for (cell, width) in self.lines[line].iter().zip(&self.widths) {
            leaf.print(left, baseline, self.size, cell);
            left += width;
        }
    }
}

pub struct Field {
    pub name: String,
    /// For a screen reader or a tool tip.
    pub label: String,
    pub frame: Frame,
}

/// One page.
pub struct Leaf {
    content: Content,
    pub fields: Vec<Field>,
}

/// PDF counts upwards from the foot of the page.
fn rect(frame: Frame) -> Rect {
    Rect::new(
        frame.left,
        PAGE.height - frame.bottom(),
        frame.right(),
        PAGE.height - frame.top,
    )
}

impl Leaf {
    pub fn new() -> Self {
        Self {
            content: Content::new(),
            fields: Vec::new(),
        }
    }

    pub fn print(&mut self, left: f32, baseline: f32, size: f32, text: &str) {
        let text = printable(text);
        self.content.begin_text().set_font(FONT, size);
        self.content.next_line(left, PAGE.height - baseline);
        self.content
            .show(Str(&WINDOWS_1252.encode(&text).0))
            .end_text();
    }

    fn trace(&mut self, frame: Frame) -> &mut Content {
        self.content
            .rect(frame.left, rect(frame).y1, frame.width, frame.height)
    }

    pub fn outline(&mut self, frame: Frame) {
        self.content.set_line_width(0.6);
        self.trace(frame).stroke();
    }

    /// As one shape, so that no seams show between the parts.
    pub fn fill(&mut self, parts: &[Frame]) {
        parts.iter().for_each(|&part| _ = self.trace(part));
        self.content.fill_nonzero();
    }
}

pub fn finish(leaves: Vec<Leaf>) -> Vec<u8> {
    let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
    let [catalog, tree, font] = [(); 3].map(|()| next.bump());
    pdf.type1_font(font)
        .base_font(Name(b"Helvetica"))
        .encoding_predefined(Name(b"WinAnsiEncoding"));
    let (mut pages, mut all_fields) = (Vec::new(), Vec::new());
    for Leaf { content, fields } in leaves {
        let [page, drawing] = [(); 2].map(|()| next.bump());
        let own_fields: Vec<Ref> = fields.iter().map(|_| next.bump()).collect();
        for (&id, field) in own_fields.iter().zip(fields) {
            write_field(&mut pdf, id, page, field);
        }
        pdf.stream(drawing, &content.finish());
        let mut about = pdf.page(page);
        about.parent(tree).media_box(rect(PAGE)).contents(drawing);
        about.annotations(own_fields.iter().copied());
        about.resources().fonts().pair(FONT, font);
        pages.push(page);
        all_fields.extend(own_fields);
    }
    pdf.pages(tree).count(pages.len() as i32).kids(pages);
    let mut root = pdf.catalog(catalog);
    root.pages(tree);
    if !all_fields.is_empty() {
        root.form()
            .fields(all_fields)
            .default_resources()
            .fonts()
            .pair(FONT, font);
    }
    drop(root);
    pdf.finish()
}

fn write_field(pdf: &mut Pdf, id: Ref, page: Ref, Field { name, label, frame }: Field) {
    let mut field = pdf.form_field(id);
    field
        .field_type(FieldType::Text)
        .partial_name(TextStr(&name))
        .alternate_name(TextStr(&label));
    field
        .vartext_default_appearance(Str(b"/Helv 11 Tf 0 g"))
        .vartext_quadding(Quadding::Center);
    field
        .into_annotation()
        .rect(rect(frame))
        .page(page)
        .flags(AnnotationFlags::PRINT);
}
