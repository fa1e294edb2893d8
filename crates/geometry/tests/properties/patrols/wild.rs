//! What the fuzzer does, seeded: shapes that cross, collapse and coincide, with any options.

use crate::{for_seeds, skip};
use fastrand::Rng;
use minstation_judge::patrol::Case;

/// The kinds of member that each argument takes: 0 is points, 1 a line, 2 a shell and 3 a hole.
const KINDS: [&[u8]; 8] = [&[1, 2, 2, 3], &[2, 2, 3], &[1, 2], &[2], &[0, 1, 2], &[0], &[0], &[0]];

fn figure(rng: &mut Rng, kinds: &[u8], size: u8) -> Vec<u8> {
    let member = |_| {
        let kind = kinds[rng.usize(..kinds.len())];
        let cells = (0..rng.usize(1..7)).map(|_| 16 * rng.u8(..size) + rng.u8(..size));
        [kind].into_iter().chain(cells).collect::<Vec<u8>>()
    };
    let members: Vec<Vec<u8>> = (0..2).map(member).collect();
    members[..rng.usize(1..3)].join(&b';')
}

#[test]
fn any_input_gets_a_sound_answer_or_a_plain_error() {
    let (mut asked, mut answered) = (0, 0);
    for_seeds(1500, |rng| {
        let (size, mut bytes) = (rng.u8(3..11), (0..5).map(|_| rng.u8(..)).collect::<Vec<u8>>());
        bytes.extend(figure(rng, &[1, 2, 2, 2, 3], size));
        for (argument, kinds) in (0..).zip(KINDS) {
            if rng.u8(..if argument == 0 { 2 } else { 5 }) == 0 {
                bytes.extend([b'|', argument].into_iter().chain(figure(rng, kinds, size + 1)));
            }
        }
        asked += 1;
        match Case::from_bytes(&bytes).and_then(|case| case.assert_sound()) {
            Some(has_answer) => answered += usize::from(has_answer),
            None => skip(),
        }
    });
    assert!(asked == 1 || 2 * answered > asked, "only {answered} of {asked} cases got an answer");
}

/// Edges that lie along one line in degrees part as arcs, and leave lakes that are far thinner than a millimetre.
#[test]
fn slivers_of_lakes_keep_their_own_blind_spots() {
    let bytes =
        b"\xb1\xb1\xb1\xb1\xb1\xb1\xb1\xb6\xb1\xb1\xb1\xb1\xb1\xb1\xa6\x01\x00\x09\x5f\xb9\xb1\xb1\xb1\x5c\x52\xff\xff\
        \xff\x00\x00\x00\x6f\xaa\x00\x00\xff\xff\xff\xff\x03\xb1\xb1\xb1\xd1\xb1\xb1\x31\xb1\xb1\xb1\x0d\xdf\xb1\x60";
    assert_eq!(Case::from_bytes(bytes).unwrap().assert_sound(), Some(true));
}

/// A spike that runs back along its own edge in degrees lies a hair off that edge's arc, and is a shore beside it.
#[test]
fn a_spike_along_an_island_in_a_lake_is_no_second_copy_of_its_shore() {
    let bytes =
        b"\xff\xff\xff\xff\xff\xff\xff\x00\xff\xff\xff\x00\x02\xff\x00\x00\x00\x00\x00\xff\x72\x65\x61\x73\x20\x61\
        \x2e\x64\x20\x6c\x69\x6e\x65\x73\xff\xff\xff\xff\x6b\x4b\x5b\x4b\x4b\x4b\x4b\x4b\x0a";
    assert_eq!(Case::from_bytes(bytes).unwrap().assert_sound(), Some(true));
}
