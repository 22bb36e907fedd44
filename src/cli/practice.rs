//! `huffcost practice`: one row at a time, judged by the checker.

use std::hash::{BuildHasher, RandomState};

use clap::Args;

use super::{
    Console, Exit, Failure, Outcome,
    problem::{ProblemArgs, is_stdin},
};
use crate::{
    answer,
    check::{Feedback, MarkedTable, Question, Report, mark_typed},
    class::{Assignment, Random, Weights},
    merge::Row,
    render::{Block, view},
    weights::Number,
};

#[derive(Args)]
pub struct PracticeArgs {
    #[command(flatten)]
    problem: ProblemArgs,
}

type Typed = (Vec<Number>, Number);

pub fn run(args: &PracticeArgs, console: &mut Console<'_>) -> Outcome {
    if args.problem.files().any(is_stdin) {
        return Err(Failure::usage(
            "practice reads your rows from stdin, so the problem must come from elsewhere",
        ));
    }
    let questions = if args.problem.is_given() {
        args.problem.assignment(false, console)?.questions(args.problem.student.as_deref())?
    } else {
        let arity = args.problem.arity()?;
        let range = Random { symbols: 4 * arity.get() - 2, min: 1, max: 20 };
        Assignment::single(Weights::Random { range, arity, seed: RandomState::new().hash_one(0).to_string() })
            .sample_questions()?
    };
    let (mut marks, mut asked) = (0, 0);
    'questions: for question in &questions {
        let solution = question.problem.solve();
        let rows = solution.rows();
        let how = "Type each list, then its running total. Ctrl-D stops.";
        console.show(vec![
            Block::paragraph(format!("{} {how}", view::worksheet::instructions(&question.problem))),
            view::steps::handout(&rows[..1]),
        ])?;
        for step in 1..=question.marked_steps() {
            let Some(earned) = ask_step(question, &rows[..=step], console)? else { break 'questions };
            (marks, asked) = (marks + earned, asked + 2);
        }
        console.print("\n")?;
    }
    let all: usize = questions.iter().map(Question::max_marks).sum();
    let stopped = if asked < all { "\nStopped early. " } else { "" };
    console.print(format!("{stopped}Score: {marks} of {asked}, counting first tries.\n"))?;
    Ok(Exit::Done)
}

/// The marks of the first try, or `None` if the input ends before it. `rows` ends with this step.
fn ask_step(question: &Question, rows: &[Row], console: &mut Console<'_>) -> Result<Option<usize>, Failure> {
    let step = rows.len() - 1;
    let mut first_marks = None;
    console.print("\n")?;
    for is_last_try in [false, true] {
        let Some(table) = ask_row(question, rows, console)? else { return Ok(first_marks) };
        let marks = table
            .rows
            .iter()
            .filter(|row| row.step == Some(step))
            .flat_map(|row| [row.list.mark, row.total.mark])
            .filter(|mark| mark.earns())
            .count();
        first_marks.get_or_insert(marks);
        let hints = Report::marked(vec![table]).with_feedback(Feedback::Hint);
        let slips: Vec<Block> = hints
            .mistakes()
            .filter(|mistake| mistake.step() <= step)
            .take(1)
            .map(|mistake| Block::paragraph(format!("Not yet: {}", mistake.message())))
            .collect();
        if slips.is_empty() {
            console.print("Right.\n")?;
            break;
        }
        console.show(slips)?;
        if is_last_try {
            console.print("Here is the row:\n")?;
            console.show(vec![view::steps::handout(&rows[step..])])?;
        }
    }
    Ok(first_marks)
}

/// Marks a typed row after the right rows before it.
fn ask_row(
    question: &Question,
    rows: &[Row],
    console: &mut Console<'_>,
) -> Result<Option<MarkedTable>, Failure> {
    let step = rows.len() - 1;
    let mut typed: Vec<Typed> =
        rows[..step].iter().map(|row| (row.list().map(|weight| weight.0).collect(), row.total().0)).collect();
    let Some(mut groups) = ask_numbers(&format!("Step {step}, list:  "), question, console)? else {
        return Ok(None);
    };
    let mut list = groups.remove(0);
    if groups.is_empty() && list.len() == rows[step].list().len() + 1 && is_row_and_total(&list, &rows[step])
    {
        groups.push(list.split_off(list.len() - 1));
    }
    // A whole row on one line, as in "[4 5] total 9", brings its total along.
    if groups.is_empty() {
        let Some(more) = ask_numbers(&format!("Step {step}, total: "), question, console)? else {
            return Ok(None);
        };
        groups = more;
    }
    let total = groups.concat().pop();
    typed.extend(total.map(|total| (list, total)));
    match mark_typed(question, &typed) {
        Some(table) => Ok(Some(table)),
        None => console
            .print("A number there has too many digits.\n")
            .and_then(|()| ask_row(question, rows, console)),
    }
}

/// One number too many is the total if the others add up to what every list does.
fn is_row_and_total(numbers: &[Number], row: &Row) -> bool {
    let written = Number::approximate_sum(numbers[..numbers.len() - 1].iter().copied());
    (written - Number::approximate_sum(row.list().map(|weight| weight.0))).abs() < 1e-9
}

fn ask_numbers(
    prompt: &str,
    question: &Question,
    console: &mut Console<'_>,
) -> Result<Option<Vec<Vec<Number>>>, Failure> {
    loop {
        console.print(prompt)?;
        let mut line = Vec::new();
        if console.stdin.read_until(b'\n', &mut line).map_err(Failure::at(std::path::Path::new("stdin")))?
            == 0
        {
            return Ok(None);
        }
        console.print(if console.stdin_is_terminal { "" } else { "\n" })?;
        match answer::numbers(&String::from_utf8_lossy(&line), &question.problem) {
            Some(numbers) => return Ok(Some(numbers)),
            None => console.print("Type numbers with spaces between them.\n")?,
        }
    }
}
