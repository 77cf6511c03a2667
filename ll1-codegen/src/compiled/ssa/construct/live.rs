//! The SSA values that are live at a node of the machine.

use crate::compiled::ssa::ValueId;

#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub value: ValueId,
    /// Where the token before it ended.
    pub before: ValueId,
    /// Where the next token started when it began.
    pub start: ValueId,
    /// Where the previous token ended when it was done.
    pub end: ValueId,
    /// Its first entry in the log of a tree.
    pub index: ValueId,
}

/// What a function was told by its caller, and the value stack.
#[derive(Clone)]
pub(super) struct LiveValues {
    pub min_power: ValueId,
    pub context: ValueId,
    pub node_start: ValueId,
    pub follow: ValueId,
    pub slots: Vec<Slot>,
}

impl LiveValues {
    pub fn values(&self) -> Vec<ValueId> {
        [self.min_power, self.context, self.node_start, self.follow]
            .into_iter()
            .chain(slot_values(&self.slots))
            .collect::<Vec<_>>()
    }

    pub fn from_values(values: &[ValueId]) -> Self {
        Self {
            min_power: values[0],
            context: values[1],
            node_start: values[2],
            follow: values[3],
            slots: slots_of(&values[4..]),
        }
    }
}

pub(super) fn slot_values(slots: &[Slot]) -> Vec<ValueId> {
    slots
        .iter()
        .flat_map(|slot| [slot.value, slot.before, slot.start, slot.end, slot.index])
        .collect::<Vec<_>>()
}

pub(super) fn slots_of(values: &[ValueId]) -> Vec<Slot> {
    let slot = |&[value, before, start, end, index]: &[ValueId; 5]| Slot { value, before, start, end, index };
    values.as_chunks().0.iter().map(slot).collect()
}
