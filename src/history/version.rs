//! Finds and reads a version of the repository other than the working tree.

use std::fs;
use std::path::Path;

use super::git::Git;
use super::scratch::Scratch;
use super::unpack::Unpacking;
use crate::config::{self, Relocation, Settings};
use crate::ecf::Workspace;
use crate::inputs;
use crate::model::SourceText;
use crate::support::diagnostic::{Diagnostic, Severity, did_you_mean};
use crate::support::paths;

pub struct Version {
    /// The revision or folder as the user wrote it.
    pub label: String,
    pub settings: Settings,
    /// Holds a revision's files, and deletes them when it is dropped.
    temporary: Option<Scratch>,
}

impl Version {
    /// `label` is a revision, or else a folder from `base`. `current` is the working tree.
    pub fn open(
        label: &str,
        base: &Path,
        current: &Settings,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let folder = paths::real(&base.join(label)).ok();
        let folder = folder.filter(|it| it.is_dir() && !label.is_empty());
        let git = config::checkout_of(&current.root).map(|checkout| Git { checkout });
        let commit = match git.as_ref().map(|git| git.commit(label)) {
            Some(Ok(commit)) => commit,
            Some(Err(error)) if folder.is_none() => return Err(error),
            _ => None,
        };
        match (git, commit, folder) {
            (Some(git), Some(commit), _) => {
                Self::of_commit(label, &git, &commit, current, warnings)
            }
            (_, _, Some(copy)) => {
                let relocation = Relocation {
                    original: current.root.clone(),
                    copy,
                    has_neighbours: true,
                };
                Self::at(label, relocation, current, None)
            }
            (Some(git), ..) => Err(Diagnostic::error(why_unknown(label, &git)?)),
            (None, ..) => Err(Diagnostic::error(format!(
                "`{label}` is no folder, and it cannot be a revision, since {} is in no git \
                 checkout; name a folder that holds that version",
                paths::with_slashes(&current.root)
            ))),
        }
    }

    fn of_commit(
        label: &str,
        git: &Git,
        commit: &str,
        current: &Settings,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let config = current.config_path.as_deref();
        let config = config.map(paths::resolve_existing_part);
        let unpack_in = |place: &Path| -> Result<_, Diagnostic> {
            let cannot_create = |cause| Diagnostic::io("create a folder in", place, cause);
            let temporary = Scratch::new_in(place).map_err(cannot_create)?;
            // A variable may be guessed from the name of the checkout.
            let name = git.checkout.file_name().unwrap_or("root".as_ref());
            let copy = paths::resolve_existing_part(temporary.path()).join(name);
            fs::create_dir(&copy).map_err(cannot_create)?;
            let mut own_warnings = Vec::new();
            let mut unpacking = Unpacking {
                label,
                config: config.as_deref(),
                warnings: &mut own_warnings,
            };
            unpacking.unpack(git, commit, &copy)?;
            Ok((temporary, copy, own_warnings))
        };
        // The faster place may be too small, as it often is in a container.
        let (temporary, copy, own_warnings) = match Scratch::faster_place().map(|it| unpack_in(&it))
        {
            Some(Ok(unpacked)) => unpacked,
            Some(Err(_)) | None => unpack_in(&std::env::temp_dir())?,
        };
        warnings.extend(own_warnings);
        let relocation = Relocation {
            original: git.checkout.to_owned(),
            copy,
            has_neighbours: false,
        };
        if !relocation.to_copy(&current.root).is_dir() {
            return Err(Diagnostic::error(format!(
                "`{label}` does not have the folder {}; name a later revision, or another root",
                paths::with_slashes(&current.root)
            )));
        }
        Self::at(label, relocation, current, Some(temporary))
    }

    fn at(
        label: &str,
        relocation: Relocation,
        current: &Settings,
        temporary: Option<Scratch>,
    ) -> Result<Self, Diagnostic> {
        let copy = relocation.copy.clone();
        let settings = config::for_other_version(current, relocation, label);
        let settings = match temporary {
            Some(_) => settings.map_err(|error| in_revision(error, label, &copy))?,
            None => settings?,
        };
        Ok(Self {
            label: label.to_owned(),
            settings,
            temporary,
        })
    }

    /// Whether `label` is a revision of the checkout that holds `folder`.
    pub fn names_revision(label: &str, folder: &Path) -> bool {
        let git = config::checkout_of(folder).map(|checkout| Git { checkout });
        git.is_some_and(|git| matches!(git.commit(label), Ok(Some(_))))
    }

    pub fn is_revision(&self) -> bool {
        self.temporary.is_some()
    }

    /// The texts are those of the workspace's sources.
    pub fn read(
        &self,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<(Workspace, Vec<SourceText>), Diagnostic> {
        let (workspace, texts) =
            inputs::read_classes(&self.settings, warnings).map_err(|it| self.placed(it))?;
        if workspace.sources.is_empty() {
            let message = format!("`{}` has no Eiffel class (.e)", self.label);
            let warning = Diagnostic::new(Severity::Warning, message);
            warnings.push(warning);
        }
        Ok((workspace, texts))
    }

    /// A diagnostic about this version, with no temporary path in it.
    pub fn placed(&self, diagnostic: Diagnostic) -> Diagnostic {
        match &self.settings.relocation {
            Some(relocation) if self.is_revision() => {
                in_revision(diagnostic, &self.label, &relocation.copy)
            }
            _ => diagnostic,
        }
    }
}

/// Names a file of a revision as git does, as in `v1.0:lib/stack.e`.
fn in_revision(diagnostic: Diagnostic, label: &str, copy: &Path) -> Diagnostic {
    let prefix = format!("{}/", paths::with_slashes(copy));
    let message = diagnostic.message.replace(&prefix, &format!("{label}:"));
    let path = diagnostic.path.as_deref();
    let Some(name) = path.and_then(|path| paths::below(copy, path)) else {
        return Diagnostic {
            message,
            ..diagnostic
        };
    };
    let line = diagnostic.position.map(|at| format!(":{}", at.line));
    let message = format!("{label}:{name}{}: {message}", line.unwrap_or_default());
    Diagnostic::new(diagnostic.severity, message)
}

fn why_unknown(label: &str, git: &Git) -> Result<String, Diagnostic> {
    if let Some((old, new)) = label.split_once("..")
        && git.commit(old)?.is_some()
    {
        let new = new.trim_start_matches('.');
        let new = if new.is_empty() { "HEAD" } else { new };
        return Ok(format!("`{label}` is a range; write `{old} --to {new}`"));
    }
    if git.is_shallow()? {
        return Ok(format!(
            "this shallow clone lacks the revision `{label}`; run `git fetch --unshallow --tags`, \
             or set `fetch-depth: 0` on GitHub or `GIT_DEPTH: 0` on GitLab"
        ));
    }
    let names = git.names()?;
    let of_remote = format!("origin/{label}");
    let suggestion = if names.contains(&of_remote) {
        format!("; did you mean `{of_remote}`?")
    } else {
        did_you_mean(label, names.iter().map(String::as_str))
    };
    Ok(format!(
        "`{label}` is neither a revision nor a folder; check its spelling, or run \
         `git fetch --tags` to get it{suggestion}"
    ))
}
