//! The version that a site's `changes_since` names, read but not yet parsed.

use super::version::Version;
use crate::config::Settings;
use crate::describe::Documents;
use crate::diff::{NewTree, Report, compare};
use crate::ecf::Workspace;
use crate::model::{Model, SourceText};
use crate::support::diagnostic::Diagnostic;
use crate::support::hashing;

pub struct Baseline {
    /// Keeps a revision's files, since the classes of libraries are read on demand.
    _version: Version,
    workspace: Workspace,
    texts: Vec<SourceText>,
    new_tree: NewTree,
}

impl Baseline {
    /// `None` if the site shows no changes.
    pub fn read(
        settings: &Settings,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Option<Self>, Diagnostic> {
        let since = settings.changes_since.as_ref();
        let Some(since) = since.filter(|_| settings.site.contract_pages) else {
            return Ok(None);
        };
        let in_config = |error: Diagnostic| match error.path {
            Some(_) => error,
            None => {
                let message = format!("`changes_since`: {}", error.message);
                settings.in_config(Diagnostic::error(message), since.position)
            }
        };
        let mut version =
            Version::open(&since.version, &since.base, settings, warnings).map_err(in_config)?;
        version.settings.leave_out(&settings.root);
        // The faults of an old version cannot be mended, and `diff` shows them.
        let (workspace, texts) = version.read(&mut Vec::new()).map_err(in_config)?;
        Ok(Some(Self {
            _version: version,
            new_tree: NewTree::at(&settings.root, &workspace),
            workspace,
            texts,
        }))
    }

    /// It holds no absolute path.
    pub fn hash(&self) -> u64 {
        let sources = self.workspace.sources.iter().zip(&self.texts);
        let classes: Vec<_> = sources
            .map(|(it, text)| (&it.name, it.kind, it.is_hidden, &it.projects, text.hash))
            .collect();
        let Workspace {
            projects, scopes, ..
        } = &self.workspace;
        hashing::of((projects, scopes, classes, &self.new_tree.broken_ecfs))
    }

    /// `docs` are those of the working tree.
    pub fn changes_up_to(self, docs: &Documents) -> Report {
        let old = Model::build(&self.workspace, self.texts, &[], &mut Vec::new());
        compare(&Documents::new(&old), docs, &self.new_tree)
    }
}
