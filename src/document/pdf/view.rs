//! One page, turned so that some of its text is level, as words and ruled lines.

use hayro_interpret::{
    Context, InterpreterCache, InterpreterSettings, RenderContent, TransformExt,
    hayro_syntax::page::Page,
    interpret_page,
    kurbo::{Affine, Rect, Size},
};

use super::{annotations, arrange, marks::Marks, rules, strokes, word::Word};
use crate::{
    document::{unread::Unread, watchdog::Deadline},
    limits,
};

pub struct View {
    pub size: Size,
    pub words: Vec<Word>,
    pub invisible: Vec<Word>,
    pub rules: Vec<Rect>,
    /// The lines of sticky notes.
    pub notes: Vec<String>,
    pub unseen: Option<&'static str>,
}

/// What the page itself draws, what its annotations draw, and how both were turned.
struct Layers {
    printed: Marks,
    added: Marks,
    transform: Affine,
}

/// The page in each direction that is worth reading.
pub fn all<'a>(
    page: &Page<'a>,
    cache: &InterpreterCache<'a>,
    deadline: Deadline,
) -> Result<Vec<View>, Unread> {
    let as_shown = draw(page, 0.0, cache, deadline)?;
    let angles = as_shown.printed.directions.to_read();
    let (mut as_shown, mut views) = (Some(as_shown), Vec::new());
    for angle in angles {
        let layers = match as_shown.take_if(|_| angle == 0.0) {
            Some(layers) => layers,
            None => draw(page, angle, cache, deadline)?,
        };
        views.push(read(page, layers, views.is_empty()));
    }
    Ok(views)
}

fn draw<'a>(
    page: &Page<'a>,
    angle: f64,
    cache: &InterpreterCache<'a>,
    deadline: Deadline,
) -> Result<Layers, Unread> {
    let (width, height) = page.render_dimensions();
    let turn = Affine::rotate(-angle);
    let turned = turn.transform_rect_bbox(Rect::new(0.0, 0.0, width.into(), height.into()));
    let bounds = turned.size().to_rect();
    let transform =
        turn.then_translate(-turned.origin().to_vec2()) * page.initial_transform(true).to_kurbo();
    let [printed, added] =
        [RenderContent::PAGE, RenderContent::ANNOTATIONS].map(|render_content| {
            let settings = InterpreterSettings {
                render_content,
                ..InterpreterSettings::default()
            };
            let mut marks = Marks::new(bounds, deadline);
            interpret_page(
                page,
                &mut Context::new(transform, bounds, cache, page.xref(), settings),
                &mut marks,
            );
            marks
        });
    if printed.count() + added.count() > limits::ITEMS {
        return Err(Unread::TooManyItems);
    }
    Ok(Layers {
        printed,
        added,
        transform,
    })
}

/// Fields and notes are read once, with the page's main text.
fn read(
    page: &Page<'_>,
    Layers {
        printed: mut marks,
        mut added,
        transform,
    }: Layers,
    is_main: bool,
) -> View {
    marks.has_tree = strokes::remove_trees(&marks.strokes, &mut marks.words);
    strokes::cover_numbers(&marks.strokes, &mut marks.words);
    rules::remove_ruling(&mut marks.rules, &marks.words);
    arrange::find_boxes(&mut marks);
    rules::strike(&marks.rules, &mut marks.words, marks.bounds.size());
    arrange::join_fractions(&mut marks);
    marks.invisible.append(&mut added.invisible);
    let (printed, unseen) = (marks.words.len(), added.unseen());
    let mut notes = annotations::add(page, transform, added, &mut marks);
    if !is_main {
        marks.words.truncate(printed);
        notes.clear();
    }
    arrange::align(&mut marks, printed);
    View {
        unseen: marks.unseen().or(unseen),
        size: marks.bounds.size(),
        words: marks.words,
        invisible: marks.invisible,
        rules: marks.rules.iter().map(|rule| rule.extent).collect(),
        notes,
    }
}
