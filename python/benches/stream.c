/* Prints the colors per nanosecond of CPU time at which the C API streams a descriptor's first
 * members: `stream DESCRIPTOR N MEMBERS`. */
#include <evenhue.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int main(int argc, char **argv) {
    if (argc != 4) return 2;
    size_t n = strtoul(argv[2], NULL, 10), members = strtoul(argv[3], NULL, 10);
    uint8_t *colors = malloc(n);
    evenhue_family family;
    evenhue_stream stream;
    if (!colors || evenhue_family_open(&family, argv[1]) != EVENHUE_OK) return 1;
    if (evenhue_stream_open(&stream, &family, 0, colors, n) != EVENHUE_OK) return 1;

    clock_t start = clock();
    for (size_t member = 0; member < members; member++)
        if (evenhue_stream_next(&stream) != EVENHUE_OK) return 1;
    double nanoseconds = (double)(clock() - start) * 1e9 / CLOCKS_PER_SEC;
    printf("%f\n", (double)n * (double)members / nanoseconds);
    free(colors);
    return 0;
}
