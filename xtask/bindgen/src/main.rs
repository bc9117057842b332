//! Writes the JavaScript bindings of a Wasm module, and the module that they load.

use std::error::Error;
use wasm_bindgen_cli_support::Bindgen;

const USAGE: &str = "usage: bindgen web|no-modules keep-names|strip-names MODULE FOLDER";

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [target, names, module, folder] = arguments.as_slice() else {
        return Err(USAGE.into());
    };
    let mut bindgen = Bindgen::new();
    match target.to_str() {
        Some("web") => bindgen.web(true)?,
        Some("no-modules") => bindgen.no_modules(true)?,
        _ => return Err(USAGE.into()),
    };
    bindgen
        .input_path(module)
        .omit_default_module_path(false)
        .remove_name_section(names == "strip-names")
        .generate(folder)?;
    Ok(())
}
