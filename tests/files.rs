//! The same table gives the same result however it was saved, or else none.
#![cfg(feature = "documents")]

mod support;

use std::{fs, path::PathBuf};

use huffcost::MistakeKind::WrongSum;
use rstest::rstest;
use support::{Desk, WEIGHTS, check, fixture, right, slip, slips, text_of, zip};

/// The problem that the files in fixtures/exported answer.
const EXPORTED: &str = "17 2 29 11 11 6 23 1 14 108";

fn bytes_of(name: &str) -> Vec<u8> {
    fs::read(fixture(name)).unwrap()
}

fn word(body: &str) -> Vec<u8> {
    zip(&[(
        "word/document.xml",
        format!("<w:document><w:body>{body}</w:body></w:document>"),
    )])
}

fn paragraphs(text: &str) -> String {
    text.lines()
        .map(|line| format!("<w:p><w:r><w:t>{line}</w:t></w:r></w:p>"))
        .collect()
}

fn pdf(pages: usize, stream: &[u8]) -> Vec<u8> {
    let kids: String = (0..pages)
        .map(|page| format!("{} 0 R ", page + 4))
        .collect();
    let page = |at: usize| {
        format!(
            "{} 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]/Contents 3 0 R/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>>endobj\n",
            at + 4
        )
    };
    let head = format!(
        "%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Type/Pages/Count {pages}/Kids[{kids}]>>endobj\n3 0 obj<</Length {}>>stream\n",
        stream.len()
    );
    [
        head.as_bytes(),
        stream,
        b"\nendstream endobj\n",
        (0..pages).map(page).collect::<String>().as_bytes(),
        b"trailer<</Root 1 0 R>>\n%%EOF",
    ]
    .concat()
}

fn pdf_text(setup: &str) -> Vec<u8> {
    let lines: String = right().lines().map(|line| format!("({line})' ")).collect();
    pdf(
        1,
        format!("BT /F 11 Tf 14 TL 50 700 Td {setup} {lines} ET").as_bytes(),
    )
}

#[rstest]
fn saved_forms(
    #[files("fixtures/files/right-*")]
    #[files("fixtures/files/slip-*")]
    #[files("fixtures/exported/right-*")]
    #[files("fixtures/exported/slip-*")]
    path: PathBuf,
) {
    let (weights, step) = if path.parent().unwrap().ends_with("exported") {
        (EXPORTED, 3)
    } else {
        (WEIGHTS, 4)
    };
    let expected = if path
        .file_name()
        .unwrap()
        .to_str()
        .unwrap()
        .starts_with("slip")
    {
        vec![(WrongSum, step)]
    } else {
        vec![]
    };
    let report = check(weights, fs::read(path).unwrap());
    assert_eq!((report.reason(), slips(&report)), (None, expected));
}

#[rstest]
#[case::utf16_unmarked(right().encode_utf16().flat_map(u16::to_be_bytes).collect())]
#[case::old_mac(right().replace('\n', "\r").into())]
#[case::full_width(right().replace('2', "２").replace(' ', "\u{3000}").into())]
#[case::tracked_deletion(word(&paragraphs(&right()).replace("[9 20 12", "[9 20 </w:t></w:r><w:del><w:r><w:delText>13</w:delText></w:r></w:del><w:r><w:t>12")))]
#[case::text_box(word(&format!("<w:p><mc:Choice><w:txbxContent>{}</w:txbxContent></mc:Choice><mc:Fallback>{}</mc:Fallback></w:p>", paragraphs(&right()), paragraphs(&slip()))))]
#[case::table_as_a_frame(word(&format!("<w:tbl><w:tr><w:tc>{}</w:tc></w:tr></w:tbl>", paragraphs(&right()))))]
#[case::plain_pdf(pdf_text(""))]
#[case::zip_in_a_zip(zip(&[("inner.zip", zip(&[("a.txt", right())]))]))]
#[case::beside_a_photo(zip(&[("a.txt", right().into()), ("b.png", bytes_of("files/photo.png"))]))]
#[case::beside_the_blank_sheet(zip(&[("a.txt", right()), ("b.txt", text_of("marks/untouched.txt"))]))]
#[case::source_and_pdf(zip(&[("a.tex", bytes_of("typed/right-bmatrix.tex")), ("a.pdf", bytes_of("files/right-latex.pdf"))]))]
fn right_answers(#[case] content: Vec<u8>) {
    let report = check(WEIGHTS, content);
    assert_eq!((report.reason(), report.score()), (None, Some(14.0)));
}

#[rstest]
#[case(bytes_of("files/photo.png"), "photo")]
#[case(bytes_of("files/scan.pdf"), "scan")]
#[case(bytes_of("files/blank-table-and-photo.docx"), "picture")]
#[case(bytes_of("files/cut-short.docx"), "damaged")]
#[case(bytes_of("files/cut-short.pdf"), "damaged")]
#[case(bytes_of("files/right-rich-text.rtf")[..2900].to_vec(), "damaged")]
#[case(bytes_of("exported/encrypted.pdf"), "encrypted")]
#[case(bytes_of("exported/old-word.doc"), "(.doc)")]
#[case(zip(&[("Index/Document.iwa", "")]), "Pages")]
#[case::ocr(pdf_text("3 Tr"), "no step table")]
#[case(zip(&[("a.txt", right()), ("b.txt", slip())]), "different answers")]
#[case(zip(&[("a.txt", text_of("marks/stops-early.txt").into()), ("b.png", bytes_of("files/photo.png"))]), "may be in a file")]
#[case(vec![b'1'; 51 << 20], "50 MiB")]
#[case(vec![b'a'; 17 << 20], "16 MiB")]
#[case::once_spelt_out("\u{FDFA}".repeat(600_000).into(), "16 MiB")]
#[case(pdf(201, b""), "200 pages")]
#[case(pdf(1, &b"1 2 l ".repeat(1 << 20)), "4 MiB")]
#[case(word(&"<w:sdt>".repeat(300)), "256 levels")]
#[case("<div>".repeat(300).into(), "256 levels")]
#[case(format!("{{\\rtf1{}", "{".repeat(300)).into(), "256 levels")]
#[case(zip(&[("b.zip", zip(&[("c.zip", zip(&[("a.txt", right())]))]))]), "zip inside")]
fn unreadable(#[case] content: Vec<u8>, #[case] words: &str) {
    let report = check(WEIGHTS, content);
    assert!(
        report.score().is_none() && report.reason().unwrap().contains(words),
        "{:?}",
        report.reason()
    );
}

#[rstest]
#[case("untouched.pdf", Some(0.0))]
#[case("ink.pdf", None)]
#[case("formulas-without-values.xlsx", None)]
fn a_blank_is_only_a_zero_if_nothing_else_is_there(#[case] name: &str, #[case] score: Option<f64>) {
    assert_eq!(
        check(EXPORTED, bytes_of(&format!("exported/{name}"))).score(),
        score
    );
}

#[test]
fn a_document_that_unpacks_too_far_is_not_unpacked() {
    let mut bytes = word("");
    let directory = bytes
        .windows(4)
        .position(|mark| mark == b"PK\x01\x02")
        .unwrap();
    bytes[directory + 24..][..4].copy_from_slice(&(201u32 << 20).to_le_bytes());
    assert!(check(WEIGHTS, bytes).reason().unwrap().contains("200 MiB"));
}

#[rstest]
#[case("slip-formulas.xlsx", ", cell ")]
#[case("slip-table.pdf", "page 1, line ")]
#[case("slip-table.docx", "table 1, row 6")]
fn a_mistake_has_a_place_that_the_student_can_find(#[case] name: &str, #[case] place: &str) {
    let done = Desk::new()
        .copy("hw", &format!("files/{name}"))
        .run("--check hw Q1");
    assert!(done.out.contains(place), "{done:?}");
}

#[cfg(unix)]
#[test]
fn links_are_not_followed() {
    let desk = Desk::new();
    desk.put("key.txt", right())
        .put("work/notes.txt", "none yet");
    std::os::unix::fs::symlink(desk.path("key.txt"), desk.path("work/answers.txt")).unwrap();
    for path in ["work", "work/answers.txt"] {
        let done = desk.run(&format!("--check {path} Q1"));
        assert!(
            done.code == 3 && done.out.contains("symbolic link"),
            "{done:?}"
        );
    }
}

/// Files from real producers, with attempts that are hidden, crossed out or covered. They are model-labelled.
#[test]
fn documents_are_read_as_they_look() {
    for line in text_of("looks.jsonl").lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let report = check(
            case["weights"].as_str().unwrap(),
            bytes_of(&format!("looks/{}", case["file"].as_str().unwrap())),
        );
        let is_referred = report.score().is_none() && case["or_referred"] == true;
        assert!(
            is_referred || report.score() == case["score"].as_f64(),
            "{case}: {:?} {:?}",
            report.score(),
            report.reason()
        );
    }
}

#[test]
fn a_zip_says_what_is_wrong_with_it() {
    let bytes = zip(&[("a.txt", right()), ("b.txt", slip())]);
    let mut twice = bytes.clone();
    (0..bytes.len())
        .filter(|&at| bytes[at..].starts_with(b"b.txt"))
        .for_each(|at| twice[at] = b'a');
    assert!(
        check(WEIGHTS, twice)
            .reason()
            .unwrap()
            .contains("two files of the same name")
    );
    let mut packed = zip(&[("a.txt", right())]);
    let directory = packed
        .windows(4)
        .position(|mark| mark == b"PK\x01\x02")
        .unwrap();
    (packed[8], packed[directory + 10]) = (12, 12);
    assert!(
        check(WEIGHTS, packed)
            .reason()
            .unwrap()
            .contains("compression method (bzip2)")
    );
}

#[test]
fn a_document_s_parts_are_found_by_its_relationships() {
    let links = r#"<Relationships><Relationship Id="1" Type="x/officeDocument" Target="/text/main.xml"/></Relationships>"#;
    let main = format!(
        "\u{FEFF}<w:document><w:body>{}</w:body></w:document>",
        paragraphs(&right())
    );
    let main: Vec<u8> = main.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let file = zip(&[
        ("[Content_Types].xml", &b"<not even XML"[..]),
        ("_rels/.rels", links.as_bytes()),
        ("text/main.xml", &main),
    ]);
    assert_eq!(check(WEIGHTS, file).score(), Some(14.0));
}
