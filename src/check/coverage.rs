//! The share of classes and exported features that have a description.

use std::fmt::{self, Display};

use rayon::prelude::*;
use serde::Serialize;

use super::untested::{self, Untested};
use crate::describe::Documents;
use crate::doc::ClassDoc;
use crate::model::{ClassId, UseTables};
use crate::support::ids::IdVec;

#[derive(Serialize)]
pub struct Coverage {
    pub project: String,
    pub title: String,
    pub classes: Share,
    pub features: Share,
    /// `None` unless the project is a library.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub untested: Option<Vec<Untested>>,
}

#[derive(Clone, Copy, Default, Serialize)]
pub struct Share {
    described: usize,
    total: usize,
}

impl Share {
    fn count(&mut self, is_described: bool) {
        self.total += 1;
        if is_described {
            self.described += 1;
        }
    }

    fn add(&mut self, other: Self) {
        self.total += other.total;
        self.described += other.described;
    }
}

/// As in `12/40  30%`, in columns.
impl Display for Share {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fraction = format!("{}/{}", self.described, self.total);
        let percent = match (self.described * 100).checked_div(self.total) {
            Some(percent) => format!("{percent}%"),
            None => "-".to_owned(),
        };
        write!(f, "{fraction:>13} {percent:>4}")
    }
}

/// A row for each project, and a last one for all classes together.
pub fn by_project(docs: &Documents) -> Vec<Coverage> {
    let model = docs.model();
    let uses = UseTables::of(model);
    let features: IdVec<ClassId, Share> = model
        .classes()
        .par_iter()
        .map(|class| features_of(docs.of(docs.class_ref(class))))
        .collect();
    let row = |project: &str, title: &str, classes: Vec<ClassId>| {
        let mut row = Coverage {
            project: project.to_owned(),
            title: title.to_owned(),
            classes: Share::default(),
            features: Share::default(),
            untested: None,
        };
        for class in classes {
            row.classes.count(model.description(class).is_some());
            row.features.add(features[class]);
        }
        row
    };
    let mut rows = Vec::new();
    for id in model.projects().iter() {
        let project = model.project(id);
        let classes = model.classes_of(id).collect();
        rows.push(Coverage {
            untested: untested::in_project(&uses, id),
            ..row(&project.page, &project.title, classes)
        });
    }
    rows.push(row("total", "", model.classes().iter().collect()));
    rows
}

/// A comment that is inherited counts, since the contract page shows it.
fn features_of(doc: &ClassDoc) -> Share {
    let mut share = Share::default();
    for feature in doc.own_features().filter(|it| it.is_exported()) {
        let comment = &feature.details.comment;
        share.count(!comment.text.trim().is_empty() || comment.unread.is_some());
    }
    share
}
