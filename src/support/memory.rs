//! Keeps small the lists that last for a whole run.

/// Moves the items to a block of just their size, so that the old block serves the next list.
/// `shrink_to_fit` does not do that, since the allocator keeps any block that is half full.
pub fn trim<T>(items: &mut Vec<T>) {
    let mut trimmed = Vec::with_capacity(items.len());
    trimmed.append(items);
    *items = trimmed;
}
