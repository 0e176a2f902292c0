//! Unification. The term being matched is dereferenced in `rdx`.

use binwam_compiler::{DISCARD, In, Label, Out, Outs, Register};
use binwam_term::{Cell, atoms};
use dynasmrt::DynamicLabel;

use super::Translator;
use super::assembler::*;
use super::routines::Routine;

impl Translator<'_> {
    /// Unifies `rdx` with `rcx`. Variables and atomic terms are dealt with in line.
    fn unify_scratch(&mut self, fail: DynamicLabel) {
        let [atomic, compare, swap, bind, done] = std::array::from_fn(|_| self.asm.label());
        let general = self.defer(move |this| {
            this.call(Routine::Unify);
            x64!(this.asm; test eax, eax; jz =>fail; jmp =>done);
        });
        let structure = self.defer(move |this| {
            x64!(this.asm
                ; test cl, 3
                ; jnz =>general
                ; cmp rcx, [r14 + rcx]
                ; je =>swap
                ; jmp =>general
            );
        });
        x64!(self.asm; test dl, 3; jnz =>atomic);
        self.asm.chase(RDX, RAX, atomic, structure);
        x64!(self.asm; test cl, 3; jnz =>bind);
        self.asm.chase(RCX, RAX, bind, bind);
        x64!(self.asm
            ; cmp rcx, rdx
            ; je =>done
            ; jb =>bind
            ; jmp =>swap
            ; =>atomic
            ; test cl, 3
            ; jnz =>compare
        );
        self.asm.chase(RCX, RAX, compare, general);
        x64!(self.asm; =>swap; xchg rcx, rdx; =>bind);
        self.asm.bind(general);
        x64!(self.asm; jmp BYTE =>done; =>compare; cmp rcx, rdx; jne =>fail; =>done);
    }

    /// Unifies `rdx` with the atomic cell that `load` puts in `rcx`.
    fn unify_atomic(&mut self, fail: DynamicLabel, load: impl Fn(&mut Assembler) + Copy + 'static) {
        let (compare, done) = (self.asm.label(), self.asm.label());
        let general = self.defer(move |this| {
            load(&mut this.asm);
            this.call(Routine::Unify);
            x64!(this.asm; test eax, eax; jz =>fail; jmp =>done);
        });
        let structure =
            self.defer(move |this| x64!(this.asm; cmp rax, ATTRIBUTED; je =>general; jmp =>fail));
        x64!(self.asm; test dl, 3; jnz =>compare);
        self.asm.chase(RDX, RAX, compare, structure);
        load(&mut self.asm);
        self.asm.bind(general);
        x64!(self.asm; jmp BYTE =>done; =>compare);
        load(&mut self.asm);
        x64!(self.asm; cmp rcx, rdx; jne =>fail; =>done);
    }

    /// Unifies `rdx` with a register.
    fn unify_with(&mut self, other: Register, fail: DynamicLabel) {
        if self.facts.is_integer(other) {
            return self.unify_atomic(fail, move |asm| asm.fetch(RCX, other));
        }
        self.asm.fetch(RCX, other);
        self.unify_scratch(fail);
    }

    pub(super) fn unify(&mut self, left: In, right: In, fail: Label) {
        let (left, right) =
            if self.facts.is_integer(left.0) { (right, left) } else { (left, right) };
        let fail = self.target(fail);
        self.asm.fetch(RDX, left.0);
        self.unify_with(right.0, fail);
    }

    pub(super) fn get_constant(&mut self, source: In, constant: Cell, fail: Label) {
        let fail = self.target(fail);
        self.asm.fetch(RDX, source.0);
        self.unify_atomic(fail, move |asm| asm.immediate(RCX, constant.bits()));
    }

    /// Goes to `read` with the structure in `rdx`; or binds a variable to the functor, which counts
    /// as pushed, and falls through.
    fn meet(&mut self, source: In, functor: Cell, fail: Label, read: DynamicLabel) {
        let (fail, rare, bound) = (self.target(fail), self.emulated(), self.asm.label());
        let mismatch =
            self.defer(move |this| x64!(this.asm; cmp rax, ATTRIBUTED; je =>rare; jmp =>fail));
        // Out of line, so that what follows does not wait for the load.
        let again = self.asm.label();
        let further = self.defer(move |this| x64!(this.asm; mov rdx, rax; jmp =>again));
        let old = self.defer(move |this| {
            this.asm.trail(rare);
            x64!(this.asm; jmp =>bound);
        });
        self.asm.fetch(RDX, source.0);
        self.asm.immediate(RCX, functor.bits());
        x64!(self.asm
            ; test dl, 3
            ; jnz =>fail
            ; =>again
            ; mov rax, [r14 + rdx]
            ; cmp rax, rcx
            ; je =>read
            ; test al, 3
            ; jnz =>mismatch
            ; cmp rax, rdx
            ; jne =>further
            ; cmp rdx, [BYTE r12 + BOUNDARY]
            ; jb =>old
            // A variable in the heap's top cell is overlapped.
            ; lea rax, [rdx + 8]
            ; cmp rax, r13
            ; cmove r13, rdx
            ; =>bound
            ; mov [r14 + rdx], r13
        );
        self.push(RCX);
    }

    /// Emits the way into a write stream; the read stream follows, with the structure in `rdx`.
    fn split_streams(&mut self, source: In, functor: Cell, fail: Label, write: Label) {
        let (read, write) = (self.asm.label(), self.target(write));
        self.meet(source, functor, fail, read);
        self.settle_top();
        x64!(self.asm; jmp =>write; =>read);
    }

    pub(super) fn get_structure(
        &mut self,
        source: In,
        target: Out,
        functor: Cell,
        fail: Label,
        write: Label,
    ) {
        self.split_streams(source, functor, fail, write);
        self.assign(target.0, RDX);
    }

    pub(super) fn get_pair(
        &mut self,
        source: In,
        targets: [Out; 2],
        functor: Cell,
        fail: Label,
        write: Label,
    ) {
        self.split_streams(source, functor, fail, write);
        self.load_pair(targets, functor);
    }

    /// Each argument is an old value or a new variable. The write stream is in line: a structure
    /// that indexing has not already matched is mostly an output.
    pub(super) fn get_simple_pair(
        &mut self,
        source: In,
        arguments: [Result<In, Out>; 2],
        functor: Cell,
        fail: Label,
    ) {
        let done = self.asm.label();
        let read = self.defer(move |this| {
            let fail = this.target(fail);
            match arguments {
                [Err(first), Err(second)] => this.load_pair([first, second], functor),
                [Ok(first), second] => {
                    // The structure waits in the register that nobody reads.
                    this.asm.store(15, 8 * i32::from(DISCARD), RDX);
                    this.asm.load_cell(RDX, RDX, 8);
                    this.unify_with(first.0, fail);
                    this.asm.fetch(RDX, DISCARD);
                    match second {
                        Ok(second) => {
                            this.asm.offset_from(RDX, RDX, 16);
                            this.unify_with(second.0, fail);
                        }
                        Err(second) => this.load_last_argument(second.0, 16),
                    }
                }
                [Err(_), Ok(_)] => unreachable!("there is no such instruction"),
            }
            x64!(this.asm; jmp =>done);
        });
        self.meet(source, functor, fail, read);
        for argument in arguments {
            match argument {
                Ok(old) => self.push_register(old.0),
                Err(new) => self.push_variable(new.0),
            }
        }
        self.settle_top();
        self.asm.place(done);
    }

    /// Loads an argument of the structure in `rdx` that may be overlapped. Uses all scratch registers.
    pub(super) fn load_last_argument(&mut self, target: Register, offset: i32) {
        if target != DISCARD {
            let home = self.asm.home(target, RAX);
            self.asm.load_cell(home, RDX, offset);
            self.asm.offset_from(RDX, RDX, offset);
            self.asm.test_head(home);
            x64!(self.asm; cmovz Rq(home), rdx);
            self.assign(target, home);
        }
    }

    pub(super) fn load_pair(&mut self, targets: [Out; 2], functor: Cell) {
        self.load_argument(targets[0].0, RDX, 8);
        if functor != atoms::LIST || targets[1].0 == DISCARD {
            return self.load_last_argument(targets[1].0, 16);
        }
        // A list mostly overlaps all the way or not at all. A branch lets a walk along one that does
        // run ahead of its loads.
        let home = self.asm.home(targets[1].0, RAX);
        self.asm.load_cell(home, RDX, 16);
        self.asm.test_head(home);
        x64!(self.asm; jnz BYTE >apart);
        self.asm.offset_from(home, RDX, 16);
        x64!(self.asm; apart:);
        self.assign(targets[1].0, home);
    }

    pub(super) fn load_arguments(&mut self, source: In, skip: u8, targets: Outs, to_last: bool) {
        self.asm.fetch(RDX, source.0);
        let targets = targets.0.as_slice();
        for (position, &target) in targets.iter().enumerate() {
            let offset = 8 * (1 + i32::from(skip) + position as i32);
            if to_last && position + 1 == targets.len() {
                self.load_last_argument(target, offset);
            } else {
                self.load_argument(target, RDX, offset);
            }
        }
    }
}
