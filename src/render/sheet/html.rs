//! A worksheet as a web page with fields, and a whole class's sheets as one page.

use sha2::{Digest, Sha256};

use super::field_label;
use crate::render::{
    handout::{LIST_LABEL, TOTAL_LABEL},
    html,
    page::{Block, Page, StepLine, Style, Text},
    safe::markup,
};

const SCRIPT: &str = include_str!("sheet.js");
const SAVE: &str = "<p class=\"on-screen\"><button id=\"save\" type=\"button\">Save</button> <span id=\"saved\" role=\"status\"></span></p>\n";

fn steps(lines: &[StepLine]) -> String {
    let line = |(step, line): (usize, &StepLine)| {
        let cells = |text: &Text, is_total: bool| {
            let mut count = 0;
            let span = |(text, style): &(String, Style)| match style {
                Style::Blank => {
                    count += 1;
                    format!(
                        "<input aria-label=\"{}\" autocomplete=\"off\" value=\"\">",
                        field_label(step, (!is_total).then_some(count))
                    )
                }
                _ => markup(text),
            };
            text.spans.iter().map(span).collect::<String>()
        };
        format!(
            "<p class=\"step\"><span>{LIST_LABEL} {}</span> <span class=\"total\">{TOTAL_LABEL} {}</span></p>\n",
            cells(&line.list, false),
            cells(&line.total, true)
        )
    };
    lines.iter().enumerate().map(line).collect()
}

fn body(page: &Page) -> String {
    let block = |block: &Block| {
        if let Block::Steps(lines) = block {
            steps(lines)
        } else {
            html::block(block)
        }
    };
    page.blocks.iter().map(block).collect::<String>() + SAVE
}

fn document(title: &str, body: &str) -> String {
    html::document(
        title,
        &format!(
            "<main id=\"sheet\">\n{body}</main>\n<script type=\"module\">\n{SCRIPT}</script>\n"
        ),
    )
}

pub fn one(title: &str, page: &Page) -> String {
    document(title, &body(page))
}

fn hex(bytes: impl IntoIterator<Item = u8>) -> String {
    bytes
        .into_iter()
        .map(|byte| format!("{byte:02x}"))
        .collect()
}

/// Each sheet is found by a hash of its student's id, and scrambled with that id. `sheet.js` undoes
/// it. `asked` says which id a student should type.
pub fn class(title: &str, asked: &str, sheets: &[(&str, Page)]) -> String {
    let bodies: Vec<(&str, String)> = sheets.iter().map(|(id, page)| (*id, body(page))).collect();
    let salt = hex(Sha256::digest(
        bodies
            .iter()
            .map(|(_, body)| body.as_str())
            .collect::<String>(),
    ));
    let entry = |(id, body): &(&str, String)| {
        let id = id.trim().trim_start_matches('#').to_lowercase();
        let block = |index: usize| Sha256::digest(format!("{salt}\n{id}\n{index}"));
        format!(
            "\"{}\":\"{}\"",
            hex(block(0)),
            hex(body
                .bytes()
                .zip((1..).flat_map(block))
                .map(|(byte, mask)| byte ^ mask))
        )
    };
    let mut entries: Vec<String> = bodies.iter().map(entry).collect();
    entries.sort();
    let form = format!(
        "<h2>{}</h2>\n<form id=\"who\" data-salt=\"{salt}\"><p><label>Your {} <input id=\"id\" class=\"wide\" required></label> \
         <button>Open my sheet</button></p><p id=\"unknown\" role=\"alert\"></p></form>\n\
         <script id=\"sheets\" type=\"application/json\">{{{}}}</script>\n",
        markup(title),
        markup(asked),
        entries.join(",\n")
    );
    document(title, &form)
}
