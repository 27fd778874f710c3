// The C tests. What they print must be the same on every machine.

#include "check.h"

#include <stdio.h>

void check(int holds, const char *text, const char *file, int line) {
    if (!holds) {
        fprintf(stderr, "%s:%d: failed: %s\n", file, line, text);
        exit(EXIT_FAILURE);
    }
}

void check_status(evenhue_status wanted, evenhue_status found, const char *text, const char *file,
                  int line) {
    if (found != wanted) {
        fprintf(stderr, "wanted: %s\nfound: %s\n", evenhue_status_message(wanted),
                evenhue_status_message(found));
    }
    check(found == wanted, text, file, line);
}

uint64_t next_random(void *state) {
    uint64_t *word = state;
    *word = *word * UINT64_C(6364136223846793005) + 1;
    return *word ^ *word >> 32;
}

int main(void) {
    test_families();
    test_streams();
    puts("all checks passed");
    return 0;
}
