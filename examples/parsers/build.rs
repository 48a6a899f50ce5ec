//! Generates the LALRPOP parser.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    lalrpop::process_src()
}
