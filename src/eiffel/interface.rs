//! A class reduced to the facts of its interface, as Eiffel text that the parser reads back.
//!
//! No comment, assertion or body is kept. An empty `require`, `ensure` or `invariant` says that
//! there is one.

use super::class::Class;
use super::feature::{Assertion, Body, ContractPart, Feature};
use super::parent::Parent;
use super::token::Span;

const EMPTY_MESSAGE: &str = " obsolete \"\"";

pub fn interface_text(class: &Class) -> String {
    let mut header = class.one_line(class.header);
    if class.obsolete.is_some() {
        header.push_str(EMPTY_MESSAGE);
    }
    let mut lines = vec![header];
    lines.extend(
        class
            .parents
            .iter()
            .map(|parent| parent_line(class, parent)),
    );
    lines.extend(creation_lines(class));
    if !class.conversions.is_empty() {
        lines.push(format!("convert {}", class.one_line(class.conversions)));
    }
    for clause in &class.clauses {
        lines.push(format!("feature{}", class.one_line(clause.clients.span)));
        let features = class.features.slice(clause.declarations);
        lines.extend(
            features
                .iter()
                .filter_map(|feature| feature_line(class, feature)),
        );
    }
    if class.invariant.as_ref().is_some_and(is_stated) {
        lines.push("invariant".to_owned());
    }
    lines.push("end\n".to_owned());
    lines.join("\n")
}

fn parent_line(class: &Class, parent: &Parent) -> String {
    let keyword = if parent.is_conforming {
        "inherit"
    } else {
        "inherit{NONE}"
    };
    let written_type = class.one_line(class.types[parent.written_type].span);
    if parent.adaptation.is_empty() {
        return format!("{keyword} {written_type}");
    }
    format!(
        "{keyword} {written_type} {} end",
        class.one_line(parent.adaptation)
    )
}

fn creation_lines(class: &Class) -> Vec<String> {
    match class.creators.as_deref() {
        None => Vec::new(),
        Some([]) => vec!["create".to_owned()],
        Some(creators) => creators
            .iter()
            .map(|creator| {
                format!(
                    "create{} {}",
                    class.one_line(creator.clients.span),
                    class.word(creator.name)
                )
            })
            .collect(),
    }
}

/// One declaration without its comment and its code. It is `None` for one that lost its name to a syntax error.
fn feature_line(class: &Class, feature: &Feature) -> Option<String> {
    let mut names = Vec::new();
    for name in class.names.slice(feature.names) {
        let mark = if name.is_frozen { "frozen " } else { "" };
        let with_aliases = Span::new(name.span.start, name.aliases.end.max(name.span.end));
        let written = if name.aliases.is_empty() {
            name.span
        } else {
            with_aliases
        };
        names.push(format!("{mark}{}", class.one_line(written)));
    }
    if names.is_empty() {
        return None;
    }
    let mut line = names.join(",");
    line.push_str(&class.one_line(feature.signature));

    let obsolete = if feature.obsolete.is_some() {
        EMPTY_MESSAGE
    } else {
        ""
    };
    let precondition = contract_keywords(feature, ContractPart::Precondition);
    let postcondition = contract_keywords(feature, ContractPart::Postcondition);
    let is_bare = obsolete.is_empty() && precondition.is_empty() && postcondition.is_empty();
    let body = match feature.body {
        Body::Constant => return Some(line + ";"),
        Body::Attribute if is_bare => return Some(line + ";"),
        Body::Attribute => " attribute",
        Body::Deferred => " deferred",
        Body::Do => " do",
        Body::Once => " once",
        Body::External => " external \"\"",
    };
    line.extend([obsolete, &precondition, body, &postcondition, " end"]);
    Some(line)
}

/// As in ` require else`, or nothing where the feature has no such assertion.
fn contract_keywords(feature: &Feature, part: ContractPart) -> String {
    match feature.assertion(part) {
        Some(assertion) if is_stated(assertion) => {
            format!(" {}", part.keywords(assertion.is_addition))
        }
        _ => String::new(),
    }
}

fn is_stated(assertion: &Assertion) -> bool {
    !assertion.span.is_empty()
}
