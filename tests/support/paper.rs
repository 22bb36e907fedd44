//! A simulated printer, pen, copier and phone. Everything here is seeded.

use hayro::{
    PixmapSettings, RenderCache, hayro_syntax::Pdf, vello_cpu::color::palette::css::WHITE,
};
use image::{GrayImage, codecs::jpeg::JpegEncoder, imageops};
use pdf_writer::{Content, Filter, Name, Rect, Ref};

/// Pixels to the point on a printed page, which is 200 dots to the inch.
const SCALE: f32 = 200.0 / 72.0;

pub struct Dice(pub u64);

impl Dice {
    pub fn within(&mut self, low: f32, high: f32) -> f32 {
        self.0 = self
            .0
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        low + (high - low) * (self.0 >> 40) as f32 / (1 << 24) as f32
    }

    pub fn chance(&mut self, share: f32) -> bool {
        self.within(0.0, 1.0) < share
    }
}

/// A printed page, and its boxes in reading order as left, top, width and height in pixels.
#[derive(Clone)]
pub struct Sheet {
    pub picture: GrayImage,
    pub boxes: Vec<[f32; 4]>,
}

pub fn print(pdf: &[u8], index: usize) -> Sheet {
    let pdf = Pdf::new(pdf.to_vec()).unwrap();
    let page = &pdf.pages()[index];
    let size = PixmapSettings {
        x_scale: SCALE,
        y_scale: SCALE,
        bg_color: WHITE,
    };
    let drawn = hayro::render(
        page,
        &RenderCache::new(),
        &Default::default(),
        &Default::default(),
        &size,
    );
    let grey = drawn.data().iter().map(|pixel| pixel.g).collect();
    let content = String::from_utf8_lossy(page.page_stream().unwrap()).into_owned();
    let outlined = content.split(" re\nS").filter_map(|before| {
        let numbers = before.lines().last()?.split(' ').map(|it| it.parse().ok());
        let [x, y, width, height]: [f32; 4] =
            numbers.collect::<Option<Vec<_>>>()?.try_into().ok()?;
        Some([x, page.render_dimensions().1 - y - height, width, height].map(|it| it * SCALE))
    });
    Sheet {
        picture: GrayImage::from_raw(drawn.width().into(), drawn.height().into(), grey).unwrap(),
        boxes: outlined.collect(),
    }
}

/// The path of a pen for each digit, as pairs of digits: across from 0 to 4, and down from 0 to 8.
const DIGITS: [&str; 10] = [
    "20 01 04 07 28 47 44 41 20",
    "12 30 28",
    "02 10 30 42 34 08 48",
    "01 20 41 33 14 45 47 28 07",
    "30 05 45 35 32 38",
    "40 10 03 33 45 47 28 07",
    "30 12 05 07 28 47 45 24 05",
    "00 40 24 18",
    "24 02 10 30 42 06 18 38 46 24",
    "43 24 03 01 20 41 43 28",
];

impl Sheet {
    /// Writes one value in each box, in an unsteady hand.
    pub fn write(&mut self, values: &[String], dice: &mut Dice) {
        let (shade, slant) = (dice.within(20.0, 110.0) as u8, dice.within(-0.1, 0.3));
        for (value, [left, top, width, height]) in values.iter().zip(self.boxes.clone()) {
            let unit = height * dice.within(0.06, 0.08);
            let start =
                left + (width - 5.0 * unit * value.len() as f32) / 2.0 + dice.within(-5.0, 5.0);
            let top = top + height / 2.0 - 4.0 * unit + dice.within(-5.0, 5.0);
            for (at, digit) in value.bytes().enumerate() {
                let point = |pair: &str| {
                    let [x, y] = [0, 1]
                        .map(|it| f32::from(pair.as_bytes()[it] - b'0') + dice.within(-0.3, 0.3));
                    [
                        start + unit * (5.0 * at as f32 + 0.9 * x + slant * (4.0 - y)),
                        top + unit * y,
                    ]
                };
                let path: Vec<[f32; 2]> = DIGITS[usize::from(digit - b'0')]
                    .split(' ')
                    .map(point)
                    .collect();
                path.windows(2)
                    .for_each(|it| self.line(it[0], it[1], shade));
            }
        }
    }

    pub fn line(&mut self, [x, y]: [f32; 2], [u, v]: [f32; 2], shade: u8) {
        let steps = (u - x).hypot(v - y) as usize + 1;
        for share in (0..=steps).map(|step| step as f32 / steps as f32) {
            let (x, y) = (x + (u - x) * share, y + (v - y) * share);
            self.blot([x as u32, y as u32], 3, shade);
        }
    }

    /// Covers a square, as a tear or a sticker does.
    pub fn blot(&mut self, [x, y]: [u32; 2], side: u32, shade: u8) {
        let square = GrayImage::from_pixel(side, side, [shade].into());
        imageops::replace(&mut self.picture, &square, x.into(), y.into());
    }

    /// `corner` counts clockwise from the top left.
    pub fn tear_off(&mut self, corner: usize) {
        let (side, (width, height)) = (250, self.picture.dimensions());
        let [x, y] = [[0, 0], [1, 0], [1, 1], [0, 1]][corner];
        self.blot([x * (width - side), y * (height - side)], side, 255);
    }

    pub fn blank() -> Self {
        Self {
            picture: GrayImage::from_pixel(1652, 2200, [255].into()),
            boxes: Vec::new(),
        }
    }

    /// The back of this page, through which its print shows faintly.
    pub fn back(&self) -> Self {
        let mut picture = imageops::flip_horizontal(&self.picture);
        picture
            .iter_mut()
            .for_each(|it| *it = 255 - (255 - *it) / 16);
        Self {
            picture,
            boxes: Vec::new(),
        }
    }
}

/// How a page is put before a lens or on a glass.
struct Pose {
    size: [u32; 2],
    /// The page's height, as a share of the picture's longer side.
    fill: f32,
    turn: f32,
    /// How much nearer the page's right side is, and its foot.
    tilt: [f32; 2],
    around: f32,
    /// The paper's brightness, how much it falls across the picture, and the sensor's noise.
    light: [f32; 3],
    blur: f32,
}

fn posed(page: &GrayImage, pose: &Pose, dice: &mut Dice) -> GrayImage {
    let (page, [width, height]) = (imageops::fast_blur(page, pose.blur), pose.size);
    let ((sin, cos), [paper, fall, noise]) = (pose.turn.sin_cos(), pose.light);
    let (unit, tall) = (pose.fill * width.max(height) as f32, page.height() as f32);
    GrayImage::from_fn(width, height, |x, y| {
        let (u, v) = (
            (x as f32 - width as f32 / 2.0) / unit,
            (y as f32 - height as f32 / 2.0) / unit,
        );
        let (u, v) = (cos * u + sin * v, cos * v - sin * u);
        let depth = 1.0 + pose.tilt[0] * u + pose.tilt[1] * v;
        let (u, v) = (
            page.width() as f32 / 2.0 + tall * u / depth,
            tall / 2.0 + tall * v / depth,
        );
        let seen = imageops::interpolate_bilinear(&page, u, v)
            .map_or(pose.around, |it| 0.1 + 0.9 * f32::from(it.0[0]) / 255.0);
        let light =
            paper * (1.0 - fall * (x as f32 / width as f32 + y as f32 / height as f32) / 2.0);
        [(seen * light + dice.within(-noise, noise) + dice.within(-noise, noise)) as u8].into()
    })
}

fn jpeg(picture: &GrayImage, quality: f32) -> Vec<u8> {
    let mut bytes = Vec::new();
    JpegEncoder::new_with_quality(&mut bytes, quality as u8)
        .encode_image(picture)
        .unwrap();
    bytes
}

/// A copier's JPEG of A4 at 150 or 200 dots to the inch: shrunk by the printer, askew, perhaps
/// upside down, and perhaps in black and white with specks of dust.
pub fn scan(sheet: &Sheet, dice: &mut Dice) -> Vec<u8> {
    let pose = Pose {
        size: if dice.chance(0.5) {
            [1240, 1754]
        } else {
            [1654, 2339]
        },
        fill: 792.0 / 842.0 * dice.within(0.92, 1.0),
        turn: dice.within(-0.035, 0.035)
            + if dice.chance(0.3) {
                std::f32::consts::PI
            } else {
                0.0
            },
        tilt: [0.0; 2],
        around: 1.0,
        light: [dice.within(225.0, 255.0), 0.04, dice.within(2.0, 9.0)],
        blur: dice.within(0.5, 1.2),
    };
    let mut picture = posed(&sheet.picture, &pose, dice);
    if dice.chance(0.35) {
        let threshold = dice.within(110.0, 170.0) as u8;
        picture.iter_mut().for_each(|it| {
            *it = if *it < threshold || dice.chance(0.0003) {
                0
            } else {
                255
            }
        });
    }
    jpeg(&picture, dice.within(40.0, 80.0))
}

/// A phone's JPEG, as a messaging app shrinks it: on a dark desk, turned any way, at an angle,
/// slightly out of focus, in dim and uneven light.
pub fn photo(sheet: &Sheet, dice: &mut Dice) -> Vec<u8> {
    let quarters = dice.within(0.0, 4.0).floor();
    let pose = Pose {
        size: if quarters % 2.0 == 0.0 {
            [1800, 2400]
        } else {
            [2400, 1800]
        },
        fill: dice.within(0.6, 0.74),
        turn: quarters * std::f32::consts::FRAC_PI_2 + dice.within(-0.16, 0.16),
        tilt: [dice.within(-0.22, 0.22), dice.within(-0.28, 0.28)],
        around: dice.within(0.2, 0.7),
        light: [
            dice.within(130.0, 235.0),
            dice.within(0.1, 0.6),
            dice.within(3.0, 10.0),
        ],
        blur: dice.within(0.8, 2.0),
    };
    jpeg(&posed(&sheet.picture, &pose, dice), dice.within(50.0, 85.0))
}

/// One PDF with a grey JPEG on each page.
pub fn stack(pages: &[Vec<u8>]) -> Vec<u8> {
    let (mut pdf, mut next) = (pdf_writer::Pdf::new(), Ref::new(1));
    let (catalog, tree, mut kids) = (next.bump(), next.bump(), Vec::new());
    for jpeg in pages {
        let reader =
            image::ImageReader::with_format(std::io::Cursor::new(jpeg), image::ImageFormat::Jpeg);
        let (width, height) = reader.into_dimensions().unwrap_or((1240, 1754));
        let [page, drawing, picture] = [(); 3].map(|()| next.bump());
        let mut image = pdf.image_xobject(picture, jpeg);
        image.filter(Filter::DctDecode);
        image
            .width(width as i32)
            .height(height as i32)
            .bits_per_component(8)
            .color_space()
            .device_gray();
        drop(image);
        let mut content = Content::new();
        content
            .transform([595.0, 0.0, 0.0, 842.0, 0.0, 0.0])
            .x_object(Name(b"P"));
        pdf.stream(drawing, &content.finish());
        let mut about = pdf.page(page);
        about
            .parent(tree)
            .media_box(Rect::new(0.0, 0.0, 595.0, 842.0))
            .contents(drawing);
        about.resources().x_objects().pair(Name(b"P"), picture);
        kids.push(page);
    }
    pdf.pages(tree).count(kids.len() as i32).kids(kids);
    pdf.catalog(catalog).pages(tree);
    pdf.finish()
}
