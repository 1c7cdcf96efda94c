//! The words of a class or a feature without its own name, by which it is known after a rename.

use super::documents::Documents;
use crate::doc::{ClassRef, Wording};
use crate::eiffel::{Key, Span};

impl Documents<'_> {
    /// The names of its parents, and the signatures, comments and instructions of its features.
    pub fn class_words(&self, class: ClassRef) -> Vec<Key> {
        let own_key = Key::of(self.name(class));
        let syntax = self.ids.model.syntax(self.ids.in_model(class));
        let parents = syntax.parents.iter().map(|it| syntax.key(it.name));
        let tokens = syntax.features.iter().flat_map(|feature| {
            let spans = [feature.signature, feature.comment, feature.instructions];
            spans.into_iter().flat_map(Span::iter)
        });
        let words = tokens.map(|token| syntax.key(token));
        parents.chain(words.filter(|&it| it != own_key)).collect()
    }

    /// That of the declaration in force. It is empty if `class` has no such feature.
    pub fn feature_wording(&self, class: ClassRef, key: Key) -> Wording {
        let Some(version) = self.version_in_force(class, key) else {
            return Wording::default();
        };
        let model = self.ids.model;
        let syntax = model.syntax(version.class);
        let declaration = model.declaration(version);
        let declared_key = model.declared_name(version).key;
        let assertions = declaration.precondition.iter();
        let assertions = assertions.chain(&declaration.postcondition);
        let spans = assertions.map(|it| it.span);
        let spans = spans.chain([declaration.instructions]);
        let words = spans.flat_map(|span| syntax.code_tokens(span));
        let words = words.map(|token| syntax.key(token));
        let comment = syntax.comment_lines(declaration.comment);
        // Any redeclaration may say this.
        let comment = comment.filter(|line| !line.trim().eq_ignore_ascii_case("<Precursor>"));
        Wording {
            comment: comment.map(Key::of).collect(),
            code: words.filter(|&it| it != declared_key).collect(),
        }
    }
}
