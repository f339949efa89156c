/* Writes pruned items to a temporary file, and copies them from there to the output. */
#include "stream/spool.h"

#include "base/file.h"
#include "document/writer.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

enum { COPIED_AT_ONCE = 128 << 10 };

typedef struct SpoolPrinter {
    Spool *spool;
    const Abridged *abridged;
    OutputSlot *slot;
    PieceKind kind;
    Buffer pending;
} SpoolPrinter;

/* If standard output is closed, the file must not take its number. */
Spool *spool_new(void) {
    const char *folder = getenv("TMPDIR");
    Buffer path = {0};
    buffer_printf(&path, "%s/jsv-XXXXXX", folder && *folder ? folder : "/tmp");
    buffer_string(&path);
    int made = mkstemp(path.data);
    int descriptor = made < 0 ? -1 : fcntl(made, F_DUPFD_CLOEXEC, STDERR_FILENO + 1), error = errno;
    if (made >= 0) {
        unlink(path.data);
        close(made);
    }
    buffer_free(&path);
    errno = error;
    if (descriptor < 0)
        return NULL;
    Spool *spool = NEW(Spool);
    spool->descriptor = descriptor;
    return spool;
}

void spool_free(Spool *spool) {
    if (spool)
        close(spool->descriptor);
    free(spool);
}

void spool_add(Spool *spool, Text text) {
    if (!spool->error)
        spool->error = write_all(spool->descriptor, text);
    spool->length += text.length;
}

static void flush(SpoolPrinter *printer) {
    batch_add(&printer->slot->batch, printer->kind, buffer_text(&printer->pending));
    slot_flush(printer->slot);
    printer->kind = PIECE_RECORD_REST;
    printer->pending.length = 0;
}

/* The first item's comma is left out. */
static void print_gap(SpoolPrinter *printer, const Gap *gap) {
    Spool *spool = printer->spool;
    for (size_t at = gap->spool_start + 1;
         at < gap->spool_end && !spool->error && !queue_is_stopped(printer->slot->queue);) {
        size_t room = gap->spool_end - at < COPIED_AT_ONCE ? gap->spool_end - at : COPIED_AT_ONCE;
        ssize_t got =
            pread(spool->descriptor, buffer_reserve(&printer->pending, room), room, (off_t)at);
        if (got > 0) {
            printer->pending.length += (size_t)got;
            at += (size_t)got;
            flush(printer);
        } else if (got == 0 || errno != EINTR) {
            spool->error = got < 0 ? errno : EIO;
        }
    }
}

static void print_value(SpoolPrinter *printer, const Value *value) {
    Buffer *out = &printer->pending;
    if (value->flags & VALUE_GAP) {
        print_gap(printer, abridged_find_gap(printer->abridged, value));
        return;
    }
    if (!(value->flags & VALUE_ABRIDGED)) {
        json_write(out, value);
        return;
    }
    bool is_object = value->kind == KIND_OBJECT;
    buffer_add_byte(out, is_object ? '{' : '[');
    size_t index = 0;
    FOR_ITEMS (part, value) {
        if (index)
            buffer_add_byte(out, is_object && index % 2 ? ':' : ',');
        index++;
        print_value(printer, part);
    }
    buffer_add_byte(out, is_object ? '}' : ']');
}

void spool_print(Spool *spool, const Abridged *abridged, const Value *value, OutputSlot *slot) {
    SpoolPrinter printer = {spool, abridged, slot, .kind = PIECE_RECORD};
    print_value(&printer, value);
    buffer_add_byte(&printer.pending, '\n');
    if (!spool->error)
        flush(&printer);
    buffer_free(&printer.pending);
}
