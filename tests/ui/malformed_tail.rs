lexgen_tdfa::lexer! {
    L -> ();
    let closer = "]]";
    "a" .. skip(1) => (),
    "b" .. take(1) "c" => (),
    "c" / "d" .. take(1) => (),
    "d" .. take() => (),
    x @ "e" .. until(x r"[a-z]" x) => (),
    "f" .. until("a", "b") => (),
    x @ "g" .. until(closer x?) => (),
    "l" .. until(r"(?<end>.)") => (),
    "h" level @ "="* .. until(levle) => (),
    "i" (each[] @ "=")* .. until(each) => (),
    body @ "j" .. body @ take(1) => (),
    "k" .. until(b"\xFF") => (),
    _ .. take(1) => (),
}

fn main() {}
