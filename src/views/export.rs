//! The files of an export: each class, and those that the filter's entries refer to.

use std::collections::BTreeMap;

use super::compose::class_view;
use super::printer::Printer;
use crate::doc::ClassRef;
use crate::output::Renderer;
use crate::support::diagnostic::Diagnostic;
use crate::support::{hashing, text};

/// EiffelStudio's HTML filters expect these two at the top of the export.
const STYLE_SHEET: &str = "default.css";
const GO_TO_SCRIPT: &str = "goto.html";

const GO_TO_FUNCTION: &str = "\
function go_to(root, name) {
  const file = eiffel_classes[name.trim().toUpperCase()];
  if (file) location.href = root + file;
  else alert(\"There is no class \" + name + \".\");
}
";

pub struct Export<'a> {
    printer: &'a Printer<'a>,
    /// Sorted by path.
    files: Vec<(&'a str, Content)>,
    /// A flat view draws on any number of classes, so one fingerprint serves all files.
    fingerprint: u64,
}

enum Content {
    Class(ClassRef),
    Index,
    Text(String),
}

impl<'a> Export<'a> {
    /// `hash_of_classes` stands for all that the documents were made from.
    pub fn new(printer: &'a Printer<'a>, hash_of_classes: u64) -> Result<Self, Diagnostic> {
        let filter = printer.filter;
        let mut files = BTreeMap::new();
        let beside_filter = filter.path.with_file_name(STYLE_SHEET);
        let mut style_sheet = None;
        if filter.refers_to(STYLE_SHEET) && beside_filter.is_file() {
            let css = text::read(&beside_filter)?;
            style_sheet = Some(hashing::of(&css));
            files.insert(STYLE_SHEET, Content::Text(css));
        }
        if filter.refers_to(GO_TO_SCRIPT) {
            files.insert(GO_TO_SCRIPT, Content::Text(go_to_script(printer)));
        }
        if printer.has_index() {
            files.insert(&printer.files.index.path, Content::Index);
        }
        for (class, url) in printer.class_files() {
            files.insert(&url.path, Content::Class(class));
        }
        let fingerprint = hashing::of((hash_of_classes, filter.hash, printer.view, style_sheet));
        Ok(Self {
            printer,
            files: files.into_iter().collect(),
            fingerprint,
        })
    }
}

impl Renderer for Export<'_> {
    fn paths(&self) -> Vec<&str> {
        self.files.iter().map(|&(path, _)| path).collect()
    }

    fn fingerprint(&self, _index: usize) -> Option<u64> {
        Some(self.fingerprint)
    }

    fn render(&self, index: usize, bytes: &mut Vec<u8>) -> Result<Option<u64>, Diagnostic> {
        let printer = self.printer;
        let text = match &self.files[index].1 {
            Content::Class(class) => {
                let nodes = class_view(printer.docs, *class, printer.view);
                printer.class(*class, &nodes)
            }
            Content::Index => printer.index(),
            Content::Text(text) => text.clone(),
        };
        *bytes = text.into_bytes();
        Ok(Some(self.fingerprint))
    }
}

/// Despite its name, the file is JavaScript. It serves the "Go to" field of a menu.
fn go_to_script(printer: &Printer) -> String {
    let mut classes = serde_json::Map::new();
    for (class, url) in printer.class_files() {
        let name = printer.docs.name(class);
        classes.entry(name).or_insert(url.encoded.as_str().into());
    }
    // A browser that is led to the file takes it for HTML, so no name may open a tag.
    let classes = serde_json::Value::from(classes).to_string();
    let classes = classes.replace('<', "\\u003c");
    format!("const eiffel_classes = {classes};\n{GO_TO_FUNCTION}")
}
