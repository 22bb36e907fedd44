//! What a page's style sheets hide or cross out.

use simplecss::{AttributeOperator, Declaration, DeclarationTokenizer, PseudoClass, StyleSheet};

use super::look::Look;
use crate::limits;

/// An open element.
pub struct Tag {
    pub name: String,
    pub attributes: Vec<(String, String)>,
}

impl Tag {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.attributes
            .iter()
            .find(|(key, _)| key == name)
            .map(|(_, value)| value.as_str())
    }
}

/// An element, after its ancestors.
#[derive(Clone, Copy)]
struct Path<'a>(&'a [Tag]);

impl simplecss::Element for Path<'_> {
    fn parent_element(&self) -> Option<Self> {
        self.0
            .split_last()
            .map(|(_, above)| Self(above))
            .filter(|above| !above.0.is_empty())
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        None
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.0
            .last()
            .is_some_and(|tag| tag.name.eq_ignore_ascii_case(name))
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        self.0
            .last()
            .and_then(|tag| tag.get(name))
            .is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, _: PseudoClass<'_>) -> bool {
        false
    }
}

/// The rules that bear on what is seen, from the least specific.
pub struct Rules<'a>(StyleSheet<'a>);

impl<'a> Rules<'a> {
    pub fn parse(text: &'a str) -> Self {
        let mut sheet = StyleSheet::parse(text);
        // Matching goes back over the ancestors for each part of a selector, so long ones are costly.
        let is_short = |selector: String| selector.split(' ').count() <= 5;
        sheet.rules.retain(|rule| {
            rule.declarations
                .iter()
                .any(|said| look(said) != Look::PLAIN)
                && is_short(rule.selector.to_string())
        });
        sheet.rules.truncate(limits::TABLES);
        Self(sheet)
    }

    /// What the rules and its own `style` say of the last element of `path`.
    pub fn look(&self, path: &[Tag]) -> Look {
        let rules = self
            .0
            .rules
            .iter()
            .filter(|rule| rule.selector.matches(&Path(path)));
        let own =
            DeclarationTokenizer::from(path.last().and_then(|tag| tag.get("style")).unwrap_or(""));
        let mut said: Vec<Declaration<'_>> = rules
            .flat_map(|rule| rule.declarations.iter().copied())
            .chain(own)
            .collect();
        said.sort_by_key(|said| said.important);
        said.iter()
            .fold(Look::PLAIN, |beneath, said| look(said).over(beneath))
    }
}

fn look(said: &Declaration<'_>) -> Look {
    let value = said.value.to_ascii_lowercase();
    match said.name.to_ascii_lowercase().as_str() {
        "display" => Look {
            hidden: Some(value == "none"),
            ..Look::PLAIN
        },
        "visibility" | "opacity" => Look {
            hidden: matches!(&*value, "hidden" | "collapse" | "0").then_some(true),
            ..Look::PLAIN
        },
        "text-decoration" | "text-decoration-line" => Look {
            struck: Some(value.contains("line-through")),
            ..Look::PLAIN
        },
        "vertical-align" => Look {
            raised: matches!(&*value, "super" | "sub").then_some(true),
            ..Look::PLAIN
        },
        _ => Look::PLAIN,
    }
}
