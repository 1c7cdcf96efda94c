//! Lists each class file once, however many projects hold it, and picks its home among them.

use std::cmp::{Ordering, Reverse};

use rayon::prelude::*;

use super::draft::Draft;
use crate::ecf::workspace::{Project, ProjectKind, Source};
use crate::support::paths;

/// A class file, and one project that holds it.
struct Membership {
    source: Source,
    rank: HomeRank,
}

/// How good a home a project is for a class. Fields compare in order, and the least is the best.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct HomeRank {
    is_not_library: bool,
    stands_apart: bool,
    /// The length of the path that the project's folder shares with the class's.
    shared_path: Reverse<usize>,
    class_count: usize,
    project: usize,
}

/// Returns the projects and their class files, each with the indexes of the other filled in.
pub fn number_sources(drafts: Vec<Draft>) -> (Vec<Project>, Vec<Source>) {
    let mut projects = Vec::new();
    let mut holdings = Vec::new();
    for draft in drafts {
        let class_count = draft.sources.len();
        let folder = paths::folder(&draft.project.page);
        for source in draft.sources {
            let rank = HomeRank {
                is_not_library: source.kind != ProjectKind::Library,
                stands_apart: source.kind != draft.project.kind,
                shared_path: Reverse(paths::common_folder(folder, &source.name).len()),
                class_count,
                project: projects.len(),
            };
            holdings.push(Membership { source, rank });
        }
        projects.push(draft.project);
    }
    holdings.par_sort_by(|a, b| compare_files(&a.source, &b.source).then(a.rank.cmp(&b.rank)));

    let mut sources: Vec<Source> = Vec::new();
    for Membership { source, rank } in holdings {
        let kind = source.kind;
        let is_listed = sources
            .last()
            .is_some_and(|last| compare_files(last, &source).is_eq());
        if !is_listed {
            sources.push(source);
        }
        let index = sources.len() - 1;
        sources[index].projects.push(rank.project);
        let project = &mut projects[rank.project];
        project.sources.push(index);
        if rank.stands_apart {
            project.sources_apart.insert(index, kind);
        }
    }
    (projects, sources)
}

/// Two files outside the root may have one name, so the path counts too.
fn compare_files(a: &Source, b: &Source) -> Ordering {
    a.name
        .cmp(&b.name)
        .then_with(|| a.path.as_os_str().cmp(b.path.as_os_str()))
}
