//! A directed graph, and its strongly connected components by Tarjan's method.

const UNSEEN: usize = usize::MAX;

#[derive(Default)]
pub struct Graph {
    /// Where each node's edges end.
    ends: Vec<usize>,
    targets: Vec<usize>,
    /// For each node, when it was reached, and the earliest open node that it reaches.
    times: Vec<(usize, usize)>,
    open: Vec<usize>,
    /// Each node on the way from the root, with its next edge.
    path: Vec<(usize, usize)>,
    /// For each node, the one that stands for its component.
    pub components: Vec<usize>,
}

impl Graph {
    pub fn clear(&mut self) {
        self.ends.clear();
        self.targets.clear();
    }

    /// Adds an edge from the node that is being described.
    pub fn add_edge(&mut self, target: usize) {
        self.targets.push(target);
    }

    pub fn end_node(&mut self) {
        self.ends.push(self.targets.len());
    }

    pub fn edge_count(&self) -> usize {
        self.targets.len()
    }

    pub fn find_components(&mut self) {
        let Graph { ends, targets, times, open, path, components } = self;
        times.clear();
        times.resize(ends.len(), (UNSEEN, UNSEEN));
        components.clear();
        components.resize(ends.len(), UNSEEN);
        let first_edge = |node: usize| node.checked_sub(1).map_or(0, |before| ends[before]);
        let mut clock = 0;
        for root in 0..ends.len() {
            path.extend((times[root].0 == UNSEEN).then(|| (root, first_edge(root))));
            while let Some((node, edge)) = path.pop() {
                if times[node].0 == UNSEEN {
                    (times[node], clock) = ((clock, clock), clock + 1);
                    open.push(node);
                }
                if edge == ends[node] {
                    while times[node].0 == times[node].1 && components[node] == UNSEEN {
                        components[open.pop().unwrap_or(node)] = node;
                    }
                    continue;
                }
                let target = targets[edge];
                if times[target].0 == UNSEEN {
                    // The edge is looked at again on the way back.
                    path.extend([(node, edge), (target, first_edge(target))]);
                    continue;
                }
                if components[target] == UNSEEN {
                    times[node].1 = times[node].1.min(times[target].1);
                }
                path.push((node, edge + 1));
            }
        }
    }
}
