//! What the sections share: medians, means, and the lines of the summary.

use serde::Serialize;

/// One line of the summary.
#[derive(Serialize)]
pub(super) struct Figure {
    pub what: String,
    pub value: f64,
    /// Where the value is the worst of several, whose it is.
    pub worst: Option<String>,
}

impl Figure {
    pub(super) fn new(what: impl Into<String>, value: f64) -> Figure {
        Figure { what: what.into(), value, worst: None }
    }

    pub(super) fn mean(what: String, values: impl Iterator<Item = f64>) -> Option<Figure> {
        let values = Vec::from_iter(values);
        let mean = geometric_mean(values.iter().copied())?;
        Some(Figure::new(format!("{what}, geometric mean of {}", values.len()), mean))
    }

    pub(super) fn worst<'n>(what: String, values: impl Iterator<Item = (&'n str, f64)>) -> Option<Figure> {
        let (name, value) = values.max_by(|left, right| left.1.total_cmp(&right.1))?;
        Some(Figure { what, value, worst: Some(name.to_owned()) })
    }
}

pub(super) fn table(figures: &[Figure]) -> String {
    let line = |Figure { what, value, worst }: &Figure| {
        let what = worst.as_ref().map_or(what.clone(), |name| format!("{what}, worst ({name})"));
        format!("| {what:72} | {value:7.2} |\n")
    };
    let lines: String = figures.iter().map(line).collect();
    format!("| {:72} |  figure |\n| {:-<72} | ------: |\n{lines}", "summary", "")
}

pub(super) fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    let middle = &values[values.len().saturating_sub(1) / 2..values.len().min(values.len() / 2 + 1)];
    middle.iter().sum::<f64>() / middle.len() as f64
}

pub(super) fn geometric_mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let logarithms: Vec<f64> = values.map(f64::ln).collect();
    (!logarithms.is_empty()).then(|| (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn medians() {
        assert_eq!(median([9.0, 1.0, 2.0].into_iter()), 2.0);
        assert_eq!(median([9.0, 1.0, 2.0, 4.0].into_iter()), 3.0);
    }
}
