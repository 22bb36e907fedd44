//! The commands that set the colour and the size of what follows.

use std::collections::HashMap;

use super::source::Source;
use crate::{
    document::{
        look::Look,
        sight::{self, Colour},
    },
    limits,
};

/// How far a command's look holds.
pub enum Reach {
    /// To the end of the group or the cell.
    Group,
    Argument,
    Row,
}

/// The colours that a file defines, by name.
pub struct Palette<'a>(HashMap<&'a str, Colour>);

impl<'a> Palette<'a> {
    pub fn of(text: &'a str) -> Self {
        let definitions = text.split("\\definecolor").skip(1).take(limits::TABLES);
        let define = |definition: &'a str| {
            let mut source = Source::new(definition);
            let [name, model, value] = [(); 3].map(|()| source.argument());
            (name, mix(model, value))
        };
        Self(definitions.map(define).collect())
    }

    /// The look of the page itself.
    pub fn page(&self, text: &str) -> Look {
        let colour = text
            .split_once("\\pagecolor")
            .map(|(_, rest)| self.colour(&mut Source::new(rest)));
        Look::on(colour)
    }

    /// Takes the settings of `command`, if it is one that changes the look.
    pub fn look(&self, command: &str, source: &mut Source<'_>) -> Option<(Look, Reach)> {
        let mut look = Look::PLAIN;
        match command {
            "color" | "textcolor" => look.ink = Some(self.colour(source)),
            "colorbox" | "cellcolor" | "rowcolor" | "pagecolor" => {
                look.paper = Some(self.colour(source))
            }
            "fcolorbox" => look.paper = [(); 2].map(|()| self.colour(source)).last().copied(),
            "fontsize" => {
                look.tiny =
                    sight::points([(); 2].map(|()| source.argument())[0]).map(sight::is_tiny)
            }
            "scalebox" => {
                look.tiny = sight::points(&format!("{}em", source.argument())).map(sight::is_tiny)
            }
            "transparent" | "texttransparent" => {
                look.out_of_sight = source.argument().parse().ok().map(sight::is_faint)
            }
            "normalcolor" => look.ink = Some(Colour::Unknown),
            _ => return None,
        }
        let reach = match command {
            "rowcolor" => Reach::Row,
            _ if command.starts_with("text") || command.ends_with("box") => Reach::Argument,
            _ => Reach::Group,
        };
        Some((look, reach))
    }

    /// Takes `{name}` or `[model]{value}`.
    fn colour(&self, source: &mut Source<'_>) -> Colour {
        match (source.group('[', ']'), source.argument()) {
            (Some(model), value) => mix(model, value),
            (None, name) => self
                .0
                .get(name)
                .copied()
                .unwrap_or_else(|| Colour::parse(name)),
        }
    }
}

fn mix(model: &str, value: &str) -> Colour {
    let parts: Vec<f64> = value
        .split(',')
        .take(4)
        .filter_map(|part| part.trim().parse().ok())
        .collect();
    match (model, &parts[..]) {
        ("HTML", _) => Colour::parse(value),
        ("gray", &[grey]) => Colour::of_parts([grey; 3], 1.0),
        ("rgb", &[red, green, blue]) => Colour::of_parts([red, green, blue], 1.0),
        ("RGB", &[red, green, blue]) => Colour::of_parts([red, green, blue], 255.0),
        _ => Colour::Unknown,
    }
}
