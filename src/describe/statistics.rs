//! The figures on the site map.

use crate::eiffel::Counts;
use crate::model::Model;

/// Classes are sorted into bands by how many routines they have. This is the most in each band.
const BAND_LIMITS: [usize; 10] = [0, 1, 10, 20, 40, 60, 80, 100, 150, usize::MAX];

#[derive(Default)]
pub struct Statistics {
    pub classes: usize,
    pub bytes: usize,
    pub counts: Counts,
    classes_by_band: [usize; BAND_LIMITS.len()],
}

pub struct Band {
    /// As in `2 to 10 routines`.
    pub label: String,
    /// Of all classes.
    pub percent: usize,
}

impl Statistics {
    pub fn of(model: &Model) -> Self {
        let mut statistics = Self::default();
        for class in model.classes().iter() {
            let syntax = model.syntax(class);
            let band = BAND_LIMITS.partition_point(|&limit| limit < syntax.counts.routines);
            statistics.classes += 1;
            statistics.bytes += syntax.text.len();
            statistics.counts += syntax.counts;
            statistics.classes_by_band[band] += 1;
        }
        statistics
    }

    /// With one decimal.
    pub fn mega_bytes(&self) -> String {
        format!("{:.1}", self.bytes as f64 / 1e6)
    }

    /// The bands that hold at least one class.
    pub fn routine_bands(&self) -> Vec<Band> {
        let mut bands = Vec::new();
        for (band, &classes) in self.classes_by_band.iter().enumerate() {
            if classes > 0 {
                bands.push(Band {
                    label: band_label(band),
                    percent: percent(classes, self.classes),
                });
            }
        }
        bands
    }

    /// The keywords and identifiers in routine bodies.
    pub fn body_words(&self) -> usize {
        self.counts.keywords + self.counts.identifiers
    }

    pub fn words_per_routine(&self) -> usize {
        rounded_ratio(self.body_words(), self.counts.routines)
    }

    pub fn keyword_percent(&self) -> usize {
        percent(self.counts.keywords, self.body_words())
    }

    pub fn identifier_percent(&self) -> usize {
        percent(self.counts.identifiers, self.body_words())
    }
}

fn band_label(band: usize) -> String {
    match BAND_LIMITS[band] {
        0 => "Zero routines".to_owned(),
        1 => "One routine".to_owned(),
        usize::MAX => format!("More than {} routines", BAND_LIMITS[band - 1]),
        limit => format!("{} to {limit} routines", BAND_LIMITS[band - 1] + 1),
    }
}

fn percent(part: usize, whole: usize) -> usize {
    rounded_ratio(part * 100, whole)
}

/// Zero when `divisor` is.
fn rounded_ratio(dividend: usize, divisor: usize) -> usize {
    (dividend + divisor / 2).checked_div(divisor).unwrap_or(0)
}
