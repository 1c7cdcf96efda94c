//! What a class's own text says of it and its features: the part of the index that results and
//! previews show, and that words and types are sought in.

use std::borrow::Cow;

use serde::Serialize;

use super::shards::stem;
use crate::doc::{self, ClassDoc};
use crate::links::Links;
use crate::model::{ClassId, FeatureId};
use crate::site::summary::{on_one_line, running_text};

/// The stem, the header, the description and the features.
#[derive(Serialize)]
pub struct ClassDetails<'l>(Cow<'l, str>, String, String, Vec<FeatureDetails<'l>>);

/// The name, the signature that follows it, and the header comment.
#[derive(Serialize)]
struct FeatureDetails<'l>(&'l str, String, String);

pub fn of<'l>(links: &'l Links, classes: impl Iterator<Item = ClassId>) -> Vec<ClassDetails<'l>> {
    classes.map(|class| class_details(links, class)).collect()
}

fn class_details<'l>(links: &'l Links, class: ClassId) -> ClassDetails<'l> {
    let model = links.model;
    let syntax = model.syntax(class);
    let features = syntax.declared_names().map(|name| {
        let feature = FeatureId { class, name };
        FeatureDetails(
            model.feature_name(feature),
            syntax.one_line(model.declaration(feature).signature),
            on_one_line(&doc::own_comment(model, feature)),
        )
    });
    ClassDetails(
        stem(links, class),
        ClassDoc::of(model, class).header().to_string(),
        running_text(links.description(class)),
        features.collect(),
    )
}
