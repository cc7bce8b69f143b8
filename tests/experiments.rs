//! Experiment files and result folders.

mod common;

use common::{Run, command, igusa, igusa_in, json_lines};
use std::fs;
use std::path::Path;
use std::process::Stdio;

const FAMILY: &str = "name: Family\nexperiments:\n  - name: close\n    polynomial: (x - 1)^2 * (x - 1 - p^k)\n    parameters: {k: 1..4}\n    primes: [2, 3, 5..13]\n";
const FILES: [&str; 4] = ["results.jsonl", "summary.csv", "report.html", "manifest.json"];

struct Desk(tempfile::TempDir);

impl Desk {
    fn new(config: impl AsRef<[u8]>) -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.write("e.yaml", config);
        desk
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn igusa(&self, line: &str) -> Run {
        igusa_in(self.0.path(), &line.split(' ').collect::<Vec<_>>())
    }

    fn succeed(&self, line: &str) -> String {
        let run = self.igusa(line);
        assert_eq!(run.status, 0, "{line}: {}", run.err);
        run.out
    }

    fn assert_same(&self, a: &str, b: &str) {
        FILES.iter().for_each(|file| {
            assert!(self.read(&format!("{a}/{file}")) == self.read(&format!("{b}/{file}")), "{file} differs")
        });
    }
}

#[test]
fn every_shipped_config_runs() {
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("configs")).unwrap() {
        let path = entry.unwrap().path();
        let run = igusa(&["run", path.to_str().unwrap(), "--format", "json"]);
        let unproved = json_lines(&run.out).iter().filter(|job| job["status"] != "proved").count();
        assert_eq!(
            (run.status, unproved),
            if path.ends_with("false-stabilisation.yaml") { (3, 1) } else { (0, 0) },
            "{path:?}"
        );
    }
}

#[test]
fn a_killed_run_resumes_to_the_same_files() {
    let desk = Desk::new(FAMILY.replace("1..4", "1..40").replace("5..13", "5..40"));
    let mut child = command(desk.0.path(), &["run", "e.yaml", "--out", "broken", "--threads", "1"])
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    while fs::metadata(desk.0.path().join("broken/results.jsonl")).map_or(0, |file| file.len()) < 20_000 {
        assert!(child.try_wait().unwrap().is_none_or(|status| status.success()));
        std::thread::yield_now();
    }
    child.kill().unwrap();
    child.wait().unwrap();
    let stored = desk.read("broken/results.jsonl");
    let torn = &stored.as_bytes()[..stored.len() - 25];
    desk.write("broken/results.jsonl", torn);
    let left = 480 - torn.iter().filter(|&&byte| byte == b'\n').count();
    assert!(desk.succeed("run e.yaml --out broken").contains(&format!("\n{left} of 480 jobs computed")));
    desk.succeed("run e.yaml --out whole --threads 3");
    desk.assert_same("broken", "whole");
}

#[test]
fn a_changed_file_reruns_only_what_changed_and_keeps_the_rest() {
    let desk = Desk::new(FAMILY);
    desk.succeed("run e.yaml --out r");
    desk.write("r/results.jsonl", desk.read("r/results.jsonl") + "a note");
    desk.write("e.yaml", FAMILY.replace("1..4", "2..5").replace("close", "renamed"));
    let run = desk.igusa("run e.yaml --out r");
    assert!(run.out.contains("\n6 of 24 jobs computed") && run.err.contains("line 25 is not a record"), "{}", run.err);
    let superseded = desk.read("r/superseded.jsonl");
    assert!(superseded.lines().count() == 7 && superseded.ends_with("a note\n"));
    desk.succeed("run e.yaml --out fresh");
    desk.assert_same("r", "fresh");
}

#[test]
fn three_merged_shards_equal_one_run() {
    let desk = Desk::new(FAMILY);
    (1..=3).for_each(|k| drop(desk.succeed(&format!("run e.yaml --shard {k}/3 --out s{k}"))));
    desk.succeed("merge s3 s1 s2 --out merged");
    desk.succeed("run e.yaml --out whole");
    desk.assert_same("merged", "whole");

    assert!(desk.igusa("run e.yaml --shard 2/3 --out s1").err.contains("a folder of its own"));
    desk.write("e.yaml", FAMILY.replace("1..4", "1..5"));
    desk.succeed("run e.yaml --shard 3/3 --out other");
    let run = desk.igusa("merge s1 s2 s1 other nowhere --out bad");
    let faults = ["1/3 is a duplicate", "other is foreign", "nowhere is not a result folder", "missing shards: 3/3"];
    assert!(run.status == 2 && faults.iter().all(|fault| run.err.contains(fault)), "{}", run.err);
}

#[test]
fn a_folder_of_another_shard_is_refused_or_taken_over_with_a_warning() {
    let desk = Desk::new(FAMILY);
    assert_eq!(desk.igusa("run e.yaml --shard 3/8 --out s").err, "");
    let run = desk.igusa("run e.yaml --shard 3/5 --out s");
    assert!(run.status == 2 && run.err.contains("resume it with --shard 3/8"), "{}", run.err);
    desk.write("e.yaml", FAMILY.replace("1..4", "1..5"));
    for (line, change) in [("--shard 3/5 --out s", "3/8 and now becomes shard 3/5"), ("--out s", "3/5 and now")] {
        let run = desk.igusa(&format!("run e.yaml {line}"));
        assert!(run.status == 0 && run.err.starts_with(&format!("warning: s held shard {change}")), "{}", run.err);
    }
}

#[cfg(unix)]
#[test]
fn the_slurm_script_keeps_its_shards_when_some_tasks_are_submitted_again() {
    let desk = Desk::new(FAMILY);
    let binaries = Path::new(env!("CARGO_BIN_EXE_igusa")).parent().unwrap();
    let submit = |tasks: &[u32], arguments: &[&str]| {
        tasks.iter().all(|task| {
            let mut script = std::process::Command::new("/bin/sh");
            script.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/slurm-array.sh")).args(arguments);
            script.current_dir(desk.0.path()).env("PATH", binaries).env("SLURM_ARRAY_TASK_ID", task.to_string());
            script.env("SLURM_ARRAY_TASK_MAX", tasks[tasks.len() - 1].to_string()).output().unwrap().status.success()
        })
    };
    assert!(!submit(&[1], &["e.yaml", "r"]));
    assert!(submit(&[1, 3], &["e.yaml", "r", "3"]) && submit(&[1, 2], &["e.yaml", "r", "3"]));
    desk.succeed("merge r/shard-1 r/shard-2 r/shard-3 --out merged");
    desk.succeed("run e.yaml --out whole");
    desk.assert_same("merged", "whole");
}

#[test]
fn a_foreign_file_is_named_and_its_folder_left_untouched() {
    let desk = Desk::new(FAMILY);
    desk.succeed("run e.yaml --out whole");
    let saved_answer = desk.succeed("series x^2 -p 3 --format json");
    let contents = ["my work\n", "", "<!DOCTYPE html>\n<p>Notes on igusa</p>\n", "{\"schema\":1}", &saved_answer];
    let names =
        FILES.into_iter().chain(["superseded.jsonl"]).flat_map(|name| [name.to_owned(), format!(".{name}.part")]);
    for (case, (name, content)) in names.flat_map(|name| contents.map(|content| (name.clone(), content))).enumerate() {
        let folder = desk.0.path().join(case.to_string());
        fs::create_dir(&folder).unwrap();
        fs::write(folder.join(&name), content).unwrap();
        for command in ["run e.yaml", "merge whole"] {
            let run = desk.igusa(&format!("{command} --out {case}"));
            assert!(run.status == 2 && run.err.contains(&format!("{name} was not written")), "{name}: {}", run.err);
            assert_eq!(fs::read_to_string(folder.join(&name)).unwrap(), content);
            assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
        }
    }
    assert!(desk.igusa("init e.yaml").status == 2 && desk.read("e.yaml") == FAMILY);
}

#[test]
fn a_foreign_file_is_safe_in_a_result_folder_too() {
    let desk = Desk::new(FAMILY);
    desk.succeed("run e.yaml --out r");
    let with_column = desk.read("r/summary.csv").replacen(",error", ",error,remark", 1);
    let cases = FILES.into_iter().chain([".summary.csv.part"]).map(|name| (name, "my work"));
    for (name, content) in cases.chain([("summary.csv", &with_column[..])]) {
        let file = format!("r/{name}");
        desk.write(&file, content);
        let run = desk.igusa("run e.yaml --out r");
        assert!(run.status == 2 && run.err.contains(name) && desk.read(&file) == content, "{name}: {}", run.err);
        fs::remove_file(desk.0.path().join(file)).unwrap();
        desk.succeed("run e.yaml --out r");
    }
}

#[cfg(unix)]
#[test]
fn links_are_neither_followed_nor_replaced() {
    let desk = Desk::new(FAMILY);
    desk.succeed("run e.yaml --out whole");
    desk.succeed("run e.yaml --out r");
    fs::remove_file(desk.0.path().join("r/summary.csv")).unwrap();
    for (name, target) in [("r/summary.csv", "../whole/summary.csv"), ("r/.report.html.part", "../nowhere")] {
        let link = desk.0.path().join(name);
        std::os::unix::fs::symlink(target, &link).unwrap();
        let run = desk.igusa("run e.yaml --out r");
        assert!(run.status == 2 && run.err.contains(name) && link.is_symlink(), "{}", run.err);
        fs::remove_file(link).unwrap();
    }
}

#[test]
fn a_run_cut_off_at_any_step_resumes() {
    let desk = Desk::new(FAMILY);
    desk.succeed("run e.yaml --out whole");
    let start = |name: &str, length: usize| desk.read(&format!("whole/{name}")).as_bytes()[..length].to_vec();
    let manifest = ("manifest.json", desk.read("whole/manifest.json").replace("true", "false").into_bytes());
    let states = [
        vec![("results.jsonl", vec![])],
        vec![("results.jsonl", vec![]), (".manifest.json.part", start("manifest.json", 5))],
        vec![manifest.clone(), ("results.jsonl", start("results.jsonl", 40))],
        vec![manifest.clone(), ("results.jsonl", vec![0; 4096])],
        vec![
            manifest,
            ("results.jsonl", desk.read("whole/results.jsonl").into_bytes()),
            (".results.jsonl.part", start("results.jsonl", 8192)),
            (".summary.csv.part", vec![]),
            (".report.html.part", start("report.html", 100)),
            (".superseded.jsonl.part", b"a note".into()),
        ],
    ];
    for (case, files) in states.into_iter().enumerate() {
        fs::create_dir(desk.0.path().join(case.to_string())).unwrap();
        desk.write(&format!("{case}/.lock"), "");
        desk.write(&format!("{case}/notes.txt"), "mine");
        files.iter().for_each(|(name, bytes)| desk.write(&format!("{case}/{name}"), bytes));
        desk.succeed(&format!("run e.yaml --out {case}"));
        desk.assert_same(&case.to_string(), "whole");
        assert_eq!(desk.read(&format!("{case}/notes.txt")), "mine");
    }
}

#[test]
fn a_folder_that_passed_through_an_editor_resumes_and_merges() {
    let desk = Desk::new(FAMILY);
    desk.succeed("run e.yaml --out whole");
    desk.succeed("run e.yaml --out r");
    for file in FILES.map(|name| format!("r/{name}")) {
        desk.write(&file, format!("\u{feff}{}\r\n", desk.read(&file).replace('\n', "\r\n")));
    }
    desk.succeed("merge r --out merged");
    assert!(desk.succeed("run e.yaml --out r").contains("\n0 of 24 jobs computed"));
    ["r", "merged"].iter().for_each(|folder| desk.assert_same(folder, "whole"));
    assert!(!desk.0.path().join("r/superseded.jsonl").exists());
}

#[test]
fn a_folder_takes_one_run_at_a_time() {
    let desk = Desk::new(FAMILY);
    desk.succeed("run e.yaml --out r");
    let (before, lock) =
        (desk.read("r/results.jsonl"), fs::File::options().write(true).open(desk.0.path().join("r/.lock")).unwrap());
    lock.lock().unwrap();
    let run = desk.igusa("run e.yaml --out r");
    assert!(run.status == 1 && run.err.contains("in use") && desk.read("r/results.jsonl") == before);
    assert_eq!(desk.igusa("run e.yaml --out e.yaml/inside").status, 1);
}

#[test]
fn failures_are_recorded_and_the_others_go_on() {
    let desk = Desk::new(
        "experiments:\n- {polynomial: x/3, primes: 2..5}\n- {polynomial: x^2, primes: 3, formula: {zeta: 1}}\n\
         - {polynomial: x^200000 + x + 1, primes: 2^521 - 1, time_limit: 0.01}\n",
    );
    assert_eq!(desk.igusa("run e.yaml --out r").status, 1);
    let jobs = json_lines(&desk.read("r/results.jsonl"));
    assert_eq!(jobs.iter().map(|job| job["error"].is_string()).collect::<Vec<_>>(), [false, true, false, false, true]);
    assert!(jobs[3]["checks"][1]["verdict"] == "differs" && jobs[4]["error"].as_str().unwrap().contains("time limit"));
    assert!(desk.igusa("run e.yaml --out r").out.contains("\n0 of 5 jobs computed"));
    desk.write("e.yaml", desk.read("e.yaml").replace("0.01", "0.02"));
    assert!(desk.igusa("run e.yaml --out r").out.contains("\n1 of 5 jobs computed"));
    assert!(desk.igusa("run e.yaml --out r --time-limit 0.03").out.contains("\n1 of 5 jobs computed"));
    assert_eq!(json_lines(&desk.read("r/results.jsonl"))[4]["time_limit"], 0.03);
}

#[test]
fn faults_in_the_file_get_their_line_before_any_work() {
    let bomb: String = (1..30).map(|i| format!("a{i}: &a{i} [*a{0}, *a{0}, *a{0}]\n", i - 1)).collect();
    let cases = [
        (FAMILY.replace("primes", "primse"), "line 6: unknown key `primse`; did you mean `primes`?"),
        (FAMILY.replace("polynomial", "Polynomial"), "line 4: unknown key `Polynomial`; did you mean `polynomial`?"),
        (FAMILY.replace("p^k)", "p^k"), "line 4: the text ends where `)` should come"),
        (FAMILY.replace("p^k", "k/x"), "line 4: only a number can divide"),
        (FAMILY.replace("p^k", "p"), "line 5: no polynomial uses the parameter `k`"),
        (FAMILY.replace("3, 5..13", "9"), "line 6: 9 is not prime"),
        (FAMILY.replace("    primes", "\tprimes"), "not tabs"),
        (FAMILY.replace("1..4", "1..1e9"), "more jobs than the limit"),
        (FAMILY.replace("1..4", "2^1e6..2^1e6+1e5"), "the values of the parameters would have"),
        (format!("{FAMILY}    time_limit: !minutes 3\n"), "not valid YAML"),
        (FAMILY.replace("13", "1e9"), "more jobs than the limit"),
        (format!("{FAMILY}    compare: [idaels]\n"), "line 7: unknown value `idaels`; did you mean `ideals`?"),
        (format!("{FAMILY}    primes: 2\n"), "line 7: the key `primes` is given twice"),
        (format!("{FAMILY}    formula: {{zeta: 1/(1 - x)}}\n"), "line 7: `x` has no meaning here"),
        (format!("{FAMILY}    form: x +\n"), "line 7: the form: "),
        (format!("{FAMILY}    form: x\n    mode: fit\n"), "line 8: an integral with a form has no counts"),
        (format!("{FAMILY}    primitive: maybe\n"), "line 7: unknown value `maybe`"),
        (format!("{FAMILY}    units: x\n    method: ideals\n"), "`ideals` is for one variable"),
        (format!("a0: &a0 [x]\n{bomb}"), "aliases"),
        (format!("```yaml\n{FAMILY}```\n"), "Markdown fences"),
        ("x^2".to_owned(), "key: value"),
        (String::new(), "the file is empty"),
    ];
    for (config, message) in cases {
        let desk = Desk::new(config);
        let run = desk.igusa("run e.yaml --out r");
        assert!(
            run.status == 2 && run.err.starts_with("error: e.yaml: ") && run.err.contains(message),
            "{message}: {}",
            run.err
        );
        assert!(!desk.0.path().join("r").exists());
    }
}

#[test]
fn files_read_alike_however_they_are_saved() {
    let prime = "57896044618658097711785492504343953926634992332820282019728792003956564819949";
    let plain =
        format!("name: Poincaré\nexperiments:\n  polynomial: \"@f.txt\"\n  primes: {prime}\n  compare: IDEALS\n");
    let desk = Desk::new(&plain);
    desk.write("f.txt", "x² − 4\n");
    let expected = desk.succeed("run e.yaml --format json");
    assert_eq!(json_lines(&expected)[0]["prime"], prime);
    let windows = format!("\u{feff}{}", plain.replace('\n', " \r\n"));
    for bytes in [windows.clone().into_bytes(), windows.encode_utf16().flat_map(u16::to_le_bytes).collect()] {
        desk.write("e.yaml", bytes);
        assert_eq!(desk.succeed("run e.yaml --format json"), expected);
    }
    desk.write("e.yaml", plain.chars().map(|c| c as u8).collect::<Vec<u8>>());
    assert!(desk.igusa("run e.yaml").err.contains("legacy code page"));
}

#[test]
fn users_text_stays_text_and_large_reports_stay_small() {
    let desk = Desk::new(
        "name: <script>a</script>\nexperiments:\n- {name: '=1+<b>\"', polynomial: -x^2 + a, parameters: {a: 1..100}, primes: 2..200, mode: closed-form}\n",
    );
    desk.succeed("run e.yaml --out r");
    let page = desk.read("r/report.html");
    assert!(
        page.contains("&lt;script&gt;")
            && !page.contains("<script")
            && !page.contains("<b>")
            && page.contains("<mfrac>")
    );
    assert!(page.len() < 100_000);
    assert!(
        desk.read("r/summary.csv").lines().nth(1).unwrap().starts_with("\"'=1+<b>\"\"\",a = 1,'-x^2 + a,2,proved,")
    );
}

#[test]
fn a_folder_of_format_version_1_opens_whole() {
    let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/version-1");
    let desk = Desk::new(fs::read(fixture.join("experiment.yaml")).unwrap());
    fs::create_dir(desk.0.path().join("r")).unwrap();
    for file in ["results.jsonl", "manifest.json", "summary.csv"] {
        desk.write(&format!("r/{file}"), fs::read(fixture.join("folder").join(file)).unwrap());
    }
    let stored = json_lines(&desk.read("r/results.jsonl"));
    assert_eq!(json_lines(&desk.igusa("merge r --out merged --format json").out), stored);
    assert!(desk.igusa("run e.yaml --out r").out.contains(&format!("\n0 of {} jobs computed", stored.len())));
    assert_eq!(json_lines(&desk.read("r/results.jsonl")), stored);

    let later = desk.read("r/results.jsonl").replace("\"schema\":1", "\"schema\":99");
    desk.write("r/results.jsonl", &later);
    assert!(desk.igusa("run e.yaml --out r").err.contains("upgrade igusa") && desk.read("r/results.jsonl") == later);
}

#[test]
fn a_folder_of_the_first_release_resumes_with_no_job_computed_again() {
    let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/release-0.1.0");
    let desk = Desk::new(fs::read(fixture.join("experiment.yaml")).unwrap());
    fs::create_dir(desk.0.path().join("r")).unwrap();
    FILES
        .iter()
        .for_each(|file| desk.write(&format!("r/{file}"), fs::read(fixture.join("folder").join(file)).unwrap()));
    let (stored, manifest) = (json_lines(&desk.read("r/results.jsonl")), desk.read("r/manifest.json"));
    let run = desk.igusa("run e.yaml --out r");
    assert!(run.out.contains("\n0 of 7 jobs computed") && run.err.is_empty(), "{}{}", run.out, run.err);
    assert_eq!((json_lines(&desk.read("r/results.jsonl")), desk.read("r/manifest.json")), (stored.clone(), manifest));
    assert!(!desk.0.path().join("r/superseded.jsonl").exists());

    let fresh = json_lines(&desk.igusa("run e.yaml --format json").out);
    for field in ["key", "status", "poincare", "zeta", "poles", "counts"] {
        stored.iter().zip(&fresh).for_each(|(old, new)| assert_eq!(old[field], new[field], "{field}"));
    }
}

#[test]
fn conditions_reach_the_job_and_its_key() {
    let lines =
        ["", "primitive: yes", "units: x + k", "units: '@g.txt'", "form: x^k", "form: x + k", "primitive: false"];
    let entry = |line| format!("- polynomial: x*y, x^k*y\n  parameters: {{k: 1}}\n  primes: 3\n  terms: 9\n  {line}\n");
    let desk = Desk::new(format!("experiments:\n{}", lines.map(entry).concat()));
    desk.write("g.txt", "y\n");
    let jobs = json_lines(&desk.succeed("run e.yaml --out r --format json"));
    let zeros: Vec<_> = jobs.iter().map(|job| job["counts"][1].as_str()).collect();
    assert_eq!(zeros, [Some("5"), Some("4"), Some("4"), Some("2"), None, None, Some("5")]);
    assert_eq!(jobs[4]["zeta"], json_lines(&desk.succeed("series x*y -p 3 --form x --format json"))[0]["zeta"]);
    let keys: std::collections::HashSet<_> = jobs.iter().map(|job| job["key"].as_str()).collect();
    assert!(keys.len() == 6 && jobs[0]["key"] == jobs[6]["key"]);
    assert!(desk.succeed("run e.yaml --out r").contains("\n0 of 7 jobs computed"));
}

#[test]
fn questions_with_no_prime_give_what_their_commands_give() {
    let file = |more: &str| {
        format!("experiments:\n  - polynomial: x^2 + y^k\n    parameters: {{k: 2..3}}\n    primes: [all, 3]\n{more}")
    };
    let desk = Desk::new(file(""));
    assert!(desk.succeed("run e.yaml --out r").contains("4 of 4 jobs computed"));
    desk.write("e.yaml", file("    topological: true\n    monodromy: true\n"));
    assert!(desk.succeed("run e.yaml --out r").contains("4 of 8 jobs computed"));
    let jobs = json_lines(&desk.read("r/results.jsonl"));
    assert_eq!([&jobs[0]["prime"], &jobs[3]["prime"]], ["all", "3"]);
    for (job, question) in jobs.iter().zip(["primes", "topological", "monodromy"]) {
        let own = &json_lines(&desk.succeed(&format!("{question} x^2+y^2 --format json")))[0];
        assert_eq!((&job["question"], &job[question]["formula"]), (&question.into(), &own["formula"]));
    }
    let rows: Vec<igusa::Row> =
        igusa::Results::load(desk.0.path().join("r")).unwrap().rows().map(Result::unwrap).collect();
    assert_eq!(rows[0].all_primes.as_ref().unwrap().exceptional()[0].prime(), Some(&2u32.into()));
    assert_eq!(rows[6].monodromy.as_ref().unwrap().milnor_number(), Some(2));
    assert!(desk.read("r/summary.csv").contains("Z_top(s) = (4*s + 5)/((6*s + 5)*(s + 1))"));
}

#[test]
fn a_formula_with_parameters_is_decided_for_all_primes() {
    let file = |formula: &str| {
        format!("experiments:\n  polynomial: x^e\n  parameters: {{e: 1..3}}\n  primes: all\n  formula: {formula}\n")
    };
    assert!(Desk::new(file("(1 - 1/p)/(1 - T^e/p)")).succeed("run e.yaml").contains("3 proved"));
    let run = Desk::new(file("(1 - 1/p)/(1 - T^2/p)")).igusa("run e.yaml");
    assert!(run.status == 1 && run.out.contains("1 proved, 2 disagreed"), "{}", run.out);
}

#[test]
fn what_needs_a_prime_is_refused_without_one() {
    for (keys, cause) in [
        ("polynomial: x^2 - p, primes: all", "no one prime"),
        ("polynomial: x*y, primitive: true, topological: true", "no one prime"),
        ("polynomial: 'x, y', monodromy: true", "one polynomial"),
        ("polynomial: x, primes: all, compare: brute", "`compare` has no use"),
        ("polynomial: x, topological: false", "`primes` is missing"),
    ] {
        let run = Desk::new(format!("experiments: {{{keys}}}")).igusa("run e.yaml");
        assert!(run.status == 2 && run.err.contains(cause), "{keys}: {}", run.err);
    }
}

#[test]
fn retry_runs_what_an_earlier_release_left_unproved_and_keeps_the_old_line() {
    let desk = Desk::new("experiments:\n  polynomial: [x*y, y^2 - x^3]\n  primes: 3\n  mode: closed-form\n");
    desk.succeed("run e.yaml --out r");
    let fresh = desk.read("r/results.jsonl");
    desk.write("r/results.jsonl", fresh.replacen("\"proved\"", "\"conjectured\"", 1));
    assert!(desk.succeed("run e.yaml --out r").contains("0 of 2 jobs computed"));
    assert!(desk.succeed("run e.yaml --out r --retry").contains("1 of 2 jobs computed"));
    assert_eq!(desk.read("r/results.jsonl"), fresh);
    assert!(desk.read("r/superseded.jsonl").contains("\"conjectured\""));
}

#[test]
fn a_second_merge_takes_the_jobs_that_a_retry_has_mended() {
    let desk = Desk::new("experiments:\n  polynomial: x^2\n  primes: [3, 5]\n");
    (1..=2).for_each(|k| drop(desk.succeed(&format!("run e.yaml --shard {k}/2 --out s{k}"))));
    desk.write("s1/results.jsonl", desk.read("s1/results.jsonl").replace("}\n", ",\"error\":\"past a limit\"}\n"));
    assert_eq!(desk.igusa("merge s1 s2 --out merged").status, 1);
    desk.succeed("run e.yaml --shard 1/2 --out s1 --retry");
    desk.succeed("merge s1 s2 --out merged");
    desk.succeed("run e.yaml --out whole");
    desk.assert_same("merged", "whole");
}
