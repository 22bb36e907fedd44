//! Worksheets as a PDF form, in a font that every viewer has.

use encoding_rs::WINDOWS_1252;
use pdf_writer::{
    Content, Name, Pdf, Rect, Ref, Str, TextStr,
    types::{AnnotationFlags, FieldType, Quadding},
};

use super::field_label;
use crate::render::{
    handout::{LIST_LABEL, TOTAL_LABEL},
    page::{Block, Page, StepLine, Style, Table, Text},
};

/// In points, on a page that fits both A4 and Letter.
const PAGE: Rect = Rect {
    x1: 0.0,
    y1: 0.0,
    x2: 595.0,
    y2: 792.0,
};
const MARGIN: f32 = 48.0;
const SIZE: f32 = 11.0;
const BOX_HEIGHT: f32 = 20.0;
const LINE: f32 = 28.0;
const LIST_START: f32 = MARGIN + 76.0;
const TOTAL_LABEL_WIDTH: f32 = 84.0;
const FONT: Name<'_> = Name(b"Helv");

/// Whether the font has every character of `text`.
pub fn can_print(text: &str) -> bool {
    !WINDOWS_1252.encode(text).2 && !text.contains(char::is_control)
}

/// A character that the font lacks is given as its code point.
fn printable(text: &str) -> String {
    let shown = |next: char| match next {
        '␣' => "space".to_owned(),
        _ if can_print(next.encode_utf8(&mut [0; 4])) => next.to_string(),
        _ => format!("U+{:04X}", u32::from(next)),
    };
    text.chars().map(shown).collect()
}

/// Exact for digits, brackets and spaces, and ample for the rest.
fn width(text: &str) -> f32 {
    let em = |next: char| match next {
        ' ' | '[' | ']' | '.' | '/' | ',' | 'i' | 'l' | 't' | 'f' | 'j' => 0.278,
        'a'..='l' | 'n'..='v' | 'x'..='z' | '0'..='9' => 0.556,
        _ => 0.89,
    };
    SIZE * printable(text).chars().map(em).sum::<f32>()
}

struct Field {
    name: String,
    label: String,
    frame: Rect,
}

struct Leaf {
    content: Content,
    fields: Vec<Field>,
}

#[derive(Default)]
struct Writer {
    leaves: Vec<Leaf>,
    /// The baseline of the line being written.
    y: f32,
    tables: usize,
}

impl Writer {
    fn leaf(&mut self) -> &mut Leaf {
        let last = self.leaves.len() - 1;
        &mut self.leaves[last]
    }

    fn new_page(&mut self) {
        self.leaves.push(Leaf {
            content: Content::new(),
            fields: Vec::new(),
        });
        self.y = PAGE.y2 - MARGIN;
    }

    fn down(&mut self, points: f32) {
        if self.y - points < MARGIN {
            self.new_page();
        }
        self.y -= points;
    }

    fn print(&mut self, x: f32, size: f32, text: &str) {
        let (y, text) = (self.y, printable(text));
        self.leaf()
            .content
            .begin_text()
            .set_font(FONT, size)
            .next_line(x, y)
            .show(Str(&WINDOWS_1252.encode(&text).0))
            .end_text();
    }

    fn paragraph(&mut self, text: &str, size: f32) {
        let mut lines: Vec<String> = Vec::new();
        for word in text.split_whitespace() {
            match lines.last_mut().filter(|line| {
                width(&format!("{line} {word}")) * size / SIZE < PAGE.x2 - 2.0 * MARGIN
            }) {
                Some(line) => line.extend([" ", word]),
                None => lines.push(word.to_owned()),
            }
        }
        self.down(0.7 * size);
        for line in lines {
            self.down(1.35 * size);
            self.print(MARGIN, size, &line);
        }
    }

    fn table(&mut self, Table { columns, rows }: &Table) {
        let mut lines: Vec<Vec<String>> =
            vec![columns.iter().map(|(title, _)| title.clone()).collect()];
        lines.extend(
            rows.iter()
                .map(|row| row.iter().map(Text::unstyled).collect()),
        );
        let widths: Vec<f32> = (0..columns.len())
            .map(|at| {
                lines
                    .iter()
                    .map(|line| width(&line[at]) + 14.0)
                    .fold(0.0, f32::max)
            })
            .collect();
        let scale = ((PAGE.x2 - 2.0 * MARGIN) / widths.iter().sum::<f32>()).min(1.0);
        self.down(8.0);
        for line in &lines {
            self.down(16.0);
            line.iter().zip(&widths).fold(MARGIN, |x, (cell, width)| {
                self.print(x, SIZE * scale, cell);
                x + width * scale
            });
        }
    }

    fn steps(&mut self, lines: &[StepLine]) {
        self.tables += 1;
        let longest = lines
            .iter()
            .take(1)
            .flat_map(|line| {
                line.list
                    .unstyled()
                    .split(' ')
                    .map(width)
                    .collect::<Vec<_>>()
            })
            .fold(0.0, f32::max);
        let (box_width, total_width) = (longest + 14.0, longest + 28.0);
        let total_start = PAGE.x2 - MARGIN - total_width;
        self.down(6.0);
        for (step, line) in lines.iter().enumerate() {
            self.down(LINE);
            self.print(MARGIN, SIZE, LIST_LABEL);
            let (mut x, mut count) = (LIST_START, 0);
            for (word, style) in
                line.list.spans.iter().flat_map(|(text, style)| {
                    text.split_inclusive(' ').map(move |word| (word, *style))
                })
            {
                let needed = if style == Style::Blank {
                    box_width
                } else {
                    width(word)
                };
                if x + needed > total_start - TOTAL_LABEL_WIDTH - 16.0
                    && !word.starts_with([' ', ']'])
                {
                    self.down(LINE - 3.0);
                    x = LIST_START + width("[");
                }
                if style == Style::Blank {
                    count += 1;
                    self.field(x + 1.0, box_width - 2.0, step, Some(count));
                } else {
                    self.print(x, SIZE, word);
                }
                x += needed + if word.ends_with(' ') { 2.0 } else { 0.0 };
            }
            self.print(total_start - TOTAL_LABEL_WIDTH, SIZE, TOTAL_LABEL);
            match &line.total.spans[..] {
                [(_, Style::Blank)] => self.field(total_start, total_width, step, None),
                _ => self.print(total_start + 4.0, SIZE, &line.total.unstyled()),
            }
        }
    }

    fn field(&mut self, x: f32, width: f32, step: usize, weight: Option<usize>) {
        let y = self.y - 6.0;
        let name = format!(
            "q{}_step{step}_{}",
            self.tables,
            weight.map_or("total".to_owned(), |weight| format!("weight{weight}"))
        );
        let leaf = self.leaf();
        leaf.content
            .set_line_width(0.6)
            .rect(x, y, width, BOX_HEIGHT)
            .stroke();
        leaf.fields.push(Field {
            name,
            label: field_label(step, weight),
            frame: Rect::new(x, y, x + width, y + BOX_HEIGHT),
        });
    }
}

/// Each sheet starts on a new page. Sheets that are only to be printed need no fields.
pub fn write<'a>(sheets: impl IntoIterator<Item = &'a Page>, has_fields: bool) -> Vec<u8> {
    let mut writer = Writer::default();
    for sheet in sheets {
        writer.new_page();
        for block in &sheet.blocks {
            match block {
                Block::Heading(title) => writer.paragraph(title, 15.0),
                Block::Paragraph(text) => writer.paragraph(&text.unstyled(), SIZE),
                Block::Items(lines) | Block::Drawing(lines) => {
                    lines.iter().for_each(|line| writer.paragraph(line, SIZE))
                }
                Block::Table(table) => writer.table(table),
                Block::Steps(lines) => writer.steps(lines),
            }
        }
    }
    let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
    let [catalog, tree, font] = [(); 3].map(|()| next.bump());
    pdf.type1_font(font)
        .base_font(Name(b"Helvetica"))
        .encoding_predefined(Name(b"WinAnsiEncoding"));
    let (mut pages, mut all_fields) = (Vec::new(), Vec::new());
    for Leaf { content, fields } in writer.leaves {
        let [page, drawing] = [(); 2].map(|()| next.bump());
        let first = all_fields.len();
        for Field { name, label, frame } in fields.into_iter().filter(|_| has_fields) {
            all_fields.push(next.bump());
            let mut field = pdf.form_field(all_fields[all_fields.len() - 1]);
            field
                .field_type(FieldType::Text)
                .partial_name(TextStr(&name))
                .alternate_name(TextStr(&label));
            field
                .vartext_default_appearance(Str(b"/Helv 11 Tf 0 g"))
                .vartext_quadding(Quadding::Center);
            field
                .into_annotation()
                .rect(frame)
                .page(page)
                .flags(AnnotationFlags::PRINT);
        }
        pdf.stream(drawing, &content.finish());
        let mut about = pdf.page(page);
        about
            .parent(tree)
            .media_box(PAGE)
            .contents(drawing)
            .annotations(all_fields[first..].iter().copied());
        about.resources().fonts().pair(FONT, font);
        pages.push(page);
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
