// Whether a server's memory is flat.
import { median, rounded, verdict } from '../support.js';

const WARM_UP_SHARE = 0.4;
/** In a shorter run the code is still being optimised, which takes memory too. */
const LEAST_SECONDS = 300;

const MEASURES = {
  'Heap and buffers': { mostPerMinute: 0.5, bytesOf: ({ heapUsed, external }) => heapUsed + external },
  'Resident size': { mostPerMinute: 2, bytesOf: ({ rss }) => rss },
};

/** `samples` are the results of `process.memoryUsage()`, each with its time in milliseconds. Says whether all is flat. */
export function judgeMemory(samples, seconds) {
  const warm = samples.slice(Math.floor(samples.length * WARM_UP_SHARE));
  const results = Object.entries(MEASURES).map(([name, { mostPerMinute, bytesOf }]) => {
    const points = warm.map((sample) => ({ minute: sample.at / 60_000, megabytes: bytesOf(sample) / 1e6 }));
    const slope = slopeOf(points);
    const [first, last] = [points[0], points.at(-1)].map(({ megabytes }) => rounded(megabytes, 1));
    const measured = `${rounded(slope)} MB a minute, from ${first} to ${last} MB`;
    if (seconds >= LEAST_SECONDS)
      return verdict(`${name}: under ${mostPerMinute} MB more a minute`, measured, slope < mostPerMinute);
    console.log(`        ${name}, not judged in under ${LEAST_SECONDS} seconds: ${measured}`);
    return true;
  });
  return results.every(Boolean);
}

/** The median slope between any two points, which a few outliers cannot move. */
function slopeOf(points) {
  return median(
    points.flatMap((from, index) =>
      points.slice(index + 1).map((to) => (to.megabytes - from.megabytes) / (to.minute - from.minute)),
    ),
  );
}
