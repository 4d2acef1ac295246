//! Diagnostics in Steps.

const FLOOR: &str = "floor: sums\n    step: halve\n";

snapshot!(sign_for_a_word, diagnostics, "story.building" => "building: story\n    set total = 3\n");
snapshot!(unclosed_text, diagnostics, "story.building" => "building: story\n    display \"open\n");
snapshot!(capitalised_keyword, diagnostics, "story.building" => "building: story\n    Display 1\n");
snapshot!(missing_colon, diagnostics, "story.building" => "building: story\n    attempt\n        exit\n");
snapshot!(bad_indentation, diagnostics, "story.building" => "building: story\n    if true\n            exit\n");
snapshot!(several_broken_lines, diagnostics, "story.building" => "building: story\n    set to 1\n    display\n");
snapshot!(no_building, diagnostics, "sums/sums.floor" => FLOOR);
snapshot!(listed_step_without_a_file, diagnostics,
    "story.building" => "building: story\n    exit\n",
    "sums/sums.floor" => FLOOR,
);
snapshot!(step_without_a_floor, diagnostics,
    "story.building" => "building: story\n    exit\n",
    "sums/sums.floor" => FLOOR,
    "sums/halve.step" => "step: halve\n    do:\n        exit\n",
);
snapshot!(foreseen_errors, diagnostics, "story.building" => "\
building: story
    set total to 1
    display totl
    call upercase with \"a\"
    call time with 1
");
snapshot!(steps_file_among_step, diagnostics,
    "halve.step" => "step: halve\n    belongs to: sums\n    do:\n        exit\n",
);
