//! The shorthands in which each `name = value` pair stands for a whole element.
//!
//! Under `libraries:`, the pair `base = "base.ecf"` is `<library name="base"
//! location="base.ecf"/>`.

use super::conditions::{Equation, misplaced_negation};
use super::nodes::{attribute, element};
use crate::support::element::{Attribute, Element};
use crate::support::syntax_error::SyntaxError;

/// Every library of a list copies its base folder, so an unbounded one would cost quadratic memory.
const LONGEST_BASE: usize = 1024;

/// Attributes of a plain cluster or library that may stand beside its pair.
const GROUP_OPTIONS: [&str; 6] = [
    "location",
    "readonly",
    "recursive",
    "hidden",
    "prefix",
    "use_application_options",
];

/// The attributes that take the two sides of a pair.
#[derive(Clone, Copy, PartialEq)]
struct PairAttributes {
    left: &'static str,
    right: &'static str,
}

const NAME_VALUE: PairAttributes = PairAttributes {
    left: "name",
    right: "value",
};
const NAME_LOCATION: PairAttributes = PairAttributes {
    left: "name",
    right: "location",
};
const NAME_ENABLED: PairAttributes = PairAttributes {
    left: "name",
    right: "enabled",
};
const OLD_NEW: PairAttributes = PairAttributes {
    left: "old_name",
    right: "new_name",
};

/// An attribute that a shorthand gives to each of its elements.
#[derive(Clone, Copy)]
struct Implied {
    name: &'static str,
    value: &'static str,
}

const RECURSIVE: Implied = Implied {
    name: "recursive",
    value: "true",
};
const WRITEABLE: Implied = Implied {
    name: "readonly",
    value: "false",
};

pub struct PairShorthand {
    /// The element that each pair becomes.
    element: &'static str,
    keys: PairAttributes,
    implied: Option<Implied>,
}

impl PairShorthand {
    /// The shorthand that `written` uses, or `None` if it is a plain element.
    pub fn of(written: &Element) -> Option<Self> {
        let (element, keys, implied) = match written.name.as_str() {
            "cluster_tree" => ("cluster", NAME_LOCATION, Some(RECURSIVE)),
            "cluster" | "sub_clusters" => ("cluster", NAME_LOCATION, None),
            "library" | "libraries" => ("library", NAME_LOCATION, None),
            "writeable_libraries" => ("library", NAME_LOCATION, Some(WRITEABLE)),
            "precompile" => ("precompile", NAME_LOCATION, None),
            "settings" => ("setting", NAME_VALUE, None),
            "variable" => ("variable", NAME_VALUE, None),
            "custom" => ("custom", NAME_VALUE, None),
            "debugging" => ("debug", NAME_ENABLED, None),
            "warnings" => ("warning", NAME_ENABLED, None),
            "mapping" => ("mapping", OLD_NEW, None),
            "renaming" | "renaming_map" => ("renaming", OLD_NEW, None),
            _ => return None,
        };
        let has_plain_key =
            written.attribute(keys.left).is_some() || written.attribute(keys.right).is_some();
        if written.name == element && has_plain_key {
            return None;
        }
        Some(Self {
            element,
            keys,
            implied,
        })
    }

    /// One element for each pair of `list`. Each option and each child goes to the pair above it.
    pub fn expand(&self, mut list: Element) -> Result<Vec<Element>, SyntaxError> {
        let prefix = take_value_prefix(&mut list)?;
        let takes_options = list.name == self.element;
        let is_option = |it: &Attribute| takes_options && GROUP_OPTIONS.contains(&it.name.as_str());
        let (options, pairs): (Vec<_>, Vec<_>) = list.attributes.into_iter().partition(is_option);

        let needs_pair = !options.is_empty() || !list.children.is_empty();
        if needs_pair && pairs.is_empty() {
            let PairAttributes { left, right } = self.keys;
            let message = format!(
                "`{}` needs a line of the form `<{left}> = <{right}>`",
                list.name
            );
            return Err(SyntaxError::new(list.offset, message));
        }

        let mut elements = Vec::new();
        for pair in &pairs {
            elements.push(self.element_for(pair, &prefix)?);
        }
        for option in options {
            elements[pair_above(&pairs, option.offset)]
                .attributes
                .push(option);
        }
        for child in list.children {
            elements[pair_above(&pairs, child.offset)]
                .children
                .push(child);
        }
        Ok(elements)
    }

    fn element_for(&self, pair: &Attribute, prefix: &str) -> Result<Element, SyntaxError> {
        let comparison = Equation::of(pair);
        if comparison.is_negated && self.element != "custom" {
            return Err(misplaced_negation(pair));
        }
        let value = if self.keys == NAME_ENABLED {
            let is_enabled = !matches!(pair.value.as_str(), "disabled" | "false");
            is_enabled.to_string()
        } else {
            format!("{prefix}{}", pair.value)
        };
        let mut attributes = vec![
            attribute(self.keys.left, comparison.name, pair.offset),
            attribute(&comparison.value_key(self.keys.right), &value, pair.offset),
        ];
        if let Some(implied) = self.implied {
            attributes.push(attribute(implied.name, implied.value, pair.offset));
        }
        Ok(element(self.element, attributes, pair.offset))
    }
}

/// What goes before each value of `list`: the parent cluster for sub-clusters, or for libraries
/// the folder that a leading `location` names. That attribute is removed.
fn take_value_prefix(list: &mut Element) -> Result<String, SyntaxError> {
    if list.name == "sub_clusters" {
        return Ok("$|".to_owned());
    }
    let lists_libraries = matches!(list.name.as_str(), "libraries" | "writeable_libraries");
    let starts_with_location = list
        .attributes
        .first()
        .is_some_and(|it| it.name == "location");
    if !lists_libraries || !starts_with_location {
        return Ok(String::new());
    }
    let base = list.attributes.remove(0);
    if base.value.len() > LONGEST_BASE {
        let message = format!("this location is longer than the limit of {LONGEST_BASE} bytes");
        return Err(SyntaxError::new(base.offset, message));
    }
    Ok(format!("{}/", base.value.trim_end_matches('/')))
}

/// The index of the last pair written before `offset`, or of the first if there is none.
fn pair_above(pairs: &[Attribute], offset: usize) -> usize {
    let count_before = pairs.partition_point(|pair| pair.offset < offset);
    count_before.saturating_sub(1)
}
