//! Which class a name means: one of the same project, then of its libraries, then of the whole repository.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::{ClassId, IseClass, IseClasses, Unit};
use crate::ecf::Workspace;
use crate::eiffel::{Key, KeyMap};
use crate::support::paths;

/// The distance of a scope that no chain of libraries leads to.
const FAR: u8 = u8::MAX;

/// The mappings of EiffelBase, for a repository that does not hold its ECF.
const KERNEL_ALIASES: [(&str, &str); 14] = [
    ("STRING", "STRING_8"),
    ("READABLE_STRING", "READABLE_STRING_8"),
    ("IMMUTABLE_STRING", "IMMUTABLE_STRING_8"),
    ("CHARACTER", "CHARACTER_8"),
    ("CHARACTER_REF", "CHARACTER_8_REF"),
    ("WIDE_CHARACTER", "CHARACTER_32"),
    ("INTEGER", "INTEGER_32"),
    ("INTEGER_REF", "INTEGER_32_REF"),
    ("NATURAL", "NATURAL_32"),
    ("NATURAL_REF", "NATURAL_32_REF"),
    ("REAL", "REAL_32"),
    ("REAL_REF", "REAL_32_REF"),
    ("DOUBLE", "REAL_64"),
    ("DOUBLE_REF", "REAL_64_REF"),
];

/// Where a name is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Class(ClassId),
    Project(usize),
    /// In no project: a guide, an article, the command line.
    Outside,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Resolution<'a> {
    Class(ClassId),
    /// Several projects have the name, and none comes first. `likely` is a library's class or a near one.
    Ambiguous {
        candidates: Vec<ClassId>,
        likely: Option<ClassId>,
    },
    Ise(IseClass<'a>),
    Unknown,
}

impl Resolution<'_> {
    pub fn class(&self) -> Option<ClassId> {
        match *self {
            Self::Class(class) => Some(class),
            Self::Ambiguous { likely, .. } => likely,
            _ => None,
        }
    }
}

pub struct Names<'a> {
    workspace: &'a Workspace,
    ise: &'a IseClasses,
    keys: Vec<Key>,
    upper_names: Vec<Box<str>>,
    classes: KeyMap<Vec<ClassId>>,
    /// Classes whose file has another name, by that name, which is the one that Eiffel-View knows.
    by_file_name: KeyMap<Vec<ClassId>>,
    /// The scope that declares each alias, if any does, and the name that it stands for.
    aliases: KeyMap<Vec<(Option<usize>, Key)>>,
    views: Vec<OnceLock<View>>,
}

/// The repository as one scope sees it.
#[derive(Default)]
struct View {
    /// For each scope, the number of library steps to it.
    distances: Vec<u8>,
    renamed: KeyMap<ClassId>,
    renamed_away: FxHashSet<ClassId>,
    /// The EiffelStudio libraries in use that are not part of the site.
    ise_libraries: FxHashSet<Key>,
}

impl<'a> Names<'a> {
    pub fn new(workspace: &'a Workspace, units: &[Unit], ise: &'a IseClasses) -> Self {
        let keys: Vec<_> = units.iter().map(|unit| Key::of(&unit.name)).collect();
        let (mut classes, mut by_file_name, mut aliases): (
            KeyMap<Vec<_>>,
            KeyMap<Vec<_>>,
            KeyMap<Vec<_>>,
        ) = <_>::default();
        for (class, source) in workspace.sources.iter().enumerate() {
            let file_name = Key::of(paths::without_extension(paths::file_name(&source.name)));
            if units[class].syntax.name.is_some() {
                classes.entry(keys[class]).or_default().push(class);
            }
            if units[class].syntax.name.is_none() || file_name != keys[class] {
                by_file_name.entry(file_name).or_default().push(class);
            }
        }
        for (index, scope) in workspace.scopes.iter().enumerate() {
            for (alias, name) in &scope.aliases {
                aliases
                    .entry(Key::of(alias))
                    .or_default()
                    .push((Some(index), Key::of(name)));
            }
        }
        for (alias, name) in KERNEL_ALIASES {
            aliases
                .entry(Key::of(alias))
                .or_default()
                .push((None, Key::of(name)));
        }
        let upper_names = units.iter().map(|unit| unit.name.as_str().into()).collect();
        let views = workspace.scopes.iter().map(|_| OnceLock::new()).collect();
        Self {
            workspace,
            ise,
            keys,
            upper_names,
            classes,
            by_file_name,
            aliases,
            views,
        }
    }

    pub fn other_names(&self) -> impl Iterator<Item = &str> {
        let aliases = self
            .workspace
            .scopes
            .iter()
            .flat_map(|scope| &scope.aliases)
            .map(|(alias, _)| alias.as_str());
        aliases
            .chain(KERNEL_ALIASES.map(|(alias, _)| alias))
            .chain(self.ise.names())
    }

    pub fn resolve(&self, name: &str, from: Place) -> Resolution<'a> {
        let key = Key::of(name);
        match (self.resolve_key(key, from), self.by_file_name.get(&key)) {
            (Resolution::Unknown, Some(files)) => self.choose(files, from),
            (resolution, _) => resolution,
        }
    }

    pub fn resolve_type(&self, name: &str, from: ClassId) -> Resolution<'a> {
        let from = Place::Class(from);
        match self.resolve_key(Key::of(name), from) {
            Resolution::Ise(class) if !self.uses_library_of(class, from) => Resolution::Unknown,
            resolution => resolution,
        }
    }

    fn resolve_key(&self, written: Key, from: Place) -> Resolution<'a> {
        if let Place::Class(class) = from
            && self.keys[class] == written
        {
            return Resolution::Class(class);
        }
        if let Some(&class) = self.view(from).and_then(|view| view.renamed.get(&written)) {
            return Resolution::Class(class);
        }
        let key = self.unalias(written, from);
        let candidates = self.candidates(key);
        let is_in_reach = candidates
            .iter()
            .any(|&class| self.distance(class, from) < FAR);
        match (!is_in_reach).then(|| self.ise.find(key)).flatten() {
            Some(class) if candidates.is_empty() || self.uses_library_of(class, from) => {
                Resolution::Ise(class)
            }
            _ => self.choose(candidates, from),
        }
    }

    fn candidates(&self, key: Key) -> &[ClassId] {
        self.classes.get(&key).map_or(&[], Vec::as_slice)
    }

    /// An alias in reach comes before a class of its name. One out of reach serves only when nothing else does.
    fn unalias(&self, key: Key, from: Place) -> Key {
        let Some(aliases) = self.aliases.get(&key) else {
            return key;
        };
        let distance = |scope: Option<usize>| {
            scope
                .zip(self.view(from))
                .map_or(FAR, |(it, view)| view.distances[it])
        };
        let Some(&(scope, meant)) = aliases.iter().min_by_key(|(scope, _)| distance(*scope)) else {
            return key;
        };
        let is_alias = match self
            .candidates(key)
            .iter()
            .map(|&class| self.distance(class, from))
            .min()
        {
            None => true,
            Some(FAR) if distance(scope) == FAR => {
                !self.candidates(meant).is_empty()
                    || self
                        .ise
                        .find(meant)
                        .is_some_and(|it| self.uses_library_of(it, from))
            }
            Some(nearest_class) => distance(scope) <= nearest_class,
        };
        if is_alias { meant } else { key }
    }

    fn choose(&self, candidates: &[ClassId], from: Place) -> Resolution<'a> {
        if let [only] = candidates {
            return Resolution::Class(*only);
        }
        let (sources, projects) = (&self.workspace.sources, &self.workspace.projects);
        let project = self.project(from);
        let own_path = match from {
            Place::Class(class) => sources[class].name.as_str(),
            _ => project.map_or("", |project| &projects[project].page),
        };
        let has_ecf = project.is_none_or(|project| projects[project].ecf.is_some());
        let nearness =
            |class: ClassId| Reverse(paths::common_folder(own_path, &sources[class].name).len());
        let home = |class: ClassId| &projects[sources[class].projects[0]];
        let precedence = |&class: &ClassId| {
            let source = &sources[class];
            let distance = self.distance(class, from);
            let is_on_page = project.is_some_and(|project| source.projects.contains(&project));
            // Without an ECF, folders are all there is to go by.
            (
                distance,
                distance < FAR && !source.is_override,
                !is_on_page,
                (!has_ecf).then(|| nearness(class)),
            )
        };
        let Some(first) = candidates.iter().map(precedence).min() else {
            return Resolution::Unknown;
        };
        let mut tied: Vec<_> = candidates
            .iter()
            .copied()
            .filter(|class| precedence(class) == first)
            .collect();
        let preference = |&class: &ClassId| {
            (
                sources[class].is_hidden,
                !home(class).is_library,
                nearness(class),
            )
        };
        tied.sort_by_cached_key(|class| {
            (preference(class), is_for_one_vendor(&sources[*class].name))
        });
        // Classes of one name in one ECF are its versions for different platforms.
        if tied
            .iter()
            .all(|&class| home(class).scope == home(tied[0]).scope)
        {
            return Resolution::Class(tied[0]);
        }
        let rival = tied
            .iter()
            .find(|&&class| home(class).scope != home(tied[0]).scope);
        let is_clear =
            first.0 < FAR || rival.is_some_and(|rival| preference(rival) != preference(&tied[0]));
        Resolution::Ambiguous {
            likely: is_clear.then_some(tied[0]),
            candidates: tied,
        }
    }

    fn project(&self, place: Place) -> Option<usize> {
        match place {
            Place::Class(class) => Some(self.workspace.sources[class].projects[0]),
            Place::Project(project) => Some(project),
            Place::Outside => None,
        }
    }

    fn distance(&self, class: ClassId, from: Place) -> u8 {
        let Some(view) = self
            .view(from)
            .filter(|view| !view.renamed_away.contains(&class))
        else {
            return FAR;
        };
        let holders = self.workspace.sources[class].projects.iter();
        holders
            .map(|&project| view.distances[self.workspace.projects[project].scope])
            .min()
            .unwrap_or(FAR)
    }

    fn uses_library_of(&self, class: IseClass, from: Place) -> bool {
        self.view(from)
            .zip(class.library())
            .is_some_and(|(view, library)| view.ise_libraries.contains(&Key::of(library)))
    }

    fn view(&self, place: Place) -> Option<&View> {
        let scope = self.workspace.projects[self.project(place)?].scope;
        Some(self.views[scope].get_or_init(|| self.survey(scope)))
    }

    fn survey(&self, start: usize) -> View {
        let scopes = &self.workspace.scopes;
        let mut view = View {
            distances: vec![FAR; scopes.len()],
            ..View::default()
        };
        view.distances[start] = 0;
        let mut queue = VecDeque::from([start]);
        while let Some(scope) = queue.pop_front() {
            for library in &scopes[scope].libraries {
                match library.scope {
                    Some(next) if view.distances[next] == FAR => {
                        view.distances[next] = (view.distances[scope] + 1).min(FAR - 1);
                        queue.push_back(next);
                    }
                    Some(_) => {}
                    None => view
                        .ise_libraries
                        .extend(library.ise_folder.as_deref().map(Key::of)),
                }
            }
        }
        for library in scopes[start]
            .libraries
            .iter()
            .filter(|it| it.prefix.is_some() || !it.renamings.is_empty())
        {
            let pages = self
                .workspace
                .projects
                .iter()
                .filter(|project| Some(project.scope) == library.scope);
            for &class in pages.flat_map(|project| &project.sources) {
                let new_name = library
                    .renamings
                    .iter()
                    .find(|(old, _)| Key::of(old) == self.keys[class]);
                if new_name.is_some() || library.prefix.is_some() {
                    let name = new_name.map_or(&*self.upper_names[class], |(_, new)| new);
                    view.renamed.insert(
                        Key::of(&format!(
                            "{}{name}",
                            library.prefix.as_deref().unwrap_or("")
                        )),
                        class,
                    );
                    view.renamed_away.insert(class);
                }
            }
        }
        view
    }
}

/// Where nothing else decides between a class's versions, the portable one stands for them.
fn is_for_one_vendor(path: &str) -> bool {
    path.split(['/', '_'])
        .any(|word| ["windows", "mswin", "win32", "dotnet", "cocoa"].contains(&word))
}
