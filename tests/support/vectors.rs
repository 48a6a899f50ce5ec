//! Compares the runtime's `vector`, which the including crate has at its root, with plain loops.

use crate::vector::{self, Loads, WIDTH};

/// Uses both ends of `page`, and so every length and alignment.
pub fn check(page: &mut [u8]) {
    vector::detect();
    let sets: [fn(u8) -> bool; 4] = [
        |byte| byte.is_ascii_alphanumeric(),
        |byte| byte != b'"',
        |byte| byte.is_ascii(),
        |byte| matches!(byte >> 4, 0x8 | 0xE) || byte < 0x80 && byte % 3 == 0,
    ];
    for is_member in sets {
        let tables = vector::run_tables(&core::array::from_fn(|byte| is_member(byte as u8)));
        let mut members = (0..=u8::MAX).filter(|&byte| is_member(byte)).cycle();
        let mut others = (0..=u8::MAX).filter(|&byte| !is_member(byte)).cycle();
        for length in 1..5 * WIDTH {
            for start in (0..WIDTH).chain([page.len() - length]) {
                let bytes = &mut page[start..][..length];
                for end in 1..=length {
                    bytes.fill_with(|| members.next().unwrap());
                    bytes[end..].iter_mut().take(1).for_each(|byte| *byte = others.next().unwrap());
                    let Some(loads) = Loads::over(bytes) else { continue };
                    match loads.pass(&tables, 0, 0) {
                        Ok(found) => assert_eq!(found, end),
                        Err(1) if !has_vectors() => {}
                        Err(reached) => assert!(reached <= end && length - reached < WIDTH),
                    }
                }
            }
        }
    }
    let size = page.len();
    for (length, start) in (0..400).flat_map(|length| [(length, 0), (length, size - length)]) {
        let bytes = &mut page[start..][..length];
        bytes.iter_mut().zip("aé€🦀".bytes().cycle()).for_each(|(byte, next)| *byte = next);
        assert_eq!(vector::as_text(bytes), core::str::from_utf8(bytes).ok());
    }
}

fn has_vectors() -> bool {
    cfg!(any(target_arch = "x86_64", target_arch = "aarch64", target_feature = "simd128"))
}
