//! A repository in a temporary folder, and short descriptions of the workspace that it gives.

use std::fs;
use std::path::PathBuf;

use crate::config::{self, Request};
use crate::ecf::locations::environment::Environment;
use crate::ecf::workspace::Scope;
use crate::ecf::{self, Library, LibrarySource, ScopeClass, Workspace};
use crate::support::paths;

pub struct EcfFixture {
    _temporary: tempfile::TempDir,
    /// Its parent is temporary too, for what must lie outside the root.
    pub root: PathBuf,
}

impl EcfFixture {
    /// With an empty file at each of these paths.
    pub fn with_files(files: &[&str]) -> Self {
        let temporary = tempfile::tempdir().unwrap();
        let root = crate::support::paths::real(temporary.path())
            .unwrap()
            .join("repository");
        fs::create_dir(&root).unwrap();
        let repository = Self {
            _temporary: temporary,
            root,
        };
        for file in files {
            repository.write(file, "");
        }
        repository
    }

    pub fn write(&self, path: &str, text: &str) {
        let path = paths::join(&self.root, path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    /// Writes an ECF whose library target, `main`, has this content.
    pub fn ecf(&self, path: &str, target: &str) {
        self.ecf_with_targets(path, &format!(r#"<target name="main">{target}</target>"#));
    }

    /// Writes an ECF whose library target is the one of `targets` that is named `main`.
    pub fn ecf_with_targets(&self, path: &str, targets: &str) {
        let name = paths::without_extension(paths::file_name(path));
        let xml = format!(r#"<system name="{name}" library_target="main">{targets}</system>"#);
        self.write(path, &xml);
    }

    /// The workspace under this YAML config, which must give no message.
    #[track_caller]
    pub fn load(&self, config: &str) -> Loaded {
        let loaded = self.load_with_messages(config);
        assert_eq!(loaded.messages, [""; 0]);
        loaded
    }

    pub fn load_with_messages(&self, config: &str) -> Loaded {
        self.write(config::DEFAULT_FILE, config);
        let request = Request {
            input: self.root.clone(),
            ..Request::default()
        };
        let mut warnings = Vec::new();
        let settings = config::load(&request, &mut warnings).unwrap();
        let mut environment = Environment::without_process(&settings);
        environment.installation = environment.named_installation();
        Loaded {
            workspace: ecf::load_in(
                environment,
                &settings,
                |_| Default::default(),
                &mut warnings,
            )
            .unwrap(),
            messages: warnings.into_iter().map(|it| it.message).collect(),
            root: self.root.clone(),
        }
    }
}

pub struct Loaded {
    pub workspace: Workspace,
    pub messages: Vec<String>,
    root: PathBuf,
}

impl Loaded {
    /// The paths of the classes that get pages.
    pub fn published(&self) -> Vec<&str> {
        self.workspace
            .sources
            .iter()
            .map(|it| it.name.as_str())
            .collect()
    }

    /// The scope of the project with this page.
    #[track_caller]
    pub fn scope(&self, page: &str) -> &Scope {
        let project = self.workspace.projects.iter().find(|it| it.page == page);
        &self.workspace.scopes[project.unwrap().scope]
    }

    /// The scope of the library that `client` has under this name.
    #[track_caller]
    pub fn library(&self, client: &Scope, name: &str) -> &Scope {
        &self.workspace.scopes[named(client, name).scope.unwrap()]
    }

    /// The paths of the scope's classes, from the root unless they are built in.
    pub fn classes(&self, scope: &Scope) -> Vec<String> {
        self.classes_where(scope, |_| true)
    }

    pub fn classes_where(
        &self,
        scope: &Scope,
        is_wanted: impl Fn(&ScopeClass) -> bool,
    ) -> Vec<String> {
        let wanted = scope.classes.iter().filter(|class| is_wanted(class));
        wanted.map(|class| self.path_of(class.source)).collect()
    }

    /// The first unpublished class of `scope` that has this name.
    #[track_caller]
    pub fn library_source(&self, scope: &Scope, name: &str) -> &LibrarySource {
        let mut sources = scope
            .classes
            .iter()
            .filter_map(|it| self.unpublished(it.source));
        sources.find(|source| source.name == name).unwrap()
    }

    fn unpublished(&self, source: usize) -> Option<&LibrarySource> {
        let index = source.checked_sub(self.workspace.sources.len())?;
        Some(&self.workspace.library_sources[index])
    }

    fn path_of(&self, source: usize) -> String {
        match self.unpublished(source) {
            Some(it) if it.is_builtin => it.path.display().to_string(),
            Some(it) => paths::relative(&self.root, &it.path),
            None => paths::relative(&self.root, &self.workspace.sources[source].path),
        }
    }
}

#[track_caller]
pub fn named<'a>(scope: &'a Scope, name: &str) -> &'a Library {
    scope.libraries.iter().find(|it| it.name == name).unwrap()
}

/// The names of the scope's libraries. An implied one is in brackets, and one that was not found
/// ends with `?`.
pub fn libraries(scope: &Scope) -> Vec<String> {
    let mut names = Vec::new();
    for library in &scope.libraries {
        let mut name = library.name.clone();
        if library.is_implied {
            name = format!("({name})");
        }
        if library.scope.is_none() {
            name.push('?');
        }
        names.push(name);
    }
    names
}

/// Each as `ALIAS=CLASS`.
pub fn aliases(pairs: &[(String, String)]) -> Vec<String> {
    pairs
        .iter()
        .map(|(alias, class)| format!("{alias}={class}"))
        .collect()
}
