//! Variables, and terms of a wanted sort.

use super::Writer;

const ATOMS: &[&str] = &["owl", "fox", "elk", "red_ant", "owl", "fox", "|old hen|"];
const ODD_CONSTANTS: &[&str] =
    &["1.0", "0.0", "-0.0", "2.5", "true", "false", "null", "empty", "[]", "\"\"", "\"owl\"", "\"owl fox\"", "|1|"];
/// Variable names that mean something else in the generated Rust.
const AWKWARD_NAMES: &[&str] =
    &["m", "a0", "k", "t1", "row", "flow", "self", "task0", "type", "mark", "None", "branch"];

/// What kind of ground value a variable or parameter holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    Atom,
    Int,
    /// A tuple of atoms, or text.
    List,
    /// A structure with a `name` and an `age`.
    Record,
    Any,
}

impl Sort {
    pub fn named(name: &str) -> Self {
        match name {
            "atom" => Self::Atom,
            "int" => Self::Int,
            "list" => Self::List,
            "record" => Self::Record,
            "any" => Self::Any,
            _ => panic!("a template has the unknown hole `{name}`"),
        }
    }
}

pub(super) type Variable = (String, Sort);

/// The variables of the method being written.
#[derive(Default)]
pub(super) struct Scope {
    /// Those that are sure to have values here.
    pub bound: Vec<Variable>,
    /// How many of them had values when the statement began, and so can stand in `@(...)`.
    pub settled: usize,
    /// Those that may or may not have values.
    loose: Vec<String>,
    count: usize,
}

impl Scope {
    pub fn new_name(&mut self) -> String {
        self.count += 1;
        AWKWARD_NAMES.get(self.count - 1).map_or_else(|| format!("?v{}", self.count), |name| format!("?{name}"))
    }

    /// Ends a branch or a goal whose bindings may not last.
    pub fn loosen_from(&mut self, length: usize) {
        self.loose.extend(self.bound.drain(length..).map(|(name, _)| name));
        self.settled = self.settled.min(length);
    }
}

impl Writer {
    /// A ground term, made of constants, globals and bound variables.
    pub(super) fn input(&mut self, sort: Sort) -> String {
        if let Some(name) = self.bound_variable(sort, self.scope.bound.len()).filter(|_| self.chance(60)) {
            return name;
        }
        if self.chance(60) {
            return self.constant(sort);
        }
        let templates: &[&str] = match sort {
            Sort::Atom => &["Who", "$fixed_atom"],
            Sort::Int => &["Count", "@(+ $settled 1)", "@(min $settled (* 2 $settled))", "@(- $settled)"],
            Sort::List => &["Kit", "[$atom $atom]", "[$atom | $list]", "[$atom]"],
            Sort::Record => &["Card", "{name: $atom age: $int}", "{age: $int name: $atom home: $atom}"],
            Sort::Any => &["Thing", "[pair $int $atom]", "[$any $list]", "$record", "$list", "$int", "$atom"],
        };
        self.fill_one(templates)
    }

    pub(super) fn constant(&mut self, sort: Sort) -> String {
        match sort {
            Sort::Atom => self.choose(ATOMS).to_owned(),
            Sort::Int => self.between(0, 4).to_string(),
            Sort::List if self.chance(15) => self.choose(&["\"owl\"", "\"owl fox\"", "\"\""]).to_owned(),
            Sort::List => format!("[{}]", self.several(0, 3, |this| this.constant(Sort::Atom))),
            Sort::Record => self.fill("{name: $fixed_atom age: $fixed_int}"),
            Sort::Any if self.chance(40) => self.choose(ODD_CONSTANTS).to_owned(),
            Sort::Any => self.fill_one(&["$fixed_atom", "$fixed_int", "$fixed_list", "[pair $fixed_int $fixed_atom]"]),
        }
    }

    fn bound_variable(&mut self, sort: Sort, among: usize) -> Option<String> {
        let fits = |(_, held): &&Variable| sort == Sort::Any || *held == sort;
        let names: Vec<_> = self.scope.bound[..among].iter().filter(fits).map(|(name, _)| name.clone()).collect();
        (!names.is_empty()).then(|| self.choose(&names))
    }

    /// An integer that has its value before the statement starts.
    pub(super) fn settled_int(&mut self) -> String {
        let variable = self.bound_variable(Sort::Int, self.scope.settled).filter(|_| self.chance(75));
        variable.unwrap_or_else(|| self.fill_one(&["Count", "$fixed_int"]))
    }

    /// A new variable, which joins `outputs` to be bound when its goal ends.
    pub(super) fn output(&mut self, sort: Sort, outputs: &mut Vec<Variable>) -> String {
        let name = self.scope.new_name();
        outputs.push((name.clone(), sort));
        name
    }

    /// An argument in any mode: new, bound, anonymous, repeated or doubtful.
    pub(super) fn either(&mut self, sort: Sort, outputs: &mut Vec<Variable>) -> String {
        let repeat = outputs.iter().find(|(_, held)| *held == sort).map(|(name, _)| name.clone());
        match (self.between(0, 9), repeat) {
            (0..=2, _) => self.input(sort),
            (3, _) => "?".to_owned(),
            (4, _) => self.loose_variable(),
            (5, Some(name)) => name,
            _ => self.output(sort, outputs),
        }
    }

    pub(super) fn loose_variable(&mut self) -> String {
        if self.scope.loose.is_empty() || self.chance(25) {
            let name = self.scope.new_name();
            self.scope.loose.push(name.clone());
            return name;
        }
        let recent = self.scope.loose[self.scope.loose.len().saturating_sub(3)..].to_vec();
        self.choose(&recent)
    }

    /// A term that may hold unbound variables.
    pub(super) fn open_term(&mut self) -> String {
        self.fill_one(&[
            "$loose",
            "$loose",
            "$loose",
            "?",
            "$any",
            "[$open $open]",
            "[$open]",
            "[$open | $loose]",
            "[pair $loose $loose]",
            "{name: $open}",
            "{home: $loose age: $loose}",
        ])
    }

    /// A head argument for an input. It may not match.
    pub(super) fn pattern(&mut self, sort: Sort) -> String {
        if self.chance(30) {
            return self.input(sort);
        }
        let templates: &[&str] = match sort {
            Sort::Atom => &["$+atom", "?", "$fixed_atom", "(Kind $+atom)", "(String $+atom)", "(+ $+atom)"],
            Sort::Int => &["$+int", "?", "$fixed_int", "(> $+int 1)", "(Number ?)"],
            Sort::List => &["$+list", "[]", "[$?atom | $?list]", "[$?atom $?atom | ?]", "[$?atom]", "[$?atom $?atom]"],
            Sort::Record => &["$+record", "{name: $?atom}", "{age: $?int name: $?atom}", "{name: (Kind $+atom)}"],
            Sort::Any => &["$+any", "$fixed_any", "[pair $?int $?atom]", "[$?any | ?]", "(Number $+any)", "$open"],
        };
        self.fill_one(templates)
    }
}
