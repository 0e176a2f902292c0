//! Indexing, type tests, comparison by standard order, `functor/3` and `arg/3`.

use binwam_compiler::{HEAP_MARGIN, In, Label, Out, Relation, Table, Type};
use binwam_term::{Cell, Kind, atoms};
use dynasmrt::{DynamicLabel, DynasmApi};

use super::Translator;
use super::arithmetic::Right;
use super::assembler::*;
use super::routines::Routine;

/// The most keys that are compared one after another.
const COMPARED_KEYS: usize = 8;
/// The room for each slot of a hash table that is laid out as code.
const SLOT_BYTES: usize = 32;

impl Translator<'_> {
    /// Dereferences a register into `term`. Falls through if it is atomic; a structure goes on with
    /// its head in `rax`. A variable, plain or attributed, goes to `variable`.
    fn classify(&mut self, source: In, term: u8, variable: DynamicLabel, structure: DynamicLabel) {
        self.asm.fetch(term, source.0);
        if self.facts.is_integer(source.0) {
            return;
        }
        let atomic = self.asm.label();
        let reference = self.defer(move |this| {
            let head = this.asm.label();
            this.asm.chase(term, RAX, atomic, head);
            x64!(this.asm
                ; jmp =>variable
                ; =>head
                ; cmp rax, ATTRIBUTED
                ; jne =>structure
                ; jmp =>variable
            );
        });
        self.asm.test_reference(term);
        x64!(self.asm; jz =>reference; =>atomic);
    }

    /// Puts a bound register's constant or functor in `rax`, and the term in `rdx`.
    fn principal(&mut self, source: In, variable: DynamicLabel) {
        let (atomic, head) = (self.asm.label(), self.asm.label());
        self.asm.fetch(RDX, source.0);
        x64!(self.asm; test dl, 3; jnz =>atomic);
        self.asm.chase(RDX, RAX, atomic, head);
        x64!(self.asm
            ; jmp =>variable
            ; =>atomic
            ; mov rax, rdx
            ; =>head
            ; cmp rax, ATTRIBUTED
            ; je =>variable
        );
    }

    pub(super) fn switch_constant(
        &mut self,
        source: In,
        constant: Cell,
        other: Label,
        unknown: Label,
    ) {
        let (other, unknown) = (self.target(other), self.target(unknown));
        self.classify(source, RDX, unknown, other);
        self.asm.compare_with(RDX, constant.bits());
        x64!(self.asm; jne =>other);
    }

    /// Falls through with the structure in `rdx`.
    pub(super) fn switch_functor(
        &mut self,
        source: In,
        functor: Cell,
        other: Label,
        unknown: Label,
    ) {
        let (other, unknown, again) = (self.target(other), self.target(unknown), self.asm.label());
        let mismatch = self.defer(move |this| {
            x64!(this.asm
                ; test al, 3
                ; jnz BYTE >bound
                ; cmp rax, rdx
                ; mov rdx, rax
                ; jne =>again
                ; jmp =>unknown
                ; bound:
                ; cmp rax, ATTRIBUTED
                ; jne =>other
                ; jmp =>unknown
            );
        });
        self.asm.fetch(RDX, source.0);
        x64!(self.asm; test dl, 3; jnz =>other);
        self.asm.immediate(RCX, functor.bits());
        x64!(self.asm; =>again; mov rax, [r14 + rdx]; cmp rax, rcx; jne =>mismatch);
    }

    pub(super) fn switch_table(&mut self, source: In, table: Table, bits: u8, unknown: Label) {
        let unknown = self.target(unknown);
        self.principal(source, unknown);
        self.assign(source.0, RDX);
        let cases = self.plan.code.cases(table);
        let mut used: Vec<_> = cases.iter().filter(|case| case.key != 0).collect();
        if used.len() <= COMPARED_KEYS {
            used.sort_by_key(|case| case.label.0);
            return used.into_iter().for_each(|case| self.branch_on_key(case.key, case.label));
        }
        let (slots, absent) = (self.asm.label(), self.asm.label());
        x64!(self.asm
            ; mov rcx, QWORD Table::MULTIPLIER as i64
            ; imul rcx, rax
            ; shr rcx, 64 - bits as i8
            ; shl ecx, SLOT_BYTES.ilog2() as i8
            ; lea rdx, [=>slots]
            ; add rcx, rdx
            ; jmp rcx
            ; .align SLOT_BYTES
            ; =>slots
        );
        for (number, case) in cases.iter().enumerate() {
            let end = self.asm.offset() + SLOT_BYTES;
            if case.key == 0 {
                x64!(self.asm; jmp =>absent);
            } else {
                self.branch_on_key(case.key, case.label);
                if number + 1 == cases.len() {
                    x64!(self.asm; jmp =>slots)
                } else {
                    x64!(self.asm; jmp BYTE >following)
                }
            }
            self.asm.ops.align(SLOT_BYTES, 0xCC);
            debug_assert_eq!(self.asm.offset(), end);
            x64!(self.asm; following:);
        }
        self.asm.place(absent);
    }

    fn branch_on_key(&mut self, key: u64, label: Label) {
        let target = self.target(label);
        self.asm.compare_with(RAX, key);
        x64!(self.asm; je =>target);
    }

    /// A label that goes to `then`, unless hooks are pending: those must run before the test.
    fn when_settled(&mut self, then: DynamicLabel) -> DynamicLabel {
        self.defer(move |this| {
            this.unless_woken();
            x64!(this.asm; jmp =>then);
        })
    }

    /// As a switch, it has a label for variables.
    pub(super) fn test_type(
        &mut self,
        source: In,
        test: Type,
        fail: Label,
        unknown: Option<Label>,
    ) {
        let (fail, holds) = (self.target(fail), self.asm.label());
        let verdict = |succeeds: bool| if succeeds { holds } else { fail };
        let variable = match unknown {
            Some(unknown) => self.target(unknown),
            None => self.when_settled(verdict(test == Type::Var)),
        };
        self.classify(source, RDX, variable, verdict(test.admits(atoms::LIST)));
        let mut accept = |kinds: &[Kind]| {
            kinds.iter().for_each(|&kind| x64!(self.asm; cmp dl, low_byte(kind); je =>holds))
        };
        match test {
            Type::Nonvar | Type::Atomic => {}
            Type::Var | Type::Compound => x64!(self.asm; jmp =>fail),
            Type::Atom | Type::Callable => x64!(self.asm; cmp dl, low_byte(Kind::Atom); jne =>fail),
            Type::Integer => {
                accept(&[Kind::BigInteger]);
                x64!(self.asm; lea ecx, [rdx - 1]; test cl, 3; jnz =>fail);
            }
            Type::Float => {
                accept(&[Kind::Float]);
                x64!(self.asm; lea ecx, [rdx - 2]; test cl, 3; jnz =>fail);
            }
            Type::Number => {
                accept(&[Kind::BigInteger, Kind::Float, Kind::Rational, Kind::Decimal]);
                x64!(self.asm; lea ecx, [rdx + 1]; test cl, 3; jz =>fail);
            }
        }
        self.asm.place(holds);
    }

    pub(super) fn may_unify(&mut self, left: In, right: In, fail: Label) {
        let (fail, may) = (self.target(fail), self.asm.label());
        self.principal(left, may);
        x64!(self.asm; mov rcx, rax);
        self.principal(right, may);
        x64!(self.asm; cmp rax, rcx; jne =>fail; =>may);
    }

    /// Where an identity test goes if the terms are identical, and if not; and the label to place
    /// after it.
    fn identity_labels(&mut self, relation: Relation, fail: Label) -> [DynamicLabel; 3] {
        let (fail, holds) = (self.target(fail), self.asm.label());
        if relation == Relation::EQUAL { [holds, fail, holds] } else { [fail, holds, holds] }
    }

    fn branch_on_identity(&mut self, [same, different, holds]: [DynamicLabel; 3]) {
        if same == holds {
            x64!(self.asm; jne =>different)
        } else {
            x64!(self.asm; je =>same)
        }
        self.asm.place(holds);
    }

    pub(super) fn test_constant(
        &mut self,
        source: In,
        constant: Cell,
        relation: Relation,
        fail: Label,
    ) {
        let labels = self.identity_labels(relation, fail);
        let variable = self.when_settled(labels[1]);
        self.classify(source, RDX, variable, labels[1]);
        self.asm.compare_with(RDX, constant.bits());
        self.branch_on_identity(labels);
    }

    pub(super) fn test_identical(&mut self, left: In, right: In, relation: Relation, fail: Label) {
        let labels = self.identity_labels(relation, fail);
        let slowly = self.defer(move |this| {
            this.call_order(left, right, fail);
            x64!(this.asm; cmp eax, Relation::EQUAL.0 as i32; je =>labels[0]; jmp =>labels[1]);
        });
        let different = self.when_settled(labels[1]);
        let references = self.defer(move |this| {
            this.asm.dereference(RDX, RAX);
            this.asm.dereference(RCX, RAX);
            x64!(this.asm
                ; cmp rdx, rcx
                ; je =>labels[0]
                ; mov eax, ecx
                ; or eax, edx
                ; test al, 3
                ; jnz =>different
                ; mov rax, [r14 + rdx]
                ; cmp rax, [r14 + rcx]
                ; jne =>different
                ; jmp =>slowly
            );
        });
        self.asm.fetch(RDX, left.0);
        self.asm.fetch(RCX, right.0);
        x64!(self.asm; test dl, 3; jz =>references; test cl, 3; jz =>references; cmp rdx, rcx);
        self.branch_on_identity(labels);
    }

    /// Puts the `Relation` between two registers in `eax`, or leaves the instruction to Rust.
    fn call_order(&mut self, left: In, right: In, fail: Label) {
        let slowly = self.slowly(fail);
        self.asm.fetch(RAX, left.0);
        self.asm.fetch(RDX, right.0);
        self.call(Routine::Order);
        x64!(self.asm; jc =>slowly);
    }

    pub(super) fn test_order(&mut self, left: In, right: In, relation: Relation, fail: Label) {
        let other = self.defer(move |this| {
            this.call_order(left, right, fail);
            let fail = this.target(fail);
            x64!(this.asm; test al, relation.0 as i8; jz =>fail);
            this.rejoin();
        });
        self.compare_integers(left, Right::Register(right), other);
        self.unless_related(relation, fail);
    }

    pub(super) fn compare_terms(&mut self, target: Out, left: In, right: In) {
        let other = self.defer(move |this| {
            this.call_order(left, right, Label::BACKTRACK);
            x64!(this.asm; cmp eax, Relation::EQUAL.0 as i32);
            this.assign_order(target);
            this.rejoin();
        });
        self.compare_integers(left, Right::Register(right), other);
        self.assign_order(target);
    }

    /// Sets a register to the atom for the outcome of a signed comparison.
    fn assign_order(&mut self, target: Out) {
        self.asm.immediate(RAX, atoms::EQUALS.bits());
        self.asm.immediate(RCX, atoms::LESS.bits());
        self.asm.immediate(RDX, atoms::GREATER.bits());
        x64!(self.asm; cmovl rax, rcx; cmovg rax, rdx);
        self.assign(target.0, RAX);
    }

    pub(super) fn functor_of(&mut self, term: In, name: Out, arity: Out) {
        let slowly = self.slowly(Label::BACKTRACK);
        self.principal(term, slowly);
        x64!(self.asm
            ; mov ecx, Cell::ZERO.bits() as i32
            ; test dl, 3
            ; jnz BYTE >atomic
            ; cmp al, FUNCTOR_BYTE
            ; jne =>slowly
            ; mov ecx, eax
            ; shr ecx, 8
            ; jz =>slowly
            ; lea ecx, [rcx * 4 + 1]
            ; shr rax, 32
            ; shl rax, 32
            ; or rax, low_byte(Kind::Atom) as i32
            ; atomic:
        );
        self.assign(name.0, RAX);
        self.assign(arity.0, RCX);
        self.facts.set_integer(arity.0, true);
    }

    pub(super) fn new_term(&mut self, target: Out, name: In, arity: In) {
        let slowly = self.slowly(Label::BACKTRACK);
        self.classify(name, RDX, slowly, slowly);
        x64!(self.asm; cmp dl, low_byte(Kind::Atom); jne =>slowly);
        self.asm.compare_with(RDX, atoms::LIST_ALIAS.bits());
        x64!(self.asm; je =>slowly);
        let count = self.integer(arity, RAX, slowly);
        x64!(self.asm
            ; mov rcx, Rq(count)
            ; sar rcx, 2
            ; lea rax, [rcx - 1]
            ; cmp rax, 1024
            ; jae =>slowly
            ; lea rax, [r13 + rcx * 8 + 8 * (HEAP_MARGIN as i32 + 1)]
            ; cmp rax, [BYTE r12 + HEAP_CAPACITY]
            ; ja =>slowly
            ; mov eax, ecx
            ; shl eax, 8
            ; lea rax, [rdx + rax + (FUNCTOR_BYTE - low_byte(Kind::Atom)) as i32]
            ; mov [r14 + r13], rax
            ; mov rdx, r13
            ; again:
            ; add r13, 8
            ; mov [r14 + r13], r13
            ; sub ecx, 1
            ; jnz BYTE <again
            ; add r13, 8
        );
        self.assign(target.0, RDX);
    }

    pub(super) fn argument(&mut self, target: Out, position: In, term: In, fail: Label) {
        let slowly = self.slowly(fail);
        self.principal(term, slowly);
        x64!(self.asm; cmp al, FUNCTOR_BYTE; jne =>slowly);
        let position = self.integer(position, RAX, slowly);
        x64!(self.asm
            ; lea rax, [Rq(position) - 5]
            ; shr rax, 2
            ; mov ecx, [r14 + rdx]
            ; shr ecx, 8
            ; cmp rax, rcx
            ; jae =>slowly
            ; lea rdx, [rdx + rax * 8]
        );
        self.load_last_argument(target.0, 8);
    }
}
