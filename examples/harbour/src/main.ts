import { startHarbour } from './harbour.js';

const app = await startHarbour(Number(process.env.PORT ?? 3000), { dataFolder: '.masterpage-example' });
app.enableShutdownHooks();
console.log(`The example is at ${await app.getUrl()}/, and its admin at ${await app.getUrl()}/admin`);
