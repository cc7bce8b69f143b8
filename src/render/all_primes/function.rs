//! A formula in p as a function of p for an algebra system.

use super::{PointCount, UniformRecord};
use crate::render::Format;

const REFUSAL: &str = "nothing is claimed at this prime";

/// The lines of a function, in which `@1` and `@2` are filled in.
struct Template {
    open: &'static str,
    /// A prime, and Z there.
    case: &'static str,
    /// A number whose primes are refused, and the message.
    refusal: &'static str,
    /// A name, and its value.
    binding: &'static str,
    /// The formula, and the closing brackets of the bindings.
    close: &'static str,
}

fn template(format: Format) -> Template {
    match format {
        Format::Sage => Template {
            open: "def Z(p):\n",
            case: "    if p == @1: return @2\n",
            refusal: "    if @1 % p == 0: raise ValueError('@2')\n",
            binding: "    @1 = @2\n",
            close: "    return @1\n\n",
        },
        Format::Gp => Template {
            open: "Z(p) = {\n",
            case: "  if (p == @1, return(@2));\n",
            refusal: "  if (@1 % p == 0, error(\"@2\"));\n",
            binding: "  my(@1 = @2);\n",
            close: "  @1;\n}\n",
        },
        Format::Magma => Template {
            open: "Z := function(p)\n",
            case: "  if p eq @1 then return @2; end if;\n",
            refusal: "  error if @1 mod p eq 0, \"@2\";\n",
            binding: "  @1 := @2;\n",
            close: "  return @1;\nend function;\n",
        },
        _ => Template {
            open: "Clear[x, Z];\nZ[p_] := Which[\n",
            case: "  p == @1, @2,\n",
            refusal: "  Divisible[@1, p], Missing[\"@2\"],\n",
            binding: "With[{@1 = @2}, ",
            close: "@1@2];\n",
        },
    }
}

/// Z as a function of p, which refuses the primes at which nothing is claimed.
pub fn of_p(record: &UniformRecord, format: Format) -> String {
    let template = template(format);
    let fill = |line: &str, first: &str, second: &str| line.replace("@1", first).replace("@2", second);
    let mut text = template.open.to_owned();
    for exception in &record.exceptional {
        text += &match exception.zeta_quotient() {
            Some(zeta) => fill(template.case, &exception.prime, &zeta.written(format)),
            None => fill(template.refusal, &exception.prime, REFUSAL),
        };
    }
    // Every prime divides 0.
    let unclaimed = record.undefined.iter().chain(&record.unfactored).map(String::as_str);
    text.extend(unclaimed.chain(record.formula.is_none().then_some("0")).map(|n| fill(template.refusal, n, REFUSAL)));
    text.extend((format == Format::Mathematica).then_some("  True, "));
    text.extend(
        record
            .point_counts
            .iter()
            .map(|count| fill(template.binding, &format.typed(&count.name), &counted(count, format))),
    );
    let formula = format.typed(record.formula.as_deref().unwrap_or("0"));
    text + &fill(template.close, &formula, &"]".repeat(record.point_counts.len()))
}

/// An expression for a number of points: by roots in one variable, and otherwise by visiting every point.
fn counted(count: &PointCount, format: Format) -> String {
    let written = |g: &String| format.typed(g);
    if let ([_], [g], []) = (&count.variables[..], &count.equations[..], &count.nonzero[..]) {
        let g = written(g);
        return match format {
            Format::Sage => format!("len((lambda x: {g})(polygen(GF(p))).roots())"),
            Format::Gp => format!("#polrootsmod((x -> {g})('x), p)"),
            Format::Magma => format!("#Roots({g}) where x is PolynomialRing(GF(p)).1"),
            _ => format!("Length[Union[Solve[{g} == 0, x, Modulus -> p]]]"),
        };
    }
    let (is_zero, is_not, and) = match format {
        Format::Sage => ("@ == 0", "@ != 0", " and "),
        Format::Gp => ("(@) % p == 0", "(@) % p != 0", " && "),
        Format::Magma => ("@ eq 0", "@ ne 0", " and "),
        _ => ("Mod[@, p] == 0", "Mod[@, p] != 0", " && "),
    };
    let equations = count.equations.iter().map(|g| is_zero.replace('@', &written(g)));
    let test =
        equations.chain(count.nonzero.iter().map(|g| is_not.replace('@', &written(g)))).collect::<Vec<_>>().join(and);
    let each = |pattern: &str| count.variables.iter().map(|x| pattern.replace('@', x)).collect::<String>();
    match format {
        Format::Sage => format!("ZZ(sum(1{} if {test}))", each(" for @ in GF(p)")),
        Format::Gp => format!("{}{test}{}", each("sum(@ = 0, p - 1, "), each(")")),
        Format::Magma => format!("#[1 : {} in GF(p) | {test}]", count.variables.join(", ")),
        _ => format!("Sum[Boole[{test}]{}]", each(", {@, 0, p - 1}")),
    }
}
