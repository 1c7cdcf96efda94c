//! The plain ECF that each shorthand stands for.

use proptest::prelude::*;

use super::*;
use crate::pyxis;
use crate::support::damaged_text;

const KETTLE: &str = r#"system:
	configuration_ns = "1-20-0"; name = kettle
	target:
		description:
			"Tea & <biscuits>"
		option:
			warnings:
				syntax = disabled; vjrv = enabled
		settings:
			inlining = true
		mapping:
			CUP = MUG
		unix_externals:
			external_object:
				location = "-lsteam"
		writeable_libraries:
			location = "$LIB"
			water = "water.ecf"
			renaming_map:
				TAP = SPOUT
			heat = "heat.ecf"
			condition:
				platform /= windows; gas = true
		library:
			base = "base.ecf"
			readonly = true
		cluster_tree:
			source = src
			platform_list:
				"on_mswin; on_unix"
			sub_clusters:
				lid = "parts/lid"
"#;

fn convert(text: &str) -> Result<String, SyntaxError> {
    expand(pyxis::parse(text).unwrap()).map(|system| to_xml(&system))
}

#[test]
fn every_shorthand_becomes_plain_ecf() {
    let url = "http://www.eiffel.com/developers/xml/configuration-1-20-0";
    let expected = format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
        <system name="kettle" xmlns="{url}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="{url} {url}.xsd">
        <target><description>Tea &amp; &lt;biscuits&gt;</description>
        <option><warning name="syntax" enabled="false"/><warning name="vjrv" enabled="true"/></option>
        <setting name="inlining" value="true"/><mapping old_name="CUP" new_name="MUG"/>
        <external_object location="-lsteam"><condition><platform value="unix"/></condition></external_object>
        <library name="water" location="$LIB/water.ecf" readonly="false">
        <renaming old_name="TAP" new_name="SPOUT"/></library>
        <library name="heat" location="$LIB/heat.ecf" readonly="false">
        <condition><platform excluded_value="windows"/><custom name="gas" value="true"/></condition></library>
        <library name="base" location="base.ecf" readonly="true"/>
        <cluster name="source" location="src" recursive="true">
        <file_rule><exclude>/on_mswin$</exclude><condition><platform value="unix"/></condition></file_rule>
        <file_rule><exclude>/on_unix$</exclude><condition><platform value="windows"/></condition></file_rule>
        <cluster name="lid" location="$|parts/lid"/></cluster></target></system>"#
    );
    let unindented = |xml: &str| xml.lines().map(str::trim).collect::<String>();
    assert_eq!(unindented(&convert(KETTLE).unwrap()), unindented(&expected));
}

#[test]
fn errors_point_at_their_cause() {
    for (text, at, cause) in [
        ("shelf:", "shelf", "is `system`"),
        ("system:\n\tname = a; name = b", "name = b", "set twice"),
        (
            "system:\n\tsettings:\n\t\tinlining /= true",
            "inlining",
            "only in a `condition`",
        ),
        (
            "system:\n\tlibraries:\n\t\toption:",
            "libraries",
            "`<name> = <location>`",
        ),
        (
            "system:\n\tunix_externals:\n\t\tlocation = x",
            "location",
            "holds elements",
        ),
    ] {
        let SyntaxError { offset, message } = convert(text).unwrap_err();
        assert!(
            text[offset..].starts_with(at) && message.contains(cause),
            "{text}: {message}"
        );
    }
}

proptest! {
    #![proptest_config(damaged_text::config())]

    #[test]
    fn expanding_mutated_input_twice_changes_nothing_more(text in damaged_text::of(KETTLE)) {
        if let Ok(Ok(system)) = pyxis::parse(&text).map(expand) {
            prop_assert_eq!(expand(system.clone()), Ok(system));
        }
    }
}
