//! Tests the bytes of a short text many at a time. Most texts here are names, for which a call of
//! `memchr` costs more than the search.

const BLOCK: usize = 16;
const HALF_BLOCK: usize = BLOCK / 2;

/// Whether any byte is wanted. This is only fast if `is_wanted` has no branch, so join its tests
/// with `|` or use [`is_one_of`].
#[inline]
pub fn has_byte(text: &str, is_wanted: impl Fn(u8) -> bool + Copy) -> bool {
    let bytes = text.as_bytes();
    // The last block overlaps the one before it, so that no bytes are left over.
    if let Some(last) = bytes.last_chunk::<BLOCK>() {
        let (blocks, _) = bytes.as_chunks::<BLOCK>();
        return is_in(last, is_wanted) || blocks.iter().any(|block| is_in(block, is_wanted));
    }
    match (
        bytes.first_chunk::<HALF_BLOCK>(),
        bytes.last_chunk::<HALF_BLOCK>(),
    ) {
        (Some(first), Some(last)) => is_in(first, is_wanted) || is_in(last, is_wanted),
        _ => bytes.iter().any(|&byte| is_wanted(byte)),
    }
}

#[inline]
pub fn is_one_of<const N: usize>(byte: u8, set: &[u8; N]) -> bool {
    is_in(set, |member| member == byte)
}

/// It never stops early, which lets the compiler test the whole block in a few instructions.
#[inline(always)]
fn is_in<const N: usize>(block: &[u8; N], is_wanted: impl Fn(u8) -> bool) -> bool {
    block
        .iter()
        .fold(false, |is_found, &byte| is_found | is_wanted(byte))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_byte_is_found_at_every_place_in_a_text_of_every_length() {
        let has_sign = |text: &str| has_byte(text, |byte| is_one_of(byte, b"<&"));
        for length in 0..3 * BLOCK + 2 {
            let plain = "a".repeat(length);
            assert!(!has_sign(&plain));
            for place in 0..length {
                let mut text = plain.clone();
                text.replace_range(place..=place, "&");
                assert!(has_sign(&text), "{text}");
            }
        }
    }
}
