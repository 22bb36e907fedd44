//! Seeded properties of the calculator, the checker and the code.

mod support;

use std::{
    cmp::Reverse,
    collections::{BTreeSet, BinaryHeap},
};

use huffcost::{MistakeKind, Problem, Status};
use proptest::{collection::vec, prelude::*, sample::select};
use support::{
    Desk, check, fixture, piped, run, seeded, slips,
    student::{self, Slip, spaced},
};

/// Weight × depth, from a tree that is built the slow and obvious way.
fn weighted_depth(weights: &[u64], arity: usize) -> u128 {
    let mut trees: Vec<Vec<(u128, u128)>> = weights
        .iter()
        .map(|&weight| vec![(weight.into(), 0)])
        .collect();
    while !(trees.len() - 1).is_multiple_of(arity - 1) {
        trees.push(vec![(0, 0)]);
    }
    while trees.len() > 1 {
        trees.sort_by_key(|tree| tree.iter().map(|leaf| leaf.0).sum::<u128>());
        let joined = trees
            .drain(..arity)
            .flatten()
            .map(|(weight, depth)| (weight, depth + 1))
            .collect();
        trees.push(joined);
    }
    trees[0].iter().map(|(weight, depth)| weight * depth).sum()
}

/// The least cost of any codeword lengths that satisfy Kraft's inequality.
fn brute_force(weights: &[u64], arity: u64, room: u64, longest: u32) -> Option<u64> {
    let Some((first, rest)) = weights.split_first() else {
        return Some(0);
    };
    let with_length = |length: u32| {
        Some(
            first * u64::from(length)
                + brute_force(
                    rest,
                    arity,
                    room.checked_sub(arity.pow(longest - length))?,
                    longest,
                )?,
        )
    };
    (1..=longest).filter_map(with_length).min()
}

fn scrambled(seed: u64) -> impl Iterator<Item = u64> {
    (0..40_000u64).map(move |index| {
        (seed ^ index)
            .wrapping_mul(0x9E37_79B9_7F4A_7C15)
            .rotate_left(29)
            .wrapping_mul(0xBF58_476D_1CE4_E5B9)
    })
}

fn any_weight() -> impl Strategy<Value = u64> {
    prop_oneof![0..4u64, 0..1_000u64, 0..5_000_000_000u64, any::<u64>()]
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn heap_and_queues_give_the_weighted_depth(weights in vec(any_weight(), 1..40), arity in 2..7usize) {
        let problem = Problem::new(weights.clone()).unwrap().with_arity(arity).unwrap();
        prop_assert_eq!(problem.cost().as_fraction(), (weighted_depth(&weights, arity), 1));
        prop_assert_eq!(problem.solve().cost(), problem.cost());
    }

    #[test]
    fn shuffling_rows_changes_nothing(weights in vec(1..40u64, 4..10), slip in select(&student::SLIPS[..]), turn in 1..9usize) {
        let mut rows = student::work(&weights, slip, 1);
        let before = check(&spaced(weights.clone()), student::handout(&rows));
        rows.iter_mut().for_each(|row| row.list.sort_by_key(|entry| entry.1 * turn as u64 % 11));
        let after = check(&spaced(weights), student::handout(&rows));
        prop_assert_eq!((before.score(), slips(&before)), (after.score(), slips(&after)));
    }

    #[test]
    fn one_slip_is_named_at_its_step_and_costs_one_mark(weights in vec(1..900u64, 4..12), at in 0..9usize, which in 0..6usize) {
        use MistakeKind::*;
        let (slip, kind) = [(Slip::Pair, WrongPair), (Slip::Sum, WrongSum), (Slip::Copy, CopyError), (Slip::Total, WrongTotal), (Slip::Drops, CopyError), (Slip::LeavesIn, CopyError)][which];
        let step = 1 + at % (weights.len() - 2);
        let rows = student::work(&weights, slip, step);
        // With a tie, two kinds of slip can give the same row.
        let values: Vec<u64> = rows[step].before.iter().map(|entry| entry.1).chain([rows[step].sum]).collect();
        prop_assume!(values.iter().collect::<BTreeSet<_>>().len() == values.len());
        let report = check(&spaced(weights), student::handout(&rows));
        prop_assert_eq!((report.score(), slips(&report)), (report.max_score().map(|full| full - 1.0), vec![(kind, step)]));
    }

    #[test]
    fn no_input_makes_the_reader_fail(name in select(&["typed/right-bmatrix.tex", "typed/right-wide-table.md", "typed/right-stage-per-column.csv", "typed/right-working-shown.txt", "typed/right-chinese.txt", "files/right-rich-text.rtf", "files/right-table.html", "files/right-notebook.ipynb"][..]), edits in vec((any::<usize>(), 0..9usize, "[\\[\\](){}|,;:=+~_\\\\%&\t\n 0-9a.é/-]{0,4}"), 1..12)) {
        let mut bytes = std::fs::read(fixture(name)).unwrap();
        for (at, removed, added) in edits {
            let at = at % bytes.len();
            bytes.splice(at..bytes.len().min(at + removed), added.bytes());
        }
        for report in [check(support::WEIGHTS, &bytes), huffcost::check("answers", &bytes, None).unwrap()] {
            prop_assert!(!report.reason().unwrap_or("").contains("huffcost failed"));
            prop_assert!(report.score() <= report.max_score());
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn every_printed_table_reads_back_as_correct(weights in prop_oneof![vec(0..6u64, 2..9), vec(1..2_000u64, 2..25), vec(any_weight(), 2..6)], arity in select(&[2, 2, 2, 3, 5][..]), unit in select(&["", "", "%", "/8", ".5"][..]), order in select(&["", "--sorted"][..])) {
        let unit = if weights.iter().all(|&weight| weight < 1 << 40) { unit } else { "" };
        let typed = weights.iter().map(|weight| format!("{weight}{unit}")).collect::<Vec<_>>().join(" ");
        let problem = typed.parse::<Problem>().unwrap().with_arity(arity).unwrap();
        for format in ["table", "handout", "markdown", "latex", "csv", "json"] {
            let table = run(&format!("{typed} --arity {arity} {order} --format {format}")).out;
            let report = huffcost::check("table", table.as_bytes(), Some(&problem)).unwrap();
            prop_assert_eq!(report.status(), Status::Correct, "{}\n{:?} {:?}", table, report.reason(), slips(&report));
        }
    }

    #[test]
    fn the_code_is_prefix_free_optimal_and_reversible(weights in vec(0..30u64, 2..7), arity in 2..5u64, text in "[AB]{1,12}") {
        let problem = format!("{} --arity {arity}", spaced(weights.clone()));
        let code = run(&format!("code {problem} --format json")).json();
        let words: Vec<&str> = code["codes"].as_array().unwrap().iter().map(|entry| entry["codeword"].as_str().unwrap()).collect();
        prop_assert!(words.iter().all(|word| words.iter().filter(|other| other.starts_with(word)).count() == 1));
        let cost: u64 = weights.iter().zip(&words).map(|(weight, word)| weight * word.len() as u64).sum();
        prop_assert_eq!(code["cost"].as_u64(), Some(cost));
        prop_assert_eq!(run(&format!("{problem} --format json")).json()["cost"].as_u64(), Some(cost));
        prop_assert_eq!(brute_force(&weights, arity, arity.pow(5), 5), Some(cost));
        let digits = run(&format!("code {problem} --encode {text}")).out;
        prop_assert_eq!(run(&format!("code {problem} --decode {digits}")).out, text + "\n");
    }
}

proptest! {
    #![proptest_config(seeded(16))]

    /// Enough weights for a round of merges to be shared between threads.
    #[test]
    fn long_rounds_agree_with_a_heap(seed in any::<u64>(), largest in select(&[0, 1, 9, 1 << 30, u64::MAX][..]), is_skewed in any::<bool>(), arity in select(&[2usize, 2, 3, 36][..])) {
        let weights: Vec<u64> = scrambled(seed).map(|random| (random & largest) >> if is_skewed { random % 61 } else { 0 }).collect();
        let mut heap: BinaryHeap<_> = weights.iter().map(|&weight| Reverse(u128::from(weight))).collect();
        while !(heap.len() - 1).is_multiple_of(arity - 1) {
            heap.push(Reverse(0));
        }
        let mut total = 0;
        while heap.len() > 1 {
            let sum: u128 = (0..arity).map(|_| heap.pop().unwrap().0).sum();
            total += sum;
            heap.push(Reverse(sum));
        }
        prop_assert_eq!(Problem::new(weights).unwrap().with_arity(arity).unwrap().cost().as_fraction(), (total, 1));
    }

    /// A comment on the last line sends a file to the general reader and changes nothing else.
    #[test]
    fn the_fast_reader_agrees_with_the_general_one(seed in any::<u64>(), bits in select(&[5u32, 20, 23, 31, 40, 55, 64][..]), between in select(&["\n", "\r\n", " ", "\t \n\n"][..]), oddity in select(&["", "", "", "007", "2O", "-1", "0.5", "18446744073709551616"][..])) {
        let random = scrambled(seed).map(|random| random >> (64 - bits));
        let mut words: Vec<String> = random.map(|weight| weight.to_string()).collect();
        words[seed as usize % 40_000] = oddity.to_owned();
        let (text, desk) = (words.join(between), Desk::new());
        let fast = desk.put("weights", &text).run("--cost --weights weights");
        let general = desk.put("weights", text.clone() + "\n# the end").run("--cost --weights weights");
        prop_assert_eq!((fast.code, &fast.out, &fast.err), (general.code, &general.out, &general.err));
        prop_assert_eq!(piped("--cost", &text).out, general.out);
    }
}
