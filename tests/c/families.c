// Planning, descriptors, what a family says of itself, and estimates.

#include "check.h"

#include <math.h>

static void stated_hits_hold_for_every_triple(void) {
    enum { N = 9 };
    evenhue_family family;
    uint64_t size, low, high, hits[N][N][N] = {{{0}}};
    OK(evenhue_family_balanced(&family, N, 3, 3, 0.25));
    OK(evenhue_family_size(&family, &size));
    OK(evenhue_family_hits(&family, &low, &high));
    CHECK(low >= 1 && 4 * (high - low) <= high + low);

    for (uint64_t member = 0; member < size; member++) {
        uint8_t c[N];
        OK(evenhue_family_fill(&family, member, c, N));
        for (int x = 0; x < N; x++)
            for (int y = 0; y < x; y++)
                for (int z = 0; z < y; z++)
                    hits[x][y][z] += c[x] != c[y] && c[y] != c[z] && c[x] != c[z];
    }
    for (int x = 0; x < N; x++)
        for (int y = 0; y < x; y++)
            for (int z = 0; z < y; z++)
                CHECK(low <= hits[x][y][z] && hits[x][y][z] <= high);
}

static void bad_parameters_are_named(void) {
    evenhue_family family;
    REFUSES(SET_SIZE, family, evenhue_family_balanced(&family, 100, 0, 4, 0.25));
    REFUSES(SET_SIZE, family, evenhue_family_perfect(&family, 100, UINT32_MAX, 4));
    REFUSES(TOO_FEW_ELEMENTS, family, evenhue_family_perfect(&family, 3, 4, 4));
    REFUSES(COLORS, family, evenhue_family_perfect(&family, 100, 4, 0));
    REFUSES(RANGE, family, evenhue_family_perfect(&family, (UINT64_C(1) << 32) + 100, 4, 4));
    REFUSES(RANGE, family, evenhue_family_balanced(&family, UINT64_MAX, 4, 4, 0.25));
    REFUSES(RANGE, family, evenhue_family_random(&family, UINT64_C(1) << 32, 4, 4, 0));
    REFUSES(NOTHING_WALKABLE, family, evenhue_family_balanced(&family, 100000, 16, 16, 0.1));
    const double epsilons[] = {0, -0.25, 1.5, NAN, INFINITY};
    for (size_t i = 0; i < COUNT(epsilons); i++)
        REFUSES(TOLERANCE, family, evenhue_family_balanced(&family, 100, 4, 4, epsilons[i]));
    GIVES(EVENHUE_ERROR_NULL, evenhue_family_balanced(NULL, 100, 4, 4, 0.25));
}

static void requests_reach_every_option(void) {
    evenhue_family family;
    evenhue_request request;
    evenhue_guarantee guarantee;
    uint64_t n, low, high;
    uint32_t k, colors;
    double failure;
    char name[32];

    OK(evenhue_request_init(&request, 12, 3));
    request.balance = EVENHUE_BALANCE_EXACT;
    OK(evenhue_family_plan(&family, &request));
    OK(evenhue_family_hits(&family, &low, &high));
    OK(evenhue_family_guarantee(&family, &guarantee));
    OK(evenhue_family_failure_probability(&family, &failure));
    CHECK(low == high && guarantee == EVENHUE_GUARANTEE_PROVEN && failure == 0);

    request.balance = EVENHUE_BALANCE_DELTA;
    request.tolerance = 2;
    request.colors = 5;
    request.construction = "residue";
    OK(evenhue_family_plan(&family, &request));
    OK(evenhue_family_hits(&family, &low, &high));
    OK(evenhue_family_shape(&family, &n, &k, &colors));
    OK(evenhue_family_construction(&family, name, sizeof name, NULL));
    CHECK(high <= 4 * low && n == 12 && k == 3 && colors == 5 && strcmp(name, "residue") == 0);

    request.construction = NULL;
    request.guarantee = EVENHUE_GUARANTEE_UNIVERSAL;
    request.failure_probability = 1e-3;
    OK(evenhue_family_plan(&family, &request));
    OK(evenhue_family_guarantee(&family, &guarantee));
    OK(evenhue_family_failure_probability(&family, &failure));
    CHECK(guarantee == EVENHUE_GUARANTEE_UNIVERSAL && 1e-9 < failure && failure <= 1e-3);

#define SPOILED(name, change)                                                                      \
    do {                                                                                           \
        evenhue_request spoiled = request;                                                         \
        spoiled.change;                                                                            \
        REFUSES(name, family, evenhue_family_plan(&family, &spoiled));                             \
    } while (0)
    SPOILED(PROBABILITY, failure_probability = 0);
    SPOILED(TOLERANCE, tolerance = 1);
    SPOILED(CONSTRUCTION, construction = "residues");
    SPOILED(CONSTRUCTION, construction = "\xff");
    SPOILED(RANGE, balance = 99);
    SPOILED(RANGE, balance = EVENHUE_BALANCE_PERFECT); // A tolerance is never silently ignored.
    SPOILED(RANGE, guarantee = EVENHUE_GUARANTEE_SAMPLED);
    SPOILED(RANGE, n = UINT64_MAX);
    SPOILED(UNINITIALIZED, reserved[7] = 1);
    SPOILED(UNINITIALIZED, seal = 0);
    REFUSES(NULL, family, evenhue_family_plan(&family, NULL));
    GIVES(EVENHUE_ERROR_NULL, evenhue_request_init(NULL, 12, 3));
}

static void descriptors_name_the_same_family(void) {
    evenhue_family family, reopened;
    char text[256], again[256];
    size_t length, written;
    OK(evenhue_family_perfect(&family, 5000, 4, 4));
    OK(evenhue_family_descriptor(&family, NULL, 0, &length));
    REFUSES(SHORT_BUFFER, text, evenhue_family_descriptor(&family, text, length, NULL));
    REFUSES(NULL, written, evenhue_family_descriptor(&family, NULL, 256, &written));
    OK(evenhue_family_descriptor(&family, text, length + 1, &written));
    CHECK(written == length && strlen(text) == length);

    OK(evenhue_family_open(&reopened, text));
    OK(evenhue_family_descriptor(&reopened, again, sizeof again, NULL));
    CHECK(strcmp(text, again) == 0);

    for (size_t i = 0; i < length; i++) {
        again[i] ^= 1;
        REFUSES(DESCRIPTOR, reopened, evenhue_family_open(&reopened, again));
        again[i] = '\0';
        REFUSES(DESCRIPTOR, reopened, evenhue_family_open(&reopened, again));
        again[i] = text[i];
    }
    REFUSES(NULL, reopened, evenhue_family_open(&reopened, NULL));
}

static void refuses_everywhere(evenhue_status status, const evenhue_family *family) {
    uint64_t a = 7, b = 7;
    uint32_t c = 7, d = 7;
    uint8_t colors[4];
    char text[256];
    double probability;
    evenhue_guarantee guarantee;
    evenhue_interval copies;
    evenhue_stream stream;
    GIVES(status, evenhue_family_size(family, &a));
    GIVES(status, evenhue_family_hits(family, &a, &b));
    GIVES(status, evenhue_family_shape(family, &a, &c, &d));
    GIVES(status, evenhue_family_guarantee(family, &guarantee));
    GIVES(status, evenhue_family_failure_probability(family, &probability));
    GIVES(status, evenhue_family_descriptor(family, text, sizeof text, NULL));
    GIVES(status, evenhue_family_construction(family, text, sizeof text, NULL));
    GIVES(status, evenhue_family_color(family, 0, 0, &c));
    GIVES(status, evenhue_family_fill(family, 0, colors, 4));
    GIVES(status, evenhue_family_fill_range(family, 0, 0, colors, 4));
    GIVES(status, evenhue_family_sample(family, next_random, &a, &b));
    GIVES(status, evenhue_family_estimate(family, 1, &copies));
    GIVES(status, evenhue_stream_open(&stream, family, 0, colors, 4));
    CHECK(a == 7 && b == 7 && c == 7 && d == 7);
}

static void only_our_own_structs_are_accepted(void) {
    evenhue_family family, copy;
    uint64_t size, low;
    refuses_everywhere(EVENHUE_ERROR_NULL, NULL);
    for (int byte = 0; byte < 256; byte += 85) {
        memset(&family, byte, sizeof family);
        refuses_everywhere(EVENHUE_ERROR_UNINITIALIZED, &family);
    }

    OK(evenhue_family_perfect(&family, 100, 3, 3));
    copy = family;
    memset(&family, 0, sizeof family);
    OK(evenhue_family_size(&copy, &size));
    GIVES(EVENHUE_ERROR_NULL, evenhue_family_size(&copy, NULL));
    REFUSES(NULL, low, evenhue_family_hits(&copy, &low, NULL));
}

static void sampling_reaches_every_member(void) {
    evenhue_family family;
    uint64_t size, member, state = 1;
    unsigned draws[64] = {0};
    OK(evenhue_family_perfect(&family, 7, 3, 3));
    OK(evenhue_family_size(&family, &size));
    CHECK(1 < size && size <= COUNT(draws));
    for (uint64_t i = 0; i < 1000 * size; i++) {
        OK(evenhue_family_sample(&family, next_random, &state, &member));
        CHECK(member < size);
        draws[member]++;
    }
    for (member = 0; member < size; member++)
        CHECK(850 < draws[member] && draws[member] < 1150);
    REFUSES(NULL, member, evenhue_family_sample(&family, NULL, &state, &member));
}

static void estimates_hold_the_truth(void) {
    evenhue_family family;
    evenhue_interval copies;
    uint64_t low, high;
    OK(evenhue_family_balanced(&family, 1000, 4, 4, 0.25));
    OK(evenhue_family_hits(&family, &low, &high));
    OK(evenhue_family_estimate(&family, 500 * low, &copies));
    CHECK(copies.low < copies.estimate && copies.estimate < 500 && copies.high == 500);
    OK(evenhue_family_estimate(&family, 500 * high, &copies));
    CHECK(copies.low == 500 && 500 < copies.estimate && copies.estimate < copies.high);
    OK(evenhue_family_estimate(&family, 0, &copies));
    CHECK(copies.high == 0);
    REFUSES(TOTAL, copies, evenhue_family_estimate(&family, 1, &copies));

    evenhue_count_interval wide;
    OK(evenhue_family_estimate128(&family, 3 * low, 5 * low, &wide));
    CHECK(wide.high.words[0] == 5 && wide.high.words[1] == 3 && wide.high.words[2] == 0);

    OK(evenhue_family_random(&family, 1000, 4, 4, 0));
    REFUSES(NOT_PERFECT, copies, evenhue_family_estimate(&family, 1, &copies));
}

static void errors_have_words(void) {
    evenhue_family family;
    char text[200];
    for (evenhue_status status = EVENHUE_ERROR_TOTAL; status <= EVENHUE_END; status++)
        CHECK(strcmp(evenhue_status_message(status), evenhue_status_message(INT32_MIN)) != 0);

    GIVES(EVENHUE_ERROR_SET_SIZE, evenhue_family_perfect(&family, 100, 77, 77));
    REFUSES(SHORT_BUFFER, text, evenhue_last_error(text, 1, NULL));
    OK(evenhue_last_error(text, sizeof text, NULL));
    CHECK(strstr(text, "77") != NULL);
    GIVES(EVENHUE_ERROR_NULL, evenhue_family_open(&family, NULL));
    OK(evenhue_last_error(text, sizeof text, NULL));
    CHECK(strcmp(text, evenhue_status_message(EVENHUE_ERROR_NULL)) == 0);
}

static uint64_t fewest_hits(evenhue_verifier *verifier) {
    static uint64_t workspace[4096];
    evenhue_report report;
    OK(evenhue_verifier_run(verifier, workspace, 4096, &report));
    CHECK(report.exhaustive);
    return report.least;
}

static void families_cover_and_separate(void) {
    enum { N = 10, MEMBERS = 6 };
    evenhue_family family;
    evenhue_verifier verifier;
    evenhue_property property;
    uint32_t a;
    uint8_t table[MEMBERS * N];
    OK(evenhue_family_covering(&family, N, 2, 2));
    for (uint64_t member = 0; member < MEMBERS; member++)
        OK(evenhue_family_fill(&family, member, &table[member * N], N));
    for (size_t members = MEMBERS - 1; members <= MEMBERS; members++) {
        OK(evenhue_verifier_of_table(&verifier, N, 2, 2, table, members * N));
        OK(evenhue_verifier_set_property(&verifier, EVENHUE_PROPERTY_COVERING, 0));
        CHECK(fewest_hits(&verifier) == (members == MEMBERS));
    }
    const evenhue_verifier before = verifier;
    GIVES(EVENHUE_ERROR_RANGE, evenhue_verifier_set_property(&verifier, EVENHUE_PROPERTY_COVERING, 1));
    GIVES(EVENHUE_ERROR_SET_SIZE, evenhue_verifier_set_property(&verifier, EVENHUE_PROPERTY_SEPARATING, 2));
    CHECK(memcmp(&before, &verifier, sizeof before) == 0);

    OK(evenhue_family_separating(&family, 40, 1, 2));
    OK(evenhue_family_property(&family, &property, &a));
    CHECK(property == EVENHUE_PROPERTY_SEPARATING && a == 1);
    OK(evenhue_verifier_of_family(&verifier, &family));
    CHECK(fewest_hits(&verifier) >= 1);
    REFUSES(SET_SIZE, family, evenhue_family_separating(&family, 40, 0, 2));
    REFUSES(TOO_LARGE, family, evenhue_family_covering(&family, 100, 40, 9));
}

void test_families(void) {
    families_cover_and_separate();
    stated_hits_hold_for_every_triple();
    bad_parameters_are_named();
    requests_reach_every_option();
    descriptors_name_the_same_family();
    only_our_own_structs_are_accepted();
    sampling_reaches_every_member();
    estimates_hold_the_truth();
    errors_have_words();
}
