//! The same building, with its input and output in memory.

mod stand {
    step_runtime::include_built!("stand");
}

#[test]
fn three_days_are_played_and_added_up() {
    let mut output = Vec::new();
    stand::run("1.5\nlots\n-1\n1\n9\n".as_bytes(), &mut output).unwrap();
    let output = String::from_utf8(output).unwrap();
    assert_eq!(output.matches("Please type a price").count(), 2);
    assert!(output.ends_with("Friday: 37.50\nSaturday: 10.00\nSunday: 0.00\nIn all: 47.50\n"), "{output}");
}

#[test]
fn the_end_of_input_is_an_error() {
    let error = stand::run("1\n".as_bytes(), std::io::sink()).unwrap_err();
    assert!(error.to_string().contains("ask_price.step"), "{error}");
}
