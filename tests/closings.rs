//! Model-written, model-labelled remarks below a table, from `fixtures/closings.jsonl`.

mod support;

use rstest::rstest;
use serde::Deserialize;
use support::{WEIGHTS, check, right, slip, text_of};

#[derive(Deserialize)]
struct Closing {
    /// A name such as `<cost>` stands for a value of the student's own table.
    text: String,
    /// Whether it agrees with the table. If not, it gives another value as the cost.
    agrees: bool,
    /// Whether it is known to disagree unnoticed.
    #[serde(default)]
    missed: bool,
}

/// `text` for a table of eight weights whose steps made these `sums`.
fn filled(text: &str, sums: [u32; 7]) -> String {
    let (cost, root) = (sums.iter().sum::<u32>(), sums[6]);
    let share = |part: u32, whole: u32| f64::from(part) / f64::from(whole);
    let numbers = [
        ("<cost>", cost),
        ("<root>", root),
        ("<before>", cost - root),
        ("<plus>", cost + root),
        ("<other>", cost + 10),
        ("<a>", root - sums[5]),
        ("<b>", sums[5]),
        ("<n>", 8),
        ("<steps>", 7),
        ("<bits>", 3),
        ("<fixed>", 3 * root),
        ("<ascii>", 8 * root),
        ("<saved>", 3 * root - cost),
    ];
    let saving = 100.0 * share(3 * root - cost, 3 * root);
    let others = [
        ("<avg>", format!("{:.2}", share(cost, root))),
        ("<percent>", format!("{saving:.1}")),
        ("<sums>", sums.map(|sum| sum.to_string()).join(" + ")),
        ("<weights>", WEIGHTS.replace(' ', ", ")),
        ("<sorted>", "2, 2, 2, 3, 5, 7, 20, 24".to_owned()),
    ];
    let numbers = numbers.map(|(name, value)| (name, value.to_string()));
    let values = numbers.into_iter().chain(others);
    values.fold(text.to_owned(), |text, (name, value)| {
        text.replace(name, &value)
    })
}

#[rstest]
#[case::right(right(), [4, 5, 9, 12, 21, 41, 65], 14.0)]
#[case::wrong_sum(slip(), [4, 5, 9, 13, 22, 42, 66], 13.0)]
fn a_remark_that_gives_another_cost_goes_to_a_person_and_few_others_do(
    #[case] table: String,
    #[case] sums: [u32; 7],
    #[case] earned: f64,
) {
    let (mut agreeing, mut referred) = (0, 0);
    for line in text_of("closings.jsonl").lines() {
        let closing: Closing = serde_json::from_str(line).unwrap();
        let remark = filled(&closing.text, sums);
        let score = check(WEIGHTS, format!("{table}\n{remark}")).score();
        assert!(score.is_none_or(|score| score == earned), "{remark}");
        if closing.agrees {
            agreeing += 1;
            referred += usize::from(score.is_none());
        } else {
            assert_eq!(score.is_some(), closing.missed, "{remark}");
        }
    }
    assert!(100 * referred < 8 * agreeing, "{referred} of {agreeing}");
}
