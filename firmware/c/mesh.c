// The C firmware: checks the known answers, and surveys a sensor mesh.

#include "board.h"
#include "known_answers.h"
#include "survey.h"

int main(void) {
    if (!known_answers_hold())
        return 1;
    survey();
    print("stack: ");
    print_number(peak_stack());
    print("\n");
    return 0;
}
