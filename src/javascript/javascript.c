/* Each subschema becomes one function, named after its place, inside one closure that also holds
 * the state of a validation. The code is ES5 whatever the year, so only patterns depend on that. */
#include "javascript/generator.h"

#include "base/path.h"
#include "base/pointer.h"
#include "resolver/url.h"
#include "transform/portable.h"

enum { YEAR_OF_MODULES = 2015, NAME_STEPS = 3, NAME_STEP_LENGTH = 32 };

void js_line(Generator *generator, const char *format, ...) {
    generator->depth -= format[0] == '}';
    buffer_printf(&generator->code, "%*s", generator->depth * 4, "");
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&generator->code, format, arguments);
    va_end(arguments);
    buffer_add_byte(&generator->code, '\n');
    generator->depth += text_ends_with(text_of(format), TEXT("{"));
}

/* The way up from a value or a key, so that finding a place costs its depth, and not the length
 * of all the containers around it. */
typedef struct Step {
    const struct Step *parent; /* NULL at the root */
    const Value *key;          /* NULL for an item */
    size_t index;
} Step;

static Step *find_steps(Arena *arena, const Value *root) {
    Step *steps = ARENA_ARRAY(arena, Step, (size_t)(value_next(root) - root));
    for (const Value *parent = root; parent < value_next(root); parent++) {
        if (parent->kind == KIND_OBJECT) {
            FOR_MEMBERS (key, parent)
                steps[key - root] = steps[key + 1 - root] = (Step){&steps[parent - root], key, 0};
        } else if (parent->kind == KIND_ARRAY) {
            size_t index = 0;
            FOR_ITEMS (item, parent)
                steps[item - root] = (Step){&steps[parent - root], NULL, index++};
        }
    }
    return steps;
}

static const Step *step_of(Generator *generator, const Source *source, const Value *value) {
    void **steps = map_slot(&generator->steps, map_address(source));
    if (!*steps)
        *steps = find_steps(&generator->arena, source->document.values);
    return (const Step *)*steps + (value - source->document.values);
}

static void add_pointer(Buffer *out, const Step *step) {
    if (!step->parent)
        return;
    add_pointer(out, step->parent);
    if (step->key)
        pointer_add_name(out, value_text(step->key));
    else
        pointer_add_index(out, step->index);
}

/* Empty for the root's document. A local file goes by its path from the root's folder or, if it
 * is not under that, by its name alone. */
static Text document_name(Generator *generator, const Resource *resource) {
    const Source *root = generator->program->root->resource->source;
    if (resource->source == root)
        return TEXT("");
    Text uri = resource_document(resource)->uri, folder = path_folder(root->uri);
    if (!is_local_uri(uri))
        return url_shown(&generator->arena, uri);
    return text_from(uri, (text_starts_with(uri, folder) ? folder : path_folder(uri)).length);
}

const char *js_pointer(Generator *generator, const Resource *resource, const Value *value) {
    Buffer pointer = {0}, literal = {0};
    buffer_add(&pointer, document_name(generator, resource));
    buffer_add_byte(&pointer, '#');
    add_pointer(&pointer, step_of(generator, resource->source, value));
    js_add_string(&literal, buffer_text(&pointer));
    buffer_free(&pointer);
    return js_keep(generator, &literal);
}

/* No stem ends with "_" and digits, so a number after it makes it unlike any other name. */
static const char *unique_name(Generator *generator, Text stem) {
    stem = arena_copy(&generator->arena, stem);
    size_t **count = (size_t **)map_slot(&generator->name_counts, stem);
    if (!*count)
        *count = ARENA_NEW(&generator->arena, size_t);
    return ++**count == 1 ? stem.data
                          : arena_printf(&generator->arena, "%s_%zu", stem.data, **count).data;
}

const char *js_constant(Generator *generator, const char *stem, const char *expression) {
    const char *name = unique_name(generator, text_of(stem));
    buffer_printf(&generator->constants, "    var %s = %s;\n", name, expression);
    return name;
}

/* "first-name" becomes "FirstName". */
static void add_capitalized(Buffer *name, Text words) {
    bool starts_word = true;
    for (size_t i = 0; i < words.length && i < NAME_STEP_LENGTH; i++) {
        char byte = words.data[i];
        bool is_kept = ascii_is_letter(byte) || ascii_is_digit(byte);
        if (is_kept)
            buffer_add_byte(name, (char)(starts_word && byte >= 'a' ? byte - 'a' + 'A' : byte));
        starts_word = !is_kept;
    }
}

static bool is_step(const Step *step, const char *key) {
    return step->key && text_is(value_text(step->key), key);
}

/* Appends the last few steps, going back no further than a definition's name. */
static void add_steps(Buffer *name, const Step *step, size_t count) {
    if (!step->parent || !count)
        return;
    if (!is_step(step->parent, "$defs") && !is_step(step->parent, "definitions"))
        add_steps(name, is_step(step->parent, "properties") ? step->parent->parent : step->parent,
                  count - 1);
    if (step->key)
        add_capitalized(name, value_text(step->key));
    else
        buffer_add_unsigned(name, step->index);
}

static const char *name_function(Generator *generator, const Schema *schema) {
    Buffer stem = {0};
    buffer_add_string(&stem, "check");
    const Step *step = step_of(generator, schema->resource->source, schema->value);
    Text file = document_name(generator, schema->resource);
    file = path_name(file);
    if (step->parent)
        add_steps(&stem, step, NAME_STEPS);
    else
        add_capitalized(&stem,
                        file.length ? text_slice(file, 0, text_find(file, '.')) : TEXT("root"));
    const char *name = unique_name(generator, buffer_text(&stem));
    buffer_free(&stem);
    return name;
}

const char *js_function(Generator *generator, const Schema *schema, const Rule *caller) {
    if (!schema->rule_count)
        return "anything";
    Function *function = &generator->functions[schema->number];
    if (!function->name) {
        function->name = name_function(generator, schema);
        function->caller = caller;
        LIST_PUSH(generator->called, schema);
    }
    return function->name;
}

static void find_entries(Generator *generator, const Rule *rule) {
    for (size_t i = 0; i < rule->branch_count; i++) {
        const Schema *schema = rule->branches[i].schema;
        generator->functions[schema->number].is_entry |= schema->resource != rule->owner->resource;
        generator->is_candidate[schema->resource->number] |= rule->kind == RULE_DYNAMIC_REF && i;
    }
}

static void write_function(Generator *generator, const Schema *schema) {
    const Function *function = &generator->functions[schema->number];
    size_t resource = schema->resource->number;
    bool enters = schema->needs_scope && function->is_entry && generator->is_candidate[resource];
    js_line(generator, "// %s", js_pointer(generator, schema->resource, schema->value));
    js_line(generator, "function %s(value) {", function->name);
    if (enters)
        js_line(generator, "var outerScope = enter(%zu);", resource);
    if (schema->has_unevaluated) {
        js_line(generator, "var outerCovered = covered;");
        js_line(generator, "covered = table();");
    }
    js_write_rules(generator, schema);
    if (schema->has_unevaluated)
        js_line(generator, "covered = cover(outerCovered, covered);");
    if (enters)
        js_line(generator, "scope = outerScope;");
    js_line(generator, "}\n");
}

static void write_functions(Generator *generator) {
    const Program *program = generator->program;
    FOR_LIST (schema, program->schemas)
        FOR_RULES (rule, *schema)
            find_entries(generator, rule);
    generator->functions[program->root->number].is_entry = true;
    const char *root = js_function(generator, program->root, NULL);
    for (size_t i = 0; i < generator->called.count; i++)
        write_function(generator, generator->called.items[i]);
    js_line(generator, "return function validate(instance) {");
    js_line(generator, "return run(%s, instance);", root);
    js_line(generator, "};");
}

static const char OPENING[] =
    "// A JSON Schema validator, generated by jsv " JSV_VERSION ".\n"
    "//\n"
    "// validate(instance) takes a value as JSON.parse gives it, and returns an array of\n"
    "// {path, keyword, message, schema_pointer}, which is empty if the value is valid.\n"
    "// Formats and content are not checked.\n"
    "var validate = (function () {\n"
    "    \"use strict\";\n\n";

static const char MODULE_ENDING[] = "export { validate };\n"
                                    "export default validate;\n";

static const char SCRIPT_ENDING[] = "// For a loader that gives each file a scope of its own.\n"
                                    "if (typeof globalThis === \"object\")\n"
                                    "    globalThis.validate = validate;\n";

static void write_file(Buffer *out, Generator *generator) {
    if (generator->constants.length)
        buffer_add_byte(&generator->constants, '\n');
    buffer_add(&generator->constants, buffer_text(&generator->code));
    Text body = buffer_text(&generator->constants);
    buffer_add_string(out, OPENING);
    js_add_runtime(out, body);
    buffer_add(out, body);
    buffer_add_string(out, "})();\n\n");
    buffer_add_string(out, generator->options->module ? MODULE_ENDING : SCRIPT_ENDING);
}

static void warn_of_skipped(const Generator *generator) {
    const SchemaOptions *asked = &generator->program->options;
    if (generator->skips_formats || asked->assert_formats)
        problems_add(generator->problems, STATUS_OK, (Place){0},
                     "the JavaScript validator does not check formats");
    if (generator->skips_content || asked->assert_content)
        problems_add(generator->problems, STATUS_OK, (Place){0},
                     "the JavaScript validator does not check content");
    if (generator->has_unavailable)
        problems_add(
            generator->problems, STATUS_OK, (Place){0},
            "the JavaScript validator gives the error \"unchecked\" for a value that needs "
            "an unavailable schema");
}

bool javascript_write(Buffer *out, const Program *program, const JavaScriptOptions *options,
                      Problems *problems) {
    if (options->module && options->ecma_year && options->ecma_year < YEAR_OF_MODULES) {
        problems_add(problems, STATUS_BAD_USAGE, (Place){0}, "--module needs --ecma %d or later",
                     YEAR_OF_MODULES);
        return false;
    }
    Generator generator = {
        .program = program, .options = options, .problems = problems, .depth = 1};
    generator.functions = ARENA_ARRAY(&generator.arena, Function, program->schemas.count);
    generator.is_candidate = ARENA_ARRAY(&generator.arena, bool, program->resources.count);
    write_functions(&generator);
    write_file(out, &generator);
    warn_of_skipped(&generator);
    free(generator.called.items);
    buffer_free(&generator.constants);
    buffer_free(&generator.code);
    map_free(&generator.name_counts);
    map_free(&generator.patterns);
    map_free(&generator.steps);
    arena_free(&generator.arena);
    return true;
}
