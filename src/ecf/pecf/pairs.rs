//! The shorthands in which each `name = value` pair stands for a whole element.

use super::{Fault, attribute, element, misplaced_negation, split_test};
use crate::support::element::{Attribute, Element};

/// Every library of a list copies its base folder, so an unbounded one would cost quadratic memory.
const LONGEST_BASE: usize = 1024;

const NAME_VALUE: [&str; 2] = ["name", "value"];
const NAME_LOCATION: [&str; 2] = ["name", "location"];
const NAME_ENABLED: [&str; 2] = ["name", "enabled"];
const OLD_NEW: [&str; 2] = ["old_name", "new_name"];

/// Attributes of a plain group that may stand beside its pair.
const GROUP_OPTIONS: [&str; 6] = [
    "location",
    "readonly",
    "recursive",
    "hidden",
    "prefix",
    "use_application_options",
];

pub struct PairList {
    /// The element that each pair becomes.
    element: &'static str,
    /// The attributes that take the left and the right side of a pair.
    keys: [&'static str; 2],
    /// An attribute that every element gets.
    implied: Option<(&'static str, &'static str)>,
}

impl PairList {
    pub fn of(written: &Element) -> Option<Self> {
        let (element, keys, implied) = match written.name.as_str() {
            "cluster_tree" => ("cluster", NAME_LOCATION, Some(("recursive", "true"))),
            "cluster" | "sub_clusters" => ("cluster", NAME_LOCATION, None),
            "library" | "libraries" => ("library", NAME_LOCATION, None),
            "writeable_libraries" => ("library", NAME_LOCATION, Some(("readonly", "false"))),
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
        let is_written_in_full =
            written.name == element && keys.iter().any(|key| written.attribute(key).is_some());
        (!is_written_in_full).then_some(Self {
            element,
            keys,
            implied,
        })
    }

    /// Each child of `list` goes to the pair above it.
    pub fn expand(&self, mut list: Element) -> Result<Vec<Element>, Fault> {
        let prefix = self.take_prefix(&mut list)?;
        let is_option = |pair: &Attribute| {
            list.name == self.element && GROUP_OPTIONS.contains(&pair.name.as_str())
        };
        let (options, pairs): (Vec<_>, Vec<_>) = list.attributes.into_iter().partition(is_option);
        if pairs.is_empty() && !(options.is_empty() && list.children.is_empty()) {
            let [left, right] = self.keys;
            return Err((
                list.offset,
                format!(
                    "`{}` needs a line of the form `<{left}> = <{right}>`",
                    list.name
                ),
            ));
        }
        let mut elements = pairs
            .iter()
            .map(|pair| self.element_for(pair, &prefix))
            .collect::<Result<Vec<_>, _>>()?;
        let owner = |offset: usize| {
            pairs
                .partition_point(|pair| pair.offset < offset)
                .saturating_sub(1)
        };
        for option in options {
            elements[owner(option.offset)].attributes.push(option);
        }
        for child in list.children {
            elements[owner(child.offset)].children.push(child);
        }
        Ok(elements)
    }

    /// What goes before each value: the parent cluster, or the folder that a leading `location` names.
    fn take_prefix(&self, list: &mut Element) -> Result<String, Fault> {
        match (list.name.as_str(), list.attributes.first()) {
            ("sub_clusters", _) => Ok("$|".to_owned()),
            ("libraries" | "writeable_libraries", Some(base)) if base.name == "location" => {
                if base.value.len() > LONGEST_BASE {
                    return Err((
                        base.offset,
                        format!("this location is longer than the limit of {LONGEST_BASE} bytes"),
                    ));
                }
                Ok(format!(
                    "{}/",
                    list.attributes.remove(0).value.trim_end_matches('/')
                ))
            }
            _ => Ok(String::new()),
        }
    }

    fn element_for(&self, pair: &Attribute, prefix: &str) -> Result<Element, Fault> {
        let [left, right] = self.keys;
        let (name, mut value) = split_test(pair, right);
        if name != pair.name && self.element != "custom" {
            return Err(misplaced_negation(pair));
        }
        value.value = match self.keys {
            NAME_ENABLED => (!matches!(pair.value.as_str(), "disabled" | "false")).to_string(),
            _ => format!("{prefix}{}", pair.value),
        };
        let mut attributes = vec![attribute(left, name, pair.offset), value];
        attributes.extend(
            self.implied
                .map(|(name, value)| attribute(name, value, pair.offset)),
        );
        Ok(element(self.element, attributes, vec![], pair.offset))
    }
}
