//! Each line's groups, joined across cells and lines where the lines around it show the way.

use std::{borrow::Cow, rc::Rc};

use super::{
    Clues,
    group::{Form, Group, Joint},
    grouper,
    token::{self, Dialect, Token},
    vocabulary::Role,
};
use crate::{
    document::{Line, Place, Unread, WALL},
    limits,
};

pub struct Text<'a> {
    place: &'a Place,
    text: Cow<'a, str>,
}

pub struct Parsed<'a> {
    pub place: &'a Place,
    pub text: &'a str,
    pub groups: Vec<Group<'a>>,
    pub cells: usize,
    pub words: usize,
    /// How many of its numbers are crossed out.
    pub struck: usize,
    /// It was put together from several lines.
    pub was_wrapped: bool,
    /// The roles of its cells, from the heading above.
    header: Option<Rc<[Role]>>,
}

impl Parsed<'_> {
    pub fn column_role(&self, cell: usize) -> Role {
        self.header.as_ref().and_then(|roles| roles.get(cell)).copied().unwrap_or_default()
    }
}

fn is_open(byte: u8) -> bool {
    matches!(byte, b'[' | b'(' | b'{')
}

fn is_close(byte: u8) -> bool {
    matches!(byte, b']' | b')' | b'}')
}

fn is_bracket(byte: &u8) -> bool {
    is_open(*byte) || is_close(*byte)
}

/// Joins a list whose bracket closes on a later line.
pub fn unwrap_lists(lines: &[Line]) -> Vec<Text<'_>> {
    let mut texts = Vec::with_capacity(lines.len());
    let mut rest = lines;
    while let Some(line) = rest.split_off_first() {
        let is_unclosed = line.text.bytes().rfind(is_bracket).is_some_and(is_open);
        let next_bracket = || {
            rest.iter()
                .take(limits::TABLE_WEIGHTS + 1)
                .enumerate()
                .find_map(|(at, later)| Some((at, later.text.bytes().find(is_bracket)?)))
        };
        let text = match is_unclosed.then(next_bracket).flatten() {
            Some((last, bracket)) if is_close(bracket) => {
                join(line, rest.split_off(..=last).unwrap_or_default()).into()
            }
            _ if rest.first().is_some_and(|next| is_result(&next.text)) => {
                join(line, rest.split_off(..1).unwrap_or_default()).into()
            }
            _ => line.text.as_str().into(),
        };
        texts.push(Text { place: &line.place, text });
    }
    texts
}

/// A line such as "= 208" finishes the one above.
fn is_result(text: &str) -> bool {
    text.trim_start()
        .strip_prefix('=')
        .is_some_and(|rest| rest.trim_start().starts_with(|next: char| next.is_ascii_digit()))
}

fn join(first: &Line, later: &[Line]) -> String {
    let mut cells: Vec<String> = first.text.split(WALL).map(str::to_owned).collect();
    for line in later {
        let parts: Vec<&str> = line.text.split(WALL).collect();
        let start = if parts.len() == cells.len() { 0 } else { cells.len() - 1 };
        for (at, part) in (start..).zip(parts) {
            match cells.get_mut(at) {
                Some(cell) => cell.extend([" ", part]),
                None => cells.push(part.to_owned()),
            }
        }
    }
    cells.join("\t")
}

/// How the last long list was written. Short lists cannot show it themselves.
#[derive(Clone, Copy, PartialEq)]
enum Habit {
    Bracketed { cells: usize },
    Bare { cells: usize },
    Spread,
    Unknown,
}

pub fn parse_all<'a>(
    texts: &'a [Text<'a>],
    dialect: Dialect,
    clues: &Clues,
) -> Result<Vec<Parsed<'a>>, Unread> {
    let mut parsed = Vec::with_capacity(texts.len());
    let mut tokens = Vec::with_capacity(64);
    let mut habit = Habit::Unknown;
    let mut header: Option<Rc<[Role]>> = None;
    let mut items = 0;
    for Text { place, text } in texts {
        // No row is this long, and its tokens would take far more room than its text.
        if text.len() > limits::ITEMS {
            return Err(Unread::TooManyItems);
        }
        let struck = token::split(text, dialect, &mut tokens);
        let mut groups = grouper::groups(&tokens);
        items += groups.iter().map(|group| group.items.len().max(2)).sum::<usize>();
        if items > limits::ITEMS {
            return Err(Unread::TooManyItems);
        }
        let cells = 1 + tokens.iter().filter(|&&token| token == Token::Wall).count();
        let words = tokens.iter().filter(|token| matches!(token, Token::Word(..))).count();
        if cells > 1
            && words > 0
            && groups.iter().all(|group| group.role == Role::Ordinal || group.items.is_empty())
            && groups.len() != 1
        {
            header = Some(roles(&tokens));
        }
        habit = habit_after(habit, &groups, cells, clues.arity());
        groups = fuse(groups, habit, cells, clues.arity());
        let header = header.clone().filter(|roles| roles.len() == cells);
        parsed.push(Parsed {
            place,
            text,
            groups,
            cells,
            words,
            struck,
            was_wrapped: matches!(text, Cow::Owned(_)),
            header,
        });
    }
    Ok(parsed)
}

fn roles(tokens: &[Token<'_>]) -> Rc<[Role]> {
    let role = |cell: &[Token<'_>]| {
        let words =
            cell.iter().filter_map(|token| if let Token::Word(_, role) = token { Some(*role) } else { None });
        // "Cost of this step" is about the cost: only a step's own column is named by that word alone.
        words.reduce(
            |so_far, next| {
                if next == Role::Ordinal || so_far == Role::Total { so_far } else { so_far.then(next) }
            },
        )
    };
    tokens.split(|&token| token == Token::Wall).map(|cell| role(cell).unwrap_or_default()).collect()
}

fn habit_after(habit: Habit, groups: &[Group<'_>], cells: usize, arity: usize) -> Habit {
    let longest = groups.iter().max_by_key(|group| (group.items.len(), group.form != Form::Bare));
    let singles = groups
        .chunk_by(|left, right| is_single(left) && is_single(right) && right.joint == Joint::Wall)
        .map(<[_]>::len)
        .max()
        .unwrap_or(0);
    let same_table =
        matches!(habit, Habit::Bracketed { cells: known } | Habit::Bare { cells: known } if known == cells);
    match longest.map(|group| (group.items.len(), &group.form)) {
        Some((length, Form::Bracketed(_))) if length > arity => Habit::Bracketed { cells },
        Some((length, _)) if length > arity + 1 || length > arity && !same_table => Habit::Bare { cells },
        _ if singles >= 3 && !same_table => Habit::Spread,
        Some((2.., Form::Bracketed(_)))
            if matches!(habit, Habit::Spread | Habit::Unknown) && singles < 3 && groups.len() <= 3 =>
        {
            Habit::Bracketed { cells }
        }
        Some((2.., Form::Bare))
            if matches!(habit, Habit::Spread | Habit::Unknown) && groups.len() <= 3 && cells <= 5 =>
        {
            Habit::Bare { cells }
        }
        _ => habit,
    }
}

fn is_single(group: &Group<'_>) -> bool {
    group.items.len() <= 1 && !group.is_equation()
}

fn fuse<'a>(groups: Vec<Group<'a>>, habit: Habit, cells: usize, arity: usize) -> Vec<Group<'a>> {
    let mut fused: Vec<Group<'a>> = Vec::with_capacity(groups.len());
    for mut group in groups {
        let last = fused.last_mut().filter(|last| !last.is_equation() && !group.is_equation());
        match (habit, last) {
            (Habit::Spread, Some(last))
                if is_single(&group)
                    && last.form == Form::Spread
                    && (group.joint == Joint::Wall
                        || group.joint == Joint::Touch && last.role != Role::Ordinal) =>
            {
                last.absorb(group)
            }
            (Habit::Spread, _) if cells > 1 && is_single(&group) => {
                group.form = Form::Spread;
                fused.push(group);
            }
            // Among bare numbers, brackets only pick out the pair or the new sum.
            (Habit::Bare { .. }, Some(last))
                if group.joint == Joint::Touch
                    && [&*last, &group]
                        .iter()
                        .all(|part| part.form == Form::Bare || part.items.len() <= arity) =>
            {
                (last.form, last.is_pieced) = (Form::Bare, true);
                last.absorb(group);
            }
            _ => fused.push(group),
        }
    }
    fused
}
