// The service's HTTP API. Addresses are relative, so the page also works behind a proxy under a path.
import { query } from './address.js';

const KEY = 'riskpipe.key';

/** The service answered, and said no. Any other error means that it was not reached. */
export class Refusal extends Error {
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

export const hasKey = () => sessionStorage.getItem(KEY) !== null;

export const setKey = key => sessionStorage.setItem(KEY, key);

export const get = (route, parameters, signal) => send(route, parameters, { signal });

/** @param body A blob whose type is that of its content, or what is to be sent as JSON. */
export function post(route, parameters, body, signal, headers) {
  const content = body instanceof Blob ? body : new Blob([JSON.stringify(body)], { type: 'application/json' });
  return send(route, parameters, { method: 'POST', body: content, signal }, headers);
}

/** Posts under a name that the user has typed, if any. A header is bytes, and the service reads them as UTF-8. */
export function postAs(name, route, parameters, body) {
  const headers = name ? { 'Riskpipe-User': String.fromCharCode(...new TextEncoder().encode(name)) } : {};
  return post(route, parameters, body, null, headers);
}

async function send(route, parameters, request, headers = {}) {
  if (hasKey()) headers.Authorization = `Bearer ${sessionStorage.getItem(KEY)}`;
  const answer = await fetch(`api/v1/${route}${query(parameters)}`, { ...request, headers });
  if (answer.ok) return answer.json();
  const problem = await answer.json().catch(() => ({}));
  throw new Refusal(answer.status, problem.detail ?? `the service answered ${answer.status}`);
}
