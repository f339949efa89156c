/* The standard's four formats, which differ in how much of the tree of findings they keep: `flag`
 * none, `basic` a list, `detailed` the forks and the leaves, and `verbose` all. They are written
 * directly, since a second tree would double the time and the memory of each record. */
#include "base/quote.h"
#include "fault/applied.h"
#include "fault/wording.h"
#include "report/annotation.h"
#include "report/renderer.h"

/* Starts an output unit, after a comma. */
static void open_unit(RenderContext *render, Buffer *out, const Finding *finding) {
    buffer_add_string(out, finding->valid ? ",{\"valid\":true," : ",{\"valid\":false,");
    render_add_locations(render, out, finding);
}

static void add_error(RenderContext *render, Buffer *out, const Finding *finding) {
    render->scratch.length = 0;
    FOR_FAULTS (fault, choose_own_faults(&render->chooser, finding).first) {
        buffer_add_string(&render->scratch, render->scratch.length ? "; " : "");
        wording_add_brief(&render->scratch, fault, &render->secrets);
    }
    buffer_add(out, TEXT(",\"error\":"));
    buffer_add_quoted(out, buffer_text(&render->scratch), SIZE_MAX);
}

/* Starts a unit's list of others, and returns what close_list needs. */
static size_t open_list(Buffer *out, const Finding *finding) {
    buffer_add_string(out, finding->valid ? ",\"annotations\":" : ",\"errors\":");
    return out->length;
}

/* The comma before the first unit becomes the bracket. */
static void close_list(Buffer *out, size_t start) {
    if (start == out->length)
        buffer_add_byte(out, '[');
    out->data[start] = '[';
    buffer_add_byte(out, ']');
}

static bool is_leaf(const Finding *failure) {
    return failure->rule && !finding_blames_children(failure);
}

static void add_leaf(RenderContext *render, Buffer *out, const Finding *failure) {
    render->room--;
    open_unit(render, out, failure);
    add_error(render, out, failure);
    buffer_add_byte(out, '}');
}

static void add_basic(RenderContext *render, Buffer *out, const Finding *finding) {
    if (!finding_is_failure(finding) || !render_has_room(render))
        return;
    if (is_leaf(finding) || (finding->rule && rule_is_choice(finding->rule)))
        add_leaf(render, out, finding);
    if (!is_leaf(finding))
        FOR_FINDINGS (child, finding)
            add_basic(render, out, child);
}

static void add_failures(RenderContext *render, Buffer *out, const Finding *parent);

/* A unit with one child gives way to it. */
static void add_failure(RenderContext *render, Buffer *out, const Finding *finding) {
    while (!is_leaf(finding)) {
        const Finding *only = NULL;
        size_t count = 0;
        FOR_FINDINGS (child, finding) {
            count += finding_is_failure(child);
            only = finding_is_failure(child) ? child : only;
        }
        if (count != 1) {
            open_unit(render, out, finding);
            size_t start = open_list(out, finding);
            add_failures(render, out, finding);
            close_list(out, start);
            buffer_add_byte(out, '}');
            return;
        }
        finding = only;
    }
    add_leaf(render, out, finding);
}

static void add_failures(RenderContext *render, Buffer *out, const Finding *parent) {
    FOR_FINDINGS (child, parent)
        if (finding_is_failure(child) && render_has_room(render))
            add_failure(render, out, child);
}

/* Adds the annotations below a finding, and returns how many units that took. Whether a child is
 * a fork is known only once its own children are written, so its unit is then put around them. */
static size_t add_annotated(RenderContext *render, Buffer *out, const Finding *parent) {
    size_t count = 0;
    FOR_FINDINGS (child, parent) {
        if (!annotations_count(child))
            continue;
        size_t start = out->length, inner = add_annotated(render, out, child);
        count += inner || annotation_exists(child);
        if (inner < 2 && !annotation_exists(child))
            continue;
        Buffer *units = &render->scratch;
        units->length = 0;
        buffer_add(units, text_from(buffer_text(out), start));
        out->length = start;
        open_unit(render, out, child);
        if (annotation_exists(child))
            annotation_add_member(render, out, child);
        if (inner) {
            open_list(out, child);
            buffer_add_array(out, buffer_text(units));
        }
        buffer_add_byte(out, '}');
    }
    return count;
}

static void add_detailed(RenderContext *render, Buffer *out, const Finding *root) {
    if (!root->valid)
        add_failures(render, out, root);
    else if (render->options->annotations)
        add_annotated(render, out, root);
}

static void add_everything(RenderContext *render, Buffer *out, const Finding *parent,
                           bool annotates) {
    annotates = annotates && annotations_count(parent);
    FOR_FINDINGS (child, parent) {
        if (child->rule && rule_is_remark(child->rule) &&
            !(render->options->annotations && child->rule->kind == RULE_ANNOTATION))
            continue;
        open_unit(render, out, child);
        if (!child->valid && is_leaf(child))
            add_error(render, out, child);
        if (annotates && child->valid && annotation_exists(child))
            annotation_add_member(render, out, child);
        if (child->first_child) {
            size_t start = open_list(out, child);
            add_everything(render, out, child, annotates);
            close_list(out, start);
        }
        buffer_add_byte(out, '}');
    }
}

static void add_verbose(RenderContext *render, Buffer *out, const Finding *root) {
    add_everything(render, out, root, render->options->annotations);
}

static void add_flag(RenderContext *render, Buffer *out, const Instance *instance) {
    (void)render;
    buffer_add_string(out,
                      instance->outcome == OUTCOME_VALID ? "{\"valid\":true" : "{\"valid\":false");
    if (instance->outcome >= OUTCOME_NO_VERDICT) {
        buffer_add(out, TEXT(",\"error\":"));
        buffer_add_quoted(out, instance->trouble, SIZE_MAX);
    }
    json_add_remarks(out, instance);
    buffer_add(out, TEXT("}\n"));
}

#define ROOT_LOCATIONS "\"keywordLocation\":\"\",\"instanceLocation\":\"\""

static void add_instance(RenderContext *render, Buffer *out, const Instance *instance) {
    if (instance->outcome == OUTCOME_VALID) {
        buffer_add(out, TEXT("{\"valid\":true," ROOT_LOCATIONS));
        if (instance->body.length || render->options->annotations) {
            buffer_add(out, TEXT(",\"annotations\":"));
            buffer_add_array(out, instance->body.length ? instance->body : instance->annotations);
        }
    } else if (!instance->trouble.length) {
        buffer_add(out, TEXT("{\"valid\":false," ROOT_LOCATIONS ",\"errors\":"));
        buffer_add_array(out, instance->body);
    } else {
        buffer_add(out, TEXT("{\"valid\":false," ROOT_LOCATIONS ",\"errors\":["));
        buffer_add(out, TEXT("{\"valid\":false," ROOT_LOCATIONS ",\"error\":"));
        buffer_add_quoted(out, instance->trouble, SIZE_MAX);
        buffer_add(out, TEXT("}]"));
    }
    json_add_remarks(out, instance);
    buffer_add_string(out, instance->is_cut ? ",\"truncated\":true}\n" : "}\n");
}

const Renderer FLAG_RENDERER = {
    .name = "flag",
    .is_line_for_each = true,
    .lists_passes = true,
    .is_standard = true,
    .warning = json_add_diagnostic,
    .instance = add_flag,
};

const Renderer BASIC_RENDERER = {
    .name = "basic",
    .is_line_for_each = true,
    .lists_passes = true,
    .is_standard = true,
    .has_annotations = true,
    .findings = add_basic,
    .warning = json_add_diagnostic,
    .instance = add_instance,
};

const Renderer DETAILED_RENDERER = {
    .name = "detailed",
    .is_line_for_each = true,
    .lists_passes = true,
    .is_standard = true,
    .has_annotations = true,
    .annotates_itself = true,
    .findings = add_detailed,
    .warning = json_add_diagnostic,
    .instance = add_instance,
};

const Renderer VERBOSE_RENDERER = {
    .name = "verbose",
    .is_line_for_each = true,
    .lists_passes = true,
    .is_standard = true,
    .has_annotations = true,
    .annotates_itself = true,
    .needs_everything = true,
    .findings = add_verbose,
    .warning = json_add_diagnostic,
    .instance = add_instance,
};
