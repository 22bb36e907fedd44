//! Trees as SVG: leaves in boxes, sums in circles, a digit on each edge.

use super::{safe::markup, view::tree::Panel};
use crate::code::{Tree, digit, shown};

/// In pixels. The font is monospaced, so that a label's width is known.
const CHARACTER: f64 = 8.5;
const MARGIN: f64 = 16.0;
const GAP: f64 = 10.0;
const LEAF_HEIGHT: f64 = 40.0;

struct Canvas<'a> {
    tree: &'a Tree,
    /// Edges lie beneath the nodes.
    edges: String,
    nodes: String,
    radius: f64,
    next_left: f64,
    right: f64,
    bottom: f64,
}

fn label(x: f64, y: f64, text: &str, extra: &str) -> String {
    format!(
        "<text x=\"{x:.1}\" y=\"{:.1}\"{extra}>{}</text>\n",
        y + 5.0,
        markup(text)
    )
}

impl Canvas<'_> {
    /// Draws the subtree with its root's centre at height `y`, and returns that centre's x.
    fn draw(&mut self, at: usize, y: f64) -> f64 {
        let node = &self.tree.nodes[at];
        let weight = node.weight.to_string();
        let x = if let Some(symbol) = self.tree.symbols.get(at).map(|symbol| shown(symbol)) {
            let characters = symbol
                .chars()
                .map(|next| if next > '\u{2E80}' { 2 } else { 1 })
                .sum::<usize>()
                .max(weight.len());
            let width = (characters as f64 * CHARACTER + 14.0).max(2.0 * self.radius);
            let x = self.next_left + width / 2.0;
            self.nodes += &format!(
                "<rect x=\"{:.1}\" y=\"{:.1}\" width=\"{width:.1}\" height=\"{LEAF_HEIGHT}\" fill=\"#e7f0fa\" stroke=\"#222\"/>\n",
                self.next_left,
                y - LEAF_HEIGHT / 2.0
            );
            self.nodes += &(label(x, y - 9.0, &symbol, " font-weight=\"bold\"")
                + &label(x, y + 9.0, &weight, ""));
            self.next_left += width + GAP;
            x
        } else {
            let below = y + 2.0 * self.radius.max(LEAF_HEIGHT / 2.0) + 36.0;
            let children: Vec<f64> = node
                .children
                .iter()
                .map(|&child| self.draw(child, below))
                .collect();
            let x = f64::midpoint(children[0], children[children.len() - 1]);
            for (branch, &child) in children.iter().enumerate() {
                let (middle, level) = (f64::midpoint(x, child), f64::midpoint(y, below));
                self.edges += &format!(
                    "<line x1=\"{x:.1}\" y1=\"{y:.1}\" x2=\"{child:.1}\" y2=\"{below:.1}\" stroke=\"#555\"/>\n"
                );
                self.nodes += &format!(
                    "<rect x=\"{:.1}\" y=\"{:.1}\" width=\"12\" height=\"16\" fill=\"white\"/>\n",
                    middle - 6.0,
                    level - 8.0
                );
                self.nodes += &label(
                    middle,
                    level,
                    &digit(branch).to_string(),
                    " fill=\"#a0410d\"",
                );
            }
            self.nodes += &format!(
                "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{:.1}\" fill=\"white\" stroke=\"#222\"/>\n{}",
                self.radius,
                label(x, y, &weight, "")
            );
            x
        };
        self.right = self.right.max(self.next_left - GAP);
        self.bottom = self.bottom.max(y + LEAF_HEIGHT / 2.0);
        x
    }
}

/// The panels stand one below another.
pub fn write(tree: &Tree, panels: &[Panel]) -> String {
    let longest = tree.nodes[tree.symbols.len()..]
        .iter()
        .map(|node| node.weight.to_string().len())
        .max()
        .unwrap_or(0);
    let radius = (longest as f64 * CHARACTER / 2.0 + 6.0).max(17.0);
    let mut canvas = Canvas {
        tree,
        edges: String::new(),
        nodes: String::new(),
        radius,
        next_left: 0.0,
        right: 0.0,
        bottom: 0.0,
    };
    for Panel { caption, roots } in panels {
        let mut top = canvas.bottom + MARGIN;
        if let Some(caption) = caption {
            canvas.nodes += &label(MARGIN, top + 8.0, caption, " text-anchor=\"start\"");
            canvas.right = canvas.right.max(MARGIN + caption.len() as f64 * CHARACTER);
            top += 28.0;
        }
        canvas.next_left = MARGIN;
        for &root in roots {
            canvas.draw(root, top + radius.max(LEAF_HEIGHT / 2.0));
        }
    }
    let (width, height) = (
        (canvas.right + MARGIN).ceil(),
        (canvas.bottom + MARGIN).ceil(),
    );
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" font-family=\"monospace\" font-size=\"14\" text-anchor=\"middle\">\n\
         <title>Huffman tree</title>\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{}{}</svg>\n",
        canvas.edges, canvas.nodes
    )
}
