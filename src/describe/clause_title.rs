//! The feature clause that gives a feature its title.

use crate::eiffel::Key;
use crate::model::{ClassId, FeatureId, Knowledge, Member, Model};

/// That of the version in force, or if that is in a built-in library, of one that it is joined with.
pub fn clause_title<'m>(model: &'m Model, class: ClassId, member: &Member) -> Option<&'m str> {
    let mut version = member.version;
    if model.knowledge(version.class) == Knowledge::Interface {
        version = joined_version(model, class, member, &mut Vec::new())?;
    }
    let syntax = model.syntax(version.class);
    let clause = syntax.clause_of(version.name);
    Some(clause.map_or("", |it| syntax.clause_title(it)))
}

/// An exported version in an ancestor whose text was read. A page may have hundreds of features
/// from the built-in libraries, so the search never enters those.
fn joined_version(
    model: &Model,
    heir: ClassId,
    member: &Member,
    seen: &mut Vec<(ClassId, Key)>,
) -> Option<FeatureId> {
    let has_text = |class| model.knowledge(class) != Knowledge::Interface;
    if !member.has_text {
        return None;
    }
    let in_parents = model.in_parents(heir, member);
    for (step, in_parent) in in_parents.filter(|(step, _)| has_text(step.parent)) {
        let version = in_parent.version;
        if has_text(version.class) && model.is_declared_for_everyone(version) {
            return Some(version);
        }
        if !seen.contains(&(step.parent, in_parent.key())) {
            seen.push((step.parent, in_parent.key()));
            if let Some(version) = joined_version(model, step.parent, in_parent, seen) {
                return Some(version);
            }
        }
    }
    None
}
