//! Typed text: plain, Markdown, LaTeX source, CSV and TSV.

use super::{
    delimited, html, latex,
    model::{Document, Place},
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
        (1..)
            .zip(text.lines())
            .try_for_each(|(number, line)| document.push(place(number), line))
    }
}
