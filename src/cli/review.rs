//! `huffcost review`: mark, in a browser, those who need a person.

use clap::Args;

use super::{
    console::Console,
    failure::{Exit, Failure, Outcome},
    grade::GradeArgs,
    results::Results,
};
use crate::{
    class::{Assignment, Decision, Grades, Keep},
    review::{Class, Server},
};

#[derive(Args)]
pub struct ReviewArgs {
    /// Print the page's address, and do not open it
    #[arg(long)]
    no_open: bool,
    #[command(flatten)]
    grade: GradeArgs,
}

impl Class for Results<'_> {
    fn grades(&self) -> &Grades {
        &self.grades
    }

    fn assignment(&self) -> &Assignment {
        &self.assignment
    }

    fn decide(&mut self, student: usize, decision: &Decision) -> Result<(), String> {
        self.publish(Some((student, decision)))
            .map(drop)
            .map_err(|failure| failure.to_string())
    }
}

pub fn run(args: &ReviewArgs, console: &mut Console<'_>) -> Outcome {
    let class = &args.grade.class;
    if class.decisions_file().is_none() {
        return Err(Failure::usage(
            "review needs a place for your decisions. Give --out DIR, as for grade",
        ));
    }
    let mut results = Results::new(class, Keep::Rows, console)?;
    let server = Server::start()
        .map_err(|error| Failure::usage(format!("the page could not be served: {error}")))?;
    console.print(server.address() + "\n")?;
    console.note("each decision is saved as you make it. Ctrl-C stops");
    if !args.no_open && open::that_detached(server.address()).is_err() {
        console.note("no browser could be opened. Open the address above in one");
    }
    server.serve(&mut results);
    Ok(Exit::Done)
}
