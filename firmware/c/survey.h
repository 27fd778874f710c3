#ifndef SURVEY_H
#define SURVEY_H

// Counts the paths and the cycles of a sensor mesh, finds a route through it, and prints all three.
void survey(void);

#endif
