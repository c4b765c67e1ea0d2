// Exchange rates into the reporting currency. They only put amounts in order: no converted amount is ever shown.
import { here, query } from './address.js';
import { get } from './api.js';

const LIFETIME = 60_000;

const cache = new Map();

/** Gives {JPY: 0.0067, …} at the date on the screen. It is empty, at no cost, unless there are several currencies. */
export async function ratesOf(currencies) {
  const distinct = [...new Set(currencies)].filter(Boolean).sort();
  if (distinct.length < 2) return {};

  const { date, version } = here().parameters;
  const parameters = { currencies: distinct.join(), date, version: date && version };
  const key = query(parameters);
  if (!(cache.get(key)?.until > Date.now())) {
    const rates = get('market/exchange-rates', parameters);
    cache.set(key, { rates, until: Date.now() + LIFETIME });
    rates.catch(() => cache.delete(key));
  }
  return cache.get(key).rates;
}
