//! Help, completions, colour and pipes.

use crate::scratch::{Scratch, finish};

#[test]
fn every_command_has_help_with_examples() {
    let scratch = Scratch::with(&[]);
    for command in ["", "new", "generate", "extract", "sample", "validate", "convert", "send", "sandbox", "completions"]
    {
        scratch.run(&format!("{command} --help")).gives(0, &["Example", &format!("eppgen {command}")]);
    }
}

#[test]
fn completions_know_the_options() {
    let scratch = Scratch::with(&[]);
    for shell in ["bash", "zsh", "fish", "powershell"] {
        scratch.run(&format!("completions {shell}")).gives(0, &["keep-damaged"]);
    }
}

#[test]
fn a_pipe_gets_colour_only_by_force() {
    let scratch = Scratch::with(&[]);
    for line in ["--help", "nonsense", "validate missing.xml"] {
        let [plain, forced] = [scratch.run(line), finish(scratch.command(line).env("CLICOLOR_FORCE", "1"))];
        assert!(!(plain.out + &plain.err).contains('\x1B') && (forced.out + &forced.err).contains('\x1B'), "{line}");
    }
}

#[test]
fn a_closed_pipe_changes_no_exit_code() {
    let scratch =
        Scratch::with(&[("a.xml", r#"<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><hello/></epp>"#), ("b.xml", "<")]);
    for (line, code) in [
        ("--help", 0),
        ("completions bash", 0),
        ("sample --element epp", 0),
        ("validate a.xml a.xml", 0),
        ("validate a.xml b.xml", 1),
        ("validate missing.xml", 2),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status = scratch.command(line).stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap();
        assert_eq!(status.code(), Some(code), "{line}");
    }
}
