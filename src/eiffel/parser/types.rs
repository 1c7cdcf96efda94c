//! Types, formal generics, formal arguments and client lists. Nesting is counted, never recursed into.

use super::{Parsed, Parser};
use crate::eiffel::Tokens;
use crate::eiffel::token::{Keyword, Kind};
use crate::support::limits;

impl Parser {
    /// Reads one type, and returns the token of its base class unless it is anchored.
    pub(super) fn one_type(&mut self) -> Parsed<Option<u32>> {
        use Keyword::*;
        while matches!(
            self.kind(),
            Kind::Keyword(Mark | Separate | Expanded | Frozen | Variant)
                | Kind::Symbol(b'?' | b'!')
        ) {
            self.advance();
        }
        if self.take(Like) {
            if self.is_symbol(b'{') {
                self.braced_types(Kind::Type)?;
            } else if !self.take(Current) {
                let role = self.unqualified_role();
                self.name(role, "an anchor")?;
            }
            while self.take_symbol(b'.') {
                self.name(Kind::Identifier, "a feature name")?;
            }
            return Ok(None);
        }
        if self.class.word(self.at) == "reference" && self.peek(1).is_name() {
            self.take_word("reference");
        }
        let base = self.name(Kind::Type, "a type")?;
        if self.is_symbol(b'[') {
            self.bracketed(Kind::Type)?;
        } else if self.class.word(base) == "BIT"
            && (self.kind() == Kind::Number || self.is_name_on_this_line())
        {
            self.advance();
        }
        Ok(Some(base))
    }

    fn is_name_on_this_line(&self) -> bool {
        self.kind().is_name() && self.indent(self.at).is_none()
    }

    /// A name that stands alone is a feature, unless the routine declares it.
    pub(super) fn unqualified_role(&self) -> Kind {
        if !self.locals.is_empty() && self.locals.contains(&self.key(self.at)) {
            Kind::Identifier
        } else {
            Kind::Call
        }
    }

    pub(super) fn braced_types(&mut self, role: Kind) -> Parsed {
        // `{x: T} e` is the first form of the object test.
        for local in self.bracketed(role)? {
            self.locals.insert(self.key(local));
        }
        Ok(())
    }

    pub(super) fn formal_arguments(&mut self) -> Parsed<Vec<u32>> {
        let names = self.bracketed(Kind::Type)?;
        for &name in &names {
            self.locals.insert(self.key(name));
        }
        Ok(names)
    }

    /// Reads `{A, B}`, and returns whether it includes every class.
    pub(super) fn clients(&mut self) -> Parsed<bool> {
        let start = self.at;
        self.bracketed(Kind::ClassMention)?;
        Ok((start..self.taken).any(|index| self.class.word(index).eq_ignore_ascii_case("ANY")))
    }

    pub(super) fn formal_generics(&mut self) -> Parsed {
        if !self.is_symbol(b'[') {
            return Ok(());
        }
        let start = self.at;
        self.bracketed(Kind::Type)?;
        for formal in self.top_level_items(start..self.taken) {
            let is_name = |&index: &u32| {
                self.class.token(index).kind == Kind::Type && self.class.word(index) != "reference"
            };
            let name = formal.into_iter().find(is_name);
            self.class.generics.extend(name);
        }
        if self.class.generics.len() > limits::GENERICS {
            self.class.generics.clear();
            return Err(self.error(format!(
                "more generic parameters than the limit of {}",
                limits::GENERICS
            )));
        }
        Ok(())
    }

    /// The comma-separated items of a list, given with its brackets.
    pub(super) fn top_level_items(&self, list: Tokens) -> Vec<Tokens> {
        let mut items = Vec::new();
        let (mut depth, mut start) = (0, list.start + 1);
        for index in list {
            let kind = self.class.token(index).kind;
            match kind {
                Kind::Symbol(b'[' | b'{') | Kind::Keyword(Keyword::Create | Keyword::Rename) => {
                    depth += 1
                }
                Kind::Symbol(b']' | b'}') | Kind::Keyword(Keyword::End) => depth -= 1,
                _ => {}
            }
            if depth == 0 || depth == 1 && kind == Kind::Symbol(b',') {
                items.push(start..index.max(start));
                start = index + 1;
            }
        }
        items
    }

    /// Reads from an opening bracket to its match, giving class names the role `role`.
    /// Returns the names declared with `:` directly inside.
    fn bracketed(&mut self, role: Kind) -> Parsed<Vec<u32>> {
        use Keyword::*;
        let mut declared = Vec::new();
        let mut depth = 0;
        // Between `rename` or `create` and `end` in a constraint, names are features of another class.
        let mut in_adaptation = false;
        loop {
            match self.kind() {
                Kind::Symbol(b'(' | b'[' | b'{') if depth == limits::NESTING => {
                    return Err(self.error(format!("types nest deeper than the limit of {depth}")));
                }
                Kind::Symbol(b'(' | b'[' | b'{') => depth += 1,
                Kind::Symbol(b')' | b']' | b'}') => depth -= 1,
                Kind::Symbol(b':') => {
                    let labels = self.take_back_labels();
                    declared.extend(labels.into_iter().filter(|_| depth == 1));
                }
                Kind::Keyword(Rename | Create) => in_adaptation = true,
                Kind::Keyword(End) if in_adaptation => in_adaptation = false,
                Kind::Keyword(End | Do | Feature | Require | Local | Inherit) | Kind::EndOfText => {
                    return Err(self.unexpected("a closing bracket"));
                }
                Kind::Keyword(Mark) => {}
                _ if self.may_be_name() && !in_adaptation => {
                    self.class.tokens[self.at as usize].kind = match self.previous() {
                        Kind::Symbol(b'.') => Kind::Identifier,
                        Kind::Keyword(Like) => self.unqualified_role(),
                        _ => role,
                    };
                }
                _ => {}
            }
            self.advance();
            if depth == 0 {
                return Ok(declared);
            }
        }
    }

    /// At a `:`, the names just read as types turn out to be declared ones: `a, b: T`.
    fn take_back_labels(&mut self) -> Vec<u32> {
        let tokens = &mut self.class.tokens;
        let mut before = (0..self.at as usize)
            .rev()
            .filter(|&index| tokens[index].kind != Kind::Comment);
        let mut labels = Vec::new();
        while let Some(name) = before.next().filter(|&index| tokens[index].kind.is_name()) {
            let lead = before.next().map(|index| tokens[index].kind);
            if !labels.is_empty()
                && matches!(lead, Some(Kind::Symbol(b':' | b'.') | Kind::Keyword(_)))
            {
                break;
            }
            labels.push(name as u32);
            if lead != Some(Kind::Symbol(b',')) {
                break;
            }
        }
        labels.reverse();
        labels
            .iter()
            .for_each(|&label| tokens[label as usize].kind = Kind::Identifier);
        labels
    }
}
