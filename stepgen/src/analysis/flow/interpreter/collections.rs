//! Lists, queues and tuples: adding to them, taking from them, and going through their elements.

use step_runtime::internal::{Tag, Term};

use super::choices::Choice;
use super::context::{Interpreter, Next};
use super::goals::Step;
use crate::analysis::flow::domain::{
    BagId, Cell, Count, Effects, Form, Item, Kinds, Match, Node, Outcome, Path, Place, Places, Ref, Source, Store,
    Unknown,
};
use crate::analysis::flow::procedure::Problem;
use crate::ir::Kind;

/// A list that has grown longer than this is known only by what may be in it.
const LONGEST_EXACT_LIST: usize = 8;

/// How a built-in goes through a sequence.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Membership {
    /// Each element that unifies, in order.
    Unifying,
    /// Each element if the value is unbound, and otherwise once if one is equal.
    Equal,
    /// The same, in random order.
    EqualAtRandom,
}

impl<'p> Interpreter<'p> {
    /// Notes the elements of a list that a global is given. Gives the node that stands for any list of that global.
    pub(super) fn store_elements(&mut self, slot: u32, list: Ref, path: &Path) -> Option<Node> {
        let own = self.bags.of(Store::Elements(slot));
        match self.heap.get(list) {
            Cell::Compound(Form::List, first, count) => {
                (first..first + count).for_each(|element| self.store_element(slot, element, path))
            }
            Cell::Many(Kind::List, bag) if bag != own => {
                self.bags.note_reader(bag, self.frame.procedure);
                self.bags.items(bag).to_vec().into_iter().for_each(|item| self.store_item(Store::Elements(slot), item));
            }
            Cell::Many(Kind::List, _) => {}
            _ => return None,
        }
        Some(Node::Many(Kind::List, own))
    }

    fn store_element(&mut self, slot: u32, element: Ref, path: &Path) {
        let shape = self.heap.freeze(&[element]);
        self.store(Store::Elements(slot), &shape, path);
    }

    /// `[add item G]`
    pub(super) fn add_to(&mut self, slot: u32, item: Ref, path: &mut Path) -> Step {
        if let ended @ Step::Ended(_) = self.require_ground(item, "`add`", path) {
            return ended;
        }
        // The values of a loose global are gone through for what they store, and the path then forgets it again.
        let Some(old) = self.known_global(slot, path) else {
            self.read_global(slot, &Path { has_assumed: false, ..path.clone() }, &mut |this, old, read| {
                this.add_to_value(slot, item, old, &mut Path { is_doubtful: path.is_doubtful, ..read });
                Outcome::ENDED
            });
            self.note(Effects::ERRS.with(Effects::CHANGES));
            path.state = path.state.loosened(Places::of(Place::Slot(slot)));
            return Step::Passed;
        };
        self.add_to_value(slot, item, old, path);
        Step::Passed
    }

    fn add_to_value(&mut self, slot: u32, item: Ref, old: Ref, path: &mut Path) {
        let (origin, own) = (self.here(), self.bags.of(Store::Elements(slot)));
        let new = match (self.heap.get(old), self.heap.sequence(old)) {
            (_, Some((Kind::List, length @ ..LONGEST_EXACT_LIST))) => {
                let older = (0..length).map(|index| self.heap.element(old, index));
                let elements: Vec<Ref> = std::iter::once(item).chain(older).collect();
                self.heap.compound(Form::List, &elements, origin)
            }
            (Cell::Many(Kind::List, _), _) | (_, Some((Kind::List, _))) => {
                self.store_elements(slot, old, path);
                self.store_element(slot, item, path);
                self.add(Cell::Many(Kind::List, own))
            }
            _ => {
                self.note(Effects::ERRS);
                self.store_queued(slot, item, old, path);
                self.unknown(Unknown::ground(Kinds::one(Kind::List), Source::Computed))
            }
        };
        self.put(slot, new, path);
    }

    /// A priority queue is given `[item priority]`, and gives back the item alone.
    fn store_queued(&mut self, slot: u32, item: Ref, collection: Ref, path: &Path) {
        let is_queue = match self.heap.get(collection) {
            Cell::Constant(constant) => constant.is(Tag::Queue),
            cell => matches!(cell, Cell::Unknown(Unknown { source: Source::Computed, .. })),
        };
        match self.heap.elements(item).as_deref() {
            Some(&[queued, _]) if is_queue && !self.world.is_open() => {
                self.store_element(slot, queued, path);
                self.store_element(slot, item, &path.doubted());
            }
            _ => self.store_anything(Store::Elements(slot), 1),
        }
    }

    /// `[removeNext pattern G]`
    pub(super) fn remove_next(&mut self, slot: u32, pattern: Ref, path: &Path, k: Next<'_, 'p>) -> Outcome {
        self.read_global(slot, path, &mut |this, old, mut path| match (this.heap.get(old), this.heap.sequence(old)) {
            (_, Some((Kind::List, 0))) => this.fail(&[old]),
            (Cell::Constant(queue), _) if queue.is(Tag::Queue) => this.fail(&[old]),
            (Cell::Compound(Form::List, first, count), _) => {
                let rest = if count == 1 {
                    Cell::Constant(Term::EMPTY_LIST)
                } else {
                    Cell::Compound(Form::List, first + 1, count - 1)
                };
                let rest = this.add(rest);
                this.put(slot, rest, &mut path);
                this.unify_all(&[pattern], &[first], path, k)
            }
            (Cell::Many(Kind::List, bag), _) => {
                this.put(slot, old, &mut path);
                this.one_of_bag(bag, &[pattern], &path, k)
            }
            (Cell::Unknown(unknown), _) => {
                this.note(Effects::ERRS);
                let rest = this.unknown(unknown);
                this.put(slot, rest, &mut path);
                if unknown.source == Source::Computed && !this.world.is_open() {
                    let bag = this.bags.of(Store::Elements(slot));
                    return this.one_of_bag(bag, &[pattern], &path, k);
                }
                let element = this.unknown(unknown.element());
                this.unify_all(&[pattern], &[element], path.guessed(), k).or_failing()
            }
            _ => {
                this.report(old, &path, || Problem::WrongKind {
                    user: "`removeNext`".to_owned(),
                    wanted: "a list or a queue".to_owned(),
                });
                this.stop()
            }
        })
    }

    /// Unifies some values with one item of a bag, not knowing which, or whether there is any.
    pub(super) fn one_of_bag(&mut self, bag: BagId, values: &[Ref], path: &Path, k: Next<'_, 'p>) -> Outcome {
        self.bags.note_reader(bag, self.frame.procedure);
        let pattern = self.heap.freeze(values);
        let mut each = Outcome::NOTHING_YET;
        for Item { values: item, is_doubtful } in self.bags.candidates(bag, &pattern, &mut self.heap.work) {
            let next = Path { is_doubtful: path.is_doubtful || is_doubtful, ..path.guessed() };
            let outcome = self.undoing(|this| {
                let item = this.heap.thaw(&item);
                let mut reached = None;
                this.unify_all(values, &item, next, &mut |this, path| {
                    this.is_only_way = false;
                    let outcome = k(this, path);
                    reached = Some(reached.map_or(outcome, |earlier: Outcome| earlier.or(outcome)));
                    outcome
                });
                reached
            });
            each = outcome.map_or(each, |outcome| each.or(outcome));
        }
        if each == Outcome::NOTHING_YET { self.fail(values) } else { each.or_failing() }
    }

    /// Gives a value to each element that unifying has taken from a list of unknown length.
    pub(super) fn fill_elements(&mut self, path: Path, k: Next<'_, 'p>) -> Outcome {
        let Some((element, bag)) = self.heap.pending_elements.pop() else { return self.only(path, k) };
        let others = std::mem::take(&mut self.heap.pending_elements);
        self.deeper(|this| {
            this.one_of_bag(bag, &[element], &path, &mut |this, path| {
                this.heap.pending_elements.clone_from(&others);
                this.fill_elements(path, &mut |this, path| {
                    this.is_only_way = false;
                    k(this, path)
                })
            })
        })
    }

    pub(super) fn member(
        &mut self,
        membership: Membership,
        [value, sequence]: [Ref; 2],
        mut path: Path,
        k: Next<'_, 'p>,
    ) -> Outcome {
        if membership == Membership::EqualAtRandom {
            self.note(Effects::DRAWS);
        }
        let compares = membership != Membership::Unifying && self.heap.get(value) != Cell::Variable;
        let is_bound = !self.heap.kinds(value).may_be_unbound();
        let solutions = if compares && is_bound { Count::One } else { Count::Many };
        let is_unknown = matches!(self.heap.get(value), Cell::Unknown(_));
        let Some(elements) = self.heap.elements(sequence) else {
            let outcome = match self.heap.get(sequence) {
                Cell::Many(_, bag) => self.one_of_bag(bag, &[value], &path, k),
                Cell::Unknown(unknown) if unknown.is_ground => {
                    self.note(Effects::ERRS);
                    let element = self.unknown(unknown.element());
                    self.unify_all(&[value], &[element], path.guessed(), k).or_failing()
                }
                _ => {
                    self.note(Effects::ERRS);
                    self.do_anything(&[value, sequence], Count::One, path, k)
                }
            };
            return self.repeated(outcome, solutions);
        };
        if compares && !is_unknown {
            let best = elements.iter().map(|&element| self.heap.are_equal(value, element)).max().unwrap_or(Match::No);
            let step = self.test(best, &[value, sequence], &mut path);
            return self.after(step, path, k);
        }
        let drawn = if membership == Membership::EqualAtRandom { elements.len() } else { 0 };
        let outcome =
            self.choose(Choice { drawn, ..Choice::in_order(elements.len()) }, &path, &mut |this, position, path, _| {
                // A mismatch with one element says nothing of why the whole goal fails.
                let was_in_head = std::mem::replace(&mut this.frame.is_in_head, true);
                let mut path = if compares { path.guessed() } else { path };
                let step = this.unify_step(value, elements[position], &mut path);
                this.frame.is_in_head = was_in_head;
                let outcome = this.after(step, path, &mut |this, path| {
                    this.is_only_way = false;
                    k(this, path)
                });
                if compares { outcome.or_failing() } else { outcome }.into()
            });
        if outcome == Outcome::EXHAUSTED { self.fail(&[value, sequence]) } else { outcome }
    }
}
