//! What the readers set aside, and where they say that a value is unknown.

use rstest::rstest;

use super::{Document, Line, UNKNOWN, files::File, read_each};

fn read(content: impl Into<Vec<u8>>) -> Document {
    let mut read = None;
    let file = File::in_memory("answers".into(), content.into());
    read_each(&[file], &mut |_, document| read = Some(document.unwrap())).unwrap();
    read.unwrap()
}

/// With single spaces, and `?` for an unknown value.
fn words(lines: &[Line]) -> String {
    let words: Vec<&str> = lines
        .iter()
        .flat_map(|line| line.text.split_whitespace())
        .collect();
    words.join(" ").replace(UNKNOWN, "?")
}

#[cfg(feature = "documents")]
fn fixture(name: &str) -> Document {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/sight");
    read(std::fs::read(folder.join(name)).unwrap())
}

#[rstest]
#[case("<p>1 <span style='color:#FFF'>22</span> 3")]
#[case("<p>1 <font color=white>2</font><font color=#fefefe>2</font> 3")]
#[case("<p>1 <b style='color:rgba(0, 0, 0, 0)'>22</b> 3")]
#[case("<p>1 <b style='opacity:0.01'><i style='color:red'>22</i></b> 3")]
#[case("<p style='font-size:0'><b style='font-size:medium'>1</b>22<b style='font-size:9pt'>3")]
#[case("<p>1 <b style='height:0;overflow:hidden'>22</b> 3")]
#[case("<p>1 <b style='position:absolute;left:-9999px'>22</b> 3")]
#[case("<style>p{background:#000;color:white} b{color:black}</style><p>1 <b>22</b> 3")]
#[case("1 <span style='color:white'>22</span> 3")]
#[case(
    r"{\rtf1{\colortbl;\red255\green255\blue255;\red0\green0\blue0;}1{\cf1 22}{\cf1\highlight2 3}}"
)]
#[case(r"{\rtf1 1 {\fs2 22} 3}")]
#[case(r"1 \textcolor{white}{22} \colorbox{black}{\color{white}3}")]
#[case(r"1 $\color[rgb]{1,1,1}22$ 3")]
#[case(r"1 {\fontsize{0.1}{1}\selectfont 22} 3")]
#[case(r"\definecolor{x}{HTML}{FFFFFF}\begin{document}\begin{tabular}{lll}1&\color{x}22&3\end{tabular}")]
#[case(r"\newcommand{\key}[1]{{\color{white}#1}}1 \key{22} 3")]
fn invisible_text_is_set_aside(#[case] text: &str) {
    let document = read(text);
    assert_eq!(
        [words(&document.lines), words(&document.set_aside)],
        ["1 3", "22"]
    );
}

/// Each has 1, then 3 in white on black. 21 is white, 22 is tiny, and 23 is black on black.
#[cfg(feature = "documents")]
#[rstest]
fn every_format_sets_the_same_text_aside(
    #[values("pdf", "docx", "odt", "xlsx", "xls", "ods")] kind: &str,
) {
    let document = fixture(&format!("invisible.{kind}"));
    assert_eq!(
        [words(&document.lines), words(&document.set_aside)],
        ["1 3", "21 22 23"]
    );
}

#[cfg(feature = "documents")]
#[rstest]
#[case("clipped-and-clear.pdf", "1 3", "21 22 23")]
#[case("struck.pdf", "1 ~~31~~30", "31")]
#[case("no-values.xlsx", "0 4 ? ?", "")]
#[case("placeholders.xlsx", "0 4 ? ?", "")]
#[case("placeholders.xls", "0 4 ? ?", "")]
#[case("placeholders.ods", "0 4 ? ?", "")]
#[case("calculated.ods", "0 4 0 4", "")]
fn what_is_inferred_or_unknown_is_marked(
    #[case] name: &str,
    #[case] seen: &str,
    #[case] aside: &str,
) {
    let document = fixture(name);
    assert_eq!(
        [words(&document.lines), words(&document.set_aside)],
        [seen, aside]
    );
}

#[rstest]
#[case(r"\newcommand{\cost}{157}total = \cost", "total = 157")]
#[case(r"\def\a{1}\a, \def\a{2}\a", "1, 2")]
#[case(
    r"\newcommand\row[2][0]{[#2] = #1}\row{4 5} \row[9]{9}",
    "[4 5] = 0 [9] = 9"
)]
#[case(r"\newcommand{\ring}[1]{\tikz\node[inner sep=2pt]{#1};}\ring{4}", "4")]
#[case(
    r"\newif\ifkey\ifkey\def\a{1}\else\def\a{2}\fi\def\b{3}\begin{document}\a, \b",
    "?, 3"
)]
#[case(r"\def\a{\a}total = \a", "total = ?")]
#[case(r"\pgfmathsetmacro{\t}{4+5}total = \t", "total = ?")]
#[case(r"[4 \five 20] total = \cost", "[4 ? 20] total = ?")]
#[case(r"\addtocounter{sum}{4}total = \thesum", "total = ?")]
#[case(r"\noindent [4 \quad \bf 5] \hfill 9 \checkmark \hskip 2em", "[4 5] 9")]
fn a_macro_is_its_text_or_unknown(#[case] text: &str, #[case] seen: &str) {
    assert_eq!(words(&read(text).lines), seen);
}

#[test]
fn lines_keep_their_numbers_after_a_definition() {
    let document = read("\\newcommand{\\cost}{%\n157\n}\n\\cost");
    let last = document.lines.last().unwrap();
    assert_eq!((last.place.number(), last.text.trim()), (4, "157"));
}
