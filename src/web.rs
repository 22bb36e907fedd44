//! What the students' page asks of the library, and what it is told. Both are JSON.

use serde::Deserialize;
use serde_json::{Value, json};

use crate::{
    check::{self, Feedback, Question, Report, Status, judge_list, judge_total},
    code::{Alphabet, Codebook, Tree, shown},
    document::encoding,
    merge::Row,
    multiset,
    render::{svg, view},
    weights::{Amount, Problem},
};

/// A larger tree does not fit a screen.
const MOST_LEAVES: usize = 64;
/// A longer table would be slow to draw, and of no use to read.
const MOST_ROWS: usize = 200;
/// Of a longer text, only the start is shown encoded.
const MOST_ENCODED: usize = 500;

#[derive(Deserialize)]
struct Request {
    /// Weights, or else a text to count.
    problem: String,
    is_text: bool,
    #[serde(flatten)]
    job: Job,
}

#[derive(Deserialize)]
#[serde(tag = "job", rename_all = "lowercase")]
enum Job {
    Solve,
    Check {
        name: String,
        feedback: Feedback,
    },
    /// `picked` are places in the list before the step. The sum and the total are judged once they are given.
    Judge {
        step: usize,
        picked: Vec<usize>,
        sum: Option<String>,
        total: Option<String>,
    },
}

/// `file` is the submission to check, if the request is for that.
pub fn answer(request: &[u8], file: &[u8]) -> String {
    let request = serde_json::from_slice(request).map_err(|error| error.to_string());
    request
        .and_then(|request| run(request, file))
        .unwrap_or_else(|error| json!({"error": error}))
        .to_string()
}

fn run(request: Request, file: &[u8]) -> Result<Value, String> {
    let text = request.is_text.then_some(request.problem.as_str());
    let problem = match text {
        Some(text) => Problem::from_text(text),
        None => encoding::plain(&request.problem).parse(),
    };
    let problem = problem.map_err(|error| error.to_string());
    match request.job {
        Job::Solve => Ok(solve(&problem?, text)),
        Job::Check { name, feedback } => {
            let is_given = !request.problem.trim().is_empty();
            let problem = is_given.then_some(problem).transpose()?;
            marked(&name, file, problem.as_ref(), feedback)
        }
        Job::Judge {
            step,
            picked,
            sum,
            total,
        } => {
            let question = Question::new(problem?).map_err(|fault| fault.to_string())?;
            Ok(
                json!({"hint": judge(&question, step.clamp(1, question.steps()), &picked, sum, total).map_err(|_| "type one number")?}),
            )
        }
    }
}

fn texts(amounts: impl Iterator<Item = Amount>) -> Vec<String> {
    amounts.map(|amount| amount.to_string()).collect()
}

/// Everything that the page shows of a problem, so that moving between steps asks for nothing more.
fn solve(problem: &Problem, text: Option<&str>) -> Value {
    let cost = problem.cost().to_string();
    if problem.len() > MOST_ROWS {
        return json!({"cost": cost, "rows": []});
    }
    let row = |row: &Row| {
        json!({
            "list": texts(row.list()),
            "merged": texts(row.merged()),
            "taken": row.taken_at,
            "sum": texts(row.sum().into_iter()).pop(),
            "sumAt": row.sum_at,
            "total": row.total().to_string(),
        })
    };
    let tree = Tree::new(problem);
    let code = Codebook::huffman(problem, &tree);
    json!({
        "cost": cost,
        "symbols": Vec::from_iter(problem.symbols().iter().map(|symbol| shown(symbol))),
        "rows": Vec::from_iter(problem.solve().rows().iter().map(row)),
        "trees": (problem.len() <= MOST_LEAVES).then(|| forests(&tree)),
        "code": view::code::page(&code, None).html(),
        "encoded": text.map(|text| encoded(&code, text)),
    })
}

/// A drawing of the trees that stand after each step.
fn forests(tree: &Tree) -> Vec<String> {
    let draw = |step: usize| {
        let (caption, roots) = (None, tree.forest(step));
        svg::write(tree, &[view::tree::Panel { caption, roots }])
    };
    (0..=tree.merges()).map(draw).collect()
}

fn encoded(code: &Codebook<'_>, text: &str) -> Value {
    let codeword = |next: char| code.encode(&next.to_string(), Alphabet::Characters).ok();
    let codewords: Vec<_> = text
        .chars()
        .take(MOST_ENCODED)
        .filter_map(codeword)
        .collect();
    json!({"codewords": codewords, "isWhole": text.chars().count() <= MOST_ENCODED})
}

fn marked(
    name: &str,
    file: &[u8],
    problem: Option<&Problem>,
    feedback: Feedback,
) -> Result<Value, String> {
    let check = |problem| check::check(name, file, problem).map_err(|error| error.to_string());
    let report = check(problem)?.with_feedback(feedback);
    // A problem picks one table, but the student may mean all of them to be checked.
    let may_hide_a_slip = problem.is_some() && report.status() == Status::Correct;
    let has_a_slip = |all: Report| all.tables.len() > 1 && all.mistakes().next().is_some();
    Ok(json!({
        "html": view::report::page(&report).html(),
        "summary": view::report::summary(&report),
        "status": report.status().name(),
        "hasSlipElsewhere": may_hide_a_slip && check(None).is_ok_and(has_a_slip),
    }))
}

fn judge(
    question: &Question,
    step: usize,
    picked: &[usize],
    sum: Option<String>,
    total: Option<String>,
) -> Result<Option<String>, String> {
    let solution = question.problem.solve();
    let before: Vec<Amount> = solution.rows()[step - 1].list().collect();
    let values = |amounts: &mut dyn Iterator<Item = Amount>| {
        multiset::sorted(amounts.map(Amount::as_fraction))
    };
    let kept = before
        .iter()
        .enumerate()
        .filter(|(at, _)| !picked.contains(at))
        .map(|(_, weight)| weight.to_string());
    match (sum, total) {
        (_, Some(total)) => judge_total(question, step, &total),
        (Some(sum), None) if sum.split_whitespace().count() != 1 => Err(sum),
        (Some(sum), None) => judge_list(
            question,
            step,
            &kept.chain([sum]).collect::<Vec<_>>().join(" "),
        ),
        (None, None) => {
            let is_right = values(&mut picked.iter().filter_map(|&at| before.get(at).copied()))
                == values(&mut solution.rows()[step].merged());
            Ok((!is_right)
                .then(|| "those are not the two smallest. Look through the whole list.".to_owned()))
        }
    }
}
