//! Pages as GitHub-flavoured Markdown.

use super::{
    handout,
    page::{Block, Column, Page, Style, Table, Text},
    safe,
};

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for next in safe::line(text)
        .replace("://", ":\u{200B}//")
        .replace("www.", "www\u{200B}.")
        .chars()
    {
        match next {
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '&' => escaped.push_str("&amp;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '#' | '~' | '$' | '!' | '@' => {
                escaped.extend(['\\', next])
            }
            _ => escaped.push(next),
        }
    }
    escaped
}

fn text(text: &Text) -> String {
    text.write(|text, style| match style {
        Style::Strong => format!("**{text}**"),
        Style::Notation | Style::Blank => text.to_owned(),
        Style::Plain | Style::Good | Style::Fair | Style::Bad => escape(text),
    })
}

fn table(Table { columns, rows }: &Table) -> String {
    let line = |cells: Vec<String>| format!("| {} |", cells.join(" | "));
    let header = line(columns.iter().map(|(title, _)| escape(title)).collect());
    let rule = line(
        columns
            .iter()
            .map(|(_, kind)| {
                if *kind == Column::Number {
                    "--:"
                } else {
                    "---"
                }
                .to_owned()
            })
            .collect(),
    );
    [header, rule]
        .into_iter()
        .chain(rows.iter().map(|row| line(row.iter().map(text).collect())))
        .collect::<Vec<_>>()
        .join("\n")
}

impl Page {
    pub fn markdown(&self) -> String {
        let block = |block: &Block| match block {
            Block::Heading(title) => format!("## {}", escape(title)),
            Block::Paragraph(paragraph) => text(paragraph),
            Block::Items(items) => items
                .iter()
                .map(|item| format!("- {}", escape(item)))
                .collect::<Vec<_>>()
                .join("\n"),
            Block::Table(grid) => table(grid),
            Block::Steps(lines) => table(&handout::as_table(lines)),
            Block::Drawing(lines) => lines
                .iter()
                .map(|line| format!("    {}", safe::line(line)))
                .collect::<Vec<_>>()
                .join("\n"),
        };
        self.joined(block)
    }
}
