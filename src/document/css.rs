//! What a page's style sheets hide, cross out or make invisible.

use simplecss::{AttributeOperator, Declaration, DeclarationTokenizer, PseudoClass, StyleSheet};

use super::{
    look::Look,
    sight::{self, Colour},
};
use crate::limits;

/// In points. What is moved this far left or up is off the page.
const OFF_THE_PAGE: f64 = -500.0;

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
        // Rules that only paint are many, so they do not take the room of those that hide.
        let mut kept = [0; 2];
        sheet.rules.retain(|rule| {
            let said = cascade(&rule.declarations);
            if said == Look::PLAIN || !is_short(rule.selector.to_string()) {
                return false;
            }
            let only_paints = said.hidden.or(said.struck).or(said.raised).is_none();
            let count = &mut kept[usize::from(only_paints)];
            *count += 1;
            *count <= limits::TABLES
        });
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
        let painted = path.last().map_or(Look::PLAIN, painted);
        cascade(&said).over(painted)
    }
}

/// What the attributes that came before CSS say.
fn painted(tag: &Tag) -> Look {
    let said = |name: &str| {
        tag.get(name)
            .map(|value| colour(&value.to_ascii_lowercase()))
    };
    Look {
        ink: said("color").or(said("text")),
        paper: said("bgcolor").and_then(Colour::as_background),
        ..Look::PLAIN
    }
}

/// The last declaration wins.
fn cascade(all: &[Declaration<'_>]) -> Look {
    let mut look = Look::PLAIN;
    let (mut clips, mut has_no_room) = (false, false);
    for said in all {
        let value = said.value.to_ascii_lowercase();
        let length = sight::points(&value);
        match said.name.to_ascii_lowercase().as_str() {
            "display" => look.hidden = Some(value == "none"),
            "visibility" if value == "hidden" || value == "collapse" => look.hidden = Some(true),
            "text-decoration" | "text-decoration-line" => {
                look.struck = Some(value.contains("line-through"))
            }
            "vertical-align" if value == "super" || value == "sub" => look.raised = Some(true),
            "color" if value != "inherit" => look.ink = Some(colour(&value)),
            "background" | "background-color" => look.paper = colour(&value).as_background(),
            "background-image" if value != "none" => look.paper = Some(Colour::Unknown),
            "font-size" => look.tiny = Some(length.is_some_and(sight::is_tiny)),
            "opacity" if value.parse().is_ok_and(sight::is_faint) => look.out_of_sight = Some(true),
            "left" | "top" | "margin-left" | "text-indent"
                if length.is_some_and(|length| length < OFF_THE_PAGE) =>
            {
                look.out_of_sight = Some(true)
            }
            "overflow" => clips = value == "hidden" || value == "clip",
            "height" | "max-height" | "width" | "max-width" => {
                has_no_room |= length.is_some_and(sight::is_tiny)
            }
            _ => {}
        }
    }
    look.out_of_sight = look.out_of_sight.or((clips && has_no_room).then_some(true));
    look
}

fn colour(value: &str) -> Colour {
    let Some(inside) = value.strip_prefix("rgb") else {
        return Colour::parse(value);
    };
    let parts = inside
        .split(['a', '(', ')', ',', '/', ' '])
        .filter(|part| !part.is_empty());
    match parts
        .map(str::parse)
        .collect::<Result<Vec<f64>, _>>()
        .as_deref()
    {
        Ok(&[_, _, _, opacity]) if sight::is_faint(opacity) => Colour::Transparent,
        Ok(&[red, green, blue] | &[red, green, blue, 1.0]) => {
            Colour::of_parts([red, green, blue], 255.0)
        }
        _ => Colour::Unknown,
    }
}
