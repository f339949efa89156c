/* A static jsv brings its own source of pages for malloc. Whichever one is linked, blocks keep
 * their bytes and calloc's are zero, also when they are reused and when a pool has run out. */
#include "support/check.h"
#include "support/random.h"

#include <stdlib.h>
#include <string.h>

enum { BLOCKS = 200, ROUNDS = 1500, LARGEST_SHIFT = 21 };

static bool is_filled(const unsigned char *bytes, size_t size, unsigned char byte) {
    return !size || (bytes[0] == byte && memcmp(bytes, bytes + 1, size - 1) == 0);
}

static void blocks_of_any_size_keep_their_bytes(void) {
    static unsigned char *blocks[BLOCKS];
    static size_t sizes[BLOCKS];
    Random random = {1};
    for (size_t round = 0; round < ROUNDS && !check_failures; round++) {
        size_t i = random_below(&random, BLOCKS);
        size_t size = 1 + random_below(&random, 2UL << random_below(&random, LARGEST_SHIFT));
        unsigned char mark = (unsigned char)(i + 1);
        CHECK(is_filled(blocks[i], sizes[i], mark));
        bool is_new = random_percent(&random, 50);
        if (is_new)
            free(blocks[i]);
        blocks[i] = is_new ? calloc(size, 1) : realloc(blocks[i], size);
        if (!blocks[i])
            abort();
        CHECK(is_new ? is_filled(blocks[i], size, 0)
                     : is_filled(blocks[i], size < sizes[i] ? size : sizes[i], mark));
        memset(blocks[i], mark, sizes[i] = size);
    }
    for (size_t i = 0; i < BLOCKS; i++)
        free(blocks[i]);
}

int main(void) {
    RUN(blocks_of_any_size_keep_their_bytes);
    return check_finish();
}
