//! Assertion clauses in a form that layout, comments, tags and the names of arguments do not touch.

use rustc_hash::FxHashSet;

use crate::diff::pairing::likeness::{self, Candidate};
use crate::diff::pairing::{ClassPair, Side};
use crate::doc::{AssertionGroup, ClassRef, Role, Word};
use crate::eiffel::{Key, KeyMap};
use crate::support::hashing;

/// The share of their words, and of their names, that two clauses with different tags must have in
/// common, to count as one clause that has changed.
const LEAST_SHARED_WORDS: f64 = 0.6;

const OPEN: Term = Term::word("(");
const CLOSE: Term = Term::word(")");
const AND: Term = Term::word("and");
const THEN: Term = Term::word("then");
const TRUE: Term = Term::word("True");
const RESULT: Term = Term::word("Result");
const CLASS: Term = Term::word("class");
/// A clause with one of these outside parentheses is no plain conjunction.
const LOOSER_THAN_AND: [&str; 8] = ["or", "xor", "implies", "across", "if", "agent", "∀", "∃"];
/// The name after one of these is declared there.
const BINDERS: [&str; 4] = ["as", "is", "∀", "∃"];

#[derive(Clone, Copy, Hash, PartialEq, Eq)]
enum Term {
    Word(Key),
    /// A string or a character, where case and blanks count.
    Literal(u64),
    Argument(usize),
    /// By its position in the new version, if it has one there.
    Formal(Option<usize>),
    /// A cursor or the local of an object test, by the order in which the clause first uses it.
    Local(usize),
    /// A hidden feature that only one version has, in the same order. Clients never see its name.
    Hidden(usize),
}

impl Term {
    const fn word(text: &str) -> Self {
        Self::Word(Key::of(text))
    }
}

#[derive(Clone)]
pub struct Clause {
    pub from: ClassRef,
    /// The same in every class that inherits the clause.
    pub place: u64,
    /// As in `has_room: count < capacity`.
    pub text: String,
    /// Whether it stands for an assertion whose text is not known.
    pub is_unread: bool,
    /// The features of the class that it calls without a target.
    pub calls: Vec<Key>,
    tag: Option<Key>,
    terms: Vec<Term>,
    /// The terms that name something. `a /= Void` and `b /= Void` share all others.
    names: FxHashSet<Term>,
    /// For an inherited clause, its place in its class's text and a hash of that text. An heir's
    /// `rename` changes how such a clause reads, but not what it says.
    source: Option<u64>,
}

impl Clause {
    /// Stands for the assertions of versions in ancestors that are not known.
    pub fn of_unknown_ancestor(class: ClassRef) -> Self {
        Self::unread(class, "an ancestor", Key::default())
    }

    fn unread(from: ClassRef, owner: &str, feature: Key) -> Self {
        Self {
            from,
            place: hashing::of(owner),
            text: format!("-- what {owner} states, which was not read"),
            is_unread: true,
            calls: Vec::new(),
            tag: None,
            terms: vec![Term::word(owner), Term::Word(feature)],
            names: FxHashSet::default(),
            source: None,
        }
    }

    /// A constant needs no object, as if it had `ensure class`. `owner` is the name of `from`.
    pub fn of_constant(from: ClassRef, owner: &str) -> Self {
        Self {
            text: "class -- as every constant has it".to_owned(),
            is_unread: false,
            terms: vec![CLASS],
            ..Self::unread(from, owner, Key::default())
        }
    }

    /// This clause of the postcondition of `query`, as an invariant would state it.
    pub fn as_invariant_about(&self, query: Key) -> Self {
        let mut clause = self.clone();
        clause.source = None;
        for term in clause.terms.iter_mut().filter(|it| **it == RESULT) {
            *term = Term::Word(query);
        }
        clause
    }

    /// Whether it is the `class` that lets clients call a feature without an object.
    pub fn is_class_mark(&self) -> bool {
        self.terms == [CLASS]
    }

    /// Whether it names a hidden feature that the other version lacks.
    pub fn names_lone_hidden_feature(&self) -> bool {
        self.terms.iter().any(|it| matches!(it, Term::Hidden(_)))
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        self.terms == other.terms || (self.source.is_some() && self.source == other.source)
    }

    /// Whether `others` state all that this does, although they may join it otherwise with `and`.
    pub fn follows_from(&self, others: &[Self]) -> bool {
        if others.iter().any(|other| self.is_same_as(other)) {
            return true;
        }
        let stated: Vec<&[Term]> = others.iter().flat_map(Self::conjuncts).collect();
        self.conjuncts().iter().all(|it| stated.contains(it))
    }

    fn conjuncts(&self) -> Vec<&[Term]> {
        let mut conjuncts = Vec::new();
        let mut start = 0;
        for position in outside_parentheses(&self.terms) {
            let term = self.terms[position];
            if LOOSER_THAN_AND.iter().any(|it| term == Term::word(it)) {
                return vec![&self.terms];
            }
            if term == AND {
                conjuncts.push(without_parentheses(&self.terms[start..position]));
                start = position + 1;
            } else if term == THEN && position == start {
                start += 1;
            }
        }
        conjuncts.push(without_parentheses(&self.terms[start..]));
        conjuncts
    }

    fn likeness(&self, other: &Self) -> f64 {
        let words = |clause: &Self| clause.terms.iter().copied().collect::<FxHashSet<Term>>();
        let of_names = likeness::overlap(&self.names, &other.names);
        likeness::overlap(&words(self), &words(other)).min(of_names)
    }
}

fn is_unqualified_call(word: &Word) -> bool {
    word.role == Some(&Role::OwnFeature)
}

fn is_name(word: &Word) -> bool {
    let is_keyword = matches!(word.role, Some(Role::Keyword | Role::KeywordFor(_)));
    let is_entity = ["Result", "Current"]
        .iter()
        .any(|it| it.eq_ignore_ascii_case(word.text));
    is_entity || (!is_keyword && word.text.starts_with(char::is_alphabetic))
}

/// Leaves out comments, and the `Current.` that sets a feature apart from an argument of its name.
fn telling_words<'w>(words: &'w [Word<'w>]) -> Vec<&'w Word<'w>> {
    let mut telling: Vec<&Word> = Vec::new();
    for word in words.iter().filter(|it| it.role != Some(&Role::Comment)) {
        if let [.., target, dot] = telling[..]
            && is_unqualified_call(word)
            && (target.text, dot.text) == ("Current", ".")
        {
            telling.truncate(telling.len() - 2);
        }
        telling.push(word);
    }
    telling
}

/// The position of `key` in `seen`, to which it is added if it is new.
fn order_of_first_use(key: Key, seen: &mut Vec<Key>) -> usize {
    if !seen.contains(&key) {
        seen.push(key);
    }
    seen.iter().take_while(|&&it| it != key).count()
}

fn outside_parentheses(terms: &[Term]) -> Vec<usize> {
    let mut positions = Vec::new();
    let mut depth = 0_usize;
    for (position, &term) in terms.iter().enumerate() {
        if term == CLOSE {
            depth = depth.saturating_sub(1);
        }
        if depth == 0 {
            positions.push(position);
        }
        if term == OPEN {
            depth += 1;
        }
    }
    positions
}

fn without_parentheses(mut terms: &[Term]) -> &[Term] {
    while let [OPEN, inner @ .., CLOSE] = terms
        && outside_parentheses(terms).len() == 2
    {
        terms = inner;
    }
    terms
}

/// Reads the assertions of one side of a class.
pub struct ClauseReader<'a> {
    pub pair: ClassPair<'a>,
    pub side: Side,
    /// The arguments that go by position. Any other goes by its name.
    pub arguments: Vec<Key>,
    /// The new names of the class's features that seem to have been renamed.
    pub new_names: &'a KeyMap<Key>,
}

impl ClauseReader<'_> {
    /// A clause that is `True`, or only a comment, states nothing and is left out.
    pub fn read(&self, group: &AssertionGroup) -> Vec<Clause> {
        let docs = self.pair.versions.docs(self.side);
        let owner = docs.name(group.from);
        let Some(assertion) = &group.assertion else {
            let key = group.version.as_ref().map(|it| Key::of(&it.name));
            return vec![Clause::unread(group.from, owner, key.unwrap_or_default())];
        };
        let is_inherited = group.from != self.pair.doc(self.side).id;
        let all_words = assertion.code.words();
        let word_at = |offset| all_words.partition_point(|it| it.bytes.start < offset);
        let mut locals = FxHashSet::default();
        let mut clauses = Vec::new();
        for (position, clause) in assertion.clauses.iter().enumerate() {
            let (start, end) = (clause.condition.start, clause.condition.end);
            let words = telling_words(&all_words[word_at(start)..word_at(end)]);
            let terms = self.terms(&words, &mut locals);
            let named = words.iter().zip(&terms).filter(|(it, _)| is_name(it));
            let names = named.map(|(_, &term)| term).collect();
            let terms = without_parentheses(&terms).to_vec();
            if terms.is_empty() || terms == [TRUE] {
                continue;
            }
            let condition = assertion.condition(clause);
            let source = (docs.text_hash(group.from), position, &clause.tag);
            let calls = words.iter().filter(|it| is_unqualified_call(it));
            clauses.push(Clause {
                from: group.from,
                place: hashing::of((owner, position)),
                text: match &clause.tag {
                    Some(tag) => format!("{tag}: {condition}"),
                    None => condition,
                },
                is_unread: false,
                calls: calls.map(|it| Key::of(it.text)).collect(),
                tag: clause.tag.as_deref().map(Key::of),
                terms,
                names,
                source: (is_inherited && clause.tag.is_some()).then(|| hashing::of(source)),
            });
        }
        clauses
    }

    /// One term for each word. `locals` are the names that the assertion has declared so far.
    fn terms(&self, words: &[&Word], locals: &mut FxHashSet<Key>) -> Vec<Term> {
        let mut terms = Vec::new();
        let mut locals_in_use = Vec::new();
        let mut hidden_in_use = Vec::new();
        let mut previous = "";
        for word in words {
            let key = Key::of(word.text);
            if BINDERS.iter().any(|it| it.eq_ignore_ascii_case(previous)) {
                locals.insert(key);
            }
            let term = if previous == "." {
                Term::Word(key)
            } else if locals.contains(&key) && word.role.is_none() {
                Term::Local(order_of_first_use(key, &mut locals_in_use))
            } else if is_unqualified_call(word) && self.is_lone_hidden_feature(key) {
                Term::Hidden(order_of_first_use(key, &mut hidden_in_use))
            } else {
                self.unqualified_term(word, key)
            };
            terms.push(term);
            previous = word.text;
        }
        terms
    }

    fn is_lone_hidden_feature(&self, key: Key) -> bool {
        let feature = |side| self.pair.doc(side).feature(key);
        let is_hidden = feature(self.side).is_some_and(|it| !it.has_clients());
        is_hidden && feature(self.side.other()).is_none()
    }

    fn unqualified_term(&self, word: &Word, key: Key) -> Term {
        let versions = self.pair.versions;
        match word.role {
            Some(Role::Literal) => Term::Literal(hashing::of(word.text)),
            Some(&Role::Class(Some(class))) => {
                Term::Word(versions.lasting_name_of(self.side, class))
            }
            Some(Role::Class(None)) => match self.pair.doc(self.side).formal_position(word.text) {
                Some(position) if self.side == Side::New => Term::Formal(Some(position)),
                Some(position) => Term::Formal(self.pair.formal_position(position, Side::New)),
                None => Term::Word(versions.lasting_name(self.side, key)),
            },
            _ => match self.arguments.iter().position(|&it| it == key) {
                Some(position) if !is_unqualified_call(word) => Term::Argument(position),
                _ if self.side == Side::New => Term::Word(key),
                _ => Term::Word(self.new_names.get(&key).copied().unwrap_or(key)),
            },
        }
    }
}

/// How one list of clauses, all of which must hold, differs from another.
#[derive(Default)]
pub struct Edits<'c> {
    pub lost: Vec<&'c Clause>,
    pub gained: Vec<&'c Clause>,
    pub changed: Vec<(&'c Clause, &'c Clause)>,
}

impl<'c> Edits<'c> {
    pub fn between(old: &'c [Clause], new: &'c [Clause]) -> Self {
        let mut edits = Self {
            lost: only_in(old, new),
            gained: only_in(new, old),
            changed: Vec::new(),
        };
        // `a` to `a and b` loses nothing, so it is a gain and not a change.
        edits.lost.retain(|it| !it.follows_from(new));
        edits.gained.retain(|it| !it.follows_from(old));
        edits.pair_changed();
        edits
    }

    /// A clause has changed if it keeps its tag or most of its words, or if it is the only one to
    /// go and the only one to come, and no two tags tell them apart.
    fn pair_changed(&mut self) {
        let is_sole_edit = self.lost.len() == 1 && self.gained.len() == 1;
        let mut candidates = Vec::new();
        for (removed, old) in self.lost.iter().enumerate() {
            for (added, new) in self.gained.iter().enumerate() {
                if old.is_class_mark() || new.is_class_mark() {
                    continue;
                }
                let likeness = old.likeness(new);
                let lacks_tag = old.tag.is_none() || new.tag.is_none();
                let has_same_tag = !lacks_tag && old.tag == new.tag;
                if has_same_tag || likeness >= LEAST_SHARED_WORDS || (is_sole_edit && lacks_tag) {
                    let tag_score = if has_same_tag { 1.0 } else { 0.0 };
                    candidates.push(Candidate {
                        removed,
                        added,
                        score: tag_score + likeness,
                    });
                }
            }
        }
        candidates.sort_by(|a, b| b.score.total_cmp(&a.score));
        let mut lost: Vec<_> = self.lost.drain(..).map(Some).collect();
        let mut gained: Vec<_> = self.gained.drain(..).map(Some).collect();
        for Candidate { removed, added, .. } in candidates {
            if let (Some(old), Some(new)) = (lost[removed], gained[added]) {
                self.changed.push((old, new));
                lost[removed] = None;
                gained[added] = None;
            }
        }
        self.lost.extend(lost.into_iter().flatten());
        self.gained.extend(gained.into_iter().flatten());
    }
}

/// Each once, although two ancestors may state it.
fn only_in<'c>(clauses: &'c [Clause], others: &[Clause]) -> Vec<&'c Clause> {
    let mut found: Vec<&Clause> = Vec::new();
    for clause in clauses {
        let mut known = others.iter().chain(found.iter().copied());
        if !known.any(|it| clause.is_same_as(it)) {
            found.push(clause);
        }
    }
    found
}
