//! Answers typed into form fields, text boxes and notes.

use encoding_rs::{Encoding, WINDOWS_1252};
use hayro_interpret::{
    RectExt,
    hayro_syntax::{
        object::{self, Array, Dict, Name},
        page::Page,
    },
    kurbo::{Affine, Point, Rect},
};

use super::marks::Word;
use crate::document::Document;

const HIDDEN: u32 = 2;
/// In points: the size assumed for text that has no stored appearance.
const SIZE: f64 = 11.0;

/// `drawn` holds the words of the stored appearances. Where a field's value is not among them,
/// the value replaces them. Returns the lines of sticky notes, which have no place on the page.
pub fn complete(
    page: &Page<'_>,
    transform: Affine,
    drawn: &mut Vec<Word>,
    document: &mut Document,
) -> Vec<String> {
    let mut notes = Vec::new();
    for annotation in page.raw().get::<Array<'_>>("Annots").iter().flat_map(Array::iter::<Dict<'_>>) {
        let Some(kind) = annotation.get::<Name<'_>>("Subtype") else { continue };
        let value = || text(&annotation, "V").or_else(|| text(&annotation.get::<Dict<'_>>("Parent")?, "V"));
        let typed = match kind.as_str() {
            _ if annotation.get::<u32>("F").unwrap_or(0) & HIDDEN != 0 => None,
            "Widget" => value(),
            "FreeText" => text(&annotation, "Contents"),
            "Link" | "Popup" => None,
            _ => {
                document.saw("ink or other annotations");
                notes.extend(
                    text(&annotation, "Contents").iter().flat_map(|note| note.lines()).map(str::to_owned),
                );
                None
            }
        };
        if let Some((typed, frame)) = typed.zip(annotation.get::<object::Rect>("Rect")) {
            place(&typed, transform.transform_rect_bbox(frame.to_kurbo()), drawn);
        }
    }
    notes
}

fn place(typed: &str, frame: Rect, drawn: &mut Vec<Word>) {
    let is_inside =
        |word: &Word| frame.contains(Point::new(word.left + 1.0, word.baseline - 0.3 * word.size));
    let shown = drawn.iter().filter(|word| is_inside(word)).flat_map(|word| word.text.chars());
    let mut shown = shown.filter(char::is_ascii_digit);
    if typed.chars().filter(char::is_ascii_digit).all(|digit| shown.any(|other| other == digit)) {
        return;
    }
    drawn.retain(|word| !is_inside(word));
    let spacing = frame.height() / typed.lines().count() as f64;
    for (index, line) in typed.lines().enumerate() {
        let baseline = frame.y0 + (index as f64 + 0.5) * spacing + 0.3 * SIZE;
        drawn.push(Word {
            text: line.to_owned(),
            left: frame.x0 + 2.0,
            right: frame.x1,
            baseline,
            size: SIZE,
        });
    }
}

fn text(dictionary: &Dict<'_>, key: &str) -> Option<String> {
    let string = dictionary.get::<object::String<'_>>(key)?;
    let bytes = string.as_bytes();
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((WINDOWS_1252, 0));
    Some(encoding.decode_without_bom_handling(&bytes[mark..]).0.replace("\r\n", "\n").replace('\r', "\n"))
}
