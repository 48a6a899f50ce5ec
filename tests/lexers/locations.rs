use lexgen_tdfa::{Location, Locator};

#[test]
fn columns_are_counted_in_three_units() {
    let location = Locator::new("a\r\né🦀x").locate(9);
    assert_eq!(
        (location.line, location.column, location.byte_column, location.utf16_column),
        (2, 3, 7, 4)
    );
    assert_eq!(Locator::new("a\r\nb").locate(1).to_string(), "1:2");
    assert_eq!(Locator::new("a\n").locate(99).to_string(), "2:1");
}

#[test]
fn any_order_of_offsets_gives_what_a_scan_from_the_start_does() {
    let text = "é🦀 line\r\n".repeat(700) + &"long é ".repeat(2_000);
    let mut locator = Locator::new(&text);
    for step in 0..300 {
        let offset =
            (step * 7_919 % text.len()..).find(|&offset| text.is_char_boundary(offset)).unwrap();
        assert_eq!(locator.locate(offset), Location::START.after(&text[..offset]));
    }
}
