//! What a save holds, whichever of its values share their parts.
//!
//! A save keeps sharing, to stay small: `[b]` may be written as the tail of `[a b]`. No script can tell.

use serde_json::{Value, json};
use step_runtime::Save;

/// The generator and the records, with each value written out where it is used.
pub fn contents(save: &Save) -> Value {
    let body = serde_json::to_value(save).expect("a save is JSON")["version_1"].take();
    let mut entries = Vec::new();
    for entry in elements(&body["entries"]) {
        entries.push(joined(written_out(&entry, &entries)));
    }
    json!({ "generator": body["generator"], "records": written_out(&body["records"], &entries) })
}

/// The records, without what backtracking inside a call is not meant to undo: that `now` has made a task a fluent, and
/// the count of the call itself.
pub fn undoable(save: &Save) -> Vec<Value> {
    let mut records = elements(&contents(save)["records"]);
    let counts_a_call = |counter: &Value| {
        counter["kind"] == "calls" && counter["task"].as_str().is_some_and(|task| task.starts_with("<call"))
    };
    records.retain(|record| record["facts"]["rows"] != json!([]) && !counts_a_call(&record["counter"]));
    records.iter_mut().filter_map(|record| record.pointer_mut("/facts/updated")).for_each(|flag| *flag = Value::Null);
    records
}

fn written_out(value: &Value, entries: &[Value]) -> Value {
    match (value, value["entry"].as_u64()) {
        (_, Some(place)) => entries[place as usize].clone(),
        (Value::Array(items), _) => items.iter().map(|item| written_out(item, entries)).collect(),
        (Value::Object(fields), _) => fields.iter().map(|(key, item)| (key, written_out(item, entries))).collect(),
        _ => value.clone(),
    }
}

/// A tail or a finished bar list as the tuple that it is, and a list in one piece.
fn joined(entry: Value) -> Value {
    let (tail, bar_list, list) = (&entry["tail"], &entry["bar_list"], &entry["list"]);
    if let (Some(whole), Some(skip)) = (tuple(&tail["of"]), tail["skip"].as_u64()) {
        json!({ "tuple": whole[skip as usize..] })
    } else if let Some(rest) = tuple(&bar_list["tail"]) {
        json!({ "tuple": ([elements(&bar_list["items"]), rest].concat()) })
    } else if list.is_object() {
        let items = [elements(&list["items"]), elements(&list["rest"]["list"]["items"])].concat();
        json!({ "list": { "items": items } })
    } else {
        entry
    }
}

fn tuple(value: &Value) -> Option<Vec<Value>> {
    let tokens = value["text"].as_array().map(|tokens| tokens.iter().map(|token| token[0].clone()).collect());
    value["tuple"].as_array().cloned().or(tokens)
}

fn elements(array: &Value) -> Vec<Value> {
    array.as_array().cloned().unwrap_or_default()
}
