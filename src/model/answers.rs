//! The fingerprint of each thing that a page can read in the model.

use std::hash::{Hash, Hasher};
use std::mem::discriminant;

use super::Model;
use super::callers::{CallSite, Standing};
use super::calls::{Call, CallKind, Calls};
use super::fingerprint::{
    Fingerprint, Fingerprints, Print, fingerprint_by_fields, fingerprint_by_hash,
};
use super::flat::{Ancestor, Flat, Home, Member};
use super::ids::{ClassId, FeatureId};
use super::lineage::FinalName;
use super::lookup::Resolution;
use super::parent_links::ParentLink;
use super::redeclarations::Redeclaration;
use super::tested_by::Test;
use super::types::{AnchorStart, BaseClass, FeatureName, TupleField, Type, TypeKind};
use crate::ecf::Project;
use crate::reads::Aspect;
use crate::support::hashing;
use crate::support::ids::Id;

impl Model<'_> {
    /// `None` for an aspect that is not the model's.
    pub fn fingerprint(
        &self,
        class: ClassId,
        aspect: Aspect,
        prints: &Fingerprints,
    ) -> Option<u64> {
        Some(match aspect {
            Aspect::Text => self.text_hash(class),
            Aspect::Referents => self.referents_fingerprint(class, prints),
            Aspect::Parents => prints.of(&self.parents[class]),
            Aspect::Heirs => prints.of(&(self.heirs(class), self.implicit_heirs(class))),
            Aspect::Redeclarations => self.redeclarations_fingerprint(class, prints),
            Aspect::Suppliers => prints.of(self.suppliers(class)),
            Aspect::Clients => prints.of(self.clients(class)),
            Aspect::Flat => prints.of(self.flat(class)),
            Aspect::Calls => prints.of(self.calls(class)),
            Aspect::CallSites => self.call_sites_fingerprint(class, prints),
            Aspect::Tests => prints.of(self.tests(class)),
            Aspect::Kernel => self.kernel_fingerprint(class, prints),
            Aspect::CallersPage | Aspect::Neighbours | Aspect::Mentions | Aspect::Marks => {
                return None;
            }
        })
    }

    fn referents_fingerprint(&self, class: ClassId, fingerprints: &Fingerprints) -> u64 {
        let mut referents = Vec::from_iter(&self.referents[class]);
        referents.sort_unstable();
        fingerprints.of(&referents)
    }

    fn call_sites_fingerprint(&self, class: ClassId, fingerprints: &Fingerprints) -> u64 {
        let sites = self.call_sites(class);
        let mut lines = Vec::new();
        for of_feature in sites.chunk_by(|a, b| a.feature == b.feature) {
            for example in self.examples(class, of_feature[0].feature) {
                lines.push((example.site, hashing::of(example.line)));
            }
        }
        fingerprints.of(&(sites, lines))
    }

    fn redeclarations_fingerprint(&self, class: ClassId, fingerprints: &Fingerprints) -> u64 {
        let list = self.redeclarations[class].iter();
        let by_feature = list.map(|listed| (listed.feature, self.redeclaration(listed)));
        fingerprints.of(&Vec::from_iter(by_feature))
    }

    fn kernel_fingerprint(&self, class: ClassId, fingerprints: &Fingerprints) -> u64 {
        let loop_name = hashing::of(self.loop_name(class));
        fingerprints.of(&(self.kernel_of(class).all(), loop_name))
    }

    /// Of all that [`Self::libraries_of`] and [`Self::project_of_scope`] read.
    pub fn library_graph_fingerprint(&self) -> u64 {
        let libraries = self.workspace.scopes.iter().map(|scope| &scope.libraries);
        let scopes = self.workspace.projects.iter().map(|project| project.scope);
        hashing::of((Vec::from_iter(libraries), Vec::from_iter(scopes)))
    }

    pub fn renamed_names_fingerprint(&self) -> u64 {
        let mut names = Vec::from_iter(self.renamed_names.iter());
        names.sort_unstable();
        hashing::of(names)
    }
}

fingerprint_by_hash!(CallKind, Standing);
fingerprint_by_fields!(Ancestor { class, actuals });
fingerprint_by_fields!(BaseClass {
    class,
    key,
    written
});
fingerprint_by_fields!(FeatureName { key, written });
fingerprint_by_fields!(ParentLink {
    class,
    position,
    actuals
});
fingerprint_by_fields!(Redeclaration<'_> { class, member });
fingerprint_by_fields!(Test {
    feature,
    test_class,
    routine
});
fingerprint_by_fields!(TupleField { labels, field_type });
fingerprint_by_fields!(Type { marks, kind });

impl Fingerprint for Member {
    fn add_to(&self, print: &mut Print) {
        let Self {
            name,
            version,
            ancestor,
            contract_from,
            home,
            parents,
            audience,
            callable_by,
            is_creator,
            has_entry,
            has_contract,
            has_text,
            is_deferred,
            is_obsolete,
            origin,
            is_selected,
        } = *self;
        (name, version).add_to(print);
        (contract_from, home).add_to(print);
        (ancestor, parents).hash(print);
        // A large site has a million members, so their small fields go in one piece.
        print.write(&[
            audience as u8,
            callable_by as u8,
            origin as u8,
            is_creator.into(),
            has_entry.into(),
            has_contract.into(),
            has_text.into(),
            is_deferred.into(),
            is_obsolete.into(),
            is_selected.into(),
        ]);
    }
}

impl Fingerprint for Flat {
    fn add_to(&self, print: &mut Print) {
        // The aliases are read from the ancestors' texts, and the directory follows from the members.
        let Self {
            ancestors,
            members,
            is_partial,
            renamed_default_create,
            aliases: _,
            directory: _,
        } = self;
        (&**ancestors, members).add_to(print);
        (is_partial, renamed_default_create).add_to(print);
    }
}

impl Fingerprint for FinalName {
    fn add_to(&self, print: &mut Print) {
        // The key is on the name's card.
        let Self {
            key: _,
            given_in,
            name,
        } = *self;
        print.add_name(given_in, name);
    }
}

impl Fingerprint for Home {
    fn add_to(&self, print: &mut Print) {
        let Self {
            class,
            named_in,
            name,
        } = *self;
        class.add_to(print);
        print.add_name(named_in, name);
    }
}

impl Fingerprint for TypeKind {
    fn add_to(&self, print: &mut Print) {
        discriminant(self).hash(print);
        match self {
            Self::Class { base, actuals } => (base, actuals).add_to(print),
            Self::Tuple { base, fields } => (base, fields).add_to(print),
            Self::Formal(position) => position.add_to(print),
            Self::Anchor { start, path } => (start, path).add_to(print),
            Self::Unknown => {}
        }
    }
}

impl Fingerprint for AnchorStart {
    fn add_to(&self, print: &mut Print) {
        discriminant(self).hash(print);
        match self {
            Self::Current => {}
            Self::Name(name) => name.add_to(print),
            Self::Type(written) => written.add_to(print),
        }
    }
}

impl Fingerprint for Calls {
    fn add_to(&self, print: &mut Print) {
        self.written_and_implied().add_to(print);
    }
}

impl Fingerprint for Call {
    fn add_to(&self, print: &mut Print) {
        let Self {
            tokens,
            kind,
            target,
            key,
            feature,
            routine,
        } = self;
        (tokens, kind).add_to(print);
        (target, key).add_to(print);
        (feature, routine.map(Id::index)).add_to(print);
    }
}

impl Fingerprint for CallSite {
    fn add_to(&self, print: &mut Print) {
        // The tokens shift with any edit above them. Only examples show them, and those count.
        let Self {
            feature,
            standing,
            caller: class,
            routine,
            tokens: _,
        } = *self;
        (feature, standing).add_to(print);
        (class, routine.map(|name| FeatureId { class, name })).add_to(print);
    }
}

impl Fingerprint for Resolution<'_> {
    fn add_to(&self, print: &mut Print) {
        discriminant(self).hash(print);
        match self {
            Self::Class(class) => class.add_to(print),
            Self::Ambiguous { candidates, likely } => (candidates, likely).add_to(print),
            Self::Unused(class) => (class.name, class.ise_path).add_to(print),
            Self::Unknown => {}
        }
    }
}

impl Fingerprint for Project {
    fn add_to(&self, print: &mut Print) {
        let Self {
            page,
            ecf,
            cluster,
            name,
            title,
            description,
            category,
            category_heading,
            sub_category,
            is_filed_as_library,
            kind,
            section,
            group,
            users,
            folders,
            scope,
            sources,
            sources_apart,
        } = self;
        (page, ecf, cluster, name, title, description).hash(print);
        (category, category_heading, sub_category).hash(print);
        (is_filed_as_library, kind, section, group).hash(print);
        (users, folders, scope).hash(print);
        for &source in sources {
            ClassId::from_index(source).add_to(print);
            sources_apart.get(&source).hash(print);
        }
    }
}
