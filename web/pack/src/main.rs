//! Packs the program into one page: `throng-pack PROGRAM.wasm PAGE.html`.

use std::error::Error;
use std::io::Write;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::GzEncoder;
use wasm_bindgen_cli_support::Bindgen;

const MOST_BYTES: usize = 15_000_000;

fn main() -> Result<(), Box<dyn Error>> {
    let [program, file] = <[String; 2]>::try_from(Vec::from_iter(std::env::args().skip(1)))
        .map_err(|_| "usage: throng-pack PROGRAM.wasm PAGE.html")?;
    let mut bound = Bindgen::new()
        .input_path(program)
        .no_modules(true)?
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate_output()?;
    let mut packed = GzEncoder::new(Vec::new(), Compression::best());
    packed.write_all(&bound.wasm_mut().emit_wasm())?;
    let page = include_str!("../../page.html")
        .replace("/*LOADER*/", include_str!("../../loader.js"))
        .replace("/*BINDINGS*/", bound.js())
        .replace("/*PROGRAM*/", &BASE64_STANDARD.encode(packed.finish()?));
    if page.len() > MOST_BYTES {
        return Err(format!("the page has {} bytes; allowed: {MOST_BYTES}", page.len()).into());
    }
    std::fs::write(&file, &page)?;
    println!("Wrote {file}, {:.1} MB", page.len() as f64 / 1e6);
    Ok(())
}
