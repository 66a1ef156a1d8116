export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f6f6f3; --card: #fff; --text: #1d2327; --quiet: #5f6970; --line: #e1e2dd; --edge: #8b9399;
  --accent: #0b6b62; --on-accent: #fff; --tint: #e6f2f0; --bad: #b3261e; --bad-tint: #fbeae8;
  --mono: ui-monospace, SFMono-Regular, Menlo, Consolas, monospace;
  --gutter: max(1rem, 50vw - 39rem);
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #131719; --card: #1b2124; --text: #e4e8ea; --quiet: #9aa5ab; --line: #2c3438; --edge: #66737a;
    --accent: #62cfc1; --on-accent: #0c201e; --tint: #1c3331; --bad: #ff9a90; --bad-tint: #3a2220;
  }
}
* { box-sizing: border-box }
[hidden] { display: none !important }
body { margin: 0; background: var(--page); color: var(--text); font: 15px/1.5 system-ui, sans-serif }
main { padding: 1.5rem var(--gutter) 3rem }
h1 { margin: 0 0 1.25rem; font-size: 1.75rem; line-height: 1.2; letter-spacing: -.01em; overflow-wrap: anywhere }
h2 { margin: 0 0 .75rem; font-size: 1rem }
h3 { margin: 1.25rem 0 .5rem; font-size: .95rem }
h2 + h3, h3:first-child { margin-top: 0 }
p { overflow-wrap: anywhere }
a { color: var(--accent); text-decoration-thickness: 1px; text-underline-offset: .2em }
code, pre { font: .86em/1.55 var(--mono) }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px }
form:target { border-color: var(--accent); box-shadow: 0 0 0 1px var(--accent); scroll-margin-top: 1rem }
:target:not(main, form) { background: var(--tint); scroll-margin-top: 2rem }
.quiet, small, dt, thead { color: var(--quiet) }
.lead { font-size: 1.1rem; white-space: pre-line }
.eyebrow { margin: 0 0 .25rem; color: var(--quiet); font-size: .75rem; font-weight: 600; letter-spacing: .06em; text-transform: uppercase }
.tag { padding: .1rem .45rem; border-radius: .3rem; background: var(--page); color: var(--quiet); font: 600 .7rem/1.6 var(--mono); vertical-align: .1em }
.good { background: var(--tint); color: var(--accent) }
.bad { background: var(--bad-tint); color: var(--bad) }

.skip a { position: absolute; z-index: 3; top: .5rem; left: var(--gutter); padding: .4rem .9rem; background: var(--card); border-radius: .4rem }
.skip a:not(:focus) { clip-path: inset(50%) }
.notice { margin: 0; outline: 0 }
.notice:not(:empty) { margin-bottom: 1.25rem; padding: .55rem .9rem; background: var(--tint); color: var(--accent); border: 1px solid; border-radius: .6rem; font-weight: 600 }
.notice:not(:empty)::before { content: "✓ " / "" }
.jumps { display: flex; flex-wrap: wrap; gap: .5rem; margin: -.5rem 0 1rem }
.jumps a, .empty a { padding: .35rem .85rem; background: var(--card); border: 1px solid var(--line); border-radius: .4rem; text-decoration: none }
@media (min-width: 60rem) { .jumps { display: none } }
.bar { display: flex; gap: .75rem; align-items: center; padding: .7rem var(--gutter); background: var(--card); border-bottom: 1px solid var(--line); white-space: nowrap }
.bar a { text-decoration: none }
.bar > a { margin-left: auto }
.bar strong a { color: inherit }
.request { overflow: hidden; color: var(--quiet); text-overflow: ellipsis }
.formats { display: flex; gap: .25rem; padding: .4rem var(--gutter); overflow-x: auto; background: var(--card); border-bottom: 1px solid var(--line) }
.formats button { flex: none; padding: .25rem .6rem; border: 0; color: var(--quiet); font-size: .85rem }
.formats [aria-pressed=true] { background: var(--tint); color: var(--accent) }
.source pre { margin: 0 0 1rem; padding: 1rem; overflow-x: auto; background: var(--card); border: 1px solid var(--line); border-radius: .6rem }
.source pre:first-of-type { color: var(--quiet); white-space: pre-wrap; overflow-wrap: anywhere }

.columns { display: grid; grid-template-columns: minmax(0, 1fr); gap: 0 1.25rem; align-items: start }
@media (min-width: 60rem) { .columns:has(> :last-child > *) { grid-template-columns: minmax(0, 1fr) 22rem } }
@media (min-width: 60rem) { .columns.even:has(> :last-child > *) { grid-template-columns: minmax(0, 3fr) minmax(22rem, 2fr) } }
.card { margin: 0 0 1rem; padding: 1rem 1.15rem; background: var(--card); border: 1px solid var(--line); border-radius: .6rem }
.card .card { margin: 1rem 0 0 }
.card:has(> .scroll:only-child) { padding-block: .4rem }
dl { display: grid; grid-template-columns: fit-content(40%) minmax(0, 1fr); gap: .35rem 1.5rem; margin: 0 }
.links { display: grid; grid-template-columns: minmax(0, 1fr); gap: .35rem; margin: 0; padding: 0; list-style: none }
.links li { display: flex; gap: 1rem; align-items: baseline; overflow-wrap: anywhere }
.links li > code { flex: 1 1 0; min-width: 25%; overflow: hidden; color: var(--quiet); text-align: right; text-overflow: ellipsis; white-space: nowrap }
dl + .links, .card + .links { margin-top: .75rem; padding-top: .75rem; border-top: 1px solid var(--line) }
dt { grid-column: 1; overflow-wrap: break-word }
dd { grid-column: 2; margin: 0; overflow-wrap: anywhere; white-space: pre-wrap }
dd dl { gap: .1rem .75rem }
.values { margin: 0; padding-left: 1.1rem }
.values > li + li:has(dl) { margin-top: .5rem }
.tags { display: flex; flex-wrap: wrap; gap: .25rem; margin: 0; padding: 0; list-style: none }
.tags li { min-width: 1.5rem; min-height: 1.5em; padding: 0 .45rem; background: var(--page); border-radius: .3rem; text-align: center }
dd table { width: auto }
dd :is(th, td) { max-width: none; padding-block: .15rem; overflow-wrap: normal }
dd td { white-space: pre-wrap }
time { white-space: nowrap }
.foot { display: flex; flex-wrap: wrap; gap: .6rem 1rem; align-items: center; justify-content: space-between; margin-bottom: 1rem }
.foot .pager { margin: 0 }
.empty { display: grid; gap: .9rem; justify-items: center; padding: 2.5rem 0; text-align: center }
.empty p { margin: 0; color: var(--quiet); font-size: 1.05rem }
.refused { max-width: 34rem }
.facts > dl { display: flex; flex-wrap: wrap; gap: 0 .4rem; font-size: .85rem }
.facts > dl > dd { margin-right: .8rem }

.scroll { overflow-x: auto }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { max-width: 14rem; padding: .45rem .9rem .45rem 0; overflow: hidden; text-align: left; text-overflow: ellipsis; white-space: nowrap }
thead th { font-size: .8rem; font-weight: 600 }
tbody tr { border-top: 1px solid var(--line) }
.number { padding-right: 2rem; text-align: right }
.sort { display: inline-block; padding-block: .2rem; color: inherit; text-decoration: none; outline-offset: -1px }
.sort::after { content: "↕" / ""; display: inline-block; width: 1.1em; text-align: right; opacity: .55 }
.number .sort { margin-right: -1.1em }
.sort:hover, [aria-sort] .sort { color: var(--accent) }
[aria-sort=ascending] .sort::after { content: "↑" / ""; opacity: 1 }
[aria-sort=descending] .sort::after { content: "↓" / ""; opacity: 1 }
td:has(> [popovertarget]), thead td { position: sticky; right: 0; width: 1%; padding-inline: .5rem .25rem; background: var(--card) }
[popovertarget] { padding: 0 .5rem; border-color: var(--line); color: var(--quiet) }
[popover] { width: min(34rem, 92vw); max-height: 85vh; padding: 1.25rem; background: var(--card); color: inherit; border: 1px solid var(--line); border-radius: .6rem; white-space: normal }
[popover]::backdrop { background: #0007 }
.pager { display: flex; flex-wrap: wrap; gap: .5rem; margin: 0 0 .75rem }
.pager > * { padding: .35rem .85rem; border: 1px solid var(--line); border-radius: .4rem; text-decoration: none }
.pager a { background: var(--card) }

label, .picker { display: grid; grid-template-columns: minmax(0, 1fr); gap: .2rem; align-content: start; margin-bottom: .75rem; font-size: .9rem }
label.check { grid-template-columns: auto 1fr; gap: .2rem .5rem; align-items: center }
label.check small { grid-column: 2 }
.required::after { content: " *" / ""; color: var(--quiet) }
input, select, textarea, button { font: inherit; color: inherit; accent-color: var(--accent) }
input:not([type=checkbox]), select, textarea { width: 100%; padding: .4rem .55rem; background: var(--card); border: 1px solid var(--edge); border-radius: .4rem }
input:not([type=checkbox]), select:not([multiple]) { height: 2.3rem }
input:not([type=checkbox]):focus-visible, select:focus-visible, textarea:focus-visible { outline-offset: -1px }
[aria-invalid=true]:focus-visible { outline-color: var(--bad) }
select[multiple] { padding: .25rem }
select[multiple] option { padding: .2rem .4rem; border-radius: .25rem }
select[multiple] option:checked { background: linear-gradient(var(--accent), var(--accent)); color: var(--on-accent) }
input[type=file] { height: auto; padding: .35rem; border-style: dashed; color: var(--quiet); cursor: pointer }
::file-selector-button { margin-right: .6rem; padding: .3rem .7rem; background: var(--tint); color: var(--accent); border: 0; border-radius: .3rem; font: inherit; cursor: pointer }
textarea { resize: vertical }
[readonly] { background: var(--page) !important; color: var(--quiet) }
[aria-invalid=true] { border-color: var(--bad) !important }
.error { margin: 0; color: var(--bad); white-space: pre-line }
p.error:not(:empty) { margin-bottom: .75rem; padding: .5rem .7rem; background: var(--bad-tint); border-radius: .4rem }
button { padding: .4rem .9rem; background: none; border: 1px solid transparent; border-radius: .4rem; cursor: pointer }
button:disabled { opacity: .5; cursor: default }
.primary { background: var(--accent); color: var(--on-accent); font-weight: 600 }
.danger { border-color: var(--bad); color: var(--bad); font-weight: 600 }
::placeholder { color: var(--quiet); opacity: .8 }
.spoken { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%) }

.picker { position: relative; gap: 0 }
.picker :is(input, textarea, small:not(:empty)) { margin-top: .2rem }
.picker label { display: contents }
.picker small { order: 1 }
.anchor { position: relative }
select:not([multiple]), input[role=combobox]:not([readonly]), .checklist summary {
  appearance: none; padding-right: 1.6rem; text-overflow: ellipsis;
  background: linear-gradient(45deg, #0000 50%, var(--quiet) 0) right .95rem center / .3rem .3rem no-repeat,
    linear-gradient(-45deg, #0000 50%, var(--quiet) 0) right .65rem center / .3rem .3rem no-repeat var(--card);
}
[role=listbox] { position: absolute; z-index: 1; inset: .25rem 0 auto; max-height: 15rem; margin: 0; padding: .25rem; overflow-y: auto; list-style: none; background: var(--card); border: 1px solid var(--edge); border-radius: .4rem; box-shadow: 0 .4rem 1rem #0003 }
[role=option], [role=listbox]:not([data-note=""])::after { display: block; padding: .35rem .5rem; border-radius: .25rem; overflow-wrap: anywhere }
[role=listbox]:not([data-note=""])::after { content: attr(data-note); color: var(--quiet); font-size: .85em }
[role=option] { cursor: pointer }
[role=option]:hover { background: var(--tint) }
[role=option][aria-selected] { background: var(--accent); color: var(--on-accent) }
[role=option] small { margin: 0; color: inherit; opacity: .75 }
.chips { display: flex; flex-wrap: wrap; gap: .3rem; margin: .35rem 0 0; padding: 0; list-style: none }
.chips:empty { display: none }
.chips li { display: flex; align-items: center; min-height: 1.7rem; padding: 0 .6rem; background: var(--tint); border-radius: .85rem; overflow-wrap: anywhere }
.chips button { flex: none; width: 1.5rem; margin-right: -.45rem; padding: 0; color: var(--quiet); border-radius: 50% }

fieldset { min-width: 0; margin: 0; padding: 0; border: 0 }
legend { padding: 0 }
.rows, details:not([open]) { margin-bottom: .75rem; font-size: .9rem }
.rows > legend { margin-bottom: .3rem }
.rows > small { display: block; margin: -.2rem 0 .4rem }
.row { position: relative; display: flex; flex-wrap: wrap; gap: .5rem .6rem; margin-bottom: .5rem; padding: .45rem .7rem .7rem; background: var(--page); border: 1px solid var(--line); border-radius: .5rem }
.row > legend { float: left; width: 100%; color: var(--quiet); font-size: .75rem; font-weight: 600 }
.row > :is(label, .picker) { flex: 3 1 9rem; margin: 0 }
.row > label:has([type=number]) { flex: 1 1 4.5rem }
.row > label.check { flex: 0 1 auto; align-self: end; align-content: center; min-height: 2.3rem }
.row > :is(.rows, details, .error, label:has(textarea)) { flex-basis: 100%; margin: 0 }
.remove { position: absolute; top: .15rem; right: .2rem; width: 1.7rem; height: 1.7rem; padding: 0; color: var(--quiet); font-size: 1.1rem; line-height: 1 }
.remove:enabled:hover, .chips button:hover { background: var(--bad-tint); color: var(--bad) }
.add, summary { width: fit-content; padding: .15rem 0; color: var(--accent); cursor: pointer; list-style: none }
.add::before, summary::before { content: "+ " / "" }
details[open] > summary { display: none }

.searches > form, .more > div { display: flex; flex-wrap: wrap; gap: .55rem .6rem; align-items: start }
.searches > form { padding-block: .7rem .85rem }
.searches h2 { position: absolute; clip-path: inset(50%) }
.searches :is(label, .picker, .checklist) { flex: 1 1 8rem; min-width: 0; margin: 0 }
@media (min-width: 40rem) { .searches > form > :is(label:not(:has([type=search])), .picker, .checklist), .more > div > :not(.range) { max-width: 13rem } .range { max-width: 26rem } }
.toggle { display: none }
.searches :is(label:not(.check) > span, legend) { overflow: hidden; color: var(--quiet); font-size: .78rem; font-weight: 600; text-overflow: ellipsis; white-space: nowrap }
.searches label:has([type=search]) { flex: 3 1 13rem }
.searches > form > button { height: 2.3rem; margin: 1.37rem 0 0 auto }
.searches p.error:not(:empty) { order: 2; flex-basis: 100%; margin: 0 }
.searches p.error:empty { display: none }
.range { display: flex; flex: 1 1 17.5rem; min-width: 0 }
.range:has([type=number]) { flex-basis: 12rem }
.range > :first-child input { border-radius: .4rem 0 0 .4rem }
.range > :last-child input { border-left: 0; border-radius: 0 .4rem .4rem 0 }
.checklist { position: relative; font-size: .9rem }
.checklist legend { max-width: 100%; margin-bottom: .2rem }
.checklist small { display: block; margin-top: .2rem }
.searches :is(.checklist details, .more) { margin: 0; font-size: inherit }
.searches .checklist summary { display: block; width: auto; height: 2.3rem; padding: 0 1.6rem 0 .55rem; overflow: hidden; color: inherit; border: 1px solid var(--edge); border-radius: .4rem; line-height: 2.2rem; white-space: nowrap; outline-offset: -1px }
.checklist summary::before { content: none }
.checklist details > div { position: absolute; z-index: 2; width: 100%; max-height: 16rem; margin-top: .25rem; padding: .25rem; overflow-y: auto; background: var(--card); border: 1px solid var(--edge); border-radius: .4rem; box-shadow: 0 .4rem 1rem #0003 }
.checklist label { padding: .35rem .4rem; border-radius: .25rem; overflow-wrap: anywhere; cursor: pointer }
.checklist label:hover { background: var(--tint) }
.more { order: 1; flex-basis: 100% }
.searches .more > summary { display: block; font-size: .85rem }
.more[open] > summary::before { content: "− " / "" }
.more > div { margin-top: .4rem }
.active { display: flex; flex-wrap: wrap; gap: .4rem .9rem; align-items: center; margin: -.25rem 0 .75rem; font-size: .85rem }
.active .chips { margin: 0 }
.active li { gap: .3rem }
.active li a { flex: none; width: 1.5rem; margin-right: -.45rem; border-radius: 50%; font-size: 1rem; text-align: center; text-decoration: none }
.active li a:hover { background: var(--bad-tint); color: var(--bad) }

.type > h2 { font-size: 1.3rem }
.type > h2 + p { margin-top: -.4rem }
.reference { table-layout: fixed; font-size: .9rem }
.reference :is(th, td) { max-width: none; padding-block: .3rem; vertical-align: baseline; white-space: normal; overflow-wrap: anywhere }
.reference th:first-child { width: 22% }
.reference th:nth-child(2):not(:last-child) { width: 22% }
.card > details.operation { margin: 0; border-top: 1px solid var(--line); font-size: inherit }
.operation[open] { padding-bottom: 1rem }
details.operation > summary { display: flex; flex-wrap: wrap; gap: .1rem .75rem; align-items: baseline; width: auto; padding: .5rem 0; color: inherit; overflow-wrap: anywhere }
.operation > summary::before { content: "▸" / ""; color: var(--quiet) }
.operation[open] > summary::before { content: "▾" / "" }
.operation > summary .tag { min-width: 3.9rem; text-align: center }
.operation > summary code { font-weight: 600 }
.operation > summary > :last-child { color: var(--quiet) }
.operation > :not(summary) { margin: .25rem 0 0 1.4rem }
.operation > h4 { margin-top: 1rem; font-size: .9rem }
.operation > h4 small { margin-left: .5rem; font-weight: 400 }
.operation > table { width: calc(100% - 1.4rem) }
@media (max-width: 40rem) {
  .reference thead { position: absolute; clip-path: inset(50%) }
  .reference tr { display: flex; flex-wrap: wrap; gap: 0 .75rem; padding-block: .35rem }
  .reference td { padding: 0 }
  .reference td:nth-child(3) { flex-basis: 100%; color: var(--quiet) }
  .reference .status td:last-child { flex: 1 }
  .operation > summary code { flex: 1 1 auto }
  details.operation > summary { padding-left: 1.4rem }
  .operation > summary::before { width: .65rem; margin-left: -1.4rem }
  .operation > summary > :last-child { flex-basis: 100% }
  body, label, .picker, .checklist, .rows, details:not([open]) { font-size: 16px }
  dt:has(+ dd > .scroll), dd:has(> .scroll) { grid-column: 1 / -1 }
  time { white-space: normal }
  .searches > form { padding-inline: .75rem }
  .searches label:has([type=search]) { flex-basis: 9rem }
  .range, .range:has([type=number]), .searches > form:has(.toggle) > button { flex-basis: 100% }
  .searches > form:has(.toggle) > button { margin-top: .25rem }
  .toggle { display: block; align-self: end }
  .toggle:not(label + *) { flex-basis: 100% }
  .toggle button { height: 2.3rem; border-color: var(--edge) }
  .toggle button::after { content: " ▾" / ""; color: var(--quiet) }
  .toggle [aria-expanded=true]::after { content: " ▴" / "" }
  .searches .toggle:has([aria-expanded=false]) ~ :not(.error) { display: none }
  th, td { max-width: 11rem }
  th[scope=row]:has(a) { white-space: normal }
  th[scope=row] a { display: block; width: max-content; max-width: 9.5rem; overflow-wrap: anywhere }
  td:has(> [popovertarget]), thead td { box-shadow: inset 1px 0 var(--line) }
  .bar:has(strong) .request { display: none }
}
`;
