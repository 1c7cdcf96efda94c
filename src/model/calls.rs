//! The side table from a class's tokens to the features that they stand for.

use super::ids::{ClassId, FeatureId};
use crate::eiffel::{Key, NameId, Span, TokenId};
use crate::support::ids::Id;
use crate::support::memory;

/// One use of a feature in a class's text.
#[derive(Clone, Copy)]
pub struct Call {
    /// A name, or the signs of an operator.
    pub tokens: Span,
    pub kind: CallKind,
    /// The class of the static type that it is called on.
    pub target: ClassId,
    /// The feature's final name in `target`.
    pub key: Key,
    /// The declaration that is in force in `target`.
    pub feature: FeatureId,
    /// The routine whose code or contract has the call. `None` in the invariant.
    pub routine: Option<NameId>,
}

#[derive(Clone, Copy, Hash, PartialEq, Eq)]
pub enum CallKind {
    Unqualified,
    Qualified,
    /// An operator, brackets or parentheses.
    Alias,
    Precursor,
    /// The feature is only named, as in an anchor, in a `rename` clause or before `:=`.
    Mention,
}

#[derive(Default)]
pub struct Calls {
    /// In the order of the text.
    calls: Vec<Call>,
    /// For each token, one more than the index of its call, or 0. A listing asks about every token.
    by_token: Vec<u32>,
    /// The calls that no name stands for, such as that of the assigner in `x.count := 1`.
    implied: Vec<Call>,
}

impl Calls {
    pub fn new(mut calls: Vec<Call>, implied: Vec<Call>, token_count: usize) -> Self {
        calls.sort_by_key(|call| call.tokens.start);
        calls.dedup_by_key(|call| call.tokens.start);
        memory::trim(&mut calls);
        let mut by_token = vec![0; token_count];
        for (index, call) in calls.iter().enumerate() {
            for token in call.tokens.iter() {
                by_token[token.index()] = index as u32 + 1;
            }
        }
        Self {
            calls,
            by_token,
            implied,
        }
    }

    pub fn at(&self, token: TokenId) -> Option<&Call> {
        let index = self.by_token.get(token.index())?.checked_sub(1)?;
        self.calls.get(index as usize)
    }

    /// The calls that the code makes when it runs, whether they are written or implied.
    pub fn made(&self) -> impl Iterator<Item = &Call> {
        let written = self.calls.iter().filter(|it| it.kind != CallKind::Mention);
        written.chain(&self.implied)
    }

    pub(super) fn written_and_implied(&self) -> (&[Call], &[Call]) {
        (&self.calls, &self.implied)
    }

    pub fn within(&self, span: Span) -> &[Call] {
        let start = self
            .calls
            .partition_point(|it| it.tokens.start < span.start);
        let end = self.calls.partition_point(|it| it.tokens.start < span.end);
        &self.calls[start..end]
    }
}
