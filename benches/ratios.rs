//! Times whole processes side by side, and prints ratios and peak memory.
//!
//! `cargo bench` runs everything. `cargo bench -- cost` runs one part: cost, grade, pdf, paper, check or text.

#[allow(dead_code)]
#[path = "../tests/support/paper.rs"]
mod world;

use std::{
    env,
    fs::{self, File},
    hint::black_box,
    io::{BufWriter, Result, Write},
    path::Path,
    process::{Command, Stdio},
    time::Instant,
};

use minimum_redundancy::{BitsPerFragment, Coding};
use wait4::Wait4;

const HUFFCOST: &str = env!("CARGO_BIN_EXE_huffcost");
const WEIGHTS: [&str; 8] = ["2", "5", "20", "7", "3", "2", "24", "2"];
const MANY: u64 = 10_000_000;

type Part = fn(&Path) -> Result<()>;
/// A weight, from its index and a random number.
type Distribution = fn(u64, u64) -> u64;

#[derive(Clone, Copy)]
struct Sample {
    seconds: f64,
    peak_bytes: u64,
}

fn main() -> Result<()> {
    let words: Vec<String> = env::args()
        .skip(1)
        .filter(|word| word != "--bench")
        .collect();
    if let [flag, path] = &words[..]
        && flag == "--peer"
    {
        return peer(path);
    }
    println!(
        "{:44} {:>10} {:>10} {:>8} {:>9}",
        "work", "huffcost", "beside", "ratio", "peak"
    );
    let parts: [(&str, Part); 6] = [
        ("cost", cost),
        ("grade", grade),
        ("pdf", pdf),
        ("paper", paper),
        ("check", check),
        ("text", text),
    ];
    for (_, part) in parts
        .iter()
        .filter(|(name, _)| words.is_empty() || words.iter().any(|word| word == name))
    {
        part(tempfile::tempdir()?.path())?;
    }
    Ok(())
}

/// A plain byte parser, `sort_unstable`, and the fastest Huffman crate that we found.
fn peer(path: &str) -> Result<()> {
    let mut weights = Vec::new();
    let mut weight = 0u64;
    for byte in fs::read(path)? {
        if byte == b'\n' {
            weights.push(std::mem::take(&mut weight));
        } else {
            weight = weight * 10 + u64::from(byte - b'0');
        }
    }
    weights.sort_unstable();
    black_box(Coding::from_sorted(
        BitsPerFragment(1),
        vec![(); weights.len()].into(),
        &mut weights,
    ));
    Ok(())
}

fn command(program: impl AsRef<Path>, words: &[&str], folder: &Path) -> Command {
    let mut command = Command::new(program.as_ref());
    // Cargo's library path would slow the start of every program.
    command
        .args(words)
        .current_dir(folder)
        .env("LC_ALL", "C.UTF-8")
        .env_remove("LD_LIBRARY_PATH")
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    command
}

/// Runs the two in turn, and prints their medians.
fn compare(work: &str, runs: usize, mut commands: [Command; 2]) -> Result<()> {
    let mut samples: [Vec<Sample>; 2] = Default::default();
    for _ in 0..runs {
        for (command, samples) in commands.iter_mut().zip(&mut samples) {
            let start = Instant::now();
            let usage = command.spawn()?.wait4()?;
            assert!(usage.status.success(), "{command:?} failed");
            samples.push(Sample {
                seconds: start.elapsed().as_secs_f64(),
                peak_bytes: usage.rusage.maxrss,
            });
        }
    }
    let [ours, theirs] = samples.map(|mut samples| {
        samples.sort_by(|left, right| left.seconds.total_cmp(&right.seconds));
        samples[runs / 2]
    });
    let ratio = ours.seconds / theirs.seconds;
    println!(
        "{work:44} {:>7.1} ms {:>7.1} ms {ratio:>7.2}x {:>6.1} MB",
        ours.seconds * 1e3,
        theirs.seconds * 1e3,
        ours.peak_bytes as f64 / 1e6
    );
    Ok(())
}

fn write_weights(path: &Path, count: u64, weight: Distribution) -> Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    let mut state = 157u64;
    for index in 0..count {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        writeln!(file, "{}", weight(index, state >> 20))?;
    }
    file.flush()
}

fn cost(folder: &Path) -> Result<()> {
    let distributions: [(&str, Distribution); 5] = [
        ("up to 1e5", |_, random| 1 + random % 100_000),
        ("up to 1e9", |_, random| 1 + random % 1_000_000_000),
        ("sorted", |index, _| 1 + index * 100),
        ("all equal", |_, _| 123_456_789),
        ("skewed", |_, random| 1_000_000_000 / (1 + random % MANY)),
    ];
    let ours = |file: &str| command(HUFFCOST, &["--cost", "--weights", file], folder);
    for (index, (name, weight)) in distributions.into_iter().enumerate() {
        write_weights(&folder.join("many"), MANY, weight)?;
        compare(
            &format!("10M weights {name} / peer"),
            7,
            [
                ours("many"),
                command(env::current_exe()?, &["--peer", "many"], folder),
            ],
        )?;
        if index < 2 {
            write_weights(&folder.join("fewer"), MANY / 10, weight)?;
            compare(
                &format!("10M weights {name} / 1M"),
                7,
                [ours("many"), ours("fewer")],
            )?;
        }
    }
    Ok(())
}

fn grade(folder: &Path) -> Result<()> {
    let typed = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/typed");
    let answers: Vec<Vec<u8>> = fs::read_dir(typed)?
        .map(|entry| fs::read(entry?.path()))
        .collect::<Result<_>>()?;
    for (class, size) in [("many", 10_000), ("fewer", 1_000)] {
        fs::create_dir(folder.join(class))?;
        for (student, answer) in answers.iter().cycle().take(size).enumerate() {
            fs::write(
                folder.join(class).join(format!("s{student:05}.txt")),
                answer,
            )?;
        }
    }
    let ours = |class: &str| {
        command(
            HUFFCOST,
            &[&["grade", class][..], &WEIGHTS].concat(),
            folder,
        )
    };
    compare(
        "grade 10,000 / find and cat",
        11,
        [
            ours("many"),
            command(
                "find",
                &["many", "-type", "f", "-exec", "cat", "{}", "+"],
                folder,
            ),
        ],
    )?;
    compare("grade 10,000 / 1,000", 11, [ours("many"), ours("fewer")])
}

/// It needs `pdftotext`, from Poppler.
fn pdf(folder: &Path) -> Result<()> {
    let files = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/files");
    let kinds = [
        "right-latex.pdf",
        "right-paragraphs.pdf",
        "right-table.pdf",
        "slip-table.pdf",
    ];
    fs::create_dir(folder.join("class"))?;
    for (student, kind) in kinds.iter().cycle().take(1_000).enumerate() {
        fs::copy(
            files.join(kind),
            folder.join(format!("class/s{student:04}.pdf")),
        )?;
    }
    let ours = command(
        HUFFCOST,
        &[&["grade", "class"][..], &WEIGHTS].concat(),
        folder,
    );
    let theirs = command(
        "sh",
        &["-c", "ls class/* | xargs -P $(nproc) -I {} pdftotext {} -"],
        folder,
    );
    compare(
        "grade 1,000 PDFs / pdftotext on every core",
        3,
        [ours, theirs],
    )
}

/// It needs `pdftoppm`, from Poppler, and `zbarimg`.
fn paper(folder: &Path) -> Result<()> {
    let ids: String = (1..=24).map(|id| format!("s{id:02}\n")).collect();
    fs::write(folder.join("roster.csv"), format!("id\n{ids}"))?;
    let huffcost = |words: &[&str]| {
        command(
            HUFFCOST,
            &[words, &WEIGHTS, &["--roster", "roster.csv"]].concat(),
            folder,
        )
    };
    huffcost(&["worksheet", "--out", "hw"]).status()?;
    let printed = fs::read(folder.join("hw/class.pdf"))?;
    let scan =
        |page: usize| world::scan(&world::print(&printed, page), &mut world::Dice(page as u64));
    let scans: Vec<Vec<u8>> = (0..24).map(scan).collect();
    for (name, count) in [("many.pdf", 240), ("fewer.pdf", 24)] {
        let pages: Vec<Vec<u8>> = scans.iter().cycle().take(count).cloned().collect();
        fs::write(folder.join(name), world::stack(&pages))?;
    }
    println!(
        "(the stack of 240 pages has {} MB)",
        fs::metadata(folder.join("many.pdf"))?.len() / 1_000_000
    );
    let ours = |stack: &str| huffcost(&["grade", stack, "--paper"]);
    // Each core takes 24 pages at a time. zbarimg exits with 4 if some page shows no code.
    let tools = "seq 1 24 240 | xargs -P $(nproc) -I N sh -c \
        'pdftoppm -gray -r 150 -f N -l $((N + 23)) many.pdf pN && { zbarimg -q --nodbus -Sdisable -Sqrcode.enable pN-*.pgm || [ $? = 4 ]; }'";
    compare(
        "sort 240 pages / pdftoppm and zbarimg",
        1,
        [ours("many.pdf"), command("sh", &["-c", tools], folder)],
    )?;
    compare(
        "sort 240 pages / 24 pages",
        1,
        [ours("many.pdf"), ours("fewer.pdf")],
    )?;
    let again = || huffcost(&["grade", "many.pdf", "--paper", "--out", "results"]);
    compare("sort 240 pages / the same run again", 1, [again(), again()])
}

fn text(folder: &Path) -> Result<()> {
    for (name, line) in [
        ("ASCII", "replace the two smallest weights by their sum\n"),
        (
            "mixed",
            "the two smallest, les plus légers, 最小的两个 😀\n",
        ),
    ] {
        let block = line.repeat(1_000_000 / line.len());
        let mut file = File::create(folder.join("text"))?;
        (0..1_000).try_for_each(|_| file.write_all(block.as_bytes()))?;
        for (unit, flags) in [("characters", &[][..]), ("bytes", &["--bytes"])] {
            let ours = command(
                HUFFCOST,
                &[&["--cost", "--text-file", "text"], flags].concat(),
                folder,
            );
            compare(
                &format!("1 GB of {name} text, {unit} / wc -m"),
                3,
                [ours, command("wc", &["-m", "text"], folder)],
            )?;
        }
    }
    Ok(())
}

/// The texts that are hardest to read, each beside an ordinary answer.
fn check(folder: &Path) -> Result<()> {
    let weights: Vec<String> = (1..=1_000)
        .map(|weight| (weight * 37 % 997).to_string())
        .collect();
    let weights: Vec<&str> = weights.iter().map(String::as_str).collect();
    let mut print = command(
        HUFFCOST,
        &[&weights[..], &["--format", "handout"]].concat(),
        folder,
    );
    let longest =
        String::from_utf8_lossy(&print.stdout(Stdio::piped()).output()?.stdout).into_owned();
    let answer =
        fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/answers.txt"))?;
    let filled = |line: &str, bytes: usize| line.repeat(bytes / line.len());
    let texts: [(&str, String, &[&str]); 17] = [
        ("2 MB of short rows", filled("1 2\n", 2_000_000), &WEIGHTS),
        (
            "2 MB of rows in cells",
            filled("2\t5\t20\t7\t3\t2\t9\n", 2_000_000),
            &WEIGHTS,
        ),
        ("2 MB of sums", filled("2 + 2 = 4\n", 2_000_000), &WEIGHTS),
        ("2 MB on one line", filled("2 5 [20] ", 2_000_000), &WEIGHTS),
        ("2 MB of commas", filled("12,345,", 2_000_000), &WEIGHTS),
        (
            "16 MB of prose",
            filled(
                "Merge the 2 smallest weights, and add their sum to the total so far.\n",
                16_000_000,
            ) + &answer,
            &WEIGHTS,
        ),
        (
            "an answer, then 3 MB of numbers",
            answer.clone() + &filled("cost 41 is 24 ", 3_000_000),
            &WEIGHTS,
        ),
        (
            "a line of small numbers, then a slip",
            filled("0 ", 400_000)
                + &filled("4 ", 400_000)
                + "\n"
                + &answer.replacen("= 4", "= 6", 1),
            &WEIGHTS,
        ),
        (
            "2 MB of sums of 1,000 weights",
            filled("2 + 3 = 5\n", 2_000_000),
            &weights,
        ),
        (
            "long lists, each with many pairs",
            filled(
                &(weights.join(" ") + " 0\n" + &"4 9999\n".repeat(500)),
                2_000_000,
            ),
            &WEIGHTS,
        ),
        (
            "16 MB of empty cells",
            "\"a\",b\n".repeat(9) + &filled(",", 16_000_000),
            &WEIGHTS,
        ),
        // This one sign stands for 18 letters.
        (
            "16 MB of ligatures",
            filled("\u{FDFA}", 16_000_000),
            &WEIGHTS,
        ),
        ("1,900 answers", answer.repeat(1_900), &WEIGHTS),
        ("1,000 weights", longest.clone(), &weights),
        (
            "1,000 weights on one line",
            longest.replace('\n', " "),
            &weights,
        ),
        (
            "1,000 weights with slips, then notes",
            longest.replace("0\n", "1\n") + &filled("x 3\n", 1_000_000),
            &weights,
        ),
        (
            "1,000 weights, bare, with slips",
            longest.replace(['[', ']'], "").replace(" 500 ", " 501 "),
            &weights,
        ),
    ];
    fs::write(folder.join("answer"), &answer)?;
    let ours = |file: &str, weights: &[&str]| {
        command(
            HUFFCOST,
            &[&["--check", file, "--format", "gradescope"], weights].concat(),
            folder,
        )
    };
    for (name, text, weights) in texts {
        fs::write(folder.join("text"), text)?;
        compare(
            &format!("{name} / an answer"),
            3,
            [ours("text", weights), ours("answer", &WEIGHTS)],
        )?;
    }
    Ok(())
}
