//! A group of numbers on a line: a list, a lone number or an equation, with its label.

use super::{shape::Shape, vocabulary::Role};
use crate::weights::Number;

#[derive(Clone, Copy, Debug)]
pub struct Item {
    pub number: Number,
    pub cell: usize,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Form {
    #[default]
    Bare,
    Bracketed(char),
    /// One number to a cell.
    Spread,
    /// The terms that are added. The group's item is the result, if one is written.
    Equation(Vec<Number>),
}

/// What lies between a group and the one before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub enum Joint {
    /// Spaces, commas or tags.
    Touch,
    Wall,
    #[default]
    Apart,
}

#[derive(Clone, Debug, Default)]
pub struct Group<'a> {
    pub items: Vec<Item>,
    pub form: Form,
    pub joint: Joint,
    pub role: Role,
    /// The word or arrow just before it.
    pub lead: &'a str,
    pub cell: usize,
    /// How many tags and blanks stand among its numbers.
    pub extras: usize,
    /// It was put together from bare and bracketed numbers, which may not all be weights.
    pub is_pieced: bool,
    /// A token in it that is no number. It holds a place among the items.
    pub garbled: Option<&'a str>,
}

impl<'a> Group<'a> {
    pub fn shape(&self) -> Shape {
        Shape::of(self.items.iter().map(|item| item.number))
    }

    pub fn is_equation(&self) -> bool {
        matches!(self.form, Form::Equation(_))
    }

    pub fn terms(&self) -> &[Number] {
        if let Form::Equation(terms) = &self.form { terms } else { &[] }
    }

    pub fn is_step_number(&self) -> bool {
        self.role == Role::Ordinal && self.items.len() <= 1
    }

    pub fn absorb(&mut self, other: Group<'a>) {
        self.items.extend(other.items);
        self.extras += other.extras;
        self.garbled = self.garbled.or(other.garbled);
    }
}
