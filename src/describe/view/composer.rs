//! Builds the tree of a view, and tells what each piece of code is.

use std::borrow::Cow;
use std::mem;

use super::node::{Node, Part, Term};
use crate::describe::quote::{Code, Gap, Piece, Role};
use crate::eiffel::Key;
use crate::model::{ClassId, FeatureId, Model};

const TABS: &str = "\t\t\t\t";

/// The lexer gives each sign of these a token of its own.
const COMPOUND_SYMBOLS: [&str; 16] = [
    "->", "/=", "/~", "//", "\\\\", "<=", ">=", "<<", ">>", "?=", "!!", "|<", "|<<", "|>", "|>>",
    "|..|",
];

pub struct Composer<'m> {
    model: &'m Model<'m>,
    /// The class in whose terms the view stands.
    class: ClassId,
    /// What the innermost open part holds so far.
    nodes: Vec<Node<'m>>,
    /// Each open part, with the nodes that come before it.
    open_parts: Vec<(Part<'m>, Vec<Node<'m>>)>,
    /// Whether something is missing because the built-in libraries do not hold it.
    lacks_library_text: bool,
}

impl<'m> Composer<'m> {
    pub fn new(model: &'m Model<'m>, class: ClassId) -> Self {
        Self {
            model,
            class,
            nodes: Vec::new(),
            open_parts: Vec::new(),
            lacks_library_text: false,
        }
    }

    pub fn finish(mut self) -> Vec<Node<'m>> {
        while !self.open_parts.is_empty() {
            self.close();
        }
        if self.lacks_library_text {
            self.space("\n");
            self.comment("-- Only the interfaces of EiffelStudio's libraries are built in.");
            self.space("\n");
            self.comment("-- Set ISE_LIBRARY to have their texts read.");
            self.space("\n");
        }
        self.nodes
    }

    pub fn open(&mut self, part: Part<'m>) {
        self.open_parts.push((part, mem::take(&mut self.nodes)));
    }

    pub fn close(&mut self) {
        if let Some((part, before)) = self.open_parts.pop() {
            let contents = mem::replace(&mut self.nodes, before);
            self.nodes.push(Node::Part(part, contents));
        }
    }

    pub fn within(&mut self, part: Part<'m>, fill: impl FnOnce(&mut Self)) {
        self.open(part);
        fill(self);
        self.close();
    }

    pub fn space(&mut self, space: &'m str) {
        if !space.is_empty() {
            self.nodes.push(Node::Space(space));
        }
    }

    /// Starts a line that is indented by `depth` tabs.
    pub fn line(&mut self, depth: usize) {
        self.space("\n");
        self.space(&TABS[..depth]);
    }

    pub fn word(&mut self, term: Term, text: impl Into<Cow<'m, str>>) {
        self.nodes.push(Node::Word(term, text.into()));
    }

    /// One or more, with blanks between them.
    pub fn keywords(&mut self, keywords: &'static str) {
        for (position, keyword) in keywords.split(' ').enumerate() {
            if position > 0 {
                self.space(" ");
            }
            self.word(Term::Keyword(None), keyword);
        }
    }

    pub fn symbol(&mut self, symbol: &'static str) {
        self.word(Term::Symbol(None), symbol);
    }

    pub fn comment(&mut self, comment: impl Into<Cow<'m, str>>) {
        self.word(Term::Comment, comment);
    }

    /// Stands where the built-in libraries hold no `what`.
    pub fn unread(&mut self, what: &str) {
        self.lacks_library_text = true;
        self.comment(format!("-- ({what} not read)"));
    }

    /// Code that is in the class's terms. Its further lines are indented by `depth`.
    pub fn code(&mut self, code: &Code<'m>, depth: usize) {
        for piece in &code.pieces {
            match piece.gap {
                Gap::None => {}
                Gap::Blank => self.space(" "),
                Gap::NewLine { indent } => {
                    self.line(depth);
                    self.space(indent);
                }
            }
            if piece.is_unqualified_call {
                // The class may have another version than the ancestor whose text this is.
                let member = self.model.member(self.class, Key::of(piece.text));
                self.word(Term::Feature(member.map(|it| it.version)), piece.text);
            } else {
                self.piece(piece);
            }
        }
    }

    /// A piece without its gap.
    pub fn piece(&mut self, piece: &Piece<'m>) {
        let text = piece.text;
        match self.term_of(piece) {
            Term::Symbol(feature) => self.push_symbol(text, feature),
            Term::Keyword(feature) => self.push_keyword(text, feature),
            term => self.word(term, text),
        }
    }

    fn term_of(&self, piece: &Piece) -> Term {
        let text = piece.text;
        let is_name = text.starts_with(|first: char| first.is_alphabetic() || first == '_');
        match piece.role {
            Role::Keyword if is_reserved_word(text) => Term::ReservedWord,
            Role::Keyword => Term::Keyword(None),
            Role::KeywordFor(feature) => Term::Keyword(Some(feature)),
            Role::Comment => Term::Comment,
            Role::Literal if text.starts_with('\'') => Term::Character,
            Role::Literal => Term::String,
            Role::Tag if self.is_in_notes() => Term::NoteTag,
            Role::Tag => Term::AssertionTag,
            Role::Class(None) if self.model.syntax(self.class).has_formal(text) => {
                Term::FormalGeneric
            }
            Role::Class(class) => Term::Class(class),
            Role::Feature(feature) if is_name => Term::Feature(Some(feature)),
            Role::Feature(feature) => Term::Symbol(Some(feature)),
            Role::Plain if is_name && self.is_in_notes() => Term::NoteValue,
            Role::Plain if is_name && (piece.is_unqualified_call || self.follows_dot()) => {
                Term::Feature(None)
            }
            Role::Plain if is_name => Term::Local,
            // This is a string that is never closed.
            Role::Plain if text.starts_with('"') => Term::String,
            Role::Plain if text.contains(|it: char| it.is_ascii_digit()) => Term::Number,
            Role::Plain => Term::Symbol(None),
        }
    }

    fn is_in_notes(&self) -> bool {
        matches!(self.open_parts.last(), Some((Part::Notes, _)))
    }

    fn follows_dot(&self) -> bool {
        matches!(self.nodes.last(), Some(Node::Word(Term::Symbol(_), symbol)) if symbol == ".")
    }

    /// Joins the signs of one symbol, such as `/=`.
    fn push_symbol(&mut self, sign: &'m str, feature: Option<FeatureId>) {
        if let Some(Node::Word(Term::Symbol(earlier_feature), earlier)) = self.nodes.last_mut() {
            let is_one_operator =
                feature.is_some() && *earlier_feature == feature && !is_bracket(sign);
            let starts_compound = |compound: &&str| {
                let rest = compound.strip_prefix(earlier.as_ref());
                rest.is_some_and(|rest| rest.starts_with(sign))
            };
            if is_one_operator || COMPOUND_SYMBOLS.iter().any(starts_compound) {
                earlier.to_mut().push_str(sign);
                return;
            }
        }
        self.word(Term::Symbol(feature), sign);
    }

    /// Joins `and then` and `or else`.
    fn push_keyword(&mut self, keyword: &'m str, feature: Option<FeatureId>) {
        if let [.., Node::Word(Term::Keyword(_), first), Node::Space(" ")] = &mut self.nodes[..] {
            let spell = |one: &str, other: &str| {
                first.eq_ignore_ascii_case(one) && keyword.eq_ignore_ascii_case(other)
            };
            if spell("and", "then") || spell("or", "else") {
                *first = format!("{first} {keyword}").into();
                self.nodes.pop();
                return;
            }
        }
        self.word(Term::Keyword(feature), keyword);
    }
}

fn is_reserved_word(keyword: &str) -> bool {
    keyword.eq_ignore_ascii_case("Current") || keyword.eq_ignore_ascii_case("Result")
}

fn is_bracket(sign: &str) -> bool {
    matches!(sign, "(" | ")" | "[" | "]")
}
