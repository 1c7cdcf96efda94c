//! Which class a name means to the compiler: one of the ECF's own clusters, or one that a direct
//! library exports.

use std::cmp::Reverse;
use std::path::Path;

use super::vendor::{Vendor, shared_folder};
use crate::ecf::{Library, ScopeClass, Workspace};
use crate::eiffel::{Key, KeyMap};
use crate::model::class_file::ClassFile;
use crate::model::ids::ClassId;
use crate::support::ids::{Id, IdVec};

pub struct Visibility<'a> {
    workspace: &'a Workspace,
    by_name: KeyMap<Vec<Holding<'a>>>,
    /// For each class, the scope that its text is read in.
    homes: IdVec<ClassId, Option<Holding<'a>>>,
    /// The mappings of every scope, by the alias.
    aliases: KeyMap<Vec<Alias>>,
    /// For each scope, the classes that its libraries' `prefix` and `renaming` give another name.
    renamed: Vec<KeyMap<ClassId>>,
}

/// A class as one scope holds it.
#[derive(Clone, Copy)]
struct Holding<'a> {
    class: ClassId,
    scope: usize,
    entry: &'a ScopeClass,
}

impl Holding<'_> {
    fn is_in_library_target(&self) -> bool {
        self.entry.is_exported || self.entry.is_hidden
    }
}

/// A mapping, such as that of `STRING` to `STRING_8`.
pub struct Alias {
    pub scope: usize,
    pub meant: Key,
}

/// Where a name is read: in a scope, and maybe in one of its classes.
#[derive(Clone, Copy)]
struct Reader<'a> {
    scope: usize,
    class: Option<Holding<'a>>,
}

/// Decides between visible classes of one name. The least wins, and earlier fields weigh more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Precedence {
    /// The reader is in the library target, and only another target, such as the tests, has this.
    is_of_another_target: bool,
    can_be_overridden: bool,
    /// `None` for the scope's own class, which comes first.
    library_position: Option<usize>,
}

/// Decides in the same way between the versions of a class for different platforms.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    lacks_readers_vendor: bool,
    is_for_another_platform: bool,
    nearness: Reverse<usize>,
    is_for_one_vendor: bool,
}

impl<'a> Visibility<'a> {
    pub fn new(workspace: &'a Workspace, files: &IdVec<ClassId, ClassFile>) -> Self {
        let mut visibility = Self {
            workspace,
            by_name: KeyMap::default(),
            homes: vec![None; files.len()].into(),
            aliases: KeyMap::default(),
            renamed: Vec::new(),
        };
        visibility.by_name.reserve(files.len());
        for (index, scope) in workspace.scopes.iter().enumerate() {
            for entry in &scope.classes {
                let class = ClassId::from_index(entry.source);
                let holding = Holding {
                    class,
                    scope: index,
                    entry,
                };
                visibility.add(holding, &files[class]);
            }
            for (alias, meant) in &scope.aliases {
                let meanings = visibility.aliases.entry(Key::of(alias)).or_default();
                meanings.push(Alias {
                    scope: index,
                    meant: Key::of(meant),
                });
            }
            visibility
                .renamed
                .push(renamed_classes(workspace, &scope.libraries, files));
        }
        visibility
    }

    fn add(&mut self, holding: Holding<'a>, file: &ClassFile) {
        if file.may_hold_class() {
            self.by_name.entry(file.key).or_default().push(holding);
        }
        let is_in_home_project = self
            .scopes_of_projects(holding.class)
            .next()
            .is_some_and(|home| home == holding.scope);
        if is_in_home_project || self.homes[holding.class].is_none() {
            self.homes[holding.class] = Some(holding);
        }
    }

    /// The scopes of the projects that publish the class, with that of its home first.
    fn scopes_of_projects(&self, class: ClassId) -> impl Iterator<Item = usize> {
        let source = self.workspace.sources.get(class.index());
        let projects = source.into_iter().flat_map(|source| &source.projects);
        projects.map(|&project| self.workspace.projects[project].scope)
    }

    /// The scope that the class's text is read in.
    pub fn scope_of(&self, class: ClassId) -> Option<usize> {
        self.homes[class].map(|home| home.scope)
    }

    /// Every mapping that has this alias, in any scope.
    pub fn aliases_named(&self, alias: Key) -> &[Alias] {
        self.aliases.get(&alias).map_or(&[], Vec::as_slice)
    }

    /// Every class of this name, in any scope.
    pub fn classes_named(&self, name: Key) -> impl Iterator<Item = ClassId> {
        self.holdings(name).iter().map(|holding| holding.class)
    }

    fn holdings(&self, name: Key) -> &[Holding<'a>] {
        self.by_name.get(&name).map_or(&[], Vec::as_slice)
    }

    /// A class that several projects hold may use a name that only one of them has.
    pub fn find_from_class(&self, name: Key, class: ClassId) -> Option<ClassId> {
        let holding = self.homes[class];
        let home_scope = holding.map(|home| home.scope);
        let other_scopes = self
            .scopes_of_projects(class)
            .filter(|&scope| Some(scope) != home_scope);
        let mut scopes = home_scope.into_iter().chain(other_scopes);
        scopes.find_map(|scope| {
            let reader = Reader {
                scope,
                class: holding,
            };
            self.find(name, reader)
        })
    }

    pub fn find_from_scope(&self, name: Key, scope: usize) -> Option<ClassId> {
        self.find(name, Reader { scope, class: None })
    }

    fn find(&self, written: Key, reader: Reader) -> Option<ClassId> {
        if let Some(meant) = self.own_alias(written, reader)
            && let Some(class) = self.find_in_clusters_and_libraries(meant, reader)
        {
            return Some(class);
        }
        self.find_in_clusters_and_libraries(written, reader)
    }

    /// A mapping of the reader's cluster, or else of its ECF.
    fn own_alias(&self, name: Key, reader: Reader) -> Option<Key> {
        let mut of_cluster = reader.class.iter().flat_map(|class| &class.entry.aliases);
        if let Some((_, meant)) = of_cluster.find(|(alias, _)| Key::of(alias) == name) {
            return Some(Key::of(meant));
        }
        let mut aliases = self.aliases_named(name).iter();
        let alias = aliases.find(|alias| alias.scope == reader.scope)?;
        Some(alias.meant)
    }

    fn find_in_clusters_and_libraries(&self, name: Key, reader: Reader) -> Option<ClassId> {
        let by_own_name = self.best_holding(name, reader);
        if let Some(own) = by_own_name.filter(|holding| holding.scope == reader.scope) {
            return Some(own.class);
        }
        if let Some(&renamed) = self.renamed[reader.scope].get(&name) {
            return Some(renamed);
        }
        let by_alias = self
            .library_alias(name, reader)
            .and_then(|meant| self.best_holding(meant, reader));
        by_alias.or(by_own_name).map(|holding| holding.class)
    }

    /// The mapping of the first library that has one for `name`.
    fn library_alias(&self, name: Key, reader: Reader) -> Option<Key> {
        let aliases = self.aliases_named(name);
        if aliases.is_empty() {
            return None;
        }
        self.libraries(reader.scope).iter().find_map(|library| {
            let alias = aliases
                .iter()
                .find(|alias| Some(alias.scope) == library.scope)?;
            Some(alias.meant)
        })
    }

    fn libraries(&self, scope: usize) -> &'a [Library] {
        &self.workspace.scopes[scope].libraries
    }

    fn best_holding(&self, name: Key, reader: Reader) -> Option<Holding<'a>> {
        let mut best: Option<(Precedence, Holding)> = None;
        for &holding in self.holdings(name) {
            let Some(precedence) = self.precedence(holding, name, reader) else {
                continue;
            };
            let is_better = match best {
                None => true,
                Some((to_beat, _)) if precedence != to_beat => precedence < to_beat,
                Some((_, twin)) => {
                    self.fit(holding, twin, reader) < self.fit(twin, holding, reader)
                }
            };
            if is_better {
                best = Some((precedence, holding));
            }
        }
        best.map(|(_, holding)| holding)
    }

    /// `None` if the reader cannot see the class under `name`.
    fn precedence(&self, holding: Holding, name: Key, reader: Reader) -> Option<Precedence> {
        let mut library_position = None;
        let mut is_in_library_target = holding.is_in_library_target();
        if holding.scope != reader.scope {
            if !holding.entry.is_exported {
                return None;
            }
            let libraries = self.libraries(reader.scope);
            let position = libraries.iter().position(|library| {
                library.scope == Some(holding.scope) && keeps_name(library, name)
            })?;
            library_position = Some(position);
            is_in_library_target = libraries[position].is_in_library_target;
        }
        let reads_in_library_target = reader.class.is_some_and(|it| it.is_in_library_target());
        Some(Precedence {
            is_of_another_target: reads_in_library_target && !is_in_library_target,
            can_be_overridden: !holding.entry.is_override,
            library_position,
        })
    }

    /// How well `version` suits the reader, when the other choice is `twin`.
    fn fit(&self, version: Holding, twin: Holding, reader: Reader) -> Fit {
        let path = self.path(version.class);
        let vendor = Vendor::of_version(path, self.path(twin.class));
        let own = reader.class;
        let own_source = own.and_then(|it| self.workspace.sources.get(it.class.index()));
        let own_vendor = own_source.and_then(|source| Vendor::of(&source.name));
        let reads_on_other_platform = own.is_some_and(|it| it.entry.is_for_other_platform);
        Fit {
            lacks_readers_vendor: own_vendor.is_some() && vendor != own_vendor,
            is_for_another_platform: version.entry.is_for_other_platform != reads_on_other_platform,
            nearness: Reverse(own.map_or(0, |it| shared_folder(self.path(it.class), path).len())),
            is_for_one_vendor: vendor.is_some(),
        }
    }

    fn path(&self, class: ClassId) -> &'a Path {
        match self.workspace.library_source(class.index()) {
            Some(source) => &source.path,
            None => &self.workspace.sources[class.index()].path,
        }
    }
}

fn keeps_name(library: &Library, name: Key) -> bool {
    library.prefix.is_none() && renaming(library, name).is_none()
}

fn renaming(library: &Library, name: Key) -> Option<&str> {
    let mut renamings = library.renamings.iter();
    let (_, new_name) = renamings.find(|(old_name, _)| Key::of(old_name) == name)?;
    Some(new_name)
}

fn renamed_classes(
    workspace: &Workspace,
    libraries: &[Library],
    files: &IdVec<ClassId, ClassFile>,
) -> KeyMap<ClassId> {
    let mut renamed = KeyMap::default();
    for library in libraries {
        let renames_classes = library.prefix.is_some() || !library.renamings.is_empty();
        let Some(scope) = library.scope.filter(|_| renames_classes) else {
            continue;
        };
        let prefix = library.prefix.as_deref().unwrap_or_default();
        for entry in &workspace.scopes[scope].classes {
            let class = ClassId::from_index(entry.source);
            let file = &files[class];
            if entry.is_exported && !keeps_name(library, file.key) {
                let name = renaming(library, file.key).unwrap_or(&file.name);
                let visible_name = Key::of(&format!("{prefix}{name}"));
                renamed.entry(visible_name).or_insert(class);
            }
        }
    }
    renamed
}
