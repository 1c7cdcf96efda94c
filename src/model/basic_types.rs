//! Numbers, characters, Booleans and pointers, which the language treats apart.

/// A basic numeric type. Where an operator mixes two, the result has the greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Numeric {
    pub is_real: bool,
    bits: u8,
}

impl Numeric {
    pub fn of(class_name: &str) -> Option<Self> {
        let (family, bits) = class_name.split_once('_')?;
        let is_real = match family {
            "INTEGER" | "NATURAL" => false,
            "REAL" => true,
            _ => return None,
        };
        let bits = bits.parse().ok()?;
        Some(Self { is_real, bits })
    }
}

/// Whether every Eiffel programmer knows what the class's operators do.
pub fn is_basic(class_name: &str) -> bool {
    let name = class_name.strip_suffix("_REF").unwrap_or(class_name);
    let family = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
    matches!(
        family,
        "BOOLEAN" | "CHARACTER" | "INTEGER" | "NATURAL" | "REAL" | "DOUBLE" | "POINTER"
    )
}
