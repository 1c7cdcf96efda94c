//! Where each project stands on the front page of the built-in theme.

use rustc_hash::{FxHashMap, FxHashSet};

use super::kinds;
use crate::ecf::workspace::{Project, ProjectKind, WRAPPER_FOLDERS, Workspace};
use crate::support::{paths, text};

/// A section with more projects than this is divided by folder.
const MOST_UNGROUPED: usize = 12;

/// The heading of the projects that fit no other group of their section.
pub const LEFT_OVER_GROUP: &str = "Others";

/// Projects that a config lists go by their folders, as in Eiffel-View. All others go by kind.
pub fn assign(workspace: &mut Workspace, is_listed_by_config: bool) {
    count_users(workspace);
    let projects = &mut workspace.projects;
    for project in projects.iter_mut() {
        if is_listed_by_config && project.page.contains('/') {
            project.section = project.category_heading.clone();
            project.group = project.sub_category.clone();
        } else {
            project.section = project.kind.heading().to_owned();
        }
    }
    if !is_listed_by_config {
        group_by_folder(projects);
        tell_namesakes_apart(projects);
        set_borrowed_classes_apart(workspace);
    }
}

fn count_users(workspace: &mut Workspace) {
    let mut users_by_scope: FxHashMap<usize, usize> = FxHashMap::default();
    let client_scopes: FxHashSet<usize> = workspace.projects.iter().map(|it| it.scope).collect();
    for client in client_scopes {
        let libraries = workspace.scopes[client].libraries.iter();
        let named = libraries.filter(|library| !library.is_implied);
        let used: FxHashSet<usize> = named.filter_map(|library| library.scope).collect();
        for scope in used.into_iter().filter(|&scope| scope != client) {
            *users_by_scope.entry(scope).or_default() += 1;
        }
    }
    for project in &mut workspace.projects {
        project.users = users_by_scope.get(&project.scope).copied().unwrap_or(0);
    }
}

/// Libraries stay in one list, since they go by use. A group of one would only repeat its row.
fn group_by_folder(projects: &mut [Project]) {
    let mut section_sizes: FxHashMap<ProjectKind, usize> = FxHashMap::default();
    let mut group_sizes: FxHashMap<(ProjectKind, Option<String>), usize> = FxHashMap::default();
    for project in projects.iter() {
        *section_sizes.entry(project.kind).or_default() += 1;
        *group_sizes
            .entry((project.kind, subject_of(project)))
            .or_default() += 1;
    }
    let mut grouped_kinds = FxHashSet::default();
    for project in projects.iter_mut().filter(|it| !it.is_library()) {
        let subject = subject_of(project);
        let section_size = section_sizes[&project.kind];
        let group_size = group_sizes[&(project.kind, subject.clone())];
        if section_size > MOST_UNGROUPED
            && subject.is_some()
            && (2..section_size).contains(&group_size)
        {
            project.group = subject;
            grouped_kinds.insert(project.kind);
        }
    }
    for project in projects
        .iter_mut()
        .filter(|it| grouped_kinds.contains(&it.kind))
    {
        project
            .group
            .get_or_insert_with(|| LEFT_OVER_GROUP.to_owned());
    }
}

/// `Xml` for `library/xml/example/tree/system.ecf`.
fn subject_of(project: &Project) -> Option<String> {
    telling_steps(project)
        .first()
        .map(|step| text::proper_case(step))
}

/// The steps of a project's folder that say more than what kind of thing it is. In
/// `library/test/example`, the second step is the name of a library.
fn telling_steps(project: &Project) -> Vec<&str> {
    let steps: Vec<&str> = paths::folder(&project.page).split('/').collect();
    let mut telling = Vec::new();
    for (index, &step) in steps.iter().enumerate() {
        let is_wrapper = WRAPPER_FOLDERS.contains(&step.to_lowercase().as_str());
        let names_a_library = index == 1 && steps[0] == "library" && steps.len() > 2;
        if !step.is_empty() && !is_wrapper && (names_a_library || !kinds::names_a_kind(step)) {
            telling.push(step);
        }
    }
    telling
}

/// Something that may tell a project from another of its title.
type Qualifier = fn(&Project) -> Option<String>;

/// The shortest first.
const MARKS: [Qualifier; 5] = [
    system_name,
    folder_name,
    parent_name,
    ecf_name,
    last_two_folders,
];

fn system_name(project: &Project) -> Option<String> {
    Some(project.name.clone())
}

fn folder_name(project: &Project) -> Option<String> {
    telling_steps(project).pop().map(str::to_owned)
}

fn parent_name(project: &Project) -> Option<String> {
    let parent = telling_steps(project).into_iter().nth_back(1);
    parent.map(str::to_owned)
}

fn ecf_name(project: &Project) -> Option<String> {
    let has_ecf = project.ecf.is_some();
    has_ecf.then(|| paths::file_name(&project.page).to_owned())
}

fn last_two_folders(project: &Project) -> Option<String> {
    let (parent, folder) = (parent_name(project)?, folder_name(project)?);
    Some(format!("{parent}/{folder}"))
}

/// The first of the marks that tell the most of `namesakes` apart, if any does.
fn most_telling_mark(namesakes: &[&mut Project]) -> Option<Qualifier> {
    let mut best = None;
    let mut most_values = 1;
    for mark_of in MARKS {
        let values: FxHashSet<_> = namesakes.iter().map(|it| mark_of(it)).collect();
        if values.len() > most_values {
            most_values = values.len();
            best = Some(mark_of);
        }
    }
    best
}

/// A title that several projects of one kind have, or that is only `tests` or the like, gets what
/// tells them apart, as in `basic (performance)`.
fn tell_namesakes_apart(projects: &mut [Project]) {
    let mut by_title: FxHashMap<(ProjectKind, String), Vec<&mut Project>> = FxHashMap::default();
    for project in projects {
        by_title
            .entry((project.kind, text::loose_key(&project.title)))
            .or_default()
            .push(project);
    }
    for ((_, key), namesakes) in by_title {
        let mark_of = match most_telling_mark(&namesakes) {
            Some(mark_of) => mark_of,
            None if kinds::names_a_kind(&key) => folder_name,
            None => continue,
        };
        for project in namesakes {
            if let Some(mark) = mark_of(project)
                && !key.contains(&text::loose_key(&mark))
            {
                project.title = format!("{} ({mark})", project.title);
            }
        }
    }
}

/// An older ECF takes a library in as a cluster. Those classes are not the program's own.
fn set_borrowed_classes_apart(workspace: &mut Workspace) {
    for project in workspace.projects.iter_mut().filter(|it| !it.is_library()) {
        for &index in &project.sources {
            if workspace.sources[index].kind == ProjectKind::Library {
                project.sources_apart.insert(index, ProjectKind::Library);
            }
        }
    }
}
