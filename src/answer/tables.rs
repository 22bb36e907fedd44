//! What one file holds: its tables, each with its readings, and any work that is part of none.

use super::{
    cue::Cue,
    doubt::{Cause, Doubt},
    figure::Text,
    reading::Reading,
    search::{self, Found},
    setting::Setting,
    site::Site,
    step::Source,
    surroundings::is_work,
};
use crate::{
    document::{Place, Unread},
    weights::{Notation, Number, Scale},
};

#[derive(Default)]
pub struct Answers {
    pub tables: Vec<Table>,
    /// The first list or sum that is part of no table.
    pub loose_work: Option<Doubt>,
    pub(super) support: Support,
}

/// What speaks for one way to read a file. The greater is the better.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Support {
    /// Of the lists of the best table for each problem.
    lists: usize,
    /// How many totals follow in those.
    totals: usize,
    /// Of the lists of the best table for no problem.
    others: usize,
}

pub struct Table {
    /// The index of the problem that it answers, if it is one of those set.
    pub problem: Option<usize>,
    /// The weights that it starts from.
    pub start: Vec<u128>,
    /// The unit and the notation of those weights.
    pub scale: Scale,
    pub place: Place,
    pub is_quoted: bool,
    /// Every complete reading. There is at least one.
    pub readings: Result<Vec<Reading>, Doubt>,
}

impl Answers {
    pub(super) fn new(
        text: &Text<'_>,
        setting: &Setting,
        effort: &mut usize,
    ) -> Result<Self, Unread> {
        let found = search::tables(text, setting, effort)?;
        let is_taken = taken(text, &found);
        let (mut answers, mut most) = (Self::default(), vec![(0, 0); setting.problems.len() + 1]);
        for (index, table) in found.iter().enumerate() {
            *effort += text.figures.len();
            if *effort > crate::limits::EFFORT {
                return Err(Unread::TooTangled);
            }
            let span = table.span();
            let heading = text.headings[..text.headings.partition_point(|&at| at <= span.start)]
                .last()
                .copied();
            let start = index
                .checked_sub(1)
                .map_or(0, |before| text.clause(found[before].span().end - 1).end);
            let end = found
                .get(index + 1)
                .map_or(usize::MAX, |next| next.span().start)
                .min(text.next_heading(span.end));
            let results = table.spines.iter().map(|spine| {
                let section = start
                    .max(heading.unwrap_or(0))
                    .min(spine.steps[0].span.start)
                    ..end.max(spine.last().span.end);
                Site {
                    text,
                    spine,
                    section,
                    is_taken: &is_taken,
                    one: text.dialect.one(),
                }
                .readings()
            });
            let all = results.reduce(|(most, best), (also, other)| {
                let readings = match (best, other) {
                    (Ok(readings), Ok(more)) => Ok([readings, more].concat()),
                    (best, other) => best.or_else(|doubt| other.map_err(|_| doubt)),
                };
                (most.max(also), readings)
            });
            let Some((totals, readings)) = all else {
                continue;
            };
            let first = &table.spines[0].steps[0];
            let most = &mut most[table.problem.map_or(0, |index| index + 1)];
            *most = (
                2 * table.spines[0].evidence().0 + table.spines[0].evidence().1,
                totals,
            )
                .max(*most);
            let written = if first.source == Source::Given {
                ""
            } else {
                text.written(first.span.start)
            };
            answers.tables.push(Table {
                problem: table.problem,
                start: first.list.clone(),
                scale: setting.scale.in_notation(
                    Number::parse(written).map_or(Notation::Decimal, |number| number.notation),
                ),
                place: text.line(span.start).place.clone(),
                is_quoted: text.line(span.end - 1).text.trim_start().starts_with('>'),
                readings,
            });
        }
        answers.support.others = most[0].0;
        for &(lists, totals) in &most[usize::from(most.len() > 1)..] {
            answers.support.lists += lists;
            answers.support.totals += totals;
        }
        answers.loose_work = loose_work(text, &is_taken);
        Ok(answers)
    }

    /// Whether the rows plainly run across: all of them follow, or some are printed blank.
    pub(super) fn is_settled(&self, setting: &Setting) -> bool {
        let steps: usize = setting
            .problems
            .iter()
            .map(|problem| problem.arity.steps(problem.weights.len()))
            .sum();
        let has_blank_row =
            |reading: &Reading| reading.rows().iter().any(|row| row.list.is_empty());
        let is_a_sheet = self
            .tables
            .iter()
            .flat_map(|table| &table.readings)
            .flatten()
            .any(has_blank_row);
        is_a_sheet || steps > 0 && self.support.lists >= 4 * steps && self.support.totals >= steps
    }
}

/// For each figure, whether it is part of a table or of the statement of a problem.
fn taken(text: &Text<'_>, found: &[Found]) -> Vec<bool> {
    let mut is_taken = text.is_stated.clone();
    // A table of other weights that does not start at 0 may be this answer, misread.
    for table in found
        .iter()
        .filter(|table| table.problem.is_some() || table.spines[0].starts_at_zero(text))
    {
        let span = table.span();
        let has_total_below = table.problem.is_none()
            && text
                .figures
                .get(span.end)
                .is_some_and(|next| next.cue.contains(Cue::TOTAL));
        is_taken[span.start..text.clause(span.end - usize::from(!has_total_below)).end].fill(true);
    }
    for table in found
        .iter()
        .filter(|table| table.problem.is_none())
        .take(16)
    {
        text.mark(&table.spines[0].steps[0].ascending, &mut is_taken);
    }
    is_taken
}

fn loose_work(text: &Text<'_>, is_taken: &[bool]) -> Option<Doubt> {
    let mut loose = (0..text.figures.len()).filter(|&at| !is_taken[at]);
    let is_drawn = |at: usize| {
        let (line, codeword) = (text.figures[at].line as usize, text.written(at));
        let is_branch = |line: &crate::document::Line| {
            line.text.contains(['├', '└']) || line.text.contains('/') && line.text.contains('\\')
        };
        text.lines[line..].iter().take(2).any(is_branch)
            || codeword.len() > 1
                && codeword.starts_with('0')
                && codeword.bytes().all(|digit| digit <= b'1')
    };
    match loose.clone().take(200).filter(|&at| is_drawn(at)).nth(1) {
        Some(at) => Some(Doubt::at(text, at, Cause::Tree)),
        None => loose
            .find(|&at| is_work(text, at) || text.clause(at).len() > 3)
            .map(|at| Doubt::at(text, at, Cause::NotATable)),
    }
}
