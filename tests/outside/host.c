// The library leaves the rest of its program alone: its math functions, and its forks.

#define _POSIX_C_SOURCE 200809L
#undef NDEBUG
#include <assert.h>
#include <dirent.h>
#include <errno.h>
#include <evenhue.h>
#include <math.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define OK(call) assert((call) == EVENHUE_OK)

enum { N = 60 };

static int threads(void) {
    int found = 0;
    DIR *tasks = opendir("/proc/self/task");
    for (struct dirent *task; (task = readdir(tasks));)
        found += task->d_name[0] != '.';
    closedir(tasks);
    return found;
}

// Linux may list a thread for a moment after it was joined.
static void await_one_thread(void) {
    const struct timespec moment = {0, 1000000};
    for (int waited = 0; threads() > 1; waited++) {
        assert(waited < 5000);
        nanosleep(&moment, NULL);
    }
}

static void verify_on_threads(const evenhue_family *family) {
    evenhue_verifier verifier;
    evenhue_report report;
    size_t words;
    OK(evenhue_verifier_of_family(&verifier, family));
    OK(evenhue_verifier_configure(&verifier, 10000000000, 2, 0));
    OK(evenhue_verifier_workspace(&verifier, &words));
    uint64_t *workspace = malloc(words * sizeof *workspace);
    OK(evenhue_verifier_run(&verifier, workspace, words, &report));
    free(workspace);
}

static void count_and_find_on_threads(const evenhue_family *family) {
    uint32_t offsets[N + 1] = {0}, targets[N * N], arcs = 0;
    for (uint32_t v = 0; v < N; offsets[++v] = arcs)
        for (uint32_t u = 0; u < N; u++)
            if (u != v)
                targets[arcs++] = u;
    evenhue_graph graph;
    evenhue_pattern path;
    evenhue_count_options counting;
    evenhue_forecast forecast;
    evenhue_answer answer;
    OK(evenhue_graph_init(&graph, offsets, N, targets, arcs, EVENHUE_UNDIRECTED));
    OK(evenhue_pattern_path(&path, 4, EVENHUE_UNDIRECTED));
    OK(evenhue_count_options_init(&counting));
    counting.family = family;
    counting.threads = 2;
    OK(evenhue_count_forecast(&graph, &path, &counting, &forecast));
    uint64_t *workspace = malloc(forecast.workspace_words * sizeof *workspace);
    OK(evenhue_count_copies(&graph, &path, &counting, workspace, forecast.workspace_words, &answer));
    free(workspace);

    evenhue_find_options finding;
    evenhue_match match;
    evenhue_found found;
    OK(evenhue_find_options_init(&finding));
    finding.method = EVENHUE_METHOD_COLOR_CODING;
    finding.threads = 2;
    OK(evenhue_find_planned(&graph, &path, &finding, &match, 1, &found));
}

static void work(void) {
    evenhue_family family;
    OK(evenhue_family_balanced(&family, N, 4, 4, 0.25));
    verify_on_threads(&family);
    await_one_thread();
    count_and_find_on_threads(&family);
    await_one_thread();
}

int main(void) {
    volatile double negative = -1;
    errno = 0;
    assert(isnan(sqrt(negative)) && errno == EDOM);

    work();
    pid_t child = fork();
    if (child == 0) {
        alarm(60);
        work();
        _exit(0);
    }
    int outcome;
    assert(waitpid(child, &outcome, 0) == child && outcome == 0);
    return 0;
}
