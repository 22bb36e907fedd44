//! A table's rows, once it is known which figures are its lists.
//!
//! Rule: the readings whose totals follow most often are kept. The checker marks them all.

use std::{iter::repeat_n, ops::Range};

use super::{
    cue::Cue,
    doubt::Doubt,
    figure::Text,
    numeral::UNREADABLE,
    spine::Spine,
    step::{Origin, Step},
    totals::{Picks, Running, Side, Site},
};
use crate::{
    document::{Place, Spot},
    multiset,
};

#[derive(Clone, Debug)]
pub struct Reading {
    /// From the first row that was written.
    pub rows: Vec<Row>,
    /// How many of its totals follow from the student's own rows.
    pub(super) support: usize,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub place: Place,
    /// Empty if it was left blank.
    pub list: Vec<u128>,
    pub total: Option<u128>,
    /// Not written, but fixed by the student's own work.
    pub list_is_implied: bool,
    pub total_is_implied: bool,
    /// Where the list is written, or else the merge that implies it.
    pub list_at: Range<Spot>,
    /// Where the total is written, if it is.
    pub total_at: Option<Range<Spot>>,
}

/// What gives a step's total.
#[derive(Clone, Copy)]
pub enum Total {
    /// The figure that stands as its total.
    Written(usize),
    /// A figure that stands elsewhere: step 1's sum, or a closing cost.
    Borrowed(usize),
    /// The value that the closing sum has reached at this step.
    AddedUp(u128),
}

/// The best readings of a table's equally good spines. There is at least one.
pub fn readings(text: &Text<'_>, spines: &[Spine]) -> Result<Vec<Reading>, Doubt> {
    let sites = spines.iter().map(|spine| Site { text, spine });
    let all = sites.flat_map(|site| site.candidates().into_iter().map(move |it| site.read(it)));
    let mut readings: Vec<Reading> = all.collect::<Result<_, _>>()?;
    let most = readings.iter().map(|reading| reading.support).max();
    readings.retain(|reading| Some(reading.support) == most);
    Ok(readings)
}

impl Site<'_> {
    fn read(&self, mut picks: Picks) -> Result<Reading, Doubt> {
        self.pick_strays(&mut picks);
        self.refuse_unreadable(&picks)?;
        let mut totals: Vec<_> = picks.iter().map(|pick| pick.map(Total::Written)).collect();
        self.imply(&mut totals);
        let mut rows: Vec<Row> = Vec::with_capacity(totals.len());
        let problem = self.spine.problem.map(|it| &self.text.setting.problems[it]);
        let given = problem.map_or(&[][..], |it| &it.in_order);
        let steps = self.spine.steps.iter().zip(totals);
        for (step, total) in steps.filter(|(step, _)| step.origin != Origin::Given) {
            let above = rows.last().map_or(given, |it| &it.list);
            rows.push(self.row(step, total, above));
        }
        let left_out = repeat_n(None, picks.len() - rows.len());
        let values = left_out.chain(rows.iter().map(|row| row.total));
        Ok(Reading {
            support: self.following(values).count(),
            rows,
        })
    }

    fn refuse_unreadable(&self, picks: &Picks) -> Result<(), Doubt> {
        let lists = self.spine.steps.iter().flat_map(|step| step.span.clone());
        let mut cells = lists.chain(picks.iter().flatten().copied());
        let Some(odd) = cells.find(|&at| self.value(at) == UNREADABLE) else {
            return Ok(());
        };
        let said = format!(
            "holds {:.40}, which cannot be read as a number. Write every number as the question does",
            self.text.written(odd)
        );
        Err(Doubt::at(self.text, odd, &said))
    }

    /// An implied list keeps the order of the list `above` it.
    fn row(&self, step: &Step, total: Option<Total>, above: &[u128]) -> Row {
        let (value, total_at) = match total {
            Some(Total::Written(at) | Total::Borrowed(at)) => (Some(self.value(at)), Some(at)),
            Some(Total::AddedUp(value)) => (Some(value), None),
            None => (None, None),
        };
        Row {
            place: self.text.line(step.span.start).place.clone(),
            list: match step.origin {
                Origin::Blank => Vec::new(),
                Origin::List => self.text.values(step.span.clone()).collect(),
                Origin::Merge | Origin::Given => multiset::arranged(&step.list, above),
            },
            total: value,
            list_is_implied: step.origin == Origin::Merge,
            total_is_implied: matches!(total, Some(Total::Borrowed(_) | Total::AddedUp(_))),
            list_at: self.text.spots(step.span.clone()),
            total_at: total_at.map(|at| self.text.spots(at..at + 1)),
        }
    }

    /// People vary a row's wording, so a row with nothing in the totals' slot may have a total elsewhere.
    fn pick_strays(&self, picks: &mut Picks) {
        let mut running = Running::default();
        for (index, step) in self.spine.steps.iter().enumerate().skip(1) {
            picks[index] = picks[index].or_else(|| self.stray(index, picks[index - 1], running));
            running.advance(step, picks[index].map(|at| self.value(at)));
        }
    }

    /// A number that follows as this step's total, on its row or after the same word as the total above.
    fn stray(&self, index: usize, above: Option<usize>, running: Running) -> Option<usize> {
        let (figures, step) = (&self.text.figures, &self.spine.steps[index]);
        let is_on_row = |at: usize| self.text.line_at(at) == self.text.line_at(step.span.end - 1);
        let label_above = above.map(|at| figures[at].label).filter(|&it| it != 0);
        let belongs = |&at: &usize| is_on_row(at) || Some(figures[at].label) == label_above;
        let follows = |&at: &usize| running.allows(step, self.value(at));
        // Step 1's sum only implies its total, and with no total above it a number may fit by chance.
        let goes_on = index > 1 && above.is_some();
        let is_more = |&at: &usize| goes_on || figures[at].cue.contains(Cue::TOTAL);
        let after = self.beside(index, Side::After).into_iter();
        after.filter(belongs).filter(is_more).find(follows)
    }
}
