//! `pecf` and `init`: the commands that turn one small file into another.

use std::path::Path;

use super::Session;
use crate::config::{DEFAULT_FILE, init};
use crate::ecf;
use crate::output::stamp;
use crate::support::diagnostic::{Diagnostic, Failure};
use crate::support::{paths, text};

/// How the XML declaration on the first line of an ECF ends.
const DECLARATION_END: &str = "?>\n";

/// Writes the Pyxis ECF `file` as XML, to `target` or else beside it.
/// An ECF that was written by hand is replaced only with `force`.
pub fn pecf(
    file: &Path,
    target: Option<&Path>,
    force: bool,
    session: &mut Session,
) -> Result<(), Failure> {
    let file = paths::absolute(file)?;
    if !paths::has_extension(&file, &["pecf"]) {
        let error = Diagnostic::error("expected a Pyxis ECF, with the extension .pecf");
        return Err(error.in_file(file).into());
    }
    let xml = ecf::pecf_as_xml(&file, &mut session.warnings)?;
    let target = match target {
        Some(target) => paths::absolute(target)?,
        None => file.with_extension("ecf"),
    };
    let pyxis = text::read(&file)?;
    let may_replace = |old_xml: &str| force || is_generated_from(old_xml, &pyxis);
    let advice = "it was not generated from Pyxis, so it takes --force";
    session.write(&target, &with_notice(&xml), may_replace, advice)
}

/// Adds a comment after the XML declaration, which says that the file is generated.
fn with_notice(xml: &str) -> String {
    let notice = format!("<!-- {}: edit the .pecf, not this file. -->\n", stamp::MARK);
    xml.replacen(DECLARATION_END, &format!("{DECLARATION_END}{notice}"), 1)
}

/// Whether a converter wrote `xml`, to judge by the comment that it opens with.
///
/// This tool writes its notice there. Eiffel-View writes a notice of its own, an empty comment, or
/// a copy of the comment in the Pyxis text.
fn is_generated_from(xml: &str, pyxis: &str) -> bool {
    let Some(comment) = opening_comment(xml) else {
        return false;
    };
    let is_notice = comment.contains(stamp::MARK) || comment.contains("auto-generated");
    is_notice || comment.lines().all(|line| pyxis.contains(line.trim()))
}

/// The text of the comment that directly follows the XML declaration.
fn opening_comment(xml: &str) -> Option<&str> {
    let (_, rest) = xml.split_once(&format!("{DECLARATION_END}<!--"))?;
    let (comment, _) = rest.split_once("-->")?;
    Some(comment)
}

/// Writes a config in `folder`: a starter, or the equivalent of the Eiffel-View config `from`.
/// A config that is there is never replaced.
pub fn init(folder: &Path, from: Option<&Path>, session: &mut Session) -> Result<(), Failure> {
    let folder = paths::absolute(folder)?;
    let config = match from {
        Some(pyxis) => init::converted(&paths::absolute(pyxis)?, &folder, &mut session.warnings)?,
        None => init::STARTER.to_owned(),
    };
    let target = folder.join(DEFAULT_FILE);
    let may_replace = |_old_config: &str| false;
    session.write(&target, &config, may_replace, "move it away first")
}

/// Writes the tutorial's library in `folder`. If any of its files is there, none is written.
pub fn init_example(folder: &Path, session: &Session) -> Result<(), Failure> {
    let folder = paths::absolute(folder)?;
    let mut files = init::EXAMPLE.map(|(path, text)| (paths::join(&folder, path), text));
    // A file that is in the way comes first, so it ends the run before anything is written.
    files.sort_by_key(|(path, _)| path.symlink_metadata().is_err());
    for (path, text) in files {
        session.write(&path, text, |_old_text| false, "choose a new folder")?;
    }
    Ok(())
}
