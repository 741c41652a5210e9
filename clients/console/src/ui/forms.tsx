import type { ComponentChildren as Children, JSX, TargetedSubmitEvent } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { useAction } from "./hooks";
import { Outcome } from "./layout";

/** What a form holds, by its fields' names. A field that is absent holds "". */
export type Answers = (name: string) => string;

export function onSubmit(take: (answers: Answers) => void) {
  return (event: TargetedSubmitEvent<HTMLFormElement>) => {
    event.preventDefault();
    const data = new FormData(event.currentTarget);
    take((name) => {
      const value = data.get(name);
      return typeof value === "string" ? value : "";
    });
  };
}

export function Field({ label, hint, ...input }: { label: string; hint?: string } & JSX.IntrinsicElements["input"]) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input id={id} autocomplete="off" aria-describedby={hint && `${id}-hint`} {...input} />
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

export function Choice(props: {
  label: string;
  name: string;
  /** Values, each with its wording if that differs. */
  options: (string | [string, string])[];
  initial?: string;
  onChange?: (value: string) => void;
}) {
  const id = useId();
  const [chosen, setChosen] = useState(props.initial);
  const options = props.options.map((option): [string, string] => (Array.isArray(option) ? option : [option, option]));
  const choose = (value: string) => {
    setChosen(value);
    props.onChange?.(value);
  };
  return (
    <div class="field">
      <label for={id}>{props.label}</label>
      <select
        id={id}
        name={props.name}
        value={(options.find(([value]) => value === chosen) ?? options[0])?.[0]}
        onChange={(event) => choose(event.currentTarget.value)}
      >
        {options.map(([value, wording]) => (
          <option value={value}>{wording}</option>
        ))}
      </select>
    </div>
  );
}

/** Modal, with the browser's own handling of focus and Escape. */
export function Dialog(props: { title: string; onClose: () => void; children: Children }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => {
    const opener = document.activeElement;
    const element = dialog.current;
    element?.showModal();
    return () => {
      element?.close();
      if (opener instanceof HTMLElement) opener.focus();
    };
  }, []);
  return (
    <dialog ref={dialog} onCancel={props.onClose} aria-labelledby={id}>
      <h2 id={id}>{props.title}</h2>
      {props.children}
    </dialog>
  );
}

interface FormDialogProps {
  title: string;
  confirm: string;
  danger?: boolean;
  /** A failure is shown in the form, which keeps what was typed. */
  submit: (answers: Answers) => Promise<unknown>;
  children: Children;
}

function FormDialog(props: FormDialogProps & { onClose: () => void }) {
  const action = useAction();
  return (
    <Dialog title={props.title} onClose={props.onClose}>
      <form class="stack" onSubmit={onSubmit((answers) => action.run(() => props.submit(answers).then(props.onClose)))}>
        {props.children}
        <Outcome of={action} />
        <div class="row end">
          <button type="button" onClick={props.onClose}>
            Cancel
          </button>
          <button class={props.danger ? "danger solid" : "solid"}>{props.confirm}</button>
        </div>
      </form>
    </Dialog>
  );
}

/** A button that opens a form. */
export function Ask({ label, primary, ...form }: FormDialogProps & { label: string; primary?: boolean }) {
  const [open, setOpen] = useState(false);
  return (
    <>
      <button class={primary ? "solid" : form.danger ? "danger" : undefined} onClick={() => setOpen(true)}>
        {label}
      </button>
      {open && <FormDialog {...form} onClose={() => setOpen(false)} />}
    </>
  );
}

/** Text that is told only once, with a button that copies it. */
export function Secret(props: { label: string; text: string }) {
  const code = useRef<HTMLElement>(null);
  const [wording, setWording] = useState("Copy");
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(props.text);
      setWording("Copied");
    } catch {
      // Browsers give no clipboard to plain HTTP beyond loopback.
      if (code.current) getSelection()?.selectAllChildren(code.current);
      setWording("Press Ctrl+C");
    }
  };
  return (
    <div class="secret" role="group" aria-label={props.label}>
      <code ref={code}>{props.text}</code>
      <button onClick={() => void copy()} aria-live="polite">
        {wording}
      </button>
    </div>
  );
}
