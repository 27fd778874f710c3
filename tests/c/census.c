// A census of a wheel, whose counts are known in closed form.

#include "check.h"

enum { SPOKES = 9, N = SPOKES + 1, ARCS = 4 * SPOKES, PATTERNS = 6, ORBITS = 15 };

static uint32_t offsets[N + 1], targets[ARCS];
static evenhue_graph graph;

static void make_wheel(void) {
    uint32_t arcs = 0;
    for (uint32_t u = 0; u < N; offsets[++u] = arcs)
        for (uint32_t v = 0; v < N; v++)
            if (u != v && (u == SPOKES || v == SPOKES || (u + 1) % SPOKES == v ||
                           (v + 1) % SPOKES == u))
                targets[arcs++] = v;
    OK(evenhue_graph_init(&graph, offsets, N, targets, arcs, EVENHUE_UNDIRECTED));
}

// Paths on the rim, claws and paws at the hub, no 4-cycles, a diamond on each spoke, no cliques.
static const uint64_t INDUCED[PATTERNS] = {9, 30, 0, 45, 9, 0};

static void test_rows(void) {
    evenhue_census_options options;
    evenhue_census_info info;
    evenhue_census_row rows[PATTERNS];
    OK(evenhue_census_options_init(&options, 4));
    options.induced = 1;
    OK(evenhue_census_forecast(&graph, &options, &info));
    CHECK(info.patterns == PATTERNS && info.orbits == 0);
    REFUSES(SHORT_BUFFER, rows, evenhue_census(&graph, &options, rows, PATTERNS - 1, &info));

    OK(evenhue_census(&graph, &options, rows, PATTERNS, &info));
    CHECK(info.guarantee == EVENHUE_GUARANTEE_EXACT && info.confidence == 1);
    CHECK(strcmp(rows[1].motif.name, "claw") == 0 && rows[1].motif.k == 4);
    CHECK(rows[1].motif.successors[0] == 14 && rows[1].motif.successors[3] == 1);
    for (int i = 0; i < PATTERNS; i++)
        CHECK(rows[i].copies.low.words[0] == INDUCED[i] && rows[i].narrow);

    options.samples = 20000;
    OK(evenhue_census(&graph, &options, rows, PATTERNS, &info));
    CHECK(info.guarantee == EVENHUE_GUARANTEE_SAMPLED && info.samples == 20000);
    for (int i = 0; i < PATTERNS; i++)
        CHECK(rows[i].copies.low.words[0] <= INDUCED[i] &&
              INDUCED[i] <= rows[i].copies.high.words[0]);

    options.k = 9;
    REFUSES(PATTERN, info, evenhue_census_forecast(&graph, &options, &info));
    options.k = 4;
    options.memory_limit = 16;
    REFUSES(MEMORY_LIMIT, info, evenhue_census_forecast(&graph, &options, &info));
}

static void test_orbits(void) {
    static uint64_t counts[N * ORBITS], upper[N * ORBITS];
    evenhue_census_options options;
    evenhue_orbit legend[ORBITS];
    OK(evenhue_census_options_init(&options, 4));
    options.induced = 1;
    REFUSES(UNSUPPORTED, counts,
            evenhue_census_orbits(&graph, &options, counts, COUNT(counts), NULL, 0, NULL, 0));
    options.per_vertex = 1;
    REFUSES(SHORT_BUFFER, counts,
            evenhue_census_orbits(&graph, &options, counts, COUNT(counts), upper, 1, NULL, 0));

    memset(upper, 0xff, sizeof upper);
    OK(evenhue_census_orbits(&graph, &options, counts, COUNT(counts), upper, COUNT(upper), legend,
                             COUNT(legend)));
    const uint64_t *hub = counts + SPOKES * ORBITS;
    CHECK(counts[0] == 3 && hub[0] == SPOKES && hub[7] == 30 && hub[11] == 45 && hub[13] == 9);
    CHECK(upper[0] == 0 && upper[COUNT(upper) - 1] == 0);
    CHECK(strcmp(legend[7].motif.name, "claw") == 0 && legend[7].vertex == 0);
}

static int32_t stop(void *calls, const evenhue_progress *progress) {
    CHECK(progress->done < progress->total);
    return ++*(int *)calls;
}

static void test_job(void) {
    evenhue_census_options options;
    evenhue_census_info info;
    evenhue_census_row rows[PATTERNS];
    evenhue_answer answer;
    evenhue_job *job;
    uint64_t counts[N * ORBITS];
    int calls = 0;
    OK(evenhue_census_options_init(&options, 4));
    options.induced = options.per_vertex = 1;
    OK(evenhue_job_plan_census(&graph, &options, &job));
    GIVES(EVENHUE_ERROR_INTERRUPTED, evenhue_job_run(job, stop, &calls));
    REFUSES(TALLY, rows, evenhue_job_census_rows(job, rows, PATTERNS));
    OK(evenhue_job_run(job, NULL, NULL));
    OK(evenhue_job_census_info(job, &info));
    OK(evenhue_job_census_rows(job, rows, PATTERNS));
    OK(evenhue_job_census_orbits(job, counts, COUNT(counts), NULL, 0, NULL, 0));
    CHECK(calls == 1 && info.confidence == 1 && counts[SPOKES * ORBITS] == SPOKES);
    for (int i = 0; i < PATTERNS; i++)
        CHECK(rows[i].copies.low.words[0] == INDUCED[i]);
    REFUSES(UNSUPPORTED, answer, evenhue_job_answer(job, &answer, NULL));
    OK(evenhue_job_free(job));

    evenhue_interrupt interrupt = {{0}};
    const evenhue_extension extension = {sizeof extension, &interrupt};
    OK(evenhue_census_options_extend(&options, &extension));
    OK(evenhue_interrupt_raise(&interrupt));
    REFUSES(INTERRUPTED, rows, evenhue_census(&graph, &options, rows, PATTERNS, &info));
}

void test_census(void) {
    make_wheel();
    test_rows();
    test_orbits();
    test_job();
}
