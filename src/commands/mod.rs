//! One module for each command that ends by itself, and the session that they share.

pub mod api;
pub mod check;
pub mod convert;
pub mod derive_libraries;
pub mod descendants;
pub mod diff;
pub mod expand_links;
pub mod export;
pub mod publish;
pub mod show;

use std::fs;
use std::io::{self, ErrorKind};
use std::path::Path;

use crate::config::{self, Request, Settings};
use crate::describe::{AllUses, Documents};
use crate::inputs::Inputs;
use crate::links::{Layout, Links};
use crate::model::Model;
use crate::support::console::Reporter;
use crate::support::diagnostic::{Diagnostic, Failure};
use crate::support::text;

/// Whether a command that ran to its end found something that should fail a CI job.
pub enum Verdict {
    Fine,
    Findings,
}

/// One run of one command.
pub struct Session<'a> {
    pub console: &'a dyn Reporter,
    dry_run: bool,
    /// Those that are not yet reported.
    warnings: Vec<Diagnostic>,
}

impl<'a> Session<'a> {
    pub fn new(console: &'a dyn Reporter, dry_run: bool) -> Self {
        Self {
            console,
            dry_run,
            warnings: Vec::new(),
        }
    }

    pub fn report_warnings(&mut self) {
        self.console.report_all(std::mem::take(&mut self.warnings));
    }

    fn settings(&mut self, request: &Request) -> Result<Settings, Diagnostic> {
        config::load(request, &mut self.warnings)
    }

    /// Builds the model and the URLs of the site, and passes them to `then`. It writes nothing.
    fn with_links<T>(
        &mut self,
        settings: &Settings,
        then: impl FnOnce(&Links, &mut Self) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let (inputs, texts) = Inputs::read(settings, &mut self.warnings)?;
        let named_in_guides = inputs.classes_with_feature_links();
        let model = Model::build(
            &inputs.workspace,
            texts,
            &named_in_guides,
            &mut self.warnings,
        );
        inputs.excuse_ignored_files(&mut self.warnings);
        let docs = Documents::new(&model);
        let layout = Layout::new(&inputs, &docs, Some(&AllUses::find(&docs)));
        then(&Links::new(&docs, &inputs, layout), self)
    }

    /// Writes a file outside the site. One that is there is replaced only if `is_ours` says so of
    /// its text. Otherwise the error ends with `advice`.
    fn write(
        &self,
        path: &Path,
        content: &str,
        is_ours: impl Fn(&str) -> bool,
        advice: &str,
    ) -> Result<(), Failure> {
        let is_absent = path
            .symlink_metadata()
            .is_err_and(|cause| cause.kind() == ErrorKind::NotFound);
        if !is_absent && !is_ours(&text::read(path)?) {
            let message = format!("this file exists, and is not one to replace; {advice}");
            return Err(Diagnostic::error(message).in_file(path).into());
        }
        let shown_path = self.console.shown(path);
        if self.dry_run {
            self.console.print(&format!("Would write {shown_path}"));
            return Ok(());
        }
        replace(path, content)
            .map_err(|cause| Failure::Run(Diagnostic::io("write", path, cause)))?;
        self.console.print(&format!("Wrote {shown_path}"));
        Ok(())
    }
}

/// Goes by way of a temporary file, so that a full disk leaves the old file whole.
fn replace(path: &Path, content: &str) -> io::Result<()> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder)?;
    }
    let temporary = path.with_file_name(format!(".el_eiffel.{}", std::process::id()));
    let outcome = fs::write(&temporary, content).and_then(|()| fs::rename(&temporary, path));
    if outcome.is_err() {
        // The first failure is the one to report.
        let _ = fs::remove_file(&temporary);
    }
    outcome
}
