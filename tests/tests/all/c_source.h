// Prints what `c_source.rs` expects of one emitted family. It is C99, and builds for AVR too.

#include <stdint.h>
#include <stdio.h>

// Its stream runs over `count` elements from `first` on, for `members` members from `member` on.
typedef struct {
    uint64_t member;
    uint32_t members, first, count;
} window;

static uint32_t mix(uint32_t hash, uint64_t value) {
    return (hash ^ (uint32_t)value ^ (uint32_t)(value >> 32)) * UINT32_C(16777619) + 1;
}

// Each line hashes one window as the stream, the fill and single colors give it, and then the spread
// order. The buffer has a guard at either end.
#define PRINT_WINDOWS(name, type, longest)                                                         \
    static void name##_print(const window *at, const window *end) {                                \
        static type buffer[longest + 2];                                                           \
        for (; at != end; at++) {                                                                  \
            type *colors = buffer + 1;                                                             \
            uint32_t streamed = 0, filled = 0, single = 0, i;                                      \
            uint64_t member = at->member;                                                          \
            name##_color_stream stream;                                                            \
            buffer[0] = colors[at->count] = 77;                                                    \
            name##_color_stream_open(&stream, member, at->first, colors, at->count);               \
            while (stream.next - member < at->members && name##_color_stream_next(&stream))        \
                for (i = 0; i < at->count; i++)                                                    \
                    streamed = mix(streamed, colors[i]);                                           \
            name##_fill_range(member, at->first, colors, at->count);                               \
            for (i = 0; i < at->count; i++)                                                        \
                filled = mix(filled, colors[i]);                                                   \
            for (i = 0; i < at->count; i += 37)                                                    \
                single = mix(single, name##_color(member, at->first + i));                         \
            printf("%lu %lu %lu %lu%s\n", (unsigned long)streamed, (unsigned long)filled,          \
                   (unsigned long)single, (unsigned long)mix(0, name##_spread(member)),            \
                   buffer[0] == 77 && colors[at->count] == 77 ? "" : " overran");                  \
        }                                                                                          \
    }
