//! Slanted and curved strokes: a ring round a word, a drawn tree, or ink over a number.

use hayro_interpret::kurbo::{Line, ParamCurveNearest, Point, Rect};

use super::word::Word;

/// In points. A shorter line is an arrow's head or a tick.
const SHORTEST_EDGE: f64 = 4.0;
/// In points. The ends of edges that meet in one node are no further apart.
const NODE: f64 = 45.0;
/// A tree of three leaves has this many edges. Fewer lines may be a cross.
const FEWEST_EDGES: usize = 4;
/// A page with more is a plot or a map, and is not searched for trees.
const MOST_EDGES: usize = 600;
/// In font sizes: how far from an edge the label of a node may stand.
const LABEL_REACH: f64 = 3.0;

/// Points along one stroke of the pen. There is at least one.
pub struct Stroke(pub Vec<Point>);

impl Stroke {
    pub fn bounds(&self) -> Rect {
        let start = Rect::from_points(self.0[0], self.0[0]);
        self.0
            .iter()
            .fold(start, |bounds, &point| bounds.union_pt(point))
    }

    fn sides(&self) -> impl Iterator<Item = Line> {
        self.0.windows(2).map(|pair| Line::new(pair[0], pair[1]))
    }

    /// It goes once round some number, and through none of the words that it holds.
    pub fn is_ring(&self, words: &[Word]) -> bool {
        let bounds = self.bounds();
        let held: Vec<&Word> = words
            .iter()
            .filter(|word| bounds.contains_rect(word.core()))
            .collect();
        let is_clear = |word: &&Word| !self.0.iter().any(|&point| word.core().contains(point));
        let is_circled = |word: &&Word| {
            let centre = word.core().center();
            let angles = self.sides().map(|side| {
                let (from, to) = (side.p0 - centre, side.p1 - centre);
                from.cross(to).atan2(from.dot(to))
            });
            // A hand leaves a ring a little open.
            angles.sum::<f64>().abs() > 0.85 * std::f64::consts::TAU
        };
        held.iter().filter(|word| word.has_digit()).any(is_circled)
            && held.iter().filter(|word| word.has_digit()).all(is_clear)
    }

    /// The line between its ends, if it is about straight.
    fn edge(&self) -> Option<Line> {
        let chord = Line::new(self.0[0], self.0[self.0.len() - 1]);
        let length: f64 = self.sides().map(|side| side.length()).sum();
        (chord.length() > SHORTEST_EDGE.max(0.9 * length)).then_some(chord)
    }
}

/// Marks the numbers that a stroke other than a ring runs through, whichever was drawn first.
pub fn cover_numbers(strokes: &[Stroke], words: &mut [Word]) {
    // Each costs a look at every word.
    let is_ring = |stroke: &Stroke| strokes.len() <= 10 * MOST_EDGES && stroke.is_ring(words);
    let mut ink: Vec<Point> = strokes
        .iter()
        .filter(|stroke| !is_ring(stroke))
        .flat_map(|stroke| stroke.0.iter().copied())
        .collect();
    ink.sort_by(|above, below| above.y.total_cmp(&below.y));
    for word in words.iter_mut().filter(|word| word.has_digit()) {
        let core = word.core();
        let level = ink[ink.partition_point(|point| point.y < core.y0)..]
            .iter()
            .take_while(|point| point.y < core.y1);
        word.is_covered |= level.take(10_000).any(|&point| core.contains(point));
    }
}

/// Takes out the labels of drawn trees, which belong to no line. Says whether there were any.
/// `words` are in the order of drawing.
pub fn remove_trees(strokes: &[Stroke], words: &mut Vec<Word>) -> bool {
    let edges: Vec<Line> = strokes.iter().filter_map(Stroke::edge).collect();
    let count = words.len();
    if edges.len() <= MOST_EDGES {
        for figure in joined(edges).iter().filter(|figure| is_tree(figure)) {
            let mut labels = labels(figure, words).into_iter();
            words.retain(|_| labels.next() != Some(true));
        }
    }
    words.len() < count
}

/// The edges in groups that hang together.
fn joined(mut edges: Vec<Line>) -> Vec<Vec<Line>> {
    let meet = |one: Line, other: Line| {
        [one.p0, one.p1]
            .iter()
            .any(|end| end.distance(other.p0).min(end.distance(other.p1)) < NODE)
    };
    let mut figures = Vec::new();
    while let Some(first) = edges.pop() {
        let (mut figure, mut reached) = (vec![first], 0);
        while let Some(&edge) = figure.get(reached) {
            figure.extend(edges.extract_if(.., |other| meet(edge, *other)));
            reached += 1;
        }
        figures.push(figure);
    }
    figures
}

/// A tree's edges lean both ways and do not cross. Those that cancel numbers do one or the other.
fn is_tree(figure: &[Line]) -> bool {
    let leans_right = |edge: &&Line| (edge.p1.x > edge.p0.x) == (edge.p1.y > edge.p0.y);
    let is_crossed = |edge: &Line| {
        figure.iter().any(|other| {
            other != edge && other.midpoint().distance(edge.midpoint()) < SHORTEST_EDGE / 2.0
        })
    };
    figure.len() >= FEWEST_EDGES
        && (1..figure.len()).contains(&figure.iter().filter(leans_right).count())
        && !figure.iter().any(is_crossed)
}

/// For each word, whether it is a label of `tree`: all the words drawn in one line with it are
/// near an edge. None is if other numbers stand among the edges, as under lines drawn on a table.
fn labels(tree: &[Line], words: &[Word]) -> Vec<bool> {
    let is_near = |word: &Word| {
        let reach = (LABEL_REACH * word.size).powi(2);
        tree.iter()
            .any(|edge| edge.nearest(word.extent().center(), 0.1).distance_sq < reach)
    };
    let labels: Vec<bool> = words
        .chunk_by(|word, next| {
            (next.baseline - word.baseline).abs() < 0.5 * word.size && next.left > word.left
        })
        .flat_map(|line| std::iter::repeat_n(line.iter().all(is_near), line.len()))
        .collect();
    let bounds = Stroke(tree.iter().flat_map(|edge| [edge.p0, edge.p1]).collect()).bounds();
    let is_stray = |(word, is_label): (&Word, &bool)| {
        !is_label && word.has_digit() && bounds.overlaps(word.core())
    };
    if words.iter().zip(&labels).any(is_stray) {
        Vec::new()
    } else {
        labels
    }
}
