//! The whole flow of a build: settings → inputs → model → links → pages → output. A sync may follow.

use std::path::PathBuf;

use rayon::prelude::*;

use crate::check::{self, Suggestions};
use crate::config::Settings;
use crate::describe::{AllUses, Documents, Keeper};
use crate::history::Baseline;
use crate::inputs::Inputs;
use crate::links::{FRONT_PAGE, Layout, Links};
use crate::model::{Model, SourceText};
use crate::output::{self, Changes, Output, Provenance};
use crate::site::{Site, Theme};
use crate::support::console::{Console, Stages};
use crate::support::diagnostic::{Diagnostic, Failure};
use crate::support::hashing;
use crate::views::export_mark;

/// A finished build. `output` keeps other runs out of the folder until it is dropped.
pub struct Build {
    pub output: Output,
    pub changes: Changes,
    /// As in `2 projects, 40 classes`.
    pub contents: String,
    pub front_page: PathBuf,
}

/// It gets a site that can render single pages, and the warnings so far, as soon as there is a model.
pub type Preview<'a> = &'a dyn Fn(&Site, &[Diagnostic]);

pub fn build(
    settings: &Settings,
    options: output::Options,
    preview: Option<Preview>,
    console: &dyn Console,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Build, Failure> {
    let mut stages = Stages::start(console);
    // Reading starts with work that only one thread can do, so the other has time for the theme.
    let mut input_warnings = Vec::new();
    let (read, theme) = rayon::join(
        || Inputs::read(settings, &mut input_warnings),
        || Theme::load(settings, warnings),
    );
    let theme = theme?;
    warnings.append(&mut input_warnings);
    let (inputs, texts) = read?;
    let baseline = Baseline::read(settings, warnings)?;
    let baseline_hash = baseline.as_ref().map(Baseline::hash);
    let text_hashes: Vec<u64> = texts.iter().map(|text| text.hash).collect();
    let hash_of_all = hashing::of((inputs.hash(), theme.hash, text_hashes, baseline_hash));
    stages.done("read");

    let root = &settings.root;
    export_mark::refuse_for_site(settings.output_for_site()?)?;
    let mut output = Output::open(settings.output_for_site()?, console)?;
    let mut changes = Changes::default();
    let mut findings = Vec::new();
    let earlier_findings = output
        .unchanged_since(hash_of_all, root)
        .filter(|_| libraries_are_unchanged(&inputs, output.library_files()));
    if let Some(earlier_findings) = earlier_findings {
        findings = earlier_findings;
    } else {
        let model = Model::build(
            &inputs.workspace,
            texts,
            &inputs.classes_with_feature_links(),
            &mut findings,
        );
        inputs.excuse_ignored_files(&mut findings);

        let docs = Documents::new(&model);
        let report = baseline.map(|it| it.changes_up_to(&docs));
        if let Some(preview) = preview {
            let links = Links::new(&docs, &inputs, Layout::new(&inputs, &docs, None));
            let site = Site::new(&links, &theme, report.as_ref(), None);
            preview(&site, &[warnings.as_slice(), &findings].concat());
        }
        let earlier = output.kept();
        let (keeper, uses) =
            rayon::join(|| Keeper::recall(&docs, &earlier), || AllUses::find(&docs));
        let links = Links::new(&docs, &inputs, Layout::new(&inputs, &docs, Some(&uses)));
        let site = Site::new(&links, &theme, report.as_ref(), Some(&uses));
        stages.done("model");

        site.try_templates()?;
        findings.extend(check::findings(&links, Suggestions::Without));
        stages.done("links");

        // The hash leaves out the lines of the config, so a finding there cannot be replayed by a later run.
        let can_be_replayed = findings
            .iter()
            .all(|finding| finding.path != settings.config_path);
        let provenance = Provenance {
            inputs: can_be_replayed.then_some(hash_of_all),
            library_files: model.library_files_read(),
            to_keep: &|| keeper.to_bytes(),
            warnings: &findings,
            root,
        };
        changes = output.update(&site, provenance, options, console)?;
        console.detail(&format!("classes described: {}", docs.described_count()));
    }
    stages.done("output");
    console.detail(&format!("files rendered: {}", changes.rendered));

    check::forgive_files_in(settings.output()?, &mut findings);
    warnings.append(&mut findings);
    Ok(Build {
        output,
        changes,
        contents: inputs.to_string(),
        front_page: settings.output()?.join(FRONT_PAGE),
    })
}

/// Which of the libraries' files a build needs is only known after parsing, so this looks at those
/// that the last build read.
fn libraries_are_unchanged(inputs: &Inputs, files: &[(usize, u64)]) -> bool {
    files.par_iter().all(|&(index, hash)| {
        let source = inputs.workspace.library_source(index);
        source.is_some_and(|source| SourceText::of_library(source).hash == hash)
    })
}
