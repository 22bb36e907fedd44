//! `huffcost practice`: one row at a time, judged by the checker.

use std::{
    hash::{BuildHasher, RandomState},
    path::Path,
};

use clap::Args;
use rustyline::{DefaultEditor, error::ReadlineError};

use super::{
    console::Console,
    failure::{Exit, Failure, Outcome},
    problem::{ProblemArgs, is_stdin},
};
use crate::{
    check::{Question, judge_list, judge_total, split_row},
    class::{Assignment, Random, Weights},
    merge::Row,
    render::{Block, view},
};

const HOW: &str = "Type each new list, then its running total. Type help for more, or q to stop.";
const HELP: &str = "Type the whole list after the merge, in any order, with spaces between the weights. The running total is \
                    the last total plus the new sum. A whole row, such as [a b c] total t, works too. Type q to stop.";

#[derive(Args)]
pub struct PracticeArgs {
    #[command(flatten)]
    problem: ProblemArgs,
}

type Judge = fn(&Question, usize, &str) -> Result<Option<String>, String>;

struct Session<'a, 'b> {
    console: &'a mut Console<'b>,
    /// `None` where the rows are piped in.
    editor: Option<DefaultEditor>,
    /// A total that came along with its list.
    total: Option<String>,
    marks: usize,
    asked: usize,
}

pub fn run(args: &PracticeArgs, console: &mut Console<'_>) -> Outcome {
    if args.problem.files().any(is_stdin) {
        return Err(Failure::usage(
            "practice reads your rows from stdin, so the problem must come from elsewhere",
        ));
    }
    let questions = if args.problem.is_given() {
        args.problem
            .assignment(false, console)?
            .questions(args.problem.student.as_deref())?
    } else {
        let arity = args.problem.arity()?;
        let range = Random {
            symbols: 4 * arity.get() - 2,
            min: 1,
            max: 20,
        };
        Assignment::single(Weights::Random {
            range,
            arity,
            seed: RandomState::new().hash_one(0).to_string(),
        })
        .sample_questions()?
    };
    let editor = (console.stdin_is_terminal && console.stdout_is_terminal)
        .then(DefaultEditor::new)
        .and_then(Result::ok);
    let mut session = Session {
        console,
        editor,
        total: None,
        marks: 0,
        asked: 0,
    };
    let mut stopped = "";
    for question in &questions {
        if !session.ask_question(question)? {
            stopped = "Stopped early. ";
            break;
        }
    }
    let Session { marks, asked, .. } = session;
    console
        .print(format!(
            "\n{stopped}Score: {marks} of {asked}, counting first tries.\n"
        ))
        .map(|()| Exit::Done)
}

/// Each `ask` method returns whether the student goes on.
impl Session<'_, '_> {
    fn say(&mut self, text: impl Into<String>) -> Result<(), Failure> {
        self.console.show(vec![Block::paragraph(text)])
    }

    fn ask_question(&mut self, question: &Question) -> Result<bool, Failure> {
        let solution = question.problem.solve();
        let instructions = Block::paragraph(format!(
            "{} {HOW}",
            view::worksheet::instructions(&question.problem)
        ));
        self.console.show(vec![
            instructions,
            view::steps::handout(&solution.rows()[..1]),
        ])?;
        for (step, row) in solution
            .rows()
            .iter()
            .enumerate()
            .take(question.marked_steps() + 1)
            .skip(1)
        {
            self.console.print("\n")?;
            if !(self.ask_cell(question, step, row, true)?
                && self.ask_cell(question, step, row, false)?)
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn ask_cell(
        &mut self,
        question: &Question,
        step: usize,
        row: &Row,
        is_list: bool,
    ) -> Result<bool, Failure> {
        let (cell, judge): (_, Judge) = if is_list {
            ("list: ", judge_list)
        } else {
            ("total:", judge_total)
        };
        let mut tries = 0;
        while tries < 2 {
            let Some(mut typed) = self.total.take().map_or_else(
                || self.read(&format!("Step {step}, {cell} ")),
                |total| Ok(Some(total)),
            )?
            else {
                return Ok(false);
            };
            if is_list {
                (typed, self.total) = split_row(question, &typed);
            }
            let Ok(hint) = judge(question, step, &typed) else {
                self.total = None;
                self.say(if is_list {
                    "Type numbers with spaces between them, or help."
                } else {
                    "Type one number, or help."
                })?;
                continue;
            };
            self.asked += usize::from(tries == 0);
            let Some(hint) = hint else {
                self.marks += usize::from(tries == 0);
                return if self.total.is_some() {
                    Ok(true)
                } else {
                    self.say("Right.").map(|()| true)
                };
            };
            (tries, self.total) = (tries + 1, None);
            self.say(format!("Not yet: {hint}"))?;
        }
        let list: Vec<String> = row.list().map(|weight| weight.to_string()).collect();
        self.say(if is_list {
            format!("The list is [{}].", list.join(" "))
        } else {
            format!("The running total is {}.", row.total())
        })
        .map(|()| true)
    }

    /// The next line that is an answer, or `None` if the student stops.
    fn read(&mut self, prompt: &str) -> Result<Option<String>, Failure> {
        loop {
            let line = match self.editor.as_mut().map(|editor| {
                editor
                    .readline(prompt)
                    .inspect(|line| _ = editor.add_history_entry(line))
            }) {
                Some(Ok(line)) => line,
                Some(Err(ReadlineError::Eof | ReadlineError::Interrupted)) => return Ok(None),
                Some(Err(error)) => return Err(Failure::at(Path::new("stdin"))(error)),
                None => {
                    self.console.print(prompt)?;
                    let mut line = Vec::new();
                    if self
                        .console
                        .stdin
                        .read_until(b'\n', &mut line)
                        .map_err(Failure::at(Path::new("stdin")))?
                        == 0
                    {
                        return Ok(None);
                    }
                    self.console.print("\n")?;
                    String::from_utf8_lossy(&line).into_owned()
                }
            };
            match line.trim().to_lowercase().as_str() {
                "q" | "quit" | "exit" => return Ok(None),
                "help" | "h" | "?" => self.say(HELP)?,
                "" => {}
                _ => return Ok(Some(line)),
            }
        }
    }
}
