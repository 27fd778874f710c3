// A whole image around the header that `evenhue emit --format c` writes, with no library. It prints
// every member as `evenhue emit` does.

#include "family.h"

enum { WRITE_STRING = 0x04, EXIT = 0x18, SUCCESS = 0x20026 };

extern uint32_t stack_top[];
void reset(void);

static void semihost(uint32_t operation, uintptr_t argument) {
    register uint32_t r0 __asm__("r0") = operation;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

void reset(void) {
    uint8_t colors[EVENHUE_FAMILY_N];
    char line[2 * EVENHUE_FAMILY_N + 1];
    for (uint32_t member = 0; member < EVENHUE_FAMILY_SIZE; member++) {
        evenhue_fill(member, colors);
        for (size_t x = 0; x < EVENHUE_FAMILY_N; x++) {
            line[2 * x] = (char)('0' + colors[x]);
            line[2 * x + 1] = x + 1 < EVENHUE_FAMILY_N ? ' ' : '\n';
        }
        line[2 * EVENHUE_FAMILY_N] = '\0';
        semihost(WRITE_STRING, (uintptr_t)line);
    }
    semihost(EXIT, SUCCESS);
}

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*reset)(void);
} vectors = {stack_top, reset};
