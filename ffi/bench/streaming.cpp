// Times streams through the C API against memcpy and std::mt19937. Run it with `ffi/bench/run`.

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

// Each round walks the whole family, or `steps` members of one without end.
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

void report_proven(const char *construction, uint32_t k, double epsilon, double copying) {
    evenhue_request request;
    evenhue::check(evenhue_request_init(&request, n, k));
    request.balance = EVENHUE_BALANCE_EPSILON;
    request.tolerance = epsilon;
    request.construction = construction;
    auto family = evenhue::Family::plan(request);
    double rate = stream_speed(family, static_cast<int>(std::max<uint64_t>(family.size(), 100'000)));
    std::printf("%-8s k = %u, epsilon %.2f %9.2f %8.2f x memcpy\n", construction, k, epsilon, rate,
                rate / copying);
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
    std::printf("n = %-24zu colors/ns\n", n);
    double copying = speed(100'000, [] { std::memcpy(colors, source, n); });
    std::printf("%-28s %9.2f\n", "memcpy", copying);
    report_proven("residue", 4, 0.25, copying);
    report_proven("residue", 5, 0.25, copying);
    report_proven("catalog", 5, 0.25, copying);
    report_proven("catalog", 6, 0.25, copying);
    report_proven("catalog", 6, 1, copying);
    for (uint32_t k : {5u, 8u, 12u, 16u})
        report_seeded(k);
}
