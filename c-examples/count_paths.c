// Counts the paths of K vertices in a grid, with a proven interval.
//
// The dynamic program is this file's own. It counts the colorful paths under one coloring; evenhue
// supplies the colorings, and turns their total into bounds that cannot be wrong.

#include <evenhue.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIDE = 8, N = SIDE * SIDE, K = 4, SETS = 1 << K };

static void check(evenhue_status status) {
    if (status < EVENHUE_OK) {
        fprintf(stderr, "evenhue: %s\n", evenhue_status_message(status));
        exit(EXIT_FAILURE);
    }
}

static uint64_t sum_over_neighbors(const uint64_t values[N], int v) {
    int row = v / SIDE, column = v % SIDE;
    return (row > 0 ? values[v - SIDE] : 0) + (row < SIDE - 1 ? values[v + SIDE] : 0) +
           (column > 0 ? values[v - 1] : 0) + (column < SIDE - 1 ? values[v + 1] : 0);
}

static uint64_t colorful_paths(const uint8_t colors[N]) {
    // The paths that end at a vertex and use each color of a set once.
    uint64_t paths[SETS][N] = {{0}};
    for (int set = 1; set < SETS; set++) {
        for (int v = 0; v < N; v++) {
            int own = 1 << colors[v];
            if (set & own)
                paths[set][v] = set == own ? 1 : sum_over_neighbors(paths[set ^ own], v);
        }
    }
    uint64_t ends = 0;
    for (int v = 0; v < N; v++)
        ends += paths[SETS - 1][v];
    return ends / 2;
}

int main(void) {
    evenhue_family family;
    check(evenhue_family_balanced(&family, N, K, K, 0.25));

    uint8_t colors[N];
    uint64_t total = 0;
    evenhue_stream stream;
    evenhue_status status;
    check(evenhue_stream_open(&stream, &family, 0, colors, N));
    while ((status = evenhue_stream_next(&stream)) == EVENHUE_OK)
        total += colorful_paths(colors);
    check(status);

    evenhue_interval paths;
    check(evenhue_family_estimate(&family, total, &paths));
    printf("about %" PRIu64 " paths; proven: from %" PRIu64 " to %" PRIu64 "\n", paths.estimate,
           paths.low, paths.high);
    return 0;
}
