import { Check, Copy } from "lucide-react";
import { type ReactNode, useCallback, useRef, useState } from "react";
import { Button, Callout, Dialog, Segmented } from "../controls";
import type { OpenLesson } from "../guide/store";
import { useLoaded } from "../guide/use-loaded";
import { linkTo, targetOf } from "./make-link";
import "./share.css";

const FORMS = [
  { value: "link", label: "Link", says: "It opens as the reader's own copy, beside their other work." },
  { value: "present", label: "Presentation", says: "It opens in large type, with the tools hidden." },
  {
    value: "embed",
    label: "Embed",
    says: "Paste this into a course page or a slide. It shows the diagram and its sliders.",
  },
] as const;

type Form = (typeof FORMS)[number]["value"];

/** Mail and chat programs are known to cut addresses from about here. */
const LONG = 4000;

function textOf(target: string, form: Form): string {
  if (form !== "embed") return linkTo(target, form === "present" ? form : undefined);
  const address = linkTo(target, form).replaceAll("&", "&amp;");
  return `<iframe src="${address}" title="A Strata model" width="100%" height="560" style="border: 0"></iframe>`;
}

/** Makes a link to a lesson, or else to the open model. */
export function ShareDialog({ lesson }: { lesson?: OpenLesson }): ReactNode {
  const { value: target, failure } = useLoaded(useCallback(() => targetOf(lesson), [lesson]));
  const [form, setForm] = useState<Form>("link");
  const [copied, setCopied] = useState<string>();
  const field = useRef<HTMLTextAreaElement>(null);
  const text = target ? textOf(target, form) : "";
  const copy = async (): Promise<void> => {
    // Selected first, so that it can be copied by hand where the page may not use the clipboard.
    field.current?.select();
    const isCopied = await navigator.clipboard?.writeText(text).then(
      () => true,
      () => false,
    );
    if (isCopied) setCopied(text);
  };
  const action = (
    <Button variant="primary" icon={copied === text ? Check : Copy} disabled={!target} onClick={copy}>
      {copied === text ? "Copied" : "Copy"}
    </Button>
  );
  return (
    <Dialog title={lesson ? "Share this lesson" : "Share this model"} width={540} actions={action}>
      <div className="stack share">
        <Segmented<Form> label="Form" value={form} options={FORMS} onChange={setForm} />
        <textarea ref={field} className="textarea" aria-label="Link" readOnly rows={4} value={text} />
        <p className="muted">
          {lesson ? "Your answers are not in it." : "It holds the model, its layout, its program and this view."}{" "}
          Nothing is uploaded. {FORMS.find(({ value }) => value === form)?.says}
        </p>
        {failure && <Callout tone="error">{failure}</Callout>}
        {text.length > LONG && form !== "embed" && (
          <Callout>
            It has {text.length} characters, and some mail programs cut long links. A file is safer there.
          </Callout>
        )}
        {/^(localhost|127\.0\.0\.1|\[::1\])$/.test(location.hostname) && (
          <Callout>
            This copy of Strata runs on your computer, so the link works only where one runs at that address.
          </Callout>
        )}
      </div>
    </Dialog>
  );
}
