/** Styles for all that the render functions return. It follows the page's `color-scheme`. */
export const REPORT_CSS: string = `
.nadir-report {
  --ink: light-dark(#18212c, #e5eaf0); --quiet: light-dark(#566273, #a2aebd);
  --paper: light-dark(#fff, #191f27); --rule: light-dark(#dbe0e7, #343e4b); --wash: light-dark(#f0f3f7, #252e3a);
  --grey: light-dark(#8b97a6, #74818f); --blue: light-dark(#0072b2, #56b4e9);
  --amber: light-dark(#e69f00, #f0d442); --red: light-dark(#b5341b, #ff7a52); --green: light-dark(#007a59, #3fcf9f);
  --violet: light-dark(#9b3fb5, #d79bf0);
  color: var(--ink); overflow-wrap: anywhere; print-color-adjust: exact;
  figure { margin: 0; break-inside: avoid; }
  figcaption { margin-bottom: .5rem; color: var(--quiet); }
  figcaption strong { display: block; color: var(--ink); font-size: 1.1rem; font-weight: 600; }
  svg { display: block; max-width: 100%; height: auto; overflow: visible; font-size: 12px; }
  figure > svg { width: 100%; }
  text { fill: var(--ink); }
  text.quiet, .axis text { fill: var(--quiet); }
  text.halo { paint-order: stroke; stroke: var(--paper); stroke-width: 3px; stroke-linejoin: round; }
  text.small { font-size: 10.5px; pointer-events: none; }
  .axis line { stroke: var(--rule); }
  .branch, .curve { fill: none; stroke: var(--grey); stroke-width: 1.3; stroke-linecap: round; stroke-linejoin: round; }
  .branch.unrated { stroke-dasharray: 2 4; }
  .branch.medium { stroke: var(--blue); stroke-width: 2.6; }
  .branch.high { stroke: var(--amber); stroke-width: 4; }
  .branch.over { stroke: var(--red); stroke-width: 5.5; }
  .branch.out { stroke: var(--ink); stroke-dasharray: 5 5; }
  .branch.congested { stroke: var(--ink); stroke-width: 3.5; }
  text.loading { font-weight: 600; pointer-events: none; }
  text.halo.loading { stroke-width: 5px; }
  text.over:not(.halo) { fill: var(--red); }
  .load { fill: var(--grey); }
  .load.medium { fill: var(--blue); }
  .load.high { fill: var(--amber); }
  .load.over { fill: var(--red); }
  .dots { stroke: var(--quiet); stroke-width: 2.4; stroke-linecap: round; }
  .dots.level { stroke: var(--blue); stroke-width: 5; }
  .dots.breach { stroke: var(--violet); stroke-width: 8; }
  circle.breach { fill: var(--violet); }
  .swing { stroke: var(--grey); stroke-width: 2.5; }
  .dots.price { stroke-width: var(--dot, 12px); }
  .price-0 { stroke: #2c6fb3; } .price-1 { stroke: #7fbfdc; } .price-2 { stroke: #e3cf6f; }
  .price-3 { stroke: #f08f45; } .price-4 { stroke: #c62f2a; }
  .target { fill: transparent; }
  .crowded {
    .branch:not(.high, .over, .out, .congested) { stroke-width: .7; opacity: .7; }
    .branch.medium.medium { stroke-width: 1.5; }
    .branch.high { stroke-width: 2.6; }
    .branch.over { stroke-width: 3.6; }
    .dots.level { stroke-width: 2.2; }
    .dots.breach { stroke-width: 6; }
    .swing { stroke-width: 1; opacity: .7; }
  }
  .part { margin: 1rem 0 0; color: var(--quiet); }
  .part strong { color: var(--ink); font-weight: 600; }
  .dark { fill: var(--paper); stroke: var(--grey); stroke-width: 1.5; }
  .bus { fill: var(--ink); stroke: var(--paper); }
  .unit { fill: var(--paper); stroke: var(--ink); stroke-width: 1.4; }
  .lost { fill: none; stroke: var(--ink); stroke-width: 3; }
  .range { fill: var(--rule); }
  .held { fill: var(--blue); }
  .free { fill: var(--paper); stroke: var(--ink); stroke-width: 1.5; }
  .extra { fill: var(--amber); }
  .base { fill: var(--grey); }
  .move { stroke: var(--blue); stroke-width: 2.5; }
  .curve.with { stroke: var(--blue); stroke-width: 2.4; }
  .curve.without { stroke-width: 1.8; }
  .curve.floor { stroke: var(--red); stroke-width: 1.5; stroke-dasharray: 7 5; }
  .predicted { fill: var(--amber); stroke: var(--ink); }
  .key { display: flex; flex-wrap: wrap; gap: .2rem 1rem; margin: .5rem 0 0; padding: 0; font-size: .87rem; }
  .key li { display: flex; align-items: center; gap: .4rem; }
  .key svg { flex: none; }
  .verdict { padding: .7rem 1rem; border-left: 5px solid var(--amber); border-radius: 4px; background: var(--wash); }
  .verdict.good { border-color: var(--green); }
  .verdict.bad { border-color: var(--red); }
  .verdict strong { font-size: 1.2rem; font-weight: 600; }
  .verdict p { margin: .2rem 0 0; }
  .tiles { display: grid; grid-template-columns: repeat(auto-fit, minmax(9.5rem, 1fr)); gap: .8rem; margin: 1rem 0 0; }
  .tiles dt, .tiles dd { margin: 0; color: var(--quiet); font-size: .87rem; }
  .tiles .value { color: var(--ink); font-size: 1.3rem; font-weight: 600; }
  .table-title { margin: 1.6rem 0 .4rem; font-size: 1.1rem; font-weight: 600; }
  .scroll { max-height: 26rem; overflow: auto; }
  table { width: 100%; border-collapse: collapse; font-size: .9rem; overflow-wrap: normal; }
  th, td { padding: .25rem .5rem; border-bottom: 1px solid var(--rule); text-align: left; }
  th { position: sticky; top: 0; background: var(--paper); color: var(--quiet); font-weight: 600; vertical-align: bottom; }
  .number { text-align: right; font-variant-numeric: tabular-nums; }
  td.number { white-space: nowrap; }
  td.phrase { min-width: 13rem; }
  @media print { .scroll { max-height: none; overflow: visible; } }
}
`;
