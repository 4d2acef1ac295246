//! Diagnostics about the form of a file or a table.

const USES_HERB: &str = "[main] predicate Herb ?name ?price.\n";

snapshot!(windows_1252, diagnostics, "main.step" => b"[main] Go: Un caf\xe9.\n");
snapshot!(zero_width_space, diagnostics, "main.step" => "[main] Go: rain\u{200b}fall\n");
snapshot!(unusual_line_break, diagnostics, "main.step" => "[main] Go: rain\u{2028}fog\n");
snapshot!(zero_byte, diagnostics, "main.step" => "[main] Go: rain and\0 fog\n");
snapshot!(rich_text, diagnostics, "main.step" => "{\\rtf1\\ansi Go: rain}\n");
snapshot!(doubled_extension, diagnostics, "main.step" => "[main] Go: rain\n", "more.step.txt" => "Go: fog\n");
snapshot!(no_source, diagnostics, "notes.txt" => "Write the story.\n");
snapshot!(title_row, diagnostics, "main.step" => USES_HERB, "herb.csv" => "Spring prices\nname,price\nsage,2\n");
snapshot!(spreadsheet_error, diagnostics, "main.step" => USES_HERB, "herb.csv" => "name,price\nsage,#DIV/0!\n");
snapshot!(ragged_row, diagnostics, "main.step" => USES_HERB, "herb.csv" => "name,price\nsage,2\nmint,2,50\n");
snapshot!(unclosed_cell, diagnostics, "main.step" => USES_HERB, "herb.csv" => "name,price\n\"sage,2\n");
snapshot!(empty_table, diagnostics, "main.step" => USES_HERB, "herb.csv" => "");
snapshot!(mistake_in_a_text_cell, diagnostics,
    "main.step" => "[main] task Cry ?mood.\n",
    "cry.csv" => "mood,[text]\nglad,\"\"\"Hooray\"\", says [Speaker].\"\n",
);
