//! Gives a finding its place in a file and its message.

use super::change::Change;
use super::finding::Finding;
use super::kind::Kind;
use super::models::{ClassPair, Side};
use crate::eiffel::{Audience, Key, TokenId};
use crate::model::{ClassId, Model};
use crate::support::ids::Id;
use crate::support::text::Locator;

/// A change to a class as a whole. `class` is of `model`, which is the version `side`.
pub fn of_class(model: &Model, class: ClassId, side: Side, finding: &Finding) -> Change {
    Change {
        class: model.name(class).to_owned(),
        feature: finding.feature.clone(),
        verdict: finding.kind.verdict(),
        kind: finding.kind,
        old: finding.old.as_deref().map(on_one_line),
        new: finding.new.as_deref().map(on_one_line),
        path: model.source(class).name.clone(),
        line: line_of(model, class, place(model, class, finding)),
        heirs: 0,
        through: finding.through.clone(),
        was_obsolete: finding.was_obsolete.as_deref().map(on_one_line),
        message: message(finding),
        class_id: (side == Side::New).then(|| crate::describe::hash_of_identity(model, class)),
        feature_key: finding.key(),
    }
}

pub fn of_pair(pair: ClassPair, finding: &Finding, heirs: usize) -> Change {
    let mut change = of_class(pair.models.new, pair.new, Side::New, finding);
    change.heirs = heirs;
    if let Some(clients) = sole_clients(pair, finding) {
        change.message += &format!(" It is only for {clients}.");
    }
    if let Some(key) = new_name(finding) {
        let model = pair.models.new;
        change.feature_key = Some(key);
        change.line = line_of(model, pair.new, name_token(model, pair.new, key));
    }
    change
}

/// The text of a rename is the new declaration, which starts with the name.
fn new_name(finding: &Finding) -> Option<Key> {
    let declaration = finding.new.as_deref()?;
    let name = declaration.split([' ', ':']).next()?;
    (finding.kind == Kind::FeatureRenamed).then(|| Key::of(name))
}

/// The clients of a feature that not every class may call.
fn sole_clients(pair: ClassPair, finding: &Finding) -> Option<String> {
    if finding.kind.is_about_export() {
        return None;
    }
    let key = finding.key()?;
    let in_version = |side| Some((side, pair.doc(side).feature(key)?));
    let (side, feature) = in_version(Side::Old).or_else(|| in_version(Side::New))?;
    let access = feature.access();
    let is_restricted = access.audience == Audience::NamedClasses && !feature.is_creator();
    is_restricted.then(|| pair.clients_text(side, &access))
}

fn message(finding: &Finding) -> String {
    let mut message = finding.kind.sentence().to_owned();
    match (&finding.through, &finding.new) {
        (Some(ancestor), Some(_)) => message += &format!(" It comes from {ancestor}."),
        (Some(ancestor), None) => message += &format!(" It came from {ancestor}."),
        (None, _) => {}
    }
    if let Some(reason) = &finding.was_obsolete {
        message += &format!(" It was obsolete already: \"{}\"", on_one_line(reason));
    }
    message
}

/// The feature's name or the invariant, if the class's text has that.
fn place(model: &Model, class: ClassId, finding: &Finding) -> Option<TokenId> {
    use Kind::*;
    match finding.kind {
        InvariantAdded | InvariantChanged | InvariantRemoved => {
            let invariant = model.syntax(class).invariant.as_ref()?;
            Some(invariant.span.start.previous())
        }
        _ => name_token(model, class, finding.key()?),
    }
}

fn name_token(model: &Model, class: ClassId, key: Key) -> Option<TokenId> {
    let name = model.member(class, key)?.name;
    (name.given_in == class).then(|| model.syntax(class).names[name.name].span.start)
}

/// Without a token, this is the line of the class's name.
fn line_of(model: &Model, class: ClassId, token: Option<TokenId>) -> u32 {
    let syntax = model.syntax(class);
    let offset = token.or(syntax.name).map_or(0, |it| syntax.offset(it));
    Locator::new(&syntax.text).position(offset).line
}

/// A string in the source may span lines, or hold characters that a terminal would obey.
pub fn on_one_line(text: &str) -> String {
    let lines = text.split(char::is_control).map(str::trim);
    let lines: Vec<&str> = lines.filter(|line| !line.is_empty()).collect();
    lines.join(" ")
}
