import { type Diagnostic, setDiagnostics } from '@codemirror/lint';
import { Annotation, Compartment, EditorState, type Text } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect, useEffectEvent, useLayoutEffect, useRef } from 'react';
import { api, type ProblemDocument, send } from '../../app/api/client';
import { assetsQuery, componentsQuery } from '../../app/api/queries';
import type { TemplateKind, Words } from './completion';
import { editorExtensions } from './extensions';
import type { AssetKind } from './language';
import classes from './CodeEditor.module.css';

/** Counted from 1, as the server does. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

interface CodeEditorProps extends Partial<Pick<Words, 'placeholders' | 'parentPlaceholders' | 'properties'>> {
  value: string;
  onChange: (value: string) => void;
  label: string;
  /** Its language is chosen once, when the editor opens. */
  kind: TemplateKind | AssetKind;
  readOnly?: boolean;
  /** Marked on its line, if it has one. */
  problem?: ProblemDocument | null;
  /** Each new object moves the cursor and the focus there. */
  jump?: Position;
  /** Take the parent's height, with no border. Otherwise it grows with the source. */
  fill?: boolean;
}

const fromOutside = Annotation.define<boolean>();
const settings = new Compartment();

/** An editor of Handlebars and HTML, of CSS or of JavaScript. It brings CodeMirror with it, so load it lazily. */
export function CodeEditor(props: CodeEditorProps): ReactNode {
  const { value, onChange, label, kind, readOnly = false, problem, jump, fill } = props;
  const { placeholders = [], parentPlaceholders = [], properties = [] } = props;
  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);
  const { data: components = [] } = useQuery(componentsQuery);
  const { data: assets = [] } = useQuery(assetsQuery);
  const { data: vocabulary } = useQuery({
    queryKey: ['vocabulary'],
    queryFn: () => send(api.GET('/api/template-vocabulary')),
  });

  const isAsset = kind === 'stylesheet' || kind === 'script';
  const currentWords = useEffectEvent(() =>
    isAsset
      ? undefined
      : vocabulary && { kind, vocabulary, components, assets, placeholders, parentPlaceholders, properties },
  );
  const assetKind = useEffectEvent(() => (isAsset ? kind : undefined));
  const changed = useEffectEvent((text: Text) => {
    onChange(text.sliceString(0, text.length, value.includes('\r\n') ? '\r\n' : '\n'));
  });
  const initialValue = useEffectEvent(() => value);

  useLayoutEffect(() => {
    const view = new EditorView({
      parent: host.current ?? undefined,
      doc: initialValue(),
      extensions: [
        editorExtensions(() => currentWords(), assetKind()),
        settings.of([]),
        EditorView.updateListener.of(({ docChanged, transactions, state }) => {
          if (docChanged && !transactions.some((one) => one.annotation(fromOutside))) changed(state.doc);
        }),
      ],
    });
    editor.current = view;
    return () => view.destroy();
  }, []);

  useLayoutEffect(() => {
    const attributes = EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' });
    editor.current?.dispatch({
      effects: settings.reconfigure([attributes, EditorState.readOnly.of(readOnly)]),
    });
  }, [label, readOnly]);

  useLayoutEffect(() => {
    if (editor.current !== null) replaceText(editor.current, value.replace(/\r\n?/g, '\n'));
  }, [value]);

  const { line, column = 1, detail = '' } = problem ?? {};
  useEffect(() => {
    const view = editor.current;
    const diagnostics =
      view && line !== undefined ? [diagnosticAt(view.state.doc, { line, column }, detail)] : [];
    view?.dispatch(setDiagnostics(view.state, diagnostics));
  }, [line, column, detail]);

  useEffect(() => {
    const view = editor.current;
    if (view === null || jump === undefined) return;
    const anchor = offsetOf(view.state.doc, jump);
    view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: 'center' }) });
    view.focus();
  }, [jump]);

  return <div ref={host} className={classes.editor} data-fill={fill} />;
}

/** Changes only the part that differs, so that the cursor and the scroll position stay. */
function replaceText(view: EditorView, next: string): void {
  const current = view.state.doc.toString();
  if (current === next) return;
  const shorter = Math.min(current.length, next.length);
  let [from, tail] = [0, 0];
  while (from < shorter && current[from] === next[from]) from++;
  while (tail < shorter - from && current.at(-1 - tail) === next.at(-1 - tail)) tail++;
  const changes = { from, to: current.length - tail, insert: next.slice(from, next.length - tail) };
  view.dispatch({ changes, annotations: fromOutside.of(true) });
}

function offsetOf(text: Text, { line, column }: Position): number {
  const { from, to } = text.line(Math.max(1, Math.min(line, text.lines)));
  return Math.min(to, from + Math.max(0, column - 1));
}

function diagnosticAt(text: Text, position: Position, message: string): Diagnostic {
  const from = offsetOf(text, position);
  const culprit = /^(?:\{\{.*?\}\}|[^\s}]+)/.exec(text.sliceString(from, text.lineAt(from).to))?.[0] ?? '';
  return { from, to: from + culprit.length, severity: 'error', message };
}
