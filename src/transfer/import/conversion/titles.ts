import { decodeHTML } from 'entities';
import { folderOf, stemOf } from '../reading/source-folder.js';

const LONGEST_TITLE = 500;
/** What editors' templates put in, in the languages of Visual Studio and Dreamweaver. */
const DUMMY_TITLES =
  /^(?:|untitled (?:page|document)|unbenannte seite|page sans titre|p[aá]gina (?:sin t[ií]tulo|sem t[ií]tulo|senza titolo)|naamloze pagina|无标题页|未命名頁面|無題のページ|제목 없음|страница без заголовка)$/i;

/** The text on one line, or undefined if it is no real title. */
export function asTitle(text: string | undefined): string | undefined {
  const title = (text ?? '').replace(/\s+/g, ' ').trim();
  return DUMMY_TITLES.test(title) ? undefined : title.slice(0, LONGEST_TITLE).toWellFormed();
}

export function textOfHtml(html: string): string {
  return decodeHTML(html.replace(/<[^<>]*>/g, ''));
}

export function titleFromHeading(html: string): string | undefined {
  const headings = [1, 2].map(
    (level) => new RegExp(`<h${level}\\b[^<>]*>([^]{0,400}?)</h${level}`, 'i').exec(html)?.[1],
  );
  const titles = headings.map((heading) => asTitle(textOfHtml(heading ?? '')));
  return titles.find((title) => title !== undefined && /\p{L}/u.test(title));
}

/** "Contact Us" for "ContactUs.aspx", and "News" for "news/Default.aspx". */
export function titleFromName(path: string): string {
  const stem = /^(?:default|index)$/i.test(stemOf(path)) ? stemOf(folderOf(path)) || 'Home' : stemOf(path);
  const words = stem.replace(/(?<=\p{Ll})(?=\p{Lu})|[_-]+/gu, ' ').trim();
  return words.charAt(0).toUpperCase() + words.slice(1);
}
