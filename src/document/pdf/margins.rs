//! Sets running headers, footers and page numbers aside.

use std::collections::HashMap;

use super::word::Word;

/// The share of a page's height, at its top and at its foot, in which they may stand.
const MARGIN: f64 = 0.16;

/// The lines at a page's top and foot that stand apart from its body.
fn outer_lines(words: &[Word], height: f64) -> Vec<&[Word]> {
    let is_apart = |above: &Word, below: &Word| {
        below.baseline - above.baseline > 1.7 * above.size.min(below.size)
    };
    let blocks: Vec<&[Word]> = words
        .chunk_by(|above, below| !is_apart(above, below))
        .collect();
    let top = blocks
        .first()
        .filter(|block| block[block.len() - 1].baseline < MARGIN * height);
    let foot = blocks
        .last()
        .filter(|block| blocks.len() > 1 && block[0].baseline > (1.0 - MARGIN) * height);
    top.into_iter().chain(foot).copied().collect()
}

/// What a header says on every page: its height, and its words less the page's number.
fn key(block: &[Word], page: usize) -> (i64, Vec<String>) {
    let number = page.to_string();
    let parts = block
        .iter()
        .flat_map(|word| word.text.split(|next: char| !next.is_alphanumeric()));
    (
        block[0].baseline.round() as i64,
        parts
            .filter(|part| !part.is_empty() && *part != number)
            .map(str::to_owned)
            .collect(),
    )
}

/// Whether it reads "2" or "Page 2 of 3", which is known even if there is no other page to compare with.
fn is_page_number(block: &[Word], page: usize, count: usize) -> bool {
    let text: String = block.iter().map(|word| word.text.to_lowercase()).collect();
    text == format!("page{page}of{count}") || block.len() == 1 && text == page.to_string()
}

/// Each page is its words and its height.
pub fn set_aside(pages: &mut [(&mut Vec<Word>, f64)]) {
    let count = pages.len();
    // A page's number may also be the course's, so the other pages' numbers are left out as well.
    let key = |block: &[Word], page: usize| {
        let (height, mut words) = key(block, page);
        words.retain(|word| {
            !word
                .parse()
                .is_ok_and(|number: usize| (1..=count).contains(&number))
        });
        words.sort();
        (height, words)
    };
    let mut counts: HashMap<(i64, Vec<String>), usize> = HashMap::new();
    for (page, (words, height)) in (1..).zip(pages.iter_mut()) {
        words.sort_by(|above, below| above.baseline.total_cmp(&below.baseline));
        outer_lines(words, *height)
            .into_iter()
            .for_each(|block| *counts.entry(key(block, page)).or_default() += 1);
    }
    for (page, (words, height)) in (1..).zip(pages) {
        let is_running =
            |block: &&[Word]| counts[&key(block, page)] > 1 || is_page_number(block, page, count);
        let aside: Vec<_> = outer_lines(words, *height)
            .into_iter()
            .filter(is_running)
            .map(|block| block[0].baseline..=block[block.len() - 1].baseline)
            .collect();
        words.retain(|word| !aside.iter().any(|heights| heights.contains(&word.baseline)));
    }
}
