import { Injectable } from '@nestjs/common';

export interface Boat {
  readonly id: number;
  readonly name: string;
  readonly metres: number;
  readonly log: string;
}

const BOATS: readonly Boat[] = [
  { id: 1, name: 'Kittiwake', metres: 9, log: 'Came in on the evening tide with a torn jib.' },
  { id: 2, name: 'Salt & Rope', metres: 14, log: 'Laid up for the winter. The hull has been scraped.' },
  { id: 3, name: 'Pilot 7', metres: 17, log: 'Out twice today, to meet the timber ship.' },
];
const BERTHS = 12;

/** Stands for the application's own data. It is async, as a database would be. */
@Injectable()
export class Fleet {
  boats(): Promise<readonly Boat[]> {
    return Promise.resolve(BOATS);
  }

  async boat(id: number): Promise<Boat | undefined> {
    return (await this.boats()).find((boat) => boat.id === id);
  }

  async freeBerths(): Promise<number> {
    return BERTHS - (await this.boats()).length;
  }
}
