//! The class's grades.

use std::collections::BTreeMap;

use crate::{
    check::{Cause, MistakeKind},
    class::{BLANK_SHEET, Grades, Holder, Student},
    render::page::{Block, Column, Page, Style, Table, Text},
};

pub fn topic(kind: MistakeKind) -> &'static str {
    match kind {
        MistakeKind::WrongProblem => "solved another problem",
        MistakeKind::WrongStart => "miscopied the first row",
        MistakeKind::WrongPair => "did not take the smallest weights",
        MistakeKind::MergedTooMany => "merged one weight too many",
        MistakeKind::WrongSum => "added wrongly",
        MistakeKind::CopyError => "changed, dropped or kept a weight",
        MistakeKind::TotalNotAccumulated => "did not accumulate the total",
        MistakeKind::TotalOfList => "took the list's sum as the total",
        MistakeKind::WrongTotal => "miscalculated the total",
        MistakeKind::MissingRow => "left a step out",
        MistakeKind::MissingTotal => "left a total out",
        MistakeKind::ExtraRow => "wrote an extra row",
        MistakeKind::Unexplained => "wrote a row that does not follow",
    }
}

/// What those who need a person for this cause have in common.
pub fn cause_title(cause: Cause) -> &'static str {
    match cause {
        Cause::Outdated => "Changed since it was decided",
        Cause::Picture => "A photo, a scan or handwriting",
        Cause::Doubt => "A table whose reading is in doubt",
        Cause::NoTable => "No table was found",
        Cause::Unopened => "A file that could not be read",
        Cause::UnknownWeights => "Not known whose weights it has",
        Cause::Failure => "huffcost failed on it",
    }
}

/// Those who need a person.
pub fn by_cause(grades: &Grades) -> BTreeMap<Cause, Vec<&Student>> {
    let mut groups: BTreeMap<Cause, Vec<&Student>> = BTreeMap::new();
    for student in &grades.students {
        if let Some(referral) = student.referral() {
            groups.entry(referral.cause).or_default().push(student);
        }
    }
    groups
}

/// Why a person must look, without the advice for the student that follows it.
pub fn reason_for_staff(student: &Student) -> Option<&str> {
    const ADVICE: [&str; 8] = [
        ". Copy ",
        ". Write ",
        ". Type ",
        ". Hand in ",
        ". Keep ",
        ". Put ",
        ". Make ",
        ". Only typed",
    ];
    let reason = student.reason()?;
    // The student's own text, which is in quotes, may have such words too.
    let is_outside_quotes = |at: &usize| reason[*at..].matches('"').count().is_multiple_of(2);
    let starts = ADVICE.iter().filter_map(|start| reason.rfind(start));
    let advice = starts.filter(is_outside_quotes).min();
    Some(&reason[..advice.map_or(reason.len(), |at| at + 1)])
}

pub fn first_mistake(student: &Student) -> Option<String> {
    let first = student
        .tables()
        .iter()
        .flat_map(|table| &table.mistakes)
        .next()?;
    Some(format!(
        "{}: {}",
        super::report::step_name(first.step),
        topic(first.kind)
    ))
}

/// What to do with the results in `folder`. `uploads` are the steps for when all are marked.
pub fn next_steps(grades: &Grades, folder: &str, uploads: &[String]) -> Vec<String> {
    let waiting = grades.students.iter().filter_map(Student::referral).count();
    let report =
        format!("The results are in the folder {folder}. Start by opening report.html there.");
    let loose = grades.pages_of(Holder::Loose).len();
    if waiting + loose == 0 {
        return [&[report], uploads].concat();
    }
    let is_one_word = folder
        .chars()
        .all(|next| next.is_alphanumeric() || "-_./".contains(next));
    let quoted = if is_one_word {
        folder.to_owned()
    } else {
        format!("'{}'", folder.replace('\'', r"'\''"))
    };
    let task = match (waiting, loose) {
        (_, 0) => format!("mark the work that needs a person ({waiting} to go)"),
        _ => "say whose the loose pages are, and mark the sheets".to_owned(),
    };
    let review = format!("Next, {task}: huffcost review {quoted}");
    [&[report, review], uploads].concat()
}

/// All that a terminal needs when the rows are in a results folder.
pub fn brief(grades: &Grades, folder: &str, uploads: &[String]) -> Vec<Block> {
    let blank = grades
        .students
        .iter()
        .filter(|student| student.remarks.iter().any(|remark| remark == BLANK_SHEET));
    let blank: Vec<String> = blank.map(Student::who).collect();
    let blank = (!blank.is_empty()).then(|| format!("{}: {BLANK_SHEET}", blank.join(", ")));
    let is_ready = by_cause(grades).is_empty() && grades.pages_of(Holder::Loose).is_empty();
    let steps = next_steps(grades, folder, if is_ready { uploads } else { &[] });
    vec![
        Block::paragraph(summary(grades)),
        Block::Items(blank.into_iter().chain(steps).collect()),
    ]
}

pub fn summary(grades: &Grades) -> String {
    let count = |status: &'static str| {
        Some((
            grades
                .students
                .iter()
                .filter(|student| student.status() == status)
                .count(),
            status,
        ))
        .filter(|&(count, _)| count > 0)
    };
    let counts: Vec<String> = [
        "correct",
        "incorrect",
        "decided",
        "excused",
        "unreadable",
        "missing",
    ]
    .into_iter()
    .filter_map(count)
    .map(|(count, status)| format!("{count} {status}"))
    .collect();
    let scores: Vec<f64> = grades
        .students
        .iter()
        .filter_map(|student| Some(student.score()?.value()))
        .collect();
    let mean = if scores.is_empty() {
        String::new()
    } else {
        format!(
            " The mean score is {:.2} of {}.",
            scores.iter().sum::<f64>() / scores.len() as f64,
            grades.max_score
        )
    };
    let loose = match grades.pages_of(Holder::Loose).len() {
        0 => String::new(),
        1 => " 1 page is loose.".to_owned(),
        count => format!(" {count} pages are loose."),
    };
    format!(
        "{} {}: {}.{loose}{mean}",
        grades.students.len(),
        if grades.students.len() == 1 {
            "student"
        } else {
            "students"
        },
        counts.join(", ")
    )
}

pub fn page(grades: &Grades) -> Page {
    let columns = [
        ("Student", Column::Wrapping),
        ("Status", Column::Short),
        ("Score", Column::Number),
        ("First mistake", Column::Wrapping),
    ];
    let cells = |student: &Student| {
        let style = match student.score() {
            Some(score) if score == grades.max_score => Style::Good,
            Some(_) => Style::Fair,
            None => Style::Bad,
        };
        vec![
            Text::plain(student.who()),
            Text::styled(student.status(), style)
                .then(if student.is_late() { ", late" } else { "" }, Style::Plain),
            student
                .score()
                .map(|score| Text::plain(format!("{score}/{}", grades.max_score)))
                .unwrap_or_default(),
            first_mistake(student).map(Text::plain).unwrap_or_default(),
        ]
    };
    let mut blocks = vec![Block::Table(Table::new(
        &columns,
        grades.students.iter().map(cells),
    ))];
    blocks.extend(follow_ups(grades));
    blocks.push(Block::paragraph(summary(grades)));
    Page { blocks }
}

/// What staff must act on.
fn follow_ups(grades: &Grades) -> Vec<Block> {
    let referred = grades
        .students
        .iter()
        .filter_map(|student| Some(format!("{}: {}", student.who(), reason_for_staff(student)?)));
    let remarks = grades.students.iter().flat_map(|student| {
        student
            .remarks
            .iter()
            .map(move |remark| format!("{}: {remark}", student.who()))
    });
    let sections: [(&str, Vec<String>); 2] = [
        ("Needs a person", referred.collect()),
        ("For staff to note", remarks.collect()),
    ];
    sections
        .into_iter()
        .filter(|(_, items)| !items.is_empty())
        .flat_map(|(title, items)| [Block::Heading(title.to_owned()), Block::Items(items)])
        .collect()
}

/// Every field, for a spreadsheet.
pub fn gradebook(grades: &Grades) -> Page {
    let columns = [
        "student",
        "name",
        "file",
        "status",
        "score",
        "max_score",
        "late",
        "note",
    ]
    .map(|title| (title, Column::Short));
    let cells = |student: &Student| {
        let score = student
            .score()
            .map(|score| score.to_string())
            .unwrap_or_default();
        let note = student
            .reason()
            .into_iter()
            .chain(student.remarks.iter().map(String::as_str))
            .collect::<Vec<_>>()
            .join(" ");
        let (name, file) = (
            student.name.as_deref().unwrap_or(""),
            student.file.as_deref().unwrap_or(""),
        );
        [
            student.id.as_str(),
            name,
            file,
            student.status(),
            &score,
            &grades.max_score.to_string(),
            if student.is_late() { "late" } else { "" },
            &note,
        ]
        .map(Text::plain)
        .to_vec()
    };
    Page {
        blocks: vec![Block::Table(Table::new(
            &columns,
            grades.students.iter().map(cells),
        ))],
    }
}
