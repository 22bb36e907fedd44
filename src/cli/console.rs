//! The streams that a command talks through.

use std::{
    env,
    io::{BufRead, ErrorKind, Write},
};

use clap::ColorChoice;

use super::failure::Failure;
use crate::render::{Block, Page, Screen, safe};

/// Standard input, output and error, and which of them are terminals.
pub struct Console<'a> {
    pub(super) stdin: &'a mut dyn BufRead,
    stdout: &'a mut dyn Write,
    pub(super) stderr: &'a mut dyn Write,
    pub(super) stdin_is_terminal: bool,
    pub(super) stdout_is_terminal: bool,
    pub(super) stderr_is_terminal: bool,
    pub(super) screen: Screen,
}

impl<'a> Console<'a> {
    /// `terminals` says, for the three streams in order, whether each is one.
    pub fn new(
        stdin: &'a mut dyn BufRead,
        stdout: &'a mut dyn Write,
        stderr: &'a mut dyn Write,
        terminals: [bool; 3],
    ) -> Self {
        let [stdin_is_terminal, stdout_is_terminal, stderr_is_terminal] = terminals;
        let measured = stdout_is_terminal
            .then(terminal_size::terminal_size)
            .flatten()
            .map(|(width, _)| width.0);
        let width = measured
            .or_else(|| env::var("COLUMNS").ok()?.parse().ok())
            .filter(|&width| width > 0);
        Self {
            stdin,
            stdout,
            stderr,
            stdin_is_terminal,
            stdout_is_terminal,
            stderr_is_terminal,
            screen: Screen {
                has_color: false,
                width,
            },
        }
    }

    pub(super) fn choose_color(&mut self, choice: ColorChoice) {
        let is_declined = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || env::var_os("TERM").is_some_and(|kind| kind == "dumb");
        self.screen.has_color = choice == ColorChoice::Always
            || choice == ColorChoice::Auto && self.stdout_is_terminal && !is_declined;
    }

    /// A reader that has gone away is no failure, and the exit code still tells the result.
    pub(super) fn print(&mut self, text: impl AsRef<[u8]>) -> Result<(), Failure> {
        match self
            .stdout
            .write_all(text.as_ref())
            .and_then(|()| self.stdout.flush())
        {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Failure::Output(error)),
            _ => Ok(()),
        }
    }

    pub(super) fn show(&mut self, blocks: Vec<Block>) -> Result<(), Failure> {
        self.print(Page { blocks }.terminal(self.screen))
    }

    pub(super) fn note(&mut self, note: &str) {
        self.say(&format!("note: {note}"));
    }

    pub(super) fn say(&mut self, line: &str) {
        let line = safe::line(line);
        let line = if self.stderr_is_terminal && !line.starts_with(' ') {
            self.screen.wrap(&line, "  ").into()
        } else {
            line
        };
        // There is nowhere left to report a failure to write here.
        let _ = writeln!(self.stderr, "{line}");
    }
}
