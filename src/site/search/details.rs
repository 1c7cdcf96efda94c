//! What a class's own text says of it and its features: the part of the index that results and
//! previews show, and that words and types are sought in.

use std::borrow::Cow;

use serde::Serialize;

use super::shards::stem;
use crate::doc::ClassRef;
use crate::links::Links;
use crate::site::summary::running_text;
use crate::support::text::on_one_line;

/// The stem, the header, the description and the features.
#[derive(Serialize)]
pub struct ClassDetails<'l>(Cow<'l, str>, &'l str, String, Vec<FeatureDetails<'l>>);

#[derive(Serialize)]
#[serde(untagged)]
enum FeatureDetails<'l> {
    /// The name, the signature that follows it, and the header comment.
    Declared(&'l str, &'l str, String),
    /// A synonym of the feature before it.
    Synonym([&'l str; 1]),
}

pub fn of<'l>(links: &'l Links, classes: impl Iterator<Item = ClassRef>) -> Vec<ClassDetails<'l>> {
    classes.map(|class| class_details(links, class)).collect()
}

fn class_details<'l>(links: &'l Links, class: ClassRef) -> ClassDetails<'l> {
    let doc = links.docs.of(class);
    let own: Vec<_> = doc.own_features().collect();
    let mut features = Vec::with_capacity(own.len());
    for synonyms in own.chunk_by(|a, b| a.declaration == b.declaration) {
        let details = &synonyms[0].details;
        // An inherited comment is in the details of the class that has its text.
        let is_own_comment = details.comment.written_in == Some(class);
        let comment = if is_own_comment {
            on_one_line(&details.comment.text)
        } else {
            String::new()
        };
        features.push(FeatureDetails::Declared(
            &synonyms[0].name,
            &details.signature.text,
            comment,
        ));
        features.extend(
            synonyms[1..]
                .iter()
                .map(|it| FeatureDetails::Synonym([&it.name])),
        );
    }
    let description = running_text(links.description(class));
    ClassDetails(stem(links, class), &doc.header.text, description, features)
}
