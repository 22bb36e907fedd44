//! Picks the table that answers each question, within one file.

use std::{ops::Range, ptr};

use super::{
    audit::{Source, audit, has_other_work},
    key::Key,
    mark::mark,
    marked::{Cell, Mark, MarkedTable},
    mistake::MistakeKind,
    question::Question,
    referral::{Cause, Referral},
};
use crate::{
    answer::{Answers, Doubt, HOW_TO_WRITE, Reading, Setting, Table},
    document::{Line, Place},
    limits, multiset,
    weights::{self, Entry, Problem},
};

/// What one file holds for one question.
pub enum Found {
    Filled(MarkedTable),
    Untouched(MarkedTable),
    OtherProblem(MarkedTable),
    /// There is a table for the question, and it cannot be marked.
    Unsure(Referral),
    /// No table for the question. `has_work` if something else in the file may be an answer.
    Nothing {
        why: Referral,
        has_work: bool,
    },
}

/// One file's tables, and what they were read against.
pub struct Chooser<'a> {
    pub answers: &'a Answers,
    /// What the document's reader only inferred to be hidden or crossed out.
    pub set_aside: &'a [Line],
    pub setting: &'a Setting,
    pub file: &'a str,
}

fn unread_work(answers: &Answers) -> Option<&Doubt> {
    let mut others = answers
        .tables
        .iter()
        .filter(|table| table.problem.is_none());
    others
        .find_map(|table| table.readings.as_ref().err())
        .or(answers.loose_work.as_ref())
}

impl Chooser<'_> {
    fn refer(&self, place: &Place, why: impl AsRef<str>) -> Referral {
        Referral::at(Cause::Doubt, self.file, place, why.as_ref())
    }

    fn doubted(&self, doubt: &Doubt) -> Referral {
        self.refer(&doubt.place, &doubt.why)
    }

    fn readings<'t>(&self, table: &'t Table) -> Result<&'t [Reading], Referral> {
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

    /// `index` is the question's place among those of the setting.
    pub fn find(&self, index: usize, question: &Question) -> Found {
        let (problems, key) = (
            &self.setting.problems,
            Key::new(&question.problem, self.setting.scale),
        );
        let is_own = |table: &&Table| {
            table
                .problem
                .is_some_and(|own| problems[own].weights == problems[index].weights)
        };
        let own: Vec<&Table> = self.answers.tables.iter().filter(is_own).collect();
        let found = if own.is_empty() {
            Ok(self.without_attempt(question, &key))
        } else {
            self.latest(question, &key, &own)
        };
        found.unwrap_or_else(Found::Unsure)
    }

    /// Marks each of the best readings. Those that the audit lets stand must agree on the score, and
    /// none that it refuses may score more: a refusal must not cost the student a mark.
    /// `open` is the lines that may bear on the table. `first` is the first reading, if already marked.
    fn audited(
        &self,
        question: &Question,
        key: &Key,
        table: &Table,
        open: Vec<Range<usize>>,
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
        let source = self.source(table, open);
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

    fn source(&self, table: &Table, open: Vec<Range<usize>>) -> Source<'_> {
        Source {
            lines: &self.answers.lines,
            open,
            next_heading: table.next_heading,
            set_aside: self.set_aside,
        }
    }

    /// The file's lines, less those of the other tables.
    fn lines_open_to(&self, table: &Table) -> Vec<Range<usize>> {
        let others = self.answers.tables.iter().filter(|it| !ptr::eq(*it, table));
        let distinct = others.filter(|it| it.is_distinct());
        let closed = distinct.map(|it| it.heading.unwrap_or(it.lines.start)..it.lines.end);
        let starts = [0].into_iter().chain(closed.clone().map(|it| it.end));
        let ends = closed.map(|it| it.start).chain([self.answers.lines.len()]);
        starts.zip(ends).map(|(start, end)| start..end).collect()
    }

    /// What the first reading earns. It is not audited, so it serves only to choose between tables.
    fn marked(
        &self,
        question: &Question,
        key: &Key,
        table: &Table,
    ) -> Result<MarkedTable, Referral> {
        let marked = mark(question, key, &self.readings(table)?[0].rows, self.file);
        let shared = multiset::common(&table.start, &key.lists[0]);
        if is_another_problem(&marked)
            && (table.problem.is_some() || 2 * shared > key.lists[0].len())
        {
            return Err(self.refer(
                &table.place,
                "the table starts from the question's weights with several of them changed, and works on from those. Copy the first row from the question").with_reading(marked));
        }
        Ok(marked)
    }

    fn latest(&self, question: &Question, key: &Key, own: &[&Table]) -> Result<Found, Referral> {
        let is_exact = |table: &Table| table.start == key.lists[0];
        // A worked example may be much like the question.
        let is_worked = |table: &Table| {
            let rows = table.readings.iter().flat_map(|all| &all[0].rows);
            rows.filter(|row| !row.list.is_empty()).count() > 2
        };
        let from = own
            .iter()
            .position(|table| is_exact(table))
            .filter(|&at| is_worked(own[at]));
        let mut attempts = Vec::new();
        for (at, &table) in own.iter().enumerate() {
            match self.marked(question, key, table) {
                Err(_) if !is_exact(table) && from.is_some_and(|from| at < from) => {}
                marked => attempts.push((table, marked?)),
            }
        }
        let mut later = attempts
            .iter()
            .skip_while(|(_, marked)| !marked.is_filled());
        if let Some((_, first)) = later.next()
            && let Some((table, _)) =
                later.find(|(_, marked)| !marked.is_filled() && goes_further(marked, first))
        {
            return Err(self.refer(
                &table.place,
                "this may go on with the unfinished table above it. Hand in one whole table",
            ));
        }
        let filled = attempts
            .iter()
            .filter(|(_, marked)| marked.is_filled())
            .count();
        attempts.retain(|(_, marked)| filled == 0 || marked.is_filled());
        let Some((table, first)) = attempts.pop() else {
            return Ok(self.without_attempt(question, key));
        };
        let open = self.lines_open_to(table);
        let mut last = self.audited(question, key, table, open, Some(first))?;
        if !is_exact(table) && own.iter().any(|it| is_exact(it)) {
            let why = "this table may be an example or answer another question, since another one starts from the question's own weights. Hand in one whole table";
            return Err(self.refer(&table.place, why).with_reading(last));
        }
        for (earlier, marked) in attempts
            .iter()
            .filter(|(_, marked)| !marked.says_the_same_as(&last))
        {
            let why = match () {
                () if from.is_some()
                    && !is_exact(earlier)
                    && marked.rows.len() != last.rows.len() =>
                {
                    continue;
                }
                () if !earlier.place.precedes(&table.place) => {
                    "this table differs from one on another sheet, and neither is known to be the later"
                }
                () if self.is_quoted_below(table, earlier) => {
                    "this quoted table differs from the one above it"
                }
                () if overrules(&last, marked) => {
                    "this work implies a list or a total that the table above it gives otherwise"
                }
                () if goes_further(marked, &last) => {
                    "this last table is unfinished where an earlier one is not"
                }
                () if marked.score > last.score => {
                    "this last table scores less than an earlier one"
                }
                () => continue,
            };
            return Err(self
                .refer(&table.place, format!("{why}. Hand in one whole table"))
                .with_reading(last));
        }
        if let Some(work) =
            unread_work(self.answers).filter(|_| self.is_quoted(table) && attempts.is_empty())
        {
            return Err(self.doubted(work).with_reading(last));
        }
        let start = &table.place;
        if filled > 1 {
            last.notes.push(format!(
                "The file has {filled} tables for this question. The last one, from {start}, is marked."
            ));
        } else if self
            .answers
            .tables
            .iter()
            .any(|other| other.problem.is_none())
        {
            last.notes.push(format!(
                "The table for this question starts at {start}. Other tables are not marked."
            ));
        }
        Ok(if filled > 0 {
            Found::Filled(last)
        } else {
            Found::Untouched(last)
        })
    }

    fn is_quoted(&self, table: &Table) -> bool {
        let last = &self.answers.lines[table.lines.end - 1];
        last.text.trim_start().starts_with('>')
    }

    /// Whether `table` is in older mail than `earlier`, which stands above it.
    fn is_quoted_below(&self, table: &Table, earlier: &Table) -> bool {
        let mut between = self.answers.lines[earlier.lines.end..table.lines.start].iter();
        // Some mail programs put the older mail's header in place of a sign on each line.
        let is_header = |line: &Line| {
            ["@", "From:", "wrote:"]
                .iter()
                .any(|it| line.text.contains(it))
        };
        self.is_quoted(table) && !self.is_quoted(earlier) || between.any(is_header)
    }

    /// A zero for solving another problem needs a table that clearly does so, and no other work.
    fn without_attempt(&self, question: &Question, key: &Key) -> Found {
        let nothing = |why: Referral| Found::Nothing {
            why,
            has_work: true,
        };
        let is_as_long = |table: &&Table| table.start.len() == question.problem.len();
        let others = self
            .answers
            .tables
            .iter()
            .filter(|table| table.problem.is_none());
        let other = others
            .filter(|table| is_as_long(table) || self.setting.problems.len() == 1)
            .max_by_key(is_as_long);
        let (Some(table), None) = (other, unread_work(self.answers)) else {
            return Found::Nothing {
                why: self.no_table(),
                has_work: unread_work(self.answers).is_some(),
            };
        };

        let outside = vec![
            0..table.lines.start,
            table.lines.end..self.answers.lines.len(),
        ];
        match self.marked(question, key, table) {
            _ if self.answers.tables.len() == 1 && has_other_work(key, &table.start, &self.source(table, outside)) => nothing(self.refer(
                &table.place,
                "this table is for other weights, and the work on the question itself could not be read. Write that as a table too",
            )),
            _ if is_rescaled(
                &table.start,
                &key.lists[0],
                question.problem.scale.is_whole(),
            ) =>
            {
                nothing(self.refer(
                    &table.place,
                    "the table seems to use the question's weights scaled or rounded. Write them as the question does",
                ))
            }
            Ok(marked) if is_another_problem(&marked) && table.is_distinct() => {
                Found::OtherProblem(marked)
            }
            Ok(_) => nothing(self.refer(
                &table.place,
                "this table does not start from the question's weights. Write them as its first row",
            )),
            Err(why) => nothing(why),
        }
    }

    /// With no problem given, every table is marked against its own first row.
    pub fn own_problems(&self, final_row_given: bool) -> Result<Vec<MarkedTable>, Referral> {
        let check = |(index, table): (usize, &Table)| {
            let refer = |why: String| self.refer(&table.place, why);
            if table.start.len() > limits::TABLE_WEIGHTS {
                return Err(refer(format!(
                    "the table has more than the limit of {} weights",
                    limits::TABLE_WEIGHTS
                )));
            }
            let (first, root) = (&self.readings(table)?[0].rows[0], table.start.iter().sum());
            if ![None, Some(0), Some(root)].contains(&first.total) {
                return Err(refer("the first row's total is not 0, so it may not be the question. Give the weights too, after the file's name".to_owned()));
            }
            let entry = |&units: &u128| Entry {
                label: None,
                value: table.scale.amount(units).to_string().into(),
                line: None,
            };
            let question = weights::to_problem(&first.list.iter().map(entry).collect::<Vec<_>>())
                .and_then(|problem| {
                    Question::new(Problem {
                        arity: self.setting.arity,
                        ..problem
                    })
                })
                .and_then(|question| question.with_final_row(final_row_given))
                .map_err(|fault| refer(fault.to_string()))?;
            let key = Key::new(&question.problem, self.setting.scale);
            let next = self
                .answers
                .tables
                .get(index + 1)
                .map_or(self.answers.lines.len(), |next| next.lines.start);
            let own_lines = table.lines.start..next.max(table.lines.end);
            let mut marked = self.audited(&question, &key, table, vec![own_lines], None)?;
            marked.notes.push(format!(
                "No problem was given, so the first row ({}) is taken as the problem.",
                table.place
            ));
            Ok(marked)
        };
        self.answers.tables.iter().enumerate().map(check).collect()
    }
}

fn is_another_problem(marked: &MarkedTable) -> bool {
    marked
        .mistakes
        .first()
        .is_some_and(|first| first.kind == MistakeKind::WrongProblem)
}

/// Whether `one` has a cell that `other` lacks, as when they are two halves of a table.
fn goes_further(one: &MarkedTable, other: &MarkedTable) -> bool {
    cell_pairs(one, other).any(|(cell, gap)| gap.mark == Mark::Blank && !cell.written.is_empty())
}

/// Whether `one` only implies a cell that is written, and wrong, in `other`.
fn overrules(one: &MarkedTable, other: &MarkedTable) -> bool {
    let is_slip = |cell: &Cell| !cell.is_implied && cell.mark == Mark::Wrong;
    cell_pairs(one, other).any(|(cell, written)| cell.is_implied && is_slip(written))
}

/// The cells that stand in the same place of two tables.
fn cell_pairs<'t>(
    one: &'t MarkedTable,
    other: &'t MarkedTable,
) -> impl Iterator<Item = (&'t Cell, &'t Cell)> {
    one.rows.iter().flat_map(|row| {
        let twins = other.rows.iter().filter(|twin| twin.step == row.step);
        twins.flat_map(|twin| [(&row.list, &twin.list), (&row.total, &twin.total)])
    })
}

/// Whether two ascending lists are in the same proportions, to two decimals.
fn is_rescaled(written: &[u128], given: &[u128], is_whole: bool) -> bool {
    let sum = |list: &[u128]| list.iter().sum::<u128>() as f64;
    let (written_sum, given_sum) = (sum(written), sum(given));
    let is_alike = |(&written, &given): (&u128, &u128)| {
        (written as f64 / written_sum - given as f64 / given_sum).abs() < 0.006
    };
    (!is_whole || !(0.6..1.6).contains(&(written_sum / given_sum)))
        && written.len() == given.len()
        && written.iter().zip(given).all(is_alike)
}
