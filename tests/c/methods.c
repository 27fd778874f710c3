// Each method, filter and way to divide the work, on the paths of four vertices in a random graph.

#include "check.h"

#include <stdio.h>

enum { N = 16, K = 4 };

static int joined[N][N];
static uint32_t offsets[N + 1], targets[N * N];
static evenhue_graph graph;
static evenhue_pattern path;

// What a search of every sequence of vertices finds.
static uint64_t paths, induced_paths, at_vertex[N], at_edge[N][N];

static int is_path(const uint32_t v[K]) {
    return joined[v[0]][v[1]] && joined[v[1]][v[2]] && joined[v[2]][v[3]] && v[0] != v[2] &&
           v[1] != v[3] && v[0] != v[3];
}

static int is_induced(const uint32_t v[K]) {
    return !joined[v[0]][v[2]] && !joined[v[1]][v[3]] && !joined[v[0]][v[3]];
}

static void make_graph(void) {
    uint64_t state = 9;
    uint32_t arcs = 0;
    for (uint32_t u = 0; u < N; offsets[++u] = arcs) {
        for (uint32_t v = 0; v < N; v++) {
            if (u < v)
                joined[u][v] = joined[v][u] = v == u + 1 || next_random(&state) >> 63;
            if (joined[u][v])
                targets[arcs++] = v;
        }
    }
    OK(evenhue_graph_init(&graph, offsets, N, targets, arcs, EVENHUE_UNDIRECTED));
    OK(evenhue_pattern_path(&path, K, EVENHUE_UNDIRECTED));
    for (uint32_t i = 0; i < N * N * N * N; i++) {
        const uint32_t v[K] = {i % N, i / N % N, i / N / N % N, i / N / N / N};
        if (v[0] > v[3] || !is_path(v))
            continue;
        paths++;
        induced_paths += (uint64_t)is_induced(v);
        for (int j = 0; j < K; j++)
            at_vertex[v[j]]++;
        for (int j = 1; j < K; j++)
            at_edge[v[j]][v[j - 1]] = ++at_edge[v[j - 1]][v[j]];
    }
}

static int holds(const evenhue_count_interval *copies, uint64_t truth) {
    double low, high;
    OK(evenhue_count_to_double(&copies->low, &low));
    OK(evenhue_count_to_double(&copies->high, &high));
    return low <= (double)truth && (double)truth <= high;
}

static evenhue_count_options with_method(evenhue_method method) {
    evenhue_count_options options;
    OK(evenhue_count_options_init(&options));
    options.method = method;
    return options;
}

// The latest forecast, and a workspace of exactly its size.
static evenhue_forecast forecast;
static uint64_t *space;
#define WORKSPACE space, forecast.workspace_words

static void prepare(const evenhue_count_options *options) {
    OK(evenhue_count_forecast(&graph, &path, options, &forecast));
    free(space);
    space = malloc(forecast.workspace_words * sizeof *space);
}

static evenhue_answer count(const evenhue_count_options *options) {
    evenhue_answer answer;
    prepare(options);
    OK(evenhue_count_copies(&graph, &path, options, WORKSPACE, &answer));
    return answer;
}

static void a_method_answers_whole_and_in_ranges(evenhue_method method, evenhue_guarantee guarantee) {
    evenhue_count_options options = with_method(method);
    evenhue_answer whole, merged;
    evenhue_count_interval certain;
    prepare(&options);
    OK(evenhue_count_with_certain(&graph, &path, &options, WORKSPACE, &whole, &certain));
    CHECK(forecast.method == method && whole.method == method && whole.guarantee == guarantee);
    CHECK(holds(&whole.copies, paths) && holds(&certain, paths) && whole.has_certain);
    CHECK((whole.samples > 0) == (method == EVENHUE_METHOD_TREE_SAMPLING) && !whole.asymptotic);
    printf("method %d: about %lu\n", (int)method, (unsigned long)whole.copies.estimate.words[0]);

    evenhue_tally early = {{0}}, late = {{0}};
    uint64_t size = forecast.members, cut = size / 3;
    REFUSES(TALLY, merged, evenhue_tally_finish(&early, &merged, NULL));
    GIVES(EVENHUE_ERROR_MEMBER,
          evenhue_count_range(&graph, &path, &options, 0, size + 1, WORKSPACE, &late));
    OK(evenhue_count_range(&graph, &path, &options, cut, size, WORKSPACE, &late));
    OK(evenhue_count_range(&graph, &path, &options, 0, cut, WORKSPACE, &early));
    REFUSES(TALLY, merged, evenhue_tally_finish(&early, &merged, NULL));
    OK(evenhue_tally_merge(&early, &late));
    OK(evenhue_tally_finish(&early, &merged, &certain));
    CHECK(memcmp(&merged.copies, &whole.copies, sizeof whole.copies) == 0 && holds(&certain, paths));
    OK(evenhue_tally_merge(&early, &late));
    REFUSES(TALLY, merged, evenhue_tally_finish(&early, &merged, NULL));
}

static void filters_and_edges_are_counted(evenhue_method method) {
    static evenhue_count_interval each[N * N];
    evenhue_count_options options = with_method(method);
    evenhue_answer answer;
    options.per_edge = 1;
    prepare(&options);
    OK(evenhue_count_per_edge(&graph, &path, &options, WORKSPACE, each, offsets[N], &answer));
    for (uint32_t u = 0; u < N; u++)
        for (uint32_t arc = offsets[u]; arc < offsets[u + 1]; arc++)
            CHECK(holds(&each[arc], at_edge[u][targets[arc]]));

    options = with_method(method);
    options.through[0] = 5, options.through[1] = 4;
    for (options.through_count = 1; options.through_count <= 2; options.through_count++) {
        answer = count(&options);
        CHECK(holds(&answer.copies, options.through_count == 1 ? at_vertex[5] : at_edge[5][4]));
        CHECK(!holds(&answer.copies, paths));
    }
    REFUSES(RANGE, forecast, evenhue_count_forecast(&graph, &path, &options, &forecast));
    options.through_count = 0;
    options.induced = 1;
    answer = count(&options);
    CHECK(holds(&answer.copies, induced_paths) && !holds(&answer.copies, paths));
}

typedef struct {
    uint64_t calls, done, total, stop_at;
} watch;

static int32_t observe(void *context, const evenhue_progress *progress) {
    watch *seen = context;
    CHECK(progress->total == 0 || progress->done <= progress->total);
    seen->calls++, seen->done = progress->done, seen->total = progress->total;
    return progress->done >= seen->stop_at;
}

static void a_count_reports_stops_and_goes_on(void) {
    evenhue_count_options options = with_method(EVENHUE_METHOD_COLOR_CODING);
    watch seen = {0, 0, 0, UINT64_MAX};
    OK(evenhue_count_options_observe(&options, observe, &seen));
    evenhue_answer whole = count(&options), resumed;
    CHECK(seen.calls > 2 && seen.done == forecast.members && seen.total == seen.done);

    evenhue_tally tally = {{0}};
    uint64_t done, size = forecast.members;
    seen.stop_at = 1;
    REFUSES(INTERRUPTED, resumed, evenhue_count_copies(&graph, &path, &options, WORKSPACE, &resumed));
    GIVES(EVENHUE_ERROR_INTERRUPTED,
          evenhue_count_range(&graph, &path, &options, 0, size, WORKSPACE, &tally));
    OK(evenhue_tally_members(&tally, &done));
    CHECK(0 < done && done < size && done == seen.done);
    OK(evenhue_count_options_observe(&options, NULL, NULL));
    OK(evenhue_count_range(&graph, &path, &options, done, size, WORKSPACE, &tally));
    OK(evenhue_tally_finish(&tally, &resumed, NULL));
    CHECK(memcmp(&resumed.copies, &whole.copies, sizeof whole.copies) == 0);

    options.method = EVENHUE_METHOD_SEARCH;
    prepare(&options);
    GIVES(EVENHUE_ERROR_TALLY, evenhue_count_range(&graph, &path, &options, 0, 0, WORKSPACE, &tally));
}

static void a_job_is_planned_once_and_goes_on_after_a_stop(void) {
    evenhue_count_options options = with_method(EVENHUE_METHOD_COLOR_CODING);
    options.per_vertex = 1;
    evenhue_answer whole = count(&options), answer;
    evenhue_forecast planned;
    evenhue_count_interval each[N * N];
    evenhue_job *job;
    OK(evenhue_job_plan_count(&graph, &path, &options, &job));
    OK(evenhue_job_forecast(job, &planned));
    CHECK(planned.members == forecast.members && planned.method == forecast.method);

    watch seen = {0, 0, 0, 1};
    GIVES(EVENHUE_ERROR_INTERRUPTED, evenhue_job_run(job, observe, &seen));
    REFUSES(TALLY, answer, evenhue_job_answer(job, &answer, NULL));
    uint64_t stopped_at = seen.done;
    GIVES(EVENHUE_ERROR_INTERRUPTED, evenhue_job_run(job, observe, &seen));
    CHECK(0 < stopped_at && stopped_at < planned.members && seen.done == stopped_at);
    OK(evenhue_job_run(job, NULL, NULL));
    OK(evenhue_job_answer(job, &answer, NULL));
    CHECK(memcmp(&answer.copies, &whole.copies, sizeof whole.copies) == 0);
    OK(evenhue_job_parts(job, each, N));
    for (uint32_t v = 0; v < N; v++)
        CHECK(holds(&each[v], at_vertex[v]));

    evenhue_tally tally = {{0}};
    evenhue_census_info info;
    OK(evenhue_job_range(job, 3, planned.members, &tally));
    OK(evenhue_job_range(job, 0, 3, &tally));
    OK(evenhue_tally_finish(&tally, &answer, NULL));
    CHECK(memcmp(&answer.copies, &whole.copies, sizeof whole.copies) == 0);
    REFUSES(UNSUPPORTED, info, evenhue_job_census_info(job, &info));
    OK(evenhue_job_free(job));
    OK(evenhue_job_free(NULL));
}

static void an_extension_brings_an_interrupt_and_can_grow(void) {
    evenhue_interrupt interrupt = {{0}};
    struct {
        evenhue_extension known;
        uint64_t later;
    } grown = {{sizeof grown, &interrupt}, 0};
    evenhue_count_options options = with_method(EVENHUE_METHOD_SEARCH);
    evenhue_find_options search;
    evenhue_match match;
    evenhue_found found;
    OK(evenhue_find_options_init(&search));
    OK(evenhue_find_options_extend(&search, &grown.known));
    OK(evenhue_count_options_extend(&options, &grown.known));
    evenhue_answer answer = count(&options);
    CHECK(holds(&answer.copies, paths));

    grown.later = 1;
    REFUSES(UNSUPPORTED, answer, evenhue_count_copies(&graph, &path, &options, WORKSPACE, &answer));
    grown.known.size = 0;
    REFUSES(RANGE, answer, evenhue_count_copies(&graph, &path, &options, WORKSPACE, &answer));
    grown.known.size = sizeof grown.known;
    OK(evenhue_interrupt_raise(&interrupt));
    REFUSES(INTERRUPTED, answer, evenhue_count_copies(&graph, &path, &options, WORKSPACE, &answer));
    REFUSES(INTERRUPTED, found, evenhue_find_planned(&graph, &path, &search, &match, 1, &found));
    OK(evenhue_count_options_extend(&options, NULL));
    OK(evenhue_count_copies(&graph, &path, &options, WORKSPACE, &answer));
}

static void only_the_flag_allows_the_normal_approximation(void) {
    evenhue_count_options options = with_method(EVENHUE_METHOD_COLOR_CODING);
    options.colorings = 64;
    CHECK(!count(&options).asymptotic);
    options.asymptotic = 1;
    CHECK(count(&options).asymptotic);
    options = with_method(EVENHUE_METHOD_TREE_SAMPLING);
    options.guarantee = EVENHUE_GUARANTEE_PROVEN;
    REFUSES(UNSUPPORTED, forecast, evenhue_count_forecast(&graph, &path, &options, &forecast));
    options.method = EVENHUE_METHOD_UNIVERSAL;
    REFUSES(RANGE, forecast, evenhue_count_forecast(&graph, &path, &options, &forecast));
}

static int32_t take(void *context, const evenhue_match *copy) {
    uint64_t *left = context;
    CHECK(is_path(copy->vertices));
    return --*left == 0;
}

static uint64_t list(const evenhue_find_options *options, uint64_t most) {
    uint64_t visited;
    OK(evenhue_list_copies(&graph, &path, options, take, &most, &visited));
    return visited;
}

static void copies_are_listed_and_sampled(void) {
    evenhue_find_options options;
    evenhue_match sample[20];
    double about;
    uint32_t exact;
    size_t drawn;
    OK(evenhue_find_options_init(&options));
    options.threads = 2;
    OK(evenhue_list_forecast(&graph, &path, &options, &about, &exact));
    CHECK(exact && about == (double)paths && list(&options, 0) == paths && list(&options, 7) == 7);

    uint64_t in_ranges = 0;
    options.induced = options.has_range = 1;
    for (; options.range_first < N; options.range_first = options.range_end) {
        options.range_end += 4;
        in_ranges += list(&options, 0);
    }
    CHECK(in_ranges == induced_paths);

    options.has_range = 0;
    options.through_count = 1, options.through[0] = 5;
    OK(evenhue_sample_copies(&graph, &path, &options, sample, COUNT(sample), &drawn));
    CHECK(drawn == COUNT(sample));
    for (size_t i = 0; i < drawn; i++) {
        const uint32_t *v = sample[i].vertices;
        CHECK(is_path(v) && is_induced(v) && (v[0] == 5 || v[1] == 5 || v[2] == 5 || v[3] == 5));
    }
    options.extreme = EVENHUE_LIGHTEST;
    REFUSES(UNSUPPORTED, drawn, evenhue_sample_copies(&graph, &path, &options, sample, 1, &drawn));
}

static void a_search_takes_filters_ranges_and_an_observer(void) {
    static evenhue_match matches[N * N * N];
    evenhue_find_options options;
    evenhue_found found;
    uint64_t in_ranges = 0;
    OK(evenhue_find_options_init(&options));
    options.through_count = 2, options.through[0] = 4, options.through[1] = 5;
    for (options.has_range = 1; options.range_first < N; options.range_first = options.range_end) {
        options.range_end += 8;
        OK(evenhue_find_planned(&graph, &path, &options, matches, COUNT(matches), &found));
        in_ranges += found.copies;
    }
    CHECK(in_ranges == at_edge[4][5]);

    watch seen = {0, 0, 0, 0};
    OK(evenhue_find_options_init(&options));
    OK(evenhue_find_options_observe(&options, observe, &seen));
    options.method = EVENHUE_METHOD_COLOR_CODING;
    REFUSES(INTERRUPTED, found, evenhue_find_planned(&graph, &path, &options, matches, 1, &found));
    CHECK(seen.calls == 1 && seen.total > 0);
}

void test_methods(void) {
    make_graph();
    a_method_answers_whole_and_in_ranges(EVENHUE_METHOD_SEARCH, EVENHUE_GUARANTEE_EXACT);
    a_method_answers_whole_and_in_ranges(EVENHUE_METHOD_COLOR_CODING, EVENHUE_GUARANTEE_PROVEN);
    a_method_answers_whole_and_in_ranges(EVENHUE_METHOD_WALK_BOUNDS, EVENHUE_GUARANTEE_PROVEN);
    a_method_answers_whole_and_in_ranges(EVENHUE_METHOD_TREE_SAMPLING, EVENHUE_GUARANTEE_SAMPLED);
    filters_and_edges_are_counted(EVENHUE_METHOD_SEARCH);
    filters_and_edges_are_counted(EVENHUE_METHOD_TREE_SAMPLING);
    a_count_reports_stops_and_goes_on();
    a_job_is_planned_once_and_goes_on_after_a_stop();
    an_extension_brings_an_interrupt_and_can_grow();
    only_the_flag_allows_the_normal_approximation();
    copies_are_listed_and_sampled();
    a_search_takes_filters_ranges_and_an_observer();
    free(space);
}
