// The tea shop's data and routes. It shares no code with the mock, so that it can stand in for a real staging server.
import { createHash, randomBytes } from 'node:crypto';
import { demand, Refusal } from './refusal.js';
import { checkCategory, checkCredentials, readNote, readOrder, readPage, readProduct, readReview } from './rules.js';

const CUSTOMER = { email: 'customer@example.com', since: '2024-03-01' };

/**
 * @param {{ password: string, has: (fault: string) => boolean }} options
 * @returns routes by `METHOD /path`; each takes `{ ids, query, token, ifMatch, body() }` and gives `{ status, headers, body }`
 */
export function createShop({ password, has }) {
  const tokens = new Set();
  const createdAt = '2025-01-15T08:00:00Z';
  const products = new Map([
    ['p-1', { id: 'p-1', name: 'Darjeeling', price: 11.2, category: 'black', tags: [], createdAt }],
    ['p-2', { id: 'p-2', name: 'Gunpowder', price: 6.45, category: 'green', tags: ['rolled'], createdAt }],
  ]);
  const reviews = new Map();
  const orders = new Map();
  const cancelled = new WeakSet();
  let lastId = 4200;

  function find(items, id) {
    if (!items.has(id)) throw new Refusal(404, 'There is no such item.');
    return items.get(id);
  }

  function findReview([productId, reviewId]) {
    const review = find(reviews, reviewId);
    if (review.productId !== productId) throw new Refusal(404, 'There is no such review.');
    return review;
  }

  function findOpenOrder(id) {
    if (cancelled.has(find(orders, id))) throw new Refusal(409, 'The order is cancelled.');
    return orders.get(id);
  }

  const secured = (route) => (request) => {
    if (!tokens.has(request.token) && !(has('any-token') && request.token)) throw new Refusal(401, 'Log in first.');
    return route(request);
  };

  function paged(items, query) {
    const { start, end } = readPage(query, has);
    const total = has('header-not-a-number') ? 'many' : items.length;
    return { headers: has('missing-header') ? {} : { 'X-Total-Count': total }, body: items.slice(start, end) };
  }

  const showProduct = (product) => ({
    ...product,
    ...(has('price-as-text') && { price: product.price.toFixed(2) }),
    ...(has('extra-property') && { cost: 1.1 }),
    ...(has('bad-timestamp') && { createdAt: product.createdAt.replace('Z', '') }),
  });
  const etagOf = (product) => `"${createHash('sha256').update(JSON.stringify(product)).digest('hex').slice(0, 12)}"`;
  const showReview = ({ id, stars, text }) => ({ id, stars, text });
  const showOrder = (order) => ({
    ...order,
    ...(has('null-total') && { total: null }),
    ...(has('wrong-delivery') && { delivery: { ...order.delivery, kind: 'courier' } }),
  });

  function listOrders({ query }) {
    const page = paged([...orders.values()].map(showOrder), query);
    return has('broken-json') ? { ...page, text: JSON.stringify(page.body).slice(0, -1) } : page;
  }

  const routes = {
    'POST /login'({ body }) {
      const given = body();
      checkCredentials(given, has);
      const isRight =
        (given.email === CUSTOMER.email || has('accepts-bad-email')) &&
        (given.password === password || has('accepts-wrong-password'));
      if (!isRight) throw new Refusal(401, 'The address or the password is wrong.');
      const token = randomBytes(16).toString('hex');
      tokens.add(token);
      return { body: { token, expiresAt: new Date(Date.now() + 3_600_000).toISOString() } };
    },
    'GET /me': secured(() => {
      if (has('redirects-me')) return { status: 302, headers: { Location: '/account' } };
      return { headers: has('html-media-type') ? { 'Content-Type': 'text/html' } : {}, body: CUSTOMER };
    }),

    'GET /products'({ query }) {
      const category = query.get('category');
      if (category !== null) checkCategory(category, has);
      if (category !== null && has('crashes-on-filter')) throw new Error('the category index is missing');
      const listed = [...products.values()].filter((product) => category === null || product.category === category);
      return paged(
        listed.map((product) => showProduct(has('unknown-category') ? { ...product, category: 'white' } : product)),
        query,
      );
    },
    'POST /products': secured(({ body }) => {
      const product = { id: `p-${++lastId}`, ...readProduct(body(), has), createdAt: new Date().toISOString() };
      products.set(product.id, product);
      return { status: 201, headers: { Location: `/api/v1/products/${product.id}` }, body: showProduct(product) };
    }),
    'GET /products/:id'({ ids: [id] }) {
      const stored = find(products, (has('finds-unknown') && id === 'p-0') || has('shows-another') ? 'p-1' : id);
      const product = showProduct(stored);
      return {
        headers: { ETag: etagOf(stored) },
        body: has('missing-name') ? { ...product, name: undefined } : product,
      };
    },
    'PUT /products/:id': secured(({ ids: [id], ifMatch, body }) => {
      const [product, details] = [find(products, id), readProduct(body(), has)];
      if (ifMatch !== etagOf(product)) throw new Refusal(412, 'The tea has changed; read it again.');
      return { body: showProduct(Object.assign(has('ignores-update') ? { ...product } : product, details)) };
    }),
    'DELETE /products/:id': secured(({ ids: [id] }) => {
      if ([...orders.values()].some(({ productId }) => productId === id)) {
        throw new Refusal(409, 'The tea is on order.');
      }
      products.delete(find(products, id).id);
      return { status: 204 };
    }),

    'GET /products/:id/reviews'({ ids: [id] }) {
      find(products, id);
      const listed = [...reviews.values()]
        .filter(({ productId }) => productId === id)
        .map(showReview)
        .reverse();
      return { body: has('list-in-envelope') ? { reviews: listed } : listed };
    },
    'POST /products/:id/reviews': secured(({ ids: [id], body }) => {
      const review = { id: ++lastId, productId: find(products, id).id, ...readReview(body(), has) };
      reviews.set(String(review.id), review);
      return { status: 201, body: showReview(review) };
    }),
    'GET /products/:id/reviews/:id': ({ ids }) => ({ body: showReview(findReview(ids)) }),
    'DELETE /products/:id/reviews/:id': secured(({ ids }) => {
      const { id } = findReview(ids);
      if (!has('keeps-deleted')) reviews.delete(String(id));
      return { status: 204 };
    }),

    'GET /orders': has('open-orders') ? listOrders : secured(listOrders),
    'POST /orders': secured(({ body }) => {
      const wanted = readOrder(body(), has);
      demand(products.has(wanted.productId), 'productId must name a product');
      const total = Math.round(products.get(wanted.productId).price * wanted.quantity * 100) / 100;
      const order = { id: ++lastId, ...wanted, total, note: null };
      if (!has('forgets-orders')) orders.set(String(order.id), order);
      return { status: has('created-as-200') ? 200 : 201, body: showOrder(order) };
    }),
    'GET /orders/:id': secured(({ ids: [id] }) => ({ body: showOrder(find(orders, id)) })),
    'PATCH /orders/:id': secured(({ ids: [id], body }) => ({
      body: showOrder(Object.assign(findOpenOrder(id), { note: readNote(body(), has) })),
    })),
    'POST /orders/:id/cancel': secured(({ ids: [id] }) => {
      cancelled.add(findOpenOrder(id));
      return { status: 204 };
    }),
    'DELETE /orders/:id': secured(({ ids: [id] }) => {
      orders.delete(String(find(orders, id).id));
      return { status: 204 };
    }),
  };
  return { routes, snapshot: () => structuredClone([products, reviews, orders]) };
}
