//! Choices that several commands share.

use clap::ValueEnum;

use crate::check::Feedback;

#[derive(Clone, Copy, ValueEnum, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    /// Each mistake, with the right values
    Full,
    /// Where each mistake is and of what kind, but no value that the student did not write
    Hint,
    /// The status and the score
    Verdict,
}

impl From<Level> for Feedback {
    fn from(level: Level) -> Self {
        match level {
            Level::Full => Self::Full,
            Level::Hint => Self::Hint,
            Level::Verdict => Self::Verdict,
        }
    }
}

/// A choice as it is typed.
pub fn name_of(value: &impl ValueEnum) -> String {
    value
        .to_possible_value()
        .map(|value| value.get_name().to_owned())
        .unwrap_or_default()
}
