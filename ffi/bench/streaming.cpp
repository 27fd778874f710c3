// Times streams, fills and batches through the C API against memcpy, rand() and std::mt19937.
// Run it with `ffi/bench/run`.

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ctime>
#include <evenhue.hpp>

namespace {

constexpr size_t n = 10'000;
alignas(64) uint8_t colors[n], source[n];

// Colors per nanosecond of CPU time, at the best of several rounds.
template <class Step> double speed(int steps, Step step) {
    double best = 0;
    for (int round = 0; round < 9; round++) {
        std::clock_t start = std::clock();
        for (int i = 0; i < steps; i++) {
            step();
            asm volatile("" : : "r"(colors), "r"(source) : "memory");
        }
        double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
        best = std::max(best, static_cast<double>(n) * steps / seconds / 1e9);
    }
    return best;
}

// Each round walks `steps` members, and starts again at the end of the family.
double stream_speed(const evenhue::Family &family, int steps) {
    evenhue_stream stream;
    evenhue::check(evenhue_stream_open(&stream, family.get(), 0, colors, n));
    double result = speed(steps, [&] {
        while (evenhue::check(evenhue_stream_next(&stream)) == EVENHUE_END)
            evenhue::check(evenhue_stream_seek(&stream, 0));
    });
    uint64_t next;
    evenhue::check(evenhue_stream_position(&stream, &next));
    for (size_t element = 0; element < n; element++) {
        if (colors[element] != family.color(next - 1, element)) {
            std::fprintf(stderr, "wrong color from %s\n", family.descriptor().c_str());
            std::exit(EXIT_FAILURE);
        }
    }
    return result;
}

struct Yardsticks {
    double copying, drawing;
};

// Members in the spread order, each made afresh.
double fill_speed(const evenhue::Family &family) {
    uint64_t position = 0, member = 0;
    return speed(200, [&] {
        evenhue::check(evenhue_family_spread(family.get(), position++ % family.size(), &member));
        evenhue::check(evenhue_family_fill(family.get(), member, colors, n));
    });
}

double interleaved_speed(const evenhue::Family &family) {
    constexpr size_t lanes = 16;
    std::vector<uint64_t> batch(lanes);
    std::vector<uint8_t> out;
    uint64_t next = 0;
    return lanes * speed(20, [&] {
        for (uint64_t &member : batch)
            member = next++ % family.size();
        family.fill_interleaved(batch, lanes, out);
    });
}

void report_proven(const char *construction, uint32_t k, double epsilon, Yardsticks yardsticks) {
    evenhue_request request;
    evenhue::check(evenhue_request_init(&request, n, k));
    request.balance = EVENHUE_BALANCE_EPSILON;
    request.tolerance = epsilon;
    request.construction = construction;
    auto family = evenhue::Family::plan(request);
    double fill = fill_speed(family);
    double rate = stream_speed(family, fill > 1 || k > 2 ? 30'000 : 300);
    std::printf("%-8s k = %-2u epsilon %.2f %9.2f %8.2f %9.3f %8.1f %9.2f  %s\n", construction, k,
                epsilon, rate, rate / yardsticks.copying, 1 / fill, fill / yardsticks.drawing,
                1 / interleaved_speed(family), family.descriptor().c_str());
}

void report_seeded(uint32_t k) {
    std::mt19937 generator(1);
    std::uniform_int_distribution<int> color(0, static_cast<int>(k) - 1);
    double twister = speed(300, [&] {
        for (uint8_t &slot : colors)
            slot = static_cast<uint8_t>(color(generator));
    });
    double rate = stream_speed(evenhue::Family::random(n, k, k, 1), 3'000);
    std::printf("seeded   k = %-15u %9.2f %8.2f x mt19937\n", k, rate, rate / twister);
}

} // namespace

int main() {
    Yardsticks yardsticks;
    yardsticks.copying = speed(100'000, [] { std::memcpy(colors, source, n); });
    yardsticks.drawing = speed(100, [] {
        for (uint8_t &slot : colors)
            slot = static_cast<uint8_t>(std::rand() % 5);
    });
    std::printf("n = %zu. memcpy moves %.1f colors per ns, and rand() takes %.1f ns.\n", n,
                yardsticks.copying, 1 / yardsticks.drawing);
    std::printf("%28s %9s %8s %9s %8s %9s\n", "", "colors/ns", "x memcpy", "fill, ns", "x rand()",
                "lanes, ns");
    for (uint32_t k : {4u, 5u, 6u})
        report_proven("residue", k, 0.25, yardsticks);
    for (uint32_t k : {4u, 5u, 6u, 7u})
        report_proven("catalog", k, 0.25, yardsticks);
    for (uint32_t k = 3; k <= 10; k++)
        report_proven("catalog", k, 1, yardsticks);
    report_proven("subsets", 3, 1, yardsticks);
    report_proven("hadamard", 2, 1, yardsticks);
    for (uint32_t k : {5u, 8u, 12u, 16u})
        report_seeded(k);
}
