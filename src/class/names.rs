//! What the name of an entry in a bulk download says about whose it is.

use unicode_normalization::UnicodeNormalization;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum System {
    Canvas,
    Moodle,
    Blackboard,
    Brightspace,
    Gradescope,
    /// A file or a folder for each student.
    #[default]
    Plain,
}

#[derive(Default)]
pub struct Owner {
    /// Tells students apart. It is `student`, unless two students can share that.
    pub key: String,
    pub student: String,
    pub name: Option<String>,
    pub is_late: bool,
    /// A later attempt is greater. `None` if the name does not tell.
    pub attempt: Option<[u64; 2]>,
    pub reply_to: Option<ReplyTo>,
    pub kind: Kind,
}

/// The entry of a zip under which the system takes feedback for a submission.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct ReplyTo {
    pub entry: String,
    pub kind: FileKind,
}

/// The kinds of file that feedback can be written as.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum FileKind {
    Text,
    Csv,
    Html,
    Pdf,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Kind {
    #[default]
    Work,
    Link,
    Receipt,
}

impl Owner {
    pub fn new(student: &str) -> Self {
        Self {
            key: student.to_owned(),
            student: student.to_owned(),
            ..Self::default()
        }
    }
}

pub fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// An id or a name as it is compared.
pub fn folded(text: &str) -> String {
    // A spreadsheet may have saved the id 1001 as 1001.0, and Brightspace writes it as #1001.
    let text = text.trim().trim_start_matches('#');
    text.strip_suffix(".0")
        .filter(|whole| is_number(whole))
        .unwrap_or(text)
        .nfkc()
        .collect::<String>()
        .to_lowercase()
}

pub fn plain(entry: &str, is_folder: bool) -> Owner {
    Owner::new(
        entry
            .rsplit_once('.')
            .map(|(stem, _)| stem)
            .filter(|stem| !is_folder && !stem.is_empty())
            .unwrap_or(entry),
    )
}

/// `<Full Name>_<N>_assignsubmission_…`, or a group's name and number. Those in no group have no number.
pub fn moodle(entry: &str) -> Option<Owner> {
    let prefix = entry.split_once("_assignsubmission_")?.0;
    let numbered = prefix
        .rsplit_once('_')
        .filter(|(_, number)| is_number(number));
    let (name, id) =
        numbered.unwrap_or((prefix.trim_end_matches('_'), prefix.trim_end_matches('_')));
    let reply_to = numbered.map(|_| ReplyTo {
        entry: format!("{prefix}_assignsubmission_file_/feedback.txt"),
        kind: FileKind::Text,
    });
    Some(Owner {
        name: Some(name.to_owned()),
        reply_to,
        ..Owner::new(id)
    })
}

/// `<Assignment>_<username>_attempt_<YYYY-MM-DD-HH-MM-SS>…`. The student is given as everything
/// before `_attempt_`: only the whole download shows where the assignment's name ends.
pub fn blackboard(entry: &str) -> Option<Owner> {
    entry.match_indices("_attempt_").find_map(|(at, mark)| {
        let (stamp, rest) = entry[at + mark.len()..].split_at_checked(19)?;
        let time = stamp
            .replace('-', "")
            .parse()
            .ok()
            .filter(|_| stamp.matches('-').count() == 5)?;
        Some(Owner {
            attempt: Some([time, 0]),
            kind: if rest == ".txt" {
                Kind::Receipt
            } else {
                Kind::Work
            },
            ..Owner::new(&entry[..at])
        })
    })
}

/// `<n>-<m> - <Name> - <date and time>[ - <file>]`
pub fn brightspace(entry: &str) -> Option<Owner> {
    let parts: Vec<&str> = entry.split(" - ").collect();
    let (user, _) = parts[0]
        .split_once('-')
        .filter(|(user, folder)| is_number(user) && is_number(folder))?;
    let is_date = |part: &str| numbers(part).len() >= 3 && numbers(part).iter().any(is_year);
    let at = (2..parts.len()).find(|&at| is_date(parts[at]))?;
    let name = parts[1..at].join(" - ");
    Some(Owner {
        key: user.to_owned(),
        name: Some(name.clone()),
        attempt: brightspace_time(parts[at]),
        ..Owner::new(&name)
    })
}

fn numbers(text: &str) -> Vec<u64> {
    let runs = text.split(|next: char| !next.is_ascii_digit());
    runs.filter_map(|digits| digits.parse::<u16>().ok().map(u64::from))
        .collect()
}

fn is_year(number: &u64) -> bool {
    (2000..2100).contains(number)
}

/// The day and the time of `Dec 4, 2026 529 PM` or `4 December 2026 17_29`. A month in digits or in
/// another language gives `None`, since a wrong guess would mark the wrong attempt.
fn brightspace_time(text: &str) -> Option<[u64; 2]> {
    const MONTHS: [&str; 12] = [
        "january",
        "february",
        "march",
        "april",
        "may",
        "june",
        "july",
        "august",
        "september",
        "october",
        "november",
        "december",
    ];
    let lower = text.to_lowercase().replace('.', "");
    let words: Vec<&str> = lower
        .split(|next: char| !next.is_alphabetic())
        .filter(|word| !word.is_empty())
        .collect();
    let (name, half) = words.split_first()?;
    let month = MONTHS
        .iter()
        .position(|known| name.len() >= 3 && known.starts_with(name))? as u64;
    let (day, year, clock) = match numbers(text)[..] {
        [day, year, clock] => (day, year, clock),
        [day, year, hour, minute] => (day, year, hour * 100 + minute),
        _ => return None,
    };
    let time = match half {
        [] => clock,
        ["am"] => clock % 1200,
        ["pm"] => clock % 1200 + 1200,
        _ => return None,
    };
    is_year(&year).then_some([(year * 12 + month) * 32 + day, time])
}
