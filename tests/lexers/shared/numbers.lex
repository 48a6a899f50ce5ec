//! Rules, a definition and a mode, for a file that is included twice.

let digit = r"[0-9]";
digit+ => 1,

mode Main { #[push(Quoted)] "'" => skip }
mode Quoted { #[pop] "'" => skip, " " => 2 }
