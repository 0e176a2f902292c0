//! A trie from sequences of tokens to numbers, with all its edges in one hash table.
//!
//! No key is empty or a prefix of another, so the last edge of a key can hold its value in the
//! place of a child.

use hashbrown::hash_table::{Entry, HashTable};

use super::tokens::Token;

/// Set in the number of an inner node. Values are below it.
const INNER: u32 = 1 << 31;
const ROOT: u32 = 0;

#[derive(Clone, Copy)]
struct Edge {
    token: Token,
    parent: u32,
    child: u32,
}

#[derive(Default)]
pub struct Trie {
    edges: HashTable<Edge>,
    inner_nodes: u32,
}

#[inline(always)]
fn hash(parent: u32, token: Token) -> u64 {
    // Siblings with neighbouring integers tend to come together, so they share a cache line.
    const NEIGHBOURS: u64 = 0b111 << 2;
    let mixed = token & !NEIGHBOURS ^ u64::from(parent).wrapping_mul(0xD6E8_FEB8_6659_FD93);
    let product = u128::from(mixed) * 0x9E37_79B9_7F4A_7C15;
    let neighbour = (token & NEIGHBOURS) >> 2;
    (product as u64 ^ (product >> 64) as u64).wrapping_add(neighbour | neighbour << 57)
}

impl Trie {
    /// Whether there are numbers left for the nodes of a key, and `value` is not too large.
    #[inline]
    pub fn has_room(&self, key: &[Token], value: usize) -> bool {
        value.max(self.inner_nodes as usize + key.len()) < INNER as usize
    }

    pub fn get(&self, key: &[Token]) -> Option<u32> {
        key.iter().try_fold(ROOT, |parent, &token| {
            let is_wanted = |edge: &Edge| edge.token == token && edge.parent == parent;
            self.edges.find(hash(parent, token), is_wanted).map(|edge| edge.child)
        })
    }

    /// The value of a key, which is `fresh` if the key is new. `added` gets each new edge's token.
    #[inline]
    pub fn entry(&mut self, key: &[Token], fresh: u32, mut added: impl FnMut(Token)) -> &mut u32 {
        let (&last, path) = key.split_last().expect("no key is empty");
        let mut parent = ROOT;
        for &token in path {
            let node = INNER | self.inner_nodes;
            parent = *self.child(Edge { token, parent, child: node }, &mut added);
            self.inner_nodes += u32::from(parent == node);
        }
        self.child(Edge { token: last, parent, child: fresh }, &mut added)
    }

    #[inline(always)]
    fn child(&mut self, wanted: Edge, added: &mut impl FnMut(Token)) -> &mut u32 {
        let is_wanted = |edge: &Edge| edge.token == wanted.token && edge.parent == wanted.parent;
        let rehash = |edge: &Edge| hash(edge.parent, edge.token);
        match self.edges.entry(rehash(&wanted), is_wanted, rehash) {
            Entry::Occupied(found) => &mut found.into_mut().child,
            Entry::Vacant(place) => {
                added(wanted.token);
                &mut place.insert(wanted).into_mut().child
            }
        }
    }

    /// The token of every edge.
    pub fn tokens(&self) -> impl Iterator<Item = Token> {
        self.edges.iter().map(|edge| edge.token)
    }

    /// Passes every key with its value, in the order of the values.
    pub fn each(&self, mut visit: impl FnMut(&[Token], u32)) {
        let mut edges: Vec<&Edge> = self.edges.iter().collect();
        edges.sort_unstable_by_key(|edge| edge.child);
        let (leaves, inner) = edges.split_at(edges.len() - self.inner_nodes as usize);
        let mut key = Vec::new();
        for &leaf in leaves {
            let above =
                |edge: &&Edge| (edge.parent != ROOT).then(|| inner[(edge.parent - INNER) as usize]);
            key.clear();
            key.extend(std::iter::successors(Some(leaf), above).map(|edge| edge.token));
            key.reverse();
            visit(&key, leaf.child);
        }
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        self.edges.allocation_size()
    }
}
