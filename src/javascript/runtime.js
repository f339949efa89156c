// The helpers of a generated validator. Each paragraph declares one name, and is copied only if
// that name is used. So: ES5 and ASCII only, no blank line inside a helper, no quote inside a
// regular expression, no comments but this kind, and no name that starts with "check".

// Where the value in hand is: {parent, key, children, known}.
var place;

// The errors so far, or null while only a verdict is wanted.
var errors;

// Whether the value in hand has failed.
var failed;

// The keys or indexes that schemas have looked at, or null if nothing will ask.
var covered;

// The resources entered so far that a dynamic reference can choose, such as "(2)(0)".
var scope;

function run(schema, instance) {
    place = placeIn(null, "");
    var found = errors = [];
    failed = false;
    covered = null;
    scope = "";
    try {
        schema(instance);
    } catch (error) {
        if (error instanceof RangeError || error.name === "InternalError")
            found = [ {
                path : "#",
                keyword : "limit",
                message : "is too deep or too large to be checked",
                schema_pointer : "#"
            } ];
        else if (error.keyword)
            found.push(error);
        else
            throw error;
    }
    place = errors = covered = null;
    return found;
}

// A table with no inherited keys.
function table() {
    return Object.create(null);
}

function placeIn(parent, key) {
    return {parent : parent, key : key, children : null, known : null};
}

function fail(keyword, message, pointer) {
    failed = true;
    if (!errors)
        return;
    var path = "";
    for (var at = place; at.parent; at = at.parent)
        path = "/" + String(at.key).replace(/~/g, "~0").replace(/\//g, "~1") + path;
    errors.push(
        {path : "#" + path, keyword : keyword, message : message, schema_pointer : pointer});
}

// Stands for a reference that closes a loop. A trial that has failed already need not go there.
function endless(pointer) {
    if (errors || !failed)
        throw new Error("the $ref loop at " + pointer +
                        " consumes no input, so it would never end");
}

// Stands for a schema that could not be had. Where other keywords depend on its verdict, the
// validation ends with this error, since they could only guess.
function unavailable(pointer) {
    if (!errors && failed)
        return;
    var mustEnd = !errors || covered;
    if (mustEnd)
        errors = [];
    fail("unchecked", "was not checked, because a schema was unavailable", pointer);
    if (mustEnd)
        throw errors[0];
}

// The schema that every value meets.
function anything() {
}

function isObject(value) {
    return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isInteger(value) {
    return typeof value === "number" && isFinite(value) && Math.floor(value) === value;
}

function has(object, key) {
    return Object.prototype.hasOwnProperty.call(object, key);
}

// The number that a string spells, or else the value itself.
function toNumber(value) {
    var grammar = /^[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?$/;
    return typeof value === "string" && grammar.test(value) ? Number(value) : value;
}

// The boolean that a value stands for, or else the value itself.
function toBoolean(value) {
    if (value === "true" || value === "1" || value === 1)
        return true;
    return value === "false" || value === "0" || value === 0 ? false : value;
}

// The length in code points.
function lengthOf(string) {
    return string.replace(/[\ud800-\udbff][\udc00-\udfff]/g, "_").length;
}

// A number's shortest spelling, as whole digits times a power of ten.
function toDecimal(number) {
    var parts = Math.abs(number).toExponential().split("e");
    var digits = parts[0].replace(".", "");
    return {digits : digits, exponent : Number(parts[1]) - digits.length + 1};
}

// Long division in decimal, so that 0.07 is a multiple of 0.01. A step may have 17 digits, which
// is more than a number holds exactly, so the remainder is kept in two parts.
function isMultiple(value, step) {
    if (!isFinite(value))
        return false;
    if (value === 0 || step === 0 || !isFinite(step))
        return value === 0 || step === 0;
    var dividend = toDecimal(value), divisor = toDecimal(step);
    if (dividend.exponent < divisor.exponent)
        return false;
    var stepHigh = Number(divisor.digits.slice(0, -9)), stepLow = Number(divisor.digits.slice(-9));
    var length = dividend.digits.length + dividend.exponent - divisor.exponent;
    for (var i = 0, high = 0, low = 0; i < length; i++) {
        low = low * 10 + Number(dividend.digits.charAt(i));
        high = high * 10 + Math.floor(low / 1e9);
        low %= 1e9;
        while (high > stepHigh || (high === stepHigh && low >= stepLow)) {
            high -= low < stepLow ? stepHigh + 1 : stepHigh;
            low -= low < stepLow ? stepLow - 1e9 : stepLow;
        }
    }
    return high === 0 && low === 0;
}

// Text that is the same for equal values. If there is a `convert`, each value goes through it.
function canonical(value, convert) {
    if (convert)
        value = convert(value);
    if (typeof value !== "object" || value === null)
        return typeof value === "string" ? JSON.stringify(value) : String(value);
    var keys = Array.isArray(value) ? null : Object.keys(value).sort();
    for (var i = 0, text = ""; i < (keys || value).length; i++)
        text += (keys ? JSON.stringify(keys[i]) : "") +
                canonical(value[keys ? keys[i] : i], convert) + ",";
    return keys ? "{" + text + "}" : "[" + text + "]";
}

// An object from [key, value] pairs, because a literal gives one key a meaning of its own.
function objectOf(pairs) {
    for (var i = 0, object = {}; i < pairs.length; i++)
        Object.defineProperty(object, pairs[i][0], {value : pairs[i][1], enumerable : true});
    return object;
}

// A function that says whether a value equals one of these.
function among(values, convert) {
    var texts = table(), hasContainers = false;
    values.forEach(function(value) {
        texts[canonical(value, convert)] = true;
        hasContainers = hasContainers || Object(value) === value;
    });
    return function(value) {
        return (hasContainers || Object(value) !== value) && canonical(value, convert) in texts;
    };
}

// Fails at the first two items that are equal or, if there are `keys`, that are equal in those.
function unique(array, keys, convert, pointer) {
    function pick(item) {
        for (var i = 0, picked = []; i < keys.length; i++) {
            if (!has(item, keys[i]))
                return null;
            picked.push(item[keys[i]]);
        }
        return picked;
    }
    for (var i = 0, indexes = table(); i < array.length && array.length > 1; i++) {
        var item = keys ? isObject(array[i]) && pick(array[i]) : array[i];
        if (keys && !item)
            continue;
        var text = canonical(item, convert);
        if (text in indexes) {
            var both = "items " + indexes[text] + " and " + i;
            if (keys)
                return fail("uniqueKeys", both + " have the same " + keys.join(" and "), pointer);
            return fail("uniqueItems", both + " are equal", pointer);
        }
        indexes[text] = i;
    }
}

// A pattern, or null if this engine cannot compile it. One that lacks the "u" flag can still run
// the patterns that have no use for it.
function patternOrNull(source, flags) {
    try {
        return new RegExp(source, flags);
    } catch (error) {
        return flags && !("unicode" in RegExp.prototype) && !/\\[pPu]\{/.test(source)
                   ? patternOrNull(source, "")
                   : null;
    }
}

// A pattern that could not be compiled refuses nothing.
function matches(pattern, string) {
    return !pattern || pattern.test(string);
}

// The verdict of a schema, with no errors.
function passes(schema, value) {
    var outerErrors = errors, outerFailed = failed, outerCovered = covered;
    errors = null;
    failed = false;
    covered = covered && table();
    schema(value);
    var passed = !failed;
    errors = outerErrors;
    failed = outerFailed;
    covered = cover(outerCovered, passed ? covered : null);
    return passed;
}

// Adds the keys of one table to another, and returns that. Either may be null.
function cover(outer, inner) {
    if (outer)
        for (var key in inner)
            outer[key] = true;
    return outer;
}

// How many of the schemas pass. May stop once there are `enough`.
function countPassing(schemas, value, enough) {
    for (var i = 0, count = 0; i < schemas.length && (count < enough || covered); i++)
        if (passes(schemas[i], value))
            count++;
    return count;
}

// How many schemas have been given a number by `refer`.
var referredCount = 0;

// Follows a reference. The outcome is remembered, so a schema that is reached in many ways is
// applied, and reported, once for each place.
function refer(schema, value) {
    if (failed && !errors)
        return;
    schema.number = schema.number || ++referredCount;
    var known = place.known || (place.known = table()), key = scope + schema.number;
    var outcome = known[key], outerFailed = failed, outerCovered = covered;
    var isReported = outcome && outcome.isReported;
    if (!outcome || (covered && !outcome.covered) || (errors && outcome.failed && !isReported)) {
        failed = false;
        covered = covered && table();
        schema(value);
        outcome = {failed : failed, covered : covered, isReported : isReported || !!errors};
        known[key] = outcome;
    }
    failed = outerFailed || outcome.failed;
    covered = cover(outerCovered, outcome.covered);
}

// Adds a resource to the scope, and returns the scope as it was.
function enter(resource) {
    var outer = scope;
    if (scope.indexOf("(" + resource + ")") < 0)
        scope += "(" + resource + ")";
    return outer;
}

// Of the [resource, schema] pairs, the schema that is outermost in the scope.
function outermost(candidates, otherwise) {
    for (var i = 0, chosen = otherwise, best = Infinity; i < candidates.length; i++) {
        var at = scope.indexOf("(" + candidates[i][0] + ")");
        if (at >= 0 && at < best) {
            best = at;
            chosen = candidates[i][1];
        }
    }
    return chosen;
}

// Applies a schema to the member or the item at `key`.
function descend(container, key, schema) {
    if (covered)
        covered["/" + key] = true;
    if (failed && !errors)
        return;
    var parent = place, outerCovered = covered;
    var children = parent.children || (parent.children = table());
    place = children["/" + key] || (children["/" + key] = placeIn(parent, key));
    covered = null;
    schema(container[key]);
    place = parent;
    covered = outerCovered;
}

function property(object, key, schema) {
    if (has(object, key))
        descend(object, key, schema);
}

function patternProperties(object, pattern, schema) {
    for (var i = 0, keys = Object.keys(object); i < keys.length; i++)
        if (matches(pattern, keys[i]))
            descend(object, keys[i], pattern ? schema : anything);
}

function additionalProperties(object, isDeclared, patterns, schema) {
    for (var i = 0, keys = Object.keys(object); i < keys.length; i++) {
        var isKnown = isDeclared && isDeclared(keys[i]);
        for (var j = 0; j < patterns.length && !isKnown; j++)
            isKnown = matches(patterns[j], keys[i]);
        if (!isKnown)
            descend(object, keys[i], schema);
    }
}

function propertyNames(object, schema) {
    var parent = place, outerCovered = covered;
    covered = null;
    for (var i = 0, keys = Object.keys(object); i < keys.length; i++) {
        place = placeIn(parent, keys[i]);
        schema(keys[i]);
    }
    place = parent;
    covered = outerCovered;
}

function prefixItems(array, schemas) {
    for (var i = 0; i < array.length && i < schemas.length; i++)
        descend(array, i, schemas[i]);
}

function items(array, first, schema) {
    for (var i = first; i < array.length; i++)
        descend(array, i, schema);
}

// How many items pass. Those count as looked at if it `covers` them.
function countItems(array, schema, covers) {
    var outerCovered = covered, count = 0, i;
    function trial() {
        descend(array, i, schema);
    }
    covered = covers ? covered : null;
    for (i = 0; i < array.length; i++)
        if (passes(trial, array))
            count++;
    covered = outerCovered;
    return count;
}

// Applies a schema to the members or the items that nothing has looked at.
function unevaluated(container, schema) {
    for (var i = 0, keys = Object.keys(container); i < keys.length; i++)
        if (!covered["/" + keys[i]])
            descend(container, keys[i], schema);
}
