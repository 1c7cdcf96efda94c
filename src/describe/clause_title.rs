//! The feature clause that gives a feature its title.

use super::feature::FeatureReader;
use crate::eiffel::Key;
use crate::model::{ClassId, FeatureId, Knowledge, Member, Model};

impl FeatureReader<'_> {
    /// The version whose feature clause gives the title: the one in force, or if that is in a
    /// built-in library, one that it is joined with.
    pub(super) fn titled_version(&self) -> Option<FeatureId> {
        let version = self.version();
        if self.model.knowledge(version.class) != Knowledge::Interface {
            return Some(version);
        }
        joined_version(self.model, self.class(), self.member, &mut Vec::new())
    }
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
