// The C tests, which run in the folder tests/. What they print must be the same on every machine.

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
        char detail[512] = "";
        evenhue_last_error(detail, sizeof detail, NULL);
        fprintf(stderr, "wanted status %d, found %d; the last error: %s\n", (int)wanted, (int)found,
                detail);
    }
    check(found == wanted, text, file, line);
}

uint64_t next_random(void *state) {
    uint64_t *word = state;
    *word = *word * UINT64_C(6364136223846793005) + 1;
    return *word ^ *word >> 32;
}

int main(void) {
    uint32_t version;
    OK(evenhue_version(&version));
    CHECK(version == EVENHUE_VERSION);
    OK(evenhue_version_patch(&version));
    CHECK(version == EVENHUE_VERSION_PATCH);
    test_families();
    test_streams();
    test_hosts();
    test_papers();
    test_graphs();
    test_methods();
    test_census();
    puts("all checks passed");
    return 0;
}
