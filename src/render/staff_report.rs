//! report.html, for staff: what needs doing, and what the class got wrong.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    html,
    page::{Block, Page},
    safe::markup,
    view,
};
use crate::{
    check::{MarkedTable, MistakeKind},
    class::{Grades, Student},
};

fn chart(title: &str, bars: &[(String, usize)]) -> String {
    let longest = bars
        .iter()
        .map(|&(_, count)| count)
        .max()
        .unwrap_or(0)
        .max(1);
    let bar = |(label, count): &(String, usize)| {
        format!(
            "<span>{}</span><span><span class=\"bar\" style=\"width:{}%\"></span>{count}</span>\n",
            markup(label),
            count * 85 / longest
        )
    };
    format!(
        "<h3>{title}</h3>\n<div class=\"chart\">\n{}</div>\n",
        bars.iter().map(bar).collect::<String>()
    )
}

fn spread(grades: &Grades) -> String {
    let mut counts = [0; 11];
    for score in grades.students.iter().filter_map(Student::score) {
        counts[(score.value() * 10.0 / grades.max_score.value() + 1e-9) as usize] += 1;
    }
    let label = |tenth: usize| {
        if tenth == 10 {
            "Full marks".to_owned()
        } else {
            format!("{}–{}%", tenth * 10, tenth * 10 + 9)
        }
    };
    chart(
        "Students by score",
        &(0..=10)
            .rev()
            .map(|tenth| (label(tenth), counts[tenth]))
            .collect::<Vec<_>>(),
    )
}

/// A student counts once for each kind of mistake, and once for the step of their first.
fn mistakes(tables: &[&MarkedTable]) -> String {
    let mut kinds: BTreeMap<MistakeKind, usize> = BTreeMap::new();
    let mut steps: BTreeMap<usize, usize> = BTreeMap::new();
    for table in tables {
        table
            .mistakes
            .iter()
            .map(|mistake| mistake.kind)
            .collect::<BTreeSet<_>>()
            .into_iter()
            .for_each(|kind| *kinds.entry(kind).or_default() += 1);
        table
            .mistakes
            .iter()
            .take(1)
            .for_each(|first| *steps.entry(first.step).or_default() += 1);
    }
    let mut kinds: Vec<(String, usize)> = kinds
        .into_iter()
        .map(|(kind, count)| (view::grades::topic(kind).to_owned(), count))
        .collect();
    kinds.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    let Some((commonest, count)) = kinds.first() else {
        return "<p>Nobody who was marked made a mistake.</p>\n".to_owned();
    };
    let steps: Vec<(String, usize)> = steps
        .into_iter()
        .map(|(step, count)| (view::report::step_name(step), count))
        .collect();
    let lead = format!(
        "<p>The commonest mistake, made by {count} of {} students: <b>{}</b>.</p>\n",
        tables.len(),
        markup(commonest)
    );
    lead + &chart("Students by mistake", &kinds)
        + &chart("Students by the step of their first mistake", &steps)
}

fn student(student: &Student, grades: &Grades) -> String {
    let score = student
        .score()
        .map(|score| format!(", {score} of {}", grades.max_score))
        .unwrap_or_default();
    let class = match student.status() {
        "correct" => "good",
        "incorrect" | "decided" | "excused" => "fair",
        _ => "bad",
    };
    let mut page = student.report().map(view::report::page).unwrap_or_default();
    let Student {
        marked, decision, ..
    } = student;
    page.blocks.extend(
        marked
            .is_none()
            .then(|| Block::paragraph("Nothing was handed in.")),
    );
    page.blocks.extend(
        decision
            .ruling
            .map(|_| Block::paragraph("A person decided this.")),
    );
    page.blocks.extend(
        (!decision.comment.is_empty())
            .then(|| Block::paragraph(format!("Comment: {}", decision.comment))),
    );
    page.blocks
        .extend(student.remarks.iter().map(Block::paragraph));
    let late = if student.is_late { ", late" } else { "" };
    format!(
        "<details open><summary>{}: <span class=\"{class}\">{}</span>{score}{late}</summary>\n{}</details>\n",
        markup(&student.who()),
        student.status(),
        page.html()
    )
}

fn to_do(grades: &Grades, uploads: &[&str], notes: &[String]) -> Vec<Block> {
    let waiting = grades
        .students
        .iter()
        .filter(|student| student.reason().is_some())
        .count();
    let missing: Vec<String> = grades
        .students
        .iter()
        .filter(|student| student.status() == "missing")
        .map(Student::who)
        .collect();
    let jobs = [
        (waiting > 0).then(|| format!("Mark the {waiting} who need a person: run the same command with `review` in place of `grade`, or fill in decisions.csv and run it again.")),
        (!missing.is_empty()).then(|| format!("Nothing came from {}. They get no grade unless you give one.", missing.join(", "))),
        Some(if uploads.is_empty() { "Take the scores from grades.csv, and send out the files in the feedback folder.".to_owned() } else { format!("Upload {}.", uploads.join(" and ")) }),
    ];
    let notes = notes.iter().map(|note| format!("Note: {note}."));
    vec![
        Block::Heading("To do".to_owned()),
        Block::Items(jobs.into_iter().flatten().chain(notes).collect()),
    ]
}

/// `uploads` names the files that are ready for the LMS, and `notes` are about them.
pub fn write(grades: &Grades, title: &str, uploads: &[&str], notes: &[String]) -> String {
    let mut body = format!(
        "<h1>{}</h1>\n<p>{}</p>\n",
        markup(title),
        markup(&view::grades::summary(grades))
    );
    body += &Page {
        blocks: to_do(grades, uploads, notes)
            .into_iter()
            .chain(view::grades::follow_ups(grades))
            .collect(),
    }
    .html();
    let questions = grades
        .students
        .iter()
        .map(|student| student.tables().len())
        .max()
        .unwrap_or(0);
    for question in 0..questions {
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
        body += &format!("<h2>What to go over{which}</h2>\n{}", mistakes(&tables));
    }
    body += &format!("<h2>Scores</h2>\n{}", spread(grades));
    body += "<h2>Students</h2>\n";
    body.extend(grades.students.iter().map(|each| student(each, grades)));
    html::document(title, &body)
}
