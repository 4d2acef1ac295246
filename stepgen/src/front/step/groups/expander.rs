//! Goes through the items in order, and applies each file's current group.

use std::collections::{HashMap, HashSet};

use step_runtime::Value;

use super::oracle::{EXPANSION, GROUP, Oracle};
use super::quoting::Quoter;
use crate::common::diagnostic::{Diagnostic, Outcome};
use crate::common::text::{FileId, Sources, Span};
use crate::front::step::ast::{Annotation, Item, Method, Name, Term};
use crate::front::step::scope;
use crate::front::{Context, Links};

struct Expander<'e> {
    oracle: Oracle<'e>,
    quoter: Quoter,
    /// The current group of each file, and the annotation that began it.
    groups: HashMap<FileId, (Value, Span)>,
}

/// Whether the program has groups, or may have them in source that could not be read.
pub(crate) fn may_apply(items: &[Item], links: &Links) -> bool {
    links.is_doubtful(GROUP) || items.iter().any(|item| item.defined_name() == Some(GROUP))
}

/// The items with every group applied. The first error in a group's code ends the pass, and the rest is left out.
pub(crate) fn expand(items: Vec<Item>, context: &mut Context<'_>) -> Vec<Item> {
    if !may_apply(&items, &context.links) {
        return items;
    }
    if context.links.is_incomplete || items.iter().any(|item| item.hole().is_some()) {
        return outside_groups(items, &context.sources, &mut context.links);
    }
    let oracle = Oracle::new(context.options, &mut context.sources, context.start);
    let mut expander = Expander { oracle, quoter: Quoter::default(), groups: HashMap::new() };
    if let Err(error) = items.into_iter().try_for_each(|item| expander.item(item)) {
        context.diagnostics.push(*error);
        context.links.is_incomplete = true;
    }
    expander.oracle.into_items()
}

/// Code with holes cannot run, so this leaves out each file from the first place at which a group may begin.
fn outside_groups(mut items: Vec<Item>, sources: &Sources, links: &mut Links) -> Vec<Item> {
    let mut grouped_files = HashSet::new();
    items.retain(|item| {
        let (span, annotations) = match item {
            Item::Method(method) | Item::Initially(method) => (method.span, &method.annotations[..]),
            Item::Declaration(declaration) => (declaration.name.span, &declaration.annotations[..]),
            Item::Extern(_) => return true,
            // Only an annotation can begin a group.
            Item::Hole(hole) if !sources.snippet(hole.span).starts_with('[') => (hole.span, &[][..]),
            Item::Hole(hole) => return !grouped_files.insert(hole.span.file),
        };
        if !annotations.iter().all(scope::is_known_annotation) {
            grouped_files.insert(span.file);
        }
        !grouped_files.contains(&span.file)
    });
    links.is_incomplete |= !grouped_files.is_empty();
    items
}

impl Expander<'_> {
    fn item(&mut self, mut item: Item) -> Outcome<()> {
        let facts = match &mut item {
            Item::Method(method) | Item::Initially(method) => self.take_groups(&mut method.annotations)?,
            Item::Declaration(declaration) => self.take_groups(&mut declaration.annotations)?,
            Item::Extern(_) | Item::Hole(_) => Vec::new(),
        };
        if let Item::Method(method) = &mut item {
            self.rewrite_head(method)?;
        }
        std::iter::once(item).chain(facts).for_each(|item| self.oracle.add(item));
        Ok(())
    }

    /// Removes the annotations that begin groups, and returns the facts that those expand to.
    fn take_groups(&mut self, annotations: &mut Vec<Annotation>) -> Outcome<Vec<Item>> {
        let mut facts = Vec::new();
        if !self.oracle.defines(GROUP) {
            return Ok(facts);
        }
        for annotation in std::mem::take(annotations) {
            let (group, span) = (self.quoter.annotation(&annotation.terms), annotation.span);
            if !self.oracle.begins_group(&group, span)? {
                annotations.push(annotation);
                continue;
            }
            if !self.oracle.defines(EXPANSION) {
                let error = Diagnostic::error(
                    span,
                    format!("this begins a declaration group, but `{EXPANSION}` is not defined yet"),
                );
                return Err(Box::new(error.hint("define it above the first group")));
            }
            if let Some(fact) = self.oracle.expansion(&group, &group, span)? {
                let (name, arguments) = self.head(fact, span, span, &[])?;
                facts.push(Item::Method(Method {
                    annotations: Vec::new(),
                    name,
                    arguments,
                    guards: Vec::new(),
                    body: Vec::new(),
                    span,
                }));
            }
            self.groups.insert(span.file, (group, span));
        }
        Ok(facts)
    }

    fn rewrite_head(&mut self, method: &mut Method) -> Outcome<()> {
        let span = method.name.span;
        let Some((group, group_span)) = self.groups.get(&span.file).cloned() else { return Ok(()) };
        let mut head = vec![Value::String(method.name.text.clone())];
        for argument in &method.arguments {
            head.push(self.quoter.term(argument, &mut |name, span| self.oracle.global(name, span))?);
        }
        match self.oracle.expansion(&group, &Value::Tuple(head), span)? {
            Some(new) => (method.name, method.arguments) = self.head(new, span, group_span, &method.arguments)?,
            None => drop(self.groups.remove(&span.file)),
        }
        Ok(())
    }

    /// The head that an expansion stands for. Terms that were not in the `written` head are placed at the group.
    fn head(&self, expansion: Value, span: Span, group: Span, written: &[Term]) -> Outcome<(Name, Vec<Term>)> {
        let mut parts = if let Value::Tuple(parts) = expansion { parts } else { Vec::new() }.into_iter();
        let refuse = |cause: &str| {
            Box::new(Diagnostic::error(span, format!("the expansion of this {cause}")).also(group, "in this group"))
        };
        let Some(Value::String(text) | Value::Task(text)) = parts.next() else {
            return Err(refuse("is not a tuple that starts with a task's name"));
        };
        if parts.len() > crate::common::limits::ARGUMENTS {
            return Err(refuse("has too many arguments"));
        }
        let arguments = parts.map(|part| self.quoter.unquote(part, group, written)).collect::<Option<_>>();
        Ok((Name { text, span }, arguments.ok_or_else(|| refuse("holds a value that cannot be written in a head"))?))
    }
}
