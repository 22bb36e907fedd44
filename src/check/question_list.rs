//! Takes a copied list of the questions out of a file, since it is no part of the answer.
//!
//! Left in, one question's weights would start a table that runs on into another's answer, and the
//! audit would take them for corrections. Nothing is lost, as a table may leave out its first row.

use std::ops::Range;

use crate::{
    document::Line,
    multiset::sorted,
    weights::{Number, Problem},
};

/// A question's number, its marks and its count of symbols may stand between two lists of weights.
const MOST_BETWEEN: usize = 4;
/// The list is looked for among so many numbers, which bounds the work on a long file.
const MOST_NUMBERS: usize = 2_000;

struct Numeral {
    line: usize,
    bytes: Range<usize>,
    value: Option<Number>,
}

/// Puts dots in place of the weights of each problem that is first stated right beside another.
pub fn remove_question_list(lines: &mut [Line], problems: &[&Problem]) {
    if problems.len() < 2 {
        return;
    }
    let numerals = Vec::from_iter(
        lines
            .iter()
            .enumerate()
            .flat_map(numerals)
            .take(MOST_NUMBERS),
    );
    let mut stated = Vec::from_iter(problems.iter().filter_map(|it| statement(&numerals, it)));
    stated.sort_by_key(|it| it.start);
    let is_next = |one: &Range<usize>, other: &Range<usize>| {
        (one.end..=one.end + MOST_BETWEEN).contains(&other.start)
    };
    let lists = stated.chunk_by(is_next).filter(|list| list.len() > 1);
    let mut weights = sorted(lists.flatten().cloned().flatten());
    weights.dedup();
    // From the end, so that the places of the others still hold.
    for Numeral { line, bytes, .. } in weights.iter().rev().map(|&at| &numerals[at]) {
        lines[*line].text.replace_range(bytes.clone(), "…");
    }
}

/// Where the problem's weights first stand, in their order. With a 0 beside them they are a table's
/// first row, and no statement of the question.
fn statement(numerals: &[Numeral], problem: &Problem) -> Option<Range<usize>> {
    let weights = || problem.weights().map(|weight| Some(weight.0));
    let mut windows = numerals.windows(problem.len());
    let start = windows.position(|window| window.iter().map(|it| it.value).eq(weights()))?;
    let end = start + problem.len();
    let is_zero = |at: usize| {
        numerals
            .get(at)
            .is_some_and(|it| it.value == Some(Number::whole(0)))
    };
    (!is_zero(start.wrapping_sub(1)) && !is_zero(end)).then_some(start..end)
}

fn numerals((index, line): (usize, &Line)) -> impl Iterator<Item = Numeral> {
    let is_gap = |next: char| !next.is_ascii_digit() && !matches!(next, '.' | '/' | '%');
    let mut end = 0;
    line.text.split_inclusive(is_gap).filter_map(move |part| {
        let (start, written) = (end, part.trim_end_matches(is_gap).trim_end_matches('.'));
        end += part.len();
        written.contains(char::is_numeric).then(|| Numeral {
            line: index,
            bytes: start..start + written.len(),
            value: Number::parse(written).ok(),
        })
    })
}
