//! One list of requests gives both the code that answers them and their types in TypeScript.

use std::collections::BTreeMap;

use serde_json::{Value, json};
use ts_rs::{Config, TS, TypeVisitor};
use vdl_basic::{Dialect, Profile};

/// Each entry is a request's name, what goes with it, the type of its answer, and how that is made.
macro_rules! requests {
    ($($(#[$doc:meta])* $name:ident { $($field:ident: $type:ty),* } -> $answer:ty = $body:expr;)+) => {
        #[derive(serde::Deserialize)]
        #[serde(tag = "ask")]
        enum Request { $($(#[$doc])* $name { $($field: $type),* }),+ }

        /// The answer to a request, which is JSON.
        pub fn answer(request: &[u8]) -> Result<serde_json::Value, String> {
            let answer = match serde_json::from_slice(request).map_err(|it| it.to_string())? {
                $(Request::$name { $($field),* } => serde_json::to_value::<$answer>($body)),+
            };
            answer.map_err(|it| it.to_string())
        }

        /// The rows of the interface that pairs each request with its answer.
        pub(crate) fn rows(types: &mut $crate::protocol::Types) -> Vec<String> {
            vec![$({
                let fields: &[String] = &[$(format!("{}: {}", stringify!($field), types.name::<$type>())),*];
                let details = if fields.is_empty() { "object".into() } else { format!("{{ {} }}", fields.join(", ")) };
                format!("  {}: [{details}, {}];\n", stringify!($name), types.name::<$answer>())
            }),+]
        }
    };
}
pub(crate) use requests;

/// The declaration of each type that has been named, and of those that it holds.
pub(crate) struct Types {
    config: Config,
    declarations: BTreeMap<String, String>,
}

impl Types {
    pub fn name<T: TS + 'static>(&mut self) -> String {
        self.visit::<T>();
        T::name(&self.config)
    }
}

impl TypeVisitor for Types {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        if T::output_path().is_some() && !self.declarations.contains_key(&T::ident(&self.config)) {
            let text =
                format!("{}export {}\n", T::docs().unwrap_or_default(), T::decl(&self.config));
            self.declarations.insert(T::ident(&self.config), text);
            T::visit_dependencies(self);
        }
        T::visit_generics(self);
    }
}

/// The text of `web/page/protocol.ts`.
pub(crate) fn typescript() -> String {
    let mut types =
        Types { config: Config::new().with_large_int("number"), declarations: BTreeMap::new() };
    let (stepping, questions) =
        (crate::stepping::rows(&mut types), crate::questions::rows(&mut types));
    let choice = |(name, about): (&str, &str)| json!({ "name": name, "about": about });
    let dialects =
        Value::from_iter(Dialect::ALL.iter().map(|it| choice((it.name(), it.document()))));
    let profiles = Value::from_iter(Profile::BUILT_IN.iter().copied().map(choice));
    let parts = [
        "// Made from the types in web/src/. Do not edit it: run `npm run protocol` after web/build.\n".to_owned(),
        format!("export const DIALECTS = {dialects:#};\n"),
        format!("export const PROFILES = {profiles:#};\n"),
        format!("export interface Stepping {{\n{}}}\n", stepping.concat()),
        format!("export interface Questions {{\n{}}}\n", questions.concat()),
    ];
    let text = Vec::from_iter(parts.into_iter().chain(types.declarations.into_values())).join("\n");
    text.lines().flat_map(|row| [row.trim_end(), "\n"]).collect()
}
