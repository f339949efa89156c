// Shows what `validate`, which jsv generates, says of the form.
'use strict';

const form = document.getElementById('order');

function show(error) {
    const name = error.path.slice('#/'.length);
    form.elements[name]?.setAttribute('aria-invalid', 'true');
    const item = document.createElement('li');
    item.textContent = `The ${name || 'order'} ${error.message}.`;
    return item;
}

form.addEventListener('submit', event => {
    event.preventDefault();
    const filledIn = [...new FormData(form)].filter(([, text]) => text !== '');
    const errors = validate(Object.fromEntries(filledIn));
    for (const field of form.elements) field.removeAttribute('aria-invalid');
    document.getElementById('problems').replaceChildren(...errors.map(show));
    document.getElementById('outcome').textContent = errors.length ? '' : 'The order is valid.';
});
