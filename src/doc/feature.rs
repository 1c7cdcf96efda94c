//! One feature, as a class has it.

use std::hash::{Hash, Hasher};
use std::ops::{Deref, Range};

use serde::{Deserialize, Serialize};

use super::code::{Code, Role};
use super::refs::{ClassName, ClassRef, FeatureRef, Name};
use super::shared::Shared;
use crate::eiffel::{Audience, Body, ContractPart, Key, Origin};

/// A large repository has a million of these. So it holds only the few facts that most heirs
/// change, and dereferences to a [`FeatureText`] that they share.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FeatureDoc {
    /// That of its final name.
    pub key: Key,
    pub text: Shared<FeatureText>,
    /// The position among the class's ancestors of the one that declares it.
    pub ancestor: u16,
    pub origin: Origin,
    /// The classes that its authors mean it for.
    pub audience: Audience,
    /// The classes that a compiler lets call it, which may be more.
    pub callable_by: Audience,
    /// Whether every class may create objects of this class with it.
    pub is_creator: bool,
    /// Whether the class's contract lists it: it is a creator, or it is exported and more than one
    /// that every class has.
    pub has_entry: bool,
    pub is_deferred: bool,
}

#[derive(Clone, Debug, Hash, PartialEq, Eq, Serialize, Deserialize)]
pub struct FeatureText {
    /// The final name.
    pub name: Name,
    /// Each `alias "+"`. They go with the final name, so a `rename` clause may have given them.
    pub aliases: Code,
    /// The declaration that is in force.
    pub version: FeatureRef,
    /// How many declarations come before that one in its class. Synonyms have the same number.
    pub declaration: u32,
    /// The same for its name among all the names there.
    pub position: u32,
    /// The title of its feature clause. `None` where only the built-in libraries have the feature,
    /// since they hold no comments.
    pub clause_title: Option<Name>,
    /// The classes that may call it, where they are named.
    pub clients: Vec<ClassName>,
    /// The nearest class that declares it, or that joins versions of it and so gives it assertions
    /// that no parent has together.
    pub contract_from: ClassRef,
    /// Whether nothing is known of it but what the built-in libraries hold: no comment and no
    /// assertion.
    pub is_unread: bool,
    /// The nearest published class whose contract shows it in full, as it holds here. A feature that
    /// is unread has none.
    pub home: Option<Home>,
    /// Whether its contract reads here as it does there, with no other names or generics.
    pub reads_as_at_home: bool,
    pub is_frozen: bool,
    /// Whether this class names it in a `select` clause.
    pub is_selected: bool,
    pub details: Shared<Details>,
}

#[derive(Clone, Debug, Hash, PartialEq, Eq, Serialize, Deserialize)]
pub struct Home {
    pub class: ClassRef,
    /// The feature's name there.
    pub name: Name,
}

/// What follows a feature's name, with the class's actual generics and final names.
#[derive(Clone, Debug, Hash, PartialEq, Eq, Serialize, Deserialize)]
pub struct Details {
    pub signature: Code,
    /// Whether it has an actual generic in place of a formal one.
    pub has_derived_signature: bool,
    /// The names of the arguments.
    pub arguments: Vec<Name>,
    pub is_query: bool,
    pub body: Body,
    /// The message of an obsolete feature.
    pub obsolete: Option<String>,
    pub comment: Shared<Comment>,
    pub contract: Shared<Contract>,
    /// For a redeclaration, the version before it.
    pub precursor: Option<FeatureRef>,
    pub mentions: Mentions,
}

/// A header comment, with what it takes from the versions before it.
#[derive(Clone, Debug, Default, Hash, PartialEq, Eq, Serialize, Deserialize)]
pub struct Comment {
    pub text: String,
    /// The class that gives the class names in the text their meaning.
    pub written_in: Option<ClassRef>,
    /// The version whose comment belongs here, but was not read.
    pub unread: Option<FeatureRef>,
    /// Whether the text is that of a joined version, and only stands in for the unread comment.
    pub is_stand_in: bool,
}

/// The assertions of a feature's versions, from the first to the last.
#[derive(Clone, Debug, Default, Hash, PartialEq, Eq, Serialize, Deserialize)]
pub struct Contract {
    pub precondition: Vec<AssertionGroup>,
    pub postcondition: Vec<AssertionGroup>,
    /// Whether it has a version in an unknown ancestor, whose comment and contract are missing.
    pub has_unknown_precursor: bool,
}

/// What one class contributes to a precondition, a postcondition or an invariant.
#[derive(Clone, Debug, Hash, PartialEq, Eq, Serialize, Deserialize)]
pub struct AssertionGroup {
    pub from: ClassRef,
    /// The version that states it, under the name that it has in `from`. An invariant has none.
    pub version: Option<FeatureRef>,
    /// Whether it adds to another, as `require else` and `ensure then` do.
    pub is_addition: bool,
    /// `None` if it was not read. The built-in libraries say only that there is one.
    pub assertion: Option<Assertion>,
}

#[derive(Clone, Debug, Hash, PartialEq, Eq, Serialize, Deserialize)]
pub struct Assertion {
    /// Line by line as written.
    pub code: Code,
    pub clauses: Vec<AssertionClause>,
}

#[derive(Clone, Debug, Hash, PartialEq, Eq, Serialize, Deserialize)]
pub struct AssertionClause {
    pub tag: Option<Name>,
    /// Where its condition lies in the text of the assertion.
    pub condition: Range<usize>,
}

/// What the details of a feature name. An heir that changes none of it can share them.
#[derive(Clone, Copy, Debug, Default, Hash, PartialEq, Eq, Serialize, Deserialize)]
pub struct Mentions {
    /// The features, which an heir may rename.
    pub features: NameSet,
    /// Whether the signature reads otherwise with other actual generics.
    pub has_generic_signature: bool,
    /// The same for an assertion.
    pub has_generic_assertion: bool,
    /// Whether an assertion calls a feature on a target, whose type an heir may redeclare.
    pub has_qualified_calls: bool,
}

/// A Bloom filter of names. Two sets that share a name always meet, and others seldom do.
#[derive(Clone, Copy, Debug, Default, Hash, PartialEq, Eq, Serialize, Deserialize)]
pub struct NameSet([u64; 4]);

impl NameSet {
    pub fn add(&mut self, key: Key) {
        let (word, bit) = self.place_of(key);
        self.0[word] |= bit;
    }

    pub fn may_hold(&self, key: Key) -> bool {
        let (word, bit) = self.place_of(key);
        self.0[word] & bit != 0
    }

    fn place_of(&self, key: Key) -> (usize, u64) {
        let word_bits = u64::BITS as usize;
        let position = key.part_of(self.0.len() * word_bits);
        (position / word_bits, 1 << (position % word_bits))
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.0
            .iter()
            .zip(other.0)
            .any(|(own, others)| own & others != 0)
    }
}

/// The small fields go in one piece, which halves the time that it takes to hash a class.
impl Hash for FeatureDoc {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // The key follows from the name in the text.
        let Self {
            key: _,
            ref text,
            ancestor,
            origin,
            audience,
            callable_by,
            is_creator,
            has_entry,
            is_deferred,
        } = *self;
        let [low, high] = ancestor.to_le_bytes();
        let small_fields = [
            low,
            high,
            origin as u8,
            audience as u8,
            callable_by as u8,
            is_creator.into(),
            has_entry.into(),
            is_deferred.into(),
        ];
        (text, u64::from_le_bytes(small_fields)).hash(state);
    }
}

impl Deref for FeatureDoc {
    type Target = FeatureText;

    fn deref(&self) -> &FeatureText {
        &self.text
    }
}

impl FeatureDoc {
    pub fn is_inherited(&self) -> bool {
        self.origin == Origin::Inherited
    }

    pub fn is_exported(&self) -> bool {
        self.audience == Audience::Everyone
    }

    /// Whether its authors mean any other class to call it.
    pub fn has_clients(&self) -> bool {
        self.audience != Audience::Nobody
    }

    pub fn is_obsolete(&self) -> bool {
        self.details.obsolete.is_some()
    }

    /// It orders features by their ancestors, and within one as its text does.
    pub fn place_in_ancestors(&self) -> (u16, u32) {
        (self.ancestor, self.position)
    }

    /// The name in the declaration, if the class has another for it.
    pub fn former_name(&self) -> Option<&str> {
        let declared = self.version.name.as_str();
        (!declared.eq_ignore_ascii_case(&self.name)).then_some(declared)
    }

    /// Words such as `deferred` and `once` that apply to the feature.
    pub fn marks(&self) -> impl Iterator<Item = &'static str> + use<> {
        let marks = [
            ("deferred", self.is_deferred),
            ("redefined", self.origin == Origin::Redefined),
            ("implemented", self.origin == Origin::Effected),
            ("selected", self.is_selected),
            ("frozen", self.is_frozen),
            ("once", self.details.body == Body::Once),
            ("external", self.details.body == Body::External),
            ("obsolete", self.is_obsolete()),
        ];
        marks
            .into_iter()
            .filter_map(|(mark, applies)| applies.then_some(mark))
    }

    /// Whether the two are names of one declaration, and nothing but the name sets them apart.
    pub fn is_synonym_of(&self, other: &Self) -> bool {
        let is_one_declaration =
            self.ancestor == other.ancestor && self.declaration == other.declaration;
        is_one_declaration
            && self.is_creator == other.is_creator
            && self.marks().eq(other.marks())
            && self.former_name().is_none()
            && other.former_name().is_none()
            && self.details.reads_as(&other.details)
    }
}

impl Details {
    /// The signature as plain text, with the blank that may belong between it and the name.
    pub fn signature_after_name(&self) -> String {
        [self.signature.gap_after_name(), &self.signature.text].concat()
    }

    /// The `put` of `item: G assign put`.
    pub fn assigner(&self) -> Option<&str> {
        let text = &self.signature.text;
        let mut marks = self.signature.marks();
        let (keyword, _) = marks.find(|(bytes, role)| {
            **role == Role::Keyword && text[bytes.clone()].eq_ignore_ascii_case("assign")
        })?;
        text[keyword.end..].split_whitespace().next()
    }

    /// Whether `name` is that of one of the feature's arguments.
    pub fn has_argument(&self, name: &str) -> bool {
        self.arguments
            .iter()
            .any(|it| it.eq_ignore_ascii_case(name))
    }

    /// Like `==`, but the versions that the two stem from may have other names.
    fn reads_as(&self, other: &Self) -> bool {
        fn wording(details: &Details) -> impl Iterator<Item = impl PartialEq> {
            let groups = details.contract.groups();
            groups.map(|(part, group)| (part, group.from, &group.assertion))
        }
        std::ptr::eq(self, other)
            || (self.comment.text == other.comment.text
                && self.comment.unread == other.comment.unread
                && self.contract.has_unknown_precursor == other.contract.has_unknown_precursor
                && wording(self).eq(wording(other)))
    }
}

impl Contract {
    /// Each group of the precondition and then of the postcondition.
    pub fn groups(&self) -> impl Iterator<Item = (ContractPart, &AssertionGroup)> {
        let precondition = self
            .precondition
            .iter()
            .map(|it| (ContractPart::Precondition, it));
        let postcondition = self
            .postcondition
            .iter()
            .map(|it| (ContractPart::Postcondition, it));
        precondition.chain(postcondition)
    }

    /// Whether a caller has anything to ensure. Preconditions add up with "or", so one that is `True`
    /// makes the others moot.
    pub fn has_precondition(&self) -> bool {
        let is_true = |group: &AssertionGroup| {
            let text = group.assertion.as_ref().map(|it| it.code.text.as_str());
            text.is_some_and(|it| it.eq_ignore_ascii_case("True"))
        };
        !self.precondition.is_empty() && !self.precondition.iter().any(is_true)
    }

    pub fn is_empty(&self) -> bool {
        self.precondition.is_empty() && self.postcondition.is_empty() && !self.has_unknown_precursor
    }
}

impl Assertion {
    /// A clause's condition on one line. Comments are left out, unless they are all that it has.
    pub fn condition(&self, clause: &AssertionClause) -> String {
        let (text, wanted) = (&self.code.text, &clause.condition);
        let mut code = String::new();
        let mut copied = wanted.start;
        for (bytes, role) in self.code.marks() {
            if *role == Role::Comment && wanted.contains(&bytes.start) {
                code.push_str(&text[copied..bytes.start]);
                copied = bytes.end;
            }
        }
        code.push_str(&text[copied..wanted.end]);
        let shown = if code.trim().is_empty() {
            &text[wanted.clone()]
        } else {
            &code
        };
        let lines = shown.lines().map(str::trim).filter(|line| !line.is_empty());
        Vec::from_iter(lines).join(" ")
    }
}
