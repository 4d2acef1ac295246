//! Between the numbers that a program runs on and the names that a save holds, in both directions.

use std::cell::OnceCell;

use super::format::{Item, Method, Order, STYLE_BITS};
use crate::layout::Style;
use crate::program::{Program, Traits};
use crate::term::{Discipline, Tag, Term};

pub(super) struct Names<'p> {
    program: &'p Program,
    /// Each task's sites, in load order. Few states hold a method, so this waits until one does.
    sites: OnceCell<Vec<Vec<u32>>>,
}

impl<'p> Names<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self { program, sites: OnceCell::new() }
    }

    pub fn of_task(&self, task: u32) -> Item {
        let name = self.program.task_name(task).to_owned();
        if self.program.task_named(&name) == Some(task) { Item::Task(name) } else { Item::Builtin(name) }
    }

    pub fn builtin(&self, name: &str) -> Option<Term> {
        let name = self.program.symbol(name)?;
        let place = self.program.tasks.iter().position(|task| task.name == name && task.traits.has(Traits::BUILTIN))?;
        Some(Term::task(place as u32))
    }

    pub fn of_method(&self, method: Term) -> Method {
        let task = self.program.sites[method.index()].task;
        let position = self.sites_of(task).partition_point(|&site| site as usize <= method.index());
        Method { task: self.program.task_name(task).to_owned(), position: position as u32 }
    }

    pub fn method(&self, method: &Method) -> Option<Term> {
        let sites = self.sites_of(self.program.task_named(&method.task)?);
        sites.get(method.position.checked_sub(1)? as usize).map(|&site| Term::atom(Tag::Method, site))
    }

    fn sites_of(&self, task: u32) -> &[u32] {
        let by_task = self.sites.get_or_init(|| {
            let mut by_task = vec![Vec::new(); self.program.tasks.len()];
            (0..).zip(&self.program.sites).for_each(|(number, site)| by_task[site.task as usize].push(number));
            by_task
        });
        &by_task[task as usize]
    }
}

pub(super) fn style_bits(style: Style) -> u8 {
    STYLE_BITS.iter().enumerate().map(|(bit, &flag)| u8::from(style.has(flag)) << bit).sum()
}

pub(super) fn style_of(bits: u8) -> Style {
    let flags = STYLE_BITS.iter().enumerate().filter(|(bit, _)| bits >> bit & 1 == 1);
    flags.fold(Style::PLAIN, |style, (_, &flag)| style.with(flag))
}

impl Order {
    pub fn of(discipline: Discipline) -> Self {
        match discipline {
            Discipline::Highest => Self::Highest,
            Discipline::Lowest => Self::Lowest,
            Discipline::Stack => Self::Stack,
            Discipline::Queue => Self::Queue,
            Discipline::Set => Self::Set,
        }
    }

    pub fn discipline(self) -> Discipline {
        match self {
            Self::Highest => Discipline::Highest,
            Self::Lowest => Discipline::Lowest,
            Self::Stack => Discipline::Stack,
            Self::Queue => Discipline::Queue,
            Self::Set => Discipline::Set,
        }
    }
}
