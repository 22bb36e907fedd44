//! What the name of an entry in a bulk download says about whose it is.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum System {
    Canvas,
    Moodle,
    Blackboard,
    Brightspace,
    /// A file or a folder for each student.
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
    /// What the attempt replaces: the file of this name, or everything if it is empty.
    pub replaces: String,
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
        Self { key: student.to_owned(), student: student.to_owned(), ..Self::default() }
    }
}

pub fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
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

/// `<Full Name>_<N>_assignsubmission_…`
pub fn moodle(entry: &str) -> Option<Owner> {
    let (name, number) = entry.split_once("_assignsubmission_")?.0.rsplit_once('_')?;
    is_number(number).then(|| Owner { name: Some(name.to_owned()), ..Owner::new(number) })
}

/// `<Assignment>_<username>_attempt_<YYYY-MM-DD-HH-MM-SS>…`. The student is given as everything
/// before `_attempt_`: only the whole download shows where the assignment's name ends.
pub fn blackboard(entry: &str) -> Option<Owner> {
    entry.match_indices("_attempt_").find_map(|(at, mark)| {
        let (stamp, rest) = entry[at + mark.len()..].split_at_checked(19)?;
        let time = stamp.replace('-', "").parse().ok().filter(|_| stamp.matches('-').count() == 5)?;
        Some(Owner {
            attempt: [time, 0],
            kind: if rest == ".txt" { Kind::Receipt } else { Kind::Work },
            ..Owner::new(&entry[..at])
        })
    })
}

/// `<n>-<m> - <Name> - <Mon D, YYYY HMM AM>[ - <file>]`
pub fn brightspace(entry: &str) -> Option<Owner> {
    let parts: Vec<&str> = entry.split(" - ").collect();
    let (user, _) = parts[0].split_once('-').filter(|(user, folder)| is_number(user) && is_number(folder))?;
    let (at, attempt) =
        parts.iter().enumerate().skip(2).find_map(|(at, part)| Some((at, brightspace_time(part)?)))?;
    let name = parts[1..at].join(" - ");
    Some(Owner { key: user.to_owned(), name: Some(name.clone()), attempt, ..Owner::new(&name) })
}

fn brightspace_time(text: &str) -> Option<[u64; 2]> {
    const MONTHS: [&str; 12] =
        ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
    let [month, day, year, time, half] = text.split_whitespace().collect::<Vec<_>>()[..] else { return None };
    let month = MONTHS.iter().position(|known| month.starts_with(known))? as u64;
    let number = |digits: &str| digits.trim_end_matches(',').parse::<u16>().ok().map(u64::from);
    let afternoon = ["AM", "PM"].iter().position(|known| *known == half)? as u64;
    Some([(number(year)? * 12 + month) * 32 + number(day)?, afternoon * 1200 + number(time)? % 1200])
}
