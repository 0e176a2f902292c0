//! Last pass: neighbouring instructions are fused, and labels become distances.

use binwam_term::Cell;

use crate::{
    Case, Code, Frame, In, Ins, Instruction, Label, Literal, Operand, Registers, Table, TooLarge,
};

const MAX_INSTRUCTIONS: usize = i16::MAX as usize;

enum Item {
    Instruction(Instruction),
    Place(Label),
    /// What follows comes from the source clause with this number.
    Clause(u16),
}

#[derive(Clone, Copy, Default)]
struct LabelInfo {
    used: bool,
    note: usize,
    position: usize,
}

/// Code in the making, in which a label is a serial number.
#[derive(Default)]
pub struct Assembly {
    /// The main line, and the write streams that follow it.
    streams: [Vec<Item>; 2],
    out_of_line: bool,
    labels: Vec<LabelInfo>,
    literals: Vec<Box<[Cell]>>,
    tables: Vec<Box<[Case]>>,
    frames: Vec<(Label, Frame)>,
    clause: Option<u16>,
}

impl Assembly {
    pub fn is_full(&self) -> bool {
        self.streams[0].len() + self.streams[1].len() > MAX_INSTRUCTIONS
            || self.labels.len() >= MAX_INSTRUCTIONS
    }

    pub fn label(&mut self) -> Label {
        if self.labels.len() < MAX_INSTRUCTIONS {
            self.labels.push(LabelInfo::default());
        }
        Label(self.labels.len() as i16)
    }

    fn info(&mut self, label: Label) -> &mut LabelInfo {
        &mut self.labels[label.0 as usize - 1]
    }

    pub fn is_used(&mut self, label: Label) -> bool {
        self.info(label).used
    }

    /// A number that the emitter keeps with a label.
    pub fn note(&mut self, label: Label) -> usize {
        self.info(label).note
    }

    pub fn set_note(&mut self, label: Label, note: usize) {
        self.info(label).note = note;
    }

    /// Records what the continuations that lead to a label hold.
    pub fn describe(&mut self, label: Label, frame: Frame) {
        self.frames.push((label, frame));
    }

    pub fn note_clause(&mut self, clause: Option<u16>) {
        if let Some(number) = clause.filter(|_| clause != self.clause) {
            self.clause = clause;
            self.streams[0].push(Item::Clause(number));
        }
    }

    /// Where a label has come to lie, once [`assemble`] has run.
    pub fn position(&self, label: Label) -> usize {
        self.labels[label.0 as usize - 1].position
    }

    pub fn out_of_line(&mut self, out_of_line: bool) {
        self.out_of_line = out_of_line;
    }

    pub fn place(&mut self, label: Label) {
        self.streams[usize::from(self.out_of_line)].push(Item::Place(label));
    }

    pub fn push(&mut self, mut instruction: Instruction) {
        each_label(&mut instruction, |label| self.info(*label).used = true);
        self.streams[usize::from(self.out_of_line)].push(Item::Instruction(instruction));
    }

    pub fn push_literal(&mut self, cells: Vec<Cell>) {
        self.literals.push(cells.into());
        let cells = &self.literals[self.literals.len() - 1];
        self.push(Instruction::PushLiteral {
            count: cells.len() as u16,
            cells: Literal(cells.as_ptr()),
        });
    }

    pub fn push_table(&mut self, source: In, unknown: Label, keys: &[(Cell, Label)]) {
        let bits = (keys.len() * 3).next_power_of_two().ilog2() as u8;
        let mut cases =
            vec![Case { key: 0, label: Label::BACKTRACK }; 1 << bits].into_boxed_slice();
        for &(key, label) in keys {
            let mut slot = Table::home(key.bits(), bits);
            while cases[slot].key != 0 {
                slot = (slot + 1) % cases.len();
            }
            cases[slot] = Case { key: key.bits(), label };
            self.info(label).used = true;
        }
        self.tables.push(cases);
        let table = Table(self.tables[self.tables.len() - 1].as_ptr());
        self.push(Instruction::SwitchTable { source, bits, unknown, table });
    }
}

fn each_label(instruction: &mut Instruction, mut visit: impl FnMut(&mut Label)) {
    instruction.each_operand(|operand| match operand {
        Operand::Label(label) | Operand::Entry(crate::Entry(label))
            if *label != Label::BACKTRACK =>
        {
            visit(label)
        }
        _ => {}
    });
}

/// One instruction that does the work of two.
fn fuse(first: Instruction, second: Instruction) -> Option<Instruction> {
    use Instruction::*;
    match (first, second) {
        (Move { target, source }, Move { target: second_target, source: second_source })
            if second_source.0 != target.0 =>
        {
            Some(MoveTwo { target, source, second_target, second_source })
        }
        (PushValues { sources: Ins(first) }, PushValues { sources: Ins(second) }) => {
            let all = [first.as_slice(), second.as_slice()].concat();
            (all.len() <= Registers::MAX).then(|| PushValues { sources: Ins(Registers::new(&all)) })
        }
        (Trust { saved }, Try { size, saved: again, alternative })
            if saved.0 == again.0 && (size as usize) < Registers::MAX =>
        {
            Some(Retry { saved, alternative })
        }
        _ => None,
    }
}

pub fn assemble(assembly: &mut Assembly) -> Result<Box<Code>, TooLarge> {
    if assembly.is_full() {
        return Err(TooLarge);
    }
    let mut instructions: Vec<Instruction> = Vec::new();
    let (mut at_label, mut places) = (true, Vec::new());
    for item in std::mem::take(&mut assembly.streams).into_iter().flatten() {
        match item {
            Item::Clause(number) => places.push((instructions.len() as u16, number)),
            Item::Place(label) => {
                assembly.info(label).position = instructions.len();
                at_label |= assembly.is_used(label);
            }
            Item::Instruction(instruction) => {
                match instructions.last_mut().filter(|_| !at_label) {
                    Some(last) if let Some(fused) = fuse(*last, instruction) => *last = fused,
                    _ => instructions.push(instruction),
                }
                at_label = false;
            }
        }
    }

    let mut tables = assembly.tables.iter_mut();
    let position_of = |label: Label| assembly.labels[label.0 as usize - 1].position;
    for position in 0..instructions.len() {
        let resolve =
            |label: &mut Label| *label = Label(position_of(*label) as i16 - position as i16);
        if let Instruction::Jump { to } = instructions[position]
            && let end @ (Instruction::Proceed | Instruction::Execute { .. } | Instruction::Fail) =
                instructions[position_of(to)]
        {
            instructions[position] = end;
        }
        if let Instruction::SwitchTable { table, .. } = &mut instructions[position] {
            let cases = tables.next().expect("a table for each switch, in order");
            cases.iter_mut().filter(|case| case.key != 0).for_each(|case| resolve(&mut case.label));
            *table = Table(cases.as_ptr());
        }
        each_label(&mut instructions[position], resolve);
    }
    let frames = assembly.frames.iter().map(|&(label, frame)| (position_of(label), frame));
    let frames = frames.collect();
    let (literals, tables) =
        (std::mem::take(&mut assembly.literals), std::mem::take(&mut assembly.tables));
    Ok(Code::new(instructions, literals, tables, frames, places.into()))
}
