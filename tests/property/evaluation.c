/* Generated schemas and instances: every way to evaluate agrees, and verdicts obey the laws that
 * they must. A schema's engines serve all its instances, since plans grow as they are used. */
#include "support/check.h"
#include "support/documents.h"
#include "support/generate.h"
#include "support/rounds.h"
#include "support/trial.h"
#include "syntax/json/cursor.h"

enum { INSTANCES = 40 };

static const ReadOptions READ_OPTIONS = {.max_depth = 1000, .max_size = 1 << 20};

static Random seeded;
static Buffer schema, text;
static Sample instance, variant;
static unsigned option_bits;
static Generator generator;
static JsonCursor *cursor;

/* Starts a round, with no leniency in most, since those turn off the switch on tags. */
static void choose_options(void) {
    option_bits = (unsigned)random_below(&seeded, 32) & (random_percent(&seeded, 75) ? ~3U : ~0U);
    generator = (Generator){.random = &seeded,
                            .has_extensions = options_from_bits(option_bits, 0).inline_types,
                            .theme = "oooooaas"[random_below(&seeded, 8)]};
}

static Text new_schema(Buffer *out, const char *base) {
    out->length = 0;
    generator.out = out;
    generator.base = base;
    generate_schema(&generator);
    return buffer_text(out);
}

static const Value *new_instance(void) {
    text.length = 0;
    generator.out = &text;
    generate_instance(&generator);
    /* The fast reader sets flags that the plan takes shortcuts by. */
    Text record;
    json_cursor_start(cursor, buffer_text(&text), 0, FRAMING_ONE, &READ_OPTIONS);
    CHECK(json_cursor_next(cursor, &instance.document, &record, &instance.error) == READ_OK);
    return instance.document.values;
}

static bool start(Trial *trial, Text source) {
    SchemaOptions options = options_from_bits(option_bits, READ_DEFAULTS.max_depth);
    options.skip_unavailable = generator.planted;
    if (CHECK(trial_start(trial, source, &options, 0)))
        return true;
    FOR_LIST (problem, trial->problems.list)
        if (problem->status)
            printf("# %.*s\n", TEXT_ARGS(problem->message));
    printf("# schema: %.*s\n", TEXT_ARGS(source));
    return false;
}

static void expect(bool holds, const char *otherwise, const Trial *trial) {
    if (!check_true(holds, otherwise, __FILE__, __LINE__))
        printf("# options: %u\n# schema: %.*s\n# instance: %.*s\n", option_bits,
               TEXT_ARGS(trial->schema), TEXT_ARGS(buffer_text(&text)));
}

static void the_plan_the_rules_as_written_and_explaining_agree(void) {
    size_t counts[VERDICT_NONE + 1] = {0}, total = 0;
    for (size_t round = rounds(600); round && !check_failures; round--) {
        Trial trial;
        choose_options();
        bool is_sound = start(&trial, new_schema(&schema, "a.invalid"));
        for (size_t i = 0; is_sound && i < INSTANCES && !check_failures; i++, total++) {
            counts[trial_verdict(&trial, new_instance())]++;
            const char *wrong = trial_disagreement(&trial, &instance.document);
            expect(!wrong, wrong, &trial);
        }
        trial_end(&trial);
    }
    printf("# %zu instances: %zu valid\n", total, counts[VERDICT_VALID]);
    CHECK(counts[VERDICT_VALID] > total / 3 && counts[VERDICT_INVALID] > total / 3);
    CHECK(counts[VERDICT_NONE] == 0);
}

/* Most faults of an optimizer show in the verdict, which is far quicker to get than a report. */
static void the_plan_gives_the_verdict_of_the_rules_as_written(void) {
    for (size_t round = rounds(2000); round && !check_failures; round--) {
        Trial trial;
        choose_options();
        bool is_sound = start(&trial, new_schema(&schema, "a.invalid"));
        for (size_t i = 0; is_sound && i < INSTANCES && !check_failures; i++) {
            Subject subject = {.value = new_instance()};
            expect(trial_verdict(&trial, subject.value) ==
                       engine_verdict(trial.as_written, &subject),
                   "--no-optimize changes the verdict", &trial);
        }
        trial_end(&trial);
    }
}

static void not_inverts_the_verdict_and_allOf_wants_both(void) {
    Buffer other = {0}, negated = {0}, joined = {0};
    for (size_t round = rounds(300); round && !check_failures; round--) {
        choose_options();
        Text a = new_schema(&schema, "a.invalid"), b = new_schema(&other, "b.invalid");
        negated.length = joined.length = 0;
        buffer_printf(&negated, "{\"not\":%.*s}", TEXT_ARGS(a));
        buffer_printf(&joined, "{\"allOf\":[%.*s,%.*s]}", TEXT_ARGS(a), TEXT_ARGS(b));
        Text sources[] = {a, b, buffer_text(&negated), buffer_text(&joined)};
        Trial trials[COUNT_OF(sources)];
        for (size_t t = 0; t < COUNT_OF(trials); t++)
            start(&trials[t], sources[t]);
        for (size_t i = 0; i < INSTANCES && !check_failures; i++) {
            const Value *value = new_instance();
            bool valid[COUNT_OF(trials)];
            for (size_t t = 0; t < COUNT_OF(trials); t++)
                valid[t] = trial_verdict(&trials[t], value) == VERDICT_VALID;
            expect(valid[2] == !valid[0], "\"not\" does not invert", &trials[2]);
            expect(valid[3] == (valid[0] && valid[1]), "\"allOf\" is not both", &trials[3]);
        }
        for (size_t t = 0; t < COUNT_OF(trials); t++)
            trial_end(&trials[t]);
    }
    buffer_free(&other);
    buffer_free(&negated);
    buffer_free(&joined);
}

/* The same schema is written several times, with different things in the places of the planted one.
 * A verdict without the missing schema has to be the verdict with each of the others. */
static void a_verdict_without_a_schema_holds_whatever_that_schema_is(void) {
    static const char *const PLANTED[] = {("{'$ref':'" UNAVAILABLE_URI "'}"), "{}", "{'not':{}}",
                                          "{'type':['object','string'],'additionalProperties':{}}",
                                          "{'type':['array','number'],'items':{}}"};
    Buffer sources[COUNT_OF(PLANTED)] = {0};
    size_t counts[VERDICT_NONE + 1] = {0};
    for (size_t round = rounds(200); round && !check_failures; round--) {
        choose_options();
        Random before = seeded;
        Trial trials[COUNT_OF(PLANTED)];
        for (size_t t = 0; t < COUNT_OF(trials); t++) {
            seeded = before;
            generator.planted = PLANTED[t];
            start(&trials[t], new_schema(&sources[t], "a.invalid"));
        }
        for (size_t i = 0; i < INSTANCES && !check_failures; i++) {
            const Value *value = new_instance();
            Verdict verdict = trial_verdict(trials, value);
            counts[verdict] += trials->program->root->may_be_undecided;
            expect((verdict == VERDICT_NONE) == (trials->optimized->unavailable != NULL),
                   "only a missing schema leaves an instance undecided", trials);
            for (size_t t = 1; t < COUNT_OF(trials); t++)
                expect(!contradict(verdict, trial_verdict(&trials[t], value)), PLANTED[t], trials);
            const char *wrong = trial_disagreement(trials, &instance.document);
            expect(!wrong, wrong, trials);
        }
        for (size_t t = 0; t < COUNT_OF(trials); t++)
            trial_end(&trials[t]);
    }
    CHECK(counts[VERDICT_VALID] > 100 && counts[VERDICT_INVALID] > 100 &&
          counts[VERDICT_NONE] > 100);
    for (size_t t = 0; t < COUNT_OF(sources); t++)
        buffer_free(&sources[t]);
}

static void add_space(Buffer *out) {
    static const char *const SPACES[] = {"", "", " ", "\n", "\t", "\r\n  "};
    buffer_add_string(out, RANDOM_PICK(&seeded, SPACES));
}

/* JSON with its keys in another order, and white space wherever it may stand. */
static void add_shuffled(Buffer *out, const Value *value) {
    add_space(out);
    if (!(value->kind & KINDS_CONTAINER)) {
        json_write(out, value);
        add_space(out);
        return;
    }
    bool is_object = value->kind == KIND_OBJECT;
    LIST(const Value *) parts = {0};
    for (const Value *part = value + 1; part < value_next(value);
         part = value_next(part + is_object)) {
        LIST_PUSH(parts, part);
        size_t place = is_object ? random_below(&seeded, parts.count) : parts.count - 1;
        parts.items[parts.count - 1] = parts.items[place];
        parts.items[place] = part;
    }
    buffer_add_byte(out, is_object ? '{' : '[');
    FOR_LIST (part, parts) {
        buffer_add_string(out, part == parts.items ? "" : ",");
        add_shuffled(out, *part);
        if (is_object) {
            buffer_add_byte(out, ':');
            add_shuffled(out, *part + 1);
        }
    }
    buffer_add_byte(out, is_object ? '}' : ']');
    free(parts.items);
}

/* A string that cannot be taken for anything else goes without quotes. */
static void add_yaml_scalar(Buffer *out, const Value *value) {
    if (value->kind != KIND_STRING)
        json_write(out, value);
    else if (value->length && strchr("abckxY", value->text[0]))
        buffer_add(out, value_text(value));
    else
        buffer_printf(out, "'%.*s'", TEXT_ARGS(value_text(value)));
}

static void add_flow_yaml(Buffer *out, const Value *value) {
    if (!(value->kind & KINDS_CONTAINER)) {
        add_yaml_scalar(out, value);
        return;
    }
    bool is_object = value->kind == KIND_OBJECT;
    size_t index = 0;
    buffer_add_byte(out, is_object ? '{' : '[');
    FOR_ITEMS (part, value) {
        buffer_add_string(out, !index ? "" : is_object && index % 2 ? ": " : ", ");
        add_flow_yaml(out, part);
        index++;
    }
    buffer_add_byte(out, is_object ? '}' : ']');
}

static void add_indented_yaml(Buffer *out, const Value *value, int indent) {
    if (!(value->kind & KINDS_CONTAINER) || !value->length) {
        add_flow_yaml(out, value);
        return;
    }
    bool is_object = value->kind == KIND_OBJECT;
    for (const Value *part = value + 1; part < value_next(value); part = value_next(part)) {
        buffer_printf(out, "\n%*s", indent, "");
        if (is_object)
            add_yaml_scalar(out, part++);
        buffer_add_string(out, is_object ? ": " : "- ");
        add_indented_yaml(out, part, indent + 2);
    }
}

static void add_block_yaml(Buffer *out, const Value *value) {
    add_indented_yaml(out, value, 0);
}

static Verdict verdict_as(Trial *trial, void (*add)(Buffer *, const Value *), Syntax syntax) {
    variant.source.length = 0;
    add(&variant.source, instance.document.values);
    ReadStatus status = document_read(&variant.document, buffer_text(&variant.source), syntax,
                                      &READ_DEFAULTS, &variant.error);
    return status == READ_OK ? trial_verdict(trial, variant.document.values) : VERDICT_NONE;
}

static void key_order_white_space_and_yaml_change_nothing(void) {
    Buffer shuffled = {0};
    ReadOptions last_wins = READ_DEFAULTS;
    last_wins.allow_duplicate_keys = true;
    for (size_t round = rounds(300); round && !check_failures; round--) {
        Trial trial, reordered;
        choose_options();
        start(&trial, new_schema(&schema, "a.invalid"));
        shuffled.length = 0;
        add_shuffled(&shuffled, sample_read_with(&variant, trial.schema, SYNTAX_JSON, &last_wins));
        start(&reordered, buffer_text(&shuffled));
        for (size_t i = 0; i < INSTANCES && !check_failures; i++) {
            Verdict verdict = trial_verdict(&trial, new_instance());
            expect(verdict_as(&trial, add_shuffled, SYNTAX_JSON) == verdict, "the instance's order",
                   &trial);
            expect(trial_verdict(&reordered, instance.document.values) == verdict,
                   "the schema's order", &reordered);
            expect(verdict_as(&trial, add_flow_yaml, SYNTAX_YAML) == verdict, "flow YAML", &trial);
            expect(verdict_as(&trial, add_block_yaml, SYNTAX_YAML) == verdict, "block YAML",
                   &trial);
        }
        trial_end(&trial);
        trial_end(&reordered);
    }
    buffer_free(&shuffled);
}

int main(void) {
    seeded = random_seeded(2020);
    cursor = json_cursor_new_with(cpu_best());
    RUN(the_plan_gives_the_verdict_of_the_rules_as_written);
    RUN(the_plan_the_rules_as_written_and_explaining_agree);
    RUN(not_inverts_the_verdict_and_allOf_wants_both);
    RUN(a_verdict_without_a_schema_holds_whatever_that_schema_is);
    RUN(key_order_white_space_and_yaml_change_nothing);
    json_cursor_free(cursor);
    buffer_free(&schema);
    buffer_free(&text);
    sample_free(&instance);
    sample_free(&variant);
    return check_finish();
}
