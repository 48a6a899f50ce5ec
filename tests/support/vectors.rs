//! Compares the runtime's `vector`, which the including crate has at its root, with plain loops.

use crate::vector::{self, Escapes, WIDTH};

/// Uses both ends of `page`, and so every length and alignment.
pub fn check(page: &mut [u8]) {
    vector::detect();
    check_runs(page);
    check_blanks(page);
    check_escapes(page);
}

fn check_runs(page: &mut [u8]) {
    let sets: [fn(u8) -> bool; 4] = [
        |byte| byte.is_ascii_alphanumeric(),
        |byte| byte != b'"',
        |byte| byte.is_ascii(),
        |byte| matches!(byte >> 4, 0x8 | 0xE) || byte < 0x80 && byte % 3 == 0,
    ];
    for is_member in sets {
        let members = core::array::from_fn(|byte| is_member(byte as u8));
        let tables = vector::run_tables(&members, Escapes::default());
        let mut members = (0..=u8::MAX).filter(|&byte| is_member(byte)).cycle();
        let mut others = (0..=u8::MAX).filter(|&byte| !is_member(byte)).cycle();
        for length in 1..5 * WIDTH {
            for start in (0..WIDTH).chain([page.len() - length]) {
                let bytes = &mut page[start..][..length];
                for end in 1..=length {
                    bytes.fill_with(|| members.next().unwrap());
                    bytes[end..].iter_mut().take(1).for_each(|byte| *byte = others.next().unwrap());
                    let narrow = vector::leaving(&tables, 0, bytes, 0);
                    let likely = bytes[end % length];
                    let both = vector::leaving_wide(&tables, 0, bytes, 0, &likely);
                    if let Some((leaving, alike)) = both {
                        assert!(
                            (0..32).all(|it| (alike >> it & 1 == 1) == (bytes[1 + it] == likely))
                        );
                        assert!(end == length || (leaving & alike != 0) == (end <= 2 * WIDTH));
                    }
                    let wide = both.map(|(leaving, _)| leaving);
                    assert_eq!(narrow.is_some(), has_vectors() && length > WIDTH);
                    for (marks, width) in [(narrow, WIDTH), (wide, 2 * WIDTH)] {
                        let found = marks.map(|it| (it != 0).then(|| vector::first_of(1, it)));
                        assert!(found.is_none_or(|it| it == (end <= width).then_some(end)));
                    }
                    let reached = vector::pass_rest(&tables, 0, bytes, 1);
                    let has_given_out = length - reached < WIDTH || !has_vectors();
                    assert!(reached == end || reached < end && has_given_out);
                }
            }
        }
    }
}

fn check_blanks(page: &mut [u8]) {
    // In the second set, the blank and `0` have the same low half.
    for (blanks, is_exact) in [(&b" \t\r\n\x0B\x0C"[..], true), (b" 0\x7F", false)] {
        let members = core::array::from_fn(|byte| blanks.contains(&(byte as u8)));
        let tables = vector::run_tables(&members, Escapes::default());
        let first = page.len() - WIDTH - 1;
        let bytes = &mut page[first..];
        assert!(vector::leaving_blanks(&tables, 0, bytes, 1).is_none());
        for (byte, place) in (0..=u8::MAX).flat_map(|byte| (1..=WIDTH).map(move |it| (byte, it))) {
            bytes.fill(b' ');
            bytes[place] = byte;
            let marks = vector::leaving_blanks(&tables, 0, bytes, 0);
            assert_eq!(marks.is_some(), has_vectors());
            match marks {
                Some(0) => assert!(blanks.contains(&byte)),
                Some(marks) => {
                    assert_eq!(vector::first_of(1, marks), place);
                    assert!(!is_exact || !blanks.contains(&byte));
                }
                None => {}
            }
        }
    }
}

/// Wherever it stops, a scan that goes a byte at a time is in the string's body, and has not left it.
fn check_escapes(page: &mut [u8]) {
    let members = core::array::from_fn(|byte| !matches!(byte as u8, b'"' | b'\\'));
    let tables =
        vector::run_tables(&members, Escapes { first: b'\\', seconds: 1 << b'"' | 1 << b'n' });
    let mut random = 1_u32;
    for round in 0..20_000 {
        let (length, size) = (2 + round % 150, page.len());
        let bytes = &mut page[if round % 4 < 2 { 0 } else { size - length }..][..length];
        bytes.fill(b'n');
        for _ in 0..round % 13 {
            random = random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            let pair = [b"\\n", b"\\\"", b"\\\"", b"\\n", b"\\\\", b"\\\xEE", b"\\x", b"n\""]
                [(random >> 29) as usize];
            bytes[(random >> 8) as usize % (length - 1)..][..2].copy_from_slice(pair);
        }
        let (reached, mut position) = (vector::pass_rest(&tables, 0, bytes, 1), 1);
        while position < reached {
            position += match bytes[position..] {
                [b'\\', b'"' | b'n', ..] => 2,
                [b'\\' | b'"', ..] => panic!("{reached} is too far in {bytes:?}"),
                _ => 1,
            };
        }
        assert_eq!(position, reached);
    }
}

fn has_vectors() -> bool {
    let tables = vector::run_tables(&[true; 256], Escapes::default());
    let has_vectors = vector::leaving(&tables, 0, &[0; 2 * WIDTH], 0).is_some();
    // On x86-64 only the processor can tell.
    assert!(has_vectors || !cfg!(any(target_arch = "aarch64", target_feature = "simd128")));
    has_vectors
}
