#ifndef KNOWN_ANSWERS_H
#define KNOWN_ANSWERS_H

#include <stdbool.h>

// Checks the vectors of tests/data/known-answers.txt whose constructions are in this build, and
// prints how many. With BYTE_COLORS defined, it leaves out those with more than 256 colors.
bool known_answers_hold(void);

#endif
