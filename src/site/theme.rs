//! The templates: the built-in theme, a user's extension of it, or Eiffel-View's Evolicity files.

use std::path::{Path, PathBuf};

use tera::{ErrorKind, Tera};

use super::evolicity::{self, UsedNames};
use crate::config::{Settings, Templates};
use crate::support::diagnostic::{Diagnostic, Position};
use crate::support::{hashing, paths, text};

/// A template's name and its text.
type Template = (String, String);

/// The name and the text of each of the given files in `templates/`.
macro_rules! embedded {
    ($($name:literal),*) => { &[$(($name, include_str!(concat!("../../templates/", $name)))),*] };
}

const BUILTIN: &[(&str, &str)] = embedded![
    "base.html",
    "site_map.html",
    "project.html",
    "class_list.html",
    "class_base.html",
    "class.html",
    "contract.html",
    "callers.html",
    "feature.html",
    "guide.html",
    "class_index.html",
    "neighbours.html",
    "obsolete.html",
    "changes.html",
    "search.html"
];

/// The variables and fields that hold lists which the built-in theme loads on demand.
const LONG_LISTS: [&str; 10] = [
    "ancestors",
    "descendants",
    "clients",
    "suppliers",
    "neighbours",
    "hidden",
    "tests",
    "uses",
    "links",
    "count",
];

pub struct Theme {
    tera: Tera,
    /// The folder of the user's Tera templates.
    folder: Option<PathBuf>,
    /// With Evolicity templates, the variables that they use.
    pub evolicity: Option<UsedNames>,
    /// Whether a user's template names one of [`LONG_LISTS`]. The pages then hold them all.
    pub prints_long_lists: bool,
    pub hash: u64,
}

impl Theme {
    pub fn load(settings: &Settings, warnings: &mut Vec<Diagnostic>) -> Result<Self, Diagnostic> {
        let mut theme = Self {
            tera: Tera::new(),
            folder: None,
            evolicity: None,
            prints_long_lists: false,
            hash: 0,
        };
        let templates = match &settings.templates {
            Templates::Builtin(None) => with_builtin(Vec::new()),
            Templates::Builtin(Some(folder)) => {
                theme.folder = Some(folder.clone());
                let own = read_templates(folder, warnings)?;
                theme.prints_long_lists = own.iter().any(|(_, text)| names_long_list(text));
                with_builtin(own)
            }
            Templates::Evolicity(files) => {
                let (templates, used_names) =
                    evolicity::translate(files, &settings.root, warnings)?;
                theme.evolicity = Some(used_names);
                if settings.site.contract_pages {
                    with_builtin(templates)
                } else {
                    templates
                }
            }
        };
        theme.hash = hashing::of(&templates);
        theme
            .tera
            .add_raw_templates(templates)
            .map_err(|error| theme.explain(&error))?;
        Ok(theme)
    }

    /// Whether a user's Tera templates are in use. Only those can fail on a page: Evolicity is
    /// checked as it loads.
    pub fn is_extended(&self) -> bool {
        self.folder.is_some()
    }

    pub fn render(&self, template: &str, variables: &tera::Context) -> Result<String, Diagnostic> {
        let rendered = self.tera.render(template, variables);
        rendered.map_err(|error| self.explain(&error))
    }

    /// Tera's error, with the file and the line where Tera knows them.
    fn explain(&self, error: &tera::Error) -> Diagnostic {
        let (ErrorKind::SyntaxError(report) | ErrorKind::RenderingError(report)) = error.kind()
        else {
            return Diagnostic {
                path: self.folder.clone(),
                ..Diagnostic::error(format!("in a template: {error}"))
            };
        };
        let span = report.span();
        let position = Position {
            line: span.start_line as u32,
            column: span.start_col as u32 + 1,
        };
        let users_file = self
            .folder
            .as_ref()
            .map(|folder| folder.join(report.filename()));
        let file = match users_file {
            Some(file) if file.exists() => file,
            _ => PathBuf::from(report.filename()),
        };
        Diagnostic::error(report.message())
            .in_file(file)
            .at(position)
    }
}

/// Only what stands between Tera's braces counts, since `hidden` is a word of HTML too.
fn names_long_list(template: &str) -> bool {
    let after_openings = template
        .split("{{")
        .skip(1)
        .chain(template.split("{%").skip(1));
    let mut words = after_openings.flat_map(|rest| {
        let end = [rest.find("}}"), rest.find("%}")]
            .into_iter()
            .flatten()
            .min();
        rest[..end.unwrap_or(rest.len())].split(|it: char| !it.is_alphanumeric() && it != '_')
    });
    words.any(|word| LONG_LISTS.contains(&word))
}

/// The `.html` files in `folder`, sorted by name.
fn read_templates(
    folder: &Path,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Template>, Diagnostic> {
    let entries = folder
        .read_dir()
        .map_err(|cause| Diagnostic::io("list", folder, cause))?;
    let mut templates = Vec::new();
    for path in entries.flatten().map(|entry| entry.path()) {
        if paths::has_extension(&path, &["html"]) && !paths::is_editor_lock(&path) {
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            let text = text::without_trailing_blanks(&text::read_shown(&path, warnings)?);
            templates.push((format!("{stem}.html"), text));
        }
    }
    templates.sort();
    Ok(templates)
}

/// A user's template takes the place of the built-in one of its name, and can extend that as
/// `builtin/<name>`.
fn with_builtin(mut templates: Vec<Template>) -> Vec<Template> {
    for &(name, text) in BUILTIN {
        let is_replaced = templates.iter().any(|(own_name, _)| own_name == name);
        let name = if is_replaced {
            format!("builtin/{name}")
        } else {
            name.to_owned()
        };
        templates.push((name, text.to_owned()));
    }
    templates
}
