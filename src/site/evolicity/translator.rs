//! Turns the pieces of an Evolicity template into Tera. Included and evaluated files are inlined.

use std::path::{Path, PathBuf};

use super::schema::Type;
use super::scope::{Scope, Typed};
use super::syntax::{self, Piece};
use super::{UsedNames, condition};
use crate::config::EvolicityFiles;
use crate::support::diagnostic::{Diagnostic, did_you_mean};
use crate::support::text::{self, Locator};
use crate::support::{limits, paths};

pub struct Translator<'a> {
    files: &'a EvolicityFiles,
    /// What `$content_template` means on this kind of page.
    content: Option<&'a Path>,
    root: &'a Path,
    used: &'a mut UsedNames,
    tera: String,
    /// Files being evaluated and blocks that are open, in all.
    depth: usize,
    inlined_files: usize,
}

/// An `#if` or a loop that is waiting for its `#end`.
struct Block {
    offset: usize,
    closer: &'static str,
    allows_else: bool,
    bindings_before: usize,
}

enum Stop {
    Here(String),
    /// In a file that this one brings in.
    Elsewhere(Diagnostic),
}

impl From<String> for Stop {
    fn from(message: String) -> Self {
        Self::Here(message)
    }
}

impl<'a> Translator<'a> {
    pub fn new(
        files: &'a EvolicityFiles,
        content: Option<&'a Path>,
        root: &'a Path,
        used: &'a mut UsedNames,
    ) -> Self {
        Self {
            files,
            content,
            root,
            used,
            tera: String::new(),
            depth: 0,
            inlined_files: 0,
        }
    }

    pub fn page(mut self, file: &Path, page: Type) -> Result<String, Diagnostic> {
        self.file(file, Typed("page".to_owned(), page))?;
        Ok(self.tera)
    }

    fn file(&mut self, path: &Path, current: Typed) -> Result<(), Diagnostic> {
        let source = read_template(path)?;
        let error = |offset, message| {
            Diagnostic::error(message)
                .in_file(path)
                .at(Locator::new(&source).position(offset))
        };
        let mut scope = Scope {
            current,
            bindings: Vec::new(),
        };
        let mut blocks = Vec::new();
        for (offset, piece) in
            syntax::pieces(&source).map_err(|(offset, message)| error(offset, message))?
        {
            match piece {
                Piece::Text(text) => self.text(text),
                Piece::Variable(path, written) => self.variable(path, written, &scope),
                Piece::Directive(name, argument) => {
                    match self.directive((name, argument, offset), path, &mut scope, &mut blocks) {
                        Ok(()) => {}
                        Err(Stop::Here(message)) => return Err(error(offset, message)),
                        Err(Stop::Elsewhere(diagnostic)) => return Err(diagnostic),
                    }
                }
            }
        }
        blocks.pop().map_or(Ok(()), |open| {
            Err(error(open.offset, "this has no `#end`".to_owned()))
        })
    }

    /// A brace could open a Tera tag, with what follows it here or in the next piece.
    fn text(&mut self, text: &str) {
        for (index, part) in text.split('{').enumerate() {
            let opens_tag = part.is_empty() || part.starts_with(['%', '#']);
            self.tera.extend([
                if index == 0 {
                    ""
                } else if opens_tag {
                    "{{ \"{\" }}"
                } else {
                    "{"
                },
                part,
            ]);
        }
    }

    /// An unknown name stays as written: real templates have them inside URLs.
    fn variable(&mut self, path: &str, written: &str, scope: &Scope) {
        match scope.resolve(path, self.used) {
            Some((Typed(value, kind), rest))
                if kind.is_printable() && (rest.is_empty() || !written.ends_with('}')) =>
            {
                let value = if kind == Type::Flag {
                    format!("\"True\" if {value} else \"False\"")
                } else {
                    value
                };
                self.tera.extend(["{{ ", &value, " }}", rest]);
            }
            _ => self.text(written),
        }
    }

    fn directive(
        &mut self,
        (name, argument, offset): (&str, &str, usize),
        file: &Path,
        scope: &mut Scope,
        blocks: &mut Vec<Block>,
    ) -> Result<(), Stop> {
        if self.depth >= limits::INDIRECTIONS && !matches!(name, "else" | "end") {
            return Err(format!(
                "blocks and `#evaluate` nest deeper than the limit of {}",
                limits::INDIRECTIONS
            )
            .into());
        }
        let bindings_before = scope.bindings.len();
        let (tag, closer) = match name {
            "if" => (
                format!(
                    "{{% if {} %}}",
                    condition::translate(argument, scope, self.used)?
                ),
                "{% endif %}",
            ),
            "across" | "foreach" => (self.open_loop(name, argument, scope)?, "{% endfor %}"),
            "else" => {
                let block = blocks
                    .last_mut()
                    .filter(|block| block.allows_else)
                    .ok_or("this `#else` has no `#if`".to_owned())?;
                block.allows_else = false;
                self.tera.push_str("{% else %}");
                return Ok(());
            }
            "end" => {
                let block = blocks
                    .pop()
                    .ok_or("this `#end` closes nothing".to_owned())?;
                scope.bindings.truncate(block.bindings_before);
                self.tera.push_str(block.closer);
                self.depth -= 1;
                return Ok(());
            }
            _ => return self.inline(name, argument, file, scope),
        };
        self.tera.push_str(&tag);
        self.depth += 1;
        blocks.push(Block {
            offset,
            closer,
            allows_else: name == "if",
            bindings_before,
        });
        Ok(())
    }

    fn open_loop(
        &mut self,
        directive: &str,
        argument: &str,
        scope: &mut Scope,
    ) -> Result<String, String> {
        let words: Vec<_> = argument
            .split([' ', '\t', ','])
            .filter(|word| !word.is_empty())
            .collect();
        let name = |word: &str| {
            syntax::variable(word)
                .map(|(path, _)| path.to_owned())
                .ok_or(format!("`{word}` is no variable"))
        };
        let (list, [item_name, key_name, index_name]) = match (directive, words.as_slice()) {
            ("across", [list, "as", cursor]) => {
                let cursor = name(cursor)?;
                (
                    name(list)?,
                    ["item", "key", "cursor_index"].map(|part| format!("{cursor}.{part}")),
                )
            }
            ("foreach", [item, "in", list]) => (
                name(list)?,
                [name(item)?, String::new(), "loop_index".to_owned()],
            ),
            ("foreach", [item, key, "in", list]) => (
                name(list)?,
                [name(item)?, name(key)?, "loop_index".to_owned()],
            ),
            ("across", _) => return Err("expected `#across $list as $cursor loop`".to_owned()),
            _ => return Err("expected `#foreach $item in $list loop`".to_owned()),
        };
        let (entry, index) = (
            format!("entry{}", self.depth),
            Typed(format!("index{}", self.depth), Type::Number),
        );
        let (list, item, key) = match scope.resolve_whole(&list, self.used) {
            Some(Typed(list, Type::List(item))) => {
                (list, Typed(entry.clone(), *item), index.clone())
            }
            Some(Typed(table, Type::Table(item))) => (
                table,
                Typed(format!("{entry}.item"), *item),
                Typed(format!("{entry}.key"), Type::Text),
            ),
            // The main template serves two kinds of page, and may loop over a list of the other.
            None if self.depth > 0 && is_list_of_some_page(&list) => {
                ("[]".to_owned(), index.clone(), index.clone())
            }
            _ => {
                let lists = scope
                    .current
                    .1
                    .fields()
                    .filter(|(_, kind)| matches!(kind, Type::List(_)));
                return Err(format!(
                    "`${list}` is not a list here{}",
                    did_you_mean(&list, lists.map(|(name, _)| name))
                ));
            }
        };
        let tag = format!(
            "{{% for {entry} in {list} %}}{{% set {} = loop.index %}}",
            index.0
        );
        scope
            .bindings
            .extend([(item_name, item), (key_name, key), (index_name, index)]);
        Ok(tag)
    }

    fn inline(
        &mut self,
        directive: &str,
        arguments: &str,
        file: &Path,
        scope: &Scope,
    ) -> Result<(), Stop> {
        self.inlined_files += 1;
        if self.inlined_files > limits::TEMPLATE_INCLUDES
            || self.tera.len() as u64 > limits::FILE_BYTES
        {
            return Err(format!("`#{directive}` expands past the limit").into());
        }
        let arguments = arguments
            .strip_prefix('(')
            .ok_or(format!("expected `(` after `#{directive}`"))?;
        let (target, context) = arguments.split_once(',').unwrap_or((arguments, "$current"));
        let Some(path) = self.file_named(target.trim(), file)? else {
            return Ok(());
        };
        if directive == "include" {
            self.text(&read_template(&path).map_err(Stop::Elsewhere)?);
            return Ok(());
        }
        let record = syntax::variable(context.trim())
            .and_then(|(path, _)| scope.resolve_whole(&path.to_lowercase(), self.used));
        let record = record.ok_or(format!("`{}` is not a variable here", context.trim()))?;
        self.depth += 1;
        self.file(&path, record).map_err(Stop::Elsewhere)?;
        self.depth -= 1;
        Ok(())
    }

    /// `None` for a file that the config does not name.
    fn file_named(&self, target: &str, from: &Path) -> Result<Option<PathBuf>, String> {
        match (
            syntax::variable(target),
            target
                .strip_prefix('"')
                .and_then(|quoted| quoted.strip_suffix('"')),
        ) {
            (Some(("content_template", _)), _) => Ok(self.content.map(Path::to_owned)),
            (Some(("favicon_markup_path", _)), _) => Ok(self.files.favicon_markup.clone()),
            (_, Some(written)) => {
                let path = paths::join(from.parent().unwrap_or(from), written);
                let templates =
                    paths::resolve_existing_part(self.files.main.parent().unwrap_or(self.root));
                let is_inside =
                    paths::stays_inside(self.root, &path) || paths::stays_inside(&templates, &path);
                is_inside.then_some(Some(path)).ok_or(format!(
                    "`{written}` is no file in the root or beside the templates"
                ))
            }
            _ => Err(format!(
                "expected `$content_template`, `$favicon_markup_path` or a quoted path, found `{target}`"
            )),
        }
    }
}

fn is_list_of_some_page(path: &str) -> bool {
    let first = path.split('.').next();
    [Type::SiteMap, Type::Project]
        .into_iter()
        .flat_map(Type::fields)
        .any(|(name, _)| Some(name) == first)
}

fn read_template(path: &Path) -> Result<String, Diagnostic> {
    Ok(text::without_trailing_blanks(&text::read(path)?))
}
