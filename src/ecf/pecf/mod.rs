//! `.pecf`: an ECF written in Pyxis, with shorthands for what is long in XML.

mod pairs;
mod xml;

pub use xml::to_xml;

use crate::pyxis::NEGATED;
use crate::support::element::{Attribute, Element};
use pairs::PairList;

/// A byte offset, and what is wrong there.
type Fault = (usize, String);

/// Turns every shorthand below `system` into the plain ECF elements that it stands for.
pub fn expand(mut system: Element) -> Result<Element, Fault> {
    if !matches!(system.name.as_str(), "system" | "redirection") {
        return Err((
            system.offset,
            format!("the root of an ECF is `system`, not `{}`", system.name),
        ));
    }
    expand_namespace(&mut system);
    expand_inside(system)
}

fn expand_namespace(system: &mut Element) {
    let Some(index) = system
        .attributes
        .iter()
        .position(|attribute| attribute.name == "configuration_ns")
    else {
        return;
    };
    let version = system.attributes.remove(index);
    let url = format!(
        "http://www.eiffel.com/developers/xml/configuration-{}",
        version.value
    );
    system.attributes.extend([
        attribute("xmlns", &url, version.offset),
        attribute(
            "xmlns:xsi",
            "http://www.w3.org/2001/XMLSchema-instance",
            version.offset,
        ),
        attribute(
            "xsi:schemaLocation",
            &format!("{url} {url}.xsd"),
            version.offset,
        ),
    ]);
}

/// Expands the children of `element`, which is itself plain.
fn expand_inside(mut element: Element) -> Result<Element, Fault> {
    for attribute in &mut element.attributes {
        if attribute.name.ends_with(NEGATED) {
            return Err(misplaced_negation(attribute));
        }
        // Pyxis keeps the colon for itself, so a namespace prefix is written with a dot.
        attribute.name = attribute.name.replace('.', ":");
    }
    let mut names: Vec<_> = element
        .attributes
        .iter()
        .map(|attribute| (&attribute.name, attribute.offset))
        .collect();
    names.sort_unstable();
    if let Some([_, (name, offset)]) = names.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return Err((
            *offset,
            format!("`{name}` is set twice in this `{}`", element.name),
        ));
    }
    for child in std::mem::take(&mut element.children) {
        for plain in expand_shorthand(child)? {
            element.children.push(expand_inside(plain)?);
        }
    }
    Ok(element)
}

fn expand_shorthand(element: Element) -> Result<Vec<Element>, Fault> {
    match element.name.as_str() {
        "condition" => Ok(vec![expand_condition(element)]),
        "platform_list" => Ok(platform_rules(&element)),
        "unix_externals" => externals_for("unix", element),
        "windows_externals" => externals_for("windows", element),
        _ => match PairList::of(&element) {
            Some(list) => list.expand(element),
            None => Ok(vec![element]),
        },
    }
}

/// `platform = unix; shared /= true` becomes one child for each test.
fn expand_condition(mut condition: Element) -> Element {
    let tests = condition.attributes.drain(..).map(|test| {
        let (name, value) = split_test(&test, "value");
        match name {
            "concurrency" | "dotnet" | "platform" => {
                element(name, vec![value], vec![], test.offset)
            }
            _ => element(
                "custom",
                vec![attribute("name", name, test.offset), value],
                vec![],
                test.offset,
            ),
        }
    });
    condition.children.splice(..0, tests);
    condition
}

/// The name on the left of `pair`, and its right side as the attribute `key`, or `excluded_<key>` after `/=`.
fn split_test<'a>(pair: &'a Attribute, key: &str) -> (&'a str, Attribute) {
    match pair.name.strip_suffix(NEGATED) {
        Some(name) => (
            name,
            attribute(&format!("excluded_{key}"), &pair.value, pair.offset),
        ),
        None => (&pair.name, attribute(key, &pair.value, pair.offset)),
    }
}

fn misplaced_negation(pair: &Attribute) -> Fault {
    (
        pair.offset,
        "`/=` has a meaning only in a `condition`".into(),
    )
}

/// `"imp_mswin; imp_unix"` excludes each folder on the platform that it is not for.
fn platform_rules(list: &Element) -> Vec<Element> {
    let rule = |folder: &str| {
        let exclude = Element {
            text: format!("/{folder}$"),
            ..element("exclude", vec![], vec![], list.offset)
        };
        let other_platform = if folder.contains("unix") {
            "windows"
        } else {
            "unix"
        };
        element(
            "file_rule",
            vec![],
            vec![exclude, on_platform(other_platform, list.offset)],
            list.offset,
        )
    };
    list.text
        .split(';')
        .map(str::trim)
        .filter(|folder| !folder.is_empty())
        .map(rule)
        .collect()
}

fn externals_for(platform: &str, mut group: Element) -> Result<Vec<Element>, Fault> {
    if let Some(stray) = group.attributes.first() {
        return Err((
            stray.offset,
            format!("`{}` holds elements such as `external_object:`", group.name),
        ));
    }
    for external in &mut group.children {
        external
            .children
            .insert(0, on_platform(platform, external.offset));
    }
    Ok(group.children)
}

fn on_platform(platform: &str, offset: usize) -> Element {
    let test = element(
        "platform",
        vec![attribute("value", platform, offset)],
        vec![],
        offset,
    );
    element("condition", vec![], vec![test], offset)
}

fn element(
    name: &str,
    attributes: Vec<Attribute>,
    children: Vec<Element>,
    offset: usize,
) -> Element {
    Element {
        name: name.to_owned(),
        attributes,
        text: String::new(),
        children,
        offset,
    }
}

fn attribute(name: &str, value: &str, offset: usize) -> Attribute {
    Attribute {
        name: name.to_owned(),
        value: value.to_owned(),
        offset,
    }
}

#[cfg(test)]
mod tests;
