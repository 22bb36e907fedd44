//! Weights as people type them: `2 5 20`, `[2, 5, 20]`, `a:45 b=13`, `{"a": 0.5}`.

use std::{borrow::Cow, collections::HashSet};

use super::{
    commas::{self, Apart, Comma},
    entry::Entry,
    error::{Fault, Token},
    number::Number,
    problem::Problem,
    scale::Scale,
    tabular,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    /// Arguments, where every word must be a weight.
    Typed,
    /// A file, which may be a table and may have headings.
    File,
}

pub fn parse(text: &str, origin: Origin) -> Result<Problem, Fault> {
    if origin == Origin::File
        && let Some(cells) = tabular::read(text)?
    {
        return to_problem(&without_commas(cells, Apart::Firmly)?);
    }
    let in_file = origin == Origin::File;
    let lines = || {
        (1..)
            .zip(text.lines())
            .filter(move |(_, line)| !(in_file && tabular::is_remark(line)))
            .skip_while(move |(_, line)| in_file && tabular::is_heading(line))
    };
    let mut entries = Vec::new();
    for (number, line) in lines() {
        split_line(line, in_file.then_some(number), &mut entries);
    }
    let apart = if entries.len() == 1 {
        Apart::Nothing
    } else if lines().any(|(_, line)| line.contains(';'))
        || entries.iter().all(|entry| entry.label.is_some())
    {
        Apart::Firmly
    } else if lines().any(|(_, line)| line.contains(", ")) {
        Apart::CommaAndSpace
    } else {
        Apart::Spaces
    };
    to_problem(&without_commas(entries, apart)?)
}

/// Splits at separators. A comma between two digits stays, to be decided later.
fn split_line<'a>(line: &'a str, number: Option<usize>, entries: &mut Vec<Entry<'a>>) {
    let mut rest = line.trim_start_matches(is_separator);
    while !rest.is_empty() {
        let (label, after) = split_label(rest);
        let digit_at = |at: usize| after.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
        let ends = |&(at, character): &(usize, char)| match character {
            ',' => !(at > 0 && digit_at(at - 1) && digit_at(at + 1)),
            other => is_separator(other),
        };
        let (value, tail) = after.split_at(
            after
                .char_indices()
                .find(ends)
                .map_or(after.len(), |(at, _)| at),
        );
        // In `weights = [2 5]` the word names the list, not its first weight.
        let names_list = label.is_some() && tail.starts_with(['[', '(', '{']) && value.is_empty();
        if !names_list {
            let value = if value.is_empty() {
                &rest[..rest.len() - tail.len()]
            } else {
                value.trim_matches('"')
            };
            entries.push(Entry {
                label: label.map(Cow::from),
                value: value.into(),
                line: number,
            });
        }
        rest = tail.trim_start_matches(is_separator);
    }
}

fn is_separator(character: char) -> bool {
    character.is_whitespace()
        || matches!(
            character,
            ',' | ';' | '|' | '[' | ']' | '(' | ')' | '{' | '}'
        )
}

/// Takes `label:` or `label =` off the front. A quoted label may hold anything.
fn split_label(text: &str) -> (Option<&str>, &str) {
    let quoted = ['"', '\'']
        .into_iter()
        .find_map(|quote| text.strip_prefix(quote)?.split_once(quote));
    let bare = || {
        let mut later = text.char_indices().skip(1);
        let end = later.find(|&(_, next)| is_separator(next) || matches!(next, ':' | '='));
        end.map(|(at, _)| text.split_at(at))
    };
    quoted
        .into_iter()
        .chain(bare())
        .find_map(|(label, rest)| {
            Some((
                Some(label),
                rest.trim_start().strip_prefix([':', '='])?.trim_start(),
            ))
        })
        .unwrap_or((None, text))
}

fn without_commas(entries: Vec<Entry<'_>>, apart: Apart) -> Result<Vec<Entry<'_>>, Fault> {
    let Some(first) = entries.iter().position(|entry| entry.value.contains(',')) else {
        return Ok(entries);
    };
    let words: Vec<&str> = entries
        .iter()
        .map(|entry| &*entry.value)
        .filter(|value| value.contains(','))
        .collect();
    let Some(comma) = commas::decide(&words, apart) else {
        let (apart, joined) = commas::readings(words[0]);
        return Err(Fault::Comma {
            token: entries[first].token(first),
            apart,
            joined,
        });
    };
    let mut split = Vec::with_capacity(entries.len());
    for Entry {
        mut label,
        value,
        line,
    } in entries
    {
        for part in comma
            .join(&value)
            .split(|next| comma == Comma::Separator && next == ',')
        {
            split.push(Entry {
                label: label.take(),
                value: part.to_owned().into(),
                line,
            });
        }
    }
    Ok(split)
}

/// Reads each entry as a number, and scales them all to integers.
pub fn to_problem(entries: &[Entry<'_>]) -> Result<Problem, Fault> {
    let number = |index: usize, entry: &Entry<'_>| {
        Number::parse(&entry.value).map_err(|why| match entry.value.strip_prefix(['-', '−']) {
            Some(rest) if Number::parse(rest).is_ok() => Fault::Negative(entry.token(index)),
            _ => Fault::of_number(why, entry.token(index)),
        })
    };
    let mut scale = Scale::WHOLE;
    let mut seen = HashSet::new();
    for (index, entry) in entries.iter().enumerate() {
        scale = scale
            .including(number(index, entry)?)
            .ok_or_else(|| Fault::TooFine(entry.token(index)))?;
        if let Some(label) = entry.label.as_deref().filter(|&label| !seen.insert(label)) {
            return Err(Fault::RepeatedSymbol(Token::new(label, index, entry.line)));
        }
    }
    let too_large = if scale.is_whole() {
        Fault::TooLarge
    } else {
        Fault::TooFine
    };
    let mut units = Vec::with_capacity(entries.len());
    for (index, entry) in entries.iter().enumerate() {
        let scaled = scale
            .units(number(index, entry)?)
            .and_then(|scaled| u64::try_from(scaled).ok());
        units.push(scaled.ok_or_else(|| too_large(entry.token(index)))?);
    }
    let labelled = if seen.is_empty() { &[] } else { entries };
    let labels = labelled
        .iter()
        .map(|entry| entry.label.as_deref().map(str::to_owned))
        .collect();
    Problem::scaled(units, labels, scale)
}

impl std::str::FromStr for Problem {
    type Err = super::error::Error;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Ok(parse(text, Origin::Typed)?)
    }
}
