//! Sorts projects into the categories of the site map, by their paths.

use super::Project;
use crate::support::{paths, text};

pub fn assign(projects: &mut [Project], is_discovered: bool) {
    // A repository kept wholly under `src` is sorted by what lies below it.
    let first_step = |project: &Project| {
        project
            .page
            .split_once('/')
            .map(|(step, _)| step.to_owned())
    };
    let wrapper = projects.first().and_then(first_step).filter(|step| {
        ["src", "source", "trunk"].contains(&step.to_lowercase().as_str())
            && projects
                .iter()
                .all(|project| first_step(project).as_ref() == Some(step))
    });
    let skipped = usize::from(is_discovered && wrapper.is_some());
    for project in projects {
        let home = paths::folder(&project.page);
        let first = step(home, skipped);
        let folders = project
            .folders
            .iter()
            .map(String::as_str)
            .filter(|_| !is_discovered)
            .chain([home]);
        let second = folders
            .filter(|folder| step(folder, skipped) == first)
            .find_map(|it| step(it, skipped + 1));
        let unsorted = if project.is_library {
            "library"
        } else {
            "project"
        };
        project.category = text::proper_case(first.unwrap_or(unsorted));
        project.category_heading = heading(&project.category, is_discovered);
        project.sub_category = second
            .filter(|_| project.is_library || is_discovered)
            .map(text::proper_case);
    }
}

fn step(folder: &str, index: usize) -> Option<&str> {
    folder.split('/').nth(index).filter(|step| !step.is_empty())
}

/// `Libraries` for `Library`. A folder that nobody listed may have any name, so it takes a plural only if it is one
/// of the usual ones.
fn heading(category: &str, is_discovered: bool) -> String {
    const USUAL: [&str; 10] = [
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
    match category
        .strip_suffix('y')
        .filter(|stem| !stem.ends_with(['a', 'e', 'o', 'u']))
    {
        _ if category.ends_with('s') || is_discovered && !USUAL.contains(&category) => {
            category.to_owned()
        }
        Some(stem) => format!("{stem}ies"),
        None => format!("{category}s"),
    }
}
