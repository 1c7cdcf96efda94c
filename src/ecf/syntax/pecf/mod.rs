//! `.pecf`: an ECF written in Pyxis, with shorthands for what is long in XML.

mod conditions;
mod nodes;
mod pairs;
mod xml;

pub use xml::to_xml;

use crate::pyxis::NEGATED;
use crate::support::element::Element;
use crate::support::syntax_error::SyntaxError;
use nodes::attribute;
use pairs::PairShorthand;

const SCHEMA_INSTANCE: &str = "http://www.w3.org/2001/XMLSchema-instance";

/// Turns every shorthand below `system` into the plain ECF elements that it stands for.
pub fn expand(mut system: Element) -> Result<Element, SyntaxError> {
    if !matches!(system.name.as_str(), "system" | "redirection") {
        let message = format!("the root of an ECF is `system`, not `{}`", system.name);
        return Err(SyntaxError::new(system.offset, message));
    }
    expand_namespace(&mut system);
    expand_inside(system)
}

/// `configuration_ns = "1-20-0"` stands for the three attributes that name the ECF's schema.
fn expand_namespace(system: &mut Element) {
    let attributes = &mut system.attributes;
    let Some(index) = attributes
        .iter()
        .position(|it| it.name == "configuration_ns")
    else {
        return;
    };
    let version = attributes.remove(index);
    let url = format!(
        "http://www.eiffel.com/developers/xml/configuration-{}",
        version.value
    );
    let schema_location = format!("{url} {url}.xsd");
    attributes.extend([
        attribute("xmlns", &url, version.offset),
        attribute("xmlns:xsi", SCHEMA_INSTANCE, version.offset),
        attribute("xsi:schemaLocation", &schema_location, version.offset),
    ]);
}

/// Expands the children of `element`, which is itself plain.
fn expand_inside(mut element: Element) -> Result<Element, SyntaxError> {
    for attribute in &mut element.attributes {
        if attribute.name.ends_with(NEGATED) {
            return Err(conditions::misplaced_negation(attribute));
        }
        // Pyxis keeps the colon for itself, so a namespace prefix is written with a dot.
        attribute.name = attribute.name.replace('.', ":");
    }
    refuse_repeated_attributes(&element)?;
    for child in std::mem::take(&mut element.children) {
        for plain in expand_shorthand(child)? {
            element.children.push(expand_inside(plain)?);
        }
    }
    Ok(element)
}

/// Pyxis allows a name twice on one element, but XML does not.
fn refuse_repeated_attributes(element: &Element) -> Result<(), SyntaxError> {
    let mut sorted: Vec<_> = element.attributes.iter().collect();
    sorted.sort_by_key(|attribute| (&attribute.name, attribute.offset));
    for neighbours in sorted.windows(2) {
        if let [first, second] = neighbours
            && first.name == second.name
        {
            let message = format!("`{}` is set twice in this `{}`", second.name, element.name);
            return Err(SyntaxError::new(second.offset, message));
        }
    }
    Ok(())
}

/// The plain elements that `element` stands for, which is itself if it is no shorthand.
fn expand_shorthand(element: Element) -> Result<Vec<Element>, SyntaxError> {
    match element.name.as_str() {
        "condition" => Ok(vec![conditions::expand_condition(element)]),
        "platform_list" => Ok(conditions::platform_rules(&element)),
        "unix_externals" => conditions::externals_for("unix", element),
        "windows_externals" => conditions::externals_for("windows", element),
        _ => match PairShorthand::of(&element) {
            Some(shorthand) => shorthand.expand(element),
            None => Ok(vec![element]),
        },
    }
}

#[cfg(test)]
mod tests;
