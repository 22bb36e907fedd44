//! The audit's rules on the whole text of an answer.

use std::ops::RangeInclusive;

use super::{
    digits::{Number, Sentence},
    ledger::Ledger,
    rows::FEW_WORDS,
    step::Step,
};
use crate::{
    answer::Doubt,
    document::{Line, Spot},
    multiset::{minus, sorted},
};

/// This many sentences with numbers, after a table, are still taken to speak of it.
const NEAR: usize = 10;
/// So many of the table's own values in one sentence are no longer chance.
const SEVERAL: usize = 3;
/// No more values that were due than this are looked for, which bounds the work on a long table.
const MOST_DUES: usize = 100;

pub struct Around<'a> {
    ledger: &'a Ledger<'a>,
    /// The lines from the first list's to the last's.
    table: RangeInclusive<usize>,
    /// The asides that come soonest after the last list.
    closing: Vec<Aside<'a>>,
    /// The sum of all the weights, and the student's last total.
    root: u128,
    cost: Option<u128>,
}

/// A sentence that has spare numbers.
#[derive(Clone)]
struct Aside<'a> {
    line: &'a Line,
    sentence: Sentence<'a>,
    spare: Vec<Number>,
}

impl Aside<'_> {
    /// Whether its only number is part of a word, as in a signature such as "s43".
    fn is_an_id(&self) -> bool {
        let before = &self.line.text[..self.spare[0].at.byte];
        self.spare.len() == 1 && before.ends_with(char::is_alphabetic)
    }

    fn values(&self) -> impl Iterator<Item = u128> {
        self.spare.iter().map(|it| it.value)
    }
}

fn aside<'a>(ledger: &'a Ledger<'a>, sentence: Sentence<'a>) -> Option<Aside<'a>> {
    let line = &ledger.source.lines[sentence.start.line];
    let spare = ledger.spare(sentence);
    (!spare.is_empty()).then_some(Aside {
        line,
        sentence,
        spare,
    })
}

fn asides<'a>(ledger: &'a Ledger<'a>, first: Spot) -> impl Iterator<Item = Aside<'a>> {
    ledger.sentences(first).filter_map(|it| aside(ledger, it))
}

impl<'a> Around<'a> {
    pub fn new(ledger: &'a Ledger<'a>) -> Self {
        let end = ledger.rows[ledger.rows.len() - 1].list_at.end;
        let mut totals = ledger.steps.iter().filter_map(|step| step.total);
        let closing = asides(ledger, end).filter(|it| !it.is_an_id());
        Self {
            ledger,
            table: ledger.rows[0].list_at.start.line..=end.line,
            closing: closing.take(NEAR).collect(),
            root: ledger.key.lists[0].iter().sum::<u128>().max(1),
            cost: totals.rfind(|&it| it > 0),
        }
    }

    pub fn doubt(&self) -> Option<Doubt> {
        let correction = "may correct or fill in a cell of the table. Hand in one whole table, with each value in its row";
        let working = "may be working for a cell that is blank in the table. Write each list and total in its row";
        let cost = "may give another cost than the table ends with. Make the two agree";
        let start =
            "may be the first row, with one weight changed. Copy the first row from the question";
        let (aside, said) = (self.due_value_is_spare().zip(Some(correction)))
            .or_else(|| self.start_passed_over().zip(Some(start)))
            .or_else(|| self.working_beside_a_blank().zip(Some(working)))
            .or_else(|| self.other_closing_cost().zip(Some(cost)))
            .or_else(|| self.new_value().zip(Some(correction)))?;
        Some(Doubt::quoting(aside.line, aside.sentence.start.byte, said))
    }

    /// A cell lost its mark, and the value that was due there is spare anywhere in the answer.
    fn due_value_is_spare(&self) -> Option<Aside<'a>> {
        let ledger = self.ledger;
        let dues: Vec<Vec<u128>> = ledger.dues().take(MOST_DUES).collect();
        dues.first()?;
        let has_due = |aside: &Aside<'_>, counts: &dyn Fn(&Number) -> bool| {
            let spare = sorted(aside.values());
            let whole = dues.iter().filter(|due| minus(due, &spare).is_empty());
            let present = sorted(whole.flatten());
            let is_due = |it: &Number| present.binary_search(&&it.value).is_ok();
            aside.spare.iter().any(|it| is_due(it) && counts(it))
        };
        let any_due = sorted(dues.iter().flatten().copied());
        let may_have = |it: &Aside<'_>| it.values().any(|it| any_due.binary_search(&it).is_ok());
        let rows = ledger.rows_from(ledger.rows[0].list_at.start);
        let counts = sorted(rows.map(|it| ledger.spare(it).len()));
        let usual = counts.into_iter().nth_back(1).unwrap_or(0);
        let mut all = asides(ledger, Spot::default()).filter(may_have);
        let seen = all.find(|aside| has_due(aside, &self.unexplained_in(aside, usual)));
        seen.or_else(|| self.set_aside().find(|it| has_due(it, &|_| true)))
    }

    /// A sentence above step 1 has all the question's weights but one, so it may be a miscopied first row.
    fn start_passed_over(&self) -> Option<Aside<'a>> {
        let weights = &self.ledger.key.lists[0];
        let first = self.ledger.steps.first()?.list_start()?;
        let all = self.ledger.sentences(Spot::default());
        let above = all.take_while(|it| it.start.line < first.line);
        let mut above = above.filter_map(|it| aside(self.ledger, it));
        let is_near = |it: &Aside<'_>| minus(weights, &sorted(it.values())).len() == 1;
        let is_working = |it: &Aside<'_>| it.spare.iter().all(|it| self.ledger.is_echo(it));
        above.find(|it| weights.len() > SEVERAL && is_near(it) && !is_working(it))
    }

    /// A test of whether a number of this aside has no plain reason to stand there. Working is a
    /// habit, so a row has no more of it than `usual`, which is the second most that any row has.
    fn unexplained_in(&self, aside: &Aside<'_>, usual: usize) -> impl Fn(&Number) -> bool {
        let (ledger, key) = (self.ledger, self.ledger.key);
        let has_large = aside.values().any(|it| it > 2 * key.cost());
        let (gives_cost, count) = (self.gives_cost(aside), aside.spare.len());
        // The last row may also repeat the pair that it merges.
        let is_usual = count <= usual || aside.sentence.start.line == *self.table.end();
        move |number @ &Number { at, value, .. }| !match at.line {
            line if self.table.contains(&line) => is_usual && ledger.is_working(number),
            // Above the table: the problem, "Homework 7", or a heading with a year in it.
            line if line < *self.table.start() => {
                key.lists[0].contains(&value)
                    || self.is_small(value)
                    || has_large && value != key.cost()
            }
            line if line >= ledger.source.next_heading => self.is_small(value),
            // The table's own cost again, or a closing sum such as "4 + 5 + 9 = 18".
            _ if Some(value) == self.cost => true,
            _ => gives_cost && ledger.is_a_sum(value) && (count >= SEVERAL || self.is_small(value)),
        }
    }

    /// A cell is blank, and spare numbers could be its working.
    fn working_beside_a_blank(&self) -> Option<Aside<'a>> {
        let key = self.ledger.has_blank().then_some(self.ledger.key)?;
        let may_fill = |aside: &&Aside<'_>| match &self.ledger.numbers(aside.sentence)[..] {
            [_, _, _, ..] => true,
            few => !self.gives_cost(aside) && few.iter().any(|it| !self.is_small(it.value)),
        };
        let known = sorted(key.lists.iter().flatten().chain(&key.totals));
        let is_working = |aside: &Aside<'_>| {
            // Where a step is missing, anything more than its number may be that step.
            if self.table.contains(&aside.sentence.start.line) {
                let has_several = aside.values().filter(|&it| it > 0).count() > 1;
                return has_several && self.ledger.is_in_a_gap(aside.sentence.start);
            }
            let own = aside.values().filter(|it| known.binary_search(&it).is_ok());
            let beyond_weights = minus(&sorted(aside.values()), &key.lists[0]);
            own.count() >= SEVERAL && !beyond_weights.into_iter().all(|it| self.is_small(it))
        };
        let near = self.closing.iter().find(may_fill).cloned();
        near.or_else(|| asides(self.ledger, Spot::default()).find(is_working))
    }

    /// A sentence after the table, and under its heading, puts forward another cost than the table's.
    fn other_closing_cost(&self) -> Option<Aside<'a>> {
        let (cost, root) = (self.cost?, self.root);
        // No cost is less than the root, and no slip doubles it.
        let possible = root..=2 * self.ledger.key.cost();
        let is_confirmed = self.closing.iter().any(|it| self.gives_cost(it));
        let has_rival = |aside: &&Aside<'_>| {
            let (words, is_alone) = (aside.sentence.words().count(), aside.spare.len() == 1);
            let is_on_this_sheet = self.ledger.rows[0].place.precedes(&aside.line.place);
            let gives_cost = self.gives_cost(aside);
            aside.spare.iter().any(|number| match number.value {
                _ if number.at.line >= self.ledger.source.next_heading => false,
                value if value == cost || !possible.contains(&value) => false,
                // "So the cost is 65", but not a bare 65 at the top of a drawn tree.
                value if value == root => is_alone && words > 0 && !is_confirmed,
                value if value == cost + root => true,
                // "A fixed-length code takes 195", which is a multiple of the root.
                value if value % root == 0 => false,
                // "I get 153, not 157" under a table that ends in 157, but not under one that ends in 153.
                value if gives_cost => {
                    let is_own = self.ledger.is_a_total(value) || self.ledger.is_a_sum(value);
                    value != self.ledger.key.cost() && !is_own
                }
                // A table of data, here or on another sheet, has every kind of number.
                _ if aside.spare.len() > SEVERAL || !is_on_this_sheet => false,
                // "Answer: 300", or "I make it 160", but not "This took me about 70 minutes".
                _ if is_alone && words <= FEW_WORDS || words == 0 => true,
                value => self.ledger.is_a_total(value) || 3 * value.abs_diff(cost) < cost,
            })
        };
        self.closing.iter().find(has_rival).cloned()
    }

    /// A sentence after the table points at a sum or a total, and has a new value close to it.
    fn new_value(&self) -> Option<Aside<'a>> {
        let ledger = self.ledger;
        let is_old = |it| self.is_small(it) || it % self.root == 0 || ledger.is_a_cell(it);
        let corrects = |aside: &Aside<'_>, step: &Step<'_>| {
            let has = |value| aside.values().any(|it| it == value);
            let is_prose = aside.sentence.words().any(|it| it.len() > 1);
            let number = step.number.unwrap_or(0) as u128 * ledger.key.one();
            let names_step = is_prose && has(number) || self.is_footnote(aside, step);
            let cells = step.sums.iter().chain(&step.total);
            cells.filter(|&&it| names_step || has(it)).any(|&cell| {
                let mut close = aside.values().filter(|it| it.abs_diff(cell) <= cell / 4);
                close.any(|it| !is_old(it))
            })
        };
        let is_remark = |it: &&Aside<'_>| it.spare.len() <= SEVERAL && !self.gives_cost(it);
        let corrects_any = |it: &&Aside<'_>| ledger.steps.iter().any(|step| corrects(it, step));
        let mut remarks = self.closing.iter().filter(is_remark);
        remarks.find(corrects_any).cloned()
    }

    /// Whether it starts with a sign that the step's line has, and the first row's lacks.
    fn is_footnote(&self, aside: &Aside<'_>, step: &Step<'_>) -> bool {
        let sign = aside.sentence.text.trim_start().chars().next();
        let sign = sign.filter(|it| !it.is_alphabetic() && !it.is_ascii_digit());
        let has_sign = |line| sign.is_some_and(|it| self.ledger.text(line).contains(it));
        step.list_start().is_some_and(|it| has_sign(it.line)) && !has_sign(*self.table.start())
    }

    fn gives_cost(&self, aside: &Aside<'_>) -> bool {
        let numbers = self.ledger.numbers(aside.sentence);
        numbers.iter().any(|it| Some(it.value) == self.cost)
    }

    /// Whether it could count steps, questions or pages.
    fn is_small(&self, value: u128) -> bool {
        let key = self.ledger.key;
        value.is_multiple_of(key.one()) && value / key.one() <= key.lists[0].len() as u128
    }

    /// The lines that the document's reader took to be hidden or crossed out.
    fn set_aside(&self) -> impl Iterator<Item = Aside<'a>> {
        self.ledger.source.set_aside.iter().map(|line| {
            let (start, text) = (Spot::default(), line.text.as_str());
            let sentence = Sentence { start, text };
            let spare = self.ledger.numbers(sentence);
            Aside {
                line,
                sentence,
                spare,
            }
        })
    }
}
