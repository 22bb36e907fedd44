//! Leads a call that was nearly right to the command that was meant.

use std::path::Path;

use clap::{
    Command,
    error::{ContextKind, ErrorKind},
};

/// How like a command's name a word must be, from 0 to 1, to be taken for a typo of it.
const ALIKE: f64 = 0.7;

/// For a flag that belongs to another command.
pub fn on_flag(error: &clap::Error, command: &Command) -> Option<String> {
    let flag = error
        .get(ContextKind::InvalidArg)
        .filter(|_| error.kind() == ErrorKind::UnknownArgument)?
        .to_string();
    let has_it = |command: &&Command| {
        command.get_arguments().any(|known| {
            known
                .get_long()
                .is_some_and(|name| Some(name) == flag.strip_prefix("--"))
        })
    };
    let owners: Vec<String> = command
        .get_subcommands()
        .filter(has_it)
        .map(|owner| format!("`huffcost {} … {flag}`", owner.get_name()))
        .collect();
    (!owners.is_empty()).then(|| {
        format!(
            "{flag} belongs to another command. Try {}",
            owners.join(" or ")
        )
    })
}

/// For a first word that is no weight.
pub fn on_word(words: &[String], command: &Command) -> Option<String> {
    let word = words.first()?;
    let is_weight = |word: &String| word.parse::<crate::Problem>().is_ok();
    let names = command.get_subcommands().map(Command::get_name);
    let likeness = |name: &&str| strsim::normalized_damerau_levenshtein(name, &word.to_lowercase());
    let nearest = names
        .max_by(|one, other| likeness(one).total_cmp(&likeness(other)))
        .filter(|name| likeness(name) >= ALIKE);
    let path = Path::new(word);
    let is_file = path.exists()
        || path
            .extension()
            .is_some_and(|end| end.to_string_lossy().starts_with(char::is_alphabetic));
    match nearest {
        _ if is_weight(word)
            || word.starts_with(|first: char| first.is_ascii_digit() || first == '-')
                && !is_file =>
        {
            None
        }
        Some(name) => Some(format!(
            "there is no command {word:?}. Did you mean `huffcost {name}`?"
        )),
        None if path.is_dir() || word.ends_with(".zip") => Some(format!(
            "{word:?} is not a weight. To grade a class, use `huffcost grade {word}` with the problem. For one submission, use `huffcost --check {word}`"
        )),
        None if is_file => Some(format!(
            "{word:?} is not a weight. To check an answer, use `huffcost --check {word}`. For a file of weights, use --weights"
        )),
        None if words
            .iter()
            .any(|word| word.contains(|next: char| next.is_ascii_digit())) =>
        {
            None
        }
        None => Some(format!(
            "{word:?} is not a number. To count the characters of a text, use `huffcost --text {}`",
            match words {
                [only] if only.chars().all(char::is_alphanumeric) => only.clone(),
                _ => format!("{:?}", words.join(" ")),
            }
        )),
    }
}
