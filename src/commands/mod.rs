//! One module for each command that ends by itself.

pub mod api;
pub mod check;
pub mod convert;
pub mod descendants;
pub mod expand_links;
pub mod publish;

use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use crate::config::{self, Request, Settings};
use crate::inputs::Inputs;
use crate::model::Model;
use crate::site::{Site, Theme};
use crate::support::console::Reporter;
use crate::support::diagnostic::{Diagnostic, Failure};
use crate::support::text;

pub enum Verdict {
    Fine,
    Findings,
}

pub struct Session<'a> {
    pub console: &'a dyn Reporter,
    dry_run: bool,
    /// Not yet reported.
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

    /// Builds the model and the URLs of the site, and writes nothing.
    fn with_site<T>(
        &mut self,
        settings: &Settings,
        then: impl FnOnce(&Site, &mut Self) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let theme = Theme::load(settings)?;
        let (inputs, texts) = Inputs::read(settings, &mut self.warnings)?;
        let site = Site::new(&inputs, &theme, 0, || {
            Model::build(&inputs.workspace, texts, &inputs.ise, &mut self.warnings)
        });
        then(&site, self)
    }

    /// Writes a file outside the site. One that is there is replaced only if `is_ours` says so of its text.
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
            return Err(Diagnostic::error(format!(
                "this file exists, and is not one to replace; {advice}"
            ))
            .in_file(path)
            .into());
        }
        if !self.dry_run {
            replace(path, content)
                .map_err(|cause| Failure::Run(Diagnostic::io("write", path, cause)))?;
        }
        self.console.print(&format!(
            "{} {}",
            if self.dry_run { "Would write" } else { "Wrote" },
            self.console.shown(path)
        ));
        Ok(())
    }
}

/// By way of a temporary file, so that a full disk leaves the old file whole.
fn replace(path: &Path, content: &str) -> std::io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let temporary = path.with_file_name(format!(".el_eiffel.{}", std::process::id()));
    fs::write(&temporary, content)
        .and_then(|()| fs::rename(&temporary, path))
        .inspect_err(|_| drop(fs::remove_file(&temporary)))
}
