// Tests of evenhue.hpp.

#undef NDEBUG
#include <algorithm>
#include <cassert>
#include <evenhue.hpp>

using evenhue::Family;

template <class Action> static bool throws(evenhue_status status, const char *word, Action action) {
    try {
        action();
    } catch (const evenhue::Error &error) {
        return error.status() == status && std::string(error.what()).find(word) != std::string::npos;
    }
    return false;
}

int main() {
    const auto family = Family::balanced(50, 3, 0.25);
    uint64_t seen = 0, hits = 0;
    for (auto coloring : family) {
        assert(coloring.member() == seen && coloring.size() == 50);
        assert(coloring[49] == family.color(seen++, 49));
        hits += (1 << coloring[0] | 1 << coloring[7] | 1 << coloring[30]) == 7;
    }
    const auto [low, high] = family.hits();
    assert(seen == family.size() && low <= hits && hits <= high);
    assert(family.estimate(hits).low == 1 && family.guarantee() == EVENHUE_GUARANTEE_PROVEN);
    assert(Family::open(family.descriptor()).construction() == family.construction());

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
    auto separates = [](auto coloring) { return coloring[0] != coloring[1]; };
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
