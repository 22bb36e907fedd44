//! `huffcost practice`: one row at a time, judged by the checker.

use std::hash::{BuildHasher, RandomState};

use clap::Args;

use super::{
    console::Console,
    failure::{Exit, Failure, Outcome},
    problem::{ProblemArgs, is_stdin},
};
use crate::{
    answer::{self, Setting},
    check::{Feedback, Key, MarkedTable, Question, Report, mark},
    class::{Assignment, Random, Weights},
    document::Place,
    merge::Row,
    render::{Block, view},
};

#[derive(Args)]
pub struct PracticeArgs {
    #[command(flatten)]
    problem: ProblemArgs,
}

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
    let setting = Setting::new([&question.problem], question.problem.arity)
        .ok_or(Failure::usage("the weights are too fine to practise with"))?;
    let key = Key::new(&question.problem, setting.scale);
    let row = |list: Vec<u128>, total: Option<u128>| answer::Row {
        place: Place::Line(1),
        list,
        total,
        list_is_implied: false,
        total_is_implied: false,
    };
    let mut typed: Vec<answer::Row> =
        (0..step).map(|step| row(key.lists[step].clone(), Some(key.totals[step]))).collect();
    let Some(mut groups) = ask_numbers(&format!("Step {step}, list:  "), &setting, console)? else {
        return Ok(None);
    };
    let mut list = groups.remove(0);
    if groups.is_empty()
        && list.len() == rows[step].list().len() + 1
        && list[..list.len() - 1].iter().sum::<u128>() == key.lists[0].iter().sum::<u128>()
    {
        groups.push(list.split_off(list.len() - 1));
    }
    // A whole row on one line, as in "[4 5] total 9", brings its total along.
    if groups.is_empty() {
        let Some(more) = ask_numbers(&format!("Step {step}, total: "), &setting, console)? else {
            return Ok(None);
        };
        groups = more;
    }
    typed.push(row(list, groups.concat().pop()));
    Ok(Some(mark(question, &key, &typed, "")))
}

fn ask_numbers(
    prompt: &str,
    setting: &Setting,
    console: &mut Console<'_>,
) -> Result<Option<Vec<Vec<u128>>>, Failure> {
    loop {
        console.print(prompt)?;
        let mut line = Vec::new();
        if console.stdin.read_until(b'\n', &mut line).map_err(Failure::at(std::path::Path::new("stdin")))?
            == 0
        {
            return Ok(None);
        }
        console.print(if console.stdin_is_terminal { "" } else { "\n" })?;
        match answer::typed(&String::from_utf8_lossy(&line), setting) {
            Some(numbers) => return Ok(Some(numbers)),
            None => console.print("Type numbers with spaces between them.\n")?,
        }
    }
}
