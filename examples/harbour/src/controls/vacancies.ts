import { Injectable } from '@nestjs/common';
import { UserControl } from 'masterpage-cms';
import { Fleet } from '../boats/fleet.js';

/** A component's code-behind, with an injected service and an async hook. */
@Injectable()
export class Vacancies extends UserControl {
  static override readonly cacheSeconds = 60;

  constructor(private readonly fleet: Fleet) {
    super();
  }

  protected override async onDataBinding(): Promise<void> {
    this.data.free = await this.fleet.freeBerths();
  }
}
