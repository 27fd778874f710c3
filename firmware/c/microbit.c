// Start-up, output and measurement on the micro:bit. Output goes to the debugger by semihosting.

#include "board.h"

extern uint32_t stack_limit[], stack_top[], data_image[], data_start[], data_end[];
extern uint32_t bss_start[], bss_end[];
int main(void);
void reset(void);

enum { WRITE_STRING = 0x04, EXIT = 0x18, SUCCESS = 0x20026, FAILURE = 0x20023 };
#define UNUSED_STACK 0xc01055edu

#define TIMER0(offset) (*(volatile uint32_t *)(0x40008000 + (offset)))
enum { START = 0x000, CAPTURE = 0x040, BIT_MODE = 0x508, PRESCALER = 0x510, CAPTURED = 0x540 };

static void semihost(uint32_t operation, uintptr_t argument) {
    register uint32_t r0 __asm__("r0") = operation;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

static void fail(void) {
    for (;;)
        semihost(EXIT, FAILURE);
}

void evenhue_panic_hook(void) {
    print("evenhue panicked\n");
    fail();
}

void print(const char *text) { semihost(WRITE_STRING, (uintptr_t)text); }

void print_number(uint64_t number) {
    char digits[21], *first = &digits[20];
    *first = '\0';
    do
        *--first = (char)('0' + number % 10);
    while (number /= 10);
    print(first);
}

void print_tenths(uint64_t tenths) {
    print_number(tenths / 10);
    print(".");
    print_number(tenths % 10);
}

// The number, since the messages would take 2 KiB of flash.
void require(evenhue_status status) {
    if (status == EVENHUE_OK)
        return;
    print(status < 0 ? "evenhue returned -" : "evenhue returned ");
    print_number((uint64_t)(status < 0 ? -status : status));
    print("\n");
    fail();
}

uint32_t peak_stack(void) {
    const uint32_t *word = stack_limit;
    while (*word == UNUSED_STACK)
        word++;
    return (uint32_t)(stack_top - word) * sizeof *word;
}

static uint32_t ticks(void (*work)(void)) {
    TIMER0(CAPTURE) = 1;
    uint32_t start = TIMER0(CAPTURED);
    work();
    TIMER0(CAPTURE) = 1;
    return TIMER0(CAPTURED) - start;
}

enum { YARDSTICK = 1000000 };

static void run_yardstick(void) {
    uint32_t left = YARDSTICK / 2;
    __asm__ volatile(".syntax unified\n1: subs %0, #1\nbne 1b" : "+l"(left) : : "cc");
}

uint64_t instructions(void (*work)(void)) {
    return (uint64_t)ticks(work) * YARDSTICK / ticks(run_yardstick);
}

void reset(void) {
    volatile uint32_t *word, *in_use;
    __asm__ volatile("mov %0, sp" : "=r"(in_use));
    for (word = stack_limit; word < in_use; word++)
        *word = UNUSED_STACK;
    for (word = data_start; word < data_end; word++)
        *word = data_image[word - data_start];
    for (word = bss_start; word < bss_end; word++)
        *word = 0;

    TIMER0(BIT_MODE) = 3; // 32 bits
    TIMER0(PRESCALER) = 0;
    TIMER0(START) = 1;
    semihost(EXIT, main() == 0 ? SUCCESS : FAILURE);
}

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*reset)(void), (*interrupt)(void), (*fault)(void);
} vectors = {stack_top, reset, fail, fail};
