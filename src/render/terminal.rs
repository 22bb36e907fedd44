//! Pages for a terminal, a pipe or a text file.

use comfy_table::{Cell, CellAlignment, ColumnConstraint, ContentArrangement, Width, presets};

use super::{
    handout,
    page::{Block, Column, Page, Style, Table, Text},
    safe,
};

/// A longer word is no number, and may be split.
const LONGEST_WHOLE_WORD: usize = 44;
/// A cell has a space on each side.
const PADDING: u16 = 2;

#[derive(Clone, Copy)]
pub struct Screen {
    pub has_color: bool,
    /// Nothing is wrapped without one.
    pub width: Option<u16>,
}

impl Screen {
    pub const PLAIN: Self = Self {
        has_color: false,
        width: None,
    };
    pub const FILE: Self = Self {
        has_color: false,
        width: Some(100),
    };

    pub(super) fn text(self, text: &Text) -> String {
        text.write(|text, style| {
            let text = safe::line(text);
            let code = match style {
                Style::Strong if !self.has_color => return format!("*{text}*"),
                Style::Strong => return format!("\x1b[1m*{text}*\x1b[0m"),
                Style::Good if self.has_color => 32,
                Style::Fair if self.has_color => 33,
                Style::Bad if self.has_color => 31,
                _ => return text.into_owned(),
            };
            format!("\x1b[{code}m{text}\x1b[0m")
        })
    }

    /// Breaks at spaces. Later lines start with `indent`.
    pub fn wrap(self, text: &str, indent: &str) -> String {
        let width = self.width.map_or(usize::MAX, usize::from);
        let (mut wrapped, mut used) = (String::new(), 0);
        for word in text.split(' ') {
            let length = word.chars().count();
            if used > indent.len() && used + 1 + length > width {
                wrapped.extend(["\n", indent]);
                used = indent.len();
            } else if used > 0 {
                wrapped.push(' ');
                used += 1;
            }
            wrapped.push_str(word);
            used += length;
        }
        wrapped
    }

    fn table(self, content: &Table) -> String {
        let Table { columns, rows } = content;
        let mut table = comfy_table::Table::new();
        table
            .load_style(presets::UTF8_FULL_CONDENSED)
            .force_no_tty()
            .set_header(columns.iter().map(|(title, _)| safe::line(title)));
        let cell = |text: &Text| Cell::new_owned(self.text(text));
        table.add_rows(
            rows.iter()
                .map(|row| row.iter().map(cell).collect::<Vec<_>>()),
        );
        for (column, (_, kind)) in table.column_iter_mut().zip(columns) {
            if *kind == Column::Number {
                column.set_cell_alignment(CellAlignment::Right);
            }
        }
        if let Some(width) = self.width {
            table
                .set_content_arrangement(ContentArrangement::Dynamic)
                .set_width(width)
                .set_constraints((0..columns.len()).map(|at| least_width(content, at)));
        }
        table.to_string()
    }
}

/// How narrow a column may get. A number is never split, even if the table then runs over.
fn least_width(Table { columns, rows }: &Table, at: usize) -> ColumnConstraint {
    let (title, Column::Wrapping) = &columns[at] else {
        return ColumnConstraint::ContentWidth;
    };
    let cells = rows.iter().map(|row| Screen::PLAIN.text(&row[at]));
    let longest_word = |cell: String| cell.split(' ').map(|word| word.chars().count()).max();
    let longest = cells.chain([title.clone()]).flat_map(longest_word).max();
    let width = longest.unwrap_or(0).min(LONGEST_WHOLE_WORD) as u16;
    ColumnConstraint::LowerBoundary(Width::Fixed(width + PADDING))
}

impl Page {
    pub fn terminal(&self, screen: Screen) -> String {
        let block = |block: &Block| match block {
            Block::Heading(title) => screen.wrap(&safe::line(title), ""),
            Block::Paragraph(text) => screen.wrap(&screen.text(text), ""),
            Block::Items(items) => items
                .iter()
                .map(|item| screen.wrap(&format!("- {}", safe::line(item)), "  "))
                .collect::<Vec<_>>()
                .join("\n"),
            Block::Table(table) => screen.table(table),
            Block::Steps(lines) => handout_lines(lines, screen),
            Block::Drawing(lines) => lines
                .iter()
                .map(|line| safe::line(line))
                .collect::<Vec<_>>()
                .join("\n"),
        };
        self.joined(block)
    }
}

fn handout_lines(lines: &[super::page::StepLine], screen: Screen) -> String {
    let length = |line: &super::page::StepLine| Screen::PLAIN.text(&line.list).len();
    let widest = lines.iter().map(length).max().unwrap_or(0);
    let line = |line: &super::page::StepLine| {
        format!(
            "{} {}{}   {} {}",
            handout::LIST_LABEL,
            screen.text(&line.list),
            " ".repeat(widest - length(line)),
            handout::TOTAL_LABEL,
            screen.text(&line.total)
        )
    };
    lines.iter().map(line).collect::<Vec<_>>().join("\n")
}
