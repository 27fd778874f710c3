// A sensor surveys its mesh, in static memory and with families planned on a workstation.

#include "survey.h"
#include "board.h"

// evenhue plan -n 24 -k 4 --epsilon 0.1
static const char BALANCED[] = "eh1,n=24,k=4,colors=4/catalog,entry=50/check=3957335071";
// evenhue plan -n 24 -k 5 --perfect
static const char PERFECT[] = "eh1,n=24,k=5,colors=5/catalog,entry=12/check=3215898771";

enum { SENSORS = 24, MOST_ARCS = 128, RANGE = 25, WORDS = 64 };

static uint32_t offsets[SENSORS + 1], targets[MOST_ARCS];
static int64_t energies[MOST_ARCS];
static uint64_t workspace[WORDS];
static evenhue_graph mesh;
static evenhue_family family;
static evenhue_pattern pattern;

// Sensors stand near the points of a grid. A hop takes energy as the square of its length.
static int32_t east(int32_t sensor) { return sensor % 6 * 16 + sensor * 7 % 9; }
static int32_t north(int32_t sensor) { return sensor / 6 * 16 + sensor * 5 % 11; }

static void link_sensors(void) {
    uint32_t arcs = 0;
    for (int32_t from = 0; from < SENSORS; offsets[++from] = arcs) {
        for (int32_t to = 0; to < SENSORS && arcs < MOST_ARCS; to++) {
            int32_t across = east(from) - east(to), up = north(from) - north(to);
            int32_t energy = across * across + up * up;
            if (from != to && energy <= RANGE * RANGE) {
                targets[arcs] = (uint32_t)to;
                energies[arcs++] = energy;
            }
        }
    }
    require(evenhue_graph_init(&mesh, offsets, SENSORS, targets, arcs, EVENHUE_UNDIRECTED));
    require(evenhue_graph_set_weights(&mesh, energies, arcs));
}

static void count(const char *what) {
    evenhue_interval copies;
    require(evenhue_count_low_memory(&mesh, &pattern, &family, workspace, WORDS, &copies));
    print(what);
    print(", proven: ");
    print_number(copies.low);
    print(" to ");
    print_number(copies.high);
    print("\n");
}

static void find_route(uint32_t from, uint32_t to) {
    evenhue_find_options options;
    evenhue_match route;
    evenhue_found found;
    require(evenhue_find_options_init(&options));
    options.family = &family;
    options.extreme = EVENHUE_LIGHTEST;
    options.from = &from, options.to = &to;
    options.from_count = options.to_count = 1;
    require(
        evenhue_find_low_memory(&mesh, &pattern, &options, workspace, WORDS, &route, 1, &found));
    if (found.copies == 0) {
        print("no route\n");
        return;
    }
    for (int hop = 0; hop < 5; hop++) {
        print(hop == 0 ? "lightest route: [" : ", ");
        print_number(route.vertices[hop]);
    }
    print("], energy ");
    print_number((uint64_t)route.weight);
    print("\n");
}

void survey(void) {
    link_sensors();
    require(evenhue_family_open(&family, BALANCED));
    require(evenhue_pattern_path(&pattern, 4, EVENHUE_UNDIRECTED));
    count("paths");
    require(evenhue_pattern_cycle(&pattern, 4, EVENHUE_UNDIRECTED));
    count("cycles");

    require(evenhue_family_open(&family, PERFECT));
    require(evenhue_pattern_path(&pattern, 5, EVENHUE_UNDIRECTED));
    find_route(0, 14);
}
