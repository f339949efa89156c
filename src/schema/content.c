/* The three content keywords make one rule, since each works on what the one before gives it. */
#include "schema/compiler.h"

static const Hook *hook_named(const Hook *hooks, size_t count, Text name) {
    while (count-- > 0)
        if (text_equal_ignoring_case(hooks[count].name, name))
            return &hooks[count];
    return NULL;
}

/* The user asked for content to be checked, so what will not be is said. */
static void say_unchecked(RuleDraft *draft, const Value *key, const char *option) {
    Compiler *compiler = draft->compiler;
    bool is_error = compiler->options->refuse_unknown_formats;
    /* No URI has a space in it, so the topic cannot be taken for one that has been complained of.
     */
    Text topic = arena_printf(&compiler->scratch, "content %.*s", TEXT_ARGS(value_text(key + 1)));
    if (is_error || is_first_mention(compiler, topic))
        complain(compiler, is_error ? STATUS_BAD_SCHEMA : STATUS_OK, draft->resource, key + 1,
                 "cannot check the %.*s %s; %s can define it", TEXT_ARGS(value_text(key)),
                 quoted(compiler, value_text(key + 1)), option);
}

static bool find_decoder(RuleDraft *draft, ContentCheck *check) {
    const SchemaOptions *options = draft->compiler->options;
    Text name = value_text(check->encoding + 1);
    check->decoder_hook = hook_named(options->decoders.items, options->decoders.count, name);
    check->decoder = check->decoder_hook ? NULL : content_decoder_named(name);
    return check->decoder_hook || check->decoder;
}

static bool find_media_type(RuleDraft *draft, ContentCheck *check) {
    const SchemaOptions *options = draft->compiler->options;
    Text name = value_text(check->media_type + 1);
    check->media_hook =
        hook_named(options->media_types.items, options->media_types.count, media_essence(name));
    check->media = check->media_hook ? MEDIA_UNKNOWN : media_kind(name);
    return check->media_hook || check->media;
}

bool compile_content(RuleDraft *draft) {
    if (!draft->compiler->options->assert_content)
        return false;
    if (draft->operand->kind != KIND_STRING)
        return malformed(draft, draft->operand, "a string");
    ContentCheck *check = ARENA_NEW(arena_of(draft), ContentCheck);
    draft->rule->content = check;
    check->encoding = sibling_keyword(draft, TEXT("contentEncoding"));
    check->media_type = sibling_keyword(draft, TEXT("contentMediaType"));
    if (check->encoding && check->encoding != draft->rule->keyword)
        return false;
    if (check->encoding && !find_decoder(draft, check)) {
        say_unchecked(draft, check->encoding, "--decoder");
        return false;
    }
    if (!check->media_type || check->media_type[1].kind != KIND_STRING)
        return check->encoding;
    if (!find_media_type(draft, check)) {
        say_unchecked(draft, check->media_type, "--media-type");
        check->media_type = NULL;
        return check->encoding;
    }
    if (check->media != MEDIA_TEXT)
        check->schema = sibling_keyword(draft, TEXT("contentSchema"));
    draft->rule->branches = ARENA_NEW(arena_of(draft), Branch);
    return !check->schema || add_branch(draft, check->schema + 1);
}
