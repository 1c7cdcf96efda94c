//! Gives a difference its place in a file and its message.

use super::change::Change;
use crate::describe::Documents;
use crate::diff::difference::Difference;
use crate::diff::kind::Kind;
use crate::diff::pairing::{ClassPair, Side};
use crate::diff::rules::Access;
use crate::doc::{ClassDoc, ClassRef};
use crate::eiffel::Audience;

/// A change to a class as a whole. `class` is one of `docs`, which are the version `side`.
pub fn of_class(docs: &Documents, class: ClassRef, side: Side, difference: &Difference) -> Change {
    Change {
        class: docs.name(class).to_owned(),
        feature: difference.feature.clone(),
        verdict: difference.kind.verdict(),
        kind: difference.kind,
        old: difference.old.as_deref().map(on_one_line),
        new: difference.new.as_deref().map(on_one_line),
        path: docs.source(class).name.clone(),
        line: line_of(docs.of(class), difference),
        heirs: 0,
        through: difference.through.clone(),
        was_obsolete: difference.was_obsolete.as_deref().map(on_one_line),
        message: message(difference),
        class_id: (side == Side::New).then_some(class),
        feature_key: difference.new_key(),
    }
}

pub fn of_pair(pair: ClassPair, difference: &Difference, heirs: usize) -> Change {
    let mut change = of_class(pair.versions.new, pair.new.id, Side::New, difference);
    change.heirs = heirs;
    if let Some(clients) = sole_clients(pair, difference) {
        change.message += &format!(" It is only for {clients}.");
    }
    change
}

/// The clients of a feature that not every class may call.
fn sole_clients(pair: ClassPair, difference: &Difference) -> Option<String> {
    if difference.kind.is_about_export() {
        return None;
    }
    let key = difference.key()?;
    let feature = pair.old.feature(key).or_else(|| pair.new.feature(key))?;
    let is_restricted = feature.audience == Audience::NamedClasses && !feature.is_creator;
    is_restricted.then(|| Access::of(feature).text())
}

fn message(difference: &Difference) -> String {
    let mut message = difference.kind.sentence().to_owned();
    match (&difference.through, &difference.new) {
        (Some(ancestor), Some(_)) => message += &format!(" It comes from {ancestor}."),
        (Some(ancestor), None) => message += &format!(" It came from {ancestor}."),
        (None, _) => {}
    }
    if let Some(reason) = &difference.was_obsolete {
        message += &format!(" It was obsolete already: \"{}\"", on_one_line(reason));
    }
    message
}

/// That of the feature's name or the invariant if the class's text has it, or else of the class's
/// name.
fn line_of(doc: &ClassDoc, difference: &Difference) -> u32 {
    use Kind::*;
    let own_line = match difference.kind {
        InvariantAdded | InvariantChanged | InvariantRemoved => doc.invariant_line,
        _ => {
            let key = difference.new_key();
            doc.given_names()
                .find(|it| Some(it.key) == key)
                .map(|it| it.line)
        }
    };
    own_line.or(doc.line).unwrap_or(1)
}

/// A string in the source may span lines, or hold characters that a terminal would obey.
pub fn on_one_line(text: &str) -> String {
    let lines = text.split(char::is_control).map(str::trim);
    let lines: Vec<&str> = lines.filter(|line| !line.is_empty()).collect();
    lines.join(" ")
}
