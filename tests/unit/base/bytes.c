/* A static jsv brings its own memmove, memset, memcmp and memchr. Whichever ones are linked, they
 * are held against plain loops, for each short length and overlap and for some long ones. */
#include "support/check.h"

#include <stddef.h>
#include <string.h>

enum { SIZE = 8192, MIDDLE = 3000 };

/* Through pointers, so that the compiler puts no code of its own in their place. */
static void *(*volatile move)(void *, const void *, size_t) = memmove;
static void *(*volatile set)(void *, int, size_t) = memset;
static int (*volatile compare)(const void *, const void *, size_t) = memcmp;
static void *(*volatile find)(const void *, int, size_t) = memchr;

static unsigned char bytes[SIZE], original[SIZE];

static void refill(void) {
    for (size_t i = 0; i < SIZE; i++)
        bytes[i] = original[i] = (unsigned char)(1 + i % 251);
}

static size_t next_length(size_t length) {
    return length < 70 ? length + 1 : length * 2;
}

static void moving_copies_just_its_bytes_at_any_overlap(void) {
    static const ptrdiff_t SHIFTS[] = {-2500, -33, -16, -1, 0, 1, 15, 17, 2500};
    for (size_t length = 0; length < 2500; length = next_length(length)) {
        for (size_t s = 0; s < sizeof SHIFTS / sizeof *SHIFTS; s++) {
            size_t to = (size_t)(MIDDLE + SHIFTS[s]), wrong = 0;
            refill();
            move(bytes + to, bytes + MIDDLE, length);
            for (size_t i = 0; i < SIZE; i++)
                wrong += bytes[i] != original[i >= to && i < to + length ? i - to + MIDDLE : i];
            CHECK(wrong == 0);
        }
    }
}

static void setting_fills_just_its_bytes(void) {
    for (size_t length = 0; length < 2500; length = next_length(length)) {
        size_t wrong = 0;
        refill();
        set(bytes + MIDDLE, 0xFF, length);
        for (size_t i = 0; i < SIZE; i++)
            wrong += bytes[i] != (i >= MIDDLE && i < MIDDLE + length ? 0xFF : original[i]);
        CHECK(wrong == 0);
    }
}

static void comparing_and_finding_see_each_place(void) {
    refill();
    for (size_t at = 0; at < SIZE; at++) {
        bytes[at] = 0xFF;
        CHECK(compare(bytes, original, at) == 0 && !find(bytes, 0xFF, at));
        CHECK(compare(bytes, original, at + 1) > 0 && compare(original, bytes, SIZE) < 0);
        CHECK(find(bytes, 0xFF, at + 1) == bytes + at && find(bytes, 0xFF, SIZE) == bytes + at);
        CHECK(!find(bytes + at + 1, 0xFF, SIZE - at - 1) && !find(bytes + at, 0xFF, 0));
        bytes[at] = original[at];
    }
}

int main(void) {
    RUN(moving_copies_just_its_bytes_at_any_overlap);
    RUN(setting_fills_just_its_bytes);
    RUN(comparing_and_finding_see_each_place);
    return check_finish();
}
