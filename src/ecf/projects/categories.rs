//! Sorts projects into Eiffel-View's categories, by their paths.

use crate::ecf::workspace::{Project, WRAPPER_FOLDERS};
use crate::support::{paths, text};

/// Categories that are known to be countable nouns.
const USUAL_CATEGORIES: [&str; 10] = [
    "Library",
    "Project",
    "Example",
    "Tool",
    "Test",
    "Framework",
    "Sample",
    "Benchmark",
    "Application",
    "Draft",
];

/// The first step of a project's path is its category, and the second its sub-category.
/// `is_discovered` says that no config lists the projects.
pub fn assign(projects: &mut [Project], is_discovered: bool) {
    let category_step = if is_discovered && share_a_wrapper(projects) {
        1
    } else {
        0
    };
    for project in projects {
        let home = paths::folder(&project.page);
        let fallback = if project.is_filed_as_library {
            "library"
        } else {
            "project"
        };
        let category = text::proper_case(step(home, category_step).unwrap_or(fallback));

        project.category_heading = heading(&category, is_discovered);
        project.category = category;
        project.sub_category = sub_category(project, category_step, is_discovered);
    }
}

/// Whether every project lies in one folder such as `src`.
fn share_a_wrapper(projects: &[Project]) -> bool {
    let Some(top) = projects.first().and_then(top_folder) else {
        return false;
    };
    WRAPPER_FOLDERS.contains(&top.to_lowercase().as_str())
        && projects
            .iter()
            .all(|project| top_folder(project) == Some(top))
}

fn top_folder(project: &Project) -> Option<&str> {
    let (top, _) = project.page.split_once('/')?;
    Some(top)
}

/// A listed library goes by the folders of its clusters, since its ECF often lies directly in the
/// category's folder. Other listed projects have no sub-category.
fn sub_category(project: &Project, category_step: usize, is_discovered: bool) -> Option<String> {
    let home = paths::folder(&project.page);
    let mut folders = Vec::new();
    if !is_discovered {
        if !project.is_filed_as_library {
            return None;
        }
        folders.extend(project.folders.iter().map(String::as_str));
    }
    folders.push(home);

    let category = step(home, category_step);
    folders.retain(|folder| step(folder, category_step) == category);
    let name = folders
        .iter()
        .find_map(|folder| step(folder, category_step + 1))?;
    Some(text::proper_case(name))
}

/// The step of a `/`-separated path at `index`, counted from 0.
fn step(folder: &str, index: usize) -> Option<&str> {
    folder.split('/').nth(index).filter(|step| !step.is_empty())
}

/// `Libraries` for `Library`. A folder that nobody listed may have any name, so it takes a plural
/// only if it is one of the usual ones.
fn heading(category: &str, is_discovered: bool) -> String {
    if is_discovered && !USUAL_CATEGORIES.contains(&category) {
        return category.to_owned();
    }
    plural(category)
}

fn plural(noun: &str) -> String {
    if noun.ends_with('s') {
        return noun.to_owned();
    }
    match noun.strip_suffix('y') {
        Some(stem) if !stem.ends_with(['a', 'e', 'o', 'u']) => format!("{stem}ies"),
        _ => format!("{noun}s"),
    }
}
