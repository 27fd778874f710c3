// What the programs need of the machine. `microbit.c` has all of it, and `host.c` the first part.

#ifndef BOARD_H
#define BOARD_H

#include <evenhue.h>

void print(const char *text);
void print_number(uint64_t number);
// Ends the program as a failure, unless the status is EVENHUE_OK.
void require(evenhue_status status);

void print_tenths(uint64_t tenths);
// The most bytes of stack that have been in use so far.
uint32_t peak_stack(void);
// The instructions that `work` takes, where time is counted in instructions, as in QEMU's -icount.
uint64_t instructions(void (*work)(void));

#endif
