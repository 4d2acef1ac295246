//! Runs the example.

use std::process::Command;

#[test]
fn needs_and_weather_decide_what_is_told() {
    let output = Command::new(env!("CARGO_BIN_EXE_camp")).output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    let hours: Vec<&str> = text.lines().collect();
    assert_eq!(hours.len(), 5, "{text}");
    assert!(["Marta takes a line", "Marta wades"].iter().any(|fishing| hours[0].contains(fishing)), "{text}");
    let is_outside = |hour: &&str| ["river", "trout", "ridge"].iter().any(|place| hour.contains(place));
    assert!(!hours[2..4].iter().any(is_outside), "{text}");
}
