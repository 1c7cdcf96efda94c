//! The shorthands that stand for a `<condition>`, or for elements that have one.

use super::nodes::{attribute, element, parent_element, text_element};
use crate::pyxis::NEGATED;
use crate::support::element::{Attribute, Element};
use crate::support::syntax_error::SyntaxError;

/// `name = value` or `name /= value`.
pub struct Equation<'a> {
    pub name: &'a str,
    pub is_negated: bool,
}

impl<'a> Equation<'a> {
    pub fn of(pair: &'a Attribute) -> Self {
        match pair.name.strip_suffix(NEGATED) {
            Some(name) => Self {
                name,
                is_negated: true,
            },
            None => Self {
                name: &pair.name,
                is_negated: false,
            },
        }
    }

    /// The attribute that takes the right side: `key`, or `excluded_<key>` after `/=`.
    pub fn value_key(&self, key: &str) -> String {
        if self.is_negated {
            format!("excluded_{key}")
        } else {
            key.to_owned()
        }
    }
}

pub fn misplaced_negation(pair: &Attribute) -> SyntaxError {
    SyntaxError::new(pair.offset, "`/=` has a meaning only in a `condition`")
}

/// `platform = unix; shared /= true` becomes one child for each comparison.
pub fn expand_condition(mut condition: Element) -> Element {
    let pairs = std::mem::take(&mut condition.attributes);
    let mut children: Vec<_> = pairs.iter().map(comparison_element).collect();
    children.append(&mut condition.children);
    condition.children = children;
    condition
}

/// A name that ECF has no element for is a variable, which `<custom>` tests.
fn comparison_element(pair: &Attribute) -> Element {
    let comparison = Equation::of(pair);
    let value = attribute(&comparison.value_key("value"), &pair.value, pair.offset);
    if matches!(comparison.name, "concurrency" | "dotnet" | "platform") {
        return element(comparison.name, vec![value], pair.offset);
    }
    let name = attribute("name", comparison.name, pair.offset);
    element("custom", vec![name, value], pair.offset)
}

/// `"imp_mswin; imp_unix"` becomes file rules that exclude each folder on the other platform.
pub fn platform_rules(list: &Element) -> Vec<Element> {
    let mut rules = Vec::new();
    for folder in list.text.split(';').map(str::trim) {
        if folder.is_empty() {
            continue;
        }
        let other_platform = if folder.contains("unix") {
            "windows"
        } else {
            "unix"
        };
        let exclude = text_element("exclude", format!("/{folder}$"), list.offset);
        let condition = on_platform(other_platform, list.offset);
        rules.push(parent_element(
            "file_rule",
            vec![exclude, condition],
            list.offset,
        ));
    }
    rules
}

/// The children of `group`, each under the condition that the platform is `platform`.
pub fn externals_for(platform: &str, mut group: Element) -> Result<Vec<Element>, SyntaxError> {
    if let Some(stray) = group.attributes.first() {
        let message = format!("`{}` holds elements such as `external_object:`", group.name);
        return Err(SyntaxError::new(stray.offset, message));
    }
    for external in &mut group.children {
        external
            .children
            .insert(0, on_platform(platform, external.offset));
    }
    Ok(group.children)
}

fn on_platform(platform: &str, offset: usize) -> Element {
    let value = attribute("value", platform, offset);
    let comparison = element("platform", vec![value], offset);
    parent_element("condition", vec![comparison], offset)
}
