/* The first part of a profile: copies a document's values, changing what the tool would change.
 * The copies share their text with the originals, so places stay true. */
#include "profile/tool.h"

/* GitLab's own limit, which also ends a circle of references. */
enum { REFERENCE_DEPTH_MOST = 10 };

typedef struct Rewriter {
    const Tool *tool;
    const Value *root; /* of the originals, which do not move */
    Document *document;
    const ReadOptions *options;
    size_t depth, references; /* that are open */
    size_t allowance;         /* what references may still cost, in bytes */
    ReadStatus status;
    ReadError *error;
} Rewriter;

static void copy_value(Rewriter *rewriter, const Value *value, bool is_flat);

static size_t offset_of(const Rewriter *rewriter, const Value *value) {
    return document_offset(rewriter->document, value);
}

static bool spend(Rewriter *rewriter, const Value *value, size_t bytes) {
    if (rewriter->status == READ_OK && bytes > rewriter->allowance)
        rewriter->status =
            read_fail(rewriter->error, READ_OVER_LIMIT, offset_of(rewriter, value),
                      "references expand to more than the limit of %zu bytes; --max-size raises it",
                      yaml_alias_allowance(rewriter->options));
    rewriter->allowance -= rewriter->status == READ_OK ? bytes : 0;
    return rewriter->status == READ_OK;
}

static size_t open_container(Rewriter *rewriter, const Value *original, Kind kind) {
    size_t offset = offset_of(rewriter, original);
    if (rewriter->depth++ >= rewriter->options->max_depth && rewriter->status == READ_OK)
        rewriter->status = read_too_deep(rewriter->error, offset, rewriter->options);
    return document_open(rewriter->document, offset, kind);
}

/* Unlike document_close, this lets a key stand twice: once for each branch of a condition. */
static void close_container(Rewriter *rewriter, size_t index) {
    Value *container = &rewriter->document->values[index];
    container->span = (uint32_t)(rewriter->document->count - index);
    FOR_ITEMS (child, container)
        container->length++;
    container->length /= container->kind == KIND_OBJECT ? 2 : 1;
    rewriter->depth--;
}

/* The value that the reference leads to, or NULL if it is not in this document, as when another
 * file is included. */
static const Value *follow_reference(Rewriter *rewriter, const Value *reference) {
    const Value *path = reference + 2, *target = rewriter->root;
    bool is_path = path->kind == KIND_ARRAY && path->length && path->span == path->length + 1;
    if (!is_path || rewriter->references >= REFERENCE_DEPTH_MOST) {
        if (rewriter->status == READ_OK)
            rewriter->status = read_fail(
                rewriter->error, READ_MALFORMED, offset_of(rewriter, reference), "%s",
                is_path ? "this !reference leads back to itself, or through more than 10 others"
                        : "!reference takes a list of keys, as in !reference [.setup, script]");
        return NULL;
    }
    FOR_ITEMS (key, path) {
        bool has_text = key->kind & (KIND_STRING | KINDS_NUMBER);
        if (!target || !has_text || !spend(rewriter, reference, 1 + target->length / 8))
            return NULL;
        target = value_member(target, value_text(key));
    }
    return target && spend(rewriter, reference,
                           (size_t)(value_next(target) - target) * sizeof *target)
               ? target
               : NULL;
}

static bool is_reference(const Rewriter *rewriter, const Value *value) {
    const Tag *tag = tool_tag(rewriter->tool, value);
    return tag && tag->meaning == TAG_REFERENCE;
}

/* Whether a mapping has only directives, each with a list: "${{ if ship }}: [a, b]". */
static bool is_conditional_list(const Rewriter *rewriter, const Value *value) {
    if (value->kind != KIND_OBJECT)
        return false;
    FOR_MEMBERS (key, value)
        if (!tool_is_directive(rewriter->tool, key) ||
            (key[1].kind != KIND_ARRAY && !is_conditional_list(rewriter, key + 1)))
            return false;
    return value->length;
}

/* Whether a mapping is an "if" and its "else" branches. As an item, it is one item or another. */
static bool is_choice(const Rewriter *rewriter, const Value *value) {
    if (value->kind != KIND_OBJECT || value->length < 2)
        return false;
    FOR_MEMBERS (key, value) {
        Text directive = tool_directive(rewriter->tool, key);
        if (key[1].kind != KIND_OBJECT ||
            !text_starts_with(directive, key == value + 1 ? TEXT("if") : TEXT("else")))
            return false;
    }
    return true;
}

static void copy_items(Rewriter *rewriter, const Value *list, bool is_flat);

static void copy_item(Rewriter *rewriter, const Value *item, bool is_flat) {
    const Value *target = is_reference(rewriter, item) ? follow_reference(rewriter, item) : NULL;
    if (target && (target->kind == KIND_ARRAY || is_reference(rewriter, target))) {
        rewriter->references++;
        if (target->kind == KIND_ARRAY)
            copy_items(rewriter, target, is_flat);
        else
            copy_item(rewriter, target, is_flat);
        rewriter->references--;
    } else if ((is_flat && item->kind == KIND_ARRAY) || is_conditional_list(rewriter, item)) {
        copy_items(rewriter, item, is_flat);
    } else if (is_choice(rewriter, item)) {
        FOR_MEMBERS (key, item)
            copy_item(rewriter, key + 1, is_flat);
    } else {
        copy_value(rewriter, item, false);
    }
}

/* `list` is a list, or a mapping that is_conditional_list. */
static void copy_items(Rewriter *rewriter, const Value *list, bool is_flat) {
    if (list->kind == KIND_OBJECT)
        FOR_MEMBERS (key, list)
            copy_items(rewriter, key + 1, is_flat);
    else
        FOR_ITEMS (item, list)
            copy_item(rewriter, item, is_flat);
}

static void allow_any_strings(Value *mapping) {
    FOR_MEMBERS (key, mapping)
        if (key[1].kind == KIND_ARRAY)
            FOR_ITEMS (item, key + 1)
                if (item->kind == KIND_STRING)
                    mapping[item - mapping].flags |= VALUE_ANY_STRING;
}

static void copy_member(Rewriter *rewriter, const Value *key) {
    Document *document = rewriter->document;
    document_add_shared(document, key);
    size_t index = document->count;
    copy_value(rewriter, key + 1, is_listed(rewriter->tool->flat_lists, value_text(key)));
    if (rewriter->status == READ_OK && document->values[index].kind == KIND_OBJECT &&
        is_listed(rewriter->tool->free_lists, value_text(key)))
        allow_any_strings(&document->values[index]);
}

static void copy_members(Rewriter *rewriter, const Value *mapping) {
    FOR_MEMBERS (key, mapping) {
        if (key[1].kind == KIND_OBJECT && tool_is_directive(rewriter->tool, key))
            copy_members(rewriter, key + 1);
        else
            copy_member(rewriter, key);
    }
}

static void copy_function(Rewriter *rewriter, const Value *tagged, const Tag *tag) {
    Document *document = rewriter->document;
    const Value *argument = tagged + 2;
    size_t index = open_container(rewriter, tagged, KIND_OBJECT);
    document_add_key(document, offset_of(rewriter, tagged + 1), text_of(tag->function));
    Text text = argument->kind == KIND_STRING ? value_text(argument) : TEXT("");
    size_t dot = text_find(text, '.'), offset = offset_of(rewriter, argument);
    if (tag->splits_at_dot && dot < text.length) {
        size_t list = open_container(rewriter, argument, KIND_ARRAY);
        document_add_string(document, offset, text_slice(text, 0, dot));
        document_add_string(document, offset, text_from(text, dot + 1));
        close_container(rewriter, list);
    } else {
        copy_value(rewriter, argument, false);
    }
    close_container(rewriter, index);
}

/* Like an alias, the copy is placed at the reference, and its contents where they were written. */
static void copy_target(Rewriter *rewriter, const Value *reference, const Value *target,
                        bool is_flat) {
    Document *document = rewriter->document;
    size_t index = document->count;
    if (!(target->kind & KINDS_CONTAINER)) {
        if (spend(rewriter, reference, target->length))
            document_add_foreign(document, reference->offset, target);
        return;
    }
    rewriter->references++;
    copy_value(rewriter, target, is_flat);
    rewriter->references--;
    if (rewriter->status == READ_OK && document->values[index].kind & KINDS_CONTAINER)
        document->values[index].offset = reference->offset;
}

/* False if the node is to stay as it is: a reference to another file. */
static bool copy_tagged(Rewriter *rewriter, const Value *tagged, bool is_flat) {
    const Tag *tag = tool_tag(rewriter->tool, tagged);
    if (tag && tag->meaning == TAG_REFERENCE) {
        const Value *target = follow_reference(rewriter, tagged);
        if (target)
            copy_target(rewriter, tagged, target, is_flat);
        return target;
    }
    size_t index = rewriter->document->count;
    if (tag && tag->meaning == TAG_FUNCTION)
        copy_function(rewriter, tagged, tag);
    else
        copy_value(rewriter, tagged + 2, is_flat);
    if (tag && tag->meaning == TAG_SECRET && rewriter->status == READ_OK)
        rewriter->document->values[index].flags |= VALUE_ANY_STRING;
    return true;
}

/* `is_flat` says that lists within this list stand for their items. */
static void copy_value(Rewriter *rewriter, const Value *value, bool is_flat) {
    if (rewriter->status != READ_OK)
        return;
    if (!(value->kind & KINDS_CONTAINER)) {
        document_add_shared(rewriter->document, value);
        return;
    }
    bool is_tagged =
        value->kind == KIND_OBJECT && value->length == 1 && value[1].flags & VALUE_YAML_TAG;
    if (is_tagged && copy_tagged(rewriter, value, is_flat))
        return;
    bool is_list = value->kind == KIND_ARRAY || is_conditional_list(rewriter, value);
    size_t index = open_container(rewriter, value, is_list ? KIND_ARRAY : KIND_OBJECT);
    if (is_list)
        copy_items(rewriter, value, is_flat);
    else
        copy_members(rewriter, value);
    if (rewriter->status == READ_OK)
        close_container(rewriter, index);
}

ReadStatus profile_apply(Profile profile, ReadStatus status, YamlStream *yaml, Document *document,
                         const ReadOptions *options, ReadError *error) {
    if (profile == PROFILE_AUTO || profile == PROFILE_NONE)
        return status;
    const Tool *tool = profile_tool(profile);
    if (yaml && status != READ_END)
        status = yaml_stream_reread(yaml, &tool->yaml, document, error);
    if (status != READ_OK || !(tool->tags || tool->directives))
        return status;
    Value *originals = document->values;
    document->values = NULL;
    document->count = document->capacity = 0;
    Rewriter rewriter = {
        tool,          originals, document, options, .allowance = yaml_alias_allowance(options),
        .error = error};
    copy_value(&rewriter, originals, false);
    free(originals);
    return rewriter.status;
}
