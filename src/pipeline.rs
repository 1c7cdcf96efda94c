//! The whole flow of a build.

use crate::check::{self, Suggestions};
use crate::config::Settings;
use crate::inputs::Inputs;
use crate::model::Model;
use crate::output::{self, Changes, Output, Provenance};
use crate::site::{Site, Theme};
use crate::support::console::{Console, Stages};
use crate::support::diagnostic::{Diagnostic, Failure};
use crate::support::hashing;

/// A finished build. `output` keeps other runs out of the folder until it is dropped.
pub struct Build {
    pub output: Output,
    pub changes: Changes,
    /// As in `2 projects, 40 classes`.
    pub contents: String,
}

/// settings → projects → classes → model → pages → output. A sync to the server may follow.
pub fn build(
    settings: &Settings,
    options: output::Options,
    console: &dyn Console,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Build, Failure> {
    let mut stages = Stages::start(console);
    let theme = Theme::load(settings)?;
    let (inputs, texts) = Inputs::read(settings, warnings)?;
    let outline = hashing::of((inputs.hash(), theme.hash));
    let everything = hashing::of((
        outline,
        texts.iter().map(|text| text.hash).collect::<Vec<_>>(),
    ));
    stages.done("read");

    let root = &settings.root;
    let mut output = Output::open(settings.output_for_site()?, console)?;
    let (changes, mut findings) = match output.unchanged_since(everything, root) {
        Some(findings) => (Changes::default(), findings),
        None => {
            let mut findings = Vec::new();
            let site = Site::new(&inputs, &theme, outline, || {
                Model::build(&inputs.workspace, texts, &inputs.ise, &mut findings)
            });
            stages.done("model");

            site.try_templates()?;
            findings.extend(check::findings(&site, Suggestions::Without));
            stages.done("links");

            // The hash leaves out the lines of the config, so a finding there cannot be replayed.
            let inputs = findings
                .iter()
                .all(|it| it.path != settings.config_path)
                .then_some(everything);
            (
                output.update(
                    &site,
                    Provenance {
                        inputs,
                        warnings: &findings,
                        root,
                    },
                    options,
                    console,
                )?,
                findings,
            )
        }
    };
    stages.done("output");
    console.detail(&format!("files rendered: {}", changes.rendered));

    check::forgive_files_in(settings.output()?, &mut findings);
    warnings.append(&mut findings);
    Ok(Build {
        output,
        changes,
        contents: inputs.to_string(),
    })
}
