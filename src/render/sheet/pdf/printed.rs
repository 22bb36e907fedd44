//! A worksheet for a pen or a keyboard, drawn where `paper::layout` puts its parts.

use super::canvas::{self, Field, Grid, Leaf};
use crate::{
    check::Question,
    paper::{
        Code, Corner, Stamp,
        layout::{self, BODY, Frame, Layout, PAGE, Placed, QuestionLayout, RowLayout},
    },
    render::{
        handout::{LIST_LABEL, TOTAL_LABEL},
        page::Block,
        sheet::field_label,
        view::worksheet::{self, Sheet},
    },
};

/// In points.
const TITLE_SIZE: f32 = 15.0;
const SIZE: f32 = 11.0;
const SMALL: f32 = 9.0;
const LINE: f32 = 13.0;
/// A code must have this much white around it.
const QUIET: f32 = 14.0;

pub struct Printed<'a> {
    pub sheet: Sheet<'a>,
    pub stamp: Stamp,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Use {
    /// Each box is also a field to type in.
    Form,
    Paper,
}

/// Each sheet starts on a new page.
pub fn write_sheets(sheets: &[Printed<'_>], purpose: Use) -> Vec<u8> {
    let mut leaves: Vec<Leaf> = sheets.iter().flat_map(leaves).collect();
    if purpose == Use::Paper {
        leaves.iter_mut().for_each(|leaf| leaf.fields.clear());
    }
    canvas::finish(leaves)
}

fn leaves(printed: &Printed<'_>) -> Vec<Leaf> {
    let sheet = &printed.sheet;
    let layout = Layout::of(sheet.questions.iter().map(|it| &it.problem));
    let mut leaves: Vec<Leaf> = (0..layout.pages)
        .map(|page| framed(printed, page, layout.pages))
        .collect();
    if !sheet.is_key {
        paragraph(&mut leaves[0], BODY.top, sheet.how);
    }
    for (index, places) in layout.questions.iter().enumerate() {
        introduce(sheet, index, places, &mut leaves);
        let question = &sheet.questions[index];
        let solution = question.problem.solve();
        for (step, (row, places)) in solution.rows().iter().zip(&places.rows).enumerate() {
            label(places, &mut leaves);
            let values = row.list().chain([row.total()]);
            for (at, (value, &place)) in values
                .zip(places.weights.iter().chain([&places.total]))
                .enumerate()
            {
                let weight = (at < places.weights.len()).then_some(at + 1);
                match is_given(sheet, question, step) {
                    true => centred(place, &value.to_string(), &mut leaves),
                    false => add_box(place, (index + 1, step, weight), &mut leaves),
                }
            }
        }
    }
    leaves
}

fn is_given(sheet: &Sheet<'_>, question: &Question, step: usize) -> bool {
    sheet.is_key || step == 0 || step > question.marked_steps()
}

/// A page with what every page has: the title, whose it is, its number and its codes.
fn framed(Printed { sheet, stamp }: &Printed<'_>, page: usize, pages: usize) -> Leaf {
    let mut leaf = Leaf::new();
    let (first, second) = (Corner::TopLeft.frame(), Corner::TopRight.frame());
    let left = first.right() + QUIET;
    let room = second.left - QUIET - left;
    let title = sheet.heading();
    leaf.print(
        left,
        first.top + TITLE_SIZE,
        canvas::fitting(&title, TITLE_SIZE, room),
        &title,
    );
    let whose = match sheet.student {
        Some(student) => format!("For {student}"),
        None if sheet.is_key => String::new(),
        None => {
            let start = left + canvas::width("Name and id:", SIZE);
            leaf.fill(&[Frame::new(start, first.bottom(), left + room - start, 0.6)]);
            "Name and id:".to_owned()
        }
    };
    leaf.print(
        left,
        first.bottom() - 2.0,
        canvas::fitting(&whose, SIZE + 2.0, room),
        &whose,
    );
    let number = format!("page {} of {pages}", page + 1);
    let middle = (PAGE.width - canvas::width(&number, SMALL)) / 2.0;
    leaf.print(middle, Corner::BottomLeft.frame().bottom(), SMALL, &number);
    // A key that strays into the stack must not pass for the student's work.
    for corner in Corner::ALL.into_iter().filter(|_| !sheet.is_key) {
        leaf.fill(
            &Code {
                stamp: *stamp,
                page,
            }
            .dark_parts(corner),
        );
    }
    leaf
}

fn paragraph(leaf: &mut Leaf, top: f32, text: &str) {
    for (line, text) in (1..).zip(canvas::wrapped(text, SIZE - 1.0, BODY.width)) {
        leaf.print(BODY.left, top + LINE * line as f32, SIZE - 1.0, &text);
    }
}

/// A question's heading, its instructions and its symbols.
fn introduce(sheet: &Sheet<'_>, index: usize, places: &QuestionLayout, leaves: &mut [Leaf]) {
    let (Placed { page, frame }, problem) = (places.heading, &sheet.questions[index].problem);
    let baseline = frame.bottom() - 2.6 * LINE;
    if let Some(heading) = sheet.question_heading(index) {
        leaves[page].print(BODY.left, baseline, SIZE + 2.0, &heading);
    }
    paragraph(
        &mut leaves[page],
        baseline + 2.0,
        &worksheet::instructions(problem),
    );
    let tables = worksheet::symbol_tables(problem, layout::SYMBOLS_ACROSS);
    for (block, Placed { page, frame }) in tables.iter().zip(&places.symbol_tables) {
        let Block::Table(table) = block else { continue };
        let grid = Grid::new(table, SIZE, BODY.width);
        for line in 0..grid.lines.len() {
            grid.print_line(
                line,
                &mut leaves[*page],
                BODY.left,
                frame.top + LINE * (line + 1) as f32,
            );
        }
    }
}

fn baseline(frame: Frame) -> f32 {
    frame.top + frame.height / 2.0 + 0.3 * SIZE
}

/// The handout's words and brackets around a row's boxes, which let a typed sheet be read back.
fn label(RowLayout { weights, total }: &RowLayout, leaves: &mut [Leaf]) {
    let (first, last) = (weights[0], weights[weights.len() - 1]);
    let parts = [
        (first, BODY.left, SMALL, LIST_LABEL),
        (first, first.frame.left - 5.0, SIZE, "["),
        (last, last.frame.right() + 2.0, SIZE, "]"),
        (
            *total,
            total.frame.left - layout::TOTAL_LABEL_WIDTH + 7.0,
            SMALL,
            TOTAL_LABEL,
        ),
    ];
    for (Placed { page, frame }, left, size, text) in parts {
        leaves[page].print(left, baseline(frame), size, text);
    }
}

fn centred(Placed { page, frame }: Placed, text: &str, leaves: &mut [Leaf]) {
    let size = canvas::fitting(text, SIZE + 1.0, frame.width);
    let left = frame.left + (frame.width - canvas::width(text, size)) / 2.0;
    leaves[page].print(left, baseline(frame), size, text);
}

/// A cell is a question, a step and a weight, which is `None` for the total.
fn add_box(
    Placed { page, frame }: Placed,
    cell: (usize, usize, Option<usize>),
    leaves: &mut [Leaf],
) {
    let (question, step, weight) = cell;
    let part = weight.map_or("total".to_owned(), |weight| format!("weight{weight}"));
    leaves[page].outline(frame);
    leaves[page].fields.push(Field {
        name: format!("q{question}_step{step}_{part}"),
        label: field_label(step, weight),
        frame,
    });
}
