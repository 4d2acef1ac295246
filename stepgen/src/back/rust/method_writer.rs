//! What is known about the method that is being written, and how its locals and operands are spelt.

use super::exit::Exit;
use super::generator::Generator;
use super::lines::{Lines, commas};
use super::names::Function;
use super::split;
use crate::ir::{Goal, Known, Local, Method, Operand, Part, Task};

pub(super) struct MethodWriter<'w, 'a> {
    pub generator: &'w mut Generator<'a>,
    pub task: &'a Task,
    pub method: &'a Method,
    pub locals: Vec<String>,
    pub owner: &'w Function,
    pub rests: split::Rests,
    /// The parts that have been given functions of their own, still to be written.
    pub pending: Vec<Pending>,
    /// How many labels it has made.
    pub labels: usize,
}

pub(super) struct Pending {
    pub function: Function,
    pub goals: Vec<Goal>,
    pub locals: Vec<Local>,
    pub continues: bool,
    /// Whether it stands for a closure, and not for the rest of a long body.
    pub is_resumed: bool,
}

/// The path of one of the runtime's operations that can be inlined.
pub(super) fn operation(task: &Task, name: &str) -> String {
    format!("{}::{name}", if task.is_hot { "inline" } else { "rt" })
}

impl MethodWriter<'_, '_> {
    pub fn operation(&self, name: &str) -> String {
        operation(self.task, name)
    }

    /// What tells the labels and variables of one choice from those around it.
    pub fn next_suffix(&mut self) -> String {
        self.labels += 1;
        if self.labels == 1 { String::new() } else { format!("_{}", self.labels) }
    }

    pub fn define(&self, local: Local, value: &str, out: &mut Lines) {
        out.line(match self.rests.share_locals {
            true => format!("locals.set({local}, {value});"),
            false => format!("let {} = {value};", self.locals[local as usize]),
        });
    }

    /// Binds a pattern to what an expression gives, or fails as that does.
    pub fn require(&self, pattern: &str, expression: Lines, exit: &Exit, out: &mut Lines) {
        // A `?` takes rustc twice as long.
        if exit.failure.is_some() || self.generator.is_large && !self.task.is_hot {
            out.surround(&format!("let Ok({pattern}) = "), expression, &format!(" else {{ {} }};", exit.fail()));
        } else if pattern == "()" {
            out.surround("", expression, "?;");
        } else {
            out.surround(&format!("let {pattern} = "), expression, "?;");
        }
    }

    pub fn fail_if(&self, condition: &str, exit: &Exit, out: &mut Lines) {
        out.line(format!("if {condition} {{ {} }}", exit.failure.as_deref().unwrap_or("return FAIL")));
    }

    pub fn is_bound(&self, operand: Operand) -> bool {
        self.method.known(operand) >= Known::Bound
    }

    pub fn operand(&mut self, operand: Operand) -> String {
        match operand {
            Operand::Constant(term) => self.generator.constants.term(term),
            Operand::Local(local) if self.rests.share_locals => format!("locals.get({local})"),
            Operand::Local(local) => self.locals[local as usize].clone(),
        }
    }

    pub fn resolved(&mut self, operand: Operand) -> String {
        let text = self.operand(operand);
        if operand.local().is_none() || self.is_bound(operand) { text } else { format!("m.resolve({text})") }
    }

    pub fn operands(&mut self, operands: &[Operand]) -> Vec<String> {
        operands.iter().map(|&operand| self.operand(operand)).collect()
    }

    /// `a, b, c`
    pub fn list(&mut self, operands: &[Operand]) -> String {
        commas(self.operands(operands))
    }

    pub fn definitions(&self, parts: &[Part], read: impl Fn(usize) -> String, out: &mut Lines) {
        for (index, part) in parts.iter().enumerate() {
            if let Part::New(local) = *part {
                self.define(local, &read(index), out);
            }
        }
    }
}
