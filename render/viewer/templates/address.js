// Where the reader is, as the part of the address after "#": LABEL/STEP?order=POLICY&view=compare

/** @returns {{label: string, step: number | null, q?: string, section?: string, order?: string, view?: string}} */
function currentAddress() {
  const [, label, step, query] = location.hash.match(/^#?([^/?]*)\/?([^?]*)\??(.*)$/s);
  const options = Object.fromEntries(new URLSearchParams(query));
  return { ...options, label: decoded(label), step: /^\d+$/.test(step) ? Number(step) : null };
}

function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text; // a stray "%"
  }
}

/** @param {{label?: string, step?: number | null, q?: string, section?: string}} address */
function hrefOf({ label = "", step, ...options }) {
  const query = String(new URLSearchParams(Object.entries(options).filter(([, value]) => value != null)));
  return `#${encodeURIComponent(label)}${step ? `/${step}` : ""}${query && `?${query}`}`;
}

/** Go to an address, as a link would. */
function visit(address) {
  location.hash = hrefOf(address);
}

/** Put an address in place of the current one, so that Back passes over it. */
function amend(address, state = null) {
  try {
    history.replaceState(state, "", address && hrefOf(address));
  } catch {
    // Some browsers refuse when a held key changes the address too often. The next change mends it.
  }
}
