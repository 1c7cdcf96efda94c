//! Where a name is written, which decides what it means.

use super::ids::id_type;

id_type! {
    /// A project page. Its index is that of the project in the workspace.
    ProjectId
}

/// The model and the documents each have their own kind of `Class`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place<Class> {
    Class(Class),
    Project(ProjectId),
    /// In no project: a guide, an article, the command line.
    Outside,
}

impl<Class> Place<Class> {
    pub fn map_class<Other>(self, convert: impl FnOnce(Class) -> Other) -> Place<Other> {
        match self {
            Self::Class(class) => Place::Class(convert(class)),
            Self::Project(project) => Place::Project(project),
            Self::Outside => Place::Outside,
        }
    }
}
