//! `code`: codewords, drawings, and a student's own code.

mod support;

use rstest::rstest;
use support::{Desk, run};

const TEXTBOOK: &str = "a:45 b:13 c:12 d:16 e:9 f:5";

#[rstest]
#[case(TEXTBOOK, "0 101 100 111 1101 1100", 300)]
#[case("--text ABRACADABRA", "0 110 100 101 111", 33)]
#[case("7", "0", 7)]
#[case("--arity 12 1 1 1 1 1 1 1 1 1 1 1 1", "0 1 2 3 4 5 6 7 8 9 a b", 12)]
fn codewords(#[case] problem: &str, #[case] expected: &str, #[case] fixed: u64) {
    let code = run(&format!("code {problem} --format json")).json();
    let words: Vec<&str> = code["codes"]
        .as_array()
        .unwrap()
        .iter()
        .map(|entry| entry["codeword"].as_str().unwrap())
        .collect();
    assert_eq!(
        (words.join(" ").as_str(), code["fixed_length_cost"].as_u64()),
        (expected, Some(fixed))
    );
}

#[rstest]
#[case("", "45×1 + 13×3 + 12×3 + 16×3 + 9×4 + 5×4 = 224 bits")]
#[case("", "300 bits, so this code saves 25.3%")]
#[case("", "2.2400 bits a symbol. Entropy: 2.2199")]
#[case("--tree", "(100)\n ├─0─[a:45]\n └─1─(55)\n")]
#[case("--tree --steps", "Step 1: 5 + 9 = 14\n[c:12]\n[b:13]\n(14)\n")]
#[case("--format latex", "e & 9 & 1101 & 4 & 36 \\\\")]
#[case("--format dot", "n0_10 -> n0_0 [label=\" 0\"]")]
#[case("--decode '0 0 101 1101'", "aabe\n")]
#[case("--encode aabe", "001011101\n")]
fn the_textbook_example(#[case] flags: &str, #[case] words: &str) {
    let done = run(&format!("code {TEXTBOOK} {flags}"));
    assert!(done.out.contains(words), "{done:?}");
}

#[rstest]
#[case("--encode abz", "\"z\" at position 3")]
#[case("--decode 00101110", "\"110\", from position 6")]
#[case("--decode 0012", "from position 3")]
#[case("--using 'a=0 b=10'", "no codeword for \"c\"")]
#[case("--using 'a=0 a=1'", "two codewords")]
#[case("--using 'a=2'", "digits 0 to 1")]
#[case("--using 'z=0'", "not a symbol")]
fn errors_give_the_place(#[case] flags: &str, #[case] words: &str) {
    run(&format!("code {TEXTBOOK} {flags}")).assert_refused(words);
}

#[rstest]
#[case("A=0 B=10 R=110 C=1110 D=1111", 0, "prefix-free and optimal")]
#[case(
    "symbol,codeword\nA,1\nB,010\nC,000\nD,001\nR,011\n",
    0,
    "prefix-free and optimal"
)]
#[case(
    "A: 000, B: 001, C: 010, D: 011, R: 100",
    1,
    "not optimal. It costs 33, and the best prefix-free code costs 23"
)]
#[case("A=0 B=01 R=10 C=110 D=111", 1, "A=0 is a prefix of B=01")]
fn a_students_own_code(#[case] code: &str, #[case] exit: i32, #[case] words: &str) {
    let desk = Desk::new();
    desk.put("code.txt", code);
    for source in [code, "code.txt"] {
        let done = desk.run(&format!("code --text ABRACADABRA --using '{source}'"));
        assert!(done.code == exit && done.out.contains(words), "{done:?}");
    }
}

#[rstest]
#[case("--text 'a, a' --using 'a=0 ,=10 ␣=11'", "a, a")]
#[case("--text héé --bytes", "éh")]
#[case("up:3 down:2 left:1", "down up up")]
fn odd_symbols_go_round(#[case] problem: &str, #[case] text: &str) {
    let digits = run(&format!("code {problem} --encode '{text}'")).out;
    assert_eq!(
        run(&format!("code {problem} --decode {digits}")).out,
        format!("{text}\n")
    );
}

#[test]
fn the_drawing_is_valid_svg_with_every_symbol_visible() {
    let svg = run("code --text '<& \n\x07<' --format svg").out;
    let drawing = roxmltree::Document::parse(&svg).unwrap();
    let labels: Vec<&str> = drawing
        .descendants()
        .filter(|node| node.has_tag_name("text"))
        .filter_map(|node| node.text())
        .collect();
    assert!(
        ["<", "&", "␣", "\\n", "\\u{7}"]
            .iter()
            .all(|symbol| labels.contains(symbol)),
        "{labels:?}"
    );
    assert_eq!(
        drawing
            .descendants()
            .filter(|node| node.has_tag_name("circle"))
            .count(),
        4
    );
}
