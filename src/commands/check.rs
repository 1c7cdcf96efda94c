//! `check`: reports broken links, and on request how much is documented. It builds no site.

use std::path::Path;

use super::{Session, Verdict};
use crate::check::coverage::Coverage;
use crate::check::{self, Suggestions, coverage, report};
use crate::config::{Request, Settings};
use crate::describe::Documents;
use crate::support::diagnostic::{Diagnostic, Failure};
use crate::support::text::{self, counted};

pub fn run(
    request: &Request,
    shows_coverage: bool,
    session: &mut Session,
) -> Result<Verdict, Failure> {
    let settings = session.settings(request)?;
    session.with_links(&settings, |links, session| {
        session
            .warnings
            .extend(check::findings(links, Suggestions::With));
        if let Ok(output) = settings.output() {
            check::forgive_files_in(output, &mut session.warnings);
        }
        session.warnings.sort();
        session.warnings.dedup();
        let broken_links = session
            .warnings
            .iter()
            .filter(|warning| warning.is_broken_link())
            .count();
        let report = report::text(&session.warnings, links.docs.model(), &settings.root);
        session.report_warnings();

        // The findings have been printed, so a report that cannot be kept is only a warning.
        if let Err(Failure::Input(error) | Failure::Run(error)) =
            keep_report(&settings, &report, session)
        {
            session.console.report(&error.into_warning());
        }
        if shows_coverage {
            print_coverage(links.docs, session);
        }
        let outcome = counted(broken_links, "broken link");
        session
            .console
            .print(&format!("Checked {}: {outcome}", links.inputs));
        Ok(if broken_links > 0 {
            Verdict::Findings
        } else {
            Verdict::Fine
        })
    })
}

/// Writes Eiffel-View's report where the config asks for one. An empty report removes the last one.
fn keep_report(settings: &Settings, report: &str, session: &Session) -> Result<(), Failure> {
    let Some(path) = settings.link_report.clone().transpose()? else {
        return Ok(());
    };
    if !report.is_empty() {
        return session.write(
            &path,
            report,
            is_report,
            "change `invalid_names_output_path`",
        );
    }
    if session.dry_run {
        return Ok(());
    }
    remove_old_report(&path)
}

fn remove_old_report(path: &Path) -> Result<(), Failure> {
    if !text::read(path).is_ok_and(|old| is_report(&old)) {
        return Ok(());
    }
    std::fs::remove_file(path).map_err(|cause| Failure::Run(Diagnostic::io("delete", path, cause)))
}

fn is_report(text: &str) -> bool {
    text.contains(report::SIGN)
}

fn print_coverage(docs: &Documents, session: &Session) {
    let rows = coverage::by_project(docs);
    session
        .console
        .print(&format!("{:>18} {:>18}  Project", "Classes", "Features"));
    for row in &rows {
        session.console.print(&format!(
            "{} {}  {}",
            row.classes, row.features, row.project
        ));
    }
    for row in &rows {
        print_untested(row, session);
    }
    session.console.attach("coverage", serde_json::json!(rows));
}

fn print_untested(row: &Coverage, session: &Session) {
    let Some(classes) = row.untested.as_ref().filter(|it| !it.is_empty()) else {
        return;
    };
    let count = classes.iter().map(|class| class.features.len()).sum();
    let features = counted(count, "exported feature");
    let heading = format!("\nIn {}, no test calls {features}:", row.project);
    session.console.print(&heading);
    for class in classes {
        let line = format!("  {}: {}", class.class, class.features.join(", "));
        session.console.print(&line);
    }
}
