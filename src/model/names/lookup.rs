//! Which class a name means. In code that is the compiler's answer. Prose may name any class.

use std::sync::LazyLock;

use super::guesses::{Guess, Guesser};
use super::visibility::Visibility;
use crate::builtin;
use crate::builtin::class_names::{self, ClassName};
use crate::ecf::Workspace;
use crate::eiffel::{Key, KeyMap};
use crate::model::class_file::ClassFile;
use crate::model::ids::{ClassId, Place};
use crate::support::ids::{Id, IdVec};

/// The mappings of EiffelBase, for prose on a site where no ECF leads to that library.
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

static BUILT_IN: LazyLock<KeyMap<ClassName>> = LazyLock::new(|| by_name(builtin::class_names()));

#[derive(Debug, PartialEq, Eq)]
pub enum Resolution<'a> {
    Class(ClassId),
    /// Several projects have the name, and none comes first. `likely` is a library's class or a
    /// near one.
    Ambiguous {
        candidates: Vec<ClassId>,
        likely: Option<ClassId>,
    },
    /// A class of one of EiffelStudio's libraries that no ECF uses, so only its name is known.
    Unused(ClassName<'a>),
    Unknown,
}

impl Resolution<'_> {
    pub fn class(&self) -> Option<ClassId> {
        match *self {
            Self::Class(class) => Some(class),
            Self::Ambiguous { likely, .. } => likely,
            Self::Unused(_) | Self::Unknown => None,
        }
    }
}

impl From<Guess> for Resolution<'_> {
    fn from(guess: Guess) -> Self {
        match guess {
            Guess::Class(class) => Self::Class(class),
            Guess::Ambiguous { candidates, likely } => Self::Ambiguous { candidates, likely },
        }
    }
}

pub struct Names<'a> {
    workspace: &'a Workspace,
    keys: IdVec<ClassId, Key>,
    pub visibility: Visibility<'a>,
    guesser: Guesser<'a>,
    /// The classes of an installed EiffelStudio, which come before the built-in ones.
    installed: KeyMap<ClassName<'a>>,
}

impl<'a> Names<'a> {
    pub fn new(workspace: &'a Workspace, files: &IdVec<ClassId, ClassFile>) -> Self {
        let (visibility, guesser) = rayon::join(
            || Visibility::new(workspace, files),
            || Guesser::new(workspace, files),
        );
        Self {
            workspace,
            keys: files.iter().map(|file| file.key).collect(),
            visibility,
            guesser,
            installed: by_name(class_names::parse(&workspace.installed_names)),
        }
    }

    /// The aliases, and the names of EiffelStudio's classes.
    pub fn other_names(&self) -> impl Iterator<Item = &str> {
        let of_eiffelstudio = self.installed.values().chain(BUILT_IN.values());
        aliases(self.workspace).chain(of_eiffelstudio.map(|class| class.name))
    }

    /// A class has to rely on a guess only if no ECF names any library for it.
    pub fn resolve_in_code(&self, name: Key, from: ClassId) -> Option<ClassId> {
        if self.keys[from] == name {
            return Some(from);
        }
        let visible = self.visibility.find_from_class(name, from);
        let place = Place::Class(from);
        let project = self.guesser.project_of(place);
        let names_libraries = project.is_none_or(|project| {
            let libraries = &self.workspace.scopes[project.scope].libraries;
            libraries.iter().any(|library| !library.is_implied)
        });
        if names_libraries || visible.is_some_and(|class| self.is_published(class)) {
            return visible;
        }
        let Some(guess) = self.guess(name, place).and_then(|guess| guess.class()) else {
            return visible;
        };
        // EiffelBase is a likelier supplier than somebody's application.
        let home = self.guesser.home(guess);
        if home.is_library() || home.ecf.is_none() {
            Some(guess)
        } else {
            visible.or(Some(guess))
        }
    }

    /// For a name in prose, which may be that of any class, or of a class's file.
    pub fn resolve(&self, name: &str, from: Place) -> Resolution<'a> {
        let key = Key::of(name);
        let visible = match from {
            Place::Class(class) => self.resolve_in_code(key, class),
            Place::Project(project) => {
                let scope = self.workspace.projects[project.index()].scope;
                self.visibility.find_from_scope(key, scope)
            }
            Place::Outside => None,
        };
        if let Some(class) = visible {
            return Resolution::Class(class);
        }
        let guess = self
            .guess(key, from)
            .or_else(|| self.guesser.by_name(kernel_alias(key)?, &[], from));
        if let Some(guess) = guess {
            return guess.into();
        }
        let aliases = self.visibility.aliases_named(key).iter();
        let meanings = aliases.map(|alias| alias.meant).chain(kernel_alias(key));
        if let Some(unpublished) = meanings.chain([key]).find_map(|it| self.in_libraries(it)) {
            return unpublished;
        }
        let by_file_name = self.guesser.by_file_name(key, from);
        by_file_name.map_or(Resolution::Unknown, Resolution::from)
    }

    fn guess(&self, name: Key, from: Place) -> Option<Guess> {
        let aliases = self.visibility.aliases_named(name);
        self.guesser.by_name(name, aliases, from)
    }

    /// A class of any library. One that is documented on the web comes first.
    fn in_libraries(&self, name: Key) -> Option<Resolution<'a>> {
        let is_on_the_web = |class: &ClassId| {
            let source = self.workspace.library_source(class.index());
            source.is_some_and(|source| source.ise_path.is_some() || source.site_url.is_some())
        };
        if let Some(class) = self.visibility.classes_named(name).find(is_on_the_web) {
            return Some(Resolution::Class(class));
        }
        if let Some(&class) = self.installed.get(&name).or_else(|| BUILT_IN.get(&name)) {
            return Some(Resolution::Unused(class));
        }
        let any_class = self.visibility.classes_named(name).next();
        any_class.map(Resolution::Class)
    }

    fn is_published(&self, class: ClassId) -> bool {
        class.index() < self.workspace.sources.len()
    }
}

pub fn aliases(workspace: &Workspace) -> impl Iterator<Item = &str> {
    let mappings = workspace.scopes.iter().flat_map(|scope| &scope.aliases);
    let aliases = mappings.map(|(alias, _)| alias.as_str());
    aliases.chain(KERNEL_ALIASES.map(|(alias, _)| alias))
}

fn kernel_alias(name: Key) -> Option<Key> {
    let mut aliases = KERNEL_ALIASES.iter();
    let (_, meant) = aliases.find(|(alias, _)| Key::of(alias) == name)?;
    Some(Key::of(meant))
}

fn by_name<'n>(classes: impl Iterator<Item = ClassName<'n>>) -> KeyMap<ClassName<'n>> {
    classes.map(|class| (Key::of(class.name), class)).collect()
}
