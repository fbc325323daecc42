//! What the generator makes of each schema: code beside its source, or an error.

use std::fs;

use eppgen_constructs::CONSTRUCTS;

#[test]
fn generated_code_is_as_reviewed() {
    for construct in CONSTRUCTS {
        let mut files: Vec<_> =
            fs::read_dir(construct.generated_folder()).unwrap().map(|entry| entry.unwrap().path()).collect();
        files.sort();
        let code: Vec<String> = files.iter().map(|file| fs::read_to_string(file).unwrap()).collect();
        insta::with_settings!({ snapshot_path => construct.folder(), prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(construct.name, code.join("\n"));
        });
    }
}

#[test]
fn errors_are_as_reviewed() {
    const FOLDER: &str = "../../generator/tests/wrong-schemas/";
    let mut paths: Vec<_> = fs::read_dir(FOLDER).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let error = |path| eppgen_build::Config::new().schemas(path).build().unwrap_err().to_string().replace(FOLDER, "");
    insta::assert_snapshot!(paths.iter().map(error).collect::<Vec<_>>().join("\n\n"));
}
