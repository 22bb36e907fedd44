//! Decides whether a comma between digits separates weights or belongs to one.

use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Comma {
    Separator,
    Decimal,
    Thousands,
}

/// What else in the input keeps weights apart.
#[derive(Clone, Copy, PartialEq)]
pub enum Apart {
    /// Nothing: the input is one word.
    Nothing,
    Spaces,
    CommaAndSpace,
    /// Semicolons, cells or labels, which leave no doubt where a weight ends.
    Firmly,
}

/// Whether `text` has the shape of `12,345,678`.
pub fn is_grouped(text: &str) -> bool {
    let whole = text.split_once('.').map_or(text, |(whole, _)| whole);
    let Some((first, rest)) = whole.split_once(',') else {
        return false;
    };
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && all_digits(first)
        && rest
            .split(',')
            .all(|group| group.len() == 3 && all_digits(group))
}

fn is_decimal(text: &str) -> bool {
    text.trim_end_matches('%')
        .split_once(',')
        .is_some_and(|(whole, places)| all_digits(whole) && all_digits(places))
}

fn all_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The one reading that fits every word with a comma in it, if there is just one.
pub fn decide(words: &[&str], apart: Apart) -> Option<Comma> {
    let grouped = words.iter().all(|word| is_grouped(word));
    let decimal = words.iter().all(|word| is_decimal(word));
    let padded = words
        .iter()
        .flat_map(|word| word.split(','))
        .any(|part| part.len() == 3 && part.starts_with('0') && all_digits(part));
    let below_one = words.iter().any(|word| word.starts_with("0,"));
    match (apart, grouped, decimal) {
        (_, false, false) if padded => None,
        (_, false, false) => Some(Comma::Separator),
        (Apart::Nothing, true, false) if !padded => Some(Comma::Separator),
        (Apart::Nothing, ..) => None,
        (Apart::CommaAndSpace, true, _) | (Apart::Firmly, true, false) => Some(Comma::Thousands),
        (Apart::Spaces, true, false) if padded => Some(Comma::Thousands),
        (Apart::Firmly, false, true) => Some(Comma::Decimal),
        (_, false, true) if below_one => Some(Comma::Decimal),
        _ => None,
    }
}

impl Comma {
    /// `word` as one number without a comma.
    pub fn join(self, word: &str) -> Cow<'_, str> {
        match self {
            Self::Decimal if word.contains(',') => word.replace(',', ".").into(),
            Self::Thousands if word.contains(',') => word.replace(',', "").into(),
            _ => word.into(),
        }
    }
}

/// The readings of an undecided word, for a message: apart, then joined.
pub fn readings(word: &str) -> (String, String) {
    let joined = match (is_grouped(word), is_decimal(word)) {
        (true, true) => format!(
            "{} (or {})",
            Comma::Thousands.join(word),
            Comma::Decimal.join(word)
        ),
        (false, true) => Comma::Decimal.join(word).into_owned(),
        _ => Comma::Thousands.join(word).into_owned(),
    };
    (word.replace(',', " and "), joined)
}
