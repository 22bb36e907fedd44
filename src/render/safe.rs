//! Keeps users' text as text, wherever it is written.

use std::borrow::Cow;

/// One line that cannot steer a terminal or pass for a CI workflow command.
pub fn line(text: &str) -> Cow<'_, str> {
    let is_unsafe = |next: char| {
        next.is_control()
            || matches!(next, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FFFE}' | '\u{FFFF}')
    };
    if !text.contains(is_unsafe) && !text.contains("::") && !text.contains("##[") {
        return text.into();
    }
    let shown: String = text
        .chars()
        .map(|next| {
            if is_unsafe(next) {
                next.escape_default().to_string()
            } else {
                next.to_string()
            }
        })
        .collect();
    shown
        .replace("::", ": :")
        .replace("::", ": :")
        .replace("##[", "## [")
        .into()
}

/// For HTML, XML and SVG, in text or in an attribute.
pub fn markup(text: &str) -> String {
    line(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}

/// At most `bytes` long, and saying so if it was cut.
pub fn within(mut text: String, bytes: usize) -> String {
    const CUT: &str = "… (cut short)";
    if text.len() > bytes {
        text.truncate(text.floor_char_boundary(bytes.saturating_sub(CUT.len())));
        text.push_str(CUT);
    }
    text
}
