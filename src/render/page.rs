//! A result laid out once, for every format that people read.

use crate::weights::Amount;

#[derive(Default)]
pub struct Page {
    pub blocks: Vec<Block>,
}

impl Page {
    /// The blocks as `write` gives them, with an empty line between each two.
    pub(super) fn joined(&self, write: impl Fn(&Block) -> String) -> String {
        let blocks: Vec<String> = self.blocks.iter().map(write).collect();
        blocks.join("\n\n") + "\n"
    }
}

pub enum Block {
    Heading(String),
    Paragraph(Text),
    Items(Vec<String>),
    Table(Table),
    /// Rows as the handout prints them.
    Steps(Vec<StepLine>),
    /// Lines whose spacing matters.
    Drawing(Vec<String>),
}

impl Block {
    pub fn paragraph(text: impl Into<String>) -> Self {
        Self::Paragraph(Text::plain(text.into()))
    }
}

pub struct Table {
    pub columns: Vec<(String, Column)>,
    pub rows: Vec<Vec<Text>>,
}

impl Table {
    pub fn new(columns: &[(&str, Column)], rows: impl IntoIterator<Item = Vec<Text>>) -> Self {
        Self {
            columns: columns
                .iter()
                .map(|&(title, kind)| (title.to_owned(), kind))
                .collect(),
            rows: rows.into_iter().collect(),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Column {
    Number,
    Short,
    /// The one that gives way when the table is too wide.
    Wrapping,
}

pub struct StepLine {
    pub list: Text,
    pub total: Text,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Plain,
    /// Our own brackets and digits, which need no escaping.
    Notation,
    /// The new sum.
    Strong,
    Good,
    Fair,
    Bad,
    /// A box to write in. Its text is as wide as the box.
    Blank,
}

#[derive(Clone, Default)]
pub struct Text {
    pub spans: Vec<(String, Style)>,
}

impl Text {
    pub fn plain(text: impl ToString) -> Self {
        Self::styled(text, Style::Plain)
    }

    pub fn styled(text: impl ToString, style: Style) -> Self {
        let spans = vec![(text.to_string(), style)];
        Self { spans }
    }

    pub fn then(mut self, text: impl ToString, style: Style) -> Self {
        match self
            .spans
            .last_mut()
            .filter(|(_, last)| *last == style && style == Style::Notation)
        {
            Some((last, _)) => last.push_str(&text.to_string()),
            None => self.spans.push((text.to_string(), style)),
        }
        self
    }

    /// Entries in brackets.
    pub fn bracketed<T: ToString>(entries: impl Iterator<Item = (T, Style)>) -> Self {
        let add = |text: Self, (at, (entry, style)): (usize, (T, Style))| {
            text.then(if at > 0 { " " } else { "" }, Style::Notation)
                .then(entry, style)
        };
        entries
            .enumerate()
            .fold(Self::styled("[", Style::Notation), add)
            .then("]", Style::Notation)
    }

    pub fn list(weights: impl Iterator<Item = Amount>, strong: Option<usize>) -> Self {
        Self::bracketed(weights.enumerate().map(|(at, weight)| {
            (
                weight,
                if Some(at) == strong {
                    Style::Strong
                } else {
                    Style::Notation
                },
            )
        }))
    }

    pub fn write(&self, span: impl Fn(&str, Style) -> String) -> String {
        self.spans
            .iter()
            .map(|(text, style)| span(text, *style))
            .collect()
    }

    pub fn unstyled(&self) -> String {
        self.write(|text, _| text.to_owned())
    }
}
