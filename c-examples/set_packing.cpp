// Derandomizes a search that evenhue knows nothing of, over OpenMP threads.
//
// Bundles of items have prices. Which disjoint bundles hold exactly K items for the least price?
// Bundles with disjoint colors are disjoint, so under one coloring this is a small dynamic program
// over color sets. A perfect family makes the best choice colorful at least once, so the least
// price over its members is the optimum, with certainty.

#include <algorithm>
#include <evenhue.hpp>
#include <iostream>
#include <vector>

namespace {

constexpr unsigned items = 32, k = 7;
constexpr int no_price = 1'000'000;

struct Bundle {
    std::vector<unsigned> items;
    int price;
};

std::vector<Bundle> make_bundles() {
    std::vector<Bundle> bundles;
    for (unsigned i = 0; i < 60; i++) {
        unsigned first = i * i % items, step = 1 + i % 7;
        Bundle bundle{{first, (first + step) % items}, static_cast<int>(10 + i * 37 % 53)};
        if (i % 3 != 0)
            bundle.items.push_back((first + 3 * step) % items);
        bundles.push_back(bundle);
    }
    return bundles;
}

int cheapest_colorful(const std::vector<Bundle> &bundles, evenhue::Coloring<> coloring) {
    std::vector<int> cheapest(1 << k, no_price);
    cheapest[0] = 0;
    for (const Bundle &bundle : bundles) {
        unsigned used = 0;
        bool colorful = true;
        for (unsigned item : bundle.items) {
            colorful = colorful && !(used >> coloring[item] & 1);
            used |= 1u << coloring[item];
        }
        for (unsigned set = 0; colorful && set < cheapest.size(); set++)
            if (!(set & used))
                cheapest[set | used] = std::min(cheapest[set | used], cheapest[set] + bundle.price);
    }
    return cheapest.back();
}

// Tries every choice, which only an instance this small allows.
int cheapest_of_all(const std::vector<Bundle> &bundles, size_t from, uint64_t taken, size_t held) {
    if (held >= k)
        return held == k ? 0 : no_price;
    int cheapest = no_price;
    for (size_t i = from; i < bundles.size(); i++) {
        uint64_t wanted = 0;
        for (unsigned item : bundles[i].items)
            wanted |= uint64_t{1} << item;
        if (wanted & taken)
            continue;
        int rest = cheapest_of_all(bundles, i + 1, taken | wanted, held + bundles[i].items.size());
        cheapest = std::min(cheapest, bundles[i].price + rest);
    }
    return cheapest;
}

} // namespace

int main() {
    const auto bundles = make_bundles();
    const auto family = evenhue::Family::perfect(items, k);
    const uint64_t size = family.size(), share = 64;

    int cheapest = no_price;
#pragma omp parallel for schedule(dynamic) reduction(min : cheapest)
    for (uint64_t first = 0; first < size; first += share)
        for (auto coloring : family.members(first, std::min(first + share, size)))
            cheapest = std::min(cheapest, cheapest_colorful(bundles, coloring));

    const int truth = cheapest_of_all(bundles, 0, 0, 0);
    std::cout << "least price over " << size << " colorings: " << cheapest << "\n"
              << "least price over every choice: " << truth << "\n";
    return cheapest == truth ? 0 : 1;
}
