//! Expands `#[derive(Logos)]` with logos's other code generator. A cargo feature picks the
//! generator, so one build cannot hold both.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let source = std::fs::read_to_string(std::env::args().nth(1).ok_or("give the enum's file")?)?;
    println!("{}", logos_codegen::generate(source.parse()?));
    Ok(())
}
