//! What the page asks for, and what it is told.

use serde::Deserialize;
use serde_json::{Value, json};

use super::exhibit;
use crate::{
    check::{Cell, MarkedTable, Question, TypedRow, typed_key},
    class::{Assignment, Decision, Grades, Ruling, Student, mark_rows},
    render::view,
};

/// The class under review, and the place where its decisions are kept.
pub trait Class {
    fn grades(&self) -> &Grades;
    fn assignment(&self) -> &Assignment;
    /// Returns once the decision is on disk and the results follow it.
    fn decide(&mut self, student: usize, decision: &Decision) -> Result<(), String>;
}

pub struct Reply {
    pub status: u16,
    pub kind: &'static str,
    pub body: Vec<u8>,
}

impl Reply {
    fn new(kind: &'static str, body: impl Into<Vec<u8>>) -> Self {
        Self {
            status: 200,
            kind,
            body: body.into(),
        }
    }

    pub fn refusal(status: u16, why: &str) -> Self {
        Self {
            status,
            ..Self::new("text/plain; charset=utf-8", why)
        }
    }
}

/// A score, if there is one, wins over the rows.
#[derive(Deserialize)]
struct Form {
    rows: Vec<Vec<TypedRow>>,
    score: String,
    comment: String,
}

pub fn answer(class: &mut dyn Class, path: &str, posted: Option<&[u8]>) -> Reply {
    let mut parts = path.split('/');
    let (what, numbers) = (
        parts.next(),
        parts
            .map_while(|part| part.parse().ok())
            .collect::<Vec<usize>>(),
    );
    let index = numbers
        .first()
        .copied()
        .filter(|&index| index < class.grades().students.len());
    let json = |value: Value| Reply::new("application/json", value.to_string());
    let reply = match (what.unwrap_or(""), index, posted) {
        ("", _, None) => Ok(Reply::new(
            "text/html; charset=utf-8",
            include_str!("page.html"),
        )),
        ("page.js", _, None) => Ok(Reply::new(
            "text/javascript; charset=utf-8",
            include_str!("page.js"),
        )),
        ("page.css", _, None) => Ok(Reply::new(
            "text/css; charset=utf-8",
            include_str!("page.css"),
        )),
        ("class", _, None) => Ok(json(overview(class))),
        ("student", Some(index), None) => Ok(json(details(class, &class.grades().students[index]))),
        ("exhibit", Some(index), None) => {
            exhibit::bytes(&class.grades().students[index].files, &numbers[1..])
                .map(|(kind, bytes)| Reply::new(kind, bytes))
                .ok_or("It cannot be shown.".to_owned())
        }
        ("mark", Some(index), Some(form)) => {
            decision(class, index, form).map(|decision| json(preview(&decision)))
        }
        ("decide", Some(index), Some(form)) => decision(class, index, form)
            .and_then(|decision| class.decide(index, &decision))
            .map(|()| json(overview(class))),
        _ => return Reply::refusal(404, "There is no such page."),
    };
    reply.unwrap_or_else(|why| Reply::refusal(400, &why))
}

fn overview(class: &dyn Class) -> Value {
    let grades = class.grades();
    let row = |student: &Student| json!({"who": student.who(), "status": student.status(), "score": student.score()});
    json!({"title": class.assignment().title, "most": grades.max_score, "students": grades.students.iter().map(row).collect::<Vec<_>>()})
}

fn details(class: &dyn Class, student: &Student) -> Value {
    let questions = class
        .assignment()
        .questions(student.variant_key.as_deref())
        .unwrap_or_default();
    let read = student
        .marked
        .as_ref()
        .map_or(&[][..], |report| &report.tables);
    let Decision {
        ruling,
        comment,
        rows,
        report,
    } = &student.decision;
    let is_typed = ruling.is_some() && report.is_some();
    let table = |(at, question): (usize, &Question)| {
        read.get(at)
            .map_or_else(|| typed_key(question), |table| as_typed(question, table))
    };
    let score = match ruling.filter(|_| !is_typed) {
        Some(Ruling::Score(score)) => score.to_string(),
        Some(Ruling::Excused) => "excused".to_owned(),
        None => String::new(),
    };
    json!({
        "reason": student.reason(),
        "remarks": student.remarks,
        "source": if is_typed { "as it was typed" } else if read.is_empty() { "filled in with the key" } else { "as it was read" },
        "rows": if is_typed { rows.clone() } else { questions.iter().enumerate().map(table).collect() },
        "score": score,
        "comment": comment,
        "exhibits": exhibit::list(&student.files),
    })
}

/// A row for every step, with what was read of it.
fn as_typed(question: &Question, table: &MarkedTable) -> Vec<TypedRow> {
    let typed = |cell: &Cell| {
        let values = cell
            .written
            .iter()
            .filter(|_| !(cell.is_implied && question.full_table));
        values
            .map(ToString::to_string)
            .collect::<Vec<_>>()
            .join(" ")
    };
    let mut rows: Vec<TypedRow> = table
        .rows
        .iter()
        .map(|row| [typed(&row.list), typed(&row.total)])
        .collect();
    if table.rows.first().is_none_or(|first| first.step != Some(0)) {
        rows.splice(0..0, typed_key(question).into_iter().take(1));
    }
    rows.resize(rows.len().max(question.steps() + 1), TypedRow::default());
    rows
}

fn decision(class: &dyn Class, index: usize, form: &[u8]) -> Result<Decision, String> {
    let Form {
        rows,
        score,
        comment,
    } = serde_json::from_slice(form).map_err(|error| error.to_string())?;
    let decision = Decision {
        comment: comment.trim().to_owned(),
        ..Decision::default()
    };
    if let ruling @ Some(_) = Ruling::parse(&score, class.grades().max_score)? {
        return Ok(Decision { ruling, ..decision });
    }
    if rows.is_empty() {
        return Err("this student's weights are not known, so give a score".to_owned());
    }
    let report = mark_rows(class.assignment(), &class.grades().students[index], &rows)?;
    Ok(Decision {
        ruling: report.points().map(Ruling::Score),
        rows,
        report: Some(report),
        ..decision
    })
}

fn preview(decision: &Decision) -> Value {
    let tables = decision.report.iter().flat_map(|report| &report.tables);
    let mistakes: Vec<String> = tables
        .flat_map(|table| &table.mistakes)
        .map(|mistake| {
            format!(
                "{}: {}",
                view::report::step_name(mistake.step),
                mistake.message
            )
        })
        .collect();
    let score = if let Some(Ruling::Score(score)) = decision.ruling {
        Some(score)
    } else {
        None
    };
    json!({"score": score, "mistakes": mistakes})
}
