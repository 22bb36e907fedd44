//! What was added to a page: form fields, typed text, strokes, covers and notes.

use encoding_rs::{Encoding, WINDOWS_1252};
use hayro_interpret::{
    RectExt, TransformExt,
    hayro_syntax::{
        object::{self, Array, Dict, Name},
        page::Page,
    },
    kurbo::{Affine, Point, Rect},
};

use super::{
    marks::Marks,
    strokes::Stroke,
    word::{Strike, Word},
};

const HIDDEN: u32 = 2;
/// In points: the size assumed for text that has no stored appearance.
const SIZE: f64 = 11.0;
/// In points. Ink this near a number may correct it.
const BESIDE: f64 = 12.0;

/// Adds the annotations to `marks`. `added` holds their stored appearances. Returns
/// the lines of sticky notes, which have no place on the page.
pub fn add(page: &Page<'_>, transform: Affine, added: Marks, marks: &mut Marks) -> Vec<String> {
    let mut drawn = added.words;
    let (mut notes, mut strikes, mut covers) = (Vec::new(), Vec::new(), Vec::new());
    for annotation in page
        .raw()
        .get::<Array<'_>>("Annots")
        .iter()
        .flat_map(Array::iter::<Dict<'_>>)
    {
        let Some((kind, frame)) = annotation
            .get::<Name<'_>>("Subtype")
            .zip(annotation.get::<object::Rect>("Rect"))
        else {
            continue;
        };
        let (frame, contents) = (
            transform.transform_rect_bbox(frame.to_kurbo()),
            text(&annotation, "Contents"),
        );
        let stroke = |numbers: &[f64]| {
            let points = numbers
                .as_chunks()
                .0
                .iter()
                .map(|&[x, y]| transform * Point::new(x, y));
            Some(Stroke(points.collect())).filter(|stroke| !stroke.0.is_empty())
        };
        let is_hollow = || {
            numbers(annotation.get("IC")).is_empty() && !added.backdrop.is_filled_at(frame.center())
        };
        match kind.as_str() {
            _ if annotation.get::<u32>("F").unwrap_or(0) & HIDDEN != 0 => continue,
            "Link" | "Popup" => continue,
            // A field's value counts, whatever its stored appearance shows.
            "Widget" => {
                field_value(&annotation)
                    .into_iter()
                    .for_each(|value| place(&value, frame, &mut drawn));
                marks
                    .boxes
                    .extend((frame.height() < 3.0 * SIZE).then_some(frame));
                continue;
            }
            "FreeText" => {
                contents
                    .filter(|typed| !is_shown(typed, frame, &drawn))
                    .into_iter()
                    .for_each(|typed| place(&typed, frame, &mut drawn));
                continue;
            }
            "StrikeOut" => {
                let corners = numbers(annotation.get("QuadPoints"));
                strikes.extend(
                    corners
                        .chunks(8)
                        .filter_map(stroke)
                        .map(|quad| quad.bounds()),
                );
                strikes.extend(corners.is_empty().then_some(frame));
            }
            "Circle" | "Square" if is_hollow() => {}
            "Highlight" | "Underline" | "Squiggly" | "Text" => {}
            "Ink" if annotation.contains_key("InkList") => {
                let lists = annotation.get::<Array<'_>>("InkList");
                let strokes = lists
                    .iter()
                    .flat_map(Array::iter)
                    .filter_map(|list| stroke(&numbers(Some(list))));
                let writing = strokes.filter(|stroke| !stroke.is_ring(&marks.words));
                covers.extend(writing.map(|stroke| stroke.bounds().inflate(BESIDE, 2.0)));
            }
            _ => covers.push(frame),
        }
        marks.has_annotations = true;
        notes.extend(
            contents
                .iter()
                .flat_map(|note| note.lines())
                .map(str::to_owned),
        );
    }
    // Text typed over a printed number may be meant to replace it.
    let typed: Vec<Rect> = drawn.iter().take(10_000).map(Word::core).collect();
    for word in marks.words.iter_mut().filter(|word| word.has_digit()) {
        word.is_covered |= typed.iter().any(|typed| typed.overlaps(word.core()));
    }
    marks.words.extend(drawn);
    for word in &mut marks.words {
        let middle = word.core().center().y;
        for strike in strikes
            .iter()
            .filter(|strike| (strike.y0..strike.y1).contains(&middle))
        {
            word.cross_out(*strike, Strike::Declared);
        }
        word.is_covered |= covers.iter().any(|cover| cover.overlaps(word.core()));
    }
    notes
}

fn numbers(list: Option<Array<'_>>) -> Vec<f64> {
    list.iter().flat_map(Array::iter).collect()
}

fn field_value(widget: &Dict<'_>) -> Option<String> {
    let value = text(widget, "V").or_else(|| text(&widget.get::<Dict<'_>>("Parent")?, "V"));
    value.filter(|value| !value.trim().is_empty())
}

/// The text that a picture of the page may lack, each with its frame: a field's value, and typed
/// text that has no stored appearance.
pub fn undrawn_text(page: &Page<'_>) -> Vec<(Rect, String)> {
    let transform = page.initial_transform(true).to_kurbo();
    let undrawn = |annotation: Dict<'_>| {
        let typed = match annotation.get::<Name<'_>>("Subtype")?.as_str() {
            _ if annotation.get::<u32>("F").unwrap_or(0) & HIDDEN != 0 => None,
            "Widget" => field_value(&annotation),
            "FreeText" if !annotation.contains_key("AP") => text(&annotation, "Contents"),
            _ => None,
        };
        Some((
            transform.transform_rect_bbox(annotation.get::<object::Rect>("Rect")?.to_kurbo()),
            typed?,
        ))
    };
    let all = page.raw().get::<Array<'_>>("Annots");
    all.iter()
        .flat_map(Array::iter::<Dict<'_>>)
        .filter_map(undrawn)
        .collect()
}

fn is_shown(typed: &str, frame: Rect, drawn: &[Word]) -> bool {
    let shown = drawn
        .iter()
        .filter(|word| frame.overlaps(word.core()))
        .flat_map(|word| word.text.chars());
    let mut shown = shown.filter(char::is_ascii_digit);
    typed
        .chars()
        .filter(char::is_ascii_digit)
        .all(|digit| shown.any(|other| other == digit))
}

fn place(typed: &str, frame: Rect, drawn: &mut Vec<Word>) {
    drawn.retain(|word| !frame.contains(Point::new(word.left + 1.0, word.core().center().y)));
    let spacing = frame.height() / typed.lines().count() as f64;
    for (index, line) in typed.lines().enumerate() {
        let baseline = frame.y0 + (index as f64 + 0.5) * spacing + 0.3 * SIZE;
        drawn.push(Word::new(
            line.to_owned(),
            frame.x0 + 2.0..frame.x1 - 2.0,
            baseline,
            SIZE,
        ));
    }
}

fn text(dictionary: &Dict<'_>, key: &str) -> Option<String> {
    let string = dictionary.get::<object::String<'_>>(key)?;
    let bytes = string.as_bytes();
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((WINDOWS_1252, 0));
    Some(
        encoding
            .decode_without_bom_handling(&bytes[mark..])
            .0
            .replace("\r\n", "\n")
            .replace('\r', "\n"),
    )
}
