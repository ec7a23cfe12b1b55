//! Text files as people save them.

use crate::support::*;

#[test]
fn every_common_spelling_of_a_dipole_table_gives_the_same_fields() {
    let scratch = Scratch::new();
    let fields =
        |content: &[u8]| run("forward --sensors kriss152 --dipoles {}", &[&scratch.file("dipoles.csv", content)]);
    let clean = "x_mm,y_mm,z_mm,qx_nam,qy_nam,qz_nam\n10.5,-20,50,1.25,0,-3\n0,5,40,0,2,0\n";
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    for variant in [
        format!("\u{feff}{}", clean.replace('\n', "\r\n")).into_bytes(),
        utf16(&format!("\u{feff}{}", clean.replace(',', "\t"))),
        // Windows-1252 has dashes and quotes where Latin-1 has control codes.
        [b"# \x93run 1\x94 \x96 left\x85\n".as_slice(), clean.as_bytes()].concat(),
        [b"Dip\xf4les; essai 1\n\n".as_slice(), clean.replace(',', ";").replace('.', ",").as_bytes(), b";;;;;\n"]
            .concat(),
        clean.to_uppercase().replace(',', " , ").replace('-', "−").into_bytes(),
        clean.replace(',', "   ").replace('\n', "\r").into_bytes(),
        b"name,qz_nam,qy_nam,qx_nam,Z (mm),Y (mm),X (mm)\n\"a, b\",-3,0,\"1,25\",50,-20,\"10,5\"\nc,0,2,0,40,5,0"
            .to_vec(),
    ] {
        assert_eq!(fields(&variant), fields(clean.as_bytes()), "{}", String::from_utf8_lossy(&variant));
    }
}

#[test]
fn a_bad_cell_is_named_by_line_and_column() {
    let scratch = Scratch::new();
    for (row, expected) in
        [("0,abc,50,1,0,0", "Line 2, column 2"), ("0,0,50,1,0", "column 6 is empty"), ("0,0,50,nan,0,0", "\"nan\"")]
    {
        let table = scratch.file("bad.csv", format!("x_mm,y_mm,z_mm,qx_nam,qy_nam,qz_nam\n{row}\n"));
        assert_refused("forward --sensors kriss152 --dipoles {}", &[&table], expected);
    }
}

#[test]
fn a_stray_byte_and_a_coil_type_written_as_a_decimal_change_no_number() {
    let scratch = Scratch::new();
    let dipoles = scratch.file("dipoles.csv", "x_mm,y_mm,z_mm,qx_nam,qy_nam,qz_nam\n10,-20,50,1,0,-3\n");
    let fields =
        |coils: &[u8]| run("forward --sensors {} --dipoles {}", &[&scratch.file("coils.csv", coils), &dipoles]);
    let clean = String::from_utf8(fixture("coils.csv")).unwrap().replace("MEG 0113", "Süd");
    let expected = fields(clean.as_bytes());
    assert!(expected.contains("Süd"));
    assert_eq!(fields(clean.replace(",3012,", ",3012.0,").as_bytes()), expected);
    // A file in two encodings is read in one, so a name can come out wrong, and a warning says why.
    let mixed = scratch.file("mixed.csv", [clean.as_bytes(), b"# caf\xe9\n"].concat());
    let (printed, warnings) = run_with_warnings("forward --sensors {} --dipoles {}", &[&mixed, &dipoles]);
    assert_eq!(printed, expected.replace("Süd", "SÃ¼d"));
    assert!(warnings.contains("save it as UTF-8"), "{warnings}");
}
