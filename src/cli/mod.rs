//! Arguments, streams and exit codes. It writes only to the streams that it is handed.

mod advice;
mod args;
mod bundle;
mod calculate;
mod check;
mod choices;
mod class;
mod code;
mod console;
mod failure;
mod folder;
mod grade;
mod output;
mod paper;
mod practice;
mod problem;
mod progress;
mod remembered;
mod results;
mod review;
mod worksheet;

use std::ffi::OsString;

use clap::{CommandFactory, Parser};

use args::{Cli, Command};
pub use console::Console;
use failure::{Exit, Failure, Outcome};

use crate::{crash, weights::Fault};

/// The notices that must go with every copy of the program. `.ci/licenses` writes them.
const LICENSES: &str = include_str!("../../docs/licenses.txt");

/// Runs the command line, and returns its exit code.
pub fn run(arguments: impl IntoIterator<Item = OsString>, console: &mut Console<'_>) -> u8 {
    // Every panic is caught and reported in words: as an unreadable file, or as an error.
    crash::keep_places();
    let outcome = match Cli::try_parse_from(arguments) {
        Ok(cli) => {
            let words = cli.main.problem.typed.clone();
            crash::caught(|| dispatch(cli, console))
                .unwrap_or_else(|said| Err(Failure::Crashed(said)))
                .map_err(|failure| match failure {
                    Failure::Weights(Fault::NotANumber(_)) => {
                        advice::on_word(&words, &Cli::command()).map_or(failure, Failure::Usage)
                    }
                    failure => failure,
                })
        }
        Err(error) if error.use_stderr() => match advice::on_flag(&error, &Cli::command()) {
            Some(advice) => Err(Failure::Usage(advice)),
            None => {
                error
                    .render()
                    .to_string()
                    .lines()
                    .for_each(|line| console.say(line));
                Ok(Exit::BadCall)
            }
        },
        Err(help) => console
            .print(help.render().to_string())
            .map(|()| Exit::Done),
    };
    outcome.unwrap_or_else(|failure| {
        console.say(&format!("error: {failure}"));
        Exit::BadCall
    }) as u8
}

fn dispatch(cli: Cli, console: &mut Console<'_>) -> Outcome {
    console.choose_color(cli.color);
    let mut generated = Vec::new();
    match cli.command {
        None if cli.main.check.is_some() => return check::run(&cli.main, console),
        None => return calculate::run(&cli.main, console),
        Some(Command::Check(args)) => return check::run(&args.into(), console),
        Some(Command::Grade(args)) => return grade::run(&args, console),
        Some(Command::Review(args)) => return review::run(&args, console),
        Some(Command::Worksheet(args)) => return worksheet::run(&args, console),
        Some(Command::Practice(args)) => return practice::run(&args, console),
        Some(Command::Code(args)) => return code::run(&args, console),
        Some(Command::Bundle(bundle::Platform::Gradescope(args))) => {
            return bundle::run(&args, console);
        }
        Some(Command::Completions { shell }) => {
            clap_complete::generate(shell, &mut Cli::command(), "huffcost", &mut generated)
        }
        Some(Command::Licenses) => generated.extend(LICENSES.as_bytes()),
        Some(Command::Man) => write_manual(&mut generated).map_err(Failure::Output)?,
    }
    console.print(generated).map(|()| Exit::Done)
}

/// One page: the main command, then each command's options under its own heading.
fn write_manual(page: &mut Vec<u8>) -> std::io::Result<()> {
    fn add_commands(parent: &clap::Command, page: &mut Vec<u8>) -> std::io::Result<()> {
        for command in parent.get_subcommands() {
            let mut section = Vec::new();
            let manual = clap_mangen::Man::new(command.clone());
            manual.render_synopsis_section(&mut section)?;
            manual.render_description_section(&mut section)?;
            manual.render_options_section(&mut section)?;
            page.extend(
                format!(
                    ".SH \"{}\"\n",
                    command.get_bin_name().unwrap_or_default().to_uppercase()
                )
                .bytes(),
            );
            page.extend(
                String::from_utf8_lossy(&section)
                    .replace(".SH ", ".SS ")
                    .bytes(),
            );
            add_commands(command, page)?;
        }
        Ok(())
    }
    let mut command = Cli::command()
        .disable_help_subcommand(true)
        .about(args::ABOUT.lines().next())
        .long_about(args::ABOUT);
    command.build();
    clap_mangen::Man::new(command.clone()).render(page)?;
    add_commands(&command, page)
}
