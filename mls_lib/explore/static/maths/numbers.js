// Small functions of numbers.

export const range = (count, at) => Array.from({ length: count }, (_, i) => at(i));
export const spread = (values) => Math.max(...values) - Math.min(...values);
export const expit = (v) => 1 / (1 + Math.exp(-v));
export const softplus = (v) => Math.max(v, 0) + Math.log1p(Math.exp(-Math.abs(v)));
export const logSlope = (v) => -softplus(v) - softplus(-v);
