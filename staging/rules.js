// What the shop accepts. `has(fault)` tells whether a fault is switched on.
import { demand } from './refusal.js';

const CATEGORIES = ['black', 'green', 'oolong', 'herbal'];

const isText = (value, least, most) =>
  typeof value === 'string' && [...value].length >= least && [...value].length <= most;
const isWhole = (value, least, most) => Number.isInteger(value) && value >= least && value <= most;
const isPrice = (value) =>
  typeof value === 'number' && value >= 0.01 && value <= 10000 && Number(value.toFixed(2)) === value;

export function checkCredentials({ email, password }, has) {
  demand(
    typeof email === 'string' && (/^[^@\s]+@[^@\s]+$/.test(email) || has('accepts-bad-email')),
    'email must be an address',
  );
  demand(isText(password, 8, Infinity), 'password must have at least 8 characters');
}

export function checkCategory(category, has) {
  demand(
    CATEGORIES.includes(category) || (has('accepts-unknown-category') && typeof category === 'string'),
    `category must be one of ${CATEGORIES.join(', ')}`,
  );
}

export function readProduct({ name, price, category, tags = [] }, has) {
  if (name === undefined && has('accepts-missing-name')) name = 'Unnamed';
  if (typeof price === 'string' && has('accepts-text-price')) price = 1;
  demand(isText(name, 2, has('accepts-long-name') ? 61 : 60), 'name must have 2 to 60 characters');
  demand(isPrice(price), 'price must be from 0.01 to 10000, in whole cents');
  checkCategory(category, has);
  demand(Array.isArray(tags) && tags.every((tag) => typeof tag === 'string'), 'tags must be a list of text');
  demand(tags.length <= (has('accepts-many-tags') ? 6 : 5), 'there may be 5 tags at most');
  return { name, price, category, tags };
}

export function readReview({ stars, text }, has) {
  demand(isWhole(stars, 1, has('accepts-six-stars') ? 6 : 5), 'stars must be from 1 to 5');
  demand(text === undefined || isText(text, 0, 500), 'text may have 500 characters at most');
  return { stars, text };
}

export function readOrder({ productId, quantity, delivery }, has) {
  demand(typeof productId === 'string', 'productId must be text');
  demand(isWhole(quantity, has('accepts-zero-quantity') ? 0 : 1, 99), 'quantity must be from 1 to 99');
  const isPickup = delivery?.kind === 'pickup' && /^\d{4}-\d\d-\d\d$/.test(delivery.day);
  demand(
    isPickup || (delivery?.kind === 'courier' && typeof delivery.address === 'string'),
    'delivery must be a pickup with a day, or a courier with an address',
  );
  return { productId, quantity, delivery };
}

export function readNote({ note }, has) {
  demand(isText(note, 0, has('refuses-longest-note') ? 199 : 200), 'note may have 200 characters at most');
  return note;
}

export function readPage(query, has) {
  const [page, perPage] = [Number(query.get('page') ?? 1), Number(query.get('perPage') ?? 20)];
  demand(isWhole(page, 1, Infinity), 'page must be 1 or more');
  demand(isWhole(perPage, 1, has('accepts-large-page') ? Infinity : 50), 'perPage must be from 1 to 50');
  return { start: (page - 1) * perPage, end: page * perPage };
}
