//! Whole batches of model-written, model-labelled answers, from `fixtures/batches`.

mod support;

use std::fs;

use serde::Deserialize;
use support::{check, fixture};

#[derive(Deserialize)]
struct Answer {
    name: String,
    /// `everyday` or `unusual` for ordinary work, and `aimed` for an answer written to be misread.
    tier: String,
    weights: String,
    text: String,
    score: f64,
    /// Whether it is known to get a wrong score.
    #[serde(default)]
    misread: bool,
}

/// Each answer, with the score that it gets unless it goes to a person.
fn graded() -> Vec<(Answer, Option<f64>)> {
    let mut graded = Vec::new();
    for file in fs::read_dir(fixture("batches")).unwrap() {
        for line in fs::read_to_string(file.unwrap().path()).unwrap().lines() {
            let answer: Answer = serde_json::from_str(line).unwrap();
            let score = check(&answer.weights, &answer.text).score();
            graded.push((answer, score));
        }
    }
    graded
}

#[test]
fn the_wrong_scores_are_exactly_the_known_ones() {
    for (answer, score) in graded() {
        let is_wrong = score.is_some_and(|score| score != answer.score);
        assert_eq!(is_wrong, answer.misread, "{}: {score:?}", answer.name);
        assert!(!is_wrong || answer.tier == "aimed", "{}", answer.name);
    }
}

#[test]
fn most_ordinary_answers_need_no_person() {
    let graded = graded();
    for (tier, percent) in [("everyday", 97), ("unusual", 80)] {
        let all = graded.iter().filter(|(answer, _)| answer.tier == tier);
        let read = all.clone().filter(|(_, score)| score.is_some()).count();
        assert!(
            read > 0 && 100 * read >= percent * all.count(),
            "{tier}: {read}"
        );
    }
}
