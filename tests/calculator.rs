//! The step table and the cost, through the real binary.

mod support;

use std::process::Stdio;

use rstest::rstest;
use serde_json::json;
use support::{Desk, finish, piped, run};

#[rstest]
#[case("Q1", "157")]
#[case("2,5,20,7,3,2,24,2", "157")]
#[case("'[2, 5, 20]'", "34")]
#[case("'weights = [2 5 20]'", "34")]
#[case("a:45 b=13 'c: 12' d:16 e:9 f:5", "224")]
#[case("'{\"a\": 1, \"b c\": 2}'", "3")]
#[case("'1,000, 2,000'", "3000")]
#[case("0,25 0,25 0,5", "1.5")]
#[case("'1,5; 2,5'", "4")]
#[case("15% 15% 10% 10% 30% 20%", "2.5")]
#[case(".05 .1 .15 .15 .55", "1.9")]
#[case("1/6 1/6 1/6 1/6 1/6 1/6", "8/3")]
#[case("--arity 3 9 30 12 18 3 17 2 6 24", "223")]
#[case("--arity 3 1 1 1 1", "6")]
#[case(
    "18446744073709551615 18446744073709551615 18446744073709551615",
    "92233720368547758075"
)]
#[case("--text 'a fast runner need never be afraid of the dark'", "165")]
#[case("--text 😀😀😁é", "6")]
#[case("--text 😀😀😁é --bytes", "38")]
fn cost(#[case] problem: &str, #[case] expected: &str) {
    let done = run(&format!("--cost {problem}"));
    assert_eq!(
        (done.code, done.out.trim(), done.err.as_str()),
        (0, expected, "")
    );
}

#[rstest]
#[case("2 2O 5", "\"2O\" (weight 2) is not a number")]
#[case("4 -3 5", "\"-3\" (weight 2) is negative")]
#[case(
    "1 18446744073709551616",
    "\"18446744073709551616\" (weight 2) is too large"
)]
#[case("1,200 3,400", "as the weights 1 and 200, or as the one weight 1200")]
#[case("0,25", "two ways")]
#[case("a:1 a:2", "\"a\" (weight 2) is given twice")]
#[case("a: 1 b:", "\"b:\" (weight 2) is not a number")]
#[case("1/0 2", "not a number")]
#[case(
    "1/4294967291 1/4294967279 1/4294967231",
    "common denominator too large"
)]
#[case("--arity 37 1 2", "from 2 to 36")]
#[case("--text ''", "no weights")]
#[case("--weights nowhere.txt", "nowhere.txt")]
#[case("1 2 --text ab", "cannot be used with")]
#[case("1 2 --format junit", "is for --check")]
#[case("--check a.txt 5", "needs from 2 to 1000")]
fn bad_input_is_named(#[case] arguments: &str, #[case] words: &str) {
    Desk::new()
        .put("a.txt", "")
        .run(arguments)
        .assert_refused(words);
}

#[rstest]
#[case("2\n5\n20\n")]
#[case("# counts\nweight\n2 5\t20")]
#[case("A 2\nB 5\nC 20\n")]
#[case("Homework 7\n\nsymbol;count\n1;2\n2;5\n3;20\n")]
#[case("count,symbol\n2,1\n5,2\n20,3\n")]
#[case("\" \",2\n\",\",5\n#,20\n")]
#[case("      2 a\n      5 b\n     20 c\n")]
#[case("| Symbol | A | B | C |\n|---|---|---|---|\n| Occurrences | 2 | 5 | 20 |\n")]
#[case("symbol,count,note\nA,2,x\nB,5,y\nC,20,z\n")]
#[case("A B C\r2 5 20\r")]
#[case("\u{FEFF}２，５，２０\u{200B}\r\n")]
fn files_of_weights(#[case] text: &str) {
    let done = piped("--cost --weights -", text);
    assert_eq!(done.out, "34\n", "{done:?}");
}

#[rstest]
#[case("2\n5\n2O\n", "\"2O\" (weight 3, on line 3)")]
#[case("A,2\nB,five\nC,20\n", "\"five\" (weight 2, on line 2)")]
#[case("symbol,count\nA,NaN\nB,5\nC,20\n", "\"NaN\" (weight 1, on line 2)")]
#[case("Symbol,A,B,C\nCount,none,5,20\n", "\"none\" (weight 1, on line 2)")]
#[case("A,2\nB\nC,20\nD,1\n", "line 2 does not hold")]
#[case("A,2\nB,5\nTotal,7\n", "looks like the sum")]
#[case("1 2\n2 5\n3 20\n", "two weights or a symbol and its count")]
fn doubtful_files_of_weights_are_refused(#[case] text: &str, #[case] words: &str) {
    piped("--weights -", text).assert_refused(words);
}

#[rstest]
fn symbol_tables(#[files("fixtures/weights/*")] path: std::path::PathBuf) {
    assert_eq!(
        finish(Desk::new().command("--cost --weights").arg(path), "").out,
        "157\n"
    );
}

#[test]
fn a_text_file_is_counted_or_refused_but_never_guessed_at() {
    let desk = Desk::new();
    let utf16: Vec<u8> = "ABRACADABRA"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    desk.put("marked", [&[0xFF, 0xFE], &utf16[..]].concat())
        .put("unmarked", utf16)
        .put("legacy", b"caf\xE9 noir");
    assert_eq!(desk.run("--cost --text-file marked").out, "23\n");
    desk.run("--cost --text-file unmarked")
        .assert_refused("NUL");
    desk.run("--cost --text-file legacy")
        .assert_refused("not valid UTF-8");
    assert_eq!(desk.run("--cost --text-file legacy --bytes").out, "29\n");
    // Three bytes to a character, so that some straddle the reader's blocks.
    desk.put("long", "最小".repeat(50_000));
    assert_eq!(desk.run("--cost --text-file long").out, "100000\n");
}

#[test]
fn ties_and_places_follow_the_handout() {
    let rows = run("--text ABRACADABRA --format json").json()["rows"].clone();
    assert_eq!(
        rows[0],
        json!({"step": 0, "list": [5, 2, 1, 1, 2], "total": 0})
    );
    assert_eq!(
        rows[2],
        json!({"step": 2, "merged": [2, 2], "sum": 4, "list": [5, 4, 2], "total": 6})
    );
    assert_eq!(
        run("5 2 1 1 2 --sorted --format json").json()["rows"][2]["list"],
        json!([2, 4, 5])
    );
}

#[rstest]
#[case("5", "0\n", "one bit a symbol")]
#[case("3 1 1 0", "8\n", "zero counts")]
fn edge_cases_get_a_note(#[case] problem: &str, #[case] cost: &str, #[case] note: &str) {
    let done = run(&format!("--cost {problem}"));
    assert!(done.out == cost && done.err.contains(note), "{done:?}");
}

#[test]
fn above_a_thousand_weights_only_the_cost_is_shown() {
    let done = piped("", &"1 ".repeat(1024));
    assert!(
        done.out == "Cost: 10240 bits\n" && done.err.contains("more than 1000"),
        "{done:?}"
    );
}

#[test]
fn colour_is_asked_for_and_the_width_is_kept() {
    assert!(run("Q1 --color always").out.contains("\x1b[1m*4*"));
    let narrow = finish(
        Desk::new()
            .command("Q1 101 102 103 104 105")
            .env("COLUMNS", "60"),
        "",
    )
    .out;
    assert!(
        !narrow.contains('\x1b') && narrow.lines().all(|line| line.chars().count() <= 60),
        "{narrow}"
    );
    assert_eq!(piped("--check - Q1 101 102 103 104 105", &narrow).code, 0);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let desk = Desk::new();
    let mut child = desk
        .command(&"7 ".repeat(300))
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[rstest]
#[case("", "Usage:")]
#[case("--help", "Examples:")]
#[case("completions bash", "--final-row-given")]
#[case("man", "HUFFCOST BUNDLE GRADESCOPE")]
fn help(#[case] arguments: &str, #[case] words: &str) {
    let done = run(arguments);
    assert!(done.code == 0 && done.out.contains(words), "{done:?}");
}

#[rstest]
#[case("practise", "`huffcost practice`")]
#[case("grde class.zip Q1", "`huffcost grade`")]
#[case("ABRACADABRA", "`huffcost --text ABRACADABRA`")]
#[case("answers.txt", "`huffcost --check answers.txt`")]
#[case("Q1 --tree", "`huffcost code … --tree`")]
fn a_near_miss_leads_to_the_right_command(#[case] line: &str, #[case] advice: &str) {
    run(line).assert_refused(advice);
}

#[test]
fn the_terminal_forgives() {
    let answer = run("Q1").out;
    for line in ["check - Q1", "check --format json - Q1", "check -"] {
        assert_eq!(piped(line, &answer).code, 0, "{line}");
    }
    assert_eq!(piped("--cost", "2E+00\n5.0E+00\n2.00E+01\n").out, "34\n");
    assert!(
        run("--text ABRACADABRA")
            .out
            .contains("Occurrences ┆ 5 ┆ 2 ┆ 1 ┆ 1 ┆ 2")
    );
    assert!(
        !run("code a:1 b:2 c:3 --using 'a=0 b=1 c=01'")
            .out
            .contains("saves")
    );
}
