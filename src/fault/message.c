/* An instance's values and keys in a message, or words for them where they are hidden. */
#include "fault/message.h"

#include "base/quote.h"
#include "fault/location.h"

enum { NAME_LENGTH = 60 };

static void add_type_name(Buffer *out, const Value *value) {
    buffer_add(out, kind_text(value->kind & KINDS_NUMBER ? KIND_FRACTION : value->kind));
}

void message_add_value(const Message *message, const Value *value) {
    if (value->kind == KIND_NULL || !message_hides(message, value)) {
        phrase_value(message->out, value);
        return;
    }
    message_add(message, value->kind & KINDS_CONTAINER ? "an " : "a ");
    add_type_name(message->out, value);
}

void wording_add_subject(Buffer *out, const Value *value, const Secrets *secrets) {
    if (value->kind & KINDS_CONTAINER ||
        (value->kind != KIND_NULL && secrets_hide(secrets, value))) {
        buffer_add(out, TEXT("the "));
        add_type_name(out, value);
    } else {
        phrase_value(out, value);
    }
}

/* A string with one of these can look just like the one that was expected. */
static void add_invisible_character(Buffer *out, Text text) {
    static const struct {
        uint32_t first, last;
        const char *name;
    } INVISIBLE[] = {
        {0xA0, 0xA0, "a no-break space"},           {0xAD, 0xAD, "a soft hyphen"},
        {0x300, 0x36F, "a combining accent"},       {0x2000, 0x200A, "a special space"},
        {0x200B, 0x200D, "an invisible character"}, {0x2010, 0x2014, "a dash that is not \"-\""},
        {0x202F, 0x202F, "a no-break space"},       {0x2060, 0x2060, "an invisible character"},
    };
    uint32_t code_point;
    for (size_t length; (length = utf8_decode(text, &code_point)); text = text_from(text, length)) {
        for (size_t i = 0; code_point >= INVISIBLE[0].first && i < COUNT_OF(INVISIBLE); i++) {
            if (code_point >= INVISIBLE[i].first && code_point <= INVISIBLE[i].last) {
                buffer_printf(out, ", which has %s (U+%04X)", INVISIBLE[i].name,
                              (unsigned)code_point);
                return;
            }
        }
    }
}

void message_add_found(const Message *message, const Value *value, Kinds expected) {
    if (value->kind != KIND_NULL && message_hides(message, value)) {
        if (!(value->kind & expected)) {
            message_add_value(message, value);
            return;
        }
        message_add(message, "another ");
        add_type_name(message->out, value);
        return;
    }
    if (!(value->kind & (expected | KIND_NULL | KIND_BOOLEAN))) {
        message_add(message, "the ");
        add_type_name(message->out, value);
        message_add(message, " ");
    }
    phrase_value(message->out, value);
    if (expected & value->kind & KIND_STRING)
        add_invisible_character(message->out, value_text(value));
}

bool message_hides_key(const Message *message, const Fault *fault) {
    return secrets_hide_key(message->secrets, fault_object(fault), fault->subject);
}

void message_add_property(const Message *message, const Fault *fault) {
    message_add(message, "property");
    if (message_hides_key(message, fault))
        return;
    message_add(message, " ");
    phrase_value(message->out, fault->subject);
}

void message_add_way(const Message *message, const char *before, const Fault *fault,
                     const Finding *base) {
    Buffer pointer = {0};
    location_add_shown_from(&pointer, fault, base, message->secrets, NAME_LENGTH);
    if (pointer.length) {
        message_add(message, before);
        buffer_add_safe(message->out, text_from(buffer_text(&pointer), 1));
    }
    buffer_free(&pointer);
}
