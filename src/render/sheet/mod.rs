//! Worksheets that are filled in on a screen, and read back exactly.

pub mod html;
pub mod pdf;

/// What a field is called, for a screen reader or a tool tip. `weight` is `None` for the total.
fn field_label(step: usize, weight: Option<usize>) -> String {
    weight.map_or(format!("Step {step}, running total"), |weight| {
        format!("Step {step}, weight {weight}")
    })
}
