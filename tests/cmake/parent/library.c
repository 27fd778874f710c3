#include <evenhue_families.h>

// Whether a family can be planned, and a total past 2^64 bounded.
int families_work(void) {
    evenhue_family family;
    evenhue_count_interval copies;
    return evenhue_family_perfect(&family, 30, 3, 3) == EVENHUE_OK &&
           evenhue_family_estimate128(&family, 1000, 0, &copies) == EVENHUE_OK &&
           copies.high.words[1] > 0;
}
