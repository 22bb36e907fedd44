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

/// The keyboard that a phone should offer. Its keypads have no sign for a fraction or a percentage.
fn input_mode(first: &StepLine) -> &'static str {
    let has = |sign: char| first.list.spans.iter().any(|(text, _)| text.contains(sign));
    match (has('/') || has('%'), has('.')) {
        (true, _) => "text",
        (false, true) => "decimal",
        (false, false) => "numeric",
    }
}

fn steps(lines: &[StepLine]) -> String {
    let mode = lines.first().map_or("text", input_mode);
    let line = |(step, line): (usize, &StepLine)| {
        let cells = |text: &Text, is_total: bool| {
            let mut count = 0;
            let span = |(text, style): &(String, Style)| match style {
                Style::Blank => {
                    count += 1;
                    format!(
                        "<input aria-label=\"{}\" inputmode=\"{mode}\" autocomplete=\"off\" value=\"\">",
                        field_label(step, (!is_total).then_some(count))
                    )
                }
                _ => markup(text),
            };
            text.spans.iter().map(span).collect::<String>()
        };
        format!(
            "<p class=\"step\"><span class=\"list\"><span class=\"label\">{LIST_LABEL}</span> {}</span> <span class=\"total\">{TOTAL_LABEL} {}</span></p>\n",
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

/// One student's sheet, and the ids that open it.
pub struct Posted {
    pub ids: Vec<String>,
    pub page: Page,
}

/// An id as it is compared. `sheet.js` does the same to what is typed.
pub fn plain_id(id: &str) -> String {
    id.trim().trim_start_matches('#').to_lowercase()
}

/// A JSON field that holds `text` scrambled with `key`, under a hash of that key.
fn sealed(salt: &str, key: &str, text: &str) -> String {
    let block = |index: usize| Sha256::digest(format!("{salt}\n{key}\n{index}"));
    let scrambled = text
        .bytes()
        .zip((1..).flat_map(block))
        .map(|(byte, mask)| byte ^ mask);
    format!("\"{}\":\"{}\"", hex(block(0)), hex(scrambled))
}

/// Each of a student's ids unseals a secret, and the secret unseals their sheet. `sheet.js` does that.
pub fn class(title: &str, sheets: &[Posted]) -> String {
    let bodies: Vec<String> = sheets.iter().map(|sheet| body(&sheet.page)).collect();
    let salt = hex(Sha256::digest(bodies.concat()));
    let mut entries = Vec::new();
    for (Posted { ids, .. }, body) in sheets.iter().zip(&bodies) {
        let secret = hex(Sha256::digest(format!("{salt}\n{ids:?}")));
        entries.extend(ids.iter().map(|id| sealed(&salt, id, &secret)));
        entries.push(sealed(&salt, &secret, body));
    }
    entries.sort();
    let form = format!(
        "<h2>{}</h2>\n<form id=\"who\" data-salt=\"{salt}\"><p><label>Your login, student number or email address <input id=\"id\" class=\"wide\" required></label> \
         <button>Open my sheet</button></p><p id=\"unknown\" role=\"alert\"></p></form>\n\
         <script id=\"sheets\" type=\"application/json\">{{{}}}</script>\n",
        markup(title),
        entries.join(",\n")
    );
    document(title, &form)
}
