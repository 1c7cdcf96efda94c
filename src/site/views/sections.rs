//! The projects on the front page, in their sections and groups.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;
use tera::Value;

use super::View;
use crate::ecf::{LEFT_OVER_GROUP, Project, ProjectKind};
use crate::links::{ClassicCategory, Page, UniqueIds};
use crate::site::html::{list, record, with_commas};
use crate::site::listing;
use crate::site::summary::first_sentence;
use crate::support::place::ProjectId;
use crate::support::text::loose_key;

/// A longer group is folded.
const MOST_ROWS_SHOWN: usize = 30;
/// Fewer rows than this are not worth a fold.
const FEWEST_ROWS_FOLDED: usize = 6;

/// Where a project stands on the page. Fields compare in order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank<'a> {
    section_kind: ProjectKind,
    section: &'a str,
    /// Whether it is in the group of those that fit no other.
    is_left_over: bool,
    group: &'a Option<String>,
    is_not_library: bool,
    users: Reverse<usize>,
    is_not_main: bool,
}

impl<'a> View<'a> {
    pub(super) fn project_sections(&self) -> Value {
        let main = self.main_library();
        let order = listing::projects_by(self.docs, |project| self.rank(project, main));
        let section_of = |id: &ProjectId| self.docs.project(*id).section.as_str();
        let group_of = |id: &ProjectId| &self.docs.project(*id).group;
        let mut ids = UniqueIds::default();
        let mut classic_ids = FxHashSet::default();
        let mut sections = Vec::new();
        for projects in order.chunk_by(|a, b| section_of(a) == section_of(b)) {
            let name = section_of(&projects[0]);
            let groups = projects.chunk_by(|a, b| group_of(a) == group_of(b));
            sections.push(record! {
                id: ids.next("el-category", name),
                name: name,
                count: projects.len(),
                groups: list(groups.map(|group| self.project_group(group, &mut classic_ids))),
            });
        }
        list(sections)
    }

    fn main_library(&self) -> Option<&'a Project> {
        self.links
            .inputs
            .workspace
            .main_library(&self.links.settings.fallback_name)
    }

    /// A config's sections go by name after the libraries, and their projects by title.
    fn rank(&self, project: &'a Project, main: Option<&Project>) -> Rank<'a> {
        let is_by_config = self.links.inputs.settings.config_lists_projects();
        let section_kind = match is_by_config {
            true if project.section == ProjectKind::Library.heading() => ProjectKind::Library,
            true => ProjectKind::Other,
            false => project.kind,
        };
        let goes_by_use = !is_by_config && project.is_library();
        Rank {
            section_kind,
            section: &project.section,
            is_left_over: !is_by_config && project.group.as_deref() == Some(LEFT_OVER_GROUP),
            group: &project.group,
            is_not_library: !project.is_library(),
            users: Reverse(if goes_by_use { project.users } else { 0 }),
            is_not_main: !(goes_by_use && is_same(main, project)),
        }
    }

    fn project_group(&self, projects: &[ProjectId], classic_ids: &mut FxHashSet<String>) -> Value {
        let first = self.docs.project(projects[0]);
        let repeats_only_row =
            |name: &&str| projects.len() == 1 && loose_key(name) == loose_key(&first.title);
        record! {
            name: first.group.as_deref().filter(|name| !repeats_only_row(name)),
            id: self.classic_id(first, classic_ids),
            shown_count: self.rows_shown(projects),
            projects: list(projects.iter().map(|&id| self.project_row(id, classic_ids))),
        }
    }

    /// Eiffel-View's id for the project's category, unless something else on the page has that.
    fn classic_id(&self, project: &Project, used: &mut FxHashSet<String>) -> Option<String> {
        let id = ClassicCategory::of(project).id;
        let is_new = used.insert(id.clone());
        (is_new && !self.links.readme_has_anchor(&id)).then_some(id)
    }

    /// Of many examples or tests none shows. Of many libraries the first do, down to the main one.
    fn rows_shown(&self, projects: &[ProjectId]) -> usize {
        let is_product = matches!(
            self.docs.project(projects[0]).kind,
            ProjectKind::Library | ProjectKind::Application
        );
        if !is_product && projects.len() > MOST_ROWS_SHOWN {
            return 0;
        }
        let main = self.main_library();
        let main_row = projects
            .iter()
            .position(|&id| is_same(main, self.docs.project(id)));
        let shown = MOST_ROWS_SHOWN.max(main_row.map_or(0, |row| row + 1));
        if projects.len() < shown + FEWEST_ROWS_FOLDED {
            projects.len()
        } else {
            shown
        }
    }

    fn project_row(&self, id: ProjectId, classic_ids: &mut FxHashSet<String>) -> Value {
        let project = self.docs.project(id);
        let folder = listing::project_folder(project);
        let mut path = project.ecf.as_deref().unwrap_or(folder).to_owned();
        if let Some(cluster) = &project.cluster {
            path.extend(["#", cluster]);
        }
        let singular = |name: &str| loose_key(name).trim_end_matches('s').to_owned();
        let is_by_config = self.links.inputs.settings.config_lists_projects();
        let title = if !is_by_config && singular(&project.title) == singular(&project.section) {
            format!("{} of {}", project.section, self.links.inputs.site_name())
        } else {
            project.title.clone()
        };
        let says_more = |summary: &str| !loose_key(&project.title).contains(&loose_key(summary));
        record! {
            id: self.classic_id(project, classic_ids),
            title: title,
            summary: listing::project_summary(self.links, id).map(|it| first_sentence(&it)).filter(|it| !is_by_config && says_more(it)),
            url: self.href(Page::Project(id)),
            path: path,
            is_library: project.is_library(),
            class_count: with_commas(project.own_class_count()),
        }
    }
}

fn is_same(main: Option<&Project>, project: &Project) -> bool {
    main.is_some_and(|main| std::ptr::eq(main, project))
}
