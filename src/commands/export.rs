//! `export`: every class in one view, through a filter.

use std::path::Path;
use std::time::Instant;

use super::Session;
use crate::config::Request;
use crate::describe::Documents;
use crate::inputs;
use crate::model::{Focus, Model};
use crate::output::{self, Output, Provenance};
use crate::support::diagnostic::{Diagnostic, Failure};
use crate::support::hashing;
use crate::support::text::counted;
use crate::views::{self, Export, Printer, View, export_mark};

pub fn run(
    view: View,
    filter: Option<&Path>,
    options: output::Options,
    request: &Request,
    session: &mut Session,
) -> Result<(), Failure> {
    let started = Instant::now();
    if request.output.is_none() {
        let message = "`export` needs --output DIR, since the config's folder is for the site";
        return Err(Diagnostic::error(message).into());
    }
    let filter = views::load_filter(filter, &mut session.warnings)?;
    let settings = session.settings(request)?;
    let folder = settings.output_for_site()?;
    if output::has_generated_front_page(folder) {
        let message = "this folder holds a site, which an export would replace; choose another";
        return Err(Diagnostic::error(message).in_file(folder).into());
    }
    let (workspace, texts) = inputs::classes::read(&settings, &mut session.warnings)?;
    if workspace.sources.is_empty() {
        let error = Diagnostic::error("there is no Eiffel class (.e) to export");
        return Err(error.in_file(&settings.root).into());
    }
    let text_hashes: Vec<u64> = texts.iter().map(|text| text.hash).collect();
    let model = Model::for_views(
        &workspace,
        texts,
        Focus::Published(&[]),
        &mut session.warnings,
    );
    inputs::classes::excuse_ignored_files(&settings, &workspace, &mut session.warnings);
    let hash_of_classes = hashing::of((
        inputs::classes::hash(&workspace),
        text_hashes,
        model.library_files_read(),
    ));
    let docs = Documents::new(&model);
    let printer = Printer::new(&docs, &filter, view);
    let export = Export::new(&printer, hash_of_classes)?;

    let console = session.console;
    let provenance = Provenance {
        inputs: None,
        library_files: Vec::new(),
        to_keep: &Vec::new,
        warnings: &[],
        root: &settings.root,
    };
    let changes = Output::open(folder, console)?.update(&export, provenance, options, console)?;
    if !options.dry_run {
        export_mark::set(folder).map_err(Failure::Run)?;
    }
    session.report_warnings();
    console.detail(&format!("files rendered: {}", changes.rendered));
    let verb = if options.dry_run {
        "Would export"
    } else {
        "Exported"
    };
    console.print(&format!(
        "{verb} {} to {} in {:.2} s: {changes}",
        counted(workspace.sources.len(), "class"),
        console.shown(folder),
        started.elapsed().as_secs_f64(),
    ));
    Ok(())
}
