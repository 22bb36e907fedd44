//! Takes crossed-out text out of a document, so that neither the reader nor the audit need know of it.

use super::model::{Document, Line, STRUCK, WALL};

impl Document {
    pub fn remove_struck(&mut self) {
        let lines = self.lines.iter_mut().filter(|it| it.text.contains('~'));
        self.set_aside.extend(lines.filter_map(Line::remove_struck));
    }
}

impl Line {
    /// Crossed-out text still takes up room and cells. Returns the line as it was, if its marks may
    /// only be an ornament.
    pub fn remove_struck(&mut self) -> Option<Line> {
        let marks = marks(&self.text);
        // If a mark has no partner, all of the line stays, and its numbers are the audit's.
        let (pairs, []) = marks.as_chunks() else {
            return None;
        };
        let (mut kept, mut from, mut may_be_an_ornament) = (String::new(), 0, false);
        for &[open, close] in pairs {
            let struck = &self.text[open + STRUCK.len()..close];
            may_be_an_ornament |= struck.starts_with(' ') && struck.ends_with(' ');
            kept.extend([&self.text[from..open], " "]);
            kept.extend(struck.matches(WALL));
            from = close + STRUCK.len();
        }
        let as_it_was = may_be_an_ornament.then(|| self.clone());
        self.text = kept + &self.text[from..];
        as_it_was
    }
}

/// Where crossing out starts or ends. "~~>" is an arrow and "~~~" an ornament, so neither counts.
fn marks(text: &str) -> Vec<usize> {
    let is_mark = |&at: &usize| match text[at..].strip_prefix(STRUCK) {
        Some(after) => !text[..at].ends_with('~') && !after.starts_with(['~', '>']),
        None => false,
    };
    let tildes = text.match_indices('~').map(|(at, _)| at);
    tildes.filter(is_mark).collect()
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use crate::document::text;

    #[rstest]
    #[case::a_number("total ~~31~~30", "total  30", 0)]
    #[case::cells("4\t~~5\t6~~\t7", "4\t \t\t7", 0)]
    #[case::two_runs("~~3~~~~1~~ 30", "  30", 0)]
    #[case::arrows("4 ~~> 9 ~~> 18", "4 ~~> 9 ~~> 18", 0)]
    #[case::an_ornament("~~~ 157 ~~~", "~~~ 157 ~~~", 0)]
    #[case::perhaps_an_ornament("cost ~~ 157 ~~", "cost  ", 1)]
    #[case::no_partner("~~31~~ ~~32 30", "~~31~~ ~~32 30", 0)]
    fn what_stays(#[case] line: &str, #[case] kept: &str, #[case] set_aside: usize) {
        let mut document = text::read(line).unwrap();
        document.remove_struck();
        assert_eq!(document.lines[0].text, kept);
        assert_eq!(document.set_aside.len(), set_aside);
    }
}
