//! Which README describes which project.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::config::Settings;
use crate::ecf::{Project, Workspace};
use crate::guides::{self, ProjectReadme};
use crate::support::paths;
use crate::support::text::loose_key;

/// For each project, the path of the README in its folder.
pub fn beside_projects(settings: &Settings, workspace: &Workspace) -> Vec<Option<String>> {
    let readme_of = |project: &Project| {
        if !settings.shows_readme {
            return None;
        }
        let mut folders = project.home_folders().into_iter();
        folders.find_map(|folder| guides::find_readme(&settings.root, folder))
    };
    workspace.projects.par_iter().map(readme_of).collect()
}

/// Each README but the root's, with the one project whose page shows it. Of the projects in a folder
/// that is a library, then the one with the folder's name, then the largest.
pub fn with_owners<'a>(
    readmes: &'a [Option<String>],
    workspace: &'a Workspace,
) -> Vec<ProjectReadme<'a>> {
    let mut candidates: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    for (index, path) in readmes.iter().enumerate() {
        if let Some(path) = path.as_deref().filter(|path| path.contains('/')) {
            candidates.entry(path).or_default().push(index);
        }
    }
    let mut owned = Vec::new();
    for (path, projects) in candidates {
        let folder_name = loose_key(paths::file_name(paths::folder(path)));
        let best = projects.into_iter().min_by_key(|&index| {
            let project = &workspace.projects[index];
            let has_other_name = loose_key(&project.name) != folder_name;
            (project.kind, has_other_name, Reverse(project.sources.len()))
        });
        owned.extend(best.map(|project| ProjectReadme {
            path,
            project,
            project_title: &workspace.projects[project].title,
        }));
    }
    owned
}
