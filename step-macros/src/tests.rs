//! Tests of what rustc's own runs of the macros, in `tests/`, cannot show.

use std::fs;
use std::path::Path;

use proc_macro2::{Group, Span, TokenStream};
use quote::quote;
use tempfile::TempDir;

use crate::expand::{self, Site};
use crate::inline::{Inline, Language, Unreadable};
use crate::input::{Body, InlineInput};
use crate::manifest::runtime_path;

/// The input and the span of a call that is written as `{ ... }`.
fn call(source: &str) -> (TokenStream, Span) {
    let group: Group = syn::parse_str(source).unwrap();
    (group.stream(), group.span())
}

fn text_of(body: &str) -> Result<String, String> {
    let (input, span) = call(&format!("{{ mod m;{body}}}"));
    match syn::parse2::<InlineInput>(input).unwrap().body {
        Body::Literal(literal) => Ok(Inline::literal(&literal).text),
        Body::Bare { semicolon, tokens } => match Inline::bare(span, semicolon, &tokens, Language::Step) {
            Ok(inline) => Ok(inline.text),
            Err(Unreadable::NoSource(error) | Unreadable::Refused(error)) => Err(error.to_string()),
        },
    }
}

fn site(folder: &Path) -> Site {
    Site { span: Span::call_site(), crate_folder: folder.to_owned() }
}

fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

#[test]
fn both_forms_give_the_text_as_written_less_its_margin() {
    let lines = ["A ?x:", "  é  a-b - c, 1.50 <= \"q\" # note // more", "", "  [B ?x]s.", "[end]"];
    for margin in ["", "    ", "\t\t"] {
        let indented: String = lines.iter().map(|line| format!("\n{margin}{line}")).collect();
        let expected = Ok(format!("\n{}\n", lines.join("\n")));
        assert_eq!(text_of(&format!("{indented}\n  ")), expected);
        assert_eq!(text_of(&format!("r#\"{indented}\n  \"#")), expected);
    }
}

#[test]
fn a_rust_comment_is_a_step_comment_only_on_a_line_of_its_own() {
    assert_eq!(text_of("\n// don't\n/// doc\nA.\n// last\n"), Ok("\n# don't\n# doc\nA.\n# last\n".to_owned()));
    for body in ["A: http://example.org\n", "A: a /* b */ c", "A: a /// b\nB.", "A: # a /* b\n c */ d"] {
        assert!(text_of(body).is_err(), "{body}");
    }
}

#[test]
fn without_positions_the_api_is_guessed_and_rustc_still_refuses() {
    let input = quote! {
        mod m;
        extern predicate Near (String ?who).
        task Greet (String ?who) (Int ?times).
        initially: [set Gold = 3]
        Greet ?who ?times: Hello ?who. Write it down. [case ?who] Sailor: Ahoy [else] Hi [end]
        Sailor wren.
        [randomly] Farewell ?who: Bye.
    };
    let output = expand::inline(input, Language::Step, &site(Path::new(""))).to_string();
    let expected = ["fn near (& self , who", "fn greet < A : runtime :: Arg < String >", "fn sailor < A", "const GOLD"];
    for part in expected.into_iter().chain(["fn farewell < A", "cfg (not (rust_analyzer))] :: core :: compile_error"]) {
        assert!(output.contains(part), "no `{part}` in {output}");
    }
}

#[test]
fn every_file_is_watched_and_read_afresh() {
    let files = [("story/a.step", "require b.\n[main] A: first"), ("story/c.csv", "x\n1\n"), ("lib/b.step", "B.")];
    let folder = folder_with(&files);
    let expand = || {
        expand::include_step(
            quote!(
                #[step(library = "lib")]
                "story"
            ),
            &site(folder.path()),
        )
        .to_string()
    };
    let before = expand();
    assert_eq!(before.matches("include_bytes").count(), files.len());
    assert_eq!(expand(), before);

    fs::write(folder.path().join("story/a.step"), "[main] Renamed: second").unwrap();
    assert!(expand().contains("pub fn renamed"));
}

#[test]
fn a_mistake_in_a_file_is_quoted_with_its_place() {
    let folder = folder_with(&[("story/a.step", "[main] A: fine\n[main] B: [Missing]\n")]);
    let output = expand::include_step(quote!("story"), &site(folder.path())).to_string();
    for part in ["compile_error", "story/a.step:2:", "2 | [main] B: [Missing]", "pub fn a "] {
        assert!(output.contains(part), "no `{part}` in {output}");
    }
}

// Not among the trybuild cases, since those are built in a crate that has no files of its own.
#[test]
fn a_file_in_a_doubtful_form_warns_unless_denied() {
    let folder = folder_with(&[]);
    fs::write(folder.path().join("menu.step"), b"[main] Order: caf\xe9").unwrap();
    let expand = |input| expand::include_step(input, &site(folder.path())).to_string();
    let warned = expand(quote!("menu.step"));
    assert!(warned.contains("deprecated (note = \"this file is not UTF-8") && !warned.contains("compile_error"));
    assert!(
        expand(quote!(
            #[step(deny(file_form))]
            "menu.step"
        ))
        .contains("[file-form] this file is not UTF-8")
    );
}

#[test]
fn the_runtime_is_found_under_any_name() {
    let root = "[workspace.dependencies]\nshared = { package = 'step-runtime', version = '1' }";
    for (manifest, name) in [
        ("[dependencies]\nstep-runtime = '1'", "step_runtime"),
        ("[dependencies]\nmy-rt = { package = 'step-runtime' }", "my_rt"),
        ("[target.'cfg(unix)'.dev-dependencies.rt]\npackage = 'step-runtime'", "rt"),
        ("[dependencies]\nshared.workspace = true", "shared"),
        ("[dependencies]\n'no good' = { package = 'step-runtime' }", "step_runtime"),
        ("not toml", "step_runtime"),
    ] {
        let folder = folder_with(&[("Cargo.toml", root), ("game/Cargo.toml", manifest)]);
        assert_eq!(runtime_path(&folder.path().join("game")).to_string(), format!(":: {name}"));
    }
}

#[test]
fn input_that_is_cut_short_or_garbled_gives_an_error() {
    let inputs = ["", "mod", "mod m", "pub", "#", "mod fn;", "mod m; \"a\" b", "\"\"", "\"1st\"", "\"type\"", "\"a'\""];
    let options = ["", "(edition)", "(edition =)", "(allow)", "(allow(,))", "(path = 1)", "(runtime = super::x)"];
    let options = options.map(|option| format!("#[step{option}] mod m; \"\""));
    for input in inputs.into_iter().chain(options.iter().map(String::as_str)) {
        let (tokens, span) = call(&format!("{{{input}}}"));
        for expand in [|input, site: &Site| expand::inline(input, Language::Step, site), expand::include_step] {
            let output = expand(tokens.clone(), &Site { span, crate_folder: "".into() }).to_string();
            assert!(output.contains("compile_error"), "`{input}` gave {output}");
        }
    }
}
