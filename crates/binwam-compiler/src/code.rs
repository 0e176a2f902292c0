//! A finished unit of code.
//!
//! ```text
//! | Header | Landing | entry ... | Landing | continuation or alternative ... | write streams |
//! ```
//!
//! Only the counters and addresses in its `Landing`s ever change, and those atomically.

use std::any::Any;
use std::ptr::NonNull;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, AtomicUsize};

use binwam_term::Cell;

use crate::{Callee, Case, Extent, Instruction, Literal, RegisterSet, Table};

/// What ties a continuation to the choice points and bags that exist when it is made.
#[derive(Clone, Copy)]
pub struct Frame {
    /// The positions, from 0, of the cells that are levels to cut to.
    pub cuts: RegisterSet,
    pub soft_cuts: RegisterSet,
    /// Whether it leads to an answer of `findall/3`.
    pub gathers: bool,
}

impl Frame {
    pub const FREE: Frame =
        Frame { cuts: RegisterSet::EMPTY, soft_cuts: RegisterSet::EMPTY, gathers: false };
}

pub struct Code {
    instructions: NonNull<[Instruction]>,
    literals: Vec<Box<[Cell]>>,
    tables: Vec<Box<[Case]>>,
    /// By the position of their code, in order; those that are free are left out.
    frames: Box<[(usize, Frame)]>,
    /// Where the instructions of each source clause start, in order, and that clause's number.
    places: Box<[(u16, u16)]>,
    /// The predicate that it belongs to, once the machine has said.
    pub owner: Callee,
    /// Likewise, the addresses of the clauses that it was compiled from.
    pub sources: Box<[usize]>,
    pub extent: Extent,
    pub checks_occurs: bool,
    /// What keeps its machine code alive; nothing inside if the back end has declined it.
    pub native: OnceLock<Option<Box<dyn Any + Send + Sync>>>,
}

// SAFETY: its cells are atomic or relative, and what changes does so atomically.
unsafe impl Send for Code {}
// SAFETY: as above.
unsafe impl Sync for Code {}

impl Code {
    pub(crate) fn new(
        mut instructions: Vec<Instruction>,
        literals: Vec<Box<[Cell]>>,
        tables: Vec<Box<[Case]>>,
        frames: Box<[(usize, Frame)]>,
        places: Box<[(u16, u16)]>,
    ) -> Box<Code> {
        let empty = NonNull::slice_from_raw_parts(NonNull::dangling(), 0);
        let mut code = Box::new(Code {
            instructions: empty,
            literals,
            tables,
            frames,
            places,
            owner: Callee(0),
            sources: Box::default(),
            extent: Extent::Clause,
            checks_occurs: false,
            native: OnceLock::new(),
        });
        for (own, instruction) in (0..).zip(&mut instructions) {
            match instruction {
                Instruction::Header { code: address } => {
                    *address = (&raw const *code).expose_provenance()
                }
                Instruction::Landing { position, .. } => *position = own,
                _ => {}
            }
        }
        code.instructions = Box::leak(instructions.into_boxed_slice()).into();
        code
    }

    /// The unit that a `Landing` belongs to, if any.
    ///
    /// # Safety
    /// It must be a `Landing`, and stay alive for `'c`.
    pub unsafe fn of_landing<'c>(landing: *const Instruction) -> Option<&'c Code> {
        // SAFETY: a position above 0 is the distance from the unit's header.
        unsafe {
            let Instruction::Landing { position: position @ 1.., .. } = *landing else {
                return None;
            };
            let Instruction::Header { code } = *landing.sub(position.into()) else { return None };
            std::ptr::with_exposed_provenance::<Code>(code).as_ref()
        }
    }

    /// The unit that an instruction belongs to, if any.
    ///
    /// # Safety
    /// It must stay alive for `'c`.
    pub unsafe fn containing<'c>(mut at: *const Instruction) -> Option<&'c Code> {
        // SAFETY: every instruction that can run has a `Landing` at or before it.
        unsafe {
            while !matches!(*at, Instruction::Landing { .. }) {
                at = at.sub(1);
            }
            Code::of_landing(at)
        }
    }

    /// The position of the instruction at an address.
    pub fn position(&self, address: usize) -> usize {
        (address - self.address(0).addr()) / size_of::<Instruction>()
    }

    /// The number of the source clause that the instruction at an address comes from.
    pub fn clause_at(&self, address: usize) -> usize {
        let position = self.position(address);
        let earlier = self.places.partition_point(|&(start, _)| usize::from(start) <= position);
        self.places[..earlier].last().map_or(0, |&(_, number)| number.into())
    }

    /// The heat and the machine-code address of a `Landing`.
    ///
    /// # Safety
    /// As for [`Code::of_landing`]. Only those within a unit may be written.
    #[inline(always)]
    pub unsafe fn landing_state<'c>(
        landing: *const Instruction,
    ) -> (&'c AtomicU32, &'c AtomicUsize) {
        // SAFETY: the offsets are those of the fields, which are aligned.
        unsafe {
            (
                &*landing.byte_add(Instruction::HEAT_OFFSET).cast(),
                &*landing.byte_add(Instruction::NATIVE_OFFSET).cast(),
            )
        }
    }

    /// The address of the instruction at a position.
    #[inline]
    pub fn address(&self, position: usize) -> *const Instruction {
        self.instructions.cast::<Instruction>().as_ptr().wrapping_add(position)
    }

    pub fn addresses(&self) -> std::ops::Range<usize> {
        self.address(0).addr()..self.address(self.instructions.len()).addr()
    }

    /// A copy of the instructions, with every `Landing` blank.
    pub fn instructions(&self) -> Vec<Instruction> {
        // SAFETY: the positions are within the unit, and the fields that change are not read.
        let copy = |position| match unsafe { *self.address(position) } {
            Instruction::Landing { .. } => Instruction::LANDING,
            other => other,
        };
        (0..self.instructions.len()).map(copy).collect()
    }

    /// Where a call starts.
    #[inline]
    pub fn entry(&self) -> *const Instruction {
        self.address(2)
    }

    /// Describes the continuations whose heads hold this address.
    pub fn frame(&self, address: usize) -> &Frame {
        let found = self
            .frames
            .binary_search_by_key(&address, |&(position, _)| self.address(position).addr());
        found.map_or(&Frame::FREE, |found| &self.frames[found].1)
    }

    /// The slots of one of this code's tables.
    pub fn cases(&self, table: Table) -> &[Case] {
        self.tables.iter().find(|cases| cases.as_ptr() == table.0).map_or(&[], |cases| cases)
    }

    /// The cells of one of this code's literals.
    pub fn literal(&self, literal: Literal) -> &[Cell] {
        self.literals.iter().find(|cells| cells.as_ptr() == literal.0).map_or(&[], |cells| cells)
    }

    pub fn bytes(&self) -> usize {
        let literals = self.literals.iter().map(|cells| size_of_val(&**cells));
        let tables = self.tables.iter().map(|cases| size_of_val(&**cases));
        size_of::<Code>()
            + self.addresses().len()
            + size_of_val(&*self.frames)
            + size_of_val(&*self.places)
            + literals.chain(tables).sum::<usize>()
    }
}

impl Drop for Code {
    fn drop(&mut self) {
        // SAFETY: `new` leaked them from a box.
        drop(unsafe { Box::from_raw(self.instructions.as_ptr()) });
    }
}
