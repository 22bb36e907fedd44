//! Lines to figures.
//!
//! Rule: this stage decides nothing about the table. It only says what each number is and what
//! stands before it.

use super::{
    cue::Cue,
    figure::{BLANK, Figure, Joint, Text},
    numeral::{Habit, UNREADABLE, is_spaced_letter},
    setting::Setting,
};
use crate::{
    document::{Line, Unread, WALL},
    limits,
};

struct Lexer<'a> {
    text: Text<'a>,
    habit: Habit,
    /// The figure to come, as far as it is known.
    next: Figure,
    /// What was waiting for a figure when the line before ended.
    above: Figure,
    /// Each open bracket, and how many figures came before it.
    open: Vec<(char, usize)>,
    /// How many lists in brackets there have been.
    groups: u32,
}

pub fn lex<'a>(lines: &'a [Line], setting: &'a Setting, habit: Habit) -> Result<Text<'a>, Unread> {
    let mut lexer = Lexer {
        text: Text {
            lines,
            cues: vec![Cue::empty(); lines.len()],
            figures: Vec::with_capacity(limits::USUAL_NUMBERS),
            headings: Vec::new(),
            setting,
        },
        habit,
        next: Figure::default(),
        above: Figure::default(),
        open: Vec::new(),
        groups: 0,
    };
    for (number, Line { text, .. }) in lines.iter().enumerate() {
        lexer.start_line(number);
        let mut at = 0;
        while let Some(character) = text[at..].chars().next() {
            at += match character {
                ' ' | ',' => 1,
                _ => lexer.token(text, at, character),
            };
            if lexer.text.figures.len() > limits::ITEMS {
                return Err(Unread::TooManyItems);
            }
        }
    }
    Ok(lexer.text)
}

/// The length of the start of `text` that is made of `wanted` characters.
fn span(text: &str, wanted: impl Fn(char) -> bool) -> usize {
    text.find(|next| !wanted(next)).unwrap_or(text.len())
}

impl Lexer<'_> {
    fn start_line(&mut self, line: usize) {
        self.above = std::mem::take(&mut self.next);
        self.next.start.line = line;
        self.next.joint = Joint::BREAK;
    }

    /// Takes in what starts at byte `at`, and returns its length.
    fn token(&mut self, line: &str, at: usize, character: char) -> usize {
        let (done, rest) = line.split_at(at);
        let after = &rest[character.len_utf8()..];
        let before = done.chars().next_back().unwrap_or(' ');
        let is_attached = || before.is_alphanumeric() || ")]}.-".contains(before);
        let leads_digits = || after.starts_with(|it: char| it.is_ascii_digit()) && !is_attached();
        let mut length = character.len_utf8();
        match character {
            '0'..='9' => length = self.number(rest, at),
            '.' if leads_digits() => length = self.number(rest, at),
            // No weight or total is negative.
            '-' if leads_digits() && at > 0 => {
                length += self.habit.scan(after, self.text.setting).1;
                self.push(UNREADABLE, at, length);
            }
            '_' if self.open.is_empty() && after.starts_with('_') => {
                length = self.blank(rest, at, before)
            }
            '(' | '[' | '{' => self.open(character),
            ')' | ']' | '}' => self.close(done),
            WALL => self.wall(),
            '-' | '=' if after.starts_with('>') => self.next.joint |= Joint::ARROW,
            '←'..='⇿' | '⟵'..='⟿' | '➔'..='➾' | '\u{E000}'..='\u{F8FF}' => {
                self.next.joint |= Joint::ARROW
            }
            '-' | '/' | '\\' | '.' | '&' => self.next.joint |= Joint::DASH,
            ';' => self.next.joint |= Joint::SEMICOLON,
            ':' => self.next.joint |= Joint::COLON,
            '=' if before != '+' => self.equals(done),
            '+' => self.plus(before, after),
            _ if character.is_alphabetic() => length = self.word(rest, done),
            _ => {}
        }
        length
    }

    fn number(&mut self, rest: &str, at: usize) -> usize {
        let (value, length) = self.habit.scan(rest, self.text.setting);
        self.push(value, at, length);
        length
    }

    fn push(&mut self, value: u128, at: usize, length: usize) {
        let mut figure = self.next;
        (figure.value, figure.start.byte, figure.end) = (value, at, at + length);
        // In "total 4 + 5 = 9", all three figures have the label.
        if let Some(last) = self.text.figures.last() {
            let is_result = figure.joint == Joint::EQUALS && last.joint == Joint::PLUS;
            if figure.joint == Joint::PLUS || is_result {
                (figure.cue, figure.label) = (last.cue, last.label);
            }
        }
        self.text.figures.push(figure);
        self.next = Figure::default();
        (self.next.start, self.next.cell) = (figure.start, figure.cell);
    }

    /// Underscores are a blank to fill in, unless they touch what was filled in.
    fn blank(&mut self, rest: &str, at: usize, before: char) -> usize {
        let length = span(rest, |next| next == '_');
        if !before.is_alphanumeric() && !rest[length..].starts_with(char::is_alphanumeric) {
            self.push(BLANK, at, length);
        }
        length
    }

    fn equals(&mut self, done: &str) {
        // The plus of "A + F = 4" joins two names.
        self.next.joint -= Joint::PLUS;
        self.next.joint |= Joint::EQUALS;
        // A line that starts with "=" goes on from the line above.
        if done.trim_end().is_empty() {
            (self.next.label, self.next.cue) = (self.above.label, self.above.cue);
        }
    }

    fn plus(&mut self, before: char, after: &str) {
        let is_lopsided = before == ' ' && !after.starts_with(' ');
        let starts = Joint::LABEL | Joint::WALL | Joint::BREAK;
        let is_sign = is_lopsided || self.next.joint.intersects(starts) || before == '(';
        self.next.joint |= if is_sign { Joint::SIGNED } else { Joint::PLUS };
    }

    fn wall(&mut self) {
        if self.next.joint.contains(Joint::WALL) {
            self.next.joint |= Joint::EMPTY_CELL;
        }
        self.next.joint = (self.next.joint | Joint::WALL) - Joint::PLUS;
        self.next.cell = self.next.cell.saturating_add(1);
    }

    fn open(&mut self, sign: char) {
        self.next.joint |= Joint::BRACKET;
        if self.next.opener == 0 {
            self.next.opener = sign as u8;
        }
        if self.open.len() < limits::NESTING {
            self.open.push((sign, self.text.figures.len()));
        }
    }

    fn close(&mut self, done: &str) {
        if let Some((sign, first)) = self.open.pop() {
            // Brackets around one figure only mark it, except in a tuple such as `([65], 157)`.
            let is_in_tuple = self.open.last().is_some_and(|&(outer, _)| outer != '[');
            let fewest = if is_in_tuple { 1 } else { 2 };
            let inside = &mut self.text.figures[first..];
            if (fewest..=limits::TABLE_ROWS).contains(&inside.len()) {
                self.groups += 1;
                let ungrouped = inside.iter_mut().filter(|figure| figure.group == 0);
                ungrouped.for_each(|figure| figure.group = self.groups);
            } else if inside.is_empty() {
                let is_filler = |it: char| !it.is_alphanumeric() && !"[])}".contains(it);
                if done.trim_end_matches(is_filler).ends_with('[') && sign == '[' {
                    self.push(BLANK, done.len(), 1);
                }
            }
        }
        self.next.joint |= Joint::BRACKET;
    }

    fn word(&mut self, rest: &str, done: &str) -> usize {
        let (word, after) = rest.split_at(span(rest, char::is_alphabetic));
        let lower = word.to_lowercase();
        let cue = Cue::of(&lower);
        let is_numbered = after
            .trim_start()
            .starts_with(|next: char| next.is_ascii_digit());
        if cue.contains(Cue::HEADING) && is_numbered && !done.contains(char::is_alphanumeric) {
            self.text.headings.push(self.text.figures.len());
        }
        // A single letter is a symbol's name or a variable, whatever it may stand for.
        let cue = if word.len() > 1 { cue } else { Cue::empty() };
        self.next.cue |= cue;
        self.text.cues[self.next.start.line] |= cue;
        if lower == "and" {
            return word.len();
        }
        let is_label = cue.intersects(Cue::LABEL);
        self.next.joint |= if is_label { Joint::LABEL } else { Joint::NAME };
        if is_label || self.next.opener == 0 {
            let mix = |hash: u32, byte: u8| hash.wrapping_mul(31) ^ u32::from(byte);
            self.next.label = lower.bytes().fold(1, mix);
        }
        // "s01" and "T3" are names, but "step3" and "total30" hold a number.
        match !is_label && word.ends_with(is_spaced_letter) {
            true => word.len() + span(after, |next| next.is_ascii_alphanumeric()),
            false => word.len(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::answer::tests::lexed;

    #[test]
    fn every_number_is_kept_with_its_joint() {
        let text = lexed("s01: [4, *5*] total = 4 + 5 = 9 or 2O");
        assert_eq!(
            text.values(0..6).collect::<Vec<_>>(),
            [4, 5, 4, 5, 9, UNREADABLE]
        );
        assert!(text.joint(1).is_empty() && text.is_term(2) && text.is_result(4));
        assert_eq!(text.figures[4].cue, Cue::TOTAL);
    }

    #[test]
    fn only_brackets_around_several_figures_make_a_group() {
        let text = lexed("[(1, 'a'), (2, 'b')] (3) [ ]");
        let groups: Vec<u32> = text.figures.iter().map(|it| it.group).collect();
        assert_eq!((groups, text.figures[3].value), (vec![1, 1, 0, 0], BLANK));
    }
}
