//! Sorts projects into the categories of the site map, by their paths.

use super::Project;
use crate::{paths, text};

pub fn assign(projects: &mut [Project], is_discovered: bool) {
    // A repository kept wholly under `src` is sorted by what lies below it.
    let first_step = |project: &Project| project.page.split_once('/').map(|(step, _)| step.to_owned());
    let wrapper = projects.first().and_then(first_step).filter(|step| {
        ["src", "source", "trunk"].contains(&step.to_lowercase().as_str())
            && projects.iter().all(|project| first_step(project).as_ref() == Some(step))
    });
    let skipped = usize::from(is_discovered && wrapper.is_some());
    for project in projects {
        let home = paths::folder(&project.page);
        let first = step(home, skipped);
        let folders = project.folders.iter().map(String::as_str).filter(|_| !is_discovered).chain([home]);
        let second = folders.filter(|folder| step(folder, skipped) == first).find_map(|it| step(it, skipped + 1));
        let unsorted = if project.is_library { "library" } else { "project" };
        project.category = text::proper_case(first.unwrap_or(unsorted));
        project.sub_category = second.filter(|_| project.is_library || is_discovered).map(text::proper_case);
    }
}

fn step(folder: &str, index: usize) -> Option<&str> {
    folder.split('/').nth(index).filter(|step| !step.is_empty())
}

impl Project {
    /// `Libraries` for the category `Library`.
    pub fn category_heading(&self) -> String {
        const UNCOUNTED: [&str; 9] =
            ["Contrib", "Unstable", "Obsolete", "External", "Src", "Misc", "Testing", "Documentation", "Experimental"];
        let category = self.category.as_str();
        match category.strip_suffix('y').filter(|stem| !stem.ends_with(['a', 'e', 'o', 'u'])) {
            Some(stem) => format!("{stem}ies"),
            None if category.ends_with('s') || UNCOUNTED.contains(&category) => category.to_owned(),
            None => format!("{category}s"),
        }
    }
}
