//! Which class a name means: one of the same project, then of its libraries, then of the whole
//! repository.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::class_file::ClassFile;
use super::ids::{ClassId, ProjectId};
use super::ise::{IseClass, IseClasses};
use crate::ecf::{Project, Source, Workspace};
use crate::eiffel::{Key, KeyMap};
use crate::support::ids::{Id, IdVec};
use crate::support::paths;

/// How many library steps lead from one ECF to another.
type Distance = u8;

/// No chain of libraries leads there.
const OUT_OF_REACH: Distance = Distance::MAX;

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
    Project(ProjectId),
    /// In no project: a guide, an article, the command line.
    Outside,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Resolution<'a> {
    Class(ClassId),
    /// Several projects have the name, and none comes first. `likely` is a library's class or a
    /// near one.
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
            Self::Ise(_) | Self::Unknown => None,
        }
    }
}

/// The class that a name in code stands for.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
pub enum Referent<'a> {
    Site(ClassId),
    Ise(IseClass<'a>),
}

impl Referent<'_> {
    pub fn class(self) -> Option<ClassId> {
        match self {
            Self::Site(class) => Some(class),
            Self::Ise(_) => None,
        }
    }
}

pub struct Names<'a> {
    workspace: &'a Workspace,
    ise: &'a IseClasses,
    class_names: IdVec<ClassId, String>,
    keys: IdVec<ClassId, Key>,
    classes: KeyMap<Vec<ClassId>>,
    /// Classes whose file has another name, by that name, which is the one that Eiffel-View knows.
    by_file_name: KeyMap<Vec<ClassId>>,
    aliases: KeyMap<Vec<Alias>>,
    /// One for each scope, made on first use.
    views: Vec<OnceLock<View>>,
}

/// A mapping, such as that of `STRING` to `STRING_8`.
struct Alias {
    /// The scope whose ECF declares it, if any does.
    scope: Option<usize>,
    meant: Key,
}

/// The repository as one scope sees it.
#[derive(Default)]
struct View {
    /// To each scope.
    distances: Vec<Distance>,
    /// The classes that a library's `prefix` or `renaming` gives another name, by that name.
    renamed: KeyMap<ClassId>,
    renamed_away: FxHashSet<ClassId>,
    /// Those of the scope itself, and of the targets that it extends in other files.
    own_classes: FxHashSet<ClassId>,
    /// The EiffelStudio libraries in use that are not part of the site.
    ise_libraries: FxHashSet<Key>,
}

/// Decides between classes of one name. The least wins, and earlier fields weigh more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Precedence {
    distance: Distance,
    can_be_overridden: bool,
    is_on_another_page: bool,
    /// Without an ECF, folders are all there is to go by.
    nearness_without_ecf: Option<Reverse<usize>>,
}

/// Picks the likely class among those of equal precedence, in the same way.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Preference {
    is_hidden: bool,
    is_outside_libraries: bool,
    nearness: Reverse<usize>,
}

impl<'a> Names<'a> {
    pub fn new(
        workspace: &'a Workspace,
        files: &IdVec<ClassId, ClassFile>,
        ise: &'a IseClasses,
    ) -> Self {
        let mut names = Self {
            workspace,
            ise,
            class_names: files.iter().map(|file| file.name.clone()).collect(),
            keys: files.iter().map(|file| Key::of(&file.name)).collect(),
            classes: KeyMap::default(),
            by_file_name: KeyMap::default(),
            aliases: KeyMap::default(),
            views: workspace.scopes.iter().map(|_| OnceLock::new()).collect(),
        };
        for (class, file) in files.entries() {
            let file_name = Key::of(paths::without_extension(paths::file_name(
                &names.source(class).name,
            )));
            let holds_class = file.syntax.name.is_some();
            if holds_class {
                names
                    .classes
                    .entry(names.keys[class])
                    .or_default()
                    .push(class);
            }
            if !holds_class || file_name != names.keys[class] {
                names.by_file_name.entry(file_name).or_default().push(class);
            }
        }
        for (index, scope) in workspace.scopes.iter().enumerate() {
            for (alias, meant) in &scope.aliases {
                names.add_alias(alias, meant, Some(index));
            }
        }
        for (alias, meant) in KERNEL_ALIASES {
            names.add_alias(alias, meant, None);
        }
        names
    }

    fn add_alias(&mut self, alias: &str, meant: &str, scope: Option<usize>) {
        let meanings = self.aliases.entry(Key::of(alias)).or_default();
        meanings.push(Alias {
            scope,
            meant: Key::of(meant),
        });
    }

    /// The aliases, and the names of EiffelStudio's classes.
    pub fn other_names(&self) -> impl Iterator<Item = &str> {
        let mappings = self
            .workspace
            .scopes
            .iter()
            .flat_map(|scope| &scope.aliases);
        let aliases = mappings.map(|(alias, _)| alias.as_str());
        aliases
            .chain(KERNEL_ALIASES.map(|(alias, _)| alias))
            .chain(self.ise.names())
    }

    /// For a name in prose, which may also be that of a class's file.
    pub fn resolve(&self, name: &str, from: Place) -> Resolution<'a> {
        let key = Key::of(name);
        match (self.resolve_key(key, from), self.by_file_name.get(&key)) {
            (Resolution::Unknown, Some(files)) => self.choose(files, from),
            (resolution, _) => resolution,
        }
    }

    /// For a name in code, which can mean a class of EiffelStudio only if the project uses its
    /// library.
    pub fn resolve_in_code(&self, name: Key, from: ClassId) -> Resolution<'a> {
        let from = Place::Class(from);
        match self.resolve_key(name, from) {
            Resolution::Ise(class) if !self.uses_library_of(class, from) => Resolution::Unknown,
            resolution => resolution,
        }
    }

    /// Each class name in the code of `class` that means something.
    pub fn resolve_all(&self, class: ClassId, file: &ClassFile) -> KeyMap<Referent<'a>> {
        let mut referents = KeyMap::default();
        for &name in file.supplier_names.iter().chain(&file.mentioned_names) {
            let referent = match self.resolve_in_code(name, class) {
                Resolution::Ise(ise_class) => Some(Referent::Ise(ise_class)),
                resolution => resolution.class().map(Referent::Site),
            };
            if let Some(referent) = referent {
                referents.insert(name, referent);
            }
        }
        referents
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
            .any(|&class| self.distance(class, from) < OUT_OF_REACH);
        if !is_in_reach
            && let Some(class) = self.ise.find(key)
            && (candidates.is_empty() || self.uses_library_of(class, from))
        {
            return Resolution::Ise(class);
        }
        self.choose(candidates, from)
    }

    fn candidates(&self, key: Key) -> &[ClassId] {
        self.classes.get(&key).map_or(&[], Vec::as_slice)
    }

    /// `STRING` may be an alias of `STRING_8` in one library and a class in another. The nearer of
    /// the two wins.
    fn unalias(&self, key: Key, from: Place) -> Key {
        let distance_to = |alias: &Alias| match (alias.scope, self.view(from)) {
            (Some(scope), Some(view)) => view.distances[scope],
            _ => OUT_OF_REACH,
        };
        let aliases = self.aliases.get(&key).into_iter().flatten();
        let Some(alias) = aliases.min_by_key(|alias| distance_to(alias)) else {
            return key;
        };
        let nearest_class = self
            .candidates(key)
            .iter()
            .map(|&class| self.distance(class, from))
            .min();
        let alias_wins = match nearest_class {
            None => true,
            // With both out of reach, the alias wins if it leads anywhere.
            Some(OUT_OF_REACH) if distance_to(alias) == OUT_OF_REACH => {
                let is_ise_class = self
                    .ise
                    .find(alias.meant)
                    .is_some_and(|class| self.uses_library_of(class, from));
                is_ise_class || !self.candidates(alias.meant).is_empty()
            }
            Some(class_distance) => distance_to(alias) <= class_distance,
        };
        if alias_wins { alias.meant } else { key }
    }

    fn choose(&self, candidates: &[ClassId], from: Place) -> Resolution<'a> {
        if let [only] = candidates {
            return Resolution::Class(*only);
        }
        let Some(best) = candidates
            .iter()
            .map(|&class| self.precedence(class, from))
            .min()
        else {
            return Resolution::Unknown;
        };
        let mut tied = candidates.to_vec();
        tied.retain(|&class| self.precedence(class, from) == best);
        tied.sort_by_cached_key(|&class| {
            (
                self.preference(class, from),
                is_for_one_vendor(&self.source(class).name),
            )
        });
        let favourite = tied[0];

        // Classes of one name in one ECF are its versions for different platforms, and so no
        // rivals.
        let Some(&rival) = tied
            .iter()
            .find(|&&class| self.home(class).scope != self.home(favourite).scope)
        else {
            return Resolution::Class(favourite);
        };
        let is_clear = best.distance < OUT_OF_REACH
            || self.preference(rival, from) != self.preference(favourite, from);
        Resolution::Ambiguous {
            likely: is_clear.then_some(favourite),
            candidates: tied,
        }
    }

    fn precedence(&self, class: ClassId, from: Place) -> Precedence {
        let source = self.source(class);
        let distance = self.distance(class, from);
        let project = self.project_of(from);
        let has_ecf = project.is_none_or(|project| self.project(project).ecf.is_some());
        Precedence {
            distance,
            can_be_overridden: distance < OUT_OF_REACH && !source.is_override,
            is_on_another_page: project
                .is_none_or(|project| !source.projects.contains(&project.index())),
            nearness_without_ecf: if has_ecf {
                None
            } else {
                Some(self.nearness(class, from))
            },
        }
    }

    fn preference(&self, class: ClassId, from: Place) -> Preference {
        Preference {
            is_hidden: self.source(class).is_hidden,
            is_outside_libraries: !self.home(class).is_library,
            nearness: self.nearness(class, from),
        }
    }

    /// The longer the folder that the two share, the nearer they are.
    fn nearness(&self, class: ClassId, from: Place) -> Reverse<usize> {
        let own_path = match from {
            Place::Class(own) => self.source(own).name.as_str(),
            Place::Project(project) => &self.project(project).page,
            Place::Outside => "",
        };
        Reverse(paths::common_folder(own_path, &self.source(class).name).len())
    }

    fn source(&self, class: ClassId) -> &'a Source {
        &self.workspace.sources[class.index()]
    }

    fn project(&self, project: ProjectId) -> &'a Project {
        &self.workspace.projects[project.index()]
    }

    fn home(&self, class: ClassId) -> &'a Project {
        &self.workspace.projects[self.source(class).projects[0]]
    }

    fn project_of(&self, place: Place) -> Option<ProjectId> {
        match place {
            Place::Class(class) => Some(ProjectId::from_index(self.source(class).projects[0])),
            Place::Project(project) => Some(project),
            Place::Outside => None,
        }
    }

    fn distance(&self, class: ClassId, from: Place) -> Distance {
        let Some(view) = self.view(from) else {
            return OUT_OF_REACH;
        };
        if view.renamed_away.contains(&class) {
            return OUT_OF_REACH;
        }
        if view.own_classes.contains(&class) {
            return 0;
        }
        let holders = self
            .source(class)
            .projects
            .iter()
            .map(|&project| &self.workspace.projects[project]);
        holders
            .map(|project| view.distances[project.scope])
            .min()
            .unwrap_or(OUT_OF_REACH)
    }

    fn uses_library_of(&self, class: IseClass, from: Place) -> bool {
        match (self.view(from), class.library()) {
            (Some(view), Some(library)) => view.ise_libraries.contains(&Key::of(library)),
            _ => false,
        }
    }

    fn view(&self, place: Place) -> Option<&View> {
        let scope = self.project(self.project_of(place)?).scope;
        Some(self.views[scope].get_or_init(|| self.view_from(scope)))
    }

    fn view_from(&self, start: usize) -> View {
        let scopes = &self.workspace.scopes;
        let mut view = View {
            distances: vec![OUT_OF_REACH; scopes.len()],
            ..View::default()
        };
        view.distances[start] = 0;
        let mut queue = VecDeque::from([start]);
        while let Some(scope) = queue.pop_front() {
            for class in &scopes[scope].classes {
                match class.source.checked_sub(self.workspace.sources.len()) {
                    Some(index) => {
                        let ise_path = self.workspace.library_sources[index].ise_path.as_deref();
                        let folder = ise_path.and_then(|path| path.strip_prefix("library/"));
                        view.ise_libraries.extend(folder.map(Key::of));
                    }
                    None if scope == start => {
                        view.own_classes.insert(ClassId::from_index(class.source));
                    }
                    None => {}
                }
            }
            for library in &scopes[scope].libraries {
                match library.scope {
                    Some(next) if view.distances[next] == OUT_OF_REACH => {
                        view.distances[next] = (view.distances[scope] + 1).min(OUT_OF_REACH - 1);
                        queue.push_back(next);
                    }
                    _ => {}
                }
            }
        }
        self.add_renamed_classes(start, &mut view);
        view
    }

    fn add_renamed_classes(&self, scope: usize, view: &mut View) {
        for library in &self.workspace.scopes[scope].libraries {
            if library.prefix.is_none() && library.renamings.is_empty() {
                continue;
            }
            let projects = self
                .workspace
                .projects
                .iter()
                .filter(|project| Some(project.scope) == library.scope);
            for class in projects
                .flat_map(|project| &project.sources)
                .copied()
                .map(ClassId::from_index)
            {
                let renaming = library
                    .renamings
                    .iter()
                    .find(|(old, _)| Key::of(old) == self.keys[class]);
                if renaming.is_none() && library.prefix.is_none() {
                    continue;
                }
                let prefix = library.prefix.as_deref().unwrap_or_default();
                let name = renaming.map_or(&self.class_names[class], |(_, new)| new);
                view.renamed
                    .insert(Key::of(&format!("{prefix}{name}")), class);
                view.renamed_away.insert(class);
            }
        }
    }
}

/// Where nothing else decides between a class's versions, the portable one stands for them.
fn is_for_one_vendor(path: &str) -> bool {
    path.split(['/', '_'])
        .any(|word| ["windows", "mswin", "win32", "dotnet", "cocoa"].contains(&word))
}
