//! The class's grades.

use crate::{
    check::MistakeKind,
    class::{Grades, Student},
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
            " The mean of those marked is {:.2} of {}.",
            scores.iter().sum::<f64>() / scores.len() as f64,
            grades.max_score
        )
    };
    format!(
        "{} {}: {}.{mean}",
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
        let first = student
            .tables()
            .iter()
            .flat_map(|table| &table.mistakes)
            .next();
        vec![
            Text::plain(student.who()),
            Text::styled(student.status(), style)
                .then(if student.is_late { ", late" } else { "" }, Style::Plain),
            student
                .score()
                .map(|score| Text::plain(format!("{score}/{}", grades.max_score)))
                .unwrap_or_default(),
            first
                .map(|mistake| {
                    Text::plain(format!(
                        "{}: {}",
                        super::report::step_name(mistake.step),
                        topic(mistake.kind)
                    ))
                })
                .unwrap_or_default(),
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
pub fn follow_ups(grades: &Grades) -> Vec<Block> {
    let referred = grades.students.iter().filter_map(|student| {
        // What follows the cause is advice for the student, and is in their feedback.
        let reason = student.reason()?;
        let advice = [
            ". Write ",
            ". Type ",
            ". Hand in ",
            ". Keep ",
            ". Put ",
            ". Make ",
            ". Only typed",
        ]
        .iter()
        .filter_map(|start| reason.rfind(start))
        .min();
        Some(format!(
            "{}: {}",
            student.who(),
            &reason[..advice.map_or(reason.len(), |at| at + 1)]
        ))
    });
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
            if student.is_late { "late" } else { "" },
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
