// Streams the family of the header that `evenhue emit --format c` writes, by the header and by the
// library. It fails if their colors differ, or if the header takes over twice the instructions.

#include "board.h"
#include "family.h"

enum { N = EVENHUE_FAMILY_N, MEMBERS = EVENHUE_FAMILY_SIZE < 1000 ? EVENHUE_FAMILY_SIZE : 1000 };

static evenhue_family family;
static evenhue_stream stream;
static evenhue_color_stream emitted_stream;
static uint8_t colors[N], emitted_colors[N];

static void stream_by_library(void) {
    for (int i = 0; i < MEMBERS; i++)
        require(evenhue_stream_next(&stream));
}

static void stream_by_header(void) {
    for (int i = 0; i < MEMBERS; i++)
        evenhue_color_stream_next(&emitted_stream);
}

int main(void) {
    require(evenhue_family_open(&family, EVENHUE_FAMILY_DESCRIPTOR));
    require(evenhue_stream_open(&stream, &family, 0, colors, N));
    evenhue_color_stream_open(&emitted_stream, 0, 0, emitted_colors, N);
    uint64_t by_library = instructions(stream_by_library);
    uint64_t by_header = instructions(stream_by_header);
    print_tenths(10 * by_header / (N * MEMBERS));
    print(" against ");
    print_tenths(10 * by_library / (N * MEMBERS));
    for (int x = 0; x < N; x++)
        if (colors[x] != emitted_colors[x])
            return 1;
    return by_header > 2 * by_library;
}
