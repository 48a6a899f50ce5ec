//! The lexers of the examples, as they are shipped.

#[cfg(feature = "edits")]
pub mod c {
    include!(concat!(env!("OUT_DIR"), "/shipped_c.rs"));
}
#[cfg(feature = "hand")]
pub mod json {
    include!(concat!(env!("OUT_DIR"), "/shipped_json.rs"));
}
pub mod python {
    include!(concat!(env!("OUT_DIR"), "/shipped_python.rs"));
}
pub mod rust {
    include!(concat!(env!("OUT_DIR"), "/shipped_rust.rs"));
}
