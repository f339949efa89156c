#include "report/fingerprint.h"

#include "resolver/sha256.h"

/* Later faults are numbered through the whole run, which takes no memory. */
enum { MOST_REMEMBERED = 50000 };

void fingerprint_add_digits(RenderContext *render, Buffer *out, const Diagnostic *diagnostic) {
    Buffer parts = {0};
    buffer_add(&parts, repository_path(&render->paths, diagnostic->place.file));
    buffer_printf(&parts, "\n%.*s\n", TEXT_ARGS(diagnostic->keyword));
    if (diagnostic->fault) {
        FaultIdentity identity =
            identify_fault(diagnostic->fault, &render->secrets, &render->scratch);
        /* A short value could be guessed from its digest. */
        buffer_add_string(&parts, render->options->hide_values ? "" : identity.digest);
        buffer_add(&parts, identity.pointer);
    } else if (!text_is(diagnostic->keyword, "syntax")) {
        buffer_add(&parts, diagnostic->message);
    }
    sha256_add(out, buffer_text(&parts));
    out->length -= SHA256_DIGITS - FINGERPRINT_DIGITS;
    buffer_free(&parts);
}

void fingerprints_add(Fingerprints *fingerprints, Buffer *out, Text digits) {
    size_t *count = map_get(&fingerprints->counts, digits);
    if (!count && fingerprints->counts.count < MOST_REMEMBERED)
        *map_slot(&fingerprints->counts, arena_copy(&fingerprints->arena, digits)) = count =
            ARENA_NEW(&fingerprints->arena, size_t);
    fingerprints->total++;
    buffer_add(out, digits);
    buffer_printf(out, ":%zu", count ? ++*count : fingerprints->total);
}

void fingerprints_free(Fingerprints *fingerprints) {
    map_free(&fingerprints->counts);
    arena_free(&fingerprints->arena);
}
