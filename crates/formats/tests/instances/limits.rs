//! Input that is too large, or only claims to be.

use std::io::{Cursor, Write};

use flate2::Compression;
use flate2::write::GzEncoder;
use formats::ErrorKind;

use crate::{File, read};

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::default());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

#[test]
fn gzip_is_unpacked_whole_or_refused() {
    let packed = [gzip(b"job,cut\nP,1\n"), gzip(b"Q,2\n")].concat();
    let cut_short = packed[..packed.len() - 3].to_vec();
    let padded = [&packed[..], &[0; 512]].concat();
    File("in.csv.gz").check(&[
        (padded, &[], "cut | P 1 | Q 2"),
        (packed, &[], "cut | P 1 | Q 2"),
        (cut_short, &[], "!cut short"),
    ]);
}

#[test]
fn what_is_past_a_limit_is_refused_as_such() {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("xl/sharedStrings.xml", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(&vec![b' '; 40 << 20]).unwrap();
    let cases: [(Vec<u8>, &str); 12] = [
        (format!("job,cut{}\nP,1\n", ",".repeat(1_000_000)).into(), "1000002 columns"),
        (gzip(&vec![b' '; 1 << 20]).repeat(10_000), "times its size"),
        (archive.finish().unwrap().into_inner(), "times its size"),
        ("p sp 9 9000000000\na 1 2 3\n".into(), "9000000000 arcs"),
        ("<NUMBER OF LINKS> 9000000000\n<END OF METADATA>\n1 2 3".into(), "9000000000 arcs"),
        ("9 9000000000 1\n0\n5\n0\n".into(), "9000000000 arcs"),
        ("9000000000 2\n1 2 3\n4 5 6\n".into(), "9000000000 jobs"),
        (r#"{"machines": 9000000000, "jobs": []}"#.into(), "9000000000 machines"),
        ("[".repeat(100_000).into(), "nesting"),
        (format!("<graphml>{}", "<a>".repeat(100_000)).into(), "nesting"),
        (
            "<!DOCTYPE g [<!ENTITY a 'aa'><!ENTITY b '&a;&a;'>]><graphml>&b;</graphml>".into(),
            "entities",
        ),
        ("job,cut\nP,1e308\nQ,1e308\n".into(), "sum to more"),
    ];
    let is_readable = |bytes: &[u8]| cfg!(feature = "workbooks") || !bytes.starts_with(b"PK");
    for (bytes, says) in cases.into_iter().filter(|(bytes, _)| is_readable(bytes)) {
        let error = read("in", bytes, &[]).unwrap_err();
        assert!(error.kind() == ErrorKind::Limit && error.to_string().contains(says), "{error}");
    }
    let long = format!("machine={}1", "1+".repeat(3000));
    assert_eq!(read("in", "cut\n1\n", &[&long]).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_thousand_machines_are_ordinary() {
    let names: Vec<_> = (0..1000).map(|machine| format!("stage {machine}")).collect();
    let table = format!("from,to,{}\nA,B{}\n", names.join(","), ",1".repeat(1000));
    assert_eq!(read("in.csv", table, &[]).unwrap().instance.machines(), names);
}

#[cfg(not(feature = "workbooks"))]
#[test]
fn a_program_without_workbooks_says_so() {
    File("in.xlsx").check(&[(b"PK\x03\x04", &[], "!without the feature `workbooks`")]);
    let instance = read("in.csv", "job,cut\nP,1\n", &[]).unwrap().instance;
    let error = formats::solution::Format::Xlsx.suits(&instance).unwrap_err();
    assert!(error.to_string().contains("without the feature `workbooks`"), "{error}");
}
