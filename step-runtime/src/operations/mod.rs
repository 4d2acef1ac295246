//! What generated code, the evaluator and the built-ins do with a machine, as plain functions.
//!
//! The operations that search spends its time in come twice. Inlining them everywhere would double the time that rustc
//! takes, so the plain one is compiled once, and the one that ends in `_inline` is for hot code. Unoptimised builds
//! inline nothing, which keeps their frames small.

mod arguments;
mod arithmetic;
mod backtracking;
mod buffers;
mod building;
mod calling;
mod choices;
mod collections;
mod consulting;
mod continuations;
mod copying;
mod drawing;
mod errors;
mod exclusion;
mod export;
mod facts;
mod final_text;
mod gathering;
mod globals;
mod history;
mod import;
mod inspection;
mod limits;
mod locals;
mod membership;
mod notation;
mod patterns;
mod plain_fluents;
mod printing;
mod reading;
mod recursion;
mod retraction;
mod reverting;
mod rows;
pub mod selector;
mod shuffle;
mod strings;
mod tables;
mod tokens;
mod traces;
mod tries;
mod turns;
mod unification;

pub(crate) use arguments::{
    check_goals, expect_bound_number, expect_goal, expect_int, expect_number, expect_sequence, expect_tuple,
    expect_variable, with_str,
};
pub use arguments::{require_ground, require_negatable};
pub use arithmetic::{Comparison, Operator, compare, compare_inline, compute, compute_inline};
pub(crate) use backtracking::{begin_watch, bind, end_watch, would_succeed};
pub use backtracking::{keep_round, retry, retry_inline, set_slot, try_each, undo, undo_inline};
pub(crate) use buffers::{borrow_buffer, return_buffer, with_buffer};
pub use buffers::{with_bytes_held, with_terms};
pub(crate) use building::{compound_from_stack, dictionary_pairs, flatten, new_compound};
pub use building::{
    new_cons, new_cons_inline, new_lambda, new_structure, new_tuple, new_tuple_inline, new_variable,
    new_variable_inline,
};
pub(crate) use calling::{call_goals, run_task, with_goal};
pub use calling::{call_value, consult_facts, reenter, run_code};
pub use choices::{pass_cut, was_cut};
pub(crate) use collections::new_dictionary;
pub use collections::{add_to_collection, remove_next};
pub use consulting::{consult_one, consult_two};
pub(crate) use continuations::first_solution;
pub use continuations::{done, noting_success, resume, succeed, succeed_inline};
pub(crate) use copying::{Sharing, fresh_copy, stored_form};
pub use drawing::{FEW, Few, say_any, say_one_of, take_first, take_weighted};
pub use errors::{call_failed, must_succeed, show_call_for_tracer};
pub(crate) use errors::{show, show_call, take_error, type_error, unbound_error};
pub(crate) use exclusion::keys_of;
pub use exclusion::{el_delete, el_dump, el_query, el_store};
pub(crate) use export::{export_stored, export_value, try_export};
pub use facts::{has_fact, has_fact_inline, has_no_facts, update_fact, update_goal, update_one, update_two};
pub(crate) use final_text::lay_out_output;
pub(crate) use gathering::{
    capture, catch_up, empty_stash, insert_distinct, replay, solution, stash_terms, unstash, unstash_all, unstash_one,
};
pub use globals::{advance_counter, assign, assign_inline, pass_cooldown, read_global, read_head_global, require_set};
pub(crate) use history::{calls_since, calls_up_to, count_calls, index_history, note_calls};
pub use history::{enter_frame, leave_frame, note_any_call, note_call, note_call_inline};
pub(crate) use import::{import_each, import_text, import_value, task_value_named};
pub use inspection::is_binary;
pub(crate) use inspection::{chain_length, is_ground, is_tuple};
pub use limits::{charge_call, try_charge_call};
pub(crate) use limits::{charge_work, check_cancelled, check_state_size, require_room};
pub use locals::{Locals, with_locals};
pub(crate) use membership::{each_member, position_in, test_or_each_member, test_set};
pub(crate) use notation::{notate, notate_nested};
pub use patterns::{
    Place, bind_cons, bind_cons_inline, match_cons, match_cons_inline, match_nil, match_nil_inline, match_tuple,
    match_tuple_inline,
};
pub use printing::{conjugate, say, say_inline, say_or_read};
pub(crate) use printing::{write_text, write_value};
pub(crate) use reading::{is_reading, parse_text};
pub use recursion::{run_rest, with_stack};
pub(crate) use retraction::retract_output_from;
pub(crate) use reverting::revert_state;
pub use rows::{Rows, first_row, next_row, next_row_inline};
pub use shuffle::Shuffle;
pub(crate) use shuffle::try_in_random_order;
pub(crate) use strings::{new_handle, new_quoted, new_string, string_from};
pub use tables::{Methods, call_table, call_table_once, first_in_table, search_table};
pub(crate) use tokens::{pieces_since, spell_out};
pub use traces::{trace, trace_before};
pub(crate) use unification::{add_feature, are_unifiable, find_feature};
pub use unification::{
    bind_fresh, bind_fresh_inline, different, different_inline, unify, unify_features, unify_inline, unify_key_inline,
};

pub use printing::soft_space;
pub use turns::{MOST_BRANCHES, Turns};
#[cfg(feature = "botl")]
pub(crate) use {copying::copy_terms, strings::push_characters, unification::are_equal};
