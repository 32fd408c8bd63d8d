//! The part of JSON Schema that `schemas/` uses. Any other keyword is a fault of the schema.

use regex::Regex;
use serde_json::Value;

/// The path of the first place where `value` breaks `schema`, and the keyword. References are looked up in `root`.
pub fn fault(root: &Value, schema: &Value, value: &Value) -> Option<String> {
    let inner = |place: &dyn std::fmt::Display, schema, value| {
        fault(root, schema, value).map(|fault| format!("/{place}{fault}"))
    };
    let members = || value.as_object().into_iter().flatten();
    let items = || value.as_array().into_iter().flatten();
    let Some(keywords) = schema.as_object() else {
        return (*schema == false).then(|| ": not allowed".into());
    };
    keywords.iter().find_map(|(keyword, rule)| {
        let listed = || {
            rule.as_array()
                .map_or(std::slice::from_ref(rule), Vec::as_slice)
                .iter()
        };
        let text = || rule.as_str().unwrap();
        let holds = match keyword.as_str() {
            "$schema" | "$defs" | "title" | "description" => true,
            "$ref" => return fault(root, root.pointer(&text()[1..]).unwrap(), value),
            "properties" => {
                return members().find_map(|(key, member)| inner(key, rule.get(key)?, member));
            }
            "additionalProperties" => {
                let mut others =
                    members().filter(|(key, _)| schema["properties"].get(key).is_none());
                return others.find_map(|(key, member)| inner(key, rule, member));
            }
            "items" => {
                return items()
                    .enumerate()
                    .find_map(|(index, item)| inner(&index, rule, item));
            }
            "anyOf" => listed().any(|choice| fault(root, choice, value).is_none()),
            "const" | "enum" => listed().any(|choice| choice == value),
            "type" => listed().any(|name| has_type(value, name.as_str().unwrap())),
            "required" => {
                !value.is_object() || listed().all(|key| value.get(key.as_str().unwrap()).is_some())
            }
            "minItems" => !value.is_array() || Some(items().count() as u64) >= rule.as_u64(),
            "minimum" => !value.is_number() || value.as_f64() >= rule.as_f64(),
            "pattern" => value
                .as_str()
                .is_none_or(|value| Regex::new(text()).unwrap().is_match(value)),
            _ => panic!("the validator does not know `{keyword}`"),
        };
        (!holds).then(|| format!(": {keyword}"))
    })
}

fn has_type(value: &Value, name: &str) -> bool {
    match value {
        Value::Null => name == "null",
        Value::Bool(_) => name == "boolean",
        Value::Number(number) => name == "number" || name == "integer" && number.is_i64(),
        Value::String(_) => name == "string",
        Value::Array(_) => name == "array",
        Value::Object(_) => name == "object",
    }
}
