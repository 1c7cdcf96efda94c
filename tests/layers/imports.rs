//! Works out which modules import from which of their siblings.

use std::fmt::{self, Display};

use crate::source::{Crate, Names};

/// A longer chain of re-exports is a loop, such as the name in `use glob::glob` seems to make.
const LONGEST_CHAIN: usize = 8;

/// Code in the module `from`, or below it, mentions something in its sibling `to`.
pub struct Import {
    pub from: Names,
    pub to: Names,
    /// The very module that has the code.
    pub importer: Names,
    pub is_in_test_code: bool,
    /// As in `src/site/code.rs:12`.
    place: String,
}

impl Display for Import {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let from = self.from.join("::");
        let to = self.to.join("::");
        write!(f, "{}: `{from}` imports `{to}`", self.place)
    }
}

/// The imports between siblings at every depth. For each module and sibling, only the first.
pub fn between_siblings(library: &Crate) -> Vec<Import> {
    let mut imports = Vec::new();
    for (importer, module) in &library.modules {
        let resolver = Resolver { library, importer };
        let mut seen = Vec::new();
        for mention in &module.mentions {
            let Some(target) = resolver.follow(importer, &mention.path, 0) else {
                continue;
            };
            let is_outer_or_inner = importer.starts_with(&target) || target.starts_with(importer);
            if is_outer_or_inner || seen.contains(&target) {
                continue;
            }
            seen.push(target.clone());
            imports.push(Import {
                from: importer[..target.len()].to_vec(),
                to: target,
                importer: importer.clone(),
                is_in_test_code: library.is_test_code(importer),
                place: format!("src/{}:{}", module.file, mention.line),
            });
        }
    }
    imports
}

/// Follows the paths that one module mentions.
struct Resolver<'a> {
    library: &'a Crate,
    importer: &'a [String],
}

impl Resolver<'_> {
    /// Follows `path` from the module `start`, as far as the first module that does not enclose the
    /// importer. From `site::code`, `crate::model::flat::Member` gives `model`.
    ///
    /// `None` for an item of an enclosing module, or of another crate. `chain` counts the
    /// re-exports that led here.
    fn follow(&self, start: &[String], path: &[String], chain: usize) -> Option<Names> {
        if chain > LONGEST_CHAIN {
            return None;
        }
        let mut module = start.to_vec();
        for name in path {
            match name.as_str() {
                "crate" => module.clear(),
                "self" => {}
                "super" => {
                    module.pop()?;
                }
                _ => module = self.look_up(&module, name, chain)?,
            }
            if !self.importer.starts_with(&module) {
                break;
            }
        }
        Some(module)
    }

    /// Where `name` leads in the module `owner`: to a child, or wherever a `use` there has it from.
    fn look_up(&self, owner: &[String], name: &String, chain: usize) -> Option<Names> {
        if let Some(child) = self.child(owner, name) {
            return Some(child);
        }
        let module = self.library.modules.get(owner)?;
        if let Some(path) = module.aliases.get(name) {
            return self.follow(owner, path, chain + 1);
        }
        if module.items.contains(name) {
            return None;
        }
        let mut globs = module.globs.iter();
        globs.find_map(|glob| self.look_up_in_glob(owner, glob, name, chain + 1))
    }

    /// Where `name` leads, if `use <glob>::*` brings it into the module `owner`.
    fn look_up_in_glob(
        &self,
        owner: &[String],
        glob: &[String],
        name: &String,
        chain: usize,
    ) -> Option<Names> {
        let first = glob.first()?;
        let is_in_crate = ["crate", "self", "super"].contains(&first.as_str())
            || self.child(owner, first).is_some();
        if !is_in_crate {
            return None;
        }
        let source = self.follow(owner, glob, chain)?;
        if self.importer.starts_with(&source) {
            return self.look_up(&source, name, chain);
        }
        let module = &self.library.modules[&source];
        if module.items.contains(name) || module.aliases.contains_key(name) {
            Some(source)
        } else {
            None
        }
    }

    fn child(&self, owner: &[String], name: &str) -> Option<Names> {
        let path = [owner, &[name.to_owned()]].concat();
        let (child, _) = self.library.modules.get_key_value(&path)?;
        Some(child.clone())
    }
}
