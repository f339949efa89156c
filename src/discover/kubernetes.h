/* What by_kubernetes_kind.c needs to know of the other files in a repository. */
#pragma once

#include "discover/lookup.h"

/* "apps/v1" and "Deployment" are {"apps", "v1", "Deployment"}. The core group is empty. */
typedef struct ResourceType {
    Text group, version, kind;
} ResourceType;

/* The schema for one version of a custom resource, from its CustomResourceDefinition. */
struct Definition {
    Text key;      /* "KIND.GROUP/VERSION" */
    Text absolute; /* the path of its file */
    EmbeddedSchema schema;
    Definition *next;
};

/* The definition of this type that was earlier in the same pipe or, of those among the walked
 * files, the one that is nearest to the file. NULL if there is none. */
const Definition *definition_for(Lookup *lookup, ResourceType type);

/* Whether any walked file has a definition. */
bool has_any_definition(Finder *finder);

/* Keeps the definition that the document is, for the later documents of its pipe. */
void remember_definition(Lookup *lookup);

/* Whether a kustomization names the file as a patch. */
bool is_kustomize_patch(Finder *finder, const Candidate *file);
