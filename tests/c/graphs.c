// Counting and finding on a random graph, against a search that tries every embedding.

#include "check.h"

#include <math.h>
#include <stdio.h>

enum { N = 14, MOST_ARCS = N * N };

typedef struct {
    uint32_t k;
    size_t edge_count;
    evenhue_edge edges[8];
    uint64_t automorphisms;
} sketch;

static const sketch PATH = {4, 3, {{0, 1}, {1, 2}, {2, 3}}, 2};
static const sketch CYCLE = {4, 4, {{0, 1}, {1, 2}, {2, 3}, {3, 0}}, 8};
static const sketch FORK = {5, 4, {{0, 1}, {0, 2}, {0, 3}, {3, 4}}, 2};
static const sketch DIAMOND = {4, 5, {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 2}}, 4};

// The graph as a matrix of weights, with 0 for no edge, and in compressed sparse rows.
static int64_t matrix[N][N], weights[MOST_ARCS];
static uint32_t offsets[N + 1], targets[MOST_ARCS];
static evenhue_graph graph;

static void make_graph(void) {
    uint64_t state = 5;
    uint32_t arcs = 0;
    for (int u = 0; u < N; u++)
        for (int v = 0; v < u; v++)
            if (next_random(&state) % 5 < 2)
                matrix[u][v] = matrix[v][u] = 1 + (int64_t)(next_random(&state) % 4);
    for (uint32_t u = 0; u < N; offsets[++u] = arcs) {
        for (uint32_t v = 0; v < N; v++) {
            targets[arcs] = v;
            weights[arcs] = matrix[u][v];
            arcs += matrix[u][v] != 0;
        }
    }
    OK(evenhue_graph_init(&graph, offsets, N, targets, arcs, EVENHUE_UNDIRECTED));
    OK(evenhue_graph_set_weights(&graph, weights, arcs));
}

static evenhue_pattern pattern_of(const sketch *shape) {
    evenhue_pattern pattern;
    OK(evenhue_pattern_from_edges(&pattern, shape->k, shape->edges, shape->edge_count,
                                  EVENHUE_UNDIRECTED));
    return pattern;
}

// The weight of an embedding, or 0 if this is none.
static int64_t weigh(const sketch *shape, const uint32_t *image) {
    int64_t sum = 0;
    for (uint32_t p = 0; p < shape->k; p++)
        for (uint32_t q = 0; q < p; q++)
            if (image[p] == image[q])
                return 0;
    for (size_t i = 0; i < shape->edge_count; i++) {
        int64_t weight = matrix[image[shape->edges[i].from]][image[shape->edges[i].to]];
        if (weight == 0)
            return 0;
        sum += weight;
    }
    return sum;
}

typedef struct {
    uint64_t copies, lightest, at_vertex[N];
    int64_t least_weight;
} census;

static census take_census(const sketch *shape) {
    census truth = {0, 0, {0}, INT64_MAX};
    for (uint32_t image[6] = {0}, p; image[shape->k] == 0; image[p]++) {
        int64_t weight = weigh(shape, image);
        if (weight != 0) {
            if (weight < truth.least_weight)
                truth.least_weight = weight, truth.lightest = 0;
            truth.copies++;
            truth.lightest += weight == truth.least_weight;
            for (p = 0; p < shape->k; p++)
                truth.at_vertex[image[p]]++;
        }
        for (p = 0; image[p] == N - 1; p++)
            image[p] = 0;
    }
    truth.copies /= shape->automorphisms, truth.lightest /= shape->automorphisms;
    for (int v = 0; v < N; v++)
        truth.at_vertex[v] /= shape->automorphisms;
    CHECK(truth.copies > 0);
    return truth;
}

static int holds(const evenhue_count_interval *copies, uint64_t truth) {
    uint64_t low, estimate, high;
    OK(evenhue_count_to_u64(&copies->low, &low));
    OK(evenhue_count_to_u64(&copies->estimate, &estimate));
    OK(evenhue_count_to_u64(&copies->high, &high));
    return low <= truth && truth <= high && low <= estimate && estimate <= high;
}

// Counts in a workspace of exactly the forecast size, and prints the answer.
static evenhue_answer count(const evenhue_graph *host, const evenhue_pattern *pattern,
                            const evenhue_count_options *options, evenhue_count_interval *each) {
    evenhue_forecast forecast;
    evenhue_answer answer;
    char low[117], high[117];
    OK(evenhue_count_forecast(host, pattern, options, &forecast));
    size_t words = forecast.workspace_words;
    uint64_t *space = malloc(words * sizeof *space);
    if (each != NULL) {
        REFUSES(SHORT_BUFFER, answer,
                evenhue_count_per_vertex(host, pattern, options, space, words, each, N - 1, &answer));
        OK(evenhue_count_per_vertex(host, pattern, options, space, words, each, N, &answer));
    } else {
        if (words > 0)
            REFUSES(SHORT_BUFFER, answer,
                    evenhue_count_copies(host, pattern, options, space, words - 1, &answer));
        OK(evenhue_count_copies(host, pattern, options, space, words, &answer));
    }
    free(space);
    CHECK(answer.guarantee == forecast.guarantee);
    OK(evenhue_count_text(&answer.copies.low, low, sizeof low, NULL));
    OK(evenhue_count_text(&answer.copies.high, high, sizeof high, NULL));
    printf("%s to %s copies from %lu colorings\n", low, high, (unsigned long)answer.colorings);
    return answer;
}

static void counts_hold_the_truth(const sketch *shape) {
    const evenhue_pattern pattern = pattern_of(shape);
    const census truth = take_census(shape);
    evenhue_count_options options;
    evenhue_count_interval each[N];
    for (evenhue_guarantee kind = EVENHUE_GUARANTEE_EXACT; kind <= EVENHUE_GUARANTEE_SAMPLED; kind++) {
        OK(evenhue_count_options_init(&options));
        options.guarantee = kind;
        options.epsilon = 0.5;
        options.threads = 2;
        evenhue_answer answer = count(&graph, &pattern, &options, NULL);
        CHECK(answer.guarantee == kind && holds(&answer.copies, truth.copies));
        CHECK((answer.confidence == 1) == (kind <= EVENHUE_GUARANTEE_PROVEN));

        options.per_vertex = 1;
        count(&graph, &pattern, &options, each);
        for (int v = 0; v < N; v++)
            CHECK(holds(&each[v], truth.at_vertex[v]));
    }

    OK(evenhue_count_options_init(&options));
    options.guarantee = EVENHUE_GUARANTEE_PROVEN;
    options.extreme = EVENHUE_LIGHTEST;
    for (options.shrink = 0; options.shrink <= 1; options.shrink++) {
        evenhue_answer answer = count(&graph, &pattern, &options, NULL);
        CHECK(answer.has_weight && answer.weight == truth.least_weight);
        CHECK(holds(&answer.copies, truth.lightest));
    }
}

// A perfectly balanced family leaves no interval, so every colorful count must be right.
static void a_given_family_decides(void) {
    evenhue_request request;
    evenhue_family family;
    evenhue_pattern patterns[2];
    evenhue_count_options options;
    OK(evenhue_request_init(&request, N, 4));
    request.balance = EVENHUE_BALANCE_EXACT;
    OK(evenhue_family_plan(&family, &request));
    OK(evenhue_pattern_path(&patterns[0], 4, EVENHUE_UNDIRECTED));
    OK(evenhue_pattern_cycle(&patterns[1], 4, EVENHUE_UNDIRECTED));
    OK(evenhue_count_options_init(&options));
    options.family = &family;
    for (int i = 0; i < 4; i++) {
        options.low_memory = i >= 2;
        evenhue_answer answer = count(&graph, &patterns[i % 2], &options, NULL);
        CHECK(holds(&answer.copies, take_census(i % 2 ? &CYCLE : &PATH).copies));
        CHECK(memcmp(&answer.copies.low, &answer.copies.high, sizeof(evenhue_count)) == 0);
    }

    uint64_t space[40];
    size_t words;
    evenhue_interval copies;
    for (const evenhue_pattern *pattern = patterns; pattern < patterns + 2; pattern++) {
        OK(evenhue_count_low_memory_workspace(&graph, pattern, &family, &words));
        CHECK(words <= COUNT(space));
        REFUSES(SHORT_BUFFER, copies,
                evenhue_count_low_memory(&graph, pattern, &family, space, words - 1, &copies));
        OK(evenhue_count_low_memory(&graph, pattern, &family, space, words, &copies));
        CHECK(copies.low == take_census(pattern == patterns ? &PATH : &CYCLE).copies);
        CHECK(copies.high == copies.low);
    }
    patterns[0] = pattern_of(&DIAMOND);
    REFUSES(UNSUPPORTED, copies,
            evenhue_count_low_memory(&graph, &patterns[0], &family, space, 40, &copies));
}

static void labels_must_match(void) {
    const uint32_t wanted[] = {1, 0}, labels[N] = {1};
    evenhue_graph labeled = graph;
    evenhue_pattern edge;
    evenhue_count_options options;
    evenhue_forecast forecast;
    OK(evenhue_count_options_init(&options));
    OK(evenhue_pattern_path(&edge, 2, EVENHUE_UNDIRECTED));
    GIVES(EVENHUE_ERROR_LENGTH, evenhue_pattern_set_labels(&edge, wanted, 1));
    OK(evenhue_pattern_set_labels(&edge, wanted, 2));
    REFUSES(MISMATCH, forecast, evenhue_count_forecast(&labeled, &edge, &options, &forecast));
    GIVES(EVENHUE_ERROR_LENGTH, evenhue_graph_set_labels(&labeled, labels, N - 1));
    OK(evenhue_graph_set_labels(&labeled, labels, N));
    evenhue_answer answer = count(&labeled, &edge, &options, NULL);
    CHECK(answer.guarantee == EVENHUE_GUARANTEE_EXACT && holds(&answer.copies, offsets[1]));
}

// In a triangle, vertex 0 is of class 0, vertex 1 of classes 0 and 1, and only the edge between
// them of class 3.
static void masks_and_classes_select_copies(void) {
    static const uint32_t rows[] = {0, 2, 4, 6}, heads[] = {1, 2, 0, 2, 0, 1};
    static const uint32_t vertex_masks[] = {1, 3, 0};
    static const uint16_t arc_masks[] = {8, 0, 8, 0, 0, 0}, lopsided[] = {8, 0, 0, 0, 0, 0};
    evenhue_graph triangle;
    evenhue_pattern path;
    evenhue_count_options options;
    evenhue_forecast forecast;
    uint64_t symmetries;
    OK(evenhue_count_options_init(&options));
    OK(evenhue_graph_init(&triangle, rows, 3, heads, 6, EVENHUE_UNDIRECTED));
    OK(evenhue_pattern_path(&path, 3, EVENHUE_UNDIRECTED));
    GIVES(EVENHUE_ERROR_PATTERN, evenhue_pattern_set_vertex_class(&path, 0, 32));
    OK(evenhue_pattern_set_vertex_class(&path, 0, 0));
    OK(evenhue_pattern_symmetries(&path, &symmetries));
    CHECK(symmetries == 1);
    REFUSES(MISMATCH, forecast, evenhue_count_forecast(&triangle, &path, &options, &forecast));
    OK(evenhue_graph_set_vertex_masks(&triangle, vertex_masks, 3));
    GIVES(EVENHUE_ERROR_GRAPH, evenhue_graph_set_arc_masks(&triangle, lopsided, 6));
    OK(evenhue_graph_set_arc_masks(&triangle, arc_masks, 6));
    evenhue_answer answer = count(&triangle, &path, &options, NULL);
    CHECK(answer.guarantee == EVENHUE_GUARANTEE_EXACT && holds(&answer.copies, 4));
    OK(evenhue_pattern_set_edge_class(&path, 0, 1, 3));
    OK(evenhue_pattern_set_absent_edge(&path, 0, 2, 3));
    answer = count(&triangle, &path, &options, NULL);
    CHECK(answer.guarantee == EVENHUE_GUARANTEE_EXACT && holds(&answer.copies, 2));
    OK(evenhue_pattern_set_absent_edge(&path, 0, 2, EVENHUE_ANY_CLASS));
    answer = count(&triangle, &path, &options, NULL);
    CHECK(answer.guarantee == EVENHUE_GUARANTEE_EXACT && holds(&answer.copies, 0));
}

// The complete graph on 40 vertices has 40! / (26! * 2) paths of 14.
static void counts_pass_64_bits(void) {
    static uint32_t rows[41], heads[40 * 39];
    for (uint32_t u = 0, arcs = 0; u < 40; rows[++u] = arcs)
        for (uint32_t v = 0; v < 40; v++)
            if (u != v)
                heads[arcs++] = v;
    evenhue_graph complete;
    evenhue_pattern path;
    evenhue_count_options options;
    OK(evenhue_graph_init(&complete, rows, 40, heads, COUNT(heads), EVENHUE_UNDIRECTED));
    OK(evenhue_pattern_path(&path, 14, EVENHUE_UNDIRECTED));
    OK(evenhue_count_options_init(&options));
    options.colorings = 40;
    options.colors = 14;
    evenhue_answer answer = count(&complete, &path, &options, NULL);

    double truth = 0.5, low, high;
    uint64_t narrow;
    for (int i = 27; i <= 40; i++)
        truth *= i;
    OK(evenhue_count_to_double(&answer.copies.low, &low));
    OK(evenhue_count_to_double(&answer.copies.high, &high));
    CHECK(answer.colorings == 40 && low <= truth && truth <= high);
    REFUSES(TOO_LARGE, narrow, evenhue_count_to_u64(&answer.copies.estimate, &narrow));
}

static evenhue_found find(const evenhue_pattern *pattern, const evenhue_find_options *options,
                          evenhue_match *matches, size_t room) {
    evenhue_found found;
    size_t words;
    OK(evenhue_find_workspace(&graph, pattern, options, room, &words));
    uint64_t *space = malloc(words * sizeof *space);
    REFUSES(SHORT_BUFFER, found,
            evenhue_find_copies(&graph, pattern, options, space, words - 1, matches, room, &found));
    OK(evenhue_find_copies(&graph, pattern, options, space, words, matches, room, &found));
    free(space);
    return found;
}

static void check_lightest(const sketch *shape, evenhue_found found, const evenhue_match *matches) {
    CHECK(found.copies == 3 && found.guarantee <= EVENHUE_GUARANTEE_PROVEN);
    CHECK(found.failure_probability == 0 && matches[0].weight == take_census(shape).least_weight);
    for (int i = 0; i < 3; i++)
        CHECK(matches[i].has_weight && matches[i].weight == weigh(shape, matches[i].vertices));
    printf("the third lightest weighs %ld\n", (long)matches[2].weight);
}

static int32_t stop_at_once(void *calls) { return ++*(int *)calls; }

static void searches_find_the_lightest(void) {
    const sketch *shapes[] = {&PATH, &CYCLE, &FORK, &DIAMOND};
    evenhue_family family;
    evenhue_find_options options;
    evenhue_match matches[3];
    evenhue_found found;
    uint64_t space[80];
    size_t words;
    OK(evenhue_family_perfect(&family, N, 4, 4));
    for (size_t i = 0; i < COUNT(shapes); i++) {
        const evenhue_pattern pattern = pattern_of(shapes[i]);
        OK(evenhue_find_options_init(&options));
        options.extreme = EVENHUE_LIGHTEST;
        check_lightest(shapes[i], find(&pattern, &options, matches, 3), matches);
        options.method = EVENHUE_METHOD_COLOR_CODING;
        OK(evenhue_find_planned(&graph, &pattern, &options, matches, 3, &found));
        check_lightest(shapes[i], found, matches);
        options.family = &family;
        if (shapes[i] != &PATH && shapes[i] != &CYCLE)
            continue;
        check_lightest(shapes[i], find(&pattern, &options, matches, 3), matches);
        OK(evenhue_find_low_memory_workspace(&graph, &pattern, &options, 3, &words));
        CHECK(words <= COUNT(space));
        OK(evenhue_find_low_memory(&graph, &pattern, &options, space, words, matches, 3, &found));
        check_lightest(shapes[i], found, matches);
    }

    const evenhue_pattern path = pattern_of(&PATH);
    const uint32_t ends[] = {2, 9, N};
    OK(evenhue_find_options_init(&options));
    options.from = &ends[0], options.to = &ends[1];
    options.from_count = options.to_count = 1;
    CHECK(find(&path, &options, matches, 1).copies == 1);
    CHECK(matches[0].vertices[0] == 2 && matches[0].vertices[3] == 9);
    options.to = &ends[0];
    CHECK(find(&path, &options, matches, 1).copies == 0);
    options.to_count = 0;
    CHECK(find(&path, &options, matches, 1).copies == 1 && matches[0].vertices[0] == 2);
    options.to = &ends[2], options.to_count = 1;
    REFUSES(VERTEX, matches, evenhue_find_planned(&graph, &path, &options, matches, 1, &found));
    options.to = NULL;
    REFUSES(NULL, matches, evenhue_find_planned(&graph, &path, &options, matches, 1, &found));

    int calls = 0;
    OK(evenhue_find_options_init(&options));
    REFUSES(NULL, matches,
            evenhue_find_low_memory(&graph, &path, &options, space, 80, matches, 1, &found));
    options.family = &family;
    options.interrupt = stop_at_once;
    options.context = &calls;
    REFUSES(INTERRUPTED, matches,
            evenhue_find_low_memory(&graph, &path, &options, space, 80, matches, 1, &found));
    CHECK(calls == 1);
    memset(&options, 0, sizeof options);
    REFUSES(UNINITIALIZED, found, evenhue_find_planned(&graph, &path, &options, matches, 1, &found));
}

static void a_cut_has_half_of_the_edges(void) {
    uint8_t sides[N];
    uint64_t space[64], crossing, arcs = 0;
    size_t words;
    OK(evenhue_cut_workspace(&graph, &words));
    CHECK(words <= COUNT(space));
    REFUSES(SHORT_BUFFER, sides, evenhue_cut(&graph, space, words, sides, N - 1, &crossing));
    OK(evenhue_cut(&graph, space, words, sides, N, &crossing));
    for (int u = 0; u < N; u++)
        for (int v = 0; v < N; v++)
            arcs += matrix[u][v] != 0 && sides[u] != sides[v];
    CHECK(arcs == 2 * crossing && 2 * arcs >= offsets[N]);
}

static void bad_graphs_and_options_are_named(void) {
    const uint32_t one_arc[] = {0, 1, 1}, zero = 0, one = 1, two = 2;
    const int64_t heavy = INT64_MAX;
    const evenhue_edge loop = {1, 1};
    evenhue_graph bad;
    REFUSES(GRAPH, bad, evenhue_graph_init(&bad, one_arc, 2, &one, 1, EVENHUE_UNDIRECTED));
    REFUSES(GRAPH, bad, evenhue_graph_init(&bad, one_arc, 2, NULL, 0, EVENHUE_DIRECTED));
    REFUSES(VERTEX, bad, evenhue_graph_init(&bad, one_arc, 2, &zero, 1, EVENHUE_DIRECTED));
    REFUSES(VERTEX, bad, evenhue_graph_init(&bad, one_arc, 2, &two, 1, EVENHUE_DIRECTED));
    REFUSES(RANGE, bad, evenhue_graph_init(&bad, one_arc, 2, &one, 1, 2));
    REFUSES(RANGE, bad, evenhue_graph_init(&bad, one_arc, SIZE_MAX, &one, 1, EVENHUE_DIRECTED));
    REFUSES(NULL, bad, evenhue_graph_init(&bad, NULL, 0, NULL, 0, EVENHUE_DIRECTED));
    OK(evenhue_graph_init(&bad, one_arc, 2, &one, 1, EVENHUE_DIRECTED));
    GIVES(EVENHUE_ERROR_WEIGHTS, evenhue_graph_set_weights(&bad, &heavy, 1));

    evenhue_pattern pattern;
    REFUSES(PATTERN, pattern, evenhue_pattern_path(&pattern, 0, EVENHUE_UNDIRECTED));
    REFUSES(PATTERN, pattern, evenhue_pattern_path(&pattern, 17, EVENHUE_UNDIRECTED));
    REFUSES(PATTERN, pattern, evenhue_pattern_cycle(&pattern, 2, EVENHUE_UNDIRECTED));
    REFUSES(VERTEX, pattern, evenhue_pattern_from_edges(&pattern, 2, &loop, 1, EVENHUE_DIRECTED));

    evenhue_count_options options;
    evenhue_forecast forecast;
    OK(evenhue_count_options_init(&options));
    REFUSES(UNINITIALIZED, forecast, evenhue_count_forecast(&graph, &pattern, &options, &forecast));
    OK(evenhue_pattern_path(&pattern, 3, EVENHUE_DIRECTED));
    REFUSES(MISMATCH, forecast, evenhue_count_forecast(&graph, &pattern, &options, &forecast));
    evenhue_answer answer = count(&bad, &pattern, &options, NULL);
    CHECK(answer.guarantee == EVENHUE_GUARANTEE_EXACT && holds(&answer.copies, 0));

    evenhue_family small;
    pattern = pattern_of(&PATH);
    options.guarantee = EVENHUE_GUARANTEE_PROVEN;
    OK(evenhue_family_perfect(&small, N - 1, 4, 4));
#define SPOILED(name, change)                                                                      \
    do {                                                                                           \
        evenhue_count_options spoiled = options;                                                   \
        spoiled.change;                                                                            \
        REFUSES(name, forecast, evenhue_count_forecast(&graph, &pattern, &spoiled, &forecast));    \
    } while (0)
    SPOILED(TOLERANCE, epsilon = NAN);
    SPOILED(PROBABILITY, confidence = 1);
    SPOILED(COLORS, colors = 3);
    SPOILED(MEMORY_LIMIT, memory_limit = 1);
    SPOILED(MISMATCH, family = &small);
    SPOILED(UNSUPPORTED, colorings = 10);
    SPOILED(RANGE, guarantee = -1);
    SPOILED(RANGE, extreme = 3);
    SPOILED(RANGE, low_memory = 2);
    SPOILED(UNINITIALIZED, reserved[0] = 1);
    REFUSES(NULL, forecast, evenhue_count_forecast(NULL, &pattern, &options, &forecast));
}

void test_graphs(void) {
    make_graph();
    counts_hold_the_truth(&PATH);
    counts_hold_the_truth(&CYCLE);
    counts_hold_the_truth(&FORK);
    counts_hold_the_truth(&DIAMOND);
    a_given_family_decides();
    labels_must_match();
    masks_and_classes_select_copies();
    counts_pass_64_bits();
    searches_find_the_lightest();
    a_cut_has_half_of_the_edges();
    bad_graphs_and_options_are_named();
}
