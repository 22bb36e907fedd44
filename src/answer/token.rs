//! One line's characters to tokens.

use super::vocabulary::{self, Role};
use crate::{
    document::{STRUCK, WALL},
    weights::{Number, is_grouped},
};

/// What a comma between two digits does.
#[derive(Clone, Copy, PartialEq)]
pub enum Comma {
    Separates,
    Decimal,
    Groups,
}

#[derive(Clone, Copy)]
pub struct Dialect {
    pub comma: Comma,
    pub keeps_struck: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'a> {
    Number(Number),
    /// Starts like a number and is none: `2O`, `-3`, `1.2.3`.
    Garbled(&'a str),
    Word(&'a str, Role),
    /// A word that can be the name of a symbol: `A`, `AF`, or the `fe` of `fe:14`.
    Tag(&'a str),
    /// A place to be filled in: `___`, `?`, `□`.
    Blank,
    Open(char),
    Close,
    Wall,
    Colon,
    Equals,
    Plus,
    Arrow,
    Stop,
}

/// Commas, spaces and decoration give no token. Returns how many numbers are crossed out.
pub fn split<'a>(line: &'a str, dialect: Dialect, tokens: &mut Vec<Token<'a>>) -> usize {
    tokens.clear();
    let mut struck = 0;
    let mut rest = line;
    while let Some(next) = rest.chars().next() {
        if next == ' ' {
            let gap = span(rest, |next| next == ' ');
            rest = &rest[gap..];
            // In "6 9   +3" the sign belongs to the 3 alone.
            if gap > 1 && matches!(tokens.last(), Some(Token::Number(_))) && is_signed(rest) {
                tokens.push(Token::Colon);
            }
            continue;
        }
        if let Some((inside, after)) = rest.strip_prefix(STRUCK).and_then(|inside| inside.split_once(STRUCK))
        {
            struck += inside
                .split(|other: char| !other.is_ascii_digit() && other != '.')
                .filter(|digits| !digits.is_empty())
                .count();
            if !dialect.keeps_struck {
                tokens.extend(inside.matches(WALL).map(|_| Token::Wall));
                rest = after;
                continue;
            }
        }
        let before = line[..line.len() - rest.len()].chars().next_back().unwrap_or(' ');
        let (token, length) = next_token(rest, next, before, dialect.comma);
        tokens.extend(token);
        rest = &rest[length..];
    }
    tag_names(tokens);
    drop_worth(tokens);
    struck
}

/// A heading such as "Question 2 (10 points)" holds no work. Elsewhere such a number may be a total.
fn drop_worth(tokens: &mut Vec<Token<'_>>) {
    use Token::{Close, Open, Word};
    if let [
        before @ ..,
        Word(_, Role::Ordinal),
        Token::Number(_),
        Open('('),
        Token::Number(_),
        Word("points" | "marks" | "pts", _),
        Close,
    ] = &tokens[..]
        && !before.iter().any(|token| matches!(token, Token::Number(_)))
    {
        tokens.truncate(before.len() + 2);
    }
}

fn is_signed(text: &str) -> bool {
    matches!(text.as_bytes(), [b'+', b'0'..=b'9', ..])
}

/// In "left: 4, right: 5" the words name the weights.
fn tag_names(tokens: &mut [Token<'_>]) {
    let is_named = |three: &[Token<'_>]| {
        matches!(three, [Token::Word(_, Role::Unnamed), Token::Colon | Token::Equals, Token::Number(_)])
    };
    if !tokens.windows(6).any(|six| is_named(&six[..3]) && is_named(&six[3..])) {
        return;
    }
    for at in 0..tokens.len() - 2 {
        if let (Token::Word(name, _), true) = (tokens[at], is_named(&tokens[at..at + 3])) {
            tokens[at] = Token::Tag(name);
        }
    }
}

fn next_token(text: &str, first: char, before: char, comma: Comma) -> (Option<Token<'_>>, usize) {
    let after = &text[first.len_utf8()..];
    let digit_follows = after.starts_with(|next: char| next.is_ascii_digit());
    let attached = before.is_alphanumeric() || matches!(before, ')' | ']' | '.' | '-');
    let token = match first {
        '0'..='9' => return number(text, before, comma),
        '.' if digit_follows && !attached => return number(text, before, comma),
        '-' if digit_follows && !attached => {
            let length = 1 + number(after, ' ', comma).1;
            return (Some(Token::Garbled(&text[..length])), length);
        }
        '-' | '=' if after.starts_with('>') => return (Some(Token::Arrow), 2),
        '^' if attached => return (None, 1 + span(after, char::is_alphanumeric)),
        '_' => {
            let length = span(text, |next| next == '_');
            let decorates = before.is_alphanumeric() || text[length..].starts_with(char::is_alphanumeric);
            return ((!decorates).then_some(Token::Blank), length);
        }
        '#' if digit_follows => Token::Word("#", Role::Ordinal),
        '(' | '[' | '{' => Token::Open(first),
        ')' | ']' | '}' => Token::Close,
        WALL => Token::Wall,
        ':' => Token::Colon,
        '=' => Token::Equals,
        '+' => Token::Plus,
        '.' | '!' | '#' => Token::Stop,
        '?' | '□' | '☐' => Token::Blank,
        '←'..='⇿' | '⟵'..='⟿' | '➔'..='➾' | '\u{E000}'..='\u{F8FF}' => Token::Arrow,
        _ if first.is_alphabetic() => return word(text),
        _ => return (None, first.len_utf8()),
    };
    (Some(token), first.len_utf8())
}

fn span(text: &str, wanted: impl Fn(char) -> bool) -> usize {
    text.find(|next| !wanted(next)).unwrap_or(text.len())
}

/// In scripts written without spaces, a digit beside a letter is still a number of its own.
fn is_spaced_letter(character: char) -> bool {
    character.is_alphabetic() && character < '\u{0E00}'
}

fn word(text: &str) -> (Option<Token<'_>>, usize) {
    let letters = span(text, char::is_alphabetic);
    let role = vocabulary::role(&text[..letters]);
    let takes_digits =
        (role == Role::Unnamed || role == Role::List) && text[..letters].ends_with(is_spaced_letter);
    let index = if takes_digits {
        span(&text[letters..], |next| next.is_ascii_alphanumeric() || next == '_')
    } else {
        0
    };
    let (word, after) = text.split_at(letters + text[letters..letters + index].trim_end_matches('_').len());
    let names_number = after
        .strip_prefix([':', '='])
        .is_some_and(|rest| rest.starts_with(|next: char| next.is_ascii_digit()));
    let is_capitals = || word.chars().all(|next| next.is_uppercase() || next.is_ascii_digit());
    let token = match role {
        Role::Unnamed if word == "and" => None,
        Role::Unnamed if names_number || letters == 1 || is_capitals() => Some(Token::Tag(word)),
        _ => Some(Token::Word(word, role)),
    };
    (token, word.len())
}

fn number(text: &str, before: char, comma: Comma) -> (Option<Token<'_>>, usize) {
    let bytes = text.as_bytes();
    let extent = |marks: &[u8]| {
        let continues = |at: usize| {
            bytes[at].is_ascii_digit()
                || marks.contains(&bytes[at]) && bytes.get(at + 1).is_some_and(u8::is_ascii_digit)
        };
        (0..bytes.len()).find(|&at| !continues(at)).unwrap_or(bytes.len())
    };
    let mut length = extent(b"./");
    let mut joined = None;
    if comma != Comma::Separates && before != ',' && bytes.get(length) == Some(&b',') {
        let whole = &text[..extent(b"./,")];
        joined = match comma {
            Comma::Groups if is_grouped(whole) => Some(whole.replace(',', "")),
            Comma::Decimal if whole.matches([',', '.', '/']).count() == 1 => Some(whole.replace(',', ".")),
            _ => None,
        };
        length = if joined.is_some() { whole.len() } else { length };
    }
    let digits = joined.as_deref().unwrap_or(&text[..length]);
    let suffix = &text[length..length + span(&text[length..], is_spaced_letter)];
    let percent = ["%", " %"].into_iter().find(|sign| text[length..].starts_with(sign));
    let parsed = if percent.is_some() { Number::parse(&format!("{digits}%")) } else { Number::parse(digits) };
    // Three digits with a leading zero are the tail of a longer number, or a codeword.
    let padded = digits.starts_with('0') && span(digits, |next| next.is_ascii_digit()) > 2;
    match (parsed, suffix) {
        _ if is_date(digits) => (Some(Token::Word(&text[..length], Role::Unnamed)), length),
        (_, "st" | "nd" | "rd" | "th") => (Some(Token::Word(&text[..length + 2], Role::Unnamed)), length + 2),
        (Ok(number), "" | "bits" | "bit") if !padded => {
            (Some(Token::Number(number)), length + percent.map_or(0, str::len))
        }
        _ => {
            let length =
                length + span(&text[length..], |next| is_spaced_letter(next) || next.is_ascii_digit());
            (Some(Token::Garbled(&text[..length])), length)
        }
    }
}

fn is_date(text: &str) -> bool {
    text.len() >= 8
        && matches!(text.split('/').map(str::len).collect::<Vec<_>>()[..], [1 | 2, 1 | 2, 4] | [2, 2, 2])
}
