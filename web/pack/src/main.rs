//! Packs the program into one page: `throng-pack PROGRAM.wasm PAGE.html`.

use std::error::Error;
use std::io::Write;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::GzEncoder;
use walrus::ir::{BinaryOp, Binop, VisitorMut, dfs_pre_order_mut};
use wasm_bindgen_cli_support::Bindgen;

const MOST_BYTES: usize = 15_000_000;

/// WebAssembly's own minimum and maximum of vectors take an x86 processor eight instructions, to order NaN and −0. The
/// solver counts on neither, and its vector library offers no way to ask for the forms that take one.
struct QuickExtremes;

impl VisitorMut for QuickExtremes {
    fn visit_binop_mut(&mut self, Binop { op }: &mut Binop) {
        *op = match *op {
            BinaryOp::F32x4Min => BinaryOp::F32x4PMin,
            BinaryOp::F32x4Max => BinaryOp::F32x4PMax,
            other => other,
        };
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let [program, file] = <[String; 2]>::try_from(Vec::from_iter(std::env::args().skip(1)))
        .map_err(|_| "usage: throng-pack PROGRAM.wasm PAGE.html")?;
    let mut bound = Bindgen::new()
        .input_path(program)
        .no_modules(true)?
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate_output()?;
    for (_, function) in bound.wasm_mut().funcs.iter_local_mut() {
        dfs_pre_order_mut(&mut QuickExtremes, function, function.entry_block());
    }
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
