//! [`Jobs`] for `serde`: the rows of times alone, or a map with all their other data too.

use std::fmt;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::{Closure, Jobs, Record, Setup};
use crate::Error;

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Form {
    times: Vec<Vec<f64>>,
    releases: Option<Vec<f64>>,
    lags: Option<Vec<Vec<f64>>>,
    families: Option<Vec<usize>>,
    #[serde(default)]
    setups: Vec<Setup>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    crews: Vec<usize>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    due_dates: Vec<Option<f64>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    priorities: Vec<f64>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    closures: Vec<Closure>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    calendar_lags: Vec<Vec<f64>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    breaks: Vec<[f64; 2]>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    now: Option<f64>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    progress: Vec<Record>,
}

impl Serialize for Jobs {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let rows = |columns: usize, time: fn(&Self, usize, usize) -> f64| -> Vec<Vec<f64>> {
            (0..self.len()).map(|job| (0..columns).map(|i| time(self, job, i)).collect()).collect()
        };
        let times = rows(self.machines(), Self::time);
        if !self.has_rules() && !self.has_conditions() {
            return times.serialize(serializer);
        } else if !serializer.is_human_readable() {
            // A compact format could not tell the two forms apart when it reads them.
            return Err(ser::Error::custom("jobs with rules need a text format, such as JSON"));
        }
        let releases = || (0..self.len()).map(|job| self.release(job)).collect();
        let form = Form {
            times,
            releases: self.has_releases().then(releases),
            lags: self.has_lags().then(|| rows(self.machines() - 1, Self::lag)),
            families: self.setups.as_ref().map(|setups| setups.families.clone()),
            setups: self.setups().collect(),
            crews: self.conditions.crews.clone(),
            due_dates: (0..self.conditions.due_dates.len()).map(|job| self.due_date(job)).collect(),
            priorities: self.conditions.priorities.iter().map(|weight| weight.get()).collect(),
            closures: self.closures().to_vec(),
            calendar_lags: if self.has_calendar_lags() {
                rows(self.machines() - 1, Self::calendar_lag)
            } else {
                Vec::new()
            },
            breaks: self.breaks().collect(),
            now: self.now(),
            progress: self.records().to_vec(),
        };
        form.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Jobs {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let form = match deserializer.is_human_readable() {
            true => deserializer.deserialize_any(EitherForm)?,
            false => deserializer.deserialize_seq(EitherForm)?,
        };
        form.into_jobs().map_err(de::Error::custom)
    }
}

impl Form {
    fn into_jobs(self) -> Result<Jobs, Error> {
        let mut jobs = Jobs::new(self.times)?;
        if let Some(releases) = self.releases {
            jobs = jobs.with_releases(releases)?;
        }
        if let Some(lags) = self.lags {
            jobs = jobs.with_lags(lags)?;
        }
        if self.families.is_some() || !self.setups.is_empty() {
            jobs = jobs.with_setups(self.families.unwrap_or_default(), self.setups)?;
        }
        if !self.crews.is_empty() {
            jobs = jobs.with_crews(self.crews)?;
        }
        if !self.due_dates.is_empty() {
            jobs = jobs.with_due_dates(self.due_dates)?;
        }
        if !self.priorities.is_empty() {
            jobs = jobs.with_priorities(self.priorities)?;
        }
        if !self.calendar_lags.is_empty() {
            jobs = jobs.with_calendar_lags(self.calendar_lags, self.breaks)?;
        }
        if self.now.is_some() || !self.progress.is_empty() {
            jobs = jobs.with_progress(self.now.unwrap_or(0.0), self.progress)?;
        }
        jobs.with_closures(self.closures)
    }
}

struct EitherForm;

impl<'de> de::Visitor<'de> for EitherForm {
    type Value = Form;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a row of times for each job, or a map that has them as `times`")
    }

    fn visit_seq<A: de::SeqAccess<'de>>(self, rows: A) -> Result<Form, A::Error> {
        Ok(Form { times: Vec::deserialize(SeqAccessDeserializer::new(rows))?, ..Form::default() })
    }

    fn visit_map<A: de::MapAccess<'de>>(self, map: A) -> Result<Form, A::Error> {
        Form::deserialize(MapAccessDeserializer::new(map))
    }
}
