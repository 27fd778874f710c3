// What a program with a dynamic program of its own uses: orders, batches and accumulators.

#include "check.h"

enum { N = 40, LANES = 8, COPIES = 1000 };

static int last_error_has(const char *words) {
    char text[256];
    OK(evenhue_last_error(text, sizeof text, NULL));
    return strstr(text, words) != NULL;
}

static void a_request_gets_no_less_than_it_asks(void) {
    evenhue_request request;
    evenhue_family family;
    evenhue_guarantee guarantee;
    OK(evenhue_request_init(&request, N, 3));
    OK(evenhue_family_plan(&family, &request));
    OK(evenhue_family_guarantee(&family, &guarantee));
    CHECK(guarantee == EVENHUE_GUARANTEE_PROVEN);
    request.guarantee = EVENHUE_GUARANTEE_PROVEN;
    request.construction = "seeded";
    REFUSES(UNSUPPORTED, family, evenhue_family_plan(&family, &request));
    CHECK(last_error_has("universal, not proven"));

    OK(evenhue_request_init(&request, N, 3));
    request.tolerance = 0.25;
    REFUSES(RANGE, family, evenhue_family_plan(&family, &request));
    CHECK(last_error_has("tolerance is 0.25; set balance"));
    request.balance = 77;
    REFUSES(RANGE, family, evenhue_family_plan(&family, &request));
    CHECK(last_error_has("balance is 77"));

    REFUSES(RANGE, family, evenhue_family_perfect(&family, UINT64_MAX, 3, 3));
    CHECK(last_error_has(" is 18446744073709551615;"));
}

static void a_stream_takes_the_spread_order(const evenhue_family *family, uint64_t size) {
    uint8_t colors[N], alone[N], *seen = calloc((size_t)size, 1);
    uint64_t member, position = 0;
    evenhue_stream stream;
    OK(evenhue_stream_open(&stream, family, 0, colors, N));
    OK(evenhue_stream_next(&stream));
    GIVES(EVENHUE_ERROR_RANGE, evenhue_stream_set_order(&stream, 2));
    OK(evenhue_stream_set_order(&stream, EVENHUE_ORDER_SPREAD));
    while (evenhue_stream_next(&stream) == EVENHUE_OK) {
        OK(evenhue_family_spread(family, position++, &member));
        OK(evenhue_family_fill(family, member, alone, N));
        CHECK(memcmp(colors, alone, N) == 0 && seen[member]++ == 0);
    }
    CHECK(position == size);
    REFUSES(MEMBER, member, evenhue_family_spread(family, size, &member));
    free(seen);
}

static void members_interleave(const evenhue_family *family, uint64_t size) {
    const uint64_t members[] = {4, 5, 6, 0, size - 1};
    uint8_t bytes[N * LANES];
    uint16_t halves[N * LANES];
    uint32_t words[N * LANES], color;
    OK(evenhue_family_fill_interleaved(family, members, 5, LANES, bytes, N * LANES));
    OK(evenhue_family_fill_interleaved16(family, members, 5, LANES, halves, N * LANES));
    OK(evenhue_family_fill_interleaved32(family, members, 5, LANES, words, N * LANES));
    for (size_t x = 0; x < N; x++) {
        for (size_t lane = 0, at = x * LANES; lane < 5; lane++, at++) {
            OK(evenhue_family_color(family, members[lane], x, &color));
            CHECK(bytes[at] == color && halves[at] == color && words[at] == color);
        }
    }
    REFUSES(RANGE, bytes, evenhue_family_fill_interleaved(family, members, 5, 4, bytes, N * LANES));
    REFUSES(SHORT_BUFFER, bytes, evenhue_family_fill_interleaved(family, members, 5, 8, bytes, N));
    REFUSES(MEMBER, bytes, evenhue_family_fill_interleaved(family, &size, 1, 8, bytes, N * LANES));
}

// Every copy lies on the first three elements.
static uint64_t count(const evenhue_family *family, uint64_t member) {
    uint8_t colors[3];
    OK(evenhue_family_fill_range(family, member, 0, colors, 3));
    return (1 << colors[0] | 1 << colors[1] | 1 << colors[2]) == 7 ? COPIES : 0;
}

static void an_accumulator_holds_at_every_moment(const evenhue_family *family, uint64_t size) {
    evenhue_accumulator shuffled, own;
    evenhue_interval copies, whole;
    evenhue_guarantee guarantee;
    uint64_t member, total = 0, taken = 0;
    size_t words;
    OK(evenhue_accumulator_workspace(family, &words));
    uint64_t *bits = malloc(words * sizeof *bits);
    REFUSES(SHORT_BUFFER, own, evenhue_accumulator_shuffled(&own, family, 0.99, 1, bits, words - 1));
    REFUSES(PROBABILITY, own, evenhue_accumulator_shuffled(&own, family, 1, 1, bits, words));
    OK(evenhue_accumulator_shuffled(&shuffled, family, 0.99, 1, bits, words));
    OK(evenhue_accumulator_init(&own, family));
    GIVES(EVENHUE_ERROR_SPARE_COUNT, evenhue_accumulator_add(&shuffled, 1));
    while (evenhue_accumulator_next(&shuffled, &member) == EVENHUE_OK) {
        OK(evenhue_accumulator_interval(&shuffled, &copies, &guarantee));
        CHECK(copies.low <= COPIES && COPIES <= copies.high);
        CHECK(guarantee == EVENHUE_GUARANTEE_SAMPLED && (taken > 0 || copies.high == UINT64_MAX));
        OK(evenhue_accumulator_certain(&shuffled, &copies));
        CHECK(copies.low <= COPIES && COPIES <= copies.high);
        OK(evenhue_accumulator_add(&shuffled, count(family, member)));
        OK(evenhue_accumulator_add(&own, count(family, taken++)));
        total += count(family, member);
    }
    OK(evenhue_family_estimate(family, total, &whole));
    OK(evenhue_accumulator_interval(&shuffled, &copies, &guarantee));
    CHECK(taken == size && guarantee == EVENHUE_GUARANTEE_PROVEN);
    CHECK(memcmp(&copies, &whole, sizeof whole) == 0);
    OK(evenhue_accumulator_interval(&own, &copies, NULL));
    CHECK(memcmp(&copies, &whole, sizeof whole) == 0);
    free(bits);
}

static void an_accumulator_passes_64_bits(const evenhue_family *family) {
    evenhue_accumulator sum;
    evenhue_count_interval wide;
    evenhue_interval narrow;
    uint64_t member;
    OK(evenhue_accumulator_drawing(&sum, family, 0.99, 2));
    for (int i = 0; i < 500; i++) {
        OK(evenhue_accumulator_next(&sum, &member));
        OK(evenhue_accumulator_add128(&sum, count(family, member), 0));
    }
    REFUSES(TOO_LARGE, narrow, evenhue_accumulator_interval(&sum, &narrow, NULL));
    OK(evenhue_accumulator_interval128(&sum, &wide, NULL));
    CHECK(wide.low.words[1] <= COPIES && COPIES <= wide.high.words[1] && wide.high.words[2] == 0);
}

// The colorings after which the 398 runs of three among 400 elements are known to 5%.
static uint64_t colorings_to_count_runs(int asymptotic) {
    evenhue_family family;
    evenhue_accumulator sum;
    evenhue_interval runs;
    uint8_t c[400];
    uint64_t member;
    OK(evenhue_family_random(&family, sizeof c, 3, 3, 1));
    OK(evenhue_accumulator_drawing(&sum, &family, 0.99, 0));
    if (asymptotic)
        OK(evenhue_accumulator_asymptotic(&sum));
    do {
        uint64_t colorful = 0;
        OK(evenhue_accumulator_next(&sum, &member));
        OK(evenhue_family_fill(&family, member, c, sizeof c));
        for (size_t x = 2; x < sizeof c; x++)
            colorful += (1 << c[x] | 1 << c[x - 1] | 1 << c[x - 2]) == 7;
        OK(evenhue_accumulator_add(&sum, colorful));
        OK(evenhue_accumulator_interval(&sum, &runs, NULL));
        CHECK(runs.low <= 398 && 398 <= runs.high);
    } while (runs.high - runs.low > runs.estimate / 10);
    return member + 1;
}

static void a_count_stops_soon(const evenhue_family *family) {
    evenhue_accumulator own;
    uint64_t colorings = colorings_to_count_runs(0);
    CHECK(colorings < 600 && 2 * colorings_to_count_runs(1) < colorings);
    OK(evenhue_accumulator_init(&own, family));
    GIVES(EVENHUE_ERROR_UNSUPPORTED, evenhue_accumulator_asymptotic(&own));
    CHECK(last_error_has("needs random members"));
}

static void the_largest_count_prints_whole(void) {
    evenhue_count most = {{0}};
    char text[117];
    OK(evenhue_count_text(&most, text, sizeof text, NULL));
    CHECK(strcmp(text, "0") == 0);
    memset(&most, 0xff, sizeof most);
    OK(evenhue_count_text(&most, text, sizeof text, NULL));
    CHECK(strcmp(text, "3940200619639447921227904010014361380507973927046544666794"
                       "8293404245721771497210611414266254884915640806627990306815") == 0);
}

// What the header says of the two classical families.
static void pairs_hash_as_the_header_says(void) {
    enum { BUCKETS = 7 };
    evenhue_request request;
    evenhue_family hashes, bits;
    uint64_t size, collisions = 0, pairs[4] = {0};
    uint8_t c[N];
    OK(evenhue_request_init(&request, N, 2));
    request.construction = "pairwise-bits";
    OK(evenhue_family_plan(&bits, &request));
    request.construction = "carter-wegman";
    request.colors = BUCKETS;
    OK(evenhue_family_plan(&hashes, &request));

    OK(evenhue_family_size(&hashes, &size));
    for (uint64_t member = 0; member < size; member++) {
        OK(evenhue_family_fill(&hashes, member, c, N));
        collisions += c[3] == c[N - 1];
    }
    CHECK(0 < collisions && collisions * BUCKETS <= size);
    OK(evenhue_family_size(&bits, &size));
    for (uint64_t member = 0; member < size; member++) {
        OK(evenhue_family_fill(&bits, member, c, N));
        pairs[2 * c[0] + c[N - 1]]++;
    }
    for (size_t pair = 0; pair < 4; pair++)
        CHECK(4 * pairs[pair] == size && size <= 2 * N);
}

void test_hosts(void) {
    evenhue_family family;
    uint64_t size;
    OK(evenhue_family_balanced(&family, N, 3, 3, 0.25));
    OK(evenhue_family_size(&family, &size));
    a_request_gets_no_less_than_it_asks();
    a_stream_takes_the_spread_order(&family, size);
    members_interleave(&family, size);
    an_accumulator_holds_at_every_moment(&family, size);
    an_accumulator_passes_64_bits(&family);
    a_count_stops_soon(&family);
    the_largest_count_prints_whole();
    pairs_hash_as_the_header_says();
}
