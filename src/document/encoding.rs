//! Bytes to text in any usual encoding, and text to plain characters.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::char::{compose, decompose_compatible};

use crate::limits;

/// The detector needs no more than this to tell code pages apart.
const SAMPLE: usize = 1 << 16;

/// The text with `\n` line ends, or `None` if the bytes are not text.
pub fn decode(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let text = if let Some(text) = utf32(bytes) {
        text.into()
    } else if let Some(marked) = bytes.strip_prefix(b"\xEF\xBB\xBF") {
        mended_utf8(marked).into()
    } else if let Some((encoding, mark)) = Encoding::for_bom(bytes) {
        encoding.decode_without_bom_handling(&bytes[mark..]).0
    } else if let Some(encoding) = unmarked_utf16(bytes) {
        encoding.decode_without_bom_handling_and_without_replacement(bytes)?
    } else if let Ok(text) = str::from_utf8(bytes) {
        text.into()
    } else if is_mostly_utf8(bytes) {
        mended_utf8(bytes).into()
    } else {
        legacy(bytes)
    };
    let text = match text {
        Cow::Borrowed(text) => Cow::Borrowed(text.trim_end_matches(['\0', '\x1a'])),
        Cow::Owned(text) => Cow::Owned(text.trim_end_matches(['\0', '\x1a']).to_owned()),
    };
    let controls = text
        .bytes()
        .take(SAMPLE)
        .filter(|byte| matches!(byte, 1..=8 | 14..=26))
        .count();
    if text.contains('\0') || controls * 20 > text.len().min(SAMPLE) {
        return None;
    }
    let breaks = ['\r', '\x0b', '\x0c', '\u{85}', '\u{2028}', '\u{2029}'];
    let has_breaks = if text.is_ascii() {
        text.bytes()
            .fold(false, |found, byte| found | (11..=13).contains(&byte))
    } else {
        text.contains(breaks)
    };
    Some(if has_breaks {
        text.replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace(breaks, "\n")
            .into()
    } else {
        text
    })
}

/// Text in a code page seldom forms a valid UTF-8 character by chance.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut whole, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        whole += chunk
            .valid()
            .chars()
            .filter(|next| !next.is_ascii())
            .count();
        stray += chunk.invalid().len();
    }
    whole >= stray
}

/// A stray byte most often comes from a line that was pasted in on Windows.
fn mended_utf8(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

fn legacy(bytes: &[u8]) -> Cow<'_, str> {
    let first = Encoding::ascii_valid_up_to(bytes).saturating_sub(16);
    let sample = &bytes[first..bytes.len().min(first + SAMPLE)];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, first + sample.len() == bytes.len());
    detector
        .guess(None, Utf8Detection::Deny)
        .decode_without_bom_handling(bytes)
        .0
}

fn utf32(bytes: &[u8]) -> Option<String> {
    let unit = match bytes.first_chunk()? {
        [0xFF, 0xFE, 0, 0] => u32::from_le_bytes,
        [0, 0, 0xFE, 0xFF] => u32::from_be_bytes,
        _ => return None,
    };
    bytes.as_chunks().0[1..]
        .iter()
        .map(|&quad| char::from_u32(unit(quad)))
        .collect()
}

/// Digits and line ends put a zero in every other byte of UTF-16.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes[..bytes.len().min(4096)].as_chunks::<2>().0;
    if !pairs.as_flattened().contains(&0) {
        return None;
    }
    let zeros = |side: usize| pairs.iter().filter(|pair| pair[side] == 0).count();
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(side, _)| zeros(side) * 8 > pairs.len() && zeros(1 - side) * 3 < zeros(side))
        .map(|(_, encoding)| encoding)
}

/// Folds the many ways to write a digit, a space or a bracket into the ASCII one, and drops
/// what cannot be seen. It stops once the result is longer than any text may be.
pub fn plain(text: &str) -> Cow<'_, str> {
    if text.bytes().fold(true, |all, byte| {
        all & matches!(byte, b' '..=b'~' | b'\t' | b'\n')
    }) {
        return text.into();
    }
    let mut plain = String::with_capacity(text.len());
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next()
        && plain.len() <= limits::TEXT_BYTES
    {
        match character {
            '\x1b' if characters.next_if_eq(&'[').is_some() => {
                _ = characters.find(char::is_ascii_alphabetic);
            }
            ' '..='~' | '\t' | '\n' => plain.push(character),
            other => fold(other, &mut plain),
        }
    }
    plain.into()
}

fn fold(character: char, plain: &mut String) {
    /// The zero of each script whose digits Unicode does not fold: Arabic, Persian, Indic, Thai.
    const ZEROS: [u32; 5] = [0x660, 0x6F0, 0x966, 0x9E6, 0xE50];
    let digit = ZEROS
        .iter()
        .find_map(|zero| char::from_digit(u32::from(character).checked_sub(*zero)?, 10));
    match character {
        _ if digit.is_some() => plain.extend(digit),
        '\u{AD}'
        | '\u{61C}'
        | '\u{200B}'..='\u{200F}'
        | '\u{202A}'..='\u{202E}'
        | '\u{2060}'..='\u{206F}'
        | '\u{FE00}'..='\u{FE0F}'
        | '\u{FEFF}' => {}
        // Raised and lowered digits are marks on a number, not part of it.
        '²' | '³' | '¹' | '\u{2070}'..='\u{209F}' => plain.push('^'),
        '①'..='⒛' => plain.push_str(&format!(
            "({})",
            (u32::from(character) - u32::from('①')) % 20 + 1
        )),
        '¼'..='¾' | '⅐'..='⅞' => {
            let mut fraction = String::new();
            decompose_compatible(character, |part| fold(part, &mut fraction));
            let start = plain
                .trim_end_matches(|last: char| last.is_ascii_digit())
                .len();
            match improper(&plain[start..], &fraction) {
                Some(improper) => plain.replace_range(start.., &improper),
                None => plain.extend([" ", &fraction]),
            }
        }
        '\u{336}' => {
            let struck = plain.pop();
            let open = plain.ends_with("~~");
            plain.truncate(plain.len() - if open { 2 } else { 0 });
            plain.extend(
                (if open { "" } else { "~~" })
                    .chars()
                    .chain(struck)
                    .chain("~~".chars()),
            );
        }
        '、' | '،' => plain.push(','),
        '。' => plain.push_str(". "),
        '⁄' | '∕' => plain.push('/'),
        '−' | '‐'..='―' => plain.push('-'),
        '“' | '”' | '„' => plain.push('"'),
        '‘' | '’' => plain.push('\''),
        '【' | '〔' | '「' | '⟦' | '⟨' | '〈' | '《' => plain.push('['),
        '】' | '〕' | '」' | '⟧' | '⟩' | '〉' | '》' => plain.push(']'),
        '│' | '┃' | '┆' | '┊' | '║' | '∣' => plain.push('|'),
        _ if character.is_control() || character.is_whitespace() => plain.push(' '),
        _ => decompose_compatible(character, |part| {
            match plain
                .chars()
                .next_back()
                .and_then(|last| compose(last, part))
            {
                Some(whole) => {
                    plain.pop();
                    plain.push(whole);
                }
                None => plain.push(part),
            }
        }),
    }
}

/// `1` and `1/2` as `3/2`, since the digits of `1½` must not run together.
fn improper(whole: &str, fraction: &str) -> Option<String> {
    let (above, below) = fraction.split_once('/')?;
    let [whole, above, below] =
        [whole, above, below].map(|digits| digits.parse::<u32>().ok().map(u64::from));
    Some(format!("{}/{}", whole? * below? + above?, below?))
}
