//! Where a variable may be kept, as seen from each statement.
//!
//! `set` updates a variable that exists and otherwise creates one, so which variable a name means can depend on the path
//! that the program took. A name therefore has a slot in every scope that might create it, and the slots are tried from
//! the innermost out.

use std::collections::{BTreeMap, BTreeSet};

use super::ast::{Action, Block, Routine, Step, Type, each_action};

pub(crate) const INPUT: &str = "input";
pub(crate) const PROBLEM_MESSAGE: &str = "problem_message";

/// The slots of one call, one pass of `repeat for each`, or one handler.
pub(crate) type Scope<'p> = BTreeMap<&'p str, Slot>;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Slot {
    /// Whether it has a value from the start of its scope, as a parameter does.
    pub is_always_set: bool,
    pub fixed: Option<Type>,
}

const ALWAYS_SET: Slot = Slot { is_always_set: true, fixed: None };

/// The slots that one name may refer to.
pub(crate) enum Slots {
    /// One that is always set, in the scope at this depth.
    Certain { depth: usize, fixed: Option<Type> },
    Possible {
        /// Depths, innermost first.
        own: Vec<usize>,
        /// Whether this is a riser, and its step may have such a variable.
        in_step: bool,
        in_building: Option<Slot>,
    },
}

/// Follows a walk through the statements of a building, a step or a riser.
pub(crate) struct Scopes<'p, 's> {
    building: &'s Scope<'p>,
    /// The variables of the step, if this is a riser.
    step: Option<&'s BTreeSet<&'p str>>,
    /// Outermost first.
    own: Vec<Scope<'p>>,
    /// The names that are sure to have been set by now, and the order in which they became so.
    assigned: BTreeSet<&'p str>,
    assigned_in_order: Vec<&'p str>,
    /// Whether `input` is a parameter here.
    input_is_variable: bool,
}

/// The slots of one call, or for the building its variables.
pub(crate) fn outermost(routine: &Routine) -> Scope<'_> {
    let mut scope = Scope::new();
    add_assigned(&routine.body, &mut scope);
    scope.extend(routine.parameters.iter().map(|name| (&*name.text, ALWAYS_SET)));
    for declaration in &routine.declarations {
        let fixed = declaration.is_fixed.then_some(declaration.kind);
        scope.insert(&declaration.name.text, Slot { fixed, ..ALWAYS_SET });
    }
    scope
}

fn add_assigned<'p>(block: &'p Block, scope: &mut Scope<'p>) {
    for statement in block {
        scope.extend(statement.action.assigned().map(|name| (&*name.text, Slot::default())));
        if !matches!(statement.action, Action::ForEach { .. }) {
            statement.action.blocks().into_iter().for_each(|inner| add_assigned(inner, scope));
        }
    }
}

/// The variables of a step that its risers use.
pub(crate) fn shared_with_risers(step: &Step) -> BTreeSet<&str> {
    let mut used = BTreeSet::new();
    for riser in &step.risers {
        let own = outermost(riser);
        let mut note = |name| used.extend(own.get(name).is_none_or(|slot| !slot.is_always_set).then_some(name));
        each_action(&riser.body, &mut |action| {
            action.each_read(&mut |name| note(&*name.text));
            action.assigned().into_iter().for_each(|name| note(&name.text));
        });
    }
    let mut held: BTreeSet<_> = outermost(&step.routine).into_keys().collect();
    each_action(&step.routine.body, &mut |action| match action {
        Action::ForEach { item, .. } => held.extend([&*item.text]),
        Action::Attempt { .. } => held.extend([PROBLEM_MESSAGE]),
        _ => held.extend(action.assigned().map(|name| &*name.text)),
    });
    &held & &used
}

impl<'p, 's> Scopes<'p, 's> {
    pub fn of_building(building: &'s Scope<'p>) -> Self {
        let (own, assigned) = (vec![Scope::new()], building.iter().filter(|(_, slot)| slot.is_always_set));
        let assigned = assigned.map(|(name, _)| *name).collect();
        Self { building, step: None, own, assigned, assigned_in_order: Vec::new(), input_is_variable: false }
    }

    /// `riser_of` is the step and what it shares, if the routine is a riser.
    pub fn of_call(
        routine: &'p Routine,
        riser_of: Option<(&Step, &'s BTreeSet<&'p str>)>,
        building: &'s Scope<'p>,
    ) -> Self {
        let mut parameters =
            routine.parameters.iter().chain(riser_of.iter().flat_map(|(step, _)| &step.routine.parameters));
        Self {
            building,
            step: riser_of.map(|(_, shared)| shared),
            own: vec![outermost(routine)],
            assigned: BTreeSet::new(),
            assigned_in_order: Vec::new(),
            input_is_variable: parameters.any(|name| name.text == INPUT),
        }
    }

    /// Whether a name reads a line of input.
    pub fn is_input(&self, name: &str) -> bool {
        name == INPUT && !self.input_is_variable
    }

    pub fn slots(&self, name: &str) -> Slots {
        let mut own = Vec::new();
        for (depth, scope) in self.own.iter().enumerate().rev() {
            match scope.get(name) {
                // No scope inside this one has a slot for the name: see `enter_pass`.
                Some(&Slot { is_always_set: true, fixed }) => return Slots::Certain { depth, fixed },
                Some(_) => own.push(depth),
                None => {}
            }
        }
        let in_step = self.step.is_some_and(|shared| shared.contains(name));
        Slots::Possible { own, in_step, in_building: self.building.get(name).copied() }
    }

    pub fn names(&self) -> impl Iterator<Item = &'p str> {
        self.own.iter().chain([self.building]).flat_map(|scope| scope.keys().copied())
    }

    /// The innermost scope and its depth.
    pub fn innermost(&self) -> (usize, &Scope<'p>) {
        (self.own.len() - 1, &self.own[self.own.len() - 1])
    }

    pub fn enter_pass(&mut self, item: &'p str, body: &'p Block) {
        let mut scope = Scope::new();
        add_assigned(body, &mut scope);
        scope.retain(|name, _| !self.assigned.contains(name) && !matches!(self.slots(name), Slots::Certain { .. }));
        scope.insert(item, ALWAYS_SET);
        self.own.push(scope);
    }

    pub fn enter_handler(&mut self) {
        self.own.push(Scope::from([(PROBLEM_MESSAGE, ALWAYS_SET)]));
    }

    pub fn leave(&mut self) {
        self.own.pop();
    }

    /// Notes that a name exists from here to the end of the block, so that loops need no slot of their own for it.
    pub fn note_assigned(&mut self, name: &'p str) {
        if self.assigned.insert(name) {
            self.assigned_in_order.push(name);
        }
    }

    /// A mark to give to [`Self::end_block`].
    pub fn start_block(&self) -> usize {
        self.assigned_in_order.len()
    }

    pub fn end_block(&mut self, mark: usize) {
        for name in self.assigned_in_order.drain(mark..) {
            self.assigned.remove(name);
        }
    }
}
