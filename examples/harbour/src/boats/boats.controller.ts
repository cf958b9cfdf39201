import { Controller, Get } from '@nestjs/common';
import { HtmlAnchor, HtmlControl, mapRoute, TemplateResult, urlFor, UsesLayout } from 'masterpage-cms';
import { Fleet } from './fleet.js';

const TABS = ['facts', 'log'] as const;

/** An ordinary controller, whose pages are shown in a layout that designers edit in the admin. */
@Controller('boats')
@UsesLayout('article', { placeholders: ['main', 'aside'], components: ['note', 'vacancies'] })
export class BoatsController {
  constructor(private readonly fleet: Fleet) {}

  @Get()
  async list(): Promise<TemplateResult> {
    const items = (await this.fleet.boats()).map(({ id, name }) =>
      new HtmlControl('li').add(new HtmlAnchor({ href: urlFor(BoatsController, 'show', { id }) }).add(name)),
    );
    return new TemplateResult('article', { title: 'Boats', data: { kicker: 'From a controller' } })
      .addControl('main', new HtmlControl('ul').add(...items))
      .addControl('aside', 'note', {
        text: 'These links come from urlFor, so a wrong name would not compile.',
      })
      .addControl('aside', 'vacancies');
  }

  async show({ id, tab }: { id: number; tab?: (typeof TABS)[number] }): Promise<TemplateResult> {
    const boat = await this.fleet.boat(id);
    if (boat === undefined)
      return new TemplateResult('article', { title: 'No such boat', status: 404 }).addControl(
        'main',
        'note',
        { text: 'She is not in this harbour.' },
      );

    const links = TABS.map((other) =>
      new HtmlAnchor({
        href: urlFor(BoatsController, 'show', { id, tab: other }),
        'aria-current': other === tab,
      }).add(other),
    );
    return new TemplateResult('article', { title: boat.name, theme: tab === 'log' ? 'night' : null })
      .addControl('main', new HtmlControl('nav', { class: 'tabs', 'aria-label': 'Views' }).add(...links))
      .addControl(
        'main',
        new HtmlControl('p').add(tab === 'log' ? boat.log : `She is ${boat.metres} metres long.`),
      );
  }
}

mapRoute('/:id/:tab', BoatsController, 'show', {
  defaults: { tab: 'facts' },
  constraints: { id: (text) => (/^\d{1,9}$/.test(text) ? Number(text) : undefined), tab: TABS },
});
