//! The share of classes and exported features that have a description.

use std::fmt::{self, Display};

use rayon::prelude::*;
use serde::Serialize;

use crate::model::{ClassId, Model};

#[derive(Serialize)]
pub struct Coverage {
    pub project: String,
    pub title: String,
    pub classes: Share,
    pub features: Share,
}

#[derive(Clone, Copy, Default, Serialize)]
pub struct Share {
    described: usize,
    total: usize,
}

impl FromIterator<bool> for Share {
    fn from_iter<I: IntoIterator<Item = bool>>(marks: I) -> Self {
        marks
            .into_iter()
            .map(|is_described| Self {
                described: is_described.into(),
                total: 1,
            })
            .sum()
    }
}

impl std::iter::Sum for Share {
    fn sum<I: Iterator<Item = Self>>(shares: I) -> Self {
        shares.fold(Self::default(), |a, b| Self {
            described: a.described + b.described,
            total: a.total + b.total,
        })
    }
}

impl Display for Share {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let percent = (self.described * 100)
            .checked_div(self.total)
            .map_or("-".to_owned(), |it| format!("{it}%"));
        write!(
            f,
            "{:>13} {percent:>4}",
            format!("{}/{}", self.described, self.total)
        )
    }
}

/// A row for each project, and a last one for all classes together.
pub fn by_project(model: &Model) -> Vec<Coverage> {
    let features: Vec<Share> = (0..model.units.len())
        .into_par_iter()
        .map(|class| features_of(model, class))
        .collect();
    let row = |project: &str, title: &str, classes: &[ClassId]| Coverage {
        project: project.to_owned(),
        title: title.to_owned(),
        classes: classes
            .iter()
            .map(|&class| model.units[class].description().is_some())
            .collect(),
        features: classes.iter().map(|&class| features[class]).sum(),
    };
    let projects = model
        .workspace
        .projects
        .iter()
        .map(|project| row(&project.page, &project.title, &project.sources));
    projects
        .chain([row("total", "", &Vec::from_iter(0..model.units.len()))])
        .collect()
}

/// A comment that is inherited counts, since the contract page shows it.
fn features_of(model: &Model, class: ClassId) -> Share {
    let exported = model
        .flat(class)
        .members
        .iter()
        .filter(|member| member.is_own() && member.is_exported);
    exported
        .map(|member| {
            !model
                .comment(&model.versions(class, member.key))
                .trim()
                .is_empty()
        })
        .collect()
}
