//! The results of each experiment as a table for a paper.
//!
//! It needs no package. A `tabular` cannot be broken across pages, so a long table is several, each under a page tall.

use super::family::{Finding, Member, Row, Rows};
use super::job::{JobRecord, Outcome, Question};
use super::latex::{definitions, escaped, inline, poles};
use super::math::Math;
use super::prime_sets::Progression;
use super::{Format, Style, typeset};

/// In ems of the small size. The standard classes have 35.6 or more.
const TABLE_WIDTH: f64 = 35.0;
const COLUMN_GAP: f64 = 1.35;
/// The columns beside Z are broken into lines past these widths.
const POLYNOMIAL_WIDTH: f64 = 8.0;
const PARAMETER_WIDTH: f64 = 5.0;
const PRIME_WIDTH: f64 = 6.5;
const POLE_WIDTH: f64 = 5.5;
const COMMA_WIDTH: f64 = 0.65;
const CHARACTER_WIDTH: f64 = 0.55;
/// Heights in lines: of one `tabular`, of the sentence above the first, of a cell, of a fraction, and of the space around a row.
const PAGE_LINES: f64 = 36.0;
const CAPTION_LINES: f64 = 4.0;
const CELL_LINES: f64 = 6.0;
const FRACTION_LINES: f64 = 2.2;
const ROW_GAP_LINES: f64 = 0.6;
/// The part of a ragged line that is filled.
const FILLED: f64 = 0.75;

#[derive(Clone, Default)]
struct Cell {
    latex: String,
    /// On one line, and broken as often as it can be.
    width: f64,
    least_width: f64,
}

impl Cell {
    fn words(latex: String) -> Self {
        let width = latex.len() as f64 * CHARACTER_WIDTH;
        Self { latex, width, least_width: width.min(POLYNOMIAL_WIDTH) }
    }

    fn list(items: &[Math]) -> Self {
        let width = items.iter().map(|item| item.running_width() + COMMA_WIDTH).sum();
        let least_width = items.iter().map(Math::least_width).fold(0.0, f64::max).min(width);
        Self { latex: items.iter().map(inline).collect::<Vec<_>>().join(",\n  "), width, least_width }
    }

    fn lines(&self, column: f64) -> f64 {
        if self.width <= column { 1.0 } else { (self.width / (FILLED * column)).ceil() }
    }
}

/// A row before Z has been fitted into the room that the other columns leave.
struct Line {
    is_first_of_member: bool,
    /// The polynomial, the parameters, the primes and the poles.
    cells: [Cell; 4],
    row: Row,
    /// What is too long for a cell, and goes across the table below the row.
    notes: Vec<Cell>,
}

const WIDTHS: [f64; 4] = [POLYNOMIAL_WIDTH, PARAMETER_WIDTH, PRIME_WIDTH, POLE_WIDTH];
/// Z stands before the cell with this index.
const ZETA_PLACE: usize = 3;
/// The cells that name the member.
const MEMBER_CELLS: usize = 2;

/// A table for each experiment. The jobs are in the order of their file.
pub fn tables<'a>(jobs: impl IntoIterator<Item = &'a JobRecord>, style: Style) -> String {
    let jobs: Vec<&JobRecord> = jobs.into_iter().collect();
    let experiments = jobs.chunk_by(|a, b| a.experiment == b.experiment);
    let tables_of = |jobs: &[&JobRecord]| {
        [None, Some(Question::Topological), Some(Question::Monodromy)].map(|question| {
            let is_own = |job: &&JobRecord| job.question.filter(|_| !job.is_p_adic()) == question;
            let own: Vec<&JobRecord> = jobs.iter().copied().filter(is_own).collect();
            (!own.is_empty()).then(|| table(&own, Words::of(question, style), style))
        })
    };
    experiments.flat_map(tables_of).flatten().collect::<Vec<_>>().join("\n")
}

/// What a table says of its function.
#[derive(Clone, Copy)]
struct Words {
    name: &'static str,
    symbol: &'static str,
    /// The argument of a named part of it.
    variable: char,
    /// The heading of the last column, and the end of the caption.
    beside: &'static str,
    ending: &'static str,
}

impl Words {
    fn of(question: Option<Question>, style: Style) -> Self {
        let ending = ", and the real parts of its poles";
        let in_s = Self { name: "zeta function", symbol: "$Z(s)$", variable: 's', beside: "poles", ending };
        match question {
            Some(Question::Topological) => Self {
                name: "topological zeta function",
                symbol: "$Z_{\\mathrm{top}}(s)$",
                ending: ", and its poles",
                ..in_s
            },
            Some(Question::Monodromy) => Self {
                name: "monodromy zeta function",
                symbol: "$\\zeta(t)$",
                variable: 't',
                beside: "$\\mu$",
                ending: ", and the Milnor number, at the origin",
            },
            _ if style == Style::S => in_s,
            _ => Self { variable: 'T', ending: ", with $T = p^{-s}$, and the real parts of its poles", ..in_s },
        }
    }
}

fn table(jobs: &[&JobRecord], words: Words, style: Style) -> String {
    let (first, name) = (Member::of(jobs[0]), &jobs[0].experiment);
    let is_one_polynomial = jobs.iter().all(|job| job.record.polynomial == first.problem.polynomial);
    let mut lines = Vec::new();
    for jobs in jobs.chunk_by(|a, b| a.record.polynomial == b.record.polynomial && a.parameters == b.parameters) {
        let member = Member::of(jobs[0]);
        let mut rows = Rows::new(&member, style);
        jobs.iter().for_each(|job| rows.add(job));
        let line = |(place, row)| Line::new(&member, place == 0, is_one_polynomial, row);
        lines.extend(rows.finish().into_iter().enumerate().map(line));
        lines.extend(
            jobs.iter().filter(|job| !job.is_p_adic()).map(|job| Line::of_topology(&member, is_one_polynomial, job)),
        );
    }
    let parameters = first.parameter_names();
    let subject = if is_one_polynomial { first.problem.latex_definition(&parameters) } else { "$f$".to_owned() };
    let region = match jobs[0].question {
        Some(Question::Monodromy) => None,
        Some(Question::Topological) => first.problem.latex_germ(&parameters),
        _ => first.problem.latex_region(&parameters),
    };
    let region = region.map(|region| format!(", {region}")).unwrap_or_default();
    let names: Vec<Math> = parameters.iter().map(|name| Math::name(name)).collect();
    let headings = [
        Cell::list(&[Math::name("f")]),
        Cell::list(&names),
        Cell::list(&[Math::name("p")]),
        Cell::words(words.beside.to_owned()),
    ];
    let caption = format!("\\textbf{{{}.}}\nThe {} of {subject}{region}{}.", escaped(name), words.name, words.ending);
    format!(
        "{}\\begin{{flushleft}}\n{{\\samepage {caption}\\par}}\\nopagebreak\\medskip\\small\n{}\\end{{flushleft}}\n",
        Format::Latex.comment(name),
        Layout::new(headings, &lines, words).body(&lines)
    )
}

impl Line {
    fn new(member: &Member, is_first_of_member: bool, is_one_polynomial: bool, row: Row) -> Self {
        let polynomial = if is_one_polynomial { Cell::default() } else { polynomial_cell(member) };
        let values: Vec<Math> = member.parameters.iter().map(|(_, value)| Math::rational(value)).collect();
        let mut cells = [polynomial, Cell::list(&values), primes_cell(&row), poles_cell(&row)];
        let mut notes = Vec::new();
        for ((cell, width), label) in
            cells.iter_mut().zip(WIDTHS).zip(["$f$ is", "the parameters are", "$p$ is", "the poles are"])
        {
            if cell.lines(width) > CELL_LINES || cell.least_width > 2.0 * width {
                let long = std::mem::replace(cell, Cell::words("below".to_owned()));
                notes.push(Cell { latex: format!("{label} {}", long.latex), ..long });
            }
        }
        notes.extend(row.point_counts.iter().map(|count| Cell::words(count.latex())));
        if row.finding.outcome != Outcome::Proved || row.finding.remark.is_some() {
            let remark = escaped(row.finding.remark.as_deref().unwrap_or_default());
            notes.push(Cell::words(format!("\\emph{{{}}}: {remark}", row.finding.outcome.name())));
        }
        Self { is_first_of_member, cells, row, notes }
    }

    fn of_topology(member: &Member, is_one_polynomial: bool, job: &JobRecord) -> Self {
        let function = job.topology().and_then(|(_, heading)| heading.function());
        let mut line = Self::new(member, true, is_one_polynomial, Row::new(Finding::of(job), function, job.job));
        if let Some(milnor) = job.monodromy.as_ref().and_then(|record| record.milnor) {
            line.cells[ZETA_PLACE] = Cell::list(&[Math::rational(&milnor.to_string())]);
        }
        line
    }
}

fn polynomial_cell(member: &Member) -> Cell {
    let (problem, names) = (&member.problem, member.parameter_names());
    match Math::typed(&problem.polynomial, &problem.variables, &names) {
        Some(equations) => Cell::list(&equations),
        None => Cell::words(problem.latex_of(&problem.polynomial, &names)),
    }
}

fn primes_cell(row: &Row) -> Cell {
    let list = Cell::list(&row.primes.iter().map(|p| typeset::prime(&p.to_string())).collect::<Vec<_>>());
    if let Some(classes) = &row.classes {
        let congruence =
            |residues: String, modulus| format!("${{}}\\equiv {}$ (mod~{modulus})", residues.replace(", ", "$, $"));
        let words = Cell::words(classes.words(|residues, modulus| format!("= {residues} (mod {modulus})"), "but"));
        let least_width = list.least_width.max(words.width.min(PRIME_WIDTH));
        return Cell { latex: classes.words(congruence, &list.latex), width: words.width + list.width, least_width };
    }
    let Some(progression) = Progression::of(&row.primes) else { return list };
    let Progression { strays, modulus, least, greatest, .. } = &progression;
    let strays: String = strays.iter().map(|p| format!("${p}$, ")).collect();
    let residues = progression.residue_list().replace(", ", "$, $");
    let classes = if *modulus > 1 { format!(" with $p \\equiv {residues}$ (mod~{modulus})") } else { String::new() };
    let least_width = PRIME_WIDTH.max(greatest.to_string().len() as f64 * CHARACTER_WIDTH);
    let words = Cell::words(format!("{strays}${least} \\le p \\le {greatest}${classes}"));
    // Half of the source is commands.
    Cell { least_width, width: words.width * 0.6, ..words }
}

fn poles_cell(row: &Row) -> Cell {
    const ORDER_WIDTH: f64 = 4.5;
    match row.finding.poles.as_deref() {
        None => Cell::default(),
        Some([]) => Cell::words("none".to_owned()),
        Some(all) => {
            let parts = Cell::list(&all.iter().map(|pole| Math::rational(&pole.real_part)).collect::<Vec<_>>());
            let orders = all.iter().filter(|pole| pole.order > 1).count() as f64 * ORDER_WIDTH;
            let least_width = parts.least_width.max(orders.min(ORDER_WIDTH));
            Cell { latex: poles(all).join(", "), width: parts.width + orders, least_width }
        }
    }
}

struct Layout {
    headings: [Cell; 4],
    /// Absent for a column that would be empty.
    widths: [Option<f64>; 4],
    zeta_width: f64,
    words: Words,
}

impl Layout {
    fn new(headings: [Cell; 4], lines: &[Line], words: Words) -> Self {
        let widths: [Option<f64>; 4] = std::array::from_fn(|i| {
            let needed = |cell: &Cell| cell.width.min(WIDTHS[i]).max(cell.least_width);
            let widest = lines.iter().map(|line| needed(&line.cells[i])).fold(0.0, f64::max);
            (widest > 0.0).then(|| widest.max(needed(&headings[i])))
        });
        let zeta_width = TABLE_WIDTH - widths.iter().flatten().map(|width| width + COLUMN_GAP).sum::<f64>();
        Self { headings, widths, zeta_width, words }
    }

    /// One entry for each column that is there.
    fn across(&self, entry: impl Fn(usize, f64) -> String, zeta: String) -> Vec<String> {
        let present = |places: std::ops::Range<usize>| places.filter_map(|i| Some(entry(i, self.widths[i]?)));
        present(0..ZETA_PLACE).chain([zeta]).chain(present(ZETA_PLACE..WIDTHS.len())).collect()
    }

    fn row(&self, cells: &[Cell; 4], zeta: &str) -> String {
        let ragged = |latex: &str| if latex.is_empty() { String::new() } else { format!("\\raggedright {latex}") };
        self.across(|i, _| ragged(&cells[i].latex), ragged(zeta)).join("\n& ") + " \\tabularnewline\n"
    }

    fn tabular(&self, rows: &str) -> String {
        let column = |width: f64| format!("p{{{width:.1}em}}");
        format!(
            "\\begin{{tabular}}{{@{{}}{}@{{}}}}\n\\hline\\noalign{{\\smallskip}}\n{}\\noalign{{\\smallskip}}\n{rows}\\hline\n\\end{{tabular}}\\par\\medskip\n",
            self.across(|_, width| column(width), column(self.zeta_width)).concat(),
            self.row(&self.headings, self.words.symbol).replace("\n&", " &")
        )
    }

    /// Z for its cell, and the definition of any part of it that has a name.
    fn zeta(&self, row: &Row) -> (String, Option<Cell>) {
        let Some(zeta) = &row.zeta else { return (String::new(), None) };
        let (formula, named) =
            zeta.fitted(self.zeta_width, ['B', 'D'].map(|name| Math::Applied(name, self.words.variable)));
        let width = named.iter().map(|(name, value)| 3.0 * name.width() + value.running_width()).sum();
        (
            format!("$\\displaystyle {}$", formula.latex()),
            definitions(&named).map(|latex| Cell { latex, width, least_width: 0.0 }),
        )
    }

    fn body(&self, lines: &[Line]) -> String {
        let columns = 1 + self.widths.iter().flatten().count();
        let (mut body, mut rows, mut height) = (String::new(), String::new(), CAPTION_LINES);
        for line in lines {
            let (zeta, definitions) = self.zeta(&line.row);
            let notes: Vec<&Cell> = definitions.iter().chain(&line.notes).collect();
            let note_lines: f64 = notes.iter().map(|note| note.lines(TABLE_WIDTH) + ROW_GAP_LINES / 2.0).sum();
            let cell_lines =
                line.cells.iter().zip(self.widths).filter_map(|(cell, width)| Some(cell.lines(width?) + ROW_GAP_LINES));
            let own_lines = cell_lines.fold(FRACTION_LINES, f64::max) + ROW_GAP_LINES;
            // Notes that would fill most of a page follow the table as text.
            let are_notes_inside = note_lines <= PAGE_LINES / 2.0;
            let lines = own_lines + if are_notes_inside { note_lines } else { 0.0 };
            if height + lines > PAGE_LINES && !rows.is_empty() {
                body += &self.tabular(&std::mem::take(&mut rows));
                height = 0.0;
            }
            // A member is named in its first row, and again at the top of a new `tabular`.
            let mut cells = line.cells.clone();
            if line.is_first_of_member || rows.is_empty() {
                rows += "\\hline"
            } else {
                cells[..MEMBER_CELLS].fill(Cell::default())
            }
            rows += &format!("\\noalign{{\\smallskip}}\n{}\\noalign{{\\smallskip}}\n", self.row(&cells, &zeta));
            height += lines;
            if are_notes_inside {
                rows.extend(notes.iter().map(|note| {
                    format!(
                        "\\multicolumn{{{columns}}}{{@{{\\quad}}p{{{:.1}em}}@{{}}}}{{\\raggedright {}}} \\tabularnewline\\noalign{{\\smallskip}}\n",
                        TABLE_WIDTH - 2.0,
                        note.latex
                    )
                }));
            } else {
                body += &self.tabular(&std::mem::take(&mut rows));
                body.extend(notes.iter().map(|note| format!("In the last row, {}.\\par\\medskip\n", note.latex)));
                height = 0.0;
            }
        }
        if rows.is_empty() { body } else { body + &self.tabular(&rows) }
    }
}
