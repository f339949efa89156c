/* Holds `jsv compat` and `jsv example` against the engine. Schemas are made from a few names and
 * numbers, so that every small value can be tried on them. */
#include "compat/compat.h"

#include "compat/example.h"
#include "support/check.h"
#include "support/generate.h"
#include "support/rounds.h"
#include "support/trial.h"
#include "syntax/reader.h"

enum { DEPTH = 64, STEPS = 2000000 };

static const EngineOptions LIMITS = {.max_depth = DEPTH, .max_steps = STEPS};

static Random seeded;
static Buffer small_text;
static Document small_values;

/* %S is a subschema for a part of the value, which may be a reference, and %I one for the value
 * itself. %n is a number, %c a count, %N a name, %P a pattern, %T a type and %V a value. */
static const char *const KEYWORDS[] = {
    "'type':%T",
    "'type':%T",
    "'type':['null',%T]",
    "'const':%V",
    "'enum':[%V,'x',7]",
    "'minimum':%n",
    "'exclusiveMinimum':%n",
    "'maximum':%n",
    "'exclusiveMaximum':%n",
    "'multipleOf':2",
    "'multipleOf':0.5",
    "'multipleOf':1.5",
    "'minLength':%c",
    "'maxLength':%c",
    "'pattern':%P",
    "'minItems':%c",
    "'maxItems':%c",
    "'uniqueItems':true",
    "'items':%S",
    "'prefixItems':[%S]",
    "'prefixItems':[%S,%S]",
    "'contains':%S",
    "'contains':%S,'minContains':%c",
    "'contains':%S,'maxContains':%c",
    "'unevaluatedItems':%S",
    "'minProperties':%c",
    "'maxProperties':%c",
    "'required':[%N]",
    "'properties':{%N:%S}",
    "'properties':{'a':%S,'b':%S}",
    "'properties':{'a':%S},'required':['a']",
    "'patternProperties':{%P:%S}",
    "'additionalProperties':%S",
    "'propertyNames':%I",
    "'dependentRequired':{%N:[%N]}",
    "'dependentSchemas':{%N:%I}",
    "'unevaluatedProperties':%S",
    "'allOf':[%I,%I]",
    "'anyOf':[%I,%I]",
    "'oneOf':[%I,%I]",
    "'oneOf':[%I,%I,%I]",
    "'not':%I",
    "'not':%I",
    "'if':%I,'then':%I",
    "'if':%I,'then':%I,'else':%I",
    "'anyOf':[%I,%I],'unevaluatedProperties':%S",
    "'anyOf':[%I,%I],'unevaluatedItems':%S",
};

static const struct {
    char hole;
    const char *words[9];
} FILLERS[] = {
    {'n', {"-1", "0", "0.5", "1", "2", "3"}},
    {'c', {"0", "1", "1", "2", "2", "3"}},
    {'N', {"'a'", "'b'", "'ab'"}},
    {'P', {"'^a'", "'b$'", "'^[ab]*$'", "'^.$'", "'^(?!a)'", "'a.'", "'^(.)\\\\1'", "'\\\\bb'"}},
    {'T', {"'string'", "'integer'", "'number'", "'array'", "'object'", "'boolean'", "'object'"}},
    {'V', {"1", "0.5", "'a'", "true", "[]", "[1]", "{}", "{'a':1}"}},
};

static const char *const SMALL_SCALARS[] = {
    "1", "'a'", "null", "0.5", "2",  "'b'",  "true", "false", "-1",   "0",    "3",    "4",
    "7", "1.0", "1.5",  "2.5", "-2", "0.25", "''",   "'x'",   "'aa'", "'ab'", "'ba'", "'abb'",
};

/* The texts here have ' for ". */
static void add_quoting_byte(Buffer *out, char byte) {
    buffer_add(out, byte == '\'' ? TEXT("\"") : (Text){&byte, 1});
}

static void add_quoting(Buffer *out, const char *text) {
    for (; *text; text++)
        add_quoting_byte(out, *text);
}

/* One random choice in a schema is made differently if `mutation` counts down to it. */
typedef struct Maker {
    Random random;
    Buffer *out;
    size_t mutation;
} Maker;

static void make_schema(Maker *maker, int room, bool is_inside);

static void make_keyword(Maker *maker, int room) {
    for (const char *at = RANDOM_PICK(&maker->random, KEYWORDS); *at; at++) {
        if (*at != '%') {
            add_quoting_byte(maker->out, *at);
        } else if (*++at == 'S' || *at == 'I') {
            make_schema(maker, room - 1, *at == 'S');
        } else {
            size_t row = 0, count = 1;
            while (FILLERS[row].hole != *at)
                row++;
            while (FILLERS[row].words[count])
                count++;
            add_quoting(maker->out, FILLERS[row].words[random_below(&maker->random, count)]);
        }
    }
}

static void make_keywords(Maker *maker, int room) {
    for (size_t left = 1 + random_below(&maker->random, 3); left; left--) {
        Random after = {random_next(&maker->random)};
        maker->random.state += maker->mutation-- == 0;
        make_keyword(maker, room);
        maker->random = after;
        buffer_add_string(maker->out, left > 1 ? "," : "");
    }
}

static void make_schema(Maker *maker, int room, bool is_inside) {
    static const char *const LEAVES[] = {"true", "false", "{'type':'integer'}", "{'minLength':1}"};
    static const char *const REFERENCES[] = {"{'$ref':'#'}", "{'$ref':'#/$defs/d'}",
                                             "{'not':{'$ref':'#/$defs/d'}}"};
    if (is_inside && random_percent(&maker->random, 25)) {
        add_quoting(maker->out, RANDOM_PICK(&maker->random, REFERENCES));
    } else if (room < 0 || random_percent(&maker->random, 15)) {
        add_quoting(maker->out, RANDOM_PICK(&maker->random, LEAVES));
    } else {
        buffer_add_byte(maker->out, '{');
        make_keywords(maker, room);
        buffer_add_byte(maker->out, '}');
    }
}

static void make_root(Buffer *out, uint64_t seed, size_t mutation) {
    Maker maker = {{seed}, out, mutation};
    out->length = 0;
    buffer_add_byte(out, '{');
    make_keywords(&maker, 1 + (int)(seed % 2));
    add_quoting(out, ",'$defs':{'d':");
    make_schema(&maker, 1, false);
    buffer_add_string(out, "}}");
}

/* Appends every array of up to three of `parts`, and every object with them under three names. */
static void add_containers(Buffer *out, const char *const *parts, size_t count) {
    static const char *const KEYS[] = {"'a':", "'b':", "'ab':"};
    size_t base = count + 1;
    for (size_t code = 0; code < base * base * base; code++) {
        size_t digits[] = {code % base, code / base % base, code / base / base};
        bool has_gap = (!digits[0] && digits[1]) || (!digits[1] && digits[2]);
        for (int is_object = has_gap; is_object < 2; is_object++) {
            buffer_add_string(out, is_object ? ",{" : ",[");
            for (size_t i = 0, written = 0; i < COUNT_OF(digits); i++) {
                if (!digits[i])
                    continue;
                add_quoting(out, written++ ? "," : "");
                add_quoting(out, is_object ? KEYS[i] : "");
                add_quoting(out, parts[digits[i] - 1]);
            }
            buffer_add_byte(out, is_object ? '}' : ']');
        }
    }
}

static bool read_json(Document *document, Text text) {
    ReadError error;
    return document_read(document, text, SYNTAX_JSON, &READ_DEFAULTS, &error) == READ_OK;
}

static void list_small_values(void) {
    static const char *const NESTED[] = {"1", "[]", "{}", "[1]", "{'a':'a'}", "[[]]", "{'a':{}}"};
    add_quoting(&small_text, "[{'x':1},{'':null},{'aa':'a'},{'x':[],'y':2},[1,1.0]");
    for (size_t i = 0; i < COUNT_OF(SMALL_SCALARS); i++) {
        buffer_add_byte(&small_text, ',');
        add_quoting(&small_text, SMALL_SCALARS[i]);
    }
    add_containers(&small_text, SMALL_SCALARS, 6);
    add_containers(&small_text, NESTED, COUNT_OF(NESTED));
    buffer_add_byte(&small_text, ']');
    read_json(&small_values, buffer_text(&small_text));
}

static Verdict verdict_on(const Trial *trial, const Value *value) {
    return engine_verdict(trial->optimized, &(Subject){.value = value});
}

static bool tells_apart(const Trial *old, const Trial *new, const Value *value) {
    return verdict_on(old, value) == VERDICT_VALID && verdict_on(new, value) == VERDICT_INVALID;
}

/* Counts the pair under its status, and fails if the answer is wrong for one of `values`. */
static void check_pair(const Trial *old, const Trial *new, const Value *values, size_t *counts) {
    Comparison comparison = {0};
    compat_compare(old->program, new->program, &(CompatOptions){0}, &LIMITS, &comparison);
    Status status = comparison_status(&comparison);
    counts[status]++;
    bool is_right = true;
    FOR_ITEMS (value, values)
        is_right = is_right && (status || CHECK(!tells_apart(old, new, value)));
    Document example = {0};
    FOR_LIST (change, comparison.breaks)
        is_right &= CHECK(read_json(&example, change->example)) &&
                    CHECK(tells_apart(old, new, example.values)) &&
                    CHECK(value_at(example.values, change->pointer));
    if (!is_right)
        printf("# old: %.*s\n# new: %.*s\n", TEXT_ARGS(old->schema), TEXT_ARGS(new->schema));
    document_free(&example);
    comparison_free(&comparison);
}

static void check_texts(const Buffer texts[2], const SchemaOptions *options, const Value *values,
                        size_t *counts) {
    Trial old, new;
    bool are_sound = trial_start(&old, buffer_text(&texts[0]), options, 0);
    if (trial_start(&new, buffer_text(&texts[1]), options, 0) && are_sound) {
        check_pair(&old, &new, values, counts);
        check_pair(&new, &old, values, counts);
    }
    trial_end(&old);
    trial_end(&new);
}

/* The test would prove nothing if nearly all pairs were unknown, or all had the same answer. */
static void check_counts(const size_t *counts, size_t percent_unknown) {
    size_t total = counts[STATUS_OK] + counts[STATUS_BAD_DATA] + counts[STATUS_NO_VERDICT];
    printf("# %zu compatible, %zu breaking, %zu unknown\n", counts[STATUS_OK],
           counts[STATUS_BAD_DATA], counts[STATUS_NO_VERDICT]);
    CHECK(counts[STATUS_OK] > total / 5 && counts[STATUS_BAD_DATA] > total / 10);
    CHECK(counts[STATUS_NO_VERDICT] * 100 <= total * percent_unknown);
}

static void no_small_value_breaks_a_compatible_pair(void) {
    Buffer texts[2] = {0};
    size_t counts[STATUS_NO_VERDICT + 1] = {0};
    for (size_t round = rounds(400); round; round--) {
        uint64_t seed = random_next(&seeded);
        make_root(&texts[0], seed, SIZE_MAX);
        make_root(&texts[1], seed + (round % 8 == 0), random_below(&seeded, 5));
        check_texts(texts, &(SchemaOptions){.max_depth = DEPTH}, small_values.values, counts);
    }
    check_counts(counts, 2);
    buffer_free(&texts[0]);
    buffer_free(&texts[1]);
}

/* Copies a generated schema with more keywords in one of its subschemas. */
static void add_edited(Buffer *out, Generator generator, const Trial *trial) {
    const Program *program = trial->program;
    const Schema *schema = program->schemas.items[random_below(&seeded, program->schemas.count)];
    schema = schema->value->kind == KIND_OBJECT && schema->value->length ? schema : program->root;
    size_t at = document_offset(&schema->resource->source->document, schema->value) + 1;
    buffer_add(out, text_slice(trial->schema, 0, at));
    generator.out = out;
    fill(&generator, "%K,",
         (Spot){schema->resource->dialect, 0, DEFINITION_COUNT, .theme = any_theme(&generator)});
    buffer_add(out, text_from(trial->schema, at));
}

static void nor_does_a_random_value_with_any_dialect_or_option(void) {
    enum { INSTANCES = 150 };
    Buffer texts[2] = {0}, instances = {0};
    Document values = {0};
    size_t counts[STATUS_NO_VERDICT + 1] = {0};
    for (size_t round = rounds(150); round; round--) {
        SchemaOptions options = options_from_bits(round % 4 ? 0 : (unsigned)round / 4, DEPTH);
        Generator generator = {.random = &seeded,
                               .out = &texts[0],
                               .base = "example.com",
                               .has_extensions = options.inline_types,
                               .theme = "oas"[round % 3]};
        texts[0].length = texts[1].length = instances.length = 0;
        generate_schema(&generator);
        Trial trial;
        if (trial_start(&trial, buffer_text(&texts[0]), &options, 0))
            add_edited(&texts[1], generator, &trial);
        trial_end(&trial);
        generator.out = &instances;
        for (size_t i = 0; i < INSTANCES; i++) {
            buffer_add_byte(&instances, i ? ',' : '[');
            generate_instance(&generator);
        }
        buffer_add_byte(&instances, ']');
        if (CHECK(read_json(&values, buffer_text(&instances))))
            check_texts(texts, &options, values.values, counts);
    }
    check_counts(counts, 10);
    document_free(&values);
    buffer_free(&instances);
    buffer_free(&texts[0]);
    buffer_free(&texts[1]);
}

/* Returns how many there were, after appending each to `list`. */
static size_t list_examples(const Trial *trial, size_t most, Buffer *list, Status *status) {
    Examples *examples = examples_new(trial->program, &LIMITS, random_below(&seeded, 2));
    Problems problems = {0};
    Buffer text = {0};
    size_t count = 0;
    while (count < most && !(*status = examples_next(examples, &text, &problems)))
        buffer_printf(list, "%s%s", count++ ? "," : "", buffer_string(&text));
    buffer_free(&text);
    problems_free(&problems);
    examples_free(examples);
    return count;
}

static void examples_are_valid_and_different_and_end_only_when_no_value_is_left(void) {
    enum { MOST = 6 };
    Buffer text = {0}, list = {0};
    Document found = {0};
    size_t ended = 0;
    for (size_t round = rounds(200); round; round--) {
        make_root(&list, random_next(&seeded), SIZE_MAX);
        text.length = 0;
        buffer_printf(&text, "{\"allOf\":[{\"type\":\"%s\"}],%s", round % 2 ? "array" : "object",
                      buffer_string(&list) + 1);
        Trial trial;
        Status status = STATUS_OK;
        CHECK(trial_start(&trial, buffer_text(&text), &(SchemaOptions){.max_depth = DEPTH}, 0));
        list.length = 0;
        buffer_add_byte(&list, '[');
        size_t count = list_examples(&trial, MOST, &list, &status);
        buffer_add_byte(&list, ']');
        Arena arena = {0};
        ValueTable seen = value_table_new(&arena, MOST, LENIENT_NONE);
        bool is_right = CHECK(read_json(&found, buffer_text(&list)));
        FOR_ITEMS (value, found.values) {
            is_right &= CHECK(verdict_on(&trial, value) == VERDICT_VALID);
            value_table_add(&seen, value);
        }
        is_right &= CHECK(seen.count == count);
        ended += status == STATUS_BAD_DATA;
        FOR_ITEMS (value, small_values.values)
            if (is_right && status == STATUS_BAD_DATA && verdict_on(&trial, value) == VERDICT_VALID)
                is_right = CHECK(value_table_find(&seen, value) != NOT_FOUND);
        if (!is_right)
            printf("# %s\n", buffer_string(&text));
        arena_free(&arena);
        trial_end(&trial);
    }
    CHECK(ended > 0);
    document_free(&found);
    buffer_free(&text);
    buffer_free(&list);
}

int main(void) {
    seeded = random_seeded(2024);
    list_small_values();
    RUN(no_small_value_breaks_a_compatible_pair);
    RUN(nor_does_a_random_value_with_any_dialect_or_option);
    RUN(examples_are_valid_and_different_and_end_only_when_no_value_is_left);
    document_free(&small_values);
    buffer_free(&small_text);
    return check_finish();
}
