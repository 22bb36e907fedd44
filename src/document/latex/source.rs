//! Takes LaTeX source apart from the front, and counts its lines.

pub struct Source<'a> {
    pub rest: &'a str,
    pub line: usize,
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            rest: text,
            line: 1,
        }
    }

    pub fn advance(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.line += taken.bytes().filter(|&byte| byte == b'\n').count();
        self.rest = rest;
        taken
    }

    /// Takes `mark` if it comes next.
    pub fn skip(&mut self, mark: &str) -> bool {
        let is_next = self.rest.starts_with(mark);
        self.advance(if is_next { mark.len() } else { 0 });
        is_next
    }

    pub fn until(&mut self, mark: &str) -> &'a str {
        self.advance(self.rest.find(mark).unwrap_or(self.rest.len()))
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        self.advance(self.rest.len() - self.rest.trim_start_matches(wanted).len())
    }

    /// One character, unless it ends the line.
    fn character(&mut self) -> &'a str {
        let next = self.rest.chars().next().filter(|&next| next != '\n');
        self.advance(next.map_or(0, char::len_utf8))
    }

    /// The name of the command whose backslash was just taken.
    pub fn name(&mut self) -> &'a str {
        match self.take_while(|next| next.is_ascii_alphabetic()) {
            "" => self.character(),
            letters => letters,
        }
    }

    /// Takes a balanced group off the front, if there is one.
    pub fn group(&mut self, open: char, close: char) -> Option<&'a str> {
        self.rest.strip_prefix(open)?;
        let mut depth = 0;
        let end = self.rest.find(|next| {
            depth += i32::from(next == open) - i32::from(next == close);
            depth == 0
        });
        let taken = self.advance(end.map_or(self.rest.len(), |end| end + 1));
        Some(taken[1..].strip_suffix(close).unwrap_or(&taken[1..]))
    }

    /// What is in the next braces, or else one command or character.
    pub fn argument(&mut self) -> &'a str {
        self.take_while(char::is_whitespace);
        let start = self.rest;
        self.group('{', '}').unwrap_or_else(|| {
            if self.character() == "\\" {
                self.name();
            }
            &start[..start.len() - self.rest.len()]
        })
    }

    /// Skips the `2em` of `\hskip 2em`.
    pub fn skip_bare_length(&mut self) {
        self.take_while(|next| next.is_ascii_digit() || " -.".contains(next));
        self.take_while(|next| next.is_ascii_lowercase());
    }

    /// Skips `[2em]`, but not a list that happens to follow the command.
    pub fn skip_lengths(&mut self) {
        let is_length = |rest: &str| {
            rest.starts_with('[')
                && rest
                    .chars()
                    .skip(1)
                    .take(40)
                    .take_while(|&next| next != ']')
                    .last()
                    .is_some_and(|last| last.is_ascii_lowercase())
        };
        while is_length(self.rest) {
            self.group('[', ']');
        }
    }
}
