//! Numbers in English words, as dictation writes them.

const SMALL: &str = "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen \
                     fifteen sixteen seventeen eighteen nineteen";
const TENS: &str = "twenty thirty forty fifty sixty seventy eighty ninety";

/// The value and the length of the number below a thousand that `text` starts with.
pub fn scan(text: &str) -> Option<(u128, usize)> {
    let word = |from: usize| {
        let rest = &text[from..];
        let start = from + rest.len() - rest.strip_prefix([' ', '-']).unwrap_or(rest).len();
        let end = text[start..]
            .find(|next: char| !next.is_alphabetic())
            .map_or(text.len(), |end| start + end);
        (&text[start..end], end)
    };
    let among = |words: &str, from: usize| {
        let (word, end) = word(from);
        Some((
            words
                .split_whitespace()
                .position(|known| word.eq_ignore_ascii_case(known))? as u128,
            end,
        ))
    };
    let below_hundred = |from: usize| {
        among(SMALL, from).or_else(|| {
            let (tens, end) = among(TENS, from)?;
            let (units, end) = among(SMALL, end)
                .filter(|&(units, _)| (1..10).contains(&units))
                .unwrap_or((0, end));
            Some((20 + 10 * tens + units, end))
        })
    };
    let (value, end) = below_hundred(0)?;
    let Some((_, end)) = among("hundred", end) else {
        return Some((value, end));
    };
    let (rest, end) =
        below_hundred(among("and", end).map_or(end, |(_, end)| end)).unwrap_or((0, end));
    Some((100 * value + rest, end))
}

#[cfg(test)]
mod tests {
    #[test]
    fn words_make_one_number_only_where_english_does() {
        let values = [
            "Twenty-five,",
            "two and six",
            "one hundred and twelve",
            "tent",
        ]
        .map(super::scan);
        assert_eq!(
            values,
            [Some((25, 11)), Some((2, 3)), Some((112, 22)), None]
        );
    }
}
