//! A trie from sequences of tokens to numbers.
//!
//! ```text
//! f -- a -- 7        the nodes of a new key lie side by side
//!      |
//!      b -- 8        siblings form a list, and a hash table once they are many
//! ```
//!
//! No key is empty or a prefix of another, so the last node of a key holds its value in the place of
//! a link to children.

use binwam_term::Cell;
use hashbrown::HashTable;

use super::tokens::Token;

/// Set in a link to the node with that position. Values are below it.
const INNER: u32 = 1 << 31;
const ROOT: u32 = INNER;
/// The most siblings that are searched one by one.
const FEW: usize = 6;
/// The token of a node whose link is the number of the table with all its siblings. No cell has it.
const HASHED: Token = Token::of(Cell::ATTRIBUTED);
/// The token of a node that has moved to a table. It names no symbol.
const MOVED: Token = Token::of(Cell::ZERO);

#[derive(Clone, Copy)]
struct Node {
    token: Token,
    link: u32,
    /// The position of the next sibling, or 0.
    sibling: u32,
}

#[derive(Clone, Copy)]
#[repr(C, packed(4))]
struct Edge {
    token: Token,
    link: u32,
}

#[derive(Default)]
pub struct Trie {
    nodes: Vec<Node>,
    tables: Vec<HashTable<Edge>>,
    table_bytes: usize,
}

#[inline(always)]
fn hash(token: Token) -> u64 {
    let token = token.bits();
    // Neighbouring integers tend to come together, so they lie side by side.
    const NEIGHBOURS: u64 = 0b111 << 2;
    let product = u128::from(token & !NEIGHBOURS) * 0x9E37_79B9_7F4A_7C15;
    let neighbour = (token & NEIGHBOURS) >> 2;
    (product as u64 ^ (product >> 64) as u64).wrapping_add(neighbour | neighbour << 57)
}

impl Trie {
    /// Whether there are numbers left for the nodes of a key, and `value` is not too large.
    #[inline]
    pub fn has_room(&self, key: &[Token], value: usize) -> bool {
        value.max(self.nodes.len() + key.len()) < INNER as usize
    }

    /// What follows a token among the siblings that a link leads to.
    #[inline(always)]
    fn follow(&self, link: u32, token: Token) -> Option<u32> {
        let mut node = self.nodes.get((link - INNER) as usize)?;
        while node.token != token {
            if node.token == HASHED {
                let table = &self.tables[node.link as usize];
                return table
                    .find(hash(token), |edge| { edge.token } == token)
                    .map(|edge| edge.link);
            }
            node = self.nodes.get(node.sibling as usize).filter(|_| node.sibling != 0)?;
        }
        Some(node.link)
    }

    pub fn get(&self, key: &[Token]) -> Option<u32> {
        key.iter().try_fold(ROOT, |link, &token| self.follow(link, token))
    }

    /// The value of a key, which is `fresh` if the key is new. `added` gets the new nodes' tokens.
    #[inline(always)]
    pub fn entry(&mut self, key: &[Token], fresh: u32, added: impl FnOnce(&[Token])) -> u32 {
        let mut link = ROOT;
        for (depth, &token) in key.iter().enumerate() {
            let Some(next) = self.follow(link, token) else {
                added(&key[depth..]);
                self.branch_off(link, &key[depth..], fresh);
                return fresh;
            };
            link = next;
        }
        link
    }

    /// Gives a key that is there another value.
    pub fn replace(&mut self, key: &[Token], value: u32) {
        let Some((&last, path)) = key.split_last() else { return };
        let Some(mut position) = self.get(path).map(|link| (link - INNER) as usize) else { return };
        if self.nodes[position].token == HASHED {
            let table = &mut self.tables[self.nodes[position].link as usize];
            let edge = table.find_mut(hash(last), |edge| { edge.token } == last);
            return edge.into_iter().for_each(|edge| edge.link = value);
        }
        while self.nodes[position].token != last {
            position = self.nodes[position].sibling as usize;
        }
        self.nodes[position].link = value;
    }

    /// Appends a node for each token, and gives the link to the first, or the value if there is none.
    #[inline]
    fn chain(&mut self, tokens: &[Token], value: u32) -> u32 {
        let Some((&last, path)) = tokens.split_last() else { return value };
        let first = INNER | self.nodes.len() as u32;
        self.nodes.reserve(tokens.len());
        self.nodes.extend((first + 1..).zip(path).map(|(link, &token)| Node {
            token,
            link,
            sibling: 0,
        }));
        self.nodes.push(Node { token: last, link: value, sibling: 0 });
        first
    }

    /// Adds the rest of a key, whose first token is not among the siblings that `link` leads to.
    fn branch_off(&mut self, link: u32, rest: &[Token], value: u32) {
        let first = (link - INNER) as usize;
        match self.nodes.get(first) {
            None => _ = self.chain(rest, value),
            Some(&Node { token: HASHED, link: table, .. }) => {
                let edge = Edge { token: rest[0], link: self.chain(&rest[1..], value) };
                self.insert(table as usize, edge);
            }
            Some(_) => {
                let (count, last) = (self.siblings(first).count(), self.siblings(first).last());
                self.nodes[last.unwrap_or(first)].sibling = self.chain(rest, value) - INNER;
                if count == FEW {
                    self.move_to_table(first);
                }
            }
        }
    }

    fn siblings(&self, first: usize) -> impl Iterator<Item = usize> {
        let next = |&position: &usize| {
            Some(self.nodes[position].sibling as usize).filter(|&next| next != 0)
        };
        std::iter::successors(Some(first), next)
    }

    #[inline]
    fn insert(&mut self, table: usize, edge: Edge) {
        let table = &mut self.tables[table];
        if table.len() == table.capacity() {
            self.table_bytes -= table.allocation_size();
            table.reserve(2 * FEW, |edge| hash(edge.token));
            self.table_bytes += table.allocation_size();
        }
        table.insert_unique(hash(edge.token), edge, |edge| hash(edge.token));
    }

    #[cold]
    fn move_to_table(&mut self, first: usize) {
        let table = self.tables.len();
        self.tables.push(HashTable::new());
        for position in self.siblings(first).collect::<smallvec::SmallVec<[usize; FEW + 1]>>() {
            let Node { token, link, .. } = self.nodes[position];
            self.nodes[position].token = MOVED;
            self.insert(table, Edge { token, link });
        }
        self.nodes[first] = Node { token: HASHED, link: table as u32, sibling: 0 };
    }

    /// The token of every node, among some that name no symbol.
    pub fn tokens(&self) -> impl Iterator<Item = Token> {
        let in_tables = self.tables.iter().flatten().map(|edge| edge.token);
        self.nodes.iter().map(|node| node.token).filter(|&token| token != HASHED).chain(in_tables)
    }

    /// Passes every key with its value, in the order of the values.
    pub fn each(&self, visit: impl FnMut(&[Token], u32)) {
        self.each_below(&[], ROOT, visit);
    }

    /// Passes at least the keys that unify with one that starts with these tokens, which are no variables.
    pub fn each_like(&self, start: &[Token], mut visit: impl FnMut(&[Token], u32)) {
        let (mut link, first_variable) = (ROOT, Token::of(Cell::reference(Default::default())));
        for (depth, &token) in start.iter().enumerate() {
            if let Some(below) = self.follow(link, first_variable) {
                self.each_below(&[&start[..depth], &[first_variable]].concat(), below, &mut visit);
            }
            let Some(next) = self.follow(link, token) else { return };
            link = next;
        }
        self.each_below(start, link, visit);
    }

    /// As `each`, for the keys that `start` leads to through `link`.
    fn each_below(&self, start: &[Token], link: u32, mut visit: impl FnMut(&[Token], u32)) {
        if link < INNER {
            return visit(start, link);
        }
        // Every edge that has been met, with the position here of the one that leads to it.
        let (mut edges, mut leaves) = (Vec::<(Edge, Option<usize>)>::new(), Vec::new());
        let mut pending = Vec::from_iter(self.nodes.first().map(|_| (link, None)));
        while let Some((link, above)) = pending.pop() {
            let (first, known) = ((link - INNER) as usize, edges.len());
            match self.nodes[first] {
                Node { token: HASHED, link, .. } => {
                    edges.extend(self.tables[link as usize].iter().map(|&edge| (edge, above)));
                }
                _ => edges.extend(self.siblings(first).map(|position| {
                    let Node { token, link, .. } = self.nodes[position];
                    (Edge { token, link }, above)
                })),
            }
            for (position, &(Edge { link, .. }, _)) in edges.iter().enumerate().skip(known) {
                if link < INNER {
                    leaves.push((link, position))
                } else {
                    pending.push((link, Some(position)))
                }
            }
        }
        leaves.sort_unstable();
        let mut key = Vec::new();
        for (value, leaf) in leaves {
            key.clear();
            let path = std::iter::successors(Some(leaf), |&position| edges[position].1);
            key.extend(path.map(|position| edges[position].0.token));
            key.extend(start.iter().rev());
            key.reverse();
            visit(&key, value);
        }
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        let tables = self.tables.capacity() * size_of::<HashTable<Edge>>();
        self.nodes.capacity() * size_of::<Node>() + tables + self.table_bytes
    }
}
