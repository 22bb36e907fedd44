//! Symbols and counts in two columns or two rows, with or without a header.

use super::{
    entry::Entry,
    error::{Fault, Token},
    number::Number,
};

/// A header is looked for in this many lines; what stands above it is a title.
const HEAD_LINES: usize = 5;
const COUNT_WORDS: [&str; 5] = ["count", "weight", "freq", "occur", "prob"];

struct Row {
    line: usize,
    cells: Vec<String>,
}

/// A comment, a table's rule, or Excel's separator line.
pub fn is_remark(line: &str) -> bool {
    let line = line.trim();
    let comment = line
        .strip_prefix('#')
        .is_some_and(|rest| !is_count(rest.trim_start_matches([' ', '\t', ',', ';', ':', '='])));
    comment
        || line.starts_with("sep=")
        || line.starts_with("```")
        || line.chars().all(|next| " \t,;|:-+=\"".contains(next))
}

/// A line of words with no digit, such as a column's name.
pub fn is_heading(line: &str) -> bool {
    !line.contains(|next: char| next.is_numeric())
        && line.chars().filter(|next| next.is_alphabetic()).count() > 1
}

/// The entries of a table, or `None` when the text is a plain list.
pub fn read(text: &str) -> Result<Option<Vec<Entry<'static>>>, Fault> {
    let lines = || (1..).zip(text.lines()).filter(|(_, line)| !is_remark(line));
    let head: Vec<&str> = lines().take(HEAD_LINES + 2).map(|(_, line)| line).collect();
    let [.., _, last] = head[..] else {
        return Ok(None);
    };
    let delimiter = [b'\t', b'|', b';', b',']
        .into_iter()
        .find(|byte| last.as_bytes().contains(byte));
    let rows = || {
        lines().map(move |(line, text)| Row {
            line,
            cells: cells(text, delimiter),
        })
    };
    let top: Vec<Row> = rows().take(head.len()).collect();
    let header = top
        .iter()
        .take(HEAD_LINES)
        .enumerate()
        .filter(|(at, row)| is_header(row, &top[..*at]))
        .map(|(at, _)| at)
        .next_back();
    let body = &top[header.map_or(0, |at| at + 1)..];
    let is_list = |cell: &String| {
        cell.len() > 1 && cell.contains([':', '=', '[']) && !cell.ends_with(':')
            || cell
                .split_whitespace()
                .filter(|word| is_count(word))
                .count()
                > 1
    };
    if body.iter().flat_map(|row| &row.cells).any(is_list) {
        return Ok(None);
    }
    if let [.., symbols, counts] = &top[..]
        && lines().count() == top.len()
        && is_symbol_row(symbols, counts)
    {
        return two_rows(symbols, counts).map(Some);
    }
    let named = header
        .map(|at| &top[at].cells)
        .filter(|names| names.len() >= 2);
    if let Some((names, count)) = named
        .filter(|names| names.len() > 2 && delimiter.is_some())
        .and_then(|names| Some((names, names.iter().position(|name| names_counts(name))?)))
    {
        let pick = |row: Row| {
            if row.cells.len() == names.len() {
                Ok(entry(
                    &row.cells[usize::from(count == 0)],
                    &row.cells[count],
                    row.line,
                ))
            } else {
                Err(Fault::UnevenRow(row.line))
            }
        };
        return without_total(
            rows()
                .skip(top.len() - body.len())
                .map(pick)
                .collect::<Result<_, _>>()?,
        )
        .map(Some);
    }
    let pairs = body.iter().filter(|row| row.cells.len() == 2).count();
    if pairs == 0 || pairs * 2 < body.len() {
        return Ok(None);
    }
    two_columns(rows().skip(top.len() - body.len()).collect(), named)
}

/// Words only. A row under data is a header only if it names the counts; else it is a typo.
fn is_header(row: &Row, above: &[Row]) -> bool {
    let data_above = above.iter().any(|row| {
        row.cells.iter().all(|cell| is_count(cell))
            || row.cells.len() == 2 && is_count(&row.cells[1])
    });
    let header_above = above
        .iter()
        .any(|row| row.cells.len() > 1 && row.cells.iter().any(|cell| names_counts(cell)));
    let has_symbol = row.cells.len() == 2 && row.cells[0].chars().count() == 1;
    is_heading(&row.cells.concat())
        && (!(data_above || header_above || has_symbol)
            || row.cells.iter().any(|cell| names_counts(cell)))
}

fn names_counts(cell: &str) -> bool {
    COUNT_WORDS
        .iter()
        .any(|word| cell.to_lowercase().contains(word))
}

fn is_count(cell: &str) -> bool {
    cell.contains(|next: char| next.is_ascii_digit())
        && cell
            .chars()
            .all(|next| next.is_ascii_digit() || ".,/%-".contains(next))
}

fn cells(line: &str, delimiter: Option<u8>) -> Vec<String> {
    let Some(delimiter) = delimiter else {
        return line.split_whitespace().map(str::to_owned).collect();
    };
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .delimiter(delimiter)
        .buffer_capacity(256)
        .from_reader(line.as_bytes());
    let record = reader
        .records()
        .next()
        .and_then(Result::ok)
        .unwrap_or_default();
    let mut cells: Vec<String> = record
        .iter()
        .map(|cell| cell.trim().to_owned())
        .filter(|cell| !cell.is_empty())
        .collect();
    // A space is a symbol too, where it stands alone beside its count.
    if cells.len() == 1 && record.len() == 2 && &record[0] == " " {
        cells.insert(0, " ".to_owned());
    }
    cells
}

fn is_symbol_row(symbols: &Row, counts: &Row) -> bool {
    let words = symbols.cells.iter().filter(|cell| !is_count(cell)).count();
    let numbers = counts.cells.iter().filter(|cell| is_count(cell)).count();
    let names_counts_row = counts.cells.first().is_some_and(|cell| names_counts(cell));
    let is_column_header =
        symbols.cells.len() != numbers && symbols.cells.iter().any(|cell| names_counts(cell));
    numbers >= 2
        && !is_column_header
        && (words * 2 > symbols.cells.len() && symbols.cells.len() >= numbers.min(3)
            || words > 0 && names_counts_row)
}

fn two_rows(symbols: &Row, counts: &Row) -> Result<Vec<Entry<'static>>, Fault> {
    let named = counts
        .cells
        .iter()
        .take_while(|cell| is_heading(cell) || cell.len() == 1 && !is_count(cell))
        .count();
    // A word after the row's name is a count that went wrong.
    let named = counts.cells[..named]
        .iter()
        .rposition(|cell| names_counts(cell))
        .map_or(named.min(1), |last| last + 1);
    let values = &counts.cells[named..];
    let Some(names) = symbols
        .cells
        .len()
        .checked_sub(values.len())
        .filter(|&extra| extra <= named)
    else {
        return Err(Fault::UnevenRows {
            line: counts.line,
            counts: values.len(),
            symbols: symbols.cells.len().saturating_sub(named),
        });
    };
    without_total(
        symbols.cells[names..]
            .iter()
            .zip(values)
            .map(|(symbol, value)| entry(symbol, value, counts.line))
            .collect(),
    )
}

fn two_columns(
    rows: Vec<Row>,
    header: Option<&Vec<String>>,
) -> Result<Option<Vec<Entry<'static>>>, Fault> {
    let numeric = |column: usize| {
        rows.iter()
            .filter(|row| row.cells.get(column).is_some_and(|cell| is_count(cell)))
            .count()
    };
    if header.is_none()
        && rows
            .iter()
            .flat_map(|row| &row.cells)
            .all(|cell| is_count(cell))
    {
        let ambiguous = rows.len() > 1
            && rows
                .iter()
                .all(|row| row.cells.len() == 2 && !row.cells.concat().contains(','));
        return if ambiguous {
            Err(Fault::NumberedColumns)
        } else {
            Ok(None)
        };
    }
    let named_first = header.is_some_and(|names| {
        names_counts(&names[0]) && !names[1..].iter().any(|name| names_counts(name))
    });
    let count = usize::from(!(named_first || numeric(0) > numeric(1)));
    let entries = rows.iter().map(|row| match &row.cells[..] {
        pair @ [_, _] => Ok(entry(&pair[1 - count], &pair[count], row.line)),
        _ => Err(Fault::UnevenRow(row.line)),
    });
    without_total(entries.collect::<Result<_, _>>()?).map(Some)
}

fn entry(symbol: &str, value: &str, line: usize) -> Entry<'static> {
    Entry {
        label: Some(symbol.to_owned().into()),
        value: value.to_owned().into(),
        line: Some(line),
    }
}

/// A spreadsheet's closing "Total" row would silently become one more weight.
fn without_total(entries: Vec<Entry<'static>>) -> Result<Vec<Entry<'static>>, Fault> {
    if let Some(Entry {
        label: Some(label),
        value,
        line,
    }) = entries.last()
        && Number::parse(value).is_ok()
        && ["total", "sum", "grand total"]
            .contains(&label.trim_end_matches(':').to_lowercase().as_str())
    {
        return Err(Fault::TotalRow(Token::new(label, entries.len() - 1, *line)));
    }
    Ok(entries)
}
