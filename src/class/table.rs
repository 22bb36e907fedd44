//! A CSV file as any spreadsheet saves it.

/// The header is looked for among this many lines, since titles may stand above it.
pub const HEAD_LINES: usize = 10;

pub struct Table {
    pub delimiter: u8,
    /// Each row that is not empty, with its line.
    pub rows: Vec<(usize, Vec<String>)>,
}

impl Table {
    /// The separator is told from the header, since the cells below it may hold any text.
    /// `is_title` knows a header by one of its cells.
    pub fn parse(text: &str, is_title: impl Fn(&str) -> bool) -> Result<Self, csv::Error> {
        let skipped = usize::from(text.trim_start_matches('"').starts_with("sep="));
        let text = if skipped > 0 {
            text.split_once('\n').map_or("", |(_, rest)| rest)
        } else {
            text
        };
        let mut head = text
            .lines()
            .filter(|line| !line.trim().is_empty())
            .take(HEAD_LINES);
        let is_header = |line: &&str| {
            line.split([',', ';', '\t'])
                .any(|cell| is_title(cell.trim_matches(['"', ' '])))
        };
        let header = head.clone().find(is_header).or(head.next()).unwrap_or("");
        let count = |byte: &u8| {
            header
                .split('"')
                .step_by(2)
                .map(|part| part.matches(char::from(*byte)).count())
                .sum::<usize>()
        };
        let delimiter = [b'\t', b';', b',']
            .into_iter()
            .max_by_key(count)
            .unwrap_or(b',');
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(delimiter)
            .from_reader(text.as_bytes());
        let mut rows = Vec::new();
        for record in reader.records() {
            let record = record?;
            // A record's position is where the reader started on it, before any empty lines.
            let line = record.position().map_or(0, |at| {
                at.line() as usize
                    + text
                        .bytes()
                        .skip(at.byte() as usize)
                        .take_while(|&byte| byte == b'\n')
                        .count()
            });
            if record.iter().any(|cell| !cell.trim().is_empty()) {
                rows.push((line + skipped, record.iter().map(str::to_owned).collect()));
            }
        }
        Ok(Self { delimiter, rows })
    }
}

pub fn cell(cells: &[String], column: Option<usize>) -> &str {
    column
        .and_then(|column| cells.get(column))
        .map_or("", |cell| cell.trim())
}

/// Short rows are padded to the widest. Cells are written as they are.
pub fn write(rows: &[Vec<String>], delimiter: u8) -> String {
    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    let mut writer = csv::WriterBuilder::new()
        .delimiter(delimiter)
        .from_writer(Vec::new());
    for row in rows {
        let cells = (0..width).map(|at| row.get(at).map_or("", String::as_str));
        writer
            .write_record(cells)
            .expect("rows of one length can be written to memory");
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

/// As [`write`], but so that a spreadsheet runs none of the cells.
pub fn write_defused(rows: &[Vec<String>], delimiter: u8) -> String {
    let defused = |row: &Vec<String>| row.iter().map(|cell| defuse(cell)).collect();
    write(&rows.iter().map(defused).collect::<Vec<_>>(), delimiter)
}

/// Without a byte-order mark, Excel takes UTF-8 for a code page.
pub fn for_excel(text: String) -> String {
    match text.is_ascii() {
        true => text,
        false => format!("\u{FEFF}{text}"),
    }
}

fn is_formula(cell: &str) -> bool {
    cell.trim_start().starts_with(['=', '+', '-', '@']) && cell.trim() != "-"
        || cell.starts_with(['\t', '\r'])
}

/// A leading apostrophe stops a spreadsheet from taking text for a formula.
pub fn defuse(cell: &str) -> String {
    if is_formula(cell) {
        format!("'{cell}")
    } else {
        cell.to_owned()
    }
}

pub fn undefused(cell: &str) -> &str {
    cell.strip_prefix('\'')
        .filter(|rest| is_formula(rest))
        .unwrap_or(cell)
}
