//! `check`.

use std::path::Path;

use super::{Session, Verdict};
use crate::check::{self, Suggestions, coverage, report};
use crate::config::Request;
use crate::model::Model;
use crate::support::diagnostic::{Diagnostic, Failure};
use crate::support::text::{self, counted};

pub fn run(
    request: &Request,
    shows_coverage: bool,
    session: &mut Session,
) -> Result<Verdict, Failure> {
    let settings = session.settings(request)?;
    session.with_site(&settings, |site, session| {
        session
            .warnings
            .extend(check::findings(site, Suggestions::With));
        if let Ok(output) = settings.output() {
            check::forgive_files_in(output, &mut session.warnings);
        }
        session.warnings.sort();
        session.warnings.dedup();
        let findings = session
            .warnings
            .iter()
            .filter(|warning| warning.link.is_some())
            .count();
        let report = report::text(&session.warnings, &site.model, &settings.root);
        session.report_warnings();

        // The findings have been printed, so a report that cannot be kept is only a warning.
        let kept = settings
            .link_report
            .clone()
            .map(|path| keep_report(&path?, &report, session));
        if let Some(Err(Failure::Input(error) | Failure::Run(error))) = kept {
            session.console.report(&error.into_warning());
        }
        if shows_coverage {
            print_coverage(&site.model, session);
        }
        session.console.print(&format!(
            "Checked {}: {}",
            site.inputs,
            counted(findings, "broken link")
        ));
        Ok(if findings > 0 {
            Verdict::Findings
        } else {
            Verdict::Fine
        })
    })
}

fn keep_report(path: &Path, report: &str, session: &Session) -> Result<(), Failure> {
    let is_report = |text: &str| text.contains(report::SIGN);
    if !report.is_empty() {
        return session.write(
            path,
            report,
            is_report,
            "change `invalid_names_output_path`",
        );
    }
    if !session.dry_run && text::read(path).is_ok_and(|old| is_report(&old)) {
        std::fs::remove_file(path)
            .map_err(|cause| Failure::Run(Diagnostic::io("delete", path, cause)))?;
    }
    Ok(())
}

fn print_coverage(model: &Model, session: &Session) {
    let rows = coverage::by_project(model);
    session
        .console
        .print(&format!("{:>18} {:>18}  Project", "Classes", "Features"));
    rows.iter().for_each(|row| {
        session.console.print(&format!(
            "{} {}  {}",
            row.classes, row.features, row.project
        ))
    });
    session.console.attach("coverage", serde_json::json!(rows));
}
