#include "known_answers.h"
#include "board.h"

#ifdef BYTE_COLORS
typedef uint8_t color;
#define open_stream evenhue_stream_open
#else
typedef uint32_t color;
#define open_stream evenhue_stream_open32
#endif

// Each line is a comment, or a descriptor, a member, a first element and its colors.
extern const char vectors[];
__asm__(".pushsection .rodata.vectors, \"a\"\n"
        "vectors: .incbin \"known-answers.txt\"\n"
        ".byte 0\n"
        ".popsection");

enum { MOST_COLORS = 32 };

static evenhue_family family;
static evenhue_stream stream;
static char descriptor[256];
static uint32_t wanted[MOST_COLORS];
static color found[MOST_COLORS];

static uint64_t read_number(const char **text) {
    uint64_t number = 0;
    for (++*text; '0' <= **text && **text <= '9'; ++*text)
        number = number * 10 + (uint64_t)(**text - '0');
    return number;
}

typedef enum { LEFT_OUT, RIGHT, WRONG } outcome;

static outcome check_vector(const char *text) {
    size_t length = 0, count = 0;
    while (*text != ' ' && length < sizeof descriptor - 1)
        descriptor[length++] = *text++;
    descriptor[length] = '\0';
    evenhue_status status = evenhue_family_open(&family, descriptor);
    if (status == EVENHUE_ERROR_UNSUPPORTED)
        return LEFT_OUT;
    require(status);

    uint64_t member = read_number(&text), first = read_number(&text);
    while (*text == ' ' && count < MOST_COLORS)
        wanted[count++] = (uint32_t)read_number(&text);
    status = open_stream(&stream, &family, first, found, count);
    if (status == EVENHUE_ERROR_NARROW_COLORS)
        return LEFT_OUT;
    require(status);

    // Coming from the member before tests the step as well.
    if (member > 0) {
        require(evenhue_stream_seek(&stream, member - 1));
        require(evenhue_stream_next(&stream));
    }
    require(evenhue_stream_next(&stream));
    for (size_t i = 0; i < count; i++)
        if (found[i] != wanted[i])
            return WRONG;
    return RIGHT;
}

bool known_answers_hold(void) {
    uint32_t right = 0;
    for (const char *text = vectors; *text != '\0'; text++) {
        outcome result = *text == '#' || *text == '\n' ? LEFT_OUT : check_vector(text);
        if (result == WRONG) {
            print("wrong colors from ");
            print(descriptor);
            print("\n");
            return false;
        }
        right += result == RIGHT;
        while (*text != '\n')
            text++;
    }
    print("known answers: ");
    print_number(right);
    print("\n");
    return true;
}
