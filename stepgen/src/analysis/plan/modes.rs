//! Follows calls from where the game is likely to start, and gives the tasks on the way a variant for each way in which
//! they are called: which arguments are bound, and which can be returned.
//!
//! The game may still call any task with anything, so each keeps its general form too. A budget bounds the extra code.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use step_runtime::internal::{Commit, Exhaustion, MOST_RETURNED, Tag, Term, Traits};

use super::call_graph::CallGraph;
use super::locals::{self, Callee, Callees, Setting, Site};
use super::optimizations::Optimizations;
use super::outputs;
use super::shortcuts::{self, Shortcuts};
use crate::ir::{GoalKind, Known, Method, Methods, Mode, Program, Task, TaskId, Variant};

/// How many goals may be copied or be busy. A large program gets less, since its build is long already.
const MOST_BUDGET: usize = 4000;
const LEAST_BUDGET: usize = 400;
/// How many variants a task may have, and how many if a call would otherwise fit none.
const MOST_VARIANTS: [usize; 2] = [3, 6];
/// How many variants may wait on one another for what they return.
const MOST_DEPTH: usize = 24;

pub(super) fn specialise(program: &mut Program, optimizations: Optimizations) {
    let by_task = shortcuts::find(program, optimizations);
    let tables = std::mem::take(&mut program.tables);
    let mut shortcuts = Shortcuts::new(&tables, by_task);
    let mut pass = Pass::new(program, optimizations);
    if optimizations.modes || optimizations.outputs || optimizations.first_solutions || optimizations.busy_code {
        pass.follow_roots(&mut shortcuts);
    }
    let Pass { variants, mut entered, starts, .. } = pass;
    starts.into_iter().for_each(|(id, start)| program.tasks[id as usize].first = Some(start));
    for (id, task) in (0..).zip(&mut program.tasks) {
        let setting = Setting { optimizations, may_parse: task.may_parse };
        let (defined, is_busy) = entered.remove(&id).unzip();
        task.is_busy = is_busy.unwrap_or(false) && optimizations.busy_code;
        match (task.methods_mut(), defined) {
            (Some(methods), Some(list)) => methods.list = list,
            (Some(methods), None) => {
                for method in &mut methods.list {
                    locals::define(method, &[], setting, &mut shortcuts, &mut General);
                }
            }
            (None, _) => {}
        }
    }
    program.tasks.extend(variants.into_iter().map(|planned| planned.task));
    program.tables = tables;
}

/// Leaves every call to the general form of its task.
struct General;

impl Callees for General {
    fn choose(&mut self, site: Site, _: &mut Shortcuts<'_>) -> Callee {
        Callee { task: site.task, outputs: Vec::new() }
    }
}

struct Planned {
    task: Task,
    /// What is known of each value that it returns, once its methods have been followed.
    returned: Vec<Known>,
}

struct Pass<'p> {
    program: &'p Program,
    optimizations: Optimizations,
    graph: CallGraph,
    recursive: Vec<bool>,
    sizes: Vec<usize>,
    budget: usize,
    /// Numbered on from the program's tasks.
    variants: Vec<Planned>,
    /// By original, the places of its variants.
    places: FxHashMap<TaskId, Vec<usize>>,
    /// The general forms that are reached: their methods, once followed, and whether the budget covers them.
    entered: FxHashMap<TaskId, (Vec<Method>, bool)>,
    queue: VecDeque<TaskId>,
    /// Each task that the game is likely to call for one solution, and the form of it that suits that.
    starts: Vec<(TaskId, TaskId)>,
    /// The one that is being followed.
    general: Option<TaskId>,
    /// The original and the modes of each task that is being followed, innermost last.
    path: Vec<(TaskId, Vec<Mode>)>,
    /// By task and argument, whether a new variable there can be returned, and whether it stays fresh.
    output_modes: FxHashMap<(TaskId, usize), [bool; 2]>,
    /// By task, whether it calls `Parse`.
    parsers: Vec<bool>,
}

impl<'p> Pass<'p> {
    fn new(program: &'p Program, optimizations: Optimizations) -> Self {
        let size = |task: &Task| task.methods().iter().flat_map(|methods| &methods.list).map(Method::size).sum();
        let (graph, sizes): (_, Vec<usize>) = (CallGraph::of(program), program.tasks.iter().map(size).collect());
        Self {
            program,
            optimizations,
            recursive: graph.recursive(),
            graph,
            budget: (2 * MOST_BUDGET).saturating_sub(sizes.iter().sum()).clamp(LEAST_BUDGET, MOST_BUDGET),
            sizes,
            variants: Vec::new(),
            places: FxHashMap::default(),
            entered: FxHashMap::default(),
            queue: VecDeque::new(),
            starts: Vec::new(),
            general: None,
            path: Vec::new(),
            output_modes: FxHashMap::default(),
            parsers: program
                .tasks
                .iter()
                .map(|task| program.parses && task.methods().is_some_and(|it| it.list.iter().any(starts_parsing)))
                .collect(),
        }
    }

    fn follow_roots(&mut self, shortcuts: &mut Shortcuts<'_>) {
        let program = self.program;
        let written = || (0..).zip(&program.tasks).filter(|(_, task)| task.signature.is_some());
        let is_main = |task: &Task| task.signature.as_ref().is_some_and(|signature| signature.is_main);
        let is_uncalled = |id: TaskId| self.graph.callers[id as usize].iter().all(|&caller| caller == id);
        let mains = written().filter(|(_, task)| is_main(task)).map(|(id, _)| id);
        let roots: Vec<TaskId> = program.entries.iter().map(|&(entry, _)| entry).chain(mains).collect();
        let values = if calls_values(program) { tasks_as_values(program) } else { Vec::new() };
        let is_value: FxHashSet<TaskId> = values.iter().copied().collect();
        let uncalled = written().map(|(id, _)| id).filter(|id| is_uncalled(*id) && !is_value.contains(id)).collect();
        for (tasks, is_called_by_game) in [(roots, true), (values, false), (uncalled, true)] {
            for id in tasks {
                let task = program.task(id);
                // The game is likely to want every solution of a predicate, which only the general form gives.
                if is_called_by_game && (!task.is_retriable() || task.traits.has(Traits::BUILTIN)) {
                    let modes = vec![Mode::ANY; task.arity.into()];
                    let callee = self.choose(Site { task: id, modes, may_parse: false, is_last: false }, shortcuts);
                    self.starts.push((id, callee.task));
                } else {
                    self.enter(id);
                }
                self.follow_entered(shortcuts);
            }
        }
    }

    /// Notes that the general form of a task is called.
    fn enter(&mut self, id: TaskId) {
        let task = self.program.task(id);
        let is_data = task.methods().and_then(Methods::table).is_some() && self.sizes[id as usize] == 0;
        if !is_data && !self.entered.contains_key(&id) {
            let is_busy = self.spend(id);
            self.entered.insert(id, (Vec::new(), is_busy));
            self.queue.push_back(id);
        }
    }

    fn spend(&mut self, id: TaskId) -> bool {
        self.budget.checked_sub(self.sizes[id as usize]).inspect(|&left| self.budget = left).is_some()
    }

    fn follow_entered(&mut self, shortcuts: &mut Shortcuts<'_>) {
        while let Some(id) = self.queue.pop_front() {
            let task = self.program.task(id);
            task.inner.into_iter().for_each(|inner| self.enter(inner));
            self.general = Some(id);
            let (list, _) = self.follow(id, vec![Mode::ANY; task.arity.into()], task.may_parse, None, shortcuts);
            self.general = None;
            self.entered.entry(id).and_modify(|(methods, _)| *methods = list);
        }
    }

    /// The methods of a task as they are under some modes, and what is known of each value that they return.
    fn follow(
        &mut self,
        id: TaskId,
        modes: Vec<Mode>,
        may_parse: bool,
        own: Option<TaskId>,
        shortcuts: &mut Shortcuts<'_>,
    ) -> (Vec<Method>, Vec<Known>) {
        let mut list = self.program.task(id).methods().map_or_else(Vec::new, |methods| methods.list.clone());
        let mut returned = vec![Known::Int; modes.iter().filter(|&&mode| mode == Mode::Out).count()];
        let setting = Setting { optimizations: self.optimizations, may_parse };
        self.path.push((id, modes.clone()));
        for method in &mut list {
            let known = locals::define(method, &modes, setting, shortcuts, self);
            // A last call of itself returns only what its other methods do.
            if !method
                .goals
                .last()
                .is_some_and(|last| matches!(last.kind, GoalKind::Call(callee, _) if Some(callee) == own))
            {
                returned.iter_mut().zip(known).for_each(|(all, known)| *all = known.min(*all));
            }
        }
        self.path.pop();
        (list, returned)
    }

    /// The most of a call's modes that a variant could use.
    fn usable_modes(&mut self, site: &Site, methods: &Methods) -> Vec<Mode> {
        let (own, mut outputs) = (self.path.last().filter(|(own, _)| site.is_last && *own == site.task), 0);
        let usable = |(argument, &mode): (usize, &Mode)| {
            // A task that only ever goes on with less than it knew ends up calling itself, and so can loop.
            match own.map_or(mode, |(_, own)| mode.meet(own[argument])) {
                Mode::In(_) if !self.optimizations.modes => Mode::ANY,
                given @ (Mode::Out | Mode::Fresh) => {
                    let [can_return, stays_fresh] =
                        *self.output_modes.entry((site.task, argument)).or_insert_with(|| {
                            let can_return = outputs::can_return(site.task, methods, argument, &self.recursive);
                            [can_return, self.optimizations.fresh_variables && outputs::keeps_fresh(methods, argument)]
                        });
                    if given == Mode::Out && can_return && outputs < MOST_RETURNED {
                        outputs += 1;
                        Mode::Out
                    } else if stays_fresh {
                        Mode::Fresh
                    } else {
                        Mode::ANY
                    }
                }
                mode => mode,
            }
        };
        site.modes.iter().enumerate().map(usable).collect()
    }

    /// The place of the variant that makes the most of a call, and whether another would make much more of it.
    fn nearest(&self, id: TaskId, modes: &[Mode], may_parse: bool) -> Option<(usize, bool)> {
        let kind = |mode: Mode| if let Mode::In(known) = mode { Mode::In(known.min(Known::Bound)) } else { mode };
        let shortfall = |&place: &usize| {
            let task = &self.variants[place].task;
            let pairs = || task.variant.iter().flat_map(|variant| &variant.modes).zip(modes);
            let fits = task.may_parse >= may_parse && pairs().all(|(&own, &given)| own.meet(given) == own);
            let differences = pairs().filter(|&(&own, &given)| kind(own) != kind(given)).count();
            fits.then_some((differences + usize::from(task.may_parse != may_parse), place))
        };
        self.places.get(&id)?.iter().filter_map(shortfall).min().map(|(shortfall, place)| (place, shortfall > 0))
    }

    fn is_worth_a_variant(&self, id: TaskId, modes: &[Mode], may_parse: bool) -> bool {
        let task = self.program.task(id);
        let is_bound = modes.iter().any(|&mode| mode != Mode::ANY);
        task.searches
            || modes.contains(&Mode::Out)
            || may_parse != task.may_parse
            || is_bound && self.recursive[id as usize]
    }

    fn add_variant(
        &mut self,
        id: TaskId,
        modes: Vec<Mode>,
        may_parse: bool,
        shortcuts: &mut Shortcuts<'_>,
    ) -> Option<usize> {
        let (original, place) = (self.program.task(id), self.variants.len());
        let variant = Variant { original: id, modes: modes.clone(), is_first: false };
        let mut task = original.copy(variant, original.methods()?.with_list(Vec::new()));
        (task.may_parse, task.is_busy) = (may_parse, self.optimizations.busy_code);
        self.variants.push(Planned { task, returned: Vec::new() });
        self.places.entry(id).or_default().push(place);
        let (list, returned) = self.follow(id, modes, may_parse, Some(self.number(place)), shortcuts);
        self.variants[place].task.methods_mut()?.list = list;
        self.variants[place].returned = returned;
        Some(place)
    }

    fn number(&self, place: usize) -> TaskId {
        (self.program.tasks.len() + place) as TaskId
    }

    fn variant_for(&mut self, site: &Site, shortcuts: &mut Shortcuts<'_>) -> Option<usize> {
        let (id, task) = (site.task, self.program.task(site.task));
        let depends_on_state =
            task.commit == Commit::OnSuccessUnlessFluent || task.exhaustion == Exhaustion::ErrorUnlessFluent;
        let methods = task.methods().filter(|methods| methods.table().is_none() && !depends_on_state)?;
        let may_parse = task.may_parse && (site.may_parse || self.parsers[id as usize]);
        let modes = self.usable_modes(site, methods);
        let nearest = self.nearest(id, &modes, may_parse);
        let wants_another = nearest.is_none_or(|(_, is_short)| is_short)
            && self.is_worth_a_variant(id, &modes, may_parse)
            && self.places.get(&id).map_or(0, Vec::len) < MOST_VARIANTS[usize::from(nearest.is_none())]
            && self.path.len() < MOST_DEPTH;
        if wants_another && self.spend(id) {
            self.add_variant(id, modes, may_parse, shortcuts)
        } else {
            nearest.map(|(place, _)| place)
        }
    }
}

impl Callees for Pass<'_> {
    fn choose(&mut self, site: Site, shortcuts: &mut Shortcuts<'_>) -> Callee {
        let is_general_loop = site.is_last && self.general == Some(site.task) && self.path.len() == 1;
        let Some(place) = (!is_general_loop).then(|| self.variant_for(&site, shortcuts)).flatten() else {
            self.enter(site.task);
            return General.choose(site, shortcuts);
        };
        let Planned { task, returned } = &self.variants[place];
        let modes = task.variant.iter().flat_map(|variant| &variant.modes);
        let arguments = modes.enumerate().filter(|&(_, &mode)| mode == Mode::Out).map(|(argument, _)| argument);
        let known = returned.iter().copied().chain(std::iter::repeat(Known::Nothing));
        Callee { task: self.number(place), outputs: arguments.zip(known).collect() }
    }
}

fn has_goal(method: &Method, is_wanted: impl Fn(&GoalKind) -> bool) -> bool {
    let mut is_found = false;
    method.walk(&mut |goal| is_found |= is_wanted(&goal.kind));
    is_found
}

fn starts_parsing(method: &Method) -> bool {
    has_goal(method, |goal| matches!(goal, GoalKind::Higher(higher, ..) if higher.function == "goals::parse"))
}

fn calls_values(program: &Program) -> bool {
    program.methods().any(|method| {
        has_goal(method, |goal| match goal {
            GoalKind::CallValue(_) => true,
            GoalKind::Builtin(builtin, _) => builtin.calls_values(),
            _ => false,
        })
    })
}

/// The tasks that the program names as values, each as often as it does.
fn tasks_as_values(program: &Program) -> Vec<TaskId> {
    let mut constants: Vec<Term> = program.slots.iter().map(|slot| slot.initial).collect();
    for method in program.methods() {
        method.walk(&mut |goal| goal.each_operand(&mut |operand| constants.extend(operand.constant())));
    }
    let in_tuples = program.pool.constants.iter().filter(|_| program.reflection.is_empty());
    let tasks = constants.iter().chain(in_tuples).filter(|constant| constant.is(Tag::Task));
    tasks.map(|task| task.index() as TaskId).collect()
}
