// Streams, batches and ranges all give the colors of `evenhue_family_color`.

#include "check.h"

enum { N = 700, ROWS = 3 };

static uint32_t color(const evenhue_family *family, uint64_t member, uint64_t element) {
    uint32_t found;
    OK(evenhue_family_color(family, member, element, &found));
    return found;
}

// Buffers come from malloc at their exact size, so that a sanitizer sees any overrun.
#define DEFINE_AGREEMENT(name, item, open, fill_range, fill_batch)                                 \
    static void name(const evenhue_family *family, uint64_t start, uint64_t first, size_t count) { \
        item *streamed = malloc(count * sizeof(item)), *range = malloc(count * sizeof(item));      \
        item *rows = malloc(ROWS * N * sizeof(item));                                              \
        evenhue_stream stream;                                                                     \
        OK(open);                                                                                  \
        OK(evenhue_stream_seek(&stream, start));                                                   \
        OK(fill_batch);                                                                            \
        for (uint64_t member = start; member < start + ROWS; member++) {                           \
            OK(evenhue_stream_next(&stream));                                                      \
            OK(fill_range);                                                                        \
            for (size_t i = 0; i < count; i++) {                                                   \
                uint32_t wanted = color(family, member, first + i);                                \
                CHECK(streamed[i] == wanted && range[i] == wanted);                                \
                CHECK(rows[(member - start) * N + first + i] == wanted);                           \
            }                                                                                      \
        }                                                                                          \
        free(streamed), free(range), free(rows);                                                   \
    }

DEFINE_AGREEMENT(agree8, uint8_t, evenhue_stream_open(&stream, family, first, streamed, count),
                 evenhue_family_fill_range(family, member, first, range, count),
                 evenhue_family_fill_batch(family, start, ROWS, rows, ROWS * N))
DEFINE_AGREEMENT(agree16, uint16_t, evenhue_stream_open16(&stream, family, first, streamed, count),
                 evenhue_family_fill_range16(family, member, first, range, count),
                 evenhue_family_fill_batch16(family, start, ROWS, rows, ROWS * N))
DEFINE_AGREEMENT(agree32, uint32_t, evenhue_stream_open32(&stream, family, first, streamed, count),
                 evenhue_family_fill_range32(family, member, first, range, count),
                 evenhue_family_fill_batch32(family, start, ROWS, rows, ROWS * N))

static void every_route_gives_the_same_colors(void) {
    evenhue_family families[4];
    uint64_t size, state = 2;
    OK(evenhue_family_balanced(&families[0], N, 3, 3, 0.25));
    OK(evenhue_family_balanced(&families[1], N, 5, 5, 0.25));
    OK(evenhue_family_perfect(&families[2], N, 4, 4));
    OK(evenhue_family_random(&families[3], N, 5, 7, 9));
    for (size_t i = 0; i < COUNT(families); i++) {
        OK(evenhue_family_size(&families[i], &size));
        agree8(&families[i], size - ROWS, 0, N);
        for (int round = 0; round < 5; round++) {
            uint64_t start = next_random(&state) % (size - ROWS), first = next_random(&state) % N;
            size_t count = 1 + (size_t)(next_random(&state) % (N - first));
            agree8(&families[i], start, first, count);
            agree16(&families[i], start, first, count);
            agree32(&families[i], start, first, count);
        }
    }
}

static void wide_colors_need_wide_buffers(void) {
    evenhue_family family;
    evenhue_stream stream;
    uint8_t bytes[N];
    uint16_t shorts[N];
    OK(evenhue_family_random(&family, N, 3, 256, 0));
    agree8(&family, 0, 0, N);
    OK(evenhue_family_random(&family, N, 3, 257, 0));
    REFUSES(NARROW_COLORS, bytes, evenhue_family_fill(&family, 0, bytes, N));
    REFUSES(NARROW_COLORS, stream, evenhue_stream_open(&stream, &family, 0, bytes, N));
    agree16(&family, 0, 0, N);
    OK(evenhue_family_random(&family, N, 3, 65537, 0));
    REFUSES(NARROW_COLORS, shorts, evenhue_family_fill_batch16(&family, 0, 1, shorts, N));
    agree32(&family, 0, 0, N);
}

static void a_stream_ends_and_resumes(void) {
    evenhue_family family;
    evenhue_stream stream, saved;
    uint8_t colors[N], wanted[N];
    uint64_t size, seen = 0, position;
    OK(evenhue_family_balanced(&family, N, 3, 3, 0.25));
    OK(evenhue_family_size(&family, &size));
    OK(evenhue_stream_open(&stream, &family, 0, colors, N));
    saved = stream;
    while (evenhue_stream_next(&stream) == EVENHUE_OK) {
        OK(evenhue_family_fill(&family, seen++, wanted, N));
        CHECK(memcmp(colors, wanted, N) == 0);
        if (seen == 5)
            saved = stream;
    }
    CHECK(seen == size);
    GIVES(EVENHUE_END, evenhue_stream_next(&stream));

    OK(evenhue_stream_position(&saved, &position));
    OK(evenhue_stream_seek(&saved, position));
    OK(evenhue_stream_next(&saved));
    OK(evenhue_family_fill(&family, 5, wanted, N));
    CHECK(memcmp(colors, wanted, N) == 0);

    GIVES(EVENHUE_ERROR_MEMBER, evenhue_stream_seek(&saved, size + 1));
    OK(evenhue_stream_position(&saved, &position));
    CHECK(position == 6);
    memset(&family, 0, sizeof family);
    REFUSES(UNINITIALIZED, colors, evenhue_stream_next(&saved));
    OK(evenhue_stream_seek(&saved, size));
    GIVES(EVENHUE_END, evenhue_stream_next(&saved));
}

static void bad_arguments_write_nothing(void) {
    evenhue_family family;
    evenhue_stream stream;
    uint8_t colors[2 * N];
    uint32_t one;
    uint64_t size;
    OK(evenhue_family_perfect(&family, N, 3, 3));
    OK(evenhue_family_size(&family, &size));
    REFUSES(SHORT_BUFFER, colors, evenhue_family_fill(&family, 0, colors, N - 1));
    REFUSES(SHORT_BUFFER, colors, evenhue_family_fill(&family, 0, colors, 0));
    REFUSES(MEMBER, colors, evenhue_family_fill(&family, size, colors, N));
    REFUSES(MEMBER, colors, evenhue_family_fill(&family, UINT64_MAX, colors, N));
    REFUSES(RANGE, colors, evenhue_family_fill(&family, 0, colors, SIZE_MAX));
    GIVES(EVENHUE_ERROR_NULL, evenhue_family_fill(&family, 0, NULL, N));
    REFUSES(MEMBER, colors, evenhue_family_fill_batch(&family, size - 1, 2, colors, 2 * N));
    REFUSES(SHORT_BUFFER, colors, evenhue_family_fill_batch(&family, 0, SIZE_MAX, colors, 2 * N));
    REFUSES(ELEMENT, colors, evenhue_family_fill_range(&family, 0, 1, colors, N));
    REFUSES(RANGE, colors, evenhue_family_fill_range(&family, 0, UINT64_C(1) << 32, colors, 1));
    REFUSES(ELEMENT, one, evenhue_family_color(&family, 0, N, &one));
    REFUSES(RANGE, one, evenhue_family_color(&family, 0, UINT64_C(1) << 32, &one));
    OK(evenhue_family_fill_range(&family, 0, N, NULL, 0));
    OK(evenhue_family_fill_batch(&family, 0, 0, NULL, 0));

    memset(colors, 0xa5, sizeof colors);
    OK(evenhue_family_fill(&family, 0, colors, sizeof colors));
    CHECK(colors[N - 1] < 3 && colors[N] == 0xa5);

    REFUSES(ELEMENT, stream, evenhue_stream_open(&stream, &family, 0, colors, N + 1));
    REFUSES(NULL, stream, evenhue_stream_open(&stream, &family, 0, NULL, N));
    GIVES(EVENHUE_ERROR_NULL, evenhue_stream_open(NULL, &family, 0, colors, N));
    GIVES(EVENHUE_ERROR_NULL, evenhue_stream_next(NULL));
    memset(&stream, 0, sizeof stream);
    GIVES(EVENHUE_ERROR_UNINITIALIZED, evenhue_stream_next(&stream));
    GIVES(EVENHUE_ERROR_UNINITIALIZED, evenhue_stream_seek(&stream, 0));
    REFUSES(UNINITIALIZED, size, evenhue_stream_position(&stream, &size));
}

void test_streams(void) {
    CHECK(sizeof(evenhue_family) + sizeof(evenhue_stream) <= 512);
    every_route_gives_the_same_colors();
    wide_colors_need_wide_buffers();
    a_stream_ends_and_resumes();
    bad_arguments_write_nothing();
}
