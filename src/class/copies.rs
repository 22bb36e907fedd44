//! Notes, for staff, a table that holds the rows of a classmate's variant.

use std::collections::HashMap;

use super::{
    assignment::{Assignment, SetupError},
    student::Student,
};
use crate::{
    check::{Mark, MarkedTable},
    multiset,
    weights::Amount,
};

/// Shorter lists are shared by chance.
const TELLING: usize = 4;

fn values(list: impl Iterator<Item = Amount>) -> Vec<(u128, u128)> {
    multiset::sorted(list.map(Amount::as_fraction))
}

pub fn note(students: &mut [Student], assignment: &Assignment) -> Result<(), SetupError> {
    if !assignment.is_random()
        || students
            .iter()
            .flat_map(Student::tables)
            .all(MarkedTable::is_correct)
    {
        return Ok(());
    }
    let mut owners = HashMap::new();
    for student in students
        .iter()
        .filter(|student| student.variant_key.is_some())
    {
        for setting in assignment
            .settings
            .iter()
            .filter(|setting| setting.is_random())
        {
            let solution = setting.problem(student.variant_key.as_deref())?.solve();
            for (step, row) in solution
                .rows()
                .iter()
                .enumerate()
                .take(TELLING)
                .filter(|(step, row)| *step == 0 || row.list().len() >= TELLING)
            {
                owners.insert(
                    values(row.list()),
                    (student.id.clone(), student.variant_key.clone(), step),
                );
            }
        }
    }
    for student in students {
        let remark = |(number, table): (usize, &MarkedTable)| {
            let off_key = table
                .rows
                .iter()
                .filter(|row| row.list.mark != Mark::Correct);
            let found =
                off_key.filter_map(|row| owners.get(&values(row.list.written.iter().copied())));
            let found: Vec<_> = found
                .filter(|(_, key, _)| *key != student.variant_key)
                .collect();
            match found[..] {
                [(owner, _, 0), ..] => Some(format!(
                    "The table for question {number} starts from the weights that were given to {owner}."
                )),
                [(owner, ..), (again, ..), ..] if owner == again => Some(format!(
                    "Later rows of the table for question {number} solve the weights that were given to {owner}."
                )),
                _ => None,
            }
        };
        let remarks: Vec<String> = (1..).zip(student.tables()).filter_map(remark).collect();
        student.remarks.extend(remarks);
    }
    Ok(())
}
