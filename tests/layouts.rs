//! Every layout must get the mark that the same work gets in the handout's layout, or else none.

mod support;

use std::collections::BTreeMap;

use rayon::prelude::*;
use rstest::rstest;
use support::{
    check,
    gallery::{self, Answer, Notation},
};

/// Fails on any wrong score. Gives each answer with the reason why it was referred, if it was.
fn graded(answers: Vec<Answer>) -> Vec<(Answer, Option<String>)> {
    let grade = |answer: Answer| {
        let report = check(&answer.problem, &answer.text);
        let score = report.score();
        assert!(
            score.is_none_or(|score| score == answer.score),
            "{score:?}, not {}, in \"{}\":\n{}",
            answer.score,
            answer.layout,
            answer.text
        );
        (answer, report.reason().map(str::to_owned))
    };
    answers.into_par_iter().map(grade).collect()
}

/// Fails unless at least `percent` of the everyday answers were read in each group.
fn assert_read(answers: Vec<Answer>, percent: usize, group: fn(&Answer) -> &str) {
    let graded = graded(answers);
    let mut groups: BTreeMap<&str, (usize, Vec<&String>)> = BTreeMap::new();
    for (answer, reason) in graded.iter().filter(|(answer, _)| answer.is_everyday) {
        let (all, reasons) = groups.entry(group(answer)).or_default();
        *all += 1;
        reasons.extend(reason);
    }
    assert!(!groups.is_empty());
    groups.retain(|_, (all, reasons)| 100 * (*all - reasons.len()) < percent * *all);
    assert!(groups.is_empty(), "{groups:#?}");
}

#[test]
fn no_slip_gets_a_wrong_mark_and_whole_tables_are_read() {
    assert_read(gallery::with_every_slip(), 95, |answer| &answer.layout);
}

#[test]
fn each_everyday_layout_is_read_on_small_problems() {
    assert_read(gallery::on_small_problems(100), 97, |answer| &answer.layout);
}

#[rstest]
#[case::decimals(|hundredths| (hundredths as f64 / 100.0).to_string())]
#[case::percentages(|hundredths| format!("{hundredths}%"))]
#[case::fractions(|hundredths| format!("{hundredths}/100"))]
fn probabilities_get_the_marks_of_whole_weights(#[case] notation: Notation) {
    assert_read(gallery::on_probabilities(notation), 95, |_| "all");
}

#[test]
fn ordinary_text_around_a_table_is_no_obstacle() {
    assert_read(gallery::amid_other_text(), 97, |_| "all");
}

#[test]
fn no_mix_of_common_parts_gives_a_wrong_mark() {
    assert_read(gallery::of_mixed_parts(2_000), 90, |_| "all");
}

#[test]
fn a_spoilt_table_gets_the_same_score_or_a_person() {
    let graded = graded(gallery::spoilt());
    assert!(graded.iter().any(|(_, reason)| reason.is_none()));
}
