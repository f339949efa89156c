/* The schema that a document names for itself: by its "$schema" member, by a modeline in YAML as
 * yaml-language-server reads it, or by "#:schema" in TOML. */
#include "base/uri.h"
#include "discover/exemption.h"
#include "discover/lookup.h"
#include "syntax/markdown.h"
#include "syntax/yaml/yaml.h"

/* The schemes of URIs that only an editor or its language server can read. */
static const char *const EDITOR_SCHEMES[] = {
    "vscode",          "vscode-insiders", "vscode-local", "vscode-resource",
    "vscode-userdata", "cursor",          "jetbrains",    "sublime",
    "taplo",           "tombi",           "zed",
};

static bool mentions_member(Text text) {
    return text_contains(text, TEXT("$schema")) || text_contains(text, TEXT("\\u0024schema"));
}

bool may_declare(Text text) {
    return mentions_member(text) || text_contains(text, TEXT("#:schema"));
}

/* Takes `word` off the start of `text`, with the blanks around it. */
static bool take_word(Text *text, const char *word) {
    Text rest = text_trim(*text);
    if (!text_starts_with(rest, text_of(word)))
        return false;
    *text = text_trim(text_from(rest, strlen(word)));
    return true;
}

static Text first_word(Text text) {
    size_t end = 0;
    while (end < text.length && text.data[end] != ' ' && text.data[end] != '\t')
        end++;
    return text_slice(text, 0, end);
}

/* comment = "#:schema" location
 *         | "#" ["yaml-language-server" ":" {setting}] "$schema" ("=" | ":") location */
static Text location_in_comment(Text comment) {
    if (text_is(first_word(text_trim(comment)), "#:schema") && take_word(&comment, "#:schema"))
        return comment;
    if (!take_word(&comment, "#"))
        return TEXT("");
    if (take_word(&comment, "yaml-language-server") && take_word(&comment, ":"))
        comment = text_from(comment, text_search(comment, TEXT("$schema")));
    bool is_modeline =
        take_word(&comment, "$schema") && (take_word(&comment, "=") || take_word(&comment, ":"));
    return is_modeline ? first_word(comment) : TEXT("");
}

static Declaration in_comment(const Lookup *lookup, Text comment) {
    Text location = location_in_comment(comment);
    return location.length
               ? (Declaration){location, query_position(lookup->query, location.data), false}
               : (Declaration){0};
}

static Declaration kept(const Lookup *lookup, Declaration declared) {
    declared.location = arena_copy(&lookup->finder->arena, declared.location);
    return declared;
}

/* Moves past the comments and blank lines that `*text` starts with, up to one that declares. */
static Declaration in_opening_comments(const Lookup *lookup, Text *text) {
    for (Text rest = *text; rest.length; *text = rest) {
        Text line = text_trim(text_take_line(&rest));
        if (line.length && line.data[0] != '#')
            break;
        Declaration declared = lookup ? in_comment(lookup, line) : (Declaration){0};
        if (declared.location.length)
            return declared;
    }
    return (Declaration){0};
}

/* Whether a comment has nothing but comments after it in its document. */
static bool ends_document(const SchemaQuery *query, Text comment) {
    Text rest = text_from(query->text, (size_t)(comment.data - query->text.data));
    in_opening_comments(NULL, &rest);
    return !rest.length;
}

/* A document's modeline is its first. People also put each modeline above the "---" of its
 * document, which makes it the last line of the document before: that one is handed on. */
static Declaration in_yaml_comments(const Lookup *lookup, Declaration handed_on) {
    const SchemaQuery *query = lookup->query;
    Declaration own = {0};
    size_t count;
    const Text *comments = yaml_stream_comments(query->yaml, &count);
    for (size_t i = 0; i < count; i++) {
        Declaration declared = in_comment(lookup, comments[i]);
        if (!declared.location.length)
            continue;
        bool is_last = query->kind != INSTANCE_EMPTY && ends_document(query, comments[i]);
        if (is_last)
            lookup->file->history.for_next = kept(lookup, declared);
        if (!own.location.length && !(is_last && handed_on.location.length))
            own = declared;
    }
    return own.location.length ? own : handed_on;
}

static Declaration find_comment(const Lookup *lookup) {
    const SchemaQuery *query = lookup->query;
    Declaration handed_on = lookup->file->history.for_next;
    lookup->file->history.for_next = (Declaration){0};
    Text text = query->text;
    if (!may_declare(text))
        return handed_on;
    if (query->yaml)
        return in_yaml_comments(lookup, handed_on);
    if (query->syntax == SYNTAX_MARKDOWN) {
        FrontMatter matter = markdown_front_matter(text);
        text = text_slice(text, matter.start, matter.end);
    } else if (query->syntax != SYNTAX_TOML && query->syntax != SYNTAX_YAML) {
        return handed_on;
    }
    return in_opening_comments(lookup, &text);
}

/* JSON that was refused is tried with comments, since the schema that it names may allow them. */
static Declaration in_commented_json(const Lookup *lookup) {
    const SchemaQuery *query = lookup->query;
    Document document = {0};
    ReadError error;
    Declaration declared = {.is_member = true};
    if (document_read(&document, query->text, SYNTAX_JSONC, &lookup->finder->options.run->read,
                      &error) == READ_OK) {
        const Value *member = value_member(document.values, TEXT("$schema"));
        if (value_is(member, KIND_STRING)) {
            declared.location = arena_copy(lookup->scratch, value_text(member));
            declared.position =
                query_position(query, query->text.data + document_offset(&document, member));
        }
    }
    document_free(&document);
    return declared;
}

static Declaration find_member(const Lookup *lookup) {
    const SchemaQuery *query = lookup->query;
    if (query->kind == INSTANCE_REFUSED && query->syntax == SYNTAX_JSON &&
        mentions_member(query->text))
        return in_commented_json(lookup);
    const Value *member = value_member(query->value, TEXT("$schema"));
    if (!value_is(member, KIND_STRING))
        return (Declaration){0};
    return (Declaration){value_text(member), lookup_position(lookup, member), true};
}

static bool is_none(Declaration declared) {
    return !declared.is_member && text_is(declared.location, "none");
}

static Declaration find_own(const Lookup *lookup) {
    Declaration member = find_member(lookup);
    if (lookup->query->kind == INSTANCE_PART)
        return member;
    Declaration comment = find_comment(lookup);
    return member.location.length && !is_none(comment) ? member : comment;
}

/* The file's first declaration also serves each later YAML document that has none, unless that has
 * another `apiVersion` or `kind` than the first document that it served. */
static Declaration own_or_inherited(const Lookup *lookup) {
    const SchemaQuery *query = lookup->query;
    FileHistory *history = &lookup->file->history;
    Declaration own = find_own(lookup);
    if (query->syntax != SYNTAX_YAML || query->kind == INSTANCE_PART)
        return own;
    if (!history->first.location.length && own.location.length)
        history->first = kept(lookup, own);
    if (!history->first.location.length || query->kind == INSTANCE_EMPTY)
        return own;
    if (query->kind == INSTANCE_REFUSED)
        return own.location.length ? own : history->first;
    Text type = arena_printf(lookup->scratch, "%.*s %.*s",
                             TEXT_ARGS(string_member(query->value, TEXT("apiVersion"))),
                             TEXT_ARGS(string_member(query->value, TEXT("kind"))));
    if (!history->first_type.length)
        history->first_type = arena_copy(&lookup->finder->arena, type);
    return own.location.length || !text_equal(type, history->first_type) ? own : history->first;
}

static bool is_for_editor(Text location) {
    Text scheme = uri_split(location).scheme;
    for (size_t i = 0; i < COUNT_OF(EDITOR_SCHEMES); i++)
        if (text_equal_ignoring_case(scheme, text_of(EDITOR_SCHEMES[i])))
            return true;
    return false;
}

static bool use_declared(Lookup *lookup, Declaration declared) {
    const LoadedSchema *loaded =
        lookup_load_written(lookup, text_of(lookup->file->job.path), declared.location);
    if (!loaded->program && lookup->query->kind == INSTANCE_REFUSED)
        return lookup_report_unread(lookup);
    if (!loaded->program && loaded->miss != MISS_AT_FAULT && is_for_editor(declared.location))
        return lookup_skip(lookup, (Skip){SKIP_WARNS, .why = TEXT("only an editor can read"),
                                          .subject = loaded->name, .position = declared.position});
    lookup->choice->exempt_schema_key = declared.is_member;
    Text source = declared.is_member ? TEXT("its $schema member") : TEXT("its schema comment");
    return lookup_use(lookup, loaded, (Basis){source, .position = declared.position});
}

/* A malformed document that mentions "$schema" may have declared one, and so must not be skipped.
 * In a template or a fixture, which are often malformed, a mere mention is not enough. */
static bool report_if_hidden(Lookup *lookup) {
    const SchemaQuery *query = lookup->query;
    bool is_surely_data = lookup->file->job.syntax || lookup->file->must_have_schema;
    if (query->kind != INSTANCE_REFUSED || !mentions_member(query->text) || !is_surely_data)
        return false;
    if (!seems_to_have_key(query->text, TEXT("$schema")) && skip_if_exempt(lookup))
        return true;
    lookup->file->history.hides_declaration = true;
    return lookup_report_unread(lookup);
}

bool by_declaration(Lookup *lookup) {
    Declaration declared = own_or_inherited(lookup);
    if (is_none(declared))
        return lookup_pass_over(lookup, "its schema comment says \"none\"");
    return declared.location.length ? use_declared(lookup, declared) : report_if_hidden(lookup);
}
