//! A profile in one row, as `--profile` takes it: `numbers=decimal,only_in_lines=[10,20]`.

use toml::{Table, Value};

use super::profile::{Profile, ProfileError};

impl Profile {
    /// This profile, with some keys changed. Each setting is `key=value`, as in a profile's file, and
    /// commas part them. A word needs no quotation marks.
    ///
    /// # Errors
    /// As for [`from_toml`](Self::from_toml).
    pub fn with_settings(&self, settings: &str) -> Result<Self, ProfileError> {
        let mut table = self.as_table();
        let mut pending = String::new();
        for part in settings.split_inclusive(',') {
            // A comma within a list or a string does not end the setting.
            pending += part;
            let setting = pending.strip_suffix(',').unwrap_or(&pending);
            let Some((key, value)) = setting.split_once('=') else { break };
            let is_word =
                value.trim().chars().all(|each| each.is_ascii_alphanumeric() || each == '-');
            let word = is_word.then(|| value.trim().into());
            if let Some(value) = value.trim().parse::<Value>().ok().or(word) {
                table.insert(key.trim().to_owned(), value);
                pending.clear();
            }
        }
        if !pending.trim().is_empty() {
            return Err(ProfileError(format!("`{pending}` is not of the form key=value")));
        }
        let profile: Self = table.try_into().map_err(|error| ProfileError(format!("{error}")))?;
        profile.validate().map(|()| profile)
    }

    /// The settings that make this profile of the default one, or `default` if there are none.
    pub fn to_settings(&self) -> String {
        let usual = Self::default().as_table();
        let setting = |(key, value): (String, Value)| match value {
            Value::String(word) if key != "prompt" => format!("{key}={word}"),
            Value::Float(number) => format!("{key}={number:e}"),
            Value::Array(_) => format!("{key}={}", value.to_string().replace(' ', "")),
            other => format!("{key}={other}"),
        };
        let changed = self.as_table().into_iter().filter(|(key, it)| usual.get(key) != Some(it));
        let settings: Vec<String> = changed.map(setting).collect();
        if settings.is_empty() { "default".to_owned() } else { settings.join(",") }
    }

    fn as_table(&self) -> Table {
        Table::try_from(self).unwrap_or_default()
    }
}
