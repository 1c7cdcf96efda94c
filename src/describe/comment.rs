//! A feature's header comment, with what it takes from the versions before it.

use super::precursor_mark::PrecursorMark;
use crate::doc::with_names_replaced;
use crate::eiffel::Key;
use crate::model::{FeatureId, Knowledge, Model, Precursors, Version};

#[derive(Clone, Default)]
pub struct HeaderComment {
    pub text: String,
    /// The declaration that gives the class names in the text their meaning.
    pub written_at: Option<FeatureId>,
    /// The version whose comment belongs here, but was not read.
    pub unread: Option<FeatureId>,
    /// Whether the text is that of a joined version, and only stands in for the unread comment.
    pub is_stand_in: bool,
    /// Whether it says `<Precursor>` where that can only mean a version in an unknown ancestor.
    pub awaits_unknown: bool,
}

impl HeaderComment {
    /// That of a `version` in the built-in libraries.
    fn unread(version: FeatureId) -> Self {
        Self {
            unread: Some(version),
            ..Self::default()
        }
    }

    fn has_text(&self) -> bool {
        !self.text.trim().is_empty()
    }
}

/// The comment of the version `in_force`, or if that has none or was not read, of one that it is
/// joined with.
pub fn header_comment(model: &Model, versions: &[Version], in_force: FeatureId) -> HeaderComment {
    let mut known = CommentsSoFar {
        model,
        in_force,
        comments: Vec::new(),
    };
    // Most comments owe nothing to those before them.
    let latest = versions.iter().rfind(|version| version.feature == in_force);
    if let Some(own) = latest.and_then(|version| known.self_contained(version)) {
        return own;
    }
    for version in versions {
        let comment = known.comment_of(version);
        known.comments.push((version.feature, comment));
    }
    let own = known.best(|feature| feature == in_force);
    if own.has_text() {
        return own;
    }
    if own.unread.is_none() {
        return known.best(|_| true);
    }
    match known.comments.into_iter().rfind(|(_, it)| it.has_text()) {
        Some((_, joined)) => HeaderComment {
            unread: own.unread,
            is_stand_in: true,
            ..joined
        },
        None => own,
    }
}

/// The comments of the versions that have been looked at, from the first to the last.
struct CommentsSoFar<'m> {
    model: &'m Model<'m>,
    in_force: FeatureId,
    comments: Vec<(FeatureId, HeaderComment)>,
}

impl CommentsSoFar<'_> {
    /// A version's comment, if it has text and no `<Precursor>`.
    fn self_contained(&self, version: &Version) -> Option<HeaderComment> {
        if self.model.knowledge(version.feature.class) == Knowledge::Interface {
            return None;
        }
        let own = self.as_written(version);
        (own.has_text() && PrecursorMark::find(&own.text).is_none()).then_some(own)
    }

    fn as_written(&self, version: &Version) -> HeaderComment {
        HeaderComment {
            text: self.in_todays_names(version),
            written_at: Some(version.feature),
            ..HeaderComment::default()
        }
    }

    /// `<Precursor>`, or no comment at all, stands for the comment of the version before.
    fn comment_of(&self, version: &Version) -> HeaderComment {
        let feature = version.feature;
        if self.model.knowledge(feature.class) == Knowledge::Interface {
            return HeaderComment::unread(feature);
        }
        let own = self.as_written(version);
        if !own.has_text() {
            return self.inherited(feature, None);
        }
        let Some(mark) = PrecursorMark::find(&own.text) else {
            return own;
        };
        let inherited = self.inherited(feature, mark.parent);
        let may_be_in_unknown_ancestor = matches!(
            version.precursors,
            Precursors::Possible | Precursors::Unknown
        );
        let of_parent = |name: &str| self.inherited(feature, Some(name)).text;
        let text = mark.filled_with(&inherited.text, of_parent);
        let adds_nothing = text.trim() == inherited.text.trim();
        HeaderComment {
            written_at: if adds_nothing {
                inherited.written_at
            } else {
                own.written_at
            },
            text,
            unread: inherited.unread,
            is_stand_in: false,
            awaits_unknown: inherited.awaits_unknown || may_be_in_unknown_ancestor,
        }
    }

    /// A version's own comment, with the names that its arguments and the features it quotes have
    /// in the class that it is shown for.
    fn in_todays_names(&self, version: &Version) -> String {
        let model = self.model;
        let syntax = model.syntax(version.feature.class);
        let arguments = &model.declaration(version.feature).arguments;
        let todays_syntax = model.syntax(self.in_force.class);
        let todays_arguments = &model.declaration(self.in_force).arguments;
        with_names_replaced(written_text(model, version.feature), |name| {
            let key = Key::of(name);
            match arguments.iter().position(|it| syntax.key(it.name) == key) {
                Some(position) => Some(todays_syntax.word(todays_arguments.get(position)?.name)),
                None => Some(model.name_text(version.lineage.rename(key)?)),
            }
        })
    }

    /// What `feature` gets from its precursors, or from the one in the parent that is named.
    fn inherited(&self, feature: FeatureId, parent_name: Option<&str>) -> HeaderComment {
        let model = self.model;
        let named_parent = parent_name.and_then(|name| {
            let mut parents = model.written_parents(feature.class);
            let parent = parents.find(|it| model.word(it.name).eq_ignore_ascii_case(name))?;
            parent.class
        });
        let lineage = model.flat(named_parent.unwrap_or(feature.class));
        self.best(|earlier| lineage.has_ancestor(earlier.class))
    }

    /// The latest comment among the wanted versions that has text or was not read.
    fn best(&self, is_wanted: impl Fn(FeatureId) -> bool) -> HeaderComment {
        let wanted = self.comments.iter().filter(|(it, _)| is_wanted(*it));
        let best = wanted.max_by_key(|(_, comment)| comment.has_text() || comment.unread.is_some());
        best.map(|(_, comment)| comment.clone()).unwrap_or_default()
    }
}

fn written_text(model: &Model, feature: FeatureId) -> String {
    let span = model.declaration(feature).comment;
    let syntax = model.syntax(feature.class);
    let mut text = String::with_capacity(syntax.slice(span).len());
    for (position, line) in syntax.comment_lines(span).enumerate() {
        if position > 0 {
            text.push('\n');
        }
        text.push_str(line.strip_prefix(' ').unwrap_or(line));
    }
    text
}
