//! One file's tables, and the way from a table to its audited marks.

use std::ops::Range;

use crate::{
    answer::{Answers, Doubt, HOW_TO_WRITE, Reading, Row, Setting, Table},
    check::{
        audit::{Source, audit},
        copied_questions::Statement,
        key::Key,
        mark::mark,
        marked::MarkedTable,
        mistake::MistakeKind,
        question::Question,
        referral::{Cause, Referral},
    },
    document::{Line, Place},
    limits, multiset,
    weights::Amount,
};

/// What one file holds for one question.
pub enum Found {
    Filled(MarkedTable),
    Untouched(MarkedTable),
    OtherProblem(MarkedTable),
    /// There is a table for the question, and it cannot be marked.
    Unsure(Referral),
    Nothing(NoTable),
}

/// A file that has no table for a question.
pub struct NoTable {
    pub why: Referral,
    /// Whether something else in the file may be an answer, or a part of one.
    pub has_work: bool,
    /// The question's sums and totals that stand outside the file's tables, each with its place.
    pub mentions: Vec<(Amount, Referral)>,
}

/// One file's tables, and what they were read against.
pub struct Chooser<'a> {
    pub answers: &'a Answers,
    pub statements: &'a [Statement],
    /// What the document's reader only inferred to be hidden or crossed out.
    pub set_aside: &'a [Line],
    pub setting: &'a Setting,
    pub file: &'a str,
}

/// The tables that answer none of the questions.
pub(super) fn other_tables(answers: &Answers) -> impl Iterator<Item = &Table> {
    answers.tables.iter().filter(|it| it.problem.is_none())
}

/// The rows of a table's first reading. There are none if it could not be read.
pub(super) fn first_reading(table: &Table) -> &[Row] {
    table.readings.as_ref().map_or(&[], |all| &all[0].rows)
}

pub(super) fn unread_work(answers: &Answers) -> Option<&Doubt> {
    other_tables(answers)
        .find_map(|table| table.readings.as_ref().err())
        .or(answers.loose_work.as_ref())
}

/// The lines as the audit sees them, less the `closed` ones, which are in the order of their starts.
pub(super) fn source_without(
    lines: &[Line],
    closed: impl IntoIterator<Item = Range<usize>>,
) -> Source<'_> {
    let (mut open, mut start) = (Vec::new(), 0);
    for closed in closed {
        open.push(start..closed.start);
        start = start.max(closed.end);
    }
    open.push(start..lines.len());
    Source {
        lines,
        open,
        next_heading: lines.len(),
        set_aside: &[],
    }
}

impl Chooser<'_> {
    pub(super) fn refer(&self, place: &Place, why: impl AsRef<str>) -> Referral {
        Referral::at(Cause::Doubt, self.file, place, why.as_ref())
    }

    pub(super) fn doubted(&self, doubt: &Doubt) -> Referral {
        self.refer(&doubt.place, &doubt.why)
    }

    pub(super) fn readings<'t>(&self, table: &'t Table) -> Result<&'t [Reading], Referral> {
        let readings = table.readings.as_deref();
        readings.map_err(|doubt| self.doubted(doubt))
    }

    /// Why the file has no table to mark.
    pub fn no_table(&self) -> Referral {
        match unread_work(self.answers) {
            Some(doubt) => Referral::at(Cause::NoTable, self.file, &doubt.place, &doubt.why),
            None => Referral::new(
                Cause::NoTable,
                format!("{}: no step table was found. {HOW_TO_WRITE}.", self.file),
            ),
        }
    }

    /// Marks each of the best readings. Those that the audit lets stand must agree on the score, and
    /// none that it refuses may score more: a refusal must not cost the student a mark.
    /// `closed` lines do not bear on the table. `first` is the first reading, if already marked.
    pub(super) fn audited(
        &self,
        question: &Question,
        key: &Key,
        table: &Table,
        closed: Vec<Range<usize>>,
        mut first: Option<MarkedTable>,
    ) -> Result<MarkedTable, Referral> {
        let lines = &self.answers.lines[table.lines.clone()];
        if let Some(line) = lines
            .iter()
            .find(|it| it.text.len() > limits::TABLE_LINE_BYTES)
        {
            let why = format!(
                "this line of the table is longer than the limit of {} KiB. Write each row on a line of its own",
                limits::TABLE_LINE_BYTES / 1024
            );
            return Err(self.refer(&line.place, why));
        }
        let source = Source {
            next_heading: self.next_question(table),
            set_aside: self.set_aside,
            ..source_without(&self.answers.lines, closed)
        };
        let (mut scores, mut standing, mut refusal) = (Vec::new(), Vec::new(), None);
        for reading in self.readings(table)? {
            let marked = first
                .take()
                .unwrap_or_else(|| mark(question, key, &reading.rows, self.file));
            scores.push(marked.score);
            let remark = table.remark.clone();
            match remark.or_else(|| audit(&marked, &reading.rows, key, &source)) {
                Some(doubt) => {
                    _ = refusal.get_or_insert_with(|| self.doubted(&doubt).with_reading(marked))
                }
                None => standing.push(marked),
            }
        }
        let lowest = standing.into_iter().min_by_key(|it| it.score);
        let marked = lowest.ok_or_else(|| refusal.unwrap_or_else(|| self.no_table()))?;
        if scores.iter().any(|score| *score > marked.score) {
            let why = "this table can be read in two ways, which earn different marks. Put each list in brackets, and write \"total =\" before each running total";
            return Err(self.refer(&table.place, why).with_reading(marked));
        }
        Ok(marked)
    }

    /// What the first reading earns. It is not audited, so it serves only to choose between tables.
    pub(super) fn marked(
        &self,
        question: &Question,
        key: &Key,
        table: &Table,
    ) -> Result<MarkedTable, Referral> {
        let marked = mark(question, key, &self.readings(table)?[0].rows, self.file);
        let shared = multiset::common(&table.start, &key.lists[0]);
        let is_like_the_question = table.problem.is_some() || 2 * shared > key.lists[0].len();
        if is_another_problem(&marked) && is_like_the_question {
            let why = "the table starts from the question's weights with several of them changed, and works on from those. Copy the first row from the question";
            return Err(self.refer(&table.place, why).with_reading(marked));
        }
        Ok(marked)
    }
}

pub(super) fn is_another_problem(marked: &MarkedTable) -> bool {
    marked
        .mistakes
        .first()
        .is_some_and(|first| first.kind == MistakeKind::WrongProblem)
}
