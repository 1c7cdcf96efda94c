//! Eiffel-View's Evolicity templates, translated to Tera as they load.
//!
//! The type of every variable is known (`schema`), so a template is checked whole during
//! translation: an error names its line in the `.evol` file, and what Tera receives cannot fail.

mod condition;
mod directive;
mod error;
mod loops;
mod schema;
mod scope;
mod sources;
mod syntax;
mod translator;
mod values;
mod variable;

use std::path::Path;

use rustc_hash::FxHashSet;

pub use values::view;

use crate::config::EvolicityFiles;
use crate::support::diagnostic::Diagnostic;
use schema::ValueType;
use sources::Sources;
use translator::Translator;

/// The variables that templates read. No other is worked out for a page.
pub type UsedNames = FxHashSet<&'static str>;

/// One of the three kinds of page that Evolicity templates describe.
struct PageKind<'a> {
    /// The name that its template has in Tera.
    name: &'static str,
    /// The type whose fields are the template's variables.
    variables: ValueType,
    template: &'a Path,
    /// What `$content_template` means in the template.
    content: Option<&'a Path>,
}

/// Returns the name and the text of a Tera template for each kind of page, and the variables that
/// those templates read.
pub fn translate(
    files: &EvolicityFiles,
    root: &Path,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Vec<(String, String)>, UsedNames), Diagnostic> {
    let mut used = UsedNames::default();
    let mut templates = Vec::new();
    for kind in page_kinds(files) {
        let sources = Sources {
            files,
            content: kind.content,
            root,
        };
        let tera = Translator::new(sources, &mut used, warnings)
            .translate(kind.template, kind.variables)?;
        templates.push((kind.name.to_owned(), tera));
    }
    Ok((templates, used))
}

fn page_kinds(files: &EvolicityFiles) -> [PageKind<'_>; 3] {
    [
        PageKind {
            name: "site_map.html",
            variables: ValueType::SiteMap,
            template: &files.main,
            content: Some(&files.site_map_content),
        },
        PageKind {
            name: "project.html",
            variables: ValueType::Project,
            template: &files.main,
            content: Some(&files.directory_content),
        },
        PageKind {
            name: "class.html",
            variables: ValueType::Class,
            template: &files.eiffel_source,
            content: None,
        },
    ]
}
