// The known-answer vectors, the constructions by name, wide numbers, the verifier, the dictionary.

#include "check.h"

#include <stdio.h>

static void check_vector(char *line) {
    const char *descriptor = strtok(line, " "), *digits = strtok(NULL, " ");
    uint64_t first = strtoull(strtok(NULL, " "), NULL, 10), size;
    uint32_t wanted[64], found[64];
    size_t count = 0, bytes;
    for (char *word; (word = strtok(NULL, " \n")) != NULL; count++) {
        CHECK(count < COUNT(wanted));
        wanted[count] = (uint32_t)strtoul(word, NULL, 10);
    }

    evenhue_family family;
    evenhue_wide member;
    OK(evenhue_descriptor_storage(descriptor, &bytes));
    uint8_t *storage = malloc(bytes);
    OK(evenhue_family_open_in(&family, descriptor, storage, bytes));
    OK(evenhue_wide_parse(&member, digits));
    OK(evenhue_family_wide_fill32(&family, &member, first, found, count));
    CHECK(count > 0 && memcmp(found, wanted, count * sizeof *found) == 0);

    if (evenhue_family_size(&family, &size) == EVENHUE_OK) {
        evenhue_stream stream;
        memset(found, 0xff, sizeof found);
        OK(evenhue_stream_open32(&stream, &family, first, found, count));
        OK(evenhue_stream_seek(&stream, member.words[0] - (member.words[0] > 0)));
        if (member.words[0] > 0)
            OK(evenhue_stream_next(&stream));
        OK(evenhue_stream_next(&stream));
        CHECK(memcmp(found, wanted, count * sizeof *found) == 0);
    }
    free(storage);
}

static void known_answers_hold(void) {
    FILE *file = fopen("data/known-answers.txt", "r");
    char line[4096];
    int vectors = 0;
    CHECK(file != NULL);
    while (fgets(line, sizeof line, file) != NULL) {
        if (line[0] != '#' && line[0] != '\n') {
            check_vector(line);
            vectors++;
        }
    }
    fclose(file);
    CHECK(vectors > 100);
    printf("%d known answers\n", vectors);
}

static evenhue_request named(const char *construction, uint64_t n, uint32_t k, double epsilon) {
    evenhue_request request;
    OK(evenhue_request_init(&request, n, k));
    request.construction = construction;
    request.balance = EVENHUE_BALANCE_EPSILON;
    request.tolerance = epsilon;
    return request;
}

static void every_construction_has_a_name(void) {
    const char *names[] = {"residue",  "seeded",        "catalog",       "code", "greedy",
                           "expander", "small-bias",    "ag07",          "ag09", "subsets",
                           "hadamard", "pairwise-bits", "carter-wegman", "fks"};
    for (size_t i = 0; i < COUNT(names); i++) {
        uint32_t k = strcmp(names[i], "catalog") == 0 ? 3 : 2;
        evenhue_request request = named(names[i], 12, k, 1);
        evenhue_family family;
        size_t bytes;
        char name[32];
        OK(evenhue_request_storage(&request, &bytes));
        uint8_t *storage = malloc(bytes);
        OK(evenhue_family_plan_in(&family, &request, storage, bytes));
        OK(evenhue_family_construction(&family, name, sizeof name, NULL));
        CHECK(strcmp(name, names[i]) == 0);
        free(storage);
    }
    evenhue_family family;
    evenhue_request greedy = named("greedy", 12, 3, 0.5);
    REFUSES(SHORT_BUFFER, family, evenhue_family_plan(&family, &greedy));
    REFUSES(NULL, family, evenhue_family_plan_in(&family, &greedy, NULL, 100));
}

static void huge_families_have_wide_numbers(void) {
    evenhue_request request = named("ag09", 1000, 4, 0.5);
    evenhue_family family;
    evenhue_stream stream;
    evenhue_wide size, low, high, member, parsed;
    uint64_t narrow, state = 3;
    uint8_t bytes[8];
    uint16_t shorts[8];
    char digits[1235];
    size_t length;
    OK(evenhue_family_plan(&family, &request));
    REFUSES(TOO_LARGE, narrow, evenhue_family_size(&family, &narrow));
    REFUSES(TOO_LARGE, stream, evenhue_stream_open(&stream, &family, 0, bytes, 8));

    OK(evenhue_family_wide_size(&family, &size));
    OK(evenhue_wide_text(&size, digits, sizeof digits, &length));
    OK(evenhue_wide_parse(&parsed, digits));
    CHECK(length > 20 && memcmp(&parsed, &size, sizeof size) == 0);
    OK(evenhue_family_wide_hits(&family, &low, &high));
    int top = 63;
    while (high.words[top] == 0)
        top--;
    CHECK(top > 0 && low.words[top] <= high.words[top] && memcmp(&low, &high, sizeof low) != 0);

    OK(evenhue_family_wide_sample(&family, next_random, &state, &member));
    OK(evenhue_family_wide_fill(&family, &member, 992, bytes, 8));
    OK(evenhue_family_wide_fill16(&family, &member, 992, shorts, 8));
    for (int i = 0; i < 8; i++)
        CHECK(bytes[i] < 4 && bytes[i] == shorts[i]);
    REFUSES(MEMBER, bytes, evenhue_family_wide_fill(&family, &size, 0, bytes, 8));
    REFUSES(ELEMENT, bytes, evenhue_family_wide_fill(&family, &member, 993, bytes, 8));
    REFUSES(NULL, bytes, evenhue_family_wide_fill(&family, NULL, 0, bytes, 8));
    REFUSES(NUMBER, parsed, evenhue_wide_parse(&parsed, "-1"));
    REFUSES(NUMBER, parsed, evenhue_wide_parse(&parsed, ""));
    OK(evenhue_wide_parse(&parsed, "18446744073709551618"));
    CHECK(parsed.words[0] == 2 && parsed.words[1] == 1 && parsed.words[2] == 0);
}

static void fks_finds_the_member_for_a_set(void) {
    const uint32_t set[] = {3, 500, 501, 999};
    evenhue_request request = named("fks", 1000, 4, 1);
    evenhue_family family;
    evenhue_wide member;
    unsigned used = 0;
    OK(evenhue_family_plan(&family, &request));
    OK(evenhue_family_member_for(&family, set, 4, &member));
    for (int i = 0; i < 4; i++) {
        uint8_t color;
        OK(evenhue_family_wide_fill(&family, &member, set[i], &color, 1));
        used |= 1u << color;
    }
    CHECK(used == 15);
    REFUSES(UNSUPPORTED, member, evenhue_family_member_for(&family, set, 3, &member));
}

static evenhue_report run(const evenhue_verifier *verifier) {
    evenhue_report report;
    size_t words;
    OK(evenhue_verifier_workspace(verifier, &words));
    uint64_t *workspace = malloc(words * sizeof *workspace);
    REFUSES(SHORT_BUFFER, report, evenhue_verifier_run(verifier, workspace, words - 1, &report));
    OK(evenhue_verifier_run(verifier, workspace, words, &report));
    free(workspace);
    return report;
}

static void the_verifier_finds_damage(void) {
    enum { N = 20 };
    evenhue_family family;
    evenhue_verifier verifier;
    uint64_t size, low, high;
    OK(evenhue_family_balanced(&family, N, 3, 3, 0.25));
    OK(evenhue_family_size(&family, &size));
    OK(evenhue_family_hits(&family, &low, &high));
    OK(evenhue_verifier_of_family(&verifier, &family));
    evenhue_report report = run(&verifier);
    CHECK(report.exhaustive && report.sets == 1140 && low <= report.least && report.most <= high);

    size_t length = (size_t)size * N;
    uint8_t *table = malloc(length);
    OK(evenhue_family_fill_batch(&family, 0, (size_t)size, table, length));
    for (size_t row = 0; row < length; row += N)
        table[row + 1] = table[row];
    OK(evenhue_verifier_of_table(&verifier, N, 3, 3, table, length));
    report = run(&verifier);
    CHECK(report.least == 0 && report.k == 3);
    CHECK(report.least_set[0] == 0 && report.least_set[1] == 1);

    REFUSES(COLORS, verifier, evenhue_verifier_of_table(&verifier, N, 2, 2, table, length));
    REFUSES(SHORT_BUFFER, verifier, evenhue_verifier_of_table(&verifier, N, 3, 3, table, N + 1));
    GIVES(EVENHUE_ERROR_UNINITIALIZED, evenhue_verifier_configure(&verifier, 1, 1, 0));
    free(table);

    OK(evenhue_family_perfect(&family, 100000, 3, 3));
    OK(evenhue_verifier_of_family(&verifier, &family));
    OK(evenhue_verifier_configure(&verifier, 1000000, 2, 7));
    report = run(&verifier);
    CHECK(!report.exhaustive && report.least >= 1);
}

static void the_dictionary_finds_its_keys(void) {
    enum { KEYS = 300, SLOTS = KEYS * EVENHUE_SLOTS_PER_KEY };
    uint64_t keys[KEYS], slots[SLOTS], state = 4;
    evenhue_dictionary words;
    int64_t position;
    for (int i = 0; i < KEYS; i++)
        keys[i] = next_random(&state) << 1;
    OK(evenhue_dictionary_build(&words, keys, KEYS, slots, SLOTS));
    for (int i = 0; i < KEYS; i++) {
        OK(evenhue_dictionary_position(&words, keys[i], &position));
        CHECK(position == i);
        OK(evenhue_dictionary_position(&words, keys[i] + 1, &position));
        CHECK(position == EVENHUE_ABSENT);
    }
    OK(evenhue_dictionary_build(&words, NULL, 0, NULL, 0));
    OK(evenhue_dictionary_position(&words, 0, &position));
    CHECK(position == EVENHUE_ABSENT);

    REFUSES(SHORT_BUFFER, words, evenhue_dictionary_build(&words, keys, KEYS, slots, SLOTS - 1));
    keys[7] = keys[200];
    REFUSES(REPEATED_KEY, words, evenhue_dictionary_build(&words, keys, KEYS, slots, SLOTS));
    REFUSES(UNINITIALIZED, position, evenhue_dictionary_position(&words, 0, &position));
}

void test_papers(void) {
    known_answers_hold();
    every_construction_has_a_name();
    huge_families_have_wide_numbers();
    fks_finds_the_member_for_a_set();
    the_verifier_finds_damage();
    the_dictionary_finds_its_keys();
}
