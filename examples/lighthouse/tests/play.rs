//! Plays the game as a person at the keyboard would.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use tempfile::TempDir;

/// Runs the game in a folder until the commands run out. Returns its opening and each reply, on one line apiece.
fn play(folder: &TempDir, commands: &[&str]) -> Vec<String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lighthouse"));
    let mut game = command.current_dir(folder).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    game.stdin.take().unwrap().write_all(commands.join("\n").as_bytes()).unwrap();
    let output = game.wait_with_output().unwrap();
    let screen = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success(), "{screen}");
    screen.split("\n> ").map(|reply| reply.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

/// Types each command, and checks that its reply holds the words beside it.
#[track_caller]
fn expect(folder: &TempDir, script: &[(&str, &str)]) -> Vec<String> {
    let replies = play(folder, &script.iter().map(|(command, _)| *command).collect::<Vec<_>>());
    assert!(replies.len() > script.len(), "{replies:#?}");
    for ((command, words), reply) in script.iter().zip(&replies[1..]) {
        assert!(reply.contains(words), "`{command}` gave: {reply}");
    }
    replies
}

#[test]
fn the_game_can_be_won_across_a_save_and_a_load() {
    let folder = TempDir::new().unwrap();
    let first_sitting = [
        ("out", "You see a stranded herring."),
        ("Pick up the fish.", "You take the herring."),
        ("go down", "locked"),
        ("in", "You are in the kitchen."),
        ("give the herring to the cat", "a box of matches"),
        ("take matches", "You take the matches."),
        ("up", "a bed bent to fit the wall"),
        ("search coat", "the boathouse key"),
        ("save", "Saved."),
        ("drop key", "You put down the key."),
    ];
    expect(&folder, &first_sitting);

    let second_sitting = [
        // The game remembers the room, and the scripts remember that it has been described.
        ("load", "Loaded. You are in the bedroom. You see your oilskin coat. You can go up or down."),
        ("i", "You have a rusty key and a box of matches."),
        ("x coat", "every storm"),
        ("down", "kitchen"),
        ("out", "yard"),
        ("down", "a can of oil"),
        ("take the can of oil", "You take the oil."),
        ("up", "yard"),
        ("in", "kitchen"),
        ("up", "bedroom"),
        ("up", "the great lamp"),
        ("light lamp", "It needs oil."),
        ("fill lamp", "You pour in the oil"),
        ("light the lamp", "With 11 minutes to spare"),
    ];
    let replies = expect(&folder, &second_sitting);
    assert!(replies.last().unwrap().ends_with("You have won."));
}

#[test]
fn waiting_loses() {
    let replies = play(&TempDir::new().unwrap(), &["wait"; 20]);
    assert!(replies.len() == 9 && replies[8].ends_with("You have lost."), "{replies:#?}");
}

#[test]
fn what_is_not_understood_is_quoted_back_as_typed() {
    let script = [
        ("[Finish] ?x", "“[Finish] ?x”"),
        ("xyzzy", "“xyzzy”"),
        ("up_", "“up_”"),
        ("take lamp", "no lamp here"),
        ("help", "save, load or quit"),
    ];
    expect(&TempDir::new().unwrap(), &script);
}

#[test]
fn a_missing_or_damaged_save_leaves_the_game_running() {
    let folder = TempDir::new().unwrap();
    let script = [("up", "bedroom"), ("load", "That did not work"), ("look", "You are in the bedroom.")];
    expect(&folder, &script);
    fs::write(folder.path().join("lighthouse.json"), "{\"world\": ").unwrap();
    expect(&folder, &script);
}

#[test]
fn quitting_or_the_end_of_input_ends_the_game() {
    let folder = TempDir::new().unwrap();
    assert_eq!(play(&folder, &[])[1..], [""]);
    assert_eq!(play(&folder, &["quit", "look"])[1..], [""]);
}
