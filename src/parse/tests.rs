use super::numbers::{self, Exponents, Modulus, Primes};
use super::*;
use crate::arith::prime::Prime;
use crate::error::ErrorKind;
use crate::error::Result;

fn expanded(text: &str) -> Result<String> {
    let f = Source::parse(text, &[], &[])?.expand(Some(&Prime::known(3)), &[])?;
    Ok(format!("{} over {}", f.sparse()?.text(&f.variables), f.denominator))
}

#[test]
fn spellings_of_one_polynomial_agree() {
    let spellings = [
        "4x²−9",
        "4 x**2 - p^2;",
        "(2x-3)(2x+3)",
        "(2x-3)\n(2x+3)",
        "# a = b\nf(x) = 4*x^{2}\n - 9 = 0 # done",
        "f := -9 - -x^2·4",
        "$p\\left(x\\right) = \\frac{8}{2}\\,x\\cdot x - 3^2^1$",
        "xx×4 == 0.9e1",
        "[2x]^2 - 1\\\n0 + 2^-1*2",
    ];
    for text in spellings {
        assert_eq!(expanded(text).unwrap(), "4*x^2 - 9 over 1", "{text}");
    }
    assert_eq!(expanded("x_1 x_{10} + x1x2/6 + x₂/4").unwrap(), "2*x1*x2 + 12*x1*x10 + 3*x2 over 12");
    assert_eq!(expanded("y = pxz").unwrap(), "-3*x*z + y over 1");
}

/// Far into a printed sum, terms are read without their tokens. Whatever follows one must still bind as usual.
#[test]
fn a_late_term_of_a_printed_sum_reads_like_an_early_one() {
    let printed: String = (0..80).map(|e| format!(" {} {}*x^{e}", ["+", "-"][e % 2], 3 * e + 1)).collect();
    let endings = ["", " ", "^2", "**2", "²", "/2", "*y", "y", " (x + 1)", "e1", "\n", " # - 1\n", " -", "\\\n0"];
    let bracketed = ["(-7)*x^3", "(-0)*x^3", "(-7*x^3", "(-7)^2*x^3", "7)*x^3", "(-)*x^3"];
    for term in
        ["7*x^3", "007*x^03", "0*x^3", "7*y^3", "7*x^-3*0", "7e1*x^3", "-7*x^3", "7*x^3.0"].into_iter().chain(bracketed)
    {
        for (sign, ending) in ["+", "- "].into_iter().flat_map(|sign| endings.map(|ending| (sign, ending))) {
            let odd = format!("{sign}{term}{ending}+ 5*x^2");
            let [late, early] = [format!("{printed} {odd}"), format!("{odd} {printed}")].map(|f| expanded(&f).ok());
            assert_eq!(late, early, "{odd}");
        }
    }
}

#[test]
fn long_sums_read_like_their_bracketed_terms() {
    let terms: Vec<String> = (0..90)
        .map(|i| {
            format!(
                "{}{}*{}^{}{}",
                ["+", "-", "- -"][i % 3],
                i * 7,
                ["x", "y", "p"][i % 7 % 3],
                i % 11,
                ["", "/2"][i / 85]
            )
        })
        .collect();
    for start in 0..7 {
        let bracketed: String = terms[start..].iter().map(|term| format!("+(0{term})")).collect();
        assert_eq!(expanded(&terms[start..].concat()).unwrap(), expanded(&bracketed).unwrap());
    }
    let powers: String = (0..40).map(|e| format!("+2*x^{e}")).collect();
    assert!(expanded(&format!("f(x) = {}+5*y^2", "+x".repeat(30))).unwrap_err().to_string().ends_with("column 71"));
    assert_eq!(expanded(&format!("{powers}+2*x^2000001")).unwrap_err().kind(), ErrorKind::Limit);
}

/// In one variable, such a sum goes straight to its coefficients. A bracket round it forces the general way.
#[test]
fn a_printed_sum_in_one_variable_reads_like_any_other() {
    let printed: String = (0..120i64).map(|i| format!(" + ({})*x^{}", i * i % 23 - 11, i * 7 % 50)).collect();
    let cancelled: String = (0..60).map(|e| format!(" + 2*x^{e} - 2*x^{e}")).collect();
    for sum in [&printed, &cancelled, &printed.replace('x', "p")] {
        for (before, after) in [("", ""), ("x^70/6", " + 1/4"), ("(x/3 + 1)^3", " - x^3/27 - x^2/3"), ("x^49", " = x")]
        {
            let general = expanded(&format!("1*(0 + {before} + 0{sum}){after}")).unwrap();
            assert_eq!(expanded(&format!("{before}{sum}{after}")).unwrap(), general, "{before} … {after}");
        }
    }
}

#[test]
fn a_sum_is_held_to_the_limit_on_its_coefficients() {
    let sum = |variable: &str| (0..3).map(|e| format!("+ 2^190000000*x*{variable}^{e}")).collect::<String>();
    for variable in ["x", "y"] {
        assert_eq!(expanded(&sum(variable)).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn faults_are_named_and_placed() {
    let faults = [
        ("x^2 3", "operator is missing", 5),
        ("x^2 - 1\nx + 1", "operator is missing", 1),
        ("(x+1]", "`)` should come", 5),
        ("x+1)", "closes nothing", 4),
        ("x + sin(x)", "`sin` is not a variable", 5),
        ("x^y", "exponent cannot hold", 2),
        ("x^(1/2)", "whole number", 2),
        ("2/(x+1)", "only a number can divide", 2),
        ("x/(p-3)", "divides by zero", 2),
        ("1.5x", "decimal", 1),
        ("X^2 - P", "only in case", 7),
        ("f(x) = x + y", "not among", 12),
        ("x + (y; 1)", "second expression", 7),
    ];
    for (text, cause, column) in faults {
        let message = expanded(text).unwrap_err().to_string();
        assert!(message.contains(cause) && message.ends_with(&format!("column {column}")), "{text}: {message}");
    }
}

#[test]
fn sizes_are_refused_before_they_are_built() {
    let nested = |depth: usize| format!("{}x{}", "(".repeat(depth), ")".repeat(depth));
    assert!(expanded(&nested(crate::limits::NESTING)).is_ok());
    let many: String = (0..300).map(|i| format!("+x{i}")).collect();
    for text in [
        "x^2000001",
        "x^2000000*x",
        "(x+1)^90000",
        "(9^9999*(x+y+z))^40*(9^9999*(x-y+z))^40",
        "(9^999*x+y+z)^40*(9^999*x-y+z)^40",
        "9^9^9",
        "1e999999999",
        "(x+y+z+w+1)^999",
        &nested(1001),
        &"x^".repeat(2000),
        &many,
        &"+1".repeat(crate::limits::ATOMS + 1),
    ] {
        assert_eq!(expanded(text).unwrap_err().kind(), ErrorKind::Limit, "{text}");
    }
}

#[test]
fn typed_factors_are_kept() {
    let planes: String = (0..8).flat_map(|i| (0..i).map(move |j| format!("(x{i} - x{j})"))).collect();
    let f = Source::parse(format!("-({planes})^1000*(2x0 - 2x1)/4"), &[], &[]).unwrap().expand(None, &[]).unwrap();
    let f_only = &f.equations()[0];
    assert_eq!((f_only.factors.len(), f_only.factors.iter().map(|(_, e)| e).sum::<u64>()), (28, 28_001));
    assert_eq!((f_only.constant.to_string(), f.denominator.to_string()), ("-1".to_owned(), "2".to_owned()));
    for text in
        ["-(x/2 + y/2)^3*(4x - 4y)*x", "(x - x)*(y + 1)", "((x + y)*(1 - y))^2*(x + y)^0/(1 + 2)^2", "(y - y + 2)^-2*x"]
    {
        assert_eq!(expanded(text).unwrap(), expanded(&format!("0 + {text}")).unwrap(), "{text}");
    }
}

#[test]
fn spellings_of_one_system_agree() {
    let members = |text: &str| {
        let f = Source::parse(text, &[], &[])?.expand(None, &[])?;
        Ok(f.multiplied_out()?.iter().map(|g| g.text(&f.variables)).collect::<Vec<_>>()) as Result<_>
    };
    for text in [
        "x^2 - a[1,2], x*y",
        "x^2 = a_{1,2};\n x\\,y = 0;",
        "# two, of them\n[x^2 == a[1,2], # a, b\n x*y]",
        "{x^2 - a[1,2], x y}",
        "I = ideal(x^2 - a_(1,2), x*y)",
        "ideal I = x^2 - a(1)(2), xy;",
        "_[1]=x^2-a(1)(2)\n_[2]=xy\n",
        "f = x^2 - a[1,2], g = (x)*(y)",
    ] {
        assert_eq!(members(text).unwrap(), ["-a_1_2 + x^2", "x*y"], "{text}");
    }
    assert_eq!(members("[x^2 = 1]").unwrap(), ["x^2 - 1"]);
    for (text, cause) in [
        ("x,,y", "2 of the system is empty"),
        ("[x, ]", "2 of the system is empty"),
        ("x, y^", "2 of the system: the text ends"),
    ] {
        assert!(members(text).unwrap_err().to_string().contains(cause), "{text}");
    }
}

#[test]
fn declared_words_are_variables() {
    let names = ["alpha", "b_1"].map(String::from);
    let f = Source::parse("\\alpha^2 - k alpha b1", &names, &["k".into()]).unwrap().expand(None, &[5.into()]).unwrap();
    assert_eq!(f.sparse().unwrap().text(&f.variables), "alpha^2 - 5*alpha*b1");
}

#[test]
fn lists_ranges_and_products() {
    assert_eq!(Exponents::parse("[1e1, 2..2^2]").unwrap().values().collect::<Vec<_>>(), [10, 2, 3, 4]);
    assert_eq!(Primes::parse("7,0..5").unwrap().values().collect::<Vec<_>>(), [7, 2, 3, 5].map(Prime::known));
    for bad in ["", "1,000", "5..2", "-1", "x", "1/2", "1..", "1..1e11"] {
        assert!(Exponents::parse(bad).is_err(), "{bad}");
    }
    assert!(Primes::parse("24..28").is_err() && numbers::moduli("-4").is_err() && numbers::moduli("0..3").is_err());
    let [Modulus::Product(powers)] = &numbers::moduli("2^(10^12)*(2^5-1)^3").unwrap()[..] else {
        panic!("not a product")
    };
    assert_eq!(powers, &[(2u32.into(), 1_000_000_000_000), (31u32.into(), 3)]);
}

#[test]
fn encodings_read_alike() {
    let text = "x² − 9\r\n+ 1\r";
    for marked in [text.to_owned(), format!("\u{feff}{text}")] {
        let encodings: [Vec<u8>; 4] = [
            marked.clone().into_bytes(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        ];
        encodings.into_iter().for_each(|bytes| assert_eq!(decode(bytes).unwrap(), "x² − 9\n+ 1\n"));
    }
    assert!(decode(b"x\n\xb2".to_vec()).unwrap_err().to_string().contains("line 2: the byte 0xB2"));
}
