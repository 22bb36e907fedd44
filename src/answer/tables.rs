//! What one file holds: its tables, each with its readings, and any work that is part of none.

use std::ops::Range;

use super::{
    cue::Cue,
    doubt::{Doubt, HOW_TO_WRITE},
    figure::{Joint, Text},
    reading::{Reading, Row, readings},
    remarks::{SPELLED, remark},
    search::Search,
    setting::Setting,
    spine::{Spine, span_of},
    style::stated,
};
use crate::{
    document::{Line, Place, Unread},
    weights::{Notation, Number, Scale},
};

/// A line with more figures than this is working, however they are joined.
const MOST_IN_PROSE: usize = 3;
/// These two bound the work on a long file: how many tables' weights may be stated again, and among
/// how many figures a drawing is.
const MOST_RESTATED: usize = 16;
const DRAWN_WITHIN: usize = 200;

#[derive(Default)]
pub struct Answers {
    /// The lines that the tables were read from. A grid that runs down the page has been turned.
    pub lines: Vec<Line>,
    pub tables: Vec<Table>,
    /// The first list or sum that is part of no table.
    pub loose_work: Option<Doubt>,
    pub(super) support: Support,
}

/// What speaks for a table, or for the best table of each problem in a file. The greater is the better.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Support {
    /// The evidence of the lists, and how many totals follow.
    lists: usize,
    totals: usize,
}

pub struct Table {
    /// The index of the problem that it answers, if it is one of those set.
    pub problem: Option<usize>,
    /// The weights that it starts from, ascending.
    pub start: Vec<u128>,
    /// The unit and the notation of those weights.
    pub scale: Scale,
    pub place: Place,
    /// Its lines, from the first row's to the last list's.
    pub lines: Range<usize>,
    /// The line of the "Question 2" or the like that it stands under, if it answers a problem.
    pub heading: Option<usize>,
    /// The line of the next heading, or else the end.
    pub next_heading: usize,
    /// The readings that arithmetic supports best. There is at least one.
    pub readings: Result<Vec<Reading>, Doubt>,
    /// What the words in it or below it put in doubt.
    pub remark: Option<Doubt>,
    support: Support,
}

impl Table {
    /// `spines` are its equally good ones, which share one section.
    fn new(text: &Text<'_>, spines: &[Spine]) -> Self {
        let (span, first, section) = (span_of(spines), &spines[0].steps[0], &spines[0].section);
        let readings = readings(text, spines);
        let totals = readings.as_ref().map_or(0, |all| all[0].support);
        let (shown, near) = spines[0].evidence();
        let lists = 2 * shown + near;
        let has_heading = spines[0].problem.is_some() && text.headings.contains(&section.start);
        let number = Number::parse(text.written(span.start));
        let notation = number.map_or(Notation::Decimal, |number| number.notation);
        Self {
            problem: spines[0].problem,
            start: first.list.clone(),
            scale: text.setting.scale.in_notation(notation),
            place: text.line(span.start).place.clone(),
            lines: text.line_at(span.start)..text.line_at(span.end - 1) + 1,
            heading: has_heading.then(|| text.line_at(section.start)),
            next_heading: text.line_at(text.next_heading(span.end)),
            readings,
            remark: remark(text, text.line_at(span.start)..text.line_at(section.end)),
            support: Support { lists, totals },
        }
    }

    /// Whether it is surely a table of its own. One of other weights may be a part of another
    /// answer, misread, unless only its total starts at 0 and every list adds up to the same.
    pub fn is_distinct(&self) -> bool {
        let root: u128 = self.start.iter().sum();
        let is_sound = |rows: &[Row]| {
            rows[0].total == Some(0) && rows.iter().all(|row| row.list.iter().sum::<u128>() == root)
        };
        let first = self.readings.as_ref().map(|all| &all[0]);
        self.problem.is_some() || self.start[0] > 0 && first.is_ok_and(|it| is_sound(&it.rows))
    }
}

/// The figures around the table at `index`, as far as the nearest heading or table on each side.
fn section(text: &Text<'_>, spans: &[Range<usize>], index: usize) -> Range<usize> {
    let span = &spans[index];
    let heading = text.headings[..text.headings.partition_point(|&at| at <= span.start)].last();
    let above = spans[..index].last().map(|it| text.on_line(it.end - 1).end);
    let below = spans.get(index + 1).map_or(usize::MAX, |it| it.start);
    above.max(heading.copied()).unwrap_or(0)..below.min(text.next_heading(span.end))
}

impl Answers {
    pub(super) fn new(text: &Text<'_>, effort: &mut usize) -> Result<Self, Unread> {
        let mut found = Search { text, effort }.tables()?;
        let spans: Vec<_> = found.iter().map(|spines| span_of(spines)).collect();
        for (index, spines) in found.iter_mut().enumerate() {
            for spine in spines {
                spine.section = section(text, &spans, index);
            }
        }
        let tables: Vec<Table> = found.iter().map(|it| Table::new(text, it)).collect();
        let mut support = Support::default();
        // Other tables count only if no problem is set, or "0,25" would do better as two weights.
        let unset = text.setting.problems.is_empty().then_some(None);
        for problem in (0..text.setting.problems.len()).map(Some).chain(unset) {
            let own = tables.iter().filter(|it| it.problem == problem);
            let best = own.map(|it| it.support).max().unwrap_or_default();
            support.lists += best.lists;
            support.totals += best.totals;
        }
        Ok(Self {
            lines: Vec::new(),
            loose_work: loose_work(text, &tables),
            tables,
            support,
        })
    }

    /// Whether the rows plainly run across: each total follows, or a sheet has blanks and no other work.
    pub(super) fn is_settled(&self, setting: &Setting) -> bool {
        let problems = setting.problems.iter();
        let steps: usize = problems.map(|it| it.arity.steps(it.weights.len())).sum();
        let readings = self.tables.iter().flat_map(|it| &it.readings).flatten();
        let mut rows = readings.flat_map(|it| &it.rows);
        let is_only_a_sheet = self.loose_work.is_none() && rows.any(|it| it.list.is_empty());
        self.support.totals >= steps.max(1) || is_only_a_sheet
    }
}

/// The first list, sum, drawing or number in letters that may be work outside the tables.
fn loose_work(text: &Text<'_>, tables: &[Table]) -> Option<Doubt> {
    let mut is_taken = vec![false; text.lines.len()];
    for table in tables.iter().filter(|table| table.is_distinct()) {
        is_taken[table.lines.clone()].fill(true);
    }
    let starts = (0..text.figures.len()).filter(|&at| text.joint(at).contains(Joint::BREAK));
    let free = starts.filter(|&at| !is_taken[text.line_at(at)]);
    let given = text.setting.problems.iter().map(|it| &it.weights);
    let known = given.chain(tables.iter().take(MOST_RESTATED).map(|it| &it.start));
    let is_new = |line: &Range<usize>| known.clone().all(|it| stated(text, line, it).is_none());
    let lines = free.map(|at| text.on_line(at)).filter(is_new);
    let near = lines.clone().flatten().take(DRAWN_WITHIN);
    if let Some(at) = near.filter(|&at| is_drawn(text, at)).nth(1) {
        let said = format!(
            "seems to be part of a drawn tree or a code table, but the exercise asks for the steps. {HOW_TO_WRITE}"
        );
        return Some(Doubt::at(text, at, &said));
    }
    let any_list = Joint::SEMICOLON | Joint::WALL | Joint::EMPTY_CELL | Joint::BRACKET;
    let is_work = |&at: &usize| {
        text.is_term(at)
            || text.continues_run(at + 1, any_list)
            || text.on_line(at).len() > MOST_IN_PROSE
    };
    let mut unnumbered = lines.flatten().filter(|&at| !text.is_ordinal(at));
    let Some(at) = unnumbered.find(is_work) else {
        let line = text.cues.iter().position(|it| it.contains(Cue::SPELLED))?;
        return Some(Doubt::quoting(&text.lines[line], 0, SPELLED));
    };
    let said = format!("could not be read as part of a step table. {HOW_TO_WRITE}");
    Some(Doubt::at(text, at, &said))
}

/// Whether the figure is a codeword, or has branches beside or below it.
fn is_drawn(text: &Text<'_>, at: usize) -> bool {
    let is_codeword = matches!(text.written(at).as_bytes(), [b'0', b'0' | b'1', ..]);
    let mut near = text.lines[text.line_at(at)..].iter().take(2);
    is_codeword || text.line(at).text.contains(['├', '└']) || near.any(|it| it.text.contains('\\'))
}
