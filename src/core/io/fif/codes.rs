//! The numbers by which FIF names things.

pub mod block {
    pub const MEASUREMENT: i32 = 100;
    pub const MEASUREMENT_INFO: i32 = 101;
    pub const RAW: i32 = 102;
    pub const PROCESSED: i32 = 103;
    pub const EVOKED: i32 = 104;
    pub const ASPECT: i32 = 105;
    pub const DIGITISED: i32 = 107;
    pub const HPI_RESULT: i32 = 109;
    pub const CONTINUOUS: i32 = 112;
    pub const CHANNEL_EXTRAS: i32 = 113;
    pub const REFERENCE: i32 = 118;
    pub const SHIELDED_RAW: i32 = 119;
    pub const SHIELDED_ASPECT: i32 = 120;
    pub const SURFACE: i32 = 311;
    pub const PROJECTORS: i32 = 313;
    pub const PROJECTOR: i32 = 314;
    pub const MNE: i32 = 350;
    pub const SOURCE_SPACE: i32 = 351;
    pub const PARENT_MRI: i32 = 353;
    pub const COVARIANCE: i32 = 355;
    pub const NAMED_MATRIX: i32 = 357;
    pub const BAD_CHANNELS: i32 = 359;
    pub const EVENTS: i32 = 361;
    /// Today's code, and the one that early versions of MNE used.
    pub const EPOCHS: [i32; 2] = [373, 122];
    pub const COMPENSATION: i32 = 371;
    pub const SSS: i32 = 502;
    pub const ANNOTATIONS: i32 = 3810;
    pub const HISTORY: i32 = 900;
    pub const HISTORY_RECORD: i32 = 901;
    pub const COMPENSATIONS: i32 = 370;
    /// Copied unread into files that are written: subject, head position measurement and fit, event channels, acquisition
    /// settings, head position coils, device, helium and compensation tables.
    pub const CARRIED: [i32; 9] = [106, 108, HPI_RESULT, 115, 117, 121, 124, 125, COMPENSATIONS];
}

pub mod kind {
    pub const FILE_ID: i32 = 100;
    pub const DIRECTORY_POINTER: i32 = 101;
    pub const BLOCK_ID: i32 = 103;
    pub const BLOCK_START: i32 = 104;
    pub const BLOCK_END: i32 = 105;
    pub const NOTHING: i32 = 108;
    pub const CREATOR: i32 = 113;
    pub const REFERENCE_ROLE: i32 = 115;
    pub const REFERENCE_NAME: i32 = 118;
    pub const N_CHANNELS: i32 = 200;
    pub const SFREQ: i32 = 201;
    pub const CHANNEL: i32 = 203;
    pub const COMMENT: i32 = 206;
    pub const N_AVERAGED: i32 = 207;
    pub const FIRST_SAMPLE: i32 = 208;
    pub const LAST_SAMPLE: i32 = 209;
    pub const ASPECT_KIND: i32 = 210;
    pub const POINT: i32 = 213;
    pub const LOW_PASS: i32 = 219;
    pub const TRANSFORM: i32 = 222;
    pub const HIGH_PASS: i32 = 223;
    pub const FIRST_TIME: i32 = 229;
    pub const NAME: i32 = 233;
    pub const MAINS: i32 = 235;
    pub const LONG_CHANNEL_NAME: i32 = 258;
    pub const SSS_FRAME: i32 = 263;
    pub const SSS_JOB: i32 = 264;
    pub const SSS_ORIGIN: i32 = 265;
    pub const SSS_INNER_ORDER: i32 = 266;
    pub const SSS_OUTER_ORDER: i32 = 267;
    pub const SSS_CHANNELS: i32 = 268;
    pub const SSS_COMPONENTS: i32 = 269;
    pub const SSS_RANK: i32 = 278;
    pub const BUFFER: i32 = 300;
    pub const SKIP: i32 = 301;
    pub const EPOCH: i32 = 302;
    pub const SUBJECT: i32 = 410;
    /// Width, height and depth.
    pub const MRI_SHAPE: [i32; 3] = [2010, 2012, 2014];
    pub const SURFACE_ID: i32 = 3101;
    pub const VERTICES: i32 = 3105;
    pub const TRIANGLES: i32 = 3106;
    pub const CONDUCTIVITY: i32 = 3113;
    pub const PROJECTOR_KIND: i32 = 3411;
    pub const PROJECTOR_COUNT: i32 = 3414;
    pub const PROJECTOR_VECTORS: i32 = 3415;
    pub const PROJECTOR_CHANNELS: i32 = 3417;
    pub const ROW_NAMES: i32 = 3502;
    pub const COLUMN_NAMES: i32 = 3503;
    pub const N_ROWS: i32 = 3504;
    pub const N_COLUMNS: i32 = 3505;
    pub const FRAME: i32 = 3506;
    pub const CHANNEL_NAMES: i32 = 3507;
    pub const SPACE_POINTS: i32 = 3510;
    pub const SPACE_NORMALS: i32 = 3511;
    pub const SPACE_SIZE: i32 = 3512;
    pub const SPACE_SELECTION: i32 = 3513;
    pub const SPACE_USED: i32 = 3514;
    pub const SPACE_TYPE: i32 = 3518;
    pub const SPACE_SHAPE: i32 = 3596;
    pub const COVARIANCE: i32 = 3532;
    pub const COVARIANCE_DIAGONAL: i32 = 3533;
    pub const DEGREES_OF_FREEDOM: i32 = 3536;
    pub const PROJECTOR_APPLIED: i32 = 3560;
    pub const EVENT_LIST: i32 = 3561;
    pub const DATE: i32 = 204;
    pub const CUSTOM_REFERENCE: i32 = 3567;
    pub const ONSETS: i32 = 3568;
    pub const ENDS: i32 = 3569;
    pub const COMPENSATION_KIND: i32 = 3580;
    pub const COMPENSATION_WEIGHTS: i32 = 3581;
    pub const COMPENSATION_CALIBRATED: i32 = 3582;
    /// Copied unread into files that are written: time zone, date, description, experimenter, gantry angle, project's
    /// number and name.
    pub const CARRIED: [i32; 7] = [159, DATE, COMMENT, 212, 282, 500, 501];
}

pub mod encoding {
    pub const SHORT: i32 = 2;
    pub const INT: i32 = 3;
    pub const FLOAT: i32 = 4;
    pub const DOUBLE: i32 = 5;
    pub const UNSIGNED_SHORT: i32 = 7;
    pub const UNSIGNED_INT: i32 = 8;
    pub const TEXT: i32 = 10;
    pub const PACKED_16: i32 = 16;
    pub const COMPLEX_FLOAT: i32 = 20;
    pub const COMPLEX_DOUBLE: i32 = 21;
    /// The Neuromag averager's: an offset and a scale as floats, then shorts.
    pub const SCALED_SHORTS: i32 = 23;
    pub const CHANNEL: i32 = 30;
    pub const ID: i32 = 31;
    pub const POINT: i32 = 33;
    pub const TRANSFORM: i32 = 35;
    /// Added to an element's encoding.
    pub const MATRIX: i32 = 1 << 30;
}

pub mod channel {
    pub const MEG: i32 = 1;
    pub const EEG: i32 = 2;
    pub const TRIGGER: i32 = 3;
    pub const EOG: i32 = 202;
    pub const REFERENCE: i32 = 301;
    pub const ECG: i32 = 402;
    pub const MISC: i32 = 502;
}

pub mod coil {
    pub const ELECTRODE: i32 = 1;
    pub const LAPLACIAN: i32 = 6;
}

pub mod point {
    pub const FIDUCIAL: i32 = 1;
    pub const ELECTRODE: i32 = 3;
    pub const SHAPE: i32 = 4;
    /// The numbers of the nasion, and of the left and the right ear point.
    pub const FIDUCIALS: [i32; 3] = [2, 1, 3];
}

pub mod frame {
    pub const DEVICE: i32 = 1;
    pub const HEAD: i32 = 4;
    pub const MRI: i32 = 5;
    pub const VOXEL: i32 = 2001;
    pub const SCANNER: i32 = 2002;
}

pub const PREVIOUS_FILE: i32 = 1;
pub const NEXT_FILE: i32 = 2;
pub const FIELD_PROJECTOR: i32 = 1;
pub const AVERAGE_PROJECTOR: i32 = 10;
pub const AVERAGE: i32 = 100;
pub const STANDARD_ERROR: i32 = 101;
