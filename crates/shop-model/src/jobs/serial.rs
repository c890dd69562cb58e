//! [`Jobs`] for `serde`: the rows of times alone, or a map with release dates, lags and setups too.

use std::fmt;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::{Jobs, Setup};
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
}

impl Serialize for Jobs {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let rows = |columns: usize, time: fn(&Self, usize, usize) -> f64| -> Vec<Vec<f64>> {
            (0..self.len()).map(|job| (0..columns).map(|i| time(self, job, i)).collect()).collect()
        };
        let times = rows(self.machines(), Self::time);
        if !self.has_rules() {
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
        Ok(jobs)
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
