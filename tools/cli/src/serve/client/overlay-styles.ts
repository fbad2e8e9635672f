export const OVERLAY_STYLES = `
:host { all: initial; }
.panel {
  position: fixed; inset: auto 0 0; z-index: 2147483647; box-sizing: border-box;
  max-height: 70vh; overflow: auto; padding: 1rem clamp(1rem, 3vw, 2rem) 1.5rem;
  border-top: 4px solid #f87171; background: #1c1917; color: #f5f5f4; color-scheme: dark;
  font: 14px/1.5 system-ui, sans-serif; pointer-events: auto;
}
button {
  position: sticky; top: 0; float: right; margin-left: 1rem; padding: 0.25rem 0.75rem;
  border: 1px solid #78716c; border-radius: 6px; background: #292524; color: inherit;
  font: inherit; cursor: pointer;
}
section + section { margin-top: 1.5rem; padding-top: 1.5rem; border-top: 1px solid #44403c; }
h2 { margin: 0.25rem 0 0.75rem; font-size: 1rem; overflow-wrap: anywhere; }
pre, ol, figcaption { margin: 0; font: 13px/1.6 ui-monospace, monospace; }
.message { clear: both; color: #fca5a5; font-size: 14px; white-space: pre-wrap; overflow-wrap: anywhere; }
.framed { white-space: pre; overflow-x: auto; }
figure { margin: 1rem 0 0; border: 1px solid #44403c; border-radius: 6px; background: #0c0a09; }
figcaption { padding: 0.4rem 0.75rem; border-bottom: 1px solid #44403c; overflow-wrap: anywhere; }
figure pre { padding: 0.4rem 0; overflow-x: auto; }
code { display: grid; min-width: max-content; font: inherit; }
.line { padding-right: 0.75rem; }
mark { background: #7f1d1d; color: inherit; }
.number { display: inline-block; width: 4ch; margin: 0 2ch 0 0.5ch; color: #d6d3d1; text-align: right; user-select: none; }
ol { margin-top: 1rem; padding: 0; color: #a8a29e; list-style: none; overflow-wrap: anywhere; }
li { padding-left: 2ch; text-indent: -2ch; }
.own { color: #f5f5f4; }
`;
