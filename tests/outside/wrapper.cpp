// Tests of evenhue.hpp, in C++11, with and without exceptions.

#undef NDEBUG
#include <algorithm>
#include <cassert>
#include <evenhue.hpp>
#include <sys/wait.h>
#include <unistd.h>

using evenhue::Family;

#ifdef __cpp_exceptions
template <class Action> static bool throws(evenhue_status status, const char *word, Action action) {
    try {
        action();
    } catch (const evenhue::Error &error) {
        return error.status() == status && std::string(error.what()).find(word) != std::string::npos;
    }
    return false;
}
#else
// The error ends a child process, whose complaint is read.
template <class Action> static bool throws(evenhue_status, const char *word, Action action) {
    int ends[2], outcome;
    char complaint[600] = "";
    assert(pipe(ends) == 0);
    pid_t child = fork();
    if (child == 0) {
        dup2(ends[1], STDERR_FILENO);
        action();
        _exit(0);
    }
    close(ends[1]);
    assert(waitpid(child, &outcome, 0) == child && read(ends[0], complaint, 599) >= 0);
    return WIFSIGNALED(outcome) && std::string(complaint).find(word) != std::string::npos;
}
#endif

static void colorings_keep_their_colors(const Family &family) {
    auto first = *family.begin();
    std::vector<evenhue::Coloring<>> kept(family.begin(), family.end());
    kept.push_back(first);
    for (auto coloring : family.spread(3, 9))
        kept.push_back(coloring);
    assert(kept.size() == family.size() + 7);
    for (const auto &coloring : kept)
        for (size_t element = 0; element < coloring.size(); element++)
            assert(coloring[element] == family.color(coloring.member(), element));

    // A loop that keeps nothing has one buffer.
    const uint8_t *buffer = nullptr;
    for (auto coloring : family.spread()) {
        assert(!buffer || buffer == coloring.data());
        buffer = coloring.data();
    }
}

static void batches_feed_an_accumulator(const Family &family) {
    auto sum = evenhue::Accumulator::shuffled(family, 0.99, 1);
    std::vector<uint8_t> colors;
    for (uint64_t member; sum.next(member);) {
        std::vector<uint64_t> batch{member};
        while (batch.size() < 8 && sum.next(member))
            batch.push_back(member);
        family.fill_interleaved(batch, 8, colors);
        for (size_t lane = 0; lane < batch.size(); lane++)
            sum.add((1 << colors[lane] | 1 << colors[8 + lane] | 1 << colors[16 + lane]) == 7);
        assert(sum.interval().low <= 1 && 1 <= sum.interval().high);
    }
    sum.asymptotic();
    auto moved = std::move(sum);
    assert(moved.certain().low == 1 && moved.certain().high == 1);
    assert(throws(EVENHUE_ERROR_UNINITIALIZED, "set up", [&] { sum.add(0); }));
}

int main() {
    const auto family = Family::balanced(50, 3, 0.25);
    uint64_t seen = 0, hits = 0;
    for (auto coloring : family) {
        assert(coloring.member() == seen && coloring.size() == 50);
        assert(coloring[49] == family.color(seen++, 49));
        hits += (1 << coloring[0] | 1 << coloring[7] | 1 << coloring[30]) == 7;
    }
    const uint64_t low = family.hits().low, high = family.hits().high;
    assert(seen == family.size() && low <= hits && hits <= high);
    assert(family.estimate(hits).low == 1 && family.guarantee() == EVENHUE_GUARANTEE_PROVEN);
    assert(Family::open(family.descriptor()).construction() == family.construction());

    colorings_keep_their_colors(family);
    batches_feed_an_accumulator(family);

    // A range outlives the family that it came from.
    seen = 0;
    for (auto coloring : Family::random(20, 3, 1000, 5).members<uint16_t>(10, 14))
        seen += coloring[3] == Family::random(20, 3, 1000, 5).color(coloring.member(), 3);
    assert(seen == 4);

    auto at = std::next(family.begin(), 3);
    for (uint64_t member : {3u, 4u}) {
        auto coloring = *at++;
        for (size_t element = 0; element < 50; element++)
            assert(coloring[element] == family.color(member, element));
    }
    auto separates = [](evenhue::Coloring<> coloring) { return coloring[0] != coloring[1]; };
    assert(std::any_of(family.begin(), family.end(), separates));

    std::mt19937 generator(1);
    assert(family.sample(generator) < family.size());

    evenhue_request request;
    evenhue::check(evenhue_request_init(&request, 30, 4));
    assert(Family::plan(request).descriptor() == Family::perfect(30, 4).descriptor());

    assert(throws(EVENHUE_ERROR_SET_SIZE, "99", [] { Family::perfect(100, 99); }));
    assert(throws(EVENHUE_ERROR_DESCRIPTOR, "descriptor", [] { Family::open("eh1"); }));
    assert(throws(EVENHUE_ERROR_MEMBER, "range", [&] { family.members(0, family.size() + 1); }));
    assert(throws(EVENHUE_ERROR_NARROW_COLORS, "300", [] { Family::random(9, 3, 300, 0).begin(); }));
    assert(throws(EVENHUE_ERROR_UNINITIALIZED, "set up", [] { Family(evenhue_family{}).n(); }));
}
