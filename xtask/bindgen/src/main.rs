//! Writes the JavaScript bindings of a Wasm module, and the module that they load. The names of its
//! functions are kept, for stack traces and for wasm-opt, which sorts by them and then drops them.

use std::error::Error;
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [module, folder] = arguments.as_slice() else {
        return Err("usage: bindgen MODULE FOLDER".into());
    };
    Bindgen::new()
        .web(true)?
        .input_path(module)
        .omit_default_module_path(false)
        .generate(folder)?;
    Ok(())
}
