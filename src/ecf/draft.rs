//! One project page with its class files, before the workspace numbers them.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::clusters::{Choice, ClusterReader, Contents};
use super::description::Written;
use super::file::{self, EcfFile};
use super::listing::Inventory;
use super::plan::{Origin, Plan};
use super::unset::UnsetVariables;
use super::{Project, Source};
use crate::config::{ListedEcf, Settings};
use crate::support::diagnostic::{Diagnostic, did_you_mean};
use crate::support::{paths, text};

#[derive(Default)]
pub struct Draft {
    pub project: Project,
    /// Sorted by name, each once.
    pub sources: Vec<Source>,
    /// The graph nodes of its ECFs.
    pub systems: Vec<usize>,
    /// Old name and alias, from the config.
    pub aliases: Vec<(String, String)>,
}

/// There is no draft for a missing cluster, nor for an ECF without classes that nobody listed.
pub fn from_plan(
    plan: &Plan,
    reader: &ClusterReader,
) -> (Option<Draft>, Vec<Diagnostic>, UnsetVariables) {
    let (settings, file) = (reader.settings, plan.systems[0].1);
    let entry = if let Origin::Listed(entry) = plan.origin {
        Some(entry)
    } else {
        None
    };
    let choice = entry.map_or(Choice::default(), |it| Choice {
        only: it.cluster.as_deref(),
        ignore: &it.ignore,
    });
    let mut contents = reader.read(file, &plan.targets(file), choice);
    for &(_, variant) in &plan.systems[1..] {
        let more = reader.read(variant, &plan.targets(variant), choice);
        contents.sources.extend(more.sources);
        contents.unset.merge(more.unset);
    }
    contents.warnings.extend(file.warnings.iter().cloned());
    if let Some(entry) = entry.filter(|entry| entry.cluster.is_some() && contents.chosen.is_empty())
    {
        return (
            None,
            vec![missing_cluster(entry, file, settings)],
            contents.unset,
        );
    }
    contents.sources.sort_by(|a, b| a.name.cmp(&b.name));
    contents.sources.dedup_by(|a, b| a.path == b.path);
    let draft = (entry.is_some() || !contents.sources.is_empty()).then(|| Draft {
        project: project(plan, entry, &mut contents, settings),
        sources: std::mem::take(&mut contents.sources),
        systems: plan.systems.iter().map(|(node, _)| *node).collect(),
        aliases: entry
            .iter()
            .flat_map(|it| &it.aliases)
            .map(|it| (it.old_name.clone(), it.new_name.clone()))
            .collect(),
    });
    (draft, contents.warnings, contents.unset)
}

fn project<'a>(
    plan: &Plan<'a>,
    entry: Option<&ListedEcf>,
    contents: &mut Contents<'a>,
    settings: &Settings,
) -> Project {
    let file = plan.systems[0].1;
    let path = entry.map_or(&file.path, |entry| &entry.path);
    let ecf =
        paths::below(&settings.root, path).unwrap_or_else(|| super::external_path(file, path));
    let cluster = entry
        .and_then(|entry| entry.cluster.as_deref())
        .map(|name| name.trim_end_matches('*').to_owned());

    let config = settings
        .config_path
        .as_deref()
        .zip(entry.and_then(|entry| entry.description.as_deref()));
    let config_text = config
        .and_then(|(path, _)| text::read(path).ok())
        .unwrap_or_default();
    let written = match config {
        Some((file, text)) => Some(Written {
            text,
            file,
            source: &config_text,
            offset: 0,
        }),
        None if cluster.is_some() => Written::first_in(file, contents.chosen.iter().copied()),
        None => Written::first_in(
            file,
            [&file.root]
                .into_iter()
                .chain(file.library_targets().unwrap_or_default()),
        ),
    };
    let (title, description) = written
        .map(|written| written.split(file, &settings.root, &mut contents.warnings))
        .unwrap_or_default();
    let stem = paths::without_extension(&ecf);
    let name = file
        .root
        .attribute("name")
        .unwrap_or(paths::file_name(stem))
        .to_owned();
    let is_library = match plan.origin {
        Origin::Listed(_) => file.compiles_all_classes(),
        // Test suites compile all their classes too, but offer no library.
        Origin::Discovered => file.library_targets().is_some_and(|targets| {
            let root = targets.iter().find_map(|target| target.child("root"));
            root.is_none_or(|root| file::is_set(root, "all_classes"))
        }),
        Origin::Library => true,
    };
    Project {
        page: cluster
            .as_ref()
            .map_or(stem.to_owned(), |cluster| format!("{stem}.{cluster}")),
        title: if title.is_empty() {
            cluster.as_deref().map_or(name.clone(), text::proper_case)
        } else {
            title
        },
        name,
        description,
        is_library,
        folders: std::mem::take(&mut contents.folders),
        cluster,
        ecf: Some(ecf),
        ..Project::default()
    }
}

fn missing_cluster(entry: &ListedEcf, file: &EcfFile, settings: &Settings) -> Diagnostic {
    let wanted = entry.cluster.as_deref().unwrap_or_default();
    let names = file
        .targets()
        .flat_map(file::clusters)
        .filter_map(|cluster| cluster.attribute("name"));
    let ecf = paths::relative(&settings.root, &entry.path);
    let message = format!(
        "{ecf} has no cluster `{wanted}`{}",
        did_you_mean(wanted, names)
    );
    settings.in_config(Diagnostic::warning(message), entry.position)
}

/// ECFs in one folder that hold the same classes are one project, whatever their names.
pub fn fold_twins(drafts: Vec<Draft>) -> Vec<Draft> {
    let mut folded: Vec<Draft> = Vec::new();
    let mut seen = BTreeMap::new();
    for mut draft in drafts {
        let names: Vec<_> = draft
            .sources
            .iter()
            .map(|source| source.name.clone())
            .collect();
        let index = *seen
            .entry((paths::folder(&draft.project.page).to_owned(), names))
            .or_insert(folded.len());
        match folded.get_mut(index) {
            None => folded.push(draft),
            Some(twin) => {
                let rank = |it: &Draft| (!it.project.is_library, it.project.page.len());
                if rank(&draft) < rank(twin) {
                    std::mem::swap(twin, &mut draft);
                }
                twin.systems.extend(draft.systems);
            }
        }
    }
    folded
}

/// Groups the classes that no ECF covers by the highest folder that holds no covered class, two steps down at least.
pub fn for_loose_classes(inventory: &Inventory, drafts: &[Draft], root_name: &str) -> Vec<Draft> {
    let covered: FxHashSet<&str> = drafts
        .iter()
        .flat_map(|it| &it.sources)
        .map(|source| source.name.as_str())
        .collect();
    let folders_of = |name| str::match_indices(name, '/').map(move |(end, _)| &name[..end]);
    let taken: FxHashSet<&str> = covered.iter().copied().flat_map(folders_of).collect();
    let mut groups: BTreeMap<&str, Vec<Source>> = BTreeMap::new();
    for (name, path) in inventory
        .classes
        .iter()
        .filter(|(name, _)| !covered.contains(name.as_str()))
    {
        let folder = folders_of(name)
            .skip(1)
            .find(|folder| !taken.contains(folder))
            .unwrap_or(paths::folder(name));
        groups.entry(folder).or_default().push(Source {
            name: name.clone(),
            path: path.clone(),
            ..Source::default()
        });
    }
    let draft = |(folder, sources): (&str, _)| {
        let name = if folder.is_empty() {
            root_name
        } else {
            paths::file_name(folder)
        };
        let project = Project {
            page: if folder.is_empty() {
                "top-folder".to_owned()
            } else {
                format!("{folder}/index")
            },
            title: text::proper_case(name),
            name: name.to_owned(),
            folders: vec![folder.to_owned()],
            ..Project::default()
        };
        Draft {
            project,
            sources,
            ..Draft::default()
        }
    };
    groups.into_iter().map(draft).collect()
}
