//! What was done to a recording, and measured of its head, before it was saved.

use super::codes::{block, frame, kind, point};
use super::encode::Tags;
use super::tag::Words;
use super::tree::Block;
use crate::core::error::Result;
use crate::core::math::Vec3;
use crate::core::recording::{Info, Role, SssRecord};

/// The latest run of MaxFilter, or of another SSS.
pub fn sss(measurement: &Block) -> Result<Option<SssRecord>> {
    for record in measurement.find_all(block::SSS) {
        let orders = [record.int(kind::SSS_INNER_ORDER)?, record.int(kind::SSS_OUTER_ORDER)?];
        let [Some(inner @ 1..=20), Some(outer @ 0..=20)] = orders else { continue };
        let terms = (inner * (inner + 2)) as usize;
        let used = record
            .tag(kind::SSS_COMPONENTS)
            .and_then(|tag| tag.numbers(0, terms).ok())
            .unwrap_or_else(|| vec![1.0; terms]);
        let origin =
            record.tag(kind::SSS_ORIGIN).and_then(|tag| tag.numbers(0, 3).ok()).map_or(Vec3::zeros(), Vec3::from_vec);
        let in_head_frame = record.int(kind::SSS_FRAME)? == Some(frame::HEAD);
        let inner_used = used.iter().map(|&flag| flag != 0.0).collect();
        return Ok(Some(SssRecord {
            origin,
            in_head_frame,
            orders: [inner as usize, outer as usize],
            inner_used,
            is_on_record: true,
        }));
    }
    Ok(None)
}

/// Reads the digitised points into the head shape. Where the channels have no positions but the points have one for
/// each electrode, they are taken in order.
pub fn digitised(described: &Block, info: &mut Info) -> Result<()> {
    let Some(points) = described.find(block::DIGITISED) else { return Ok(()) };
    let mut whole = Tags::default();
    whole.copy(described, |_| false, |inner| inner == block::DIGITISED)?;
    info.fif_digitised = whole.0;
    let mut electrodes = vec![];
    let mut fiducials = [None; 3];
    for tag in points.tags(kind::POINT) {
        let words = Words::<5>::new(&tag.bytes()?)?;
        let point = Vec3::from_fn(|axis, _| words.float(2 + axis));
        if let (point::FIDUCIAL, Some(at)) =
            (words.int(0), point::FIDUCIALS.iter().position(|&code| code == words.int(1)))
        {
            fiducials[at] = Some(point).filter(|point| point.norm() < 0.5);
        }
        if point.norm() < 0.5 && words.int(0) != point::FIDUCIAL {
            info.head_shape.push(point);
            // Number 0 is the reference electrode, which is no channel.
            electrodes.extend((words.int(0) == point::ELECTRODE && words.int(1) > 0).then_some(point));
        }
    }
    if let [Some(nasion), Some(left), Some(right)] = fiducials {
        info.fiducials = Some([nasion, left, right]);
    }
    let mut roles: Vec<&mut Role> =
        info.channels.iter_mut().map(|channel| &mut channel.role).filter(|role| matches!(role, Role::Eeg(_))).collect();
    if roles.len() == electrodes.len() && roles.iter().all(|role| matches!(role, Role::Eeg(None))) {
        roles.iter_mut().zip(electrodes).for_each(|(role, point)| **role = Role::Eeg(Some(point)));
    }
    Ok(())
}
