// The image that the budgets are measured on: it only opens descriptors and streams them.

#include "board.h"
#include "known_answers.h"

enum { N = 1000, MEMBERS = 1000 };

static const struct {
    const char *name, *descriptor;
} families[] = {
    {"residue, k = 4", "eh1,n=1000,k=4,colors=4/residue,q=11257,colors=4/check=3517964235"},
    {"catalog, k = 5",
     "eh1,n=1000,k=5,colors=5/catalog,entry=84/check=3910338127"},
    {"code over catalog, k = 6",
     "eh1,n=1000,k=6,colors=6/reed-solomon,q=73,points=71/catalog,entry=99/check=116129638"},
    {"seeded, k = 5",
     "eh1,n=1000,k=5,colors=5/seeded,seed=0,size=43543,low=1255,high=2090/check=477640596"},
};

static evenhue_family family;
static evenhue_stream stream;
static uint8_t colors[N];

static void stream_members(void) {
    for (int i = 0; i < MEMBERS; i++)
        require(evenhue_stream_next(&stream));
}

int main(void) {
    if (!known_answers_hold())
        return 1;
    for (size_t i = 0; i < sizeof families / sizeof *families; i++) {
        require(evenhue_family_open(&family, families[i].descriptor));
        require(evenhue_stream_open(&stream, &family, 0, colors, N));
        uint64_t tenths = instructions(stream_members) * 10 / (N * MEMBERS);
        print("instructions per color, ");
        print(families[i].name);
        print(": ");
        print_tenths(tenths);
        print("\n");
    }
    print("state: ");
    print_number(sizeof family + sizeof stream);
    print("\nstack: ");
    print_number(peak_stack());
    print("\n");
    return 0;
}
