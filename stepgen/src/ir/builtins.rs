//! The table of built-in tasks: their names, their help, and the runtime function behind each.

#[cfg(test)]
mod page;

use std::ops::Range;

use step_runtime::internal::{Code, Comparison, Flow, Machine, Marker, Next, Solver, Term, Traits, builtins};

#[derive(Debug)]
pub(crate) struct Builtin {
    pub name: &'static str,
    /// The arguments as help shows them. A last one that ends in `...` stands for any number.
    pub parameters: &'static str,
    pub about: &'static str,
    /// The name of the function in `code`, and of its variant.
    pub function: &'static str,
    pub variant: &'static str,
    pub code: Code,
    pub form: Form,
}

/// What the compiler knows about a built-in beyond its function.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Form {
    Plain,
    /// Prints, and so fails only while parsing.
    Prints,
    Marker(Marker),
    Unify,
    Different,
    Compare(Comparison),
    Call,
    And,
    Or,
    Once,
    Sample,
    Not,
    NotAny,
    /// Has a second function, which takes literal goals as closures.
    Higher(&'static Higher),
    /// Takes a goal first, and has only the function on terms.
    GoalFirst,
}

#[derive(Debug)]
pub(crate) struct Higher {
    /// The path of the function in `code`, below `builtins`.
    pub function: &'static str,
    pub code: HigherCode,
    /// Which arguments are goals.
    pub goals: Range<usize>,
    /// Whether the arguments after the goal are appended to it.
    pub appends: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum HigherCode {
    /// Runs the goals as one, and has at most one solution.
    Gather(fn(&mut Machine<'_>, &[Term], Solver<'_>) -> Flow),
    /// Takes the first goal as a generator and the others as a body.
    Loop(fn(&mut Machine<'_>, &[Term], Solver<'_>, Solver<'_>) -> Flow),
    /// Has a solution for each of the goals'.
    Around(fn(&mut Machine<'_>, &[Term], Solver<'_>, Next<'_>) -> Flow),
}

/// The built-ins that `BinaryTask` accepts.
const BINARY: &str = "Different < > <= >= BitSetsIntersect FastMember Length RandomElement StringForm Contains \
    Downcase Downcased Upcased Capitalized NounSingularPlural WriteConcatenated";

const LATER: [&str; 8] = ["Counted", "WriteList", "NumberWords", "Ordinal", "OrdinalWords", "ed", "was", "join"];

impl Builtin {
    /// The last part of its function's name, if it is one of BotL's own.
    pub fn botl_function(&self) -> Option<&'static str> {
        Some(self.function.strip_prefix("botl")?.trim_start_matches([' ', ':']))
    }

    pub fn is_variadic(&self) -> bool {
        self.parameters.ends_with("...")
    }

    /// The number of arguments; the least number if it is variadic.
    pub fn arity(&self) -> usize {
        self.parameters.split_whitespace().count() - usize::from(self.is_variadic())
    }

    pub fn accepts(&self, count: usize) -> bool {
        count == self.arity() || count > self.arity() && self.is_variadic()
    }

    pub fn is_binary(&self) -> bool {
        BINARY.split_whitespace().any(|name| name == self.name)
    }

    /// Whether a program may use the name for a task or global of its own.
    pub fn gives_way(&self) -> bool {
        matches!(self.name, "Max" | "Min" | "ForAll") || self.is_later()
    }

    /// Whether the first release lacked it.
    pub fn is_later(&self) -> bool {
        LATER.contains(&self.name)
    }

    /// Whether a call of it may print.
    pub fn may_print(&self) -> bool {
        const QUIET: &str = "Not NotAny Fails FindAll FindUnique FindAtMostNUnique FindFirstNUnique Sum Product \
            SaveText IgnoreOutput";
        let is_quiet = QUIET.split(' ').any(|name| name == self.name);
        matches!(self.form, Form::Prints | Form::Marker(_)) || self.calls_values() && !is_quiet
    }

    /// Whether it may call a task or a goal that it is given as a value.
    pub fn calls_values(&self) -> bool {
        const CALLERS: [&str; 7] =
            ["Map", "TreeSearch", "Method", "Symmetric", "RightClosedOver", "PartialOrder", "FastPartialOrder"];
        let takes_goals = !matches!(
            self.form,
            Form::Plain | Form::Prints | Form::Marker(_) | Form::Unify | Form::Different | Form::Compare(_)
        );
        takes_goals || CALLERS.contains(&self.name) || self.function == "write_list" || self.calls_by_name()
    }

    /// Whether it may call any of BotL's predicates.
    pub fn calls_by_name(&self) -> bool {
        matches!(self.botl_function(), Some("call" | "apply"))
    }

    pub fn searches(&self) -> bool {
        !is_direct(self.code)
    }

    pub fn traits(&self) -> Traits {
        let when = |condition: bool, traits: Traits| if condition { traits } else { Traits::default() };
        Traits::BUILTIN
            .with(Traits::FALLIBLE)
            .with(when(self.is_variadic(), Traits::VARIADIC))
            .with(when(self.is_binary(), Traits::BINARY))
    }

    /// Which of `count` arguments are goals.
    pub fn goal_positions(&self, count: usize) -> Range<usize> {
        let positions = match self.form {
            Form::And | Form::Or | Form::Once | Form::Sample | Form::Not | Form::NotAny => 0..count,
            Form::Call | Form::GoalFirst => 0..1,
            Form::Higher(higher) => higher.goals.clone(),
            _ => 0..0,
        };
        positions.start.min(count)..positions.end.min(count)
    }

    /// Whether the arguments after its goal are appended to that goal.
    pub fn appends(&self) -> bool {
        matches!(self.form, Form::Call | Form::GoalFirst | Form::Higher(Higher { appends: true, .. }))
    }

    /// `[Name ?a ?b]: what it does.`
    pub fn help(&self) -> String {
        format!("[{}]: {}", [self.name, self.parameters].join(" ").trim_end(), self.about)
    }
}

const REST: usize = usize::MAX;

macro_rules! higher {
    ($kind:ident $function:ident $goals:expr $(, $appends:literal)?) => {
        Form::Higher(&const { Higher {
            function: concat!("goals::", stringify!($function)),
            code: HigherCode::$kind(builtins::goals::$function),
            goals: $goals,
            appends: false $(|| $appends)?,
        } })
    };
}

macro_rules! builtin {
    ($name:literal $parameters:literal $variant:ident $function:ident $about:literal $($form:expr)?) => {
        Builtin {
            name: $name,
            parameters: $parameters,
            about: $about,
            function: stringify!($function),
            variant: stringify!($variant),
            code: Code::$variant(builtins::$function),
            form: [Form::Plain $(, $form)?][0 $(+ builtin!(@one $form))?],
        }
    };
    (@one $form:expr) => { 1 };
}

macro_rules! table {
    ($($name:literal $parameters:literal $variant:ident $function:ident $(($form:expr))? $about:literal)*) => {
        pub(crate) static ALL: &[Builtin] = &[$(builtin!($name $parameters $variant $function $about $($form)?),)*];
    };
}

/// What `Not` means in edition 2020.
pub(crate) static NOT_OF_2020: Builtin =
    builtin!("Not" "goal..." Direct not_any "Succeeds if the goals have no solution." Form::NotAny);

/// What lowering adds, and no script can name.
pub(crate) static SOFT_SPACE: Builtin = builtin!("a line break" "" Direct0 soft_space "" Form::Prints);
pub(crate) static EVERY: Higher =
    Higher { function: "goals::every", code: HigherCode::Loop(builtins::goals::every), goals: 0..REST, appends: false };
pub(crate) static LIST_ITEM: Builtin = builtin!("WriteList" "items ?item ?place" Search3 list_item "");
pub(crate) static LIST_SEPARATOR: Builtin = builtin!("WriteList" "place word" Direct2 list_separator "" Form::Prints);

macro_rules! stand_ins {
    ($($name:literal)*) => {
        /// What the StepRepl editor's tasks mean in a lenient build. Those that look for a file find none.
        pub(crate) static EDITOR_STAND_INS: &[Builtin] = &[
            $(builtin!($name "x..." Direct pass "Stands in for a task of the StepRepl editor, and does nothing."),)*
            builtin!("ImageHere" "name ?file" Direct2 find_no_file "Stands in for a task of the StepRepl editor, and fails."),
            builtin!("SoundHere" "name ?file" Direct2 find_no_file "Stands in for a task of the StepRepl editor, and fails."),
        ];
    };
}

stand_ins! {
    "Pause" "ClearOutput" "ShowImage" "ShowAnimation" "PlaySound" "PlaySoundLoop" "VisualizeGraph" "DisplayCallStack"
    "PrintLocalBindings" "SampleStack" "Test" "CallCounts" "Uncalled" "EmptyCallSummary" "NoteCalledTasks"
}

table! {
    "Write" "x" Direct1 write (Form::Prints) "Prints a value, with each underscore as a space."
    "WriteVerbatim" "x" Direct1 write_verbatim (Form::Prints) "Prints a value as it is."
    "WriteCapitalized" "x" Direct1 write_capitalized (Form::Prints) "Prints as Write does, starting with a capital."
    "WriteConcatenated" "x y" Direct2 write_concatenated (Form::Prints) "Prints two values as one word."
    "NewLine" "" Direct0 new_line (Form::Marker(Marker::NewLine)) "Starts a new line."
    "Paragraph" "" Direct0 paragraph (Form::Marker(Marker::Paragraph)) "Starts a new paragraph."
    "FreshLine" "" Direct0 fresh_line (Form::Marker(Marker::FreshLine)) "Starts a new line, unless one has just begun."
    "ForceSpace" "" Direct0 force_space (Form::Marker(Marker::ForceSpace)) "Prints a space where layout would put none."

    "Counted" "n noun" Direct2 counted (Form::Prints) "Prints a number and a noun, which is plural unless the number is 1. Verbs then agree with it."
    "WriteList" "items word..." Direct write_list "Mentions each item, with commas between and the word, or else and, before the last."
    "NumberWords" "n" Direct1 number_words (Form::Prints) "Prints a whole number in words."
    "Ordinal" "n" Direct1 ordinal (Form::Prints) "Prints a whole number as 1st, 2nd, 3rd and so on."
    "OrdinalWords" "n" Direct1 ordinal_words (Form::Prints) "Prints a whole number as first, second, third and so on."
    "ed" "" Direct0 past_ending (Form::Marker(Marker::Ed)) "Puts the verb before it in the past tense."
    "was" "" Direct0 was (Form::Marker(Marker::Was)) "Prints was or were, to agree with the subject."
    "join" "" Direct0 join (Form::Marker(Marker::Join)) "Leaves out the space that layout would put here."

    "=" "a b" Direct2 unify (Form::Unify) "Unifies two values."
    "Different" "a b" Direct2 different (Form::Different) "Both have values, and they are not equal."
    "<" "a b" Direct2 less (Form::Compare(Comparison::Less)) "The first number is less than the second."
    "<=" "a b" Direct2 at_most (Form::Compare(Comparison::AtMost)) "The first number is at most the second."
    ">" "a b" Direct2 greater (Form::Compare(Comparison::Greater)) "The first number is greater than the second."
    ">=" "a b" Direct2 at_least (Form::Compare(Comparison::AtLeast)) "The first number is at least the second."
    "BitSetsIntersect" "a b" Direct2 bit_sets_intersect "Two integers have a bit in common."
    "Var" "x" Direct1 is_variable "It is an unbound variable."
    "NonVar" "x" Direct1 is_bound "It is not an unbound variable."
    "Ground" "x" Direct1 is_ground "It holds no unbound variable at any depth."
    "Nonground" "x" Direct1 is_nonground "It holds some unbound variable."
    "String" "x" Direct1 is_string "It is a string."
    "Number" "x" Direct1 is_number "It is an integer or a float."
    "Tuple" "x" Direct1 is_tuple "It is a tuple or text."
    "FeatureStructure" "x" Direct1 is_structure "It is a feature structure."
    "BinaryTask" "x" Direct1 is_binary_task "It is a task or lambda of two arguments."
    "CopyTerm" "x ?copy" Direct2 copy_term "Copies a value, with a new variable for each unbound one."

    "Member" "?x collection" Search2 member "Each element that unifies, in order."
    "FastMember" "?x sequence" Search2 fast_member "Each element if x is unbound; otherwise once, if an element is equal."
    "Length" "sequence ?count" Direct2 length "The number of elements."
    "Nth" "sequence ?index ?x" Direct3 nth "The element at an index from 0, or the first index of an element."
    "Cons" "?head ?tail ?tuple" Direct3 cons "Splits a tuple after its first element, or joins one."
    "Hashtable" "arguments..." Direct hashtable "Takes keys and values in turn, and then gives their dictionary, which is called with a key and a value."
    "HasFeature" "structure ?name" Search2 has_feature "The structure has the feature. Nothing is added."
    "FeatureValue" "?structure ?name ?value" Search3 feature_value "The value of a feature, which is added if it is absent."

    "Downcased" "string ?out" Direct2 downcased "The string in lower case."
    "Downcase" "string ?out" Direct2 downcased "Another name for Downcased."
    "Upcased" "string ?out" Direct2 upcased "The string in upper case."
    "Capitalized" "string ?out" Direct2 capitalized "The string with a capital on each word."
    "Contains" "string part" Direct2 contains "The second string occurs in the first."
    "StartsWithVowel" "x" Direct1 starts_with_vowel "A string or text starts with a lower-case vowel."
    "StringForm" "x ?string" Direct2 string_form "How a value prints, as a string."
    "Format" "template values ?string" Direct3 format "Fills each {index,width:style} of a template from a tuple."
    "NounSingularPlural" "?one ?many" Direct2 noun_singular_plural "The plural of an English noun, or its singular."
    "LinearInterpolate" "x xs ys ?y" Direct4 linear_interpolate "The height at x of the line through the given points."

    "RandomIntegerInclusive" "low high ?n" Direct3 random_integer_inclusive "A random integer from low to high."
    "RandomIntegerExclusive" "low high ?n" Direct3 random_integer_exclusive "A random integer from low to just below high."
    "RandomFloat" "low high ?x" Direct3 random_float "A random float between two numbers."
    "Gaussian" "mean deviation ?x" Direct3 gaussian "A normally distributed float."
    "RandomElement" "sequence ?x" Search2 random_element "Each element, in random order."
    "SampleFeatures" "structure ?name" Search2 sample_features "Each feature name, drawn with its value as a weight."
    "CountAttempts" "?i count..." Search count_attempts "0, 1, 2 and so on at each retry; below count, if one is given."

    "Fail" "" Direct0 fail "Fails."
    "Throw" "x..." Direct throw "Ends the whole call with an error that has this message."
    "BailOut" "x..." Direct bail_out "As Throw, with no trace."
    "Log" "x..." Direct log "Sends values to the game's log."
    "LogBack" "x..." Search log_back "Logs values when backtracking comes back through it."
    "Break" "x..." Direct pass "Succeeds. There is no debugger to stop in."
    "InterpreterBreak" "x..." Direct pass "Another name for Break."
    "EnvironmentOption" "name x..." Direct environment_option "Tells the game of an option. searchLimit and defaultSearchLimit set the limit on calls."

    "Call" "goal x..." Search call (Form::Call) "Runs a goal with more arguments appended."
    "Succeeds" "goal x..." Search call (Form::Call) "Another name for Call."
    "CallDirect" "goal x..." Search call_direct (Form::GoalFirst) "As Call, bypassing the task's metatask."
    "CallDiscardingStateChanges" "goal x..." Search call_discarding_state_changes (higher!(Around call_discarding_state_changes 0..1, true)) "As Call, and then puts the state back."
    "And" "goal..." Search and (Form::And) "Runs goals in sequence."
    "Begin" "goal..." Search and (Form::And) "Another name for And."
    "Or" "goal..." Search or (Form::Or) "The solutions of each goal in turn."
    "IgnoreOutput" "goal..." Search ignore_output (higher!(Around ignore_output 0..REST)) "Runs goals and drops their text."
    "Once" "goal..." Direct once (Form::Once) "The first solution of the goals."
    "ExactlyOnce" "goal" Direct exactly_once (higher!(Gather exactly_once 0..1)) "As Once, but having no solution is an error."
    "Sample" "goal..." Direct sample (Form::Sample) "The first solution of each goal, retrying none."
    "Not" "goal..." Direct not (Form::Not) "Succeeds if the goals have no solution. An unbound variable in them is an error."
    "NotAny" "goal..." Direct not_any (Form::NotAny) "As Not, allowing unbound variables."
    "Fails" "goal..." Direct not_any (Form::NotAny) "Another name for NotAny."
    "FindAll" "x goal ?all" Direct find_all (higher!(Gather find_all 1..2)) "The tuple of x at each solution."
    "FindUnique" "x goal ?all" Direct find_unique (higher!(Gather find_unique 1..2)) "As FindAll, without repeats."
    "FindAtMostNUnique" "n x goal ?all" Direct find_at_most_n_unique (higher!(Gather find_at_most_n_unique 2..3)) "As FindUnique, stopping at n values."
    "FindFirstNUnique" "n x goal ?all" Direct find_first_n_unique (higher!(Gather find_first_n_unique 2..3)) "As FindAtMostNUnique, failing if there are fewer than n."
    "Sum" "?x goal ?total" Direct sum (higher!(Gather sum 1..2)) "The sum of x over all solutions."
    "Product" "?x goal ?total" Direct product (higher!(Gather product 1..2)) "The product of x over all solutions."
    "Maximal" "?score goal..." Direct maximal (higher!(Gather maximal 1..REST)) "Goes on with the solution whose score is highest."
    "Minimal" "?score goal..." Direct minimal (higher!(Gather minimal 1..REST)) "Goes on with the solution whose score is lowest."
    "Max" "?score goal..." Direct maximal (higher!(Gather maximal 1..REST)) "Maximal, unless the program uses the name."
    "Min" "?score goal..." Direct minimal (higher!(Gather minimal 1..REST)) "Minimal, unless the program uses the name."
    "DoAll" "goal..." Direct do_all (higher!(Gather do_all 0..REST)) "Prints the text of every solution."
    "ForAll" "goal..." Direct do_all (higher!(Gather do_all 0..REST)) "DoAll, unless the program uses the name."
    "ForEach" "generator goal goal..." Direct for_each (higher!(Loop for_each 0..REST)) "Runs the goals once for each solution of the generator, keeping text and state."
    "Every" "generator goal goal..." Direct every (higher!(Loop every 0..REST)) "As ForEach, but fails if the goals ever fail."
    "Implies" "generator goal goal..." Direct every (higher!(Loop every 0..REST)) "Another name for Every."
    "AccumulateOutput" "generator goal" Direct accumulate_output (higher!(Loop for_each 0..2)) "As ForEach, with one goal that the generator may supply."
    "AccumulateOutputWithSeparators" "generator goal separator last" Direct4 accumulate_output_with_separators (higher!(Loop accumulate_output_with_separators 0..2)) "As AccumulateOutput, with text between the items."
    "SaveText" "goal ?text" Direct save_text (higher!(Gather save_text 0..1)) "What the first solution prints, as text."
    "Map" "task tuple..." Search map "Calls a task on the first elements of the tuples, then on the second, and so on."
    "Parse" "goal text" Search parse (higher!(Around parse 0..1)) "Runs a goal reading the text in place of printing."
    "ParseMode" "" Direct0 parse_mode "Succeeds only inside Parse."
    "TreeSearch" "start ?node ?utility next goal score" Search tree_search "Best-first search, with three tasks to expand, test and score a node."

    "PreviousCall" "?call" Search1 previous_call "Each call on the present path that unifies, newest first."
    "UniqueCall" "goal x..." Search unique_call (Form::GoalFirst) "As Call, skipping solutions that repeat an earlier call."
    "LastMethodCallFrame" "?frame" Direct1 last_method_call_frame "The frame of the method entered last."
    "CallerChainAncestor" "frame ?method" Search2 caller_chain_ancestor "A frame's method, then its caller's, and so on."
    "GoalChainAncestor" "frame ?method" Search2 goal_chain_ancestor "A frame's method, then that of each earlier frame."

    "CompoundTask" "?task" Search1 compound_task "Each task of the program."
    "TaskCalls" "?caller ?callee" Search2 task_calls "One task mentions the other."
    "TaskSubtask" "task ?call" Search2 task_subtask "Each call written in a task's methods."
    "Method" "call ?body" Search2 method "The body of each method that matches a call, as a tuple of calls."
    "TaskMethod" "?task ?method" Search2 task_method "Each method of a task, as an opaque value."
    "TaskProperty" "task ?key ?value" Search3 task_property "Each property annotation of a task."
    "MetaTask" "?task ?metatask" Search2 meta_task "The metatask of a task, or null."
    "Symmetric" "call" Search1 symmetric "A metatask that makes a relation hold both ways round."
    "RightClosedOver" "order call" Search2 right_closed_over "A metatask that follows a relation and then an order."
    "PartialOrder" "call" Search1 partial_order "A metatask that makes a relation reflexive and transitive."
    "FastPartialOrder" "call" Search1 fast_partial_order "As PartialOrder, from a table built once and without repeats."

    "ElStore" "path" Direct1 el_store "Adds a path to the exclusion-logic tree."
    "ElDelete" "path" Direct1 el_delete "Removes the last key of a path, and all below it."
    "/" "key path..." Search el_query "Each stored path or prefix that unifies."
    "ElDump" "" Direct0 el_dump (Form::Prints) "Prints every path in the exclusion-logic tree."

    "Help" "task" Direct1 help (Form::Prints) "Prints how to call a task and what it does."
    "Apropos" "word" Direct1 apropos (Form::Prints) "Prints the help of each task that mentions a word."
    "Listing" "task" Direct1 listing (Form::Prints) "Prints a line for each method of a task."
}

fn is_direct(code: Code) -> bool {
    use Code::{Direct, Direct0, Direct1, Direct2, Direct3, Direct4};
    matches!(code, Direct(_) | Direct0(_) | Direct1(_) | Direct2(_) | Direct3(_) | Direct4(_))
}
