//! PDF with a text layer. Lines are rebuilt from where the glyphs stand.

mod annotations;
mod arrange;
mod layout;
mod line;
mod margins;
mod marks;
mod size;

use hayro_interpret::{
    Context, InterpreterCache, InterpreterSettings, RenderContent, TransformExt,
    hayro_syntax::{LoadPdfError, Pdf},
    interpret_page,
    kurbo::Rect,
};

use super::{
    model::{Document, Place},
    unread::Unread,
    watchdog::Deadline,
};
use crate::limits;
use marks::Marks;

const DAMAGED: Unread = Unread::Damaged("PDF");

pub fn read(bytes: Vec<u8>, deadline: Deadline) -> Result<Document, Unread> {
    // The library would mend a file that was cut short, and its last rows would count as blank.
    if !bytes[bytes.len().saturating_sub(4096)..]
        .windows(5)
        .any(|window| window == b"%%EOF")
    {
        return Err(DAMAGED);
    }
    size::check_file(&bytes)?;
    let pdf = Pdf::new(bytes).map_err(|error| match error {
        LoadPdfError::Decryption(_) => Unread::Encrypted,
        LoadPdfError::Invalid => DAMAGED,
    })?;
    if pdf.pages().len() > limits::PDF_PAGES {
        return Err(Unread::TooManyPages(limits::PDF_PAGES));
    }
    size::check_streams(&pdf)?;
    let cache = InterpreterCache::new();
    let mut document = Document::default();
    let (mut pages, mut words) = (Vec::new(), 0);
    for page in pdf.pages().iter() {
        if page.raw().contains_key("Contents") && page.page_stream().is_none() {
            document.saw("a page that could not be read");
        }
        let (width, height) = page.render_dimensions();
        let bounds = Rect::new(0.0, 0.0, width.into(), height.into());
        let transform = page.initial_transform(true).to_kurbo();
        let [mut marks, typed] =
            [RenderContent::PAGE, RenderContent::ANNOTATIONS].map(|render_content| {
                let settings = InterpreterSettings {
                    render_content,
                    ..InterpreterSettings::default()
                };
                let mut marks = Marks::new(bounds, deadline);
                interpret_page(
                    page,
                    &mut Context::new(transform, bounds, &cache, pdf.xref(), settings),
                    &mut marks,
                );
                marks
            });
        words += marks.words.len() + marks.rules.len() + typed.words.len();
        if marks.is_full() || typed.is_full() || words > limits::ITEMS {
            return Err(Unread::TooManyItems);
        }
        marks.find_ink_on_numbers();
        arrange::find_boxes(&mut marks);
        arrange::join_fractions(&mut marks);
        let (printed, unseen) = (marks.words.len(), typed.unseen());
        let notes = annotations::add(page, transform, typed.words, &mut marks);
        arrange::align(&mut marks, printed);
        document.unseen = document.unseen.or(marks.unseen()).or(unseen);
        pages.push((marks.words, marks.rules, bounds, notes));
    }
    margins::set_aside(
        &mut pages
            .iter_mut()
            .map(|(words, _, bounds, _)| (words, bounds.height()))
            .collect::<Vec<_>>(),
    );
    for (page, (words, rules, bounds, notes)) in (1..).zip(pages) {
        let lines = arrange::columns(words, bounds.width())
            .into_iter()
            .flat_map(|words| layout::lines(words, &rules));
        for (line, text) in (1..).zip(lines.chain(notes)) {
            document.push(Place::Page { page, line }, &text)?;
        }
    }
    match (document.lines.is_empty(), document.unseen) {
        (true, Some(_)) => Err(Unread::Scan),
        _ => Ok(document),
    }
}
