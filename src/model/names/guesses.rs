//! Which published class an author probably means by a name that no ECF makes visible there.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::sync::OnceLock;

use super::vendor::Vendor;
use super::visibility::Alias;
use crate::ecf::{Project, Source, Workspace};
use crate::eiffel::{Key, KeyMap};
use crate::model::class_file::ClassFile;
use crate::model::ids::{ClassId, Place, ProjectId};
use crate::support::ids::{Id, IdVec};
use crate::support::paths;

/// How many library steps lead from one ECF to another.
type Distance = u8;

/// No chain of libraries leads there.
const OUT_OF_REACH: Distance = Distance::MAX;

pub enum Guess {
    Class(ClassId),
    /// Several projects have the name, and none comes first. `likely` is a library's class or a
    /// near one.
    Ambiguous {
        candidates: Vec<ClassId>,
        likely: Option<ClassId>,
    },
}

impl Guess {
    pub fn class(&self) -> Option<ClassId> {
        match *self {
            Self::Class(class) => Some(class),
            Self::Ambiguous { likely, .. } => likely,
        }
    }
}

pub struct Guesser<'a> {
    workspace: &'a Workspace,
    classes: KeyMap<Vec<ClassId>>,
    /// Classes whose file has another name, by that name, which is the one that Eiffel-View knows.
    by_file_name: KeyMap<Vec<ClassId>>,
    /// From each scope to each scope. A row is made on first use.
    distances: Vec<OnceLock<Vec<Distance>>>,
}

/// Decides between classes of one name. The least wins, and earlier fields weigh more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Precedence {
    distance: Distance,
    can_be_overridden: bool,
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

impl<'a> Guesser<'a> {
    pub fn new(workspace: &'a Workspace, files: &IdVec<ClassId, ClassFile>) -> Self {
        let mut classes: KeyMap<Vec<ClassId>> = KeyMap::default();
        let mut by_file_name: KeyMap<Vec<ClassId>> = KeyMap::default();
        for ((class, file), source) in files.entries().zip(&workspace.sources) {
            let file_name = Key::of(paths::without_extension(paths::file_name(&source.name)));
            if file.may_hold_class() {
                classes.entry(file.key).or_default().push(class);
            }
            if !file.may_hold_class() || file_name != file.key {
                by_file_name.entry(file_name).or_default().push(class);
            }
        }
        Self {
            workspace,
            classes,
            by_file_name,
            distances: workspace.scopes.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    /// `aliases` are the mappings that have `name` as their alias, in any scope. `STRING` may be an
    /// alias of `STRING_8` in one library and a class in another, and then the nearer one wins.
    pub fn by_name(&self, name: Key, aliases: &[Alias], from: Place) -> Option<Guess> {
        let candidates = self.candidates(name);
        let nearest_class = candidates
            .iter()
            .map(|&class| self.distance(class, from))
            .min()
            .unwrap_or(OUT_OF_REACH);
        let nearest_alias = aliases
            .iter()
            .filter(|alias| !self.candidates(alias.meant).is_empty())
            .min_by_key(|alias| self.distance_to_scope(alias.scope, from));
        match nearest_alias {
            Some(alias) if self.distance_to_scope(alias.scope, from) <= nearest_class => {
                self.choose(self.candidates(alias.meant), from)
            }
            _ => self.choose(candidates, from),
        }
    }

    pub fn by_file_name(&self, name: Key, from: Place) -> Option<Guess> {
        self.choose(self.by_file_name.get(&name)?, from)
    }

    fn candidates(&self, name: Key) -> &[ClassId] {
        self.classes.get(&name).map_or(&[], Vec::as_slice)
    }

    fn choose(&self, candidates: &[ClassId], from: Place) -> Option<Guess> {
        if let [only] = candidates {
            return Some(Guess::Class(*only));
        }
        let precedences = candidates.iter().map(|&class| self.precedence(class, from));
        let best = precedences.min()?;
        let mut tied = candidates.to_vec();
        tied.retain(|&class| self.precedence(class, from) == best);
        tied.sort_by_cached_key(|&class| {
            let is_for_one_vendor = Vendor::of(&self.source(class).name).is_some();
            (self.preference(class, from), is_for_one_vendor)
        });
        let favourite = tied[0];

        // Classes of one name in one ECF are its versions for different platforms, and so no
        // rivals.
        let is_rival = |class: &&ClassId| self.home(**class).scope != self.home(favourite).scope;
        let Some(&rival) = tied.iter().find(is_rival) else {
            return Some(Guess::Class(favourite));
        };
        let is_clear = best.distance < OUT_OF_REACH
            || self.preference(rival, from) != self.preference(favourite, from);
        Some(Guess::Ambiguous {
            likely: is_clear.then_some(favourite),
            candidates: tied,
        })
    }

    fn precedence(&self, class: ClassId, from: Place) -> Precedence {
        let distance = self.distance(class, from);
        let has_ecf = self
            .project_of(from)
            .is_none_or(|project| project.ecf.is_some());
        Precedence {
            distance,
            can_be_overridden: distance < OUT_OF_REACH && !self.source(class).is_override,
            nearness_without_ecf: (!has_ecf).then(|| self.nearness(class, from)),
        }
    }

    fn preference(&self, class: ClassId, from: Place) -> Preference {
        Preference {
            is_hidden: self.source(class).is_hidden,
            is_outside_libraries: !self.home(class).is_library(),
            nearness: self.nearness(class, from),
        }
    }

    /// The longer the folder that the two share, the nearer they are.
    fn nearness(&self, class: ClassId, from: Place) -> Reverse<usize> {
        let own_path = match from {
            Place::Class(own) => self.workspace.sources.get(own.index()).map(|it| &it.name),
            Place::Project(project) => Some(&self.project(project).page),
            Place::Outside => None,
        };
        let own_path = own_path.map_or("", String::as_str);
        Reverse(paths::common_folder(own_path, &self.source(class).name).len())
    }

    fn source(&self, class: ClassId) -> &'a Source {
        &self.workspace.sources[class.index()]
    }

    fn project(&self, project: ProjectId) -> &'a Project {
        &self.workspace.projects[project.index()]
    }

    /// The home project of a published class.
    pub fn home(&self, class: ClassId) -> &'a Project {
        &self.workspace.projects[self.source(class).projects[0]]
    }

    /// `None` in a class that is not published, too.
    pub fn project_of(&self, place: Place) -> Option<&'a Project> {
        match place {
            Place::Class(class) if class.index() < self.workspace.sources.len() => {
                Some(self.home(class))
            }
            Place::Project(project) => Some(self.project(project)),
            Place::Class(_) | Place::Outside => None,
        }
    }

    fn distance(&self, class: ClassId, from: Place) -> Distance {
        let holders = self.source(class).projects.iter();
        holders
            .map(|&project| self.distance_to_scope(self.workspace.projects[project].scope, from))
            .min()
            .unwrap_or(OUT_OF_REACH)
    }

    fn distance_to_scope(&self, scope: usize, from: Place) -> Distance {
        let Some(project) = self.project_of(from) else {
            return OUT_OF_REACH;
        };
        self.distances[project.scope].get_or_init(|| self.distances_from(project.scope))[scope]
    }

    fn distances_from(&self, start: usize) -> Vec<Distance> {
        let scopes = &self.workspace.scopes;
        let mut distances = vec![OUT_OF_REACH; scopes.len()];
        distances[start] = 0;
        let mut queue = VecDeque::from([start]);
        while let Some(scope) = queue.pop_front() {
            for library in scopes[scope].libraries.iter().filter_map(|it| it.scope) {
                if distances[library] == OUT_OF_REACH {
                    distances[library] = (distances[scope] + 1).min(OUT_OF_REACH - 1);
                    queue.push_back(library);
                }
            }
        }
        distances
    }
}
