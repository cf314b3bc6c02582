// For Nadir's own packages, outside the stability promise.

export { specialFunctions } from "@nadir/ad";
