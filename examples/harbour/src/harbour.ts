import { Module, type NestApplicationOptions } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { MasterpageModule, type MasterpageOptions } from 'masterpage-cms';
import { randomBytes } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { BoatsController } from './boats/boats.controller.js';
import { Fleet } from './boats/fleet.js';
import { Rating } from './controls/rating.js';
import { SiteMaster } from './controls/site-master.js';
import { Vacancies } from './controls/vacancies.js';
import { BasketPage } from './pages/basket.js';
import { BookingPage } from './pages/booking.js';
import { ControlsPage } from './pages/controls.js';
import { CountedMaster, CountedPage, CountPage, NestedCountedMaster } from './pages/count.js';
import { DelegatesPage } from './pages/delegates.js';
import { OptionsPage } from './pages/options.js';
import { StatusPage } from './pages/status.js';
import { seed } from './seed.js';

/** The database names these classes, and never holds any code. */
const CODE: MasterpageOptions = {
  codeBehind: {
    SiteMaster,
    CountedMaster,
    NestedCountedMaster,
    Vacancies,
    BasketPage,
    BookingPage,
    ControlsPage,
    CountPage,
    CountedPage,
    DelegatesPage,
    OptionsPage,
  },
  controls: { rating: Rating },
  pages: { '/status': StatusPage },
};

export async function startHarbour(
  port: number,
  settings: MasterpageOptions,
  nestOptions: NestApplicationOptions = {},
): Promise<NestExpressApplication> {
  const { adminToken = randomBytes(32).toString('hex'), adminOrigin = process.env.MASTERPAGE_ADMIN_ORIGIN } =
    settings;

  @Module({
    imports: [MasterpageModule.forRoot({ ...CODE, ...settings, adminToken, starter: false })],
    controllers: [BoatsController],
    providers: [Fleet],
  })
  class HarbourModule {}

  const app = await NestFactory.create<NestExpressApplication>(HarbourModule, nestOptions);
  app.useStaticAssets(fileURLToPath(new URL('../public', import.meta.url)));
  await app.listen(port, '127.0.0.1');
  await seed(await app.getUrl(), adminToken, adminOrigin);
  return app;
}
