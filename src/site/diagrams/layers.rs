//! Arranges things that use each other in columns, so that every line runs from one column to the
//! next and none crosses a box.

/// One place in a column.
#[derive(Debug, PartialEq)]
pub struct Slot {
    pub node: usize,
    /// Whether it only carries lines on towards `node`, which stands in a later column.
    pub is_passage: bool,
    /// The positions in the column before of the slots that lead to it.
    pub sources: Vec<usize>,
}

/// Node 0 uses all the others, and `uses(a, b)` says whether `a` uses `b`, directly or not. A line
/// that others imply is left out, and so are those between nodes that use each other.
pub fn columns(node_count: usize, uses: impl Fn(usize, usize) -> bool) -> Vec<Vec<Slot>> {
    let is_above = |a: usize, b: usize| b != 0 && (a == 0 || (uses(a, b) && !uses(b, a)));
    let all_above = |node| (0..node_count).filter(|&it| is_above(it, node)).collect();
    let above: Vec<Vec<usize>> = (0..node_count).map(all_above).collect();
    let directly_above: Vec<Vec<usize>> = above.iter().map(|it| nearest(it, &above)).collect();
    let depths = depths(&above);

    let root = Slot {
        node: 0,
        is_passage: false,
        sources: Vec::new(),
    };
    let mut columns = vec![vec![root]];
    for depth in 1..=depths.iter().copied().max().unwrap_or(0) {
        let previous = &columns[depth - 1];
        let mut column = Vec::new();
        for node in (0..node_count).filter(|&node| depths[node] >= depth) {
            let leads_here = |&position: &usize| match &previous[position] {
                slot if slot.is_passage => slot.node == node,
                slot => directly_above[node].contains(&slot.node),
            };
            let sources: Vec<_> = (0..previous.len()).filter(leads_here).collect();
            if !sources.is_empty() {
                column.push(Slot {
                    node,
                    is_passage: depths[node] > depth,
                    sources,
                });
            }
        }
        // A slot that stands level with its sources makes few crossings.
        column.sort_by(|a, b| mean(&a.sources).total_cmp(&mean(&b.sources)));
        columns.push(column);
    }
    columns
}

/// Those of `nodes` that are above none of the others.
fn nearest(nodes: &[usize], above: &[Vec<usize>]) -> Vec<usize> {
    let is_nearest = |node: &usize| !nodes.iter().any(|&other| above[other].contains(node));
    nodes.iter().copied().filter(is_nearest).collect()
}

/// The length of the longest way from node 0 to each node.
fn depths(above: &[Vec<usize>]) -> Vec<usize> {
    // Whatever is above a node has fewer above it, so this order meets it first.
    let mut order: Vec<usize> = (0..above.len()).collect();
    order.sort_by_key(|&node| above[node].len());
    let mut depths = vec![0; above.len()];
    for node in order {
        let deepest = above[node].iter().map(|&it| depths[it] + 1).max();
        depths[node] = deepest.unwrap_or(0);
    }
    depths
}

fn mean(positions: &[usize]) -> f64 {
    positions.iter().sum::<usize>() as f64 / positions.len() as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each slot as its node, with `>` for a passage, and then its sources.
    fn arranged(node_count: usize, uses: &[(usize, usize)]) -> Vec<String> {
        let describe = |slot: &Slot| {
            let mark = if slot.is_passage { ">" } else { "" };
            format!("{mark}{}{:?}", slot.node, slot.sources)
        };
        columns(node_count, |a, b| uses.contains(&(a, b)))
            .iter()
            .map(|column| column.iter().map(describe).collect::<Vec<_>>().join(" "))
            .collect()
    }

    #[test]
    fn an_implied_line_is_left_out() {
        assert_eq!(arranged(3, &[(1, 2)]), ["0[]", "1[0]", "2[0]"]);
    }

    #[test]
    fn a_long_line_has_a_slot_in_each_column_that_it_passes() {
        let uses = [(1, 2), (2, 4), (1, 4), (3, 4)];
        let expected = ["0[]", "1[0] 3[0]", "2[0] >4[1]", "4[0, 1]"];
        assert_eq!(arranged(5, &uses), expected);
    }

    #[test]
    fn nodes_that_use_each_other_share_a_column() {
        let uses = [(1, 2), (2, 1), (1, 3), (2, 3), (3, 0)];
        assert_eq!(arranged(4, &uses), ["0[]", "1[0] 2[0]", "3[0, 1]"]);
    }
}
