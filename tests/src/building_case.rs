//! The cases of Steps, the teaching language, in `cases/`. The build script reads them too.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs;
use std::path::Path;

use serde::Deserialize;
use stepgen::Builder;

#[derive(Deserialize)]
struct Suite {
    case: Vec<Case>,
}

#[derive(Deserialize)]
struct Case {
    name: String,
    /// By relative path. All are in one folder, which is the building.
    files: BTreeMap<String, String>,
    #[serde(default)]
    stdin: String,
    stdout: String,
    /// The code of the error that ends or refuses the program, or `any`.
    error: Option<String>,
}

/// Each building as a module, and a use of the macro `runs!` or `refused!` to test it.
pub fn tests(out: &Path) -> String {
    let mut code = String::new();
    for file in ["cases/steps.toml", "cases/steps-edges.toml"] {
        let suite: Suite =
            toml::from_str(&fs::read_to_string(file).expect("a readable file")).expect("well-formed cases");
        for Case { name, files, stdin, stdout, error } in suite.case {
            let (test, root) = (name.replace('-', "_"), out.join("cases/buildings").join(&name));
            for (path, text) in files.iter().map(|(path, text)| (root.join(path), text)) {
                fs::create_dir_all(path.parent().expect("a file in a folder")).expect("a writable folder");
                fs::write(path, text).expect("a writable file");
            }
            let compilation = Builder::new(root.join("app")).compile_any_language();
            let report: String = compilation.messages().map(|message| message.render(false)).collect();
            let _ = match compilation.to_rust() {
                Some(rust) => {
                    writeln!(code, "mod {test} {{ {rust} }}\nruns!({test}, {stdin:?}, {stdout:?}, {error:?});")
                }
                None => writeln!(code, "refused!({test}, {report:?}, {error:?});"),
            };
        }
    }
    code
}
