//! The figures on the site map.

use super::Model;
use crate::eiffel::Counts;

/// The most routines in each band; the last band has no bound.
const BANDS: [usize; 10] = [0, 1, 10, 20, 40, 60, 80, 100, 150, usize::MAX];

#[derive(Default)]
pub struct Statistics {
    pub classes: usize,
    pub bytes: usize,
    pub counts: Counts,
    classes_by_band: [usize; BANDS.len()],
}

impl Statistics {
    pub fn of(model: &Model) -> Self {
        let mut statistics = Self {
            classes: model.units.len(),
            ..Self::default()
        };
        for syntax in model.units.iter().map(|unit| &unit.syntax) {
            statistics.bytes += syntax.text.len();
            statistics.counts += syntax.counts;
            statistics.classes_by_band
                [BANDS.partition_point(|&most| most < syntax.counts.routines)] += 1;
        }
        statistics
    }

    pub fn mega_bytes(&self) -> String {
        format!("{:.1}", self.bytes as f64 / 1e6)
    }

    /// Each band of routines per class that holds a class, with its percentage of all classes.
    pub fn routine_bands(&self) -> impl Iterator<Item = (String, usize)> {
        let label = |band: usize| match BANDS[band] {
            0 => "Zero routines".to_owned(),
            1 => "One routine".to_owned(),
            usize::MAX => format!("More than {} routines", BANDS[band - 1]),
            most => format!("{} to {most} routines", BANDS[band - 1] + 1),
        };
        let occupied = self
            .classes_by_band
            .iter()
            .enumerate()
            .filter(|(_, count)| **count > 0);
        occupied.map(move |(band, &count)| (label(band), rounded_ratio(count * 100, self.classes)))
    }

    pub fn body_words(&self) -> usize {
        self.counts.keywords + self.counts.identifiers
    }

    pub fn words_per_routine(&self) -> usize {
        rounded_ratio(self.body_words(), self.counts.routines)
    }

    /// The percentages of keywords and of identifiers in routine bodies.
    pub fn keyword_shares(&self) -> [usize; 2] {
        [self.counts.keywords, self.counts.identifiers]
            .map(|count| rounded_ratio(count * 100, self.body_words()))
    }
}

fn rounded_ratio(part: usize, whole: usize) -> usize {
    (part + whole / 2).checked_div(whole).unwrap_or(0)
}
