//! What the students' page asks of the library, and what it is told. Both are JSON.

use serde::Deserialize;
use serde_json::{Value, json};

use crate::{
    check::{self, Feedback, Question, judge_list, judge_total},
    code::{Tree, shown},
    document::encoding,
    limits,
    merge::Row,
    multiset,
    render::{svg, view},
    weights::{Amount, Problem},
};

/// A larger tree does not fit a screen.
const MOST_LEAVES: usize = 64;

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
    Tree {
        step: usize,
    },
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

fn run(
    Request {
        problem,
        is_text,
        job,
    }: Request,
    file: &[u8],
) -> Result<Value, String> {
    let is_given = !problem.trim().is_empty();
    let problem = if is_text {
        Problem::from_text(&problem)
    } else {
        encoding::plain(&problem).parse()
    }
    .map_err(|error| error.to_string());
    match job {
        Job::Solve => Ok(solve(&problem?)),
        Job::Tree { step } => {
            let tree = Some(problem?)
                .filter(|problem| problem.len() <= MOST_LEAVES)
                .map(|problem| Tree::new(&problem));
            let draw = |tree: Tree| {
                svg::write(
                    &tree,
                    &[view::tree::Panel {
                        caption: None,
                        roots: tree.forest(step.min(tree.merges())),
                    }],
                )
            };
            Ok(json!({"svg": tree.map(draw)}))
        }
        Job::Check { name, feedback } => {
            let problem = is_given.then_some(problem).transpose()?;
            let report = check::check(&name, file, problem.as_ref())
                .map_err(|error| error.to_string())?
                .with_feedback(feedback);
            Ok(
                json!({"html": view::report::page(&report).html(), "summary": view::report::summary(&report), "status": report.status().name(), "score": report.points()}),
            )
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

fn solve(problem: &Problem) -> Value {
    let solution = (problem.len() <= limits::TABLE_WEIGHTS).then(|| problem.solve());
    let row = |row: &Row| json!({"list": texts(row.list()), "merged": texts(row.merged()), "taken": row.taken_at, "sum": texts(row.sum().into_iter()).pop(), "sumAt": row.sum_at, "total": row.total().to_string()});
    let rows: Vec<Value> = solution
        .iter()
        .flat_map(|solution| solution.rows())
        .map(row)
        .collect();
    json!({"cost": problem.cost().to_string(), "symbols": problem.symbols().iter().map(|symbol| shown(symbol)).collect::<Vec<_>>(), "rows": rows})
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
