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
    /// A later attempt is greater.
    pub attempt: [u64; 2],
    /// The name under which the system takes feedback for this entry.
    pub reply_to: Option<String>,
    pub kind: Kind,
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
    let reply_to = numbered.map(|_| format!("{prefix}_assignsubmission_file/feedback.txt"));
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
            attempt: [time, 0],
            kind: if rest == ".txt" {
                Kind::Receipt
            } else {
                Kind::Work
            },
            ..Owner::new(&entry[..at])
        })
    })
}

/// `<n>-<m> - <Name> - <Mon D, YYYY HMM AM>[ - <file>]`
pub fn brightspace(entry: &str) -> Option<Owner> {
    let parts: Vec<&str> = entry.split(" - ").collect();
    let (user, _) = parts[0]
        .split_once('-')
        .filter(|(user, folder)| is_number(user) && is_number(folder))?;
    let (at, attempt) = parts
        .iter()
        .enumerate()
        .skip(2)
        .find_map(|(at, part)| Some((at, brightspace_time(part)?)))?;
    let name = parts[1..at].join(" - ");
    Some(Owner {
        key: user.to_owned(),
        name: Some(name.clone()),
        attempt,
        ..Owner::new(&name)
    })
}

fn brightspace_time(text: &str) -> Option<[u64; 2]> {
    const MONTHS: [&str; 12] = [
        "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec",
    ];
    let [month, day, year, time, half] = text.split_whitespace().collect::<Vec<_>>()[..] else {
        return None;
    };
    let month = MONTHS.iter().position(|known| month.starts_with(known))? as u64;
    let number = |digits: &str| {
        digits
            .replace([',', ':', '_'], "")
            .parse::<u16>()
            .ok()
            .map(u64::from)
    };
    let afternoon = ["AM", "PM"].iter().position(|known| *known == half)? as u64;
    Some([
        (number(year)? * 12 + month) * 32 + number(day)?,
        afternoon * 1200 + number(time)? % 1200,
    ])
}
