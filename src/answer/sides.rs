//! The numbers beside a list: step numbers, the merge and the total, not yet told apart.

use super::{
    group::{Group, Item},
    line::Parsed,
    vocabulary::Role,
};
use crate::weights::Number;

#[derive(Clone, Debug)]
pub struct Side<'a> {
    /// `None` for a garbled number, or a sum that is not worked out.
    pub number: Option<Number>,
    /// The terms, if it is the result of an equation.
    pub terms: &'a [Number],
    pub role: Role,
    pub lead: &'a str,
    pub line: usize,
    /// It opens its line, before the list.
    pub is_leading: bool,
    /// It touches a number that may be the rest of it, as in `1 3/4` or `7 600`.
    pub may_be_part: bool,
}

impl<'a> Side<'a> {
    pub fn of_item(item: Item, line: usize, parsed: &Parsed<'_>) -> Self {
        let role = parsed.column_role(item.cell);
        Self {
            number: Some(item.number),
            terms: &[],
            role,
            lead: "",
            line,
            is_leading: false,
            may_be_part: false,
        }
    }

    pub fn add_group(group: &'a Group<'a>, line: usize, parsed: &Parsed<'_>, sides: &mut Vec<Self>) {
        let terms = group.terms();
        let unworked = (group.items.is_empty() && !terms.is_empty())
            .then_some(Item { number: Number::whole(0), cell: group.cell });
        let could_end_a_number =
            |item: &Item| item.number.denominator > 1 || (100..1000).contains(&item.number.numerator);
        let may_be_part = group.extras == 0 && group.items.iter().skip(1).any(could_end_a_number);
        for (index, &item) in group.items.iter().chain(&unworked).enumerate() {
            let side = Self::of_item(item, line, parsed);
            let is_named = group.role != Role::Unnamed && (group.role != Role::Ordinal || index == 0);
            let role = if is_named { group.role } else { side.role };
            let number = side.number.filter(|_| group.garbled.is_none() && unworked.is_none());
            sides.push(Self { number, terms, role, lead: group.lead, may_be_part, ..side });
        }
    }
}
