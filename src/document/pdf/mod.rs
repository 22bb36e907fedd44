//! PDF with a text layer. Lines are rebuilt from where the glyphs stand.

mod annotations;
mod arrange;
mod backdrop;
mod layout;
mod line;
mod margins;
mod marks;
mod rules;
mod size;
mod strokes;
mod turns;
mod view;
mod word;

use hayro_interpret::{
    InterpreterCache,
    hayro_syntax::{LoadPdfError, Pdf},
};

use super::{
    model::{Document, Place},
    unread::Unread,
    watchdog::Deadline,
};
use crate::limits;
pub use annotations::undrawn_text;
use view::View;

const DAMAGED: Unread = Unread::Damaged("PDF");

pub fn read(bytes: Vec<u8>, deadline: Deadline) -> Result<Document, Unread> {
    // The library would mend a file that was cut short, and its last rows would count as blank.
    if !super::has_pdf_end(&bytes) {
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
    let (mut pages, mut count) = (Vec::new(), 0);
    for page in pdf.pages().iter() {
        if page.raw().contains_key("Contents") && page.page_stream().is_none() {
            document.saw("a page that could not be read");
        }
        let views = view::all(page, &cache, deadline)?;
        count += views
            .iter()
            .map(|view| view.words.len() + view.invisible.len() + view.rules.len())
            .sum::<usize>();
        if count > limits::ITEMS {
            return Err(Unread::TooManyItems);
        }
        document.unseen = document.unseen.or(views[0].unseen);
        pages.push(views);
    }
    let main_views = pages.iter_mut().map(|views| &mut views[0]);
    margins::set_aside(
        &mut main_views
            .map(|view| (&mut view.words, view.size.height))
            .collect::<Vec<_>>(),
    );
    for (page, views) in (1..).zip(pages) {
        add_page(page, views, &mut document)?;
    }
    match (document.lines.is_empty(), document.unseen) {
        (true, Some(_)) => Err(Unread::Scan),
        _ => Ok(document),
    }
}

fn add_page(page: usize, views: Vec<View>, document: &mut Document) -> Result<(), Unread> {
    let mut line = 0;
    for view in views {
        let columns = arrange::columns(view.words, view.size.width);
        let seen: Vec<(f64, String)> = columns
            .into_iter()
            .flat_map(|words| layout::lines(words, &view.rules))
            .collect();
        // Invisible text takes the place of the first line that is not above it.
        let mut invisible = layout::lines(view.invisible, &[]).into_iter().peekable();
        let notes = view.notes.into_iter().map(|note| (0.0, note));
        for (baseline, text) in seen.into_iter().chain(notes) {
            line += 1;
            document.push(Place::Page { page, line }, &text)?;
            while let Some((_, text)) =
                invisible.next_if(|(height, _)| *height < baseline + line::NEAR)
            {
                document.push_aside(Place::Page { page, line }, &text)?;
            }
        }
        invisible.try_for_each(|(_, text)| {
            document.push_aside(
                Place::Page {
                    page,
                    line: line.max(1),
                },
                &text,
            )
        })?;
    }
    Ok(())
}
