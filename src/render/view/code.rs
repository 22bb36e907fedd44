//! The table of codewords, and what the code saves.

use crate::{
    code::{Codebook, Verdict, shown},
    render::page::{Block, Column, Page, Style, Table, Text},
};

/// A longer sum is given by its result alone.
const MOST_TERMS: usize = 30;

pub fn page(code: &Codebook<'_>, verdict: Option<&Verdict>) -> Page {
    let unit = super::unit(code.problem.arity);
    let columns = [
        ("Symbol", Column::Short),
        ("Occurrences", Column::Number),
        ("Codeword", Column::Short),
        ("Length", Column::Number),
        (
            if unit == "bits" { "Bits" } else { "Digits" },
            Column::Number,
        ),
    ];
    let entries = || code.problem.weights().zip(&code.codewords);
    let rows = code.symbols.iter().zip(entries()).zip(code.bits()).map(
        |((symbol, (weight, codeword)), bits)| {
            vec![
                Text::plain(shown(symbol)),
                Text::plain(weight),
                Text::plain(codeword),
                Text::plain(codeword.len()),
                Text::plain(bits),
            ]
        },
    );
    let terms = match code.symbols.len() {
        ..=MOST_TERMS => entries()
            .map(|(weight, codeword)| format!("{weight}×{}", codeword.len()))
            .collect::<Vec<_>>()
            .join(" + "),
        _ => "the sum of occurrences × length".to_owned(),
    };
    let (cost, fixed) = (code.cost(), code.fixed_length_cost());
    let same = if verdict.is_none() && code.symbols.len() > 1 {
        ", the same as the last running total"
    } else {
        ""
    };
    let saving = 100.0 * (1.0 - code.average_length() / f64::from(code.fixed_length()));
    let saving = if fixed.0.is_zero() || verdict.is_some_and(|verdict| verdict.clash.is_some()) {
        String::new()
    } else {
        format!(
            ", so this code {} {:.1}%",
            if saving < 0.0 { "loses" } else { "saves" },
            saving.abs()
        )
    };
    let facts = vec![
        format!("Cost: {terms} = {cost} {unit}{same}."),
        format!(
            "Codewords that all have length {} would cost {fixed} {unit}{saving}.",
            code.fixed_length()
        ),
        format!(
            "Average length: {:.4} {unit} a symbol. Entropy: {:.4}.",
            code.average_length(),
            code.entropy()
        ),
    ];
    let mut blocks = vec![
        Block::Table(Table::new(&columns, rows)),
        Block::Items(facts),
    ];
    blocks.extend(verdict.map(|verdict| {
        Block::Paragraph(Text::styled(
            judgement(code, verdict),
            if verdict.is_optimal {
                Style::Good
            } else {
                Style::Bad
            },
        ))
    }));
    Page { blocks }
}

pub fn judgement(code: &Codebook<'_>, verdict: &Verdict) -> String {
    let costs = format!(
        "It costs {}, and the best prefix-free code costs {}.",
        code.cost(),
        verdict.best_cost
    );
    let entry = |at: usize| format!("{}={}", shown(&code.symbols[at]), code.codewords[at]);
    match verdict.clash {
        Some((short, long)) => format!(
            "This code is not prefix-free: {} is a prefix of {}. So it is not optimal either. {costs}",
            entry(short),
            entry(long)
        ),
        None if verdict.is_optimal => format!("This code is prefix-free and optimal. {costs}"),
        None => format!("This code is prefix-free, but not optimal. {costs}"),
    }
}
