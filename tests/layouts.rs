//! Every layout, from fixtures/layouts.txt or put together from parts, must give the handout's own
//! mark or none at all.

mod support;

use proptest::{prelude::*, sample::select, strategy::ValueTree, test_runner::TestRunner};
use support::{
    check, seeded,
    student::{self, Row, SLIPS, Slip},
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

#[derive(Debug)]
struct Layout {
    name: String,
    /// By their tags: `head`, `first`, `row`, `foot`, `columns`.
    parts: Vec<(String, String)>,
}

fn layouts() -> Vec<Layout> {
    let text = text_of("layouts.txt");
    let layout = |block: &str| {
        let (name, rest) = block.split_once('\n').unwrap();
        let parts = rest.lines().filter_map(|line| line.split_once(": "));
        Layout {
            name: name.to_owned(),
            parts: parts
                .map(|(tag, text)| (tag.to_owned(), text.replace('⏎', "\n").replace('⇥', "\t")))
                .collect(),
        }
    };
    text.split("\n== ").skip(1).map(layout).collect()
}

fn placeholder(spec: &str, row: &Row, rows: &[Row]) -> String {
    let parts: Vec<&str> = spec.split('¦').collect();
    let (between, entry) = (
        parts.get(1).copied().unwrap_or(" "),
        parts.get(3).copied().unwrap_or("#"),
    );
    let new = parts.get(2).copied().unwrap_or(entry);
    let cells = |list: &[(String, u64)], new_at: Option<usize>| -> Vec<String> {
        let cell = |(at, (name, weight)): (usize, &(String, u64))| {
            if Some(at) == new_at { new } else { entry }
                .replace('#', &weight.to_string())
                .replace('@', name)
        };
        list.iter().enumerate().map(cell).collect()
    };
    let padding = || vec![String::new(); rows[0].list.len().saturating_sub(row.list.len())];
    let total = |row: &Row| row.total.map(|total| total.to_string()).unwrap_or_default();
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
        "total" => total(row),
        "old" => row.total_before.to_string(),
        "step" => row.step.to_string(),
        "number" => (row.step + 1).to_string(),
        "count" => row.list.len().to_string(),
        "a" => row.pair[0].to_string(),
        "b" => row.pair[1].to_string(),
        "sum" => row.sum.to_string(),
        other => panic!("unknown placeholder {other}"),
    }
}

fn fill(template: &str, row: &Row, rows: &[Row]) -> String {
    let mut pieces = template.split('«');
    let start = pieces.next().unwrap().to_owned();
    pieces.fold(start, |text, piece| {
        let (spec, rest) = piece.split_once('»').unwrap();
        text + &placeholder(spec, row, rows) + rest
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
            .map(|text| fill(text, row, rows) + "\n")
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

#[test]
fn no_layout_gives_a_wrong_mark_and_plain_answers_are_read() {
    let mut faults = Vec::new();
    let (mut all, mut referred) = (0, 0);
    for layout in layouts() {
        let mut own = Vec::new();
        // Where each line starts with the list before, a line left out takes no list away.
        let shows_first_row = layout.parts.iter().all(|part| part.1 != "-");
        for (index, weights) in PROBLEMS.into_iter().enumerate() {
            let problem = student::spaced(weights.iter().copied());
            for slip in SLIPS.into_iter().filter(|&slip| {
                shows_first_row || !matches!(slip, Slip::MiscopiesStart | Slip::Skips)
            }) {
                let rows = student::work(weights, slip, 1 + index % (weights.len() - 2));
                let (text, expected) = (
                    write(&layout, &rows),
                    check(&problem, as_handout(&layout, &rows)),
                );
                assert!(
                    expected.score().is_some(),
                    "{slip:?}: {:?}",
                    expected.reason()
                );
                let report = check(&problem, &text);
                let must_be_read = matches!(
                    slip,
                    Slip::None | Slip::Pair | Slip::Sum | Slip::Copy | Slip::Total
                );
                all += 1;
                referred += usize::from(report.score().is_none());
                if report.score() != expected.score() && (report.score().is_some() || must_be_read)
                {
                    own.push((
                        report.score().is_none(),
                        format!(
                            "{slip:?} gives {:?}, not {:?}: {:?} {:?}\n{text}",
                            report.score(),
                            expected.score(),
                            report.reason(),
                            support::slips(&report)
                        ),
                    ));
                }
            }
        }
        let wrong = own.iter().filter(|fault| !fault.0).count();
        faults.extend(
            own.iter()
                .min_by_key(|fault| (fault.0, fault.1.len()))
                .map(|fault| {
                    format!(
                        "== {} ({wrong} wrong, {} unread): {}",
                        layout.name,
                        own.len() - wrong,
                        fault.1
                    )
                }),
        );
    }
    println!(
        "{} layouts, {all} answers, {referred} left to a person",
        layouts().len()
    );
    assert!(
        faults.is_empty(),
        "{} layouts fail\n{}",
        faults.len(),
        faults.join("\n")
    );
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
            }
        })
}

proptest! {
    #![proptest_config(seeded(2_000))]

    #[test]
    fn no_mix_of_common_parts_gives_a_wrong_mark(layout in composed(), weights in select(&PROBLEMS[..]), slip in select(&[Slip::None, Slip::Pair, Slip::Sum, Slip::Copy, Slip::Total][..]), at in 0..8usize) {
        let (problem, rows) = (student::spaced(weights.iter().copied()), student::work(weights, slip, 1 + at % (weights.len() - 2)));
        let text = write(&layout, &rows);
        let score = check(&problem, &text).score();
        prop_assert!(score.is_none() || score == check(&problem, student::handout(&rows)).score(), "{:?} gives {:?}\n{}", slip, score, text);
    }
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

/// Each layout's answers: its problem, its text and its score.
fn answers(each: usize) -> impl Iterator<Item = (String, String, Option<f64>)> {
    let mut runner = TestRunner::new(seeded(1));
    let work = (
        select(&PROBLEMS[..]),
        select(
            &[
                Slip::None,
                Slip::None,
                Slip::Pair,
                Slip::Sum,
                Slip::Copy,
                Slip::Total,
            ][..],
        ),
        0..8usize,
    );
    layouts().into_iter().flat_map(move |layout| {
        let mut answer = |_| {
            let (weights, slip, at) = work.new_tree(&mut runner).unwrap().current();
            let (problem, rows) = (
                student::spaced(weights.iter().copied()),
                student::work(weights, slip, 1 + at % (weights.len() - 2)),
            );
            let score = check(&problem, student::handout(&rows)).score();
            (problem, write(&layout, &rows), score)
        };
        (0..each).map(&mut answer).collect::<Vec<_>>()
    })
}

#[test]
fn a_spoilt_table_gets_the_same_score_or_a_person() {
    let mut faults = Vec::new();
    for (index, (problem, text, score)) in answers(6 * SPOILERS.len()).enumerate() {
        let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
        let at = (index / SPOILERS.len() * 5 + 1) % lines.len();
        SPOILERS[index % SPOILERS.len()](&mut lines, at, &problem);
        let report = check(&problem, lines.join("\n"));
        if report.score().is_some() && report.score() != score {
            faults.push(format!(
                "{:?}, not {score:?} {:?}\n{}",
                report.score(),
                support::slips(&report),
                lines.join("\n")
            ));
        }
    }
    faults.sort_by_key(String::len);
    assert!(
        faults.is_empty(),
        "{} faults\n{}",
        faults.len(),
        faults.join("\n\n")
    );
}

#[test]
fn ordinary_text_around_a_table_is_no_obstacle() {
    let (mut all, mut unread) = (0, Vec::new());
    for (index, (problem, text, score)) in answers(ABOVE.len() * BELOW.len()).enumerate() {
        let text = format!(
            "{}\n\n{text}\n{}",
            ABOVE[index % ABOVE.len()],
            BELOW[index / ABOVE.len() % BELOW.len()]
        );
        let report = check(&problem, &text);
        assert!(
            report.score().is_none() || report.score() == score,
            "{:?}, not {score:?}\n{text}",
            report.score()
        );
        all += 1;
        unread.extend(report.reason().map(str::to_owned));
    }
    println!("{} of {all} left to a person", unread.len());
    assert!(unread.len() * 100 <= all * 3, "{}", unread.join("\n"));
}
