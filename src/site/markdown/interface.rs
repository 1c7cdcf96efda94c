//! A class's document as compact Eiffel: its header, its exported features with their contracts,
//! and its invariant.

use crate::doc::{AssertionGroup, ClassDoc, FeatureDoc};
use crate::eiffel::ContractPart;
use crate::model::{ClassId, Model};

pub fn text(model: &Model, class: ClassId, doc: ClassDoc) -> String {
    let mut text = doc.header().to_string();
    let parents = doc
        .parents()
        .iter()
        .map(|parent| parent.written_name.to_owned())
        .collect();
    push_name_list("inherit", parents, &mut text);
    push_name_list(
        "create",
        doc.written_creators()
            .iter()
            .map(ToString::to_string)
            .collect(),
        &mut text,
    );
    for synonyms in doc.declarations() {
        push_feature(model, class, &synonyms, &mut text);
    }
    if let Some(own) = doc.invariant().first().filter(|group| group.from == class) {
        text.push_str("\n\ninvariant");
        push_assertion(model, own, "\n\t", &mut text);
    }
    text
}

fn push_name_list(keyword: &str, names: Vec<String>, text: &mut String) {
    if !names.is_empty() {
        text.extend(["\n", keyword, " ", &names.join(", ")]);
    }
}

/// Synonyms share one declaration, so the first speaks for all.
fn push_feature(model: &Model, class: ClassId, synonyms: &[FeatureDoc], text: &mut String) {
    let names: Vec<_> = synonyms.iter().map(FeatureDoc::name).collect();
    let details = synonyms[0].details();
    text.extend(["\n\n", &names.join(", ")]);
    if details.signature.stands_apart_from_name() {
        text.push(' ');
    }
    text.push_str(&details.signature.to_string());
    for line in details.comment.lines() {
        text.extend(["\n\t-- ", line.trim()]);
    }
    for (part, groups) in ContractPart::BOTH
        .into_iter()
        .zip([&details.precondition, &details.postcondition])
    {
        let stated = groups
            .iter()
            .filter_map(|group| Some((group, group.written?)));
        for (position, (group, assertion)) in stated.enumerate() {
            text.extend(["\n\t", part.keywords(position > 0 || assertion.is_addition)]);
            if group.from != class {
                text.extend([" -- from ", model.name(group.from)]);
            }
            push_assertion(model, group, "\n\t\t", text);
        }
    }
}

/// An ancestor's assertion keeps that ancestor's names. Each line goes after `line_start`.
fn push_assertion(model: &Model, group: &AssertionGroup, line_start: &str, text: &mut String) {
    let span = group
        .written
        .map(|assertion| assertion.span)
        .unwrap_or_default();
    for line in model.syntax(group.from).slice(span).lines() {
        text.extend([line_start, line.trim()]);
    }
}
