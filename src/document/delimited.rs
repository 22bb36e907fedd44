//! CSV with commas or semicolons.

use super::{
    model::{Document, Place, WALL},
    unread::Unread,
};
use crate::{limits, weights::is_grouped};

const SAMPLE_LINES: usize = 200;

/// The separator, if most lines have the same number of them. Typed lists shrink, so they do not.
pub fn delimiter(text: &str) -> Option<u8> {
    let declared = text
        .trim_start_matches('"')
        .strip_prefix("sep=")
        .and_then(|rest| rest.bytes().next());
    declared.filter(u8::is_ascii_punctuation).or_else(|| {
        [b';', b','].into_iter().find(|&delimiter| {
            text.as_bytes().contains(&delimiter)
                && is_regular(text, delimiter)
                && !only_groups_digits(text, delimiter)
                && text.matches('"').count().is_multiple_of(2)
        })
    })
}

fn is_regular(text: &str, delimiter: u8) -> bool {
    let mut counts = Vec::new();
    for line in text.lines().take(SAMPLE_LINES) {
        let (mut count, mut quoted, mut depth) = (0, false, 0);
        for (at, byte) in line.bytes().enumerate() {
            match byte {
                b'"' => quoted = !quoted,
                _ if quoted => {}
                b'\t' | b'|' => return false,
                // A bracket alone in its cell is a symbol.
                b'[' | b'(' | b'{' if line.as_bytes().get(at + 1) != Some(&delimiter) => depth += 1,
                b']' | b')' | b'}' => depth -= 1,
                _ if byte == delimiter && depth > 0 => return false,
                _ => count += usize::from(byte == delimiter && !starts_with_word(&line[at + 1..])),
            }
        }
        counts.extend((count > 0).then_some(count));
    }
    counts.sort_unstable();
    let longest_run = counts
        .chunk_by(PartialEq::eq)
        .map(<[usize]>::len)
        .max()
        .unwrap_or(0);
    longest_run >= 3 && longest_run * 4 >= counts.len() * 3
}

/// Whether the separator stands only inside numbers, as in `5,000 + 9,000 = 14,000`.
fn only_groups_digits(text: &str, delimiter: u8) -> bool {
    let words = text.split(|next: char| !next.is_ascii_digit() && next != char::from(delimiter));
    let mut parted = words.filter(|word| word.as_bytes().contains(&delimiter));
    parted.all(is_grouped)
}

/// A comma before a space and a word is a sentence's.
fn starts_with_word(text: &str) -> bool {
    text.strip_prefix(' ')
        .is_some_and(|rest| rest.starts_with(char::is_alphabetic))
}

pub fn add(
    text: &str,
    delimiter: u8,
    document: &mut Document,
    place: &dyn Fn(usize) -> Place,
) -> Result<(), Unread> {
    // A whole row is in memory before the document can count its cells.
    if text.bytes().filter(|&byte| byte == delimiter).count() > limits::ITEMS {
        return Err(Unread::TooManyItems);
    }
    // The separator stays before each wall, so that the line can be quoted as it was typed.
    let wall = format!("{}{WALL}", char::from(delimiter));
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    for record in reader.records() {
        let record = record.map_err(|_| Unread::Damaged("CSV file"))?;
        // A record's position is where the reader started on it, before any empty lines.
        let (line, offset) = record.position().map_or((1, 0), |position| {
            (position.line() as usize, position.byte() as usize)
        });
        let skipped = text.as_bytes()[offset..]
            .iter()
            .take_while(|&&byte| byte == b'\n')
            .count();
        if skipped > 0 {
            document.push(place(line), "")?;
        }
        let cells: Vec<String> = record
            .iter()
            .map(|cell| cell.replace(['\n', WALL], " "))
            .collect();
        document.push(place(line + skipped), &cells.join(&wall))?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::document::text;

    #[test]
    fn a_file_gives_the_same_lines_with_quotes_and_without() {
        let lines = |csv: &str| -> Vec<_> {
            let lines = text::read(csv).unwrap().lines.into_iter();
            lines.map(|line| (line.place.number(), line.text)).collect()
        };
        let bare = lines("\nlist;total\n1 2 4;0\n\n\n3 4;3\n;\n7;10\n\n");
        assert_eq!(
            bare,
            lines("\n\"list\";total\n1 2 4;0\n\n\n3 4;3\n;\n7;10\n\n")
        );
        assert_eq!(bare[3], (6, "3 4;\t3".to_owned()));
    }
}
