//! Shared by the integration tests, each of which uses only a part.
#![allow(dead_code)]

pub mod gallery;
pub mod student;

use std::{
    fs,
    io::{Cursor, Write},
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use huffcost::{MistakeKind, Problem, Report};
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_huffcost");
pub const WEIGHTS: &str = "2 5 20 7 3 2 24 2";

pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("fixtures")
        .join(name)
}

pub fn text_of(name: &str) -> String {
    fs::read_to_string(fixture(name)).unwrap()
}

pub fn right() -> String {
    text_of("typed/right-handout.txt")
}

pub fn slip() -> String {
    text_of("marks/wrong-sum.txt")
}

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(157),
        failure_persistence: None,
        ..Config::default()
    }
}

pub fn check(weights: &str, content: impl AsRef<[u8]>) -> Report {
    huffcost::check(
        "answers",
        content.as_ref(),
        Some(&weights.parse::<Problem>().unwrap()),
    )
    .unwrap()
}

/// The score of a folder of files, or else the reason for asking a person. A bar separates the `problems`.
pub fn homework<N: AsRef<str>, C: AsRef<[u8]>>(
    problems: &str,
    files: impl IntoIterator<Item = (N, C)>,
) -> Result<f64, String> {
    let question = |it: &str| {
        let weights = Vec::from_iter(it.split(' '));
        format!("[[question]]\nweights = {weights:?}\n")
    };
    let questions: String = problems.split('|').map(question).collect();
    let desk = Desk::new();
    desk.put("hw.toml", format!("version = 1\n{questions}"));
    for (name, content) in files {
        desk.put(&format!("s01/{}", name.as_ref()), content);
    }
    let report = desk
        .run("--check s01 --assignment hw.toml --format json")
        .json();
    let score = report["score"].as_f64();
    score.ok_or_else(|| report["reason"].as_str().unwrap().to_owned())
}

pub fn slips(report: &Report) -> Vec<(MistakeKind, usize)> {
    report
        .mistakes()
        .map(|mistake| (mistake.kind(), mistake.step()))
        .collect()
}

pub fn zip<N: AsRef<str>, C: AsRef<[u8]>>(entries: &[(N, C)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in entries {
        zip.start_file(name.as_ref(), zip::write::SimpleFileOptions::default())
            .unwrap();
        zip.write_all(content.as_ref()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("not JSON: {self:?}"))
    }

    /// Each student as `id status score`.
    pub fn grades(&self) -> Vec<String> {
        let row = |row: &Value| {
            format!(
                "{} {} {}",
                row["student"].as_str().unwrap(),
                row["status"].as_str().unwrap(),
                row["score"]
            )
        };
        self.json()["students"]
            .as_array()
            .unwrap()
            .iter()
            .map(row)
            .collect()
    }

    #[track_caller]
    pub fn assert_refused(&self, words: &str) {
        assert!(
            self.code == 2 && self.out.is_empty() && self.err.contains(words),
            "{self:?}"
        );
    }
}

/// An empty folder to run the real binary in.
pub struct Desk(TempDir);

impl Desk {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn put(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn copy(&self, name: &str, from: &str) -> &Self {
        self.put(name, fs::read(fixture(from)).unwrap())
    }

    pub fn copy_folder(&self, name: &str, from: &str) -> &Self {
        for entry in fs::read_dir(fixture(from)).unwrap() {
            let part = entry.unwrap().file_name().into_string().unwrap();
            let (name, from) = (Path::new(name).join(&part), format!("{from}/{part}"));
            let copy = if fixture(&from).is_dir() {
                Self::copy_folder
            } else {
                Self::copy
            };
            copy(self, name.to_str().unwrap(), &from);
        }
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn list(&self, folder: &str) -> Vec<String> {
        let mut names: Vec<_> = fs::read_dir(self.path(folder))
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// `line` is split at spaces outside single quotes. `Q1` stands for the usual weights.
    pub fn command(&self, line: &str) -> Command {
        let line = line.replace("Q1", WEIGHTS);
        let words = line.split('\'').enumerate().flat_map(|(at, part)| {
            if at % 2 == 1 {
                vec![part]
            } else {
                part.split_whitespace().collect()
            }
        });
        let mut command = self.program(BINARY);
        command.args(words);
        command
    }

    pub fn program(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(self.0.path())
            .env_remove("COLUMNS")
            .env_remove("GITHUB_STEP_SUMMARY");
        command
    }

    /// Runs a script with `huffcost` on the path.
    pub fn shell(&self, script: &str) -> Command {
        let mut command = self.program("bash");
        let path = format!(
            "{}:{}",
            Path::new(BINARY).parent().unwrap().display(),
            std::env::var("PATH").unwrap()
        );
        command.args(["-ec", script]).env("PATH", path);
        command
    }

    pub fn run(&self, line: &str) -> Run {
        finish(&mut self.command(line), "")
    }
}

pub fn finish(command: &mut Command, stdin: &str) -> Run {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let _ = child.stdin.take().unwrap().write_all(stdin.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
    Run {
        code: output.status.code().unwrap(),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

pub fn run(line: &str) -> Run {
    Desk::new().run(line)
}

pub fn piped(line: &str, stdin: &str) -> Run {
    finish(&mut Desk::new().command(line), stdin)
}
