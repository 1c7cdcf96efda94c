//! Whether a text is a colour in CSS.

const FUNCTIONS: [&str; 10] = [
    "rgb", "rgba", "hsl", "hsla", "hwb", "lab", "lch", "oklab", "oklch", "color",
];

/// The named colours of CSS, and the colours of the system that suit an accent.
const NAMES: &str = "\
    accentcolor aliceblue antiquewhite aqua aquamarine azure beige bisque black blanchedalmond blue \
    blueviolet brown burlywood cadetblue chartreuse chocolate coral cornflowerblue cornsilk crimson \
    currentcolor cyan darkblue darkcyan darkgoldenrod darkgray darkgreen darkgrey darkkhaki \
    darkmagenta darkolivegreen darkorange darkorchid darkred darksalmon darkseagreen darkslateblue \
    darkslategray darkslategrey darkturquoise darkviolet deeppink deepskyblue dimgray dimgrey \
    dodgerblue firebrick floralwhite forestgreen fuchsia gainsboro ghostwhite gold goldenrod gray \
    green greenyellow grey highlight honeydew hotpink indianred indigo ivory khaki lavender \
    lavenderblush lawngreen lemonchiffon lightblue lightcoral lightcyan lightgoldenrodyellow \
    lightgray lightgreen lightgrey lightpink lightsalmon lightseagreen lightskyblue lightslategray \
    lightslategrey lightsteelblue lightyellow lime limegreen linen linktext magenta maroon \
    mediumaquamarine mediumblue mediumorchid mediumpurple mediumseagreen mediumslateblue \
    mediumspringgreen mediumturquoise mediumvioletred midnightblue mintcream mistyrose moccasin \
    navajowhite navy oldlace olive olivedrab orange orangered orchid palegoldenrod palegreen \
    paleturquoise palevioletred papayawhip peachpuff peru pink plum powderblue purple rebeccapurple \
    red rosybrown royalblue saddlebrown salmon sandybrown seagreen seashell sienna silver skyblue \
    slateblue slategray slategrey snow springgreen steelblue tan teal thistle tomato turquoise \
    violet wheat white whitesmoke yellow yellowgreen";

pub fn names() -> impl Iterator<Item = &'static str> {
    NAMES.split(' ')
}

/// Of a function such as `rgb(…)`, only the name and the number of values are checked.
pub fn is_colour(text: &str) -> bool {
    let text = text.trim().to_lowercase();
    if let Some(digits) = text.strip_prefix('#') {
        return matches!(digits.len(), 3 | 4 | 6 | 8)
            && digits.bytes().all(|it| it.is_ascii_hexdigit());
    }
    let Some((function, rest)) = text.split_once('(') else {
        return names().any(|name| name == text);
    };
    let values = rest.split([',', ' ', ')']).filter(|it| !it.is_empty());
    FUNCTIONS.contains(&function) && rest.ends_with(')') && values.count() >= 3
}

#[cfg(test)]
mod tests {
    use super::is_colour;

    #[test]
    fn hexadecimal_named_and_computed_colours_are_known() {
        for colour in [
            "#0a6b5c",
            "#FFF",
            "Teal",
            "rgb(1, 2, 3)",
            "oklch(60% 0.1 200)",
        ] {
            assert!(is_colour(colour), "{colour}");
        }
        for other in [
            "",
            "0a6b5c",
            "#12345",
            "#ggg",
            "bluish",
            "rgb(1, 2)",
            "rgb(1, 2, 3",
            "url(a, b, c)",
        ] {
            assert!(!is_colour(other), "{other}");
        }
    }
}
