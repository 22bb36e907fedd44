//! `huffcost PROBLEM`: the step table, or the cost alone.

use std::{fs, io::Cursor, path::Path};

use super::{
    args::{Format, MainArgs},
    console::Console,
    failure::{Exit, Failure, Outcome},
    problem::{is_stdin, note_edge_cases, note_zero, read_bytes},
};
use crate::{
    limits,
    merge::{Order, Solution, queues},
    render::{
        Page, json,
        view::{steps, worksheet},
    },
    weights::{Amount, Arity, Problem, Scale, plain, tally::Ascending},
};

/// A smaller file is read as quickly without starting threads.
const LARGE_FILE: u64 = 1 << 16;
const SHORT_HELP: &str = "\
Find the cost of a Huffman code without a tree.

Usage:
  huffcost 2 5 20 7 3 2 24 2     every step, and the cost
  huffcost --text ABRACADABRA    the same for a text
  huffcost check answers.txt     where and why you slipped
  huffcost practice              a fresh problem, row by row
  huffcost --help                everything else
";

enum Input {
    Problems(Vec<Problem>),
    /// Too many weights for a table.
    Bulk(Ascending),
    Nothing,
}

pub fn run(args: &MainArgs, console: &mut Console<'_>) -> Outcome {
    if let Some(Format::Junit | Format::Github | Format::Gradescope | Format::Prairielearn) =
        args.format
    {
        return Err(Failure::usage(
            "that --format is for --check. The step table comes as table, handout, markdown, latex, csv or json",
        ));
    }
    let arity = args.problem.arity()?;
    match read(args, console)? {
        Input::Nothing if args.cost || args.format.is_some() => {
            return Err(crate::weights::Fault::Empty.into());
        }
        Input::Nothing => console.print(SHORT_HELP)?,
        Input::Bulk(weights) => {
            note_zero(weights.narrow.first() == Some(&0), console);
            print_cost(
                Scale::WHOLE.amount(queues::cost_of_tally(weights, arity)),
                arity,
                args,
                console,
            )?;
        }
        Input::Problems(problems) => {
            for (at, problem) in problems.iter().enumerate() {
                console.print(
                    if at > 0 && !args.cost && args.format != Some(Format::Json) {
                        "\n"
                    } else {
                        ""
                    },
                )?;
                solve(problem, args, console)?;
            }
        }
    }
    Ok(Exit::Done)
}

fn read(args: &MainArgs, console: &mut Console<'_>) -> Result<Input, Failure> {
    let Some(path) = args.problem.weights_file() else {
        return args.problem.problems(console).map(Input::Problems);
    };
    if !args.problem.is_given() && console.stdin_is_terminal {
        return Ok(Input::Nothing);
    }
    let size = size_on_disk(path);
    let bytes = if size.is_none() {
        read_bytes(path, console)?
    } else {
        Vec::new()
    };
    let bulk = match size {
        Some(size) => plain::read(|| fs::File::open(path), size),
        None if bytes.len() as u64 >= LARGE_FILE => {
            plain::read(|| Ok(Cursor::new(&bytes)), bytes.len() as u64)
        }
        None => None,
    };
    match bulk.transpose().map_err(Failure::at(path))? {
        Some(weights) if weights.narrow.len() + weights.wide.len() > limits::TABLE_WEIGHTS => {
            Ok(Input::Bulk(weights))
        }
        _ if !args.problem.is_given() && bytes.trim_ascii().is_empty() => Ok(Input::Nothing),
        _ => {
            let bytes = if size.is_some() {
                read_bytes(path, console)?
            } else {
                bytes
            };
            Ok(Input::Problems(vec![
                args.problem.parse_weights(path, &bytes)?,
            ]))
        }
    }
}

/// The size of a large file that can be read from several places at once.
fn size_on_disk(path: &Path) -> Option<u64> {
    fs::metadata(path)
        .ok()
        .filter(|file| !is_stdin(path) && file.is_file() && file.len() >= LARGE_FILE)
        .map(|file| file.len())
}

fn solve(problem: &Problem, args: &MainArgs, console: &mut Console<'_>) -> Result<(), Failure> {
    note_edge_cases(problem, console);
    if args.cost || problem.len() > limits::TABLE_WEIGHTS {
        return print_cost(problem.cost(), problem.arity, args, console);
    }
    let solution = Solution::new(
        problem,
        if args.sorted {
            Order::Ascending
        } else {
            Order::AsGiven
        },
    );
    let cost = steps::cost(solution.cost(), problem.arity);
    let blocks = match args.format {
        Some(Format::Json) => return console.print(json::steps(solution.cost(), solution.rows())),
        Some(Format::Handout) => vec![steps::handout(solution.rows()), cost],
        Some(Format::Csv) => vec![steps::table(&solution)],
        None | Some(Format::Table) if args.problem.is_text() => {
            worksheet::symbol_tables(problem, worksheet::SYMBOLS_ACROSS)
                .into_iter()
                .chain([steps::table(&solution), cost])
                .collect()
        }
        _ => vec![steps::table(&solution), cost],
    };
    print_page(&Page { blocks }, args, console)
}

fn print_cost(
    cost: Amount,
    arity: Arity,
    args: &MainArgs,
    console: &mut Console<'_>,
) -> Result<(), Failure> {
    if args.cost {
        return console.print(cost.bare() + "\n");
    }
    console.note(&format!(
        "there are more than {} weights, so only the cost is shown",
        limits::TABLE_WEIGHTS
    ));
    match args.format {
        Some(Format::Json) => console.print(json::steps(cost, &[])),
        _ => print_page(
            &Page {
                blocks: vec![steps::cost(cost, arity)],
            },
            args,
            console,
        ),
    }
}

fn print_page(page: &Page, args: &MainArgs, console: &mut Console<'_>) -> Result<(), Failure> {
    console.print(match args.format {
        Some(Format::Markdown) => page.markdown(),
        Some(Format::Latex) => page.latex(),
        Some(Format::Csv) => page.csv(),
        _ => page.terminal(console.screen),
    })
}
