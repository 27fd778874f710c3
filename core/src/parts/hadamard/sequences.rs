//! Written by `cargo run --release -p evenhue --example circulants`. Do not edit.

/// A length, and four sequences with a bit set for each −1.
#[rustfmt::skip]
pub(super) static SEQUENCES: [(u32, [u128; 4]); 9] = [
    (23, [0x12182f, 0x6d982f, 0x2a672f, 0x55e72f]),
    (29, [0xb5105cd, 0x14a905cd, 0x1f6f9cd, 0x1e0ef9cd]),
    (39, [0x2709302bad, 0x269b380f99, 0x2cbc084289, 0x18f05dd942]),
    (43, [0x1072e74100d, 0x4f6dd4bb3c, 0x1da3ea83a47, 0x1076e331525]),
    (47, [0x51a0b21317d, 0x7ae58b21317d, 0x3d6274de317d, 0x429df4de317d]),
    (73, [0x14dc39fc46e5eab848, 0x48655f49c8bf9874e9, 0x149921f5c651fadce9, 0x5ca867604e0b8a1049]),
    (93, [0x4d7ccffd2c2afafc8338536, 0x58f02e94033b30985513d7f, 0x55dc9e9bc70fe65b3ad4e9, 0x5cad636d9f538e6df4af8c8]),
    (113, [0x3d30ddd41720e45bee5e53572c0a, 0xef2d169680ba97a3641571a3d94f, 0xe74ca087e722b36e9871fee9ff27, 0x7f4dc2c4b1bab58e741bf7f33a47]),
    (127, [0x103051e056313fc1136395e565eeea1, 0x526093d51821ae33217d04947c9b95f, 0x147602f39140dbb1b83563551e7dbdf, 0x134a74cd2f61a0a658eb3902c9509c69]),
];
