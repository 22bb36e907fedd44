//! Finds the questions that a student copied, where an assignment has several.

use std::ops::Range;

use crate::{
    document::Line,
    multiset::sorted,
    weights::{Number, Problem},
};

/// A question's number, its marks and its count of symbols may stand between two lists of weights.
const MOST_BETWEEN: usize = 4;
/// Questions are looked for among so many numbers, which bounds the work on a long file.
const MOST_NUMBERS: usize = 2_000;

struct Numeral {
    line: usize,
    bytes: Range<usize>,
    value: Option<Number>,
}

/// A place where one problem's weights stand, in their own order.
pub struct Statement {
    /// The problem's index.
    pub problem: usize,
    pub lines: Range<usize>,
    numerals: Range<usize>,
    /// A 0 beside the weights shows that they are a table's first row.
    is_beside_zero: bool,
}

/// In the order of the lines.
pub fn statements(lines: &[Line], problems: &[&Problem]) -> Vec<Statement> {
    find(lines, problems).1
}

/// Puts dots in place of the weights of problems that are stated one after the other. Left in, one
/// of them would start a table that runs on into another's answer. If a table's own first row is
/// taken for part of such a list, its marks stand, since that row may be left out.
pub fn remove_list(lines: &mut [Line], problems: &[&Problem]) {
    let (numerals, mut stated) = find(lines, problems);
    // Across the rows of a table, small weights may come in a problem's order by chance.
    stated.retain(|it| it.lines.len() == 1 && !it.is_beside_zero);
    // A list keeps the questions' order, so the first row of the answer below it is no part of it.
    let is_next = |one: &Statement, next: &Statement| {
        let near = one.numerals.end..=one.numerals.end + MOST_BETWEEN;
        one.problem < next.problem && near.contains(&next.numerals.start)
    };
    let lists = stated.chunk_by(is_next).filter(|list| list.len() > 1);
    let mut weights = sorted(lists.flatten().flat_map(|it| it.numerals.clone()));
    weights.dedup();
    // From the end, so that the places of the others still hold.
    for Numeral { line, bytes, .. } in weights.iter().rev().map(|&at| &numerals[at]) {
        lines[*line].text.replace_range(bytes.clone(), "…");
    }
}

fn find(lines: &[Line], problems: &[&Problem]) -> (Vec<Numeral>, Vec<Statement>) {
    if problems.len() < 2 {
        return Default::default();
    }
    let all = lines.iter().enumerate().flat_map(numerals);
    let numerals = Vec::from_iter(all.take(MOST_NUMBERS));
    let each = problems.iter().enumerate();
    let mut stated = Vec::from_iter(each.flat_map(|it| statements_of(&numerals, it)));
    stated.sort_by_key(|it| it.numerals.start);
    (numerals, stated)
}

fn statements_of(
    numerals: &[Numeral],
    (index, problem): (usize, &&Problem),
) -> impl Iterator<Item = Statement> {
    let weights = Vec::from_iter(problem.weights().map(|weight| Some(weight.0)));
    let is_zero = |at: usize| numerals.get(at).and_then(|it| it.value) == Some(Number::whole(0));
    let windows = numerals.windows(weights.len()).enumerate();
    windows.filter_map(move |(start, window)| {
        let end = start + window.len();
        let is_stated = window.iter().map(|it| &it.value).eq(&weights);
        is_stated.then(|| Statement {
            problem: index,
            lines: window[0].line..numerals[end - 1].line + 1,
            numerals: start..end,
            is_beside_zero: is_zero(start.wrapping_sub(1)) || is_zero(end),
        })
    })
}

fn numerals((line, Line { text, .. }): (usize, &Line)) -> impl Iterator<Item = Numeral> {
    let is_part = |next: char| next.is_ascii_digit() || matches!(next, '.' | '/' | '%');
    let mut end = 0;
    std::iter::from_fn(move || {
        let digit = end + text[end..].bytes().position(|it| it.is_ascii_digit())?;
        let start = digit - usize::from(text[end..digit].ends_with(" ."));
        let run = text[start..].split(|next| !is_part(next)).next()?;
        let written = run.trim_end_matches('.');
        end = start + written.len();
        Some(Numeral {
            line,
            bytes: start..end,
            value: Number::parse(written).ok(),
        })
    })
}
