//! Each construct in JSON. Users store these shapes, so none may change.

use eppgen::epp::{self, Epp};
use eppgen::{AnyElement, Catalog, Mode, Nillable, Verbatim, domain};
use eppgen_constructs::*;
use serde_json::{Value, from_value, json, to_value};

fn decode(catalog: &Catalog, xml: &str) -> AnyElement {
    catalog.decode(declared(xml).as_bytes(), Mode::Strict).unwrap().value
}

/// The frame's root has the JSON `expected`, which gives the same value back.
#[track_caller]
fn assert_shape(catalog: &Catalog, xml: &str, expected: Value) {
    let element = decode(catalog, xml);
    let expected = json!({"namespace": "urn:t", "name": element.name(), "value": expected});
    assert_eq!(to_value(&element).unwrap(), expected);
    assert_eq!(catalog.deserialize_element(&expected).unwrap(), element);
}

#[track_caller]
fn refusal(catalog: &Catalog, name: &str, value: Value) -> String {
    catalog.deserialize_element(json!({"namespace": "urn:t", "name": name, "value": value})).unwrap_err().to_string()
}

#[test]
fn every_valid_frame_comes_back_and_no_invalid_one_fails_to_serialize() {
    for construct in CONSTRUCTS {
        let catalog = (construct.catalog)();
        for Frame { xml, breaks } in construct.frames() {
            let element = catalog.decode(xml.as_bytes(), Mode::Lenient).unwrap().value;
            let json = to_value(&element).unwrap_or_else(|error| panic!("{error}, for {xml}"));
            if breaks.is_none() {
                let back = catalog.deserialize_element(&json).unwrap_or_else(|error| panic!("{error}, in {json}"));
                assert_eq!(back, element, "{json}");
                assert_eq!(to_value(&back).unwrap(), json);
            }
        }
    }
}

#[test]
fn a_sequence_is_an_object_in_which_absent_and_empty_differ() {
    let catalog = sequence::catalog();
    let items = "<item>+1</item><item>002</item>";
    assert_shape(
        catalog,
        &format!("<order rush='1'><id>a</id>{items}</order>"),
        json!({"id": "a", "item": [1, 2], "rush": true}),
    );
    assert_shape(
        catalog,
        &format!("<order rush='0'><id/><note/>{items}<flag/></order>"),
        json!({"id": "", "note": "", "item": [1, 2], "flag": {}, "rush": false}),
    );
    assert_shape(all::catalog(), "<point><y>2</y><x>1</x></point>", json!({"x": 1, "y": 2}));
}

#[test]
fn a_choice_has_the_keys_of_its_alternative() {
    assert_shape(choice::catalog(), "<pay><coin>1</coin></pay>", json!({"coin": [1]}));
    assert_shape(
        choice::catalog(),
        "<pay><bank>b</bank><account>a</account></pay>",
        json!({"bank": "b", "account": "a"}),
    );
    assert!(refusal(choice::catalog(), "pay", json!({"card": "c", "coin": [1]})).contains("is not expected here"));
}

#[test]
fn a_repeated_group_keeps_its_order() {
    assert_shape(
        choice::catalog(),
        "<log><out>10:00:00</out><in>11:00:00Z</in><closed/><key>a</key><key>b</key><value>c</value></log>",
        json!({
            "choice": [{"out": "10:00:00"}, {"in": "11:00:00Z"}],
            "closed": "",
            "sequence": [{"key": "a"}, {"key": "b", "value": "c"}],
        }),
    );
    assert_shape(
        keys::catalog(),
        "<runs><a>0</a><a/><a>1</a></runs>",
        json!({"sequence": [{"a": [false, ""]}, {"a": [true]}]}),
    );
    assert_shape(
        substitution::catalog(),
        "<drawing><title>a</title><dot/><u:circle><u:radius>2</u:radius></u:circle></drawing>",
        json!({"title": "a", "choice": [{"dot": {}}, {"circle": {"radius": 2}}]}),
    );
}

#[test]
fn an_item_of_a_repeated_group_is_exactly_one_occurrence() {
    let refused = |value| refusal(choice::catalog(), "log", value);
    let entry = json!({"in": "10:00:00"});
    assert!(
        refused(json!({"choice": [{"in": "10:00:00", "out": "11:00:00"}]})).starts_with("t:log/choice: has the keys")
    );
    assert!(refused(json!({"choice": [entry, {}]})).starts_with("t:log/choice[2]: has the keys []"));
    assert!(
        refused(json!({"choice": [entry], "sequence": [{"key": "a"}, {"value": "b"}]}))
            .starts_with("t:log/sequence[2]:")
    );
}

#[test]
fn like_names_are_told_apart() {
    assert_shape(
        names::catalog(),
        "<Box name='a'><self>s</self><name>b</name><r/><name>c</name></Box>",
        json!({"self": "s", "name": ["b"], "r": "", "name#2": "c", "@name": "a"}),
    );
    assert_shape(keys::catalog(), "<turn><a>1</a><b>2</b></turn>", json!({"a": 1, "b": 2}));
    assert_shape(keys::catalog(), "<turn><b>2</b><a>1</a></turn>", json!({"b": 2, "a#2": 1}));
    assert!(refusal(keys::catalog(), "turn", json!({"a#2": 1})).contains("one that is required is missing"));
    assert_shape(
        forms::catalog(),
        "<root t:lang='a' xml:lang='en'><bare xmlns=''>a</bare><dressed>b</dressed></root>",
        json!({"bare": "a", "dressed": "b", "{urn:t}lang": "a", "{http://www.w3.org/XML/1998/namespace}lang": "en"}),
    );
    assert_shape(
        keys::catalog(),
        "<twins><a xmlns=''>1</a><a>2</a><names>u:x t:y</names></twins>",
        json!({"a": 1, "{urn:t}a": 2, "names": ["{urn:u}x", "{urn:t}y"]}),
    );
}

#[test]
fn simple_values_lose_nothing_to_a_reader_with_doubles() {
    for (name, text, expected) in [
        ("integer", "9007199254740991", json!(9_007_199_254_740_991_i64)),
        ("integer", "-9007199254740992", json!("-9007199254740992")),
        ("decimal", "1.50", json!("1.50")),
        ("double", "INF", json!("INF")),
        ("double", "1.5", json!("1.5")),
        ("boolean", "0", json!(false)),
        ("NMTOKENS", "a 1", json!(["a", "1"])),
        ("QName", "xs:int", json!("{http://www.w3.org/2001/XMLSchema}int")),
    ] {
        let element = decode(builtins::catalog(), &format!("<value><{name}>{text}</{name}></value>"));
        let json = to_value(&element).unwrap();
        assert_eq!(json["value"], json!({name: expected}));
        assert_eq!(builtins::catalog().deserialize_element(json).unwrap(), element);
    }
    assert_shape(list_union::catalog(), "<sizes>1 none</sizes>", json!(["1", "none"]));
    assert!(refusal(list_union::catalog(), "sizes", json!(["1 2"])).ends_with("item is empty or has white space"));
}

#[test]
fn a_default_is_never_filled_in() {
    assert_shape(defaults::catalog(), "<job><wait/></job>", json!({"wait": ""}));
    assert_shape(defaults::catalog(), "<retries/>", json!(""));
    assert_shape(defaults::catalog(), "<retries>3</retries>", json!(3));
}

#[test]
fn nil_is_null_and_a_derived_type_is_named() {
    let catalog = instance::catalog();
    assert_shape(catalog, "<age xsi:nil='1'/>", Value::Null);
    assert_shape(
        catalog,
        "<home><dog xsi:nil='true' tag='1'/></home>",
        json!({"dog": {"xsi:nil": true, "attributes": [{"name": "tag", "value": "1"}]}}),
    );
    assert_shape(catalog, "<home><dog tag='1'><name>a</name></dog></home>", json!({"dog": {"name": "a", "tag": 1}}));
    assert_shape(
        catalog,
        "<pet xsi:type='dogType' tag='1'><name>a</name></pet>",
        json!({"xsi:type": "{urn:t}dogType", "name": "a", "tag": 1}),
    );
    assert!(refusal(catalog, "pet", json!({"name": "a"})).ends_with("{urn:t}dogType or {urn:t}guideDogType"));
    assert!(refusal(catalog, "home", json!({"rooms": null})).starts_with("t:home/rooms: found null"));
    assert_eq!(from_value::<Vec<Nillable<i32>>>(json!([null, 3])).unwrap(), [Nillable::nil(), 3.into()]);
}

#[test]
fn mixed_content_is_text_and_elements_in_order() {
    assert_shape(
        mixed::catalog(),
        "<text lang='en'>one <lead>1</lead><link>urn:a</link> two</text>",
        json!({
            "content": [
                "one ",
                {"namespace": "urn:t", "name": "lead", "content": ["1"]},
                {"namespace": "urn:t", "name": "link", "value": "urn:a"},
                " two",
            ],
            "lang": "en",
        }),
    );
}

#[test]
fn wildcards_take_typed_elements_trees_and_attributes() {
    assert_shape(
        wildcards::catalog(),
        "<lax own='1' u:x='xs:int'><count>2</count><u:a/></lax>",
        json!({
            "any": [{"namespace": "urn:t", "name": "count", "value": 2}, {"namespace": "urn:u", "prefix": "u", "name": "a"}],
            "attributes": [{
                "namespace": "urn:u", "prefix": "u", "name": "x",
                "value": "xs:int", "valueNamespace": "http://www.w3.org/2001/XMLSchema",
            }],
            "own": 1,
        }),
    );
}

#[test]
fn a_consumers_element_goes_through_the_standard_frame() {
    let hint = settings::vault::Hint::new("soon".parse().unwrap());
    let renew = domain::Renew::new("oak.example".parse().unwrap(), "2030-01-01".parse().unwrap());
    let frame = renew.extend(hint).into_frame();
    let json = to_value(&frame).unwrap();
    assert_eq!(json["command"]["extension"], json!({"any": [{"namespace": "urn:t", "name": "hint", "value": "soon"}]}));
    assert_eq!(settings::catalog().deserialize::<Epp, _>(&json).unwrap(), frame);
    assert_eq!(Epp::Command(settings::catalog().deserialize::<epp::Command, _>(&json["command"]).unwrap()), frame);
    assert_eq!(
        from_value::<Epp>(json).unwrap_err().to_string(),
        r#"epp/command/extension/any: no schema for "urn:t" is in the catalog; `Catalog::deserialize` takes another"#
    );
}

#[test]
fn a_verbatim_element_is_its_source() {
    let source = "<signed  xmlns='urn:t'><by> a </by><!-- b --></signed>";
    let signed: settings::vault::Signed = from_value(json!(source)).unwrap();
    assert_eq!((signed.source(), signed.by.as_str()), (source, "a"));
    assert_eq!(to_value(&signed.0).unwrap(), source);
    assert_eq!(from_value::<Verbatim<_>>(json!(source)).unwrap(), signed.0);
    for wrong in [&format!("{source}{source}"), "<hint xmlns='urn:t'/>", "<signed xmlns='urn:t'/>", "<signed"] {
        assert!(from_value::<settings::vault::Signed>(json!(wrong)).is_err(), "{wrong}");
    }
}

#[test]
fn a_secret_of_the_consumers_is_not_in_an_error() {
    for value in [json!({"id": "a", "pin": " 4711"}), json!({"id": "a", "pin": "1", "seed": "4711"})] {
        let error = refusal(settings::catalog(), "create", value);
        assert!(error.contains("[redacted]") && !error.contains("4711"), "{error}");
    }
}

#[test]
fn uniqueness_is_checked() {
    let identity = CONSTRUCTS.iter().find(|construct| construct.name == "identity").unwrap();
    let repeats: Vec<Frame> =
        identity.frames().into_iter().filter(|frame| frame.breaks.as_deref() == Some("Unique")).collect();
    assert!(!repeats.is_empty());
    for frame in repeats {
        let element = identity::catalog().decode(frame.xml.as_bytes(), Mode::Lenient).unwrap().value;
        assert!(identity::catalog().deserialize_element(to_value(element).unwrap()).is_err(), "{}", frame.xml);
    }
}

#[test]
fn a_recursive_type_is_bounded_in_depth() {
    let nested = |depth| {
        let innermost = json!({"self": "", "name": [""], "r": ""});
        (0..depth).fold(innermost.clone(), |inner, _| {
            let mut outer = innermost.clone();
            outer["Box"] = Value::from_iter([("Box", inner)]);
            outer
        })
    };
    assert_eq!(to_value(from_value::<names::t::Box>(nested(63)).unwrap()).unwrap(), nested(63));
    assert!(from_value::<names::t::Box>(nested(190)).unwrap_err().to_string().contains("limit of 128"));
}
