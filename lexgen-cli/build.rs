//! Passes on the options of `#[cfg]` that describe the platform which the command is built for.

fn main() {
    let mut options: Vec<String> = Vec::new();
    for (variable, values) in std::env::vars_os() {
        let variable = variable.to_string_lossy().to_lowercase();
        match variable.strip_prefix("cargo_cfg_") {
            Some(name @ ("unix" | "windows")) => options.push(name.into()),
            Some(name) if name.starts_with("target_") => {
                let values = values.to_string_lossy();
                options.extend(values.split(',').map(|value| format!("{name} = {value:?}")));
            }
            _ => {}
        }
    }
    println!("cargo::rustc-env=PLATFORM_OPTIONS={}", options.join(";"));
    println!("cargo::rerun-if-changed=build.rs");
}
