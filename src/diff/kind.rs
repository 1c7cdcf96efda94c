//! The kinds of change, each with its verdict and its wording.

use serde::Serialize;

/// From the worst to the best.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Breaking,
    /// Only a person can tell.
    Review,
    Compatible,
}

impl Verdict {
    pub const ALL: [Self; 3] = [Self::Breaking, Self::Review, Self::Compatible];

    pub fn heading(self) -> &'static str {
        match self {
            Self::Breaking => "Breaking changes",
            Self::Review => "Changes to review",
            Self::Compatible => "Compatible changes",
        }
    }
}

#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    ClassRemoved,
    ClassRenamed,
    ClassLeftLibrary,
    ClassUnread,
    ClassAdded,
    ClassDeferred,
    ClassEffective,
    ClassFrozen,
    ClassUnfrozen,
    ClassExpansionChanged,
    ClassObsolete,
    GenericCountChanged,
    GenericsReordered,
    ConstraintNarrowed,
    ConstraintChanged,
    ConstraintWidened,
    AncestorRemoved,
    AncestorUnknown,
    AncestorAdded,
    ConversionRemoved,
    ConversionAdded,
    CreatorRemoved,
    CreatorRestricted,
    CreatorAdded,
    CreatorOpened,
    FeatureRemoved,
    FeatureRenamed,
    FeatureNotFound,
    FeatureAdded,
    DeferredFeatureAdded,
    FeatureEffective,
    FeatureFrozen,
    FeatureUnfrozen,
    FeatureObsolete,
    ExportNarrowed,
    ExportHidden,
    ExportWidened,
    AliasRemoved,
    AliasAdded,
    AliasConversionRemoved,
    AliasConversionAdded,
    AssignerRemoved,
    AssignerAdded,
    ArgumentCountChanged,
    ArgumentNarrowed,
    ArgumentChanged,
    ArgumentWidened,
    ResultRemoved,
    ResultAdded,
    ResultWidened,
    ResultChanged,
    ResultNarrowed,
    PreconditionAdded,
    PreconditionChanged,
    PreconditionRemoved,
    PreconditionAlternativeRemoved,
    PreconditionAlternativeAdded,
    PostconditionRemoved,
    PostconditionChanged,
    PostconditionAdded,
    InvariantRemoved,
    InvariantChanged,
    InvariantAdded,
}

impl Kind {
    pub fn verdict(self) -> Verdict {
        self.meaning().0
    }

    pub fn sentence(self) -> &'static str {
        self.meaning().1
    }

    #[rustfmt::skip]
    fn meaning(self) -> (Verdict, &'static str) {
        use Kind::*;
        use Verdict::*;
        match self {
            ClassRemoved => (Breaking, "The class is gone."),
            ClassRenamed => (Breaking, "The class is gone, and seems to have been renamed."),
            ClassLeftLibrary => (Breaking, "The class is no longer one that a library offers."),
            ClassUnread => (Review, "The class's file is still there, but no project that was read holds it."),
            ClassAdded => (Compatible, "The class is new."),
            ClassDeferred => (Breaking, "The class becomes deferred."),
            ClassEffective => (Compatible, "The class is no longer deferred."),
            ClassFrozen => (Breaking, "The class becomes frozen."),
            ClassUnfrozen => (Compatible, "The class is no longer frozen."),
            ClassExpansionChanged => (Review, "The class changes between reference and expanded."),
            ClassObsolete => (Compatible, "The class becomes obsolete."),
            GenericCountChanged => (Breaking, "The number of generic parameters differs."),
            GenericsReordered => (Breaking, "The generic parameters come in another order."),
            ConstraintNarrowed => (Breaking, "A generic parameter admits fewer types."),
            ConstraintChanged => (Review, "A generic parameter has another constraint."),
            ConstraintWidened => (Compatible, "A generic parameter admits more types."),
            AncestorRemoved => (Breaking, "The class no longer conforms to an ancestor."),
            AncestorUnknown => (Review, "The class has an ancestor that was not read, so what it inherits is not compared."),
            AncestorAdded => (Compatible, "The class conforms to a new ancestor."),
            ConversionRemoved => (Breaking, "A conversion is gone."),
            ConversionAdded => (Compatible, "A conversion is new."),
            CreatorRemoved => (Breaking, "The creator is gone."),
            CreatorRestricted => (Breaking, "Fewer classes may use the creator."),
            CreatorAdded => (Compatible, "The creator is new."),
            CreatorOpened => (Compatible, "More classes may use the creator."),
            FeatureRemoved => (Breaking, "The feature is gone."),
            FeatureRenamed => (Breaking, "The feature is gone, and seems to have been renamed."),
            FeatureNotFound => (Review, "The feature is gone, unless an ancestor that was not read has it."),
            FeatureAdded => (Compatible, "The feature is new."),
            DeferredFeatureAdded => (Breaking, "The class gains this deferred feature, which its heirs must implement."),
            FeatureEffective => (Compatible, "The feature is no longer deferred."),
            FeatureFrozen => (Breaking, "The feature becomes frozen."),
            FeatureUnfrozen => (Compatible, "The feature is no longer frozen."),
            FeatureObsolete => (Compatible, "The feature becomes obsolete."),
            ExportNarrowed => (Breaking, "The feature is exported to fewer classes."),
            ExportHidden => (Review, "The feature is redeclared for fewer classes, but compilers keep its inherited clients."),
            ExportWidened => (Compatible, "The feature is exported to more classes."),
            AliasRemoved => (Breaking, "An alias is gone."),
            AliasAdded => (Compatible, "An alias is new."),
            AliasConversionRemoved => (Breaking, "An alias no longer converts its left operand."),
            AliasConversionAdded => (Compatible, "An alias now converts its left operand."),
            AssignerRemoved => (Breaking, "The assigner is gone."),
            AssignerAdded => (Compatible, "The assigner is new."),
            ArgumentCountChanged => (Breaking, "The number of arguments differs."),
            ArgumentNarrowed => (Breaking, "An argument's type narrows."),
            ArgumentChanged => (Review, "An argument's type changes."),
            ArgumentWidened => (Compatible, "An argument's type widens."),
            ResultRemoved => (Breaking, "The query becomes a command."),
            ResultAdded => (Breaking, "The command becomes a query."),
            ResultWidened => (Breaking, "The result's type widens."),
            ResultChanged => (Review, "The result's type changes."),
            ResultNarrowed => (Compatible, "The result's type narrows."),
            PreconditionAdded => (Breaking, "The precondition gains a clause."),
            PreconditionChanged => (Review, "A clause of the precondition changes."),
            PreconditionRemoved => (Compatible, "The precondition loses a clause."),
            PreconditionAlternativeRemoved => (Breaking, "The precondition loses an alternative."),
            PreconditionAlternativeAdded => (Compatible, "The precondition gains an alternative."),
            PostconditionRemoved => (Breaking, "The postcondition loses a clause."),
            PostconditionChanged => (Review, "A clause of the postcondition changes."),
            PostconditionAdded => (Compatible, "The postcondition gains a clause."),
            InvariantRemoved => (Breaking, "The invariant loses a clause."),
            InvariantChanged => (Review, "A clause of the invariant changes."),
            InvariantAdded => (Review, "The invariant gains a clause."),
        }
    }

    pub fn is_about_export(self) -> bool {
        matches!(
            self,
            Self::ExportNarrowed | Self::ExportHidden | Self::ExportWidened
        )
    }

    /// One edit may show as different kinds in a class and in its heir: a new deferred feature is
    /// simply new in an heir that implements it. Such kinds have one family. `None` is for what
    /// heirs do not inherit.
    pub fn family(self) -> Option<Self> {
        use Kind::*;
        match self {
            ClassRemoved
            | ClassRenamed
            | ClassLeftLibrary
            | ClassUnread
            | ClassAdded
            | ClassDeferred
            | ClassEffective
            | ClassFrozen
            | ClassUnfrozen
            | ClassExpansionChanged
            | ClassObsolete
            | GenericCountChanged
            | GenericsReordered
            | ConstraintNarrowed
            | ConstraintChanged
            | ConstraintWidened
            | ConversionRemoved
            | ConversionAdded
            | CreatorRemoved
            | CreatorRestricted
            | CreatorAdded
            | CreatorOpened => None,
            FeatureRenamed | FeatureNotFound => Some(FeatureRemoved),
            DeferredFeatureAdded => Some(FeatureAdded),
            ExportHidden => Some(ExportNarrowed),
            ArgumentNarrowed | ArgumentWidened => Some(ArgumentChanged),
            ResultNarrowed | ResultWidened => Some(ResultChanged),
            other => Some(other),
        }
    }
}
