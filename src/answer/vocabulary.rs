//! What a label says of the number after it. Labels are clues: none is required.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Role {
    #[default]
    Unnamed,
    /// The number of a step, a question or a page.
    Ordinal,
    List,
    Merge,
    /// This step's sum or the running total: people use these words for both.
    Sum,
    Total,
}

/// A stem ends in `*`.
const WORDS: [(Role, &[&str]); 5] = [
    (
        Role::Total,
        &[
            "total*",
            "running",
            "cumul*",
            "accumul*",
            "acumul*",
            "subtotal",
            "far",
            "rt",
            "tot",
            "gesamt*",
            "итог*",
            "累*",
            "总*",
            "合计",
            "合計",
        ],
    ),
    (
        Role::List,
        &[
            "occur*",
            "list*",
            "weights",
            "freq*",
            "queue",
            "heap",
            "array",
            "remaining",
            "counts",
            "probabilities",
        ],
    ),
    (
        Role::Ordinal,
        &[
            "step", "stage", "row", "round", "iter*", "pass", "question", "problem", "exercise", "page",
            "第", "#",
        ],
    ),
    (
        Role::Merge,
        &[
            "merg*", "combin*", "smallest", "pair", "pick*", "pop*", "remov*", "take", "add", "added",
            "adding", "join*",
        ],
    ),
    (Role::Sum, &["sum", "cost*", "bits", "answer", "wpl"]),
];

pub fn role(word: &str) -> Role {
    let lowered;
    let word = if word.is_ascii() {
        word.as_bytes()
    } else {
        lowered = word.to_lowercase();
        lowered.as_bytes()
    };
    let first = word.first().map(u8::to_ascii_lowercase);
    let matches = |known: &&str| {
        known.bytes().next() == first
            && match known.as_bytes().strip_suffix(b"*") {
                Some(stem) => word.get(..stem.len()).is_some_and(|start| start.eq_ignore_ascii_case(stem)),
                None => word.eq_ignore_ascii_case(known.as_bytes()),
            }
    };
    WORDS.iter().find(|(_, known)| known.iter().any(matches)).map_or(Role::Unnamed, |&(role, _)| role)
}

impl Role {
    /// The role of a phrase that goes on with a word of role `next`. "Running sum" is a total.
    pub fn then(self, next: Self) -> Self {
        match (self, next) {
            (_, Self::Unnamed) | (Self::Total, Self::Sum | Self::Ordinal | Self::Merge) => self,
            _ => next,
        }
    }
}
