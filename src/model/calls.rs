//! The side table from a class's tokens to the features that they stand for.

use super::ids::{ClassId, FeatureId};
use crate::eiffel::{Key, NameId, Span, TokenId};
use crate::support::ids::Id;
use crate::support::memory;

const TOKENS_PER_BLOCK: usize = 8;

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

impl Call {
    pub fn has_target(&self) -> bool {
        matches!(self.kind, CallKind::Qualified | CallKind::Alias)
    }
}

#[derive(Default)]
pub struct Calls {
    /// In the order of the text.
    calls: Vec<Call>,
    /// For each block of tokens, the first call that ends after its start. A quotation asks about
    /// every token, and a search from there is short.
    by_block: Vec<u32>,
    /// The calls that no name stands for, such as that of the assigner in `x.count := 1`.
    implied: Vec<Call>,
}

impl Calls {
    pub fn new(mut calls: Vec<Call>, implied: Vec<Call>, token_count: usize) -> Self {
        calls.sort_by_key(|call| call.tokens.start);
        calls.dedup_by_key(|call| call.tokens.start);
        memory::trim(&mut calls);
        let block_count = token_count.div_ceil(TOKENS_PER_BLOCK);
        let mut by_block = Vec::with_capacity(block_count);
        for (index, call) in (0..).zip(&calls) {
            let blocks_so_far = call.tokens.end.index().div_ceil(TOKENS_PER_BLOCK);
            by_block.resize(blocks_so_far.max(by_block.len()), index);
        }
        by_block.resize(block_count, calls.len() as u32);
        Self {
            by_block,
            calls,
            implied,
        }
    }

    pub fn at(&self, token: TokenId) -> Option<&Call> {
        let first = *self.by_block.get(token.index() / TOKENS_PER_BLOCK)?;
        let mut from_there = self.calls[first as usize..].iter();
        let nearest = from_there.find(|call| call.tokens.end > token)?;
        nearest.tokens.contains(token).then_some(nearest)
    }

    /// For a walk through the whole text.
    pub fn in_order(&self) -> CallCursor<'_> {
        CallCursor { ahead: &self.calls }
    }

    /// The calls that the code makes when it runs, whether they are written or implied.
    pub fn made(&self) -> impl Iterator<Item = &Call> {
        let written = self.calls.iter().filter(|it| it.kind != CallKind::Mention);
        written.chain(&self.implied)
    }

    pub fn within(&self, span: Span) -> &[Call] {
        let start = self
            .calls
            .partition_point(|it| it.tokens.start < span.start);
        let end = self.calls.partition_point(|it| it.tokens.start < span.end);
        &self.calls[start..end]
    }
}

/// Finds the calls at tokens that are asked about in the order of the text.
pub struct CallCursor<'c> {
    ahead: &'c [Call],
}

impl<'c> CallCursor<'c> {
    #[inline]
    pub fn at(&mut self, token: TokenId) -> Option<&'c Call> {
        while let [passed, rest @ ..] = self.ahead
            && passed.tokens.end <= token
        {
            self.ahead = rest;
        }
        self.ahead.first().filter(|call| call.tokens.start <= token)
    }
}
