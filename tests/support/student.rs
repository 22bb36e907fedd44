//! A simulated student, who works the exercise without the library and may slip once.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Slip {
    None,
    Pair,
    Sum,
    Copy,
    Total,
    Drops,
    LeavesIn,
    Skips,
    Stops,
    BlankTotal,
    NeverAccumulates,
    MiscopiesStart,
    DropsFromStart,
    AddsToStart,
    StartsAtTheRoot,
    AddsTheList,
    RepeatsTotal,
    OneStepsTotal,
    LastTotal,
    LastList,
    CostAsLastList,
    LeavesOutLastList,
    /// One cell is typed wrongly, and the rows below it are as if it were right.
    Typo(Typo),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Typo {
    FirstListChanged,
    FirstListLonger,
    FirstTotal,
    ListChanged,
    ListShorter,
    Total,
    TotalLeftOut,
}

pub const SLIPS: [Slip; 29] = [
    Slip::None,
    Slip::Pair,
    Slip::Sum,
    Slip::Copy,
    Slip::Total,
    Slip::Drops,
    Slip::LeavesIn,
    Slip::Skips,
    Slip::Stops,
    Slip::BlankTotal,
    Slip::NeverAccumulates,
    Slip::MiscopiesStart,
    Slip::DropsFromStart,
    Slip::AddsToStart,
    Slip::StartsAtTheRoot,
    Slip::AddsTheList,
    Slip::RepeatsTotal,
    Slip::OneStepsTotal,
    Slip::LastTotal,
    Slip::LastList,
    Slip::CostAsLastList,
    Slip::LeavesOutLastList,
    Slip::Typo(Typo::FirstListChanged),
    Slip::Typo(Typo::FirstListLonger),
    Slip::Typo(Typo::FirstTotal),
    Slip::Typo(Typo::ListChanged),
    Slip::Typo(Typo::ListShorter),
    Slip::Typo(Typo::Total),
    Slip::Typo(Typo::TotalLeftOut),
];

#[derive(Clone, Debug, Default)]
pub struct Row {
    pub step: usize,
    pub list: Vec<(String, u64)>,
    pub before: Vec<(String, u64)>,
    pub new_at: Option<usize>,
    pub pair: [u64; 2],
    pub sum: u64,
    pub total_before: u64,
    pub total: Option<u64>,
}

/// The slip comes at step `at`, which must leave at least two weights.
pub fn work(weights: &[u64], slip: Slip, at: usize) -> Vec<Row> {
    let mut list: Vec<(String, u64)> = weights
        .iter()
        .zip('A'..)
        .map(|(&weight, name)| (name.to_string(), weight))
        .collect();
    match slip {
        Slip::MiscopiesStart => list.iter_mut().max_by_key(|entry| entry.1).unwrap().1 += 9,
        Slip::DropsFromStart => {
            let smallest = (0..list.len()).min_by_key(|&index| list[index].1);
            list.remove(smallest.unwrap());
        }
        Slip::AddsToStart => list.push(("Z".to_owned(), weights[at])),
        _ => {}
    }
    let root: u64 = weights.iter().sum();
    let mut total = root * u64::from(slip == Slip::StartsAtTheRoot);
    let mut rows = vec![Row {
        list: list.clone(),
        total: Some(total),
        ..Row::default()
    }];
    while list.len() > 1 {
        let step = rows.len();
        let slips = |kind| slip == kind && step == at;
        let before = list.clone();
        let mut order: Vec<usize> = (0..list.len()).collect();
        order.sort_by_key(|&index| list[index].1);
        let largest = order[order.len() - 1];
        let taken = [order[0], if slips(Slip::Pair) { largest } else { order[1] }];
        let pair = taken.map(|index| list[index].1);
        let sum = pair[0] + pair[1] + u64::from(slips(Slip::Sum));
        let name = taken.map(|index| list[index].0.clone()).concat();
        let bystander = list[largest].0.clone();
        list[largest].1 += 3 * u64::from(slips(Slip::Copy));
        list[taken[0].min(taken[1])] = (name.clone(), sum);
        if !slips(Slip::LeavesIn) {
            list.remove(taken[0].max(taken[1]));
        }
        list.retain(|entry| !(slips(Slip::Drops) && entry.0 == bystander));
        let total_before = total;
        total = match slip {
            Slip::NeverAccumulates => sum,
            Slip::AddsTheList => root,
            Slip::Total if step == at => total + sum + 2,
            Slip::RepeatsTotal if step == at => total,
            Slip::OneStepsTotal if step == at => sum,
            Slip::LastTotal if list.len() == 1 => total + sum + 10,
            _ => total + sum,
        };
        match (slip, &mut list[..]) {
            (Slip::LastList, [last]) => last.1 += 10,
            (Slip::CostAsLastList, [last]) => last.1 = total,
            (Slip::LeavesOutLastList, [_]) => list.clear(),
            _ => {}
        }
        let new_at = list.iter().position(|entry| entry.0 == name);
        rows.push(Row {
            step,
            list: list.clone(),
            before,
            new_at,
            pair,
            sum,
            total_before,
            total: (!slips(Slip::BlankTotal)).then_some(total),
        });
    }
    if let Slip::Typo(typo) = slip {
        typo.make(&mut rows, at);
    }
    rows.retain(|row| {
        !(slip == Slip::Skips && row.step == at || slip == Slip::Stops && row.step > at)
    });
    rows
}

impl Slip {
    /// Whether it may leave two lists of the wrong length, which a person must look at.
    pub fn changes_a_length(self) -> bool {
        use Typo::*;
        matches!(
            self,
            Self::DropsFromStart | Self::Typo(FirstListLonger | ListShorter)
        )
    }
}

impl Typo {
    pub fn is_in_first_row(self) -> bool {
        use Typo::*;
        [FirstListChanged, FirstListLonger, FirstTotal].contains(&self)
    }

    fn make(self, rows: &mut [Row], at: usize) {
        let row = &mut rows[if self.is_in_first_row() { 0 } else { at }];
        let entry = at % row.list.len();
        match self {
            Self::FirstListChanged | Self::ListChanged => row.list[entry].1 += 30,
            Self::FirstListLonger => row.list.push(("Z".to_owned(), 37)),
            Self::ListShorter => _ = row.list.pop(),
            Self::FirstTotal | Self::Total => row.total = row.total.map(|total| total + 37),
            Self::TotalLeftOut => row.total = None,
        }
    }
}

pub fn spaced(weights: impl IntoIterator<Item = u64>) -> String {
    weights
        .into_iter()
        .map(|weight| weight.to_string())
        .collect::<Vec<_>>()
        .join(" ")
}

/// The rows as the handout prints them.
pub fn handout(rows: &[Row]) -> String {
    let line = |row: &Row| {
        format!(
            "occurrences = [{}]  Running total = {}\n",
            spaced(row.list.iter().map(|entry| entry.1)),
            row.total.map(|total| total.to_string()).unwrap_or_default()
        )
    };
    rows.iter().map(line).collect()
}
