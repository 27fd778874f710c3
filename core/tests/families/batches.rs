//! Many members in one call have the colors of one at a time.

use evenhue::{Error, Family, Request};

#[test]
fn batches_hold_each_members_colors() {
    for request in [
        Request::perfect(2500, 5),
        Request::balanced(2500, 4, 0.1),
        Request::perfect(9, 3).universal(),
    ] {
        let family = Family::plan(&request).unwrap();
        let (n, size) = (family.shape().n() as usize, family.size().unwrap());
        let alone = |member: u64| {
            let mut colors = vec![0u16; n];
            family.fill(member, 0, &mut colors).unwrap();
            colors.into_iter().map(|color| color as u8)
        };
        let mut rows = vec![0u8; 5 * n];
        family.fill_batch(size - 5, &mut rows).unwrap();
        assert!((size - 5..size).flat_map(alone).eq(rows));

        for (count, lanes, first) in [(8, 8, 0), (64, 64, 3), (11, 16, 1), (1, 1, 0)] {
            // Runs of consecutive members, with jumps between them.
            let members: Vec<u64> = (0..count).map(|j| (j + j / 5 * 37) % size).collect();
            let mut out = vec![99u8; (n - first) * lanes];
            family
                .fill_interleaved(&members, lanes, first as u32, &mut out)
                .unwrap();
            for lane in 0..lanes {
                let mut colors = out.iter().copied().skip(lane).step_by(lanes);
                match members.get(lane) {
                    Some(&member) => assert!(colors.eq(alone(member).skip(first)), "{family}"),
                    None => assert!(colors.all(|color| color == 99)),
                }
            }
        }
    }
}

#[test]
fn a_refused_batch_writes_nothing() {
    let family = Family::plan(&Request::perfect(10, 3)).unwrap();
    let (size, mut out) = (family.size().unwrap(), [99u8; 20]);
    let past = Err(Error::Member { member: size, size });
    assert_eq!(family.fill_batch(size - 1, &mut out), past);
    assert_eq!(family.fill_interleaved(&[0, size], 2, 0, &mut out), past);
    assert!(matches!(
        family.fill_batch(0, &mut out[1..]),
        Err(Error::ShortBuffer { .. })
    ));
    assert!(matches!(
        family.fill_interleaved(&[0], 3, 0, &mut out),
        Err(Error::ShortBuffer { .. })
    ));
    assert!(matches!(
        family.fill_interleaved(&[0, 1], 1, 0, &mut out),
        Err(Error::Lanes { .. })
    ));
    assert!(matches!(
        family.fill_interleaved(&[], 0, 0, &mut out),
        Err(Error::Lanes { .. })
    ));
    assert!(matches!(
        family.fill_interleaved(&[0], 2, 1, &mut out),
        Err(Error::Element { .. })
    ));
    assert_eq!(out, [99; 20]);
}
