//! What the classes mean together: name lookup, inheritance, clients and tests. Read-only once built.

mod contracts;
mod flat;
mod hierarchy;
mod ise;
mod lookup;
mod notes;
mod statistics;
mod tested_by;
mod unit;

use rayon::prelude::*;

pub use contracts::{Renaming, Version};
pub use flat::{Ancestor, Flat, Member};
pub use hierarchy::Branch;
pub use ise::{IseClass, IseClasses};
pub use lookup::{Place, Resolution};
pub use notes::NoteField;
pub use statistics::Statistics;
pub use tested_by::Test;
pub use unit::{SourceText, Unit};

use crate::ecf::{Project, Workspace};
use crate::eiffel::{Feature, Key, KeyMap, Name};
use crate::support::diagnostic::Diagnostic;
use lookup::Names;

/// An index in [`Model::units`], and in the workspace's sources.
pub type ClassId = usize;

pub struct Model<'a> {
    pub workspace: &'a Workspace,
    pub units: Vec<Unit>,
    names: Names<'a>,
    parents: Vec<Vec<hierarchy::ParentLink>>,
    heirs: Vec<Vec<ClassId>>,
    suppliers: Vec<Vec<ClassId>>,
    clients: Vec<Vec<ClassId>>,
    flats: Vec<std::sync::OnceLock<Flat>>,
    tests: Vec<Vec<Test>>,
}

impl<'a> Model<'a> {
    pub fn build(
        workspace: &'a Workspace,
        texts: Vec<SourceText>,
        ise: &'a IseClasses,
        warnings: &mut Vec<Diagnostic>,
    ) -> Self {
        let parse = |(text, source)| Unit::parse(text, source);
        let units: Vec<_> = texts
            .into_par_iter()
            .zip(&workspace.sources)
            .with_max_len(16)
            .map(parse)
            .collect();
        warnings.extend(
            units
                .iter()
                .zip(&workspace.sources)
                .flat_map(|(unit, source)| unit.syntax_warnings(source)),
        );

        let names = Names::new(workspace, &units, ise);
        let (parents, suppliers) = rayon::join(
            || hierarchy::link(workspace, &units, &names, warnings),
            || {
                units
                    .par_iter()
                    .enumerate()
                    .map(|(class, unit)| suppliers_of(class, unit, &names))
                    .collect::<Vec<_>>()
            },
        );
        let mut by_name: Vec<ClassId> = (0..units.len()).collect();
        by_name.par_sort_by_key(|&class| &units[class].name);
        let written_parents = |class: ClassId| {
            parents[class]
                .iter()
                .filter(|it| it.clause.is_some())
                .filter_map(|it| it.class)
        };
        let (heirs, clients) = rayon::join(
            || invert(&by_name, written_parents),
            || invert(&by_name, |class| suppliers[class].iter().copied()),
        );
        let flats = units.iter().map(|_| <_>::default()).collect();
        let mut model = Self {
            workspace,
            units,
            names,
            parents,
            heirs,
            suppliers,
            clients,
            flats,
            tests: Vec::new(),
        };
        model.tests = tested_by::collect(&model);
        model
    }

    pub fn home(&self, class: ClassId) -> &'a Project {
        &self.workspace.projects[self.workspace.sources[class].projects[0]]
    }

    pub fn resolve(&self, name: &str, from: Place) -> Resolution<'a> {
        self.names.resolve(name, from)
    }

    /// Like `resolve`, for a name in Eiffel code, which can only mean a class that the project has access to.
    pub fn resolve_type(&self, name: &str, from: ClassId) -> Resolution<'a> {
        self.names.resolve_type(name, from)
    }

    /// Every name that a class link may use.
    pub fn known_names(&self) -> Vec<&str> {
        self.units
            .iter()
            .map(|unit| unit.name.as_str())
            .chain(self.names.other_names())
            .collect()
    }

    /// The classes that name `class` as a parent, by name.
    pub fn heirs(&self, class: ClassId) -> &[ClassId] {
        &self.heirs[class]
    }

    pub fn suppliers(&self, class: ClassId) -> &[ClassId] {
        &self.suppliers[class]
    }

    /// By name.
    pub fn clients(&self, class: ClassId) -> &[ClassId] {
        &self.clients[class]
    }

    pub fn tests(&self, class: ClassId) -> &[Test] {
        &self.tests[class]
    }

    /// The tests of one feature, or with `None` those of the class as a whole.
    pub fn tests_of(&self, class: ClassId, feature: Option<Key>) -> &[Test] {
        let tests = self.tests(class);
        &tests[tests.partition_point(|test| test.feature < feature)
            ..tests.partition_point(|test| test.feature <= feature)]
    }

    pub fn has_client_examples(&self, class: ClassId) -> bool {
        self.users_outside_libraries(class).next().is_some()
    }

    fn users_outside_libraries(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        let users = self.clients(class).iter().chain(self.heirs(class)).copied();
        users
            .take_while(move |_| self.home(class).is_library)
            .filter(|&user| !self.home(user).is_library)
    }

    /// The classes outside libraries that use or inherit from a library class, one for each name.
    pub fn client_examples(&self, class: ClassId, most: usize) -> Vec<ClassId> {
        let mut examples: Vec<_> = self.users_outside_libraries(class).collect();
        examples.sort_by_key(|&example| (&self.units[example].name, example));
        examples.dedup_by_key(|example| &self.units[*example].name);
        examples.truncate(most);
        examples
    }

    /// The feature that `class` knows under the final name `key`.
    pub fn member(&self, class: ClassId, key: Key) -> Option<&Member> {
        self.flat(class).find(key)
    }

    /// Where the version in force of one of `class`'s members is written.
    pub fn declaration(&self, class: ClassId, member: &Member) -> Declaration<'_> {
        let class = self.flat(class).ancestors[member.ancestor as usize].class;
        let syntax = &self.units[class].syntax;
        let name = &syntax.names[member.declared_name as usize];
        Declaration {
            class,
            name,
            feature: syntax.feature_of(name),
        }
    }

    /// A member's final name, as its author wrote it.
    pub fn final_name(&self, member: &Member) -> &str {
        self.name_text(member.named_in as usize, member.final_name)
    }

    pub fn name_text(&self, class: ClassId, name: u32) -> &str {
        let syntax = &self.units[class].syntax;
        syntax.name_text(&syntax.names[name as usize])
    }

    /// The creation procedures, each with whether every class may use it.
    pub fn creators(&self, class: ClassId) -> Vec<(String, bool)> {
        let syntax = &self.units[class].syntax;
        let mut creators: Vec<(String, bool)> = Vec::new();
        let mut positions = KeyMap::default();
        for creator in syntax.creators.iter().flatten() {
            let name = syntax.word(creator.name);
            let position = *positions.entry(Key::of(name)).or_insert(creators.len());
            match creators.get_mut(position) {
                Some((_, is_exported)) => *is_exported |= creator.is_exported,
                None => creators.push((name.to_owned(), creator.is_exported)),
            }
        }
        if syntax.creators.is_none() && syntax.name.is_some() && !syntax.is_deferred {
            let renamed = self
                .flat(class)
                .default_creator
                .map(|(owner, name)| self.name_text(owner, name));
            creators.push((renamed.unwrap_or("default_create").to_owned(), true));
        }
        creators
    }
}

impl Drop for Model<'_> {
    /// Freeing a million small blocks takes a while, and nothing has to wait for it.
    fn drop(&mut self) {
        let garbage = (
            std::mem::take(&mut self.units),
            std::mem::take(&mut self.flats),
        );
        rayon::spawn(move || drop(garbage));
    }
}

#[derive(Clone, Copy)]
pub struct Declaration<'a> {
    pub class: ClassId,
    pub name: &'a Name,
    pub feature: &'a Feature,
}

fn suppliers_of(class: ClassId, unit: &Unit, names: &Names) -> Vec<ClassId> {
    let resolved = unit
        .types
        .iter()
        .filter_map(|&token| names.resolve_type(unit.syntax.word(token), class).class());
    let mut suppliers: Vec<_> = resolved.filter(|&supplier| supplier != class).collect();
    suppliers.sort_unstable();
    suppliers.dedup();
    suppliers
}

/// For each class, the classes with an edge to it, in the order of `order`.
fn invert<I: Iterator<Item = ClassId>>(
    order: &[ClassId],
    edges: impl Fn(ClassId) -> I,
) -> Vec<Vec<ClassId>> {
    let mut inverted = vec![Vec::new(); order.len()];
    for &from in order {
        for to in edges(from) {
            if inverted[to].last() != Some(&from) {
                inverted[to].push(from);
            }
        }
    }
    inverted
}
