//! Eiffel-View's Evolicity templates, translated to Tera as they load.
//!
//! The type of every variable is known (`schema`), so a template is checked whole during translation: an error
//! names its line in the `.evol` file, and what Tera receives cannot fail.

mod condition;
mod schema;
mod scope;
mod syntax;
mod translator;
mod values;

use std::path::Path;

use rustc_hash::FxHashSet;

pub use values::view;

use crate::config::EvolicityFiles;
use crate::support::diagnostic::Diagnostic;
use schema::Type;
use translator::Translator;

/// The variables that templates read. No other is worked out for a page.
pub type UsedNames = FxHashSet<&'static str>;

/// Returns a Tera template, with its name, for each kind of page.
pub fn translate(
    files: &EvolicityFiles,
    root: &Path,
) -> Result<(Vec<(String, String)>, UsedNames), Diagnostic> {
    let mut used = UsedNames::default();
    let mut templates = Vec::new();
    for (name, page, file, content) in [
        (
            "site_map.html",
            Type::SiteMap,
            &files.main,
            Some(&files.site_map_content),
        ),
        (
            "project.html",
            Type::Project,
            &files.main,
            Some(&files.directory_content),
        ),
        ("class.html", Type::Class, &files.eiffel_source, None),
    ] {
        let translator = Translator::new(files, content.map(AsRef::as_ref), root, &mut used);
        templates.push((name.to_owned(), translator.page(file, page)?));
    }
    Ok((templates, used))
}
