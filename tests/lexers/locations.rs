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

#[test]
fn a_lone_carriage_return_ends_a_line_and_a_mark_has_no_column() {
    let text = "\u{FEFF}a\rb\r\nc";
    let places =
        |mut locator: Locator<'_>| [3, 5, 7, 8].map(|offset| locator.locate(offset).to_string());
    assert_eq!(places(Locator::new(text)), ["1:1", "2:1", "2:3", "3:1"]);
    assert_eq!(places(Locator::verbatim(text)), ["1:2", "1:4", "1:6", "2:1"]);
    assert_eq!(places(Locator::verbatim(text).lone_cr_ends_line()), ["1:2", "2:1", "2:3", "3:1"]);
    assert_eq!(places(Locator::verbatim(text).ignore_bom()), ["1:1", "1:3", "1:5", "2:1"]);
}

#[test]
fn a_reader_locates_any_offset_in_its_last_item() {
    lexgen_tdfa::lexer! { L -> (); r"\w+" | "<" ~">" => (), r"\s+" => skip }
    let text =
        "\u{FEFF}".to_owned() + &format!("é🦀 word\r\n<{}>\r", "line é\n".repeat(3_000)).repeat(9);
    let (mut reader, mut locator) = (L::from_reader(text.as_bytes()), Locator::new(&text));
    while let Some(item) = reader.next() {
        let span = item.map_or_else(|error| error.span(), |(start, (), end)| start..end);
        for offset in [span.end, span.start, span.start.midpoint(span.end)] {
            assert_eq!(reader.locate(offset), Some(locator.locate(offset)));
        }
    }
    assert_eq!([0, text.len() + 1].map(|offset| reader.locate(offset)), [None, None]);
}
