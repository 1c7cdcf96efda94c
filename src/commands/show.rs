//! `show`: one class or feature, on stdout.

use std::path::Path;

use super::Session;
use crate::config::Request;
use crate::describe::Documents;
use crate::doc::{ClassDoc, ClassRef, FeatureDoc};
use crate::ecf::Workspace;
use crate::eiffel::Key;
use crate::inputs;
use crate::model::{ClassId, Focus, Model, Place, Resolution};
use crate::support::console::{Screen, Stages};
use crate::support::diagnostic::{Diagnostic, Failure, Severity, did_you_mean};
use crate::support::ids::Id;
use crate::support::paths;
use crate::views::{self, Filter, Printer, View};

/// More files than this do not fit into one message, and get a line each.
const MOST_FILES_IN_A_LINE: usize = 2;

/// `CLASS`, `CLASS.feature`, or either with the class's file in the place of its name.
struct Wanted<'a> {
    class: &'a str,
    is_file: bool,
    feature: Option<&'a str>,
}

impl<'a> Wanted<'a> {
    fn parse(name: &'a str) -> Self {
        let is_file = |path: &str| {
            let is_path = path.contains(['/', '\\']) || Path::new(path).is_file();
            is_path && paths::has_extension(path, &["e"])
        };
        // An operator such as `|..|` has dots of its own, and so has a path.
        let mut dots = name.match_indices('.').map(|(dot, _)| dot);
        let dot = dots.rfind(|&dot| is_file(&name[..dot])).or(name.find('.'));
        let (class, feature) = match dot {
            Some(dot) if !is_file(name) => (&name[..dot], Some(&name[dot + 1..])),
            _ => (name, None),
        };
        Self {
            // Eiffel's comments write `{LIST}.extend`.
            class: class.trim_matches(['{', '}']),
            is_file: is_file(class),
            feature,
        }
    }
}

pub fn run(
    name: &str,
    view: View,
    filter: Option<&Path>,
    request: &Request,
    session: &mut Session,
) -> Result<(), Failure> {
    let mut stages = Stages::start(session.console);
    let filter = filter_for(session.console.screen(), filter, &mut session.warnings)?;
    let settings = session.settings(request)?;
    let wanted = Wanted::parse(name);
    let mut faults = Vec::new();
    let (workspace, texts) = inputs::classes::read(&settings, &mut faults)?;
    stages.done("read");
    let focus = if wanted.is_file {
        Focus::Class(class_in_file(wanted.class, &workspace)?)
    } else {
        Focus::Name(wanted.class)
    };
    let model = Model::for_views(&workspace, texts, focus, &mut faults);
    stages.done("model");

    let class = match focus {
        Focus::Class(class) => class,
        _ => class_named(&wanted.class.to_uppercase(), &model, &mut session.warnings)?,
    };
    faults.retain(|fault| bears_on(class, fault, &model));
    session.warnings.append(&mut faults);

    let docs = Documents::new(&model);
    let doc = docs.of(docs.class_ref(class));
    let nodes = match wanted.feature {
        Some(name) => {
            let feature = feature_named(name, doc, class, &model)?;
            require_text(view, feature.version.class, &docs)?;
            views::feature_view(&docs, doc, feature, view)
        }
        None => {
            require_text(view, doc.id, &docs)?;
            views::class_view(&docs, doc.id, view)
        }
    };
    let text = Printer::new(&docs, &filter, view).class(doc.id, &nodes);
    session.console.print_exactly(&text);
    stages.done("output");
    Ok(())
}

fn filter_for(
    screen: Screen,
    chosen: Option<&Path>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Filter, Diagnostic> {
    let mut filter = match chosen {
        None if screen == Screen::Colour => views::terminal_filter()?,
        _ => views::load_filter(chosen, warnings)?,
    };
    if screen != Screen::None {
        filter.escape_control_characters();
    }
    Ok(filter)
}

/// The path starts at the working folder, or else at the root.
fn class_in_file(path: &str, workspace: &Workspace) -> Result<ClassId, Diagnostic> {
    let file = paths::resolve_existing_part(&paths::absolute(Path::new(path))?);
    let sources = || workspace.sources.iter();
    let index = sources().position(|source| source.path == file);
    index
        .or_else(|| sources().position(|source| source.name == path))
        .map(ClassId::from_index)
        .ok_or_else(|| Diagnostic::error(format!("no project holds the file `{path}`")))
}

fn class_named(
    name: &str,
    model: &Model,
    warnings: &mut Vec<Diagnostic>,
) -> Result<ClassId, Diagnostic> {
    match model.resolve(name, Place::Outside) {
        Resolution::Class(class) => Ok(class),
        Resolution::Ambiguous { candidates, likely } => {
            let file_of = |class: &ClassId| model.source(*class).name.as_str();
            let files: Vec<_> = candidates.iter().map(file_of).collect();
            let choice = if files.len() <= MOST_FILES_IN_A_LINE {
                format!("`{name}` may be {}", files.join(" or "))
            } else {
                for &candidate in candidates.iter() {
                    let note = Diagnostic::new(Severity::Note, format!("this is a `{name}`"));
                    warnings.push(note.in_file(&model.source(candidate).path));
                }
                format!("`{name}` may be any of {} classes", files.len())
            };
            let Some(class) = likely else {
                let message = format!("{choice}; give the file in the place of the name");
                return Err(Diagnostic::error(message));
            };
            let message = format!("{choice}; this is {}", file_of(&class));
            warnings.push(Diagnostic::new(Severity::Note, message));
            Ok(class)
        }
        Resolution::Unused(_) => Err(Diagnostic::error(format!(
            "`{name}` is in a library of EiffelStudio's that no project here uses"
        ))),
        Resolution::Unknown => {
            let own_names = model.classes().iter().map(|class| model.name(class));
            let mut hint = did_you_mean(name, own_names);
            if hint.is_empty() {
                hint = did_you_mean(name, model.known_names());
            }
            Err(Diagnostic::error(format!("unknown class `{name}`{hint}")))
        }
    }
}

fn feature_named<'d>(
    name: &str,
    doc: &'d ClassDoc,
    class: ClassId,
    model: &Model,
) -> Result<&'d FeatureDoc, Diagnostic> {
    if let Some(feature) = doc.feature(Key::of(name)) {
        return Ok(feature);
    }
    // Where a class has both, `-` means the binary operator.
    let by_operator = |arguments| doc.feature_for_operator(name, arguments);
    if let Some(feature) = by_operator(1).or_else(|| by_operator(0)) {
        return Ok(feature);
    }
    let class_name = model.name(class);
    for ancestor in model.ancestors_with_lineage(class, |_| true) {
        if model.member(ancestor.class, Key::of(name)).is_some()
            && let Some(renamed) = ancestor.lineage.rename(Key::of(name))
        {
            return Err(Diagnostic::error(format!(
                "`{class_name}` has no feature `{name}`; that of `{}` is renamed `{}`",
                model.name(ancestor.class),
                model.name_text(renamed)
            )));
        }
    }
    let names: Vec<_> = doc
        .features
        .iter()
        .map(|feature| feature.name.to_lowercase())
        .collect();
    let hint = did_you_mean(&name.to_lowercase(), names.iter().map(|it| it.as_str()));
    let message = match doc.unknown_ancestors.first() {
        Some(ancestor) => format!(
            "`{class_name}` has no feature `{name}`, unless it is from the unknown class `{}`{hint}",
            ancestor.written
        ),
        None => format!("`{class_name}` has no feature `{name}`{hint}"),
    };
    Err(Diagnostic::error(message))
}

fn require_text(view: View, class: ClassRef, docs: &Documents) -> Result<(), Diagnostic> {
    if view == View::Text && docs.is_built_in(class) {
        return Err(Diagnostic::error(format!(
            "only the interface of `{}` is built in; set ISE_LIBRARY, or choose another --view",
            docs.name(class)
        )));
    }
    Ok(())
}

/// Whether `fault` is in the file of the class or of an ancestor. The rest is for `check` to report.
fn bears_on(class: ClassId, fault: &Diagnostic, model: &Model) -> bool {
    let ancestors = model.flat(class).ancestors.iter().map(|it| it.class);
    let mut published = ancestors.filter(|&ancestor| model.is_published(ancestor));
    published.any(|ancestor| fault.path.as_ref() == Some(&model.source(ancestor).path))
}
