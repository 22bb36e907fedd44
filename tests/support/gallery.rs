//! Answers in many layouts: those of fixtures/layouts.txt, and others put together from parts.

use proptest::{prelude::*, sample::select, strategy::ValueTree, test_runner::TestRunner};

use super::{
    check, seeded,
    student::{self, Row, SLIPS, Slip, Typo},
    text_of,
};

const PROBLEMS: [&[u64]; 8] = [
    &[2, 5, 20, 7, 3, 2, 24, 2],
    &[45, 13, 12, 16, 9, 5],
    &[1, 1, 2, 3, 5, 8, 4],
    &[4, 4, 4, 4, 7],
    &[310, 120, 75, 980, 120, 46],
    &[3, 1, 9, 6],
    &[6, 7, 3, 3],
    &[17, 2, 29, 11, 11, 6, 23, 1, 14, 8],
];

#[derive(Clone, Debug)]
pub struct Layout {
    pub name: String,
    /// By their tags: `head`, `first`, `row`, `foot`, `columns`, `rare`.
    parts: Vec<(String, String)>,
    notation: Notation,
}

/// How a weight, a sum or a total is written.
pub type Notation = fn(u64) -> String;

const WHOLE: Notation = |value| value.to_string();

pub fn layouts() -> Vec<Layout> {
    let text = text_of("layouts.txt");
    let layout = |block: &str| {
        let (name, rest) = block.split_once('\n').unwrap();
        let parts = rest.lines().filter_map(|line| line.split_once(": "));
        Layout {
            name: name.to_owned(),
            parts: parts
                .map(|(tag, text)| (tag.to_owned(), text.replace('⏎', "\n").replace('⇥', "\t")))
                .collect(),
            notation: WHOLE,
        }
    };
    text.split("\n== ").skip(1).map(layout).collect()
}

fn placeholder(spec: &str, row: &Row, rows: &[Row], shown: Notation) -> String {
    let parts: Vec<&str> = spec.split('¦').collect();
    let (between, entry) = (
        parts.get(1).copied().unwrap_or(" "),
        parts.get(3).copied().unwrap_or("#"),
    );
    let new = parts.get(2).copied().unwrap_or(entry);
    let cells = |list: &[(String, u64)], new_at: Option<usize>| -> Vec<String> {
        let cell = |(at, (name, weight)): (usize, &(String, u64))| {
            if Some(at) == new_at { new } else { entry }
                .replace('#', &shown(*weight))
                .replace('@', name)
        };
        list.iter().enumerate().map(cell).collect()
    };
    let padding = || vec![String::new(); rows[0].list.len().saturating_sub(row.list.len())];
    let total = |row: &Row| row.total.map(shown).unwrap_or_default();
    let mut sorted = row.list.clone();
    sorted.sort_by_key(|entry| entry.1);
    match parts[0] {
        "list" => cells(&row.list, row.new_at).join(between),
        "before" => cells(&row.before, None).join(between),
        "sorted" => cells(&sorted, None).join(between),
        "padded" => [cells(&row.list, row.new_at), padding()]
            .concat()
            .join(between),
        "indented" => [padding(), cells(&row.list, row.new_at)]
            .concat()
            .join(between),
        "weights" => cells(&rows[0].list, None).join(between),
        "totals" => rows.iter().map(total).collect::<Vec<_>>().join(between),
        "sums" => {
            let sums = rows[1..].iter().map(|row| shown(row.sum));
            sums.collect::<Vec<_>>().join(between)
        }
        "total" => total(row),
        "old" => shown(row.total_before),
        "step" => row.step.to_string(),
        "number" => (row.step + 1).to_string(),
        "count" => row.list.len().to_string(),
        "symbols" => rows[0].list.len().to_string(),
        "a" => shown(row.pair[0]),
        "b" => shown(row.pair[1]),
        "sum" => shown(row.sum),
        other => panic!("unknown placeholder {other}"),
    }
}

fn fill(template: &str, row: &Row, rows: &[Row], notation: Notation) -> String {
    let mut pieces = template.split('«');
    let start = pieces.next().unwrap().to_owned();
    pieces.fold(start, |text, piece| {
        let (spec, rest) = piece.split_once('»').unwrap();
        text + &placeholder(spec, row, rows, notation) + rest
    })
}

fn turned(text: &str, between: &str) -> String {
    let lines: Vec<Vec<&str>> = text.lines().map(|line| line.split(';').collect()).collect();
    (0..lines[0].len())
        .map(|at| {
            lines
                .iter()
                .map(|cells| cells[at])
                .collect::<Vec<_>>()
                .join(between)
                + "\n"
        })
        .collect()
}

fn write(layout: &Layout, rows: &[Row]) -> String {
    let part = |tag: &str| {
        layout
            .parts
            .iter()
            .find(|part| part.0 == tag)
            .map(|part| part.1.as_str())
    };
    let line = |template: Option<&str>, row: &Row| {
        template
            .filter(|text| *text != "-")
            .map(|text| fill(text, row, rows, layout.notation) + "\n")
            .unwrap_or_default()
    };
    let body: String = rows
        .iter()
        .map(|row| line(part("first").filter(|_| row.step == 0).or(part("row")), row))
        .collect();
    let text = line(part("head"), &rows[0]) + &body + &line(part("foot"), &rows[rows.len() - 1]);
    part("columns").map_or(text.clone(), |between| {
        turned(&text, between.trim_matches('"'))
    })
}

/// The same work in the handout's layout. Where the layout shows each merge, so does this.
fn as_handout(layout: &Layout, rows: &[Row]) -> String {
    let shows = |part: &str| {
        layout
            .parts
            .iter()
            .any(|(tag, text)| tag == "row" && text.contains(part))
    };
    let mut rows = rows.to_vec();
    if let Some(first) = rows
        .get_mut(1)
        .filter(|row| row.step == 1 && shows("«sum»"))
    {
        first.total.get_or_insert(first.sum);
    }
    student::handout(&rows)
}

/// The parts of a row. `{}` stands for the list.
const STEPS: [&str; 9] = [
    "",
    "",
    "«step»",
    "«step».",
    "(«step»)",
    "Step «step»:",
    "#«step»",
    "«number»:",
    "Row «number»",
];
const LISTS: [&str; 9] = [
    "{}",
    "{}",
    "[{}]",
    "[{}]",
    "({})",
    "list: {}",
    "heap [{}]",
    "Q = {{}}",
    "now {}",
];
const MERGES: [&str; 14] = [
    "",
    "",
    "",
    "«a»+«b»=«sum»",
    "(«a»+«b»)",
    "«a»+«b»",
    "merge «a»,«b»",
    "(«a»,«b»)",
    "«a» & «b» -> «sum»",
    "+«sum»",
    "sum «sum»",
    "«sum»",
    "added «sum»",
    "[«a»+«b»=«sum»]",
];
const TOTALS: [&str; 11] = [
    "«total»",
    "total «total»",
    "T=«total»",
    "«total» bits",
    "(«total»)",
    "= «total»",
    "«old»+«sum»=«total»",
    "+«sum» = «total»",
    "«total» total",
    "Running total: «total»",
    "[«total»]",
];
const JOINTS: [&str; 9] = [" ", "   ", " | ", "\t", " -> ", ", ", "; ", " - ", "\n"];

fn composed() -> impl Strategy<Value = Layout> {
    let list = (
        select(&LISTS[..]),
        select(&["«list»", "«list¦, »", "«sorted¦,»", "«list¦; »"][..]),
    )
        .prop_map(|(around, list)| around.replace("{}", list));
    let order = select(&[[0, 1, 2], [1, 0, 2], [1, 2, 0], [2, 1, 0], [0, 2, 1]][..]);
    (
        select(&STEPS[..]),
        select(&MERGES[..]),
        list,
        select(&TOTALS[..]),
        select(&JOINTS[..]),
        order,
    )
        .prop_map(|(step, merge, list, total, joint, order)| {
            let row = |parts: [&str; 3]| {
                let parts: Vec<&str> = order
                    .iter()
                    .map(|&at| parts[at])
                    .filter(|part| !part.is_empty())
                    .collect();
                format!("{step} {}", parts.join(joint)).trim().to_owned()
            };
            let first = row(["", &list, if total.contains("«sum»") { "" } else { total }]);
            let parts = vec![
                ("first".to_owned(), first),
                ("row".to_owned(), row([merge, &list, total])),
            ];
            Layout {
                name: "composed".to_owned(),
                parts,
                notation: WHOLE,
            }
        })
}

/// Ways to spoil the table's line at `at`. None of them changes what the student answered.
const SPOILERS: [fn(&mut Vec<String>, usize, &str); 8] = [
    |lines, at, _| lines[at] += " [^1]",
    |lines, at, _| lines[at] = after_first_number(&lines[at], "[^1]"),
    |lines, at, _| lines[at] = after_first_number(&lines[at], "×2"),
    |lines, at, _| lines.insert(at, "(I checked this 3 times, see slide 41)".to_owned()),
    |lines, at, _| lines.insert(at, "\nPage 1 of 2\n\nCS 134, homework 7\n".to_owned()),
    |lines, at, problem| lines.insert(at, format!("\nQuestion 1, continued (weights {problem})\n")),
    |lines, _, problem| {
        let weights: Vec<u64> = problem
            .split(' ')
            .map(|weight| weight.parse().unwrap())
            .collect();
        let earlier = student::handout(&student::work(&weights, Slip::Pair, 2));
        lines.push("\nOn 12 October, s01 wrote:".to_owned());
        lines.extend(earlier.lines().map(|line| format!("> {line}")));
    },
    |lines, _, problem| {
        lines.push(format!("\noccurrences = [{problem}]   Running total = 0"));
        lines.extend(
            problem
                .split(' ')
                .skip(1)
                .map(|_| "occurrences = [ ]   Running total =".to_owned()),
        );
    },
];

const ABOVE: [&str; 6] = [
    "Name: s01\nCS 134, section 2\nDue 12/04/2026",
    "Homework 7\nQuestion 1 (10 points)",
    "Hi, here is my answer. It is 2 days late, sorry.",
    "# Problem set 3\n\nAt each step I merge the 2 smallest weights.",
    "Student id 20261107, tutorial group B4",
    "I used the method from lecture 14, slides 20 to 26.",
];
const BELOW: [&str; 6] = [
    "This took me about 20 minutes.",
    "[1] Huffman, A method for the construction of minimum-redundancy codes, 1952",
    "Sent from my phone",
    "A fixed-length code would need 3 bits a symbol.",
    "Question 2\nEach merge adds 1 bit to every symbol in 2 subtrees.",
    "Thanks,\ns01\n\nPage 1 of 1",
];

fn after_first_number(line: &str, mark: &str) -> String {
    let is_digit = |next: char| next.is_ascii_digit();
    let start = line.find(is_digit).unwrap_or(line.len());
    let end = line[start..]
        .find(|next| !is_digit(next))
        .map_or(line.len(), |length| start + length);
    format!("{}{mark}{}", &line[..end], &line[end..])
}

/// The slips that leave a table whole.
const PLAIN_SLIPS: [Slip; 5] = [Slip::None, Slip::Pair, Slip::Sum, Slip::Copy, Slip::Total];

/// One student's text, and the score that the same work earns in the handout's layout.
#[derive(Clone, Debug)]
pub struct Answer {
    pub layout: String,
    pub problem: String,
    pub text: String,
    pub score: f64,
    /// Whether it is a whole table in an everyday layout, which should not need a person.
    pub is_everyday: bool,
}

impl Layout {
    fn has(&self, tag: &str, part: &str) -> bool {
        self.parts
            .iter()
            .any(|it| it.0 == tag && it.1.contains(part))
    }

    /// Whether the layout has a place where this slip would be seen.
    fn can_show(&self, slip: Slip) -> bool {
        let has_lists = ["list", "sorted", "padded", "indented", "before"]
            .iter()
            .any(|list| self.has("row", &format!("«{list}")));
        let has_totals = self.has("row", "«total»") || self.has("foot", "«totals");
        let has_first_row = self.parts.iter().all(|part| part.1 != "-");
        let first = self.parts.iter().find(|part| part.0 == "first");
        let shows_first_total = first.is_none_or(|part| part.1.contains("«total»"));
        match slip {
            Slip::None | Slip::Pair | Slip::Sum => true,
            Slip::Total => has_totals,
            Slip::Copy => has_lists,
            Slip::StartsAtTheRoot | Slip::Typo(Typo::FirstTotal) => {
                has_lists && has_totals && shows_first_total
            }
            Slip::LastList | Slip::CostAsLastList if self.has("row", "«before") => false,
            // A written merge implies the list.
            Slip::LeavesOutLastList if self.has("row", "«a»") || self.has("row", "«before") => {
                false
            }
            Slip::Typo(_) if self.has("row", "«before") => false,
            Slip::Typo(typo) if typo.is_in_first_row() && !has_first_row => false,
            Slip::MiscopiesStart | Slip::DropsFromStart | Slip::AddsToStart | Slip::Skips => {
                has_lists && has_totals && has_first_row
            }
            _ => has_lists && has_totals,
        }
    }

    /// `None` if the same work goes to a person even in the handout's layout.
    fn answer(&self, weights: &[u64], slip: Slip, at: usize) -> Option<Answer> {
        let slip = if self.can_show(slip) {
            slip
        } else {
            Slip::None
        };
        let rows = student::work(weights, slip, 1 + at % (weights.len() - 2));
        let problem = student::spaced(weights.iter().copied());
        let expected = check(&problem, as_handout(self, &rows)).score();
        assert!(expected.is_some() || slip.changes_a_length(), "{rows:?}");
        Some(Answer {
            layout: self.name.clone(),
            text: write(self, &rows),
            score: expected?,
            problem: Vec::from_iter(weights.iter().copied().map(self.notation)).join(" "),
            is_everyday: PLAIN_SLIPS.contains(&slip) && !self.has("rare", ""),
        })
    }
}

fn draws<T: std::fmt::Debug>(strategy: impl Strategy<Value = T>) -> impl FnMut() -> T {
    let mut runner = TestRunner::new(seeded(1));
    move || strategy.new_tree(&mut runner).unwrap().current()
}

/// `count` answers in each layout, with weights from `problems` and a plain slip or none.
fn drawn(count: usize, problems: impl Strategy<Value = Vec<u64>>) -> Vec<Answer> {
    let mut draw = draws((problems, select(&PLAIN_SLIPS[..]), 0..8usize));
    let mut answers = Vec::new();
    for layout in layouts() {
        answers.extend(
            (0..count)
                .map(|_| draw())
                .filter_map(|(weights, slip, at)| layout.answer(&weights, slip, at)),
        );
    }
    answers
}

fn usual_problems() -> impl Strategy<Value = Vec<u64>> {
    select(&PROBLEMS[..]).prop_map(<[u64]>::to_vec)
}

/// Every layout, on every usual problem, with every slip that it can show.
pub fn with_every_slip() -> Vec<Answer> {
    every_slip_on(&PROBLEMS, WHOLE)
}

/// The same on probabilities, which `notation` is given in hundredths. Their sum, 1, is also a count.
pub fn on_probabilities(notation: Notation) -> Vec<Answer> {
    every_slip_on(&[&[24, 23, 9, 44], &[7, 33, 32, 9, 19]], notation)
}

fn every_slip_on(problems: &[&[u64]], notation: Notation) -> Vec<Answer> {
    let mut answers = Vec::new();
    for layout in layouts() {
        let layout = Layout { notation, ..layout };
        for (at, weights) in problems.iter().enumerate() {
            let slips = SLIPS.into_iter().filter(|&slip| layout.can_show(slip));
            answers.extend(slips.filter_map(|slip| layout.answer(weights, slip, at)));
        }
    }
    answers
}

/// Problems of 4 to 6 small weights, where sums, totals and step numbers often coincide.
pub fn on_small_problems(count: usize) -> Vec<Answer> {
    drawn(count, prop::collection::vec(1..=9u64, 4..=6))
}

/// Layouts that are a random mix of common parts.
pub fn of_mixed_parts(count: usize) -> Vec<Answer> {
    let mut draw = draws((
        composed(),
        usual_problems(),
        select(&PLAIN_SLIPS[..]),
        0..8usize,
    ));
    (0..count)
        .map(|_| draw())
        .filter_map(|(layout, weights, slip, at)| layout.answer(&weights, slip, at))
        .collect()
}

/// Tables with a footnote, a page break or the like in them.
pub fn spoilt() -> Vec<Answer> {
    let spoil = |(index, answer): (usize, Answer)| {
        let mut lines: Vec<String> = answer.text.lines().map(str::to_owned).collect();
        let at = (index / SPOILERS.len() * 5 + 1) % lines.len();
        SPOILERS[index % SPOILERS.len()](&mut lines, at, &answer.problem);
        Answer {
            text: lines.join("\n"),
            is_everyday: false,
            ..answer
        }
    };
    drawn(6 * SPOILERS.len(), usual_problems())
        .into_iter()
        .enumerate()
        .map(spoil)
        .collect()
}

/// Tables between a heading and a closing remark.
pub fn amid_other_text() -> Vec<Answer> {
    let surround = |(index, answer): (usize, Answer)| {
        let (above, below) = (
            ABOVE[index % ABOVE.len()],
            BELOW[index / ABOVE.len() % BELOW.len()],
        );
        Answer {
            text: format!("{above}\n\n{}\n{below}", answer.text),
            ..answer
        }
    };
    drawn(ABOVE.len() * BELOW.len(), usual_problems())
        .into_iter()
        .enumerate()
        .map(surround)
        .collect()
}
