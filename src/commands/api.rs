//! `api`: the document of each class as JSON.

use rayon::prelude::*;
use serde::Serialize;

use super::Session;
use crate::config::Request;
use crate::describe::Documents;
use crate::doc::{Assertion, AssertionGroup, ClassDoc, ClassRef, FeatureDoc, Name};
use crate::eiffel::{Key, KeyMap};
use crate::links::{Links, Page};
use crate::support::diagnostic::{Diagnostic, Failure};

const FORMAT: u32 = 1;

/// Classes are printed in batches, since the flat lists of a large repository run to gigabytes.
const CLASSES_PER_BATCH: usize = 256;

#[derive(Serialize)]
struct Class<'a> {
    name: &'a str,
    path: &'a str,
    url: &'a str,
    deferred: bool,
    generics: &'a [Name],
    parents: Vec<&'a str>,
    non_conforming_parents: Vec<&'a str>,
    creators: Vec<Name>,
    features: Vec<Feature<'a>>,
    unknown_ancestors: Vec<Name>,
    #[serde(flatten)]
    contract: Option<ClassContract<'a>>,
}

/// What `--contracts` adds to a class.
#[derive(Serialize)]
struct ClassContract<'a> {
    invariant: Vec<Group<'a>>,
    line: Option<u32>,
    description: &'a str,
    marks: Vec<&'a str>,
    obsolete_message: Option<&'a str>,
    actual_parents: Vec<Parent<'a>>,
    conversions: Vec<Conversion<'a>>,
}

#[derive(Serialize)]
struct Parent<'a> {
    name: &'a str,
    r#type: &'a str,
    conforming: bool,
}

#[derive(Serialize)]
struct Conversion<'a> {
    feature: Name,
    direction: &'static str,
    r#type: &'a str,
}

#[derive(Serialize)]
struct Feature<'a> {
    name: Name,
    kind: &'static str,
    written_in: &'a str,
    exported: bool,
    deferred: bool,
    obsolete: bool,
    signature: &'a str,
    #[serde(flatten)]
    contract: Option<FeatureContract<'a>>,
}

/// What `--contracts` adds to an exported feature or a creator.
#[derive(Serialize)]
struct FeatureContract<'a> {
    comment: &'a str,
    /// The class whose comment belongs here, but was not read.
    #[serde(skip_serializing_if = "Option::is_none")]
    unread_comment: Option<&'a str>,
    require: Vec<Group<'a>>,
    ensure: Vec<Group<'a>>,
    line: Option<u32>,
    written_as: Name,
    aliases: Vec<String>,
    marks: Vec<&'static str>,
    obsolete_message: Option<&'a str>,
}

#[derive(Serialize)]
struct Group<'a> {
    from: &'a str,
    /// `None` where the text was not read.
    clauses: Option<Vec<Clause<'a>>>,
}

#[derive(Serialize)]
struct Clause<'a> {
    tag: Option<&'a str>,
    text: String,
}

/// Each class is on a line of its own.
pub fn run(request: &Request, with_contracts: bool, session: &mut Session) -> Result<(), Failure> {
    let settings = session.settings(request)?;
    session.with_links(&settings, |links, session| {
        let docs = links.docs;
        let classes: Vec<_> = docs.classes().filter(|&it| docs.holds_class(it)).collect();
        session
            .console
            .print(&format!("{{\"format\":{FORMAT},\"classes\":["));
        let mut batches = classes.chunks(CLASSES_PER_BATCH).peekable();
        while let Some(batch) = batches.next() {
            let mut lines = json_lines(links, batch, with_contracts)?.join(",\n");
            if batches.peek().is_some() {
                lines.push(',');
            }
            session.console.print(&lines);
        }
        session.console.print("]}");
        Ok(())
    })
}

fn json_lines(
    links: &Links,
    classes: &[ClassRef],
    with_contracts: bool,
) -> Result<Vec<String>, Failure> {
    let lines = classes
        .par_iter()
        .map(|&class| serde_json::to_string(&describe_class(links, class, with_contracts)));
    let lines: Result<Vec<String>, _> = lines.collect();
    lines.map_err(|cause| Failure::Run(Diagnostic::error(format!("cannot write JSON: {cause}"))))
}

fn describe_class<'a>(links: &'a Links, class: ClassRef, with_contracts: bool) -> Class<'a> {
    let docs = links.docs;
    let doc = docs.of(class);
    let lines = with_contracts.then(|| lines_by_ancestor(docs, doc));
    let features = doc.features.iter();
    let mut features: Vec<_> = features
        .map(|feature| describe_feature(docs, feature, lines.as_deref()))
        .collect();
    features.sort_unstable_by(|a, b| a.name.cmp(&b.name));
    let unknown_ancestors = doc.unknown_ancestors.iter();
    Class {
        name: &doc.name,
        path: &docs.source(class).name,
        url: &links.url(Page::Source(class)).encoded,
        deferred: doc.is_deferred,
        generics: &doc.formals,
        parents: parent_names(doc, true),
        non_conforming_parents: parent_names(doc, false),
        creators: doc.creators.iter().map(Name::to_lowercase).collect(),
        features,
        unknown_ancestors: unknown_ancestors
            .map(|it| it.written.to_uppercase())
            .collect(),
        contract: with_contracts.then(|| class_contract(docs, doc)),
    }
}

/// Each once, although a class may inherit from one parent twice.
fn parent_names(doc: &ClassDoc, is_conforming: bool) -> Vec<&str> {
    let mut names = Vec::new();
    for parent in &doc.parents {
        if parent.is_conforming == is_conforming && !names.contains(&parent.name.as_str()) {
            names.push(parent.name.as_str());
        }
    }
    names
}

/// For each ancestor, the lines of its features. A library's class has no `path` here, and so no
/// lines.
fn lines_by_ancestor(docs: &Documents, doc: &ClassDoc) -> Vec<KeyMap<u32>> {
    let lines_in = |class| {
        if !docs.is_published(class) {
            return KeyMap::default();
        }
        let names = docs.of(class).given_names();
        names.map(|it| (it.key, it.line)).collect()
    };
    doc.ancestors.iter().map(|it| lines_in(it.class)).collect()
}

fn class_contract<'a>(docs: &'a Documents, doc: &'a ClassDoc) -> ClassContract<'a> {
    let parents = doc.parents.iter().map(|parent| Parent {
        name: &parent.name,
        r#type: &parent.code.text,
        conforming: parent.is_conforming,
    });
    let conversions = doc.conversion_types.iter().map(|conversion| Conversion {
        feature: conversion.feature.to_lowercase(),
        direction: conversion.direction.word(),
        r#type: &conversion.other,
    });
    ClassContract {
        invariant: describe_groups(docs, doc.invariant.iter().rev()),
        line: doc.line,
        description: doc.description(),
        marks: doc.marks().collect(),
        obsolete_message: doc.obsolete.as_deref(),
        actual_parents: parents.collect(),
        conversions: conversions.collect(),
    }
}

/// `lines` is there if contracts are wanted.
fn describe_feature<'a>(
    docs: &'a Documents,
    feature: &'a FeatureDoc,
    lines: Option<&[KeyMap<u32>]>,
) -> Feature<'a> {
    let details = &feature.details;
    let lines = lines.filter(|_| feature.is_exported() || feature.is_creator);
    Feature {
        name: feature.name.to_lowercase(),
        kind: if details.is_query { "query" } else { "command" },
        written_in: docs.name(feature.version.class),
        exported: feature.is_exported(),
        deferred: feature.is_deferred,
        obsolete: feature.is_obsolete(),
        signature: &details.signature.text,
        contract: lines.map(|it| feature_contract(docs, feature, &it[feature.ancestor as usize])),
    }
}

/// `lines` are those of the class that declares the feature.
fn feature_contract<'a>(
    docs: &'a Documents,
    feature: &'a FeatureDoc,
    lines: &KeyMap<u32>,
) -> FeatureContract<'a> {
    let details = &feature.details;
    let unread = details.comment.unread.as_ref();
    FeatureContract {
        comment: &details.comment.text,
        unread_comment: unread.map(|version| docs.name(version.class)),
        require: describe_groups(docs, details.contract.precondition.iter()),
        ensure: describe_groups(docs, details.contract.postcondition.iter()),
        line: lines.get(&Key::of(&feature.version.name)).copied(),
        written_as: feature.version.name.to_lowercase(),
        aliases: feature.operators(),
        marks: feature.marks().collect(),
        obsolete_message: details.obsolete.as_deref(),
    }
}

fn describe_groups<'a>(
    docs: &'a Documents,
    groups: impl Iterator<Item = &'a AssertionGroup>,
) -> Vec<Group<'a>> {
    let groups = groups.map(|group| Group {
        from: docs.name(group.from),
        clauses: group.assertion.as_ref().map(describe_clauses),
    });
    groups.collect()
}

fn describe_clauses(assertion: &Assertion) -> Vec<Clause<'_>> {
    let clauses = assertion.clauses.iter().map(|clause| Clause {
        tag: clause.tag.as_deref(),
        text: assertion.condition(clause),
    });
    clauses.collect()
}
