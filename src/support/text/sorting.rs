//! Sorts by name as a stable sort of the texts does, but faster. It sorts numbers that hold the
//! start of each name and its position, and compares whole names only where they start alike.

use std::cmp::Ordering;

const NUMBER_BYTES: usize = size_of::<u128>();
const HEAD_BYTES: usize = NUMBER_BYTES - size_of::<u32>();

pub fn sort_by_name<'t, T: Copy>(items: &mut Vec<T>, name_of: impl Fn(&T) -> &'t str) {
    sort(items, name_of, Case::Counts);
}

pub fn sort_by_name_ignoring_case<'t, T: Copy>(
    items: &mut Vec<T>,
    name_of: impl Fn(&T) -> &'t str,
) {
    sort(items, name_of, Case::Ignored);
}

#[derive(Clone, Copy, PartialEq)]
enum Case {
    Counts,
    Ignored,
}

impl Case {
    fn compare(self, one: &str, other: &str) -> Ordering {
        let lower = |byte: u8| byte.to_ascii_lowercase();
        match self {
            Self::Counts => one.cmp(other),
            Self::Ignored => one.bytes().map(lower).cmp(other.bytes().map(lower)),
        }
    }
}

/// The head of a name in its upper bytes, and the item's position in the rest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Number(u128);

impl Number {
    fn new(name: &str, case: Case, position: usize) -> Self {
        let mut bytes = [0; NUMBER_BYTES];
        match name.as_bytes().first_chunk::<HEAD_BYTES>() {
            Some(head) => bytes[..HEAD_BYTES].copy_from_slice(head),
            None => bytes[..name.len()].copy_from_slice(name.as_bytes()),
        }
        if case == Case::Ignored {
            bytes.make_ascii_lowercase();
        }
        Self(u128::from_be_bytes(bytes) | position as u128)
    }

    fn head(self) -> u128 {
        self.0 >> u32::BITS
    }

    fn position(self) -> usize {
        self.0 as u32 as usize
    }
}

fn sort<'t, T: Copy>(items: &mut Vec<T>, name_of: impl Fn(&T) -> &'t str, case: Case) {
    if items.len() < 2 {
        return;
    }
    let names: Vec<&str> = items.iter().map(name_of).collect();
    let mut numbers: Vec<Number> = (0..names.len())
        .map(|position| Number::new(names[position], case, position))
        .collect();
    numbers.sort_unstable();
    for alike in numbers.chunk_by_mut(|a, b| a.head() == b.head()) {
        alike.sort_by(|a, b| case.compare(names[a.position()], names[b.position()]));
    }
    *items = numbers.iter().map(|it| items[it.position()]).collect();
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn the_order_is_that_of_a_stable_sort(names in vec("(a{10})?[aAB_é\\x00]{0,4}", 0..40)) {
            let mut sorted: Vec<usize> = (0..names.len()).collect();
            let mut expected = sorted.clone();
            sort_by_name_ignoring_case(&mut sorted, |&it| &names[it]);
            expected.sort_by_key(|&it| names[it].to_ascii_lowercase());
            prop_assert_eq!(&sorted, &expected);

            sort_by_name(&mut sorted, |&it| &names[it]);
            expected.sort_by_key(|&it| &names[it]);
            prop_assert_eq!(&sorted, &expected);
        }
    }
}
