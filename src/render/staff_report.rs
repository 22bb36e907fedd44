//! report.html, for staff: what needs doing, what the class got wrong, and every marked table.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    html,
    page::{Block, Page},
    safe::markup,
    view::{self, grades as words},
};
use crate::{
    check::{Feedback, MarkedTable, MistakeKind},
    class::{Grades, Student},
};

const STYLE: &str = include_str!("staff_report.css");
/// A longer list of students is folded away, so that the first screen holds everything else.
const NAMED_IN_FULL: usize = 4;

/// `uploads` are the steps that hand the results to the LMS.
pub fn write(grades: &Grades, title: &str, uploads: &[String], notes: &[String]) -> String {
    let body = format!(
        "<style>\n{STYLE}</style>\n<h1>{}</h1>\n<p class=\"summary\">{} <a href=\"#students\">Every student is listed below.</a></p>\n\
         <div class=\"overview\">\n<section>\n{}</section>\n<section>\n{}{}</section>\n</div>\n{}",
        markup(title),
        markup(&words::summary(grades)),
        to_do(grades, uploads, notes),
        spread(grades),
        go_over(grades),
        students(grades),
    );
    html::document(title, &body)
}

/// The place of a student's marked table. It holds no text of theirs.
fn anchor(grades: &Grades, student: &Student) -> String {
    format!(
        "student-{}",
        grades
            .students
            .partition_point(|other| other.id < student.id)
    )
}

/// A title, and a link to each of `students`.
fn group(grades: &Grades, title: &str, students: &[&Student]) -> String {
    let link = |student: &&Student| {
        format!(
            "<a href=\"#{}\">{}</a>",
            anchor(grades, student),
            markup(&student.who())
        )
    };
    format!(
        "<details{}><summary>{} <b>{}</b></summary><p class=\"names\">{}</p></details>\n",
        if students.len() <= NAMED_IN_FULL {
            " open"
        } else {
            ""
        },
        markup(title),
        students.len(),
        students.iter().map(link).collect::<Vec<_>>().join(", ")
    )
}

fn to_do(grades: &Grades, uploads: &[String], notes: &[String]) -> String {
    let mut jobs = Vec::new();
    let waiting = words::by_cause(grades);
    if !waiting.is_empty() {
        let groups = waiting
            .iter()
            .map(|(&cause, students)| group(grades, words::cause_title(cause), students));
        jobs.push(format!(
            "Mark the work that needs a person ({} to go). Run <code>huffcost review</code> on this folder. Or fill in <code>decisions.csv</code>, and then run <code>huffcost grade</code> on this folder.\n{}",
            waiting.values().map(Vec::len).sum::<usize>(),
            groups.collect::<String>()
        ));
    }
    let mut remarked: BTreeMap<&str, Vec<&Student>> = BTreeMap::new();
    for student in &grades.students {
        let missing = (student.status() == "missing")
            .then_some("Nothing was handed in, so there is no grade unless you give one.");
        for remark in student.remarks.iter().map(String::as_str).chain(missing) {
            remarked.entry(remark).or_default().push(student);
        }
    }
    if !remarked.is_empty() {
        let groups = remarked
            .iter()
            .map(|(remark, students)| group(grades, remark, students));
        jobs.push(format!(
            "Look into these.\n{}",
            folded(groups.collect(), "remarks")
        ));
    }
    if !notes.is_empty() {
        let notes = notes
            .iter()
            .map(|note| format!("<p class=\"note\">Note: {}.</p>\n", markup(note)));
        jobs.push(format!(
            "Read these notes.\n{}",
            folded(notes.collect(), "notes")
        ));
    }
    jobs.extend(uploads.iter().map(|step| markup(step)));
    let items: String = jobs.iter().map(|job| format!("<li>{job}</li>\n")).collect();
    format!("<h2>To do</h2>\n<ol>\n{items}</ol>\n")
}

/// The first few parts, and the rest behind a line that counts them.
fn folded(parts: Vec<String>, name: &str) -> String {
    match parts.split_at_checked(NAMED_IN_FULL) {
        Some((first, rest)) if !rest.is_empty() => format!(
            "{}<details><summary>More {name} <b>{}</b></summary>\n{}</details>\n",
            first.concat(),
            rest.len(),
            rest.concat()
        ),
        _ => parts.concat(),
    }
}

/// `kind` is the class that lays it out: `bars` run across, and `columns` stand up.
fn chart(title: &str, kind: &str, counts: &[(String, usize)]) -> String {
    let most = counts
        .iter()
        .map(|&(_, count)| count)
        .max()
        .unwrap_or(0)
        .max(1);
    let bar = |(label, count): &(String, usize)| {
        let share = *count as f64 / most as f64;
        format!(
            "<div><span>{}</span><i style=\"--share:{share:.3}\"></i><b>{count}</b></div>\n",
            markup(label)
        )
    };
    format!(
        "<h3>{title}</h3>\n<div class=\"{kind}\">\n{}</div>\n",
        counts.iter().map(bar).collect::<String>()
    )
}

fn spread(grades: &Grades) -> String {
    let mut counts = [0; 11];
    for score in grades.students.iter().filter_map(Student::score) {
        counts[(score.value() * 10.0 / grades.max_score.value() + 1e-9) as usize] += 1;
    }
    let label = |tenth: usize| {
        if tenth == 10 {
            "Full".to_owned()
        } else {
            format!("{}–{}%", tenth * 10, tenth * 10 + 9)
        }
    };
    let counts: Vec<(String, usize)> = (0..=10)
        .map(|tenth| (label(tenth), counts[tenth]))
        .collect();
    format!(
        "<h2>Scores</h2>\n{}",
        chart("Students by score", "columns", &counts)
    )
}

fn go_over(grades: &Grades) -> String {
    let questions = grades
        .students
        .iter()
        .map(|student| student.tables().len())
        .max()
        .unwrap_or(0);
    let section = |question: usize| {
        let tables: Vec<&MarkedTable> = grades
            .students
            .iter()
            .filter_map(|student| student.tables().get(question))
            .collect();
        let which = if questions > 1 {
            format!(": question {}", question + 1)
        } else {
            String::new()
        };
        format!("<h2>What to go over{which}</h2>\n{}", mistakes(&tables))
    };
    (0..questions).map(section).collect()
}

/// A student counts once for each kind of mistake, and once for the step of their first.
fn mistakes(tables: &[&MarkedTable]) -> String {
    let mut kinds: BTreeMap<MistakeKind, usize> = BTreeMap::new();
    let mut steps: BTreeMap<usize, usize> = BTreeMap::new();
    for table in tables {
        let own: BTreeSet<MistakeKind> =
            table.mistakes.iter().map(|mistake| mistake.kind).collect();
        own.into_iter()
            .for_each(|kind| *kinds.entry(kind).or_default() += 1);
        table
            .mistakes
            .iter()
            .take(1)
            .for_each(|first| *steps.entry(first.step).or_default() += 1);
    }
    if kinds.is_empty() {
        return "<p>Nobody who was marked made a mistake.</p>\n".to_owned();
    }
    let mut kinds: Vec<(String, usize)> = kinds
        .into_iter()
        .map(|(kind, count)| (words::topic(kind).to_owned(), count))
        .collect();
    kinds.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    let steps: Vec<(String, usize)> = steps
        .into_iter()
        .map(|(step, count)| (view::report::step_name(step), count))
        .collect();
    chart("Students by mistake", "bars", &kinds)
        + &chart(
            "Students by the step of their first mistake",
            "columns",
            &steps,
        )
}

fn students(grades: &Grades) -> String {
    let rows: String = grades
        .students
        .iter()
        .map(|student| student_row(grades, student))
        .collect();
    format!(
        "<h2 id=\"students\">Students</h2>\n<table class=\"students\">\n\
         <tr><th>Student</th><th>Status</th><th class=\"number\">Score</th><th>Work</th></tr>\n{rows}</table>\n"
    )
}

fn student_row(grades: &Grades, student: &Student) -> String {
    let (style, status) = match student.status() {
        "unreadable" => ("bad", "needs a person"),
        status @ "correct" => ("good", status),
        status @ "missing" => ("bad", status),
        status => ("fair", status),
    };
    let gist = match (student.referral(), words::first_mistake(student)) {
        (Some(referral), _) => words::cause_title(referral.cause).to_owned(),
        (_, Some(mistake)) => mistake,
        _ if student.decision.ruling.is_some() => "Decided by a person".to_owned(),
        _ if student.marked.is_none() => "Nothing was handed in".to_owned(),
        _ => "No mistake".to_owned(),
    };
    let mut blocks = match words::reason_for_staff(student) {
        Some(reason) => vec![Block::paragraph(reason)],
        None => view::feedback::result(student, grades.max_score, Feedback::Full),
    };
    let comment = &student.decision.comment;
    blocks.extend((!comment.is_empty()).then(|| Block::paragraph(format!("Comment: {comment}"))));
    blocks.extend(student.remarks.iter().map(Block::paragraph));
    format!(
        "<tr><td>{}</td><td><span class=\"{style}\">{status}</span>{}</td><td class=\"number\">{}</td>\
         <td><details><summary>{}</summary><div id=\"{}\">\n{}</div></details></td></tr>\n",
        markup(&student.who()),
        if student.is_late() { ", late" } else { "" },
        student
            .score()
            .map(|score| score.to_string())
            .unwrap_or_default(),
        markup(&gist),
        anchor(grades, student),
        Page { blocks }.html()
    )
}
