//! How values print.

use super::building::{dictionary_pairs, queue_items};
use super::limits::charge_work;
use super::recursion::{count_step, descend};
use super::strings::{length_bound, push_characters};
use crate::error::ErrorKind;
use crate::machine::{Flow, Machine};
use crate::number_format::{write_float, write_int, write_rounded_float};
use crate::term::{Tag, Term};

/// How many entries of a dictionary or queue are shown.
const SHOWN_ENTRIES: usize = 20;

/// Appends the notation of a value that stands by itself.
pub(crate) fn notate(m: &mut Machine<'_>, term: Term, out: &mut String) -> Flow {
    Printer { out, limit: m.settings.limits.memory_bytes / 4, is_exact: false }.bare(m, term)
}

/// Appends the notation that a value has inside another.
pub(crate) fn notate_nested(m: &mut Machine<'_>, term: Term, out: &mut String) -> Flow {
    Printer { out, limit: m.settings.limits.memory_bytes / 4, is_exact: false }.value(m, term)
}

/// As [`notate`], for a message. It gives up after `limit` bytes.
pub(super) fn notate_exactly(m: &mut Machine<'_>, term: Term, limit: usize, out: &mut String) -> Flow {
    let mut printer = Printer { out, limit, is_exact: true };
    if m.resolve(term).is_quoted_symbol() { printer.value(m, term) } else { printer.bare(m, term) }
}

/// As [`notate_nested`], for a message.
pub(super) fn notate_nested_exactly(m: &mut Machine<'_>, term: Term, limit: usize, out: &mut String) -> Flow {
    Printer { out, limit, is_exact: true }.value(m, term)
}

struct Printer<'o> {
    out: &'o mut String,
    /// The length at which printing gives up.
    limit: usize,
    /// Whether to tell apart what prints alike and does not unify: `2.0` and `2`, or BotL's strings and symbols.
    is_exact: bool,
}

impl Printer<'_> {
    fn check_length(&self, m: &mut Machine<'_>) -> Flow {
        if self.out.len() > self.limit {
            Err(m.raise(ErrorKind::Limit, "a value is too long to print"))
        } else {
            Ok(())
        }
    }

    /// Like [`Self::value`], but a string gets no bars.
    fn bare(&mut self, m: &mut Machine<'_>, term: Term) -> Flow {
        let term = m.resolve(term);
        if !term.is_string() {
            return self.value(m, term);
        }
        self.check_length(m)?;
        push_characters(m, term, self.out);
        charge_work(m, length_bound(m, term) / 8)
    }

    fn value(&mut self, m: &mut Machine<'_>, term: Term) -> Flow {
        self.check_length(m)?;
        let term = m.resolve(term);
        match term.tag() {
            Tag::Symbol | Tag::Quoted if self.is_exact && (term.is_quoted_symbol() || term.is(Tag::Quoted)) => {
                self.out.push('"');
                self.bare(m, if term.is(Tag::Quoted) { m.heap.cell(term, 0) } else { term })?;
                self.out.push('"');
            }
            Tag::Float if self.is_exact => self.out.push_str(&format!("{:?}", term.as_float())),
            Tag::Symbol | Tag::String => {
                let start = self.out.len();
                self.bare(m, term)?;
                if self.out[start..].contains(' ') || self.out[start..].starts_with('?') {
                    self.out.insert(start, '|');
                    self.out.push('|');
                }
            }
            Tag::Int => write_int(term.as_int(), self.out),
            Tag::Float if m.program.rounds_floats => write_rounded_float(term.as_float(), self.out),
            Tag::Float => write_float(term.as_float(), self.out),
            Tag::Bool => self.out.push_str(if term == Term::TRUE { "True" } else { "False" }),
            Tag::Null => self.out.push_str(if term == Term::PADDING { "<>" } else { "null" }),
            Tag::Object => self.out.push_str("<collection>"),
            Tag::EmptyList => self.out.push_str("Empty"),
            Tag::Task => self.out.push_str(m.program.task_name(term.index() as u32)),
            Tag::Marker => self.out.extend(["[", term.as_marker().name(), "]"]),
            Tag::Method => self.out.extend(["Method ", m.program.method_head(term.index())]),
            Tag::Lambda => self.out.push_str("anonymous"),
            Tag::Frame => self.out.push_str("<frame>"),
            Tag::Global => self.out.push_str(m.program.slot_name(term.index() as u32)),
            Tag::Variable | Tag::Hole => {
                self.out.extend(["?", term.label().map_or("", |name| m.program.spelling(name))]);
                if term.is_variable() {
                    // Not the address, which depends on how the program was compiled.
                    write_int(m.scratch.number_of_variable(term), self.out);
                }
            }
            Tag::Phrase | Tag::Bits | Tag::Blank => self.out.push_str("<opaque>"),
            _ => descend(m, |m| self.compound(m, term))?,
        }
        Ok(())
    }

    fn compound(&mut self, m: &mut Machine<'_>, term: Term) -> Flow {
        match term.tag() {
            Tag::Text => self.items(m, ["\"", "\""], term, usize::MAX, Self::bare),
            Tag::List => self.items(m, ["(", ")"], term, usize::MAX, Self::value),
            Tag::Structure => self.structure(m, term),
            Tag::Dictionary => {
                let pairs = dictionary_pairs(m, term)?;
                self.items(m, ["{", "}"], pairs, SHOWN_ENTRIES, Self::dictionary_entry)
            }
            Tag::Queue if m.heap.discipline(term).has_priorities() => {
                let pairs = queue_items(m, term)?;
                self.items(m, ["[", "]"], pairs, SHOWN_ENTRIES, |printer, m, pair| {
                    printer.pair(m, ["(", ", ", ")"], pair)
                })
            }
            Tag::Queue => {
                let items = queue_items(m, term)?;
                self.items(m, ["[", "]"], items, SHOWN_ENTRIES, Self::value)
            }
            Tag::Handle => {
                let [name, high, low] = m.heap.fields(term);
                self.bare(m, name)?;
                self.out.push_str(&format!("#{}", high.as_bits() << 32 | low.as_bits()));
                Ok(())
            }
            Tag::Quoted => self.bare(m, m.heap.cell(term, 0)),
            Tag::Formula => self.items(m, ["@(", ")"], term.retagged(Tag::Tuple).rest(), usize::MAX, Self::value),
            _ => self.items(m, ["[", "]"], term, usize::MAX, Self::value),
        }
    }

    fn items(
        &mut self,
        m: &mut Machine<'_>,
        [opener, closer]: [&str; 2],
        mut rest: Term,
        most: usize,
        item: fn(&mut Self, &mut Machine<'_>, Term) -> Flow,
    ) -> Flow {
        self.out.push_str(opener);
        let mut count = 0;
        while let Some([head, tail]) = m.heap.split(rest) {
            if count == most {
                self.out.extend([" ... ", closer]);
                return Ok(());
            }
            if count > 0 {
                self.out.push(' ');
            }
            item(self, m, m.resolve(head))?;
            rest = m.resolve(tail);
            count_step(m, &mut count)?;
        }
        if !(rest.is(Tag::Tuple) || rest.is(Tag::Text)) {
            self.out.push_str(" | ");
            self.value(m, rest)?;
        }
        self.out.push_str(closer);
        Ok(())
    }

    fn pair(&mut self, m: &mut Machine<'_>, [opener, separator, closer]: [&str; 3], pair: Term) -> Flow {
        let [first, second] = m.heap.fields(pair);
        self.out.push_str(opener);
        self.value(m, first)?;
        self.out.push_str(separator);
        self.value(m, second)?;
        self.out.push_str(closer);
        Ok(())
    }

    fn dictionary_entry(&mut self, m: &mut Machine<'_>, pair: Term) -> Flow {
        let [key, value] = m.heap.fields(pair);
        let summary = match m.resolve(value).tag() {
            Tag::List | Tag::Queue => ":[ ... ]",
            Tag::Dictionary => ":{ ... }",
            _ => return self.pair(m, ["", ":", ""], pair),
        };
        self.value(m, key)?;
        self.out.push_str(summary);
        Ok(())
    }

    fn structure(&mut self, m: &mut Machine<'_>, structure: Term) -> Flow {
        self.out.push('{');
        let mut link = m.heap.cell(structure, 0);
        while let Some([name, value, next]) = m.heap.feature(link) {
            self.out.push(' ');
            charge_work(m, 1)?;
            self.bare(m, name)?;
            self.out.push(':');
            self.value(m, value)?;
            link = next;
        }
        self.out.push_str(" }");
        Ok(())
    }
}
