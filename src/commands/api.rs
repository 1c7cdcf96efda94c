//! `api`: the document of each class as JSON.

use rayon::prelude::*;
use serde::Serialize;

use super::Session;
use crate::config::Request;
use crate::doc::{ClassDoc, FeatureDoc};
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
}

/// Each class is on a line of its own.
pub fn run(request: &Request, session: &mut Session) -> Result<(), Failure> {
    let settings = session.settings(request)?;
    session.with_links(&settings, |links, session| {
        let holds_class = |class: &ClassId| links.model.syntax(*class).name.is_some();
        let classes: Vec<ClassId> = links.model.classes().iter().filter(holds_class).collect();
        session
            .console
            .print(&format!("{{\"format\":{FORMAT},\"classes\":["));
        let mut batches = classes.chunks(CLASSES_PER_BATCH).peekable();
        while let Some(batch) = batches.next() {
            let mut lines = json_lines(links, batch)?.join(",\n");
            if batches.peek().is_some() {
                lines.push(',');
            }
            session.console.print(&lines);
        }
        session.console.print("]}");
        Ok(())
    })
}

fn json_lines(links: &Links, classes: &[ClassId]) -> Result<Vec<String>, Failure> {
    let lines = classes
        .par_iter()
        .map(|&class| serde_json::to_string(&describe_class(links, class)));
    let lines: Result<Vec<String>, _> = lines.collect();
    lines.map_err(|cause| Failure::Run(Diagnostic::error(format!("cannot write JSON: {cause}"))))
}

fn describe_class<'a>(links: &'a Links, class: ClassId) -> Class<'a> {
    let model = links.model;
    let doc = ClassDoc::of(model, class);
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
        .map(|feature| describe_feature(model, feature))
        .collect();
    features.sort_unstable_by(|a, b| a.name.cmp(&b.name));
    Class {
        name: model.name(class),
        path: &model.source(class).name,
        url: &links.url(Page::Source(class)).encoded,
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
    }
}

fn describe_feature<'a>(model: &'a Model, feature: FeatureDoc) -> Feature<'a> {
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
    }
}
