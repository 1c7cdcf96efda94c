//! A class's document as compact Eiffel: its header, its exported features with their contracts,
//! and its invariant.

use crate::doc::{ClassDoc, Code, FeatureDoc, GroupText};
use crate::model::Model;

pub fn text(model: &Model, doc: ClassDoc) -> String {
    let mut text = doc.header().to_string();
    let parents = doc.parents();
    let parent_names = parents.iter().map(|it| it.written_name.to_owned());
    push_name_list("inherit", parent_names.collect(), &mut text);
    let creators = doc.written_creators();
    let creator_names = creators.iter().map(ToString::to_string);
    push_name_list("create", creator_names.collect(), &mut text);

    for synonyms in doc.declarations() {
        push_feature(model, &synonyms, &mut text);
    }
    for feature in doc.inherited_with_own_contract() {
        push_feature(model, &[feature], &mut text);
    }
    if let Some(invariant) = doc.own_invariant() {
        text.push_str("\n\ninvariant");
        push_lines(&invariant, "\n\t", &mut text);
    }
    text
}

fn push_name_list(keyword: &str, names: Vec<String>, text: &mut String) {
    if !names.is_empty() {
        text.extend(["\n", keyword, " ", &names.join(", ")]);
    }
}

/// Synonyms share one declaration, so the first speaks for all.
fn push_feature(model: &Model, synonyms: &[FeatureDoc], text: &mut String) {
    let names: Vec<_> = synonyms.iter().map(FeatureDoc::name).collect();
    let details = synonyms[0].details();
    text.extend(["\n\n", &names.join(", ")]);
    if details.signature.stands_apart_from_name() {
        text.push(' ');
    }
    text.push_str(&details.signature.to_string());
    for line in details.comment.text.lines() {
        text.extend(["\n\t-- ", line.trim()]);
    }
    if let Some(unread) = details.comment.unread {
        let class_name = model.name(unread.class);
        text.extend(["\n\t-- (The comment in ", class_name, " was not read.)"]);
    }
    if details.has_unknown_precursor {
        text.push_str("\n\t-- (It redeclares a feature of an ancestor that was not found.)");
    }
    for (part, group) in details.contract() {
        text.extend(["\n\t", part.keywords(group.is_addition)]);
        if group.from != synonyms[0].class() {
            text.extend([" -- from ", model.name(group.from)]);
        }
        match &group.text {
            GroupText::Read(assertion) => push_lines(&assertion.code, "\n\t\t", text),
            GroupText::Unread(_) => text.push_str(", not read"),
        }
    }
}

/// Each line goes after `line_start`.
fn push_lines(code: &Code, line_start: &str, text: &mut String) {
    for line in code.to_string().lines() {
        text.extend([line_start, line.trim()]);
    }
}
