//! The inherited features of a contract page, as compact links grouped by ancestor.

use super::View;
use crate::model::{Ancestor, ClassId, Member};
use crate::site::html::{Html, push_escaped};
use crate::site::layout::Page;
use crate::site::url;

impl View<'_> {
    /// HTML, not records for the template to loop over: a large site has half a million of these links.
    pub(super) fn inherited(&self, class: ClassId) -> Html {
        let flat = self.site.model.flat(class);
        let listed = flat
            .members
            .iter()
            .filter(|member| member.is_exported && !member.is_own());
        let mut members: Vec<_> = listed
            .map(|it| {
                (
                    u64::from(it.ancestor) << 32 | u64::from(it.declared_name),
                    it,
                )
            })
            .collect();
        members.sort_unstable_by_key(|(order, member)| (*order, member.key));
        let (mut html, mut url) = (String::with_capacity(members.len() * 128), String::new());
        for group in members.chunk_by(|(_, a), (_, b)| a.ancestor == b.ancestor) {
            let ancestor = &flat.ancestors[group[0].1.ancestor as usize];
            url.clear();
            self.url.push_link(
                self.site.layout.url(Page::Contract(ancestor.class)),
                &mut url,
            );
            html.extend([
                "\n<div class=\"inherited\"><h3>From <a href=\"",
                &url,
                "\">",
            ]);
            push_escaped(&mut html, &self.site.model.units[ancestor.class].name);
            html.push_str("</a>");
            if !ancestor.actuals.is_empty() {
                push_escaped(&mut html, &format!(" [{}]", ancestor.actuals.join(", ")));
            }
            html.push_str("</h3><ul class=\"names inline\">");
            self.push_inherited(
                ancestor,
                &url,
                group.iter().map(|(_, member)| *member),
                &mut html,
            );
            html.push_str("</ul></div>");
        }
        Html(html)
    }

    /// A link leads to the feature as its ancestor has it, so whatever differs here is said beside it.
    /// Every class has the features of `ANY`, so only those that it renames are listed.
    fn push_inherited<'m>(
        &self,
        ancestor: &Ancestor,
        contract_url: &str,
        members: impl Iterator<Item = &'m Member>,
        html: &mut String,
    ) {
        let unit = &self.site.model.units[ancestor.class];
        let (origin, actuals, is_any) = (&unit.syntax, &ancestor.actuals, unit.name == "ANY");
        let differs = |position: usize| {
            actuals
                .get(position)
                .is_some_and(|it| it != origin.word(origin.generics[position]))
        };
        let is_derived = (0..origin.generics.len()).any(differs);
        for member in members {
            let name = &origin.names[member.declared_name as usize];
            let (feature, written) = (origin.feature_of(name), origin.name_text(name));
            let is_renamed = name.key != member.key;
            if is_any && !is_renamed {
                continue;
            }
            html.push_str(match (feature.obsolete, member.is_deferred) {
                (Some(_), _) => "<li class=\"obsolete\"><a href=\"",
                (None, true) => "<li class=\"deferred\"><a href=\"",
                (None, false) => "<li><a href=\"",
            });
            match self.site.is_on_contract_page(ancestor.class, name) {
                true => html.push_str(contract_url),
                false => self
                    .url
                    .push_link(self.site.layout.url(Page::Class(ancestor.class)), html),
            }
            html.push('#');
            url::push_feature_anchor(html, written);
            html.push_str("\">");
            push_escaped(
                html,
                if is_renamed {
                    self.site.model.final_name(member)
                } else {
                    written
                },
            );
            html.push_str("</a>");
            if is_derived
                && feature
                    .signature
                    .clone()
                    .any(|token| origin.formal_position(token).is_some_and(differs))
            {
                html.extend((!feature.arguments.is_empty()).then_some(' '));
                push_escaped(html, &origin.one_line(&feature.signature, actuals));
            }
            if is_renamed {
                html.push_str(" <small>was ");
                push_escaped(html, written);
                html.push_str("</small>");
            }
            if member.is_selected {
                html.push_str(" <small>selected</small>");
            }
        }
    }
}
