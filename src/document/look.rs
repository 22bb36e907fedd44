//! What is no part of an answer, in one model for every format.

use std::collections::HashMap;

use super::{
    model::{ASIDE_END, ASIDE_START, RAISED, STRUCK},
    sight::Colour,
};
use crate::limits;

/// What a style or a piece of direct formatting says. `None` leaves it to what lies beneath.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Look {
    pub hidden: Option<bool>,
    pub struck: Option<bool>,
    /// Above or below the line, like a footnote's mark or an index.
    pub raised: Option<bool>,
    /// The colours of the text and of what lies behind it.
    pub ink: Option<Colour>,
    pub paper: Option<Colour>,
    pub tiny: Option<bool>,
    /// Transparent, clipped away or off the page.
    pub out_of_sight: Option<bool>,
}

impl Look {
    pub const PLAIN: Self = Self {
        hidden: None,
        struck: None,
        raised: None,
        ink: None,
        paper: None,
        tiny: None,
        out_of_sight: None,
    };

    /// Says nothing but the background.
    pub fn on(paper: Option<Colour>) -> Self {
        Self {
            paper,
            ..Self::PLAIN
        }
    }

    pub fn over(self, beneath: Self) -> Self {
        Self {
            hidden: self.hidden.or(beneath.hidden),
            struck: self.struck.or(beneath.struck),
            raised: self.raised.or(beneath.raised),
            ink: self.ink.or(beneath.ink),
            paper: self.paper.or(beneath.paper),
            tiny: self.tiny.or(beneath.tiny),
            out_of_sight: self.out_of_sight.or(beneath.out_of_sight),
        }
    }

    pub fn is_hidden(self) -> bool {
        self.hidden == Some(true)
    }

    /// The format does not call it hidden, but it seems that nobody could see it.
    pub fn is_invisible(self) -> bool {
        let paper = self.paper.unwrap_or(Colour::WHITE);
        self.tiny == Some(true)
            || self.out_of_sight == Some(true)
            || self.ink.is_some_and(|ink| ink.is_lost_on(paper))
    }

    /// Adds `text` to `line` as it looks.
    pub fn write(self, text: &str, line: &mut String) {
        if self.is_hidden() || text.is_empty() {
            return;
        }
        if self.raised == Some(true) {
            line.extend(
                [RAISED, ' ']
                    .into_iter()
                    .filter(|_| !text.trim().is_empty()),
            );
        } else if self.struck == Some(true) {
            // Editors split a struck number into runs, which must join up again.
            match line.strip_suffix(STRUCK) {
                Some(open) => line.truncate(open.len()),
                None => line.push_str(STRUCK),
            }
            line.extend([text, STRUCK]);
        } else if self.is_invisible() {
            match line.strip_suffix(ASIDE_END) {
                Some(open) => line.truncate(open.len()),
                None => line.push(ASIDE_START),
            }
            line.push_str(text);
            line.push(ASIDE_END);
        } else {
            line.push_str(text);
        }
    }
}

/// Named styles, each of which may build on another.
#[derive(Default)]
#[cfg_attr(not(feature = "documents"), allow(dead_code))]
pub struct Styles(HashMap<String, (Look, Option<String>)>);

#[cfg_attr(not(feature = "documents"), allow(dead_code))]
impl Styles {
    /// The style's own look and the name of its parent, to be filled in.
    pub fn define(&mut self, name: &str) -> &mut (Look, Option<String>) {
        self.0.entry(name.to_owned()).or_default()
    }

    pub fn look(&self, name: Option<&str>) -> Look {
        let chain = std::iter::successors(name.and_then(|name| self.0.get(name)), |(_, parent)| {
            self.0.get(parent.as_ref()?)
        });
        chain
            .take(limits::NESTING)
            .fold(Look::PLAIN, |look, (beneath, _)| look.over(*beneath))
    }
}
