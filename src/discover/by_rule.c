/* The schema that a rule of the configuration gives a file. */
#include "discover/lookup.h"
#include "discover/template.h"

#include "base/path.h"

const ConfigRule *rule_for(const PathContext *context) {
    const Config *config = context->active->config;
    return config ? config_find_rule(config, context->from_config, context->absolute) : NULL;
}

/* A template that is at fault is reported with the first of its files. */
static bool use_template(Lookup *lookup, const ConfigRule *rule, TemplateOptions options) {
    Finder *finder = lookup->finder;
    Candidate *file = lookup->file;
    void **slot = map_slot(&finder->templates_by_rule, map_address(rule->schema));
    if (!*slot) {
        options.cache = file->cache;
        options.lock = &finder->lock;
        options.only_loads = finder->options.only_loads;
        options.hides_values = finder->options.run->report.hide_values;
        SchemaTemplate *template = *slot = template_new(&options, &file->problems);
        LIST_PUSH(finder->templates, template);
    }
    file->job.chooser = template_chooser(*slot);
    if (!file->job.chooser)
        return lookup_skip(lookup, (Skip){SKIP_WARNS, .why = TEXT("its rule cannot be used")});
    lookup->choice->kind = CHOICE_CHECK;
    return true;
}

bool by_rule(Lookup *lookup) {
    const ConfigRule *rule = rule_for(&lookup->file->context);
    if (!rule)
        return false;
    Source *config = lookup->file->context.active->config->source;
    Place place = source_place(config, rule->schema);
    Text source = arena_printf(lookup->scratch, "the rule at %.*s:%zu", TEXT_ARGS(place.file),
                               place.position.line);
    Text folder = path_folder(config->name), written = value_text(rule->schema);
    if (!is_template(folder, written))
        return lookup_use(lookup, lookup_load_written(lookup, config->name, written),
                          (Basis){.source = source});
    return lookup->wanted || use_template(lookup, rule,
                                          (TemplateOptions){folder, written, place, source,
                                                            .named_by = NAMED_BY_FILE});
}
