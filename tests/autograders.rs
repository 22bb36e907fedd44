//! The formats for CI, and the Gradescope bundle.

mod support;

use rstest::rstest;
use serde_json::json;
use support::{Desk, finish, piped, right, slip, student};

#[rstest]
#[case(right(), 0, ["0", "0"])]
#[case(slip(), 1, ["1", "0"])]
#[case(String::new(), 3, ["0", "1"])]
fn junit_tells_a_failure_from_an_error(
    #[case] text: String,
    #[case] code: i32,
    #[case] counts: [&str; 2],
) {
    let done = piped("--check - Q1 --format junit", &text);
    let xml = roxmltree::Document::parse(&done.out).unwrap();
    let suite = xml
        .descendants()
        .find(|node| node.has_tag_name("testsuite"))
        .unwrap();
    assert_eq!(
        (
            done.code,
            ["failures", "errors"].map(|name| suite.attribute(name).unwrap())
        ),
        (code, counts)
    );
    assert!(
        xml.descendants()
            .filter(|node| node.has_tag_name("failure"))
            .all(|node| node.text().unwrap().contains("13 of 14\nStep 4"))
    );
}

#[test]
fn github_annotates_the_line_and_adds_to_the_summary() {
    let desk = Desk::new();
    desk.put("work/a,b%.txt", slip()).put("summary", "before\n");
    let done = finish(
        desk.command("--check work Q1 --format github")
            .env("GITHUB_STEP_SUMMARY", desk.path("summary")),
        "",
    );
    assert!(
        done.out
            .starts_with("::error file=work/a%2Cb%25.txt,line=5,title=Step 4::"),
        "{done:?}"
    );
    assert!(
        desk.read("summary").starts_with("before\n| Step |")
            && desk.read("summary").contains("13 of 14")
    );
}

#[test]
fn prairielearn_gives_partial_credit_and_spends_no_attempt_on_an_unreadable_file() {
    let graded = piped("--check - Q1 --format prairielearn", &slip());
    assert_eq!(
        (graded.code, graded.json()["score"].as_f64()),
        (0, Some(13.0 / 14.0))
    );
    let absent = support::run("--check nowhere Q1 --format prairielearn");
    assert!(
        absent.code == 0
            && absent.json()["gradable"] == false
            && absent.json().get("score").is_none()
    );
}

#[test]
fn results_stay_within_the_platforms_limits() {
    let weights: Vec<u64> = (1_000_000..1_000_250).collect();
    let problem = student::spaced(weights.clone());
    let table = support::run(&format!("{problem} --format handout")).out;
    let lists = table
        .lines()
        .filter_map(|line| line.split_once("Running"))
        .skip(1);
    let answer: String = lists
        .map(|(list, _)| format!("{list} total = 1\n"))
        .collect();
    let check = |format: &str| piped(&format!("--check - {problem} --format {format}"), &answer);
    let output = check("gradescope").json()["tests"][0]["output"]
        .as_str()
        .unwrap()
        .to_owned();
    assert!(
        output.chars().count() <= 100_000
            && output.starts_with("- Step 1")
            && output.ends_with("(cut short)")
    );
    assert!(check("prairielearn").out.len() <= 1 << 20);
    assert_eq!(check("github").out.matches("::error").count(), 10);
}

#[test]
fn the_bundle_refuses_a_program_that_is_not_for_linux() {
    let desk = Desk::new();
    desk.put("huffcost.exe", b"MZ".repeat(2000))
        .run("bundle gradescope Q1 --binary huffcost.exe")
        .assert_refused("not a Linux executable");
    assert_eq!(desk.list(""), ["huffcost.exe"]);
}

#[cfg(target_os = "linux")]
#[test]
fn the_bundle_grades_under_a_temporary_root() {
    let desk = Desk::new();
    desk.put(
        "hw.toml",
        "version = 1\nseed = \"x\"\n[[question]]\nrandom = { symbols = 8, min = 1, max = 30 }\n",
    );
    // A small stand-in for the test binary, which is too large to zip quickly.
    desk.put(
        "program",
        [
            &b"\x7FELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x02\0\x3E\0"[..],
            &[0; 2000],
        ]
        .concat(),
    );
    let unpack = |problem: &str| {
        assert_eq!(
            desk.run(&format!("bundle gradescope {problem} --binary program"))
                .code,
            0
        );
        zip::ZipArchive::new(std::fs::File::open(desk.path("autograder.zip")).unwrap())
            .unwrap()
            .extract(desk.path("source"))
            .unwrap();
        assert!(desk.read("source/LICENSES.txt").contains("PDFium"));
        assert_eq!(
            std::fs::read(desk.path("source/huffcost")).unwrap(),
            std::fs::read(desk.path("program")).unwrap()
        );
        let link = format!(
            "ln -sf '{}' source/huffcost; bash source/setup.sh",
            support::BINARY
        );
        assert_eq!(
            finish(desk.shell(&link).env("AUTOGRADER_ROOT", desk.path("")), "").code,
            0
        );
        std::fs::remove_file(desk.path("autograder.zip")).unwrap();
    };
    let grade = |answer: Option<&str>| {
        finish(&mut desk.shell("rm -rf submission results"), "");
        answer.map(|answer| desk.put("submission/any name", answer));
        assert_eq!(
            finish(
                desk.shell("source/run_autograder")
                    .env("AUTOGRADER_ROOT", desk.path("")),
                ""
            )
            .code,
            0
        );
        let result: serde_json::Value =
            serde_json::from_str(&desk.read("results/results.json")).unwrap();
        assert!(
            result["output_format"] == "text" && !result.to_string().contains("157")
                || answer == Some(&right())
        );
        (
            result["score"].as_u64().unwrap(),
            result["tests"][0]["tags"] == json!(["unreadable"]),
        )
    };
    unpack("Q1");
    assert_eq!(
        [Some(&*right()), Some(&slip()), Some("?"), None].map(grade),
        [(14, false), (13, false), (0, true), (0, true)]
    );

    std::fs::remove_dir_all(desk.path("source")).unwrap();
    unpack("--assignment hw.toml");
    let answer = desk
        .run("--assignment hw.toml --student s02@example.edu")
        .out;
    assert_eq!(grade(Some(&answer)), (0, true));
    desk.put(
        "submission_metadata.json",
        r#"{"users": [{"email": "s01@example.edu"}, {"email": "S02@example.edu", "id": 7}]}"#,
    );
    assert_eq!(grade(Some(&answer)), (14, false));
}
