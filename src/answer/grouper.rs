//! Tokens to groups of numbers.

use super::{
    group::{Form, Group, Item, Joint},
    shape::is_close,
    token::Token,
    vocabulary::Role,
};
use crate::weights::Number;

/// Brackets nested deeper than this only separate.
const DEEPEST: usize = 6;

pub fn groups<'a>(tokens: &[Token<'a>]) -> Vec<Group<'a>> {
    let mut groups = Grouper::new(0, 0).run(tokens);
    // "1." and "1)" number a line.
    if let ([Token::Number(_), Token::Stop | Token::Close, next, ..], Some(first)) =
        (tokens, groups.first_mut())
        && *next != Token::Stop
    {
        first.role = Role::Ordinal;
    }
    groups
}

struct Grouper<'a> {
    groups: Vec<Group<'a>>,
    /// The label and the joint that the next group will get.
    next: Group<'a>,
    last_tag: &'a str,
    /// The role of a label that only counts right before its number, as in "step 2".
    adjacent: Role,
    /// The operator that waits for a term.
    operator: Option<Token<'a>>,
    depth: usize,
}

impl<'a> Grouper<'a> {
    fn new(cell: usize, depth: usize) -> Self {
        Self {
            groups: Vec::new(),
            next: Group { cell, ..Group::default() },
            last_tag: "",
            adjacent: Role::Unnamed,
            operator: None,
            depth,
        }
    }

    fn run(mut self, tokens: &[Token<'a>]) -> Vec<Group<'a>> {
        let mut at = 0;
        while let Some(&token) = tokens.get(at) {
            at += 1;
            let rest = &tokens[at..];
            let previous = at.checked_sub(2).map(|index| tokens[index]);
            match token {
                Token::Number(number) => self.number(number, None),
                Token::Garbled(text) => self.number(Number::whole(0), Some(text)),
                // A total in letters cannot be marked, and is not blank either.
                Token::Word(text, _) | Token::Tag(text)
                    if self.next.role == Role::Total
                        && rest.is_empty()
                        && matches!(previous, Some(Token::Equals | Token::Colon)) =>
                {
                    self.number(Number::whole(0), Some(text))
                }
                Token::Word(word, role) => self.word(word, role, previous),
                // In "sum 5  T=9" the letter labels a number of its own.
                Token::Tag(tag) if self.follows_sum() && rest.first() == Some(&Token::Equals) => {
                    self.word(tag, Role::Unnamed, previous)
                }
                Token::Tag(tag) => self.tag(tag),
                Token::Blank => self.blank(),
                Token::Open(bracket) => {
                    at += self.bracket(bracket, rest, matches!(previous, Some(Token::Tag(_))))
                }
                Token::Wall => {
                    self.next.cell += 1;
                    self.part(Joint::Wall);
                }
                Token::Plus | Token::Equals => self.operator(token, previous, rest),
                Token::Colon if is_name(previous) || is_name(rest.first().copied()) && self.is_tagged() => {}
                Token::Arrow => {
                    // "total 4 → 9" gives the old total and the new.
                    let follows_total = self.next.joint == Joint::Touch
                        && self.groups.last().is_some_and(|last| last.role == Role::Total);
                    if follows_total
                        && matches!(
                            rest,
                            [Token::Number(_)]
                                | [
                                    Token::Number(_),
                                    Token::Word(..) | Token::Close | Token::Stop | Token::Wall,
                                    ..
                                ]
                        )
                    {
                        self.next.role = Role::Total;
                    }
                    self.part(Joint::Apart);
                    self.next.lead = "→";
                }
                // NumPy prints whole floats as `[4. 5.]`.
                Token::Stop if self.depth > 0 && matches!(previous, Some(Token::Number(_))) => {}
                // A label does not reach into the next sentence.
                Token::Stop if is_name(rest.first().copied()) => {
                    self.part(Joint::Apart);
                    self.next.role = Role::Unnamed;
                }
                Token::Colon | Token::Stop | Token::Close => self.part(Joint::Apart),
            }
        }
        self.groups
    }

    fn part(&mut self, joint: Joint) {
        if joint > self.next.joint {
            self.next.joint = joint;
        }
        self.operator = None;
    }

    fn follows_sum(&self) -> bool {
        self.depth == 0
            && self.next.joint == Joint::Touch
            && self.groups.last().is_some_and(|last| last.role == Role::Sum && last.extras == 0)
    }

    fn is_tagged(&self) -> bool {
        self.depth > 0
            || self
                .groups
                .last()
                .is_some_and(|last| last.extras > 0 || last.items.len() == 1 && last.role == Role::Unnamed)
    }

    /// Starts a group with the label that was waiting.
    fn start(&mut self, form: Form) -> Group<'a> {
        let after = Group { cell: self.next.cell, joint: Joint::Touch, ..Group::default() };
        let mut group = Group { form, ..std::mem::replace(&mut self.next, after) };
        if group.lead.is_empty() && group.extras == 1 {
            group.lead = self.last_tag;
        }
        let adjacent = std::mem::take(&mut self.adjacent);
        if adjacent != Role::Unnamed {
            // In "total after step 2: 9" the total is still to come.
            if group.role == Role::Total {
                self.next.role = Role::Total;
            }
            group.role = adjacent;
        }
        group
    }

    fn number(&mut self, number: Number, garbled: Option<&'a str>) {
        let item = Item { number, cell: self.next.cell };
        if let Some((operator, last)) = self.operator.take().zip(self.groups.last_mut())
            && let Form::Equation(terms) = &mut last.form
        {
            last.garbled = last.garbled.or(garbled);
            if operator == Token::Equals {
                last.items = vec![item];
            } else {
                // What looked like the result was the first term of a further sum.
                if let Some(first) = last.items.pop() {
                    last.items.extend(
                        terms.first().filter(|_| terms.len() == 1).map(|&number| Item { number, ..item }),
                    );
                    *terms = vec![first.number];
                }
                terms.push(number);
            }
            self.next = Group { cell: item.cell, joint: Joint::Touch, ..Group::default() };
            return;
        }
        let mut group = self.start(Form::Bare);
        group.garbled = garbled;
        match self.groups.last_mut().filter(|last| last.form == Form::Bare && group.joint == Joint::Touch) {
            Some(run) => {
                run.absorb(group);
                run.items.push(item);
                if run.extras > 1 && self.depth == 0 && run.role == Role::Unnamed {
                    run.lead = "";
                }
            }
            None => {
                group.items.push(item);
                self.groups.push(group);
            }
        }
    }

    fn word(&mut self, word: &'a str, role: Role, previous: Option<Token<'a>>) {
        let is_short_name = role == Role::Unnamed
            || role != Role::Total && word.len() <= 3 && word.chars().all(char::is_uppercase);
        if self.depth > 0 && is_short_name && self.next.extras == 0 {
            return self.tag(word);
        }
        if let (Some(Token::Number(_)), "bits", Some(last)) = (previous, word, self.groups.last_mut()) {
            if last.role == Role::Unnamed && last.items.len() == 1 {
                last.role = Role::Sum;
            }
            return self.part(Joint::Apart);
        }
        // "occurrences =   total = 4": the list was left out.
        if self.next.role == Role::List
            && role == Role::Total
            && matches!(previous, Some(Token::Equals | Token::Colon))
        {
            self.blank();
        }
        self.part(Joint::Apart);
        self.adjacent = if matches!(role, Role::Ordinal | Role::Merge) { role } else { Role::Unnamed };
        if role != Role::Ordinal {
            self.next.role = self.next.role.then(role);
        }
        self.next.lead = word;
        self.next.extras = 0;
    }

    fn tag(&mut self, tag: &'a str) {
        self.next.extras += 1;
        self.last_tag = tag;
        self.adjacent = Role::Unnamed;
    }

    fn blank(&mut self) {
        let mut blank = self.start(Form::Bare);
        blank.extras += 1;
        match self.groups.last_mut().filter(|last| last.form == Form::Bare && blank.joint == Joint::Touch) {
            Some(run) => run.absorb(blank),
            None => self.groups.push(blank),
        }
    }

    fn operator(&mut self, operator: Token<'a>, previous: Option<Token<'a>>, rest: &[Token<'a>]) {
        if is_name(previous) {
            if operator == Token::Plus && !is_name(rest.first().copied()) {
                self.adjacent = Role::Merge;
            } else if self.next.role == Role::Total {
                self.adjacent = Role::Unnamed;
            }
            return;
        }
        let term_follows = rest
            .iter()
            .find(|token| !matches!(token, Token::Tag(_) | Token::Colon | Token::Open('(')))
            .is_some_and(|token| matches!(token, Token::Number(_) | Token::Garbled(_)));
        // In "41 24 = 92" the sign only sets the total apart.
        let is_sum = operator == Token::Plus || rest.get(1) == Some(&Token::Plus);
        let can_extend = term_follows && self.next.joint == Joint::Touch;
        match self.groups.last_mut().filter(|last| can_extend && !last.is_step_number()) {
            Some(last) if last.is_equation() => self.operator = Some(operator),
            Some(last)
                if last.form == Form::Bare
                    && !last.items.is_empty()
                    && (is_sum || last.role == Role::Merge) =>
            {
                let form = Form::Equation(last.items.pop().map(|item| item.number).into_iter().collect());
                if last.items.is_empty() {
                    last.form = form;
                } else {
                    self.groups.push(Group {
                        form,
                        cell: self.next.cell,
                        joint: Joint::Touch,
                        ..Group::default()
                    });
                }
                self.operator = Some(operator);
            }
            _ => {
                self.part(Joint::Apart);
                if operator == Token::Plus {
                    self.adjacent = Role::Merge;
                }
            }
        }
    }

    /// Reads up to the matching bracket, and returns how many tokens that took.
    fn bracket(&mut self, bracket: char, rest: &[Token<'a>], after_tag: bool) -> usize {
        let mut depth = 0;
        let closes = |token: &Token<'_>| {
            depth += i32::from(matches!(token, Token::Open(_))) - i32::from(*token == Token::Close);
            depth < 0 || depth as usize > DEEPEST
        };
        let Some(end) = rest.iter().position(closes).filter(|&end| rest[end] == Token::Close) else {
            self.part(Joint::Apart);
            return 0;
        };
        let inside = &rest[..end];
        let has_number = inside.iter().any(|token| matches!(token, Token::Number(_) | Token::Garbled(_)));
        let cell = self.next.cell;
        if !has_number && inside.iter().any(|&token| is_name(Some(token))) {
            self.next.extras += 1;
        } else {
            let mut inner = Grouper::new(cell, self.depth + 1);
            inner.next.joint = Joint::Touch;
            let is_named =
                after_tag && bracket == '(' || inside.iter().any(|token| matches!(token, Token::Tag(_)));
            match as_list(inner.run(inside), bracket) {
                Ok(list) if list.items.len() == 1 && is_named && bracket == '(' => {
                    self.next.extras += 1;
                    self.number(list.items[0].number, list.garbled);
                }
                Ok(list) => {
                    let mut group = self.start(Form::Bracketed(bracket));
                    group.extras = 0;
                    group.absorb(list);
                    self.groups.push(group);
                }
                Err(mut parts) => {
                    let label = self.start(Form::Bare);
                    parts[0].joint =
                        if parts.len() == 1 && parts[0].is_equation() { label.joint } else { Joint::Apart };
                    if parts[0].role != Role::Merge {
                        parts[0].role = label.role.then(parts[0].role);
                    }
                    self.groups.append(&mut parts);
                }
            }
        }
        self.next.cell = cell + inside.iter().filter(|&&token| token == Token::Wall).count();
        end + 1
    }
}

fn is_name(token: Option<Token<'_>>) -> bool {
    matches!(token, Some(Token::Tag(_) | Token::Word(..)))
}

/// The inside of a bracket as one list, or else its parts, as in `([4, 5], total 9)`.
fn as_list(mut parts: Vec<Group<'_>>, bracket: char) -> Result<Group<'_>, Vec<Group<'_>>> {
    let is_entries =
        |part: &Group<'_>| part.joint != Joint::Apart && (part.items.len() < 2 || part.form == Form::Bare);
    let holds_list =
        bracket != '[' && parts.iter().any(|part| part.form == Form::Bracketed('[')) && parts.len() <= 3;
    if holds_list
        || !parts.iter().all(is_entries)
        || !parts.is_empty() && parts.iter().all(Group::is_equation)
    {
        return Err(parts);
    }
    if parts.len() == 1 {
        return Ok(parts.swap_remove(0));
    }
    let mut list = Group::default();
    for mut part in parts {
        if let Form::Equation(terms) = &part.form {
            // "4 (2+2)" explains the number before it. "2+2" alone is not worked out.
            let sum = Number::approximate_sum(terms.iter().copied());
            let explains = list.items.last().is_some_and(|last| is_close(last.number.approximate(), sum));
            if part.items.is_empty() && !explains {
                part.garbled = Some("a sum that is not worked out");
            }
            part.extras += 1;
        }
        list.absorb(part);
    }
    Ok(list)
}
