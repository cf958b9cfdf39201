import assert from 'node:assert/strict';
import { documentedLimits, PROBES } from '../../test/limits/probes.js';
import { verdict } from '../support.js';
import { measured } from './usage.js';

const TARGET_MS = 1_000;
const TARGET_MB = 700;
/** Their probes first fill a site, which is not the refusal's cost. */
const SEVERAL_CALLS = /^(?:Layouts|Menus|Forms|Webhooks|Bytes of content|Nesting of a render)/;

export async function benchRefusals(pid, newSite) {
  const site = await newSite();
  const rows = [];
  for (const { what, limit, code } of documentedLimits()) {
    if (!(what in PROBES) || SEVERAL_CALLS.test(what)) continue;
    const { result, ms, megabytes } = await measured(pid, () => PROBES[what](site, limit + 1));
    assert.equal(result.body.code ?? String(result.status), code, what);
    rows.push({ what, ms, megabytes });
  }
  rows.sort((a, b) => b.ms - a.ms);
  console.log(`\nThe costliest of ${rows.length} refusals, each just past its limit.`);
  console.table(rows.slice(0, 10));
  const peak = Math.max(...rows.map(({ megabytes }) => megabytes));
  verdict(`Each within ${TARGET_MS} ms of processor time`, `${rows[0].ms} ms`, rows[0].ms <= TARGET_MS);
  verdict(`Under ${TARGET_MB} MB resident`, `${peak} MB`, peak < TARGET_MB);
}
