//! The exported features of a library that no test calls.

use serde::Serialize;

use crate::doc::{ClassDoc, FeatureDoc};
use crate::model::{ClassId, Model, ProjectId};

#[derive(Serialize)]
pub struct Untested {
    pub class: String,
    /// By name.
    pub features: Vec<String>,
}

/// A `covers` tag counts as a call, since it is the author's word that there is one. A project that
/// is no library has no such list.
pub fn in_project(model: &Model, project: ProjectId) -> Option<Vec<Untested>> {
    if !model.project(project).is_library() {
        return None;
    }
    let classes = model
        .classes_of(project)
        .filter(|&it| model.is_in_library(it));
    Some(classes.filter_map(|class| in_class(model, class)).collect())
}

fn in_class(model: &Model, class: ClassId) -> Option<Untested> {
    let declared = ClassDoc::of(model, class)
        .declarations()
        .into_iter()
        .flatten();
    let untested = declared.filter(|feature| !is_tested(feature));
    let mut features: Vec<_> = untested.map(|it| it.name().to_owned()).collect();
    features.sort();
    let class = model.name(class).to_owned();
    (!features.is_empty()).then_some(Untested { class, features })
}

/// A deferred feature has no code of its own, so a test of one of its implementations will do.
fn is_tested(feature: &FeatureDoc) -> bool {
    if !feature.tests().is_empty() {
        return true;
    }
    feature.is_deferred() && feature.has_tested_redeclaration()
}
