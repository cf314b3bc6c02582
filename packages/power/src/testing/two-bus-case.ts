/** A cheap unit behind a lossless line, and a dear one at the 100 MW load. */
export const TWO_BUS = `function mpc = two_bus
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
	1	3	0	0	0	0	1	1	0	230	1	1.1	0.9;
	7	2	100	20	0	5	2	1	-3	230	1	1.1	0.9;
];
mpc.gen = [
	1	0	0	90	-90	1	100	1	200	0;
	7	0	0	90	-90	1	100	1	200	0;
];
mpc.branch = [
	1	7	0	0.1	0	0	0	0	0	0	1	-360	360;
];
mpc.gencost = [
	2	0	0	3	0.1	10	5	0;
	1	0	0	2	0	0	200	5000;
];
`;
