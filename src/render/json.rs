//! The JSON results. Fields may be added here, but never removed or changed.

use serde::Serialize;

use crate::{
    check::{Cell, Mark, MarkedRow, MarkedTable, Mistake, MistakeKind, Points, Report},
    class::{Grades, Holder, Student},
    code::{Codebook, Verdict},
    document::Place,
    merge::Row,
    weights::{Amount, Exact},
};

#[derive(Serialize)]
struct Versioned<T> {
    version: u8,
    #[serde(flatten)]
    content: T,
}

/// One line. `##[` is escaped because a CI log would take it for a command.
pub(super) fn line(value: &impl Serialize) -> String {
    serde_json::to_string(value)
        .expect("results hold only strings, numbers and lists")
        .replace("##[", "#\\u0023[")
        + "\n"
}

fn versioned(content: impl Serialize) -> String {
    line(&Versioned {
        version: 1,
        content,
    })
}

fn exact(amounts: impl IntoIterator<Item = Amount>) -> Vec<Exact> {
    amounts.into_iter().map(Exact).collect()
}

pub fn steps(cost: Amount, rows: &[Row]) -> String {
    #[derive(Serialize)]
    struct Steps {
        cost: Exact,
        rows: Vec<Step>,
    }
    #[derive(Serialize)]
    struct Step {
        step: usize,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        merged: Vec<Exact>,
        #[serde(skip_serializing_if = "Option::is_none")]
        sum: Option<Exact>,
        list: Vec<Exact>,
        total: Exact,
    }
    let step = |(step, row): (usize, &Row)| Step {
        step,
        merged: exact(row.merged()),
        sum: row.sum().map(Exact),
        list: exact(row.list()),
        total: Exact(row.total()),
    };
    versioned(Steps {
        cost: Exact(cost),
        rows: rows.iter().enumerate().map(step).collect(),
    })
}

#[derive(Serialize)]
struct Located {
    line: Option<usize>,
    place: Option<String>,
}

impl Located {
    fn new(place: Option<&Place>) -> Self {
        Self {
            line: place.map(Place::number),
            place: place.map(Place::to_string),
        }
    }
}

#[derive(Serialize)]
struct TableJson<'a> {
    weights: Vec<Exact>,
    file: &'a str,
    score: Points,
    max_score: Points,
    notes: &'a [String],
    rows: Vec<RowJson>,
    mistakes: Vec<MistakeJson<'a>>,
}

#[derive(Serialize)]
struct RowJson {
    step: Option<usize>,
    #[serde(flatten)]
    at: Located,
    list: Vec<Exact>,
    total: Option<Exact>,
    list_mark: Mark,
    total_mark: Mark,
    list_implied: bool,
    total_implied: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    expected_list: Option<Vec<Exact>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    expected_total: Option<Exact>,
}

#[derive(Serialize)]
struct MistakeJson<'a> {
    kind: MistakeKind,
    step: usize,
    #[serde(flatten)]
    at: Located,
    message: &'a str,
}

fn row(
    MarkedRow {
        step,
        place,
        list,
        total,
        ..
    }: &MarkedRow,
) -> RowJson {
    let expected = |cell: &Cell| cell.expected.clone().map(exact);
    RowJson {
        step: *step,
        at: Located::new(place.as_ref()),
        list: exact(list.written.iter().copied()),
        total: total.written.first().copied().map(Exact),
        list_mark: list.mark,
        total_mark: total.mark,
        list_implied: list.is_implied,
        total_implied: total.is_implied,
        expected_list: expected(list),
        expected_total: expected(total).and_then(|mut one| one.pop()),
    }
}

fn mistake(mistake: &Mistake) -> MistakeJson<'_> {
    MistakeJson {
        kind: mistake.kind,
        step: mistake.step,
        at: Located::new(mistake.place.as_ref()),
        message: &mistake.message,
    }
}

fn table(table: &MarkedTable) -> TableJson<'_> {
    TableJson {
        weights: exact(table.weights.iter().copied()),
        file: &table.file,
        score: table.score,
        max_score: table.max_score,
        notes: &table.notes,
        rows: table.rows.iter().map(row).collect(),
        mistakes: table.mistakes.iter().map(mistake).collect(),
    }
}

pub fn report(report: &Report) -> String {
    #[derive(Serialize)]
    struct Checked<'a> {
        status: &'static str,
        score: Option<Points>,
        max_score: Option<Points>,
        #[serde(skip_serializing_if = "Option::is_none")]
        reason: Option<&'a str>,
        tables: Vec<TableJson<'a>>,
    }
    versioned(Checked {
        status: report.status().name(),
        score: report.points(),
        max_score: report.max_points,
        reason: report.reason(),
        tables: report.tables.iter().map(table).collect(),
    })
}

#[derive(Serialize)]
struct StudentJson<'a> {
    student: &'a str,
    name: Option<&'a str>,
    file: Option<&'a str>,
    status: &'static str,
    score: Option<Points>,
    max_score: Points,
    late: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    on_roster: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    remarks: &'a [String],
    #[serde(skip_serializing_if = "str::is_empty")]
    comment: &'a str,
    /// Only for a scanned stack.
    #[serde(skip_serializing_if = "Option::is_none")]
    pages: Option<Vec<PageJson<'a>>>,
}

#[derive(Serialize)]
struct PageJson<'a> {
    file: &'a str,
    /// From 1.
    page: usize,
    /// Why it is loose.
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
}

fn pages(grades: &Grades, holder: Holder) -> Option<Vec<PageJson<'_>>> {
    let page = |at: usize| PageJson {
        file: grades.pages[at].file(),
        page: grades.pages[at].index + 1,
        reason: grades.pages[at].doubt().filter(|_| holder == Holder::Loose),
    };
    grades
        .is_stack
        .then(|| grades.pages_of(holder).into_iter().map(page).collect())
}

pub fn grades<'a>(grades: &'a Grades) -> String {
    #[derive(Serialize)]
    struct Class<'a> {
        students: Vec<StudentJson<'a>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        loose_pages: Option<Vec<PageJson<'a>>>,
    }
    let student = |(index, student): (usize, &'a Student)| StudentJson {
        pages: pages(grades, Holder::Student(index)),
        student: &student.id,
        name: student.name.as_deref(),
        file: student.file.as_deref(),
        status: student.status(),
        score: student.score(),
        max_score: grades.max_score,
        late: student.is_late(),
        on_roster: grades.has_roster.then_some(student.member.is_some()),
        reason: student.reason(),
        remarks: &student.remarks,
        comment: &student.decision.comment,
    };
    versioned(Class {
        students: grades.students.iter().enumerate().map(student).collect(),
        loose_pages: pages(grades, Holder::Loose),
    })
}

pub fn code(code: &Codebook<'_>, verdict: Option<&Verdict>) -> String {
    #[derive(Serialize)]
    struct Code<'a> {
        cost: Exact,
        fixed_length_cost: Exact,
        average_length: f64,
        entropy: f64,
        #[serde(flatten)]
        judged: Option<Judged<'a>>,
        codes: Vec<Entry<'a>>,
    }
    #[derive(Serialize)]
    struct Judged<'a> {
        prefix_free: bool,
        optimal: bool,
        optimal_cost: Exact,
        clash: Option<[&'a str; 2]>,
    }
    #[derive(Serialize)]
    struct Entry<'a> {
        symbol: &'a str,
        weight: Exact,
        codeword: &'a str,
    }
    let entries = code
        .symbols
        .iter()
        .zip(code.problem.weights())
        .zip(&code.codewords);
    versioned(Code {
        cost: Exact(code.cost()),
        fixed_length_cost: Exact(code.fixed_length_cost()),
        average_length: code.average_length(),
        entropy: code.entropy(),
        judged: verdict.map(|verdict| Judged {
            prefix_free: verdict.clash.is_none(),
            optimal: verdict.is_optimal,
            optimal_cost: Exact(verdict.best_cost),
            clash: verdict
                .clash
                .map(|(short, long)| [short, long].map(|at| code.symbols[at].as_str())),
        }),
        codes: entries
            .map(|((symbol, weight), codeword)| Entry {
                symbol,
                weight: Exact(weight),
                codeword,
            })
            .collect(),
    })
}
