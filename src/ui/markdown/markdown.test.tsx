import { renderToStaticMarkup } from "react-dom/server";
import { expect, test } from "vitest";
import { Markdown } from "./Markdown";

const html = (text) => renderToStaticMarkup(<Markdown text={text} />).replace(/^<div class="prose">|<\/div>$/g, "");

test("Markdown becomes its elements", () => {
  expect(html("## A `b`\n\n1. **x** &amp; _y_ \\* a < b\n\n```\n<p>\n```")).toBe(
    '<h3 data-anchor="a-b">A <code>b</code></h3><ol start="1"><li><strong>x</strong> &amp; <em>y</em> * a &lt; b</li></ol><pre tabindex="0">&lt;p&gt;</pre>',
  );
  expect(html("| a |\n| -: |\n| 1 |")).toContain('<td style="text-align:right">1</td>');
  expect(html("[a](https://example.org/)")).toContain(
    'href="https://example.org/" target="_blank" rel="noopener noreferrer"',
  );
});

test.each([
  "<script>ran()</script>",
  "text <img src=x onerror=ran()> more",
  "<svg onload=ran()>",
  "&lt;script&gt;ran()&lt;/script&gt;",
  "[a](javascript:ran())",
  "[a](JaVaScRiPt&#58;ran())",
  "<javascript:ran()>",
  "[a]: data:text/html,x\n\n[a]",
  "![a](data:image/svg+xml;base64,AAAA)",
  "![a](picture.png)",
  '```"><script>\nran()\n```',
])("%s stays text", (text) => {
  expect(html(text)).not.toMatch(/<(?!\/?(p|pre)[ >])/);
});

test("a picture on the web is a link to it, so nothing is fetched", () => {
  expect(html("![a](https://example.org/a.png)")).toMatch(/^<p><a href[^>]*>a<\/a><\/p>$/);
});
