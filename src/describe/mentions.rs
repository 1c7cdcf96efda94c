//! Finds what the details of a feature name, and so what an heir would have to change for them to
//! read otherwise.

use crate::doc::{AssertionGroup, Code, Contract, Mentions, Role, quoted_names};
use crate::eiffel::Key;

pub fn find(signature: &Code, comment: &str, contract: &Contract) -> Mentions {
    let mut mentions = with_signature(Mentions::default(), signature);
    for assertion in contract
        .groups()
        .filter_map(|(_, it)| it.assertion.as_ref())
    {
        let code = &assertion.code;
        add_features(code, &mut mentions);
        mentions.has_generic_assertion |= has_generics(code);
        // A call on a generic type may have no known feature until an heir gives the actual one.
        let has_linked_call = code.marks().any(|(_, it)| matches!(it, Role::Feature(_)));
        mentions.has_qualified_calls |= has_linked_call || code.text.contains('.');
    }
    if mentions.has_qualified_calls && contract.groups().any(|(_, it)| has_loop(it)) {
        // The type of a loop's cursor comes from a call that no name stands for.
        mentions.features.add(Key::of("new_cursor"));
    }
    for name in quoted_names(comment) {
        mentions.features.add(Key::of(&comment[name]));
    }
    mentions
}

/// `mentions`, for details whose signature is now this one.
pub fn with_signature(mut mentions: Mentions, signature: &Code) -> Mentions {
    mentions.has_generic_signature = has_generics(signature);
    add_features(signature, &mut mentions);
    mentions
}

fn add_features(code: &Code, mentions: &mut Mentions) {
    for (bytes, role) in code.marks() {
        match role {
            Role::OwnFeature => mentions.features.add(Key::of(&code.text[bytes])),
            Role::Feature(feature) | Role::KeywordFor(feature) => {
                mentions.features.add(Key::of(&code.text[bytes]));
                mentions.features.add(Key::of(&feature.name));
            }
            _ => {}
        }
    }
}

fn has_loop(group: &AssertionGroup) -> bool {
    let text = group.assertion.as_ref().map_or("", |it| &it.code.text);
    text.contains(['∀', '∃'])
        || text
            .split_whitespace()
            .any(|it| it.trim_start_matches('(').eq_ignore_ascii_case("across"))
}

/// A class of which nothing is known counts too, which only costs some sharing.
fn has_generics(code: &Code) -> bool {
    code.marks().any(|(_, role)| *role == Role::Class(None))
}
