//! Keeps the cost of "did you mean" in proportion to the input.

use rayon::prelude::*;

/// How many files are checked in parallel between two looks at the count.
const BATCH: usize = 64;

/// Checks `files` in order, and tells `check` whether it may suggest names.
///
/// A suggestion compares a name with every candidate. So they end once the results so far hold
/// `limit` findings, by `count_findings`. That is decided between batches, so that threads have no
/// say in it.
pub fn rationed<F: Send, R: Send>(
    files: impl IntoIterator<Item = F>,
    limit: usize,
    check: impl Fn(F, bool) -> R + Sync,
    count_findings: impl Fn(&R) -> usize,
) -> Vec<R> {
    let mut files = files.into_iter().peekable();
    let mut results = Vec::new();
    let mut findings = 0;
    while files.peek().is_some() {
        let may_suggest = findings < limit;
        let batch_size = if may_suggest { BATCH } else { usize::MAX };
        let batch: Vec<F> = files.by_ref().take(batch_size).collect();
        let start = results.len();
        results.par_extend(batch.into_par_iter().map(|file| check(file, may_suggest)));
        findings += results[start..].iter().map(&count_findings).sum::<usize>();
    }
    results
}
