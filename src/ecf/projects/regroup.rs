//! Tidies the projects of a repository that has no list of them: ECFs that repeat each other
//! become one project, and classes that no ECF covers get projects of their own.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::draft::Draft;
use super::kinds;
use crate::ecf::class_files::listing::FoundFile;
use crate::ecf::workspace::{Project, ProjectKind, Source, WRAPPER_FOLDERS};
use crate::support::{paths, text};

/// What makes two drafts duplicates.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct DuplicateKey {
    folder: String,
    class_files: Vec<String>,
}

/// ECFs in one folder that hold the same classes are one project, whatever their names.
pub fn merge_duplicates(drafts: Vec<Draft>) -> Vec<Draft> {
    let mut folded: Vec<Draft> = Vec::new();
    let mut index_of: BTreeMap<DuplicateKey, usize> = BTreeMap::new();
    for mut draft in drafts {
        let likeness = DuplicateKey {
            folder: paths::folder(&draft.project.page).to_owned(),
            class_files: draft.sources.iter().map(|it| it.name.clone()).collect(),
        };
        let Some(&index) = index_of.get(&likeness) else {
            index_of.insert(likeness, folded.len());
            folded.push(draft);
            continue;
        };
        let kept = &mut folded[index];
        if makes_better_page(&draft.project, &kept.project) {
            std::mem::swap(kept, &mut draft);
        }
        kept.scope.systems.extend(draft.scope.systems);
    }
    folded
}

/// Of two duplicates, a library stands for both, or else the one with the shorter name.
fn makes_better_page(project: &Project, duplicate: &Project) -> bool {
    if project.is_filed_as_library != duplicate.is_filed_as_library {
        return project.is_filed_as_library;
    }
    project.page.len() < duplicate.page.len()
}

/// Groups those of `class_files` that no draft covers. A class goes with the highest folder that
/// holds no covered class and is at least two steps below the root, or else with its own folder.
pub fn for_loose_classes<'a>(
    class_files: &[&FoundFile],
    drafts: &[Draft],
    root_name: &str,
) -> Vec<Draft<'a>> {
    let mut covered_files = FxHashSet::default();
    let mut covered_folders = FxHashSet::default();
    for source in drafts.iter().flat_map(|draft| &draft.sources) {
        covered_files.insert(source.name.as_str());
        covered_folders.extend(folders_above(&source.name));
    }

    let mut groups: BTreeMap<&str, Vec<Source>> = BTreeMap::new();
    for class in class_files {
        if covered_files.contains(class.name.as_str()) {
            continue;
        }
        let mut candidates = folders_above(&class.name).skip(1);
        let highest_free = candidates.find(|folder| !covered_folders.contains(folder));
        let folder = highest_free.unwrap_or(paths::folder(&class.name));
        let source = Source {
            name: class.name.clone(),
            path: class.path.clone(),
            ..Source::default()
        };
        groups.entry(folder).or_default().push(source);
    }

    let mut loose = Vec::new();
    for (folder, mut sources) in groups {
        let project = folder_project(folder, root_name);
        for source in &mut sources {
            source.kind = project.kind;
        }
        loose.push(Draft {
            project,
            sources,
            ..Draft::default()
        });
    }
    loose
}

/// A repository is there for something. If no ECF makes it a library or an application, then its
/// library is its loose classes, or its only ECF if that offers a library, whatever its folder is
/// called.
pub fn find_purpose(drafts: &mut [Draft]) {
    let states_purpose = |draft: &Draft| {
        let project = &draft.project;
        project.ecf.is_some()
            && matches!(
                project.kind,
                ProjectKind::Library | ProjectKind::Application
            )
    };
    if drafts.iter().any(states_purpose) {
        return;
    }
    let is_only_project = drafts.len() == 1;
    for draft in drafts {
        let is_only_library = is_only_project && draft.project.is_filed_as_library;
        if draft.project.kind == ProjectKind::Other || is_only_library {
            draft.project.kind = ProjectKind::Library;
            for source in &mut draft.sources {
                source.kind = ProjectKind::Library;
            }
        }
    }
}

/// `a` and then `a/b` for `a/b/c.e`.
fn folders_above(file: &str) -> impl Iterator<Item = &str> {
    file.match_indices('/').map(|(end, _)| &file[..end])
}

fn folder_project(folder: &str, root_name: &str) -> Project {
    let (name, page) = if folder.is_empty() {
        (root_name, "top-folder".to_owned())
    } else {
        (paths::file_name(folder), format!("{folder}/index"))
    };
    // `src` says nothing, so the classes in it go by the repository's name.
    let is_wrapper = WRAPPER_FOLDERS.contains(&folder);
    Project {
        page,
        title: text::proper_case(if is_wrapper { root_name } else { name }),
        kind: kinds::of_loose_folder(folder),
        name: name.to_owned(),
        folders: vec![folder.to_owned()],
        ..Project::default()
    }
}
