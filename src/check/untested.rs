//! The exported features of a library that no test calls.

use serde::Serialize;

use crate::model::{ClassId, Member, ProjectId, UseTables};

#[derive(Serialize)]
pub struct Untested {
    pub class: String,
    /// By name.
    pub features: Vec<String>,
}

/// A `covers` tag counts as a call, since it is the author's word that there is one. A project that
/// is no library has no such list.
pub fn in_project(uses: &UseTables, project: ProjectId) -> Option<Vec<Untested>> {
    let model = uses.model;
    if !model.project(project).is_library() {
        return None;
    }
    let classes = model
        .classes_of(project)
        .filter(|&it| model.is_in_library(it));
    Some(classes.filter_map(|class| in_class(uses, class)).collect())
}

fn in_class(uses: &UseTables, class: ClassId) -> Option<Untested> {
    let model = uses.model;
    let members = model.flat(class).members.iter();
    let untested = members.filter(|it| it.is_own() && it.has_entry && !is_tested(uses, class, it));
    let mut features: Vec<_> = untested
        .map(|it| model.name_text(it.name).to_owned())
        .collect();
    features.sort();
    let class = model.name(class).to_owned();
    (!features.is_empty()).then_some(Untested { class, features })
}

/// A deferred feature has no code of its own, so a test of one of its implementations will do.
fn is_tested(uses: &UseTables, class: ClassId, feature: &Member) -> bool {
    let has_tests = |class, key| !uses.tests_of(class, Some(key)).is_empty();
    if has_tests(class, feature.key()) {
        return true;
    }
    let mut implementations = uses.redeclarations(class, feature);
    feature.is_deferred && implementations.any(|it| has_tests(it.class, it.member.key()))
}
