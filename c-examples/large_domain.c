// Streams a family on a billion elements through 4 KiB, both ways: every member over a window of
// elements, and every element under one member.

#include <evenhue.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { N = 1000000000, K = 4 };

static uint8_t buffer[4096];

static void check(evenhue_status status) {
    if (status < EVENHUE_OK) {
        fprintf(stderr, "evenhue: %s\n", evenhue_status_message(status));
        exit(EXIT_FAILURE);
    }
}

// The members that give four of the last elements four colors.
static uint64_t hits_in_last_window(const evenhue_family *family) {
    uint64_t hits = 0;
    evenhue_stream stream;
    evenhue_status status;
    check(evenhue_stream_open(&stream, family, N - sizeof buffer, buffer, sizeof buffer));
    while ((status = evenhue_stream_next(&stream)) == EVENHUE_OK)
        hits += (1 << buffer[0] | 1 << buffer[1] | 1 << buffer[2048] | 1 << buffer[4095]) == 15;
    check(status);
    return hits;
}

// The elements that a member gives the color 0.
static uint64_t first_class_size(const evenhue_family *family, uint64_t member) {
    uint64_t size = 0;
    for (uint64_t first = 0; first < N; first += sizeof buffer) {
        size_t count = N - first < sizeof buffer ? (size_t)(N - first) : sizeof buffer;
        check(evenhue_family_fill_range(family, member, first, buffer, count));
        for (size_t i = 0; i < count; i++)
            size += buffer[i] == 0;
    }
    return size;
}

int main(void) {
    evenhue_family family;
    uint64_t size, low, high;
    check(evenhue_family_perfect(&family, N, K, K));
    check(evenhue_family_size(&family, &size));
    check(evenhue_family_hits(&family, &low, &high));
    printf("%" PRIu64 " members, of which %" PRIu64 " to %" PRIu64 " hit each set\n", size, low,
           high);
    printf("%" PRIu64 " hit a set in the last window\n", hits_in_last_window(&family));
    printf("%" PRIu64 " elements have the first color under the first member\n",
           first_class_size(&family, 0));
    return 0;
}
