//! `diff`: what has changed for clients since an earlier version.

use std::path::Path;

use rustc_hash::FxHashSet;
use serde_json::json;

use super::{Session, Verdict};
use crate::config::{Request, Settings};
use crate::describe::Documents;
use crate::diff::{self, NewTree, Report, writers};
use crate::history::Version;
use crate::inputs;
use crate::model::Model;
use crate::support::diagnostic::{Diagnostic, Failure, Position, Severity};
use crate::support::paths;

pub struct Options<'a> {
    pub old: &'a str,
    /// `None` for the working tree.
    pub new: Option<&'a str>,
    pub layout: Layout,
    /// Whether a change to review fails the run too.
    pub strict: bool,
}

#[derive(Clone, Copy)]
pub enum Layout {
    Text,
    Json,
    Annotations,
    Markdown,
}

pub fn run(
    request: &Request,
    options: &Options,
    session: &mut Session,
) -> Result<Verdict, Failure> {
    let here = paths::absolute(Path::new("."))?;
    refuse_revision_as_input(&request.input, options.old, &here)?;
    let mut current = session.settings(request)?;
    current.skips_descriptions = true;
    let mut open = |label| Version::open(label, &here, &current, &mut session.warnings);
    let mut old = open(options.old)?;
    let mut new = options.new.map(open).transpose()?;
    let new_settings = new.as_mut().map_or(&mut current, |it| &mut it.settings);
    new_settings.leave_out(&old.settings.root);
    old.settings.leave_out(&new_settings.root);

    let report = compare(&old, new.as_ref(), &current, session)?;
    if report.classes == 0 {
        let message = "no class is in a library, so there is no interface to compare";
        session.warnings.push(Diagnostic::warning(message));
    }
    session.report_warnings();
    // A revision's files are gone when the run ends, so its paths lead to the working tree.
    let folder = new.as_ref().filter(|it| !it.is_revision());
    let root = folder.map_or(&current.root, |it| &it.settings.root);
    print(&report, root, options, session);

    let fails = report.count(diff::Verdict::Breaking) > 0
        || (options.strict && report.count(diff::Verdict::Review) > 0);
    Ok(if fails {
        Verdict::Findings
    } else {
        Verdict::Fine
    })
}

/// `git diff` takes two revisions side by side, so people write that here too.
fn refuse_revision_as_input(input: &Path, old: &str, here: &Path) -> Result<(), Diagnostic> {
    let name = input.to_string_lossy();
    if input.exists() || !Version::names_revision(&name, here) {
        return Ok(());
    }
    Err(Diagnostic::error(format!(
        "`{name}` is a revision, not a config or a folder; write `diff {old} --to {name}`"
    )))
}

fn compare(
    old: &Version,
    new: Option<&Version>,
    current: &Settings,
    session: &mut Session,
) -> Result<Report, Diagnostic> {
    let (mut old_warnings, mut new_warnings) = (Vec::new(), Vec::new());
    let (old_classes, new_classes) = rayon::join(
        || old.read(&mut old_warnings),
        || match new {
            Some(new) => new.read(&mut new_warnings),
            None => inputs::read_classes(current, &mut new_warnings),
        },
    );
    let (old_workspace, old_texts) = old_classes?;
    let (new_workspace, new_texts) = new_classes?;
    let (old_model, new_model) = rayon::join(
        || Model::build(&old_workspace, old_texts, &[], &mut old_warnings),
        || Model::build(&new_workspace, new_texts, &[], &mut new_warnings),
    );

    let new_root = &new.map_or(current, |it| &it.settings).root;
    let old_root = &old.settings.root;
    for warning in only_in(&new_warnings, new_root, &old_warnings, old_root) {
        session.warnings.push(match new {
            Some(new) => new.placed(warning),
            None => warning,
        });
    }
    // The old version cannot be mended, so its faults fail no run.
    for warning in only_in(&old_warnings, old_root, &new_warnings, new_root) {
        let note = old.placed(warning).with_severity(Severity::Note);
        session.warnings.push(note);
    }
    let new_tree = NewTree::at(new_root, &old_workspace);
    let (old_docs, new_docs) = (Documents::new(&old_model), Documents::new(&new_model));
    Ok(diff::compare(&old_docs, &new_docs, &new_tree))
}

/// The warnings that only one version has. These may explain a change, and the rest are for
/// `check` to report.
fn only_in(
    warnings: &[Diagnostic],
    root: &Path,
    others: &[Diagnostic],
    other_root: &Path,
) -> Vec<Diagnostic> {
    let gist = |warning: &Diagnostic, root: &Path| {
        let path = warning.path.as_deref();
        let name = path.map(|path| paths::below(root, path));
        (name, warning.message.replace(&*root.to_string_lossy(), ""))
    };
    let shared: FxHashSet<_> = others.iter().map(|it| gist(it, other_root)).collect();
    let own = warnings.iter().filter(|it| it.severity != Severity::Note);
    own.filter(|it| !shared.contains(&gist(it, root)))
        .cloned()
        .collect()
}

fn print(report: &Report, root: &Path, options: &Options, session: &Session) {
    let console = session.console;
    match options.layout {
        Layout::Text => console.print(&writers::text(report, |it| console.shown(&root.join(it)))),
        Layout::Markdown => {
            let title = match options.new {
                Some(new) => format!("Changes from {} to {new}", options.old),
                None => format!("Changes since {}", options.old),
            };
            console.print(&writers::markdown(report, &title));
        }
        Layout::Json => {
            console.attach("changes", json!(report.changes));
            console.attach("version_step", json!(report.step()));
        }
        Layout::Annotations => {
            annotate(report, root, session);
            console.print(&format!("{} {}", report.totals(), report.advice()));
        }
    }
}

fn annotate(report: &Report, root: &Path, session: &Session) {
    for verdict in diff::Verdict::ALL {
        let severity = match verdict {
            diff::Verdict::Breaking => Severity::Error,
            diff::Verdict::Review => Severity::Warning,
            diff::Verdict::Compatible => Severity::Note,
        };
        for entry in report.items(verdict) {
            let line = entry.change.line;
            let annotation = Diagnostic::new(severity, writers::one_line(&entry))
                .in_file(root.join(&entry.change.path))
                .at(Position { line, column: 1 });
            session.console.advise(&annotation);
        }
    }
}
