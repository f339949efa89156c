/* The careful reader on generated JSON: cJSON gives a second opinion, and what is written is read
 * back the same. */
#include "support/check.h"
#include "support/documents.h"
#include "support/random.h"

#include <cJSON.h>

enum { ROUNDS = 5000, DEEPEST = 5 };

static Random seeded = {8259};
static Buffer text;
static Sample first, second;

/* cJSON cannot hold NUL or a lone surrogate, so only `is_wild` text has those. */
static void add_characters(bool is_wild) {
    static const char *const TAME[] = {
        "a",       "plain text of some length",
        "é",       "日",
        "😀",       "\x7F",
        "/",       "'",
        "\\\"",    "\\\\",
        "\\/",     "\\b",
        "\\f",     "\\n",
        "\\r",     "\\t",
        "\\u001F", "\\u00e9",
        "\\uFFFF", "\\uD83D\\ude00",
        "\u2028",
    };
    static const char *const WILD[] = {"\\u0000", "\\ud800", "\\uDFFF"};
    for (size_t count = random_below(&seeded, 6); count; count--)
        buffer_add_string(&text, is_wild && random_percent(&seeded, 30)
                                     ? RANDOM_PICK(&seeded, WILD)
                                     : RANDOM_PICK(&seeded, TAME));
}

static void add_space(void) {
    static const char *const SPACES[] = {"", "", "", " ", "\t", "\n  ", "\r\n"};
    buffer_add_string(&text, RANDOM_PICK(&seeded, SPACES));
}

static void add_number(void) {
    static const char *const FRACTIONS[] = {"", "", ".0", ".25", ".000123456789012345678901"};
    static const char *const EXPONENTS[] = {"", "", "", "e0", "E+12", "e-07"};
    buffer_add_string(&text, random_percent(&seeded, 30) ? "-" : "");
    uint64_t whole = random_next(&seeded);
    buffer_add_unsigned(&text, whole >> random_below(&seeded, 64));
    buffer_add_string(&text, RANDOM_PICK(&seeded, FRACTIONS));
    buffer_add_string(&text, RANDOM_PICK(&seeded, EXPONENTS));
}

static void add_value(int depth, bool is_wild);

static void add_container(int depth, bool is_object, bool is_wild) {
    buffer_add_byte(&text, is_object ? '{' : '[');
    for (size_t i = 0, count = random_below(&seeded, 5); i < count; i++) {
        buffer_add_string(&text, i ? "," : "");
        if (is_object) {
            buffer_printf(&text, "\"%zu", i);
            add_characters(is_wild);
            buffer_add_string(&text, "\" :");
        }
        add_value(depth + 1, is_wild);
    }
    add_space();
    buffer_add_byte(&text, is_object ? '}' : ']');
}

static void add_value(int depth, bool is_wild) {
    static const char *const LITERALS[] = {"null", "true", "false"};
    add_space();
    size_t choice = random_below(&seeded, depth < DEEPEST ? 6 : 3);
    if (choice == 0) {
        buffer_add_string(&text, RANDOM_PICK(&seeded, LITERALS));
    } else if (choice == 1) {
        add_number();
    } else if (choice == 2) {
        buffer_add_byte(&text, '"');
        add_characters(is_wild);
        buffer_add_byte(&text, '"');
    } else {
        add_container(depth, choice % 2, is_wild);
    }
    add_space();
}

static const char *generate(bool is_wild) {
    text.length = 0;
    add_value(0, is_wild);
    return buffer_string(&text);
}

static bool agrees(const Value *value, const cJSON *other);

static bool contents_agree(const Value *container, const cJSON *other) {
    const Value *value = container + 1;
    for (const cJSON *child = other->child; child; child = child->next) {
        if (container->kind == KIND_OBJECT && !text_is(value_text(value++), child->string))
            return false;
        if (!agrees(value, child))
            return false;
        value = value_next(value);
    }
    return true;
}

static bool agrees(const Value *value, const cJSON *other) {
    if (value->kind & KINDS_CONTAINER)
        return other->type == (value->kind == KIND_ARRAY ? cJSON_Array : cJSON_Object) &&
               cJSON_GetArraySize(other) == (int)value->length && contents_agree(value, other);
    if (value->kind == KIND_STRING)
        return cJSON_IsString(other) && text_is(value_text(value), other->valuestring);
    if (value->kind == KIND_BOOLEAN)
        return other->type == (value_is_true(value) ? cJSON_True : cJSON_False);
    if (value->kind == KIND_NULL)
        return cJSON_IsNull(other);
    char number[64];
    snprintf(number, sizeof number, "%.*s", TEXT_ARGS(value_text(value)));
    return cJSON_IsNumber(other) && strtod(number, NULL) == other->valuedouble;
}

static void check_agreement(const Value *root) {
    cJSON *other = cJSON_ParseWithOpts(buffer_string(&text), NULL, true);
    if (!CHECK(root && other && agrees(root, other)) && check_failures < 3)
        printf("# %.*s\n", TEXT_ARGS(sample_outcome(&first)));
    cJSON_Delete(other);
}

static void cJSON_reads_the_same_values(void) {
    static const Syntax SYNTAXES[] = {SYNTAX_JSON, SYNTAX_JSONC, SYNTAX_JSON5};
    for (size_t round = 0; round < ROUNDS; round++)
        check_agreement(sample_read(&first, generate(false), SYNTAXES[round % 3]));
}

/* cJSON is the more lenient of the two, so this holds in one direction only. */
static void damaged_text_that_is_still_accepted_is_JSON_to_cJSON_too(void) {
    static const char DAMAGE[] = "[]{},:\"' +-.1etx/";
    for (size_t round = 0; round < ROUNDS; round++) {
        generate(false);
        size_t place = random_below(&seeded, text.length);
        text.data[place] = DAMAGE[random_below(&seeded, sizeof DAMAGE - 1)];
        const Value *root = sample_read(&first, buffer_string(&text), SYNTAX_JSON);
        bool has_surrogate = strcasestr(buffer_string(&text), "\\ud");
        if (root && !has_surrogate)
            check_agreement(root);
    }
}

static void what_is_written_is_read_back_the_same(void) {
    Buffer written = {0};
    for (size_t round = 0; round < ROUNDS; round++) {
        const Value *root = sample_read(&first, generate(true), SYNTAX_JSON);
        written.length = 0;
        CHECK(root && (round % 2 ? json_write : json_write_indented)(&written, root));
        CHECK(sample_read_with(&second, buffer_text(&written), SYNTAX_JSON, &READ_DEFAULTS));
        CHECK(samples_are_identical(&first, &second));
    }
    buffer_free(&written);
}

int main(void) {
    RUN(cJSON_reads_the_same_values);
    RUN(damaged_text_that_is_still_accepted_is_JSON_to_cJSON_too);
    RUN(what_is_written_is_read_back_the_same);
    buffer_free(&text);
    sample_free(&first);
    sample_free(&second);
    return check_finish();
}
