//! Pages as HTML that stands alone and prints well.

use super::{
    handout,
    page::{Block, Column, Page, Style, Table, Text},
    safe::markup,
};

fn text(text: &Text) -> String {
    text.write(|text, style| match style {
        Style::Plain | Style::Notation | Style::Blank => markup(text),
        Style::Strong => format!("<b>{}</b>", markup(text)),
        Style::Good => format!("<span class=\"good\">{}</span>", markup(text)),
        Style::Fair => format!("<span class=\"fair\">{}</span>", markup(text)),
        Style::Bad => format!("<span class=\"bad\">{}</span>", markup(text)),
    })
}

fn table(Table { columns, rows }: &Table) -> String {
    let line = |tag: &str, cells: Vec<String>| {
        let cell = |(content, (_, kind)): (String, &(String, Column))| {
            format!(
                "<{tag}{}>{content}</{tag}>",
                if *kind == Column::Number {
                    " class=\"number\""
                } else {
                    ""
                }
            )
        };
        format!(
            "<tr>{}</tr>\n",
            cells.into_iter().zip(columns).map(cell).collect::<String>()
        )
    };
    let body: String = rows
        .iter()
        .map(|row| line("td", row.iter().map(text).collect()))
        .collect();
    format!(
        "<div class=\"scrolls\"><table>\n{}{body}</table></div>\n",
        line(
            "th",
            columns.iter().map(|(title, _)| markup(title)).collect()
        )
    )
}

pub fn document(title: &str, body: &str) -> String {
    const STYLE: &str = include_str!("page.css");
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n{body}</body>\n</html>\n",
        markup(title)
    )
}

pub fn block(block: &Block) -> String {
    let each = |tag: &str, lines: &[String]| {
        lines
            .iter()
            .map(|line| format!("<{tag}>{}</{tag}>", markup(line)))
            .collect::<String>()
    };
    match block {
        Block::Heading(title) => format!("<h2>{}</h2>\n", markup(title)),
        Block::Paragraph(paragraph) => format!("<p>{}</p>\n", text(paragraph)),
        Block::Items(items) => format!("<ul>{}</ul>\n", each("li", items)),
        Block::Table(grid) => table(grid),
        Block::Steps(lines) => table(&handout::as_table(lines)),
        Block::Drawing(lines) => format!("<pre>{}</pre>\n", each("div", lines)),
    }
}

impl Page {
    pub fn html(&self) -> String {
        self.blocks.iter().map(block).collect()
    }
}
