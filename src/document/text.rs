//! Typed text: plain, Markdown, LaTeX source, CSV and TSV.

use super::{
    delimited, html, latex,
    model::{Document, Place, STRUCK},
    unread::Unread,
};

pub fn read(text: &str) -> Result<Document, Unread> {
    let mut document = Document::default();
    add(text, &mut document, &Place::Line)?;
    Ok(document)
}

/// Adds `text` to `document`. `place` turns a line number into a place.
pub fn add(
    text: &str,
    document: &mut Document,
    place: &dyn Fn(usize) -> Place,
) -> Result<(), Unread> {
    if text.contains("![") || text.contains("<img") {
        document.saw("a picture");
    }
    let stripped = html::has_markup(text).then(|| html::strip_markup(text));
    let text = stripped.as_deref().unwrap_or(text);
    if latex::is_used(text) {
        latex::add(text, document, place)
    } else if let Some(delimiter) = delimited::delimiter(text) {
        delimited::add(text, delimiter, document, place)
    } else {
        add_lines(text, document, place)
    }
}

/// Markdown lets a strike-out run over several lines. Tildes may also be an ornament, so such lines
/// are only set aside.
fn add_lines(
    text: &str,
    document: &mut Document,
    place: &dyn Fn(usize) -> Place,
) -> Result<(), Unread> {
    let (mut lines, mut struck_until) = ((1..).zip(text.lines()), 0);
    while let Some((number, line)) = lines.next() {
        if line
            .trim()
            .strip_prefix(STRUCK)
            .is_some_and(is_work_without_tildes)
        {
            struck_until = strike_end(lines.clone()).unwrap_or(struck_until);
        }
        match number <= struck_until {
            true => document.push_aside(place(number), &line.replace(STRUCK, ""))?,
            false => document.push(place(number), line)?,
        }
    }
    Ok(())
}

/// The number of the line that closes an open strike-out, if its paragraph has one.
fn strike_end<'a>(lines: impl Iterator<Item = (usize, &'a str)>) -> Option<usize> {
    let mut paragraph = lines.take_while(|(_, line)| !line.trim().is_empty());
    let (number, line) = paragraph.find(|(_, line)| line.contains(STRUCK))?;
    let closes = line
        .trim()
        .strip_suffix(STRUCK)
        .is_some_and(is_work_without_tildes);
    closes.then_some(number)
}

fn is_work_without_tildes(rest: &str) -> bool {
    !rest.contains('~') && rest.contains(|it: char| it.is_ascii_digit())
}
