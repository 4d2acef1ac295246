//! Diagnostics in BotL.

snapshot!(unclosed_bracket, diagnostics, "main.bot" => "gate(north, 3\n");
snapshot!(unclosed_string, diagnostics, "main.bot" => "motto(\"hold fast)\n");
snapshot!(stray_character, diagnostics, "main.bot" => "gate(north) ` gate(east)\n");
snapshot!(missing_goal, diagnostics, "main.bot" => "gate(north)\nweak(G) <-- gate(G), , gate(G)\n");
snapshot!(variable_called, diagnostics, "main.bot" => "holds(Test) <-- Test(1)\n");
snapshot!(malformed_declaration, diagnostics, "main.bot" => "function guard\n");
snapshot!(missing_table, diagnostics, "main.bot" => "table \"guard\"\n");
snapshot!(undefined_predicate, diagnostics, "main.bot" => "gate(north)\nweak(G) <-- gaet(G)\n");
snapshot!(argument_count, diagnostics, "main.bot" => "gate(north)\nweak(G) <-- gate(G, 1)\n");
snapshot!(singleton_variable, diagnostics, "main.bot" => "gate(north, 3)\nweak(G) <-- gate(G, Guards)\n");
snapshot!(ragged_table, diagnostics,
    "main.bot" => "table \"guard\"\n",
    "guard.csv" => "Name (symbol),Hours (float)\nines,6,7\n",
);
snapshot!(syntax_error_beside_an_undefined_predicate, diagnostics, "main.bot" => "\
weak(G) <-- missing(G)
gate(north, )
");
