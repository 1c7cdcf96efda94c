//! Eiffel's reserved words.

const LONGEST_KEYWORD: usize = "detachable".len();

/// This many bytes are copied and put in lower case at once, which is faster than taking just the
/// bytes of a word.
const WINDOW: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Across,
    Agent,
    Alias,
    All,
    And,
    As,
    Assign,
    Attached,
    Attribute,
    Check,
    Class,
    Convert,
    Create,
    Current,
    Debug,
    Deferred,
    Detachable,
    Do,
    Else,
    Elseif,
    End,
    Ensure,
    Expanded,
    Export,
    External,
    False,
    Feature,
    From,
    Frozen,
    If,
    Implies,
    Inherit,
    Inspect,
    Invariant,
    Like,
    Local,
    Loop,
    Not,
    Note,
    Obsolete,
    Old,
    Once,
    Or,
    Precursor,
    Redefine,
    Rename,
    Require,
    Rescue,
    Result,
    Retry,
    Select,
    Separate,
    Then,
    True,
    Undefine,
    Until,
    Variant,
    Void,
    When,
    Xor,
    /// A word that only some dialects reserve: `creation`, `infix`, `insert`, `is`, `prefix`,
    /// `reference`, `some` or `unique`. The lexer reads it as a name, and the parser makes it a
    /// keyword where it can be nothing else.
    Contextual,
}

impl Keyword {
    /// The keyword that the first `length` bytes of `text` spell, in any letter case.
    pub fn at_start(text: &[u8], length: usize) -> Option<Self> {
        if length > LONGEST_KEYWORD {
            return None;
        }
        let mut window = [0; WINDOW];
        match text.first_chunk() {
            Some(start) => window = *start,
            None => window[..text.len()].copy_from_slice(text),
        }
        window.make_ascii_lowercase();
        let keyword = match &window[..length] {
            b"across" => Self::Across,
            b"agent" => Self::Agent,
            b"alias" => Self::Alias,
            b"all" => Self::All,
            b"and" => Self::And,
            b"as" => Self::As,
            b"assign" => Self::Assign,
            b"attached" => Self::Attached,
            b"attribute" => Self::Attribute,
            b"check" => Self::Check,
            b"class" => Self::Class,
            b"convert" => Self::Convert,
            b"create" => Self::Create,
            b"current" => Self::Current,
            b"debug" => Self::Debug,
            b"deferred" => Self::Deferred,
            b"detachable" => Self::Detachable,
            b"do" => Self::Do,
            b"else" => Self::Else,
            b"elseif" => Self::Elseif,
            b"end" => Self::End,
            b"ensure" => Self::Ensure,
            b"expanded" => Self::Expanded,
            b"export" => Self::Export,
            b"external" => Self::External,
            b"false" => Self::False,
            b"feature" => Self::Feature,
            b"from" => Self::From,
            b"frozen" => Self::Frozen,
            b"if" => Self::If,
            b"implies" => Self::Implies,
            b"inherit" => Self::Inherit,
            b"inspect" => Self::Inspect,
            b"invariant" => Self::Invariant,
            b"like" => Self::Like,
            b"local" => Self::Local,
            b"loop" => Self::Loop,
            b"not" => Self::Not,
            b"note" => Self::Note,
            b"obsolete" => Self::Obsolete,
            b"old" => Self::Old,
            b"once" => Self::Once,
            b"or" => Self::Or,
            b"precursor" => Self::Precursor,
            b"redefine" => Self::Redefine,
            b"rename" => Self::Rename,
            b"require" => Self::Require,
            b"rescue" => Self::Rescue,
            b"result" => Self::Result,
            b"retry" => Self::Retry,
            b"select" => Self::Select,
            b"separate" => Self::Separate,
            b"then" => Self::Then,
            b"true" => Self::True,
            b"undefine" => Self::Undefine,
            b"until" => Self::Until,
            b"variant" => Self::Variant,
            b"void" => Self::Void,
            b"when" => Self::When,
            b"xor" => Self::Xor,
            _ => return None,
        };
        Some(keyword)
    }

    /// Whether the word was reserved so late that older classes use it as a name.
    pub fn is_recent(self) -> bool {
        use Keyword::*;
        matches!(
            self,
            Across | Agent | Assign | Attached | Attribute | Convert | Create | Detachable | Note
        )
    }

    /// Whether the word only ever stands within an expression or an instruction, so that it opens
    /// no part of a class.
    pub fn is_inner(self) -> bool {
        use Keyword::*;
        let is_operator = matches!(self, And | Implies | Not | Old | Or | Xor);
        let is_value = matches!(self, False | Result | True | Void);
        is_operator || is_value || matches!(self, Contextual | Elseif | Retry | Until | When)
    }
}
