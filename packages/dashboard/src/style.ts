export const STYLE = `
:root { color-scheme: light dark; --page: #f5f6f8; --card: #fff; --text: #18202b; --soft: #566173; --line: #d9dee6;
  --link: #1a56b8; --bad: #b3261e; --bad-back: #fdeceb; --good: #17663a; --good-back: #e4f4ea; --warn: #7a4e00; --warn-back: #fdf3dc; }
@media (prefers-color-scheme: dark) {
  :root { --page: #11151b; --card: #1a2029; --text: #e7ebf1; --soft: #a0abbb; --line: #323b49; --link: #8db8ff;
    --bad: #ffb4ad; --bad-back: #3d1c1a; --good: #8fdcae; --good-back: #15301f; --warn: #f3cd7c; --warn-back: #372b10; }
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--text); font: .9375rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
header, main { max-width: 60rem; margin: 0 auto; padding: 16px; }
header { display: flex; flex-wrap: wrap; gap: .75rem 2rem; align-items: center; padding-bottom: 0; }
header > a { font-size: 1.15rem; font-weight: 700; color: inherit; text-decoration: none; }
header form { display: flex; flex: 1 1 18rem; min-width: 0; gap: .5rem; }
header input { flex: 1; }
header button { flex: none; }
h1 { font-size: clamp(1.1rem, 4.5vw, 1.35rem); margin: 0 0 .25rem; }
h2 { font-size: 1.05rem; margin: 1.75rem 0 .5rem; }
h3 { font-size: 1rem; margin: 0; }
p { margin: .25rem 0; }
a { color: var(--link); }
small, dt, .soft { color: var(--soft); }
ul, ol { list-style: none; margin: 0; padding: 0; }
.card { background: var(--card); border: 1px solid var(--line); border-radius: 8px; padding: .8rem 14px; margin-bottom: .6rem; }
.card > h2:first-child { margin-top: 0; }
.banner { border-radius: 8px; padding: .8rem 14px; margin-bottom: .75rem; }
.good { background: var(--good-back); color: var(--good); }
.bad { background: var(--bad-back); color: var(--bad); }
.warn { background: var(--warn-back); color: var(--warn); }
.row { display: flex; flex-wrap: wrap; gap: .5rem; align-items: center; margin-top: .5rem; }
.spread { justify-content: space-between; margin-top: 0; }
.beside { display: grid; gap: 0 .6rem; grid-template-columns: repeat(auto-fit, minmax(min(20rem, 100%), 1fr)); margin-top: .75rem; }
dl { display: grid; grid-template-columns: 7.5rem minmax(0, 1fr); gap: .25rem .75rem; margin: 0; }
dd { margin: 0; }
.card dl { margin: .4rem 0; }
@media (max-width: 30em) { dl { grid-template-columns: minmax(0, 1fr); gap: 0; } dd { margin-bottom: .35rem; } }
.price { white-space: nowrap; }
.id { display: inline-block; max-width: 100%; font-family: ui-monospace, monospace; font-size: .95em; }
.unread { color: var(--warn); }
.timeline li { padding: .3rem 0 .3rem .8rem; border-left: 3px solid var(--line); }
.timeline small { display: block; }
label { display: grid; grid-template-columns: minmax(0, 1fr); min-width: 0; gap: .15rem; flex: 1 1 11rem; }
.fields { align-items: end; }
input, select, button { font: inherit; color: inherit; background: var(--card); border: 1px solid var(--soft); border-radius: 6px; padding: .45rem .7rem; min-width: 0; max-width: 100%; }
button { cursor: pointer; font-weight: 600; }
button.main { background: var(--link); border-color: var(--link); color: var(--card); }
:focus-visible { outline: 3px solid var(--link); outline-offset: 2px; }
`;
