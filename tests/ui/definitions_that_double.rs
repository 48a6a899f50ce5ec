lexgen_tdfa::lexer! {
    L -> u8;
    let a = r"x{1000}x{1000}";
    let b = a a;
    let c = b b;
    let d = c c;
    let e = d d;
    let f = e e;
    let g = f f;
    let h = g g;
    let i = h h;
    let j = i i;
    j => 1,
}

fn main() {}
