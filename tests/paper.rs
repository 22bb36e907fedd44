//! Sheets that are printed, written on, and scanned or photographed. All of it is simulated.

mod support;
#[path = "support/paper.rs"]
mod world;

use std::{fs, io::Cursor};

use image::{GrayImage, imageops};
use rayon::prelude::*;
use rstest::rstest;
use serde_json::{Value, json};
use support::{Desk, fixture};
use world::{Dice, Sheet};

const ONE_PAGE: &str = "version = 1\ntitle = \"Homework 7\"\nseed = \"autumn\"\n[[question]]\nrandom = { symbols = 8, min = 1, max = 30 }\npoints = 10\n";
const CLASS: &str = "--assignment hw.toml --roster roster.csv";

/// A class whose sheets have been made.
struct Class {
    desk: Desk,
    printed: Vec<u8>,
}

fn id(student: usize) -> String {
    format!("s{:03}", student + 1)
}

impl Class {
    fn new(assignment: &str, size: usize) -> Self {
        let desk = Desk::new();
        let ids: String = (0..size).map(|student| id(student) + "\n").collect();
        desk.put("hw.toml", assignment)
            .put("roster.csv", format!("id\n{ids}"));
        assert_eq!(desk.run(&format!("worksheet {CLASS} --out hw")).code, 0);
        let printed = fs::read(desk.path("hw/class.pdf")).unwrap();
        Self { desk, printed }
    }

    fn page(&self, index: usize) -> Sheet {
        world::print(&self.printed, index)
    }

    /// A one-page sheet, filled in. Every fifth student's totals are 1 too high from step 4 on.
    fn filled(&self, student: usize, dice: &mut Dice) -> Sheet {
        let key = self
            .desk
            .run(&format!(
                "--assignment hw.toml --student {} --format json",
                id(student)
            ))
            .json();
        let cells = key["rows"].as_array().unwrap()[1..].iter().flat_map(|row| {
            let slip = u64::from(student % 5 == 4 && row["step"].as_u64() >= Some(4));
            let list = row["list"].as_array().unwrap().iter().map(Value::to_string);
            list.chain([(row["total"].as_u64().unwrap() + slip).to_string()])
        });
        let mut sheet = self.page(student);
        sheet.write(&cells.collect::<Vec<_>>(), dice);
        sheet
    }

    /// Puts clean scans of these pages into the folder `scans`, as 0.png and so on.
    fn put(&self, pages: &[Sheet]) -> &Self {
        for (at, page) in pages.iter().enumerate() {
            self.desk
                .put(&format!("scans/{at}.png"), png(&page.picture));
        }
        self
    }

    fn grade(&self, path: &str) -> Value {
        self.desk
            .run(&format!(
                "grade {path} --paper {CLASS} --out out --format json"
            ))
            .json()
    }
}

fn png(picture: &GrayImage) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    picture
        .write_to(&mut bytes, image::ImageFormat::Png)
        .unwrap();
    bytes.into_inner()
}

/// Each page as `file:page`.
fn names(pages: &Value) -> Vec<String> {
    let name = |it: &Value| format!("{}:{}", it["file"].as_str().unwrap(), it["page"]);
    pages.as_array().unwrap().iter().map(name).collect()
}

fn held(grades: &Value, student: usize) -> Vec<String> {
    names(&grades["students"][student]["pages"])
}

/// Of `count` scans and as many photos, how many of each are placed. Fails if one is misplaced or lost.
fn placed(count: usize) -> [usize; 2] {
    let class = Class::new(ONE_PAGE, count);
    let handed_in = (0..count).into_par_iter().map(|student| {
        let dice = &mut Dice(student as u64);
        let mut sheet = class.filled(student, dice);
        if student % 8 == 3 {
            sheet.tear_off(student / 8 % 4);
        }
        class
            .desk
            .put(&format!("photos/{student}.jpg"), world::photo(&sheet, dice));
        [world::scan(&sheet, dice), world::scan(&sheet.back(), dice)]
    });
    let mut pages: Vec<Vec<u8>> = handed_in.flatten_iter().collect();
    pages.reverse();
    class.desk.put("stack.pdf", world::stack(&pages));
    let own: [&dyn Fn(usize) -> String; 2] = [
        &|student| format!("stack.pdf:{}", 2 * (count - student)),
        &|student| format!("{student}.jpg:1"),
    ];
    let placed = [("stack.pdf", own[0]), ("photos", own[1])].map(|(path, own)| {
        let grades = class.grade(path);
        let loose = names(&grades["loose_pages"]);
        for student in 0..count {
            let is_loose = held(&grades, student).is_empty() && loose.contains(&own(student));
            assert!(
                is_loose || held(&grades, student) == [own(student)],
                "{grades}"
            );
            assert!(grades["students"][student]["score"].is_null());
        }
        let placed = (0..count)
            .filter(|&it| !held(&grades, it).is_empty())
            .count();
        println!(
            "{path}: {placed} of {count} placed, and {} blank backs loose",
            loose.len() + placed - count
        );
        assert!(10 * (loose.len() + placed - count) <= count, "{loose:?}");
        placed
    });
    if let Some(folder) = std::env::var_os("KEEP_SCANS") {
        fs::rename(class.desk.path(""), folder).unwrap();
    }
    placed
}

#[test]
fn worn_pages_reach_their_students() {
    assert_eq!(placed(6), [6, 6]);
}

/// `.ci/run` runs this. With KEEP_SCANS set to a new folder, the class is left there to look at.
#[test]
#[ignore = "takes a few minutes"]
fn two_hundred_worn_pages_reach_their_students() {
    let [scans, photos] = placed(100);
    assert!(scans >= 99 && photos >= 95);
}

#[test]
fn a_page_in_doubt_is_loose_and_none_with_ink_is_dropped() {
    let class = Class::new(ONE_PAGE, 3);
    let mut two_corners = class.page(0);
    two_corners.tear_off(0);
    two_corners.tear_off(2);
    let mut on_a_pile = class.page(1);
    imageops::replace(
        &mut on_a_pile.picture,
        &*imageops::crop_imm(&class.page(2).picture, 0, 0, 300, 300),
        0,
        0,
    );
    let mut pencil = Sheet::blank();
    pencil.line([800.0, 900.0], [790.0, 950.0], 170);
    let other = Class::new(&ONE_PAGE.replace("autumn", "spring"), 3).page(0);
    let retake = Class::new(&ONE_PAGE.replace("Homework", "Retake"), 3).page(0);
    let key = class
        .desk
        .command("worksheet --assignment hw.toml --student s001 --key --format pdf")
        .output();
    let key = world::print(&key.unwrap().stdout, 0);
    class.put(&[
        two_corners,
        on_a_pile,
        pencil,
        other,
        retake,
        key,
        Sheet::blank(),
        class.page(2),
    ]);
    let grades = class.grade("scans");
    assert_eq!(
        names(&grades["loose_pages"]),
        [0, 1, 2, 3, 4, 5].map(|it| format!("{it}.png:1"))
    );
    assert_eq!(held(&grades, 2), ["7.png:1"]);
    assert_eq!(grades["students"][0]["status"], "missing");
    assert!(
        grades["loose_pages"][3]["reason"]
            .as_str()
            .unwrap()
            .contains("another assignment")
    );
    assert!(
        class
            .desk
            .read("out/report.html")
            .contains("1.png, page 1 is loose")
    );
}

#[test]
fn missing_and_double_pages_are_remarked_on_and_a_new_title_changes_nothing() {
    let assignment = format!("{ONE_PAGE}[[question]]\nweights = [2, 5, 20, 7, 3, 2, 24, 2]\n");
    let class = Class::new(&assignment, 2);
    class.put(&[1, 0, 2, 2].map(|index| class.page(index)));
    class.desk.put(
        "hw.toml",
        assignment
            .replace("Homework 7", "HW7")
            .replace("points = 10", "points = 5"),
    );
    let grades = class.grade("scans");
    assert_eq!(held(&grades, 0), ["1.png:1", "0.png:1"]);
    assert!(grades["students"][0]["remarks"].is_null());
    assert_eq!(
        grades["students"][1]["remarks"],
        json!([
            "Page 1 of 2 came twice: 2.png, page 1; 3.png, page 1.",
            "Page 2 of 2 is missing."
        ])
    );
}

#[test]
fn a_damaged_page_is_named_and_the_rest_go_on() {
    let class = Class::new(ONE_PAGE, 2);
    let scan = |student| world::scan(&class.page(student), &mut Dice(1));
    let stack = world::stack(&[scan(0), b"no picture".to_vec(), scan(1)]);
    class
        .desk
        .put("scans/stack.pdf", &stack)
        .put("scans/notes.txt", "text");
    let done = class
        .desk
        .run(&format!("grade scans --paper {CLASS} --format json"));
    assert_eq!(held(&done.json(), 1), ["stack.pdf:3"]);
    assert_eq!(
        names(&done.json()["loose_pages"]),
        ["notes.txt:1", "stack.pdf:2"]
    );
    assert!(
        done.err.contains("stack.pdf, page 2 is loose") && done.err.contains("damaged"),
        "{done:?}"
    );
    class.desk.put("cut.pdf", &stack[..stack.len() - 40]);
    assert!(
        class.grade("cut.pdf")["loose_pages"]
            .to_string()
            .contains("cut short")
    );
}

#[test]
fn a_tiff_may_hold_many_pages() {
    let class = Class::new(ONE_PAGE, 2);
    let mut bytes = Cursor::new(Vec::new());
    let mut tiff = tiff::encoder::TiffEncoder::new(&mut bytes).unwrap();
    for page in [1, 0].map(|student| imageops::rotate90(&class.page(student).picture)) {
        tiff.write_image::<tiff::encoder::colortype::Gray8>(page.width(), page.height(), &page)
            .unwrap();
    }
    class.desk.put("stack.tif", bytes.into_inner());
    assert_eq!(held(&class.grade("stack.tif"), 0), ["stack.tif:2"]);
}

#[rstest]
#[case::pages(world::stack(&vec![Vec::new(); 2001]), "2000 pages")]
#[case::pixels(png(&GrayImage::new(10_001, 10_000)), "100 megapixels")]
fn past_a_limit_nothing_is_sorted(#[case] content: Vec<u8>, #[case] words: &str) {
    let Class { desk, .. } = Class::new(ONE_PAGE, 1);
    desk.put("stack", content)
        .run(&format!("grade stack --paper {CLASS} --out out"))
        .assert_refused(words);
    fs::File::create(desk.path("huge"))
        .unwrap()
        .set_len((1 << 30) + 1)
        .unwrap();
    desk.run(&format!("grade huge --paper {CLASS}"))
        .assert_refused("1 GiB");
    desk.run("grade stack --paper --assignment hw.toml")
        .assert_refused("--roster");
    assert!(!desk.path("out").exists());
}

#[test]
fn a_moved_page_keeps_its_weights_and_undoes_the_decisions_on_it() {
    let class = Class::new(ONE_PAGE, 2);
    class.put(&[class.page(0)]).grade("scans");
    let decisions = class.desk.read("out/decisions.csv");
    class
        .desk
        .put("out/decisions.csv", decisions.replace("s001,,", "s001,9,"));
    assert_eq!(class.grade("scans")["students"][0]["score"], 9);
    class.desk.put(
        "out/decisions-pages.csv",
        "file;page;student\n0.png;1.0;S002\n",
    );
    let grades = class.desk.run("grade out --format json").json();
    assert!(grades["students"][0]["score"].is_null());
    assert_eq!(
        grades["students"][1]["remarks"],
        json!(["0.png, page 1 was printed for s001."])
    );
    for (rows, words) in [
        ("0.png,1,s009", "line 2: \"s009\""),
        ("0.png,2,s001", "no such page"),
        ("0.png,x,", "page's number"),
    ] {
        class.desk.put(
            "out/decisions-pages.csv",
            format!("file,page,student\n{rows}\n"),
        );
        class.desk.run("grade out").assert_refused(words);
    }
}

#[test]
fn a_stack_is_sorted_once_unless_it_changes() {
    let class = Class::new(ONE_PAGE, 2);
    class.put(&[class.page(0)]).grade("scans");
    let memory = class.desk.read("out/sorted-pages.json");
    let mut forged: Value = serde_json::from_str(&memory).unwrap();
    *forged["files"]
        .as_object_mut()
        .unwrap()
        .values_mut()
        .next()
        .unwrap() = json!(["Uncoded"]);
    class.desk.put("out/sorted-pages.json", forged.to_string());
    assert_eq!(names(&class.grade("scans")["loose_pages"]), ["0.png:1"]);
    assert_eq!(
        held(&class.put(&[class.page(1)]).grade("scans"), 1),
        ["0.png:1"]
    );
    class.desk.put("out/sorted-pages.json", "damaged");
    assert_eq!(held(&class.grade("scans"), 1), ["0.png:1"]);
}

#[test]
fn in_a_download_a_code_that_names_another_student_is_a_remark() {
    let class = Class::new(ONE_PAGE, 2);
    let photo = png(&class.page(1).picture);
    class
        .desk
        .put("class/s001.png", &photo)
        .put("class/s002.png", &photo);
    let grades = class
        .desk
        .run(&format!("grade class {CLASS} --format json"))
        .json();
    assert_eq!(
        grades["students"][0]["remarks"],
        json!(["s001.png, page 1 was printed for s002."])
    );
    assert!(grades["students"][1]["remarks"].is_null() && grades["loose_pages"].is_null());
}

/// The sheets and the choices were made by the first release that had codes.
#[test]
fn sheets_and_choices_of_the_first_format_still_open() {
    let desk = Desk::new();
    desk.copy_folder("", "paper-1");
    let done = desk.run(&format!(
        "grade class.pdf --paper {CLASS} --decisions decisions.csv --format json"
    ));
    assert_eq!([0, 1, 2].map(|it| held(&done.json(), it).len()), [2, 0, 1]);
    assert_eq!(
        done.grades(),
        [
            "s001 unreadable null",
            "s002 missing null",
            "s003 decided 8.5"
        ]
    );
    assert_eq!(desk.run(&format!("worksheet {CLASS} --out again")).code, 0);
    let boxes = |pdf: Vec<u8>| world::print(&pdf, 0).boxes;
    assert_eq!(
        boxes(fs::read(desk.path("again/class.pdf")).unwrap()),
        boxes(fs::read(fixture("paper-1/class.pdf")).unwrap())
    );
}
