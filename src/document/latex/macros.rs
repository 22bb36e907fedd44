//! Replaces the macros that a file defines by their text. Every line keeps its number.

use std::collections::HashMap;

use super::{commands, source::Source};
use crate::{
    document::{model::UNKNOWN, unread::Unread},
    limits,
};

/// Macros that call each other more deeply than this are a program, which is not run.
const DEEPEST: usize = 8;

#[derive(Clone, Default)]
struct Macro {
    parameters: usize,
    /// The first argument, where a call leaves it out.
    default: Option<String>,
    body: String,
}

impl Macro {
    fn unknown() -> Self {
        Self {
            body: UNKNOWN.into(),
            ..Self::default()
        }
    }

    /// It only draws or spaces its arguments, and its measures must not be taken for numbers.
    fn is_ornament(&self) -> bool {
        let has_measure = |unit: &&str| {
            self.body
                .match_indices(unit)
                .any(|(at, _)| self.body[..at].ends_with(|last: char| last.is_ascii_digit()))
        };
        self.parameters > 0
            && (self.body.contains("tikz")
                || ["pt", "em", "ex", "mm", "cm"].iter().any(has_measure))
    }
}

#[derive(Default)]
struct Expander {
    macros: HashMap<String, Macro>,
    expanded: String,
    /// The bytes of all macros that were put in, including those that print nothing.
    effort: usize,
    /// How many `\if` are open. It is not known whether a definition within one holds.
    conditions: usize,
}

pub fn expand(text: &str) -> Result<String, Unread> {
    let mut expander = Expander::default();
    expander.add(text, 0)?;
    Ok(expander.expanded)
}

impl Expander {
    fn add(&mut self, text: &str, depth: usize) -> Result<(), Unread> {
        let mut source = Source::new(text);
        while let Some(at) = source.rest.find(['\\', '%']) {
            self.expanded.push_str(source.advance(at));
            if source.advance(1) == "\\" {
                self.command(&mut source, depth)?;
            } else if self.expanded.ends_with(|last: char| last.is_ascii_digit()) {
                self.expanded.push('%');
            } else {
                self.expanded.extend(["%", source.until("\n")]);
            }
        }
        self.expanded.push_str(source.rest);
        Ok(())
    }

    fn command(&mut self, source: &mut Source<'_>, depth: usize) -> Result<(), Unread> {
        let (line, name) = (source.line, source.name());
        let opens_condition =
            name.starts_with("if") && name != "iff" && !source.rest.starts_with('{');
        self.conditions = (self.conditions + usize::from(opens_condition))
            .saturating_sub(usize::from(name == "fi"));
        match (name, self.macros.get(name)) {
            ("newif", _) => _ = source.argument(),
            (
                "newcommand" | "renewcommand" | "providecommand" | "def" | "gdef" | "edef" | "xdef",
                _,
            ) => {
                let (defined, definition) = definition(source);
                if name != "providecommand" || !self.macros.contains_key(defined) {
                    self.define(defined, definition.filter(|_| self.conditions == 0));
                }
            }
            ("pgfmathsetmacro" | "pgfmathtruncatemacro" | "FPeval", _) => {
                self.define(definition(source).0, None)
            }
            (_, None) => self.expanded.extend(["\\", name]),
            (_, Some(_)) if depth == DEEPEST => self.expanded.push(UNKNOWN),
            (_, Some(called)) => {
                let text = call(called, source, &mut self.effort)?;
                // The space keeps its letters from joining a command before it.
                self.expanded
                    .extend(text.starts_with(char::is_alphabetic).then_some(' '));
                self.add(&text, depth + 1)?;
            }
        }
        self.expanded.extend((line..source.line).map(|_| '\n'));
        Ok(())
    }

    fn define(&mut self, name: &str, definition: Option<Macro>) {
        let mut definition = definition.unwrap_or_else(Macro::unknown);
        if definition.is_ornament() {
            let first = 1 + usize::from(definition.default.is_some());
            let arguments = (first..=definition.parameters).map(|it| format!("{{#{it}}}"));
            definition.body = format!(" {}", arguments.collect::<String>());
        }
        if commands::strikes(name) {
            self.macros.remove(name);
        } else {
            self.macros.insert(name.to_owned(), definition);
        }
    }
}

/// Takes `{\name}[2][default]{body}` or `\name#1#2{body}`. Other forms give only the name.
fn definition<'a>(source: &mut Source<'a>) -> (&'a str, Option<Macro>) {
    source.skip("*");
    let name = source.argument().trim().trim_start_matches('\\');
    let Ok(count) = source.group('[', ']').unwrap_or("0").parse::<u8>() else {
        return (name, None);
    };
    let (mut parameters, default) = (usize::from(count), source.group('[', ']').map(on_one_line));
    while source.skip("#") {
        source.argument();
        parameters += 1;
    }
    let has_body = source.rest.trim_start().starts_with('{');
    let body = has_body.then(|| on_one_line(source.argument()));
    (
        name,
        body.map(|body| Macro {
            parameters,
            default,
            body,
        }),
    )
}

/// Takes the macro's arguments, and gives its body with them in place.
fn call(called: &Macro, source: &mut Source<'_>, effort: &mut usize) -> Result<String, Unread> {
    let mut spend = |bytes: usize| {
        *effort += bytes + 1;
        if *effort > limits::TEXT_BYTES {
            Err(Unread::TooMuchText)
        } else {
            Ok(())
        }
    };
    let optional = called
        .default
        .as_deref()
        .map(|default| source.group('[', ']').unwrap_or(default));
    let arguments: Vec<String> = optional
        .into_iter()
        .chain(std::iter::repeat_with(|| source.argument()))
        .take(called.parameters)
        .map(on_one_line)
        .collect();
    spend(called.body.len() + called.parameters + optional.map_or(0, str::len))?;
    let mut pieces = called.body.split('#');
    let mut text = pieces.next().unwrap_or("").to_owned();
    for piece in pieces {
        let numbered = piece
            .bytes()
            .next()
            .and_then(|digit| arguments.get(usize::from(digit.checked_sub(b'1')?)));
        let parts = numbered.map_or(["#", piece], |argument| {
            [argument, piece.get(1..).unwrap_or("")]
        });
        spend(parts[0].len())?;
        text.extend(parts);
    }
    Ok(text)
}

/// Without comments and line ends.
fn on_one_line(text: &str) -> String {
    let uncommented = text.split('\n').map(|line| {
        let comment = line
            .match_indices('%')
            .find(|(at, _)| !line[..*at].ends_with('\\'));
        comment.map_or(line, |(at, _)| &line[..at])
    });
    uncommented.collect::<Vec<_>>().join(" ")
}
