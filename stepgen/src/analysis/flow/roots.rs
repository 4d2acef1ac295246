//! Follows a whole program, from each call that the game may make.

use step_runtime::internal::Traits;

use super::domain::{Origin, Places, Shape, Source, State, Unknown};
use super::interpreter::{Interpreter, from_game};
use super::procedure::{Key, Mode, ProcedureId};
use super::survey::Survey;
use super::world::World;
use crate::ir::{Body, Program, Signature, TaskId};

/// All that following a program has shown.
pub(crate) struct Flow<'p> {
    pub interpreter: Interpreter<'p>,
    /// The calls from outside that are not doubtful, in the order in which they were added.
    pub roots: Vec<ProcedureId>,
}

impl<'p> Flow<'p> {
    /// There is none if even following it without constants takes too long.
    pub fn of(program: &'p Program, world: &'p World) -> Option<Self> {
        let mut flow = Self { interpreter: Interpreter::new(program, world), roots: Vec::new() };
        flow.start()?;
        if world.is_open() { flow.call_everything() } else { flow.call_as_a_game_would() }?;
        Some(flow)
    }

    /// The same, for a game that makes only these calls, or only one of them and as its first.
    pub fn of_calls(program: &'p Program, world: &'p World, calls: &[TaskId], is_first: bool) -> Option<Self> {
        let mut flow = Self { interpreter: Interpreter::new(program, world), roots: Vec::new() };
        flow.start()?;
        calls
            .iter()
            .for_each(|&task| flow.add(task, if is_first { Places::default() } else { Places::ALL }, Mode::default()));
        flow.settle().map(|()| flow)
    }

    fn settle(&mut self) -> Option<()> {
        self.interpreter.settle().then_some(())
    }

    fn start(&mut self) -> Option<()> {
        for &task in &self.interpreter.program.initially {
            self.add(task, Places::ALL, Mode { is_starting: true, has_assumed: true, ..Mode::default() });
        }
        self.settle()
    }

    /// The tasks of the scripts, which the game can call by name.
    fn callable(&self) -> Vec<TaskId> {
        let program = self.interpreter.program;
        let is_callable = |&id: &TaskId| {
            let task = program.task(id);
            task.is_written() && !task.traits.has(Traits::HIDDEN) && matches!(task.body, Body::Methods(_) | Body::Facts)
        };
        (0..program.tasks.len() as TaskId).filter(is_callable).collect()
    }

    fn call_everything(&mut self) -> Option<()> {
        let entries = self.interpreter.program.entries.iter().map(|&(task, _)| task);
        for task in self.callable().into_iter().chain(entries) {
            self.add(task, Places::ALL, Mode { wants_all: true, ..Mode::default() });
        }
        self.settle()
    }

    fn call_as_a_game_would(&mut self) -> Option<()> {
        let (program, callable) = (self.interpreter.program, self.callable());
        let is_for_game = |task: TaskId| program.task(task).signature.as_ref().is_some_and(Signature::is_for_game);
        let survey = &self.interpreter.survey;
        let (uncalled, values): (Vec<_>, Vec<_>) = callable
            .iter()
            .filter(|&&task| !is_for_game(task) && !survey.is_called[task as usize])
            .partition(|&&task| !survey.is_named_as_value(task));
        let entries: Vec<TaskId> = callable.iter().copied().filter(|&task| is_for_game(task)).chain(uncalled).collect();
        let first_calls = written_by_others(survey, &entries, &values);
        // Any later call goes first, since that finds most of what is stored.
        entries.iter().for_each(|&task| self.add(task, Places::ALL, Mode::default()));
        for (&task, loose) in entries.iter().zip(first_calls) {
            self.add(task, loose, Mode { has_assumed: true, ..Mode::default() });
        }
        self.settle()?;

        // A task that is only handed about, as to an editor's button, may be called by whoever is given it.
        let mut is_reached = vec![[false; 2]; program.tasks.len()];
        let note_reached = |flow: &Self, is_reached: &mut Vec<[bool; 2]>| {
            for procedure in &flow.interpreter.procedures {
                is_reached[procedure.key.task as usize][usize::from(procedure.key.mode.is_doubtful)] = true;
            }
        };
        note_reached(self, &mut is_reached);
        for task in values.into_iter().filter(|&task: &TaskId| !is_reached[task as usize][0]) {
            self.add(task, Places::ALL, Mode { has_assumed: true, ..Mode::default() });
        }
        self.settle()?;

        // What nothing reaches may still store values, if the game calls it after all.
        note_reached(self, &mut is_reached);
        for task in callable.into_iter().filter(|&task| is_reached[task as usize] == [false; 2]) {
            self.interpreter.root(self.interpreter.blind_key(task, Mode::default()));
        }
        self.settle()
    }

    fn add(&mut self, id: TaskId, loose: Places, mode: Mode) {
        let (task, interpreter) = (self.interpreter.program.task(id), &mut self.interpreter);
        let declared = |position: usize| Some(&task.signature.as_ref()?.parameters.get(position)?.declared);
        let argument = |position: usize| {
            declared(position).filter(|_| !mode.wants_all).map_or(Unknown::any(Source::Game), from_game)
        };
        let origin = task
            .methods()
            .and_then(|methods| methods.list.first())
            .map_or(interpreter.nowhere(), |method| Origin::at(method.span));
        let arguments = Shape::of_unknowns((0..task.arity.into()).map(argument), origin);
        let reads = interpreter.survey.footprint(id).reads;
        let state = State::with_loose(loose.within(reads));
        let mode = Mode { has_assumed: mode.has_assumed && !state.loose().is_empty(), ..mode };
        let suspects = if mode.has_assumed { state.loose() } else { Places::default() };
        let procedure = interpreter.root(Key { task: id, arguments, state, mode, suspects });
        self.roots.push(procedure);
    }
}

/// For each entry, the places that the game may have changed before its first call, by calling something else.
fn written_by_others(survey: &Survey, entries: &[TaskId], values: &[TaskId]) -> Vec<Places> {
    let writes = |&task: &TaskId| survey.footprint(task).writes;
    let (mut once, mut twice) = (Places::default(), Places::default());
    for written in entries.iter().map(writes) {
        (once, twice) = (once.with(written), twice.with(once.within(written)));
    }
    let by_values = values.iter().map(writes).fold(Places::default(), Places::with);
    entries.iter().map(|entry| twice.with(once.with(by_values).without(writes(entry)))).collect()
}
