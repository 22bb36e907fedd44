//! Puts each word on the line where a person sees it, before lines are made.

use hayro_interpret::kurbo::Rect;

use super::{marks::Marks, rules::MOST_RULES, word::Word};

/// In points: the sides of a box that is drawn for one answer.
const BOX_SIDE: std::ops::Range<f64> = 7.0..160.0;
const TALLEST_BOX: f64 = 60.0;
/// In points. Lines that end this close together meet.
const MEETS: f64 = 2.0;

/// Takes the sides of every lone box out of the ruled lines, and keeps the boxes.
pub fn find_boxes(marks: &mut Marks) {
    if marks.rules.len() > MOST_RULES {
        return;
    }
    let meets = |one: f64, other: f64| (one - other).abs() < MEETS;
    let (level, upright): (Vec<Rect>, Vec<Rect>) = marks
        .rules
        .iter()
        .map(|rule| rule.extent)
        .partition(|rule| rule.width() > rule.height());
    let side = |x: f64, top: f64| {
        upright
            .iter()
            .find(|side| meets(side.center().x, x) && meets(side.y0, top))
    };
    let with_top = |top: &Rect| {
        let frame = top
            .union(*side(top.x0, top.y0)?)
            .union(*side(top.x1, top.y0)?);
        // A table's cell shares its sides with the cell below or beside it.
        let is_cell = side(frame.x0, frame.y1).is_some()
            || upright
                .iter()
                .any(|other| meets(other.center().x, frame.x0) && meets(other.y1, frame.y0));
        (!is_cell && (BOX_SIDE.start..TALLEST_BOX).contains(&frame.height())).then_some(frame)
    };
    marks.boxes.extend(
        level
            .iter()
            .filter(|top| BOX_SIDE.contains(&top.width()))
            .filter_map(with_top),
    );
    let is_side = |rule: &Rect, frame: &Rect| {
        frame.inflate(MEETS, MEETS).contains_rect(*rule)
            && !frame.inflate(-MEETS, -MEETS).overlaps(*rule)
    };
    marks
        .rules
        .retain(|rule| !marks.boxes.iter().any(|frame| is_side(&rule.extent, frame)));
}

/// A word in a box is on the line of the text beside that box, wherever in it the word sits.
/// One that was typed on to the page, in no box, is on the nearest printed line.
pub fn align(marks: &mut Marks, printed: usize) {
    let frame_of = |word: &Word| {
        marks
            .boxes
            .iter()
            .filter(|frame| frame.contains(word.extent().center()))
            .min_by(|one, other| one.area().total_cmp(&other.area()))
            .copied()
    };
    if marks
        .words
        .len()
        .saturating_mul(marks.boxes.len() + marks.words.len() - printed)
        > MOST_RULES * MOST_RULES
    {
        return;
    }
    let frames: Vec<Option<Rect>> = marks.words.iter().map(frame_of).collect();
    let free = marks.words[..printed]
        .iter()
        .zip(&frames)
        .filter(|(_, frame)| frame.is_none());
    let lines: Vec<(f64, f64)> = free
        .map(|(word, _)| (word.extent().center().y, word.baseline))
        .collect();
    let nearest = |height: f64, reach: f64| {
        let near = lines.iter().filter(|line| (line.0 - height).abs() < reach);
        near.min_by(|one, other| (one.0 - height).abs().total_cmp(&(other.0 - height).abs()))
            .map(|line| line.1)
    };
    for (index, (word, frame)) in marks.words.iter_mut().zip(frames).enumerate() {
        let baseline = match frame {
            Some(frame) => nearest(frame.center().y, frame.height() / 2.0)
                .unwrap_or(frame.center().y + 0.3 * word.size),
            None if index >= printed => {
                nearest(word.extent().center().y, 0.8 * word.size).unwrap_or(word.baseline)
            }
            None => continue,
        };
        word.baseline = baseline;
        word.left = frame.map_or(word.left, |frame| word.left.max(frame.x0 + 0.5));
    }
}

/// Two numbers, one on either side of a bar that is no wider than they are, make a fraction.
pub fn join_fractions(marks: &mut Marks) {
    let is_bar = |rule: &&Rect| rule.width() > rule.height() && rule.width() < TALLEST_BOX;
    let mut bars = Vec::new();
    for bar in marks
        .rules
        .iter()
        .map(|rule| &rule.extent)
        .filter(is_bar)
        .take(MOST_RULES * 100 / (marks.words.len() + 1))
    {
        let find = |heights: std::ops::Range<f64>| {
            marks.words.iter().position(|word| {
                let is_centred = (word.extent().center().x - bar.center().x).abs() < 1.0;
                is_centred
                    && heights.contains(&((word.baseline - bar.y0) / word.size))
                    && word.text.parse::<u64>().is_ok()
            })
        };
        let Some((above, below)) = find(-0.7..0.0).zip(find(0.5..1.3)) else {
            continue;
        };
        if [above, below]
            .iter()
            .any(|&at| bar.width() - marks.words[at].extent().width() < 1.0)
        {
            bars.push(*bar);
            let denominator = std::mem::take(&mut marks.words[below].text);
            let word = &mut marks.words[above];
            word.text = format!("{}/{denominator}", word.text);
            (word.left, word.right, word.baseline) = (bar.x0, bar.x1, bar.y0 + 0.3 * word.size);
        }
    }
    marks.rules.retain(|rule| !bars.contains(&rule.extent));
    marks.words.retain(|word| !word.text.is_empty());
}

/// The words in reading order: all of them, or a title and then two columns.
pub fn columns(words: Vec<Word>, width: f64) -> Vec<Vec<Word>> {
    // The gutter is near the middle, below the last word that crosses it.
    let gutter = |shift: i32| {
        let x = width / 2.0 + f64::from(shift);
        let crosses = |word: &&Word| {
            word.left < x + 2.0 && word.right > x - 2.0 && word.text.parse::<u8>().is_err()
        };
        (
            words
                .iter()
                .filter(crosses)
                .map(|word| word.baseline + 1.0)
                .fold(0.0, f64::max),
            x,
        )
    };
    let gutters = [0, -3, 3, -6, 6, -9, 9, -12, 12].map(gutter);
    let (top, middle) = gutters
        .into_iter()
        .min_by(|one, other| one.0.total_cmp(&other.0))
        .unwrap_or_default();
    let is_right = |word: &Word| word.baseline > top && word.left > middle;
    let mut right: Vec<&Word> = words.iter().filter(|word| is_right(word)).collect();
    right.sort_by(|above, below| above.baseline.total_cmp(&below.baseline));
    let lines: Vec<&[&Word]> = right
        .chunk_by(|above, below| below.baseline - above.baseline < 2.0)
        .collect();
    // The totals of a table may stand there too, but they make short lines.
    let has_own_height = |line: &[&Word]| {
        !words
            .iter()
            .any(|left| left.right < middle && (left.baseline - line[0].baseline).abs() < 1.0)
    };
    let is_text = |line: &&&[&Word]| {
        (line.len() > 4 || has_own_height(line))
            && line.iter().any(|word| word.left < middle + 0.06 * width)
    };
    if lines.len() > MOST_RULES / 10
        || 2 * lines.iter().filter(is_text).count() <= lines.len().max(2)
    {
        return vec![words];
    }
    let (right, rest): (Vec<Word>, Vec<Word>) = words.into_iter().partition(is_right);
    vec![rest, right]
}
