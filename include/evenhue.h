// evenhue: balanced families of colorings, and counting and finding patterns in graphs with them.
// Its first part is evenhue_families.h, so a program may include either or both.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// Generated from ffi/. To update it: EVENHUE_BLESS=1 cargo test -p evenhue-ffi

#ifndef EVENHUE_H
#define EVENHUE_H

#ifndef EVENHUE_FAMILIES_H
#define EVENHUE_FAMILIES_H

// Plan a family, run your program under each of its colorings, and turn the total into an interval:
//
//     evenhue_family_balanced(&family, n, k, k, 0.25);
//     evenhue_stream_open(&stream, &family, 0, colors, n);
//     while (evenhue_stream_next(&stream) == EVENHUE_OK)
//         total += count_colorful(colors);
//     evenhue_family_estimate(&family, total, &copies);
//
// Errors    Calls return EVENHUE_OK or a negative status, and then leave their outputs untouched
//           (workspaces, storage, and the tally of a stopped range excepted). Nothing
//           unwinds. Each function lists its errors without the prefix EVENHUE_ERROR_. The common
//           ones, which any call may return, are NULL, UNINITIALIZED and INTERNAL.
// State     Every struct is the caller's. Place it anywhere, copy it by assignment, and never free
//           it. It means nothing to another process: store or send a descriptor instead. What it
//           borrows must stay in place and unchanged while it is used.
// Arrays    A length follows its array, and counts items. An empty array may be null. An output
//           must overlap no other argument.
// Workspace It is scratch memory, counted in 64-bit words. What it holds before a call is ignored.
// Text      A call with (text, capacity, length) writes a string and its NUL; `length` may be null.
//           With (NULL, 0, &length) it only measures. The length leaves out the NUL.
// Threads   "Thread-safe" means that any threads may make the call at once, and share its const
//           arguments, as long as each has its own outputs.
// Numbers   Elements, colors, members and vertices count from 0. k counts vertices.
//           A flag is 0 or 1.

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// ==== 1. Plan a family ====

// The outcome of a call. Errors are negative, and later releases may add more.
typedef int32_t evenhue_status;

// A family of colorings of the elements 0 to n - 1, with bounds on the hits of every k-set.
// It never changes once it is set up.
typedef struct evenhue_family {
    uint64_t opaque[48];
} evenhue_family;

// Sets up the smallest proven family in which (high - low) / (high + low) is at most `epsilon`.
// Later releases may find smaller ones; keep the descriptor to keep the colors. Needs the feature
// `planner`.
//
// Errors: RANGE, SET_SIZE, TOO_FEW_ELEMENTS, COLORS, TOLERANCE, NOTHING_WALKABLE. Thread-safe.
evenhue_status evenhue_family_balanced(struct evenhue_family *family,
                                       uint64_t n,
                                       uint32_t k,
                                       uint32_t colors,
                                       double epsilon);

// Sets up the smallest proven family that hits every k-set. Needs the feature `planner`.
//
// Errors: RANGE, SET_SIZE, TOO_FEW_ELEMENTS, COLORS, NOTHING_WALKABLE. Thread-safe.
evenhue_status evenhue_family_perfect(struct evenhue_family *family,
                                      uint64_t n,
                                      uint32_t k,
                                      uint32_t colors);

// Sets up a covering array: every k elements take every tuple of colors under some member. With two
// colors it is an (n, k)-universal set. Needs the features `planner` and `recipes`.
//
// Errors: RANGE, SET_SIZE, TOO_FEW_ELEMENTS, COLORS; TOO_LARGE from 2^64 members. Thread-safe.
evenhue_status evenhue_family_covering(struct evenhue_family *family,
                                       uint64_t n,
                                       uint32_t k,
                                       uint32_t colors);

// Sets up a separating family: for any `a` elements and `b` others, some member colors the former
// with 1 and the latter with 0. Its k is a + b. With a = 1, it is a design for group testing. Needs
// the features `planner` and `recipes`.
//
// Errors: RANGE, SET_SIZE, TOO_FEW_ELEMENTS; TOO_LARGE from 2^64 members. Thread-safe.
evenhue_status evenhue_family_separating(struct evenhue_family *family,
                                         uint64_t n,
                                         uint32_t a,
                                         uint32_t b);

// How a result is known.
typedef int32_t evenhue_guarantee;

// In a request or in options: the default, which each struct describes.
#define EVENHUE_GUARANTEE_AUTO 0

// There is no error.
#define EVENHUE_GUARANTEE_EXACT 1

// It holds for every k-set, by a theorem or an exhaustive check, with no randomness.
#define EVENHUE_GUARANTEE_PROVEN 2

// It holds for every k-set at once, except with a stated probability over the seed.
#define EVENHUE_GUARANTEE_UNIVERSAL 3

// It is a confidence interval for one input.
#define EVENHUE_GUARANTEE_SAMPLED 4

// How evenly a family must hit the k-sets.
typedef int32_t evenhue_balance;

// Every k-set is hit.
#define EVENHUE_BALANCE_PERFECT 1

// (high - low) / (high + low) is at most the tolerance, which is above 0 and at most 1.
#define EVENHUE_BALANCE_EPSILON 2

// high / low is at most the square of the tolerance, which is above 1.
#define EVENHUE_BALANCE_DELTA 3

// Every k-set is hit equally often.
#define EVENHUE_BALANCE_EXACT 4

// What a caller wants of a family. Start with `evenhue_request_init`, then change any field.
typedef struct evenhue_request {
    // Not the caller's to change.
    uint64_t seal;
    // The number of elements, below 2^32.
    uint64_t n;
    // The size of the sets to hit.
    uint32_t k;
    // Fewer than k ask for a splitter. Default: 0, for k or the construction's own number.
    uint32_t colors;
    // Default: PERFECT.
    evenhue_balance balance;
    // PROVEN or UNIVERSAL; the family has at least that. Default: AUTO, which is PROVEN unless the
    // construction "seeded" is named.
    evenhue_guarantee guarantee;
    // Epsilon or delta, as `balance` says. It must stay 0 for PERFECT and EXACT.
    double tolerance;
    // The chance that a universal family may fail. Default: 1e-9.
    double failure_probability;
    // The seed of a universal family. Default: 0.
    uint64_t seed;
    // A name such as "residue" or "ag09". Default: null, for the smallest family.
    const char *construction;
    // For `expander` and `ag09`: expanders of degree 4^`field_bits`, over 2^`base_bits` strings of
    // one letter. Default: both 0, for the paper's parameters.
    uint32_t field_bits;
    // See `field_bits`.
    uint32_t base_bits;
    // Must stay 0.
    uint64_t reserved[8];
} evenhue_request;

// Sets up a request with its defaults. Needs the feature `planner`.
//
// Errors: only the common ones; values are checked when a family is planned. Thread-safe.
evenhue_status evenhue_request_init(struct evenhue_request *request, uint64_t n, uint32_t k);

// Sets up the smallest family that meets a request. Needs the feature `planner`.
//
// Errors: those of `evenhue_family_balanced`; PROBABILITY, CONSTRUCTION, UNSUPPORTED;
// SHORT_BUFFER for `greedy`, which needs `evenhue_family_plan_in`. Thread-safe.
evenhue_status evenhue_family_plan(struct evenhue_family *family,
                                   const struct evenhue_request *request);

// The bytes of storage that a request can use: 0 unless it names `greedy`, or names `ag07` or
// `ag09` and their inner tables are cheap to build. Needs the feature `planner`.
//
// Errors: those of `evenhue_family_plan`; TOO_LARGE. Thread-safe.
evenhue_status evenhue_request_storage(const struct evenhue_request *request, size_t *bytes);

// Like `evenhue_family_plan`, building any tables in `storage`, which the family borrows. With
// too little, `ag07` and `ag09` take table-free parts. Needs the feature `planner`.
//
// Errors: those of `evenhue_family_plan`. Thread-safe.
evenhue_status evenhue_family_plan_in(struct evenhue_family *family,
                                      const struct evenhue_request *request,
                                      uint8_t *storage,
                                      size_t bytes);

// Two classical families are planned by name, through `construction` in the request:
//
//     "carter-wegman"  Universal hashing, x -> ((a * x + b) mod p) mod colors. Any two elements
//                      collide under at most 1 / colors of the members. Ask for k = 2 and the
//                      number of buckets as `colors`, and draw one with `evenhue_family_sample`.
//     "pairwise-bits"  Pairwise independent bits: with k = 2, any two elements take each of the four
//                      pairs of colors under a quarter of the at most 2n members.

// ==== 2. Walk through its members ====

// A family's members, one after another, in the caller's buffer and no other memory. It borrows
// the family and the buffer.
//
// Each coloring is made from the one before, mostly by moving it. So if anything else writes to
// the buffer, a copy of the stream included, call `evenhue_stream_seek` before going on.
typedef struct evenhue_stream {
    uint64_t opaque[12];
} evenhue_stream;

// Sets up a stream of the colors of the `count` elements from `first` on, before member 0. For
// whole colorings, pass 0 and n. Streams use no floating point and allocate nothing.
//
// Errors: ELEMENT, RANGE, NARROW_COLORS; TOO_LARGE if the size passes 64 bits. Thread-safe.
evenhue_status evenhue_stream_open(struct evenhue_stream *stream,
                                   const struct evenhue_family *family,
                                   uint64_t first,
                                   uint8_t *colors,
                                   size_t count);

// `evenhue_stream_open` for colors of 16 bits.
//
// Errors: ELEMENT, RANGE, NARROW_COLORS; TOO_LARGE if the size passes 64 bits. Thread-safe.
evenhue_status evenhue_stream_open16(struct evenhue_stream *stream,
                                     const struct evenhue_family *family,
                                     uint64_t first,
                                     uint16_t *colors,
                                     size_t count);

// `evenhue_stream_open` for colors of 32 bits.
//
// Errors: ELEMENT, RANGE; TOO_LARGE if the size passes 64 bits. Thread-safe.
evenhue_status evenhue_stream_open32(struct evenhue_stream *stream,
                                     const struct evenhue_family *family,
                                     uint64_t first,
                                     uint32_t *colors,
                                     size_t count);

// Puts the next member's colors in the buffer, or returns `EVENHUE_END` after the last.
//
// Errors: only the common ones. One thread at a time for each stream.
evenhue_status evenhue_stream_next(struct evenhue_stream *stream);

// Makes `member` the next one, to be written from scratch. The family's size ends the stream.
//
// Errors: MEMBER. One thread at a time for each stream.
evenhue_status evenhue_stream_seek(struct evenhue_stream *stream, uint64_t member);

// The member that comes next. It and the descriptor are all that is needed to resume.
//
// Errors: only the common ones. Thread-safe.
evenhue_status evenhue_stream_position(const struct evenhue_stream *stream, uint64_t *member);

// The order in which a stream visits every member once.
typedef int32_t evenhue_order;

// By index, which is quickest to make.
#define EVENHUE_ORDER_INDEX 0

// Unlike members one after another, for a search that stops at its first hit. In index order a
// set that one member misses is often missed by a long run. The order is fixed, and no random sample.
#define EVENHUE_ORDER_SPREAD 1

// Sets a stream's order, and takes it back to its start. `evenhue_stream_seek` and
// `evenhue_stream_position` then count places in that order.
//
// Errors: RANGE. One thread at a time for each stream.
evenhue_status evenhue_stream_set_order(struct evenhue_stream *stream, evenhue_order order);

// The member at a position of the spread order.
//
// Errors: MEMBER; TOO_LARGE if the size passes 64 bits. Thread-safe.
evenhue_status evenhue_family_spread(const struct evenhue_family *family,
                                     uint64_t position,
                                     uint64_t *member);

// ==== 3. Turn the total into an interval ====

// Bounds on a number of copies.
typedef struct evenhue_interval {
    // There are at least this many.
    uint64_t low;
    // Within the family's epsilon of the truth, before rounding.
    uint64_t estimate;
    // There are at most this many.
    uint64_t high;
} evenhue_interval;

// Bounds the number of copies, given the `total` of colorful copies over every member. The bounds
// have the family's guarantee. Uses no floating point. A total over only some of the members gives
// a false interval; take an `evenhue_accumulator` for that.
//
// Errors: NOT_PERFECT, TOTAL; TOO_LARGE if the hits pass 64 bits. Thread-safe.
evenhue_status evenhue_family_estimate(const struct evenhue_family *family,
                                       uint64_t total,
                                       struct evenhue_interval *copies);

// ==== 4. Or stop a count early ====

// Takes each member's count of colorful copies, and bounds the number of copies at any moment.
// After the last member, the interval is that of `evenhue_family_estimate`.
//
// Before it, a useful upper bound needs members drawn at random, so the accumulator chooses them.
// With the stated confidence over the seed, all of its intervals hold: look as often as you like,
// and stop when one is narrow enough. It borrows its workspace, which copies of it cannot share.
typedef struct evenhue_accumulator {
    uint64_t opaque[40];
} evenhue_accumulator;

// Sets up an accumulator for a walk in any order of the caller's, each member once. It uses no
// randomness, so it has no upper bound until fewer members are left than every k-set has hits.
//
// Errors: NOT_PERFECT; TOO_LARGE if the size passes 64 bits. Thread-safe.
evenhue_status evenhue_accumulator_init(struct evenhue_accumulator *accumulator,
                                        const struct evenhue_family *family);

// The words of workspace that `evenhue_accumulator_shuffled` needs: a bit for each member.
//
// Errors: NOT_PERFECT, TOO_LARGE. Thread-safe.
evenhue_status evenhue_accumulator_workspace(const struct evenhue_family *family, size_t *words);

// Sets up an accumulator that hands out every member once, in a uniformly random order.
//
// Errors: NOT_PERFECT, PROBABILITY, SHORT_BUFFER, TOO_LARGE. Thread-safe.
evenhue_status evenhue_accumulator_shuffled(struct evenhue_accumulator *accumulator,
                                            const struct evenhue_family *family,
                                            double confidence,
                                            uint64_t seed,
                                            uint64_t *workspace,
                                            size_t words);

// Sets up an accumulator that hands out independent random members without end, and needs no
// workspace. It suits a family that is too large to finish, and `evenhue_family_random`.
//
// Errors: NOT_PERFECT, PROBABILITY, TOO_LARGE. Thread-safe.
evenhue_status evenhue_accumulator_drawing(struct evenhue_accumulator *accumulator,
                                           const struct evenhue_family *family,
                                           double confidence,
                                           uint64_t seed);

// Lets the interval take the normal approximation wherever that is narrower and the counts look
// normal. A count then stops far sooner, but its confidence is no longer a theorem: copies that
// share most of their elements can go unseen.
//
// Errors: UNSUPPORTED after `evenhue_accumulator_init`. One thread at a time for each accumulator.
evenhue_status evenhue_accumulator_asymptotic(struct evenhue_accumulator *accumulator);

// Hands out the member to count next, or returns `EVENHUE_END` after the last. Several may be
// taken before their counts are added, for threads or vector lanes.
//
// Errors: only the common ones. One thread at a time for each accumulator.
evenhue_status evenhue_accumulator_next(struct evenhue_accumulator *accumulator, uint64_t *member);

// Adds one member's count: the copies that it hits, each once. A sampled interval narrows whenever
// every member that was handed out has its count.
//
// Errors: SPARE_COUNT, TOO_LARGE. One thread at a time for each accumulator.
evenhue_status evenhue_accumulator_add(struct evenhue_accumulator *accumulator, uint64_t count);

// `evenhue_accumulator_add` for the count `upper` * 2^64 + `lower`.
//
// Errors: SPARE_COUNT, TOO_LARGE. One thread at a time for each accumulator.
evenhue_status evenhue_accumulator_add128(struct evenhue_accumulator *accumulator,
                                          uint64_t upper,
                                          uint64_t lower);

// Bounds on the copies, and how they are known: SAMPLED before the end of a random order, and
// otherwise as the family's hits are. A `high` of UINT64_MAX means that no bound fits 64 bits yet.
// `guarantee` may be null.
//
// Errors: TOTAL; TOO_LARGE if the estimate passes 64 bits. Thread-safe.
evenhue_status evenhue_accumulator_interval(const struct evenhue_accumulator *accumulator,
                                            struct evenhue_interval *copies,
                                            evenhue_guarantee *guarantee);

// The bounds that need no luck in the order: they hold whenever the family's hits do.
//
// Errors: those of `evenhue_accumulator_interval`. Thread-safe.
evenhue_status evenhue_accumulator_certain(const struct evenhue_accumulator *accumulator,
                                           struct evenhue_interval *copies);

// ==== 5. Take any member ====

// The color that a member gives an element.
//
// Errors: MEMBER, ELEMENT, RANGE. Thread-safe.
evenhue_status evenhue_family_color(const struct evenhue_family *family,
                                    uint64_t member,
                                    uint64_t element,
                                    uint32_t *color);

// Writes a member's colors of all n elements. `length` is at least n. To visit members in order,
// a stream is much faster.
//
// Errors: MEMBER, SHORT_BUFFER, NARROW_COLORS. Thread-safe.
evenhue_status evenhue_family_fill(const struct evenhue_family *family,
                                   uint64_t member,
                                   uint8_t *colors,
                                   size_t length);

// Writes a member's colors of the `count` elements from `first` on.
//
// Errors: MEMBER, ELEMENT, RANGE, NARROW_COLORS. Thread-safe.
evenhue_status evenhue_family_fill_range(const struct evenhue_family *family,
                                         uint64_t member,
                                         uint64_t first,
                                         uint8_t *colors,
                                         size_t count);

// `evenhue_family_fill_range` for colors of 16 bits.
//
// Errors: MEMBER, ELEMENT, RANGE, NARROW_COLORS. Thread-safe.
evenhue_status evenhue_family_fill_range16(const struct evenhue_family *family,
                                           uint64_t member,
                                           uint64_t first,
                                           uint16_t *colors,
                                           size_t count);

// `evenhue_family_fill_range` for colors of 32 bits.
//
// Errors: MEMBER, ELEMENT, RANGE. Thread-safe.
evenhue_status evenhue_family_fill_range32(const struct evenhue_family *family,
                                           uint64_t member,
                                           uint64_t first,
                                           uint32_t *colors,
                                           size_t count);

// Writes the colorings of `members` members from `member` on, one after another. `length` is at
// least `members` * n.
//
// Errors: MEMBER, SHORT_BUFFER, NARROW_COLORS. Thread-safe.
evenhue_status evenhue_family_fill_batch(const struct evenhue_family *family,
                                         uint64_t member,
                                         size_t members,
                                         uint8_t *colors,
                                         size_t length);

// `evenhue_family_fill_batch` for colors of 16 bits.
//
// Errors: MEMBER, SHORT_BUFFER, NARROW_COLORS. Thread-safe.
evenhue_status evenhue_family_fill_batch16(const struct evenhue_family *family,
                                           uint64_t member,
                                           size_t members,
                                           uint16_t *colors,
                                           size_t length);

// `evenhue_family_fill_batch` for colors of 32 bits.
//
// Errors: MEMBER, SHORT_BUFFER. Thread-safe.
evenhue_status evenhue_family_fill_batch32(const struct evenhue_family *family,
                                           uint64_t member,
                                           size_t members,
                                           uint32_t *colors,
                                           size_t length);

// Writes `count` members element by element, for a program that keeps one coloring in each lane of
// a vector: `colors[x * lanes + j]` is the color that `members[j]` gives x. Lanes past `count` are
// left alone. `length` is at least `lanes` * n. Consecutive members are quickest.
//
// Errors: MEMBER, SHORT_BUFFER, NARROW_COLORS; RANGE if the lanes are too few. Thread-safe.
evenhue_status evenhue_family_fill_interleaved(const struct evenhue_family *family,
                                               const uint64_t *members,
                                               size_t count,
                                               size_t lanes,
                                               uint8_t *colors,
                                               size_t length);

// `evenhue_family_fill_interleaved` for colors of 16 bits.
//
// Errors: MEMBER, SHORT_BUFFER, NARROW_COLORS; RANGE if the lanes are too few. Thread-safe.
evenhue_status evenhue_family_fill_interleaved16(const struct evenhue_family *family,
                                                 const uint64_t *members,
                                                 size_t count,
                                                 size_t lanes,
                                                 uint16_t *colors,
                                                 size_t length);

// `evenhue_family_fill_interleaved` for colors of 32 bits.
//
// Errors: MEMBER, SHORT_BUFFER; RANGE if the lanes are too few. Thread-safe.
evenhue_status evenhue_family_fill_interleaved32(const struct evenhue_family *family,
                                                 const uint64_t *members,
                                                 size_t count,
                                                 size_t lanes,
                                                 uint32_t *colors,
                                                 size_t length);

// ==== 6. Reopen a family, ask about it, or sample it ====

// Sets up the family that a descriptor names. It gives the same colors on every machine and in
// every release. Uses no floating point.
//
// Errors: DESCRIPTOR; UNSUPPORTED if this build lacks the construction; SHORT_BUFFER if it needs
// storage, for which see `evenhue_family_open_in`. Thread-safe.
evenhue_status evenhue_family_open(struct evenhue_family *family, const char *descriptor);

// The bytes of storage that a descriptor needs: 0 unless it has a `greedy` level.
//
// Errors: DESCRIPTOR, UNSUPPORTED, TOO_LARGE. Thread-safe.
evenhue_status evenhue_descriptor_storage(const char *descriptor, size_t *bytes);

// Like `evenhue_family_open`, building any tables in `storage`, which the family borrows.
//
// Errors: DESCRIPTOR, UNSUPPORTED, SHORT_BUFFER. Thread-safe.
evenhue_status evenhue_family_open_in(struct evenhue_family *family,
                                      const char *descriptor,
                                      uint8_t *storage,
                                      size_t bytes);

// Sets up independent random colorings without end, for sampling. They promise no hits.
//
// Errors: RANGE, SET_SIZE, TOO_FEW_ELEMENTS, COLORS. Thread-safe.
evenhue_status evenhue_family_random(struct evenhue_family *family,
                                     uint64_t n,
                                     uint32_t k,
                                     uint32_t colors,
                                     uint64_t seed);

// Writes the family's descriptor as text.
//
// Errors: SHORT_BUFFER. Thread-safe.
evenhue_status evenhue_family_descriptor(const struct evenhue_family *family,
                                         char *text,
                                         size_t capacity,
                                         size_t *length);

// Writes the name of the construction that gives the final colors, as text.
//
// Errors: SHORT_BUFFER. Thread-safe.
evenhue_status evenhue_family_construction(const struct evenhue_family *family,
                                           char *text,
                                           size_t capacity,
                                           size_t *length);

// The number of elements, the size of the sets to hit, and the number of colors.
//
// Errors: only the common ones. Thread-safe.
evenhue_status evenhue_family_shape(const struct evenhue_family *family,
                                    uint64_t *n,
                                    uint32_t *k,
                                    uint32_t *colors);

// What a family's members do to every k-set.
typedef int32_t evenhue_property;

// Some member is one-to-one on the set or, with fewer than k colors, splits it evenly.
#define EVENHUE_PROPERTY_HASHING 1

// The set takes every tuple of colors. Its hits are the members that give its rarest tuple.
#define EVENHUE_PROPERTY_COVERING 2

// Any `a` elements of the set get color 1 from a member that gives the others color 0.
#define EVENHUE_PROPERTY_SEPARATING 3

// What the members do to every k-set. `a` is 0 unless they separate.
//
// Errors: only the common ones. Thread-safe.
evenhue_status evenhue_family_property(const struct evenhue_family *family,
                                       evenhue_property *property,
                                       uint32_t *a);

// The exact number of members.
//
// Errors: TOO_LARGE if it passes 64 bits. Thread-safe.
evenhue_status evenhue_family_size(const struct evenhue_family *family, uint64_t *size);

// Every k-set is hit by at least `low` and at most `high` members. They are worked out on each
// call, in integers, which can take a millisecond.
//
// Errors: TOO_LARGE if they pass 64 bits. Thread-safe.
evenhue_status evenhue_family_hits(const struct evenhue_family *family,
                                   uint64_t *low,
                                   uint64_t *high);

// How the hits are known: PROVEN, UNIVERSAL or, for random colorings, SAMPLED.
//
// Errors: only the common ones. Thread-safe.
evenhue_status evenhue_family_guarantee(const struct evenhue_family *family,
                                        evenhue_guarantee *guarantee);

// An upper bound on the chance, over the seed, that the hits are wrong; 0 if they are proven.
//
// Errors: only the common ones. Thread-safe.
evenhue_status evenhue_family_failure_probability(const struct evenhue_family *family,
                                                  double *probability);

// The caller's generator: returns 64 uniformly random bits. It must not throw or `longjmp`.
typedef uint64_t (*evenhue_random)(void *context);

// Draws a uniformly random member. It calls `random(context)` until a draw is in range, which is
// at most twice on average.
//
// Errors: TOO_LARGE if the size passes 64 bits. Thread-safe if the generator is.
evenhue_status evenhue_family_sample(const struct evenhue_family *family,
                                     evenhue_random random,
                                     void *context,
                                     uint64_t *member);

// ==== 7. Verify a family or a table ====

// A planned check. It counts the hits of every k-set if that is within its effort; otherwise it
// searches for bad sets, and its report says so. It borrows its family or table.
typedef struct evenhue_verifier {
    uint64_t opaque[24];
} evenhue_verifier;

// Sets up a check of a family.
//
// Errors: TOO_LARGE if its size passes 64 bits. Thread-safe.
evenhue_status evenhue_verifier_of_family(struct evenhue_verifier *verifier,
                                          const struct evenhue_family *family);

// Sets up a check of a table that holds its members one after another, n colors each.
//
// Errors: RANGE, SET_SIZE, TOO_FEW_ELEMENTS, COLORS; SHORT_BUFFER unless `length` is a positive
// multiple of n. Thread-safe.
evenhue_status evenhue_verifier_of_table(struct evenhue_verifier *verifier,
                                         uint64_t n,
                                         uint32_t k,
                                         uint32_t colors,
                                         const uint8_t *table,
                                         size_t length);

// Sets the property to check. At first it is a family's own, and HASHING for a table. `a` must be 0
// unless it is SEPARATING. Needs the feature `recipes`.
//
// Errors: RANGE; SET_SIZE unless a is from 1 to k - 1; COLORS unless a separating table has two.
// One thread at a time for each verifier.
evenhue_status evenhue_verifier_set_property(struct evenhue_verifier *verifier,
                                             evenhue_property property,
                                             uint32_t a);

// Sets the work that an exhaustive check may take, in steps of about a nanosecond (at first,
// 10^10); the most threads to use (at first, 1); and the seed of a search (at first, 0).
//
// Errors: only the common ones. One thread at a time for each verifier.
evenhue_status evenhue_verifier_configure(struct evenhue_verifier *verifier,
                                          uint64_t effort,
                                          uint32_t threads,
                                          uint64_t seed);

// The words of workspace that the check needs.
//
// Errors: TOO_LARGE. Thread-safe.
evenhue_status evenhue_verifier_workspace(const struct evenhue_verifier *verifier, size_t *words);

// What a check found.
typedef struct evenhue_report {
    // The fewest hits of a set that was checked.
    uint64_t least;
    // The most hits of a set that was checked.
    uint64_t most;
    // How many sets were checked.
    uint64_t sets;
    // A flag: every k-set was checked.
    uint32_t exhaustive;
    // The number of elements in each of the two sets.
    uint32_t k;
    // A set with the fewest hits, in ascending order.
    uint32_t least_set[64];
    // A set with the most hits, in ascending order.
    uint32_t most_set[64];
    uint64_t reserved[8];
} evenhue_report;

// Runs the check. Compare `least` and `most` with the hits that are claimed.
//
// Errors: SHORT_BUFFER, TOO_LARGE. Thread-safe.
evenhue_status evenhue_verifier_run(const struct evenhue_verifier *verifier,
                                    uint64_t *workspace,
                                    size_t words,
                                    struct evenhue_report *report);

// ==== 8. Counts past 2^64 ====

// A whole number below 2^384. Counts pass 2^64 on ordinary graphs.
typedef struct evenhue_count {
    // The least significant comes first.
    uint64_t words[6];
} evenhue_count;

// Bounds on a number of copies that may pass 2^64.
typedef struct evenhue_count_interval {
    // There are at least this many.
    struct evenhue_count low;
    // The best guess, from `low` to `high`.
    struct evenhue_count estimate;
    // There are at most this many.
    struct evenhue_count high;
} evenhue_count_interval;

// `evenhue_family_estimate` for the total `upper` * 2^64 + `lower`.
//
// Errors: NOT_PERFECT, TOTAL; TOO_LARGE if the hits pass 64 bits. Thread-safe.
evenhue_status evenhue_family_estimate128(const struct evenhue_family *family,
                                          uint64_t upper,
                                          uint64_t lower,
                                          struct evenhue_count_interval *copies);

// `evenhue_accumulator_interval` for counts past 64 bits. While there is no upper bound, `high` is
// 2^384 - 1.
//
// Errors: TOTAL. Thread-safe.
evenhue_status evenhue_accumulator_interval128(const struct evenhue_accumulator *accumulator,
                                               struct evenhue_count_interval *copies,
                                               evenhue_guarantee *guarantee);

// A count in 64 bits.
//
// Errors: TOO_LARGE. Thread-safe.
evenhue_status evenhue_count_to_u64(const struct evenhue_count *count, uint64_t *value);

// A count as a double, to within two units in the last place.
//
// Errors: only the common ones. Thread-safe.
evenhue_status evenhue_count_to_double(const struct evenhue_count *count, double *value);

// Writes a count as decimal text, of at most 116 digits.
//
// Errors: SHORT_BUFFER. Thread-safe.
evenhue_status evenhue_count_text(const struct evenhue_count *count,
                                  char *text,
                                  size_t capacity,
                                  size_t *length);

// ==== 9. Families of 2^64 members or more ====

// A whole number below 2^4096, for the sizes, hits and members of `expander`, `ag07`, `ag09` and
// `fks`. The calls that take one work on every family, and need the feature `wide`.
typedef struct evenhue_wide {
    // The least significant comes first.
    uint64_t words[64];
} evenhue_wide;

// Reads a number in decimal.
//
// Errors: NUMBER. Thread-safe.
evenhue_status evenhue_wide_parse(struct evenhue_wide *number, const char *digits);

// Writes a number as decimal text, of at most 1,234 digits.
//
// Errors: SHORT_BUFFER. Thread-safe.
evenhue_status evenhue_wide_text(const struct evenhue_wide *number,
                                 char *text,
                                 size_t capacity,
                                 size_t *length);

// The exact number of members.
//
// Errors: only the common ones. Thread-safe.
evenhue_status evenhue_family_wide_size(const struct evenhue_family *family,
                                        struct evenhue_wide *size);

// Every k-set is hit by at least `low` and at most `high` members.
//
// Errors: only the common ones. Thread-safe.
evenhue_status evenhue_family_wide_hits(const struct evenhue_family *family,
                                        struct evenhue_wide *low,
                                        struct evenhue_wide *high);

// Draws a uniformly random member.
//
// Errors: only the common ones. Thread-safe if the generator is.
evenhue_status evenhue_family_wide_sample(const struct evenhue_family *family,
                                          evenhue_random random,
                                          void *context,
                                          struct evenhue_wide *member);

// For an `fks` family, a member that is one-to-one on a set of k distinct elements.
//
// Errors: ELEMENT, UNSUPPORTED. Thread-safe.
evenhue_status evenhue_family_member_for(const struct evenhue_family *family,
                                         const uint32_t *set,
                                         size_t count,
                                         struct evenhue_wide *member);

// Writes a member's colors of the `count` elements from `first` on.
//
// Errors: MEMBER, ELEMENT, RANGE, NARROW_COLORS. Thread-safe.
evenhue_status evenhue_family_wide_fill(const struct evenhue_family *family,
                                        const struct evenhue_wide *member,
                                        uint64_t first,
                                        uint8_t *colors,
                                        size_t count);

// `evenhue_family_wide_fill` for colors of 16 bits.
//
// Errors: MEMBER, ELEMENT, RANGE, NARROW_COLORS. Thread-safe.
evenhue_status evenhue_family_wide_fill16(const struct evenhue_family *family,
                                          const struct evenhue_wide *member,
                                          uint64_t first,
                                          uint16_t *colors,
                                          size_t count);

// `evenhue_family_wide_fill` for colors of 32 bits.
//
// Errors: MEMBER, ELEMENT, RANGE. Thread-safe.
evenhue_status evenhue_family_wide_fill32(const struct evenhue_family *family,
                                          const struct evenhue_wide *member,
                                          uint64_t first,
                                          uint32_t *colors,
                                          size_t count);

// ==== 10. A static dictionary ====

// A fixed set of keys with lookup in constant time. It borrows its keys and its slots.
typedef struct evenhue_dictionary {
    uint64_t opaque[24];
} evenhue_dictionary;

// Builds the dictionary of up to 2^30 distinct keys, in storage of `EVENHUE_SLOTS_PER_KEY` slots
// for each. Needs the feature `papers`.
//
// Errors: REPEATED_KEY, SHORT_BUFFER, UNSUPPORTED. Thread-safe.
evenhue_status evenhue_dictionary_build(struct evenhue_dictionary *dictionary,
                                        const uint64_t *keys,
                                        size_t key_count,
                                        uint64_t *slots,
                                        size_t slot_count);

// Where `key` stands among the keys, or `EVENHUE_ABSENT`. Needs the feature `papers`.
//
// Errors: only the common ones. Thread-safe.
evenhue_status evenhue_dictionary_position(const struct evenhue_dictionary *dictionary,
                                           uint64_t key,
                                           int64_t *position);

// The slots that a dictionary needs for each key.
#define EVENHUE_SLOTS_PER_KEY 4

// The position of a key that is not in the dictionary.
#define EVENHUE_ABSENT -1

// ==== 11. Errors and the version ====

// What a status means, as a string that lasts for ever.
//
// Errors: none; every number has a message. Thread-safe.
const char *evenhue_status_message(evenhue_status status);

// Writes this thread's latest error as text, with the values at fault: "k is 0; it must be from
// 1 to 64". This call's own errors do not replace it. Needs the feature `std`.
//
// Errors: SHORT_BUFFER. Thread-safe.
evenhue_status evenhue_last_error(char *text, size_t capacity, size_t *length);

// The call did its work.
#define EVENHUE_OK 0

// A stream has no more members. This is no error.
#define EVENHUE_END 1

// A required pointer is null, or an array is misaligned.
#define EVENHUE_ERROR_NULL -1

// A struct was not set up by this library in this process, or its reserved words are not 0.
#define EVENHUE_ERROR_UNINITIALIZED -2

// n, an element or a length is too large, a value is none of the constants that it may be, or a
// tolerance is set without a balance that uses it.
#define EVENHUE_ERROR_RANGE -3

// k is not from 1 to 64.
#define EVENHUE_ERROR_SET_SIZE -4

// n is below k.
#define EVENHUE_ERROR_TOO_FEW_ELEMENTS -5

// The number of colors is 0, or does not suit the pattern or the table.
#define EVENHUE_ERROR_COLORS -6

// Epsilon or delta is out of range, or NaN.
#define EVENHUE_ERROR_TOLERANCE -7

// A failure probability or a confidence is not between 0 and 1.
#define EVENHUE_ERROR_PROBABILITY -8

// No construction has this name.
#define EVENHUE_ERROR_CONSTRUCTION -9

// The construction, or this build of the library, cannot work with these parameters.
#define EVENHUE_ERROR_UNSUPPORTED -10

// Every proven family that meets the request is too large to walk.
#define EVENHUE_ERROR_NOTHING_WALKABLE -11

// The result does not fit the integer type of the call.
#define EVENHUE_ERROR_TOO_LARGE -12

// The member is past the end of the family.
#define EVENHUE_ERROR_MEMBER -13

// The elements run past n.
#define EVENHUE_ERROR_ELEMENT -14

// A buffer, a workspace or storage is too short.
#define EVENHUE_ERROR_SHORT_BUFFER -15

// The family's colors do not fit the buffer's items.
#define EVENHUE_ERROR_NARROW_COLORS -16

// The family promises no hits.
#define EVENHUE_ERROR_NOT_PERFECT -17

// The text is not an intact descriptor.
#define EVENHUE_ERROR_DESCRIPTOR -18

// The library broke one of its own invariants. Outputs are unspecified.
#define EVENHUE_ERROR_INTERNAL -19

// The text is not a decimal number that fits.
#define EVENHUE_ERROR_NUMBER -20

// A dictionary was given a key twice.
#define EVENHUE_ERROR_REPEATED_KEY -21

// The arrays are not a simple graph in compressed sparse rows.
#define EVENHUE_ERROR_GRAPH -22

// A vertex or an edge does not exist, or a vertex is joined to itself.
#define EVENHUE_ERROR_VERTEX -23

// Weights are missing, beyond 2^55 in magnitude, or differ between the two arcs of an edge.
#define EVENHUE_ERROR_WEIGHTS -24

// An array that needs an item for each vertex or arc has another length.
#define EVENHUE_ERROR_LENGTH -25

// A pattern has too few vertices, or more than 16, or a treewidth above 3.
#define EVENHUE_ERROR_PATTERN -26

// The graph, the pattern and the family disagree on direction, labels, n or k.
#define EVENHUE_ERROR_MISMATCH -27

// The work does not fit the memory limit.
#define EVENHUE_ERROR_MEMORY_LIMIT -28

// There are too few colorings to support an answer.
#define EVENHUE_ERROR_COLORINGS -29

// The caller's function asked the work to stop.
#define EVENHUE_ERROR_INTERRUPTED -30

// No whole number of copies gives this total.
#define EVENHUE_ERROR_TOTAL -31

// An accumulator was given more counts than it has, or handed out, members.
#define EVENHUE_ERROR_SPARE_COUNT -32

// A tally is damaged, belongs to another count, or does not hold every member once.
#define EVENHUE_ERROR_TALLY -33

// The `EVENHUE_VERSION` of the library, which may be later than the header's if it is shared.
//
// Errors: only the common ones. Thread-safe.
evenhue_status evenhue_version(uint32_t *version);

// The `EVENHUE_VERSION_PATCH` of the library.
//
// Errors: only the common ones. Thread-safe.
evenhue_status evenhue_version_patch(uint32_t *patch);

// The version of this header, as 1,000,000 * major + 1,000 * minor. Releases that differ only in
// their third number share it, so a program that demands an equal one takes them all.
#define EVENHUE_VERSION 1000

// The third number of this header's release.
#define EVENHUE_VERSION_PATCH 1

// Firmware defines this if its library has the feature `panic-handler`. It is called on a
// broken invariant, which no argument should be able to cause. If it returns, the library
// spins for ever.
extern void evenhue_panic_hook(void);

#ifdef __cplusplus
}
#endif

#endif // EVENHUE_FAMILIES_H

#ifdef __cplusplus
extern "C" {
#endif

// ==== 12. Count and find patterns in graphs ====
//
// The rest needs the feature `graph`.

// A simple graph in compressed sparse rows, checked once. It borrows its arrays. Graphs, patterns
// and `evenhue_count` need the feature `graph`.
typedef struct evenhue_graph {
    uint64_t opaque[24];
} evenhue_graph;

// Whether edges have a direction.
typedef int32_t evenhue_direction;

// An edge joins its ends both ways.
#define EVENHUE_UNDIRECTED 0

// An edge leads from its first end to its second.
#define EVENHUE_DIRECTED 1

// Sets up a graph. `offsets` has `vertices` + 1 items, from 0 to `arcs`. The arcs out of v lead to
// the targets from `offsets[v]` up to `offsets[v + 1]`, which ascend strictly. An undirected graph
// lists each edge as an arc from both of its ends.
//
// Errors: GRAPH, VERTEX, RANGE. Thread-safe.
evenhue_status evenhue_graph_init(struct evenhue_graph *graph,
                                  const uint32_t *offsets,
                                  size_t vertices,
                                  const uint32_t *targets,
                                  size_t arcs,
                                  evenhue_direction direction);

// Gives each arc a weight, in the order of the targets. Scale decimals to integers, so that ties
// are exact.
//
// Errors: LENGTH, WEIGHTS. One thread at a time for each graph.
evenhue_status evenhue_graph_set_weights(struct evenhue_graph *graph,
                                         const int64_t *weights,
                                         size_t arcs);

// Gives each vertex a label, for labeled patterns to match.
//
// Errors: LENGTH. One thread at a time for each graph.
evenhue_status evenhue_graph_set_labels(struct evenhue_graph *graph,
                                        const uint32_t *labels,
                                        size_t vertices);

// Gives each vertex a mask, in place of any labels. Bit c says that the vertex may stand for a
// pattern's vertex of class c. Classes may overlap.
//
// Errors: LENGTH. One thread at a time for each graph.
evenhue_status evenhue_graph_set_vertex_masks(struct evenhue_graph *graph,
                                              const uint32_t *masks,
                                              size_t vertices);

// Gives each arc a mask, in the order of the targets. Bit c says that the arc is of class c. Both
// arcs of an undirected edge must agree.
//
// Errors: LENGTH, GRAPH. One thread at a time for each graph.
evenhue_status evenhue_graph_set_arc_masks(struct evenhue_graph *graph,
                                           const uint16_t *masks,
                                           size_t arcs);

// The words of workspace that `evenhue_cut` needs.
//
// Errors: only the common ones. Thread-safe.
evenhue_status evenhue_cut_workspace(const struct evenhue_graph *graph, size_t *words);

// Gives each vertex a side, 0 or 1, so that at least half of the edges are `crossing`. `length`
// is at least the number of vertices.
//
// Errors: SHORT_BUFFER. Thread-safe.
evenhue_status evenhue_cut(const struct evenhue_graph *graph,
                           uint64_t *workspace,
                           size_t words,
                           uint8_t *sides,
                           size_t length,
                           uint64_t *crossing);

// A simple graph of 1 to 16 vertices. A copy is a subgraph isomorphic to it, induced or not.
// It borrows nothing.
typedef struct evenhue_pattern {
    uint64_t opaque[32];
} evenhue_pattern;

// Sets up the path 0, 1, ..., k - 1.
//
// Errors: PATTERN, RANGE. Thread-safe.
evenhue_status evenhue_pattern_path(struct evenhue_pattern *pattern,
                                    uint32_t k,
                                    evenhue_direction direction);

// Sets up the cycle 0, 1, ..., k - 1, 0. It needs three vertices, or two if directed.
//
// Errors: PATTERN, RANGE. Thread-safe.
evenhue_status evenhue_pattern_cycle(struct evenhue_pattern *pattern,
                                     uint32_t k,
                                     evenhue_direction direction);

// An edge of a pattern.
typedef struct evenhue_edge {
    // Its first end.
    uint32_t from;
    // Its second end.
    uint32_t to;
} evenhue_edge;

// Sets up any pattern of k vertices, from at most 256 edges. Repeated edges are merged.
//
// Errors: PATTERN, VERTEX, RANGE. Thread-safe.
evenhue_status evenhue_pattern_from_edges(struct evenhue_pattern *pattern,
                                          uint32_t k,
                                          const struct evenhue_edge *edges,
                                          size_t count,
                                          evenhue_direction direction);

// Gives each of the k vertices a label that its image must have.
//
// Errors: LENGTH. One thread at a time for each pattern.
evenhue_status evenhue_pattern_set_labels(struct evenhue_pattern *pattern,
                                          const uint32_t *labels,
                                          size_t k);

// Gives a vertex a class, below 32: its image must have that bit in its mask. A vertex with no class
// matches any. With classes or absent edges, mappings are one copy only if a symmetry that keeps
// those conditions turns one into the other.
//
// Errors: VERTEX, PATTERN, UNSUPPORTED. One thread at a time for each pattern.
evenhue_status evenhue_pattern_set_vertex_class(struct evenhue_pattern *pattern,
                                                uint32_t vertex,
                                                uint32_t vertex_class);

// Gives one of the pattern's edges a class, below 14: its image must have that bit in its mask.
//
// Errors: VERTEX, PATTERN, UNSUPPORTED. One thread at a time for each pattern.
evenhue_status evenhue_pattern_set_edge_class(struct evenhue_pattern *pattern,
                                              uint32_t from,
                                              uint32_t to,
                                              uint32_t edge_class);

// Asks that the graph has no edge of a class between the images of two vertices that the pattern
// does not join. Only exact search and tree sampling serve that.
//
// Errors: VERTEX, PATTERN, UNSUPPORTED. One thread at a time for each pattern.
evenhue_status evenhue_pattern_set_absent_edge(struct evenhue_pattern *pattern,
                                               uint32_t from,
                                               uint32_t to,
                                               uint32_t edge_class);

// The number of the pattern's symmetries that keep its conditions. Each copy is this many mappings.
//
// Errors: only the common ones. Thread-safe.
evenhue_status evenhue_pattern_symmetries(const struct evenhue_pattern *pattern,
                                          uint64_t *symmetries);

// A request to stop. All zeros is one that has not been raised. It cannot be lowered while any
// work has it.
typedef struct evenhue_interrupt {
    uint64_t opaque[1];
} evenhue_interrupt;

// Asks all work that was given this interrupt to stop.
//
// Errors: only the common ones. Thread-safe.
evenhue_status evenhue_interrupt_raise(struct evenhue_interrupt *interrupt);

// Which copies are wanted. A copy weighs the sum of its edges.
typedef int32_t evenhue_extreme;

// Weights do not matter.
#define EVENHUE_ANY_WEIGHT 0

// The copies of least weight.
#define EVENHUE_LIGHTEST 1

// The copies of greatest weight.
#define EVENHUE_HEAVIEST 2

// How copies are counted or looked for.
typedef int32_t evenhue_method;

// The library chooses.
#define EVENHUE_METHOD_AUTO 0

// Exact search alone.
#define EVENHUE_METHOD_EXACT 1

// The same, by the name that it has among the ways to count.
#define EVENHUE_METHOD_SEARCH 1

// Color coding alone.
#define EVENHUE_METHOD_COLOR_CODING 2

// For finding: color coding alone, and any family that is planned is universal.
#define EVENHUE_METHOD_UNIVERSAL 3

// For counting: sums over smaller patterns, which are exact unless less is asked for.
#define EVENHUE_METHOD_FORMULA 4

// For counting: proven bounds on paths, cycles and trees, from counts of walks.
#define EVENHUE_METHOD_WALK_BOUNDS 5

// For counting: random maps of a spanning tree, with a confidence that is a theorem.
#define EVENHUE_METHOD_TREE_SAMPLING 6

// What a caller wants of a count. Start with `evenhue_count_options_init`, which makes every field
// 0, its default.
typedef struct evenhue_count_options {
    // Not the caller's to change.
    uint64_t seal;
    // The family to walk, which then decides the guarantee, the colors and the seed. Its k is the
    // pattern's, and its n at least the graph's. With null, color coding plans its own, which
    // needs the feature `planner`.
    const struct evenhue_family *family;
    // Default: AUTO, for exact if that is quick, else proven if that is, else sampled.
    evenhue_guarantee guarantee;
    // Counts only the lightest or the heaviest copies. Default: ANY_WEIGHT.
    evenhue_extreme extreme;
    // The most that (high - low) / (high + low) may be. Default: 0.25, or 0.05 if sampled.
    double epsilon;
    // The chance that the interval holds. Default: 0.99 if sampled, and 1 - 1e-9 if universal.
    double confidence;
    // Samples exactly this many colorings. Default: as many as epsilon takes.
    uint64_t colorings;
    // The seed of universal and sampled colorings.
    uint64_t seed;
    // The most bytes for the count's tables. Default: no limit.
    uint64_t memory_limit;
    // The number of colors. Default: whatever makes the run cheapest.
    uint32_t colors;
    // The most threads to use. Default: only the caller's.
    uint32_t threads;
    // A flag: also counts the copies at each vertex.
    uint32_t per_vertex;
    // A flag: counts a path or a cycle in a few words for each vertex, far more slowly.
    uint32_t low_memory;
    // A flag: overrides `asymptotic`.
    uint32_t finite_sample;
    // A flag: allocates a copy of the graph without the vertices that lie in no wanted copy, which
    // makes lightest copies far cheaper. Needs the feature `std`.
    uint32_t shrink;
    // Set by `evenhue_count_options_extend`.
    uint64_t reserved[2];
    // Set by `evenhue_count_options_observe`.
    uint64_t observer[2];
    // Forces a method, which is refused if it cannot give the guarantee. Default: AUTO.
    evenhue_method method;
    // A flag: sampled color coding may use the normal approximation, which real graphs can fool.
    uint32_t asymptotic;
    // A flag: counts only copies whose vertices have no other edge among them.
    uint32_t induced;
    // A flag: also counts the copies at each edge. It excludes `per_vertex`.
    uint32_t per_edge;
    // A flag: where a method's forecast proves wrong, another takes over. It allocates if the
    // workspace is too short for that one. Needs the feature `std`.
    uint32_t change_course;
    // 1 counts only the copies that contain the vertex `through[0]`, and 2 those that contain the
    // edge from it to `through[1]`.
    uint32_t through_count;
    // See `through_count`.
    uint32_t through[2];
} evenhue_count_options;

// Sets up the options of a count with their defaults.
//
// Errors: only the common ones. Thread-safe.
evenhue_status evenhue_count_options_init(struct evenhue_count_options *options);

// How far a long call has come.
typedef struct evenhue_progress {
    // The members, or other pieces of work, that are done. It starts again if the method changes.
    uint64_t done;
    // The pieces in all. It may change, and is 0 while it is unknown.
    uint64_t total;
    // The cost model's time for the rest, on one thread; negative if it cannot tell.
    double seconds_left;
    uint64_t reserved[5];
} evenhue_progress;

// Called on the caller's own thread, before long work and often during it. Anything but 0 stops
// the work, whose call then returns INTERRUPTED. It must not throw or `longjmp`.
typedef int32_t (*evenhue_observer)(void *context, const struct evenhue_progress *progress);

// Has every count with these options report to `observer`, or to none if it is null.
//
// Errors: only the common ones. One thread at a time for each struct.
evenhue_status evenhue_count_options_observe(struct evenhue_count_options *options,
                                             evenhue_observer observer,
                                             void *context);

// More options, for a count, a search, a list, a sample or a census. Later versions add fields at
// its end, so fill it with zeros, which are the defaults, and set `size`.
typedef struct evenhue_extension {
    // `sizeof(evenhue_extension)`.
    size_t size;
    // Raising it ends the work at once, planning included, with INTERRUPTED. Default: none.
    const struct evenhue_interrupt *interrupt;
} evenhue_extension;

// Gives the options of a count an extension, or none if it is null. It must last as long as they are used.
//
// Errors: only the common ones. One thread at a time for each struct.
evenhue_status evenhue_count_options_extend(struct evenhue_count_options *options,
                                            const struct evenhue_extension *extension);

// What a count will take.
typedef struct evenhue_forecast {
    // The words of workspace that it needs.
    size_t workspace_words;
    // The colorings that it will examine: 0 for other methods, and a guess if it is `adaptive`.
    uint64_t colorings;
    // The cost model's time on one thread of a current x86-64 core; negative if it cannot tell.
    double seconds;
    // How the answer will be known.
    evenhue_guarantee guarantee;
    // The number of colors; 0 unless the method is color coding.
    uint32_t colors;
    // The pieces of its work, for `evenhue_count_range`; a guess if it is `adaptive`.
    uint64_t members;
    // The method that it will use.
    evenhue_method method;
    // A flag: it draws colorings until its interval is narrow, so it cannot be cut into ranges.
    uint32_t adaptive;
    uint64_t reserved[2];
} evenhue_forecast;

// Says what `evenhue_count_copies` will take, given the same first three arguments.
//
// Errors: MISMATCH, PATTERN, WEIGHTS, VERTEX, RANGE, COLORS, TOLERANCE, PROBABILITY,
// COLORINGS, NOT_PERFECT, NOTHING_WALKABLE, MEMORY_LIMIT, TOO_LARGE, UNSUPPORTED. Thread-safe.
evenhue_status evenhue_count_forecast(const struct evenhue_graph *graph,
                                      const struct evenhue_pattern *pattern,
                                      const struct evenhue_count_options *options,
                                      struct evenhue_forecast *forecast);

// A number of copies, and how it is known.
typedef struct evenhue_answer {
    // The number of copies.
    struct evenhue_count_interval copies;
    // The colorings that were counted; 0 for other methods.
    uint64_t colorings;
    // The weight of the lightest or heaviest copies, if `has_weight`.
    int64_t weight;
    // The chance, over the seed, that the interval holds; 1 if it is exact or proven.
    double confidence;
    // In what sense the interval holds.
    evenhue_guarantee guarantee;
    // A flag: a sampled interval rests on the normal approximation.
    uint32_t asymptotic;
    // A flag: the lightest or heaviest copies were counted, and there are any.
    uint32_t has_weight;
    // The method that gave it.
    evenhue_method method;
    // The draws that tree sampling made.
    uint64_t samples;
    // A flag: bounds that cannot be wrong are known; see `evenhue_count_with_certain`.
    uint32_t has_certain;
    uint32_t reserved[5];
} evenhue_answer;

// Counts the copies of a pattern. The answer is the same on every CPU and any number of threads.
// For a cycle or a forest, on one thread, by color coding and without `shrink`, it allocates
// nothing. Walk bounds and tree sampling run in the workspace too, but planning them may allocate
// where the library has the feature `std`. Color coding of other patterns needs that feature.
//
// Errors: those of `evenhue_count_forecast`; SHORT_BUFFER, INTERRUPTED. Thread-safe.
evenhue_status evenhue_count_copies(const struct evenhue_graph *graph,
                                    const struct evenhue_pattern *pattern,
                                    const struct evenhue_count_options *options,
                                    uint64_t *workspace,
                                    size_t words,
                                    struct evenhue_answer *answer);

// Like `evenhue_count_copies`, and also writes the bounds that cannot be wrong, which a sampled
// answer may have too. Without `has_certain` they are 0 and 2^384 - 1. `certain` may be null.
//
// Errors: those of `evenhue_count_copies`. Thread-safe.
evenhue_status evenhue_count_with_certain(const struct evenhue_graph *graph,
                                          const struct evenhue_pattern *pattern,
                                          const struct evenhue_count_options *options,
                                          uint64_t *workspace,
                                          size_t words,
                                          struct evenhue_answer *answer,
                                          struct evenhue_count_interval *certain);

// Like `evenhue_count_copies`, and also writes the copies that contain each vertex. It needs the
// option `per_vertex`. `length` is at least the number of vertices. Sampled color coding bounds a
// vertex's copies only by 0 and the bound on all copies.
//
// Errors: those of `evenhue_count_copies`. Thread-safe.
evenhue_status evenhue_count_per_vertex(const struct evenhue_graph *graph,
                                        const struct evenhue_pattern *pattern,
                                        const struct evenhue_count_options *options,
                                        uint64_t *workspace,
                                        size_t words,
                                        struct evenhue_count_interval *at_vertex,
                                        size_t length,
                                        struct evenhue_answer *answer);

// The same for each edge, with the option `per_edge`. `at_arc` has an item for each of the graph's
// targets, and both arcs of an undirected edge get that edge's copies.
//
// Errors: those of `evenhue_count_copies`. Thread-safe.
evenhue_status evenhue_count_per_edge(const struct evenhue_graph *graph,
                                      const struct evenhue_pattern *pattern,
                                      const struct evenhue_count_options *options,
                                      uint64_t *workspace,
                                      size_t words,
                                      struct evenhue_count_interval *at_arc,
                                      size_t length,
                                      struct evenhue_answer *answer);

// The words of workspace that `evenhue_count_low_memory` needs: about 17 bytes for each vertex.
//
// Errors: MISMATCH, COLORS, NOT_PERFECT, TOO_LARGE, UNSUPPORTED. Thread-safe.
evenhue_status evenhue_count_low_memory_workspace(const struct evenhue_graph *graph,
                                                  const struct evenhue_pattern *pattern,
                                                  const struct evenhue_family *family,
                                                  size_t *words);

// For small devices: bounds the copies of a path or a cycle under a family's guarantee. It links
// a fraction of the code of `evenhue_count_copies`, and no floating point.
//
// Errors: those of `evenhue_count_low_memory_workspace`; SHORT_BUFFER. Thread-safe.
evenhue_status evenhue_count_low_memory(const struct evenhue_graph *graph,
                                        const struct evenhue_pattern *pattern,
                                        const struct evenhue_family *family,
                                        uint64_t *workspace,
                                        size_t words,
                                        struct evenhue_interval *copies);

// The result of some members of one count. All zeros is an empty tally.
//
// Unlike other structs it holds no address, so its words may be stored or sent. It records the
// count's plan but not its graph, so keep the tallies of different graphs apart.
typedef struct evenhue_tally {
    // Their meaning is the library's.
    uint64_t words[128];
} evenhue_tally;

// Adds the members from `first` up to `end` to a tally. Ranges that cover the forecast's `members`
// once, in any order, give the answer of `evenhue_count_copies`. Each call plans the count again,
// so take few long ranges, or use `evenhue_job_range`.
//
// If the observer stops it, the tally keeps the members that were done, which are the first of
// the range. `evenhue_tally_members` then tells where to go on.
//
// Errors: those of `evenhue_count_copies`; MEMBER, TALLY; UNSUPPORTED if the count is `adaptive`
// or may change course. One thread at a time for each tally.
evenhue_status evenhue_count_range(const struct evenhue_graph *graph,
                                   const struct evenhue_pattern *pattern,
                                   const struct evenhue_count_options *options,
                                   uint64_t first,
                                   uint64_t end,
                                   uint64_t *workspace,
                                   size_t words,
                                   struct evenhue_tally *tally);

// Adds a tally of other members of the same count.
//
// Errors: TALLY, TOO_LARGE. One thread at a time for each tally.
evenhue_status evenhue_tally_merge(struct evenhue_tally *tally, const struct evenhue_tally *other);

// The number of members that a tally holds.
//
// Errors: TALLY. Thread-safe.
evenhue_status evenhue_tally_members(const struct evenhue_tally *tally, uint64_t *members);

// The answer from the tally of a whole count. It needs no graph. `certain` is as in
// `evenhue_count_with_certain`, and may be null.
//
// Errors: TALLY, also if a member is missing or repeated; COLORINGS, TOO_LARGE. Thread-safe.
evenhue_status evenhue_tally_finish(const struct evenhue_tally *tally,
                                    struct evenhue_answer *answer,
                                    struct evenhue_count_interval *certain);

// What a caller wants of a search. Start with `evenhue_find_options_init`, which makes every field
// 0, its default.
typedef struct evenhue_find_options {
    // Not the caller's to change.
    uint64_t seal;
    // A perfect family, for a path or a cycle. Its k is the pattern's, and its n at least the
    // graph's. With null, `evenhue_find_copies` runs exact search alone, on any pattern, and the
    // method must be AUTO or EXACT.
    const struct evenhue_family *family;
    // Default: AUTO, which runs exact search first. If that is not quick, it takes turns with color
    // coding until either ends.
    evenhue_method method;
    // Default: ANY_WEIGHT.
    evenhue_extreme extreme;
    // The vertices that a path may start at. Default: an empty list, which allows all.
    const uint32_t *from;
    // The length of `from`.
    size_t from_count;
    // The vertices that a path may end at. Default: an empty list, which allows all.
    const uint32_t *to;
    // The length of `to`.
    size_t to_count;
    // Called before any long work, and often during it. Anything but 0 stops the search. It must
    // not throw or `longjmp`.
    int32_t (*interrupt)(void *context);
    // Passed to `interrupt`.
    void *context;
    // The seed of a sample, and of a universal family that `evenhue_find_planned` plans.
    uint64_t seed;
    // For `evenhue_find_planned`: the most bytes for color coding's tables. Default: 1 GiB.
    uint64_t memory_limit;
    // Set by `evenhue_find_options_extend`.
    uint64_t reserved[2];
    // Set by `evenhue_find_options_observe`.
    uint64_t observer[2];
    // For the calls that allocate: the most threads to use. The result is the same for any number.
    // Default: only the caller's.
    uint32_t threads;
    // A flag: wants only copies whose vertices have no other edge among them. It takes exact search.
    uint32_t induced;
    // 1 wants only the copies that contain the vertex `through[0]`, and 2 those that contain the
    // edge from it to `through[1]`.
    uint32_t through_count;
    // See `through_count`.
    uint32_t through[2];
    // A flag: takes only the share of the copies from `range_first` up to `range_end`. Ranges that
    // divide the numbers from 0 to the graph's vertices divide the copies, so the best of their
    // matches are the best of all. A path that fits `from` and `to` both ways round can be in two.
    uint32_t has_range;
    // See `has_range`.
    uint32_t range_first;
    // See `has_range`.
    uint32_t range_end;
} evenhue_find_options;

// Sets up the options of a search with their defaults.
//
// Errors: only the common ones. Thread-safe.
evenhue_status evenhue_find_options_init(struct evenhue_find_options *options);

// Has every search, list and sample with these options report to `observer`, or to none if it is
// null. While exact search runs alone, its total is 0.
//
// Errors: only the common ones. One thread at a time for each struct.
evenhue_status evenhue_find_options_observe(struct evenhue_find_options *options,
                                            evenhue_observer observer,
                                            void *context);

// Gives the options of a search, a list or a sample an extension, or none if it is null. It must last as long as they are used.
//
// Errors: only the common ones. One thread at a time for each struct.
evenhue_status evenhue_find_options_extend(struct evenhue_find_options *options,
                                           const struct evenhue_extension *extension);

// The words of workspace that `evenhue_find_copies` needs, for up to `capacity` matches.
//
// Errors: RANGE. Thread-safe.
evenhue_status evenhue_find_workspace(const struct evenhue_graph *graph,
                                      const struct evenhue_pattern *pattern,
                                      const struct evenhue_find_options *options,
                                      size_t capacity,
                                      size_t *words);

// One copy of a pattern.
typedef struct evenhue_match {
    // The graph's vertex for each of the pattern's k: for a path or a cycle, in order.
    uint32_t vertices[16];
    // The sum of the weights of its edges, if `has_weight`.
    int64_t weight;
    // A flag: the graph has weights, and their sum fits.
    uint32_t has_weight;
    uint32_t reserved[5];
} evenhue_match;

// How a search ended.
typedef struct evenhue_found {
    // The matches written, best first. If that is below the capacity, there are no others.
    size_t copies;
    // The colorings that were examined.
    uint64_t colorings;
    // The chance, over the seed, that a universal answer misses a copy; otherwise 0.
    double failure_probability;
    // How it is known that no wanted copy is missing. The copies written are always real.
    evenhue_guarantee guarantee;
    uint64_t reserved[4];
} evenhue_found;

// Finds the best `capacity` copies, or all if there are fewer, without allocating.
//
// Errors: MISMATCH, WEIGHTS, VERTEX, RANGE, COLORS, NOT_PERFECT, SHORT_BUFFER, UNSUPPORTED,
// INTERRUPTED. Thread-safe.
evenhue_status evenhue_find_copies(const struct evenhue_graph *graph,
                                   const struct evenhue_pattern *pattern,
                                   const struct evenhue_find_options *options,
                                   uint64_t *workspace,
                                   size_t words,
                                   struct evenhue_match *matches,
                                   size_t capacity,
                                   struct evenhue_found *found);

// The words of workspace that `evenhue_find_low_memory` needs, for up to `capacity` matches: 15
// bytes for each vertex, and about 90 for each match.
//
// Errors: RANGE. Thread-safe.
evenhue_status evenhue_find_low_memory_workspace(const struct evenhue_graph *graph,
                                                 const struct evenhue_pattern *pattern,
                                                 const struct evenhue_find_options *options,
                                                 size_t capacity,
                                                 size_t *words);

// `evenhue_find_copies` for small devices: color coding alone, over the options' family. Time
// grows as k!, so it suits k up to about 8.
//
// Errors: those of `evenhue_find_copies`. Thread-safe.
evenhue_status evenhue_find_low_memory(const struct evenhue_graph *graph,
                                       const struct evenhue_pattern *pattern,
                                       const struct evenhue_find_options *options,
                                       uint64_t *workspace,
                                       size_t words,
                                       struct evenhue_match *matches,
                                       size_t capacity,
                                       struct evenhue_found *found);

// Like `evenhue_find_copies`, as the `evenhue` command does it: it shrinks the graph, plans a
// family for what is left, and color codes any pattern of treewidth at most 3. It allocates, and
// frees all before it returns. Needs the features `std` and `planner`.
//
// Errors: MISMATCH, PATTERN, WEIGHTS, VERTEX, RANGE, MEMORY_LIMIT, INTERRUPTED; UNSUPPORTED if
// the options give a family. Thread-safe.
evenhue_status evenhue_find_planned(const struct evenhue_graph *graph,
                                    const struct evenhue_pattern *pattern,
                                    const struct evenhue_find_options *options,
                                    struct evenhue_match *matches,
                                    size_t capacity,
                                    struct evenhue_found *found);

// About how many copies `evenhue_list_copies` would visit, quickly. Unless the flag `exact` is set,
// the number has no guarantee, and is often 0 for a rare pattern. Needs the feature `std`.
//
// Errors: MISMATCH, VERTEX, RANGE; UNSUPPORTED if the options give a family, a method, an extreme
// or ends. Thread-safe.
evenhue_status evenhue_list_forecast(const struct evenhue_graph *graph,
                                     const struct evenhue_pattern *pattern,
                                     const struct evenhue_find_options *options,
                                     double *copies,
                                     uint32_t *exact);

// Takes one copy, which lasts until it returns, on the caller's own thread. Anything but 0 ends
// the list, which is no error. It must not throw or `longjmp`.
typedef int32_t (*evenhue_visitor)(void *context, const struct evenhue_match *copy);

// Calls `visitor` once with each copy, and writes the number of calls. It allocates, but no more
// for many copies than for few. Needs the feature `std`.
//
// Errors: those of `evenhue_list_forecast`; INTERRUPTED. Thread-safe.
evenhue_status evenhue_list_copies(const struct evenhue_graph *graph,
                                   const struct evenhue_pattern *pattern,
                                   const struct evenhue_find_options *options,
                                   evenhue_visitor visitor,
                                   void *context,
                                   uint64_t *visited);

// Draws `count` copies, each uniformly and independently of the others. `drawn` is `count`, or 0
// if there is no copy. It allocates, and takes no range. Needs the feature `std`.
//
// Errors: those of `evenhue_list_copies`; MEMORY_LIMIT. Thread-safe.
evenhue_status evenhue_sample_copies(const struct evenhue_graph *graph,
                                     const struct evenhue_pattern *pattern,
                                     const struct evenhue_find_options *options,
                                     struct evenhue_match *matches,
                                     size_t count,
                                     size_t *drawn);

// What a caller wants of a census, which needs the features `std` and `planner`. Start with
// `evenhue_census_options_init`, which makes every field but k 0, its default.
typedef struct evenhue_census_options {
    // Not the caller's to change.
    uint64_t seal;
    // The vertices of each pattern: up to 6, up to 8 if sampled or induced, and up to 12 for trees.
    // In a directed graph: up to 4, 5 if sampled, 6 if induced, and 12 for trees.
    uint32_t k;
    // Default: AUTO, which is exact if that is quick, and else sampled.
    evenhue_guarantee guarantee;
    // The most that (high - low) / (high + low) should be. Default: 0.25, or 0.05 if sampled.
    double epsilon;
    // The chance that all intervals hold. Default: 0.99 if sampled, and 1 - 1e-9 if universal.
    double confidence;
    // Samples, and stops after this many draws. Default: some millions, if it samples.
    uint64_t samples;
    // The seed of every random choice.
    uint64_t seed;
    // The most bytes for the tables. Default: no limit.
    uint64_t memory_limit;
    // The most threads to use. Default: only the caller's.
    uint32_t threads;
    // A flag: counts only the trees.
    uint32_t trees;
    // A flag: counts only the copies whose vertices have no further edge among them.
    uint32_t induced;
    // A flag: also counts each vertex's orbits, exactly.
    uint32_t per_vertex;
    // Set by `evenhue_census_options_extend`.
    uint64_t reserved[8];
} evenhue_census_options;

// Sets up the options of a census of the patterns of k vertices, with their defaults.
//
// Errors: only the common ones. Thread-safe.
evenhue_status evenhue_census_options_init(struct evenhue_census_options *options, uint32_t k);

// What a census will take, or what it took.
typedef struct evenhue_census_info {
    // The number of patterns; after a census, of the rows written. An induced census beyond k = 6,
    // or 4 if directed, has rows only for the patterns that occur, unless it could have been sampled.
    uint64_t patterns;
    // The number of orbits of each vertex; 0 without `per_vertex`.
    uint64_t orbits;
    // The draws that were made; 0 in a forecast.
    uint64_t samples;
    // The cost model's time on one thread of a current x86-64 core.
    double seconds;
    // The chance, over the seed, that all intervals hold; 1 if they are exact or proven, and 0 in
    // a forecast.
    double confidence;
    // The weakest guarantee among the patterns.
    evenhue_guarantee guarantee;
    uint32_t reserved[9];
} evenhue_census_info;

// Says how many patterns and orbits a census has, and what it will take.
//
// Errors: PATTERN, RANGE, TOLERANCE, PROBABILITY, MEMORY_LIMIT, TOO_LARGE, UNSUPPORTED.
// Thread-safe.
evenhue_status evenhue_census_forecast(const struct evenhue_graph *graph,
                                       const struct evenhue_census_options *options,
                                       struct evenhue_census_info *info);

// A pattern of a census.
typedef struct evenhue_motif {
    // Its common name and a NUL, or just the NUL.
    char name[44];
    // Its vertices.
    uint32_t k;
    // Bit v of item u says that an arc leads from u to v. An undirected edge has both its arcs.
    uint16_t successors[16];
} evenhue_motif;

// The copies of one pattern.
typedef struct evenhue_census_row {
    // The pattern.
    struct evenhue_motif motif;
    // The number of copies.
    struct evenhue_count_interval copies;
    // In what sense the interval holds.
    evenhue_guarantee guarantee;
    // A flag: the interval is as narrow as was asked. It holds either way.
    uint32_t narrow;
    uint64_t reserved[3];
} evenhue_census_row;

// Counts every connected pattern of k vertices, or every tree, and writes a row for each. `length`
// is at least the number of patterns. It ignores labels and weights.
//
// Errors: those of `evenhue_census_forecast`; SHORT_BUFFER. Thread-safe.
evenhue_status evenhue_census(const struct evenhue_graph *graph,
                              const struct evenhue_census_options *options,
                              struct evenhue_census_row *rows,
                              size_t length,
                              struct evenhue_census_info *info);

// A place in a pattern, up to the pattern's symmetries.
typedef struct evenhue_orbit {
    // The pattern.
    struct evenhue_motif motif;
    // One of its vertices in that place.
    uint32_t vertex;
    uint32_t reserved[3];
} evenhue_orbit;

// Counts each vertex's orbits in the patterns of 2 to k vertices. It needs the option `per_vertex`.
// Undirected orbits are numbered as ORCA numbers them: 15 for k = 4, and 73 for k = 5.
//
// Item v * orbits + o of `counts` gets the lower 64 bits for vertex v and orbit o, and that of
// `upper` the rest. `upper` may be empty if no count needs it. `legend` gets what each orbit is,
// and may be empty too.
//
// Errors: those of `evenhue_census_forecast`; SHORT_BUFFER. Thread-safe.
evenhue_status evenhue_census_orbits(const struct evenhue_graph *graph,
                                     const struct evenhue_census_options *options,
                                     uint64_t *counts,
                                     size_t length,
                                     uint64_t *upper,
                                     size_t upper_length,
                                     struct evenhue_orbit *legend,
                                     size_t legend_length);

// Gives the options of a census an extension, or none if it is null. It must last as long as they are used.
//
// Errors: only the common ones. One thread at a time for each struct.
evenhue_status evenhue_census_options_extend(struct evenhue_census_options *options,
                                             const struct evenhue_extension *extension);

// A planned count or census, with its memory and its results so far. It borrows the graph's
// arrays and the extension's interrupt. Jobs need the features `std` and `planner`.
typedef struct evenhue_job evenhue_job;

// Plans a count, and writes a job that `evenhue_job_free` must be given in the end.
//
// Errors: those of `evenhue_count_forecast`; INTERRUPTED. Thread-safe.
evenhue_status evenhue_job_plan_count(const struct evenhue_graph *graph,
                                      const struct evenhue_pattern *pattern,
                                      const struct evenhue_count_options *options,
                                      struct evenhue_job **job);

// The same for a census.
//
// Errors: those of `evenhue_census_forecast`; INTERRUPTED. Thread-safe.
evenhue_status evenhue_job_plan_census(const struct evenhue_graph *graph,
                                       const struct evenhue_census_options *options,
                                       struct evenhue_job **job);

// Says what a count will take. The job allocates the workspace itself.
//
// Errors: UNSUPPORTED for a census. Thread-safe while the job is not run.
evenhue_status evenhue_job_forecast(const struct evenhue_job *job,
                                    struct evenhue_forecast *forecast);

// Runs what is left of a job. If `observer` stops it, another call goes on from there. With a null
// observer, a count reports to that of its options.
//
// Errors: INTERRUPTED, MEMORY_LIMIT, TOO_LARGE. One thread at a time for each job.
evenhue_status evenhue_job_run(struct evenhue_job *job, evenhue_observer observer, void *context);

// Like `evenhue_count_range`, without planning again. It leaves the job's own results as they are.
//
// Errors: those of `evenhue_job_run`; MEMBER, TALLY, UNSUPPORTED. One thread at a time for each
// job.
evenhue_status evenhue_job_range(struct evenhue_job *job,
                                 uint64_t first,
                                 uint64_t end,
                                 struct evenhue_tally *tally);

// The answer of a count that has run to its end. `certain` is as in `evenhue_count_with_certain`,
// and may be null.
//
// Errors: TALLY before the end; UNSUPPORTED for a census. Thread-safe while the job is not run.
evenhue_status evenhue_job_answer(const struct evenhue_job *job,
                                  struct evenhue_answer *answer,
                                  struct evenhue_count_interval *certain);

// The copies at each vertex or each arc, as `evenhue_count_per_vertex` and
// `evenhue_count_per_edge` write them.
//
// Errors: those of `evenhue_job_answer`; SHORT_BUFFER. Thread-safe while the job is not run.
evenhue_status evenhue_job_parts(const struct evenhue_job *job,
                                 struct evenhue_count_interval *parts,
                                 size_t length);

// Says what a census will take or, once it has run to its end, what it took.
//
// Errors: UNSUPPORTED for a count. Thread-safe while the job is not run.
evenhue_status evenhue_job_census_info(const struct evenhue_job *job,
                                       struct evenhue_census_info *info);

// The rows of a census that has run to its end, as `evenhue_census` writes them.
//
// Errors: TALLY before the end; SHORT_BUFFER; UNSUPPORTED for a count. Thread-safe while the job
// is not run.
evenhue_status evenhue_job_census_rows(const struct evenhue_job *job,
                                       struct evenhue_census_row *rows,
                                       size_t length);

// Its orbits, as `evenhue_census_orbits` writes them.
//
// Errors: those of `evenhue_job_census_rows`; TOO_LARGE. Thread-safe while the job is not run.
evenhue_status evenhue_job_census_orbits(const struct evenhue_job *job,
                                         uint64_t *counts,
                                         size_t length,
                                         uint64_t *upper,
                                         size_t upper_length,
                                         struct evenhue_orbit *legend,
                                         size_t legend_length);

// Frees a job, or nothing if it is null.
//
// Errors: none. One thread at a time for each job.
evenhue_status evenhue_job_free(struct evenhue_job *job);

// In place of a class, stands for every edge.
#define EVENHUE_ANY_CLASS 4294967295

#ifdef __cplusplus
}
#endif

#endif // EVENHUE_H
