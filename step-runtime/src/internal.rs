//! What generated code, the compiler and the command use. It changes with every release.

pub use crate::api::{
    Compiled, Externs, ModuleInternals, ask_host, defer_effect, handle_bits, host_input, host_input_str, host_result,
    no_host_error, numbered_call, print_host_text, unify_host_output,
};
pub use crate::english::{Lexicon, Trait};
pub use crate::layout::{
    Marker, Phrase, Style, is_fixed_space, is_opener, is_punctuation, is_symbol, is_unspaced, starts_by_closing,
};
pub use crate::machine::{
    Code, Evaluator, Executable, FAIL, Flow, Image, MOST_RETURNED, Machine, Mark, Next, Solver, Stop, test,
};
pub use crate::number_format::write_float;
pub use crate::operations::{
    Comparison, FEW, Few, Locals, MOST_BRANCHES, Methods, Operator, Place, Rows, Shuffle, Turns, add_to_collection,
    advance_counter, assign, bind_cons, bind_fresh, call_failed, call_table, call_table_once, call_value, charge_call,
    compare, compute, conjugate, consult_facts, consult_one, consult_two, different, done, enter_frame, first_in_table,
    first_row, has_fact, has_no_facts, is_binary, keep_round, leave_frame, match_cons, match_nil, match_tuple,
    must_succeed, new_cons, new_lambda, new_structure, new_tuple, new_variable, next_row, note_any_call, note_call,
    noting_success, pass_cooldown, pass_cut, read_global, read_head_global, reenter, remove_next, require_ground,
    require_negatable, require_set, resume, retry, run_code, run_rest, say, say_any, say_one_of, say_or_read,
    search_table, selector, set_slot, show_call_for_tracer, succeed, take_first, take_weighted, trace, trace_before,
    try_charge_call, try_each, undo, unify, unify_features, update_fact, update_goal, update_one, update_two, was_cut,
    with_bytes_held, with_locals, with_stack, with_terms,
};
pub use crate::program::{
    Commit, Exhaustion, Expectation, List, Manifest, Pack, Program, Rename, Renamed, Site, Slot, Table, Task, Traits,
    Wanted, register,
};
pub use crate::require_botl;
pub use crate::term::{Discipline, Tag, Term};
pub use crate::value::{Token, flag_markup, text_from_tokens, text_into_tokens};

/// The operations that hot code inlines, under the names of those that are compiled once.
pub mod inline {
    pub use crate::operations::{
        assign_inline as assign, bind_cons_inline as bind_cons, bind_fresh_inline as bind_fresh,
        compare_inline as compare, compute_inline as compute, different_inline as different,
        has_fact_inline as has_fact, match_cons_inline as match_cons, match_nil_inline as match_nil,
        match_tuple_inline as match_tuple, new_cons_inline as new_cons, new_tuple_inline as new_tuple,
        new_variable_inline as new_variable, next_row_inline as next_row, note_call_inline as note_call,
        retry_inline as retry, say_inline as say, succeed_inline as succeed, undo_inline as undo,
        unify_inline as unify, unify_key_inline as unify_key,
    };
}

/// The built-in tasks.
pub mod builtins {
    pub use crate::builtins::*;
}

/// What the generated code of a Steps building uses.
#[cfg(feature = "steps")]
pub mod steps {
    pub use crate::steps_language::collections::{add_item, index, items_of, list, remove_item, set_index, table};
    pub use crate::steps_language::error::{Outcome, Place, Stop};
    pub use crate::steps_language::operators::*;
    pub use crate::steps_language::run::{Program, Run};
    pub use crate::steps_language::value::{Type, Value};
    pub use crate::steps_language::variables::{fixed, missing_step, read, store, wrong_argument_count};

    /// The standard library's steps.
    pub mod library {
        pub use crate::steps_language::library::*;
    }
}

/// Where this crate's source lies at build time, for the `stepgen` command to embed.
pub const SOURCE_FOLDER: &str = env!("CARGO_MANIFEST_DIR");
