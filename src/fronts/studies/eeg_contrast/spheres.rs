//! The cap, and the sphere that one electrode gets.

use super::Settings;
use crate::core::error::Result;
use crate::core::forward::{ShellSet, eeg_sphere};
use crate::core::math::{Vec3, stats};
use crate::core::sensors::Sensors;
use crate::core::units::{MM, describe_mm};
use crate::fronts::figures::backdrop::Backdrop;
use crate::fronts::figures::field::{flatten, head_chart};
use crate::fronts::figures::slice::{Plane, circle};
use crate::fronts::figures::{Figure, Report, helmet};
use crate::fronts::plot::{Anchor, Ink, Layer, Mark, Shape};
use crate::lab::Lab;

/// The chosen electrode, or on a cap without it the one farthest back.
pub fn chosen(settings: &Settings, sensors: &Sensors) -> usize {
    let hindmost = || stats::best(0..sensors.len(), |at| -sensors.channels[at].position.y).unwrap_or(0);
    sensors.find(&settings.electrode).unwrap_or_else(hindmost)
}

pub async fn report(lab: &Lab, settings: &Settings) -> Result<Report> {
    let head = settings.spheres(true);
    head.validate()?;
    let (sensors, backdrop) = (lab.sensors(settings.cap, &head)?, Backdrop::template(lab).await?);
    let (channels, index) = (&sensors.channels, chosen(settings, &sensors));
    let electrode = &channels[index];

    let places: Vec<[f64; 2]> =
        channels.iter().map(|channel| flatten(&channel.position, &backdrop.surfaces.center)).collect();
    let mut cap = head_chart(1.08 * places.iter().map(|[x, y]| x.hypot(*y)).fold(0.0, f64::max));
    if channels.len() <= 64 {
        cap.layers.extend(
            channels
                .iter()
                .zip(&places)
                .map(|(channel, &at)| Layer::label(at, &channel.name, Anchor::Center, Ink::Muted).sized(8.5)),
        );
    } else {
        cap.layers.push(Layer::points(places.iter().copied(), Shape::Dot, Ink::Muted).sized(1.5));
    }
    cap.layers.push(Layer::points([places[index]], Shape::Ring, Ink::Series(1)).sized(11.0).named(&electrode.name));
    let targets = channels.iter().map(|channel| channel.name.clone()).zip(places);
    let cap = Figure::new(
        "cap",
        "The cap, from above",
        format!("{} electrodes. Click one to see its sphere.", channels.len()),
        cap.showing(helmet::positions_of(channels)),
    )
    .with_targets(targets);

    let conductivities = settings.tissues.conductivities_s_m;
    let local = eeg_sphere(&backdrop.surfaces, Some(&electrode.position), &channels[index..=index], conductivities)?;
    let single = eeg_sphere(&backdrop.surfaces, None, channels, conductivities)?;
    // The plane that the electrode faces along most nearly.
    let outward = electrode.position - local.center;
    let plane = if outward.x.abs() > outward.y.abs() { Plane::CORONAL } else { Plane::SAGITTAL };
    let mut chart = backdrop.chart(&plane, &electrode.position, 26.0 * MM);
    for (set, ink, name) in [
        (&single, Ink::Series(2), "One sphere for all".into()),
        (&local, Ink::Series(1), format!("{}'s shells", electrode.name)),
    ] {
        let off_plane = plane.normal().dot(&(electrode.position - set.center)) / MM;
        for radius in set
            .layers
            .radii_mm
            .iter()
            .take(if set == &local { 3 } else { 1 })
            .filter(|radius| **radius > off_plane.abs())
        {
            let ring: Vec<[f32; 2]> = circle(plane.project(&set.center), (radius.powi(2) - off_plane.powi(2)).sqrt())
                .map(|at| at.map(|value| value as f32))
                .collect();
            let segments = ring
                .windows(2)
                .map(|ends| [ends[0], ends[1]])
                .filter(|ends| ends.iter().all(|&end| chart.shows(end)))
                .collect();
            let outline = ring.iter().map(|at| at.map(f64::from));
            chart.layers.push(Layer::new(Mark::Segments(segments), ink, 1.3).standing_for(outline).named(&name));
        }
    }
    chart.layers.push(
        Layer::points([plane.project(&electrode.position)], Shape::Dot, Ink::OverMap).sized(4.0).named(&electrode.name),
    );
    let summary = format!(
        "Centred at {}, {:.0} mm in radius. Grey: inner skull, outer skull and scalp.",
        describe_mm(&local.center),
        local.layers.outer_radius_mm()
    );
    let sphere = Figure::new("sphere", format!("The sphere of {}", electrode.name), summary, chart);
    let mut report = Report::of([cap, sphere, images(&backdrop, &plane, &local, &electrode.name)]);
    report.addresses.insert("electrode".into(), electrode.name.clone());
    Ok(report)
}

/// Sources of the brain that are outside the sphere, each tied to its image, in the plane through the sphere's centre.
fn images(backdrop: &Backdrop, plane: &Plane, sphere: &ShellSet, name: &str) -> Figure {
    let radius = sphere.layers.outer_radius_mm() * MM;
    let brain = &backdrop.surfaces.brain;
    let is_outside = |point: &Vec3| (point - sphere.center).norm() > radius;
    let lattice = |at: i32| {
        sphere.center + Vec3::from([at / 961, at / 31 % 31, at % 31].map(|cell| f64::from(cell - 15))) * 12.0 * MM
    };
    let sources: Vec<Vec3> = (0..31 * 961).map(lattice).filter(|point| brain.contains(point)).collect();
    let in_plane = |point: &&Vec3| plane.normal().dot(&(*point - sphere.center)).abs() < MM;
    let tie = |point: &Vec3| {
        let offset = point - sphere.center;
        [*point, sphere.center + offset * radius.powi(2) / offset.norm_squared()].map(|end| plane.project(&end))
    };
    let ties: Vec<[[f64; 2]; 2]> = sources.iter().filter(in_plane).filter(|point| is_outside(point)).map(tie).collect();

    let mut chart = backdrop.chart(plane, &sphere.center, 26.0 * MM);
    let ring: Vec<[f64; 2]> = circle(plane.project(&sphere.center), radius / MM).collect();
    let segments = |all: Vec<[[f64; 2]; 2]>| {
        let narrow = all.into_iter().map(|ends| ends.map(|end| end.map(|value| value as f32)));
        Mark::Segments(narrow.filter(|ends| ends.iter().all(|&end| chart.shows(end))).collect())
    };
    let layers = [
        Layer::new(segments(ring.windows(2).map(|ends| [ends[0], ends[1]]).collect()), Ink::Series(1), 1.3)
            .standing_for(ring.clone())
            .named(format!("{name}'s sphere")),
        Layer::new(segments(ties.clone()), Ink::OverMap, 0.7),
        Layer::points(ties.iter().map(|[source, _]| *source), Shape::Dot, Ink::Series(0)).sized(2.2).named("Source"),
        Layer::points(ties.iter().map(|[_, image]| *image), Shape::Dot, Ink::Series(4)).sized(2.2).named("Image"),
    ];
    chart.layers.extend(layers);
    let summary = match sources.iter().filter(|point| is_outside(point)).count() {
        0 => {
            "This sphere holds the whole brain, so no source needs an image. Try an electrode at the front or the back."
                .into()
        }
        count => format!(
            "{:.1} % of the brain is outside this sphere. A source there is replaced by its image inside.",
            100.0 * count as f64 / sources.len() as f64
        ),
    };
    Figure::new("images", format!("Image dipoles for {name}"), summary, chart)
}
