/* ISA-L against zlib, on whole, cut and damaged archives that come in pieces of any size. */
#include "input/inflater.h"
#include "base/buffer.h"
#include "input/archive.h"
#include "support/check.h"
#include "support/rounds.h"

#define ZLIB_CONST
#include <zlib.h>

/* Appends a member with every optional field of the header, or with none. */
static void add_member(Buffer *packed, Buffer *plain, Random *random) {
    size_t start = plain->length;
    for (size_t lines = random_below(random, random_percent(random, 4) ? 6000 : 40); lines; lines--)
        buffer_printf(plain, "{\"id\": %zu}\n", random_below(random, 1000));
    Text text = text_from(buffer_text(plain), start);
    uInt room = (uInt)text.length + 1024;
    z_stream stream = {.next_in = (const Bytef *)text.data,
                       .avail_in = (uInt)text.length,
                       .next_out = (Bytef *)buffer_reserve(packed, room),
                       .avail_out = room};
    deflateInit2(&stream, (int)random_below(random, 7), Z_DEFLATED, MAX_WBITS + 16, 8, 0);
    Bytef field[] = "field";
    gz_header header = {.name = field, .comment = field, .extra = field, .extra_len = 5, .hcrc = 1};
    if (random_percent(random, 30))
        deflateSetHeader(&stream, &header);
    deflate(&stream, Z_FINISH);
    packed->length += stream.total_out;
    deflateEnd(&stream);
}

/* Frees the archive, and returns whether it was sound. */
static bool unpack(Archive *archive, Text packed, size_t piece, size_t room, Buffer *out) {
    for (size_t at = 0; at < packed.length && !archive_error(archive); at += piece) {
        Text rest = text_slice(packed, at, at + piece < packed.length ? at + piece : packed.length);
        for (size_t got; (got = archive_unpack(archive, &rest, buffer_reserve(out, room), room));)
            out->length += got;
    }
    archive_finish(archive);
    bool is_sound = !archive_error(archive);
    archive_free(archive);
    return is_sound;
}

static void compare_once(Random *random) {
    static const size_t SIZES[] = {1, 7, 300, 1 << 16, 1 << 18};
    Buffer packed = {0}, plain = {0}, fast = {0}, portable = {0};
    for (size_t members = 1 + random_below(random, 2); members; members--)
        add_member(&packed, &plain, random);
    size_t place = 4 + random_below(random, packed.length - 4), harm = random_below(random, 4);
    if (harm == 1)
        packed.length = place;
    else if (harm > 1)
        packed.data[place] = (char)(packed.data[place] ^ 1 << random_below(random, 8));
    Text bytes = buffer_text(&packed);
    size_t piece = RANDOM_PICK(random, SIZES), room = RANDOM_PICK(random, SIZES);
    bool is_sound = unpack(archive_new(bytes), bytes, piece, room, &fast);
    CHECK(is_sound == unpack(archive_new_portable(bytes), bytes, piece, room, &portable));
    CHECK(harm || (is_sound && text_equal(buffer_text(&fast), buffer_text(&plain))));
    /* Where the bytes are wrong, the two may notice at different places. */
    CHECK(!is_sound || text_equal(buffer_text(&fast), buffer_text(&portable)));
    /* ISA-L decodes up to three codes at once, so before a cut it may give two bytes fewer. */
    if (harm == 1)
        CHECK(text_starts_with(buffer_text(&portable), buffer_text(&fast)) &&
              fast.length + 2 >= portable.length);
    Buffer *all[] = {&packed, &plain, &fast, &portable};
    for (size_t i = 0; i < COUNT_OF(all); i++)
        buffer_free(all[i]);
}

static void both_inflaters_give_the_same_bytes_and_verdicts(void) {
    Inflater *inflater = inflater_new();
    if (!inflater) {
        check_skip("ISA-L is not installed");
        return;
    }
    inflater_free(inflater);
    Random random = random_seeded(1);
    for (size_t round = rounds(2000); round; round--)
        compare_once(&random);
}

int main(void) {
    RUN(both_inflaters_give_the_same_bytes_and_verdicts);
    return check_finish();
}
