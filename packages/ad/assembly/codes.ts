// The codes of a tape's nodes, imported from the host's function table.
export declare const add: i32;
export declare const sub: i32;
export declare const mul: i32;
export declare const div: i32;
export declare const neg: i32;
export declare const pow: i32;
/** The first code that is not a scalar function. */
export declare const constant: i32;
export declare const variable: i32;
export declare const parameter: i32;
export declare const output: i32;
export declare const call: i32;
