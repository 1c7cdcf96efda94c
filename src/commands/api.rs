//! `api`: the document of each class as JSON.

use rayon::prelude::*;
use serde::Serialize;

use super::Session;
use crate::config::Request;
use crate::describe::{AssertionGroup, ClassReader, FeatureReader, GroupText};
use crate::links::{Links, Page};
use crate::model::{ClassId, Model};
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
    generics: Vec<&'a str>,
    parents: Vec<String>,
    non_conforming_parents: Vec<String>,
    creators: Vec<String>,
    features: Vec<Feature<'a>>,
    unknown_ancestors: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    invariant: Option<Vec<Group<'a>>>,
}

#[derive(Serialize)]
struct Feature<'a> {
    name: String,
    kind: &'static str,
    written_in: &'a str,
    exported: bool,
    deferred: bool,
    obsolete: bool,
    signature: String,
    #[serde(flatten)]
    contract: Option<Contract<'a>>,
}

#[derive(Serialize)]
struct Contract<'a> {
    comment: String,
    /// The class whose comment belongs here, but was not read.
    #[serde(skip_serializing_if = "Option::is_none")]
    unread_comment: Option<&'a str>,
    require: Vec<Group<'a>>,
    ensure: Vec<Group<'a>>,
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
        let holds_class = |class: &ClassId| links.docs.model().syntax(*class).name.is_some();
        let classes: Vec<ClassId> = links
            .docs
            .model()
            .classes()
            .iter()
            .filter(holds_class)
            .collect();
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
    classes: &[ClassId],
    with_contracts: bool,
) -> Result<Vec<String>, Failure> {
    let lines = classes
        .par_iter()
        .map(|&class| serde_json::to_string(&describe_class(links, class, with_contracts)));
    let lines: Result<Vec<String>, _> = lines.collect();
    lines.map_err(|cause| Failure::Run(Diagnostic::error(format!("cannot write JSON: {cause}"))))
}

fn describe_class<'a>(links: &'a Links, class: ClassId, with_contracts: bool) -> Class<'a> {
    let model = links.docs.model();
    let doc = ClassReader::of(model, class);
    let mut parents = Vec::new();
    let mut non_conforming_parents = Vec::new();
    for parent in doc.parents() {
        let names = if parent.is_conforming {
            &mut parents
        } else {
            &mut non_conforming_parents
        };
        if !names.contains(&parent.class_name) {
            names.push(parent.class_name);
        }
    }
    let mut features: Vec<_> = doc
        .all_features()
        .map(|feature| describe_feature(model, feature, with_contracts))
        .collect();
    features.sort_unstable_by(|a, b| a.name.cmp(&b.name));
    let unknown_ancestors = model.unknown_ancestors(class).into_iter();
    Class {
        name: model.name(class),
        path: &model.source(class).name,
        url: &links.url(Page::Source(links.docs.class_ref(class))).encoded,
        deferred: model.syntax(class).is_deferred,
        generics: model.syntax(class).formal_names().collect(),
        parents,
        non_conforming_parents,
        creators: doc
            .creator_names()
            .into_iter()
            .map(str::to_lowercase)
            .collect(),
        features,
        unknown_ancestors: unknown_ancestors
            .map(|name| model.word(name).to_uppercase())
            .collect(),
        invariant: with_contracts.then(|| describe_groups(model, doc.invariant().iter().rev())),
    }
}

fn describe_feature<'a>(
    model: &'a Model,
    feature: FeatureReader<'a>,
    with_contracts: bool,
) -> Feature<'a> {
    let has_contract = with_contracts && (feature.is_exported() || feature.is_creator());
    Feature {
        name: feature.name().to_lowercase(),
        kind: if feature.is_query() {
            "query"
        } else {
            "command"
        },
        written_in: model.name(feature.version().class),
        exported: feature.is_exported(),
        deferred: feature.is_deferred(),
        obsolete: feature.is_obsolete(),
        signature: feature.signature().to_string(),
        contract: has_contract.then(|| describe_contract(model, feature)),
    }
}

fn describe_contract<'a>(model: &'a Model, feature: FeatureReader<'a>) -> Contract<'a> {
    let details = feature.details();
    let unread = details.comment.unread;
    Contract {
        unread_comment: unread.map(|version| model.name(version.class)),
        require: describe_groups(model, details.precondition.iter()),
        ensure: describe_groups(model, details.postcondition.iter()),
        comment: details.comment.text,
    }
}

fn describe_groups<'a: 'g, 'g>(
    model: &'a Model,
    groups: impl Iterator<Item = &'g AssertionGroup<'a>>,
) -> Vec<Group<'a>> {
    let describe = |group: &AssertionGroup<'a>| Group {
        from: model.name(group.from),
        clauses: describe_clauses(&group.text),
    };
    groups.map(describe).collect()
}

fn describe_clauses<'a>(text: &GroupText<'a>) -> Option<Vec<Clause<'a>>> {
    let GroupText::Read(assertion) = text else {
        return None;
    };
    let clauses = assertion.clauses.iter().map(|clause| Clause {
        tag: clause.tag,
        text: assertion.condition(clause),
    });
    Some(clauses.collect())
}
