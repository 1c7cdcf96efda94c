//! The libraries that a project uses, and how to use a project that is a library.

use rustc_hash::FxHashSet;
use tera::Value;

use super::View;
use crate::ecf::{Library, Project};
use crate::links::Page;
use crate::site::diagrams::{self, LibraryBox};
use crate::site::html::{Html, escaped, list, record};
use crate::support::paths;

impl<'a> View<'a> {
    pub(super) fn libraries(&self, project: &Project) -> Value {
        let libraries = self.library_links(project).into_iter();
        list(libraries.map(|(name, url)| record! { name: name, url: url }))
    }

    /// `None` unless the project is a library that uses others.
    pub(super) fn library_diagram(&self, project: &Project) -> Option<Html> {
        let libraries = self.named_libraries(project);
        if !project.is_library() || libraries.is_empty() {
            return None;
        }
        let mut boxes = vec![LibraryBox {
            name: &project.name,
            href: None,
        }];
        let mut scopes = vec![None];
        let mut reached = vec![FxHashSet::default()];
        for library in libraries {
            boxes.push(LibraryBox {
                name: &library.name,
                href: self.library_href(library),
            });
            scopes.push(library.scope);
            reached.push(self.scopes_reached(library, project));
        }
        let uses = |a: usize, b: usize| scopes[b].is_some_and(|it| reached[a].contains(&it));
        Some(diagrams::libraries(&boxes, uses))
    }

    /// The libraries that the project's ECF names, each once and by name. Those of a library's other
    /// targets, and of the ECF's variants, are not among them.
    fn named_libraries(&self, project: &Project) -> Vec<&'a Library> {
        let mut seen_names = FxHashSet::default();
        let mut libraries = Vec::new();
        for library in self.libraries_of(project.scope) {
            let is_itself = library.scope == Some(project.scope);
            let is_for_others = project.is_library() && !library.is_in_library_target;
            if is_itself || is_for_others || library.is_implied || library.is_of_variant {
                continue;
            }
            if seen_names.insert(&library.name) {
                libraries.push(library);
            }
        }
        libraries.sort_by_cached_key(|library| library.name.to_lowercase());
        libraries
    }

    /// Those that the ECF with this scope uses.
    fn libraries_of(&self, scope: usize) -> &'a [Library] {
        &self.links.inputs.workspace.scopes[scope].libraries
    }

    /// The name of each library that the project uses, and its page.
    pub(super) fn library_links(&self, project: &Project) -> Vec<(&'a str, Option<Html>)> {
        let libraries = self.named_libraries(project).into_iter();
        libraries
            .map(|it| (it.name.as_str(), self.library_href(it)))
            .collect()
    }

    /// The scopes of all that `library` uses, other than by way of `user`.
    fn scopes_reached(&self, library: &Library, user: &Project) -> FxHashSet<usize> {
        let mut reached = FxHashSet::default();
        let mut pending = Vec::from_iter(library.scope);
        while let Some(scope) = pending.pop() {
            if scope != user.scope && reached.insert(scope) {
                let libraries = self.libraries_of(scope).iter();
                let used = libraries
                    .filter(|it| it.is_in_library_target && !it.is_implied && !it.is_of_variant);
                pending.extend(used.filter_map(|it| it.scope));
            }
        }
        reached
    }

    /// A library that is published as several cluster pages links to the first of them.
    fn library_href(&self, library: &Library) -> Option<Html> {
        let scope = library.scope?;
        let page = self
            .docs
            .projects()
            .iter()
            .find(|&it| self.docs.project(it).scope == scope)?;
        Some(self.href(Page::Project(page)))
    }

    /// The element that adds the library to an ECF. `None` unless it is a library of this
    /// repository.
    pub(super) fn ecf_line(&self, project: &Project) -> Option<Value> {
        let ecf = project.ecf.as_deref().filter(|_| project.is_library())?;
        if ecf.starts_with(paths::EXTERNAL_FOLDER) {
            return None;
        }
        let variable = self.root_variable();
        // A compiler reads the `.ecf` that is made from a `.pecf`.
        let location = format!("${variable}/{}.ecf", paths::without_extension(ecf));
        let (name, location) = (escaped(&project.name), escaped(&location));
        Some(record! {
            xml: format!("<library name=\"{name}\" location=\"{location}\"/>"),
            variable: variable,
        })
    }

    /// The usual name of the environment variable for a repository, as in `EIFFEL_LOOP`.
    fn root_variable(&self) -> String {
        let site_name = self.links.inputs.site_name();
        let is_title = site_name.contains(' ');
        let name = if is_title {
            &self.links.settings.fallback_name
        } else {
            site_name
        };
        let words = name.split(|character: char| !character.is_ascii_alphanumeric());
        let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
        if words.is_empty() {
            return "REPOSITORY".to_owned();
        }
        words.join("_").to_uppercase()
    }
}
