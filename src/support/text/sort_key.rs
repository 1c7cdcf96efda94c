//! Sorts names as their texts do, but faster.

use std::borrow::Cow;

const HEAD_BYTES: usize = size_of::<u128>();

/// Most comparisons are settled by the number, and never fetch the text.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct SortKey<'t> {
    head: u128,
    text: Cow<'t, str>,
}

impl<'t> SortKey<'t> {
    pub fn of(text: impl Into<Cow<'t, str>>) -> Self {
        let text = text.into();
        let length = text.len().min(HEAD_BYTES);
        let mut head = [0; HEAD_BYTES];
        head[..length].copy_from_slice(&text.as_bytes()[..length]);
        Self {
            head: u128::from_be_bytes(head),
            text,
        }
    }

    pub fn ignoring_case(text: &'t str) -> Self {
        if text.bytes().any(|byte| byte.is_ascii_uppercase()) {
            Self::of(text.to_ascii_lowercase())
        } else {
            Self::of(text)
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::SortKey;

    proptest! {
        #[test]
        fn keys_compare_as_their_texts_do(a in "a{0,18}[aB_é\\x00]{0,3}", b in "a{0,18}[Ab_é]{0,3}") {
            prop_assert_eq!(SortKey::of(&a).cmp(&SortKey::of(&b)), a.cmp(&b));
            let without_case = SortKey::ignoring_case(&a).cmp(&SortKey::ignoring_case(&b));
            prop_assert_eq!(without_case, a.to_ascii_lowercase().cmp(&b.to_ascii_lowercase()));
        }
    }
}
