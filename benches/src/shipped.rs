//! The lexers of the examples, as they are shipped.

#[cfg(feature = "edits")]
pub mod c {
    include!(concat!(env!("OUT_DIR"), "/shipped_c.rs"));
}
pub mod python {
    include!(concat!(env!("OUT_DIR"), "/shipped_python.rs"));
}
pub mod rust {
    include!(concat!(env!("OUT_DIR"), "/shipped_rust.rs"));
}
