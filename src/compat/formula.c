/* Makes formulas and constants, each only once. */
#include "compat/solver.h"

#include "document/equal.h"

/* What an entry of a Map takes, with its share of the free ones. */
enum { ENTRY_BYTES = 80 };

static Text hash_key(const uint64_t *hash) {
    return (Text){(const char *)hash, sizeof *hash};
}

static const Constant *find_hashed(const Solver *solver, const Value *value, uint64_t hash) {
    const Constant *constant = map_get(&solver->constant_table, hash_key(&hash));
    while (constant && !value_equal(constant->value, value, LENIENT_NONE))
        constant = constant->next;
    return constant;
}

const Constant *constant_find(const Solver *solver, const Value *value) {
    return find_hashed(solver, value, value_hash(value, LENIENT_NONE));
}

const Constant *constant_of(Solver *solver, const Value *value) {
    uint64_t hash = value_hash(value, LENIENT_NONE);
    solver_spend(solver, (size_t)(value_next(value) - value));
    const Constant *known = find_hashed(solver, value, hash);
    if (known)
        return known;
    Constant *constant = solver_allocate(solver, 1, sizeof *constant);
    solver_charge(solver, ENTRY_BYTES);
    constant->value = value->kind == KIND_STRING ? new_string(solver, value_text(value)) : value;
    constant->number = (uint32_t)solver->constants.count;
    constant->hash = hash;
    void **slot = map_slot(&solver->constant_table, hash_key(&constant->hash));
    constant->next = *slot;
    *slot = constant;
    LIST_PUSH(solver->constants, constant);
    return constant;
}

static Formula intern(Solver *solver, Atom atom, const uint32_t *parts) {
    size_t parts_size = atom.part_count * sizeof *parts;
    solver->key.length = 0;
    buffer_add(&solver->key, (Text){(const char *)&atom, sizeof atom});
    buffer_add(&solver->key, (Text){(const char *)parts, parts_size});
    solver_spend(solver, 2 + atom.part_count / 2);
    Node *node = map_get(&solver->node_table, buffer_text(&solver->key));
    if (node)
        return node->formula;
    node = solver_allocate(solver, 1, sizeof *node + parts_size);
    solver_charge(solver, ENTRY_BYTES);
    node->formula = (Formula)solver->nodes.count * 2;
    node->atom = atom;
    if (parts)
        memcpy(node->parts, parts, parts_size);
    _Static_assert(offsetof(Node, parts) == offsetof(Node, atom) + sizeof atom, "one key");
    Text key = {(const char *)node + offsetof(Node, atom), sizeof atom + parts_size};
    *map_slot(&solver->node_table, key) = node;
    LIST_PUSH(solver->nodes, node);
    return node->formula;
}

Formula formula_atom(Solver *solver, Atom atom) {
    return intern(solver, atom, NULL);
}

size_t parts_begin(const Solver *solver) {
    return solver->parts.count;
}

void parts_push(Solver *solver, uint32_t part) {
    LIST_PUSH(solver->parts, part);
}

static int compare_parts(const void *left, const void *right) {
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

bool node_has_part(const Node *node, uint32_t number) {
    return bsearch(&number, node->parts, node->atom.part_count, sizeof number, compare_parts);
}

/* Pops the parts, and leaves them in place in rising order, each once. Returns their count. */
static uint32_t pop_sorted(Solver *solver, size_t start) {
    size_t count = solver->parts.count - start;
    solver->parts.count = start;
    if (!count)
        return 0;
    uint32_t *parts = solver->parts.items + start, kept = 1;
    size_t rising = 1;
    while (rising < count && parts[rising - 1] <= parts[rising])
        rising++;
    if (rising < count) {
        qsort(parts, count, sizeof *parts, compare_parts);
        solver_spend(solver, count);
    }
    for (size_t i = 1; i < count; i++)
        if (parts[i] != parts[kept - 1])
            parts[kept++] = parts[i];
    return kept;
}

Formula formula_all(Solver *solver, size_t start) {
    uint32_t count = pop_sorted(solver, start);
    if (!count)
        return ANYTHING;
    const Formula *parts = solver->parts.items + start;
    for (size_t i = 0; i < count; i++)
        if (parts[i] == NOTHING || (i && parts[i] == formula_not(parts[i - 1])))
            return NOTHING;
    if (count > 1 && parts[0] == ANYTHING) {
        parts++;
        count--;
    }
    return count == 1 ? parts[0] : intern(solver, (Atom){OP_AND, .part_count = count}, parts);
}

Formula formula_any(Solver *solver, size_t start) {
    for (size_t i = start; i < solver->parts.count; i++)
        solver->parts.items[i] = formula_not(solver->parts.items[i]);
    return formula_not(formula_all(solver, start));
}

Formula formula_all_flat(Solver *solver, size_t start) {
    for (size_t i = start, end = solver->parts.count; i < end; i++) {
        const Node *node = node_of(solver, solver->parts.items[i]);
        if (node->atom.op != OP_AND || formula_is_negated(solver->parts.items[i]))
            continue;
        solver->parts.items[i] = ANYTHING;
        for (size_t j = 0; j < node->atom.part_count; j++)
            parts_push(solver, node->parts[j]);
    }
    return formula_all(solver, start);
}

Formula formula_set(Solver *solver, Op op, size_t start) {
    uint32_t count = pop_sorted(solver, start);
    if (!count)
        return op == OP_AMONG ? NOTHING : formula_atom(solver, (Atom){.op = op});
    return intern(solver, (Atom){op, .part_count = count}, solver->parts.items + start);
}

Formula formula_and(Solver *solver, Formula a, Formula b) {
    if (a == ANYTHING || b == ANYTHING || a == b)
        return a == ANYTHING ? b : a;
    if (a == formula_not(b))
        return NOTHING;
    size_t start = parts_begin(solver);
    parts_push(solver, a);
    parts_push(solver, b);
    return formula_all_flat(solver, start);
}

Formula formula_or(Solver *solver, Formula a, Formula b) {
    return formula_not(formula_and(solver, formula_not(a), formula_not(b)));
}

Formula formula_implies(Solver *solver, Formula condition, Formula consequence) {
    return formula_or(solver, formula_not(condition), consequence);
}

Formula formula_kinds(Solver *solver, Kinds kinds) {
    if (!kinds || kinds == KINDS_ALL)
        return kinds ? ANYTHING : NOTHING;
    return formula_atom(solver, (Atom){OP_KINDS, .count = kinds});
}

Formula formula_equals(Solver *solver, const Constant *constant) {
    return intern(solver, (Atom){OP_AMONG, .part_count = 1}, &constant->number);
}

Formula formula_size(Solver *solver, size_t least) {
    return least ? formula_atom(solver, (Atom){OP_SIZE, .count = least}) : ANYTHING;
}

Formula formula_item(Solver *solver, size_t index, Formula value) {
    if (value == ANYTHING)
        return ANYTHING;
    return formula_atom(solver, (Atom){OP_ITEM, .value = value, .index = index});
}

Formula formula_count(Solver *solver, size_t index, Formula value, size_t least) {
    if (!least || value == NOTHING)
        return least ? NOTHING : ANYTHING;
    if (value == ANYTHING && least <= SIZE_MAX - index)
        return formula_size(solver, index + least);
    return formula_atom(solver, (Atom){OP_COUNT, .value = value, .count = least, .index = index});
}

Formula formula_items(Solver *solver, size_t index, Formula value) {
    return formula_not(formula_count(solver, index, formula_not(value), 1));
}

Formula formula_property(Solver *solver, const Constant *name, Formula value) {
    if (value == ANYTHING)
        return ANYTHING;
    return formula_atom(solver, (Atom){OP_PROPERTY, .value = value, .constant = name});
}

Formula formula_has(Solver *solver, const Constant *name) {
    return formula_not(formula_property(solver, name, NOTHING));
}

Formula formula_members(Solver *solver, Formula key, Formula value) {
    if (key == NOTHING || value == ANYTHING)
        return ANYTHING;
    return formula_atom(solver, (Atom){OP_MEMBERS, .key = key, .value = value});
}
