/** The style sheet of the report, for the screen and for paper. */
export const STYLE = `
body { max-width: 1040px; margin: 40px auto; padding: 0 24px; background: #fff; color: #1c1f26; font: 14px/1.5 system-ui, sans-serif; }
h1 { margin: 0 0 4px; font-size: 26px; overflow-wrap: anywhere; }
h2 { margin: 40px 0 0; padding-bottom: 6px; border-bottom: 1px solid #c8ccd5; font-size: 18px; break-after: avoid; }
p { margin: 4px 0; overflow-wrap: anywhere; }
.muted, small { color: #5d6472; }
.finding { margin-top: 16px; font-size: 16px; }
.warning { margin: 12px 0; padding: 8px 12px; border-left: 3px solid #8a5500; background: #fdf4e0; }
figure { margin: 24px 0; text-align: center; break-inside: avoid; }
figure svg { max-width: 100%; height: auto; }
.table { margin-top: 20px; overflow-x: auto; }
table { min-width: 50%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
caption { padding-bottom: 4px; font-weight: 600; text-align: left; }
th, td { padding: 4px 0 4px 24px; border-bottom: 1px solid #e4e6eb; text-align: right; white-space: nowrap; }
th { color: #5d6472; font-size: 12px; font-weight: 500; }
th:first-child, td:first-child { padding-left: 0; }
.name { text-align: left; white-space: normal; }
tr { break-inside: avoid; }
details { margin-top: 20px; }
summary { cursor: pointer; font-weight: 600; }
pre { padding: 12px; overflow-x: auto; background: #f4f5f7; font-size: 12px; }
@media print { body { margin: 0; font-size: 11px; } details { display: none; } figure svg { max-height: 90vh; } }
`;
