//! Finding the subterms that occur more than once, whether or not they share their cells.
//!
//! A term is a graph of structures, perhaps with cycles. Two structures are equal unless their own
//! cells differ or a pair of their arguments does. So they start in classes by their own cells, and
//! classes are split until the arguments agree too. This is Hopcroft's way to minimize an automaton,
//! and takes time N log N.

use std::ops::Range;

use binwam_machine::{Call, Error, builtins};
use binwam_term::{Cell, Compound, View, atoms};
use hashbrown::HashMap;

use super::inspect::with_names;

/// About what the tables here take for each argument that is a structure.
const BYTES_PER_EDGE: usize = 128;

/// A structure's place in [`Graph::structures`].
type Node = usize;

struct Graph {
    /// The term itself is the first.
    structures: Vec<Compound>,
    /// `(inner, position, outer)` for each argument that is a structure, in order.
    edges: Vec<(Node, usize, Node)>,
}

impl Graph {
    fn of(call: &Call, root: Compound) -> Result<Graph, Error> {
        let (mut structures, mut edges) = (vec![root], Vec::new());
        let mut nodes: HashMap<Cell, Node> = HashMap::from([(root.term(), 0)]);
        let mut outer = 0;
        while let Some(&structure) = structures.get(outer) {
            for (position, argument) in call.args(structure).enumerate() {
                let View::Compound(inner) = call.view(argument) else { continue };
                let node = *nodes.entry(inner.term()).or_insert_with(|| {
                    structures.push(inner);
                    structures.len() - 1
                });
                edges.push((node, position, outer));
            }
            outer += 1;
        }
        call.allow_bytes(edges.len() * BYTES_PER_EDGE)?;
        edges.sort_unstable();
        Ok(Graph { structures, edges })
    }

    fn edges_to(&self, node: Node) -> impl Iterator<Item = (usize, Node)> {
        let first = self.edges.partition_point(|edge| edge.0 < node);
        let own = self.edges[first..].iter().take_while(move |edge| edge.0 == node);
        own.map(|&(_, position, outer)| (position, outer))
    }

    /// The classes of equal structures.
    fn classes(&self, call: &Call) -> Classes {
        let own_cells = |&node: &Node| {
            let leaves = call.args(self.structures[node]).map(|argument| {
                let is_leaf = !matches!(call.view(argument), View::Compound(_));
                is_leaf.then(|| call.follow(argument).bits())
            });
            std::iter::once(Some(self.structures[node].functor.bits())).chain(leaves)
        };
        let mut members: Vec<Node> = (0..self.structures.len()).collect();
        members.sort_unstable_by(|left, right| own_cells(left).cmp(own_cells(right)));
        let mut classes = Classes::new(members, |left, right| own_cells(left).eq(own_cells(right)));
        // Each class splits the others once. When it is split itself, the smaller part is new.
        let (mut splitter, mut arriving) = (0, Vec::new());
        while let Some(range) = classes.ranges.get(splitter).cloned() {
            arriving.clear();
            arriving.extend(classes.members[range].iter().flat_map(|&node| self.edges_to(node)));
            arriving.sort_unstable_by_key(|&(position, _)| position);
            for group in arriving.chunk_by(|left, right| left.0 == right.0) {
                classes.separate(group.iter().map(|&(_, outer)| outer));
            }
            splitter += 1;
        }
        classes
    }
}

/// A partition of the nodes.
struct Classes {
    /// Those of one class stand together.
    members: Vec<Node>,
    /// By node: where it is in `members`, and its class.
    places: Vec<usize>,
    class_of: Vec<usize>,
    /// By class: its part of `members`, and how many at the front of that are being separated.
    ranges: Vec<Range<usize>>,
    chosen: Vec<usize>,
}

impl Classes {
    fn new(members: Vec<Node>, are_alike: impl Fn(&Node, &Node) -> bool) -> Classes {
        let (mut places, mut class_of) = (vec![0; members.len()], vec![0; members.len()]);
        let (mut ranges, mut start) = (Vec::new(), 0);
        for class in members.chunk_by(are_alike) {
            for (place, &node) in (start..).zip(class) {
                (places[node], class_of[node]) = (place, ranges.len());
            }
            ranges.push(start..start + class.len());
            start += class.len();
        }
        Classes { members, places, class_of, chosen: vec![0; ranges.len()], ranges }
    }

    /// Splits each class that has both some of these distinct nodes and others.
    fn separate(&mut self, nodes: impl Iterator<Item = Node> + Clone) {
        for node in nodes.clone() {
            let class = self.class_of[node];
            let front = self.ranges[class].start + self.chosen[class];
            let displaced = self.members[front];
            self.members.swap(front, self.places[node]);
            self.places.swap(node, displaced);
            self.chosen[class] += 1;
        }
        for node in nodes {
            let class = self.class_of[node];
            let Range { start, end } = self.ranges[class];
            let middle = start + std::mem::take(&mut self.chosen[class]);
            if start < middle && middle < end {
                let mut parts = [start..middle, middle..end];
                parts.sort_by_key(Range::len);
                let [smaller, larger] = parts;
                for &moved in &self.members[smaller.clone()] {
                    self.class_of[moved] = self.ranges.len();
                }
                self.ranges[class] = larger;
                self.ranges.push(smaller);
                self.chosen.push(0);
            }
        }
    }

    fn representative(&self, node: Node) -> Node {
        self.members[self.ranges[self.class_of[node]].start]
    }
}

builtins! {
    /// '$repeated_subterms'(@Term, -Skeleton, -Pairs): Skeleton is Term with a variable for each
    /// structure that occurs more than once, and Pairs has Structure-(Variable=Value) for each.
    "$repeated_subterms"/3 => fn repeated_subterms(call) {
        let View::Compound(root) = call.view(call.arg(0)) else {
            return Ok((call.unified(call.arg(1), call.arg(0))
                && call.unified(call.arg(2), atoms::NIL))
            .into());
        };
        let graph = Graph::of(call, root)?;
        let classes = graph.classes(call);
        let mut occurrences = vec![0usize; classes.ranges.len()];
        occurrences[classes.class_of[0]] = 1;
        for &(inner, _, outer) in &graph.edges {
            occurrences[classes.class_of[inner]] +=
                usize::from(classes.representative(outer) == outer);
        }
        let (mut variables, mut names, mut repeated) = (HashMap::new(), HashMap::new(), Vec::new());
        for (&structure, &class) in graph.structures.iter().zip(&classes.class_of) {
            if occurrences[class] > 1 {
                let variable = variables.entry(class).or_insert_with(|| {
                    repeated.push(structure);
                    call.new_var()
                });
                names.insert(structure.term(), *variable);
            }
        }
        let pair = |structure: Compound| {
            let sides = [names[&structure.term()], with_names(call, structure, &names)];
            let binding = call.structure(atoms::EQUALS, &sides);
            call.structure(atoms::MINUS, &[structure.term(), binding])
        };
        let pairs: Vec<Cell> = repeated.into_iter().map(pair).collect();
        let named = names.get(&root.term()).copied();
        let skeleton = named.unwrap_or_else(|| with_names(call, root, &names));
        let pairs = call.list_of(&pairs);
        Ok((call.unified(call.arg(1), skeleton) && call.unified(call.arg(2), pairs)).into())
    }
}
