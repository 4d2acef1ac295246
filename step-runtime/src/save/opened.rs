//! Opens BotL's boxes, which a save does not show.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::state::State;
use crate::state::objects::Kind;
use crate::term::{Heap, Term};

/// The arena with the value of every box after it.
pub(super) struct Opened<'s> {
    pub heap: Cow<'s, Heap>,
    pub values: HashMap<Term, Term>,
}

impl<'s> Opened<'s> {
    pub fn new(state: &'s State) -> Self {
        let (mut heap, mut values) = (Cow::Borrowed(&state.heap), HashMap::new());
        for (boxed, object) in state.objects.iter().filter(|(_, object)| object.kind == Kind::Box) {
            let (top, heap) = (heap.len(), heap.to_mut());
            heap.extend(object.items.iter().map(|&cell| cell.relocated(0, top)));
            values.extend(heap.pop().map(|value| (boxed, value)));
        }
        Self { heap, values }
    }
}
