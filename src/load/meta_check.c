/* Most schemas pass as they stand. One that does not is tried again as a copy, without what the
 * compiler has set aside, and then without its slips too. */
#include "load/meta_check.h"

#include "load/slips.h"
#include "report/report.h"

typedef struct PartialCopy {
    const Map *set_aside; /* a schema among these becomes an empty one; anything else is left out */
    Map excused;          /* these are left out */
    Document document;
} PartialCopy;

static bool is_left_out(const PartialCopy *copy, const Value *value) {
    return map_get(&copy->excused, map_address(value)) ||
           (value->kind != KIND_OBJECT && map_get(copy->set_aside, map_address(value)));
}

static void copy_value(PartialCopy *copy, const Value *value, bool is_root) {
    if (!(value->kind & KINDS_CONTAINER)) {
        document_add_shared(&copy->document, value);
        return;
    }
    size_t index = document_open(&copy->document, value->offset, value->kind);
    if (value->kind == KIND_ARRAY) {
        FOR_ITEMS (item, value)
            if (!is_left_out(copy, item))
                copy_value(copy, item, false);
    } else if (is_root || !map_get(copy->set_aside, map_address(value))) {
        FOR_MEMBERS (key, value) {
            if (is_left_out(copy, key + 1))
                continue;
            document_add_shared(&copy->document, key);
            copy_value(copy, key + 1, false);
        }
    }
    ReadError unused;
    document_close(&copy->document, index, &READ_DEFAULTS, &unused);
}

static Verdict try_copy(Engine *engine, PartialCopy *copy, const MetaCheck *check,
                        Subject *subject) {
    document_start(&copy->document, check->resource->source->document.source);
    copy_value(copy, check->value, true);
    subject->value = copy->document.values;
    return engine_verdict(engine, subject);
}

/* Whether a fault is one that a sound schema of an older dialect would have. */
static bool suits_older_dialect(const Finding *finding) {
    Text key = finding->key ? value_text(finding->key) : TEXT("");
    if (finding->instance->kind == KIND_ARRAY && text_is(key, "items"))
        return true;
    if (finding->instance->kind == KIND_BOOLEAN &&
        (text_starts_with(key, TEXT("exclusiveM")) || text_is(key, "required")))
        return true;
    FOR_FINDINGS (child, finding)
        if (suits_older_dialect(child))
            return true;
    return false;
}

/* Such a schema would have been read in the older dialect, had all of it suited one. */
static void explain_default_dialect(const Program *program, const MetaCheck *check,
                                    Problems *problems) {
    const Resource *resource = check->resource;
    if (resource == program->resources.items[0] && check->value == resource->root &&
        !program->options.dialect && !program->options.required_dialect &&
        !resource->is_dialect_inferred && !value_member(resource->root, TEXT("$schema")))
        problems_add(
            problems, STATUS_OK, (Place){.file = resource->source->name},
            "this has no \"$schema\" and mixes the keywords of several dialects, so it was read as %s; --dialect names another",
            dialect_title(resource->dialect));
}

void run_meta_check(Engine *engine, const Program *program, const MetaCheck *check,
                    Problems *problems) {
    Source *source = check->resource->source;
    Subject subject = {.value = check->value};
    PartialCopy copy = {.set_aside = &program->set_aside};
    Verdict verdict = engine_verdict(engine, &subject);
    if (verdict != VERDICT_VALID && program->set_aside.count)
        verdict = try_copy(engine, &copy, check, &subject);
    if (verdict == VERDICT_INVALID)
        find_slips(program, check, &copy.excused, problems);
    if (copy.excused.count)
        verdict = try_copy(engine, &copy, check, &subject);
    ExplainOptions explain = {.detail = DETAIL_FAILURES, .max_failures = 200};
    const Finding *findings =
        verdict == VERDICT_INVALID ? engine_explain(engine, &subject, explain) : NULL;
    if (findings)
        findings_to_problems(findings, source, STATUS_BAD_SCHEMA, "invalid schema: ", problems);
    else if (verdict != VERDICT_VALID)
        problems_add(problems, engine_error_status(engine), source_place(source, check->value),
                     "cannot check this against its meta-schema: %.*s",
                     TEXT_ARGS(engine_error(engine)));
    if (findings && suits_older_dialect(findings))
        explain_default_dialect(program, check, problems);
    document_free(&copy.document);
    map_free(&copy.excused);
}
