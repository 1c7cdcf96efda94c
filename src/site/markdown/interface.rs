//! A class's document as compact Eiffel: its header, its exported features with their contracts,
//! and its invariant.

use crate::describe::Documents;
use crate::doc::{ClassDoc, Code, FeatureDoc};
use crate::support::text::on_one_line;

pub fn text(docs: &Documents, doc: &ClassDoc) -> String {
    let mut text = doc.header.text.clone();
    push_obsolete(doc.obsolete.as_deref(), "\n", &mut text);
    for (is_conforming, parents) in doc.inherit_clauses() {
        let keywords = if is_conforming {
            "inherit"
        } else {
            "inherit {NONE}"
        };
        push_list(
            keywords,
            parents.iter().map(|it| it.code.text.as_str()),
            &mut text,
        );
    }
    push_list(
        "create",
        doc.written_creators().iter().map(|it| it.as_str()),
        &mut text,
    );
    if !doc.conversions.is_empty() {
        text.extend(["\nconvert ", &doc.conversions.text]);
    }

    let own: Vec<_> = doc.own_features().filter(|it| it.has_entry).collect();
    for synonyms in own.chunk_by(|a, b| a.is_synonym_of(b)) {
        push_feature(docs, doc, synonyms, &mut text);
    }
    // No parent lists the contracts of these.
    let has_own_contract = |it: &&FeatureDoc| {
        let is_at_home = it.home.as_ref().is_some_and(|home| home.class == doc.id);
        let is_first_shown_here = it.is_creator || it.contract_from == doc.id || is_at_home;
        it.has_entry && it.is_inherited() && is_first_shown_here
    };
    let mut inherited: Vec<_> = doc.features.iter().filter(has_own_contract).collect();
    inherited.sort_by_key(|it| &it.name);
    for feature in inherited {
        push_feature(docs, doc, &[feature], &mut text);
    }
    let own_invariant = doc.invariant.iter().find(|group| group.from == doc.id);
    if let Some(assertion) = own_invariant.and_then(|group| group.assertion.as_ref()) {
        text.push_str("\n\ninvariant");
        push_lines(&assertion.code, "\n\t", &mut text);
    }
    text
}

fn push_list<'t>(keywords: &str, items: impl Iterator<Item = &'t str>, text: &mut String) {
    for (position, item) in items.enumerate() {
        if position == 0 {
            text.extend(["\n", keywords, " ", item]);
        } else {
            text.extend([", ", item]);
        }
    }
}

fn push_obsolete(message: Option<&str>, line_start: &str, text: &mut String) {
    if let Some(message) = message {
        let literal = on_one_line(message).replace('%', "%%").replace('"', "%\"");
        text.extend([line_start, "obsolete \"", &literal, "\""]);
    }
}

fn push_feature(docs: &Documents, doc: &ClassDoc, synonyms: &[&FeatureDoc], text: &mut String) {
    for (position, synonym) in synonyms.iter().enumerate() {
        text.push_str(if position == 0 { "\n\n" } else { ", " });
        if synonym.is_frozen {
            text.push_str("frozen ");
        }
        text.extend([
            &synonym.name,
            synonym.aliases.gap_after_name(),
            &synonym.aliases.text,
        ]);
    }
    let details = &synonyms[0].details;
    text.extend([details.signature.gap_after_name(), &details.signature.text]);
    for line in details.comment.text.lines() {
        text.extend(["\n\t-- ", line.trim()]);
    }
    if let Some(unread) = &details.comment.unread {
        text.extend([
            "\n\t-- (The comment in ",
            docs.name(unread.class),
            " was not read.)",
        ]);
    }
    if details.contract.has_unknown_precursor {
        text.push_str("\n\t-- (It redeclares a feature of an ancestor that was not found.)");
    }
    push_obsolete(details.obsolete.as_deref(), "\n\t", text);
    if synonyms[0].is_deferred {
        text.push_str("\n\tdeferred");
    }
    for (part, group) in details.contract.groups() {
        text.extend(["\n\t", part.keywords(group.is_addition)]);
        if group.from != doc.id {
            text.extend([" -- from ", docs.name(group.from)]);
        }
        match &group.assertion {
            Some(assertion) => push_lines(&assertion.code, "\n\t\t", text),
            None => text.push_str(", not read"),
        }
    }
}

/// Each line goes after `line_start`.
fn push_lines(code: &Code, line_start: &str, text: &mut String) {
    for line in code.text.lines() {
        text.extend([line_start, line.trim()]);
    }
}
