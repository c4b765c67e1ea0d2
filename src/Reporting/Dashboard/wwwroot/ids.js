// Ids and names match as the service matches them: without regard to case, or to how an accent is encoded.

export const idKey = id => id?.normalize().toUpperCase();

export const sameId = (a, b) => idKey(a) === idKey(b);
