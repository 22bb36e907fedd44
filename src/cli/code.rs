//! `huffcost code`: codewords, the tree, encoding and decoding.

use std::path::Path;

use clap::{Args, ValueEnum};

use super::{
    console::Console,
    failure::{Exit, Failure, Outcome},
    problem::{ProblemArgs, is_stdin, note_edge_cases, read_text},
};
use crate::{
    code::{Alphabet, Codebook, Tree, Verdict},
    limits,
    render::{dot, json, svg, view},
};

#[derive(Args)]
pub struct CodeArgs {
    /// Draw the tree too
    #[arg(long)]
    tree: bool,
    /// Draw the trees as they stand after each merge
    #[arg(long)]
    steps: bool,
    /// Print the codewords for this text
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, conflicts_with_all = ["decode", "tree", "steps", "format"])]
    encode: Option<String>,
    /// Print the text for these bits
    #[arg(long, value_name = "BITS", conflicts_with_all = ["tree", "steps", "format"])]
    decode: Option<String>,
    /// Judge and use your own code: 'A=1 B=010 …', or a file that holds it
    #[arg(long, value_name = "CODE", conflicts_with_all = ["tree", "steps"])]
    using: Option<String>,
    /// The output. svg and dot are drawings of the tree
    #[arg(long, default_value = "table")]
    format: Format,
    #[command(flatten)]
    problem: ProblemArgs,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Table,
    Markdown,
    Latex,
    Json,
    Svg,
    Dot,
}

pub fn run(args: &CodeArgs, console: &mut Console<'_>) -> Outcome {
    let [problem] = &args.problem.problems(console)?[..] else {
        return Err(Failure::usage(
            "the assignment has several questions. Choose one with --question N",
        ));
    };
    note_edge_cases(problem, console);
    let tree = Tree::new(problem);
    let best = Codebook::huffman(problem, &tree);
    let given = args
        .using
        .as_deref()
        .map(|code| Ok::<_, Failure>(best.with_codewords(&code_text(code, console)?)?))
        .transpose()?;
    let verdict = given.as_ref().map(|given| given.judge(&best));
    let code = given.as_ref().unwrap_or(&best);
    if args.encode.is_some() || args.decode.is_some() {
        return transcode(args, code, verdict.as_ref(), console);
    }
    let is_drawn = args.tree || args.steps;
    match args.format {
        Format::Svg | Format::Dot if given.is_some() => {
            return Err(Failure::usage(
                "only Huffman's own tree is drawn, so --using cannot go with svg or dot",
            ));
        }
        Format::Latex | Format::Json if is_drawn => {
            return Err(Failure::usage(
                "the tree comes with --format table, markdown, svg or dot",
            ));
        }
        _ if args.steps && problem.len() > limits::TABLE_WEIGHTS => {
            return Err(Failure::usage(format!(
                "--steps draws at most {} weights",
                limits::TABLE_WEIGHTS
            )));
        }
        _ => {}
    }
    let panels = if args.steps {
        view::tree::step_by_step(&tree)
    } else {
        view::tree::whole(&tree)
    };
    let page = || {
        let mut page = view::code::page(code, verdict.as_ref());
        if is_drawn {
            page.blocks.extend(view::tree::blocks(&tree, &panels));
        }
        page
    };
    console.print(match args.format {
        Format::Table => page().terminal(console.screen),
        Format::Markdown => page().markdown(),
        Format::Latex => page().latex(),
        Format::Json => json::code(code, verdict.as_ref()),
        Format::Svg => svg::write(&tree, &panels),
        Format::Dot => dot::write(&tree, &panels),
    })?;
    Ok(if verdict.is_some_and(|verdict| !verdict.is_optimal) {
        Exit::Mistakes
    } else {
        Exit::Done
    })
}

fn code_text(code: &str, console: &mut Console<'_>) -> Result<String, Failure> {
    let path = Path::new(code);
    if is_stdin(path) || path.is_file() || !code.contains(['=', ':', ' ', '\n']) {
        read_text(path, console)
    } else {
        Ok(code.to_owned())
    }
}

/// A code that is merely not the best still encodes and decodes. One with a clash cannot decode.
fn transcode(
    args: &CodeArgs,
    code: &Codebook<'_>,
    verdict: Option<&Verdict>,
    console: &mut Console<'_>,
) -> Outcome {
    let alphabet = if args.problem.bytes {
        Alphabet::Bytes
    } else {
        Alphabet::Characters
    };
    if let Some(verdict) = verdict.filter(|verdict| !verdict.is_optimal) {
        console.note(&view::code::judgement(code, verdict));
    }
    let has_clash = verdict.is_some_and(|verdict| verdict.clash.is_some());
    if let Some(text) = &args.encode {
        console.print(code.encode(text, alphabet)? + "\n")?;
    } else if let Some(digits) = args.decode.as_ref().filter(|_| !has_clash) {
        console.print([code.decode(digits, alphabet)?, vec![b'\n']].concat())?;
    }
    Ok(if has_clash {
        Exit::Mistakes
    } else {
        Exit::Done
    })
}
