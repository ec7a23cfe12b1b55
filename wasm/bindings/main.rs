//! Writes a compiled module's JavaScript and types, and the module that they load.

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [compiled, folder, name] = &arguments[..] else {
        return Err("Give the compiled module, a folder to write to, and a name.".into());
    };
    let mut bindings = Bindgen::new();
    bindings.web(true)?.typescript(true).omit_default_module_path(true).remove_name_section(true);
    Ok(bindings.input_path(compiled).out_name(name).generate(folder)?)
}
