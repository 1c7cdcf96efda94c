//! Reads Rust files into their modules, and the paths that each module mentions.
//!
//! It works on tokens. So it passes over comments and strings, and sees into macros.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

/// The names in a path such as `crate::site::Page`. A module's own path leaves out `crate`.
pub type Names = Vec<String>;

const ITEM_KEYWORDS: [&str; 7] = ["const", "enum", "fn", "static", "struct", "trait", "type"];

#[derive(Default)]
pub struct Crate {
    pub modules: BTreeMap<Names, Module>,
}

#[derive(Default)]
pub struct Module {
    /// From `src/`.
    pub file: String,
    /// Whether it is declared with `#[cfg(test)]`.
    pub is_for_tests: bool,
    /// Every path in it, in a `use` or anywhere else.
    pub mentions: Vec<Mention>,
    /// The name of each method that it calls, as a path of one name.
    pub method_calls: Vec<Mention>,
    /// The path behind each name that a `use` brings in.
    pub aliases: BTreeMap<String, Names>,
    /// The path before the `*` of each `use ...::*`.
    pub globs: Vec<Names>,
    /// The names of its types, functions and constants.
    pub items: BTreeSet<String>,
}

pub struct Mention {
    pub path: Names,
    pub line: usize,
}

impl Crate {
    /// Takes in the Rust `text` of `file`, a `/`-separated path from `src/`.
    pub fn add_file(&mut self, file: &str, text: &str) {
        let stem = file.strip_suffix(".rs").unwrap();
        let mut module: Names = stem.split('/').map(str::to_owned).collect();
        if stem == "lib" || stem.ends_with("/mod") {
            module.pop();
        }
        match text.parse() {
            Ok(tokens) => self.read(&module, file, tokens),
            Err(cause) => panic!("{file} is not Rust: {cause}"),
        }
    }

    /// Whether `module`, or one around it, is compiled only for tests.
    pub fn is_test_code(&self, module: &[String]) -> bool {
        let mut modules = self.modules.iter();
        modules.any(|(path, outer)| outer.is_for_tests && module.starts_with(path))
    }

    fn module_mut(&mut self, path: &[String]) -> &mut Module {
        self.modules.entry(path.to_vec()).or_default()
    }

    /// Reads `stream`, which is the body of `module` or a bracketed part of it.
    fn read(&mut self, module: &[String], file: &str, stream: TokenStream) {
        self.module_mut(module).file = file.to_owned();
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        let mut position = 0;
        while position < tokens.len() {
            let (before, rest) = tokens.split_at(position);
            position += match rest {
                [TokenTree::Ident(keyword), TokenTree::Ident(name), body, ..]
                    if keyword == "mod" =>
                {
                    let child = [module, &[name.to_string()]].concat();
                    self.module_mut(&child).is_for_tests = ends_with_cfg_test(before);
                    if let TokenTree::Group(body) = body {
                        self.read(&child, file, body.stream());
                    }
                    // The keyword, the name, and the body or the semicolon.
                    3
                }
                [TokenTree::Group(group), ..] => {
                    self.read(module, file, group.stream());
                    1
                }
                _ => self.module_mut(module).read_words(before, rest),
            };
        }
    }
}

impl Module {
    /// Notes the `use`, the item's name or the path that `rest` starts with, if any.
    /// Returns how many tokens that took, which is at least one.
    fn read_words(&mut self, before: &[TokenTree], rest: &[TokenTree]) -> usize {
        match rest {
            // In `impl Trait + use<'a>` the keyword imports nothing.
            [TokenTree::Ident(keyword), next, ..] if keyword == "use" && !is_sign(next, '<') => {
                let end = rest.iter().position(|token| is_sign(token, ';')).unwrap();
                self.read_use_tree(&[], &rest[1..end]);
                end
            }
            [TokenTree::Ident(first), ..] => {
                let (path, after) = leading_path(rest);
                let line = first.span().start().line;
                if path.len() == 1 && ends_with_item_keyword(before) {
                    self.items.insert(first.to_string());
                } else if path.len() > 1 || is_type_or_call(&path[0], before, after) {
                    self.mentions.push(Mention { path, line });
                } else if starts_with_arguments(after) {
                    self.method_calls.push(Mention { path, line });
                }
                rest.len() - after.len()
            }
            _ => 1,
        }
    }

    /// Reads what follows `use`, or one entry between its braces. `prefix` leads up to `tree`.
    fn read_use_tree(&mut self, prefix: &[String], tree: &[TokenTree]) {
        let Some(first) = tree.first() else {
            return;
        };
        let (names, after) = leading_path(tree);
        let mut path = [prefix, &names].concat();
        if path.len() > 1 && names == ["self"] {
            path.pop();
        }
        match after {
            [.., TokenTree::Group(braces)] => {
                let entries: Vec<TokenTree> = braces.stream().into_iter().collect();
                for entry in entries.split(|token| is_sign(token, ',')) {
                    self.read_use_tree(&path, entry);
                }
                return;
            }
            [.., star] if is_sign(star, '*') => self.globs.push(path.clone()),
            [_as, TokenTree::Ident(alias)] => {
                self.aliases.insert(alias.to_string(), path.clone());
            }
            [] => {
                let name = path.last().unwrap();
                self.aliases.insert(name.clone(), path.clone());
            }
            // A leading `::` names another crate.
            _ => return,
        }
        let line = first.span().start().line;
        self.mentions.push(Mention { path, line });
    }
}

/// The names of the path `a::b::c` that `tokens` starts with, and the tokens after its last name.
fn leading_path(tokens: &[TokenTree]) -> (Names, &[TokenTree]) {
    let [TokenTree::Ident(first), rest @ ..] = tokens else {
        return (Names::new(), tokens);
    };
    let mut names = vec![first.to_string()];
    let mut rest = rest;
    while let [
        TokenTree::Punct(colon),
        second_colon,
        TokenTree::Ident(name),
        after @ ..,
    ] = rest
        && colon.as_char() == ':'
        && colon.spacing() == Spacing::Joint
        && is_sign(second_colon, ':')
    {
        names.push(name.to_string());
        rest = after;
    }
    (names, rest)
}

/// Whether a `name` on its own may be an item that a glob brought in, and not a local or a member.
fn is_type_or_call(name: &str, before: &[TokenTree], after: &[TokenTree]) -> bool {
    let is_member = before.last().is_some_and(|token| is_sign(token, '.'));
    !is_member && (starts_with_arguments(after) || name.starts_with(char::is_uppercase))
}

fn starts_with_arguments(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [TokenTree::Group(group), ..] if group.delimiter() == Delimiter::Parenthesis)
}

fn ends_with_item_keyword(tokens: &[TokenTree]) -> bool {
    match tokens {
        // `&'static Name` has a lifetime, and declares nothing.
        [.., quote, _] if is_sign(quote, '\'') => false,
        [.., TokenTree::Ident(word)] => ITEM_KEYWORDS.iter().any(|keyword| word == keyword),
        _ => false,
    }
}

/// Whether the attributes and the visibility at the end of `tokens` include `#[cfg(test)]`.
fn ends_with_cfg_test(tokens: &[TokenTree]) -> bool {
    let ends_item = |token: &TokenTree| match token {
        TokenTree::Group(group) => group.delimiter() == Delimiter::Brace,
        other => is_sign(other, ';'),
    };
    let mut since_last_item = tokens.iter().rev().take_while(|token| !ends_item(token));
    since_last_item.any(|token| token.to_string().replace(' ', "") == "[cfg(test)]")
}

fn is_sign(token: &TokenTree, sign: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == sign)
}
