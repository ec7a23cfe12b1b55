//! An image as a PNG data address, for SVG. The `png` crate would add a tenth to the page's download for this one use.

use std::io::Write;

use base64::Engine;
use flate2::write::ZlibEncoder;

use super::Image;

pub fn data_address(image: &Image) -> String {
    let image = &image.refined();
    let mut pixels = ZlibEncoder::new(vec![], flate2::Compression::default());
    for row in 0..image.rows() {
        let cells = (row * image.columns..(row + 1) * image.columns)
            .flat_map(|cell| if image.shows(cell) { image.rgba(cell) } else { [0; 4] });
        // Each row starts with its filter, here none. Writing to memory cannot fail.
        _ = pixels.write_all(&[0].into_iter().chain(cells).collect::<Vec<u8>>());
    }
    // Eight bits for each of red, green, blue and alpha.
    let header =
        [&(image.columns as u32).to_be_bytes()[..], &(image.rows() as u32).to_be_bytes(), &[8, 6, 0, 0, 0]].concat();
    let mut file = b"\x89PNG\r\n\x1a\n".to_vec();
    for (kind, data) in [(b"IHDR", header), (b"IDAT", pixels.finish().unwrap_or_default()), (b"IEND", vec![])] {
        let (body, mut checksum) = ([&kind[..], &data].concat(), flate2::Crc::new());
        checksum.update(&body);
        file.extend([&(data.len() as u32).to_be_bytes()[..], &body, &checksum.sum().to_be_bytes()].concat());
    }
    format!("data:image/png;base64,{}", base64::engine::general_purpose::STANDARD.encode(file))
}
