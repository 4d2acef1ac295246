//! Errors in Step that no lint level lets through.

snapshot!(unclosed_bracket, diagnostics, "main.step" => "[main] Go: [Write hello\n");
snapshot!(unclosed_block, diagnostics, "main.step" => "[main] Go: [firstOf] rain [or] fog\n");
snapshot!(unclosed_quote, diagnostics, "main.step" => "[main] Go: [Write \"good day]\n");
snapshot!(unclosed_bar_string, diagnostics, "main.step" => "[main] Go: [Write |Uji]\n");
snapshot!(stray_bracket, diagnostics, "main.step" => "[main] Go: rain ] fog\n");
snapshot!(stray_end, diagnostics, "main.step" => "[main] Go: rain\n[end]\n");
snapshot!(head_without_colon, diagnostics, "main.step" => "[main] Go now\n");
snapshot!(ambiguous_guard, diagnostics, "main.step" => "[main] Go (> ?a ?b): more\n");
snapshot!(unfinished_formula, diagnostics, "main.step" => "[main] Go: [set Total = 1 +]\n");
snapshot!(case_without_test, diagnostics, "main.step" => "[main] Go ?x: [case ?x] Number : one [or] two [end]\n");
snapshot!(repeated_feature, diagnostics, "main.step" => "[main] Go: [Write {size: 1 size: 2}]\n");
snapshot!(form_of_another_edition, diagnostics, "main.step" => "[main] Go: hooray!(twice)\n");
snapshot!(unknown_annotation, diagnostics, "main.step" => "[main] [randomlly] Go: rain\n");
snapshot!(methods_of_two_arities, diagnostics, "main.step" => "[main] Go: rain\nGo ?: fog\n");
snapshot!(missing_library, diagnostics, "main.step" => "require manners.\n");
snapshot!(failing_start, diagnostics, "main.step" => "initially: [Open]\nOpen: [Throw locked]\n");
snapshot!(wide_characters_before_the_error, diagnostics, "main.step" => "[main] Go:\tcafe\u{301} 港 ] fog\r\n");
snapshot!(several_broken_methods, diagnostics, "main.step" => "\
[main] One: ]
[main] Two:
    []
    More text.
[end]
[main] Three: [inc ?x]
");
snapshot!(syntax_error_beside_an_undefined_task, diagnostics, "main.step" => "\
[main] Go: [Broken] [Missing]
Broken: rain ]
");
