//! The marker's form: how its tables start, and the decision that it makes.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::paper::{OnPaper, Strip};
use crate::{
    check::{self, Cause, Following, Mark, MarkedTable, Question, TypedRow},
    class::{Assignment, Decision, Grades, Ruling, Student, mark_rows},
    render::view,
};

/// Where a table's cells come from.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Source {
    /// A person typed them before.
    Typed,
    /// The program read them.
    Read,
    /// The answer is in a picture. The page fills in the key once that is on the screen.
    Picture,
    Empty,
}

#[derive(Serialize)]
pub struct Start {
    source: Source,
    rows: Vec<TypedRow>,
    key: Vec<TypedRow>,
    /// The handwriting of each row, if it is on one of our sheets.
    strips: Vec<Strip>,
}

/// How each question's table starts. There are none if the student's weights are not known.
pub fn starts(assignment: &Assignment, student: &Student, paper: &OnPaper) -> Vec<Start> {
    if student
        .referral()
        .is_some_and(|it| it.cause == Cause::UnknownWeights)
    {
        return Vec::new();
    }
    let questions = assignment
        .questions(student.variant_key.as_deref())
        .unwrap_or_default();
    let report = student.marked.as_ref();
    let referral = report.and_then(|report| report.referral.as_ref());
    let start = |(at, question): (usize, &Question)| {
        let key = check::typed_key(question);
        let read = match referral {
            Some(referral) => referral.readings.get(at).and_then(Option::as_ref),
            None => report.and_then(|report| report.tables.get(at)),
        };
        let mut blank = vec![TypedRow::default(); key.len()];
        blank[0].clone_from(&key[0]);
        let strips = paper.strips.get(at).cloned().unwrap_or_default();
        let (source, rows) = match (student.usable_rows().get(at), read) {
            (Some(typed), _) => (Source::Typed, typed.clone()),
            (_, Some(table)) => (Source::Read, check::as_typed(question, table)),
            // A score that was given by hand says nothing of the rows.
            _ if student.stored_decision().ruling.is_some() && student.outdated.is_none() => {
                (Source::Empty, blank)
            }
            // The page with this table was not handed in.
            _ if paper.is_all_coded && strips.is_empty() => (Source::Empty, blank),
            _ if referral.is_some_and(|referral| referral.cause == Cause::Picture) => {
                (Source::Picture, blank)
            }
            _ => (Source::Empty, blank),
        };
        Start {
            source,
            rows,
            key,
            strips,
        }
    };
    questions.iter().enumerate().map(start).collect()
}

/// The score field: empty if the score is that of the rows.
pub fn typed_score(decision: &Decision) -> String {
    Ruling::text(
        decision
            .ruling
            .filter(|_| decision.scoring_report().is_none()),
    )
}

#[derive(Deserialize)]
pub struct Form {
    /// The version of the stored decision that the marker saw.
    pub replaces: String,
    tables: Vec<Table>,
    /// If there is one, it wins over the rows.
    score: String,
    comment: String,
    late: bool,
}

#[derive(Deserialize)]
struct Table {
    rows: Vec<TypedRow>,
    #[serde(default)]
    following: Vec<Following>,
}

impl Table {
    fn is_empty(&self) -> bool {
        self.rows
            .iter()
            .skip(1)
            .flatten()
            .all(|cell| cell.trim().is_empty())
    }

    /// Whether it is the key, with no cell changed.
    fn is_untouched_key(&self) -> bool {
        self.following.len() > 1 && self.following[1..].iter().flatten().all(|&follows| follows)
    }
}

impl Form {
    pub fn parse(json: &[u8]) -> Result<Self, String> {
        serde_json::from_slice(json).map_err(|error| error.to_string())
    }

    /// Fills in the cells that follow. The decision has no ruling while the form is empty.
    pub fn decision(
        &mut self,
        assignment: &Assignment,
        grades: &Grades,
        index: usize,
    ) -> Result<Decision, String> {
        let student = &grades.students[index];
        let questions = assignment
            .questions(student.variant_key.as_deref())
            .unwrap_or_default();
        for (question, table) in questions.iter().zip(&mut self.tables) {
            check::follow(question, &mut table.rows, &table.following)?;
        }
        let mut decision = Decision {
            ruling: Ruling::parse(&self.score, grades.max_score)?,
            comment: self.comment.trim().to_owned(),
            is_late: (self.late != student.came_late).then_some(self.late),
            ..Decision::default()
        };
        // Beside a typed score, a key that nobody changed is not the student's work.
        let is_not_their_work =
            decision.ruling.is_some() && self.tables.iter().any(Table::is_untouched_key);
        if self.tables.iter().all(Table::is_empty) || is_not_their_work {
            return Ok(decision);
        }
        decision.rows = self.tables.iter().map(|table| table.rows.clone()).collect();
        let report = mark_rows(assignment, student, &decision.rows)?;
        decision.ruling = decision.ruling.or(report.points().map(Ruling::Score));
        Ok(Decision {
            report: Some(report),
            ..decision
        })
    }

    /// What saving the form would give.
    pub fn preview(
        mut self,
        assignment: &Assignment,
        grades: &Grades,
        index: usize,
    ) -> Result<Value, String> {
        let decision = self.decision(assignment, grades, index)?;
        let marked = decision
            .report
            .as_ref()
            .map_or(&[][..], |report| &report.tables);
        let table = |(at, table): (usize, &Table)| {
            let marked = marked.get(at);
            let marks = (0..table.rows.len()).map(|row| marks_of(marked?, row));
            let mistakes = marked.iter().flat_map(|table| &table.mistakes);
            let mistakes = mistakes.map(|mistake| {
                format!(
                    "{}: {}",
                    view::report::step_name(mistake.step),
                    mistake.message
                )
            });
            json!({"rows": table.rows, "marks": marks.collect::<Vec<_>>(), "mistakes": mistakes.collect::<Vec<_>>()})
        };
        let tables: Vec<Value> = self.tables.iter().enumerate().map(table).collect();
        Ok(json!({"score": Ruling::text(decision.ruling), "tables": tables}))
    }
}

/// The marks of the row that was typed at `index`.
fn marks_of(table: &MarkedTable, index: usize) -> Option<[Mark; 2]> {
    let row = table.rows.iter().find(|row| row.source == Some(index))?;
    Some([row.list.mark, row.total.mark])
}
