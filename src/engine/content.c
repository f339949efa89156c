/* What is inside a string: decoded, read as its media type, and checked against its schema. */
#include "engine/evaluation.h"

#include "syntax/json/json.h"

/* Content may hold content, and findings point into it, so each has memory of its own. */
static Content *take_content(Engine *engine) {
    if (engine->contents_in_use == engine->contents.count)
        LIST_PUSH(engine->contents, NEW(Content));
    return engine->contents.items[engine->contents_in_use++];
}

static bool blame(Visit *visit, const Value *keyword) {
    if (visit->finding)
        visit->finding->keyword = keyword;
    return false;
}

static bool ask_hook(Engine *engine, const Hook *hook, Text text, Buffer *output, Visit *visit) {
    if (hook_accepts(engine, hook, text, output))
        return true;
    if (visit->finding)
        visit->finding->note = engine->hook_answers.reason;
    return false;
}

static bool decode(Engine *engine, const ContentCheck *check, Text *text, Buffer *bytes,
                   Visit *visit) {
    bytes->length = 0;
    bool is_sound = check->decoder ? check->decoder(*text, bytes)
                                   : ask_hook(engine, check->decoder_hook, *text, bytes, visit);
    *text = buffer_text(bytes);
    return is_sound;
}

static bool read_json(Engine *engine, Text text, Content *content, Visit *visit) {
    ReadOptions options = {.max_depth = engine->options.max_depth, .max_size = DOCUMENT_LARGEST};
    ReadError error;
    ReadStatus status = json_read(&content->document, text, 0, SYNTAX_JSON, &options, &error);
    if (status == READ_OVER_LIMIT)
        return give_up(engine, "in a string's content: %s", error.message);
    if (status != READ_OK && visit->finding) {
        Locator locator = locator_new(text, FILE_START);
        engine->hook_output.length = 0;
        read_error_describe(&error, &locator, &engine->hook_output);
        visit->finding->note = arena_copy(&engine->findings, buffer_text(&engine->hook_output));
    }
    return status == READ_OK;
}

/* Leaves the JSON in `content->document`, if there is a schema for it. */
static bool read_media(Engine *engine, const ContentCheck *check, Text text, Content *content,
                       Visit *visit) {
    if (check->media == MEDIA_TEXT)
        return media_is_text(value_text(check->media_type + 1), text);
    if (check->media == MEDIA_JSON)
        return read_json(engine, text, content, visit);
    if (!ask_hook(engine, check->media_hook, text, &content->converted, visit))
        return false;
    if (!check->schema)
        return true;
    /* A hook that prints nothing vouches for content that is JSON as it stands. */
    if (text_trim(buffer_text(&content->converted)).length)
        text = buffer_text(&content->converted);
    return read_json(engine, text, content, visit) ||
           give_up(engine, "the hook for %.*s gave no JSON for \"contentSchema\" to check",
                   TEXT_ARGS(check->media_hook->name));
}

static bool check_content(Engine *engine, const Rule *rule, Visit *visit, Content *content) {
    const ContentCheck *check = rule->content;
    Text text = value_text(visit->value);
    if (check->encoding && !decode(engine, check, &text, &content->bytes, visit))
        return blame(visit, check->encoding);
    if (check->media_type && !read_media(engine, check, text, content, visit))
        return blame(visit, check->media_type);
    if (!check->schema)
        return true;
    Target target = {.value = content->document.values, .descent = DESCENT_CONTENT};
    return apply_inside(engine, rule->branches, visit, &target) || blame(visit, check->schema);
}

bool apply_content(Engine *engine, const Rule *rule, Visit *visit) {
    size_t in_use = engine->contents_in_use;
    bool valid = spend(engine, visit->value->length) &&
                 check_content(engine, rule, visit, take_content(engine));
    if (!visit->finding || !visit->finding->first_child)
        engine->contents_in_use = in_use;
    return valid;
}
