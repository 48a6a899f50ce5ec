lexgen_tdfa::lexer! {
    L -> ();
    let closer = "]]";
    "a" .. skip(1) => (),
    "b" .. take(1) "c" => (),
    "c" / "d" .. take(1) => (),
    "d" .. take() => (),
    "e" .. until(r"[a-z]") => (),
    "f" .. until("a", "b") => (),
    "g" .. until(closer) => (),
    "h" level @ "="* .. until(levle) => (),
    "i" (each[] @ "=")* .. until(each) => (),
    body @ "j" .. body @ take(1) => (),
    "k" .. until(b"\xFF") => (),
    _ .. take(1) => (),
}

fn main() {}
