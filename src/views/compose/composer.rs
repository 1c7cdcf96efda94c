//! Builds the tree of a view, and tells what each piece of code is.

use std::mem;

use super::node::{Node, Part, Term};
use crate::doc::{
    ClassDoc, ClassName, Code, FeatureRef, Name, Role, Word, WrittenPart, WrittenText,
};
use crate::eiffel::{Key, SectionKind};

const TABS: &str = "\t\t\t\t";

/// The lexer gives each sign of these a token of its own.
const COMPOUND_SYMBOLS: [&str; 16] = [
    "->", "/=", "/~", "//", "\\\\", "<=", ">=", "<<", ">>", "?=", "!!", "|<", "|<<", "|>", "|>>",
    "|..|",
];

pub struct Composer<'d> {
    /// The class in whose terms the view stands.
    doc: &'d ClassDoc,
    /// What the innermost open part holds so far.
    nodes: Vec<Node>,
    /// Each open part, with the nodes that come before it.
    open_parts: Vec<(Part, Vec<Node>)>,
    /// Whether something is missing because the built-in libraries do not hold it.
    lacks_library_text: bool,
}

impl<'d> Composer<'d> {
    pub fn new(doc: &'d ClassDoc) -> Self {
        Self {
            doc,
            nodes: Vec::new(),
            open_parts: Vec::new(),
            lacks_library_text: false,
        }
    }

    pub fn finish(mut self) -> Vec<Node> {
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

    fn open(&mut self, part: Part) {
        self.open_parts.push((part, mem::take(&mut self.nodes)));
    }

    fn close(&mut self) {
        if let Some((part, before)) = self.open_parts.pop() {
            let contents = mem::replace(&mut self.nodes, before);
            self.nodes.push(Node::Part(part, contents));
        }
    }

    pub fn within(&mut self, part: Part, fill: impl FnOnce(&mut Self)) {
        self.open(part);
        fill(self);
        self.close();
    }

    pub fn space(&mut self, space: &str) {
        if !space.is_empty() {
            self.nodes.push(Node::Space(space.into()));
        }
    }

    /// Starts a line that is indented by `depth` tabs.
    pub fn line(&mut self, depth: usize) {
        self.space("\n");
        self.space(&TABS[..depth]);
    }

    pub fn word(&mut self, term: Term, text: impl Into<Name>) {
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

    pub fn comment(&mut self, comment: impl Into<Name>) {
        self.word(Term::Comment, comment);
    }

    /// Stands where the built-in libraries hold no `what`.
    pub fn unread(&mut self, what: &str) {
        self.lacks_library_text = true;
        self.comment(format!("-- ({what} not read)"));
    }

    /// ` {A, B}`, or ` {NONE}` without any.
    pub fn clients(&mut self, clients: &[ClassName]) {
        self.space(" ");
        self.symbol("{");
        if clients.is_empty() {
            self.word(Term::Class(None), "NONE");
        }
        for (position, client) in clients.iter().enumerate() {
            if position > 0 {
                self.symbol(",");
                self.space(" ");
            }
            self.word(Term::Class(client.class), client.written.clone());
        }
        self.symbol("}");
    }

    /// The name of a feature of the class.
    pub fn own_feature(&mut self, name: &str) {
        self.word(self.term_of_own_feature(name), name);
    }

    /// Code that is in the class's terms. Its further lines are indented by `depth`.
    pub fn code(&mut self, code: &Code, depth: usize) {
        let mut written = 0;
        for word in code.words() {
            let gap = &code.text[written..word.bytes.start];
            match gap.strip_prefix('\n') {
                Some(indent) => {
                    self.line(depth);
                    self.space(indent);
                }
                None => self.space(gap),
            }
            self.push_word(&word);
            written = word.bytes.end;
        }
    }

    /// Copies `text` to the byte. Where its parts overlap, the outer one stays open until the inner
    /// one ends.
    pub fn written(&mut self, text: &WrittenText) {
        let mut parts = text.parts.iter().peekable();
        let mut open_ends = Vec::new();
        let mut written = 0;
        for word in text.code.words() {
            self.space(&text.code.text[written..word.bytes.start]);
            while let Some((bytes, part)) = parts.next_if(|(it, _)| it.start <= word.bytes.start) {
                if let Some(part) = part_of(part) {
                    self.open(part);
                    open_ends.push(bytes.end);
                }
            }
            self.push_word(&word);
            written = word.bytes.end;
            while open_ends.pop_if(|end| *end <= written).is_some() {
                self.close();
            }
        }
        self.space(&text.code.text[written..]);
        open_ends.iter().for_each(|_| self.close());
    }

    fn push_word(&mut self, word: &Word) {
        match self.term_of(word) {
            Term::Symbol(feature) => self.push_symbol(word.text, feature),
            Term::Keyword(feature) => self.push_keyword(word.text, feature),
            term => self.word(term, word.text),
        }
    }

    fn term_of(&self, word: &Word) -> Term {
        let text = word.text;
        let is_name = text.starts_with(|first: char| first.is_alphabetic() || first == '_');
        let Some(role) = word.role else {
            return self.term_of_plain(text, is_name);
        };
        match role {
            Role::Keyword if is_reserved_word(text) => Term::ReservedWord,
            Role::Keyword => Term::Keyword(None),
            Role::KeywordFor(feature) => Term::Keyword(Some(feature.clone())),
            Role::Comment => Term::Comment,
            Role::Literal if text.starts_with('\'') => Term::Character,
            Role::Literal => Term::String,
            Role::Tag if self.is_in_notes() => Term::NoteTag,
            Role::Tag => Term::AssertionTag,
            Role::Class(None) if self.doc.formal_position(text).is_some() => Term::FormalGeneric,
            Role::Class(class) => Term::Class(*class),
            Role::Feature(feature) if !is_name => Term::Symbol(Some(feature.clone())),
            Role::Feature(feature) | Role::Declaration(feature) => {
                Term::Feature(Some(feature.clone()))
            }
            Role::OwnFeature => self.term_of_own_feature(text),
        }
    }

    fn term_of_plain(&self, text: &str, is_name: bool) -> Term {
        if is_name && self.is_in_notes() {
            Term::NoteValue
        } else if is_name && self.follows_dot() {
            Term::Feature(None)
        } else if is_name {
            Term::Local
        } else if text.starts_with('"') {
            // This is a string that is never closed.
            Term::String
        } else if text.contains(|it: char| it.is_ascii_digit()) {
            Term::Number
        } else {
            Term::Symbol(None)
        }
    }

    fn term_of_own_feature(&self, name: &str) -> Term {
        let feature = self.doc.feature(Key::of(name));
        Term::Feature(feature.map(|it| it.version.clone()))
    }

    fn is_in_notes(&self) -> bool {
        matches!(self.open_parts.last(), Some((Part::Notes, _)))
    }

    fn follows_dot(&self) -> bool {
        matches!(self.nodes.last(), Some(Node::Word(Term::Symbol(_), symbol)) if symbol == ".")
    }

    /// Joins the signs of one symbol, such as `/=`.
    fn push_symbol(&mut self, sign: &str, feature: Option<FeatureRef>) {
        if let Some(Node::Word(Term::Symbol(earlier_feature), earlier)) = self.nodes.last_mut() {
            let is_one_operator =
                feature.is_some() && *earlier_feature == feature && !is_bracket(sign);
            let starts_compound = |compound: &&str| {
                let rest = compound.strip_prefix(earlier.as_str());
                rest.is_some_and(|rest| rest.starts_with(sign))
            };
            if is_one_operator || COMPOUND_SYMBOLS.iter().any(starts_compound) {
                earlier.push_str(sign);
                return;
            }
        }
        self.word(Term::Symbol(feature), sign);
    }

    /// Joins `and then` and `or else`.
    fn push_keyword(&mut self, keyword: &str, feature: Option<FeatureRef>) {
        if let [.., Node::Word(Term::Keyword(_), first), Node::Space(gap)] = &mut self.nodes[..]
            && gap == " "
        {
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

fn part_of(written: &WrittenPart) -> Option<Part> {
    Some(match written {
        WrittenPart::Header => Part::Header,
        WrittenPart::FormalGenerics => Part::FormalGenerics,
        WrittenPart::Feature(name) => Part::Feature(name.clone()),
        WrittenPart::Section(SectionKind::Notes) => Part::Notes,
        WrittenPart::Section(SectionKind::Obsolete) => Part::Obsolete,
        WrittenPart::Section(SectionKind::Inheritance) => Part::Inheritance,
        WrittenPart::Section(SectionKind::Creators) => Part::Creators,
        WrittenPart::Section(SectionKind::Features) => Part::FeatureClause,
        WrittenPart::Section(SectionKind::Invariant) => Part::Invariant,
        WrittenPart::Section(SectionKind::End) => Part::End,
        WrittenPart::Section(SectionKind::Other) => return None,
    })
}

fn is_reserved_word(keyword: &str) -> bool {
    keyword.eq_ignore_ascii_case("Current") || keyword.eq_ignore_ascii_case("Result")
}

fn is_bracket(sign: &str) -> bool {
    matches!(sign, "(" | ")" | "[" | "]")
}
