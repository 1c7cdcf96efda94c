//! `api`: the class model as JSON.

use rayon::prelude::*;
use serde::Serialize;

use super::Session;
use crate::config::Request;
use crate::model::{ClassId, Member, Model};
use crate::site::{Page, Site};
use crate::support::diagnostic::{Diagnostic, Failure};

const FORMAT: u32 = 1;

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

/// One class a line, printed in batches: the flat lists of a large repository run to gigabytes.
pub fn run(request: &Request, session: &mut Session) -> Result<(), Failure> {
    let settings = session.settings(request)?;
    session.with_site(&settings, |site, session| {
        let classes: Vec<_> = (0..site.model.units.len())
            .filter(|&it| site.model.units[it].syntax.name.is_some())
            .collect();
        let line = |&class: &ClassId| {
            let json = serde_json::to_string(&describe(site, class));
            let json = json.map_err(|cause| {
                Failure::Run(Diagnostic::error(format!("cannot write JSON: {cause}")))
            })?;
            Ok(if Some(&class) == classes.last() {
                json
            } else {
                json + ","
            })
        };
        session
            .console
            .print(&format!("{{\"format\":{FORMAT},\"classes\":["));
        for batch in classes.chunks(256) {
            session.console.print(
                &batch
                    .par_iter()
                    .map(line)
                    .collect::<Result<Vec<_>, Failure>>()?
                    .join("\n"),
            );
        }
        session.console.print("]}");
        Ok(())
    })
}

fn describe<'a>(site: &'a Site, class: ClassId) -> Class<'a> {
    let model = &site.model;
    let syntax = &model.units[class].syntax;
    let parents = |is_conforming: bool| {
        let mut names = Vec::new();
        for (clause, parent) in model
            .written_parents(class)
            .filter(|(clause, _)| clause.is_conforming == is_conforming)
        {
            let name = parent.map_or_else(
                || syntax.word(clause.name).to_uppercase(),
                |it| model.units[it].name.clone(),
            );
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
    };
    let creators = model
        .creators(class)
        .into_iter()
        .filter(|(_, is_exported)| *is_exported);
    let mut features: Vec<_> = model
        .flat(class)
        .members
        .iter()
        .map(|member| feature(model, class, member))
        .collect();
    features.sort_unstable_by(|a, b| a.name.cmp(&b.name));
    Class {
        name: &model.units[class].name,
        path: &model.workspace.sources[class].name,
        url: &site.layout.url(Page::Class(class)).encoded,
        deferred: syntax.is_deferred,
        generics: syntax
            .generics
            .iter()
            .map(|&formal| syntax.word(formal))
            .collect(),
        parents: parents(true),
        non_conforming_parents: parents(false),
        creators: creators.map(|(name, _)| name.to_lowercase()).collect(),
        features,
    }
}

fn feature<'a>(model: &'a Model, class: ClassId, member: &Member) -> Feature<'a> {
    let declaration = model.declaration(class, member);
    let origin = &model.units[declaration.class];
    let actuals = &model.flat(class).ancestors[member.ancestor as usize].actuals;
    Feature {
        name: model.final_name(member).to_lowercase(),
        kind: if declaration.feature.is_query {
            "query"
        } else {
            "command"
        },
        written_in: &origin.name,
        exported: member.is_exported,
        deferred: member.is_deferred,
        obsolete: declaration.feature.obsolete.is_some(),
        signature: origin
            .syntax
            .one_line(&declaration.feature.signature, actuals),
    }
}
