//! HTML pages, and the tags that people put into Markdown.

use std::borrow::Cow;

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use super::{
    builder::Builder,
    css::{Rules, Tag},
    look::Look,
    model::{Document, STRUCK},
    unread::Unread,
};
use crate::limits;

const BLOCKS: [&str; 19] = [
    "p",
    "div",
    "li",
    "ul",
    "ol",
    "dt",
    "dd",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
    "pre",
    "body",
    "section",
    "blockquote",
    "caption",
    "textarea",
];
const UNSHOWN: [&str; 7] = [
    "script",
    "style",
    "title",
    "template",
    "annotation",
    "svg",
    "button",
];
const STRIKES: [&str; 3] = ["s", "del", "strike"];
const PICTURES: [&str; 6] = ["img", "svg", "canvas", "object", "embed", "iframe"];
const VOID: [&str; 9] = [
    "br", "hr", "img", "input", "meta", "link", "col", "embed", "wbr",
];

pub fn is_page(text: &str) -> bool {
    const TAGS: [&str; 8] = [
        "<html", "<body", "<table", "<p>", "<p ", "<div", "<pre", "<li>",
    ];
    text.match_indices('<').any(|(at, _)| {
        TAGS.iter().any(|tag| {
            text.get(at..at + tag.len())
                .is_some_and(|start| start.eq_ignore_ascii_case(tag))
        })
    })
}

pub fn has_markup(text: &str) -> bool {
    (text.contains('<') || text.contains('&'))
        && [
            "</", "<br", "<!--", "&nbsp;", "&emsp;", "&ensp;", "&rarr;", "&#",
        ]
        .iter()
        .any(|mark| text.contains(mark))
}

fn tokens(text: &str) -> impl Iterator<Item = Token> {
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    Tokenizer::new_with_emitter(text, emitter).flatten()
}

fn lossy(bytes: &[u8]) -> Cow<'_, str> {
    String::from_utf8_lossy(bytes)
}

fn element(tag: &StartTag<()>) -> Tag {
    let attributes = tag
        .attributes
        .iter()
        .map(|(key, value)| (lossy(key).into_owned(), lossy(value).into_owned()));
    Tag {
        name: lossy(&tag.name).into_owned(),
        attributes: attributes.collect(),
    }
}

/// What hides or crosses out an element does so for all that is in it.
fn inherit(own: Look, parent: Look) -> Look {
    Look {
        hidden: own.hidden.max(parent.hidden),
        struck: own.struck.max(parent.struck),
        raised: own.raised.max(parent.raised),
        out_of_sight: own.out_of_sight.max(parent.out_of_sight),
        ..own.over(parent)
    }
}

/// `text` as it looks without tags, comments and entities, on the same lines.
pub fn strip_markup(text: &str) -> String {
    let tag = |name: &[u8], open: bool| match &*lossy(name) {
        name if STRIKES.contains(&name) => STRUCK,
        "sup" | "sub" if open => "^",
        "br" => " ",
        _ => "",
    };
    let (mut plain, rules) = (String::new(), Rules::parse(""));
    // The open elements, each with its look.
    let mut open: Vec<(String, Look)> = Vec::new();
    for token in tokens(text) {
        let look = open.last().map_or(Look::PLAIN, |(_, look)| *look);
        match token {
            Token::String(text) => {
                for (index, line) in lossy(&text).split('\n').enumerate() {
                    plain.extend((index > 0).then_some('\n'));
                    look.write(line, &mut plain);
                }
            }
            Token::StartTag(start) => {
                plain.push_str(tag(&start.name, true));
                let path = [element(&start)];
                let (own, [Tag { name, .. }]) = (rules.look(&path), path);
                if !VOID.contains(&&*name) && !start.self_closing && open.len() < limits::NESTING {
                    open.push((name, inherit(own, look)));
                }
            }
            Token::EndTag(end) => {
                plain.push_str(tag(&end.name, false));
                let closed = open.iter().rposition(|(name, _)| *name == lossy(&end.name));
                open.truncate(closed.unwrap_or(open.len()));
            }
            Token::Comment(comment) => plain.extend(lossy(&comment).matches('\n')),
            Token::Doctype(_) | Token::Error(_) => {}
        }
    }
    plain
}

#[derive(Clone, Copy)]
struct Inherited {
    look: Look,
    /// Line ends in the source count: in `pre`, and in the Markdown between blocks.
    keeps_lines: bool,
}

struct Reader<'a> {
    builder: Builder,
    rules: Rules<'a>,
    open: Vec<Tag>,
    /// One for each open element.
    inherited: Vec<Inherited>,
}

fn style_sheets(text: &str) -> String {
    let (mut sheets, mut is_in_style) = (String::new(), false);
    for token in tokens(text) {
        match token {
            Token::StartTag(tag) => is_in_style = *tag.name == *b"style",
            Token::String(text) if is_in_style => sheets.push_str(&lossy(&text)),
            _ => is_in_style = false,
        }
    }
    sheets.replace("<!--", "").replace("-->", "")
}

pub fn read(text: &str) -> Result<Document, Unread> {
    let sheets = style_sheets(text);
    let mut reader = Reader {
        builder: Builder::default(),
        rules: Rules::parse(&sheets),
        open: Vec::new(),
        inherited: Vec::new(),
    };
    for token in tokens(text) {
        match token {
            Token::String(text) => reader.text(&lossy(&text))?,
            Token::StartTag(tag) => reader.start(&tag)?,
            Token::EndTag(tag) => reader.close(&[&lossy(&tag.name)], "")?,
            Token::Comment(_) | Token::Doctype(_) | Token::Error(_) => {}
        }
    }
    reader.close_to(0)?;
    reader.builder.finish()
}

impl Reader<'_> {
    fn text(&mut self, text: &str) -> Result<(), Unread> {
        let Inherited { look, keeps_lines } = self.inherited();
        if look.is_hidden() {
            return Ok(());
        }
        for (index, line) in text.split('\n').enumerate() {
            match index {
                0 => {}
                _ if keeps_lines => self.builder.end_line()?,
                _ => self.builder.text(" ", Look::PLAIN)?,
            }
            let line = if keeps_lines {
                line.into()
            } else {
                line.replace('\t', " ")
            };
            self.builder.text(&line, look)?;
        }
        Ok(())
    }

    fn inherited(&self) -> Inherited {
        self.inherited.last().copied().unwrap_or(Inherited {
            look: Look::PLAIN,
            keeps_lines: true,
        })
    }

    fn start(&mut self, tag: &StartTag<()>) -> Result<(), Unread> {
        let name = &*lossy(&tag.name);
        let attribute = |key: &str| tag.attributes.get(key.as_bytes()).map(|value| lossy(value));
        // These tags end an open one of their kind without being told to.
        match name {
            "td" | "th" => self.close(&["td", "th"], "table")?,
            "tr" => self.close(&["tr"], "table")?,
            "li" | "p" if self.open.last().is_some_and(|parent| parent.name == name) => {
                self.close(&[name], "")?
            }
            _ => {}
        }
        match name {
            "table" => self.builder.start_table()?,
            "br" | "hr" => self.builder.end_line()?,
            // Canvas shows an equation as a picture, and keeps its source.
            "img" if attribute("data-equation-content").is_some() => self.text(&format!(
                " \\({}\\) ",
                attribute("data-equation-content").unwrap_or_default()
            ))?,
            "input" => self.text(&format!(" {} ", attribute("value").unwrap_or_default()))?,
            "mn" | "mo" | "mtd" | "mi" => self.text(" ")?,
            _ if BLOCKS.contains(&name) => self.builder.fresh_line()?,
            _ if PICTURES.contains(&name) => self.builder.document.saw("a picture"),
            _ => {}
        }
        if VOID.contains(&name) || tag.self_closing {
            return Ok(());
        }
        self.open.push(element(tag));
        let usual = Look {
            hidden: Some(UNSHOWN.contains(&name) || attribute("hidden").is_some()),
            struck: Some(STRIKES.contains(&name)),
            raised: Some(matches!(name, "sup" | "sub")),
            ..Look::PLAIN
        };
        let (own, Inherited { look, keeps_lines }) =
            (self.rules.look(&self.open).over(usual), self.inherited());
        self.inherited.push(Inherited {
            look: inherit(own, look),
            keeps_lines: matches!(name, "pre" | "textarea")
                || attribute("style")
                    .is_some_and(|style| style.replace(' ', "").contains("white-space:pre"))
                || keeps_lines && name != "table" && !BLOCKS.contains(&name),
        });
        if self.open.len() > limits::NESTING {
            Err(Unread::TooDeep)
        } else {
            Ok(())
        }
    }

    /// Closes the innermost element with one of `names`, unless a `barrier` is opened after it.
    fn close(&mut self, names: &[&str], barrier: &str) -> Result<(), Unread> {
        match self
            .open
            .iter()
            .rposition(|element| names.contains(&&*element.name) || element.name == barrier)
        {
            Some(at) if self.open[at].name != barrier => self.close_to(at),
            _ => Ok(()),
        }
    }

    fn close_to(&mut self, depth: usize) -> Result<(), Unread> {
        self.inherited.truncate(depth);
        for element in self.open.split_off(depth).iter().rev() {
            match &*element.name {
                "td" | "th" => self.builder.end_cell(
                    element
                        .get("colspan")
                        .and_then(|span| span.parse().ok())
                        .unwrap_or(1),
                )?,
                "tr" => self.builder.end_row()?,
                "table" => self.builder.end_table()?,
                "caption" => self
                    .builder
                    .end_cell(1)
                    .and_then(|()| self.builder.end_row())?,
                name if BLOCKS.contains(&name) => self.builder.fresh_line()?,
                _ => {}
            }
        }
        Ok(())
    }
}
