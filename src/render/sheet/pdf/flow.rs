//! Text and tables that run on from page to page, as feedback does.

use super::canvas::{self, Grid, Leaf};
use crate::{
    paper::layout::PAGE,
    render::{
        handout,
        page::{Block, Page, Table},
    },
};

/// In points.
const MARGIN: f32 = 48.0;
const WIDTH: f32 = PAGE.width - 2.0 * MARGIN;
const SIZE: f32 = 11.0;
const HEADING_SIZE: f32 = 15.0;

struct Flow {
    full: Vec<Leaf>,
    leaf: Leaf,
    /// Of the line being written.
    baseline: f32,
}

impl Flow {
    fn down(&mut self, points: f32) {
        if self.baseline + points > PAGE.height - MARGIN {
            self.full
                .push(std::mem::replace(&mut self.leaf, Leaf::new()));
            self.baseline = MARGIN;
        }
        self.baseline += points;
    }

    fn paragraph(&mut self, text: &str, size: f32) {
        self.down(0.7 * size);
        for line in canvas::wrapped(text, size, WIDTH) {
            self.down(1.35 * size);
            self.leaf.print(MARGIN, self.baseline, size, &line);
        }
    }

    fn table(&mut self, table: &Table) {
        let grid = Grid::new(table, SIZE, WIDTH);
        self.down(0.7 * SIZE);
        for line in 0..grid.lines.len() {
            self.down(1.45 * SIZE);
            grid.print_line(line, &mut self.leaf, MARGIN, self.baseline);
        }
    }
}

pub fn write_page(page: &Page) -> Vec<u8> {
    let mut flow = Flow {
        full: Vec::new(),
        leaf: Leaf::new(),
        baseline: MARGIN,
    };
    for block in &page.blocks {
        match block {
            Block::Heading(title) => flow.paragraph(title, HEADING_SIZE),
            Block::Paragraph(text) => flow.paragraph(&text.unstyled(), SIZE),
            Block::Items(lines) | Block::Drawing(lines) => {
                lines.iter().for_each(|line| flow.paragraph(line, SIZE))
            }
            Block::Table(table) => flow.table(table),
            Block::Steps(lines) => flow.table(&handout::as_table(lines)),
        }
    }
    flow.full.push(flow.leaf);
    canvas::finish(flow.full)
}
