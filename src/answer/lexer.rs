//! Lines to figures.
//!
//! Rule: this stage decides nothing about the table. It only says what each number is and what
//! stands before it.

use super::{
    cue::Cue,
    figure::{BLANK, Clause, Figure, Joint, Text},
    numeral::{Dialect, ODD, is_spaced_letter, stamp},
    spelled,
};
use crate::{
    document::{Line, STRUCK, Unread, WALL},
    limits,
};

struct Lexer<'a> {
    text: Text<'a>,
    /// The figure to come, as far as it is known.
    next: Figure,
    /// The words since the last figure that are too long to be a symbol's name.
    long_words: usize,
    /// Each open bracket: the first figure and the first byte inside it.
    open: Vec<(usize, usize)>,
    groups: u32,
    /// The cue of each column's heading.
    columns: Vec<Cue>,
    line_start: usize,
    /// Whether this line's crossed-out numbers count.
    keeps_struck: bool,
    /// The label that the line before ended with.
    above: (u32, Cue),
}

/// `problems` gives the weights of each, ascending.
pub fn lex<'a, 'b>(
    lines: &'a [Line],
    dialect: Dialect,
    problems: impl Iterator<Item = &'b [u128]>,
) -> Result<Text<'a>, Unread> {
    let figures = Vec::with_capacity(lines.len().min(64) * 8);
    let text = Text {
        lines,
        figures,
        clauses: Vec::new(),
        headings: Vec::new(),
        is_stated: Vec::new(),
        dialect,
    };
    let (next, open, columns) = (Figure::default(), Vec::new(), Vec::new());
    let mut lexer = Lexer {
        text,
        next,
        long_words: 0,
        open,
        groups: 0,
        columns,
        line_start: 0,
        keeps_struck: false,
        above: (0, Cue::empty()),
    };
    for (number, line) in (0..).zip(lines) {
        lexer.line(number, &line.text)?;
    }
    let mut is_stated = vec![false; lexer.text.figures.len()];
    problems.for_each(|weights| lexer.text.mark(weights, &mut is_stated));
    lexer.text.is_stated = is_stated;
    let is_blank = |line: &&[Figure]| line.iter().any(|figure| figure.value == BLANK);
    let blanks = lexer
        .text
        .figures
        .chunk_by(|figure, next| figure.line == next.line)
        .filter(is_blank)
        .count();
    if blanks > limits::TABLE_ROWS {
        Err(Unread::TooManyItems)
    } else {
        Ok(lexer.text)
    }
}

fn span(text: &str, wanted: impl Fn(char) -> bool) -> usize {
    text.find(|next| !wanted(next)).unwrap_or(text.len())
}

impl Lexer<'_> {
    fn line(&mut self, number: u32, line: &str) -> Result<(), Unread> {
        // "total =" may have its value on the line below.
        let Figure {
            rank,
            label,
            cue,
            opener,
            joint,
            ..
        } = self.next;
        let rank = rank + u32::from(self.text.figures.len() > self.line_start);
        self.next = Figure {
            line: number,
            rank,
            opener: if self.open.is_empty() { 0 } else { opener },
            ..Figure::default()
        };
        if self.text.figures.len() == self.line_start
            && joint.intersects(Joint::COLON | Joint::EQUALS)
        {
            (self.next.label, self.next.cue, self.next.joint) = (label, cue, joint);
        }
        self.long_words = 0;
        self.next.joint |= joint & Joint::PROSE;
        self.above = (label, cue);
        self.keeps_struck = self.text.dialect.keeps_struck && strikes_a_pair(line);
        self.end_clause();
        self.line_start = self.text.figures.len();
        let (mut at, columns) = (0, std::mem::take(&mut self.columns));
        if line.contains(|next: char| next.is_ascii_digit()) || !line.contains(char::is_alphabetic)
        {
            self.columns = columns;
        }
        while let Some(character) = line[at..].chars().next() {
            at += self.token(line, at, character);
            if self.text.figures.len().max(self.text.clauses.len()) > limits::ITEMS {
                return Err(Unread::TooManyItems);
            }
        }
        if self.text.figures.len() > self.line_start && !line.contains(WALL) {
            self.columns.clear();
        }
        Ok(())
    }

    fn end_clause(&mut self) {
        self.next.joint |= Joint::BREAK;
        self.next.clause = self.text.clauses.len() as u32;
        self.text.clauses.push(Clause {
            cue: Cue::empty(),
            line: self.next.line,
        });
    }

    /// Takes in what starts at byte `at`, and returns its length.
    fn token(&mut self, line: &str, at: usize, character: char) -> usize {
        let (done, rest) = line.split_at(at);
        let after = &rest[character.len_utf8()..];
        let before = done.chars().next_back().unwrap_or(' ');
        let digit_follows = after.starts_with(|next: char| next.is_ascii_digit());
        let is_attached = before.is_alphanumeric() || matches!(before, ')' | ']' | '.' | '-' | '}');
        let joint = match character {
            '0'..='9' => return self.number(rest, at, before),
            '.' if digit_follows && !is_attached => return self.number(rest, at, before),
            '-' if digit_follows && !is_attached && !done.trim().is_empty() => {
                return self.push(ODD, at, 1 + self.text.dialect.scan(after, false).1);
            }
            ' ' if after.starts_with(' ') => {
                self.next.joint |= Joint::WIDE;
                return span(rest, |next| next == ' ');
            }
            '~' if rest.starts_with(STRUCK) && !self.keeps_struck => {
                let struck = rest[STRUCK.len()..]
                    .split_once(STRUCK)
                    .map(|(struck, _)| struck);
                struck.unwrap_or("").matches(WALL).for_each(|_| self.wall());
                return STRUCK.len() + struck.map_or(0, |struck| struck.len() + STRUCK.len());
            }
            // A raised or lowered index is a mark on what it follows.
            '^' => return 1 + span(after, char::is_alphanumeric),
            '_' if before.is_alphanumeric() && after.starts_with('_') => {
                return span(rest, |next| next == '_');
            }
            '_' if before.is_alphanumeric() => return 1 + span(after, char::is_alphanumeric),
            '_' if self.open.is_empty() && after.starts_with('_') => {
                let length = span(rest, |next| next == '_');
                return if rest[length..].starts_with(char::is_alphanumeric) {
                    length
                } else {
                    self.push(BLANK, at, length)
                };
            }
            '-' | '=' if after.starts_with('>') => Joint::ARROW,
            '←'..='⇿' | '⟵'..='⟿' | '➔'..='➾' | '\u{E000}'..='\u{F8FF}' => Joint::ARROW,
            '>' if done.ends_with(" ") && after.starts_with([' ', '>']) => Joint::DASH,
            '(' | '[' | '{' => return self.open(character, at),
            ')' | ']' | '}' => return self.close(done),
            WALL => {
                self.wall();
                return 1;
            }
            '.' | '!' | '?'
                if after.starts_with(' ') && after.trim_start().starts_with(char::is_uppercase) =>
            {
                self.end_clause();
                (self.next.cue, self.next.label) = (Cue::empty(), 0);
                return 1;
            }
            '.' if !self.open.is_empty() && before.is_ascii_digit() => Joint::empty(),
            '-' | '/' | '\\' | '.' | '&' => Joint::DASH,
            ';' => Joint::SEMICOLON,
            ':' => Joint::COLON,
            // The plus of "A + F = 4" joins two names.
            '=' if before != '+' => {
                self.next.joint -= Joint::PLUS;
                if done.trim().is_empty() {
                    (self.next.label, self.next.cue) = self.above;
                }
                Joint::EQUALS
            }
            '+' if self.is_infix(before, after) => Joint::PLUS,
            '+' => Joint::SIGNED,
            '×' | '·' | '⋅' | '∗' => Joint::TIMES,
            '*' if is_between_numbers(done, after) => Joint::TIMES,
            'x' | 'X'
                if is_between_numbers(done, after)
                    || digit_follows
                        && done
                            .trim_end()
                            .ends_with(|last: char| last.is_ascii_digit())
                        && character == 'x' =>
            {
                Joint::TIMES
            }
            _ if character.is_alphabetic() => return self.word(rest, done),
            _ => Joint::empty(),
        };
        self.next.joint |= joint;
        if joint == Joint::ARROW && after.starts_with('>') {
            2
        } else {
            character.len_utf8()
        }
    }

    fn is_infix(&self, before: char, after: &str) -> bool {
        let is_lopsided = before == ' ' && !after.starts_with(' ');
        !is_lopsided
            && before != '('
            && !self
                .next
                .joint
                .intersects(Joint::PROSE | Joint::WALL | Joint::BREAK)
    }

    fn number(&mut self, rest: &str, at: usize, before: char) -> usize {
        if let Some(length) = rest
            .bytes()
            .take(5)
            .any(|byte| b"-/.:".contains(&byte))
            .then(|| stamp(rest))
            .flatten()
        {
            self.next.joint |= Joint::PROSE;
            return length;
        }
        let (value, length) = self.text.dialect.scan(rest, before == ',');
        self.push(value, at, length)
    }

    fn push(&mut self, value: u128, at: usize, length: usize) -> usize {
        let mut figure = Figure {
            value,
            start: at as u32,
            end: (at + length) as u32,
            ..self.next
        };
        if figure.joint != Joint::WIDE {
            figure.joint -= Joint::WIDE;
        }
        // An equation's label is its result's too.
        let goes_on = figure.label == 0
            && figure
                .joint
                .intersects(Joint::PLUS | Joint::EQUALS | Joint::TIMES)
            && !figure
                .joint
                .intersects(Joint::BREAK | Joint::WALL | Joint::PROSE);
        match self.text.figures.len().checked_sub(1) {
            Some(last)
                if goes_on
                    && (self.text.is_term(last) || !figure.joint.contains(Joint::EQUALS)) =>
            {
                (figure.cue, figure.label) =
                    (self.text.figures[last].cue, self.text.figures[last].label);
            }
            _ if figure.label == 0 => {
                figure.cue |= self
                    .columns
                    .get(usize::from(figure.cell))
                    .copied()
                    .unwrap_or_default();
            }
            _ => {}
        }
        self.text.figures.push(figure);
        let Figure {
            line,
            rank,
            clause,
            cell,
            ..
        } = figure;
        (self.next, self.long_words) = (
            Figure {
                line,
                rank,
                clause,
                cell,
                ..Figure::default()
            },
            0,
        );
        length
    }

    fn wall(&mut self) {
        let is_empty = self.next.joint.contains(Joint::WALL);
        self.next.joint |= if is_empty {
            Joint::EMPTY_CELL
        } else {
            Joint::WALL
        };
        self.next.joint -= Joint::PLUS;
        self.next.cell = self.next.cell.saturating_add(1);
    }

    fn open(&mut self, bracket: char, at: usize) -> usize {
        self.next.joint |= Joint::BRACKET;
        if self.next.opener == 0 {
            self.next.opener = bracket as u8;
        }
        if self.open.len() < limits::NESTING {
            self.open.push((self.text.figures.len(), at));
        }
        1
    }

    fn close(&mut self, done: &str) -> usize {
        if let Some((first, at)) = self.open.pop() {
            let inside = &mut self.text.figures[first..];
            // One weight in square brackets is a list too, unless they only mark it within a list.
            let is_square = |at: usize| {
                done.as_bytes().get(at) == Some(&b'[')
                    || done.as_bytes().get(at) == Some(&b'{')
                        && self
                            .open
                            .last()
                            .is_some_and(|outer| done.as_bytes().get(outer.1) == Some(&b'('))
            };
            let is_list = inside.len() > 1
                || inside.len() == 1
                    && is_square(at)
                    && self.open.last().is_some_and(|outer| !is_square(outer.1));
            if is_list && inside.len() <= limits::TABLE_ROWS {
                self.groups += 1;
                inside
                    .iter_mut()
                    .filter(|figure| figure.group == 0)
                    .for_each(|figure| figure.group = self.groups);
            } else if inside.is_empty() {
                let is_blank =
                    |list: &str| list.len() < 1 << 16 && !list.contains(char::is_alphanumeric);
                if done
                    .get(at..)
                    .and_then(|list| list.strip_prefix('['))
                    .is_some_and(is_blank)
                {
                    self.push(BLANK, at, done.len() + 1 - at);
                }
                self.next.opener = 0;
            }
        }
        self.next.joint |= Joint::BRACKET;
        1
    }

    fn word(&mut self, rest: &str, done: &str) -> usize {
        if let Some((value, length)) = self
            .text
            .dialect
            .is_spelled
            .then(|| spelled::scan(rest))
            .flatten()
        {
            return self.push(value * self.text.dialect.one(), done.len(), length);
        }
        let letters = span(rest, char::is_alphabetic);
        let cue = Cue::of(&rest[..letters]);
        // "s01" and "T3" are names, but "step3" and "total30" hold a number.
        let takes_digits = (letters == 1 || !cue.intersects(Cue::LABEL))
            && rest[..letters].ends_with(is_spaced_letter);
        let index = if takes_digits {
            span(&rest[letters..], |next| next.is_ascii_alphanumeric())
        } else {
            0
        };
        let (word, after) = rest.split_at(letters + index);
        let is_numbered = index > 0
            || after
                .trim_start_matches([' ', '#', '.'])
                .starts_with(|next: char| next.is_ascii_digit());
        if cue == Cue::HEADING
            && is_numbered
            && (letters > 1 || index > 0)
            && !done.contains(char::is_alphanumeric)
        {
            self.text.headings.push(self.text.figures.len());
        }
        let cue = if letters == 1 && word.is_ascii() {
            Cue::empty()
        } else {
            cue
        };
        if let Some(last) = self
            .text
            .figures
            .last_mut()
            .filter(|_| self.next.joint.is_empty() && self.next.label == 0)
        {
            last.unit = cue;
        }
        if self.text.figures.len() == self.line_start
            && (self.next.cell > 0 || after.contains(WALL))
        {
            self.head_column(cue);
        }
        self.next.cue |= cue;
        self.text.clauses[self.next.clause as usize].cue |= cue;
        if word == "and" || word == "plus" {
            self.next.joint.set(
                Joint::PLUS,
                word == "plus" || self.next.joint.contains(Joint::PLUS),
            );
            return word.len();
        }
        let is_short = letters == 1
            || word.len() > letters
            || !word.contains(char::is_lowercase) && word.is_ascii();
        self.long_words += usize::from(!is_short);
        self.next.joint |= if cue.intersects(Cue::LABEL) || self.long_words > 1 {
            Joint::PROSE
        } else {
            Joint::NAME
        };
        if cue.intersects(Cue::LABEL)
            || self.next.opener == 0
                && (!is_short || self.long_words == 0 && !self.next.cue.intersects(Cue::LABEL))
        {
            self.next.label = word[..letters].bytes().fold(1, |hash: u32, byte| {
                hash.wrapping_mul(31) ^ u32::from(byte | 32)
            });
        }
        word.len()
    }

    fn head_column(&mut self, cue: Cue) {
        let cell = usize::from(self.next.cell);
        if cue.intersects(Cue::TOTAL | Cue::MERGE) {
            self.columns
                .resize(self.columns.len().max(cell + 1), Cue::empty());
            self.columns[cell] |= cue;
        }
    }
}

/// Whether just two numbers are crossed out, and the rest of the line stands.
fn strikes_a_pair(line: &str) -> bool {
    let numbers = |skip: usize| {
        let parts = line.split(STRUCK).skip(skip).step_by(2);
        parts
            .flat_map(str::split_whitespace)
            .flat_map(|word| word.split(','))
            .filter(|word| word.contains(|next: char| next.is_ascii_digit()))
            .count()
    };
    numbers(1) == 2 && numbers(0) > 0
}

/// Whether a sign stands evenly between two numbers, as a product's does and emphasis does not.
fn is_between_numbers(done: &str, after: &str) -> bool {
    let is_digit = |character: char| character.is_ascii_digit();
    done.ends_with(' ') == after.starts_with(' ')
        && done.trim_end().trim_end_matches(')').ends_with(is_digit)
        && after
            .trim_start()
            .trim_start_matches('(')
            .starts_with(is_digit)
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use crate::{answer::numeral::tests::WHOLE, document::Place};

    pub fn lexed(text: &str) -> Text<'static> {
        let line = |(number, text): (usize, &str)| Line {
            place: Place::Line(number),
            text: text.to_owned(),
        };
        lex(
            (1..).zip(text.lines()).map(line).collect::<Vec<_>>().leak(),
            WHOLE,
            [].into_iter(),
        )
        .unwrap()
    }

    #[test]
    fn every_number_is_kept_with_its_joint() {
        let text = lexed("s01: [4, *5*] total = 4 + 5 = 9 or 2O");
        assert_eq!(text.values(0..6).collect::<Vec<_>>(), [4, 5, 4, 5, 9, ODD]);
        assert!(text.joint(1).is_empty() && text.is_term(2) && text.is_term(3) && !text.is_term(4));
        assert_eq!(
            (text.figures[4].cue, text.figures[5].cue),
            (Cue::TOTAL, Cue::HEDGE)
        );
    }

    #[test]
    fn only_brackets_around_several_figures_make_a_group() {
        let text = lexed("[(1, 'a'), (2, 'b')] (3) [ ]");
        assert_eq!(
            text.figures
                .iter()
                .map(|figure| figure.group)
                .collect::<Vec<_>>(),
            [1, 1, 0, 0]
        );
        assert_eq!(text.figures[3].value, BLANK);
    }
}
