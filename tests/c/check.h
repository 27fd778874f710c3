// What the C tests share. A failed check prints its place and ends the program.

#ifndef CHECK_H
#define CHECK_H

#include <evenhue.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

#define CHECK(condition) check((condition), #condition, __FILE__, __LINE__)
#define GIVES(status, call) check_status((status), (call), #call, __FILE__, __LINE__)
#define OK(call) GIVES(EVENHUE_OK, call)

// The call gives EVENHUE_ERROR_name, and leaves every byte of `output` as it was.
#define REFUSES(name, output, call)                                                                \
    do {                                                                                           \
        unsigned char before[sizeof(output)];                                                      \
        memset(&(output), 0xa5, sizeof(output));                                                   \
        memset(before, 0xa5, sizeof(output));                                                      \
        GIVES(EVENHUE_ERROR_##name, call);                                                         \
        CHECK(memcmp(before, &(output), sizeof(output)) == 0);                                     \
    } while (0)

void check(int holds, const char *text, const char *file, int line);
void check_status(evenhue_status wanted, evenhue_status found, const char *text, const char *file,
                  int line);

// An `evenhue_random` whose context is a uint64_t.
uint64_t next_random(void *state);

void test_families(void);
void test_streams(void);
void test_hosts(void);
void test_methods(void);
void test_papers(void);
void test_graphs(void);
void test_census(void);

#endif
