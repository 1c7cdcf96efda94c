//! Whether a `<condition>` holds on the usual platform.
//!
//! Documentation covers every platform, so no condition leaves a class out. But where a class has
//! a version for each platform, one must stand for them as a parent. That is the one for the usual
//! platform: Unix, without .NET, and with the variables as they are set now.

use super::environment::{Context, Environment};
use crate::support::element::Element;

/// Whether `element`, such as a cluster or a file rule, is in force on the usual platform. It is
/// if it has no condition, or if all the tests of any one condition pass.
pub fn hold_usually(element: &Element, environment: &Environment, context: Context) -> bool {
    if element.child("condition").is_none() {
        return true;
    }
    let passes = |test| passes_usually(test, environment, context);
    element
        .children_named("condition")
        .any(|condition| condition.children.iter().all(passes))
}

fn passes_usually(test: &Element, environment: &Environment, context: Context) -> bool {
    let actual = match test.name.as_str() {
        "platform" => "unix".to_owned(),
        "dotnet" => "false".to_owned(),
        "custom" => environment.text_of(test.attribute("name").unwrap_or_default(), context),
        // No kind of build, concurrency or version is more usual than another.
        _ => return true,
    };
    let lists_actual = |values: &str| values.split(' ').any(|it| it.eq_ignore_ascii_case(&actual));
    let is_wanted = test.attribute("value").is_none_or(lists_actual);
    let is_excluded = test.attribute("excluded_value").is_some_and(lists_actual);
    is_wanted && !is_excluded
}
