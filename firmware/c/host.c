// The survey on a workstation, to compare with the devices'. The tests crate builds it.

#include "board.h"
#include "survey.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

void print(const char *text) { fputs(text, stdout); }

void print_number(uint64_t number) { printf("%" PRIu64, number); }

void require(evenhue_status status) {
    if (status != EVENHUE_OK) {
        fprintf(stderr, "evenhue: %s\n", evenhue_status_message(status));
        exit(EXIT_FAILURE);
    }
}

int main(void) {
    survey();
    return 0;
}
