import { Report } from '../../../src/transfer/import/conversion/report.js';
import { SourceFolder } from '../../../src/transfer/import/reading/source-folder.js';
import { TextReader } from '../../../src/transfer/import/reading/text-reader.js';
import { convertWebForms } from '../../../src/transfer/import/web-forms/index.js';

/** Converts a Web Forms site with no server. `files` maps paths to text or bytes. */
export async function convert(files) {
  const report = new Report();
  const folder = new SourceFolder(
    Object.entries(files).map(([path, text]) => ({
      path,
      size: text.length,
      pieces: () => [Buffer.from(text)],
    })),
  );
  const conversion = {
    folder,
    archive: folder,
    root: '',
    reader: new TextReader(report, undefined),
    report,
    site: { key: 'a', name: 'A', defaultLocale: 'en', locales: ['en'], timeZone: 'UTC', settings: {} },
    basePath: '',
    assumesPublic: false,
    nameFor: (_type, _key, wanted) => wanted,
    pathFor: (file) => `/${file}`,
    progress: () => undefined,
  };
  return { conversion, plan: await convertWebForms(conversion) };
}
